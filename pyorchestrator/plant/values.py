"""Takes the numbers and wires of a plant file over, and refuses impossible ones."""

from collections.abc import Iterable
from typing import Any

from pyorchestrator.cbim.balances import check_transformations
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.matrices import Matrix
from pyorchestrator.modelica.library import ROOT
from pyorchestrator.modelica.outline import Entry
from pyorchestrator.plant.declaration import Declaration
from pyorchestrator.plant.flowsheet import Plant, Unit
from pyorchestrator.plant.foreign import Foreign
from pyorchestrator.plant.mapping.values import item_number
from pyorchestrator.plant.settings import (
    check_structure,
    checked_number,
    find_setting,
    flattened,
    is_quoted_number,
    scalar_settings,
)
from pyorchestrator.plant.sources import placing_constants, source_setup
from pyorchestrator.plant.variables import find_variable, local_name
from pyorchestrator.series.influent.constants import constant_influent, resolve_constants
from pyorchestrator.series.vetting import RANGES


def given_settings(declaration: Declaration, unit: Unit) -> list[tuple[tuple[str, ...], Any]]:
    """Return the keys and the value of each parameter and input in a unit's table."""
    inlets = [name for name, port in unit.outline.ports.items() if port.is_inlet]
    given = flattened({} if unit.serves else declaration.tables.units[unit.name].model_extra or {})
    return [(keys, value) for keys, value in given if keys[0] not in (*inlets, *unit.held_keys)]


def set_values(plant: Plant, unit: Unit) -> None:
    declaration = plant.declaration
    for name in unit.outline.having("parameter"):
        with declaration.at("units", unit.name, name):
            check_structure(unit, name)

    def rank(*keys: str) -> int:  # one value may have two spellings, and the one that was set later counts
        return declaration.rank(("units", unit.name, *keys))

    for keys, given in sorted(given_settings(declaration, unit), key=lambda setting: rank(*setting[0])):
        with declaration.at("units", unit.name, *keys):
            whole, entry = find_setting(unit, ".".join(keys))
            for name, value in scalar_settings(whole, entry, given).items():
                if unit.foreign:
                    value = _item_or(value, unit.foreign, whole, entry)
                if entry.kind == "input" and isinstance(value, str) and not is_quoted_number(value):
                    unit.wires[name] = find_variable(plant, value)
                elif entry.type == "Real":
                    number = checked_number(name, value, entry.minimum, entry.maximum, entry.unit)
                    has_lost_digits = unit.foreign and number != value  # of a 64-bit integer
                    unit.values[name] = value if has_lost_digits else number
    _check_diffusion(plant, unit)
    _set_start_values(declaration, unit)


def _set_start_values(declaration: Declaration, unit: Unit) -> None:
    given = declaration.tables.units[unit.name].start
    for written in sorted(given, key=lambda name: declaration.rank(("units", unit.name, "start", name))):
        start = given[written]
        with declaration.at("units", unit.name, "start", written):
            array = unit.outline.entries.get(written)
            if array and array.kind in ("parameter", "input"):
                raise InputError(f"'{written}' is not a state of '{unit.name}'. Set it outside 'start'.")
            starts = scalar_settings(written, array, start) if array else {written: start}
            for name, value in starts.items():
                least = 0 if _is_amount(name, unit.matrix) else None
                unit.start[local_name(unit, name)] = checked_number(name, value, least, None)


def _check_diffusion(plant: Plant, unit: Unit) -> None:
    """The biofilm asserts this too, but only once it runs, and with no line of the plant file."""
    if unit.model != f"{ROOT}.Reactors.BiofilmReactor" or not unit.matrix:
        return
    for index, component in enumerate(unit.matrix.components, 1):
        if component.particulate and unit.values.get(f"diffusion[{index}]"):
            fault = f"diffusion is for solubles, and {component.name} is particulate"
            fix = "Set each soluble by its name, and use solids_diffusion for the particulates."
            raise plant.error(["units", unit.name, "diffusion", component.name], f"{fault}. {fix}")


def _item_or(value: Any, foreign: Foreign, name: str, entry: Entry) -> Any:
    """Read the name of an item of an FMU's enumeration. With a dot, an input's text is a wire."""
    variable = foreign.shown.get(name) or foreign.shown.get(name.partition("[")[0])
    is_wire = entry.kind == "input" and "." in str(value)
    return item_number(variable, value) if variable and not is_wire else value


def check_kinetics(plant: Plant, matrices: Iterable[Matrix]) -> None:
    known = {matrix.name: matrix.parameters for matrix in matrices}
    for name, values in plant.kinetics.items():
        if name not in known:
            raise plant.error(
                ["kinetics", name],
                f"the plant has no matrix '{name}'. {suggest(name, known, Page.PLANT_FILES)}",
            )
        for key, value in values.items():
            with plant.declaration.at("kinetics", name, key):
                if not (parameter := known[name].get(key)):
                    raise InputError(
                        f"{name} has no parameter '{key}'. {suggest(key, known[name], Page.SHIPPED_MATRICES)}"
                    )
                checked_number(key, value, parameter.minimum, parameter.maximum)


def check_interfaces(plant: Plant) -> None:
    """Shares that follow the plant's parameters may be negative, which no compiled interface would notice."""
    for unit in plant.units.values():
        if unit.interface and not unit.foreign:
            try:
                parameters = unit.interface.parameter_values(unit.interface_values, plant.kinetics)
                check_transformations(unit.interface, unit.interface.values(parameters=parameters))
            except InputError as error:
                message = f"the parameters of '{unit.name}' do not suit its interface. {error}"
                raise plant.error(["units", unit.name], message) from None


def check_sources_and_window(plant: Plant) -> None:
    for name, source in plant.sources.items():
        for key, value in source.constant.items():
            with plant.declaration.at("sources", name, "constant", key):
                signed = key in source.matrix.names and not _is_amount(key, source.matrix)
                checked_number(key, value, *RANGES.get(key, (None if signed else 0, None)))
        with placing_constants(plant, source):
            setup = source_setup(plant, source)
            if source.file:  # the file may give what the constants lack
                resolve_constants(setup)
            else:
                constant_influent(setup)
    window = plant.protocol.evaluate
    if window and not 0 <= window[0] < window[1]:
        message = "'evaluate' needs a first day from 0 on, and a later last day."
        raise plant.error(["protocol", "evaluate"], message)


def _is_amount(name: str, matrix: Matrix | None) -> bool:
    """Tell whether `name` is a component that cannot be negative."""
    return matrix is not None and name in matrix.names and not matrix.component(name).signed
