"""Reads numbers written with a decimal point or a decimal comma, with or without marks between thousands."""

import math
import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress
from typing import Literal

import numpy as np

from pyorchestrator.series.tables.sheet import Cell

DecimalMark = Literal["point", "comma"]

# What historians write in place of a value, or as its status. PI may put an error's number first.
_BAD_STATE = re.compile(
    r"(\[-?\d+\] ?)?(bad|uncertain|doubtful|questionable|invalid|error|err\b|fault|fail|stale|off.?line"
    r"|i/o|time.?out|comm\w* ?(fail|err|los)|calc \w|no.?(good|data|value|sample|result|reading|events|lab)"
    r"|not.?(connect|found|available|sampled|measured)|shut.?down|intf shut|scan off|pt created|configure"
    r"|out of serv|(over|under).?range|arc off|unit down|tag not found|maintenance|calibrat).*",
    re.IGNORECASE,
)
_NO_VALUE = re.compile(
    r"|[-–—?*#.]+|[(<]?(nan|nat|n\.?/?[amrsv]\.?|k\.?a\.?|null|none|missing|empty|blank)[)>]?"
    r"|#(n/?[av]|[a-z/0]+[!?])",  # a spreadsheet's errors
    re.IGNORECASE,
)


def _grammar(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}([{thousands} '’])\d{{3}}(?:\1\d{{3}})*|\d+"
    return re.compile(rf"[-+]?(?:(?:{whole})(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][-+]?\d+)?", re.ASCII)


_GRAMMARS = {"point": _grammar(".", ","), "comma": _grammar(",", ".")}


def read_number(cell: Cell, decimal: DecimalMark = "point") -> float | None:
    """Return the finite number that a cell holds, if it holds one."""
    if isinstance(cell, str):
        text = cell if cell.isascii() else _plain(cell)
        if not (match := _GRAMMARS[decimal].fullmatch(text)):
            return None
        cell = float((text.replace(match[1], "") if match[1] else text).replace(",", "."))
    return cell if math.isfinite(cell) else None


def is_number(cell: Cell) -> bool:
    return read_number(cell, "point") is not None or read_number(cell, "comma") is not None


def is_bad_state(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_BAD_STATE.fullmatch(cell))


def is_gap(cell: Cell) -> bool:
    """Tell whether a cell is empty, or says that it has no value."""
    return bool(_NO_VALUE.fullmatch(str(cell))) or is_bad_state(cell)


def read_numbers(cells: Sequence[Cell], decimal: DecimalMark) -> tuple[np.ndarray, dict[int, str]]:
    """Read a column, with NaN for a gap or an unreadable cell. Say why each of those is unreadable."""
    if decimal == "point" and "_" not in "".join(map(str, cells)):  # float() would read 1_0
        with suppress(ValueError):
            values = np.fromiter(map(float, cells), float, len(cells))
            if np.isfinite(values).all():
                return values, {}
    values, reasons = np.full(len(cells), np.nan), {}
    for index, cell in enumerate(cells):
        if (value := read_number(cell, decimal)) is not None:
            values[index] = value
        elif is_number(cell):
            reasons[index] = f"is not a number with a decimal {decimal}, as the file's others are"
        elif not is_gap(cell):
            reasons[index] = "is not a number"
    for index in _stray_marks(cells, values, decimal):
        reasons[index] = f"would be {values[index]:g} with the file's decimal {decimal}, unlike its column"
        values[index] = np.nan
    return values, reasons


def _stray_marks(cells: Sequence[Cell], values: np.ndarray, decimal: DecimalMark) -> list[int]:
    """Find a 30.044 among values like 29,5: its point is a slip, and not a mark between thousands."""
    other: DecimalMark = "comma" if decimal == "point" else "point"
    large = np.flatnonzero(np.abs(values) >= 1000).tolist()
    marked = [index for index in large if abs(read_number(cells[index], other) or math.inf) < 1000]
    rest = np.abs(np.delete(values, marked))
    rest = rest[rest > 0]
    if not 0 < len(marked) <= len(rest):
        return []
    bound = math.sqrt(1000) * rest.max()
    return [index for index in marked if abs(values[index]) > bound]


def _plain(text: str) -> str:
    """Turn no-break spaces, full-width digits and the minus sign into ASCII, but not ² or ½."""
    if any(unicodedata.category(character) == "No" for character in text):
        return text
    return unicodedata.normalize("NFKC", text).replace("−", "-")
