"""Reads a study file, and lists its cases."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from pyorchestrator.chemistry import Expression, parse_expression
from pyorchestrator.chemistry.inequalities import Inequality, parse_inequality
from pyorchestrator.documents import Keys, read_document
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import locate
from pyorchestrator.studies.sweep.definition import (
    MAX_CASES,
    Published,
    Scenario,
    StudyFile,
    Value,
)
from pyorchestrator.studies.sweep.designs import SAMPLED, Point, count_points, design_points
from pyorchestrator.studies.sweep.figures import as_name
from pyorchestrator.studies.sweep.findings import REDUCTIONS
from pyorchestrator.studies.sweep.scenarios import ScenarioFile

STUDIES = "plants/studies"
FIXED_COLUMNS = ("case", "scenario", "status", "message")


@dataclass(frozen=True)
class Case:
    """Cases are numbered from 0, scenario by scenario."""

    index: int
    scenario: str
    point: Point


@dataclass(frozen=True)
class Reference:
    """A published value of one output in one case."""

    case: int
    output: str
    label: str
    source: str
    value: float


class Study(ScenarioFile[Scenario]):
    def __init__(self, name_or_path: str | Path) -> None:
        document = read_document(locate(name_or_path, STUDIES, "study"))
        if "units" in document.data or "extends" in document.data:
            raise document.error([], 'is not a study. Write one that names it: plant = "FILE".')
        if "measurements" in document.data or "measured" in document.data:
            raise document.error([], "is a fit file. Run it with `plantwide fit`.")
        self.file = document.validate(StudyFile)
        super().__init__(document, self.file, self.file.scenarios or {"": Scenario()})
        self.points = self._points()
        self.formulas = self._formulas()
        self.references = list(self._references())
        self.tests = [self._tests(index) for index in range(len(self.file.findings))]

    def __len__(self) -> int:
        return len(self.scenarios) * len(self.points)

    def cases(self) -> Iterator[Case]:
        """Yield every scenario at the first point, and so on, so that a fault in any of them shows early."""
        for place, point in enumerate(self.points):
            for order, scenario in enumerate(self.scenarios):
                yield Case(order * len(self.points) + place, scenario, point)

    def settings(self, case: Case) -> dict[str, Value]:
        settings = dict(self.scenarios[case.scenario].set)
        for (name, factor), value in zip(self.file.parameters.items(), case.point, strict=True):
            settings |= {} if value is None else dict.fromkeys(factor.sets or [name], value)
        return settings

    def _points(self) -> list[Point]:
        design, factors = self.file.design, self.file.parameters
        targets = [target for name, factor in factors.items() for target in factor.sets or [name]]
        for name, factor in factors.items():
            if design.method in SAMPLED and factor.range is None:
                raise self.error(
                    ["parameters", name], f"a {design.method} design needs {{ range = [low, high] }}."
                )
            if name in FIXED_COLUMNS or any(targets.count(target) > 1 for target in factor.sets):
                raise self.error(
                    ["parameters", name], "its name, or a parameter that it sets, is taken. Change it."
                )
        if design.method != "grid" and not factors:
            raise self.error(["design"], "has nothing to vary. Add [parameters].")
        if design.samples and design.method not in SAMPLED:
            raise self.error(["design", "samples"], f"is for the methods {', '.join(SAMPLED)}. Choose one.")
        count = len(self.scenarios) * count_points(design, list(factors.values()))
        if count > MAX_CASES:
            raise self.error(
                ["parameters"], f"they make more than the limit of {MAX_CASES:,} cases. Use fewer."
            )
        return design_points(design, list(factors.values()))

    def _formulas(self) -> dict[str, Expression]:
        formulas: dict[str, Expression] = {}
        for name, output in self.file.outputs.items():
            if name in (*FIXED_COLUMNS, *self.file.parameters) or as_name(name) in map(as_name, formulas):
                raise self.error(["outputs", name], "another column has this name. Rename it.")
            with self.at("outputs", name):
                formulas[name] = parse_expression(output.value)
        return formulas

    def _references(self) -> Iterator[Reference]:
        tables: list[tuple[Keys, Published]] = [
            (
                ("scenarios", name, "published"),
                Published(scenario=name, source=scenario.source, values=scenario.published),
            )
            for name, scenario in self.file.scenarios.items()
            if scenario.published
        ]
        tables += [(("published", index), table) for index, table in enumerate(self.file.published)]
        for keys, table in tables:
            with self.at(*keys):
                case = self._case_at(table)
                for output, value in table.values.items():
                    if output not in self.formulas:
                        raise InputError(f"'{output}' is not in [outputs]. {suggest(output, self.formulas)}")
                    yield Reference(case, output, table.label, table.source, value)

    def _case_at(self, table: Published) -> int:
        scenarios, factors = list(self.scenarios), list(self.file.parameters)
        scenario = scenarios[0] if table.scenario is None and len(scenarios) == 1 else table.scenario or ""
        for name, known, what in [
            (scenario, scenarios, "scenario"),
            *((key, factors, "parameter") for key in table.at),
        ]:
            if name not in known:
                raise InputError(f"'{name}' is not a {what} of the study. {suggest(name, known)}")
        wanted = [table.at.get(name) for name in factors]
        for place, point in enumerate(self.points):
            if all(map(_same, point, wanted)):
                return scenarios.index(scenario) * len(self.points) + place
        raise InputError(
            "this is no point of the design. Use [[published]], with each parameter's value in 'at'."
        )

    def _tests(self, index: int) -> list[Inequality]:
        columns = [column_name(scenario, output) for scenario in self.scenarios for output in self.formulas]
        known = {f"{column}.{reduction}" for column in columns for reduction in REDUCTIONS}
        known |= set(columns) if len(self.points) == 1 else set()
        with self.at("findings", index, "holds"):
            tests = [parse_inequality(text) for text in self.file.findings[index].holds]
            for name in (name for test in tests for name in test.names if name not in known):
                if name in columns:
                    raise InputError(f"'{name}' has many cases. Add one of .{', .'.join(REDUCTIONS)}.")
                stem = re.sub(rf"\.({'|'.join(REDUCTIONS)})$", "", name)
                raise InputError(f"'{name}' is not a scenario's output. {suggest(stem, columns)}")
        return tests


def column_name(scenario: str, output: str) -> str:
    """Return how a finding names a scenario's output."""
    return as_name(f"{scenario}.{output}" if scenario else output)


def _same(first: Value | None, second: Value | None) -> bool:
    if isinstance(first, int | float) and isinstance(second, int | float):
        return math.isclose(first, second, rel_tol=1e-6)
    return first == second
