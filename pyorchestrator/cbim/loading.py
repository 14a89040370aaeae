"""Finds an interface file, and derives the interface that it declares."""

from collections import ChainMap
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import reduce
from pathlib import Path
from typing import Any, NamedTuple

from pyorchestrator.cbim.balances import check_transformations
from pyorchestrator.cbim.checks import read_checks
from pyorchestrator.cbim.compositions import Compositions
from pyorchestrator.cbim.equations import derive_results
from pyorchestrator.cbim.interface import DESTINATION, ORIGIN, Interface
from pyorchestrator.cbim.schema import InterfaceFile
from pyorchestrator.cbim.transformations import derive_repairs, derive_transformation
from pyorchestrator.cbim.workspace import Workspace
from pyorchestrator.documents import Document, Keys, read_document
from pyorchestrator.files import locate, shipped_names
from pyorchestrator.inheritance import Tables, lineage, merge, named_file, without
from pyorchestrator.matrices import Matrix, load_matrix

_derived: dict[tuple[Path, str, Matrix, Matrix], Interface] = {}


def load_interface(name_or_path: str | Path, base: Path | None = None) -> Interface:
    """Load a shipped interface or a file. The same content gives the same object."""
    path = locate(name_or_path, "interfaces", "interface", base)
    document = reduce(_inherit, lineage(path, "interfaces", "interface", _read))
    file = document.validate(InterfaceFile)
    matrices = {side: load_matrix(Path(document.data[side])) for side in (ORIGIN, DESTINATION)}
    key = (document.path.resolve(), repr(document.data), matrices[ORIGIN], matrices[DESTINATION])
    if key not in _derived:
        _derived[key] = _derive(document, file, matrices)
    return _derived[key]


class Route(NamedTuple):
    """What a shipped interface joins, and the one that it extends."""

    name: str
    origin: Path
    destination: Path
    parent: str | None


def shipped_routes() -> Iterator[Route]:
    """Deriving every shipped interface would take seconds, so this only reads their files."""
    for name in shipped_names("interfaces"):
        documents = lineage(locate(name, "interfaces", "interface"), "interfaces", "interface", _read)
        data = ChainMap(*(document.data for document in reversed(documents)))
        yield Route(name, Path(data[ORIGIN]), Path(data[DESTINATION]), documents[-1].data.get("extends"))


def _read(path: Path) -> Document:
    """The names of the two matrices become paths, since each counts from the folder of its own file."""
    document = read_document(path)
    sides = [side for side in (ORIGIN, DESTINATION) if side in document.data]
    paths = {side: str(named_file(document, side, "matrices", "matrix")) for side in sides}
    if "remove" in document.data and "extends" not in document.data:
        raise document.error(["remove"], "'remove' needs 'extends', as nothing is inherited without it.")
    return replace(document, data=document.data | paths)


def _inherit(parent: Document, document: Document) -> Document:
    parent.validate(InterfaceFile)  # a fault in the parent is reported in the parent's file
    inherited = {key: value for key, value in parent.data.items() if key != "title"}
    given = {key: value for key, value in document.data.items() if key != "extends"}
    removed = given.pop("remove", [])
    if not isinstance(removed, list) or not all(isinstance(name, str) for name in removed):
        raise document.error(["remove"], "'remove' must be a list of keys, such as \"added.TIP\".")
    for dotted in removed:
        inherited = without(inherited, dotted, document)
    if ORIGIN in given:
        kept = load_matrix(Path(given[ORIGIN])).names
        lacking = [name for name in load_matrix(Path(parent.data[ORIGIN])).names if name not in kept]
        inherited = _forgetting(inherited, lacking, ("transformations", "dropped", "sample"))
        if "contents" in inherited:
            inherited["contents"] = _forgetting(inherited["contents"], lacking, (ORIGIN,))
    # A component is either transformed or dropped, and the extending file's choice counts.
    if isinstance(dropped := given.get("dropped"), list):
        inherited = _forgetting(inherited, dropped, ("transformations",))
    if isinstance(transformed := given.get("transformations"), dict):
        inherited = _forgetting(inherited, transformed, ("dropped",))
    return replace(document, data=merge(inherited, given, _displaced))


def _forgetting(data: Tables, components: Collection[str], sections: Collection[str]) -> dict[str, Any]:
    """Take components out of the tables and lists that `sections` names."""

    def rest(entries: Tables | list[str]) -> Tables | list[str]:
        kept = [name for name in entries if name not in components]
        return kept if isinstance(entries, list) else {name: entries[name] for name in kept}

    return {key: rest(value) if key in sections else value for key, value in data.items()}


def _displaced(keys: Keys, inherited: Tables, _given: Tables) -> Collection[str]:
    """An entry, such as a transformation, replaces the inherited one whole, since its shares add up to 1."""
    return inherited if len(keys) == 2 else ()


def _derive(document: Document, file: InterfaceFile, matrices: dict[str, Matrix]) -> Interface:
    space = Workspace(document, file, matrices)
    compositions = Compositions(space)
    transformations = [derive_transformation(*item, compositions) for item in file.transformations.items()]
    _check_fates(compositions)
    repairs = [row for item in file.repairs.items() for row in derive_repairs(*item, compositions)]
    results = derive_results(transformations, repairs, compositions)
    checks = read_checks(space)
    interface = Interface(
        name=document.path.stem,
        title=file.title or document.path.stem,
        source=file.source,
        notes=tuple(file.notes),
        document=document,
        origin=matrices[ORIGIN],
        destination=matrices[DESTINATION],
        parameters=space.parameters,
        signals=space.inputs,
        inherited=space.inherited,
        definitions=space.definitions,
        quantities=compositions.quantities,
        contents=compositions.balanced,
        units=compositions.units,
        transformations=tuple(transformations),
        repairs=tuple(repairs),
        dropped=tuple(dict.fromkeys(file.dropped)),
        results=results,
        recorded_terms=tuple(results.compensation) if file.record_compensation else (),
        checks=checks,
        sample=space.sample,
    )
    check_transformations(interface, interface.values())
    return interface


def _check_fates(compositions: Compositions) -> None:
    """Nothing of the origin may vanish unless the file says so."""
    space, file = compositions.space, compositions.space.file
    for name in file.dropped:
        compositions.find(name, ["dropped"], ORIGIN)
        if name in file.transformations:
            raise space.error(["dropped"], f"{name} has a transformation too. Remove one of the two.")
    fated = {*file.dropped, *file.transformations}
    if missing := [name for name in space.matrices[ORIGIN].names if name not in fated]:
        message = (
            f"is singular: nothing takes {', '.join(missing)}. Add a transformation, or list it in 'dropped'."
        )
        raise space.error(["transformations"], message)
