"""Chooses the columns that give a sample's time, and reads them."""

import datetime
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from pyorchestrator.series.cells import Cells
from pyorchestrator.series.columns import Column, Columns
from pyorchestrator.series.findings import Findings
from pyorchestrator.series.options import ReadOptions, rename_flag
from pyorchestrator.series.phrases import HeadingFit, fold
from pyorchestrator.series.samples.headings import SampleVocabulary
from pyorchestrator.series.samples.table import SampleTable
from pyorchestrator.series.tables.dates import SECONDS_A_DAY, has_date, has_zone, is_moment
from pyorchestrator.series.tables.numbers import is_gap, is_number
from pyorchestrator.series.tables.sheet import quoted, quoted_list
from pyorchestrator.series.times import CALENDAR, UnreadableTimes, read_times
from pyorchestrator.series.words import TIME
from pyorchestrator.units.notation import TIMES

_HOURS = ("hour", "minute")
_SERIAL_DAY_0 = datetime.date(1899, 12, 30).toordinal()
_SERIAL_DATES = (25569, 73051)  # 1970 to 2100
_MIDNIGHT = re.compile(r"[ T](?:0?0:00(?::00)?|12:00(?::00)? ?AM)$", re.IGNORECASE)


@dataclass(frozen=True)
class RowTimes:
    days: np.ndarray  # for each row, with NaN where it has no time
    is_dated: bool
    lacks_hour: np.ndarray  # rows with a date, and an empty cell for the time of day
    is_time_of_day: bool  # the file has neither a date nor a count of days


def time_columns(
    table: SampleTable, vocabulary: SampleVocabulary, options: ReadOptions, taken: Collection[int]
) -> list[Column]:
    """Return every column that may give a time. Those that are `taken` hold something else."""
    columns = []
    for place, (heading, written) in enumerate(zip(table.headings, table.layout.headings, strict=True)):
        is_left_out = written.text and not heading.text
        if place not in taken and not is_left_out:
            time = vocabulary.as_time(heading.text)
            unit = options.units.get(heading.text) or time.unit or heading.unit
            columns.append(Column(place, time._replace(unit=unit), vocabulary.targets[TIME]))
    named = [column for column in columns if column.heading.name == TIME]
    readable = [column for column in named if _kind(column, table)]
    if stated := [column for column in named if table.is_renamed(column.index)]:
        # A stated date may still have its time of day beside it, and a stated time of day its date.
        kinds = {_kind(column, table) for column in stated}
        lacking = {"date", "clock"} - kinds if "count" not in kinds else set()
        chosen = stated + [column for column in readable if _kind(column, table) in lacking]
    else:
        others = [column for column in columns if column not in named]
        chosen = readable + _unnamed_times(others, readable, table)
    # An unreadable column that is headed as the time is chosen too, so that its faults are reported.
    unreadable = [column for column in named if column.heading.word not in CALENDAR]
    chosen = chosen or [column for column in unreadable if table.first_cells(column.index)][:1]
    return sorted(chosen, key=lambda column: column.index)


def _unnamed_times(others: list[Column], named: list[Column], table: SampleTable) -> list[Column]:
    """Find times by their cells, where no heading names them: `Monsterdatum`, or a second `Timestamp.1`."""
    dates = [column for column in others if _kind(column, table) == "date"]
    kinds = {_kind(column, table) for column in named}
    if "date" in kinds:
        dates = [column for column in dates if _stem(column) in map(_stem, named)]
    elif len(set(map(_stem, dates))) > 1:
        if "count" in kinds:
            return []
        texts = [column.heading.text for column in dates]
        choice = rename_flag(texts[0], TIME)
        message = f"each of {quoted_list(texts)} could be the time. Choose, as in {choice}."
        raise table.layout.sheet.error(message, table.layout.line)
    if not (named or dates):  # such as `Incubation time (d)`
        first = [column for column in others if column.index == 0 and column.heading.guess == TIME]
        return [
            column for column in first if column.heading.fit == HeadingFit.DOUBTFUL and _kind(column, table)
        ]
    after = {column.index + 1 for column in dates}
    return dates + [column for column in others if column.index in after and _kind(column, table) == "clock"]


def times_of(place: int, candidates: list[Column], table: SampleTable, prefer_dates: bool) -> list[Column]:
    """Return the columns that together give the time of the values at `place`."""
    nearest: dict[tuple[str, str], Column] = {}
    for column in candidates:  # a historian may give each tag its own column of times
        if (key := (_stem(column), _kind(column, table))) not in nearest or column.index < place:
            nearest[key] = column
    columns = sorted(nearest.values(), key=lambda column: column.heading.fit != HeadingFit.PLAIN)
    calendar = [column for column in columns if column.heading.word in CALENDAR]
    if len(calendar) < len(CALENDAR) or _kind(calendar[-1], table) != "count":
        calendar = []
    rest = [
        column for column in columns if column not in calendar and column.heading.word not in CALENDAR[:2]
    ]
    dates, clocks, counts, unreadable = (
        [column for column in rest if _kind(column, table) == kind] for kind in ("date", "clock", "count", "")
    )
    hours = [column for column in counts if column.heading.word in _HOURS]
    elapsed = [column for column in counts if column not in hours][:1]
    if not (dates or calendar):
        return [*elapsed, *(clocks[:1] or hours)] or unreadable[:1]
    if elapsed and not prefer_dates and not _is_part_of_day(elapsed[0], table):
        return elapsed
    if stamped := [column for column in dates if _has_time_of_day(column, table)]:
        return stamped[:1]
    # Beside a date, a column `Hours` or `Days` is a duration, and no time of day.
    finer = [
        column
        for column in elapsed
        if column.heading.word not in TIMES and table.has_only_numbers(column.index)
    ]
    return [*(dates[:1] or calendar), *(clocks[:1] or hours or finer)]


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


def with_serial_dates(times: RowTimes, column: Column, findings: Findings) -> RowTimes:
    """Read the 45364.25 that a spreadsheet leaves under `Date` where the cell has lost its format."""
    known, heading = times.days[~np.isnan(times.days)], column.heading
    is_serial = known.size and _SERIAL_DATES[0] < known.min() and known.max() < _SERIAL_DATES[1]
    if times.is_dated or heading.unit or not heading.word.startswith("dat") or not is_serial:
        return times
    findings.notes.append(f"the numbers under {quoted(heading.text)} are read as a spreadsheet's dates.")
    return replace(times, days=times.days + _SERIAL_DAY_0, is_dated=True)


def _kind(column: Column, table: SampleTable) -> str:
    """Tell whether most cells are a "date", a "clock" with the time of day, a "count", or none of these."""
    cells = [cell for cell in table.first_cells(column.index) if not is_gap(cell)][:25]
    if TIME not in (column.heading.name, column.heading.guess):
        # Any number of eight digits may look like a date.
        cells = ["" if is_number(cell) else cell for cell in cells]
    for kind, test in (("date", has_date), ("clock", is_moment), ("count", is_number)):
        if cells and sum(map(test, cells)) * 2 >= len(cells):
            return kind
    return ""


def _stem(column: Column) -> str:
    return re.sub(r"\d+$", "", fold(column.heading.text))


def _has_time_of_day(column: Column, table: SampleTable) -> bool:
    """Midnight does not count, since a workbook writes a plain date that way."""
    return any(
        ":" in str(cell) and not _MIDNIGHT.search(str(cell)) for cell in table.first_cells(column.index)
    )


def _is_part_of_day(column: Column, table: SampleTable) -> bool:
    """Tell a time of day that a spreadsheet has written as a number, such as 0.375."""
    is_bare = not column.heading.unit and column.heading.word != "t"
    return is_bare and all(str(cell).startswith("0") for cell in table.first_cells(column.index))
