"""A plant file merged with those that it extends. It knows where each key came from."""

import json
from collections.abc import Collection
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from pyorchestrator.documents import Document, Keys, explain, placing
from pyorchestrator.errors import InputError
from pyorchestrator.files import shipped
from pyorchestrator.inheritance import Tables, depth_in, holder, lineage, merge, without
from pyorchestrator.plant.schema import PlantFile

_KINDS = {"model", "interface"}  # a unit has one of these, and an `fmu` may stand in for it


class Change(NamedTuple):
    """A value that the caller has set, under `name`."""

    name: str
    keys: tuple[str, ...]
    value: Any

    @property
    def setting(self) -> str:
        return f"{self.name}={self.value if isinstance(self.value, str) else json.dumps(self.value)}"

    def covers(self, keys: Keys) -> bool:
        """Tell whether `keys` lead to the changed value, or into it."""
        return tuple(keys[: len(self.keys)]) == self.keys


@dataclass(frozen=True)
class Declaration:
    documents: tuple[Document, ...]  # the user's file first
    data: dict[str, Any]
    changes: tuple[Change, ...] = ()  # the latest first

    @property
    def name_given(self) -> str:
        path = self.documents[0].path
        return path.stem if path.parent == shipped("plants") else str(path)

    @cached_property
    def tables(self) -> PlantFile:
        try:
            return PlantFile.model_validate(self.data)
        except ValidationError as error:
            raise self.error(*explain(error, PlantFile)) from None

    def error(self, keys: Keys, message: str) -> InputError:
        if words := self._change_at(keys):
            return InputError(f"{words}: {message.removeprefix(f'{words}: ')}")
        return holder(self.documents, keys).error(keys, message)

    def at(self, *keys: str) -> AbstractContextManager[None]:
        return placing(self.error, keys)

    def folder(self, keys: Keys) -> Path:
        """Return the folder from which a path at `keys` counts."""
        return Path() if self._change_at(keys) else holder(self.documents, keys).path.parent

    def rank(self, keys: Keys) -> int:
        """Tell how late `keys` was set: 0 in the oldest file, and `len(documents)` by a change."""
        for change in self.changes:
            within = keys[len(change.keys) :]
            if change.covers(keys) and depth_in(change.value, within) == len(within):
                return len(self.documents)
        return len(self.documents) - 1 - self.documents.index(holder(self.documents, keys))

    def is_changed(self, keys: Keys) -> bool:
        return self.rank(keys) == len(self.documents)

    def changed(self, change: Change) -> "Declaration":
        value = change.value
        for key in reversed(change.keys):
            value = {key: value}
        return replace(self, data=merge(self.data, value, _displaced), changes=(change, *self.changes))

    def _change_at(self, keys: Keys) -> str | None:
        return next((change.name for change in self.changes if change.covers(keys)), None)


def read_declaration(path: Path) -> Declaration:
    documents = lineage(path, "plants", "plant")
    if {"measurements", "measured"} & documents[0].data.keys() and "units" not in documents[0].data:
        raise documents[0].error([], "is a fit file, and not a plant. Run it with `plantwide fit`.")
    data: dict[str, Any] = {}
    for document in documents:
        data.pop("title", None)
        removed = document.data.get("remove", [])
        for name in removed if isinstance(removed, list) else ():
            data = without(data, str(name), document)
        data = merge(data, document.data, _displaced)
    return Declaration(tuple(reversed(documents)), data)


def _displaced(_keys: Keys, _inherited: Tables, given: Tables) -> Collection[str]:
    """A unit that gets a new model or interface loses the old one, and the FMU that stood in for it."""
    return {*_KINDS, "fmu"} if any(isinstance(given.get(kind), str) for kind in _KINDS) else ()
