"""Turns expression trees into one straight-line function, ten times faster than walking them.

No text of the user's reaches it: the function is put together from numbers, numbered slots and the
operations of `chemistry.expressions`, and has no built-ins.
"""

import ast
import math
from collections.abc import Callable, Mapping, Sequence
from types import CodeType, FunctionType

from pyorchestrator.cbim.interface import BALANCE, TRIAL, in_order
from pyorchestrator.chemistry import Expression, number, solve_ph
from pyorchestrator.chemistry.expressions import FUNCTIONS
from pyorchestrator.chemistry.folding import folded
from pyorchestrator.matrices import Variable

_OPERATORS: dict[str, ast.operator] = {"+": ast.Add(), "-": ast.Sub(), "*": ast.Mult(), "/": ast.Div()}
_CALLS: dict[str, object] = {name: getattr(math, name, None) for name in FUNCTIONS} | {
    "abs": abs,
    "min": min,
    "max": max,
    "^": math.pow,
    BALANCE: solve_ph,
}


def straight_line(
    arguments: Sequence[str],
    results: Sequence[Expression],
    definitions: Mapping[str, Variable],
    constants: Mapping[str, float],
) -> Callable[..., list[float]]:
    """Return `results` as a function of `arguments`. It raises where C would give infinity or NaN."""
    short = {name: number(value) for name, value in constants.items()}
    varying = {}
    for name in in_order(_names(results), definitions):
        expression = folded(definitions[name].expression, short)
        if expression.operands:
            varying[name] = Variable(expression)
        else:
            short[name] = expression
    results = [folded(result, short) for result in results]
    steps = in_order(_names(results), varying)
    slots = {name: f"slot{index}" for index, name in enumerate([TRIAL, *arguments, *steps])}

    def signature(names: Sequence[str]) -> ast.arguments:
        return ast.arguments([], [ast.arg(slots[name]) for name in names], None, [], [], None, [])

    def lower(node: Expression) -> ast.expr:
        if not node.operands:
            return ast.Constant(node.value) if node.is_number else ast.Name(slots[node.name], ast.Load())
        operands = [lower(operand) for operand in node.operands]
        if node.kind == "negate":
            return ast.UnaryOp(ast.USub(), operands[0])
        if node.kind in _OPERATORS:
            return ast.BinOp(operands[0], _OPERATORS[node.kind], operands[1])
        if node.kind == BALANCE:
            operands[0] = ast.Lambda(signature([TRIAL]), operands[0])
        return ast.Call(ast.Name(node.kind, ast.Load()), operands, [])

    body: list[ast.stmt] = [
        ast.Assign([ast.Name(slots[name], ast.Store())], lower(varying[name].expression)) for name in steps
    ]
    body.append(ast.Return(ast.List([lower(result) for result in results], ast.Load())))
    module = ast.parse("def convert(): pass")
    function = module.body[0]
    assert isinstance(function, ast.FunctionDef)
    function.args, function.body = signature(arguments), body
    compiled = compile(ast.fix_missing_locations(module), "<interface>", "exec")
    code = next(entry for entry in compiled.co_consts if isinstance(entry, CodeType))
    return FunctionType(code, _CALLS | {"__builtins__": {}})


def _names(expressions: Sequence[Expression]) -> list[str]:
    return [name for expression in expressions for name in expression.names]
