"""Spreads cases over this machine's cores."""

from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import islice

from pyorchestrator.studies.sweep.journal import Outcome
from pyorchestrator.studies.sweep.processes import Processes
from pyorchestrator.studies.sweep.worker import Job, Pool
from pyorchestrator.studies.sweep.workshop import Shipment, Workshop


@contextmanager
def local_pool(shipment: Shipment, count: int, processes: Processes) -> Iterator[Pool]:
    workshop, threads = Workshop(shipment, processes=processes), ThreadPoolExecutor(count)

    def run(jobs: Iterator[tuple[str, Job]]) -> Iterator[tuple[str, Outcome]]:
        running: dict[Future[Outcome], str] = {}
        while True:
            for key, job in islice(jobs, 2 * count - len(running)):
                running[threads.submit(workshop.run, job)] = key
            if not running:
                return
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), future.result()

    try:
        yield run
    finally:
        workshop.close()
        threads.shutdown(cancel_futures=True)
