"""Reads the rows below the header into numbers."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, islice

import numpy as np

from pyorchestrator.series.columns import Column, Columns
from pyorchestrator.series.findings import Fault, Findings, refusal
from pyorchestrator.series.layout import Layout, is_comment
from pyorchestrator.series.options import ReadOptions, flag
from pyorchestrator.series.tables import Cell, Row
from pyorchestrator.series.tables.dates import is_moment
from pyorchestrator.series.tables.numbers import (
    DecimalMark,
    is_bad_state,
    is_number,
    read_number,
    read_numbers,
)
from pyorchestrator.series.tables.sheet import Sheet, quoted

ROWS_AT_ONCE = 4096
ENOUGH_VOTES = 200  # cells that show the decimal mark

STATISTIC = re.compile(
    r"(grand )?total|sum|mean|average|avg|median|min|max|st\w* ?dev|count|mittel|gesamt", re.I
)


@dataclass(frozen=True)
class Cells:
    lines: np.ndarray
    times: list[list[Cell]]  # of each time column, not yet read
    values: dict[str, np.ndarray]  # as the file has them, with NaN for a gap or an unreadable cell
    decimal: DecimalMark

    def without(self, rows: np.ndarray) -> "Cells":
        times = [list(compress(texts, ~rows)) for texts in self.times]
        values = {name: column[~rows] for name, column in self.values.items()}
        return Cells(self.lines[~rows], times, values, self.decimal)


def read_cells(layout: Layout, columns: Columns, options: ReadOptions, findings: Findings) -> Cells:
    decimal = options.decimal or _find_decimal(layout, columns)
    lines, times = [], [list[Cell]() for _ in columns.times]
    parts: dict[str, list[np.ndarray]] = {name: [] for name in columns.values}
    rows = _data_rows(layout, columns, findings)
    while batch := list(islice(rows, ROWS_AT_ONCE)):
        lines.append(np.array([row.line for row in batch]))
        cells = list(zip(*(row.cells for row in batch), strict=False))
        for column, collected in zip(columns.times, times, strict=True):
            collected += cells[column.index]
        for name, column in columns.values.items():
            values = _read_column(cells[column.index], lines[-1], column, decimal, findings)
            if name in columns.statuses:
                values[list(map(is_bad_state, cells[columns.statuses[name]]))] = np.nan
            parts[name].append(values)
    if not lines and findings.faults:
        raise refusal(findings.faults, layout.sheet.path, layout.sheet.name)
    if not lines:
        raise layout.sheet.error("no row has a time. Fill in the column of times.", layout.first.line)
    joined = {name: np.concatenate(parts.pop(name)) for name in columns.values}
    return Cells(np.concatenate(lines), times, joined, decimal)


def _read_column(
    cells: Sequence[Cell], lines: np.ndarray, column: Column, decimal: DecimalMark, findings: Findings
) -> np.ndarray:
    values, reasons = read_numbers(cells, decimal)
    for index, reason in sorted(reasons.items()):
        below_limit = str(cells[index]).startswith("<")
        fix = "Put in the value to use, such as half that limit." if below_limit else "Correct the cell."
        fault = f"{quoted(cells[index])} under {quoted(column.heading.text)} {reason}"
        findings.add(Fault([int(lines[index])], fault, fix, column.heading.name))
    return values


def _data_rows(layout: Layout, columns: Columns, findings: Findings) -> Iterator[Row]:
    """Yield the rows of numbers, all at least as wide as the header, without notes or sums below them."""
    width, kind = len(layout.headings), "time" if columns.times else "number"
    key = columns.times[0].index if columns.times else min(column.index for column in columns.values.values())
    footer: list[Row] = []
    for row in layout.sheet.rows():
        if row.line < layout.first.line:
            continue
        cell = row.cells[key] if key < len(row.cells) else ""
        is_data = not isinstance(cell, str) or cell[:1].isdigit() or is_number(cell) or is_moment(cell)
        if not is_data:
            if is_comment(row) or row.cells in layout.preamble:
                continue
            footer.append(row)
            if STATISTIC.match(_label(row)) or not any(map(is_number, row.cells)):
                continue
        for stray in footer:
            cell = stray.padded(width).cells[key]
            fault = f"{quoted(cell)} is not a {kind}" if cell else f"the {kind} is missing"
            findings.add(Fault([stray.line], fault, "Correct the cell, or remove the row."))
        footer.clear()
        if not is_data:
            continue
        if len(row.cells) == width:
            yield row
        elif fix := fix_for_slipped(row, layout):
            findings.add(Fault([row.line], f"has {len(row.cells)} cells for {width} columns", fix))
        else:
            yield row.padded(width)
    if footer:
        start = quoted(_label(footer[0]))
        findings.notes.append(f"left out, for want of a time: the rows from {footer[0].line} on ({start}).")


def _label(row: Row) -> str:
    return str(next(cell for cell in row.cells if cell != ""))


def fix_for_slipped(row: Row, layout: Layout) -> str:
    """Return the fix for a row whose cells may be under the wrong headings, or "" for a sound row."""
    width, separator = len(layout.headings), layout.sheet.separator
    if len(row.cells) < width and separator == " ":
        return "With spaces between cells, nothing shows which is missing. Write NaN in its place."
    if len(row.cells) > width and separator == ",":
        return (
            "If commas also stand within numbers, save the file with semicolons. If not, name every column."
        )
    if any(map(is_number, row.cells[width:])):
        return "Remove what is too much, or name every column."
    return ""


def _find_decimal(layout: Layout, columns: Columns) -> DecimalMark:
    places = [column.index for column in (*columns.times, *columns.values.values())]
    rows = _data_rows(layout, columns, Findings())
    return decimal_mark((Row(row.line, [row.cells[place] for place in places]) for row in rows), layout.sheet)


def decimal_mark(rows: Iterable[Row], sheet: Sheet) -> DecimalMark:
    """Tell the decimal mark from the cells that are a number with only one of the two."""
    votes: Counter[DecimalMark] = Counter()
    doubtful: tuple[int, str] | None = None
    for row in rows:
        for cell in row.cells:
            if isinstance(cell, str) and ("." in cell or "," in cell):
                point, comma = read_number(cell, "point"), read_number(cell, "comma")
                if (point is None) != (comma is None):
                    votes["point" if comma is None else "comma"] += 1
                elif point != comma and ("," in cell or sheet.separator not in (",", " ")):
                    doubtful = doubtful or (row.line, cell)
        if votes.total() > ENOUGH_VOTES:
            break
    if doubtful and not votes:
        line, cell = doubtful
        readings = f"{read_number(cell, 'point'):g} or {read_number(cell, 'comma'):g}"
        fix = f"Add {flag('decimal=point')} or {flag('decimal=comma')}."
        raise sheet.error(f"{quoted(cell)} could be {readings}: the decimal mark is ambiguous. {fix}", line)
    return "comma" if votes["comma"] > votes["point"] else "point"
