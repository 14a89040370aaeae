"""What a fit has found, and what it has to say about that."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pyorchestrator.files import VERSION
from pyorchestrator.studies.fit.agreement import Agreement
from pyorchestrator.studies.fit.estimation.problem import Estimate, Estimated, Scatter, Unknown
from pyorchestrator.studies.fit.preparation import Prepared


@dataclass
class FitFindings:
    prepared: Prepared
    estimate: Estimate | None  # None where the plant is only compared
    trials: int
    reused: int
    reasons: list[tuple[str, int]]  # of the failed trials, each with its count
    agreements: list[Agreement] = field(default_factory=list)
    run_warnings: list[str] = field(default_factory=list)  # of the fitted plant's run
    run_notes: list[str] = field(default_factory=list)

    @property
    def parameters(self) -> list[tuple[Unknown, Estimated]]:
        return list(
            zip(self.prepared.unknowns, self.estimate.parameters if self.estimate else (), strict=True)
        )

    @property
    def values(self) -> dict[str, float]:
        return {unknown.name: float(found.value) for unknown, found in self.parameters}

    @property
    def scatter(self) -> dict[str, Scatter]:
        """By the label of each column that is fitted."""
        labels = [column.label for entry in self.prepared.comparisons for column in entry.fitted_columns]
        return dict(zip(labels, self.estimate.scatter, strict=True)) if self.estimate else {}

    @property
    def failed(self) -> int:
        return sum(count for _, count in self.reasons)

    @property
    def warnings(self) -> list[str]:
        texts = [
            f"the data do not determine {unknown.name}: {found.doubt.removesuffix('.')}."
            for unknown, found in self.parameters
            if found.doubt
        ]
        texts += [f"{text}." for text in self.estimate.warnings] if self.estimate else []
        for agreement in self.agreements:
            scatter = self.scatter.get(agreement.column.label)
            texts += agreement.doubts(scatter.effective_count / len(scatter.errors) if scatter else 1)
        texts += [text for comparison in self.prepared.comparisons for text in comparison.warnings]
        return list(dict.fromkeys(texts + self.run_warnings))

    @property
    def notes(self) -> list[str]:
        texts = [f"{text}." for text in self.estimate.notes] if self.estimate else []
        columns = self.prepared.columns
        if self.estimate and not any(column.is_held_out.any() for column in columns):
            fix = " hold_out = 0.25 would test it on the last quarter of the period."
            is_timed = all(column.is_timed for column in columns)
            texts.append("no sample is held out, so the errors flatter the fit." + (fix if is_timed else ""))
        file = self.prepared.fit.file
        idle = [key for key in ("loss", "starts", "seed") if key in file.model_fields_set]
        if idle and not self.estimate:
            texts.append(f"nothing is fitted, so these have no effect: {', '.join(idle)}.")
        if self.reasons:
            texts.append(
                f"{self.failed} of {self.trials} trials failed, most often thus: {self.reasons[0][0]}"
            )
        texts += [text for comparison in self.prepared.comparisons for text in comparison.notes]
        return list(dict.fromkeys(texts + self.run_notes))

    def summary(self) -> dict[str, Any]:
        """Return the content of fit.json, with NaN for a figure that there is not."""
        fit, names = self.prepared.fit, list(self.values)
        correlations = self.estimate.correlations.tolist() if self.estimate else []
        return {
            "format": 1,
            "fit": fit.name,
            "title": self.prepared.title,
            "plantwide": VERSION,
            "parameters": {
                unknown.name: self._parameter(unknown, found) for unknown, found in self.parameters
            },
            "correlations": {
                name: dict(zip(names, row, strict=True))
                for name, row in zip(names, correlations, strict=True)
            },
            "measured": {agreement.column.label: self._measured(agreement) for agreement in self.agreements},
            "starts": [
                {
                    "begin": dict(zip(names, start.begin.tolist(), strict=True)),
                    "end": dict(zip(names, start.end.tolist(), strict=True)),
                    "cost": float(start.cost),
                }
                for start in (self.estimate.starts if self.estimate else ())
            ],
            "trials": {"count": self.trials, "failed": self.failed, "reused": self.reused},
            "warnings": self.warnings,
            "notes": self.notes,
        }

    def _parameter(self, unknown: Unknown, found: Estimated) -> dict[str, Any]:
        return {
            "value": float(found.value),
            "low": float(found.low),
            "high": float(found.high),
            "identifiable": found.identifiable,
            "doubt": found.doubt,
            "before": unknown.initial,
            "range": [unknown.low, unknown.high],
            "unit": self.prepared.units[unknown.name],
        }

    def _measured(self, agreement: Agreement) -> dict[str, Any]:
        column = agreement.column
        entry: dict[str, Any] = {
            "variable": column.measured.variable,
            "unit": column.unit,
            "sample": column.measured.sample,
        }
        for part, rows in agreement.parts.items():
            entry[part] = {"count": int(rows.sum()), "mean": float(column.values[rows].mean())}
            entry[part]["rmse_of_mean"] = agreement.error_of_the_mean(rows)
            entry[part] |= {name: agreement.errors(run, rows) for name, run in agreement.runs.items()}
        if scatter := self.scatter.get(column.label):
            entry["scatter"] = {
                "error": float(np.mean(scatter.errors)),
                "correlation_days": float(scatter.correlation_days),
                "effective_count": float(scatter.effective_count),
                "outlier_rows": column.lines[~column.is_held_out][scatter.outliers].tolist(),
            }
        return entry
