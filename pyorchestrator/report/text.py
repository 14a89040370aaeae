"""Numbers and tables as they appear on a page."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from markupsafe import Markup, escape

MISSING = "–"
NOISE = 1e-9  # in a model's units, less than this is rounding
UNBROKEN_LENGTH = 11  # a cell as short as a unit stays on one line

Cell = str | float | None
HeadAndRows = tuple[list[str], list[list[Cell]]]  # of a table, for a page or the terminal
Summary = Mapping[str, Any]  # the contents of summary.json


def number(value: float | None, digits: int = 4) -> str:
    """Write a number with `digits` significant digits, and never drop a digit before the point."""
    if value is None or not math.isfinite(value):
        return MISSING
    if value == 0:
        return "0"
    if not 1e-4 <= abs(value) < 1e12:
        return f"{value:.1e}"
    decimals = 0 if value == round(value) else max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return f"{value:,.{decimals}f}"


def unit_text(unit: str) -> str:
    return "" if unit in ("1", "-") else unit


def table(head: Sequence[str], rows: Iterable[Sequence[Cell]], digits: int = 4) -> Markup:
    """Lay out a table whose first column names the rows. Text is escaped, unless it is `Markup`.

    A column with any number in it is aligned right.
    """
    rows = list(rows)
    sides = [
        "number" if any(not isinstance(row[column], str) for row in rows) else "text"
        for column in range(len(head))
    ]

    # Markup.format would take longer than the rest of a report, so each cell is escaped here.
    def line(cells: Sequence[Cell], tag: str) -> str:
        parts = []
        for cell, side in zip(cells, sides, strict=True):
            short = " short" if isinstance(cell, str) and len(cell) <= UNBROKEN_LENGTH else ""
            text = escape(cell) if isinstance(cell, str) else number(cell, digits)
            parts.append(f'<{tag} class="{side}{short}">{text}</{tag}>')
        return f"<tr>{''.join(parts)}</tr>\n"

    top, body = line(head, "th"), "".join(line(row, "td") for row in rows)
    return Markup(f'<div class="scroll"><table><thead>{top}</thead><tbody>{body}</tbody></table></div>')
