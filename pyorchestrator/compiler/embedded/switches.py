"""Decides how the runtime follows each switch.

One that is a straight line in time is *scheduled*: its value is held, and changes at an instant that is known
beforehand. Any other is *watched*: the integrator shortens its steps until it has found the crossing. The
equations see a watched switch as it is written, so a guard such as `if h > 0 then sqrt(h)` holds at every
stage. Only in an algebraic loop do they see its held value.
"""

import math
from dataclasses import dataclass, field, replace

import casadi

from pyorchestrator.compiler.embedded.flat import (
    EVENT_TOLERANCE,
    FLOOR,
    FlatModel,
    Place,
    Scalar,
    Switch,
    symbols_in,
)
from pyorchestrator.compiler.embedded.linearity import is_straight, line_of
from pyorchestrator.compiler.embedded.operators import RELATIONS

Line = tuple[Scalar, Scalar]  # the value at time 0, and the slope
TINY = 1e-300  # keeps an indicator off zero


@dataclass
class Held:
    symbol: Scalar
    new_value: Scalar
    guess: Scalar = 0  # before the start


@dataclass
class Indicator:
    value: Scalar  # positive until its switch flips
    size: Scalar  # of what the switch compares
    place: Place


@dataclass
class Switches:
    """`lagging` and `leading` are the times at which scheduled switches were last looked at.

    An event looks at its instant, where `>=` has flipped, and then just after it, where `>` has too.

    A relation that is written directly on time lags: at the end of a step it still has the value that held
    during the step, which is what a unit in another FMU should be fed. All others lead.
    """

    flat: FlatModel
    still: set[str]  # the symbols that change only at events
    lagging: Scalar = field(default_factory=lambda: casadi.SX.sym("lagging time"))
    leading: Scalar = field(default_factory=lambda: casadi.SX.sym("leading time"))
    has_leading: bool = False
    held: list[Held] = field(default_factory=list)
    instants: list[Scalar] = field(default_factory=list)  # candidates for the next event
    indicators: list[Indicator] = field(default_factory=list)

    def follow(self, written: Switch, resolved: Switch) -> Scalar:
        """Return what the equations see of a switch that is in no loop."""
        gap = casadi.SX(resolved.left - resolved.right)
        moving = set(symbols_in(gap)) - self.still
        is_line = moving <= {"time"} and is_straight(gap, "time")
        if written.is_at_event:  # it must agree with the condition that has just fired
            if is_line and moving:
                return _value_at(resolved, line_of(gap, self.flat.time), self.leading)
            return literal(resolved)
        if not is_line:
            self.watch(resolved)
            return literal(resolved)
        is_direct = all(
            name == "time" or (name in self.still and name not in self.flat.switches)
            for name in written.symbols
        )
        lags = is_direct and written.operator != FLOOR
        self.has_leading |= not lags
        self._schedule(resolved, line_of(gap, self.flat.time), self.lagging if lags else self.leading)
        self.still.add(resolved.symbol.name())
        return resolved.symbol

    def watch(self, switch: Switch, guess: Scalar = 0) -> None:
        if switch.symbol is None:
            switch = replace(switch, symbol=casadi.SX.sym(f"kink {len(self.held)}"))
        held, value = switch.symbol, casadi.SX(literal(switch))
        self.held.append(Held(held, value, guess))
        if switch.operator == FLOOR:
            sides = [(value < held, switch.left - held), (value > held, switch.left - (held + 1))]
        else:
            sides = [(value != held, switch.left - switch.right)]
        for flips, gap in sides:
            signed = (1 - 2 * flips) * (casadi.fabs(gap) + TINY)
            self.indicators.append(Indicator(signed, casadi.fabs(switch.left), switch.place))

    def _schedule(self, switch: Switch, line: Line, now: Scalar) -> None:
        self.held.append(Held(switch.symbol, _value_at(switch, line, now)))
        offset, slope = line
        if switch.operator == FLOOR:
            whole = casadi.floor(offset)
            instant = (switch.symbol - whole + (slope > 0) - (offset - whole)) / slope
            is_ahead = casadi.fabs(instant) < math.inf
        else:
            instant = -offset / slope
            is_ahead = instant > now - EVENT_TOLERANCE
        self.instants.append(casadi.if_else(is_ahead, instant, math.inf))


def _value_at(switch: Switch, line: Line, now: Scalar) -> Scalar:
    """Within the tolerance of its instant, the two sides count as equal.

    A large offset, as of a date, would round that tolerance away, so it is kept apart.
    """
    offset, slope = line
    if switch.operator == FLOOR:
        whole = casadi.floor(offset)
        return whole + casadi.floor(offset - whole + slope * now + casadi.fabs(slope) * EVENT_TOLERANCE)
    since = now + offset / slope
    gap = casadi.if_else(slope == 0, offset, slope * since * (casadi.fabs(since) >= EVENT_TOLERANCE))
    return RELATIONS[switch.operator](gap, 0)


def literal(switch: Switch) -> Scalar:
    """Return the relation or the floor as it is written, with no value held."""
    if switch.operator == FLOOR:
        return casadi.floor(switch.left)
    return RELATIONS[switch.operator](switch.left, switch.right)
