"""The ends of the intervals, tested by trials along each unknown's profile.

The profile is the least cost with one unknown held. An interval ends where that has risen as far as it would
at the end of the linear interval, so a linear model keeps that, and a curved one gets a lopsided interval.
"""

from dataclasses import dataclass

import numpy as np

from .covariance import Uncertainty
from .objective import Objective
from .trials import Tangent, Trials

_MOST_ROUNDS = 5


@dataclass
class End:
    """The search for one end. A height is √(rise / the rise at the end): nearly linear, and 1 there."""

    index: int
    side: int  # −1 for the low end, 1 for the high
    room: float  # the distance to the bound
    distance: float  # from the estimate: the best guess so far
    rise: float
    tangent: Tangent  # through the latest trial
    inside: tuple[float, float] = (0.0, 0.0)  # a distance, and the height there
    outside: tuple[float, float] | None = None
    is_found: bool = False
    is_repeated: bool = False
    has_failed: bool = False  # a trial of it did not run
    effect: float = 0.0  # the largest relative change of the model's values in its trials


@dataclass(frozen=True)
class Profiles:
    ends: list[tuple[End, End]]
    lowest: (
        Tangent  # through the trial of least cost, which is the estimate unless the search missed something
    )


def trace_profiles(trials: Trials, objective: Objective, best: Tangent, uncertainty: Uncertainty) -> Profiles:
    pairs = [_first_ends(objective, best, uncertainty, index) for index in range(len(best.point))]
    lowest = best
    for _ in range(_MOST_ROUNDS):
        ends = [end for pair in pairs for end in pair if not end.is_found]
        points = [_refit(objective, end, best) for end in ends]
        for end, point, model in zip(ends, points, trials.run("intervals", points), strict=True):
            if model is None:
                end.has_failed = True
                end.distance = (end.inside[0] + end.distance) / 2
                continue
            end.tangent = best.moved(point, model)
            end.effect = max(end.effect, trials.samples.relative_size(model - best.model, best.model))
            _advance(objective, end, best)
            if objective.cost(model) < objective.cost(lowest.model):
                lowest = end.tangent
    for pair in pairs:
        for end in pair:
            if not end.is_found and end.outside is None:  # nothing showed that the data exclude the rest
                guess = uncertainty.half_widths[end.index] if end.has_failed else end.room
                end.distance = min(max(end.distance, guess), end.room)
    return Profiles(pairs, lowest)


def _first_ends(objective: Objective, best: Tangent, uncertainty: Uncertainty, index: int) -> tuple[End, End]:
    """Begin at the linear interval, or far out if what sets this unknown apart may be the solver's noise."""
    step, width, rise = abs(best.steps[index]), uncertainty.half_widths[index], uncertainty.rises[index]
    # A step along the profile raises the cost by `signal`. The noise of the differences in it gives `blur`.
    direction = uncertainty.inverse[index] / uncertainty.inverse[index, index]
    signal = step**2 / uncertainty.inverse[index, index]
    noise = _cost_of_noise(objective, best)
    blur = noise * float(np.sum((direction * step / best.steps) ** 2))
    is_blurred = (
        signal < 4 * blur and np.abs(np.delete(uncertainty.correlations[index], index)).max(initial=0) > 0.7
    )
    if is_blurred:
        width, rise = max(width, 8 * step), rise + 4 * noise
    low, high = (
        End(index, side, room, min(width, room), rise, best, is_found=room == 0 or width < step / 2)
        for side, room in ((-1, best.point[index]), (1, 1 - best.point[index]))
    )
    return low, high


def _cost_of_noise(objective: Objective, best: Tangent) -> float:
    """Return at most how much the solver's noise in one run adds to the cost."""
    if best.roughness is None:
        return 0.0
    costs = (objective.weights / objective.errors**2) @ best.roughness**2
    return float(min(costs[np.isfinite(costs)], default=0.0))


def _refit(objective: Objective, end: End, best: Tangent) -> np.ndarray:
    """Return the best point at the end's distance, on the tangent through its latest trial."""
    low, high = np.zeros(len(best.point)), np.ones(len(best.point))
    held = best.point[end.index] + end.side * end.distance if end.distance < end.room else max(end.side, 0)
    low[end.index] = high[end.index] = held
    return objective.minimise(end.tangent, low, high)


def _advance(objective: Objective, end: End, best: Tangent) -> None:
    """Take the height from the latest trial, and guess the distance at which it is 1."""
    least = objective.cost(best.model)
    rise = objective.cost(end.tangent.predict(_refit(objective, end, best))) - least
    height = float(np.sqrt(max(rise, 0) / end.rise))
    # A trial far up the wall of a curved valley says little of its floor, so it is made again nearer to that.
    end.is_repeated = (
        not end.is_repeated and height > 0.8 and objective.cost(end.tangent.model) - least > 4 * rise
    )
    if end.is_repeated:
        return
    if height < 1:
        end.inside = end.distance, height
    else:
        end.outside = end.distance, height
    near, low = end.inside
    if end.outside is None:
        end.distance = min(near / low**1.5 if low > 0.3 else end.room, end.room)
        end.is_found = near == end.room or low > 0.85
    else:
        far, high = end.outside
        end.distance = near + (far - near) * (1 - low) / (high - low)
        end.is_found = abs(height - 1) < 0.2 or far - near < 0.2 * far
