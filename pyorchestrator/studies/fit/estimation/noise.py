"""What the residuals tell of each series' noise: its spread, its size and its memory."""

from dataclasses import dataclass, replace

import numpy as np

from pyorchestrator.studies.fit.estimation.memory import Correlation, Memory, candidates
from pyorchestrator.studies.fit.estimation.objective import Objective, apply_loss, deviances
from pyorchestrator.studies.fit.estimation.problem import Observed
from pyorchestrator.studies.fit.estimation.samples import SOLVER_NOISE, root_mean_square
from pyorchestrator.studies.fit.estimation.trials import Tangent

ASSUMED_ERROR = 0.1  # of the value, where none is stated and the samples are too few to tell
_LEAST_FREEDOM = 2.5  # degrees of freedom from which a series' residuals tell its noise
_POWERS = {
    0.0: 0.0,
    0.5: 3.0,
    0.75: 3.0,
    1.0: 1.0,
}  # of the value in a spread, each with a penalty on −2 ln L


def is_stated(series: Observed) -> bool:
    return bool(series.error or series.relative_error)


def presumed_errors(series: Observed, values: np.ndarray, level: float) -> np.ndarray:
    """Return the stated errors, √(error² + (relative error · value)²), or else the assumed ones."""
    if not is_stated(series):
        return ASSUMED_ERROR * np.hypot(values, 0.05 * level)
    relative = (series.relative_error or 0) * np.maximum(np.abs(values), 0.01 * level)
    return np.hypot(series.error or 0, relative)


@dataclass(frozen=True)
class Working:
    """A series as ordinary least squares would have to see it to act as the loss and the limits do.

    A sample of score ψ and information w has the row √w J and the residual error · ψ / √w. A loss
    divides the residuals by its mean curvature (Huber's correction), and multiplies the weight by it.
    """

    series: Observed
    rows: (
        np.ndarray
    )  # among all samples; a limit that the model is well within tells nothing, and is left out
    days: np.ndarray
    is_exact: np.ndarray  # false for a limit
    model: np.ndarray
    level: float
    jacobian: np.ndarray
    residuals: np.ndarray
    precisions: np.ndarray  # the cost's curvature is Jᵀ diag(precisions) J

    @property
    def curvature(self) -> np.ndarray:
        return self.jacobian.T @ (self.precisions[:, None] * self.jacobian)

    @property
    def presumed(self) -> np.ndarray:
        return presumed_errors(self.series, self.model, self.level)


def working_series(objective: Objective, tangent: Tangent) -> list[Working]:
    samples = objective.samples
    squares, scores, information = deviances(samples, objective.errors, tangent.model)
    _, shares, curvatures = apply_loss(objective.loss, squares)
    pulls, levels = shares * scores, samples.levels(tangent.model)
    result = []
    for series, span in zip(samples.series, samples.rows, strict=True):
        rows = span.start + np.flatnonzero(information[span] >= min(0.1, information[span].max()))
        roots = np.sqrt(np.maximum(information[rows], 1e-12))
        curvature = max(float(np.average(curvatures[rows], weights=roots**2)), 0.2)
        residuals = pulls[rows] / roots
        # Over a censored series, it is Σ ψ² / Σ w that estimates the variance.
        size = np.sqrt(np.sum(pulls[rows] ** 2) / np.sum(roots**2))
        residuals *= size / (root_mean_square(residuals) or 1.0) * objective.errors[rows] / curvature
        precisions = curvature * objective.weights[rows] / objective.errors[rows] ** 2
        jacobian = roots[:, None] * tangent.jacobian[rows]
        model, level = tangent.model[rows], float(levels[span.start])
        days, is_exact = series.days[rows - span.start], samples.censored[rows] == 0
        result.append(Working(series, rows, days, is_exact, model, level, jacobian, residuals, precisions))
    return result


@dataclass(frozen=True)
class Hypothesis:
    """The residuals have the covariance variance · S C S, with the spread S and the memory's C."""

    memory: Memory
    variance: float
    freedom: float  # the degrees of freedom of the variance
    probability: float
    effective_count: float


@dataclass(frozen=True)
class Noise:
    working: Working
    power: float | None  # of the value in the spread; None where that is the presumed errors
    freedom: float  # the samples, less the parameters that they alone fix
    hypotheses: list[Hypothesis]

    @property
    def typical(self) -> Hypothesis:
        return _median(self.hypotheses)

    @property
    def is_measured(self) -> bool:
        return self.freedom >= _LEAST_FREEDOM

    def spread(self, model: np.ndarray) -> np.ndarray:
        return _spread(self.working, self.power, model)

    def correlation(self) -> Correlation:
        return Correlation(self.typical.memory, self.working.days)


def study_noise(objective: Objective, tangent: Tangent) -> list[Noise]:
    """Learn each series' noise from its residuals at the tangent's point, which should be the best."""
    workings = working_series(objective, tangent)
    tempered = [_temper(working, objective) for working in workings]
    # The ranges themselves say a little: each is about as good as a standard deviation of its whole width.
    total = np.eye(len(tangent.point)) + sum(working.curvature for working in tempered)
    noises = []
    for working, modest in zip(workings, tempered, strict=True):
        freedom = len(working.rows) - float(np.trace(np.linalg.pinv(total) @ modest.curvature))
        if freedom < _LEAST_FREEDOM:
            as_presumed = Hypothesis(Memory(), 1.0, np.inf, 1.0, len(working.rows))
            noises.append(Noise(working, None, freedom, [as_presumed]))
            continue
        others = total - modest.curvature
        power = _choose_power(working, Memory())
        hypotheses = _weigh_memories(modest, power, others)
        if (better := _choose_power(working, _median(hypotheses).memory)) != power:
            power, hypotheses = better, _weigh_memories(modest, better, others)
        noises.append(Noise(working, power, freedom, hypotheses))
    return noises


def _temper(working: Working, objective: Objective) -> Working:
    """Lower the say of a series whose residuals exceed its errors, lest its noise pass for the others'."""
    excess = max(1.0, root_mean_square(working.residuals / objective.errors[working.rows]))
    return replace(working, precisions=working.precisions / excess**2)


def _median(hypotheses: list[Hypothesis]) -> Hypothesis:
    """Return the hypothesis of the median effective count. The likeliest one is often an extreme."""
    ordered = sorted(hypotheses, key=lambda hypothesis: hypothesis.effective_count)
    return ordered[np.searchsorted(np.cumsum([hypothesis.probability for hypothesis in ordered]), 0.5)]


def _spread(working: Working, power: float | None, model: np.ndarray) -> np.ndarray:
    if power is None:
        return presumed_errors(working.series, model, working.level)
    return working.level * np.hypot(model / working.level, 0.05) ** power


def _choose_power(working: Working, memory: Memory) -> float | None:
    """Choose how the spread grows with the value, by Laplace's likelihood, which outliers sway little."""
    # The spread of a cumulative series grows by its walk.
    penalties: dict[float | None, float] = (
        {0.0: 0.0} if working.series.is_cumulative else dict(_POWERS.items())
    )
    if is_stated(working.series):
        penalties = {None: -6.0, **penalties}
    spreads = np.column_stack([_spread(working, power, working.model) for power in penalties])
    innovations = Correlation(memory, working.days).whiten(working.residuals[:, None] / spreads)
    if working.is_exact.sum() > _LEAST_FREEDOM:  # a limit's residual says little of the spread
        innovations, spreads = innovations[working.is_exact], spreads[working.is_exact]
    sizes = np.maximum(np.abs(innovations).mean(axis=0), SOLVER_NOISE * working.level / spreads.mean(axis=0))
    scores = 2 * len(spreads) * np.log(sizes) + 2 * np.log(spreads).sum(axis=0) + list(penalties.values())
    return list(penalties)[int(np.argmin(scores))]


def _weigh_memories(working: Working, power: float | None, others: np.ndarray) -> list[Hypothesis]:
    """Weigh each memory by its restricted likelihood, which allows for what the fit took from the residuals.

    With whitened rows X and residuals r, the variance v, and the information P that the other series give,
    −2 ln L = n ln v + ln|C| + ln|H| + rᵀr / v − gᵀ H⁻¹ g, where H = P + XᵀX / v and g = Xᵀr / v + g₀.
    The other series' gradient g₀ balances this one's at the best point.
    """
    spread = _spread(working, power, working.model)
    columns = np.column_stack([working.jacobian, working.residuals]) / spread[:, None]
    priors = candidates(working.series, working.days)
    products, determinants = [], []
    for memory in priors:
        correlation = Correlation(memory, working.days)
        whitened = correlation.whiten(columns)
        products.append(whitened.T @ whitened)
        determinants.append(correlation.log_determinant)
    gram = np.array(products)
    normal, cross, squares = gram[:, :-1, :-1], gram[:, :-1, -1], gram[:, -1, -1]
    balance = -working.jacobian.T @ (working.precisions * working.residuals)
    count = len(spread)
    floor = (SOLVER_NOISE * working.level / root_mean_square(spread)) ** 2

    variances = np.maximum(squares / count, floor)
    for _ in range(5):
        information = others + normal / variances[:, None, None]
        inverse = np.linalg.inv(information + 1e-13 * information * np.eye(len(others)))
        gradient = cross / variances[:, None] + balance
        shift = np.einsum("kij,kj->ki", inverse, gradient)
        deviance = count * np.log(variances) + np.linalg.slogdet(information)[1] + determinants
        deviance += squares / variances - np.sum(gradient * shift, axis=1)
        freedoms = np.maximum(count - np.einsum("kij,kji->k", inverse, normal) / variances, 1.0)
        left = squares - 2 * np.sum(cross * shift, axis=1) + np.einsum("ki,kij,kj->k", shift, normal, shift)
        variances = np.maximum(left / freedoms, floor)

    probabilities = np.array(list(priors.values())) * np.exp((deviance.min() - deviance) / 2)
    probabilities /= probabilities.sum()
    return [
        Hypothesis(
            memory, variance, freedom, probability, Correlation(memory, working.days).effective_count()
        )
        for memory, variance, freedom, probability in zip(
            priors, variances, freedoms, probabilities, strict=True
        )
        if probability > 1e-3
    ]
