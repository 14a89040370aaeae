"""The result of a fit, and its files."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import orjson

from pyorchestrator.api.folder import SUMMARY, check_writable, draft_folder
from pyorchestrator.api.model import Model, load
from pyorchestrator.errors import InputError
from pyorchestrator.studies.fit.findings import FitFindings
from pyorchestrator.studies.fit.fitted_plant import PLANT_FILE, earlier_plant_files, fitted_plant, plant_files
from pyorchestrator.studies.fit.page import fit_page
from pyorchestrator.studies.fit.preparation import Prepared
from pyorchestrator.studies.sweep.results import SUMMARY_FILE as SWEEP_SUMMARY
from pyorchestrator.studies.sweep.results import csv_lines

SUMMARY_FILE = "fit.json"
SAMPLES_FILE = "samples.csv"

_OTHER_RESULTS = {SUMMARY: "a run", SWEEP_SUMMARY: "a sweep"}
_SIGNS = {-1: "below", 0: "", 1: "above"}


@dataclass(frozen=True)
class FitResult:
    """The outcome of `fit`.

    Attributes:
        summary: The content of `fit.json`, as a dictionary.
        folder: The output folder.
    """

    summary: dict[str, Any]
    folder: Path

    @property
    def parameters(self) -> dict[str, dict[str, Any]]:
        """For each parameter: `value`, the 95 % interval from `low` to `high`, and `identifiable`."""
        return dict(self.summary["parameters"])

    @property
    def warnings(self) -> list[str]:
        """Why the fit should not be relied on. A sound fit has none."""
        return list(self.summary["warnings"])

    @property
    def notes(self) -> list[str]:
        """What was assumed."""
        return list(self.summary["notes"])

    @property
    def model(self) -> Model:
        """The plant with the fitted values."""
        return load(self.folder / PLANT_FILE)

    def __repr__(self) -> str:
        values = ", ".join(f"{name} {entry['value']:.6g}" for name, entry in self.parameters.items())
        return f"<FitResult of {self.summary['fit']}: {values or 'no parameters'}>"


def check_folder(prepared: Prepared, folder: Path) -> None:
    """A fit replaces no file that it reads, such as the last fit's plant, and no report but its own."""
    check_writable(folder)
    for name, kind in _OTHER_RESULTS.items():
        if (folder / name).exists():
            raise InputError(f"holds the results of {kind}. Give the fit another folder with --out.", folder)
    names = [*plant_files(prepared), SUMMARY_FILE, SAMPLES_FILE]
    replaced = [*(folder / name for name in names), *earlier_plant_files(folder)]
    for file in filter(Path.exists, replaced):
        if any(file.samefile(read) for read in prepared.files):
            raise InputError("the fit builds on this file, and would replace it. Give another --out.", file)


def write_results(findings: FitFindings, folder: Path) -> FitResult:
    text = orjson.dumps(findings.summary(), option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)
    summary = orjson.loads(text)  # with None for NaN
    with draft_folder(folder) as draft:
        for name, comparison in plant_files(findings.prepared).items():
            (draft / name).write_text(fitted_plant(comparison, findings.values, folder, name), "utf-8")
        (draft / SAMPLES_FILE).write_bytes(b"".join(csv_lines(_sample_rows(findings))))
        (draft / "report.html").write_text(fit_page(findings, summary), "utf-8")
        (draft / SUMMARY_FILE).write_bytes(text)
    for file in earlier_plant_files(folder):
        if file.name not in plant_files(findings.prepared):
            file.unlink()  # its values are not those of fit.json
    return FitResult(summary, folder)


def _sample_rows(findings: FitFindings) -> Iterator[dict[str, Any]]:
    for agreement in findings.agreements:
        column = agreement.column
        table = {
            "column": [column.label] * len(column.values),
            "row": column.lines.tolist(),
            "day": column.days.tolist(),
            "use": ["held out" if is_held_out else "fitted" for is_held_out in column.is_held_out],
            "limit": [_SIGNS[side] for side in column.censored.tolist()],
            "measured": column.values.tolist(),
        }
        for name, run in (("before", agreement.before), ("after", agreement.after)):
            table[name] = run.samples.tolist() if run else [""] * len(column.values)
        yield from (dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True))
