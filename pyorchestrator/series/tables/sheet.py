"""A table of cells, whatever kind of file it came from, and the limits of its size."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, NamedTuple

from pyorchestrator.errors import InputError

MAX_BYTES = 200_000_000  # of the file, and of its contents once unpacked
MAX_ROWS = 2_000_000
MAX_COLUMNS = 1000
MAX_LINE_LENGTH = 100_000

# Text has no spaces around it, and an empty cell is "". Only a workbook or a MATLAB file holds floats.
# A workbook's dates and times become ISO 8601 text.
Cell = str | float


class Row(NamedTuple):
    line: int  # as an editor or a spreadsheet numbers it
    cells: list[Cell]  # without the empty ones at the end

    def padded(self, width: int) -> "Row":
        """Return the row with empty cells at its end, so that it has at least `width`."""
        missing = width - len(self.cells)
        return Row(self.line, self.cells + [""] * missing) if missing > 0 else self


@dataclass(frozen=True)
class Sheet:
    path: Path
    rows: Callable[[], Iterator[Row]]  # the rows that are not empty, read afresh at each call
    kind: Literal["text", "workbook", "matlab", "modelica"] = "text"
    name: str = ""  # of a workbook's sheet, a MATLAB variable or a Modelica table
    separator: str = ""  # in text; a space stands for any run of white space
    assumed_encoding: str = ""  # of text that is not Unicode

    def error(self, message: str, line: int | None = None) -> InputError:
        place = [f"sheet '{self.name}'"] if self.name else []
        if line:  # the names of a MATLAB file stand in no row
            place.append(f"row {line}")
        return InputError(f"{', '.join(place)}: {message}" if place else message, self.path)


def trimmed(cells: list[Cell]) -> list[Cell]:
    while cells and cells[-1] == "":
        cells.pop()
    return cells


def cell_text(cell: Cell) -> str:
    """Return a cell as text, with the 15 digits that a spreadsheet keeps of a number."""
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def quoted(cell: Cell) -> str:
    """Quote a cell for a message: short, and with no control characters."""
    text = cell if isinstance(cell, str) else f"{cell:.10g}"
    return repr(text if len(text) <= 40 else text[:40] + "…")


def quoted_list(texts: list[str], most: int = 12) -> str:
    return ", ".join(map(quoted, texts[:most])) + (", …" if len(texts) > most else "")


def too_large(path: Path, limit: str) -> InputError:
    return InputError(f"is past the limit of {limit}. Split it, or thin it out.", path)
