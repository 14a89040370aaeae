"""Arithmetic on numbers, symbols and arrays of either. It knows nothing of Modelica's types."""

import math
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import casadi
import numpy as np

from pyorchestrator.compiler.embedded.flat import Scalar, is_symbolic

Data = Any  # a Scalar, a string, an Instance, or an object array of them
MAX_ELEMENTS = 1_000_000


def array(items: list[Data]) -> np.ndarray:
    """Stack values of one shape. NumPy must not look inside a symbol."""
    shapes = {shape_of(item) for item in items}
    if len(shapes) > 1:
        raise ValueError("the elements of an array differ in size")
    stacked = np.empty((len(items), *next(iter(shapes), ())), dtype=object)
    for index, item in enumerate(items):
        stacked[index] = item
    return stacked


def shape_of(value: Data) -> tuple[int, ...]:
    return value.shape if isinstance(value, np.ndarray) else ()


def scalars(value: Data) -> list[Scalar]:
    return list(value.flat) if isinstance(value, np.ndarray) else [value]


def element_count(shape: tuple[int, ...]) -> int:
    if min(shape, default=0) < 0:
        raise ValueError("the size of an array is negative")
    if (count := math.prod(shape)) > MAX_ELEMENTS:
        raise ValueError(f"an array has more than the limit of {MAX_ELEMENTS} elements")
    return count


def filled(item: Data, shape: tuple[int, ...]) -> Data:
    if element_count(shape + shape_of(item)) == 0:
        return np.empty(shape + shape_of(item), dtype=object)
    return shaped([item] * math.prod(shape), shape)


def shaped(items: list[Data], shape: tuple[int, ...]) -> Data:
    stacked = array(items)
    return stacked.reshape(shape + stacked.shape[1:]) if shape else items[0]


def elementwise(function: Callable[..., Scalar], *values: Data) -> Data:
    shapes = {value.shape for value in values if isinstance(value, np.ndarray)}
    if not shapes:
        return function(*values)
    if len(shapes) > 1:
        raise ValueError(f"array sizes differ: {' and '.join(str(list(shape)) for shape in shapes)}")
    (shape,) = shapes
    spread = [scalars(value) if shape_of(value) else [value] * math.prod(shape) for value in values]
    return shaped([function(*items) for items in zip(*spread, strict=True)], shape)


def choose(condition: Scalar, chosen: Scalar, other: Scalar) -> Scalar:
    if is_symbolic(condition):
        return casadi.if_else(condition, chosen, other)
    return chosen if condition else other


def either(numeric: Callable[..., Scalar], symbolic: Callable[..., Scalar]) -> Callable[..., Scalar]:
    """Return a function that is `symbolic` if any of its arguments is, and `numeric` otherwise."""

    def function(*values: Scalar) -> Scalar:
        return symbolic(*values) if any(map(is_symbolic, values)) else numeric(*values)

    return function


negation = either(operator.not_, casadi.logic_not)
conjunction = either(lambda left, right: left and right, casadi.logic_and)
disjunction = either(lambda left, right: left or right, casadi.logic_or)
floor = either(math.floor, casadi.floor)


def _is_zero(value: Scalar) -> bool:
    return not is_symbolic(value) and value == 0


def add(left: Scalar, right: Scalar) -> Scalar:
    if _is_zero(right):
        return left
    return right if _is_zero(left) else left + right


def multiply(left: Scalar, right: Scalar) -> Scalar:
    return 0 if _is_zero(left) or _is_zero(right) else left * right


def divide(left: Scalar, right: Scalar) -> Scalar:
    if _is_zero(right):
        raise ZeroDivisionError("division by zero")
    return left / right


def power(base: Scalar, exponent: Scalar) -> Scalar:
    if is_symbolic(exponent) and not is_symbolic(base) and base > 0:
        return casadi.exp(math.log(base) * exponent)  # several times cheaper than pow
    return either(math.pow, operator.pow)(base, exponent)


def product(left: Data, right: Data) -> Data:
    """Return Modelica's `*` of scalars, vectors and matrices."""
    if not shape_of(left) or not shape_of(right):
        return elementwise(multiply, left, right)
    if max(left.ndim, right.ndim) > 2 or left.shape[-1] != right.shape[0]:
        raise ValueError(f"arrays of sizes {list(left.shape)} and {list(right.shape)} have no product")
    rows = left if left.ndim > 1 else [left]
    columns = right.T if right.ndim > 1 else [right]
    sums = [reduce(add, map(multiply, row, column), 0) for row in rows for column in columns]
    return shaped(sums, left.shape[:-1] + right.shape[1:])


def diagonal(entries: list[Scalar]) -> Data:
    size = len(entries)
    element_count((size, size))
    return shaped([entries[i] if i == j else 0 for i in range(size) for j in range(size)], (size, size))
