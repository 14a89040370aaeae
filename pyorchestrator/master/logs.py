"""Puts the column of each `Control.Logged` on the run's clock."""

import datetime
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from pyorchestrator.errors import InputError, Page, see
from pyorchestrator.files import digest
from pyorchestrator.fmi.access import Array
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.plant import Plant, Unit
from pyorchestrator.plant.flowsheet import Log
from pyorchestrator.plant.logs import followers, wanted_unit
from pyorchestrator.series.findings import MOST_NOTED, name_rows
from pyorchestrator.series.options import ReadOptions
from pyorchestrator.series.samples import ColumnError, OptionError, SampleFile, Samples, Wanted, read_samples
from pyorchestrator.series.tables.dates import calendar_day
from pyorchestrator.series.tables.reader import read_bytes
from pyorchestrator.series.timeline import GAP_RATIO, SHORT_GAP

LOG_OPTIONS = {"gaps", "negatives"}  # applied in this module, and not by the reader of samples
MOST_KEPT = 16  # files

Clock = tuple[float, bool]  # the time that is day 0, and whether it is a date

_kept: dict[str, SampleFile] = {}  # the cases of a study read the same columns again and again


@dataclass
class Logs:
    """`influent_clock` is None where the influent is constant. No run is longer than `horizon` days."""

    plant: Plant
    influent_clock: Callable[[], Clock | None]
    horizon: float
    schedules: dict[str, Schedule] = field(default_factory=dict)  # by unit
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    digests: dict[str, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        columns = [_Column(self.plant, unit, unit.log) for unit in self.plant.units.values() if unit.log]
        readings: dict[tuple[Path, str, bool], list[tuple[_Column, Clock]]] = {}
        for column in columns:
            clock = column.stated_clock() or self.influent_clock() or (0.0, False)
            key = column.log.file, column.options.model_dump_json(exclude_unset=True), clock[1]
            readings.setdefault(key, []).append((column, clock))
        for (path, _, is_dated), together in readings.items():
            file = self._read(path, [column for column, _ in together], is_dated)
            self.warnings += [f"{path.name}: {text}" for text in file.warnings]
            self.notes += [f"{path.name}: {text}" for text in file.notes]
            for (column, clock), samples in zip(together, file.samples, strict=True):
                self.schedules[column.unit.name] = column.schedule(samples, clock, self.horizon)
                self.notes += [f"{path.name}: {text}" for text in column.notes]

    def _read(self, path: Path, columns: list["_Column"], prefer_dates: bool) -> SampleFile:
        wanted, options = [column.wanted() for column in columns], columns[0].options
        self.digests[path.name] = digest(read_bytes(path))
        key = repr((self.digests[path.name], path.name, wanted, options.stated, options, prefer_dates))
        if key not in _kept:
            if len(_kept) >= MOST_KEPT:
                _kept.clear()
            try:
                _kept[key] = read_samples(path, wanted, options, prefer_dates)
            except ColumnError as error:
                raise columns[error.index].error("column", str(error)) from None
            except OptionError as error:
                raise columns[0].error("read", str(error)) from None
        return _kept[key]


@dataclass
class _Column:
    plant: Plant
    unit: Unit
    log: Log
    notes: list[str] = field(default_factory=list)

    @property
    def options(self) -> ReadOptions:
        stated = self.log.table.read.model_dump(exclude_unset=True, exclude=LOG_OPTIONS)
        return ReadOptions.model_validate(stated)

    def error(self, key: str, message: str) -> InputError:
        return self.plant.error(["units", self.unit.name, key], message)

    def wanted(self) -> Wanted:
        table = self.log.table
        return Wanted(table.column, wanted_unit(self.plant, self.unit), "", table.unit, table.where)

    def stated_clock(self) -> Clock | None:
        day_0 = self.log.table.day_0
        if isinstance(day_0, datetime.datetime):
            return calendar_day(day_0), True
        return None if day_0 is None else (day_0, False)

    def schedule(self, samples: Samples, clock: Clock, horizon: float) -> Schedule:
        table = self.log.table
        days = self._days(samples, clock)
        first = max(0, int(np.searchsorted(days, 0, "right")) - 1)
        rows = slice(first, None if table.repeat else int(np.searchsorted(days, horizon)) + 1)
        self._check_span(days, rows, samples.lines)
        values = self._checked_values(samples.values[rows], samples.lines[rows])
        days, places, counts = np.unique(days[rows], return_inverse=True, return_counts=True)
        if (shared := counts[places] > 1).any():
            named = name_rows(samples.lines[rows][shared], MOST_NOTED)
            self.notes.append(f"values of '{table.column}' share a time, and their mean counts: {named}.")
        values, is_later = np.bincount(places, values) / counts, days > 0
        on_day_0 = values[0] if table.steps else np.interp(0, days, values)
        days, values = np.append(0, days[is_later]), np.append(on_day_0, values[is_later])
        return Schedule(days, values[:, np.newaxis], table.repeat, table.steps)

    def _days(self, samples: Samples, clock: Clock) -> Array:
        origin, is_dated = clock
        name = self.log.file.name
        if not samples.is_timed:
            raise self.error(
                "file", f"{name} has no column of times. Name one in read.rename as 'time'. {see(Page.LOGS)}"
            )
        if samples.is_dated and not is_dated:
            fix = "Give the date of the run's day 0, as in day_0 = 2024-01-31 08:00:00."
            raise self.error("day_0", f"{name} has dates, and the run counts days. {fix}")
        if is_dated and not samples.is_dated:
            fix = "Give the day in it that is the run's day 0, as in day_0 = 0."
            raise self.error("day_0", f"{name} counts days, and the run has dates. {fix}")
        return np.round((samples.times - origin) * DAY) / DAY

    def _check_span(self, days: Array, rows: slice, lines: np.ndarray) -> None:
        table, name = self.log.table, self.log.file.name
        intervals = np.diff(np.unique(days))
        usual = float(np.median(intervals)) if intervals.size else 0.0
        if days[-1] <= 0 or days[0] > max(SHORT_GAP, usual):
            raise self.error(
                "file",
                f"'{table.column}' of {name} runs from day {days[0]:.6g} to {days[-1]:.6g}, so it misses the "
                "start of the run. Give a file that covers it, or another day_0.",
            )
        if days[0] > 0:
            self.notes.append(f"its first values, of day {days[0]:.3g}, hold from day 0.")
        lengths = np.diff(days[rows])
        gaps = np.flatnonzero(lengths > max(SHORT_GAP, GAP_RATIO * usual))
        if gaps.size and not table.steps:
            told = (
                f"gaps of up to {24 * lengths.max():.3g} h after {name_rows(lines[rows][gaps], MOST_NOTED)}"
            )
            if not table.read.bridges_gaps:
                fix = 'Add read.gaps = "interpolate" for straight lines, or steps = true to hold each value.'
                raise self.error("file", f"'{table.column}' of {name} has {told}. {fix}")
            self.notes.append(f"straight lines bridge the {told}.")

    def _checked_values(self, values: Array, lines: np.ndarray) -> Array:
        """Return the values, if the inputs that follow them can take them."""
        table, negative = self.log.table, values < 0
        if table.read.negatives == "zero" and negative.any():
            named = name_rows(lines[negative], MOST_NOTED)
            self.notes.append(f"negative values of '{table.column}' count as zero: {named}.")
            values = np.maximum(values, 0)
        refuses_negatives = table.read.negatives == "refuse" and "negatives" in table.read.stated
        for is_wrong, limit in [*self._beyond_limits(values), (negative & refuses_negatives, "is negative")]:
            if is_wrong.any():
                fix = ', or add read.negatives = "zero"' if negative[is_wrong].all() else ", or its unit"
                raise self.error(
                    "column",
                    f"'{table.column}' of {self.log.file.name} {limit} in "
                    f"{name_rows(lines[is_wrong], MOST_NOTED)}. Correct it{fix}.",
                )
        return values

    def _beyond_limits(self, values: Array) -> Iterator[tuple[np.ndarray, str]]:
        output = self.unit.values.get("factor", 1) * values + self.unit.values.get("offset", 0)
        for pin in followers(self.plant, self.unit):
            entry = self.plant.units[pin.unit].outline.entries[pin.name.partition("[")[0]]
            if entry.minimum is not None:
                yield output < entry.minimum, f"takes {pin} below {entry.minimum:g}"
            if entry.maximum is not None:
                yield output > entry.maximum, f"takes {pin} above {entry.maximum:g}"
