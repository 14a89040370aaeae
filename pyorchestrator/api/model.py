"""A plant, ready to be changed and run."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyorchestrator.api.folder import check_writable, keep_incomplete
from pyorchestrator.api.result import Result
from pyorchestrator.api.simulation import Controller, Simulation
from pyorchestrator.errors import InputError, SimulationError
from pyorchestrator.evaluation import check_evaluation
from pyorchestrator.master import checkpoint
from pyorchestrator.master.assembly import Method
from pyorchestrator.master.feeds import Feeds
from pyorchestrator.master.run import Run
from pyorchestrator.plant import Plant, change_plant, load_plant
from pyorchestrator.plant.listing import COLUMNS, list_settings
from pyorchestrator.progress import Progress, quietly

if TYPE_CHECKING:
    import pandas

OWN_INFLUENT = "influent"  # as `start`, unless a folder has that name


def load(plant: str | Path) -> Model:
    """Read and check a plant. Nothing is compiled until it runs.

    Args:
        plant: The name of a shipped plant, such as `"bsm1"`, or the path of a plant file.
    """
    return Model(load_plant(plant))


def swapped(swap: Mapping[str, str | Path]) -> dict[str, Any]:
    """Return the settings that put FMUs in the place of units."""
    return {f"{unit}.fmu": str(file) for unit, file in swap.items()}


class Model:
    """A plant that is ready to run. `load` returns one. Running it does not change it."""

    def __init__(self, plant: Plant) -> None:
        check_evaluation(plant)
        self.plant = plant

    def __repr__(self) -> str:
        return f"<Model {self.plant.name}: {self.plant.title}, {len(self.plant.units)} units>"

    def with_parameters(self, values: Mapping[str, Any]) -> Model:
        """Return a copy of the plant with other values.

        Args:
            values: The new values, by the names that `--set` takes, such as `{"tank5.kLa": 90, "asm1.mu_A":
                0.6}`.
        """
        return Model(change_plant(self.plant, values)) if values else self

    def parameters(self) -> pandas.DataFrame:
        """Return a table of every parameter and input, with its value, unit and meaning."""
        import pandas

        return pandas.DataFrame(list_settings(self.plant), columns=COLUMNS).set_index(COLUMNS[0])

    def run(
        self,
        days: float | None = None,
        *,
        influent: str | Path | None = None,
        read: Sequence[str] = (),
        step: float | None = None,
        step_tolerance: float | None = None,
        partition: str = "groups",
        swap: Mapping[str, str | Path] | None = None,
        compiler: str = "auto",
        controllers: Sequence[Controller] = (),
        start: str | Path | None = None,
        resume: str | Path | None = None,
        out: str | Path | None = None,
        progress: Progress | None = None,
    ) -> Result:
        """Simulate the plant as its `[protocol]` table says, and evaluate the run.

        Args:
            days: The length of the run in days. By default, the protocol's.
            influent: An influent file that feeds the first source from day 0 on, after any warm-up.
            read: Settings for reading the influent file, such as `["units.Q=L/s", "dates=day-first"]`.
            step: The minutes between exchanges of the FMUs. By default, the plant file's.
            step_tolerance: Shorten the step wherever its estimated relative error is above this.
            partition: How the plant is divided into FMUs: one for each of its `"groups"`, one for each of its
                `"units"`, or `"fused"` into one.
            swap: FMU files that take the place of units, such as `{"settler": "vendor.fmu"}`.
            compiler: The Modelica compiler, `"openmodelica"` or `"embedded"`. `"auto"` takes the one that
                `PLANTWIDE_COMPILER` names, or else OpenModelica if it is installed.
            controllers: Controllers written in Python; see `Controller`.
            start: The output folder of an earlier run, to start from its final state. `"influent"` settles
                the plant on this run's influent first.
            resume: The output folder of a run that ended or stopped, to continue that run.
            out: The folder for the report and the other results. Without it, nothing is written. If the run
                fails, its results so far go to a subfolder.
            progress: A function `progress(stage, done, total)`, which is called as the work goes on.
        """
        if start and resume:
            raise InputError("give either --start or --resume, not both.")
        method = Method(partition, compiler, step, step_tolerance)
        run = self._prepare(method, influent, read, swap, out, progress)
        run.plan(days if days is not None or not resume else checkpoint.saved_days(Path(resume)))
        simulation = Simulation(run, controllers)

        def work() -> None:
            if resume:
                checkpoint.resume(Path(resume), run)
            else:
                _begin(run, start)
            run.advance(run.length)

        return _finish(run, work, simulation.result, out)

    def steady(
        self,
        *,
        influent: str | Path | None = None,
        read: Sequence[str] = (),
        step: float | None = None,
        partition: str = "groups",
        swap: Mapping[str, str | Path] | None = None,
        compiler: str = "auto",
        out: str | Path | None = None,
        progress: Progress | None = None,
    ) -> Result:
        """Find the plant's steady state, or its repeating cycle, and evaluate that.

        Args:
            influent: An influent file for the first source. Its flow-weighted mean feeds the plant.
            read, step, partition, swap, compiler, out, progress: As for `run`.
        """
        run = self._prepare(
            Method(partition, compiler, step), influent, read, swap, out, progress, is_long_run=True
        )
        run.begin_steady()
        return _finish(run, lambda: run.advance(0), Simulation(run).result, out)

    def simulation(
        self,
        days: float | None = None,
        *,
        influent: str | Path | None = None,
        read: Sequence[str] = (),
        step: float | None = None,
        partition: str = "groups",
        swap: Mapping[str, str | Path] | None = None,
        compiler: str = "auto",
        controllers: Sequence[Controller] = (),
        start: str | Path | None = None,
    ) -> Simulation:
        """Return the plant on day 0, after its steady start and warm-up, to be stepped from Python.

        Args:
            days, influent, read, step, partition, swap, compiler, controllers, start: As for `run`.
        """
        run = self._prepare(Method(partition, compiler, step), influent, read, swap, None, None)
        run.plan(days)
        simulation = Simulation(run, controllers)
        _begin(run, start)
        return simulation

    def _prepare(
        self,
        method: Method,
        influent: str | Path | None,
        read: Sequence[str],
        swap: Mapping[str, str | Path] | None,
        out: str | Path | None,
        progress: Progress | None,
        is_long_run: bool = False,
    ) -> Run:
        plant = replace(self.with_parameters(swapped(swap or {})).plant, is_long_run=is_long_run)
        if not isinstance(influent, str | PathLike | None):
            raise InputError("the influent must be a file. Save a table first, as with to_csv().")
        for name in (plant.name, plant.declaration.name_given, str(influent), str(out)):
            if name != (legible := name.encode(errors="replace").decode()):
                raise InputError(
                    "its name is not valid Unicode, so no report could show it. Rename it.", legible
                )
        feeds = Feeds(plant, Path(influent) if influent else None, [read] if isinstance(read, str) else read)
        feeds.check()
        if out:
            check_writable(Path(out))
        return Run(plant, method, feeds, progress or quietly)


def _begin(run: Run, start: str | Path | None) -> None:
    if start == OWN_INFLUENT and not Path(OWN_INFLUENT).is_dir():
        run.started_from = OWN_INFLUENT
        run.begin(on_influent=True)
    else:
        run.begin(checkpoint.read_final_state(Path(start), run) if start else None)


def _finish(
    run: Run, work: Callable[[], None], result: Callable[[], Result], out: str | Path | None
) -> Result:
    try:
        work()
        finished = result()
    except BaseException as error:
        if out and run.last_snapshot:
            reason = str(error) if isinstance(error, SimulationError) else type(error).__name__
            error.add_note(keep_incomplete(run, Path(out), reason))
        raise
    if out:
        finished.save(out)
    return finished
