"""Orders a flat model's equations and solves each for its unknown."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pyorchestrator.compiler.embedded.flat import (
    BeyondSubset,
    Equation,
    FlatModel,
    Role,
    Scalar,
    Switch,
    Variable,
    is_symbolic,
    substitute,
    symbols_in,
)
from pyorchestrator.compiler.embedded.matching import match
from pyorchestrator.compiler.embedded.sharing import shared_variables
from pyorchestrator.compiler.embedded.solving import Solution
from pyorchestrator.compiler.embedded.switches import Switches, literal
from pyorchestrator.errors import InputError
from pyorchestrator.graphs import cyclic_blocks

Uses = Mapping[str, list[str]]  # the symbols in the equation of each unknown and each switch


@dataclass
class CausalModel(Solution):
    """The unknowns are in terms of states, inputs, parameters, and discrete, implicit and shared values."""

    shared: dict[str, Scalar] = field(default_factory=dict)  # in order; they stay symbols
    updates: dict[str, Scalar] = field(default_factory=dict)  # discrete variables after an event
    switches: Switches = field(init=False)

    def owner(self, name: str) -> Variable | None:
        return self.flat.variables.get(name)

    def unknown_for(self, name: str, equation: Equation) -> Variable:
        if name not in self.flat.variables:
            raise BeyondSubset(f"an implicit equation for {name}", *equation.place)
        variable = self.flat.variables[name]
        if "start" not in variable.attributes and (guess := self._guess_for(name)) is not None:
            variable.attributes["start"] = guess
        return variable

    def _guess_for(self, name: str) -> Scalar | None:
        """Derive a start value from a neighbour's, as for H from H = 10^(-pH) where only pH has one."""
        for equation in self.flat.equations:
            if name not in equation.symbols:
                continue
            others = [self.flat.variables.get(used) for used in equation.symbols if used != name]
            starts = {
                other.name: other.start
                for other in others
                if other and other.role is Role.ALGEBRAIC and other.has_guess
            }
            value = equation.other_side(name) if starts else None
            if value is not None and not self.flat.may_vary(guess := substitute(value, starts)):
                return guess
        return None

    def resolved(self, switch: Switch) -> Switch:
        return replace(switch, left=self.resolve(switch.left), right=self.resolve(switch.right))


def causalize(flat: FlatModel) -> CausalModel:
    equations = _assign_equations(flat)
    updates = flat.updates | _stored_for_pre(flat, equations)
    uses = {name: entry.symbols for name, entry in (equations | flat.switches).items()}
    _check_when_loops(flat, uses | {name: symbols_in(update.right) for name, update in updates.items()})
    _mark_quadratures(flat, uses)

    loops = [block for block in cyclic_blocks(uses) if len(block) > 1]
    in_loops = {name for block in loops for name in block if name in flat.switches}
    needs = {
        name: [used for used in symbols if used in uses and used != name and used not in in_loops]
        for name, symbols in uses.items()
    }
    blocks, causal = cyclic_blocks(needs), CausalModel(flat)
    causal.switches = Switches(flat, _still_symbols(flat) | in_loops)
    shared = shared_variables(flat, blocks, uses)
    for names in blocks:
        first = names[0]
        if first not in flat.switches:
            causal.solve({name: equations[name] for name in names})
        elif first in in_loops:
            switch = flat.switches[first]
            starts = {
                name: flat.variables[name].start if name in flat.variables else 0 for name in switch.symbols
            }
            causal.switches.watch(causal.resolved(switch), substitute(literal(switch), starts))
        else:
            causal.solved[first] = causal.switches.follow(
                flat.switches[first], causal.resolved(flat.switches[first])
            )
        if first in shared and is_symbolic(causal.solved.get(first)):
            causal.shared[first] = causal.solved.pop(first)
    causal.updates = {name: causal.resolve(update.right) for name, update in updates.items()}
    _watch_kinks_in_time(causal, blocks, uses)
    _check_left_limits(flat, blocks, uses)
    return causal


def _assign_equations(flat: FlatModel) -> dict[str, Equation]:
    unknowns = {variable.name: variable for variable in flat.having(Role.ALGEBRAIC)}
    unknowns |= {f"der({variable.name})": variable for variable in flat.having(Role.STATE)}
    rows, left_over = match(flat.equations, unknowns)
    if left_over:
        what = "an equation that has no unknown left (one too many, or a constraint between states)"
        raise BeyondSubset(what, *flat.equations[left_over[0]].place)
    return {name: flat.equations[row] for name, row in rows.items()}


def _stored_for_pre(flat: FlatModel, equations: dict[str, Equation]) -> dict[str, Equation]:
    """Take out the equation of each Integer or Boolean that has a pre(). It is applied at events instead."""
    updates = {}
    for variable in flat.having(Role.ALGEBRAIC):
        if variable.previous is not None and not variable.is_real:
            equation, variable.role = equations.pop(variable.name), Role.DISCRETE
            updates[variable.name] = replace(
                equation, left=variable.symbol, right=equation.other_side(variable.name)
            )
    return updates


def _still_symbols(flat: FlatModel) -> set[str]:
    """Return the symbols that change only at events."""
    discretes = flat.having(Role.DISCRETE) + flat.conditions
    symbols = [variable.symbol for variable in discretes + flat.having(Role.PARAMETER)]
    symbols += [flat.clock, flat.previous_clock, *(variable.remember() for variable in discretes)]
    return {symbol.name() for symbol in symbols}


def _check_when_loops(flat: FlatModel, uses: Uses) -> None:
    if not flat.updates:
        return
    for block in cyclic_blocks(uses):
        sampled = [name for name in block if name in flat.updates and name in flat.variables]
        if sampled and (len(block) > 1 or block[0] in uses[block[0]]):
            message = f"{', '.join(sampled)}: a when-equation needs its own result at once. Use pre()."
            raise InputError(message, *flat.updates[sampled[0]].place)


def _mark_quadratures(flat: FlatModel, uses: Uses) -> None:
    others = [entry.right for entry in (flat.updates | flat.resets).values()]
    others += [holds for holds, _ in flat.assertions + flat.event_assertions]
    used = set().union(*uses.values(), *map(symbols_in, others), flat.resets)
    for variable in flat.having(Role.STATE):
        if variable.is_meter and variable.name not in used:
            variable.role = Role.QUADRATURE


def _watch_kinks_in_time(causal: CausalModel, blocks: list[list[str]], uses: Uses) -> None:
    """While `max(0, sin(time))` is flat, nothing else would keep a step from passing over the next hump."""
    still, timed = set(causal.switches.still), {"time"}
    for names in blocks:
        moving = {used for name in names for used in uses[name] if used not in still} - {*names}
        if not moving <= timed:
            continue
        if moving and names[0] not in still:
            timed.update(names)
        else:
            still.update(names)
    for kink in causal.flat.kinks:
        moving = {name for name in kink.symbols if name not in still}
        if moving and moving <= timed:
            causal.switches.watch(causal.resolved(kink))


def _check_left_limits(flat: FlatModel, blocks: list[list[str]], uses: Uses) -> None:
    """A switch has flipped by the time of its event, so the value before it is lost."""
    jumping = {name for name, switch in flat.switches.items() if not switch.is_at_event}
    if not jumping:
        return
    for names in blocks:
        if any(used in jumping for name in names for used in uses[name]):
            jumping.update(names)
    for variable in flat.having(Role.ALGEBRAIC):
        if variable.previous is not None and variable.name in jumping:
            raise BeyondSubset(
                f"pre() of '{variable.name}', which is continuous but can jump", *variable.place
            )
