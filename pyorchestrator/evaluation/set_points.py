"""Warns of each `DO`, `SRT` and `MLSS` that a run has not held."""

from collections.abc import Iterator, Mapping

from pyorchestrator.evaluation.tanks import held_oxygen
from pyorchestrator.master import Record
from pyorchestrator.plant.flowsheet import Unit
from pyorchestrator.plant.holds import LIMIT, OXYGEN, UNITS
from pyorchestrator.plant.sludge import sludge_stages

MISSED = 0.02  # of the set point, with the pump or the air at a limit
MISSED_OXYGEN = 0.05  # g/m3
ADRIFT = 0.1  # of the set point, with the pump at no limit
AT_LIMIT = 0.05  # of the time


def missed_set_points(record: Record, stages: Mapping[str, Mapping[str, float]]) -> Iterator[str]:
    """`stages` has the figures of each sludge."""
    plant = record.plant
    for controller in (unit for unit in plant.units.values() if unit.serves):
        unit = plant.units[str(controller.serves)]
        key = next(key for key, hold in unit.holds.items() if unit.wires[hold.input].unit == controller.name)
        if key == OXYGEN:
            yield from _missed_oxygen(record, unit, controller.values["y_max"])
        else:
            means = {name: record.means[f"{controller.name}.{name}"] for name in ("target", "shut", "full")}
            stage = next(stage for stage in sludge_stages(plant) if any(part is unit for part in stage.units))
            if (reached := stages[stage.name].get(key)) is not None:
                yield from _missed_sludge(unit, key, reached, means, controller.values["y_max"])


def _missed_oxygen(record: Record, tank: Unit, limit: float) -> Iterator[str]:
    if not (held := held_oxygen(record, tank)):
        return
    target, reached = held.target, held.reached
    miss, driven = _miss(tank, OXYGEN, target, reached), tank.holds[OXYGEN].input
    if target - reached > max(MISSED_OXYGEN, MISSED * target):
        yield (
            f"{miss} The aeration reaches its limit, {driven}{LIMIT} = {limit:g}. Raise that, or lower the "
            "set point, which must lie well below saturation."
        )
    elif reached - target > max(MISSED_OXYGEN, MISSED * target):
        yield f"{miss} Even without air, more oxygen reaches the tank than it uses."


def _missed_sludge(
    unit: Unit, key: str, reached: float, means: Mapping[str, float], limit: float
) -> Iterator[str]:
    target, driven = means["target"], unit.holds[key].input
    miss = _miss(unit, key, target, reached)
    if reached < (1 - MISSED) * target and means["shut"] > AT_LIMIT:
        yield (
            f"{miss} Nothing is wasted for {100 * means['shut']:.0f} % of the time, as too many solids leave "
            "in other ways, such as with the effluent. Lower the set point, or hold more solids back."
        )
    elif reached > (1 + MISSED) * target and means["full"] > AT_LIMIT:
        yield (
            f"{miss} The waste flow takes all the water that there is, or is at its limit, "
            f"{driven}{LIMIT} = {limit:g}. Raise the set point or that limit."
        )
    elif abs(reached - target) > ADRIFT * target:
        yield f"{miss} The wasting has not caught up yet. Evaluate a longer or a later period."


def _miss(unit: Unit, key: str, target: float, reached: float) -> str:
    return f"{unit.name}.{key} = {target:.5g} is not held: the mean is {reached:.4g} {UNITS[key]}."
