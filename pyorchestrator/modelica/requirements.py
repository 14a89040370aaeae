"""A model's assertions on its parameters alone, in a form that can be checked without compiling.

An assertion that needs anything else, such as a variable, an array or one of the model's functions, is left
to the FMU.
"""

import math
import operator
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pyorchestrator.errors import InputError
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.instance import MAX_DEPTH, Class, Instance, Member, Scope

ARITHMETIC: dict[tuple[str, int], Callable[..., Any]] = {
    ("-", 1): operator.neg,
    ("+", 1): operator.pos,
    ("+", 2): operator.add,
    ("-", 2): operator.sub,
    ("*", 2): operator.mul,
    ("/", 2): operator.truediv,
    ("^", 2): math.pow,
}
_OPERATIONS: dict[tuple[str, int], Callable[..., Any]] = ARITHMETIC | {
    ("<", 2): operator.lt,
    ("<=", 2): operator.le,
    (">", 2): operator.gt,
    (">=", 2): operator.ge,
    ("==", 2): operator.eq,
    ("<>", 2): operator.ne,
    ("not", 1): operator.not_,
    ("and", 2): operator.and_,
    ("or", 2): operator.or_,
    ("min", 2): min,
    ("max", 2): max,
    ("abs", 1): abs,
    ("mod", 2): operator.mod,
    ("noEvent", 1): lambda value: value,
    ("integer", 1): math.floor,
    ("String", 1): lambda value: f"{value:g}",
    **{(name, 1): getattr(math, name) for name in ("sqrt", "exp", "log", "log10", "floor", "ceil")},
}
_MOST_TERMS = 10_000  # parameters that build on each other can double them at every step


@dataclass(frozen=True)
class Requirement:
    """Both expressions hold only literals, operations, and references to parameters that a plant may set."""

    condition: syntax.Expression
    message: syntax.Expression

    @property
    def parameters(self) -> list[str]:
        return list(dict.fromkeys(_names(self.condition)))

    def complaint(self, values: Mapping[str, Any]) -> str | None:
        """Return the message if the condition fails. What cannot be worked out is left to the FMU."""
        with suppress(ArithmeticError, ValueError, TypeError):
            if not _evaluate(self.condition, values):
                return str(_evaluate(self.message, values))
        return None


class _NotPlain(Exception):
    """An expression needs more than parameters and constants."""


def requirements(instance: Instance, settable: Collection[str]) -> Iterator[Requirement]:
    """Yield the requirements of a model and its parts. A plant may set the scalars named in `settable`."""
    for scope in instance.scopes:
        for section in ("initial equation", "equation"):
            for condition, message in _assertions(scope.text.definition.sections.get(section, ())):
                with suppress(_NotPlain, InputError):
                    inliner = _Inliner(settable)
                    yield Requirement(inliner.plain(condition, scope), inliner.plain(message, scope))
    for member in instance.members():
        with suppress(InputError):  # it builds on a library that only OpenModelica has
            if _is_single_part(member):
                yield from requirements(member.instantiate(), settable)


def _is_single_part(member: Member) -> bool:
    kind, declaration = member.type.kind, member.declaration
    is_model = isinstance(kind, Class) and kind.definition.kind in ("model", "block")
    return is_model and not declaration.dimensions and declaration.condition is None


def _assertions(statements: Iterable[syntax.Statement]) -> Iterator[tuple[syntax.Expression, ...]]:
    """Yield each assertion's condition and message. One in an if-branch holds if that is not taken."""
    holds = syntax.Literal(True)
    for statement in statements:
        match statement:
            case syntax.Invocation(syntax.Call(("assert",), arguments, named)):
                given = dict(zip(("condition", "message", "level"), arguments, strict=False)) | dict(named)
                level = given.get("level")
                stops = level is None or (isinstance(level, syntax.Reference) and level.names[-1] == "error")
                if stops and "condition" in given and "message" in given:
                    yield given["condition"], given["message"]
            case syntax.Branches("if", conditions, blocks):
                for position, block in enumerate(blocks):
                    for condition, message in _assertions(block):
                        if position < len(conditions):
                            condition = syntax.Operation("if", (conditions[position], condition, holds))
                        for earlier in reversed(conditions[:position]):
                            condition = syntax.Operation("if", (earlier, holds, condition))
                        yield condition, message


class _Inliner:
    """Puts its value in place of each constant, and of each parameter that follows others."""

    def __init__(self, settable: Collection[str]) -> None:
        self.settable, self.terms = settable, 0

    def plain(self, expression: syntax.Expression, scope: Scope, depth: int = 0) -> syntax.Expression:
        self.terms += 1
        if depth > MAX_DEPTH or self.terms > _MOST_TERMS:
            raise _NotPlain
        match expression:
            case syntax.Literal():
                return expression
            case syntax.Reference(parts) if not any(subscripts for _, subscripts in parts):
                return self._value(_member(expression.names, scope), depth + 1)
            case syntax.Call((name,), operands, ()) if scope.lookup(name) is None:
                return self.plain(syntax.Operation(name, operands), scope, depth)
            case syntax.Operation(name, operands) if name == "if" or (name, len(operands)) in _OPERATIONS:
                return syntax.Operation(name, tuple(self.plain(term, scope, depth) for term in operands))
        raise _NotPlain

    def _value(self, member: Member, depth: int) -> syntax.Expression:
        if member.path in self.settable:
            return syntax.Reference(((member.path, ()),))
        binding = member.modifier.value
        if not {"parameter", "constant"} & member.type.prefixes or not binding or binding.path:
            raise _NotPlain
        return self.plain(binding.expression, binding.scope, depth)


def _member(names: tuple[str, ...], scope: Scope) -> Member:
    found = scope.lookup(names[0])
    for name in names[1:]:
        if isinstance(found, Class):
            found = found.resolved.contents.get(name)
        elif found and isinstance(found.type.kind, Class) and not found.declaration.dimensions:
            found = found.instantiate().get(name)
        else:
            raise _NotPlain
    if not isinstance(found, Member):
        raise _NotPlain
    return found


def _names(expression: syntax.Expression) -> Iterator[str]:
    if isinstance(expression, syntax.Reference):
        yield expression.names[0]
    elif isinstance(expression, syntax.Operation):
        for operand in expression.operands:
            yield from _names(operand)


def _evaluate(expression: syntax.Expression, values: Mapping[str, Any]) -> Any:
    match expression:
        case syntax.Literal(value):
            return value
        case syntax.Reference():
            return values[expression.names[0]]
        case syntax.Operation("if", (condition, chosen, other)):
            return _evaluate(chosen if _evaluate(condition, values) else other, values)
        case syntax.Operation(name, operands):
            return _OPERATIONS[name, len(operands)](*(_evaluate(operand, values) for operand in operands))
    raise TypeError(expression)
