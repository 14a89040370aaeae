"""Places the times of a measurement file, and the dates of a fit file, on the days of a run."""

import datetime
from dataclasses import dataclass

import numpy as np

from pyorchestrator.errors import InputError
from pyorchestrator.master.component import Array
from pyorchestrator.series.samples import Samples
from pyorchestrator.series.tables.dates import SECONDS_A_DAY, calendar_day, write_moment
from pyorchestrator.studies.fit.definition import Measured, Moment, Period

SLACK = 1 / 1440  # d; files round their times


@dataclass(frozen=True)
class Calendar:
    date: float | None  # of the run's day 0, in days of the calendar
    offset: float = 0.0  # day 0 in a file that counts days, as the influent's file counts them

    def day(self, moment: Moment) -> float:
        if not isinstance(moment, datetime.date):
            return moment
        if self.date is None:
            raise InputError("the run has no dates. Give days, or the date of day 0 as day_0.")
        return calendar_day(moment) - self.date

    def days(self, period: Period) -> tuple[float, float]:
        """A period that ends on a date takes in the whole of that day."""
        first, last = map(self.day, period)
        last += type(period[1]) is datetime.date
        if not first < last:
            raise InputError("give the period's beginning first, and a later end after it.")
        return first, last

    def spans(self, samples: Samples, measured: Measured) -> tuple[Array, Array]:
        """Return the day of the run on which each sample begins, and that on which it ends."""
        times = samples.times
        if measured.at:
            if has_times_of_day(samples):
                raise InputError("its rows have times of day already. Leave 'at' out.")
            times = np.rint(times) + _share_of_day(measured.at)
        if covers(measured) == "day":
            times = np.floor(times + SLACK)
        if covers(measured) == "preceding":
            times = times - 1
        if samples.is_dated and self.date is None:
            first = write_moment(np.floor(times[0]) * SECONDS_A_DAY).replace(" ", "T")
            raise InputError(
                f"its file has dates, and the influent has none. Give the date of day 0: day_0 = {first}:00."
            )
        begins = times - (self.date if samples.is_dated and self.date is not None else self.offset)
        return begins, begins + measured.is_daily

    def written(self, day: float) -> str:
        """Name a day of the run, with its date where there is one."""
        date = "" if self.date is None else f" ({write_moment((self.date + day) * SECONDS_A_DAY)})"
        return f"day {day:.6g}{date}"


def covers(measured: Measured) -> str | None:
    """Tell which 24 hours a daily sample stands for."""
    return (measured.covers or ("following" if measured.at else "day")) if measured.is_daily else None


def has_times_of_day(samples: Samples) -> bool:
    return bool((np.abs(samples.times - np.rint(samples.times)) > SLACK).any())


def _share_of_day(time: datetime.time) -> float:
    return (3600 * time.hour + 60 * time.minute + time.second) / SECONDS_A_DAY
