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

UNSTABLE = ". If its solver is explicit, it may be unstable at this step: shorten --step"
_SWINGS = "swings up and down from one step to the next. Unless its inputs do, it is unstable: shorten --step"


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
    items: frozenset[int] = frozenset()  # the only numbers that it may be, if it is an enumeration

    def excess(self, value: float) -> float:
        """Return how far a value is outside, or 0."""
        is_no_item = bool(self.items) and round(self.told_as.to_fmu(value)) not in self.items
        return max(self.low - value, value - self.high, is_no_item)

    def complaint(self, value: float) -> str:
        shown = self.told_as.to_fmu(value)
        digits = 11 if shown == np.round(shown) else 6
        return f"{self.subject} is {shown:.{digits}g}, {self.rule}"


@dataclass
class Doubts:
    """What the plant knows of an FMU's values, beyond its own description."""

    bounds: dict[Cell, list[Bound]] = field(default_factory=dict)  # of what it gives
    origins: dict[Cell, str] = field(default_factory=dict)  # of its inputs
    nominals: dict[Cell, float] = field(default_factory=dict)  # of its outlets' concentrations


Findings = dict[str, tuple[float, str]]  # the worst excess of each subject, in words


class Limits:
    """The ranges of some cells: those that the FMU declares, and those of `doubts`."""

    def __init__(self, fmu: Fmu, cells: Sequence[Cell], doubts: Doubts, found: Findings) -> None:
        columns = {cell: column for column, cell in enumerate(cells) if cell.variable}
        self._bounds = {column: list(_bounds(fmu, cell, doubts)) for cell, column in columns.items()}
        self._found = found
        self._low, self._high = np.full(len(cells), -np.inf), np.full(len(cells), np.inf)
        for column, bounds in self._bounds.items():
            self._low[column] = max(
                (np.inf if bound.items else bound.low for bound in bounds), default=-np.inf
            )
            self._high[column] = min((bound.high for bound in bounds), default=np.inf)

    def judge(self, rows: Array) -> None:
        for bound, _, value in self.breaches(rows):
            if bound.error:
                raise bound.error(bound.complaint(value))
            if (excess := bound.excess(value)) > self._found.get(bound.subject, (0, ""))[0]:
                self._found[bound.subject] = excess, bound.complaint(value)

    def breaches(self, rows: Array) -> list[tuple[Bound, int, float]]:
        """Return each bound that is broken, with the column and the value."""
        is_suspect, broken = (rows < self._low) | (rows > self._high), []
        for row, column in zip(*is_suspect.nonzero(), strict=True):
            value = rows[row, column]
            broken += [(bound, column, value) for bound in self._bounds[column] if bound.excess(value) > 0]
        return broken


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

    def now(self, least: int) -> str:
        """Return a variable that is swinging, if any."""
        self._count()
        return self._highest(self._counts, least)

    def ever(self) -> str:
        """Return a variable that has swung for long, if any."""
        self._count()
        return self._highest(self._peaks, MANY_SWINGS)

    def _highest(self, counts: Array, least: int) -> str:
        return self._cells[int(counts.argmax())].variable if counts.max(initial=0) >= least else ""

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
        self._counts = np.minimum(counts[-1], 2 * MANY_SWINGS)  # so that they are soon forgotten
        self._peaks = np.maximum(self._peaks, counts.max(axis=0))


class Scrutiny:
    def __init__(self, fmu: Fmu, doubts: Doubts, inputs: Sequence[Cell]) -> None:
        self._fmu, self._doubts = fmu, doubts
        self._found: Findings = {}
        self.inputs = Limits(fmu, inputs, Doubts(origins=doubts.origins), self._found)
        self._swings, self._swung = list[Swings](), ""
        self.cover([])

    def cover(self, outputs: Sequence[Cell]) -> None:
        """Name the cells in the rows that `judge_outputs` is given."""
        self._cells = outputs
        self._outputs = Limits(self._fmu, outputs, Doubts(self._doubts.bounds), self._found)
        self._count_anew()

    def forget(self) -> None:
        """What has passed in the search for the steady state is no part of the results."""
        self._found.clear()
        self._count_anew()

    def _count_anew(self) -> None:
        """A swing that still goes on has spoilt the state that follows, so it is remembered."""
        self._swung = self._swung or self._swinging(MANY_SWINGS)
        self._swings = [Swings(self._cells, self._doubts.nominals) for _ in range(2)]

    def _swinging(self, least: int) -> str:
        return max((swings.now(least) for swings in self._swings), default="")

    def check_finite(self, rows: Array) -> None:
        if not np.isfinite(rows).all():
            cell = self._cells[int(np.isfinite(rows).all(axis=0).argmin())]
            raise Implausible(f"its variable '{cell.variable}' is not finite")

    def judge_outputs(self, rows: Array) -> None:
        of_samples, of_steps = self._swings  # a solver's own steps may be shorter than ours
        of_samples.note(rows)
        of_steps.note(rows[(len(rows) - 1) % 2 :: 2])  # a step has two samples
        self._outputs.judge(rows)

    def advice(self, error: FmuError) -> str:
        """Return what to add to a failure in co-simulation."""
        if variable := self._swinging(FEW_SWINGS):
            return f". Before that, its '{variable}' {_SWINGS}"
        if isinstance(error, Implausible):
            return UNSTABLE
        return ""

    def warnings(self) -> list[str]:
        found = [text for _, text in self._found.values()][:MOST_WARNINGS]
        variable = self._swung or max(swings.ever() for swings in self._swings)
        return [f"its '{variable}' {_SWINGS}", *found] if variable else found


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
        rule = f"outside its range of {low:.11g} to {high:.11g} {variable.unit}".rstrip()
        least, most = sorted(map(cell.to_plant, ends))
        yield Bound(least, most, subject, rule, error, cell)
    if numbers := frozenset(number for _, number in variable.items):
        rule = f"which is none of its items {', '.join(map(str, sorted(numbers)))}"
        yield Bound(-math.inf, math.inf, subject, rule, FmuError, cell, numbers)
