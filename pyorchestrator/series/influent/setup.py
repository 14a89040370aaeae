"""What a plant says of a source, and what its model's totals are made of."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pyorchestrator.errors import InputError
from pyorchestrator.series.influent.fractions import FractionError, Fractions, choose_fractions
from pyorchestrator.series.influent.model import Biokinetics, Parameters
from pyorchestrator.series.influent.options import InfluentOptions
from pyorchestrator.series.influent.vocabulary import TOTALS, influent_vocabulary
from pyorchestrator.series.names import Vocabulary
from pyorchestrator.series.words import AMMONIUM, READY_COD, SOLUBLE_COD

ORGANIC_TOTALS = (READY_COD, "TSS", SOLUBLE_COD, "COD", "BOD5")
USUAL_TEMPERATURE = 15.0  # degC; no usual total depends on it

Feed = dict[str, np.ndarray]  # columns by name; one of length 1 holds for all rows


@dataclass(frozen=True)
class Setup:
    matrix: Biokinetics
    constants: Mapping[str, float] = field(default_factory=dict)
    options: InfluentOptions = field(default_factory=InfluentOptions)
    parameters: Parameters = None  # of the matrix
    ranks: Mapping[str, int] = field(default_factory=dict)  # of the constants: one set later ranks higher
    raw_factors: Mapping[str, float] | None = None  # on totals in raw sewage; by default, the matrix's
    usual: "Callable[[], Setup] | None" = None  # of ASM1, whose files are translated for other matrices

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return influent_vocabulary(self.matrix)

    @property
    def feed_names(self) -> tuple[str, ...]:
        return ("Q", "T", *self.matrix.names)

    @cached_property
    def ammonium(self) -> str | None:
        return self.vocabulary.substances.get(AMMONIUM)

    @cached_property
    def fractions(self) -> Fractions | None:
        return choose_fractions(self.matrix, self.vocabulary.substances, self.options.fractions)

    @cached_property
    def weights(self) -> dict[str, dict[str, float]]:
        """What a unit of each component adds to each total that the matrix defines, in raw sewage."""
        matrix, weights = self.matrix, {}
        for total in TOTALS.keys() & matrix.derived.keys():
            amounts = matrix.derive(total, np.eye(len(matrix.names)), USUAL_TEMPERATURE, self.parameters)
            weights[total] = {
                name: self.raw_factor(total) * float(amount)
                for name, amount in zip(matrix.names, amounts, strict=True)
                if amount > 0
            }
        if "COD" in weights:
            cod = weights["COD"].items()
            weights[SOLUBLE_COD] = {
                name: weight for name, weight in cod if not matrix.component(name).particulate
            }
        if matrix.influent and READY_COD in self.vocabulary.targets:
            weights[READY_COD] = {name: weight for name, weight in cod if name in matrix.influent.substrate}
        return weights

    def with_flags(self, flags: Iterable[str]) -> "Setup":
        """Apply `--read KEY=VALUE` flags."""
        setup = replace(self, options=self.options.with_flags(flags))
        try:
            choose_fractions(self.matrix, self.vocabulary.substances, setup.options.fractions)
        except FractionError as error:
            raise InputError(f"--read {error}") from None
        return setup

    def raw_factor(self, total: str) -> float:
        return (self.matrix.raw_factors if self.raw_factors is None else self.raw_factors).get(total, 1.0)

    def totals_in(self, feed: Mapping[str, object]) -> list[str]:
        return [name for name in TOTALS if name in feed and name not in self.matrix.names]

    def sum_of(self, total: str, feed: Feed) -> np.ndarray:
        """Add up those of a total's components that `feed` has."""
        terms = (weight * feed[name] for name, weight in self.weights[total].items() if name in feed)
        return sum(terms, np.zeros(1))

    def governed(self, name: str) -> list[str]:
        """Return the components that a total, or the pH, sets. Nutrients leave the organic matter alone."""
        if name == "pH":
            return list(self.matrix.acid_base.closing if self.matrix.acid_base else ())
        if name in ORGANIC_TOTALS:
            return list(self.weights.get("COD" if name == "BOD5" and "COD" in self.weights else name, ()))
        if self.fractions and (nutrient := self.fractions.nutrient(name)) and nutrient.is_bound:
            return nutrient.components
        particulate = [component.name for component in self.matrix.components if component.particulate]
        organic = self.weights.get("COD") or particulate
        return [component for component in self.weights.get(name, ()) if component not in organic]
