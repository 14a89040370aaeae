"""Coordinates in which each unknown's range runs from 0 to 1."""

from collections.abc import Sequence

import numpy as np

from pyorchestrator.studies.fit.estimation.problem import Unknown


class Space:
    """u = (x − low) / (high − low), or the same of the logarithms."""

    def __init__(self, unknowns: Sequence[Unknown]) -> None:
        self.unknowns = list(unknowns)
        self.size = len(unknowns)
        self._is_log = np.array([unknown.is_log for unknown in unknowns], dtype=bool)
        self._low = np.array([unknown.low for unknown in unknowns], dtype=float)
        self._high = np.array([unknown.high for unknown in unknowns], dtype=float)
        self._origin = self._stretch(self._low)
        self._width = self._stretch(self._high) - self._origin
        initial = np.array([np.nan if unknown.initial is None else unknown.initial for unknown in unknowns])
        self._initial = np.clip(initial, self._low, self._high)
        # The plant's values, moved inside the range; the middle where it has none.
        self.home = np.nan_to_num((self._stretch(self._initial) - self._origin) / self._width, nan=0.5)

    def values(self, point: np.ndarray) -> np.ndarray:
        """Return the unknowns' values. The bounds and the plant's values come back without rounding."""
        values = self._origin + point * self._width
        values[self._is_log] = np.exp(values[self._is_log])
        values = np.where((point == self.home) & ~np.isnan(self._initial), self._initial, values)
        values = np.clip(values, self._low, self._high)
        return np.select([point <= 0, point >= 1], [self._low, self._high], values)

    def magnitudes(self, point: np.ndarray) -> np.ndarray:
        """Return the distance that changes each value by its own size, or near 0 by a tenth of its range."""
        linear = np.maximum(np.abs(self.values(point)) / self._width, 0.1)
        return np.where(self._is_log, 1 / self._width, linear)

    def sample(self, count: int, seed: int) -> np.ndarray:
        """Return a Latin hypercube: each unknown takes one value in each of `count` equal parts."""
        random = np.random.default_rng(seed)
        parts = np.column_stack([random.permutation(count) for _ in range(self.size)])
        return (parts + random.uniform(0.25, 0.75, parts.shape)) / count

    def _stretch(self, values: np.ndarray) -> np.ndarray:
        stretched = values.astype(float)
        stretched[self._is_log] = np.log(stretched[self._is_log])
        return stretched
