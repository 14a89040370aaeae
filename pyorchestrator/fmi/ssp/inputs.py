"""Reads a table for a system's own inputs."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pyorchestrator.errors import InputError, Page, see
from pyorchestrator.plant.mapping.conversion import convert
from pyorchestrator.series.tables import read_table
from pyorchestrator.series.tables.numbers import read_number


@dataclass(frozen=True)
class Course:
    """One of the system's inputs, over seconds."""

    times: np.ndarray
    values: np.ndarray

    def between_rows(self, time: float) -> float:
        return float(np.interp(time, self.times, self.values))

    def of_last_row(self, time: float) -> float:
        return float(self.values[max(0, int(np.searchsorted(self.times, time, "right")) - 1)])


def read_courses(path: Path, inputs: Mapping[str, str], start: float) -> tuple[dict[str, Course], float]:
    """Return each input that has a column, and the table's length in seconds. Its first row is at `start`.

    A column is named as its input, or as the input's last part: `Q` serves `influent.Q`.
    """
    sheet = read_table(path)
    if len(rows := list(sheet.rows())) < 2:
        raise sheet.error("needs a header and at least one row.")
    header = rows.pop(0)
    headings = [re.fullmatch(r"(.*?)(?: \[(.*)\])?", str(cell), re.DOTALL) for cell in header.cells]
    columns = {heading[1]: (index, heading[2] or "") for index, heading in enumerate(headings) if heading}

    def column(name: str, unit: str, default_unit: str = "") -> np.ndarray:
        index, stated_unit = columns[name]
        try:
            factor, offset = convert(stated_unit or default_unit, unit, {})
        except InputError as error:
            raise sheet.error(f"{name}: {error}. {see(Page.IMPORT_FMUS)}", header.line) from None
        values = [read_number(row.cells[index]) if index < len(row.cells) else None for row in rows]
        if None in values:
            raise sheet.error(f"{name} needs a number.", rows[values.index(None)].line)
        return np.array(values, float) * factor + offset

    if "time" not in columns:
        raise sheet.error(
            f"needs a column 'time', in days or as 'time [s]'. {see(Page.IMPORT_FMUS)}", header.line
        )
    times = column("time", "s", "d")
    if not np.all(np.diff(times) > 0):
        raise sheet.error("its times must rise from row to row.")
    steps = np.diff(column("time", "d", "d"))
    if not columns["time"][1] and len(steps) > 1 and not (steps % 60).any():
        fix = "Name its column 'time [s]', or 'time [d]'."
        raise sheet.error(
            f"its time rises by {steps[0]:g} in a row, as if it counted seconds. {fix}", header.line
        )
    column_names = {name: name if name in columns else name.rpartition(".")[2] for name in inputs}
    courses: dict[str, Course] = {
        name: Course(times - times[0] + start, column(column_name, inputs[name]))
        for name, column_name in column_names.items()
        if column_name in columns
    }
    if not courses:
        raise sheet.error(
            f"has no column for any of the system's inputs: {', '.join(inputs) or 'it has none'}. "
            f"{see(Page.IMPORT_FMUS)}"
        )
    return courses, float(times[-1] - times[0])
