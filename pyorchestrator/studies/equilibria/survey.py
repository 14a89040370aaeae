"""What an analysis of equilibria finds."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pyorchestrator.studies.equilibria.contraction import Criterion
from pyorchestrator.studies.equilibria.definition import Definition, Values
from pyorchestrator.studies.equilibria.diagram import Diagram
from pyorchestrator.studies.equilibria.search import Equilibrium


@dataclass(frozen=True)
class Point:
    """One operating point, with the paths of its phase portrait as [time, state]."""

    values: Values
    equilibria: list[Equilibrium]
    paths: list[np.ndarray]


@dataclass(frozen=True)
class VariantFindings:
    """What was found for one variant of the model."""

    values: Values
    points: list[Point]
    diagram: Diagram | None


@dataclass(frozen=True)
class Survey:
    definition: Definition
    labels: dict[str, str]
    held: list[str]  # the states that the file does not list, which stay at their starts
    variants: dict[str, VariantFindings]
    criteria: list[Criterion]

    def summary(self) -> dict[str, Any]:
        return {
            "format": 1,
            "title": self.definition.title,
            "model": self.definition.model,
            "held": self.held,
            "variants": {
                name: {
                    "set": variant.values,
                    "points": [
                        {"set": point.values, "equilibria": [found.summary() for found in point.equilibria]}
                        for point in variant.points
                    ],
                    "diagram": variant.diagram and variant.diagram.summary(),
                }
                for name, variant in self.variants.items()
            },
            "contraction": [
                {"states": criterion.states, "unique_from": criterion.critical} for criterion in self.criteria
            ],
        }
