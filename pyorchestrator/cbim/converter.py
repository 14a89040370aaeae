"""An interface with its parameters fixed, ready to convert one feed after another."""

import math
from collections.abc import Sequence
from operator import lt
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.cbim.balances import check_transformations
from pyorchestrator.cbim.interface import Interface, KineticOverrides, Overrides, Values, in_order
from pyorchestrator.cbim.program import straight_line
from pyorchestrator.chemistry import QUANTITIES
from pyorchestrator.errors import SimulationError
from pyorchestrator.matrices.names import TEMPERATURE

Array = NDArray[np.float64]


class Conversion(NamedTuple):
    """What one cubic metre of feed becomes.

    `compensation` has, for each of `Interface.terms`, what the sources hold minus what their products hold.
    `declared` is what the interface adds of each of `QUANTITIES`, as the matrices count them.
    `declared_gas` is the part of that which comes or goes as a gas.
    `negatives` has each concentration and transformation rate that is below zero. Nothing is clipped.
    """

    c: Array
    T: float
    compensation: Array
    declared: Array
    declared_gas: Array
    negatives: dict[str, float]


class Converter:
    def __init__(
        self, interface: Interface, parameters: Overrides = None, kinetics: KineticOverrides = None
    ) -> None:
        """Fix the parameters, and check that every transformation still closes."""
        self.interface, self._overrides = interface, (parameters, kinetics)
        self.parameters = interface.parameter_values(parameters, kinetics)
        check_transformations(interface, interface.values(parameters=self.parameters))
        results = interface.results
        self._defaults = interface.inputs
        self._arguments = [*interface.origin.names, TEMPERATURE, *self._defaults]
        self._results = [
            *results.outlet.values(),
            *results.compensation.values(),
            *results.declared.values(),
            *results.declared_gas.values(),
            results.temperature,
            *(watch.expression for watch in results.watched),
        ]
        self._program = straight_line(self._arguments, self._results, interface.definitions, self.parameters)
        self._floors = [watch.floor for watch in results.watched]
        self._terms_start = len(results.outlet)
        self._declared_start = self._terms_start + len(results.compensation)
        self._gas_start = self._declared_start + len(QUANTITIES)
        self._end = self._gas_start + len(QUANTITIES)

    def __reduce__(self) -> tuple[Any, ...]:
        return Converter, (self.interface, *self._overrides)

    def convert(self, c: Array | Sequence[float], T: float, inputs: Overrides = None) -> Conversion:
        """Convert concentrations in the origin's order and units. A missing input has its default."""
        arguments = c.tolist() if isinstance(c, np.ndarray) else list(map(float, c))
        arguments.append(float(T))
        for name, default in self._defaults.items():
            arguments.append(float(inputs.get(name, default)) if inputs else default)
        try:
            results = self._program(*arguments)
        except (ArithmeticError, ValueError):
            results = self._evaluate_slowly(arguments)
        end = self._end
        if not math.isfinite(sum(results)):
            raise self._failure(arguments)
        watched = results[end + 1 :]
        negatives = self.negatives(watched) if any(map(lt, watched, self._floors)) else {}
        numbers = np.array(results[:end])
        terms, declared, gas = self._terms_start, self._declared_start, self._gas_start
        return Conversion(
            numbers[:terms],
            results[end],
            numbers[terms:declared],
            numbers[declared:gas],
            numbers[gas:],
            negatives,
        )

    def negatives(self, watched: Sequence[float]) -> dict[str, float]:
        """Name the negative entries among the values of `Results.watched`."""
        pairs = zip(self.interface.results.watched, watched, strict=True)
        return {watch.label: value for watch, value in pairs if value < watch.floor}

    def _values(self, arguments: Sequence[float]) -> Values:
        given = dict(zip(self._arguments, arguments, strict=True))
        return Values(self.parameters | given, self.interface.definitions)

    def _evaluate_slowly(self, arguments: Sequence[float]) -> list[float]:
        """Evaluate as C does, where an infinity on the way may still end in a number."""
        return list(map(self._values(arguments).of, self._results))

    def _failure(self, arguments: Sequence[float]) -> SimulationError:
        values = self._values(arguments)
        used = in_order((name for result in self._results for name in result.names), values.definitions)
        culprit = next(
            (name for name in (*self._arguments, *used) if not math.isfinite(values[name])), "a result"
        )
        return SimulationError(
            f"the interface {self.interface.name} cannot convert its feed: {culprit} is not a finite number. "
            "Check the feed, the inputs and the divisions in the interface file."
        )
