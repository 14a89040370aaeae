"""Adds the controller that each `DO`, `SRT` and `MLSS` stands for, wired from the flowsheet."""

from dataclasses import replace

from pyorchestrator.errors import InputError
from pyorchestrator.matrices.names import unused_name
from pyorchestrator.modelica.library import ROOT
from pyorchestrator.modelica.outline import outline
from pyorchestrator.plant.flowsheet import Hold, Pin, Plant, Unit
from pyorchestrator.plant.holds import LIMIT, OXYGEN, UNITS
from pyorchestrator.plant.probes import oxygen_name
from pyorchestrator.plant.settings import checked_number, is_quoted_number
from pyorchestrator.plant.sludge import Sludge, is_tank, sludge_stages, volume_name
from pyorchestrator.plant.variables import find_variable

MODELS = {OXYGEN: "OxygenHold", "SRT": "SludgeAgeHold", "MLSS": "SolidsHold"}
RANGES = {OXYGEN: (0, 50), "SRT": (0.1, 1000), "MLSS": (100, 50_000)}
MOST_KLA = 1000  # 1/d
USUAL_VOLUME = 1000  # m3, for a tank that has no volume among its parameters
MOST_WASTE = 5  # tank volumes in a day
# Roughly the air for 1/d of kLa in each m3, in the input's unit. It only scales the controller's gain.
AIR_PER_KLA = {"Q_air": 0.25, "air": 0.02}
SAMPLED_GAIN = 5  # m3/(g d), for a third-party FMU, whose oxygen is seen only once in each step


def add_hold_controllers(plant: Plant) -> None:
    holding = [(unit, key) for unit in plant.units.values() for key in unit.holds]
    stages = sludge_stages(plant) if holding else []
    wasting: dict[str, tuple[Unit, str]] = {}  # the first hold of each stage
    for unit, key in holding:
        with plant.declaration.at("units", unit.name, key):
            if key == OXYGEN:
                controller = _oxygen_controller(plant, unit)
            else:
                stage = _stage_wasted(unit, key, stages)
                first, first_key = wasting.setdefault(stage.name, (unit, key))
                if first is not unit:
                    _share_controller(unit, key, first, first_key)
                    continue
                controller = _wasting_controller(plant, unit, key, stage)
            _give_set_point(plant, controller, key, unit.holds[key])
        if (hold := unit.holds[key]).limit is not None:
            with plant.declaration.at("units", unit.name, hold.input + LIMIT):
                controller.values["y_max"] = checked_number(hold.input + LIMIT, hold.limit, 0, None)
        unit.wires[hold.input] = Pin(controller.name, "y")


def _new_controller(plant: Plant, unit: Unit, key: str, structure: dict[str, int | bool]) -> Unit:
    model = f"{ROOT}.Control.{MODELS[key]}"
    name = unused_name(f"{unit.name}_{key}", {*plant.units, *plant.streams})
    described = outline(plant.library, model, None, structure)
    plant.units[name] = Unit(name, model, None, described, structure=structure, serves=unit.name)
    return plant.units[name]


def _give_set_point(plant: Plant, controller: Unit, key: str, hold: Hold) -> None:
    if isinstance(hold.set_point, str) and not is_quoted_number(hold.set_point):
        controller.wires["set_point"] = find_variable(plant, hold.set_point)
    else:
        controller.values["set_point"] = checked_number(key, hold.set_point, *RANGES[key], UNITS[key])


def _full_volume(tank: Unit) -> float:
    """Return the largest of its volumes. This only scales a controller."""
    parameters = tank.outline.having("parameter").items()
    volumes = [tank.values.get(name, entry.default) for name, entry in parameters if entry.unit == "m3"]
    return max(
        (volume for volume in volumes if isinstance(volume, int | float) and volume > 0), default=USUAL_VOLUME
    )


def _oxygen_controller(plant: Plant, tank: Unit) -> Unit:
    if not (tank.matrix and tank.matrix.oxygen and is_tank(tank)):
        raise InputError(f"'{tank.name}' is no tank with dissolved oxygen, so it cannot hold a DO.")
    controller, driven = _new_controller(plant, tank, OXYGEN, {}), tank.holds[OXYGEN].input
    per_kla = AIR_PER_KLA[driven] * _full_volume(tank) if driven in AIR_PER_KLA else 1.0
    (per_gram,) = tank.matrix.oxygen.values()
    controller.values |= {"per_kLa": per_kla, "y_max": MOST_KLA * per_kla, "per_gram": per_gram}
    if tank.foreign:
        controller.values["K"] = SAMPLED_GAIN
    controller.wires["measured"] = Pin(tank.name, oxygen_name(tank))
    if "aerating" in tank.outline.entries:
        controller.wires["enabled"] = Pin(tank.name, "aerating")
    return controller


def _stage_wasted(unit: Unit, key: str, stages: list[Sludge]) -> Sludge:
    """Return the sludge that the unit wastes."""
    driven = unit.holds[key].input
    port = next((port for port, name in unit.outline.pumps.items() if name == driven), "waste_sludge")
    for stage in stages:
        if unit.outlets.get(port) in stage.wastes:
            if stage.unknown:
                raise InputError(f"'{stage.unknown[0].name}' does not show how much of the sludge it holds.")
            return stage
    if any(member is unit for stage in stages for member in stage.units):
        raise InputError(
            f"'{unit.name}.{port}' flows back to the tanks, so it wastes nothing. Put {key} on the unit "
            "by which the sludge leaves."
        )
    raise InputError(
        f"'{unit.name}' wastes no activated sludge, so it cannot hold an {key}. That needs tanks whose "
        "sludge a separator returns or keeps, and a waste flow straight out of that loop."
    )


def _share_controller(unit: Unit, key: str, first: Unit, first_key: str) -> None:
    """Two controllers of one sludge would work against each other, so its units waste equal flows."""
    hold, first_hold = unit.holds[key], first.holds[first_key]
    if key != first_key or replace(hold, input=first_hold.input) != first_hold:
        raise InputError(
            f"'{first.name}' holds the same sludge, at {first_key} = {first_hold.set_point}. Give both the "
            f"same {first_key} and limit, or give '{unit.name}' a {hold.input}."
        )
    unit.wires[hold.input] = first.wires[first_hold.input]


def _wasting_controller(plant: Plant, unit: Unit, key: str, stage: Sludge) -> Unit:
    components = enumerate(stage.wastes[0].matrix.components, 1)
    weights = {position: component.solids for position, component in components if component.solids}
    if not weights:
        raise InputError(f"{stage.wastes[0].matrix.name} has no component with 'solids', so it has no {key}.")
    structure: dict[str, int | bool] = {"nTanks": len(stage.tanks)}
    if key == "SRT":
        structure |= {"nOutflows": len(stage.outflows), "nSolids": len(weights)}
    controller, volume = _new_controller(plant, unit, key, structure), sum(map(_full_volume, stage.tanks))
    controller.values |= {"V": volume, "y_max": MOST_WASTE * volume}
    for number, tank in enumerate(stage.tanks, 1):
        if "solids" not in tank.outline.entries:
            raise InputError(f"'{tank.name}' does not show its sludge. Give it the output 'solids', in kg.")
        controller.wires[f"in_tank[{number}]"] = Pin(tank.name, "solids")
        if "attached_solids" in tank.outline.entries:
            controller.wires[f"attached[{number}]"] = Pin(tank.name, "attached_solids")
        if key == "MLSS":
            name = "V" if tank.foreign and "V" in tank.outline.entries else str(volume_name(tank))
            controller.wires[f"volume[{number}]"] = Pin(tank.name, name)
    if key == "SRT":
        controller.values |= {
            f"weight[{column}]": weight for column, weight in enumerate(weights.values(), 1)
        }
        for row, stream in enumerate(stage.outflows, 1):
            controller.wires[f"Q[{row}]"] = Pin(stream.unit, f"{stream.port}.Q")
            for column, position in enumerate(weights, 1):
                controller.wires[f"c[{row},{column}]"] = Pin(stream.unit, f"{stream.port}.c[{position}]")
    return controller
