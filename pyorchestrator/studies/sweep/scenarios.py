"""What study files and fit files share: a plant, the conditions of its runs, and scenarios of those."""

from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import Any, Generic, TypeVar

from pyorchestrator.documents import Document, Keys, placing
from pyorchestrator.errors import InputError
from pyorchestrator.files import locate, shipped_names
from pyorchestrator.master.assembly import Method
from pyorchestrator.studies.sweep.definition import Conditions, Heading
from pyorchestrator.studies.sweep.figures import as_name
from pyorchestrator.studies.sweep.worker import Job

ScenarioT = TypeVar("ScenarioT", bound=Conditions)


class ScenarioFile(Generic[ScenarioT]):
    """A file without scenarios has one, whose name is empty."""

    def __init__(self, document: Document, heading: Heading, written: Mapping[str, ScenarioT]) -> None:
        self.document, self._heading, self._written = document, heading, written
        self.name = document.path.stem
        self.title = heading.title or self.name
        self.paragraphs = [text for text in heading.note.split("\n\n") if text.strip()]
        self.folder = document.path.parent.absolute()
        self.scenarios: dict[str, ScenarioT] = {}
        for name, scenario in written.items():
            self.scenarios[name] = self._completed(name, scenario)

    def place(self, scenario: str, key: str) -> Keys:
        """Return where a scenario's key stands: in its own table, or at the top."""
        return ("scenarios", scenario, key) if key in self._written[scenario].model_fields_set else (key,)

    def place_of_setting(self, scenario: str, name: str) -> Keys:
        return ("scenarios", scenario, "set", name) if name in self._written[scenario].set else ("set", name)

    def error(self, keys: Keys, message: str) -> InputError:
        return self.document.error(keys, f"{'.'.join(map(str, keys))}: {message}")

    def at(self, *keys: str | int) -> AbstractContextManager[None]:
        return placing(self.error, keys)

    def job(self, name: str) -> Job:
        """Return the run of a scenario as it stands."""
        scenario = self.scenarios[name]
        with self.at(*self.place(name, "plant")):
            path = locate(str(scenario.plant), "plants", "plant", self.folder)
        options: dict[str, Any] = {"step": scenario.step, "partition": scenario.partition}
        with self.at(*self.place(name, "step")):
            Method(**options)
        options["influent"] = self.folder / scenario.influent if scenario.influent else None
        options |= {} if scenario.mode == "steady" else {"days": scenario.days}
        plant = str(scenario.plant) if scenario.plant in shipped_names("plants") else path
        return Job(plant, scenario.mode == "steady", options, dict(scenario.set), self._heading.timeout)

    def _completed(self, name: str, written: ScenarioT) -> ScenarioT:
        """Give a scenario what it leaves to the top of the file."""
        if any(as_name(name) == as_name(other) for other in self.scenarios):
            raise self.error(["scenarios", name], "its name reads like another's in a formula. Rename it.")
        left_open = type(written).model_fields.keys() - written.model_fields_set - {"title"}
        shared = {key: value for key, value in self._heading if key in left_open}
        scenario = written.model_copy(update=shared)
        if scenario.plant is None:
            raise self.document.error(["scenarios", name], "'plant' is missing. Name a plant or its file.")
        if scenario.start and scenario.mode == "steady":
            raise self.error(self.place(name, "start"), 'is for mode = "run". Leave it out.')
        start = {"protocol.start": scenario.start} if scenario.start else {}
        return scenario.model_copy(update={"set": self._heading.set | written.set | start})
