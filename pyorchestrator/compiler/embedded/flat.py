"""A model as scalar variables and scalar equations."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import casadi

from pyorchestrator.errors import InputError
from pyorchestrator.modelica.instance import UnknownName
from pyorchestrator.modelica.library import INSTALL_OPENMODELICA, STANDARD_LIBRARY_ADVICE

Scalar = Any  # a Python number, or a CasADi expression
EVENT_TOLERANCE = 1e-6  # s; instants closer than this are one instant
FLOOR = "floor"
_TO_OPENMODELICA = f"Use --compiler openmodelica, which `{INSTALL_OPENMODELICA}` installs."


class BeyondSubset(InputError):
    """Valid Modelica that the embedded compiler does not cover."""

    def __init__(self, what: str, file: str, line: int) -> None:
        super().__init__(f"the embedded compiler does not support {what}. {_TO_OPENMODELICA}", file, line)


@contextmanager
def advising_openmodelica() -> Iterator[None]:
    """End every refusal with the way to OpenModelica, which is the judge of what is valid."""
    try:
        yield
    except InputError as error:
        message = str(error)
        if _uses_standard_library(error.file) and STANDARD_LIBRARY_ADVICE not in message:
            error.args = (f"{message}\n{STANDARD_LIBRARY_ADVICE}",)
        elif INSTALL_OPENMODELICA not in message and (error.file or not isinstance(error, UnknownName)):
            error.args = (f"{message}\nIt may be valid Modelica all the same. {_TO_OPENMODELICA}",)
        raise


def _uses_standard_library(file: Path | str | None) -> bool:
    try:
        return bool(file and re.search(rb"\bModelica\.(?!Icons)[A-Z]", Path(file).read_bytes()))
    except OSError:  # a generated class has no file
        return False


class Place(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        """An FMU travels, so it names no folder."""
        return f"{Path(self.file).name}:{self.line}"


class Role(Enum):
    PARAMETER = auto()
    CALCULATED = auto()  # from parameters
    INPUT = auto()
    STATE = auto()
    QUADRATURE = auto()  # a meter's state, which nothing depends on
    DISCRETE = auto()  # stored, and changed at events
    ALGEBRAIC = auto()


@dataclass(eq=False)
class Variable:
    name: str
    symbol: Scalar
    role: Role
    place: Place
    description: str = ""
    is_real: bool = True  # the others are stored as reals too
    is_output: bool = False
    is_protected: bool = False
    is_meter: bool = False
    start_is_guess: bool = True  # not for an input, nor in an array that also holds states
    attributes: dict[str, Any] = field(default_factory=dict)  # start, fixed, unit, min, max, nominal
    derivative: Scalar = None
    previous: Scalar = None  # pre(x)

    @property
    def start(self) -> Scalar:
        return self.attributes.get("start", 0.0)

    @property
    def has_guess(self) -> bool:
        return "start" in self.attributes and self.start_is_guess

    def remember(self) -> Scalar:
        """Return the symbol of pre(x). From now on the FMU keeps that value."""
        if self.previous is None:
            self.previous = casadi.SX.sym(f"pre({self.name})")
        return self.previous


@dataclass
class Equation:
    left: Scalar
    right: Scalar
    place: Place
    is_real: bool = True  # or else it is between Integers, Booleans or enumerations

    @cached_property
    def symbols(self) -> list[str]:
        return list(dict.fromkeys(self._sides[0] + self._sides[1]))

    @cached_property
    def _sides(self) -> tuple[list[str], list[str]]:
        return symbols_in(self.left), symbols_in(self.right)

    def other_side(self, name: str) -> Scalar | None:
        """Return the value of `name`, if it stands alone on one side."""
        in_left, in_right = self._sides
        if is_symbol(self.left, name) and name not in in_right:
            return self.right
        if is_symbol(self.right, name) and name not in in_left:
            return self.left
        return None


@dataclass(eq=False)
class Switch:
    """`left operator right`, or the floor of `left`. The equations have its `symbol` in its place."""

    operator: str
    left: Scalar
    right: Scalar
    place: Place
    symbol: Scalar = None
    is_at_event: bool = False  # it stands in the body of a when-equation, and so makes none

    @property
    def symbols(self) -> list[str]:
        return symbols_in(self.left) + symbols_in(self.right)


@dataclass
class FlatModel:
    description: str = ""
    time: Scalar = field(default_factory=lambda: casadi.SX.sym("time"))
    clock: Scalar = field(default_factory=lambda: casadi.SX.sym("last event"))
    previous_clock: Scalar = field(default_factory=lambda: casadi.SX.sym("event before"))
    variables: dict[str, Variable] = field(default_factory=dict)
    equations: list[Equation] = field(default_factory=list)
    initial_equations: list[Equation] = field(default_factory=list)
    assertions: list[tuple[Scalar, str]] = field(default_factory=list)
    event_assertions: list[tuple[Scalar, str]] = field(default_factory=list)  # within when-equations

    connected: set[frozenset[str]] = field(default_factory=set)  # so that a repeated connect counts once
    switches: dict[str, Switch] = field(default_factory=dict)  # by the names of their symbols
    kinks: list[Switch] = field(default_factory=list)  # these make no event, and have no symbol
    samples: list[Scalar] = field(default_factory=list)  # the next instant of each
    conditions: list[Variable] = field(default_factory=list)  # of the when-equations
    updates: dict[str, Equation] = field(default_factory=dict)  # a discrete variable's value after an event
    initial_updates: dict[str, Equation] = field(default_factory=dict)  # that of `when initial()`
    free_parameters: list[Variable] = field(default_factory=list)  # with fixed = false; they are discrete
    resets: dict[str, Equation] = field(default_factory=dict)  # a state's value after an event

    def having(self, role: Role) -> list[Variable]:
        return [variable for variable in self.variables.values() if variable.role is role]

    def variable_of(self, expression: Scalar) -> Variable | None:
        is_name = is_symbolic(expression) and expression.is_symbolic()
        return self.variables.get(expression.name()) if is_name else None

    def may_vary(self, expression: Scalar) -> bool:
        """Tell whether it depends on more than parameters."""
        found = map(self.variables.get, symbols_in(expression))
        return not all(variable and variable.role is Role.PARAMETER for variable in found)


def is_symbolic(value: Scalar) -> bool:
    return isinstance(value, casadi.SX)


def is_symbol(expression: Scalar, name: str) -> bool:
    return is_symbolic(expression) and expression.is_symbolic() and expression.name() == name


def symbols_in(expression: Scalar) -> list[str]:
    if not is_symbolic(expression):
        return []
    is_name = expression.is_scalar() and expression.is_symbolic()  # as most sides of equations are
    return [symbol.name() for symbol in ([expression] if is_name else casadi.symvar(expression))]


def column(items: Any) -> Scalar:
    """Stack scalars into a dense CasADi column."""
    return casadi.densify(casadi.vcat([casadi.SX(0, 1), *map(_expression, items)]))


def _expression(item: Scalar) -> Scalar:
    return item if is_symbolic(item) else casadi.SX(float(item))


def substitute(expression: Scalar, values: Mapping[str, Scalar]) -> Scalar:
    if not is_symbolic(expression):
        return expression
    if expression.is_symbolic():
        return values.get(expression.name(), expression)
    symbols = {symbol.name(): symbol for symbol in casadi.symvar(expression)}
    if not any(name in values for name in symbols):
        return expression
    # casadi.substitute would walk each replacement's whole graph; a call walks only this expression.
    function = casadi.Function("equation", [column(symbols.values())], [expression])
    return function(column(values.get(name, symbol) for name, symbol in symbols.items()))
