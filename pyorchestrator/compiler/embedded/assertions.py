"""`assert`, in equations and in functions."""

from collections.abc import Callable
from dataclasses import replace

from pyorchestrator.compiler.embedded.context import Context, Section
from pyorchestrator.compiler.embedded.subset import ASSERTION_LEVEL
from pyorchestrator.compiler.embedded.values import Value, known, require
from pyorchestrator.modelica import syntax

_ARGUMENTS = ("condition", "message", "level")
_ERROR = 1  # the value of AssertionLevel.error


def add_assertion(
    call: syntax.Call, outer: Context, evaluate: Callable[[syntax.Expression, Context], Value]
) -> None:
    """It is checked after each step and event, and makes no event of its own."""
    written = [*zip(_ARGUMENTS, call.arguments, strict=False), *call.named]
    names = sorted(name for name, _ in written)
    if len(call.arguments) > len(_ARGUMENTS) or names not in (sorted(_ARGUMENTS), sorted(_ARGUMENTS[:2])):
        raise outer.error("assert() takes a condition and a message, and perhaps a level.")
    context = replace(outer, no_event=True)
    given = dict(written)
    if "level" in given and known(evaluate(given["level"], context), ASSERTION_LEVEL, "the level") != _ERROR:
        raise context.beyond("an assertion that only warns")
    condition = require(evaluate(given["condition"], context), "Boolean", "the condition", ())
    text = require(evaluate(given["message"], context.within(condition, False)), "String", "the message", ())
    path = context.scope.instance.path if context.section is not Section.FUNCTION else ""
    context.ensure(condition, f"{path}: {text}" if path else text)
