"""CasADi's expressions as one list of operations, in which nothing is computed twice."""

from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from itertools import permutations
from typing import NamedTuple

import casadi

from pyorchestrator.compiler.embedded.flat import Scalar, column
from pyorchestrator.graphs import reachable

_COMMUTATIVE = (casadi.OP_ADD, casadi.OP_MUL, casadi.OP_EQ, casadi.OP_NE)
# These can turn the last bit of a quotient into a jump, so they get a true division and no reciprocal.
_NEED_EXACT_QUOTIENTS = (
    casadi.OP_FLOOR,
    casadi.OP_CEIL,
    casadi.OP_FABS,
    casadi.OP_LT,
    casadi.OP_LE,
    casadi.OP_EQ,
    casadi.OP_NE,
)


class Pace(IntEnum):
    """How often a value changes."""

    NEVER = 0
    WITH_PARAMETERS = 1
    WITH_STATES = 2
    WITH_SEEDS = 3


class Limiter(NamedTuple):
    argument: int
    limits: tuple[int, int]


class Graph:
    """A node is an index into `operations`, `operands` and `paces`. Its operands come before it."""

    def __init__(self) -> None:
        self.operations: list[int] = []
        self.operands: list[tuple[int, ...]] = []
        self.paces: list[Pace] = []
        self.numbers: dict[int, float] = {}  # of the constant nodes
        self.slots: dict[int, int] = {}  # of the nodes that are read from the model's array
        self._named: dict[str, int] = {}
        self._known: dict[tuple[int, object], int] = {}
        self._quotients: dict[int, tuple[int, ...]] = {}

    def declare(self, symbol: Scalar, slot: int, pace: Pace) -> None:
        node = self._named[symbol.name()] = self._append(casadi.OP_INPUT, (), pace)
        self.slots[node] = slot

    def define(self, definitions: Mapping[str, Scalar]) -> None:
        """Let each name stand for its expression from now on."""
        for name, expression in definitions.items():
            (self._named[name],) = self.add([expression])

    def add(self, expressions: Sequence[Scalar] | Scalar) -> list[int]:
        """Return the node of each expression, or of each nonzero of a matrix."""
        matrix = expressions if isinstance(expressions, casadi.SX) else column(expressions)
        symbols = casadi.symvar(matrix)
        function = casadi.Function("part", [column(symbols)], [matrix])
        registers: dict[int, int] = {}
        nodes = [0] * matrix.nnz()
        for index in range(function.n_instructions()):
            operation = function.instruction_id(index)
            inputs, outputs = function.instruction_input(index), function.instruction_output(index)
            if operation == casadi.OP_OUTPUT:
                nodes[outputs[1]] = registers[inputs[0]]
            elif operation == casadi.OP_INPUT:
                registers[outputs[0]] = self._named[symbols[inputs[1]].name()]
            elif operation == casadi.OP_CONST:
                registers[outputs[0]] = self._constant(function.instruction_constant(index))
            else:
                registers[outputs[0]] = self._apply(
                    operation, tuple(registers[register] for register in inputs)
                )
        return nodes

    def limiters(self, roots: Iterable[int]) -> list[Limiter]:
        """Return each min(a, max(b, x)) and max(a, min(b, x)) that `roots` depend on."""
        found = []
        for outer in sorted(reachable(dict(enumerate(self.operands)), roots)):
            for inner, outer_limit in permutations(self.operands[outer], 2):
                if {self.operations[outer], self.operations[inner]} == {casadi.OP_FMIN, casadi.OP_FMAX}:
                    inner_limit, argument = sorted(self.operands[inner], key=self.paces.__getitem__)
                    if self.paces[inner_limit] < self.paces[argument]:
                        found.append(Limiter(argument, (inner_limit, outer_limit)))
        return found

    def _constant(self, number: float) -> int:
        key = (casadi.OP_CONST, number)
        if key not in self._known:
            self._known[key] = self._append(casadi.OP_CONST, (), Pace.NEVER)
            self.numbers[self._known[key]] = number
        return self._known[key]

    def _apply(self, operation: int, operands: tuple[int, ...]) -> int:
        if operation == casadi.OP_DIV:  # a reciprocal serves many quotients, and is often constant
            divisor = self.numbers.get(operands[1])
            inverse = self._constant(1 / divisor) if divisor else self._node(casadi.OP_INV, operands[1:])
            product = self._node(casadi.OP_MUL, (operands[0], inverse))
            self._quotients[product] = operands
            return product
        if operation in _NEED_EXACT_QUOTIENTS:
            exact = self._quotients
            operands = tuple(
                self._node(casadi.OP_DIV, exact[operand]) if operand in exact else operand
                for operand in operands
            )
        return self._node(operation, operands)

    def _node(self, operation: int, operands: tuple[int, ...]) -> int:
        key = (operation, tuple(sorted(operands)) if operation in _COMMUTATIVE else operands)
        if key not in self._known:
            pace = max(Pace.WITH_PARAMETERS, *(self.paces[operand] for operand in operands))
            self._known[key] = self._append(operation, operands, pace)
        return self._known[key]

    def _append(self, operation: int, operands: tuple[int, ...], pace: Pace) -> int:
        self.operations.append(operation)
        self.operands.append(operands)
        self.paces.append(pace)
        return len(self.operations) - 1
