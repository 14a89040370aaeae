"""Chooses where cases run: on this machine's cores, or on a cluster."""

from contextlib import AbstractContextManager
from dataclasses import dataclass

from pyorchestrator.errors import InputError
from pyorchestrator.progress import Progress
from pyorchestrator.studies.sweep.cluster import cluster_pool
from pyorchestrator.studies.sweep.local import local_pool
from pyorchestrator.studies.sweep.worker import Pool
from pyorchestrator.studies.sweep.workshop import Shipment

MOST_WORKERS = 1024


@dataclass(frozen=True)
class Machines:
    scheduler: str | None
    workers: int | None

    def __post_init__(self) -> None:
        if self.workers is not None and (self.scheduler is not None or not 1 <= self.workers <= MOST_WORKERS):
            raise InputError(
                f"--workers must be from 1 to {MOST_WORKERS}, and is not for use with --scheduler."
            )

    def pool(self, shipment: Shipment, progress: Progress) -> AbstractContextManager[Pool]:
        if self.scheduler is None:
            return local_pool(shipment, self.workers)
        return cluster_pool(shipment, self.scheduler, progress)
