"""Reads the headings and the cells of a model's tables."""

import re
from contextlib import suppress

from pyorchestrator.chemistry import QUANTITIES, parse_expression
from pyorchestrator.errors import InputError
from pyorchestrator.matrices.schema import UNKNOWN
from pyorchestrator.series.tables import Cell, Row, Sheet
from pyorchestrator.series.tables.sheet import quoted

_TEXTS = ("unit", "description", "source", "formula")
_NUMBERS = ("start", "nominal", "solids", "min", "max")
_FLAGS = ("particulate", "tracked", "signed")
_ALIASES = {"tss": "solids", "units": "unit"} | {quantity.lower(): quantity for quantity in QUANTITIES}
WITH_UNIT = re.compile(r"(\S+?)\s*[\[(](.+)[\])]")
TYPESET = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "\N{NO-BREAK SPACE}": " "})
_TRUTH = dict.fromkeys(("true", "yes", "1", "x"), True) | dict.fromkeys(("false", "no", "0"), False)
PROPERTIES = (*_TEXTS, *_NUMBERS, *_FLAGS)


def key_of(heading: str) -> str:
    match = WITH_UNIT.fullmatch(heading)
    bare = match[1] if match else heading
    known = (*PROPERTIES, "value")
    return bare.lower() if bare.lower() in known else _ALIASES.get(bare.lower(), bare)


def typed_cell(cell: Cell, key: str, sheet: Sheet, row: Row) -> str | float | bool:
    if key in _FLAGS:
        if text_of(cell).lower() not in _TRUTH:
            raise sheet.error(f"{key}: {quoted(cell)} is neither yes nor no.", row.line)
        return _TRUTH[text_of(cell).lower()]
    if key not in _NUMBERS:
        return text_of(cell)
    with suppress(InputError, KeyError):
        return float(parse_expression(formula_in(cell, key, sheet, row)).evaluate({}))
    raise sheet.error(f"{key}: {quoted(cell)} is not a number.", row.line)


def formula_in(cell: Cell, column: str, sheet: Sheet, row: Row) -> str:
    text = text_of(cell).translate(TYPESET).lstrip("'=")
    if re.fullmatch(r"-?[1-9]\d{0,2},\d{3}", text) and sheet.separator != ";":
        raise sheet.error(f"{column}: {text} may hold thousands or decimals. Use a decimal point.", row.line)
    if not re.search(r"\b(min|max)\s*\(", text):
        text = re.sub(r"(?<=\d),(?=\d)", ".", text)
    if re.fullmatch(r"\([\d.]+\)", text):
        raise sheet.error(
            f"{column}: {text} may mean a negative number. Write it without brackets.", row.line
        )
    if text.startswith("#"):
        raise sheet.error(
            f"{column}: the spreadsheet shows {quoted(text)}. Format the cell as text.", row.line
        )
    try:
        if text != UNKNOWN:
            parse_expression(text)
    except InputError as error:
        raise sheet.error(f"{column}: {error}", row.line) from None
    return text


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else repr(cell).removesuffix(".0")
