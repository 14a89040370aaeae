"""Runs a fit's trials side by side, and keeps each one on disk, so that the fit can resume."""

from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from functools import cached_property
from pathlib import Path

import numpy as np

from pyorchestrator.progress import Progress
from pyorchestrator.studies.fit.preparation import Comparison, Prepared
from pyorchestrator.studies.fit.sampling import Trial
from pyorchestrator.studies.sweep.journal import Journal, Outcome
from pyorchestrator.studies.sweep.pools import Machines
from pyorchestrator.studies.sweep.worker import Pool
from pyorchestrator.studies.sweep.workshop import Shipment, installation_digest

_STAGES = {
    "starts": "Trying the ranges",
    "search": "Searching",
    "polish": "Refining the best fit",
    "intervals": "Testing the intervals",
}


class TrialRunner(ExitStack):
    """The workers start with the first trial that the journal lacks, and end with the `with` block."""

    def __init__(self, prepared: Prepared, journal: Journal, machines: Machines, progress: Progress) -> None:
        super().__init__()
        self._prepared, self._journal, self._machines, self._progress = prepared, journal, machines, progress
        self._shipment = Shipment(installation_digest(), Path.cwd())
        self._digests = {entry.name: entry.pack(self._shipment) for entry in prepared.comparisons}
        self._errors: dict[str, str] = {}  # of every trial so far, by its key; empty where it ran
        self.reused = 0

    @property
    def count(self) -> int:
        return len(self._errors)

    @property
    def reasons(self) -> list[tuple[str, int]]:
        """Why trials failed, and how many did, with the commonest reason first."""
        return Counter(filter(None, self._errors.values())).most_common()

    def evaluate(self, stage: str, points: Sequence[np.ndarray]) -> list[np.ndarray | None]:
        """Return the model's value for each fitted sample, or None for a point where a scenario fails."""
        comparisons = [entry for entry in self._prepared.comparisons if entry.fitted_columns]
        names = [unknown.name for unknown in self._prepared.unknowns]
        values = [dict(zip(names, point.tolist(), strict=True)) for point in points]
        outcomes = iter(
            self.run(
                _STAGES[stage], [(entry, entry.trial(point)) for point in values for entry in comparisons]
            )
        )
        modelled: list[np.ndarray | None] = []
        for _ in points:
            parts = [next(outcomes) for _ in comparisons]
            has_failed = any(part.error for part in parts)
            modelled.append(
                None if has_failed else np.concatenate([row for part in parts for row in part.series])
            )
        return modelled

    def run(self, stage: str, trials: Sequence[tuple[Comparison, Trial]]) -> list[Outcome]:
        keys = [trial.key(self._digests[comparison.name]) for comparison, trial in trials]
        pending: dict[str, Trial] = {}
        for key, (_, trial) in zip(keys, trials, strict=True):
            if key in self._errors:
                continue
            if self._journal.succeeded(key):
                self._errors[key] = ""
                self.reused += 1
            else:
                pending[key] = trial
        if pending:
            stage = f"{stage}, up to trial {self.count + len(pending)}"
            self._progress(stage, 0, len(pending))
            for done, (key, outcome) in enumerate(self._pool(iter(pending.items())), 1):
                self._journal.add(key, outcome)
                self._errors[key] = outcome.error
                self._progress(stage, done, len(pending))
        return [self._journal.outcome(key) for key in keys]

    @cached_property
    def _pool(self) -> Pool:
        return self.enter_context(self._machines.pool(self._shipment, self._progress))
