"""Reads results that are known only to lie below or above a limit: `<0.05`, `> 200`, `n.d.`."""

import re

from pyorchestrator.series.tables import Cell
from pyorchestrator.series.tables.numbers import is_number

_NAME = r"(?:lo[dqr]|[mp]?[dqr]l|bg|ng|nwg|lq|ld)"  # of a limit of detection or of quantification
_UNDETECTED = r"n\.? ?[dnb]\.?|n/d|b\.?[dq]\.?l\.?|bl[dq]|blo[dq]|not detect\w*|non-?detect\w*|below [a-z. ]+"
_NO_NUMBER = re.compile(rf"(?:[<>≤≥]=? ?{_NAME}?|{_UNDETECTED})", re.IGNORECASE)
_LIMIT = re.compile(
    rf"(?:(?:nd|n\.d\.) ?\(?)?(?P<sign>[<>≤≥＜＞⩽⩾])=?\s*(?:{_NAME} ?\(?)?(?P<number>[^()]+)\)?",
    re.IGNORECASE,
)
_ABOVE = ">≥＞⩾"


def split_limit(cell: Cell) -> tuple[int, Cell]:
    """Return -1 and `0.05` for `<0.05`, 1 and `200` for `>200`, or else 0 and the cell."""
    if isinstance(cell, str) and (match := _LIMIT.fullmatch(cell)) and is_number(match["number"].strip()):
        return 1 if match["sign"] in _ABOVE else -1, match["number"].strip()
    return 0, cell


def bare_limit(cell: Cell) -> int:
    """Return -1 for `<`, `<LOD` or `n.d.`, 1 for `>`, or else 0."""
    if not (isinstance(cell, str) and _NO_NUMBER.fullmatch(cell)):
        return 0
    return 1 if cell[0] in _ABOVE else -1


def lone_sign(cell: Cell) -> int:
    """Return -1 or 1 for a `<` or a `>` that has a cell of its own, or else 0."""
    return bare_limit(cell) if cell in ("<", "<=", "≤", ">", ">=", "≥") else 0
