"""Solves the equations of one block: in turn where it can, and by Newton's method for the rest."""

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Container, Mapping
from dataclasses import dataclass, field

import casadi
import numpy as np

from pyorchestrator.compiler.embedded.flat import (
    Equation,
    FlatModel,
    Place,
    Scalar,
    Variable,
    column,
    is_symbol,
    substitute,
    symbols_in,
)
from pyorchestrator.compiler.embedded.linearity import is_straight, line_of
from pyorchestrator.errors import InputError
from pyorchestrator.graphs import cyclic_blocks, feedback_nodes


@dataclass
class ImplicitBlock:
    """Unknowns that Newton's method finds by bringing `residuals` to zero."""

    unknowns: list[Variable]
    residuals: list[Scalar]
    complaint: str  # if it finds none


@dataclass
class Solution(ABC):
    flat: FlatModel
    solved: dict[str, Scalar] = field(default_factory=dict)  # each unknown, in terms of what is stored
    blocks: list[ImplicitBlock] = field(default_factory=list)
    places: dict[str, Place] = field(default_factory=dict)  # of each unknown's equation, in order

    def resolve(self, expression: Scalar) -> Scalar:
        return substitute(expression, self.solved)

    def solve(self, equations: Mapping[str, Equation]) -> None:
        """Solve one block, given as the equation of each of its unknowns."""
        guessed = [name for name in equations if (owner := self.owner(name)) and owner.has_guess]
        torn: list[str] = []  # the unknowns that Newton's method seeks
        if guessed and len(equations) > 1:
            # A start value chooses among the solutions, so Newton's method must begin from it.
            equations, torn = _tear_at(guessed, equations)
        explicit = {
            name: None if name in torn else _isolate(equation, name, equations)
            for name, equation in equations.items()
        }
        torn = [name for name, expression in explicit.items() if expression is None]
        inner = {
            name: [used for used in equation.symbols if used in equations and used != name]
            for name, equation in equations.items()
            if name not in torn
        }
        torn += feedback_nodes(inner)
        unknowns = [self.unknown_for(name, equations[name]) for name in torn]
        self.places |= {name: equations[name].place for name in torn}
        for (name,) in cyclic_blocks({name: used for name, used in inner.items() if name not in torn}):
            self.solved[name], self.places[name] = self.resolve(explicit[name]), equations[name].place
        if not torn:
            return
        residuals = [
            self.resolve(equations[name].left - equations[name].right)
            if explicit[name] is None
            else unknown.symbol - self.resolve(explicit[name])
            for name, unknown in zip(torn, unknowns, strict=True)
        ]
        first, place = torn[0], equations[torn[0]].place
        others = textwrap.shorten(", ".join(name for name in equations if name != first), 200)
        together = f", together with {others}" if others else ""
        if self._is_singular(unknowns, residuals):
            message = f"'{first}' has no single solution{together}: an equation repeats others."
            raise InputError(message, *place)
        complaint = f"{first}: no value satisfies its equation at {place}{together}"
        self.blocks.append(ImplicitBlock(unknowns, residuals, complaint))

    @abstractmethod
    def owner(self, name: str) -> Variable | None:
        """Return the variable whose attributes hold for the unknown `name`."""

    @abstractmethod
    def unknown_for(self, name: str, equation: Equation) -> Variable:
        """Return the variable in which Newton's method keeps the unknown `name`."""

    def _is_singular(self, unknowns: list[Variable], residuals: list[Scalar]) -> bool:
        """Tell whether the equations are linear, and singular for any values of the parameters."""
        jacobian = casadi.jacobian(column(residuals), column(unknown.symbol for unknown in unknowns))
        if self.flat.may_vary(jacobian):
            return False
        parameters = casadi.symvar(jacobian)
        arbitrary = np.random.default_rng(0).uniform(1, 2, len(parameters))
        slopes = np.array(casadi.Function("slopes", [column(parameters)], [jacobian])(arbitrary))
        if not np.isfinite(slopes).all():
            return False
        for axis in (0, 1):  # so that units do not count
            slopes = slopes / np.maximum(np.abs(slopes).max(axis, keepdims=True), np.finfo(float).tiny)
        return bool(np.linalg.matrix_rank(slopes) < len(unknowns))


def _tear_at(guessed: list[str], block: Mapping[str, Equation]) -> tuple[dict[str, Equation], list[str]]:
    """Match a block anew, so that the others follow from `guessed`. Return it, and what Newton seeks."""
    torn, spare = list(guessed), list(block.values())
    solved: dict[str, Equation] = {}
    while open_names := [name for name in block if name not in torn and name not in solved]:
        candidates = []
        for equation in spare:
            names = [name for name in equation.symbols if name in open_names]
            if len(names) == 1 and _isolate(equation, names[0], block) is not None:
                candidates.append((names[0], equation))
        if candidates:
            name, equation = min(candidates, key=lambda pair: not is_symbol(pair[1].left, pair[0]))
            solved[name], spare = equation, [other for other in spare if other is not equation]
        else:
            torn.append(max(open_names, key=lambda name: sum(name in equation.symbols for equation in spare)))
    return dict(zip(torn, spare, strict=True)) | solved, torn


def _isolate(equation: Equation, name: str, block: Container[str]) -> Scalar | None:
    """Solve for `name`, or return None if the equation is not linear in it."""
    if (other := equation.other_side(name)) is not None:
        return other
    residual = casadi.SX(equation.left - equation.right)
    symbol = next((symbol for symbol in casadi.symvar(residual) if symbol.name() == name), None)
    if symbol is None:
        raise InputError(f"'{name}' cancels out of its equation, so nothing determines it.", *equation.place)
    if not (is_straight(equation.left, name) and is_straight(equation.right, name)):
        return None
    offset, slope = line_of(residual, symbol)
    # A guess for another unknown of the block could make the slope zero.
    return None if slope.is_zero() or any(used in block for used in symbols_in(slope)) else -offset / slope
