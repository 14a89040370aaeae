"""The tables and keys of a fit file."""

import datetime
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainValidator, StrictFloat, StrictInt, model_validator

from pyorchestrator.documents import FileName, Table
from pyorchestrator.errors import Page
from pyorchestrator.matrices.schema import shorthand
from pyorchestrator.series.options import ReadOptions
from pyorchestrator.studies.fit.estimation.problem import Loss
from pyorchestrator.studies.sweep.definition import MAX_ENTRIES, Conditions, Heading, check_range, dotted

MOST_PARAMETERS = 50
MOST_STARTS = 50

Sample = Literal["grab", "online", "daily-composite", "daily-mean", "cumulative"]
Moment = float | datetime.date  # a day of the run, or a date with or without a time
Period = tuple[Moment, Moment]


def _moment(value: Any) -> Moment:
    if isinstance(value, datetime.date):
        return value
    if type(value) in (int, float) and abs(value) < 1e300:
        return float(value)
    raise ValueError("give days as numbers, or dates without quotes, such as 2024-03-01")


def _date(value: Any) -> datetime.date:
    if not isinstance(value, datetime.date):
        raise ValueError("give a date without quotes, such as 2024-03-01 or 2024-03-01T08:00:00")
    return value


def _clock(value: Any) -> datetime.time:
    if not isinstance(value, datetime.time):
        raise ValueError("give a time of day with its seconds and without quotes, such as 08:00:00")
    return value


def _period(value: Any) -> Period:
    if not isinstance(value, list) or len(value) != 2:
        raise ValueError("give [first, last], as days of the run or as dates")
    return _moment(value[0]), _moment(value[1])


def _hold_out(value: Any) -> Period | float | bool:
    if isinstance(value, bool) or (isinstance(value, float) and 0 < value < 1):
        return value
    if not isinstance(value, list):
        raise ValueError("give a period as [first, last], or a share such as 0.25 for the last quarter")
    return _period(value)


HoldOut = Annotated[Period | float | bool, PlainValidator(_hold_out)]


class Measured(Table):
    """A column of a file, and the variable that it measures."""

    variable: str
    sample: Sample = "grab"
    error: StrictFloat | None = Field(default=None, gt=0)  # a standard deviation, in the column's unit
    relative_error: StrictFloat | None = Field(default=None, gt=0)
    column: str | None = None  # by default, the entry's name
    unit: str = ""
    file: FileName | None = None
    read: ReadOptions | None = None
    where: dict[str, str | StrictInt] = Field(default_factory=dict)
    at: Annotated[datetime.time, PlainValidator(_clock)] | None = None
    covers: Literal["day", "following", "preceding"] | None = None
    hold_out: HoldOut | None = None

    @property
    def is_daily(self) -> bool:
        return self.sample in ("daily-composite", "daily-mean")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.covers and not self.is_daily:
            raise ValueError("'covers' is for a daily-composite or a daily-mean. Leave it out")
        if self.covers == "day" and self.at:
            raise ValueError('\'at\' does not move a calendar day. Write covers = "following" or "preceding"')
        if not all(1e-30 < error < 1e30 for error in (self.error, self.relative_error) if error):
            raise ValueError("give an error between 1e-30 and 1e30, as the standard deviation of a sample")
        if self.relative_error and self.relative_error > 1:
            raise ValueError("relative_error is a share of the value. Write 0.05 for 5 %")
        return self


class Parameter(Table):
    """What the fit estimates: one setting, or one value for all those in `sets`."""

    range: tuple[StrictFloat, StrictFloat]
    scale: Literal["linear", "log"] = "linear"
    sets: list[str] = Field(default_factory=list)
    scenarios: list[str] = Field(default_factory=list)  # by default, all

    @model_validator(mode="before")
    @classmethod
    def _is_table(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            raise ValueError("write it as { range = [low, high] }. A fixed value belongs in [set]")
        return value

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_range(*self.range, self.scale)
        return self


MeasuredTable = Annotated[
    dict[str, Annotated[Measured, shorthand("variable")]],
    BeforeValidator(lambda table: dotted(table, Measured.model_fields)),
]
ParameterTable = Annotated[
    dict[str, Parameter], BeforeValidator(lambda table: dotted(table, Parameter.model_fields))
]


class Experiment(Conditions):
    """A run and what was measured in it: the whole file, or one scenario."""

    title: str = ""
    measurements: FileName | None = None
    read: ReadOptions = Field(default_factory=ReadOptions)
    measured: MeasuredTable = Field(default={}, max_length=MAX_ENTRIES)
    day_0: Annotated[datetime.date, PlainValidator(_date)] | None = None
    period: Annotated[Period, PlainValidator(_period)] | None = None
    hold_out: HoldOut = False


class FitFile(Heading, Experiment):
    manual_page = Page.FIT_FILES

    scenarios: dict[str, Experiment] = Field(default={}, max_length=MAX_ENTRIES)
    parameters: ParameterTable = Field(default={}, max_length=MOST_PARAMETERS)
    loss: Loss = "linear"
    starts: StrictInt = Field(default=3, ge=1, le=MOST_STARTS)
    seed: StrictInt = Field(default=0, ge=0, lt=2**32)
