"""Checks what a foreign FMU takes and gives: it stops on the impossible, and warns of the implausible."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from pyorchestrator.archives.fmu import REAL_TYPES, Fmu
from pyorchestrator.fmi.calls import FmuError
from pyorchestrator.master.component import Array
from pyorchestrator.master.layout import Cell, Cells

ABSURD = 1e25  # in any unit
ROUNDING = 1e-6  # relative; an FMU may reckon in single precision
LOST_WATER = 0.01  # of what passes through
SWING = 0.05  # of a value, up and then down again
MANY_SWINGS, FEW_SWINGS = 30, 3
MOST_WARNINGS = 4  # about limits

_SHORTEN = "as when an explicit solver is unstable. Shorten --step"


class Implausible(FmuError):
    """A value that cannot be, and that an unstable solver may have produced."""


@dataclass(frozen=True)
class Bound:
    """The range of one number on the plant's side. `rule` says what is wrong with a value outside it."""

    low: float
    high: float
    subject: str
    rule: str
    error: type[FmuError] | None = None  # None only warns
    told_as: Cell = field(default_factory=Cell)  # gives the value in the unit of the rule

    def complaint(self, value: float) -> str:
        return f"{self.subject} is {self.told_as.to_fmu(value):.6g}, {self.rule}"


@dataclass
class Doubts:
    """What the plant knows of an FMU's values, beyond its own description."""

    bounds: dict[Cell, list[Bound]] = field(default_factory=dict)  # of what it gives
    origins: dict[Cell, str] = field(default_factory=dict)  # of its inputs
    nominals: dict[Cell, float] = field(default_factory=dict)  # of its outlets' concentrations
    volume: Cells = field(default_factory=dict)  # of the water that it holds, if that varies


class Limits:
    """The ranges of some cells: those that the FMU declares, and those of `doubts`."""

    def __init__(self, fmu: Fmu, cells: Sequence[Cell], doubts: Doubts, found: dict[str, str]) -> None:
        columns = {cell: column for column, cell in enumerate(cells) if cell.variable}
        pairs = [(column, bound) for cell, column in columns.items() for bound in _bounds(fmu, cell, doubts)]
        self._bounds, self._found = [bound for _, bound in pairs], found
        self._columns = np.array([column for column, _ in pairs], int)
        self._low, self._high = np.reshape([(bound.low, bound.high) for bound in self._bounds], (-1, 2)).T

    def judge(self, rows: Array) -> None:
        for bound, _, value in self.breaches(rows):
            if bound.error:
                raise bound.error(bound.complaint(value))
            if len(self._found) < MOST_WARNINGS:
                self._found.setdefault(bound.subject, bound.complaint(value))

    def breaches(self, rows: Array) -> Iterator[tuple[Bound, int, float]]:
        """Yield each bound that is broken, with the column and the value."""
        values = rows[:, self._columns]
        for row, place in zip(*np.nonzero((values < self._low) | (values > self._high)), strict=True):
            yield self._bounds[place], self._columns[place], values[row, place]


class Swings:
    """Counts how often values turn from one sample to the next. A signal may switch, so it must also grow."""

    def __init__(self, cells: Sequence[Cell], nominals: Mapping[Cell, float]) -> None:
        self._cells = cells
        self._nominals = np.array([nominals.get(cell, 0 if cell.variable else np.inf) for cell in cells])
        self._is_signal = np.array([cell not in nominals for cell in cells], bool)
        self._last, self._change, self._change_before, self._counts = np.zeros((4, len(cells)))
        self.most, self.variable = 0.0, ""

    def note(self, row: Array) -> None:
        change = row - self._last
        least = SWING * np.maximum(np.abs(row), self._nominals)
        turns = (
            (np.sign(change) == -np.sign(self._change))
            & (np.abs(change) > least)
            & (np.abs(self._change) > least)
        )
        turns &= ~self._is_signal | (np.abs(change) > (1 + SWING) * np.abs(self._change_before))
        self._counts = np.maximum(self._counts + np.where(turns, 1, -1), 0)
        self._last, self._change, self._change_before = row, change, self._change
        if self._counts.max(initial=0) > self.most:
            self.most, self.variable = self._counts.max(), self._cells[int(self._counts.argmax())].variable


class Scrutiny:
    def __init__(self, fmu: Fmu, doubts: Doubts, inputs: Sequence[Cell]) -> None:
        self._fmu, self._doubts = fmu, doubts
        self._found: dict[str, str] = {}
        self.inputs = Limits(fmu, inputs, Doubts(origins=doubts.origins), self._found)
        self.cover([])

    def cover(self, outputs: Sequence[Cell]) -> None:
        """Name the cells in the rows that `judge_outputs` is given."""
        self._cells = outputs
        self._outputs = Limits(self._fmu, outputs, Doubts(self._doubts.bounds), self._found)
        self._swings = Swings(outputs, self._doubts.nominals)

    def forget(self) -> None:
        self._found.clear()
        self._swings = Swings(self._cells, self._doubts.nominals)

    def check_finite(self, rows: Array) -> None:
        if not (is_finite := np.isfinite(rows).all(axis=0)).all():
            raise Implausible(f"its variable '{self._cells[int(is_finite.argmin())].variable}' is not finite")

    def judge_outputs(self, rows: Array) -> None:
        for row in rows:
            self._swings.note(row)
        self._outputs.judge(rows)

    def advice(self, error: FmuError) -> str:
        """Return what to add to a failure in co-simulation."""
        if self._swings.most >= FEW_SWINGS:
            return f". Before that, {self._swinging()}"
        if isinstance(error, Implausible):
            return ". If its solver is explicit, it may be unstable: shorten --step"
        return ""

    def warnings(self) -> list[str]:
        swinging = [self._swinging()] if self._swings.most >= MANY_SWINGS else []
        return [*swinging, *self._found.values()]

    def _swinging(self) -> str:
        return f"its '{self._swings.variable}' swings up and down from one step to the next, {_SHORTEN}"


def check_flows(inflow: float, outflows: Mapping[str, Array]) -> None:
    """Stop on a negative flow in any of the samples of an outlet."""
    for port, flows in outflows.items():
        if (lowest := flows.min()) < -ROUNDING * max(inflow, 1e-3):
            raise FmuError(f"it sends a negative flow through '{port}': {lowest:.6g} m3/d. Check its mapping")


def water_warnings(entered: float, left: float, stored: float | None) -> list[str]:
    """Volumes are in m3. `stored` is None if the FMU does not show what it holds."""
    lost = entered - left - (stored or 0)
    if abs(lost) <= LOST_WATER * max(entered, left) + ROUNDING * abs(stored or 0):
        return []
    advice = "Check its flows and their units."
    if stored is None:
        advice += " If it stores the difference, map its volume in m3 as 'V'."
    verb = "loses" if lost > 0 else "creates"
    return [f"it {verb} water: {entered:.5g} m3 went in, and {left:.5g} came out. {advice}"]


def _bounds(fmu: Fmu, cell: Cell, doubts: Doubts) -> Iterator[Bound]:
    yield from doubts.bounds.get(cell, ())
    variable, origin = fmu.variables[cell.variable], doubts.origins.get(cell)
    subject = f"its input '{variable.name}', which follows {origin}," if origin else f"its '{variable.name}'"
    low, high = variable.limits
    if variable.type in REAL_TYPES:
        slack = [ROUNDING * (abs(limit) or 1 / abs(cell.factor)) for limit in (low, high)]
        ends, error = (low - slack[0], high + slack[1]), None
        yield Bound(-ABSURD, ABSURD, subject, "which is absurd", None, cell)
    elif variable.type != "Boolean":  # it is rounded, and the nearest float to a 64-bit limit lies beyond it
        ends, error = (math.nextafter(low - 0.5, 0), math.nextafter(high + 0.5, 0)), FmuError
    else:
        return
    if math.isfinite(low) or math.isfinite(high):
        rule = f"outside its range of {low:.6g} to {high:.6g} {variable.unit}".rstrip()
        least, most = sorted(map(cell.to_plant, ends))
        yield Bound(least, most, subject, rule, error, cell)
