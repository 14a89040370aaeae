"""The built-in functions that are accepted. Each takes the context of its call, and then its arguments."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial, reduce

import casadi
import numpy as np

from pyorchestrator.compiler.embedded import arithmetic
from pyorchestrator.compiler.embedded.arithmetic import (
    array,
    choose,
    either,
    elementwise,
    filled,
    scalars,
    shaped,
)
from pyorchestrator.compiler.embedded.context import Context
from pyorchestrator.compiler.embedded.flat import Scalar, is_symbolic
from pyorchestrator.compiler.embedded.operators import OPERATORS, concatenate
from pyorchestrator.compiler.embedded.switching import UNKNOWN_TEXT, floor_of, note_kink, relation, sample
from pyorchestrator.compiler.embedded.values import (
    NUMBERS,
    Enumeration,
    Mistake,
    Value,
    Variability,
    common_type,
    constant,
    derived,
    known,
    require,
)

Builtin = Callable[..., Value]

_sign = either(lambda value: (value > 0) - (value < 0), casadi.sign)
_abs = either(abs, casadi.fabs)
_FLAT_FAR_FROM_ZERO = ("exp", "tanh", "atan", "cosh")  # so they can shape a smooth pulse
_EXTREMES = {"min": either(min, casadi.fmin), "max": either(max, casadi.fmax)}


def _mapped(function: Callable[..., Scalar], kind: str | None, *arguments: Value) -> Value:
    """With no `kind`, the result has the type of the arguments."""
    data = [require(argument, "Real", "the argument") for argument in arguments]
    return derived(kind or common_type(*arguments), elementwise(function, *data), arguments)


def _elementary(name: str) -> Builtin:
    function = either(getattr(math, name), getattr(casadi, name))
    if name in _FLAT_FAR_FROM_ZERO:
        return partial(_kinked, function, "Real")
    return lambda context, x, /: _mapped(function, "Real", x)


def _kinked(function: Callable[[Scalar], Scalar], kind: str | None, context: Context, x: Value, /) -> Value:
    for item in scalars(require(x, "Real", "the argument")):
        note_kink(context, item, 0)
    return _mapped(function, kind, x)


def _stepped(context: Context, function: Callable[..., Scalar], kind: str | None, *arguments: Value) -> Value:
    """Apply a function that rounds. It changes only at events, where it makes them."""
    return context.after_events(_mapped(partial(function, partial(floor_of, context)), kind, *arguments))


def _floor(floor: Callable[[Scalar], Scalar], x: Scalar) -> Scalar:
    return floor(x)


def _ceil(floor: Callable[[Scalar], Scalar], x: Scalar) -> Scalar:
    return -floor(-x)


def _floored_quotient(floor: Callable[[Scalar], Scalar], x: Scalar, y: Scalar) -> Scalar:
    return x // y if isinstance(x, int) and isinstance(y, int) else floor(arithmetic.divide(x, y))


def _remainder(quotient: Value, x: Value, y: Value) -> Value:
    return OPERATORS[".-"](x, OPERATORS[".*"](quotient, y))


def _mod(context: Context, x: Value, y: Value, /) -> Value:
    return _remainder(_stepped(context, _floored_quotient, None, x, y), x, y)


def _div(context: Context, x: Value, y: Value, /) -> Value:
    """Towards zero: one more than the floor, where the quotient is negative and not whole."""
    down = _stepped(context, _floored_quotient, None, x, y)
    up = OPERATORS["-"](_stepped(context, _floored_quotient, None, OPERATORS["-"](x), y))
    return down.having(elementwise(lambda down, up: choose(down < 0, up, down), down.data, up.data))


def _extreme(name: str, context: Context, *arguments: Value) -> Value:
    are_arrays = [bool(argument.shape) for argument in arguments]
    if are_arrays not in ([True], [False, False]):
        raise Mistake(
            f"{name}() takes one array or two scalars. For each element, write {{{name}(…) for i in …}}."
        )
    kind = common_type(*arguments)
    if not isinstance(kind, Enumeration) and kind not in (*NUMBERS, "Boolean"):
        raise Mistake(f"{name}() cannot compare {arguments[0]}.")
    if not (items := [item for argument in arguments for item in scalars(argument.data)]):
        raise context.beyond(f"{name}() of nothing")

    def better(left: Scalar, right: Scalar) -> Scalar:
        note_kink(context, left, right)
        return _EXTREMES[name](left, right)

    return derived(kind, reduce(better, items), arguments)


def _total(
    function: Callable[[Scalar, Scalar], Scalar], start: int, context: Context, items: Value, /
) -> Value:
    if not items.shape:
        raise Mistake(f"the argument must be an array, not {items}.")
    return items.having(reduce(function, scalars(require(items, "Real", "the argument")), start))


def reduction(context: Context, name: str, terms: Sequence[Value]) -> Value:
    """As in `sum(term for i in range)`. Only the terms of a sum may be arrays."""
    if name == "sum":
        return reduce(OPERATORS["+"], terms) if terms else constant(0)
    if name not in ("product", "min", "max"):
        raise context.beyond(f"an iterator in {name}()")
    if any(term.shape for term in terms):
        raise Mistake(f"the terms of {name}() must be scalars.")
    items = OPERATORS["{}"](*terms) if terms else _filled(context, constant(1), constant(0))
    return FUNCTIONS[name](context, items)


def _size(context: Context, items: Value, axis: Value | None = None, /) -> Value:
    if axis is None:
        return Value("Integer", Variability.CONSTANT, array(list(items.shape)))
    if not 1 <= (number := known(axis, "Integer", "a dimension")) <= len(items.shape):
        raise Mistake(f"{items} has no dimension {number}.")
    return constant(items.shape[number - 1])


def _filled(context: Context, item: Value, first: Value, /, *others: Value) -> Value:
    shape = tuple(known(size, "Integer", "a size") for size in (first, *others))
    return item.having(filled(item.data, shape))


def _diagonal(context: Context, entries: Value, /) -> Value:
    if len(entries.shape) != 1:
        raise Mistake(f"diagonal() takes a vector, not {entries}.")
    return entries.having(arithmetic.diagonal(scalars(require(entries, "Real", "the argument"))))


def _transpose(context: Context, items: Value, /) -> Value:
    if len(items.shape) < 2:
        raise Mistake(f"transpose() takes a matrix, not {items}.")
    return items.having(np.swapaxes(items.data, 0, 1))


def _reshaped(kept: int, context: Context, items: Value, /) -> Value:
    """`scalar`, `vector` and `matrix` keep so many dimensions, and drop only those of size 1."""
    flat = scalars(items.data)
    shape = {0: (), 1: (len(flat),), 2: (*items.shape, 1, 1)[:2]}[kept]
    if math.prod(shape) != len(flat) or sum(size > 1 for size in items.shape) > kept:
        raise Mistake(f"{items} does not fit {kept} dimensions.")
    return items.having(shaped(flat, shape))


def _linspace(context: Context, first: Value, last: Value, number: Value, /) -> Value:
    if (count := arithmetic.element_count((known(number, "Integer", "the number of points"),))) < 2:
        raise Mistake("linspace() needs at least 2 points.")
    start, end = (require(bound, "Real", "a bound", ()) for bound in (first, last))
    points = [start + (end - start) * index / (count - 1) for index in range(count)]
    return derived("Real", array(points), (first, last))


def _position(context: Context, literal: Value, /) -> Value:
    if not isinstance(literal.type, Enumeration):
        raise Mistake(f"Integer() takes an enumeration, not {literal}. To round a number, write integer().")
    return replace(literal, type="Integer")


def _string(context: Context, x: Value, /) -> Value:
    if x.shape or x.type == "String":
        raise Mistake(f"String() takes a scalar that is no string, not {x}.")
    if is_symbolic(x.data):
        text = UNKNOWN_TEXT
    elif isinstance(x.type, Enumeration):
        text = x.type.literals[x.data - 1]
    else:
        text = f"{x.data:g}" if x.type == "Real" else str(x.data).lower()
    return derived("String", text, [x])


def _smooth(context: Context, order: Value, x: Value, /) -> Value:
    known(order, "Integer", "the order of smooth()")
    require(x, "Real", "the argument")
    return x


def _homotopy(context: Context, actual: Value, simplified: Value) -> Value:
    require(simplified, "Real", "the simplified value", actual.shape)
    return actual


def _derivative(context: Context, x: Value, /) -> Value:
    context.require_equations("der()")
    if x.type != "Real":
        raise Mistake(f"der() takes a Real, not {x}.")
    if x.variability <= Variability.PARAMETER:
        return Value("Real", Variability.CONSTANT, filled(0.0, x.shape))
    return Value(
        "Real", Variability.CONTINUOUS, elementwise(partial(context.variables.derivative, context), x.data)
    )


def _previous(context: Context, x: Value, /) -> Value:
    context.require_equations("pre()")
    if x.variability <= Variability.PARAMETER:
        return x
    return Value(
        x.type, Variability.DISCRETE, elementwise(partial(context.variables.previous, context), x.data)
    )


def _edge(context: Context, x: Value, /) -> Value:
    return OPERATORS["and"](x, OPERATORS["not"](_previous(context, x)))


def _change(context: Context, x: Value, /) -> Value:
    return context.after_events(relation(context, "<>", x, _previous(context, x)))


_ELEMENTARY = "sqrt exp log log10 sin cos tan asin acos atan sinh cosh tanh"

FUNCTIONS: dict[str, Builtin] = {
    **{name: _elementary(name) for name in _ELEMENTARY.split()},
    "atan2": lambda context, y, x, /: _mapped(either(math.atan2, casadi.atan2), "Real", y, x),
    "abs": partial(_kinked, _abs, None),
    "sign": partial(_kinked, _sign, "Integer"),
    "floor": lambda context, x, /: _stepped(context, _floor, "Real", x),
    "ceil": lambda context, x, /: _stepped(context, _ceil, "Real", x),
    "integer": lambda context, x, /: _stepped(context, _floor, "Integer", x),
    "div": _div,
    "mod": _mod,
    "rem": lambda context, x, y, /: _remainder(_div(context, x, y), x, y),
    "min": partial(_extreme, "min"),
    "max": partial(_extreme, "max"),
    "sum": partial(_total, arithmetic.add, 0),
    "product": partial(_total, arithmetic.multiply, 1),
    "size": _size,
    "ndims": lambda context, items, /: constant(len(items.shape)),
    "fill": _filled,
    "zeros": lambda context, first, /, *others: _filled(context, constant(0), first, *others),
    "ones": lambda context, first, /, *others: _filled(context, constant(1), first, *others),
    "identity": lambda context, size, /: _diagonal(context, _filled(context, constant(1), size)),
    "diagonal": _diagonal,
    "linspace": _linspace,
    "transpose": _transpose,
    "scalar": partial(_reshaped, 0),
    "vector": partial(_reshaped, 1),
    "matrix": partial(_reshaped, 2),
    "cat": lambda context, axis, first, /, *others: concatenate(
        known(axis, "Integer", "a dimension") - 1, (first, *others)
    ),
    "Integer": _position,
    "String": _string,
    "noEvent": lambda context, x, /: x,  # expressions.py has evaluated x without events
    "smooth": _smooth,
    "homotopy": _homotopy,
    "der": _derivative,
    "pre": _previous,
    "edge": _edge,
    "change": _change,
    "sample": sample,
}
