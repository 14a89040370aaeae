"""Reads the list of transformations: the shipped files, and then the user's on top of them."""

import itertools
import math
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pyorchestrator.documents import Document, Keys, read_document
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import shipped
from pyorchestrator.inheritance import Tables, holder, merge
from pyorchestrator.matrices.schema import MAX_NAMED
from pyorchestrator.matrices.tailoring.schema import ListFile, TransformationEntry

_PLACEHOLDER = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True)
class Layers(Document):
    """Several files as one document. A fault is reported in the last file that has the faulty entry."""

    files: tuple[Document, ...]

    def error(self, keys: Keys, message: str) -> InputError:
        return holder(reversed(self.files), keys[:3]).error(keys, message)


@dataclass(frozen=True)
class FilledEntry:
    """A transformation with its placeholders filled in. `key` is the name of its entry in the file."""

    key: str
    entry: TransformationEntry


@dataclass(frozen=True)
class Catalogue:
    layers: Layers
    tables: ListFile

    def error(self, keys: Keys, message: str) -> InputError:
        return self.layers.error(keys, f"{'.'.join(map(str, keys))}: {message}")

    @cached_property
    def transformations(self) -> dict[str, FilledEntry]:
        """Every transformation by name. A later entry replaces an earlier one of the same name."""
        found: dict[str, FilledEntry] = {}
        for key, entry in self.tables.transformations.items():
            if len(found) + math.prod(map(len, entry.each.values())) > MAX_NAMED:
                message = f"the list grows past the limit of {MAX_NAMED} transformations. Shorten 'each'."
                raise self.error(("transformations", key), message)
            found |= self._expand(key, entry)
        return found

    @cached_property
    def totals(self) -> dict[str, str]:
        """The total that tracks each acid-base species."""
        return {name: total for total, entry in self.tables.equilibria.items() for name in entry.species}

    @cached_property
    def source_sinks(self) -> list[str]:
        return [self.tracked_as(name) for name in self.tables.source_sinks.values()]

    def tracked_as(self, name: str) -> str:
        return self.totals.get(name, name)

    def is_gas_transfer(self, name: str) -> bool:
        row, components = self.transformations[name].entry.stoichiometry, self.tables.components
        return any(components[used].pressure for used in row if used in components)

    def _expand(self, key: str, entry: TransformationEntry) -> Iterator[tuple[str, FilledEntry]]:
        keys, fields = ("transformations", key), entry.model_dump(exclude={"each"})
        if unused := [name for name in entry.each if f"{{{name}}}" not in key]:
            raise self.error(keys, f"its copies need names of their own. Put {{{unused[0]}}} in its name.")
        for values in itertools.product(*entry.each.values()):
            try:
                name, filled = _fill([key, fields], dict(zip(entry.each, values, strict=True)))
            except KeyError as error:
                missing = error.args[0]
                raise self.error(keys, f"'each' has no '{missing}'. {suggest(missing, entry.each)}") from None
            yield name, FilledEntry(key, TransformationEntry(**filled))


def read_catalogue(extensions: Sequence[Path] = ()) -> Catalogue:
    """Read the list. An entry of an extension adds to it, or replaces the keys that it gives."""
    paths = [*sorted((shipped("matrices") / "transformations").glob("*.toml")), *extensions]
    files = tuple(map(read_document, paths))
    merged: dict[str, Any] = {}
    for file in files:
        _require_sources(file)
        merged = merge(merged, file.data, _displaced)
    layers = Layers(paths[-1], "", merged, files)
    catalogue = Catalogue(layers, layers.validate(ListFile))
    _check_components(catalogue)
    _check_names(catalogue)
    return catalogue


def _displaced(keys: Keys, inherited: Tables, _given: Tables) -> Collection[str]:
    """A table within an entry, such as its stoichiometry, is replaced whole."""
    return inherited if len(keys) == 3 else ()


def _require_sources(file: Document) -> None:
    """A new value must not pass for the one that an earlier file took from a publication."""
    parameters = file.data.get("parameters")
    if not isinstance(parameters, dict):
        return  # the schema refuses anything else
    for name, entry in parameters.items():
        if not isinstance(entry, dict) or ("value" in entry and not entry.get("source")):
            message = f'parameters.{name}: name its source, as in {{ value = 1.0, source = "assumed" }}.'
            raise file.error(("parameters", name), message)


def _check_components(catalogue: Catalogue) -> None:
    components = catalogue.tables.components
    for name, entry in components.items():
        if entry.formula is None and entry.mass_fractions is None:
            raise catalogue.error(("components", name), "give its 'formula' or its 'mass_fractions'.")
    for total, equilibrium in catalogue.tables.equilibria.items():
        keys = ("equilibria", total, "species")
        _require_known(catalogue, keys, equilibrium.species, components, "component")
        first = components[equilibrium.species[0]]
        if total in components:
            raise catalogue.error(keys[:2], "a component has this name. Give the total a name of its own.")
        if len(equilibrium.constants) != len(equilibrium.species) - 1:
            raise catalogue.error(keys[:2], "give one of 'constants' between each two of 'species'.")
        for name in equilibrium.species:
            if components[name].unit != first.unit or not isinstance(components[name].formula, str):
                raise catalogue.error(keys, f"'{name}' needs a formula, and the unit {first.unit}.")
            if (other := catalogue.totals[name]) != total:
                message = f"'{name}' is part of {total}. Add to the species of {total} instead."
                raise catalogue.error(("equilibria", other, "species"), message)


def _check_names(catalogue: Catalogue) -> None:
    tables = catalogue.tables
    known = [*tables.components, *tables.equilibria]
    _require_known(catalogue, ("source_sinks",), tables.source_sinks.values(), tables.components, "component")
    for name, condition in tables.conditions.items():
        _require_known(catalogue, ("conditions", name, "lacks"), condition.lacks, known, "component")
    for name, process in tables.processes.items():
        keys = ("processes", name)
        _require_known(catalogue, keys, process.populations + process.components, known, "component")
        _require_known(catalogue, keys, process.conditions, tables.conditions, "condition")
    for transformation in catalogue.transformations.values():
        keys, entry = ("transformations", transformation.key), transformation.entry
        _require_known(catalogue, (*keys, "needs"), entry.needs, known, "component")
        _require_known(catalogue, (*keys, "stoichiometry"), entry.stoichiometry, known, "component")
        condition_named = [] if entry.condition is None else [entry.condition]
        _require_known(catalogue, (*keys, "condition"), condition_named, tables.conditions, "condition")
        tracked = [catalogue.tracked_as(name) for name in entry.stoichiometry]
        for name, total in zip(entry.stoichiometry, tracked, strict=True):
            if total in catalogue.source_sinks:
                message = f"'{name}' is a source-sink, whose coefficient is solved. Leave it out."
                raise catalogue.error((*keys, "stoichiometry"), message)
            if tracked.count(total) > 1:
                message = f"it has two forms of {total}, which are in equilibrium. Give their sum."
                raise catalogue.error((*keys, "stoichiometry"), message)


def _require_known(
    catalogue: Catalogue, keys: Keys, names: Iterable[str], known: Collection[str], what: str
) -> None:
    for name in names:
        if name not in known:
            raise catalogue.error(keys, f"'{name}' is not a {what}. {suggest(name, known)}")


def _fill(value: Any, values: dict[str, str]) -> Any:
    if isinstance(value, dict):
        return {_fill(key, values): _fill(item, values) for key, item in value.items()}
    if isinstance(value, list):
        return [_fill(item, values) for item in value]
    return _PLACEHOLDER.sub(lambda match: values[match[1]], value) if isinstance(value, str) else value
