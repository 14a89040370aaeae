"""Descents from several starts, in lock step.

A trial is dear and algebra is cheap. So SciPy's least squares solves the whole problem, with its bounds,
limits and loss, on the model's tangent within a trust region, and only its answer is tried on the model.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from .objective import Objective
from .trials import Tangent, Trials

_MOST_ROUNDS = 30
_FIRST_RADIUS = 0.4  # of the trust region, as a share of each range


@dataclass
class Descent:
    begin: np.ndarray
    tangent: Tangent  # at the best point so far
    radius: float = _FIRST_RADIUS
    has_joined: bool = False  # it stopped in the valley of a better one


@dataclass(frozen=True)
class _Move:
    descent: Descent
    point: np.ndarray
    promise: float  # the fall in cost on the tangent
    steps: np.ndarray | None  # of the differences there; None where the present slopes still hold


def begin_descents(trials: Trials, starts: Sequence[tuple[np.ndarray, np.ndarray]]) -> list[Descent]:
    """Begin a descent at each point, given with its model's values."""
    trials.run("search", [near for point, _ in starts for near in trials.stencil(point, trials.steps(point))])
    return [
        Descent(point, trials.tangent("search", point, model, trials.steps(point))) for point, model in starts
    ]


def descend(
    trials: Trials, objective: Objective, descents: Sequence[Descent], stage: str, slack: float = 0.0
) -> list[Descent]:
    """Go downhill until a step gains nothing, or under `slack` of the cost. Return the unfinished."""
    active = list(descents)
    for descent in active:
        descent.radius = _FIRST_RADIUS
    for _ in range(_MOST_ROUNDS):
        moves = [move for descent in active if (move := _propose(trials, objective, descent, slack))]
        for move in moves:
            move.descent.has_joined = any(_joins(objective, move, other, moves) for other in descents)
        moves = [move for move in moves if not move.descent.has_joined]
        active = [move.descent for move in moves]
        if not moves:
            break
        # Asking for the differences with their point wastes a few trials, but leaves no worker idle.
        differences = [trials.stencil(move.point, move.steps) for move in moves if move.steps is not None]
        points = [move.point for move in moves] + [point for stencil in differences for point in stencil]
        for move, model in zip(moves, trials.run(stage, points), strict=False):
            _settle(trials, objective, stage, move, model)
    return active


def _propose(trials: Trials, objective: Objective, descent: Descent, slack: float) -> _Move | None:
    tangent = descent.tangent
    low, high = np.maximum(tangent.point - descent.radius, 0), np.minimum(tangent.point + descent.radius, 1)
    point = objective.minimise(tangent, low, high)
    cost = objective.cost(tangent.model)
    promise = cost - objective.cost(tangent.predict(point))
    if promise <= max(objective.negligible(tangent.model), slack * cost * descent.radius / _FIRST_RADIUS):
        return None
    is_short = (np.abs(point - tangent.point) <= np.abs(tangent.steps) / 2).all()
    return _Move(descent, point, promise, None if is_short else trials.steps(point, tangent))


def _joins(objective: Objective, move: _Move, other: Descent, moves: Sequence[_Move]) -> bool:
    """Tell whether a descent heads for a better one, or lies where that one's tangent still holds."""
    here, there = move.descent.tangent, other.tangent
    if other.has_joined or objective.cost(there.model) >= objective.cost(here.model):
        return False
    goal = next((rival.point for rival in moves if rival.descent is other), there.point)
    if np.abs(move.point - goal).max() < 0.05:
        return True
    scale = np.sqrt(objective.weights) / objective.errors
    surprise = np.linalg.norm(scale * (here.model - there.predict(here.point)))
    return bool(surprise < 0.25 * np.linalg.norm(scale * (here.model - there.model)))


def _settle(trials: Trials, objective: Objective, stage: str, move: _Move, model: np.ndarray | None) -> None:
    """Take a move that lowered the cost, and fit the trust region to how well it kept its promise."""
    descent, tangent = move.descent, move.descent.tangent
    length = float(np.abs(move.point - tangent.point).max())
    gain = -np.inf if model is None else objective.cost(tangent.model) - objective.cost(model)
    if model is None or gain <= 0:
        # Over less than a difference, only the solver's noise can break a promise.
        descent.radius = 0.0 if move.steps is None and model is not None else length / 3
        return
    if move.steps is None:
        descent.tangent = tangent.moved(move.point, model)
    else:
        descent.tangent = trials.tangent(stage, move.point, model, move.steps)
    if gain < 0.25 * move.promise:
        descent.radius = length / 2
    elif gain > 0.7 * move.promise:
        descent.radius = min(max(descent.radius, 2 * length), _FIRST_RADIUS)
