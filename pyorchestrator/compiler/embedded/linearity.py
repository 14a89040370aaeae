"""Tells whether an expression is a straight line in a symbol. A slope alone would overlook a step."""

import casadi

from pyorchestrator.compiler.embedded.flat import Scalar, column, is_symbolic

_FREE, _STRAIGHT, _CURVED = 0, 1, 2
_SUMS = (casadi.OP_ADD, casadi.OP_SUB, casadi.OP_NEG, casadi.OP_TWICE)


def is_straight(expression: Scalar, name: str) -> bool:
    if not is_symbolic(expression) or expression.is_symbolic():
        return True
    symbols = casadi.symvar(expression)
    names = [symbol.name() for symbol in symbols]
    if name not in names:
        return True
    function = casadi.Function("line", [column(symbols)], [expression])
    degrees: dict[int, int] = {}  # by CasADi's register
    for index in range(function.n_instructions()):
        operation, inputs = function.instruction_id(index), function.instruction_input(index)
        if operation == casadi.OP_OUTPUT:
            return degrees[inputs[0]] != _CURVED
        if operation == casadi.OP_INPUT:
            degree = _STRAIGHT if names[inputs[1]] == name else _FREE
        elif operation == casadi.OP_CONST:
            degree = _FREE
        else:
            degree = _degree(operation, [degrees[register] for register in inputs])
        degrees[function.instruction_output(index)[0]] = degree
    return True


def _degree(operation: int, operands: list[int]) -> int:
    if operation in _SUMS or not any(operands):
        return max(operands)
    if operation == casadi.OP_MUL:
        return min(sum(operands), _CURVED)
    if operation == casadi.OP_DIV and not operands[1]:
        return operands[0]
    if operation == casadi.OP_IF_ELSE_ZERO and not operands[0]:
        return operands[1]
    return _CURVED


def line_of(expression: Scalar, symbol: Scalar) -> tuple[Scalar, Scalar]:
    """Return the value at 0 and the slope of a straight line."""
    return casadi.substitute(expression, symbol, casadi.SX(0)), casadi.jacobian(expression, symbol)
