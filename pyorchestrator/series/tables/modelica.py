"""Reads the text files of Modelica's CombiTimeTable. A comment may name the columns."""

import re
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from pyorchestrator.errors import InputError
from pyorchestrator.series.tables.delimited import SEPARATORS, lines_of, spaced_cells
from pyorchestrator.series.tables.numbers import is_number
from pyorchestrator.series.tables.sheet import MAX_COLUMNS, Row, Sheet, too_large

MOST_TABLES = 1000

_DECLARATION = re.compile(
    r"^[ \t]*(?:double|float)[ \t]+(\w+)[ \t]*\([ \t]*(\d{1,9})[ \t]*,[ \t]*(\d{1,9})[ \t]*\)", re.MULTILINE
)
_LABEL = re.compile(r"^[#\s]*(?:(?:columns?|cols|names|units)\s*[:=]\s*)?", re.IGNORECASE)
_CELL = re.compile(r"[^\s,;]+")


def modelica_sheets(path: Path, text: str) -> list[Sheet]:
    """Return a sheet for each table, or none if the text is of another kind."""
    if not text.lstrip().startswith("#"):
        return []
    sheets: list[Sheet] = []
    for declaration in _DECLARATION.finditer(text):
        if len(sheets) == MOST_TABLES:
            raise too_large(path, f"{MOST_TABLES:,} tables")
        sheets.append(Sheet(path, partial(_rows, path, declaration), "modelica", declaration[1], " "))
    return sheets


def _rows(path: Path, declaration: re.Match[str]) -> Iterator[Row]:
    text, name, height, width = declaration.string, declaration[1], int(declaration[2]), int(declaration[3])
    if width > MAX_COLUMNS:
        raise too_large(path, f"{MAX_COLUMNS:,} columns")
    start = text.count("\n", 0, declaration.start()) + 1
    following = _DECLARATION.search(text, declaration.end())
    above = text[: declaration.start()].rsplit("\n", 3)[-3:-1]
    for number, line in enumerate(above, start - len(above)):
        if line.lstrip().startswith("#"):
            yield from _headings(number, line, width)
    count, end = 0, following.start() if following else len(text)
    for number, line in enumerate(lines_of(text[declaration.end() : end]), start):
        values, _, comment = line.partition("#")
        if cells := _CELL.findall(values):
            count += 1
            if len(cells) != width:
                fault = f"row {number}: has {len(cells)} cells, but {name} is declared with {width} columns"
                raise InputError(f"{fault}. Correct the row, or the declaration.", path)
            yield Row(number, cells)
        elif not count:
            yield from _headings(number, comment, width)
    if count != height:
        fault = f"row {start}: {name} is declared with {height} rows, but has {count}"
        raise InputError(f"{fault}. Correct the declaration, or add what is missing.", path)


def _headings(number: int, comment: str, width: int) -> Iterator[Row]:
    """Yield a comment as a row, if it has a word for each column."""
    text = _LABEL.sub("", comment).strip()
    for cells in (*(text.split(separator) for separator in SEPARATORS), spaced_cells(text)):
        if len(cells) == width and not any(map(is_number, cells)):
            yield Row(number, [cell.strip() for cell in cells])
            return
