"""Why the data do not determine an unknown, in words."""

from collections.abc import Sequence

import numpy as np

from pyorchestrator.studies.fit.estimation.covariance import Uncertainty
from pyorchestrator.studies.fit.estimation.problem import Estimated
from pyorchestrator.studies.fit.estimation.profiles import End, Profiles
from pyorchestrator.studies.fit.estimation.samples import WORST_NOISE, Observations
from pyorchestrator.studies.fit.estimation.space import Space
from pyorchestrator.studies.fit.estimation.trials import Tangent

_WIDE = 0.7  # of the range
_ALIKE = 0.9  # the correlation from which two unknowns take each other's place


def find_idle(samples: Observations, best: Tangent, profiles: Profiles) -> np.ndarray:
    """Tell which unknowns change next to nothing, by their slopes and at both ends of their ranges."""
    return np.array(
        [
            samples.relative_size(column, best.model) < WORST_NOISE
            and all(
                end.distance == end.room and end.effect < WORST_NOISE and not end.has_failed for end in ends
            )
            for column, ends in zip(best.jacobian.T, profiles.ends, strict=True)
        ]
    )


def judge(
    space: Space,
    best: Tangent,
    uncertainty: Uncertainty,
    profiles: Profiles,
    is_idle: np.ndarray,
    rivals: Sequence[np.ndarray],
) -> list[Estimated]:
    """Give each unknown its interval and its doubt. The rivals are other optima that fit about as well."""
    lows = best.point - [low.distance for low, _ in profiles.ends]
    highs = np.array(
        [
            1.0 if end.distance == end.room else best.point[end.index] + end.distance
            for _, end in profiles.ends
        ]
    )
    values, low_values, high_values = (space.values(point) for point in (best.point, lows, highs))
    is_wide = (highs - lows > _WIDE) | ((low_values > 0) & (high_values > 10 * low_values))
    partners = _find_partners(uncertainty, profiles, is_idle, is_wide)
    results = []
    for index, unknown in enumerate(space.unknowns):
        value, low, high = float(values[index]), float(low_values[index]), float(high_values[index])
        margin = abs(best.steps[index])
        distant = [
            rival for rival in rivals if not lows[index] - margin <= rival[index] <= highs[index] + margin
        ]
        others = [float(space.values(rival)[index]) for rival in distant]
        doubt = ""
        if is_idle[index]:
            doubt = "it has no effect on what was measured; leave it out, or measure what it changes"
        elif index in partners:
            doubt = (
                f"it cannot be told from {space.unknowns[partners[index]].name}, since a change in one makes "
                "up for a change in the other; fit only one of them, or measure what sets them apart"
            )
        elif best.point[index] in (0, 1) and highs[index] - lows[index] < _WIDE:
            side = "upper" if best.point[index] else "lower"
            doubt = (
                f"it ended on its {side} bound, {value:g}, and the other estimates rest on that; widen the "
                "range if a value beyond it is plausible, or else look for what the model lacks"
            )
        elif others:
            doubt = (
                f"another start ended at {others[0]:.4g} and fits about as well; narrow the range, "
                "or measure what sets the two apart"
            )
        elif not best.jacobian[:, index].any():
            doubt = (
                f"it has no effect near {value:.4g}, though it has elsewhere in its range; narrow the range "
                "to where it acts, or use more starts"
            )
        elif is_wide[index]:
            doubt = (
                f"its interval is so wide that it says little within the range of {unknown.low:g} to "
                f"{unknown.high:g}; leave it out, or add measurements that depend on it"
            )
        results.append(Estimated(value, min([low, *others]), max([high, *others]), doubt))
    return results


def _find_partners(
    uncertainty: Uncertainty, profiles: Profiles, is_idle: np.ndarray, is_wide: np.ndarray
) -> dict[int, int]:
    """Return, for each unknown that is undetermined because of others, the one that most takes its place."""
    inverse = uncertainty.inverse
    deviations = np.sqrt(np.diag(inverse))
    likeness = np.abs(inverse) / np.outer(deviations, deviations) * ~is_idle
    np.fill_diagonal(likeness, 0)
    # By this factor an interval would narrow if all other unknowns were known.
    inflations = deviations * np.sqrt(np.abs(np.diag(np.linalg.inv(inverse))))
    is_open = [all(end.distance == end.room for end in ends) for ends in profiles.ends]
    partners = {}
    for index, ends in enumerate(profiles.ends):
        partner = int(np.argmax(likeness[index]))
        is_alike = likeness[index, partner] > _ALIKE
        is_held = is_alike and (is_open[partner] or _is_held_by_bounds(ends, partner))
        if profiles.is_ridge[index] or (inflations[index] > 3 and (is_wide[index] or is_held)):
            partners[index] = partner
    return partners


def _is_held_by_bounds(ends: tuple[End, End], partner: int) -> bool:
    """Tell whether it is the ranges, and not the data, that end an interval on both sides."""
    return all(end.distance == end.room or end.tangent.point[partner] in (0, 1) for end in ends)
