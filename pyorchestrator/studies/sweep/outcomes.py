"""Turns the outcomes of a study's cases into one table, its sensitivity indices and its findings."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.chemistry import Expression, symbol
from pyorchestrator.errors import Page, see, suggest
from pyorchestrator.studies.sweep.designs import sensitivities
from pyorchestrator.studies.sweep.figures import Figures, as_name
from pyorchestrator.studies.sweep.findings import Verdict, weigh
from pyorchestrator.studies.sweep.journal import Outcome
from pyorchestrator.studies.sweep.study import Case, Study, column_name

if TYPE_CHECKING:
    import pandas as pd


class Outcomes:
    """`outputs` has each output for each case, and NaN where there is none."""

    def __init__(
        self, study: Study, outcome_of: Callable[[Case], Outcome], folder: Path, reused: int
    ) -> None:
        self.study, self.folder, self.reused = study, folder, reused
        self.cases = sorted(study.cases(), key=lambda case: case.index)
        self.outputs = {name: np.full(len(study), np.nan) for name in study.formulas}
        self.failures: dict[int, str] = {}
        self.warnings: dict[int, str] = {}
        self.notes: dict[int, str] = {}
        for case in self.cases:
            outcome = outcome_of(case)
            if outcome.error:
                self.failures[case.index] = outcome.error
                continue
            if outcome.warnings:
                self.warnings[case.index] = " ".join(outcome.warnings)
            if outcome.notes:
                self.notes[case.index] = " ".join(outcome.notes)
            formulas = study.formulas or _default_outputs(outcome.figures)
            for name, value in evaluate_outputs(formulas, outcome.figures).items():
                if name not in self.outputs:
                    self.outputs[name] = np.full(len(study), np.nan)
                self.outputs[name][case.index] = value if math.isfinite(value) else np.nan

    def of_scenario(self, scenario: str) -> dict[str, NDArray[np.float64]]:
        """Return the values of each output in one scenario, with one for each point of the design.

        Args:
            scenario: The scenario's name in the study file.
        """
        order, points = list(self.study.scenarios).index(scenario), len(self.study.points)
        return {name: values[order * points : (order + 1) * points] for name, values in self.outputs.items()}

    @cached_property
    def table(self) -> "pd.DataFrame":
        """One row for each case: its scenario, its parameters, its status and its outputs."""
        import pandas as pd

        return pd.DataFrame(self.rows()).set_index("case")

    @cached_property
    def sensitivity(self) -> list[dict[str, Any]]:
        """Morris's or Sobol's indices, for each scenario, output and parameter."""
        file = self.study.file
        return [
            {"scenario": scenario, **row}
            for scenario in self.study.scenarios
            for row in sensitivities(file.design, list(file.parameters), self.of_scenario(scenario))
        ]

    @cached_property
    def findings(self) -> list[Verdict]:
        """A verdict on each claim under the study's `[[findings]]`."""
        columns = {
            column_name(scenario, output): values
            for scenario in self.study.scenarios
            for output, values in self.of_scenario(scenario).items()
        }
        return [
            Verdict(finding.claim, finding.note, tuple(weigh(test, columns) for test in tests))
            for finding, tests in zip(self.study.file.findings, self.study.tests, strict=True)
        ]

    @property
    def reasons(self) -> list[tuple[str, int]]:
        """Each reason for a failure with its number of cases, the commonest first."""
        return Counter(self.failures.values()).most_common()

    def rows(self) -> Iterator[dict[str, Any]]:
        """Yield the rows of `table` as dictionaries."""
        published: dict[str, dict[str, dict[int, float]]] = {}
        for entry in self.study.references:
            published.setdefault(entry.output, {}).setdefault(entry.label, {})[entry.case] = entry.value
        for case in self.cases:
            row: dict[str, Any] = {"case": case.index + 1, "scenario": case.scenario or self.study.name}
            row |= dict(zip(self.study.file.parameters, case.point, strict=True))
            row["status"] = "failed" if case.index in self.failures else "ok"
            for name, values in self.outputs.items():
                row[name] = float(values[case.index])
                for label, theirs in published.get(name, {}).items():
                    row[f"{name} {label}"] = theirs.get(case.index, math.nan)
                    row[f"{name} minus {label}"] = row[name] - row[f"{name} {label}"]
            yield row | {"message": self.failures.get(case.index) or self.warnings.get(case.index, "")}


def evaluate_outputs(formulas: Mapping[str, Expression], figures: Figures) -> dict[str, float]:
    """Return the outputs whose figures the run has."""
    known, outputs = dict(figures), {}
    for name, formula in formulas.items():
        if all(used in known for used in formula.names):
            known[as_name(name)] = outputs[name] = float(formula.evaluate(known))
    return outputs


def check_outputs(study: Study, samples: Sequence[Figures]) -> None:
    """Refuse an output that no scenario can give. `samples` has the figures of one case of each."""
    known = [
        figures | {as_name(name): value for name, value in evaluate_outputs(study.formulas, figures).items()}
        for figures in samples
    ]
    for name, formula in study.formulas.items():
        lacking = min(([used for used in formula.names if used not in figures] for figures in known), key=len)
        if lacking:
            hint = suggest(lacking[0], set().union(*known))
            raise study.error(
                ["outputs", name], f"no run has a figure '{lacking[0]}'. {hint} {see(Page.SWEEPS)}"
            )


def _default_outputs(figures: Figures) -> dict[str, Expression]:
    """Return every index, and the effluent. A plant with no stream of that name gives all its streams."""
    streams = "streams.effluent." if "streams.effluent.Q" in figures else "streams."
    return {key.partition(".")[2]: symbol(key) for key in figures if key.startswith(("indices.", streams))}
