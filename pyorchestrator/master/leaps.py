"""Tells where a march is heading, once it has become a sum of decaying modes.

This is reduced rank extrapolation. It seeks the weights, with a sum of 1, that make the weighted sum of the
last differences least. The same weights on the states give the limit. As the coefficients of a polynomial,
their roots are the factors by which the modes change in one stride, so they also show whether all decay.
"""

import math

import numpy as np

from pyorchestrator.fmi.access import Array

MOST_MODES = 7
LEAST_GAIN = 4  # the limit must be expected to move this many times more slowly than the march does
SLOWEST = 400  # days; a mode with a longer time constant may be something that piles up
FARTHEST = 0.5  # of a state's size, in one leap
LEAST_KEPT = 0.1  # of a state, so that no leap kills a population


def leap(path: Array, sizes: Array, stride_days: float) -> Array | None:
    """Return the states from which to go on, if any. `path` has a row of them for each stride."""
    weights = _weights(np.diff(path[-MOST_MODES - 2 :], axis=0) / sizes, math.exp(-stride_days / SLOWEST))
    if weights is None:
        return None
    last = path[-1]
    move = weights @ (path[-len(weights) :] - last)
    washes_out = move * np.sign(last) < -(1 - LEAST_KEPT) * np.abs(last)
    move[washes_out] = -(1 - LEAST_KEPT) * last[washes_out]
    reach = np.abs(move / sizes)[~washes_out].max(initial=FARTHEST)
    return last + move * (FARTHEST / reach)


def _weights(differences: Array, largest_factor: float) -> Array | None:
    """Try each number of modes, and return the best weights under which every mode decays."""
    newest = differences[-1]
    best, least = None, np.linalg.norm(newest) / LEAST_GAIN
    for modes in range(1, len(differences)):
        used = differences[-modes - 1 :]
        earlier = np.linalg.lstsq((used[:-1] - newest).T, -newest, rcond=None)[0]
        weights = np.append(earlier, 1 - earlier.sum())
        remainder = np.linalg.norm(weights @ used)
        if remainder < least and (np.abs(np.roots(weights[::-1])) < largest_factor).all():
            best, least = weights, remainder
    return best
