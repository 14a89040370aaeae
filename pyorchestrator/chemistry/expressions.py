"""Arithmetic that users type. It is parsed against a whitelist into a tree, and never run as Python."""

from __future__ import annotations

import ast
import math
import operator
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import Any

import numpy as np

from pyorchestrator.errors import InputError, suggest

MAX_LENGTH = 4000
MAX_DEPTH = 100

FUNCTIONS: dict[str, np.ufunc] = {
    "exp": np.exp,
    "log": np.log,
    "log10": np.log10,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "min": np.minimum,
    "max": np.maximum,
    "sin": np.sin,
    "cos": np.cos,
    "tanh": np.tanh,
}
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": np.divide,
    "^": np.power,
    "negate": operator.neg,
    **FUNCTIONS,
}
_SYMBOLS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_FOREIGN_CHARACTER = re.compile(r"[^A-Za-z0-9_.+\-*/^(), ]")
_GRAMMAR = f"Use numbers, names, + - * / ^, brackets and {', '.join(FUNCTIONS)}."
_ROUNDING = 1e-13  # of a term; a smaller sum of two numbers is zero


@dataclass(frozen=True)
class Expression:
    """A node of a formula: a "number", a "name", or an operator or function with its operands.

    Arithmetic on expressions builds new ones, and folds numbers, zeros and ones on the way.
    """

    kind: str
    operands: tuple[Expression, ...] = ()
    value: float = 0.0
    name: str = ""

    @property
    def is_number(self) -> bool:
        return self.kind == "number"

    def equals(self, value: float) -> bool:
        return self.is_number and self.value == value

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names that the expression uses, in order of appearance."""
        if self.kind == "name":
            return (self.name,)
        found: list[str] = []
        for operand in self.operands:
            found += operand.names
        return tuple(dict.fromkeys(found))

    @cached_property
    def size(self) -> int:
        """The number of nodes, written out."""
        return 1 + sum([operand.size for operand in self.operands])

    @cached_property
    def depth(self) -> int:
        return 1 + max([operand.depth for operand in self.operands], default=0)

    def evaluate(self, values: Mapping[str, Any]) -> Any:
        """Evaluate on floats or arrays. An impossible operation gives NaN or infinity, as in C."""
        if not self.operands:  # as most coefficients are, and errstate costs more than they do
            return self._evaluate(values)
        with np.errstate(all="ignore"):
            return self._evaluate(values)

    def _evaluate(self, values: Mapping[str, Any]) -> Any:
        if self.operands:
            return _OPERATIONS[self.kind](*[operand._evaluate(values) for operand in self.operands])
        return values[self.name] if self.name else self.value

    def substitute(self, replacements: Mapping[str, Expression]) -> Expression:
        if not self.operands:
            return replacements.get(self.name, self)
        return Expression(self.kind, tuple(operand.substitute(replacements) for operand in self.operands))

    def __neg__(self) -> Expression:
        if self.is_number:
            return number(-self.value)
        return self.operands[0] if self.kind == "negate" else Expression("negate", (self,))

    def __add__(self, term: Expression | float) -> Expression:
        other = _lift(term)
        if self.is_number and other.is_number:
            result = self.value + other.value
            return number(0.0 if abs(result) < _ROUNDING * abs(self.value) else result)
        if self.equals(0) or other.equals(0):
            return other if self.equals(0) else self
        return Expression("-", (self, -other)) if _is_negative(other) else Expression("+", (self, other))

    def __sub__(self, term: Expression | float) -> Expression:
        return self + -_lift(term)

    def __mul__(self, factor: Expression | float) -> Expression:
        other = _lift(factor)
        if self.is_number and other.is_number:
            return number(self.value * other.value)
        if other.is_number:
            return other * self
        if self.equals(0) or self.equals(1):
            return self if self.equals(0) else other
        if _is_negative(self) or _is_negative(other):
            return -(-self * other) if _is_negative(self) else -(self * -other)
        if self.is_number and other.kind == "*" and other.operands[0].is_number:
            return self * other.operands[0] * other.operands[1]
        return Expression("*", (self, other))

    def __truediv__(self, divisor: Expression | float) -> Expression:
        other = _lift(divisor)
        if other.is_number and other.value:
            return number(self.value / other.value) if self.is_number else self * (1 / other.value)
        if self.equals(0):
            return self
        if _is_negative(self) or _is_negative(other):
            return -(-self / other) if _is_negative(self) else -(self / -other)
        return Expression("/", (self, other))

    def __radd__(self, term: float) -> Expression:
        return number(term) + self

    def __rsub__(self, term: float) -> Expression:
        return number(term) - self

    def __rmul__(self, factor: float) -> Expression:
        return number(factor) * self

    def __rtruediv__(self, dividend: float) -> Expression:
        return number(dividend) / self


def number(value: float) -> Expression:
    return Expression("number", value=float(value) + 0.0)  # adding zero turns -0.0 into 0.0


def symbol(name: str) -> Expression:
    return Expression("name", name=name)


def call(function: str, *operands: Expression | float) -> Expression:
    """Apply an operator or one of `FUNCTIONS`, without folding."""
    return Expression(function, tuple(map(_lift, operands)))


def total(terms: Iterable[Expression]) -> Expression:
    return reduce(operator.add, terms, number(0))


def parse_expression(source: str | float) -> Expression:
    """Parse numbers, names, `+ - * / ^`, brackets and `FUNCTIONS`. The caller adds the place to an error."""
    if not isinstance(source, str):
        return _finite(source)
    if len(source) > MAX_LENGTH:
        raise InputError(
            f"the expression is longer than the limit of {MAX_LENGTH} characters. Name its parts."
        )
    text = " ".join(source.split())
    if foreign := _FOREIGN_CHARACTER.search(text):
        raise InputError(f"{foreign[0]!r} is not allowed in an expression. {_GRAMMAR}")
    try:
        # The prefix lets a name such as `lambda` or `in` through Python's parser.
        prefixed = re.sub(r"(?<![\w.])[A-Za-z_][\w.]*", _prefix, text).replace("^", "**")
        if re.search(r"(?<![\w.])[\d.]+(?![\d.]|[eE][-+]?\d)[A-Za-z_]", text):
            raise SyntaxError
        return _convert(ast.parse(prefixed, mode="eval").body, 0)
    except (SyntaxError, RecursionError, MemoryError):
        raise InputError(f"'{text[:80]}' is not a valid expression. {_GRAMMAR}") from None


def _prefix(name: re.Match[str]) -> str:
    return "_" + name[0].replace(".", "._")


def _convert(node: ast.expr, depth: int) -> Expression:
    if depth > MAX_DEPTH:
        raise InputError(f"the expression nests deeper than the limit of {MAX_DEPTH}. Name its parts.")
    match node:
        case ast.Constant(value=int() | float() as value):
            return _finite(value)
        case ast.Name(id=name):
            return symbol(name[1:])
        case ast.Attribute(value=ast.Name() | ast.Attribute() as owner, attr=member):
            return symbol(f"{_convert(owner, depth + 1).name}.{member[1:]}")
        case ast.UnaryOp(op=ast.USub(), operand=operand):
            return -_convert(operand, depth + 1)
        case ast.UnaryOp(op=ast.UAdd(), operand=operand):
            return _convert(operand, depth + 1)
        case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _SYMBOLS:
            return Expression(_SYMBOLS[type(sign)], (_convert(left, depth + 1), _convert(right, depth + 1)))
        case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
            function = name[1:]
            if function not in FUNCTIONS:
                raise InputError(f"'{function}' is not a known function. {suggest(function, FUNCTIONS)}")
            if len(arguments) != FUNCTIONS[function].nin:
                raise InputError(
                    f"{function} takes {FUNCTIONS[function].nin}, not {len(arguments)}, arguments."
                )
            return Expression(function, tuple(_convert(argument, depth + 1) for argument in arguments))
    raise SyntaxError


def _finite(value: float) -> Expression:
    if not (abs(value) < 1e308 and math.isfinite(value)):
        raise InputError("a number in the expression is not finite. Give a finite one.")
    return number(value)


def _lift(value: Expression | float) -> Expression:
    return value if isinstance(value, Expression) else number(value)


def _is_negative(expression: Expression) -> bool:
    return expression.kind == "negate" or expression.value < 0
