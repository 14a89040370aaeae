"""Gives a state that is not fixed the start value of its alias: a variable that is equal to the state."""

from collections import defaultdict
from collections.abc import Container, Iterator

import casadi

from pyorchestrator.compiler.embedded.flat import Equation, FlatModel, Role, Variable, is_symbolic
from pyorchestrator.compiler.embedded.linearity import is_straight
from pyorchestrator.errors import InputError

_COMPARED_DEPTH = 8  # levels of operations to which two start values are compared
Links = dict[Variable, list[tuple[Variable, bool]]]  # each neighbour, and whether it is simply equal


def take_starts_from_aliases(flat: FlatModel, calculated: Container[Variable]) -> None:
    """An alias passes its start on, as in OpenModelica. Where tools may choose differently, refuse."""
    loose = [
        state
        for state in flat.having(Role.STATE)
        if not state.attributes.get("fixed") and state not in calculated
    ]
    links = _links(flat) if loose else {}
    for state in loose:
        for other, is_equal in _followers(state, links):
            if not other.has_guess or _are_same(other, state, is_equal):
                continue
            if state.has_guess or not is_equal:
                message = f"'{state.name}' or '{other.name}' could keep its start. Give one fixed = true."
                raise InputError(message, *other.place)
            state.attributes["start"] = other.start


def _are_same(other: Variable, state: Variable, is_equal: bool) -> bool:
    if is_equal:
        return bool(casadi.is_equal(casadi.SX(other.start), casadi.SX(state.start), _COMPARED_DEPTH))
    return state.has_guess or (not is_symbolic(other.start) and other.start == 0)


def _links(flat: FlatModel) -> Links:
    links: Links = defaultdict(list)
    for equation in flat.equations:
        found = [flat.variables.get(name) for name in equation.symbols]
        varying = [variable for variable in found if variable is None or variable.role is not Role.PARAMETER]
        if len(varying) != 2:
            continue
        one, other = varying
        if one and other and _is_line(equation, one, other):
            is_equal = bool(flat.variable_of(equation.left) and flat.variable_of(equation.right))
            links[one].append((other, is_equal))
            links[other].append((one, is_equal))
    return links


def _is_line(equation: Equation, *variables: Variable) -> bool:
    return all(
        is_straight(side, variable.name) for side in (equation.left, equation.right) for variable in variables
    )


def _followers(state: Variable, links: Links) -> Iterator[tuple[Variable, bool]]:
    seen, pending = {state}, [(state, True)]
    while pending:
        variable, is_equal = pending.pop()
        for other, is_link_equal in links.get(variable, ()):
            if other not in seen and other.role is Role.ALGEBRAIC:
                seen.add(other)
                pending.append((other, is_equal and is_link_equal))
                yield pending[-1]
