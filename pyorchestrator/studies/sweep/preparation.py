"""Checks a study against its plants, builds every FMU once, and packs all that a worker needs."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pyorchestrator.api.model import Model, load
from pyorchestrator.errors import InputError
from pyorchestrator.files import watch_use
from pyorchestrator.master.assembly import Method, assemble
from pyorchestrator.master.feeds import Feeds
from pyorchestrator.progress import Progress
from pyorchestrator.studies.sweep.definition import Value
from pyorchestrator.studies.sweep.study import Case, Study
from pyorchestrator.studies.sweep.worker import Job
from pyorchestrator.studies.sweep.workshop import Shipment, installation_digest

MOST_TRIALS = 25  # of cases that the plant refuses, before the fault is taken to be the study's

Settings = dict[str, Value]


class Preparation:
    def __init__(self, study: Study, progress: Progress) -> None:
        self.study = study
        self.shipment = Shipment(installation_digest(), Path.cwd())
        self._jobs = {scenario: study.job(scenario) for scenario in study.scenarios}
        self._digests: dict[str, str] = {}
        for done, (scenario, job) in enumerate(self._jobs.items()):
            progress("Preparing the plants", done, len(self._jobs))
            with watch_use() as used:
                for variant in sound_variants(study, scenario):
                    assemble(variant.plant, Method(job.options["partition"]))
            self._digests[scenario] = self.shipment.pack(used, variant.plant.library.packages)

    def job(self, case: Case) -> Job:
        return replace(self._jobs[case.scenario], settings=self.study.settings(case))

    def key(self, case: Case) -> str:
        """Hash all that a case's figures depend on. Names, places and the study's outputs are not in it."""
        return self.job(case).key(self._digests[case.scenario])


def sound_variants(study: Study, scenario: str) -> list[Model]:
    """Check a scenario, and return its plant once for each set of FMUs that its cases need."""
    job = study.job(scenario)
    variants: list[Model] = []
    model = load(job.plant)
    groups: dict[tuple[str, ...], list[Settings]] = {}
    for point in study.points:
        settings = study.settings(Case(0, scenario, point))
        groups.setdefault(tuple(settings), []).append(settings)
    for members in groups.values():
        units = _first_sound(study, scenario, model, members).plant.units.values()
        compiled_in = {f"{unit.name}.{key}" for unit in units for key in unit.structure}
        shapes: dict[tuple[Value, ...], Model] = {}
        for settings in members:
            shape = tuple(
                value for key, value in settings.items() if key in compiled_in or isinstance(value, str)
            )
            if shape not in shapes:
                with suppress(InputError):  # the case fails, and is recorded, when its turn comes
                    shapes[shape] = model.with_parameters(settings)
        variants += shapes.values()
    for variant in variants:
        feeds = Feeds(variant.plant, job.options["influent"])
        feeds.check()
        if not job.steady:
            feeds.warm_up()
            with study.at(*study.place(scenario, "days")):
                feeds.main(job.options["days"])
    return variants


def _first_sound(study: Study, scenario: str, model: Model, members: list[Settings]) -> Model:
    faults = []
    for settings in members[:: 1 + len(members) // MOST_TRIALS]:
        try:
            return model.with_parameters(settings)
        except InputError as error:
            faults.append(str(error))
    name = faults[0].partition(": ")[0]
    keys = study.place_of_setting(scenario, name)
    for label, factor in study.file.parameters.items():
        keys = ["parameters", label] if name in (factor.sets or [label]) else keys
    raise study.document.error(keys, faults[0])
