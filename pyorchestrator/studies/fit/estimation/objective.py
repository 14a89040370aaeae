"""The cost of a model's values, and the point that makes it least on a tangent."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import least_squares
from scipy.special import erfcx, log_ndtr

from pyorchestrator.studies.fit.estimation.problem import Loss
from pyorchestrator.studies.fit.estimation.samples import SOLVER_NOISE, WORST_NOISE, Observations
from pyorchestrator.studies.fit.estimation.trials import Tangent

# In errors. With these thresholds, each loss keeps 95 % of the efficiency of least squares on normal noise.
_THRESHOLDS = {"linear": 1.0, "soft_l1": 1.287, "huber": 1.345, "cauchy": 2.385}


def apply_loss(loss: Loss, squares: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return c² ρ(z² / c²) for SciPy's loss ρ, with its first and second derivatives as costs of z, over z².

    That is: the cost, the share ρ′ of its pull that a residual keeps, and the curvature ρ′ + 2 s ρ″.
    """
    threshold = _THRESHOLDS[loss] ** 2
    scaled = squares / threshold
    if loss == "soft_l1":
        root = np.sqrt(1 + scaled)
        return 2 * squares / (root + 1), 1 / root, root**-3
    if loss == "huber":
        root = np.sqrt(np.maximum(scaled, 1))
        return np.where(scaled <= 1, squares, threshold * (2 * root - 1)), 1 / root, 1.0 * (scaled <= 1)
    if loss == "cauchy":
        return threshold * np.log1p(scaled), 1 / (1 + scaled), (1 - scaled) / (1 + scaled) ** 2
    return squares, np.ones_like(squares), np.ones_like(squares)


def deviances(
    samples: Observations, errors: np.ndarray, model: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return each deviance, and half its first and second derivatives by z = (model − value) / error.

    The deviance is z². For a limit it is Tobit's −2 ln Φ(w), where w is how far the model keeps to the right
    side of it. With λ = φ(w) / Φ(w), its halved derivatives by w are −λ and λ (λ + w).
    """
    scores = (model - samples.values) / errors
    squares, information = scores**2, np.ones(len(model))
    limits = np.flatnonzero(samples.censored)
    if len(limits):
        sides = samples.censored[limits]
        margins = sides * scores[limits]
        ratios = np.sqrt(2 / np.pi) / erfcx(-np.minimum(margins, 30) / np.sqrt(2))
        squares[limits] = -2 * log_ndtr(margins)
        scores[limits] = -sides * ratios
        information[limits] = np.clip(ratios * (ratios + margins), 0, 1)
    return squares, scores, information


@dataclass(frozen=True)
class Objective:
    """cost = Σ weight · loss(deviance)."""

    samples: Observations
    errors: np.ndarray
    weights: np.ndarray  # a series' effective count over its count
    loss: Loss

    def cost(self, model: np.ndarray) -> float:
        squares = deviances(self.samples, self.errors, model)[0]
        return float(self.weights @ apply_loss(self.loss, squares)[0])

    def negligible(self, model: np.ndarray) -> float:
        """Return the fall in cost over a seventh of a standard error, or what the solver's noise hides."""
        return max(0.02 * self.cost(model) / len(model), self.cost_of_shift(model, 0.3 * SOLVER_NOISE))

    def cost_of_shift(self, model: np.ndarray, share: float) -> float:
        """Return the cost of missing every sample by a share of its series' level."""
        return float(self.weights @ (share * self.samples.levels(model) / self.errors) ** 2)

    def cost_of_noise(self, tangent: Tangent) -> float:
        """Return at most how much the solver's noise in one run adds to the cost."""
        costs = (self.weights / self.errors**2) @ tangent.roughness**2
        measured = min([*costs[np.isfinite(costs)], self.cost_of_shift(tangent.model, WORST_NOISE)])
        return max(float(measured), self.cost_of_shift(tangent.model, 0.3 * SOLVER_NOISE))

    def minimise(self, tangent: Tangent, reach: np.ndarray | float = 1.0) -> np.ndarray:
        """Return the best point within reach, if the model were its tangent. No trial is run."""
        point = tangent.point.copy()
        low, high = np.maximum(point - reach, 0), np.minimum(point + reach, 1)
        free = (low < high) & tangent.jacobian.any(axis=0)
        if not free.any():
            return point
        origin, model, jacobian = point[free], tangent.model, tangent.jacobian[:, free]
        # A slight pull to the origin keeps still whatever the data leave open.
        pull = np.sqrt(self.negligible(tangent.model)) * np.eye(len(origin))
        bounds = low[free] - origin, high[free] - origin
        # SciPy's first trust region has a radius of 1 about a start of 0, which here spans the ranges.
        solution = least_squares(
            lambda step: np.concatenate([self._residuals(model + jacobian @ step)[0], pull @ step]),
            np.zeros(len(origin)),
            lambda step: np.vstack([self._residuals(model + jacobian @ step)[1][:, None] * jacobian, pull]),
            bounds,
            method="dogbox",
            ftol=1e-3 / len(model),
            gtol=1e-12,
            max_nfev=50,
        )
        at_bound = [solution.active_mask < 0, solution.active_mask > 0]
        point[free] = np.select(at_bound, [low[free], high[free]], origin + solution.x)
        return np.clip(point, low, high)

    def _residuals(self, model: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return residuals whose squares add up to the cost, and their derivatives by the model's values."""
        squares, scores, _ = deviances(self.samples, self.errors, model)
        costs, shares, _ = apply_loss(self.loss, squares)
        roots = np.sqrt(costs)
        at_zero = 1.0 * (self.samples.censored == 0)
        slopes = np.divide(shares * np.abs(scores), roots, out=at_zero, where=roots > 0)
        scale = np.sqrt(self.weights)
        return scale * np.copysign(roots, scores), scale * slopes / self.errors
