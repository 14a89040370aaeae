"""How much each sample counts in the cost."""

from dataclasses import replace

import numpy as np

from pyorchestrator.studies.fit.estimation.noise import (
    ASSUMED_ERROR,
    Noise,
    is_stated,
    presumed_errors,
    study_noise,
    working_series,
)
from pyorchestrator.studies.fit.estimation.objective import Objective
from pyorchestrator.studies.fit.estimation.problem import Loss
from pyorchestrator.studies.fit.estimation.samples import WORST_NOISE, Observations, root_mean_square
from pyorchestrator.studies.fit.estimation.trials import Tangent

_FIRST_COUNT = 50  # until its residuals are known, no series weighs as more samples than this


def robust_size(residuals: np.ndarray) -> float:
    """Return the standard deviation of normal noise that has the same median size."""
    return 1.4826 * float(np.median(np.abs(residuals)))


def first_objective(samples: Observations, model: np.ndarray, loss: Loss) -> Objective:
    """Weigh by the stated errors at the measured values, or else by a share of each series' level."""
    errors, weights = ASSUMED_ERROR * samples.levels(model), np.ones(len(model))
    for series, rows in zip(samples.series, samples.rows, strict=True):
        if is_stated(series):
            level = errors[rows.start] / ASSUMED_ERROR
            # A value that is low by chance must not get a tiny relative error.
            errors[rows] = presumed_errors(series, np.maximum(np.abs(series.values), 0.3 * level), level)
        weights[rows] = min(1.0, _FIRST_COUNT / len(series.values))
    return Objective(samples, errors, weights, loss)


def reweigh(objective: Objective, tangent: Tangent) -> Objective:
    """Weigh by the noise that is left at the best point near a tangent's. The two depend on each other."""
    for _ in range(4):
        point = objective.minimise(tangent, np.maximum(3 * np.abs(tangent.steps), 0.15))
        best = tangent.moved(point, tangent.predict(point))
        before, objective = objective, _weigh(objective, best)
        change = (objective.errors / before.errors) ** 2 * before.weights / objective.weights
        if root_mean_square(np.log(change)) < 0.2:
            break
    return objective


def _weigh(objective: Objective, tangent: Tangent) -> Objective:
    errors, weights = objective.errors.copy(), objective.weights.copy()
    plain = working_series(replace(objective, loss="linear"), tangent)
    for noise, working, rows in zip(
        study_noise(objective, tangent), plain, objective.samples.rows, strict=True
    ):
        model = tangent.model[rows]
        if is_stated(working.series) or not noise.is_measured:
            errors[rows] = presumed_errors(working.series, model, working.level)
        else:
            errors[rows] = _measured_errors(noise, working.residuals, model, objective.loss)
        weights[rows] = noise.typical.effective_count / len(working.rows)
    return replace(objective, errors=errors, weights=weights)


def _measured_errors(noise: Noise, residuals: np.ndarray, model: np.ndarray, loss: Loss) -> np.ndarray:
    scaled = residuals / noise.spread(noise.working.model)
    size = root_mean_square(scaled) if loss == "linear" else robust_size(scaled)
    errors = size * np.sqrt(len(scaled) / noise.freedom) * noise.spread(model)
    # A series that happens to fit to within the solver's noise must not silence the others.
    return np.maximum(errors, WORST_NOISE * noise.working.level)
