"""Reads a fit file, and tells which settings its parameters stand for."""

from collections.abc import Mapping
from pathlib import Path

from pyorchestrator.documents import read_document
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.studies.fit.definition import Experiment, FitFile
from pyorchestrator.studies.sweep.scenarios import ScenarioFile


class Fit(ScenarioFile[Experiment]):
    def __init__(self, path: str | Path) -> None:
        document = read_document(Path(path))
        if "units" in document.data or "extends" in document.data:
            raise InputError('is a plant. Write a fit file that names it: plant = "FILE".', path)
        self.file = document.validate(FitFile)
        super().__init__(document, self.file, self.file.scenarios or {"": Experiment()})
        for name, scenario in self.scenarios.items():
            if not scenario.measured:
                message = 'nothing is measured. Add [measured], with lines such as NH4 = "effluent.S_NH".'
                raise document.error(["scenarios", name] if name else ["measured"], message)
        self._check_parameters()

    def targets(self, scenario: str) -> dict[str, list[str]]:
        """Return the settings of a scenario's plant that each parameter stands for."""
        return {
            name: parameter.sets or [name]
            for name, parameter in self.file.parameters.items()
            if scenario in (parameter.scenarios or self.scenarios)
        }

    def settings(self, scenario: str, values: Mapping[str, float]) -> dict[str, float]:
        targets = self.targets(scenario)
        return {target: value for name, value in values.items() for target in targets.get(name, ())}

    def _check_parameters(self) -> None:
        for name, parameter in self.file.parameters.items():
            for scenario in parameter.scenarios:
                if scenario not in self.file.scenarios:
                    message = f"'{scenario}' is not a scenario. {suggest(scenario, self.file.scenarios)}"
                    raise self.error(["parameters", name], message)
