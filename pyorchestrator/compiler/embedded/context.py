"""Where an expression stands: its scope and line, and what the language allows there."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Protocol

from pyorchestrator.compiler.embedded.arithmetic import choose
from pyorchestrator.compiler.embedded.flat import BeyondSubset, FlatModel, Place, Scalar, is_symbolic
from pyorchestrator.compiler.embedded.values import Mistake, Value, Variability
from pyorchestrator.errors import InputError
from pyorchestrator.modelica.instance import Member, Scope


class Components(Protocol):
    """What an expression needs of the model that is being flattened."""

    model: FlatModel

    def value(self, member: Member) -> Value: ...
    def derivative(self, context: Context, symbol: Scalar) -> Scalar: ...
    def previous(self, context: Context, symbol: Scalar) -> Scalar: ...


class Section(Enum):
    EQUATIONS = auto()
    INITIAL = auto()
    WHEN = auto()  # the body of a when-equation
    FUNCTION = auto()


@dataclass(frozen=True)
class Context:
    variables: Components
    scope: Scope
    line: int
    section: Section = Section.EQUATIONS
    no_event: bool = False
    # The next two also hold within a function that is called from here.
    is_instant: bool = False  # it is not integrated over time, so it has no kinks to watch
    is_at_event: bool = False  # it is in the body of a when-equation
    local: dict[str, Value] = field(default_factory=dict)  # loop indices, and a function's variables
    guards: tuple[tuple[Scalar, bool], ...] = ()  # each open branch: its condition, and the side taken

    @property
    def place(self) -> Place:
        return Place(self.scope.text.file, self.line)

    @property
    def makes_events(self) -> bool:
        return self.section is Section.EQUATIONS and not self.no_event

    @property
    def is_active(self) -> Scalar:
        """Whether all the branches that lead here are taken."""
        active: Scalar = True
        for condition, side in self.guards:
            active = choose(condition, active, False) if side else choose(condition, False, active)
        return active

    def error(self, message: str) -> InputError:
        return self.scope.error(self.line, message)

    def beyond(self, what: str) -> BeyondSubset:
        return BeyondSubset(what, *self.place)

    def at(self, line: int) -> Context:
        return replace(self, line=line)

    def knowing(self, values: dict[str, Value]) -> Context:
        return replace(self, local=self.local | values)

    def within(self, condition: Scalar, side: bool) -> Context:
        return replace(self, guards=(*self.guards, (condition, side)))

    def after_events(self, value: Value) -> Value:
        """Give a relation or a rounded number the variability that it has here."""
        if self.no_event:
            return value
        return replace(value, variability=min(value.variability, Variability.DISCRETE))

    def ensure(self, condition: Scalar, message: str) -> None:
        """Stop the run if it comes here and the condition does not hold."""
        model, holds = self.variables.model, choose(self.is_active, condition, True)
        if is_symbolic(holds) or not holds:
            assertions = model.event_assertions if self.is_at_event else model.assertions
            assertions.append((holds, message))

    def require_equations(self, what: str) -> None:
        if self.section is Section.FUNCTION:
            raise self.error(f"{what} cannot be used in a function. Pass it as an argument.")

    @contextmanager
    def faults_located(self) -> Iterator[None]:
        """Turn a broken rule, or a failure of arithmetic, into an error at this line."""
        try:
            yield
        except Mistake as mistake:
            raise self.error(str(mistake)) from None
        except RecursionError:
            raise self.beyond(
                "this depth of nesting, or recursion that ends only while the model runs"
            ) from None
        except (ArithmeticError, ValueError, TypeError) as error:
            raise self.error(f"cannot be evaluated: {str(error).splitlines()[0]}.") from error
