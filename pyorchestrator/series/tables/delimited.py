"""Splits text into cells, at whichever separator it uses."""

import csv
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from pathlib import Path

from pyorchestrator.errors import InputError
from pyorchestrator.series.tables.sheet import (
    MAX_COLUMNS,
    MAX_LINE_LENGTH,
    MAX_ROWS,
    Row,
    Sheet,
    too_large,
    trimmed,
)

SEPARATORS = "\t;|,"  # a comma comes last, as it also stands within numbers and names
SAMPLE_LINES = 200
BLOCK = 65536  # characters

_EXCEL_HINT = re.compile(r'"?sep=(.)"?\s*', re.IGNORECASE)
_SPACED_VALUE = re.compile(r"[-+]?\d+,\d+(?:[eE][-+]?\d+)?|[-+.]*\d[-+.:/\deETZ]*")
_SPACED_CELL = re.compile(
    r"""
    "[^"]*"
    | \d{1,4}[-/.]\d\d?[-/.]\d{1,4} \s+ \d\d?:[\d:.]+ (?:\s*[AP]M)?   # a date with its time
    | date \s+ time\b                                                 # and their heading
    | [\[(] [^\])]{0,40} [\])]                                        # a unit
    | [^\s\[(]+ (?:\s* [\[(] [^\])]{0,40} [\])] (?!\S))               # a name with its unit
    | [umk]?(?:g|mol) [ ] [A-Z][A-Za-z0-9]*/\S+                       # a unit such as g N/m3
    | \S+
    """,
    re.VERBOSE | re.IGNORECASE,
)


def check_size(path: Path, text: str) -> None:
    if text.count("\n") > MAX_ROWS:
        raise too_large(path, f"{MAX_ROWS:,} rows")
    if max(map(len, lines_of(text))) > MAX_LINE_LENGTH:
        raise too_large(path, f"{MAX_LINE_LENGTH:,} characters in a row")


def delimited_sheet(path: Path, text: str, assumed_encoding: str) -> Sheet:
    if hint := _EXCEL_HINT.fullmatch(next(lines_of(text))):
        separator, text = hint[1], text[hint.end() :]
    else:
        separator = _find_separator(list(islice(filter(str.strip, lines_of(text)), SAMPLE_LINES)))
    rows = partial(_rows, path, text, separator)
    return Sheet(path, rows, separator=separator, assumed_encoding=assumed_encoding)


def lines_of(text: str) -> Iterator[str]:
    """Split a block at a time: a list of all lines would take twice the memory of the text."""
    start = 0
    while (end := text.find("\n", start + BLOCK)) >= 0:
        yield from text[start:end].split("\n")
        start = end + 1
    yield from text[start:].split("\n")


def _find_separator(sample: list[str]) -> str:
    """Take the first separator that most lines have, unless they are rather numbers between spaces."""
    bare = [re.sub(r'"[^"]*"', "0", line) for line in sample]
    counts = {separator: sum(separator in line for line in bare) for separator in SEPARATORS}
    best = next(separator for separator in SEPARATORS if counts[separator] > max(counts.values()) * 0.6 - 0.1)
    spaced = sum(
        len(cells) > 1 and all(map(_SPACED_VALUE.fullmatch, cells)) for cells in map(str.split, bare)
    )
    if not counts[best] or (spaced * 2 > counts[best] and best != "\t") or spaced > counts[best] * 2:
        return " "
    return best


def _rows(path: Path, text: str, separator: str) -> Iterator[Row]:
    for number, texts in _split_at_spaces(text) if separator == " " else _split(path, text, separator):
        if cells := trimmed(list(map(str.strip, texts))):
            if len(cells) > MAX_COLUMNS:
                raise too_large(path, f"{MAX_COLUMNS:,} columns")
            yield Row(number, cells)


def _split(path: Path, text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    start, last = 1, text.count("\n") + 1
    lines = chain(lines_of(text), [""])  # only an open quotation reaches the line after the last
    try:
        reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
        for cells in reader:
            if reader.line_num > last >= start:
                raise csv.Error
            yield start, cells
            start = reader.line_num + 1
    except (csv.Error, ValueError):
        raise InputError(f"row {start}: a quotation mark is never closed. Remove it.", path) from None


def _split_at_spaces(text: str) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(lines_of(text), 1):
        yield number, spaced_cells(line)


def spaced_cells(line: str) -> list[str]:
    return [cell.strip('"') for cell in _SPACED_CELL.findall(line)]
