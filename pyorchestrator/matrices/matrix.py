"""A biokinetic model: components, Petersen matrix, rates and parameters."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.chemistry import QUANTITIES, Content, Expression, solve_ph, species_fractions
from pyorchestrator.chemistry.inequalities import Inequality
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.graphs import reachable
from pyorchestrator.matrices.influent import InfluentTable
from pyorchestrator.matrices.names import HYDROGEN, PH, TEMPERATURE

Array = NDArray[np.float64]
Overrides = Mapping[str, float] | None

NOTICEABLE = 0.01  # of a component's nominal value; a smaller dip below zero may be the integrator's error

_ROUNDING = 1e-14  # of a component's largest content


@dataclass(frozen=True)
class Species:
    """One acid-base form of a lumped component. `content` is per unit of that component."""

    name: str
    content: Content


@dataclass(frozen=True)
class Component:
    """`substance` is what the formula or mass fractions give per unit; the kinetics count `content`."""

    name: str
    unit: str
    description: str
    substance: Content
    content: Content
    species: tuple[Species, ...]
    acidity: tuple[Expression, ...]
    particulate: bool
    solids: float
    signed: bool
    start: float
    nominal: float


@dataclass(frozen=True)
class Gas:
    """An untracked component whose partial pressure, in bar, is the input `pressure`."""

    name: str
    formula: str
    pressure: str
    per_kilomole: float  # in the component's unit


@dataclass(frozen=True)
class DissolvedGas:
    """A tracked component that an open tank exchanges with the air. `properties` has the keys of `gas`."""

    name: str
    properties: dict[str, Expression]


@dataclass(frozen=True)
class Parameter:
    """Until it is set, one with a `formula` follows the parameters in it. `value` is then its default."""

    value: float
    unit: str
    description: str
    source: str
    minimum: float | None
    maximum: float | None
    formula: Expression | None = None


@dataclass(frozen=True)
class Variable:
    expression: Expression
    unit: str = ""
    description: str = ""


@dataclass(frozen=True)
class Process:
    """`solved` names the components whose coefficient comes from conservation. `gaps` are known leaks."""

    name: str
    description: str
    rate: Expression
    stoichiometry: dict[str, Expression]
    solved: tuple[str, ...]
    gaps: dict[str, Expression]


@dataclass(frozen=True)
class Check:
    """A state of a reactor in which results are not to be relied on: that where all `conditions` hold."""

    conditions: tuple[Inequality, ...]
    warning: str
    downstream: bool  # it counts only if it holds in the reactors downstream too


@dataclass(frozen=True)
class AcidBase:
    """`net_charge` is in mol/m3 and uses `HYDROGEN`. The `closing` components make a feed neutral.

    Each of those maps to what a unit of it adds to `net_charge`.
    """

    net_charge: Expression
    closing: dict[str, Expression]
    start: float


@dataclass(frozen=True, eq=False)
class Matrix:
    """`constants` depend on parameters alone, `variables` on the state. Both are in order of evaluation."""

    name: str
    package: str
    path: Path
    title: str
    source: str
    notes: tuple[str, ...]
    declaration: dict[str, Any]  # the file's tables, with `extends` merged in
    components: tuple[Component, ...]
    untracked: tuple[Component, ...]
    gases: tuple[Gas, ...]
    dissolved: tuple[DissolvedGas, ...]
    parameters: dict[str, Parameter]
    inputs: dict[str, Parameter]
    constants: dict[str, Variable]
    variables: dict[str, Variable]
    processes: tuple[Process, ...]
    derived: dict[str, Variable]
    raw_factors: dict[str, float]  # on derived quantities, in untreated sewage
    checks: dict[str, Check]
    weights: dict[str, float]  # pollution units per unit, beside the benchmark's
    limits: dict[str, float]  # in the effluent, beside the benchmark's
    influent: InfluentTable | None
    conserved: tuple[str, ...]
    quantities: tuple[str, ...]
    acid_base: AcidBase | None
    oxygen: dict[str, float]  # units of the dissolved oxygen component per g O2

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(component.name for component in self.components)

    @cached_property
    def formulas(self) -> dict[str, Expression]:
        """The formula of each parameter that follows others."""
        return {name: entry.formula for name, entry in self.parameters.items() if entry.formula}

    @property
    def gives_off_co2(self) -> bool:
        """A model that oxidises COD, and has no carbonate system, loses its spare carbon to the air."""
        return "COD" in self.conserved and "C" not in self.conserved and not self.acid_base

    def tracks(self, quantity: str) -> bool:
        """Tell whether it says where a quantity goes, so that a gap in it is a leak."""
        return quantity in self.conserved or (quantity == "C" and self.gives_off_co2)

    def followers(self, parameters: Mapping[str, float]) -> dict[str, float]:
        """Return the parameters that move with those that are set, with their new values."""
        values = self.values({name: value for name, value in parameters.items() if name in self.parameters})
        return {
            name: values[name]
            for name in self.formulas
            if name not in parameters and values[name] != self.parameters[name].value
        }

    def component(self, name: str) -> Component:
        known = {component.name: component for component in self.components + self.untracked}
        if name not in known:
            raise InputError(f"'{name}' is not a component of {self.name}. {suggest(name, known)}")
        return known[name]

    def default_content(self, component: Component, quantity: str) -> float:
        """Return what a unit of it holds with the default parameters, or 0 if that is not stated."""
        content = component.content.get(quantity)
        return float(content.evaluate(self.values())) if content else 0.0

    def values(self, parameters: Overrides = None) -> dict[str, float]:
        """Return every parameter, input default and constant, with `parameters` overriding the defaults."""
        return dict(_values(self, tuple((parameters or {}).items())))

    def composition(self, parameters: Overrides = None, *, elemental: bool = False) -> dict[str, Array]:
        """Return each known quantity per unit of each tracked component, from `substance` if `elemental`."""
        contents = [entry.substance if elemental else entry.content for entry in self.components]
        values = self.values(parameters)
        return dict(zip(self.quantities, _contents(contents, self.quantities, values).T, strict=True))

    def stoichiometry(self, parameters: Overrides = None) -> Array:
        """Return the Petersen matrix: a row for each process, a column for each tracked component."""
        rows = [process.stoichiometry for process in self.processes]
        return _tabulate(rows, self.names, self.values(parameters))

    def balance_terms(self, quantities: Iterable[str], parameters: Overrides = None) -> dict[str, Array]:
        """Return coefficient times content, by process and component (tracked, then untracked)."""
        values, components, wanted = self.values(parameters), self.components + self.untracked, [*quantities]
        rows = [process.stoichiometry for process in self.processes]
        coefficients = _tabulate(rows, [component.name for component in components], values)
        contents = _contents([component.content for component in components], wanted, values)
        return {
            quantity: coefficients * content for quantity, content in zip(wanted, contents.T, strict=True)
        }

    def process_balances(self, parameters: Overrides = None) -> dict[str, tuple[Array, Array]]:
        """Return, by conserved quantity, what each process gives to untracked components, and its gap."""
        return {
            quantity: (terms[:, len(self.components) :].sum(axis=1), terms.sum(axis=1))
            for quantity, terms in self.balance_terms(self.conserved, parameters).items()
        }

    def derive(self, name: str, c: Any, T: Any, parameters: Overrides = None) -> Array:
        """Return a derived quantity, a variable or a process rate for each row of concentrations."""
        concentrations = np.asarray(c, dtype=float)
        given = dict(zip(self.names, np.moveaxis(concentrations, -1, 0), strict=True))
        values = self.values(parameters) | given | {TEMPERATURE: np.asarray(T, dtype=float)}
        if name not in self.derived and name not in self.variables and name not in values:
            raise InputError(f"{self.name} does not derive '{name}'. {suggest(name, self.derived)}")
        needed = self.dependencies([name])
        if needed & self.variables.keys():
            values = self._evaluate_variables(needed, values) | given
        for derived, entry in self.derived.items():
            if derived in needed and derived not in values:
                values[derived] = entry.expression.evaluate(values)
        return values[name] + np.zeros(concentrations.shape[:-1])

    def complete(self, values: Mapping[str, Any], T: Any, parameters: Overrides = None) -> dict[str, Any]:
        """Replace a feed's `pH` by the charge-closing components that it leaves out. Others count as zero."""
        if self.acid_base is None or PH not in values:
            return dict(values)
        feed = {name: value for name, value in values.items() if name != PH}
        closing = [self.component(name) for name in self.acid_base.closing if name not in feed]
        known = self.values(parameters) | dict.fromkeys(self.names, 0.0) | dict(values) | {TEMPERATURE: T}
        needed = self.dependencies(self.acid_base.net_charge.names)
        excess = self.acid_base.net_charge.evaluate(self._evaluate_variables(needed, known))
        for component in closing:
            charge = self.acid_base.closing[component.name].evaluate(known)
            feed[component.name] = -excess / charge if component.signed else np.maximum(-excess / charge, 0.0)
            excess = excess + charge * feed[component.name]
        return feed

    def fractions(self, component: str, pH: Any, T: Any, parameters: Overrides = None) -> list[Any]:
        """Return the share of each species of a lumped component."""
        acidity = self.component(component).acidity
        needed = self.dependencies(name for constant in acidity for name in constant.names)
        values = self._evaluate_variables(needed, self.values(parameters) | {TEMPERATURE: T})
        return species_fractions(10.0**-pH, [constant.evaluate(values) for constant in acidity])

    def expand(self, expression: Expression) -> Expression:
        """Write out constants and variables, down to parameters, inputs, components, `T` and `pH`."""
        expanded: dict[str, Expression] = {}
        needed = self.dependencies(expression.names)
        for name, entry in (self.constants | self.variables).items():
            if name in needed and not (name == PH and self.acid_base):
                expanded[name] = entry.expression.substitute(expanded)
        return expression.substitute(expanded)

    def dependencies(self, names: Iterable[str]) -> set[str]:
        """Return `names` and everything that they use, directly or not."""
        return reachable(self._uses, names)

    @cached_property
    def _uses(self) -> dict[str, tuple[str, ...]]:
        definitions = self.derived | self.constants | self.variables
        return {name: entry.expression.names for name, entry in definitions.items()}

    def _evaluate_variables(self, needed: set[str], known: Mapping[str, Any]) -> dict[str, Any]:
        values = dict(known)
        for component in self.components:
            if component.name in needed and component.name in values and not component.signed:
                values[component.name] = np.maximum(values[component.name], 0.0)
        for name, variable in self.variables.items():
            if name in needed and name not in values:
                solved = name == PH and self.acid_base
                values[name] = self._solve_ph(values) if solved else variable.expression.evaluate(values)
        return values

    def _solve_ph(self, values: dict[str, Any]) -> Array:
        assert self.acid_base
        net_charge = self.acid_base.net_charge
        shape = np.broadcast_shapes(
            *(np.shape(values[name]) for name in net_charge.names if name != HYDROGEN)
        )
        with np.errstate(all="ignore"):
            return solve_ph(
                lambda hydrogen: net_charge.evaluate(values | {HYDROGEN: hydrogen}),
                np.full(shape, self.acid_base.start),
            )


@lru_cache(maxsize=32)
def _values(matrix: Matrix, overrides: tuple[tuple[str, float], ...]) -> dict[str, float]:
    """A run's indices and ledger ask for the same few sets hundreds of times."""
    parameters = dict(overrides)
    values = {name: entry.value for name, entry in (matrix.parameters | matrix.inputs).items()}
    for name in parameters:
        if name not in values:
            raise InputError(f"'{name}' is not a parameter of {matrix.name}. {suggest(name, values)}")
    values.update(parameters)
    for name, formula in matrix.formulas.items():
        if name not in parameters:
            values[name] = float(formula.evaluate(values))
    for name, constant in matrix.constants.items():
        values[name] = float(constant.expression.evaluate(values))
    return values


def _contents(contents: list[Content], quantities: Iterable[str], values: Mapping[str, float]) -> Array:
    """Polyphosphate's electrons cancel, and leave a COD of 1e-17. Such a content is zero."""
    table = _tabulate(contents, quantities, values)
    largest = np.abs(_tabulate(contents, QUANTITIES, values)).max(axis=1, keepdims=True)
    return np.where(np.abs(table) < _ROUNDING * largest, 0.0, table)


def _tabulate(
    rows: list[dict[str, Expression]], columns: Iterable[str], values: Mapping[str, float]
) -> Array:
    table = [[row[column].evaluate(values) if column in row else 0 for column in columns] for row in rows]
    return np.array(table, dtype=float)
