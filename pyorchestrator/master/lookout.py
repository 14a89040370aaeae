"""Looks into the reactors, settlers and membranes now and then, for the checks that judge a result."""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from pyorchestrator.archives.fmu import scalar_names
from pyorchestrator.master.component import Array, Component
from pyorchestrator.plant import Pin, Unit
from pyorchestrator.plant.flowsheet import OUTLET
from pyorchestrator.plant.treatment import has_kinetics

MOST_LOOKS = 5000  # in a run; each costs about as much as a sample


def shows_blanket(unit: Unit) -> bool:
    has_blanket = {"blanket", "height"} <= unit.outline.entries.keys() and not unit.foreign
    return has_blanket and {"inlet", OUTLET} <= unit.ports.keys()


def is_membrane(unit: Unit) -> bool:
    return {"flux", "flux_max"} <= unit.outline.entries.keys() and not unit.foreign


def is_reactor(unit: Unit) -> bool:
    return bool(unit.matrix and has_kinetics(unit) and _reactor_names(unit))


def looked_at(unit: Unit) -> list[str]:
    """Return a reactor's T and concentrations, then a settler's blanket, height, feed and overflow.

    A membrane has its solids, if it shows them, its flux and its greatest flux in the settler's place.
    """
    names = _reactor_names(unit) if is_reactor(unit) else []
    if shows_blanket(unit):
        names += ["blanket", "height"]
        for port in ("inlet", OUTLET):
            names += scalar_names(f"{port}.c", len(unit.ports[port].names))
    elif is_membrane(unit):
        names += [name for name in ("TSS", "flux", "flux_max") if name in unit.outline.entries]
    return names


class Lookout:
    """The looks into the units of one component."""

    def __init__(self, component: Component, units: Sequence[Unit], interval: int) -> None:
        self.interval = interval
        self._pins = [Pin(unit.name, name) for unit in units for name in looked_at(unit)]
        self._read = component.reader(self._pins)
        self.times: list[int] = []
        self._values = bytearray()  # of one look after the other

    def look(self, time: int) -> None:
        self._values += self._read().tobytes()
        self.times.append(time)

    def forget_after(self, time: int) -> None:
        kept = bisect_right(self.times, time)
        del self.times[kept:], self._values[kept * len(self._pins) * np.dtype(float).itemsize :]

    def seen(self, unit: Unit) -> Array:
        """Return a row for each look, with the values of `looked_at`."""
        columns = [column for column, pin in enumerate(self._pins) if pin.unit == unit.name]
        return (
            np.frombuffer(self._values).reshape(-1, len(self._pins))[:, columns[0] : columns[-1] + 1].copy()
        )


def _reactor_names(unit: Unit) -> list[str]:
    """Its contents, or else its outflow, which is all that a foreign FMU is sure to show."""
    assert unit.matrix
    entries = unit.outline.entries
    contents = "c_overall" if "c_overall" in entries else "c"  # a biofilm's organisms count too
    size = len(unit.matrix.names)
    if {contents, "T"} <= entries.keys() and entries[contents].shape == (size,) and not unit.foreign:
        return ["T", *scalar_names(contents, size)]
    if unit.ports.get(OUTLET) is unit.matrix:
        return [f"{OUTLET}.T", *scalar_names(f"{OUTLET}.c", len(unit.matrix.names))]
    return []
