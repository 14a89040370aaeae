"""Runs the cases of a study that its output folder does not hold yet."""

from pathlib import Path

from pyorchestrator.errors import SimulationError
from pyorchestrator.progress import Progress, quietly
from pyorchestrator.studies.sweep.figures import Figures
from pyorchestrator.studies.sweep.journal import Journal, Outcome, open_journal
from pyorchestrator.studies.sweep.outcomes import check_outputs
from pyorchestrator.studies.sweep.pools import Machines
from pyorchestrator.studies.sweep.preparation import Preparation
from pyorchestrator.studies.sweep.results import TABLE_FILE, SweepResult
from pyorchestrator.studies.sweep.study import Case, Study

JOURNAL_FILE = "cases.sqlite"


def sweep(
    study: str | Path,
    out: str | Path | None = None,
    *,
    scheduler: str | None = None,
    workers: int | None = None,
    progress: Progress | None = None,
) -> SweepResult:
    """Run every case of a study, such as a set of scenarios or a range of parameter values.

    Args:
        study: The name of a shipped study, or the path of a study file.
        out: The output folder, by default `results/<study>`. It keeps each finished case, so a second call
            resumes.
        scheduler: The address of a Dask scheduler, to run on its workers in place of local processes.
        workers: The number of local processes. By default, one for each core.
        progress: A function `progress(stage, done, total)`, which is called as the work goes on.
    """
    machines = Machines(scheduler, workers)
    loaded, report = Study(study), progress or quietly
    folder, preparation = Path(out or Path("results", loaded.name)), Preparation(loaded, report)
    with open_journal(folder / JOURNAL_FILE) as journal:
        tally = _Tally(preparation, journal)
        pending, reused = dict(tally.pending), len(loaded) - sum(map(len, tally.pending.values()))
        if pending:
            jobs = ((key, preparation.job(cases[0])) for key, cases in pending.items())
            report("Running the cases", tally.done, len(loaded))
            try:
                with machines.pool(preparation.shipment, report) as pool:
                    for key, outcome in pool(jobs):
                        tally.add(key, outcome)
                        report("Running the cases", tally.done, len(loaded))
            except BaseException as error:
                error.add_note(
                    f"{tally.done} of {len(loaded)} cases are kept in {folder}. Run it again to go on."
                )
                raise
        result = SweepResult(loaded, lambda case: journal.outcome(preparation.key(case)), folder, reused)
    if len(result.failures) < len(loaded) or not (folder / TABLE_FILE).exists():
        result.write()
    if len(result.failures) == len(loaded):
        raise SimulationError(f"every case failed. The commonest reason: {result.reasons[0][0]}")
    return result


class _Tally:
    """Counts the cases that are done, and checks the study's outputs as soon as each scenario has one."""

    def __init__(self, preparation: Preparation, journal: Journal) -> None:
        self._study, self._journal = preparation.study, journal
        self._samples: dict[str, Figures] = {}
        self.pending: dict[str, list[Case]] = {}  # cases that are alike share a key, and run once
        self.done = 0
        for case in self._study.cases():
            if not journal.succeeded(key := preparation.key(case)):
                self.pending.setdefault(key, []).append(case)
                continue
            self.done += 1
            if case.scenario not in self._samples:
                self._sample(case, journal.outcome(key))

    def add(self, key: str, outcome: Outcome) -> None:
        self._journal.add(key, outcome)
        for case in self.pending.pop(key):
            self.done += 1
            if not outcome.error and case.scenario not in self._samples:
                self._sample(case, outcome)

    def _sample(self, case: Case, outcome: Outcome) -> None:
        self._samples[case.scenario] = outcome.figures
        if len(self._samples) == len(self._study.scenarios):
            check_outputs(self._study, list(self._samples.values()))
