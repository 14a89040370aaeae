"""Descents from several starts, in lock step.

A trial is dear and algebra is cheap. So SciPy's least squares solves the whole problem, with its bounds,
limits and loss, on the model's tangent within a trust region, and only its answer is tried on the model.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pyorchestrator.studies.fit.estimation.objective import Objective
from pyorchestrator.studies.fit.estimation.trials import Tangent, Trials, stencil

_MOST_ROUNDS = 30
_MOST_STALLS = 2
_FIRST_RADIUS = 0.4  # of the trust region, as a share of each range


@dataclass
class Descent:
    begin: np.ndarray
    tangent: Tangent  # at the best point so far
    radii: np.ndarray  # of the trust region, for each unknown
    stalls: int = 0  # moves in a row that promised under a standard error, and gained next to nothing
    has_joined: bool = False  # it stopped in the valley of a better one
    has_failed: bool = False  # a move of it did not run


@dataclass(frozen=True)
class _Move:
    descent: Descent
    point: np.ndarray
    promise: float  # the fall in cost on the tangent
    steps: np.ndarray | None  # of the differences there; None where the present slopes still hold


def begin_descents(trials: Trials, starts: Sequence[tuple[np.ndarray, np.ndarray]]) -> list[Descent]:
    """Begin a descent at each point, given with its model's values."""
    trials.run("search", [near for point, _ in starts for near in stencil(point, trials.steps(point))])
    tangents = [trials.tangent("search", point, model, trials.steps(point)) for point, model in starts]
    return [
        Descent(tangent.point, tangent, np.full(len(tangent.point), _FIRST_RADIUS)) for tangent in tangents
    ]


def descend(
    trials: Trials, objective: Objective, descents: Sequence[Descent], is_polish: bool
) -> list[Descent]:
    """Go downhill until a step would gain too little, and return the descents that did not get so far.

    A polish goes on for longer, and takes central differences. The bias of forward ones would lead it astray
    in the narrow valley of two parameters that act alike.
    """
    active = list(descents)
    for descent in active:
        descent.radii, descent.stalls = np.full_like(descent.radii, _FIRST_RADIUS), 0
    for _ in range(_MOST_ROUNDS):
        moves = [move for descent in active if (move := _propose(trials, objective, descent, is_polish))]
        for move in moves:
            move.descent.has_joined = any(_joins(objective, move, other, moves) for other in descents)
        moves = [move for move in moves if not move.descent.has_joined]
        active = [move.descent for move in moves]
        if not moves:
            break
        # Asking for the differences with their point wastes a few trials, but leaves no worker idle.
        points = [move.point for move in moves]
        for move in moves:
            if move.steps is not None:
                points += stencil(move.point, move.steps, is_polish)
        for move, model in zip(moves, trials.run(_stage(is_polish), points), strict=False):
            _settle(trials, objective, move, model, is_polish)
    return active


def _stage(is_polish: bool) -> str:
    return "polish" if is_polish else "search"


def _propose(trials: Trials, objective: Objective, descent: Descent, is_polish: bool) -> _Move | None:
    if descent.stalls == _MOST_STALLS:
        return None
    tangent = descent.tangent
    point = objective.minimise(tangent, descent.radii)
    cost = objective.cost(tangent.model)
    promise = cost - objective.cost(tangent.predict(point))
    # Under the first, provisional weights, a close search would be wasted.
    slack = 0.0 if is_polish else 0.02 * max(cost * descent.radii.max() / _FIRST_RADIUS, 3)
    if promise <= max(objective.negligible(tangent.model), slack):
        return None
    is_short = (np.abs(point - tangent.origin) <= np.abs(tangent.steps)).all()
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


def _settle(
    trials: Trials, objective: Objective, move: _Move, model: np.ndarray | None, is_polish: bool
) -> None:
    """Take a move that lowered the cost, and fit the trust region to how well it kept its promise."""
    descent, origin, stage = move.descent, move.descent.tangent, _stage(is_polish)
    if model is None:
        _avoid_failure(trials, move, stage)
        return
    cost = objective.cost(origin.model)
    if move.steps is None:
        reached = origin.moved(move.point, model)
    else:
        reached = trials.tangent(stage, move.point, model, move.steps, is_polish)
        if cost - objective.cost(model) < 0.5 * move.promise:
            reached = _return_to_floor(trials, objective, move, reached, stage)
    gain = cost - objective.cost(reached.model)
    if gain > 0:
        descent.tangent = reached

    negligible = objective.negligible(origin.model)
    is_slight = move.promise < max(50 * negligible, 4 * objective.cost_of_noise(origin))
    descent.stalls = descent.stalls + 1 if is_slight and gain < 5 * negligible else 0
    lengths = np.abs(move.point - origin.point)
    if gain < 0.25 * move.promise:
        descent.radii = np.minimum(descent.radii, lengths.max() / (2 if gain > 0 else 3))
    elif gain > 0.7 * move.promise:
        descent.radii = np.clip(2 * lengths, descent.radii, _FIRST_RADIUS)


def _avoid_failure(trials: Trials, move: _Move, stage: str) -> None:
    """Shorten the steps of the unknowns that fail by themselves, or else of all, so the others can go on."""
    descent = move.descent
    step = move.point - descent.tangent.point
    alone = [np.clip(point, 0, 1) for point in stencil(descent.tangent.point, step)]
    is_guilty = np.array([model is None for model in trials.run(stage, alone)])
    shorter = np.abs(step) if is_guilty.any() else np.abs(step).max()
    descent.radii = np.where(is_guilty | ~is_guilty.any(), shorter / 3, descent.radii)
    descent.has_failed = True


def _return_to_floor(
    trials: Trials, objective: Objective, move: _Move, reached: Tangent, stage: str
) -> Tangent:
    """A straight step runs up the wall of a curved valley. Try a short one down, if that would save it."""
    origin = move.descent.tangent
    point = objective.minimise(reached, np.abs(move.point - origin.point).max() / 5)
    if objective.cost(reached.predict(point)) > objective.cost(origin.model) - 0.5 * move.promise:
        return reached
    (model,) = trials.run(stage, [point])
    if model is None or objective.cost(model) > objective.cost(reached.model):
        return reached
    return reached.moved(point, model)
