"""Trials of the model, and its derivatives by finite differences."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from .problem import Evaluate
from .samples import SOLVER_NOISE, Samples
from .space import Space

_AIMED_CHANGE = 0.02  # of the model's values in a difference: far above the solver's noise, and still linear


@dataclass(frozen=True)
class Tangent:
    """The model near a point: m(u) ≈ model + jacobian (u − point)."""

    point: np.ndarray
    model: np.ndarray
    jacobian: np.ndarray  # with a column of zeros where a difference showed nothing
    steps: np.ndarray  # of the differences, with their signs
    roughness: np.ndarray | None = None  # for each unknown, a column that bounds the noise of one run

    def predict(self, point: np.ndarray) -> np.ndarray:
        return self.model + self.jacobian @ (point - self.point)

    def moved(self, point: np.ndarray, model: np.ndarray) -> "Tangent":
        """Return the same slopes through another trial."""
        return replace(self, point=point, model=model)


def shifted(point: np.ndarray, index: int, step: float) -> np.ndarray:
    result = point.copy()
    result[index] += step
    return result


class Trials:
    """Runs points of the unit cube, in batches that keep the workers busy, and none twice."""

    def __init__(self, space: Space, samples: Samples, evaluate: Evaluate) -> None:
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
        steps = np.minimum(steps, 0.2)
        return np.where(point + steps > 1, -steps, steps)

    @staticmethod
    def stencil(point: np.ndarray, steps: np.ndarray) -> list[np.ndarray]:
        return [shifted(point, index, step) for index, step in enumerate(steps)]

    def tangent(self, stage: str, point: np.ndarray, model: np.ndarray, steps: np.ndarray) -> Tangent:
        """Take forward differences, (m(u + h) − m(u)) / h. One that fails is taken the other way."""
        ahead = self.run(stage, self.stencil(point, steps))
        other_way = np.where((point - steps >= 0) & (point - steps <= 1), -steps, steps / 4)
        steps = np.where([trial is None for trial in ahead], other_way, steps)
        jacobian = np.zeros((len(model), len(point)))
        for index, trial in enumerate(self.run(stage, self.stencil(point, steps))):
            if trial is not None and self.samples.relative_size(trial - model, model) > SOLVER_NOISE:
                jacobian[:, index] = (trial - model) / steps[index]
        return Tangent(point, model, jacobian, steps)

    def refine(self, stage: str, tangent: Tangent) -> Tangent:
        """Take each slope from a parabola through three trials: centrally, or to one side at a bound.

        With the secants s₁ and s₂ over steps h₁ and h₂, the slope is (h₂ s₁ − h₁ s₂) / (h₂ − h₁). The second
        difference holds the curvature and three runs' noise, whose variances add as 1 + 4 + 1.
        """
        point, model, first = tangent.point, tangent.model, tangent.steps
        second = np.where((point - first >= 0) & (point - first <= 1), -first, 2 * first)
        second = np.clip(point + second, 0, 1) - point
        first = np.where((point + first >= 0) & (point + first <= 1), first, second / 2)
        trials = self.run(stage, self.stencil(point, first) + self.stencil(point, second))
        jacobian = tangent.jacobian.copy()
        roughness = np.full(jacobian.shape, np.nan)
        for index, (one, other) in enumerate(zip(trials[: len(point)], trials[len(point) :], strict=True)):
            if one is None or other is None or not jacobian[:, index].any():
                continue
            near, far = first[index], second[index]
            secant, other_secant = (one - model) / near, (other - model) / far
            jacobian[:, index] = (far * secant - near * other_secant) / (far - near)
            roughness[:, index] = 2 * near**2 * (other_secant - secant) / (far - near) / np.sqrt(6)
        return Tangent(point, model, jacobian, first, roughness)
