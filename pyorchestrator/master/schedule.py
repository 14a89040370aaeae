"""What a source or a log delivers over time: straight lines between the rows of a table."""

from bisect import bisect_right
from copy import copy

import numpy as np

from pyorchestrator.fmi.access import Array
from pyorchestrator.master.clock import DAY, NEVER, SECOND

_ROWS_AT_ONCE = 8192
_SMALL_SHIFT = 0.1  # of the time between two rows


class Schedule:
    """After its last row, a table holds for one more interval, or runs into its first row if it repeats.

    With `steps`, each row holds until one tick before the next.
    """

    def __init__(self, days: Array, values: Array, repeats: bool = False, steps: bool = False) -> None:
        ticks, rows = np.unique(_ticks(days), return_index=True)
        values = values if len(rows) == len(values) else values[rows]
        last_interval = int(ticks[-1] - ticks[-2]) if len(ticks) > 1 else NEVER
        # A table that ends on a whole day has its closing row.
        is_closed = len(ticks) > 1 and ticks[-1] % DAY == 0
        self.length = int(ticks[-1]) + (0 if is_closed else last_interval)
        self.repeats = repeats and len(ticks) > 1
        if not is_closed:
            ticks = np.append(ticks, self.length)
            values = np.concatenate([values, values[:1] if self.repeats else values[-1:]])
        if steps:
            ticks, rows = np.unique(np.append(ticks, ticks[1:] - 1), return_index=True)
            values = np.concatenate([values, values[:-1]])[rows]
        self.ticks, self.values = ticks, values
        self.slopes = np.diff(values, axis=0)  # per second
        self.slopes *= SECOND / np.diff(ticks)[:, np.newaxis]
        self._knots: list[int] = ticks.tolist()

    @staticmethod
    def constant(values: Array) -> "Schedule":
        return Schedule(np.zeros(1), values[np.newaxis])

    def with_means(self, places: list[int], means: Array) -> "Schedule":
        """Return a copy whose columns at `places` are scaled to those of `means`."""
        scaled, unscaled = copy(self), self.mean()
        scaled.values, scaled.slopes = self.values.copy(), self.slopes.copy()
        for place in places:
            factor = means[place] / unscaled[place] if unscaled[place] else 0.0
            scaled.values[:, place] = factor * self.values[:, place] if unscaled[place] else means[place]
            scaled.slopes[:, place] *= factor
        return scaled

    @property
    def mean_flow(self) -> float:
        return float(np.trapezoid(self.values[:, 0], self.ticks) / self.length)

    def locate(self, time: int) -> tuple[int, int, int]:
        """Return the row at or before `time`, its tick, and the tick of the next."""
        offset = time - time % self.length if self.repeats else 0
        row = bisect_right(self._knots, time - offset, 1, len(self.slopes)) - 1
        return row, offset + self._knots[row], offset + self._knots[row + 1]

    def at(self, times: np.ndarray) -> Array:
        """Return each column at the ticks `times`, as a row."""
        local = times % self.length if self.repeats else times
        rows = np.empty((self.values.shape[1], len(times)))
        for row, column in zip(rows, self.values.T, strict=True):
            row[:] = np.interp(local, self.ticks, column)
        return rows

    def total(self, start: int, end: int) -> Array:
        """Return the exact integrals of Q, Q*T and Q*c, with time in days."""
        total = np.zeros(self.values.shape[1])
        while start < end:
            row, before, _ = self.locate(start)
            offset = before - self._knots[row]
            ticks = self.ticks[row : row + _ROWS_AT_ONCE] + offset
            count = min(int(np.searchsorted(ticks, end)), len(ticks) - 1)
            ticks, values = ticks[: count + 1], self.values[row : row + count + 1]
            cut = np.clip(ticks, start, end)
            shares = (cut[[0, -1]] - ticks[[0, -2]]) / np.diff(ticks)[[0, -1]]
            first, last = values[[0, -2]] + shares[:, np.newaxis] * (values[[1, -1]] - values[[0, -2]])
            values = np.vstack([first, values[1:-1], last])
            days, flow = np.diff(cut) / DAY, values[:, 0].copy()
            values[:, 0] = 1
            total += (days * (2 * flow[:-1] + flow[1:])) @ values[:-1] / 6
            total += (days * (flow[:-1] + 2 * flow[1:])) @ values[1:] / 6
            start = int(cut[-1])
        return total

    def mean(self) -> Array:
        """Return the mean flow, with the flow-weighted mean of the rest."""
        if self.length < NEVER and self.values.shape[1] == 1:  # a log, which may be negative
            return np.array([self.mean_flow])
        if self.length >= NEVER or (total := self.total(0, self.length))[0] <= 0:
            return self.values.mean(axis=0)
        return np.concatenate([[total[0] * DAY / self.length], total[1:] / total[0]])


def _ticks(days: Array) -> np.ndarray:
    """Round to seconds, as files give 15 minutes as 0.0104167 days, unless the rows are too close."""
    seconds = days * (DAY // SECOND)
    is_coarse = np.abs(seconds - np.rint(seconds)).max() <= _SMALL_SHIFT * np.diff(seconds).min(
        initial=np.inf
    )
    return (np.rint(seconds) * SECOND if is_coarse else np.rint(seconds * SECOND)).astype(np.int64)
