"""Finds settings that can have no effect: a switch has turned them off, or nothing uses them."""

from collections.abc import Iterator

from pyorchestrator.documents import Keys
from pyorchestrator.matrices import Matrix
from pyorchestrator.modelica.library import ROOT
from pyorchestrator.plant.flowsheet import Plant, Unit
from pyorchestrator.plant.positions import guessed_positions
from pyorchestrator.plant.values import given_settings

# For the library's models whose names begin so: each switch, with the settings that it turns off when true.
SWITCHES: dict[str, dict[str, tuple[str, ...]]] = {
    "Control.Sensor": {
        "ideal": ("order", "t90", "y_min", "y_max", "noise", "seed", "interval", "delayed", "first")
    },
    "Control.Actuator": {"ideal": ("order", "t90")},
    "Control.PumpActuator": {"ideal": ("order", "t90")},
    "Reactors.Sharon": {"constant_temperature": ("T_ambient", "U_wall"), "constant_volume": ("Q_out",)},
}


def idle_settings(plant: Plant) -> list[str]:
    """Refuse an idle setting that the caller has made. One in a file only warns, so that the file runs."""
    warnings = []
    for keys, message in (*_switched_off(plant), *_unused_kinetics(plant), *guessed_positions(plant)):
        error = plant.error(keys, message)
        if plant.declaration.is_changed(keys):
            raise error
        warnings.append(str(error))
    return list(dict.fromkeys(warnings))


def switched_off(unit: Unit) -> dict[str, str]:
    """Return the switch behind each setting of a unit that is turned off."""
    found: dict[str, str] = {}
    for model, switches in SWITCHES.items():
        if str(unit.model).startswith(f"{ROOT}.{model}") and not unit.foreign:
            for switch, names in switches.items():
                if unit.structure.get(switch, unit.outline.entries[switch].default):
                    found |= dict.fromkeys(names, switch)
    return found


def _switched_off(plant: Plant) -> Iterator[tuple[Keys, str]]:
    """A switch may well turn off what an earlier file has set."""
    rank = plant.declaration.rank
    for unit in plant.units.values():
        given = {*unit.values, *unit.structure, *unit.wires}
        for name, switch in switched_off(unit).items():
            keys = ("units", unit.name, name)
            is_earlier = switch in unit.structure and rank(keys) < rank(("units", unit.name, switch))
            if name in given and not is_earlier:
                yield keys, f"{name} has no effect while {switch} is true. Set {unit.name}.{switch} = false."


def _unused_kinetics(plant: Plant) -> Iterator[tuple[Keys, str]]:
    borrowed = {
        entry
        for unit in plant.units.values()
        if unit.interface
        for entry in unit.interface.inherited.values()
    }
    for unit in plant.units.values():
        if not (matrix := unit.matrix) or not (given := plant.kinetic_parameters(matrix, unit)):
            continue
        used = _used_parameters(matrix, [name for owner, name in borrowed if owner is matrix])
        local = {
            ".".join(keys).removeprefix("kinetics."): ("units", unit.name, *keys)
            for keys, _ in given_settings(plant.declaration, unit)
        }
        for name in [name for name in given if name in matrix.parameters and name not in used]:
            keys = local.get(name, ("kinetics", matrix.name, name))
            yield keys, f"{name} has no effect, as nothing in {matrix.path.name} uses it. Leave it out."


def _used_parameters(matrix: Matrix, borrowed: list[str]) -> set[str]:
    """A variable that varies may serve a unit or a signal, so it counts as used."""
    formulas = [entry for process in matrix.processes for entry in process.stoichiometry.values()]
    for component in matrix.components + matrix.untracked:
        formulas += [*component.content.values(), *component.substance.values(), *component.acidity]
    roots = [*borrowed, *matrix.variables, *matrix.derived]
    roots += [name for formula in formulas for name in formula.names]
    roots += [name for check in matrix.checks.values() for entry in check.conditions for name in entry.names]
    used = matrix.dependencies(roots)
    return used.union(*(formula.names for name, formula in matrix.formulas.items() if name in used))
