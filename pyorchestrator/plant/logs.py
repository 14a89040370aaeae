"""Reads the keys with which a `Control.Logged` unit names a column of a file."""

from pydantic import ValidationError

from pyorchestrator.documents import explain
from pyorchestrator.modelica.library import ROOT
from pyorchestrator.plant.declaration import Declaration
from pyorchestrator.plant.flowsheet import LOGGED, Log, Pin, Plant, Unit
from pyorchestrator.plant.schema import LogTable
from pyorchestrator.plant.settings import settable
from pyorchestrator.plant.variables import unit_of

MODEL = f"{ROOT}.Control.Logged"


def read_log(declaration: Declaration, unit: Unit) -> None:
    """Fill in `unit.log`, and `unit.held_keys` with its keys. Without any, `u` is an input like others."""
    given = declaration.tables.units[unit.name].model_extra or {}
    keys = given.keys() - settable(unit.outline).keys()
    if unit.model != MODEL or unit.foreign or not keys:
        return
    place = ("units", unit.name)
    try:
        table = LogTable.model_validate({key: value for key, value in given.items() if key in keys})
    except ValidationError as error:
        within, message = explain(error, LogTable)
        raise declaration.error([*place, *within], message) from None
    if LOGGED in given:
        message = f"{LOGGED} comes from the file. For a constant, set factor = 0 and give it as the offset."
        raise declaration.error([*place, LOGGED], message)
    unit.log = Log(declaration.folder([*place, "file"]) / table.file, table)
    unit.held_keys |= keys


def check_log(plant: Plant, unit: Unit) -> None:
    has_value = unit.log or LOGGED in {*unit.values, *unit.wires}
    if unit.model == MODEL and not has_value and followers(plant, unit):
        raise plant.error(
            ["units", unit.name], f"'{unit.name}' has nothing to read. Give it a file and a column."
        )
    if not unit.log:
        return
    units = _units_of_followers(plant, unit)
    if len(units) > 1:
        message = (
            f"inputs in {' and '.join(units)} follow '{unit.name}'. Give each a Control.Logged of its own."
        )
        raise plant.error(["units", unit.name], message)
    if unit.log.table.unit and not units:
        message = f"unit has no effect, as no input with a unit follows '{unit.name}'. Convert with factor."
        raise plant.error(["units", unit.name, "unit"], message)


def wanted_unit(plant: Plant, logged: Unit) -> str:
    """Return the unit to which its column is converted, which is empty if no follower has one."""
    return next(iter(_units_of_followers(plant, logged)), "")


def _units_of_followers(plant: Plant, logged: Unit) -> list[str]:
    return sorted({unit_of(plant.units[pin.unit], pin.name) for pin in followers(plant, logged)} - {""})


def followers(plant: Plant, logged: Unit) -> list[Pin]:
    """Return the inputs that follow its output."""
    output, units = Pin(logged.name, "y"), plant.units.values()
    return [Pin(unit.name, name) for unit in units for name, wire in unit.wires.items() if wire == output]
