"""Tells of negative rates and concentrations, in an interface, a stream or a reactor. Nothing is clipped."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property

import numpy as np

from pyorchestrator.cbim import Converter
from pyorchestrator.fmi.access import Array
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.record import Record
from pyorchestrator.matrices.matrix import NOTICEABLE, Component
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.mapping.pairings import port_parts


class Negatives:
    """The negative values that an interface makes. A slight undershoot in its feed is ignored."""

    def __init__(self, plant: Plant, unit: Unit) -> None:
        assert unit.interface
        self.unit, self._interface, self._kinetics = unit.name, unit.interface, plant.kinetics
        self._parameters = unit.interface_values
        origin = unit.interface.origin.components
        self._noise = np.array([0 if part.signed else NOTICEABLE * part.nominal for part in origin])
        self.found: dict[str, tuple[int, float]] = {}  # the first time, and the lowest value

    @cached_property
    def converter(self) -> Converter:
        return Converter(self._interface, self._parameters, self._kinetics)

    def note(self, time: int, inlet: Array, signals: Mapping[str, float]) -> None:
        """Look into a feed (Q, T and c) that has given a negative result."""
        if time >= 0 and inlet[0] > 0:  # the search for the steady state is no part of the results
            feed = np.where((inlet[2:] < 0) & (inlet[2:] > -self._noise), 0, inlet[2:])
            for label, value in self.converter.convert(feed, inlet[1], signals).negatives.items():
                first, lowest = self.found.get(label, (time, value))
                self.found[label] = (first, min(lowest, value))

    def warnings(self) -> list[str]:
        return [
            f"interface '{self.unit}': {label} is negative, first on day {time / DAY:.3f}, "
            f"and down to {lowest:.3g}. It was passed on as it is."
            for label, (time, lowest) in self.found.items()
        ]


def negative_concentrations(record: Record, reactors: Mapping[str, tuple[Array, Array]]) -> list[str]:
    """A model may use up more than there is: ASM1's growth stops for neither ammonium nor alkalinity.

    `reactors` has the days of the looks into each, and a row of T and the concentrations for each look.
    """
    found: dict[str, str] = {}

    def judge(place: str, component: Component, days: Array, values: Array) -> None:
        if not component.signed and (lowest := values.min()) < -NOTICEABLE * component.nominal:
            found.setdefault(
                component.name,
                f"{place}.{component.name} is negative, down to {lowest:.3g} {component.unit} on day "
                f"{days[values.argmin()]:.2f}, and the rates see it as zero. The model takes more than there "
                "is, where a real plant would slow down, so do not trust these results. Check the feed's "
                "supply of it. If it is meant to go below zero, give it signed = true in the matrix.",
            )

    for name, series in record.streams.items():
        if name not in record.plant.sources:
            for component in series.matrix.components:
                judge(name, component, record.days, series[component.name])
    for name, (days, rows) in reactors.items():
        matrix = record.plant.units[name].matrix
        for column, component in enumerate(matrix.components if matrix else (), 1):
            judge(name, component, days, rows[:, column])
    return list(found.values())


class CompiledNegatives(Negatives):
    """The negative values of an interface that is compiled into an FMU."""

    def __init__(
        self, plant: Plant, unit: Unit, reader: Callable[[Sequence[Pin]], Callable[[], Array]]
    ) -> None:
        super().__init__(plant, unit)
        watched = enumerate(self._interface.results.watched, 1)
        self.floors = {Pin(unit.name, f"watched[{k}]"): watch.floor for k, watch in watched}
        self._signals = list(self._interface.inputs)
        names = *self._signals, *port_parts(unit, "inlet").values()
        self._read = reader([Pin(unit.name, name) for name in names])

    def look(self, time: int) -> bool:
        """Call this when something in the FMU is below its floor. Return whether this instant counts."""
        if time < 0:
            return False
        given = self._read()
        signals = dict(zip(self._signals, given.tolist(), strict=False))
        self.note(time, given[len(signals) :], signals)
        return bool(given[len(signals)] > 0)
