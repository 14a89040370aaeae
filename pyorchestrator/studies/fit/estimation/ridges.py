"""Unknowns that act only together, such as the factors of a product.

Their columns of the Jacobian differ by the noise of the differences alone, which would pass for information.
What really sets two unknowns apart grows with distance, and noise does not. So a trial further out decides.
"""

import numpy as np

from pyorchestrator.studies.fit.estimation.objective import Objective
from pyorchestrator.studies.fit.estimation.trials import Tangent, Trials

_STEPS = 10  # how many differences out that trial lies


def find_ridges(trials: Trials, objective: Objective, best: Tangent) -> np.ndarray:
    """Tell for each unknown whether the others can undo a change in it, to within the solver's noise."""
    noise = objective.cost_of_noise(best)
    scale = np.sqrt(objective.weights) / objective.errors
    columns = scale[:, None] * best.jacobian * best.steps

    def undo(index: int, change: np.ndarray) -> tuple[np.ndarray, float]:
        """Return the others' move, in differences, that best undoes a change, and the squares left."""
        others = columns.copy()
        others[:, index] = 0
        normal = others.T @ others + noise * np.eye(len(best.point))
        move = -np.linalg.lstsq(normal, others.T @ change, rcond=None)[0]
        return move, float(np.square(change + others @ move).sum())

    points = {}
    for index, column in enumerate(columns.T):
        move, left = undo(index, column)
        move[index] = 1
        if left < min(4 * noise * (move @ move), 0.1 * (column @ column)):
            points[index] = best.point + _fit_inside(best.point, _STEPS * move * best.steps)

    is_ridge = np.zeros(len(best.point), dtype=bool)
    for _ in range(2):  # the second trial is back on the ridge, if that is curved
        models = trials.run("intervals", list(points.values()))
        for (index, point), model in zip(list(points.items()), models, strict=True):
            if model is not None:
                move, left = undo(index, scale * (model - best.model))
                is_ridge[index] = left < 6 * noise
                points[index] = np.clip(point + move * best.steps, 0, 1)
        points = {index: point for index, point in points.items() if not is_ridge[index]}
    return is_ridge


def _fit_inside(point: np.ndarray, move: np.ndarray) -> np.ndarray:
    """Return as much of a move, or of its opposite, as stays within the ranges."""
    shares = []
    for signed in (move, -move):
        room = np.where(signed > 0, 1 - point, point)
        shares.append(min(1.0, float(np.min((room + 0.01) / np.maximum(np.abs(signed), 1e-9)))))
    inside = move * shares[0] if shares[0] >= shares[1] else -move * shares[1]
    return np.clip(point + inside, 0, 1) - point
