"""How much water each pump can have, from the flowsheet.

A recycle whose water all comes back to its pump feeds itself, and needs no limit. Any other pump takes
no more than reaches its unit. Inside such a recycle it must also leave that flow alone, and takes no more
than enters the recycle from outside.
"""

from dataclasses import dataclass

from pyorchestrator.graphs import reachable
from pyorchestrator.plant.flowsheet import Pin, Plant, Unit

# A pump that gets some of its own water back leaves a little, or else its flow would have no single solution.
RETURNING_SHARE = 0.999


@dataclass(frozen=True)
class Supply:
    """The flows through the ports `gains`, less those through `losses`."""

    gains: tuple[Pin, ...]
    losses: tuple[Pin, ...]


@dataclass(frozen=True)
class Limit:
    """A pump delivers no more than `share` of the least of its supplies."""

    supplies: tuple[Supply, ...]
    share: float


def pump_limits(plant: Plant) -> dict[Pin, Limit]:
    """Return the limit of each pump that has one, by its outlet. They are served in the file's order."""
    water = _Water(plant)
    pumps = [Pin(unit.name, port) for unit in plant.units.values() for port in unit.outline.pumps]
    recycles = {pump: units for pump in pumps if (units := water.closed_recycle(pump))}
    served, limits = list(recycles), {}
    for pump in (pump for pump in pumps if pump not in recycles):
        supplies = [water.supply({pump.unit}, served)]
        for recycle, units in recycles.items():
            if pump.unit in units - {recycle.unit}:
                # The other pumps on the recycle pump's unit are served after this one.
                ahead = [other for other in served if other == recycle or other.unit != recycle.unit]
                supplies.append(water.supply(units, ahead))
        limits[pump] = Limit(tuple(supplies), RETURNING_SHARE if water.returns(pump) else 1)
        served.append(pump)
    return limits


class _Water:
    """Follows the streams of a plant. An outlet that is not pumped is called free."""

    def __init__(self, plant: Plant) -> None:
        self._units = plant.units
        self._next = {stream.pin: inlet.unit for stream, inlet in plant.receivers.items()}

    def closed_recycle(self, pump: Pin) -> set[str]:
        """Return the units from a pump's outlet round to the pump, or none if water can leave on the way."""
        reached = self._downstream(pump, through_pumps=False)
        return {unit for unit in reached if unit} if pump.unit in reached and None not in reached else set()

    def returns(self, pump: Pin) -> bool:
        return pump.unit in self._downstream(pump, through_pumps=True)

    def supply(self, units: set[str], served: list[Pin]) -> Supply:
        """Return what enters these units from outside, less what the `served` pumps take out of them."""
        members = [unit for name, unit in self._units.items() if name in units]
        inlets = [(Pin(unit.name, port), stream) for unit in members for port, stream in unit.inlets.items()]
        return Supply(
            tuple(inlet for inlet, stream in inlets if stream.unit not in units),
            tuple(pump for pump in served if pump.unit in units and self._next.get(pump) not in units),
        )

    def _downstream(self, pump: Pin, through_pumps: bool) -> set[str | None]:
        """Return the units that a pump's water reaches before it is back, and None for a way out."""
        onward: dict[str | None, list[str | None]] = {
            name: [self._next.get(outlet) for outlet in _outlets(unit, through_pumps)]
            for name, unit in self._units.items()
            if name != pump.unit
        }
        return reachable(onward, [self._next.get(pump)])


def _outlets(unit: Unit, with_pumped: bool) -> list[Pin]:
    return [Pin(unit.name, port) for port in unit.outlets if with_pumped or port not in unit.outline.pumps]
