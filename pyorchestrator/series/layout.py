"""Finds the header, the units and the first row of numbers among titles, notes and empty rows."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from pyorchestrator.errors import Page, see
from pyorchestrator.series.names import ColumnOrder, Heading, Vocabulary
from pyorchestrator.series.options import ReadOptions, flag
from pyorchestrator.series.tables import Cell, Row, Sheet
from pyorchestrator.series.tables.numbers import is_gap, is_number, read_number
from pyorchestrator.series.tables.sheet import quoted
from pyorchestrator.series.units import same_unit

ROWS_SEARCHED = 200
COMMENT_MARKS = ("#", "%", "//")

_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/?[AV]|#{4,12}")
_UNITS_LABEL = re.compile(r"^(?://|[#% ])*(?:(?:units?|einheit):?$)?", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    sheet: Sheet
    headings: list[Heading]
    line: int  # of the header, or else of the first numbers
    first: Row  # of numbers
    preamble: list[list[Cell]]  # rows that may come again, where files were joined
    notes: list[str]


def choose_sheet(sheets: Sequence[Sheet], vocabulary: Vocabulary, options: ReadOptions) -> Sheet:
    if len(sheets) == 1:
        return sheets[0]
    tops = [(sheet, top_rows(sheet)) for sheet in sheets]
    tops = [(sheet, top) for sheet, top in tops if any(_has_numbers(row, vocabulary) for row in top)]
    named = [
        sheet for sheet, top in tops if any(count_known(row.cells, vocabulary, options) > 1 for row in top)
    ]
    fitting = named or [sheet for sheet, _ in tops] or sheets[:1]
    if len(fitting) > 1:
        names = ", ".join(quoted(sheet.name) for sheet in fitting)
        choice = flag(f"sheet={fitting[0].name}")
        raise fitting[0].error(f"each of the sheets {names} could be the influent. Choose, as in {choice}.")
    return fitting[0]


def find_layout(
    sheet: Sheet, vocabulary: Vocabulary, options: ReadOptions, header: Row | None = None
) -> Layout:
    """`header` is the row of headings, if that is already known."""
    top = top_rows(sheet)
    if not top:
        raise sheet.error(
            f"is empty. {vocabulary.kind_of_file} needs a header and at least one row of numbers."
        )
    header = header or _find_header(top, vocabulary, options)
    first = _first_numbers(top, header, vocabulary, options)
    if first is None:
        raise sheet.error(_why_no_numbers(top, vocabulary), (header or top[0]).line)
    above = [row for row in top if row.line < first.line]
    notes = []
    if options.columns:
        texts = options.columns
        if len(texts) != (count := max(len(header.cells) if header else 0, len(first.cells))):
            advice = "Name each of them, with - for one to leave out."
            raise sheet.error(f"has {count} columns, but {len(texts)} are stated. {advice}", first.line)
    elif header:
        texts = [str(cell) for cell in _uncommented(header, sheet)]
    elif (order := _usual_order(top, first, vocabulary)) and order.proof:
        texts = order.names
        notes.append(f"there is no header. The columns are read as {','.join(texts)}, since {order.proof}.")
    else:
        reason = _why_no_header(top, first, vocabulary, order)  # it may end with a flag to copy
        raise sheet.error(f"{reason}\n{see(Page.INFLUENTS)}", first.line)
    headings = [vocabulary.read(text) for text in texts]
    if header:
        if options.columns:  # the units in the file's own header still count
            units = [vocabulary.unit_of(str(cell)) for cell in _uncommented(header, sheet)]
            headings = _with_units(headings, units)
        headings = _add_row_of_units(headings, header, above, sheet, vocabulary, stated=bool(options.columns))
    return Layout(sheet, headings, (header or first).line, first, [row.cells for row in above], notes)


def sheet_note(sheet: Sheet, count: int) -> str:
    return f"of its {count} tables, {quoted(sheet.name)} is read."


def is_comment(row: Row) -> bool:
    first = str(row.cells[0])
    return first.startswith(COMMENT_MARKS) and not _SPREADSHEET_ERROR.fullmatch(first)


def top_rows(sheet: Sheet) -> list[Row]:
    return list(islice(sheet.rows(), ROWS_SEARCHED))


def _find_header(top: list[Row], vocabulary: Vocabulary, options: ReadOptions) -> Row | None:
    """Take the row with the most known names, or else the nearest full row of words above the numbers."""
    words = [row for row in top if not _has_numbers(row, vocabulary)]
    scores = [count_known(row.cells, vocabulary, options) for row in words]
    if max(scores, default=0) > 1:
        return words[scores.index(max(scores))]
    numbers = [row for row in top if _has_numbers(row, vocabulary)]
    start = max(numbers[:10], key=lambda row: len(row.cells), default=top[-1])
    full = [row for row in words if row.line < start.line and len(row.cells) >= max(2, len(start.cells))]
    full = [row for row in full if len(row.cells) == len(start.cells) or not options.columns]
    return next(
        (row for row in reversed(full) if not _holds_units(row, vocabulary)), full[-1] if full else None
    )


def _first_numbers(
    top: list[Row], header: Row | None, vocabulary: Vocabulary, options: ReadOptions
) -> Row | None:
    if header:  # below it, even a row with one number is data, so that a damaged row is not passed over
        below = (row for row in top if row.line > header.line)
        return next((row for row in below if _has_numbers(row, vocabulary, any_cell=True)), None)
    fewest = len(options.columns or ()) / 2
    return next((row for row in top if _has_numbers(row, vocabulary) and len(row.cells) >= fewest), None)


def count_known(cells: Sequence[Cell], vocabulary: Vocabulary, options: ReadOptions) -> int:
    texts = {cell for cell in cells if isinstance(cell, str) and not is_number(cell)}
    return len({options.rename.get(text) or vocabulary.read(text).name for text in texts} - {""})


def _has_numbers(row: Row, vocabulary: Vocabulary, any_cell: bool = False) -> bool:
    filled = [cell for cell in row.cells if cell != ""]
    values = [vocabulary.is_value(cell) for cell in filled]
    enough = any(values) if any_cell else values[0] or sum(values) * 2 > len(values)
    return enough and not is_comment(row) and not _holds_units(row, vocabulary)


def _holds_units(row: Row, vocabulary: Vocabulary) -> bool:
    words = [cell for cell in row.cells if isinstance(cell, str) and any(map(str.isalpha, cell))]
    texts = [word.removeprefix("//") for word in words if not is_gap(word)]
    numbers = {cell for cell in row.cells if vocabulary.is_value(cell)}
    units = [
        vocabulary.is_unit(text.lstrip("#% ")) or (not numbers and "/" in text and len(text) < 16)
        for text in texts
    ]
    return sum(units) * 2 > len(units) and numbers <= {"1", 1.0}


def _add_row_of_units(
    headings: list[Heading], header: Row, above: list[Row], sheet: Sheet, vocabulary: Vocabulary, stated: bool
) -> list[Heading]:
    """Take units from a row between the header and the numbers, or just above the header."""
    near = [row for row in above if row.line >= header.line - 1 and row.line != header.line]
    near.sort(key=lambda row: (not _holds_units(row, vocabulary), row.line < header.line))
    candidates = [
        row for row in near if _holds_units(row, vocabulary) or _has_a_unit(row, header, vocabulary)
    ]
    if not candidates:
        return headings
    units = candidates[0]
    cells = [_UNITS_LABEL.sub("", str(cell)) for cell in _uncommented(units, sheet)]
    if sheet.separator == " " and len(cells) != len(headings):
        fix = "Give each column one, with - where it has none."
        raise sheet.error(f"has {len(cells)} units for {len(headings)} columns. {fix}", units.line)
    for heading, unit in zip(headings, cells, strict=False):
        if not stated and heading.unit and vocabulary.is_unit(unit) and not same_unit(heading.unit, unit):
            fault = f"{quoted(unit)} is a second unit for {quoted(heading.text)}"
            raise sheet.error(f"{fault}. Remove one of them.", units.line)
    return _with_units(headings, cells)


def _has_a_unit(row: Row, header: Row, vocabulary: Vocabulary) -> bool:
    return row.line > header.line and any(
        isinstance(cell, str) and vocabulary.is_unit(cell) for cell in row.cells
    )


def _uncommented(row: Row, sheet: Sheet) -> list[Cell]:
    return row.cells[1:] if sheet.separator == " " and row.cells[0] in COMMENT_MARKS else row.cells


def _with_units(headings: list[Heading], units: list[str]) -> list[Heading]:
    padded = units + [""] * len(headings)
    return [
        heading._replace(unit=heading.unit or unit) for heading, unit in zip(headings, padded, strict=False)
    ]


def _why_no_numbers(top: list[Row], vocabulary: Vocabulary) -> str:
    if len({vocabulary.read(str(row.cells[0])).name for row in top} - {""}) > 2:
        return "the names run down the first column. Transpose the table, so that each has a column."
    return (
        f"no row of numbers follows. {vocabulary.kind_of_file} has a header, and below it a row for each"
        " time, with commas, semicolons, tabs or spaces between the cells."
    )


def _usual_order(top: list[Row], first: Row, vocabulary: Vocabulary) -> ColumnOrder | None:
    rows = [[read_number(cell) for cell in row.cells] for row in top if len(row.cells) == len(first.cells)]
    return vocabulary.order_of(np.array(rows, float)) if vocabulary.order_of else None


def _why_no_header(top: list[Row], first: Row, vocabulary: Vocabulary, order: ColumnOrder | None) -> str:
    if not is_number(first.cells[0]) and vocabulary.read(str(first.cells[0])).name:
        return _why_no_numbers(top, vocabulary)
    count = len(first.cells)
    message = f"there is no header, so the {count} columns are unknown. Add a row of names, or state them"
    if order:
        return f"{message}. A benchmark file of that width has {flag('columns=' + ','.join(order.names))}"
    return f"{message} in order, as in {flag('columns=time,Q,S_NH')}"
