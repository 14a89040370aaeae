"""`extends`: finds the files that a file builds on, and merges their tables."""

from collections.abc import Callable, Collection, Iterable, Mapping
from pathlib import Path
from typing import Any

from pyorchestrator.documents import Document, Keys, read_document
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import locate

MOST_ANCESTORS = 8

Tables = Mapping[str, Any]
# Takes a table's place, its inherited content and its new content, and returns the inherited keys to drop.
Displaced = Callable[[Keys, Tables, Tables], Collection[str]]


def lineage(
    path: Path, folder: str, what: str, read: Callable[[Path], Document] = read_document
) -> list[Document]:
    """Return a file and all that it extends, the oldest first. `folder` has the shipped ones of its kind."""
    documents = [read(path)]
    while "extends" in (heir := documents[0]).data:
        descendants = [document.path.resolve() for document in documents[1:]]
        if heir.path.resolve() in descendants or len(descendants) >= MOST_ANCESTORS:
            raise heir.error(["extends"], f"'extends' goes in a circle, or past {MOST_ANCESTORS} files.")
        documents.insert(0, read(named_file(heir, "extends", folder, what)))
    return documents


def named_file(document: Document, key: str, folder: str, what: str) -> Path:
    """Find the shipped file or the path that `key` names. A path counts from the document's folder."""
    if not isinstance(document.data[key], str):
        article = "an" if what[0] in "aeiou" else "a"
        raise document.error([key], f"{key}: must be the name or the path of {article} {what}.")
    try:
        return locate(document.data[key], folder, what, document.path.parent)
    except InputError as error:
        raise document.error([key], f"{key}: {error}") from None


def merge(inherited: Tables, given: Tables, displaced: Displaced, keys: Keys = ()) -> dict[str, Any]:
    """Merge tables key by key, but for the inherited keys that are `displaced`. Other values are replaced."""
    lapsed = displaced(keys, inherited, given)
    merged = {key: value for key, value in inherited.items() if key not in lapsed}
    for key, value in given.items():
        are_tables = isinstance(value, dict) and isinstance(merged.get(key), dict)
        merged[key] = merge(merged[key], value, displaced, (*keys, key)) if are_tables else value
    return merged


def without(data: dict[str, Any], dotted: str, document: Document) -> dict[str, Any]:
    """Leave out the inherited key that `document` lists under `remove`, such as `units.tank1`."""
    if dotted in data:
        return {key: value for key, value in data.items() if key != dotted}
    for key, value in data.items():
        if dotted.startswith(f"{key}.") and isinstance(value, dict):
            return data | {key: without(value, dotted[len(key) + 1 :], document)}
    known = [
        *data,
        *(f"{key}.{inner}" for key, value in data.items() if isinstance(value, dict) for inner in value),
    ]
    raise document.error(["remove"], f"remove: '{dotted}' is not inherited. {suggest(dotted, known)}")


def holder(documents: Iterable[Document], keys: Keys) -> Document:
    """Return the first of `documents` that has the most of the leading `keys`."""
    return max(documents, key=lambda document: depth_in(document.data, keys))


def depth_in(data: Any, keys: Keys) -> int:
    """Count the leading `keys` that lead on through the nested tables of `data`."""
    if keys and isinstance(data, dict) and keys[0] in data:
        return 1 + depth_in(data[keys[0]], keys[1:])
    return 0
