"""Lists what can be set in a plant."""

from collections.abc import Iterator
from typing import Any

from pyorchestrator.plant.flowsheet import LOGGED, Plant, Unit
from pyorchestrator.plant.holds import MEANINGS, UNITS, possible_holds
from pyorchestrator.plant.schema import LogTable
from pyorchestrator.plant.settings import settable
from pyorchestrator.plant.variables import component_names, elements

COLUMNS = ("name", "value", "unit", "meaning")

Row = tuple[str, Any, str, str]


def list_settings(plant: Plant) -> list[Row]:
    """A unit's kinetic parameters are listed under their matrix, unless the unit has its own value."""
    rows: list[Row] = []
    for unit in plant.units.values():
        if not unit.serves:
            rows += [*_holds(unit), *_log_keys(unit), *_model_settings(unit)]
    for matrix in dict.fromkeys(unit.matrix for unit in plant.units.values() if unit.matrix):
        values = matrix.values(plant.kinetic_parameters(matrix))
        for name, parameter in matrix.parameters.items():
            rows.append((f"{matrix.name}.{name}", values[name], parameter.unit, parameter.description))
    return rows


def _holds(unit: Unit) -> Iterator[Row]:
    for key, inputs in possible_holds(unit.outline).items():
        if inputs:
            set_point = unit.holds[key].set_point if key in unit.holds else None
            yield f"{unit.name}.{key}", set_point, UNITS[key], MEANINGS[key]


def _log_keys(unit: Unit) -> Iterator[Row]:
    if unit.log:
        for key, field in LogTable.model_fields.items():
            if isinstance(value := getattr(unit.log.table, key), str | bool):
                yield f"{unit.name}.{key}", value, "", field.description or ""


def _model_settings(unit: Unit) -> Iterator[Row]:
    given = {**unit.structure, **unit.values, **{name: str(wire) for name, wire in unit.wires.items()}}
    written = {local: name for name, local in component_names(unit)}
    for whole, entry in settable(unit.outline).items():
        is_vector = isinstance(entry.default, list) and len(entry.shape) == 1
        for index, name in enumerate(elements(whole, entry)):
            is_logged = unit.log and name == LOGGED
            if name in given or not (name.startswith("kinetics") or is_logged):
                value = given.get(name, entry.default[index] if is_vector else entry.default)
                yield f"{unit.name}.{written.get(name, name)}", value, entry.unit, entry.description
