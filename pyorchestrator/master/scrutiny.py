"""Checks what a foreign FMU takes and gives: it stops on the impossible, and warns of the implausible."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from pyorchestrator.archives.fmu import REAL_TYPES, Fmu
from pyorchestrator.fmi.calls import FmuError
from pyorchestrator.master.component import Array
from pyorchestrator.master.estimates import ROUNDING
from pyorchestrator.master.layout import Cell

ABSURD = 1e25  # in any unit
SWING = 0.05  # of a value, up and then down again
MANY_SWINGS, FEW_SWINGS = 30, 3
SAMPLES_AT_ONCE = 256  # in which swings are counted
MOST_WARNINGS = 4  # about limits

_SWINGS = "swings up and down from one step to the next, as an unstable explicit solver does. Shorten --step"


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
    volume: Cell | None = None  # of the water that it holds, if that varies


class Limits:
    """The ranges of some cells: those that the FMU declares, and those of `doubts`."""

    def __init__(self, fmu: Fmu, cells: Sequence[Cell], doubts: Doubts, found: dict[str, str]) -> None:
        columns = {cell: column for column, cell in enumerate(cells) if cell.variable}
        self._bounds = {column: list(_bounds(fmu, cell, doubts)) for cell, column in columns.items()}
        self._found, (self._low, self._high) = found, np.outer([-np.inf, np.inf], np.ones(len(cells)))
        for column, bounds in self._bounds.items():
            self._low[column] = max((bound.low for bound in bounds), default=-np.inf)
            self._high[column] = min((bound.high for bound in bounds), default=np.inf)

    def judge(self, rows: Array) -> None:
        for bound, _, value in self.breaches(rows):
            if bound.error:
                raise bound.error(bound.complaint(value))
            if len(self._found) < MOST_WARNINGS:
                self._found.setdefault(bound.subject, bound.complaint(value))

    def breaches(self, rows: Array) -> list[tuple[Bound, int, float]]:
        """Return each bound that is broken, with the column and the value."""
        return [
            (bound, column, value)
            for row, column in zip(*((rows < self._low) | (rows > self._high)).nonzero(), strict=True)
            for bound in self._bounds[column]
            if not bound.low <= (value := rows[row, column]) <= bound.high
        ]


class Swings:
    """Counts for each value how often it has turned from one sample to the next, less how often it has not.

    A signal may well switch at every step, so its swings count only while they grow.
    """

    def __init__(self, cells: Sequence[Cell], nominals: Mapping[Cell, float]) -> None:
        self._cells, self._rows = cells, list[Array]()
        self._nominals = np.array([nominals.get(cell, 0 if cell.variable else np.inf) for cell in cells])
        self._is_signal = np.array([cell not in nominals for cell in cells], bool)
        self._counts, self._peaks = np.zeros((2, len(cells)))

    def note(self, rows: Array) -> None:
        self._rows.extend(rows)
        if len(self._rows) > SAMPLES_AT_ONCE:
            self._count()

    def now(self) -> str | None:
        """Return a variable that has begun to swing."""
        self._count()
        return self._highest(self._counts, FEW_SWINGS)

    def ever(self) -> str | None:
        """Return a variable that has swung for long."""
        self._count()
        return self._highest(self._peaks, MANY_SWINGS)

    def _highest(self, counts: Array, least: int) -> str | None:
        return self._cells[int(counts.argmax())].variable if counts.max(initial=0) >= least else None

    def _count(self) -> None:
        if len(self._rows) <= 3:
            return
        rows, self._rows = np.array(self._rows), self._rows[-3:]
        changes = np.diff(rows, axis=0)
        signs, sizes = np.sign(changes), np.abs(changes)
        is_large = np.minimum(sizes[2:], sizes[1:-1]) > SWING * np.maximum(np.abs(rows[3:]), self._nominals)
        grows = sizes[2:] > (1 + SWING) * sizes[:-2]
        turns = (signs[2:] == -signs[1:-1]) & is_large & (grows | ~self._is_signal)
        sums = self._counts + np.cumsum(np.where(turns, 1, -1), axis=0)
        counts = sums - np.minimum(np.minimum.accumulate(sums, axis=0), 0)  # as if none could fall below 0
        self._counts, self._peaks = counts[-1], np.maximum(self._peaks, counts.max(axis=0))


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
        if not np.isfinite(rows).all():
            cell = self._cells[int(np.isfinite(rows).all(axis=0).argmin())]
            raise Implausible(f"its variable '{cell.variable}' is not finite")

    def judge_outputs(self, rows: Array) -> None:
        self._swings.note(rows)
        self._outputs.judge(rows)

    def advice(self, error: FmuError) -> str:
        """Return what to add to a failure in co-simulation."""
        if variable := self._swings.now():
            return f". Before that, its '{variable}' {_SWINGS}"
        if isinstance(error, Implausible):
            return ". If its solver is explicit, it may be unstable: shorten --step"
        return ""

    def warnings(self) -> list[str]:
        swinging = [f"its '{variable}' {_SWINGS}"] if (variable := self._swings.ever()) else []
        return [*swinging, *self._found.values()]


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
