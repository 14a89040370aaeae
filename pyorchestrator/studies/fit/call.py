"""The public call. It starts the workers first, as importing and preparing a fit keep only one core busy."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from pyorchestrator.progress import Progress, quietly
from pyorchestrator.studies.sweep.pools import Machines

if TYPE_CHECKING:
    from pyorchestrator.studies.fit.results import FitResult


def fit(
    file: str | Path,
    out: str | Path | None = None,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> FitResult:
    """Fit a plant's parameters to measurements. With no parameters, only compare the plant with them.

    Args:
        file: A fit file.
        out: The output folder, by default `results/<file>`. It keeps each finished trial, so a second call
            resumes.
        scheduler: The address of a Dask scheduler, to run on its workers in place of local processes.
        workers: The number of local processes. By default, one for each core.
        progress: A function `progress(stage, done, total)`, which is called as the work goes on.
    """
    machines = Machines(scheduler, workers)
    with machines.starting_ahead():
        from pyorchestrator.studies.fit.running import run_fit

        return run_fit(file, out, machines, progress or quietly)
