"""The ends of the intervals, tested by trials along each unknown's profile.

The profile is the least cost with one unknown held. An interval ends where that has risen as far as it would
at the end of the linear interval, so a linear model keeps that, and a curved one gets a lopsided interval.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import brentq

from pyorchestrator.studies.fit.estimation.covariance import Uncertainty
from pyorchestrator.studies.fit.estimation.objective import Objective
from pyorchestrator.studies.fit.estimation.ridges import find_ridges
from pyorchestrator.studies.fit.estimation.samples import SOLVER_NOISE
from pyorchestrator.studies.fit.estimation.trials import Tangent, Trials

_MOST_ROUNDS = 6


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
    repeats: int = 0  # of the trial at this distance
    has_failed: bool = False  # a trial of it did not run
    effect: float = 0.0  # the largest relative departure of its trials from the tangent


@dataclass(frozen=True)
class Profiles:
    ends: list[tuple[End, End]]
    is_ridge: np.ndarray  # for each unknown; the interval is then its range
    lowest: Tangent  # through the trial of least cost: the estimate, unless the search missed something


def trace_profiles(trials: Trials, objective: Objective, best: Tangent, uncertainty: Uncertainty) -> Profiles:
    is_ridge = find_ridges(trials, objective, best)
    pairs = [_first_ends(objective, best, uncertainty, index, ridge) for index, ridge in enumerate(is_ridge)]
    all_ends = [end for pair in pairs for end in pair]
    least = objective.cost(best.model)
    tried = [(0.0, best)]  # each trial with its rise
    for _ in range(_MOST_ROUNDS):
        ends = [end for end in all_ends if not end.is_found]
        points = [_refit(objective, end, best) for end in ends]
        for end, point, model in zip(ends, points, trials.run("intervals", points), strict=True):
            if model is None:
                end.has_failed = True
                end.distance = (end.inside[0] + end.distance) / 2
                continue
            end.tangent = end.tangent.corrected(point, model) if end.repeats else best.moved(point, model)
            end.effect = max(
                end.effect, trials.samples.relative_size(model - best.predict(point), best.model)
            )
            _advance(objective, end, best)
            tried.append((objective.cost(model) - least, best.moved(point, model)))
    for end in all_ends:
        if not end.is_found:
            end.distance = _cautious_distance(end, uncertainty)
        # Every trial that fits well enough lies within the interval, whichever profile it was made for.
        offsets = [trial.point[end.index] - best.point[end.index] for rise, trial in tried if rise < end.rise]
        end.distance = max(end.distance, *(end.side * offset for offset in offsets))
    return Profiles(pairs, is_ridge, min(tried, key=lambda trial: trial[0])[1])


def _first_ends(
    objective: Objective, best: Tangent, uncertainty: Uncertainty, index: int, is_ridge: bool
) -> tuple[End, End]:
    """Begin at the linear interval. One far shorter than a difference needs no trial."""
    # However exact the data, an interval holds whatever the solver cannot tell from the estimate.
    resolved = max(objective.cost_of_shift(best.model, SOLVER_NOISE), objective.cost_of_noise(best))
    rise = max(uncertainty.rises[index], resolved)
    width = 1.0 if is_ridge else float(np.sqrt(rise * uncertainty.inverse[index, index]))
    if not best.jacobian[:, index].any():
        width, rise = 1.0, rise + 4 * objective.cost_of_noise(best)
    is_short = width < abs(best.steps[index]) / 2
    low, high = (
        End(index, side, room, min(width, room), rise, best, is_found=room == 0 or is_short or is_ridge)
        for side, room in ((-1, best.point[index]), (1, 1 - best.point[index]))
    )
    for end in (low, high):
        if not end.is_found:
            _draw_in(objective, end, best)
    return low, high


def _cautious_distance(end: End, uncertainty: Uncertainty) -> float:
    """Place an end that the trials did not find: as far out as they leave possible, unless they failed."""
    if end.outside is not None:
        return end.outside[0]
    if end.has_failed:
        return min(max(end.distance, uncertainty.half_widths[end.index]), end.room)
    return end.room


def _refit(objective: Objective, end: End, best: Tangent) -> np.ndarray:
    """Return the best point at the end's distance, on the tangent through its latest trial."""
    point, reach = end.tangent.point.copy(), np.ones(len(best.point))
    held = best.point[end.index] + end.side * end.distance
    point[end.index], reach[end.index] = held if end.distance < end.room else max(end.side, 0), 0
    return objective.minimise(end.tangent.moved(point, end.tangent.predict(point)), reach)


def _height(objective: Objective, end: End, best: Tangent) -> float:
    rise = objective.cost(end.tangent.predict(_refit(objective, end, best))) - objective.cost(best.model)
    return float(np.sqrt(max(rise, 0) / end.rise))


def _draw_in(objective: Objective, end: End, best: Tangent) -> None:
    """Shorten the first guess if even the tangent rises sooner, as when another unknown meets its bound."""
    if _height(objective, end, best) > 1.2:

        def excess(distance: float) -> float:
            return _height(objective, replace(end, distance=distance), best) - 1

        end.distance = brentq(excess, 0, end.distance, rtol=0.02)


def _advance(objective: Objective, end: End, best: Tangent) -> None:
    """Take the height from the latest trial, and guess the distance at which it is 1."""
    height = _height(objective, end, best)
    # A trial far up the wall of a curved valley says little of its floor, so it is made again further down.
    is_on_wall = objective.cost(end.tangent.model) - objective.cost(best.model) > 2 * height**2 * end.rise
    end.repeats = end.repeats + 1 if is_on_wall and height > 0.9 and end.repeats < 2 else 0
    if end.repeats:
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
        # Behind a cliff, such as a washout, a straight line would put the end far too near.
        end.distance = near + (far - near) * max((1 - low) / (high - low), 0.3 if high > 2 else 0)
        end.is_found = abs(height - 1) < 0.2 or far - near < 0.2 * far
