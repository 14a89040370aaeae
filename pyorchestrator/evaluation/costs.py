"""Cost schemes: named sums of formulas over a run's indices and means."""

import math
from collections.abc import Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Annotated

from pydantic import AfterValidator, Field

from pyorchestrator.chemistry import Expression, parse_expression
from pyorchestrator.documents import Table, read_document
from pyorchestrator.errors import InputError, Page, suggest


def _parses(source: str | float) -> str | float:
    try:
        parse_expression(source)
    except InputError as error:
        raise ValueError(str(error)) from None
    return source


Formula = Annotated[str | float, AfterValidator(_parses)]


class CostScheme(Table):
    """The parts of one cost index, and the named prices (`factors`) that they use."""

    title: str = Field(default="", description="Name of the index in the report")
    unit: str = Field(default="-", description="Unit of the index in the report")
    factors: dict[str, float] = Field(default={}, description="Named prices for the formulas")
    parts: dict[str, Formula] = Field(default={}, description="Formulas whose sum is the index")

    @cached_property
    def formulas(self) -> dict[str, Expression]:
        return {part: parse_expression(source) for part, source in self.parts.items()}

    def needs(self, part: str) -> list[str]:
        """Return the quantities that a part takes from the run."""
        return [name for name in self.formulas[part].names if name not in self.factors]

    def price(self, quantities: Mapping[str, float]) -> dict[str, float]:
        """Return the cost of each part. The index is their sum."""
        for part in self.parts:
            for name in self.needs(part):
                if name not in quantities:
                    raise InputError(
                        f"the cost part '{part}' needs '{name}'. {suggest(name, quantities, Page.EVALUATION)}"
                    )
        values = {**quantities, **self.factors}
        costs = {part: float(formula.evaluate(values)) + 0.0 for part, formula in self.formulas.items()}
        for part, cost in costs.items():
            if not math.isfinite(cost):
                raise InputError(f"the cost part '{part}' gives {cost}. Guard its formula with max().")
        return costs


class _SchemeFile(Table):
    format: int
    schemes: dict[str, CostScheme]


@cache
def shipped_schemes() -> dict[str, CostScheme]:
    return read_document(Path(__file__).with_name("schemes.toml")).validate(_SchemeFile).schemes
