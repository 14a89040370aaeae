"""Chooses where cases run: on this machine's cores, or on a cluster.

This module imports little, so that the workers can start before the rest of the package is imported.
"""

import os
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TYPE_CHECKING

from pyorchestrator.errors import InputError
from pyorchestrator.files import cache_folder
from pyorchestrator.progress import Progress
from pyorchestrator.studies.sweep.processes import Processes

if TYPE_CHECKING:
    from pyorchestrator.studies.sweep.worker import Pool
    from pyorchestrator.studies.sweep.workshop import Shipment

MOST_WORKERS = 1024
MOST_AHEAD = 4  # workers that start before it is known whether they are needed


class Machines:
    def __init__(self, scheduler: str | None, workers: int | None) -> None:
        if workers is not None and (scheduler is not None or not 1 <= workers <= MOST_WORKERS):
            raise InputError(
                f"--workers must be from 1 to {MOST_WORKERS}, and is not for use with --scheduler."
            )
        self._scheduler, self._workers = scheduler, workers or _core_count()
        self._processes = Processes(cache_folder())

    @contextmanager
    def starting_ahead(self) -> Iterator[None]:
        """Start local workers now, on the cores that the caller's preparations leave idle."""
        try:
            if self._scheduler is None:
                self._processes.start_ahead(min(self._workers, MOST_AHEAD))
            yield
        finally:
            self._processes.close()

    def pool(self, shipment: "Shipment", progress: Progress) -> AbstractContextManager["Pool"]:
        from pyorchestrator.studies.sweep.cluster import cluster_pool
        from pyorchestrator.studies.sweep.local import local_pool

        if self._scheduler is None:
            return local_pool(shipment, self._workers, self._processes)
        return cluster_pool(shipment, self._scheduler, progress)


def _core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
