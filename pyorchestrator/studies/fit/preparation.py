"""Checks a fit against its plants and measurements, before any run."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from pyorchestrator.api.model import Model, load
from pyorchestrator.errors import InputError
from pyorchestrator.files import watch_use
from pyorchestrator.master.assembly import Method, assemble
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.feeds import Feeds
from pyorchestrator.plant.idle import idle_settings
from pyorchestrator.studies.fit.columns import ColumnReader, MeasuredColumn
from pyorchestrator.studies.fit.estimation.problem import Unknown
from pyorchestrator.studies.fit.fit_file import Fit
from pyorchestrator.studies.fit.sampling import Trial
from pyorchestrator.studies.fit.timing import SLACK, Calendar
from pyorchestrator.studies.fit.unknowns import ask_for_influents, check_parameters
from pyorchestrator.studies.fit.variables import Recorder
from pyorchestrator.studies.sweep.worker import Job
from pyorchestrator.studies.sweep.workshop import Shipment

MOST_SAMPLES = 200_000  # in a fit
MOST_ROWS = 100_000  # that a trial records so as to follow dense samples
INTERVALS = (15, 5, 1, 0.25, 1 / 60)  # minutes between those rows


class Comparison:
    """One scenario: its plant, its run, and the columns that the run is held against."""

    def __init__(self, fit: Fit, name: str) -> None:
        self.fit, self.name, self.job = fit, name, fit.job(name)
        with watch_use() as self._used:
            self.model = self._with_settings(load(self.job.plant))
            feeds, self._length = self._influents()
            self.parameters = check_parameters(fit, name, self.model, self.job)
        recorder = Recorder(self.model.plant)
        reader = ColumnReader(fit, name, recorder, feeds.origin(), self._length)
        self.columns: list[MeasuredColumn] = reader.columns()
        self.calendar: Calendar = reader.calendar
        self.files = [*reader.files, *(document.path for document in self.model.plant.declaration.documents)]
        self.files += [file for _, file in feeds.tables]
        self.files += [unit.log.file for unit in self.model.plant.units.values() if unit.log]
        self.notes = reader.notes
        self.warnings = reader.warnings + [
            text for entry in self.parameters.values() for text in entry.warnings
        ]
        self._recording = recorder.settings | self._interval()

    @property
    def fitted_columns(self) -> list[MeasuredColumn]:
        return [column for column in self.columns if not column.is_held_out.all()]

    def trial(self, values: dict[str, float]) -> Trial:
        """Return the run that gives the samples that are fitted."""
        samplers = tuple(column.sampler.only(~column.is_held_out) for column in self.fitted_columns)
        return self._reaching(Trial(**vars(self._job(values)), samplers=samplers))

    def whole(self, values: dict[str, float]) -> Trial:
        """Return the run that gives all samples, and the curves between them."""
        samplers = tuple(column.sampler for column in self.columns)
        return self._reaching(Trial(**vars(self._job(values)), samplers=samplers, with_curves=True))

    def pack(self, shipment: Shipment) -> str:
        """Build the FMUs, add them and the plant's files to `shipment`, and return a hash of those."""
        method = Method(self.job.options["partition"])
        with watch_use() as used:
            plant = self.model.with_parameters(self._recording).plant
            assemble(plant, method)
            for name, setting in self.parameters.items():  # a number in place of a wire makes another FMU
                if setting.value is None:
                    values = self.fit.settings(self.name, {name: setting.possible})
                    plant = Model(plant).with_parameters(values).plant
            assemble(plant, method)
        return shipment.pack(self._used + used, plant.library.packages)

    def _job(self, values: dict[str, float]) -> Job:
        settings = self.job.settings | self._recording | self.fit.settings(self.name, values)
        return replace(self.job, settings=settings)

    def _reaching(self, trial: Trial) -> Trial:
        """A run ends with the day of its last sample."""
        if self._length is None:
            return trial
        last = max(sampler.ends[-1] for sampler in trial.samplers)
        days = min(max(math.ceil(last - SLACK), 1), self._length)
        return replace(trial, options=trial.options | {"days": days})

    def _with_settings(self, model: Model) -> Model:
        try:
            model = model.with_parameters(self.job.settings)
            idle_settings(model.plant)
        except InputError as error:
            if error.file:
                raise
            keys = self.fit.place_of_setting(self.name, str(error).partition(": ")[0])
            raise self.fit.document.error(keys, str(error)) from None
        return model

    def _influents(self) -> tuple[Feeds, float | None]:
        """Return the feeds, and the days that a dynamic run may take."""
        if self.job.steady and self.fit.scenarios[self.name].days:
            raise self.fit.error(self.fit.place(self.name, "days"), 'is for mode = "run". Leave it out.')
        influent = self.job.options["influent"]
        if influent and not influent.is_file():
            message = f"there is no file '{influent.name}'. Its path counts from this file's folder."
            raise self.fit.error(self.fit.place(self.name, "influent"), message)
        with self.fit.at(*self.fit.place(self.name, "days" if self.job.options.get("days") else "set")):
            feeds = ask_for_influents(self.model.plant, self.job)
            return feeds, None if self.job.steady else feeds.main(self.job.options["days"])[0] / DAY

    def _interval(self) -> dict[str, float]:
        """Record as often as the densest column has samples."""
        steps = [np.diff(np.unique(column.days)) for column in self.columns]
        spacings = [1440 * float(np.median(step)) for step in steps if len(step)]
        if self._length is None or min(spacings, default=math.inf) > 0.99 * INTERVALS[0]:
            return {}
        minutes = 1440 * max(column.sampler.ends[-1] for column in self.columns)
        affordable = [interval for interval in INTERVALS if minutes / interval <= MOST_ROWS] or [INTERVALS[0]]
        interval = next((entry for entry in affordable if 0.99 * entry <= min(spacings)), affordable[-1])
        return {"protocol.interval": interval} if interval < self.model.plant.protocol.interval else {}


@dataclass(frozen=True)
class Prepared:
    fit: Fit
    comparisons: list[Comparison]
    unknowns: list[Unknown]
    units: dict[str, str]  # of the parameters

    @property
    def title(self) -> str:
        return self.fit.file.title or self.comparisons[0].model.plant.title

    @property
    def files(self) -> list[Path]:
        """The fit file, and the plants and tables that it reads."""
        return [self.fit.document.path, *(file for entry in self.comparisons for file in entry.files)]

    @property
    def columns(self) -> list[MeasuredColumn]:
        return [column for comparison in self.comparisons for column in comparison.columns]


def _comparison(fit: Fit, name: str) -> Comparison:
    """A key at the top of the file may suit one scenario and not another."""
    try:
        return Comparison(fit, name)
    except InputError as error:
        if len(fit.scenarios) > 1:
            fix = "A scenario may have its own keys, and a parameter may list its scenarios = [...]."
            error.args = (f"{error}\nThis is in the scenario '{name}'. {fix}",)
        raise


def prepare(fit: Fit) -> Prepared:
    comparisons = [_comparison(fit, name) for name in fit.scenarios]
    unknowns, units = [], {}
    for name, parameter in fit.file.parameters.items():
        having = [comparison for comparison in comparisons if name in comparison.parameters]
        if not any(comparison.fitted_columns for comparison in having):
            message = "every sample that could tell its value is held out. Hold out fewer."
            raise fit.error(["parameters", name], message)
        setting = having[0].parameters[name]
        unknowns.append(Unknown(name, *parameter.range, parameter.scale == "log", setting.value))
        units[name] = setting.unit
    prepared = Prepared(fit, comparisons, unknowns, units)
    if sum(len(column.values) for column in prepared.columns) > MOST_SAMPLES:
        message = f"has more than the limit of {MOST_SAMPLES:,} samples. Give a shorter period, or thin them."
        raise InputError(message, fit.document.path)
    labels: set[str] = set()
    for column in prepared.columns:
        if column.label in labels:
            message = f"another column is called {column.label} in the results too. Rename one of them."
            raise fit.error([*fit.place(column.scenario, "measured"), column.name], message)
        labels.add(column.label)
        if column.measured.hold_out and not column.is_held_out.any():
            message = "no sample lies in its hold_out. Give another period."
            raise fit.error([*fit.place(column.scenario, "measured"), column.name], message)
    for comparison in comparisons:
        following = [column for column in comparison.columns if column.measured.hold_out is None]
        is_held_out = any(column.is_held_out.any() for column in following)
        if fit.scenarios[comparison.name].hold_out and following and not is_held_out:
            raise fit.error(
                fit.place(comparison.name, "hold_out"), "no sample lies in it. Give another period."
            )
    return prepared
