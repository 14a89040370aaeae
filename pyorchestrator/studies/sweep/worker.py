"""The child process that runs cases: it reads a pickled `Job`, answers with an `Outcome`, and waits."""

import os
import pickle
import queue
import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any

from pyorchestrator.api.model import load
from pyorchestrator.api.result import Result
from pyorchestrator.errors import PlantwideError
from pyorchestrator.files import digest
from pyorchestrator.studies.sweep.definition import Value
from pyorchestrator.studies.sweep.figures import as_name, run_figures
from pyorchestrator.studies.sweep.journal import Outcome

_load = lru_cache(maxsize=16)(load)


@dataclass(frozen=True)
class Job:
    """`options` are the arguments of `Model.run`, or of `Model.steady`."""

    plant: str | Path
    steady: bool
    options: dict[str, Any]
    settings: dict[str, Value]
    timeout: float | None  # s

    def key(self, files: str) -> str:
        """Hash all that the outcome depends on, given the hash of the plant's files and FMUs."""
        options = self.options | {"influent": self.options["influent"] is not None}
        return digest(files, repr((self.steady, options, self.settings)))

    def outcome(self, result: Result) -> Outcome:
        figures = {as_name(name): value for name, value in run_figures(result).items()}
        return Outcome(figures, result.warnings, notes=result.notes)


# Runs jobs side by side, and yields each one's key and outcome as it finishes. It may be called again.
Pool = Callable[[Iterator[tuple[str, Job]]], Iterator[tuple[str, Outcome]]]


def run_job(job: Job) -> Outcome:
    try:
        model = _load(job.plant).with_parameters(job.settings)
        return job.outcome(model.steady(**job.options) if job.steady else model.run(**job.options))
    except PlantwideError as error:
        return Outcome(error=str(error))
    except Exception as error:  # whatever stops one case must not stop the others
        return Outcome(error=f"{type(error).__name__}: {error}")


def serve() -> None:
    answers = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # what an FMU prints must not mix with the answers
    jobs: queue.SimpleQueue[tuple[Job, Path]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                jobs.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)  # the parent has gone, so even a running case is of no use

    threading.Thread(target=listen, daemon=True).start()
    os.write(answers.fileno(), b"\n")  # ready
    while True:
        job, folder = jobs.get()
        os.chdir(folder)
        pickle.dump(run_job(job), answers)
        answers.flush()
