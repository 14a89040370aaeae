"""Reads the measured columns of one scenario, and ties each to a variable and to the days of the run."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pyorchestrator.documents import Keys
from pyorchestrator.errors import InputError
from pyorchestrator.master.component import Array
from pyorchestrator.master.feeds import Origin
from pyorchestrator.series.findings import MOST_NOTED, name_rows
from pyorchestrator.series.samples import ColumnError, OptionError, Samples, Wanted, read_samples
from pyorchestrator.series.tables.dates import calendar_day
from pyorchestrator.studies.fit.definition import Measured
from pyorchestrator.studies.fit.estimation.problem import Observed
from pyorchestrator.studies.fit.fit_file import Fit
from pyorchestrator.studies.fit.sampling import Sampler
from pyorchestrator.studies.fit.timing import SLACK, Calendar, covers, has_times_of_day
from pyorchestrator.studies.fit.variables import Recorder, Variable

_COVERED = {
    "day": "the calendar day of its row, from midnight",
    "following": "the 24 hours after its row's time",
    "preceding": "the 24 hours before its row's time",
}


@dataclass(frozen=True)
class MeasuredColumn:
    """The samples of one entry of [measured], in the unit of its variable."""

    name: str
    scenario: str
    measured: Measured
    sampler: Sampler
    values: Array
    censored: np.ndarray  # as in `Observed`
    lines: np.ndarray  # in its file
    is_held_out: np.ndarray
    is_timed: bool
    error: float | None

    @property
    def label(self) -> str:
        return f"{self.scenario}.{self.name}" if self.scenario else self.name

    @property
    def days(self) -> Array:
        return (self.sampler.begins + self.sampler.ends) / 2

    @property
    def unit(self) -> str:
        return sample_unit(self.sampler.variable, self.measured)

    def observed(self) -> Observed:
        fitted = ~self.is_held_out
        return Observed(
            self.label,
            self.days[fitted],
            self.values[fitted],
            self.censored[fitted],
            self.error,
            self.measured.relative_error,
            experiment=self.scenario,
            is_timed=self.is_timed,
            is_cumulative=self.measured.sample == "cumulative",
        )

    def residuals(self, modelled: Array) -> Array:
        """Return the model less the measurement. A model that lies below a <0.05 is not wrong."""
        differences = modelled - self.values
        return np.where(differences * self.censored > 0, 0.0, differences)


def sample_unit(variable: Variable, measured: Measured) -> str:
    if measured.sample != "cumulative" or not variable.unit:
        return variable.unit
    if not variable.unit.endswith("/d"):
        raise InputError(
            f"a cumulative sample adds up a rate per day, and this variable is in {variable.unit}. "
            "If it is a total already, leave 'sample' out."
        )
    return variable.unit.removesuffix("/d")


class ColumnReader:
    """`length` is that of the run in days, or None for a steady state."""

    def __init__(
        self, fit: Fit, scenario: str, recorder: Recorder, origin: Origin | None, length: float | None
    ) -> None:
        self._fit, self._name, self._scenario, self._length = fit, scenario, fit.scenarios[scenario], length
        self.files: list[Path] = []
        self.notes: list[str] = []
        self.warnings: list[str] = []
        self._variables: dict[str, Variable] = {}
        for name, measured in self._scenario.measured.items():
            with fit.at(*self._keys(name)):
                self._variables[name] = self._variable(recorder, measured)
        has_dates = bool((origin and origin.is_dated) or self._scenario.day_0)
        self._samples = self._read_files(prefer_dates=has_dates or length is None)
        self.calendar = self._calendar(origin)
        self._spans = {name: self._spans_of(name) for name in self._scenario.measured}
        self._chosen = {name: self._in_period(name) for name in self._scenario.measured}

    def columns(self) -> list[MeasuredColumn]:
        return [self._column(name, measured) for name, measured in self._scenario.measured.items()]

    def _keys(self, name: str) -> Keys:
        return (*self._fit.place(self._name, "measured"), name)

    def _variable(self, recorder: Recorder, measured: Measured) -> Variable:
        variable = recorder.variable(measured.variable)
        if measured.sample == "daily-composite" and not variable.stream:
            raise InputError('a composite is weighted by the flow of one stream. Use sample = "daily-mean".')
        if measured.sample == "cumulative" and self._length is None:
            raise InputError('a steady state has no cumulative samples. Use mode = "run".')
        if measured.unit and not variable.unit:
            raise InputError(
                "the variable has no unit to convert to. Leave 'unit' out, and scale it in a formula."
            )
        sample_unit(variable, measured)
        return variable

    def _read_files(self, prefer_dates: bool) -> dict[str, Samples]:
        fit, scenario = self._fit, self._scenario
        together: dict[tuple[Path, str], list[str]] = {}  # the columns of a file that are read alike
        for name, measured in scenario.measured.items():
            if not (file := measured.file or scenario.measurements):
                raise fit.error(self._keys(name), 'no file is named. Add measurements = "FILE" at the top.')
            if not (path := fit.document.path.parent / file).is_file():
                keys = self._keys(name) if measured.file else fit.place(self._name, "measurements")
                raise fit.error(keys, f"there is no file '{file}'. Its path counts from this file's folder.")
            together.setdefault((path, repr(measured.read or scenario.read)), []).append(name)
        found: dict[str, Samples] = {}
        for (path, _), names in together.items():
            options = scenario.measured[names[0]].read or scenario.read
            try:
                read = read_samples(path, [self._wanted(name) for name in names], options, prefer_dates)
            except ColumnError as error:
                raise fit.error(self._keys(names[error.index]), str(error)) from None
            except OptionError as error:
                has_own = scenario.measured[names[0]].read is not None
                raise fit.error(
                    self._keys(names[0]) if has_own else fit.place(self._name, "read"), str(error)
                ) from None
            self.files.append(path)
            found |= zip(names, read.samples, strict=True)
            self.notes += [f"{path.name}: {text}" for text in read.notes]
            self.warnings += [f"{path.name}: {text}" for text in read.warnings]
        return found

    def _wanted(self, name: str) -> Wanted:
        measured, variable = self._scenario.measured[name], self._variables[name]
        where = {heading: str(text) for heading, text in measured.where.items()}
        unit = sample_unit(variable, measured)
        return Wanted(measured.column or name, unit, variable.short_name, measured.unit, where)

    def _calendar(self, origin: Origin | None) -> Calendar:
        day_0, dated = self._scenario.day_0, [entry for entry in self._samples.values() if entry.is_dated]
        if origin and origin.is_dated:
            if day_0 and abs(calendar_day(day_0) - origin.time) > SLACK:
                message = f"the influent's dates make it {Calendar(origin.time).written(0)}. Leave it out."
                raise self._fit.error(self._fit.place(self._name, "day_0"), message)
            if any(entry.is_timed and not entry.is_dated for entry in self._samples.values()):
                self.notes.append("times without a date count from the influent's first row.")
            return Calendar(origin.time)
        offset = origin.time if origin else 0.0
        if offset and len(dated) < len(self._samples):
            self.notes.append(f"times count as in the influent's file, so {offset:g} d is the run's day 0.")
        if not day_0 and dated and self._length is None:
            return Calendar(min(np.floor(entry.times[0]) for entry in dated), offset)
        return Calendar(calendar_day(day_0) if day_0 else None, offset)

    def _spans_of(self, name: str) -> tuple[Array, Array]:
        samples, measured = self._samples[name], self._scenario.measured[name]
        with self._fit.at(*self._keys(name)):
            if not samples.is_timed and self._length is not None:
                raise InputError('its file has no times. Add a column of them, or use mode = "steady".')
            if not samples.is_timed and (measured.at or measured.covers):
                raise InputError(f"its file has no times. Leave '{'at' if measured.at else 'covers'}' out.")
            if not samples.is_timed:
                return samples.times, samples.times
            spans = self.calendar.spans(samples, measured)
        if self._length is not None and (covered := covers(measured)) and not measured.covers:
            self.notes.append(f"each sample of {name} stands for {_COVERED[covered]}. 'covers' changes that.")
        is_spot = measured.sample in ("grab", "online") and self._length is not None
        if is_spot and samples.is_dated and not (measured.at or has_times_of_day(samples)):
            self.warnings.append(
                f"{name} has dates and no times of day, so its samples count as taken at midnight. "
                'Give their time as at = 09:00:00, or sample = "daily-composite".'
            )
        return spans

    def _in_period(self, name: str) -> np.ndarray:
        """Choose the samples that count, and refuse those that the run does not reach."""
        begins, ends = self._spans[name]
        chosen = np.ones(len(begins), bool)
        if self._scenario.period:
            with self._fit.at(*self._fit.place(self._name, "period")):
                if not self._samples[name].is_timed:
                    raise InputError(f"{name} has no times, so no period of it can be chosen. Leave it out.")
                first, last = self.calendar.days(self._scenario.period)
                chosen = (begins >= first - SLACK) & (ends <= last + SLACK)
                if not chosen.any():
                    raise InputError(f"no sample of {name} lies within it. {self._extent(name, ~chosen)}")
        if self._length is not None:
            outside = chosen & ((begins < -SLACK) | (ends > self._length + SLACK))
            if outside.any():
                raise self._fit.error(self._keys(name), self._outside(name, outside, self._length))
        return chosen

    def _extent(self, name: str, rows: np.ndarray) -> str:
        begins, ends = self._spans[name]
        first, last = (self.calendar.written(day) for day in (begins[rows][0], ends[rows][-1]))
        return f"They lie on {first}." if first == last else f"They lie from {first} to {last}."

    def _outside(self, name: str, rows: np.ndarray, length: float) -> str:
        measured, (begins, ends) = self._scenario.measured[name], self._spans[name]
        fixes = [f"Add period = [0, {length:g}] to leave them out"]
        if ends[rows][-1] > length + SLACK:
            fixes.append(f"days = {np.ceil(ends[rows][-1] - SLACK):g} for a longer run")
        if measured.is_daily and not measured.covers and begins[0] >= 1 and ends[-1] <= length + 1 + SLACK:
            fixes.append('covers = "preceding" if a row has the time at which its sample ends')
        return (
            f"{measured.file or self._scenario.measurements} has samples outside the run, which ends on "
            f"{self.calendar.written(length)}: {name_rows(self._samples[name].lines[rows], MOST_NOTED)}. "
            f"{self._extent(name, rows)} {', or '.join(fixes)}."
        )

    def _column(self, name: str, measured: Measured) -> MeasuredColumn:
        samples, chosen = self._samples[name], self._chosen[name]
        begins, ends = (days[chosen] for days in self._spans[name])
        return MeasuredColumn(
            name,
            self._name,
            measured,
            Sampler(self._variables[name], measured.sample, begins, ends),
            samples.values[chosen],
            samples.censored[chosen],
            samples.lines[chosen],
            self._held_out(name, (begins + ends) / 2),
            samples.is_timed,
            measured.error * abs(samples.scale) if measured.error else None,
        )

    def _held_out(self, name: str, days: Array) -> np.ndarray:
        hold_out, keys = self._scenario.measured[name].hold_out, self._keys(name)
        if hold_out is None:
            hold_out, keys = self._scenario.hold_out, self._fit.place(self._name, "hold_out")
        if isinstance(hold_out, bool):
            return np.full(len(days), hold_out)
        with self._fit.at(*keys):
            if not self._samples[name].is_timed:
                raise InputError(f"{name} has no times, so no period of it can be held out. Leave it out.")
            if isinstance(hold_out, tuple):
                first, last = self.calendar.days(hold_out)
                return (days >= first - SLACK) & (days <= last + SLACK)
        spans = np.concatenate(
            [span[self._chosen[key]] for key, pair in self._spans.items() for span in pair]
        )
        return days > spans.max() - hold_out * np.ptp(spans)
