"""What the residuals say of the fit as a whole: outliers, and errors that were understated or assumed."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from scipy.special import chdtri, stdtrit

from pyorchestrator.studies.fit.estimation.covariance import Uncertainty
from pyorchestrator.studies.fit.estimation.noise import ASSUMED_ERROR, Noise, is_stated
from pyorchestrator.studies.fit.estimation.objective import Objective, deviances
from pyorchestrator.studies.fit.estimation.problem import Scatter
from pyorchestrator.studies.fit.estimation.samples import root_mean_square
from pyorchestrator.studies.fit.estimation.trials import Tangent
from pyorchestrator.studies.fit.estimation.weights import reweigh, robust_size


def describe_scatter(objective: Objective, best: Tangent, noises: Sequence[Noise]) -> list[Scatter]:
    """Describe each series. Outliers are judged from a robust fit, since least squares bends to hide them."""
    robust, model = objective, best.model
    if objective.loss == "linear":
        robust = reweigh(replace(objective, loss="cauchy"), best)
        model = best.predict(robust.minimise(best))
    distances = np.sqrt(deviances(objective.samples, robust.errors, model)[0])
    scatter = []
    for noise, rows in zip(noises, objective.samples.rows, strict=True):
        series, count = noise.working.series, rows.stop - rows.start
        outliers = np.zeros(count, dtype=bool)
        if noise.is_measured:
            # Normal noise passes this limit in one series of 200. A median is worth 0.4 of its samples.
            freedom = np.inf if is_stated(series) else max(0.4 * noise.freedom, 2)
            limit = max(4.0, -stdtrit(freedom, 0.0025 / count))
            outliers = distances[rows] > limit * max(1.0, robust_size(distances[rows]))
        days = min(noise.typical.memory.days, float(series.days[-1] - series.days[0]))
        scatter.append(Scatter(objective.errors[rows], days, float(objective.weights[rows].sum()), outliers))
    return scatter


def warn_of_outliers(
    objective: Objective, best: Tangent, uncertainty: Uncertainty, scatter: Sequence[Scatter]
) -> list[str]:
    """Warn if outliers move an estimate by a standard error, or make up half of a series' squares."""
    outliers = np.concatenate([series.outliers for series in scatter])
    if objective.loss != "linear" or not outliers.any():
        return []
    shift = replace(objective, weights=objective.weights * ~outliers).minimise(best) - best.point
    squares = deviances(objective.samples, objective.errors, best.model)[0]
    do_dominate = any(
        squares[rows] @ outliers[rows] > squares[rows].sum() / 2 for rows in objective.samples.rows
    )
    if not do_dominate and (np.abs(shift) < uncertainty.half_widths / 2).all():
        return []
    counts = ", ".join(
        f"{found.outliers.sum()} in {series.name}"
        for series, found in zip(objective.samples.series, scatter, strict=True)
        if found.outliers.any()
    )
    return [
        f"samples that lie far off ({counts}) sway the estimates or widen their intervals; "
        'check them, or set loss = "soft_l1" or "cauchy"'
    ]


def warn_of_misfit(
    objective: Objective, best: Tangent, noises: Sequence[Noise], scatter: Sequence[Scatter]
) -> list[str]:
    """Warn of each series whose residuals are twice its stated errors, and more than chance allows."""
    distances = np.sqrt(deviances(objective.samples, objective.errors, best.model)[0])
    warnings = []
    for noise, found, rows in zip(noises, scatter, objective.samples.rows, strict=True):
        series = noise.working.series
        ratio = root_mean_square(distances[rows][~found.outliers])
        by_chance = np.sqrt(chdtri(found.effective_count, 0.001) / found.effective_count)
        if is_stated(series) and ratio > max(2.0, by_chance):
            warnings.append(
                f"the residuals of {series.name} are {ratio:.1f} times its stated error: either that is too "
                "small, or the model misses something that these parameters cannot make up for"
            )
    return warnings


def note_assumed_errors(noises: Sequence[Noise]) -> list[str]:
    names = [
        noise.working.series.name
        for noise in noises
        if not noise.is_measured and not is_stated(noise.working.series)
    ]
    if not names:
        return []
    return [
        f"there are too few samples to tell the error of {', '.join(names)}, so it is taken as "
        f"{100 * ASSUMED_ERROR:g} % of the value; state the error if you know it"
    ]
