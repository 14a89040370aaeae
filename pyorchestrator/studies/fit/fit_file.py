"""Reads a fit file, and tells which settings its parameters stand for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from pyorchestrator.documents import Document, Keys, read_document
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import shipped_names
from pyorchestrator.studies.fit.definition import Experiment, FitFile, Measured
from pyorchestrator.studies.sweep.scenarios import ScenarioFile
from pyorchestrator.studies.sweep.worker import Job

_PATH_KEYS = ("file", "fmu", "matrix", "interface")
_OF_COLUMNS = {"measurements": "file", "read": "read", "hold_out": "hold_out"}  # and what replaces each


def names_file(keys: Sequence[str], value: object) -> bool:
    """Tell whether the setting of a plant at `keys` is a path."""
    if keys[0] in ("streams", "signals") or not isinstance(value, str):
        return False
    is_for_path = keys[-1] in _PATH_KEYS or list(keys) == ["protocol", "influent"]
    return is_for_path and value not in ("", *shipped_names("matrices"), *shipped_names("interfaces"))


def _read_fit(path: Path) -> Document:
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx", ".xls", ".ods"):
        raise InputError(f'is a table. Write a fit file that names it: measurements = "{path.name}".', path)
    is_shipped = str(path) in shipped_names("plants") and not path.is_file()
    if is_shipped or {"units", "extends"} & (document := read_document(path)).data.keys():
        raise InputError(f'is a plant. Write a fit file that names it: plant = "{path.name}".', path)
    if "outputs" in document.data:
        raise InputError("is a study, as it has [outputs]. Run it with `plantwide sweep`.", path)
    return document


class Fit(ScenarioFile[Experiment]):
    def __init__(self, path: str | Path) -> None:
        document = _read_fit(Path(path))
        self.file = document.validate(FitFile)
        super().__init__(document, self.file, self.file.scenarios or {"": Experiment()})
        for name, scenario in self.scenarios.items():
            if not scenario.measured:
                message = 'nothing is measured. Add [measured], with lines such as NH4 = "effluent.S_NH".'
                raise document.error(["scenarios", name] if name else ["measured"], message)
        self._check_parameters()
        self._refuse_idle_keys()

    def job(self, name: str) -> Job:
        """A path in `set` counts from this file's folder, as the file's other paths do."""
        job = super().job(name)
        files = {
            setting: str(self.folder / str(value))
            for setting, value in job.settings.items()
            if names_file(setting.split("."), value)
        }
        return replace(job, settings=job.settings | files)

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

    def _refuse_idle_keys(self) -> None:
        written = self.file.scenarios.values()
        for key in Experiment.model_fields:
            is_shared = key in self.file.model_fields_set and key not in ("title", "set")
            if is_shared and written and all(key in scenario.model_fields_set for scenario in written):
                raise self.error([key], "does nothing, as every scenario gives its own. Leave it out.")
        for setting in self.file.set:
            if written and all(setting in scenario.set for scenario in written):
                message = "does nothing, as every scenario sets it anew. Leave it out."
                raise self.error(["set", setting], message)
        for key, replacing in _OF_COLUMNS.items():
            places: dict[Keys, list[Measured]] = {}  # the columns for which each such key stands
            for name, scenario in self.scenarios.items():
                if getattr(scenario, key) != getattr(Experiment(), key):
                    places.setdefault(self.place(name, key), []).extend(scenario.measured.values())
            for place, columns in places.items():
                if all(getattr(column, replacing) is not None for column in columns):
                    message = f"does nothing, as every column has its own '{replacing}'. Leave it out."
                    raise self.error(place, message)
        for name in self.scenarios:
            self._refuse_twice_given(name)

    def _refuse_twice_given(self, name: str) -> None:
        """Keys such as `days` win over the same setting of the plant's protocol."""
        written = self.file.scenarios.get(name, self.file)
        for key in ("days", "influent", "start", "step"):
            setting = f"protocol.{key}"
            is_beside = setting in self.file.set and getattr(self.file, key)
            if is_beside or (setting in written.set and getattr(self.scenarios[name], key)):
                place = ("set", setting) if is_beside else self.place_of_setting(name, setting)
                raise self.error(place, f"does nothing, as '{key}' is given too. Keep one of them.")
