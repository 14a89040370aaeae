"""An interface: its transformations, and the equations that follow from them."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from pyorchestrator.chemistry import Content, Expression, solve_ph
from pyorchestrator.documents import Document
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.graphs import needs_first
from pyorchestrator.matrices import Matrix, Parameter, Variable
from pyorchestrator.matrices.matrix import Check

ORIGIN, DESTINATION, OUTSIDE = SIDES = ("origin", "destination", "outside")

# An expression of this kind has two operands: a net charge in terms of TRIAL, and the pH to start from.
BALANCE = "balancing_ph"
TRIAL = "trial.hydrogen"

Overrides = Mapping[str, float] | None
KineticOverrides = Mapping[str, Mapping[str, float]] | None


class Participant(NamedTuple):
    """A component of either matrix, or a species that is in neither and is not passed on."""

    side: str
    name: str

    def __str__(self) -> str:
        return f"{self.side}.{self.name}"


Amounts = dict[Participant, Expression]


@dataclass(frozen=True)
class Transformation:
    """A balanced reaction that consumes one unit of `source`. A repair has the component that it `lifts`."""

    name: str
    description: str
    keys: tuple[str, ...]
    source: Participant
    coefficients: Amounts
    products: tuple[Participant, ...]
    shares: Amounts
    gaps: Content  # what the compensation has to supply
    rate: Expression
    per_product: bool = False
    lifts: Participant | None = None


class Watch(NamedTuple):
    """A rate or concentration that is reported when it falls below `floor`, which allows for rounding."""

    label: str
    expression: Expression
    floor: float


@dataclass(frozen=True)
class Results:
    """What one cubic metre of feed gives. `outside` is what leaves without being passed on."""

    outlet: dict[str, Expression]
    temperature: Expression
    compensation: Content
    declared: Content
    declared_gas: Content  # the part of that which comes or goes as a gas
    added: dict[str, Expression]
    outside: dict[str, Expression]
    watched: tuple[Watch, ...]


class Values(dict[str, float]):
    """The numbers behind names. A definition is worked out when it is first asked for."""

    def __init__(self, given: Mapping[str, float], definitions: Mapping[str, Variable]) -> None:
        super().__init__(given)
        self.definitions = definitions

    def __missing__(self, name: str) -> float:
        if name not in self.definitions:
            raise KeyError(name)
        for needed in in_order([name], self.definitions, self):
            expression = self.definitions[needed].expression
            self[needed] = self._balance(expression) if expression.kind == BALANCE else self.of(expression)
        return self[name]

    def of(self, expression: Expression) -> float:
        return float(expression.evaluate(self))

    def _balance(self, expression: Expression) -> float:
        net_charge, start = expression.operands
        return solve_ph(lambda hydrogen: float(net_charge.evaluate(self | {TRIAL: hydrogen})), start.value)


def in_order(
    names: Iterable[str], definitions: Mapping[str, Variable], known: Container[str] = ()
) -> list[str]:
    """Return the definitions that `names` need, each after those that it uses. There must be no circle."""

    def open_among(names: Iterable[str]) -> list[str]:
        return [name for name in names if name in definitions and name not in known]

    return needs_first(open_among(names), lambda name: open_among(definitions[name].expression.names))


@dataclass(frozen=True, eq=False)
class Interface:
    """Expressions use the parameters, the inputs, `T`, the origin's components and `definitions`."""

    name: str
    title: str
    source: str
    notes: tuple[str, ...]
    document: Document
    origin: Matrix
    destination: Matrix
    parameters: dict[str, Parameter]
    signals: dict[str, Parameter]
    inherited: dict[str, tuple[Matrix, str]]  # the matrices' parameters that the equations use
    definitions: dict[str, Variable]
    quantities: tuple[str, ...]  # the balances that both matrices allow
    contents: dict[Participant, Content]
    units: dict[Participant, str]
    transformations: tuple[Transformation, ...]
    repairs: tuple[Transformation, ...]
    dropped: tuple[str, ...]
    results: Results
    recorded_terms: tuple[str, ...]  # the compensation terms that every run records
    checks: tuple[Check, ...]  # feeds that it does not serve well
    sample: dict[str, float]  # a feed, its temperature and perhaps its pH

    @property
    def path(self) -> Path:
        return self.document.path

    @property
    def inputs(self) -> dict[str, float]:
        """The signal inputs, with their defaults."""
        return {name: signal.value for name, signal in self.signals.items()}

    @property
    def terms(self) -> tuple[str, ...]:
        """The quantities that have a compensation term."""
        return tuple(self.results.compensation)

    def parameter_values(
        self, parameters: Overrides = None, kinetics: KineticOverrides = None
    ) -> dict[str, float]:
        """Return all parameters, the inherited ones too. `kinetics` has overrides by matrix name."""
        values = {name: parameter.value for name, parameter in self.parameters.items()}
        for name, value in (parameters or {}).items():
            if name not in values:
                raise InputError(
                    f"'{name}' is not a parameter of {self.name}. {suggest(name, values, Page.INTERFACES)}"
                )
            low, high = self.parameters[name].minimum, self.parameters[name].maximum
            if not (low is None or value >= low) or not (high is None or value <= high):
                limits = f"{'-inf' if low is None else low} to {'inf' if high is None else high}"
                raise InputError(f"{name} of {self.name} is {value:g}. Give a value from {limits}.")
            values[name] = float(value)
        for name, (matrix, original) in self.inherited.items():
            given = (kinetics or {}).get(matrix.name, {})
            entry = (matrix.parameters | matrix.inputs)[original]
            values[name] = (
                matrix.values(given)[original] if entry.formula else given.get(original, entry.value)
            )
        return values

    def values(self, given: Overrides = None, parameters: Overrides = None) -> Values:
        """Return the value of every name for the sample. `given` changes the feed, `T`, `pH` or an input."""
        known = self.parameter_values() | self.inputs | self.sample
        return Values(known | dict(parameters or {}) | dict(given or {}), self.definitions)
