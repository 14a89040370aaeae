"""The result of a sweep, and its files."""

import csv
import io
import json
import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict
from typing import Any

from pyorchestrator.files import VERSION, write_whole
from pyorchestrator.report.streams import as_text
from pyorchestrator.studies.sweep.outcomes import Outcomes
from pyorchestrator.studies.sweep.page import sweep_page

TABLE_FILE = "results.csv"
SENSITIVITY_FILE = "sensitivity.csv"
SUMMARY_FILE = "sweep.json"


class SweepResult(Outcomes):
    """The outcome of `sweep`.

    Attributes:
        folder: The output folder.
    """

    def write(self) -> None:
        """Write the table, the summary and the page to `folder`. `sweep` has already done so."""
        summary = {
            "format": 1,
            "study": self.study.name,
            "title": self.study.title,
            "plantwide": VERSION,
            "cases": len(self.cases),
            "failed": len(self.failures),
            "definition": self.study.document.data,
            "findings": [asdict(verdict) | {"reproduced": verdict.reproduced} for verdict in self.findings],
        }
        without_nan = json.loads(json.dumps(summary), parse_constant=lambda _: None)
        write_whole(self.folder / TABLE_FILE, csv_lines(self.rows()))
        write_whole(self.folder / SUMMARY_FILE, json.dumps(without_nan, indent=2) + "\n")
        write_whole(self.folder / "report.html", sweep_page(self))
        if self.sensitivity:
            write_whole(self.folder / SENSITIVITY_FILE, csv_lines(self.sensitivity))
        else:
            (self.folder / SENSITIVITY_FILE).unlink(missing_ok=True)  # it would belong to an earlier design


def csv_lines(rows: Iterable[Mapping[str, Any]]) -> Iterator[bytes]:
    for index, row in enumerate(rows):
        text = io.StringIO()
        lines = [[*row.values()]] if index else [[*row], [*row.values()]]
        csv.writer(text, lineterminator="\n").writerows(map(_cell, line) for line in lines)
        yield text.getvalue().encode()


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.10g}" if math.isfinite(value) else ""
    return as_text(value) if isinstance(value, str) else value
