"""Tests a study's claims against its results."""

import math
import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.chemistry.inequalities import Inequality

REDUCTIONS: dict[str, Callable[[NDArray[np.float64]], float]] = {
    "min": np.min,
    "max": np.max,
    "mean": np.mean,
    "first": operator.itemgetter(0),
    "last": operator.itemgetter(-1),
}


@dataclass(frozen=True)
class Evidence:
    """`holds` is None where a figure is missing, as after a failed case."""

    test: str
    left: float
    relation: str
    right: float
    holds: bool | None
    figures: dict[str, float]


@dataclass(frozen=True)
class Verdict:
    claim: str
    note: str
    evidence: tuple[Evidence, ...]

    @property
    def reproduced(self) -> bool | None:
        outcomes = [entry.holds for entry in self.evidence]
        if False in outcomes:
            return False
        return None if None in outcomes else True

    @property
    def wording(self) -> str:
        return {True: "reproduced", False: "not reproduced", None: "not determined"}[self.reproduced]


def weigh(comparison: Inequality, columns: Mapping[str, NDArray[np.float64]]) -> Evidence:
    """`columns` has, under "SCENARIO.OUTPUT", the output at each point of the design."""
    figures = {}
    for name in comparison.names:
        column, _, reduction = (name, "", "first") if name in columns else name.rpartition(".")
        figures[name] = float(REDUCTIONS[reduction](columns[column])) if column in columns else math.nan
    left, right = (float(side.evaluate(figures)) for side in (comparison.left, comparison.right))
    holds = None if math.isnan(left) or math.isnan(right) else bool(comparison.holds(figures))
    return Evidence(comparison.text, left, comparison.relation, right, holds, figures)
