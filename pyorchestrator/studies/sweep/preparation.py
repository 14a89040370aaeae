"""Checks a study against its plants, builds every FMU once, and packs all that a worker needs."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from pyorchestrator.api.model import Model, load
from pyorchestrator.compiler.building import BuiltFmu
from pyorchestrator.errors import InputError
from pyorchestrator.files import PACKAGE, digest, locate, shipped_names, watch_use
from pyorchestrator.master.assembly import Method, Progress, assemble
from pyorchestrator.master.feeds import Feeds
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
        self._jobs = {scenario: _job(study, scenario) for scenario in study.scenarios}
        self._digests: dict[str, str] = {}
        for done, (scenario, job) in enumerate(self._jobs.items()):
            progress("Preparing the plants", done, len(self._jobs))
            with watch_use() as used:
                for variant in sound_variants(study, scenario):
                    assemble(variant.plant, Method(job.options["partition"]))
            self._digests[scenario] = self._pack(used, variant.plant.library.packages)

    def job(self, case: Case) -> Job:
        return replace(self._jobs[case.scenario], settings=self.study.settings(case))

    def key(self, case: Case) -> str:
        """Hash all that a case's figures depend on. Names, places and the study's outputs are not in it."""
        job = self.job(case)
        options = job.options | {"influent": job.options["influent"] is not None}
        return digest(self._digests[case.scenario], repr((job.steady, options, job.settings)))

    def _pack(self, used: list[object], packages: tuple[Path, ...]) -> str:
        """Add what a scenario used to the shipment, and return a hash of it."""
        shipment, paths = self.shipment, [entry for entry in used if isinstance(entry, Path)]
        fmus = {entry for entry in used if isinstance(entry, BuiltFmu)}
        shipment.fmus.update(fmus)
        shipment.cached.update(path for path in paths if path.is_dir() and path.parent.name != "influent")
        # Modelica and our own data are read only while some cache is cold, which must not change the hash.
        files = [
            path
            for path in paths
            if path.is_file() and path.suffix != ".mo" and path.parent.parent != PACKAGE
        ]
        files += [
            file for root in packages for file in ([root] if root.is_file() else sorted(root.rglob("*.mo")))
        ]
        for path in files:
            if path not in shipment.files:
                shipment.files[path] = path.read_bytes()
        compilers = sorted({f"{fmu.compiler} {fmu.version}" for fmu in fmus})
        return digest(
            shipment.installation, *compilers, *(shipment.files[path] for path in dict.fromkeys(files))
        )


def sound_variants(study: Study, scenario: str) -> list[Model]:
    """Check a scenario, and return its plant once for each set of FMUs that its cases need."""
    job = _job(study, scenario)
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


def _job(study: Study, name: str) -> Job:
    scenario, folder = study.scenarios[name], study.document.path.parent.absolute()
    with study.at(*study.place(name, "plant")):
        path = locate(str(scenario.plant), "plants", "plant", folder)
    options: dict[str, Any] = {"step": scenario.step, "partition": scenario.partition}
    with study.at(*study.place(name, "step")):
        Method(**options)
    options["influent"] = folder / scenario.influent if scenario.influent else None
    options |= {} if scenario.mode == "steady" else {"days": scenario.days}
    plant = str(scenario.plant) if scenario.plant in shipped_names("plants") else path
    return Job(plant, scenario.mode == "steady", options, {}, study.file.timeout)


def _first_sound(study: Study, scenario: str, model: Model, members: list[Settings]) -> Model:
    faults = []
    for settings in members[:: 1 + len(members) // MOST_TRIALS]:
        try:
            return model.with_parameters(settings)
        except InputError as error:
            faults.append(str(error))
    name, own = faults[0].partition(": ")[0], study.file.scenarios.get(scenario)
    keys = ["scenarios", scenario, "set"] if own and name in own.set else ["set"]
    for label, factor in study.file.parameters.items():
        keys = ["parameters", label] if name in (factor.sets or [label]) else keys
    raise study.document.error(keys, faults[0])
