"""All observed series, end to end."""

from collections.abc import Sequence

import numpy as np

from pyorchestrator.studies.fit.estimation.problem import Observed

SOLVER_NOISE = 1e-4  # of a series' level: no smaller difference between two runs means anything
WORST_NOISE = 3e-3  # no larger difference is put down to the solver


def root_mean_square(values: np.ndarray) -> float:
    return float(np.sqrt(np.mean(np.square(values)))) if len(values) else 0.0


class Observations:
    def __init__(self, observed: Sequence[Observed]) -> None:
        self.series = list(observed)
        self.values = np.concatenate([series.values for series in observed]).astype(float)
        self.censored = np.concatenate([series.censored for series in observed]).astype(int)
        ends = np.cumsum([len(series.values) for series in observed])
        self.rows = [slice(end - len(series.values), end) for series, end in zip(observed, ends, strict=True)]

    def levels(self, model: np.ndarray) -> np.ndarray:
        """Return for each sample the typical size of its series: as measured, or else as modelled."""
        levels = np.empty(len(model))
        for rows in self.rows:
            levels[rows] = root_mean_square(self.values[rows]) or root_mean_square(model[rows]) or 1.0
        return levels

    def relative_size(self, change: np.ndarray, model: np.ndarray) -> float:
        """Return the size of a change to the model's values, in the series where it shows most."""
        return max(
            root_mean_square(change[rows])
            / (max(root_mean_square(model[rows]), root_mean_square(self.values[rows])) or 1.0)
            for rows in self.rows
        )
