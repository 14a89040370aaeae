"""Reads the time from one column or several: days, dates, a day with its hour, or year, month and day."""

import re
from typing import NamedTuple

import numpy as np

from pyorchestrator.series.cells import Cells
from pyorchestrator.series.columns import Column, Columns
from pyorchestrator.series.findings import Findings
from pyorchestrator.series.layout import Layout
from pyorchestrator.series.options import ReadOptions, flag
from pyorchestrator.series.tables import Cell
from pyorchestrator.series.tables.dates import (
    SECONDS_A_DAY,
    AmbiguousDate,
    CellError,
    DateOrder,
    has_date,
    is_moment,
    read_moments,
)
from pyorchestrator.series.tables.numbers import read_numbers
from pyorchestrator.series.tables.sheet import cell_text, quoted

LONGEST_SPAN = 100_000  # d; numbers beyond it are seconds or the like
SAMPLE = 9  # cells that tell dates from numbers
CALENDAR = ("year", "month", "day")

_DATE_PATTERNS: dict[DateOrder, str] = {
    "year-first": r"yy\Wmm?\Wd",
    "day-first": r"dd?\Wmm?\Wyy",
    "month-first": r"mm?\Wdd?\Wyy",
}


class UnreadableTimes(ValueError):
    """`rows` marks those whose time cannot be read."""

    def __init__(self, rows: np.ndarray, texts: list[Cell]) -> None:
        first = texts[int(np.argmax(rows))]
        super().__init__(f"{quoted(first)} is not a time" if first != "" else "the time is missing")
        self.rows = rows


class _Time(NamedTuple):
    column: Column
    values: np.ndarray
    a_day: int  # in the unit of `values`: dates are kept in seconds, which are exact
    dated: bool

    @property
    def days(self) -> np.ndarray:
        return self.values / self.a_day

    @property
    def is_whole_days(self) -> bool:
        return not (self.values % self.a_day).any()


def read_times(
    cells: Cells,
    columns: Columns,
    layout: Layout,
    options: ReadOptions,
    findings: Findings,
    exact: bool = False,
) -> tuple[np.ndarray, bool]:
    """Return seconds of the calendar and True, or else days and False.

    Set `exact` where the dates themselves matter, and not only the time since the first row.
    """
    pairs = _join_calendar(list(zip(columns.times, cells.times, strict=True)), layout)
    times = [_read_time(column, texts, cells, layout, options, exact) for column, texts in pairs]
    main, *others = sorted(times, key=lambda time: (not time.dated, not time.is_whole_days))
    values = main.values
    if main.is_whole_days:
        within = [time for time in others if time.days.max() <= 1 and not time.is_whole_days]
        if len(within) > 1 and not all(time.column.heading.unit for time in within):
            within = within[:1]  # only hours and minutes add up
        values = values + sum(time.values * (main.a_day / time.a_day) for time in within)
        finer = [time for time in others if len(np.unique(time.values)) > len(np.unique(values))]
        if finer and not within:  # the days repeat, and another column counts the time since the start
            return (finer[0].values, True) if finer[0].dated else (finer[0].days, False)
    heading = main.column.heading
    if not (others or main.a_day > 1 or heading.unit):
        _doubt_days(values, heading.text, layout, findings)
    return (values, True) if main.dated else (values / main.a_day, False)


def _join_calendar(pairs: list[tuple[Column, list[Cell]]], layout: Layout) -> list[tuple[Column, list[Cell]]]:
    """Make dates of the columns for year, month and day. Beside a date, a year or a month adds nothing."""
    parts = {pair[0].heading.word: pair for pair in pairs if pair[0].heading.word in CALENDAR}
    if len(parts) == len(CALENDAR):
        rows = zip(*(parts[word][1] for word in CALENDAR), strict=True)
        dates: list[Cell] = ["-".join(map(cell_text, row)) for row in rows]
        return [(parts["day"][0], dates), *(pair for pair in pairs if pair[0].heading.word not in CALENDAR)]
    if rest := [pair for pair in pairs if pair[0].heading.word not in ("year", "month")]:
        return rest
    raise layout.sheet.error("the time has no day. Add a column of dates or of days.", layout.line)


def _read_time(
    column: Column, texts: list[Cell], cells: Cells, layout: Layout, options: ReadOptions, exact: bool
) -> _Time:
    sample = texts[:SAMPLE]
    if sum(map(is_moment, sample)) * 2 > len(sample) or is_moment(texts[0]):
        seconds = _read_moments(texts, cells.lines, column, layout, options, exact)
        return _Time(column, seconds, SECONDS_A_DAY, has_date(texts[0]))
    days = read_numbers(texts, cells.decimal)[0] * column.conversion(layout)[0]
    if (unreadable := np.isnan(days)).any():
        raise UnreadableTimes(unreadable, texts)
    if np.ptp(days) > LONGEST_SPAN or (not column.heading.unit and abs(days[0]) > 100 * LONGEST_SPAN):
        place = int(np.argmax(np.abs(days)))
        fix = f"Correct it, or state its unit, as in {flag('units.time=s')}."
        raise layout.sheet.error(
            f"{quoted(texts[place])} is too large for days. {fix}", int(cells.lines[place])
        )
    return _Time(column, days, 1, False)


def _doubt_days(days: np.ndarray, heading: str, layout: Layout, findings: Findings) -> None:
    """Tell of a time with no unit whose steps would suit another unit as well."""
    steps, counted = np.diff(days), f"{quoted(heading)} has no unit"
    like_seconds = steps.any() and not (steps % 60).any()
    if like_seconds and layout.sheet.kind == "modelica":
        fix = f"Add {flag('units.time=s')} or {flag('units.time=d')}."
        raise layout.sheet.error(f"{counted}, and could be seconds, as is usual in Modelica. {fix}")
    if like_seconds and (len(days) > 2 or days[-1] >= 3600):
        fix = f"If those are seconds or minutes, add {flag('units.time=s')} or {flag('units.time=min')}."
        findings.warnings.append(f"{counted}, so its rows are {steps.max():g} days apart. {fix}")
    elif len(days) > 2 and steps.min() >= 1:
        fix = f"If it is another, state it, as in {flag('units.time=h')}."
        findings.notes.append(f"{counted}, and counts as days. {fix}")


def _read_moments(
    texts: list[Cell], lines: np.ndarray, column: Column, layout: Layout, options: ReadOptions, exact: bool
) -> np.ndarray:
    label = f"{column.heading.text} {column.heading.unit}".lower()
    headed = next((order for order, pattern in _DATE_PATTERNS.items() if re.search(pattern, label)), None)
    try:
        return read_moments(texts, options.dates or headed, exact)
    except CellError as error:
        if (unreadable := np.array([not is_moment(text) for text in texts])).any():
            raise UnreadableTimes(unreadable, texts) from None
        fix = "Correct the cell."
        if isinstance(error, AmbiguousDate):
            choices = " or ".join(flag(f"dates={order}") for order in error.orders)
            fix = f"Add {choices}, or write dates as 2024-01-31."
        raise layout.sheet.error(
            f"{quoted(texts[error.index])} {error}. {fix}", int(lines[error.index])
        ) from None
