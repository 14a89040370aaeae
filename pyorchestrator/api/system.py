"""Runs an SSP package of FMUs."""

from __future__ import annotations

import csv
import math
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pyorchestrator.api.folder import check_writable, draft_folder, incomplete_folder, write_summary
from pyorchestrator.errors import InputError, PlantwideError, SimulationError
from pyorchestrator.fmi.ssp.inputs import read_courses
from pyorchestrator.fmi.ssp.parts import System
from pyorchestrator.fmi.ssp.structure import open_system
from pyorchestrator.master.component import StepError
from pyorchestrator.master.system import SystemRun
from pyorchestrator.plant.mapping.conversion import clock_seconds
from pyorchestrator.plant.schema import MOST_DAYS
from pyorchestrator.plant.settings import checked_number
from pyorchestrator.progress import Progress, quietly
from pyorchestrator.report.streams import SIGNALS_FILE, as_text, heading
from pyorchestrator.report.system import write_system_report
from pyorchestrator.units.notation import seconds_in

if TYPE_CHECKING:
    import pandas

FORMAT = 1
LEAST_STEPS = 500  # where no step is asked for
USUAL_STEP = 900.0  # s, at most, where neither the user nor an FMU asks for one
MOST_VALUES = 100_000_000  # recorded


@dataclass(frozen=True)
class SystemResult:
    """The outcome of `run_ssp`. Time is in days, or in seconds for a run of less than a day.

    Attributes:
        summary: The content of `summary.json`, as a dictionary.
    """

    summary: dict[str, Any]
    rows: np.ndarray  # the time, and then each signal

    @property
    def signals(self) -> pandas.DataFrame:
        """A table of the recorded signals, with the time as its index."""
        import pandas

        index = pandas.Index(self.rows[:, 0], name="time")
        return pandas.DataFrame(self.rows[:, 1:], index, list(self.summary["signals"]))

    def save(self, folder: str | Path) -> Path:
        """Write `signals.csv`, `report.html` and `summary.json`, and return their folder.

        Args:
            folder: The output folder. It is created if it is missing.
        """
        names = [heading(name, signal["unit"]) for name, signal in self.summary["signals"].items()]
        with draft_folder(Path(folder)) as draft:
            with (draft / SIGNALS_FILE).open("w", encoding="utf-8", newline="") as file:
                head = [heading("time", self.summary["time_unit"]), *map(as_text, names)]
                csv.writer(file, lineterminator="\n").writerow(head)
                np.savetxt(file, self.rows, ["%.15g"] + ["%.10g"] * (self.rows.shape[1] - 1), ",")
            write_system_report(self.summary, self.rows, draft / "report.html")
            write_summary(draft, self.summary)
        return Path(folder)


def run_ssp(
    file: str | Path,
    days: float | None = None,
    *,
    step: float | None = None,
    parameters: Mapping[str, Any] | None = None,
    influent: str | Path | None = None,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> SystemResult:
    """Run a system of connected FMUs in the SSP format (System Structure and Parameterization).

    Args:
        file: An `.ssp` package or an `.ssd` file.
        days: The length of the run in days. By default, that of `influent`, or else the one that the file
            states.
        step: The minutes between exchanges of the FMUs. By default, what the file or its FMUs ask for.
        parameters: Values to change, by names of the form `component.variable`.
        influent: A table with a column `time`, whose other columns feed the system's inputs.
        out: The folder for the results. Without it, nothing is written.
        progress: A function `progress(stage, done, total)`, which is called as the work goes on.
    """
    if out:
        check_writable(Path(out))
    with open_system(Path(file), parameters or {}) as system:
        courses, covered = (
            read_courses(Path(influent), system.inputs, system.start) if influent else ({}, 0.0)
        )
        times, seconds = _times(system, days, step, covered)
        if influent and 0 < covered < (times[-1] - times[0]) * (1 - 1e-6):
            raise InputError(
                f"ends after {covered / seconds_in('d'):g} days. Give at most that with --days.", influent
            )
        if idle := [name for name in system.inputs if name not in courses and influent]:
            system.warnings.append(
                f"{influent} has no column for {', '.join(idle)}, so they keep their values."
            )
        run = SystemRun(system, times, seconds, courses)
        try:
            _carry_out(system, run, progress or quietly)
        except (PlantwideError, KeyboardInterrupt) as error:
            if out:
                kept = _result(system, run, times, str(error) or "interrupted")
                if len(kept.rows):
                    error.add_note(f"The results so far are in {kept.save(incomplete_folder(Path(out)))}.")
            raise
        finally:
            run.close()
    result = _result(system, run, times)
    if out:
        result.save(out)
    return result


def _carry_out(system: System, run: SystemRun, progress: Progress) -> None:
    try:
        run.run(progress)
    except StepError as error:
        message = f"at {run.seconds(error.time):g} s, {error.reason}"
        if not error.has_ended:
            raise SimulationError(message) from None
        system.warnings.append(message)


def _times(
    system: System, days: float | None, step: float | None, covered: float
) -> tuple[np.ndarray, float]:
    """Return the times of the samples, and the step, in seconds. The influent spans `covered` seconds."""
    if days is not None:
        length = checked_number("--days", days, 1e-12, MOST_DAYS) * seconds_in("d")
    else:
        length = covered or (system.stop or system.start) - system.start
        if not length > 0:
            raise InputError("does not say how long it runs. Give --days.", system.path)
    if step is not None:
        seconds = checked_number("--step", step, 1e-12, None, "minutes") * seconds_in("min")
    elif system.step:
        seconds = system.step
    else:
        fmus = [element.fmu for element in system.elements.values()]
        wishes = [fmu.experiment.get("stepSize", 0) * clock_seconds(fmu) for fmu in fmus]
        seconds = min((wish for wish in wishes if wish > 0), default=min(USUAL_STEP, length / LEAST_STEPS))
    steps = max(1, math.ceil(length / seconds - 1e-6))
    if steps * (1 + len(system.outputs)) > MOST_VALUES:
        message = f"would record over {MOST_VALUES:,} values. Give a longer --step or fewer --days."
        raise InputError(message, system.path)
    return system.start + np.append(np.arange(steps) * seconds, length), min(seconds, length)


def _result(system: System, run: SystemRun, times: np.ndarray, stopped: str = "") -> SystemResult:
    rows, master = run.rows(), run.master
    unit = "d" if times[-1] - times[0] >= seconds_in("d") else "s"
    rows[:, 0] /= seconds_in(unit)
    signals = {
        name: {
            "unit": signal_unit,
            "mean": column.mean(),
            "min": column.min(),
            "max": column.max(),
            "final": column[-1],
        }
        for (name, (_, _, signal_unit)), column in zip(system.outputs.items(), rows.T[1:], strict=True)
        if len(column)
    }
    summary = {
        "format": FORMAT,
        "system": system.name or system.path.stem,
        "complete": not stopped,
        **({"stopped": stopped} if stopped else {}),
        "time_unit": unit,
        "window": [times[0] / seconds_in(unit), rows[-1, 0] if len(rows) else times[0] / seconds_in(unit)],
        "step_seconds": times[1] - times[0],
        "signals": signals,
        "fmus": [element.fmu.provenance(name, element.kind) for name, element in system.elements.items()],
        "coupling": {"order": [runner.name for runner in master.runners], "loop_gain": master.loops.gain},
        "notes": master.loops.notes(),
        "warnings": list(dict.fromkeys(system.warnings + master.warnings())),
    }
    return SystemResult(summary, rows)
