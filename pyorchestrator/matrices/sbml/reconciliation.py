"""Reads SBML. What an export worked out is worked out again, unless another tool has changed it since."""

import math
from pathlib import Path
from typing import Any

from pyorchestrator.chemistry import Expression, parse_expression
from pyorchestrator.documents import Document
from pyorchestrator.errors import InputError
from pyorchestrator.matrices.assembly import build_matrix
from pyorchestrator.matrices.matrix import Matrix
from pyorchestrator.matrices.names import PH, TEMPERATURE
from pyorchestrator.matrices.sbml.reader import SbmlImport
from pyorchestrator.matrices.sbml.screening import open_sbml
from pyorchestrator.matrices.sbml.signs import with_signs
from pyorchestrator.matrices.schema import UNKNOWN


def read_sbml(path: Path) -> Document:
    """Return an SBML file as the tables of a matrix file."""
    document = open_sbml(path)  # it owns the model
    imported = SbmlImport(document.getModel(), path)
    data, solved = imported.data, {name: names for name, names in imported.solved.items() if names}
    if imported.is_foreign:
        data = with_signs(data, build_matrix(Document(path, "", data)))
    if not solved and not imported.generated:
        return Document(path, "", data)
    as_written = build_matrix(Document(path, "", data))
    values = _probe(as_written)
    for name, written in imported.generated.items():
        if not _agree(written, _definition(as_written, name), values):
            message = f"the rule for '{name}' differs from what its annotations give. Change those instead."
            raise InputError(message, path)
    solvable = {name: _with_unknowns(data["processes"][name], names) for name, names in solved.items()}
    again = build_matrix(Document(path, "", data | {"processes": data.get("processes", {}) | solvable}))
    solved_values = again.values()
    for process in again.processes:
        row = data["processes"][process.name]["stoichiometry"]
        if all(_agree(parse_expression(row[key]), process.stoichiometry[key], solved_values) for key in row):
            data["processes"][process.name] = solvable.get(process.name, data["processes"][process.name])
    return Document(path, "", data)


def _with_unknowns(process: dict[str, Any], names: list[str]) -> dict[str, Any]:
    given = {name: text for name, text in process["stoichiometry"].items() if name not in names}
    unknown = {name: UNKNOWN for name in names if name in process["stoichiometry"]}
    return process | {"stoichiometry": given | unknown}


def _definition(matrix: Matrix, name: str) -> Expression | None:
    if name == PH and matrix.acid_base:
        return matrix.acid_base.net_charge
    entry = (matrix.constants | matrix.variables | matrix.derived).get(name)
    return entry.expression if entry else None


def _probe(matrix: Matrix) -> dict[str, float]:
    """Return the value of every name, at a state in which no component is absent."""
    values = matrix.values() | {TEMPERATURE: 20.0}
    values |= {component.name: component.start + component.nominal for component in matrix.components}
    for name, entry in (matrix.variables | matrix.derived).items():
        values[name] = 7.0 if name == PH and matrix.acid_base else float(entry.expression.evaluate(values))
    return values


def _agree(written: Expression, ours: Expression | None, values: dict[str, float]) -> bool:
    if ours is None or not values.keys() >= set(written.names):
        return False
    return math.isclose(written.evaluate(values), ours.evaluate(values), rel_tol=1e-10, abs_tol=1e-13)
