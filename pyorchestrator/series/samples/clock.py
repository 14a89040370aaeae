"""Chooses the columns that give a sample's time, and reads them."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import compress

import numpy as np

from pyorchestrator.series.cells import Cells
from pyorchestrator.series.columns import Column, Columns
from pyorchestrator.series.findings import Findings
from pyorchestrator.series.options import ReadOptions, flag
from pyorchestrator.series.phrases import Fit, fold
from pyorchestrator.series.samples.headings import SampleVocabulary
from pyorchestrator.series.samples.table import SampleTable
from pyorchestrator.series.tables.dates import SECONDS_A_DAY, has_date, has_zone, is_moment
from pyorchestrator.series.tables.numbers import is_gap, is_number
from pyorchestrator.series.tables.sheet import quoted_list
from pyorchestrator.series.times import CALENDAR, UnreadableTimes, read_times
from pyorchestrator.series.units import Target
from pyorchestrator.series.words import TIME

_DAYS = Target(TIME, "d", {})
_HOURS = ("hour", "minute")


@dataclass(frozen=True)
class RowTimes:
    days: np.ndarray  # for each row, with NaN where it has no time
    is_dated: bool
    lacks_hour: np.ndarray  # rows with a date, and an empty cell for the time of day
    is_time_of_day: bool  # and nothing else


def time_columns(
    table: SampleTable, vocabulary: SampleVocabulary, options: ReadOptions, taken: Collection[int]
) -> list[Column]:
    """Return every column that may give a time. Those that are `taken` hold something else."""
    named, unnamed = list[Column](), list[Column]()
    for place, heading in enumerate(table.headings):
        if place in taken or (not heading.text and table.layout.headings[place].text):
            continue
        time = vocabulary.as_time(heading.text)
        unit = options.units.get(heading.text) or time.unit or heading.unit
        column = Column(place, time._replace(unit=unit), _DAYS)
        (named if time.name == TIME else unnamed).append(column)
    chosen = [column for column in named if _kind(column, table)]
    renamed = [column for column in named if table.layout.headings[column.index].text != column.heading.text]
    if renamed:
        return renamed + [c for c in chosen if _kind(c, table) not in {_kind(r, table) for r in renamed}]
    dated = [column for column in unnamed if _kind(column, table) == "date"]
    stems = {_stem(column) for column in chosen}
    chosen += [column for column in dated if _stem(column) in stems]
    if any(_kind(column, table) == "date" for column in chosen):
        return sorted(chosen, key=lambda column: column.index)
    if len({_stem(column) for column in dated}) > 1 and not any(_kind(c, table) == "count" for c in chosen):
        texts = [column.heading.text for column in dated]
        choice = flag(f"rename.{texts[0]}=time")
        raise table.layout.sheet.error(
            f"each of {quoted_list(texts)} could be the time. Choose, as in {choice}.",
            table.layout.line,
        )
    if len({_stem(column) for column in dated}) == 1:
        after = {column.index + 1 for column in dated}
        chosen += dated + [c for c in unnamed if c.index in after and _kind(c, table) == "clock"]
    # A column that is plainly the time, and holds none that can be read, is a fault.
    chosen = chosen or [c for c in named if c.heading.word not in CALENDAR and table.first_cells(c.index)][:1]
    return sorted(chosen, key=lambda column: column.index)


def times_of(place: int, candidates: list[Column], table: SampleTable, prefer_dates: bool) -> list[Column]:
    """Return the columns that together give the time of the values at `place`."""
    nearest: dict[str, Column] = {}
    for column in candidates:  # a historian may give each tag its own column of times
        if _stem(column) not in nearest or column.index < place:
            nearest[_stem(column)] = column
    columns = sorted(nearest.values(), key=lambda column: column.heading.fit != Fit.PLAIN)
    calendar = [column for column in columns if column.heading.word in CALENDAR]
    is_split = len(calendar) == len(CALENDAR) and all(_kind(c, table) == "count" for c in calendar)
    rest = [c for c in columns if c.heading.word not in (CALENDAR if is_split else ("year", "month"))]
    dates, clocks, counts = (
        [column for column in rest if _kind(column, table) == kind] for kind in ("date", "clock", "count")
    )
    hours = [column for column in counts if column.heading.word in _HOURS]
    elapsed = [column for column in counts if column not in hours][:1]
    if stamped := [c for c in dates if any(":" in str(cell) for cell in table.first_cells(c.index))]:
        dates = stamped if not _is_midnight(stamped[0], table) else dates
    if (dates or is_split) and not prefer_dates and elapsed and not _is_part_of_day(elapsed[0], table):
        return elapsed
    if dates and not _is_midnight(dates[0], table):
        return dates[:1]
    if dates or is_split:
        fractions = [column for column in elapsed if _is_part_of_day(column, table)]
        return [*(dates[:1] or calendar), *(clocks[:1] or hours or fractions)]
    return [*elapsed, *(clocks[:1] or hours)] or [column for column in rest if not _kind(column, table)]


def read_clock(
    columns: list[Column], cells: Cells, table: SampleTable, options: ReadOptions, findings: Findings
) -> RowTimes:
    """`cells` has the texts of `columns`. A row whose time cannot be read is a fault only if it is used."""
    texts, lacks_hour = list(cells.times), np.zeros(len(cells.lines), bool)
    for place, column in enumerate(columns[1:], 1):
        if _kind(column, table) == "clock":
            lacks_hour = np.array([is_gap(cell) for cell in texts[place]], bool)
            texts[place] = ["00:00" if is_gap(cell) else cell for cell in texts[place]]
    is_read = np.ones(len(cells.lines), bool)
    for column, column_texts in zip(columns, texts, strict=True):
        is_time = is_number if _kind(column, table) == "count" else is_moment
        is_read &= np.array([is_time(cell) for cell in column_texts], bool)
    days, is_dated = np.full(len(cells.lines), np.nan), False
    while is_read.any():
        rest = Cells(
            cells.lines[is_read], [list(compress(part, is_read)) for part in texts], {}, cells.decimal
        )
        try:
            times, is_dated = read_times(rest, Columns(columns), table.layout, options, findings, exact=True)
        except UnreadableTimes as error:
            is_read[np.flatnonzero(is_read)[error.rows]] = False
            continue
        days[is_read] = times / SECONDS_A_DAY if is_dated else times
        break
    if any(has_zone(cell) for column in columns for cell in table.first_cells(column.index)):
        findings.notes.append("its times have a zone, and count in UTC. An influent's times must do so too.")
    return RowTimes(days, is_dated, lacks_hour, [_kind(column, table) for column in columns] == ["clock"])


def _kind(column: Column, table: SampleTable) -> str:
    """Tell whether most cells are a "date", a "clock" with the time of day, a "count", or none of these."""
    cells = [cell for cell in table.first_cells(column.index) if not is_gap(cell)][:25]
    if not column.heading.name:  # any number of eight digits may look like a date
        cells = ["" if is_number(cell) else cell for cell in cells]
    for kind, test in (("date", has_date), ("clock", is_moment), ("count", is_number)):
        if cells and sum(map(test, cells)) * 2 >= len(cells):
            return kind
    return ""


def _stem(column: Column) -> str:
    return re.sub(r"\d+$", "", fold(column.heading.text))


def _is_midnight(column: Column, table: SampleTable) -> bool:
    """Tell whether a column's dates have no time of day, which a workbook writes as midnight."""
    return not any(
        re.search(r"\d:", re.sub(r"(?<!\d)0?0:00(:00)?|12:00(:00)? ?AM", "", str(cell)))
        for cell in table.first_cells(column.index)
    )


def _is_part_of_day(column: Column, table: SampleTable) -> bool:
    """Tell a time of day that a spreadsheet has written as a number, such as 0.375."""
    cells = [cell for cell in table.first_cells(column.index) if is_number(cell)]
    return (
        not column.heading.unit
        and column.heading.word != "t"
        and all(str(cell).startswith("0") for cell in cells)
    )
