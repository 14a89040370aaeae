"""Turns a historian's or a laboratory's log, with a row for each tag and time, into a column for each tag."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from pyorchestrator.series.layout import is_comment, top_rows
from pyorchestrator.series.names import Vocabulary
from pyorchestrator.series.phrases import HeadingFit, fold
from pyorchestrator.series.tables.numbers import is_bad_state
from pyorchestrator.series.tables.sheet import MAX_COLUMNS, Cell, Row, Sheet, too_large
from pyorchestrator.series.words import TIME

MOST_CELLS = 50_000_000  # times by tags

TAG_WORDS = (
    "tagname",
    "tag",
    "pointname",
    "point",
    "parameter",
    "analyte",
    "determinand",
    "variable",
    "name",
)
VALUE_WORDS = ("value", "result", "vvalue", "reading")
UNIT_WORDS = ("unit", "units", "uom", "engunits", "unitsabbreviation")


class _Places(NamedTuple):
    header: Row
    times: list[int]
    tag: int
    value: int
    unit: int | None
    statuses: list[int]


def widened(sheet: Sheet, vocabulary: Vocabulary) -> Sheet | None:
    """Return a log as a table, or None if the sheet is no log. A row has the line of its first entry."""
    places = next(filter(None, (_places(row, vocabulary) for row in top_rows(sheet))), None)
    if places is None:
        return None
    tags: dict[str, int] = {}
    entries: dict[tuple[Cell, ...], tuple[int, dict[int, Cell]]] = {}
    for line, time, tag, value in _entries(sheet, places):
        first, values = entries.setdefault(time, (line, {}))
        column = tags.setdefault(tag, len(tags))
        if values.setdefault(column, value) != value:
            fault = f"gives its tag a second value for the time of row {first}"
            raise sheet.error(f"{fault}. Keep one of them, or export one sampling point.", line)
        if len(tags) > MAX_COLUMNS or len(tags) * len(entries) > MOST_CELLS:
            raise too_large(sheet.path, f"{MAX_COLUMNS:,} tags, or {MOST_CELLS:,} tags times rows")

    def rows() -> Iterator[Row]:
        yield Row(places.header.line, [*(places.header.cells[place] for place in places.times), *tags])
        for time, (line, values) in entries.items():
            cells = [*time, *(values.get(index, "") for index in range(len(tags)))]
            if any(cell != "" for cell in cells):
                yield Row(line, cells)

    return replace(sheet, rows=rows)


def place_of(choices: Sequence[str], words: Sequence[str]) -> int | None:
    """Return the place among the headings' `words` of the first of `choices` that is there."""
    return next((words.index(word) for word in choices if word in words), None)


def _places(row: Row, vocabulary: Vocabulary) -> _Places | None:
    words = [fold(cell) if isinstance(cell, str) else "" for cell in row.cells]

    tag, value = place_of(TAG_WORDS, words), place_of(VALUE_WORDS, words)
    if tag is None or value is None:
        return None
    headings = [vocabulary.read(str(cell)) for cell in row.cells]
    times = [index for index, heading in enumerate(headings) if heading.name == TIME]
    statuses = [index for index, heading in enumerate(headings) if heading.fit == HeadingFit.STATUS]
    is_wide = any(heading.name not in ("", TIME) for heading in headings)
    if is_wide or not times:
        return None
    return _Places(row, times, tag, value, place_of(UNIT_WORDS, words), statuses)


def _entries(sheet: Sheet, places: _Places) -> Iterator[tuple[int, tuple[Cell, ...], str, Cell]]:
    width = len(places.header.cells)
    for row in sheet.rows():
        if row.line <= places.header.line or row.cells == places.header.cells or is_comment(row):
            continue
        if len(row.cells) > width:
            fix = "If commas also stand within numbers, save the file with semicolons."
            raise sheet.error(f"has {len(row.cells)} cells for {width} columns. {fix}", row.line)
        cells = row.padded(width).cells
        unit = "" if places.unit is None else cells[places.unit]
        tag = f"{cells[places.tag]} [{unit}]" if unit else str(cells[places.tag])
        is_bad = any(is_bad_state(cells[place]) for place in places.statuses)
        time = tuple(cells[place] for place in places.times)
        yield row.line, time, tag, "" if is_bad else cells[places.value]
