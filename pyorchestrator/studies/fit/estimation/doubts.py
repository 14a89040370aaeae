"""Why the data do not determine an unknown, in words."""

from collections.abc import Sequence

import numpy as np

from .covariance import Uncertainty
from .problem import Estimated
from .profiles import End
from .samples import SOLVER_NOISE
from .space import Space
from .trials import Tangent

_NO_EFFECT = 20 * SOLVER_NOISE  # the relative change of the model's values over a whole range
_WIDE = 0.7  # of the range


def has_no_effect(ends: tuple[End, End]) -> bool:
    return all(end.distance == end.room and end.effect < _NO_EFFECT and not end.has_failed for end in ends)


def judge(
    space: Space,
    best: Tangent,
    uncertainty: Uncertainty,
    ends: Sequence[tuple[End, End]],
    rivals: Sequence[np.ndarray],
) -> list[Estimated]:
    """Give each unknown its interval and its doubt. The rivals are other optima that fit about as well."""
    lows = best.point - [low.distance for low, _ in ends]
    highs = np.array(
        [1.0 if high.distance == high.room else best.point[high.index] + high.distance for _, high in ends]
    )
    values, low_values, high_values = (space.values(point) for point in (best.point, lows, highs))
    results = []
    for index, unknown in enumerate(space.unknowns):
        value, low, high = float(values[index]), float(low_values[index]), float(high_values[index])
        is_wide = highs[index] - lows[index] > _WIDE or (low > 0 and high > 10 * low)
        partner = _partner(uncertainty, ends, index)
        others = [float(space.values(rival)[index]) for rival in rivals]
        others = [other for other in others if not low <= other <= high]
        doubt = ""
        if has_no_effect(ends[index]):
            doubt = "it has no effect on what was measured; leave it out, or measure what it changes"
        elif partner is not None and (is_wide or _is_held_by_bound(uncertainty, ends[index], partner)):
            doubt = (
                f"it cannot be told from {space.unknowns[partner].name}, since a change in one makes up "
                "for a change in the other; fit only one of them, or measure what sets them apart"
            )
        elif best.point[index] in (0, 1) and highs[index] - lows[index] < 1:
            side = "upper" if best.point[index] else "lower"
            doubt = (
                f"it ended on its {side} bound, {value:g}; widen the range if a value beyond it is "
                "plausible, or else look for what the model lacks"
            )
        elif others:
            doubt = (
                f"another start ended at {others[0]:.4g} and fits about as well; narrow the range, "
                "or measure something that sets the two apart"
            )
        elif is_wide:
            doubt = (
                f"its interval is so wide that it says little within the range of {unknown.low:g} to "
                f"{unknown.high:g}; leave it out, or add measurements that depend on it"
            )
        results.append(Estimated(value, min([low, *others]), max([high, *others]), doubt))
    return results


def _partner(uncertainty: Uncertainty, ends: Sequence[tuple[End, End]], index: int) -> int | None:
    """Return the unknown that most takes this one's place, if holding all others narrows it threefold."""
    inverse = uncertainty.inverse
    if inverse[index, index] * np.linalg.inv(inverse)[index, index] < 3**2:
        return None
    likeness = np.abs(inverse[index]) / np.sqrt(np.diag(inverse))
    others = [other for other in range(len(ends)) if other != index and not has_no_effect(ends[other])]
    return max(others, key=lambda other: likeness[other], default=None)


def _is_held_by_bound(uncertainty: Uncertainty, ends: tuple[End, End], partner: int) -> bool:
    """Tell whether it is the ranges, and not the data, that end the interval on both sides."""
    return uncertainty.half_widths[partner] > 1 or all(
        end.distance == end.room or end.tangent.point[partner] in (0, 1) for end in ends
    )
