"""Judges from a look at the states, every ten days or so, whether a plant is settling."""

import math

import numpy as np

from pyorchestrator.fmi.access import Array

SETTLED = 1e-6  # relative change from one look to the next
NOISE = 1e-4  # a change below this that no longer shrinks is the integrators'
SMALL = 1e-3  # a state below this is judged as if it were this large
PROGRESS = 0.99  # of the least change so far, which a look must beat
PATIENCE = 6  # looks without progress, for noise
MOST_PATIENCE = 60  # the same, before giving up
LEAST_GROWTH = 0.002  # of its logarithm in each stride, for a population that is coming back
EVEN = 0.9  # its least growth over its greatest; rounding errors do not grow so evenly
PILE = 10  # a state that has grown by this factor, and still grows, has no way out

_PILING = "It only grows: see that something takes it out."
_CREEPING = "It settles very slowly, as a population does at the edge of washout."
_SWINGING = (
    "If it works in cycles, give 'cycle' under [protocol]. If a controller oscillates, lower its gain."
)


def sizes_of(levels: Array) -> Array:
    return np.maximum(np.abs(levels), SMALL)


def changes_between(before: Array, after: Array) -> Array:
    return np.abs(after - before) / sizes_of(after)


class Settling:
    def __init__(self, count: int) -> None:
        self.changes = np.zeros(count)  # of each state, up to the last look
        self.least = math.inf  # of the looks' greatest changes
        self.idle_looks = 0  # since the last progress
        self.is_recovering = False  # a population is too small to count, but on its way up
        self._looks: list[Array] = []
        self._peaks = np.full(count, SMALL)
        self._least_of_peak = math.inf

    @property
    def change(self) -> float:
        return float(self.changes.max(initial=0))

    @property
    def is_settled(self) -> bool:
        is_noise = self.change < NOISE and self.idle_looks >= PATIENCE
        return (self.change < SETTLED or is_noise) and not self.is_recovering

    @property
    def is_closing_in(self) -> bool:
        return not self.idle_looks and not self.is_recovering

    def look(self, path: list[Array]) -> None:
        """`path` has the states a stride apart, from the last look until now."""
        before, after = path[0], path[-1]
        self._looks.append(after)
        self.changes, self._peaks = changes_between(before, after), np.maximum(self._peaks, np.abs(after))
        self.is_recovering = _is_recovering(np.array(path))
        if self.is_recovering:  # the plant will have to settle anew
            self.least = math.inf

        # What washes out loses the same share at every look, so its progress shows only against its peak.
        of_peak = float((np.abs(after - before) / self._peaks).max(initial=0))
        is_washing_out = self.change > NOISE and of_peak < PROGRESS * self._least_of_peak
        if self.change < PROGRESS * self.least or is_washing_out:
            self.idle_looks = 0
        else:
            self.idle_looks += 1
        self.least, self._least_of_peak = min(self.least, self.change), min(self._least_of_peak, of_peak)

    def culprit(self) -> tuple[int, str]:
        """Return the position of the state that keeps the plant moving, and advice."""
        first, last = self._looks[0], self._looks[-1]
        piles = (self.changes > NOISE) & (last == self._peaks) & (last > PILE * np.abs(first))
        if piles.any():  # that keeps all else moving, so it is the cause
            return int(np.argmax(self.changes * piles)), _PILING
        position = int(np.argmax(self.changes))
        moves = np.diff([look[position] for look in self._looks[-2 * PATIENCE :]])
        return position, _CREEPING if (moves >= 0).all() or (moves <= 0).all() else _SWINGING


def _is_recovering(path: Array) -> bool:
    """Tell whether a state that is too small to count grows at an even rate along `path`."""
    is_scarce = ((path > 0) & (path < SMALL)).all(axis=0)
    growths = np.diff(np.log(path[:, is_scarce]), axis=0)
    least, most = growths.min(axis=0), growths.max(axis=0)
    return bool(((least > LEAST_GROWTH) & (least > EVEN * most)).any())
