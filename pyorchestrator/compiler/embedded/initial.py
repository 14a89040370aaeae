"""Solves a model's initial equations, `when initial()` and fixed variables, where it has any."""

from dataclasses import dataclass, field, replace

import casadi

from pyorchestrator.compiler.embedded.flat import (
    BeyondSubset,
    Equation,
    FlatModel,
    Role,
    Scalar,
    Variable,
    is_symbol,
)
from pyorchestrator.compiler.embedded.matching import match
from pyorchestrator.compiler.embedded.solving import Solution
from pyorchestrator.compiler.embedded.switches import literal
from pyorchestrator.errors import InputError
from pyorchestrator.graphs import cyclic_blocks, reachable


@dataclass
class InitialSystem(Solution):
    """Its unknowns are in terms of parameters, inputs, held switches and the start values that stay."""

    owners: dict[str, Variable] = field(default_factory=dict)  # of each unknown
    values: dict[Variable, Scalar] = field(default_factory=dict)  # the results

    def owner(self, name: str) -> Variable | None:
        return None if name.startswith("der(") else self.owners[name]

    def unknown_for(self, name: str, equation: Equation) -> Variable:
        """Return a copy of the variable, since its slot may hold a value that the user has given."""
        owner = self.owners[name]
        attributes = owner.attributes if self.owner(name) else {}
        copy = replace(
            owner, name=f"initial {name}", symbol=casadi.SX.sym(f"initial {name}"), attributes=attributes
        )
        self.solved[name] = copy.symbol
        return copy


def initial_system(flat: FlatModel) -> InitialSystem:
    conditions = flat.initial_equations + [
        Equation(variable.symbol, variable.start, variable.place)
        for variable in flat.having(Role.ALGEBRAIC)
        if variable.is_real and variable.attributes.get("fixed")
    ]
    if not (conditions or flat.initial_updates or flat.free_parameters):
        return InitialSystem(flat)
    required, optional = _unknowns(flat)
    system = InitialSystem(flat, owners=required | optional)
    standing = flat.equations + _pre_equations(flat)
    for name, switch in flat.switches.items():
        if switch.is_at_event:  # the others are held
            system.owners[name] = Variable(name, switch.symbol, Role.ALGEBRAIC, switch.place)
            standing.append(Equation(switch.symbol, literal(switch), switch.place))
    starts = [
        Equation(casadi.SX.sym(name), 0, variable.place, variable.is_real)
        for name, variable in optional.items()
    ]
    equations = standing + conditions + starts
    # A start value is kept only where no initial condition can determine its variable.
    reluctance = [0] * len(standing) + [2] * len(conditions) + [4 * len(equations)] * len(starts)
    rows, left_over = match(equations, system.owners, reluctance)
    first_start = len(equations) - len(starts)
    if surplus := [row for row in left_over if row < first_start]:
        what = "more initial conditions than states. Leave out one, or a fixed = true"
        raise BeyondSubset(what, *equations[surplus[0]].place)

    needs = {
        name: [used for used in equations[row].symbols if used in rows and used != name]
        for name, row in rows.items()
    }
    kept = {name for name, row in rows.items() if row >= first_start}
    _check_choice_of_starts(optional, kept, needs)

    stored = [*flat.having(Role.STATE), *flat.having(Role.DISCRETE)]
    wanted = reachable(needs, [variable.name for variable in stored if variable.name in rows]) - kept
    for names in cyclic_blocks({name: used for name, used in needs.items() if name in wanted}):
        system.solve({name: equations[rows[name]] for name in names})
    for variable in flat.variables.values():
        if variable.name in system.solved and not is_symbol(
            system.solved[variable.name], f"pre({variable.name})"
        ):
            system.values[variable] = system.solved[variable.name]
    return system


def _check_choice_of_starts(
    optional: dict[str, Variable], kept: set[str], needs: dict[str, list[str]]
) -> None:
    """Refuse a start that is calculated from a kept one, since another tool might choose the other way."""
    for name in optional:
        if name not in kept and (rivals := kept & reachable(needs, [name])):
            other = min(rivals)
            message = (
                f"either '{name}' or '{other}' could keep its start value. Give one of them fixed = true."
            )
            raise InputError(message, *optional[other].place)


def _unknowns(flat: FlatModel) -> tuple[dict[str, Variable], dict[str, Variable]]:
    """Return those that need an equation, and those that may keep their start value instead."""
    required = {
        variable.name: variable for variable in flat.having(Role.ALGEBRAIC) + flat.having(Role.DISCRETE)
    }
    optional = {}
    for variable in flat.having(Role.STATE) + flat.having(Role.QUADRATURE):
        required[f"der({variable.name})"] = variable
        if not variable.attributes.get("fixed"):
            optional[variable.name] = variable
    for variable in flat.variables.values():
        if variable.previous is not None and variable.role is not Role.DISCRETE:
            required[variable.previous.name()] = variable
        elif (
            variable.role is Role.DISCRETE
            and not variable.attributes.get("fixed")
            and variable not in flat.free_parameters
        ):
            optional[variable.previous.name()] = variable
    return required, optional


def _pre_equations(flat: FlatModel) -> list[Equation]:
    """A variable equals its pre(), unless `when initial()` or an ordinary equation sets it."""
    equations = []
    for variable in flat.variables.values():
        is_sampled = variable.name in flat.updates and variable not in flat.free_parameters
        if is_sampled or (variable.previous is not None and variable.role is not Role.DISCRETE):
            unchanged = Equation(variable.symbol, variable.previous, variable.place, variable.is_real)
            equations.append(flat.initial_updates.get(variable.name, unchanged))
    return equations
