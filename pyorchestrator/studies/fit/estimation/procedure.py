"""An estimation from beginning to end: search, reweigh, polish, and test the intervals."""

from collections.abc import Sequence

import numpy as np

from pyorchestrator.errors import SimulationError
from pyorchestrator.studies.fit.estimation.covariance import Uncertainty, assess
from pyorchestrator.studies.fit.estimation.doubts import find_idle, judge
from pyorchestrator.studies.fit.estimation.noise import study_noise
from pyorchestrator.studies.fit.estimation.objective import Objective
from pyorchestrator.studies.fit.estimation.problem import Estimate, Evaluate, Loss, Observed, Start, Unknown
from pyorchestrator.studies.fit.estimation.profiles import trace_profiles
from pyorchestrator.studies.fit.estimation.residuals import (
    describe_scatter,
    note_assumed_errors,
    warn_of_misfit,
    warn_of_outliers,
)
from pyorchestrator.studies.fit.estimation.samples import WORST_NOISE, Observations
from pyorchestrator.studies.fit.estimation.search import Descent, begin_descents, descend
from pyorchestrator.studies.fit.estimation.space import Space
from pyorchestrator.studies.fit.estimation.trials import Tangent, Trials
from pyorchestrator.studies.fit.estimation.weights import first_objective, reweigh

_MOST_RESTARTS = 2


def estimate(
    unknowns: Sequence[Unknown],
    observed: Sequence[Observed],
    evaluate: Evaluate,
    *,
    loss: Loss = "linear",
    starts: int = 3,
    seed: int = 0,
) -> Estimate:
    """Fit the unknowns, and say how far to trust them. A seed always asks `evaluate` for the same points.

    There must be an unknown, and a sample in each series. The estimates together are a point that ran.
    """
    space, samples = Space(unknowns), Observations(observed)
    trials = Trials(space, samples, evaluate)
    objective, descents, is_home_lost = _begin(trials, loss, starts, seed)
    descend(trials, objective, descents, is_polish=False)
    leader = min(descents, key=lambda descent: objective.cost(descent.tangent.model))

    for restart in range(_MOST_RESTARTS + 1):
        objective, has_converged = _polish(trials, objective, leader)
        best = leader.tangent
        noises = study_noise(objective, best)
        uncertainty = assess(noises)
        profiles = trace_profiles(trials, objective, best, uncertainty)
        # A trial of the intervals may find a way off a plateau, or the new weights favour another start.
        found = [profiles.lowest, *(descent.tangent for descent in descents)]
        lowest = min(found, key=lambda tangent: objective.cost(tangent.model))
        if not _is_clearly_better(objective, lowest.model, best, uncertainty):
            break
        has_converged = False
        if restart < _MOST_RESTARTS:
            leader = next((descent for descent in descents if descent.tangent is lowest), leader)
            leader.tangent = trials.tangent("search", lowest.point, lowest.model, trials.steps(lowest.point))

    is_idle = find_idle(samples, best, profiles)
    rivals = _rivals(objective, descents, leader, uncertainty)
    parameters = judge(space, best, uncertainty, profiles, is_idle, rivals)
    correlations = uncertainty.correlations
    correlations[is_idle, :] = correlations[:, is_idle] = np.nan
    scatter = describe_scatter(objective, best, noises)
    warnings = _warn_of_search(trials, has_converged)
    warnings += _warn_of_failures(objective, leader, uncertainty)
    warnings += warn_of_outliers(objective, best, uncertainty, scatter)
    warnings += warn_of_misfit(objective, best, noises, scatter)
    records = [
        Start(
            space.values(descent.begin),
            space.values(descent.tangent.point),
            objective.cost(descent.tangent.model),
        )
        for descent in descents
    ]
    if is_home_lost:
        records.insert(0, Start(space.values(space.home), space.values(space.home), np.inf))
    return Estimate(parameters, correlations, scatter, records, warnings, note_assumed_errors(noises))


def _begin(trials: Trials, loss: Loss, starts: int, seed: int) -> tuple[Objective, list[Descent], bool]:
    """Start from the plant's values and the best of a Latin hypercube. Tell if the former failed."""
    space = trials.space
    count = 2 * max(space.size, starts) + 1
    points = [space.home, *(space.sample(count, seed) if starts > 1 else [])]
    models = trials.run("starts", points)
    if all(model is None for model in models):
        points += list(space.sample(count + 1, seed + 1))
        models = trials.run("starts", points)
    ran = [(point, model) for point, model in zip(points, models, strict=True) if model is not None]
    if not ran:
        raise SimulationError(
            f"none of {len(points)} trials across the parameters' ranges could be run. "
            "Check that the plant runs as it is, and narrow the ranges."
        )
    objective = first_objective(trials.samples, ran[0][1], loss)
    ran.sort(key=lambda trial: (trial[0] is not space.home, objective.cost(trial[1])))
    return objective, begin_descents(trials, ran[:starts]), models[0] is None


def _polish(trials: Trials, objective: Objective, leader: Descent) -> tuple[Objective, bool]:
    """Reweigh and descend in turn, until that gains about a standard error. Tell if it came to rest."""
    rough = leader.tangent
    # The search's differences are used again, unless their length was far off.
    steps = trials.steps(rough.point, rough)
    steps = np.where(np.abs(np.log(np.abs(steps / rough.steps))) < 1, rough.steps, steps)
    central = trials.tangent("polish", rough.point, rough.model, steps, is_central=True)
    leader.tangent = _send_idle_home(trials, central)
    for _ in range(4):
        before = leader.tangent.model
        objective = reweigh(objective, leader.tangent)
        unfinished = descend(trials, objective, [leader], is_polish=True)
        gain = objective.cost(before) - objective.cost(leader.tangent.model)
        if unfinished or gain < 100 * objective.negligible(before):
            break
    leader.tangent = _send_idle_home(trials, leader.tangent)
    return objective, not unfinished


def _send_idle_home(trials: Trials, best: Tangent) -> Tangent:
    """Give each unknown that shows no slope the plant's value, if that changes nothing either."""
    point = np.where(best.jacobian.any(axis=0), best.point, trials.space.home)
    (model,) = trials.run("polish", [point])
    if model is None or trials.samples.relative_size(model - best.model, best.model) > WORST_NOISE:
        return best
    return best.moved(point, model)


def _is_clearly_better(
    objective: Objective, model: np.ndarray, best: Tangent, uncertainty: Uncertainty
) -> bool:
    """Tell whether values gain half an interval's rise or a fifth of the cost, and more than noise would."""
    cost = objective.cost(best.model)
    enough = min(uncertainty.rises.min() / 2, cost / 5)
    return cost - objective.cost(model) > max(enough, 4 * objective.cost_of_noise(best))


def _rivals(
    objective: Objective, descents: Sequence[Descent], leader: Descent, uncertainty: Uncertainty
) -> list[np.ndarray]:
    """Return the optima of the other starts, where they fit about as well as the best."""
    model = leader.tangent.model
    # They were not polished, so with exact data they fall a little short.
    limit = objective.cost(model) + max(uncertainty.rises.min(), objective.cost_of_shift(model, 1e-3))
    rivals = []
    for descent in descents:
        if descent is leader or descent.has_joined:
            continue
        tangent = descent.tangent
        point, reach = objective.minimise(tangent), 4 * np.abs(tangent.steps)
        is_optimum = (np.abs(point - tangent.point) < reach + uncertainty.half_widths).all()
        is_apart = (np.abs(point - leader.tangent.point) > reach + 1.5 * uncertainty.half_widths).any()
        if is_optimum and is_apart and objective.cost(tangent.predict(point)) < limit:
            rivals.append(point)
    return rivals


def _warn_of_search(trials: Trials, has_converged: bool) -> list[str]:
    warnings = []
    count = len(trials.samples.values)
    if trials.space.size > count:
        warnings.append(
            f"there are more parameters ({trials.space.size}) than measured values ({count}), so many "
            "sets of them fit equally well; fit fewer, or measure more"
        )
    if not has_converged:
        warnings.append(
            "the search stopped while the fit was still improving; fit again from the fitted plant, "
            "with narrower ranges or fewer parameters"
        )
    return warnings


def _warn_of_failures(objective: Objective, leader: Descent, uncertainty: Uncertainty) -> list[str]:
    best = leader.tangent
    promised = best.predict(objective.minimise(best))
    if not leader.has_failed or not _is_clearly_better(objective, promised, best, uncertainty):
        return []
    return [
        "the fit would improve with values at which the plant does not run, so it stopped short of them; "
        "see why those trials failed"
    ]
