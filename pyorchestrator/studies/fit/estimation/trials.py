"""Trials of the model, and its derivatives by finite differences."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyorchestrator.studies.fit.estimation.problem import Evaluate
from pyorchestrator.studies.fit.estimation.samples import SOLVER_NOISE, WORST_NOISE, Observations
from pyorchestrator.studies.fit.estimation.space import Space

_AIMED_CHANGE = 0.02  # of the model's values in a difference: far above the solver's noise, and still linear


@dataclass(frozen=True)
class Tangent:
    """The model near a point: m(u) ≈ model + jacobian (u − point)."""

    point: np.ndarray
    model: np.ndarray
    jacobian: np.ndarray  # with a column of zeros where a difference showed nothing
    origin: np.ndarray  # where the differences were taken
    steps: np.ndarray  # of the differences, with their signs
    roughness: np.ndarray  # from each central difference, a column that bounds the noise of one run; else NaN

    def predict(self, point: np.ndarray) -> np.ndarray:
        return self.model + self.jacobian @ (point - self.point)

    def moved(self, point: np.ndarray, model: np.ndarray) -> "Tangent":
        """Return the same slopes through another trial."""
        return replace(self, point=point, model=model)

    def corrected(self, point: np.ndarray, model: np.ndarray) -> "Tangent":
        """Move to another trial, with the least change of slopes that fits both (Broyden's update)."""
        step = (point - self.point) * self.jacobian.any(axis=0)
        if not step.any():
            return self.moved(point, model)
        shares = step / self.steps**2
        change = np.outer(model - self.predict(point), shares / (shares @ step))
        return replace(self, point=point, model=model, jacobian=self.jacobian + change)


class Trials:
    """Runs points of the unit cube, in batches that keep the workers busy, and none twice."""

    def __init__(self, space: Space, samples: Observations, evaluate: Evaluate) -> None:
        self.space = space
        self.samples = samples
        self._evaluate = evaluate
        self._models: dict[bytes, np.ndarray | None] = {}

    def run(self, stage: str, points: Sequence[np.ndarray]) -> list[np.ndarray | None]:
        new = {point.tobytes(): point for point in points if point.tobytes() not in self._models}
        if new:
            models = self._evaluate(stage, [self.space.values(point) for point in new.values()])
            for key, model in zip(new, models, strict=True):
                self._models[key] = model if model is not None and np.isfinite(model).all() else None
        return [self._models[point.tobytes()] for point in points]

    def steps(self, point: np.ndarray, near: Tangent | None = None) -> np.ndarray:
        """Choose the differences: 2 % of each value at first, and then what changes the model by 2 %."""
        magnitudes = self.space.magnitudes(point)
        steps = 0.02 * magnitudes
        if near is not None:
            slopes = np.array([self.samples.relative_size(column, near.model) for column in near.jacobian.T])
            steps = np.clip(_AIMED_CHANGE / np.maximum(slopes, 1e-12), 1e-4 * magnitudes, 0.15 * magnitudes)
        return _inward(point, np.minimum(steps, 0.2))

    def tangent(
        self, stage: str, point: np.ndarray, model: np.ndarray, steps: np.ndarray, is_central: bool = False
    ) -> Tangent:
        """Take the secants s = (m(u + h) − m(u)) / h. One that fails is taken the other way.

        With two secants, the slope is that of a parabola, (h₂ s₁ − h₁ s₂) / (h₂ − h₁). The second difference
        holds the curvature and three runs' noise, whose variances add as 1 + 4 + 1.
        """
        steps = _inward(point, steps)
        models = self.run(stage, stencil(point, steps, is_central))
        is_central = is_central or any(trial is None for trial in models)
        models = self.run(stage, stencil(point, steps, is_central))
        jacobian = np.zeros((len(model), len(point)))
        roughness = np.full(jacobian.shape, np.nan)
        for index, pair in enumerate(zip(steps, _second_steps(point, steps), strict=True)):
            tried = zip(pair, models[index :: len(point)], strict=False)
            changes = [(step, trial - model) for step, trial in tried if trial is not None]
            if not changes:
                continue
            (near, slope), *others = [(step, change / step) for step, change in changes]
            noise = SOLVER_NOISE
            for far, secant in others:
                roughness[:, index] = 2 * near**2 * (secant - slope) / (far - near) / np.sqrt(6)
                slope = (far * slope - near * secant) / (far - near)
                measured = self.samples.relative_size(roughness[:, index], model)
                noise = float(np.clip(2.5 * measured, SOLVER_NOISE, WORST_NOISE))
            if any(self.samples.relative_size(change, model) > noise for _, change in changes):
                jacobian[:, index] = slope
        return Tangent(point, model, jacobian, point, steps, roughness)


def stencil(point: np.ndarray, steps: np.ndarray, is_central: bool = False) -> list[np.ndarray]:
    """Return the points of the differences."""
    points = list(point + np.diag(steps))
    return points + list(point + np.diag(_second_steps(point, steps))) if is_central else points


def _inward(point: np.ndarray, steps: np.ndarray) -> np.ndarray:
    return np.where((point + steps >= 0) & (point + steps <= 1), steps, -steps)


def _second_steps(point: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Step the other way, or twice as far where a bound forbids that."""
    return np.where(_inward(point, -steps) == steps, 2 * steps, -steps)
