"""Modelica's operators, with the types and sizes that each takes."""

import math
import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce

import numpy as np

from pyorchestrator.compiler.embedded import arithmetic
from pyorchestrator.compiler.embedded.arithmetic import Data, array, elementwise, shaped
from pyorchestrator.compiler.embedded.flat import Scalar, is_symbolic
from pyorchestrator.compiler.embedded.values import (
    NUMBERS,
    Mistake,
    Value,
    common_type,
    derived,
    known,
    require,
)

_HIGHEST_POWER = 100  # of a matrix
_ROUNDING = 1e-10  # of a step, so that 0:0.1:0.3 keeps its last element
RELATIONS: dict[str, Callable[[Scalar, Scalar], Scalar]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "<>": operator.ne,
}


def _numeric(function: Callable[..., Data], *operands: Value, is_real: bool = False) -> Value:
    data = [require(operand, "Real", "an operand of arithmetic") for operand in operands]
    return derived("Real" if is_real else common_type(*operands), function(*data), operands)


def _sum(*operands: Value) -> Value:
    if all(operand.type == "String" for operand in operands):
        return derived("String", elementwise(operator.add, *(operand.data for operand in operands)), operands)
    return _numeric(partial(elementwise, lambda *terms: reduce(arithmetic.add, terms)), *operands)


def _difference(*operands: Value) -> Value:
    return _numeric(partial(elementwise, operator.sub if len(operands) > 1 else operator.neg), *operands)


def _of_one_size(function: Callable[..., Value], sign: str, *operands: Value) -> Value:
    if len({operand.shape for operand in operands}) > 1:
        advice = f" For each element, write .{sign}" if sign in "+-" else ""
        raise Mistake(f"'{sign}' needs operands of one size, not {' and '.join(map(str, operands))}.{advice}")
    return function(*operands)


def _elementwise_quotient(left: Value, right: Value) -> Value:
    return _numeric(partial(elementwise, arithmetic.divide), left, right, is_real=True)


def _quotient(left: Value, right: Value) -> Value:
    if right.shape:
        raise Mistake(f"'/' cannot divide by {right}. For each element, write ./")
    return _elementwise_quotient(left, right)


def _elementwise_power(base: Value, exponent: Value) -> Value:
    return _numeric(partial(elementwise, arithmetic.power), base, exponent, is_real=True)


def _power(base: Value, exponent: Value) -> Value:
    if not base.shape and not exponent.shape:
        return _elementwise_power(base, exponent)
    if len(base.shape) != 2 or base.shape[0] != base.shape[1]:
        raise Mistake(f"'^' cannot raise {base} to {exponent}. For each element, write .^")
    if not 0 <= (times := known(exponent, "Integer", "the power of a matrix")) <= _HIGHEST_POWER:
        raise Mistake(f"the power of a matrix must be from 0 to {_HIGHEST_POWER}.")
    identity = arithmetic.diagonal([1] * base.shape[0])
    return _numeric(lambda matrix: reduce(arithmetic.product, [matrix] * times, identity), base)


def _logical(function: Callable[..., Scalar], *operands: Value) -> Value:
    data = [require(operand, "Boolean", "an operand of and, or and not") for operand in operands]
    return derived("Boolean", elementwise(function, *data), operands)


def _range(*bounds: Value) -> Value:
    kind, first, last = common_type(*bounds), bounds[0], bounds[-1]
    has_step = len(bounds) > 2
    if any(bound.shape or is_symbolic(bound.data) for bound in bounds):
        raise Mistake("a range must be of scalars that are known when compiling.")
    if kind == "String" or (kind not in NUMBERS and has_step):
        raise Mistake(f"there is no such range of {first}.")
    step = bounds[1].data if has_step else 1
    count = arithmetic.element_count((max(0, math.floor((last.data - first.data) / step + _ROUNDING) + 1),))
    items = [first.data + step * index for index in range(count)]
    return derived(kind, array([bool(item) for item in items] if kind == "Boolean" else items), bounds)


def stack(*items: Value) -> Value:
    return derived(common_type(*items), array([item.data for item in items]), items)


def concatenate(axis: int, parts: Sequence[Value], dimensions: int = 0) -> Value:
    """Arrays with fewer `dimensions` get more, of size 1."""
    shapes = [part.shape + (1,) * (dimensions - len(part.shape)) for part in parts]
    other_sizes = {(len(shape), shape[:axis], shape[axis + 1 :]) for shape in shapes}
    if len(other_sizes) > 1 or not 0 <= axis < len(shapes[0]):
        raise Mistake(f"{' and '.join(map(str, parts))} cannot be joined along dimension {axis + 1}.")
    arrays = [shaped(arithmetic.scalars(part.data), shape) for part, shape in zip(parts, shapes, strict=True)]
    return derived(common_type(*parts), np.concatenate(arrays, axis), parts)


def matrix(rows: Sequence[Sequence[Value]]) -> Value:
    """As in `[a, b; c, d]`, whose entries may be vectors and matrices."""
    dimensions = max(2, *(len(entry.shape) for row in rows for entry in row))
    return concatenate(0, [concatenate(1, row, dimensions) for row in rows])


OPERATORS: dict[str, Callable[..., Value]] = {
    "+": partial(_of_one_size, _sum, "+"),
    ".+": _sum,
    "-": partial(_of_one_size, _difference, "-"),
    ".-": _difference,
    "*": partial(_numeric, arithmetic.product),
    ".*": partial(_numeric, partial(elementwise, arithmetic.multiply)),
    "/": _quotient,
    "./": _elementwise_quotient,
    "^": _power,
    ".^": _elementwise_power,
    "not": partial(_logical, arithmetic.negation),
    "and": partial(_of_one_size, partial(_logical, arithmetic.conjunction), "and"),
    "or": partial(_of_one_size, partial(_logical, arithmetic.disjunction), "or"),
    ":": _range,
    "{}": stack,
}
