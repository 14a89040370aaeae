"""Lists what can be set in a plant."""

from typing import Any

from pyorchestrator.plant.flowsheet import LOGGED, Plant
from pyorchestrator.plant.holds import MEANINGS, UNITS, possible_holds
from pyorchestrator.plant.schema import LogTable
from pyorchestrator.plant.settings import settable
from pyorchestrator.plant.variables import component_names, elements

COLUMNS = ("name", "value", "unit", "meaning")


def list_settings(plant: Plant) -> list[tuple[str, Any, str, str]]:
    """A unit's kinetic parameters are listed under their matrix, unless the unit has its own value."""
    rows = []
    for unit in (unit for unit in plant.units.values() if not unit.serves):
        for key in (key for key, inputs in possible_holds(unit.outline).items() if inputs):
            set_point = unit.holds[key].set_point if key in unit.holds else None
            rows.append((f"{unit.name}.{key}", set_point, UNITS[key], MEANINGS[key]))
        given = {**unit.structure, **unit.values, **{name: str(wire) for name, wire in unit.wires.items()}}
        if unit.log:
            for key, field in LogTable.model_fields.items():
                if isinstance(value := getattr(unit.log.table, key), str | bool):
                    rows.append((f"{unit.name}.{key}", value, "", field.description or ""))
        written = {local: name for name, local in component_names(unit)}
        for whole, entry in settable(unit.outline).items():
            for index, name in enumerate(elements(whole, entry)):
                default = (
                    entry.default[index]
                    if isinstance(entry.default, list) and len(entry.shape) == 1
                    else entry.default
                )
                is_logged = unit.log and name == LOGGED
                if name in given or not (name.startswith("kinetics") or is_logged):
                    rows.append(
                        (
                            f"{unit.name}.{written.get(name, name)}",
                            given.get(name, default),
                            entry.unit,
                            entry.description,
                        )
                    )
    for matrix in dict.fromkeys(unit.matrix for unit in plant.units.values() if unit.matrix):
        values = matrix.values(plant.kinetic_parameters(matrix))
        for name, parameter in matrix.parameters.items():
            rows.append((f"{matrix.name}.{name}", values[name], parameter.unit, parameter.description))
    return rows
