"""Finds a matrix, reads it from TOML, SBML or a table, follows what it extends, and builds it."""

from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache, reduce
from pathlib import Path
from typing import Any

from pyorchestrator.chemistry.inequalities import parse_inequality
from pyorchestrator.documents import Document, Keys, read_document, read_text
from pyorchestrator.errors import suggest
from pyorchestrator.files import locate
from pyorchestrator.inheritance import Tables, lineage, merge
from pyorchestrator.matrices.assembly import build_matrix
from pyorchestrator.matrices.matrix import Matrix
from pyorchestrator.matrices.names import SBML_ENDINGS, TABLE_ENDINGS

_REMOVABLE = ("processes", "components", "parameters", "inputs", "variables", "derived", "checks")
_SHORTHANDS = {"parameters": "value", "inputs": "value", "variables": "expression", "derived": "expression"}
_ALTERNATIVES = {"formula", "mass_fractions"}

_built: dict[tuple[Path, str], Matrix] = {}


def load_matrix(name_or_path: str | Path, base: Path | None = None) -> Matrix:
    """Read and check a biokinetic model. The same content gives the same object.

    Args:
        name_or_path: A shipped matrix such as `"asm1"`, a matrix file, an SBML file or a Petersen table.
        base: The folder that a relative path counts from. By default, the current one.
    """
    path = locate(name_or_path, "matrices", "matrix", base)
    oldest, *heirs = lineage(path, "matrices", "matrix", _read)
    document = reduce(_inherit, heirs, _inherit(None, oldest))
    if _is_table(path):
        from pyorchestrator.matrices.petersen import require_complete

        require_complete(document)
    return _build(document)


def _build(document: Document) -> Matrix:
    key = (document.path.resolve(), repr(document.data))
    if key not in _built:
        _built[key] = build_matrix(document)
    return _built[key]


def _inherit(parent: Document | None, document: Document) -> Document:
    given = {key: value for key, value in document.data.items() if key != "extends"}
    removed = given.pop("remove", [])
    if not isinstance(removed, list) or not all(isinstance(name, str) for name in removed):
        raise document.error(["remove"], "'remove' must be a list of names.")
    inherited: dict[str, Any] = {}
    if parent:
        if not _is_table(parent.path):  # a table may leave much to the file that extends it
            _build(parent)  # a fault in the parent is reported in the parent's file
        inherited = {key: value for key, value in parent.data.items() if key not in ("title", "package")}
        given = _in_full(given)
        if "influent" not in given and _divides_into(inherited.get("influent", {}), removed):
            del inherited["influent"]
    return replace(document, data=merge(_without(inherited, removed, document), given, _displaced))


def _divides_into(influent: dict[str, Any], components: list[str]) -> bool:
    """Tell whether an `[influent]` table gives a share to one of `components`."""
    shares = (influent.get(key, {}) for key in ("inert", "substrate", "biomass", "TKN", "TP"))
    return any(name in components for table in shares for name in table)


def _is_table(path: Path) -> bool:
    return path.suffix.lower() in TABLE_ENDINGS


def _read(path: Path) -> Document:
    if _is_table(path):
        from pyorchestrator.matrices.petersen import read_petersen

        return read_petersen(path)
    return _parse(path, read_text(path))


@lru_cache(maxsize=64)
def _parse(path: Path, _text: str) -> Document:
    """Read a file once for each text that it has had."""
    if path.suffix.lower() in SBML_ENDINGS:
        from pyorchestrator.matrices.sbml import read_sbml

        return read_sbml(path)
    return read_document(path)


def _without(data: dict[str, Any], removed: list[str], document: Document) -> dict[str, Any]:
    """Drop inherited entries. A component also leaves the processes, checks, limits and fractions."""
    known = [name for section in _REMOVABLE for name in data.get(section, {})]
    for name in removed:
        if name not in known:
            raise document.error(["remove"], f"remove: '{name}' is not inherited. {suggest(name, known)}")

    def kept(table: dict[str, Any]) -> dict[str, Any]:
        return {name: entry for name, entry in table.items() if name not in removed}

    rest = data | {section: kept(data[section]) for section in _REMOVABLE if section in data}
    for name, process in rest.get("processes", {}).items():
        rest["processes"][name] = process | {"stoichiometry": kept(process["stoichiometry"])}
    for name, check in [*rest.get("checks", {}).items()]:
        if any(used in removed for text in check["when"] for used in parse_inequality(text).names):
            del rest["checks"][name]
    for section in rest.keys() & {"evaluation", "influent"}:
        entries = rest[section].items()
        rest[section] = {key: kept(entry) if isinstance(entry, dict) else entry for key, entry in entries}
    return _in_full(rest)


def _in_full(data: dict[str, Any]) -> dict[str, Any]:
    """Write `mu = 5` as `mu = { value = 5 }`, so that it keeps an inherited unit and bounds."""
    return data | {
        section: {
            name: entry if isinstance(entry, dict) else {key: entry} for name, entry in data[section].items()
        }
        for section, key in _SHORTHANDS.items()
        if isinstance(data.get(section), dict)
    }


def _displaced(_keys: Keys, inherited: Tables, given: Tables) -> Collection[str]:
    """A component's new formula or mass fractions replace the old ones whole."""
    return _ALTERNATIVES if given.keys() & _ALTERNATIVES and "unit" in inherited else ()
