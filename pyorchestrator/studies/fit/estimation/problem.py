"""What an estimation is given, and what it answers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

Loss = Literal["linear", "soft_l1", "huber", "cauchy"]

# Takes a stage's name and points (a value for each unknown), and runs the points side by side. For each it
# returns the model's values for all observed series, end to end, or None where the trial failed.
Evaluate = Callable[[str, Sequence[np.ndarray]], list[np.ndarray | None]]


@dataclass(frozen=True)
class Unknown:
    name: str
    low: float
    high: float
    is_log: bool = False
    initial: float | None = None  # the plant's own value, which may lie outside the range


@dataclass(frozen=True)
class Observed:
    """The samples of one measured column that count in the fit."""

    name: str
    days: np.ndarray  # never falling; replicates share a day
    values: np.ndarray
    censored: np.ndarray  # -1 where the value is an upper limit, as in <0.05; 1 for a lower limit; else 0
    error: float | None = None  # a standard deviation, in the values' unit
    relative_error: float | None = None  # a share of the value, which adds to `error` in quadrature
    experiment: str = ""  # the residuals of two experiments are independent
    is_timed: bool = True  # false where the samples have no times, and so count as independent
    is_cumulative: bool = False  # each value holds the errors of all before it


@dataclass(frozen=True)
class Estimated:
    value: float
    low: float  # of the 95 % interval, which stays within the unknown's range
    high: float
    doubt: str = ""  # why the data do not determine it, as a clause such as "it has no effect on ..."

    @property
    def identifiable(self) -> bool:
        return not self.doubt


@dataclass(frozen=True)
class Scatter:
    """What the residuals of one series are like."""

    errors: np.ndarray  # the standard deviation by which each sample was weighed
    correlation_days: float  # 0 for independent residuals
    effective_count: float  # of independent samples
    outliers: np.ndarray  # true for each sample that lies far off


@dataclass(frozen=True)
class Start:
    begin: np.ndarray
    end: np.ndarray
    cost: float  # infinite where no trial of it ran


@dataclass(frozen=True)
class Estimate:
    parameters: list[Estimated]
    correlations: np.ndarray  # NaN for a parameter with no effect
    scatter: list[Scatter]
    starts: list[Start]
    warnings: list[str]  # besides the parameters' doubts
    notes: list[str]
