"""Relations, rounding and `sample`: whatever makes a value jump. `switches.py` follows each in time."""

import math

import casadi

from pyorchestrator.compiler.embedded import arithmetic
from pyorchestrator.compiler.embedded.context import Context
from pyorchestrator.compiler.embedded.flat import EVENT_TOLERANCE, FLOOR, Scalar, Switch, is_symbolic
from pyorchestrator.compiler.embedded.operators import RELATIONS
from pyorchestrator.compiler.embedded.values import Mistake, Value, Variability, common_type, derived, require
from pyorchestrator.modelica.instance import Class

UNKNOWN_TEXT = "…"  # stands for a number in a message, since the runtime has no strings


def relation(context: Context, operator: str, left: Value, right: Value) -> Value:
    kind = common_type(left, right)
    if left.shape or right.shape or isinstance(kind, Class):
        raise Mistake(f"'{operator}' compares scalars, not {left} and {right}.")
    if kind == "String" and UNKNOWN_TEXT in left.data + right.data:
        raise context.beyond("a comparison of strings that change while the model runs")
    value = derived("Boolean", RELATIONS[operator](left.data, right.data), (left, right))
    if operator in ("==", "<>"):  # these never make an event
        return value
    if value.variability is Variability.CONTINUOUS and is_symbolic(value.data):
        value = value.having(_switch(context, operator, left.data, right.data, value.data))
    return context.after_events(value)


def floor_of(context: Context, x: Scalar) -> Scalar:
    return _switch(context, FLOOR, x, 0, arithmetic.floor(x)) if is_symbolic(x) else arithmetic.floor(x)


def note_kink(context: Context, left: Scalar, right: Scalar) -> None:
    """Mark where the two meet, as in min(left, right). It is no event, but a step must not pass over it."""
    if not context.is_instant and (is_symbolic(left) or is_symbolic(right)):
        context.variables.model.kinks.append(Switch("<", left, right, context.place))


def _switch(context: Context, operator: str, left: Scalar, right: Scalar, literal: Scalar) -> Scalar:
    model = context.variables.model
    may_vary = model.may_vary(literal)
    if may_vary and not context.is_instant:
        message = f"the relation or the rounding at {context.place} is given a value that is not a number"
        context.ensure(casadi.fabs(left - right) <= math.inf, message)
    if not ((context.makes_events or context.is_at_event) and may_vary):
        if not context.is_instant:
            model.kinks.append(Switch(operator, left, right, context.place))
        return literal
    symbol = casadi.SX.sym(name := f"switch {len(model.switches)}")
    model.switches[name] = Switch(operator, left, right, context.place, symbol, context.is_at_event)
    return symbol


def sample(context: Context, start: Value, interval: Value) -> Value:
    context.require_equations("sample()")
    model = context.variables.model
    first = require(start, "Real", "a time", ())
    period = require(interval, "Real", "a time", ())
    if max(start.variability, interval.variability) > Variability.PARAMETER:
        raise Mistake("the start and the interval of sample() must depend on parameters alone.")
    if not is_symbolic(period) and period <= 0:
        raise Mistake("the interval of sample() must be positive.")

    def count(clock: Scalar) -> Scalar:
        return casadi.fmax(casadi.floor((clock + EVENT_TOLERANCE - first) / period) + 1, 0)

    model.samples.append(first + count(model.clock) * period)
    return Value("Boolean", Variability.DISCRETE, count(model.clock) > count(model.previous_clock))
