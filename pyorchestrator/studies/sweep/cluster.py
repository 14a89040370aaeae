"""Spreads cases over the workers of a Dask cluster, which share no disk with us and have no compiler."""

import logging
import pickle
import threading
from collections import Counter, deque
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from pyorchestrator.errors import InputError, PlantwideError
from pyorchestrator.files import VERSION
from pyorchestrator.progress import Progress
from pyorchestrator.studies.sweep.journal import Outcome
from pyorchestrator.studies.sweep.processes import ATTEMPTS
from pyorchestrator.studies.sweep.worker import Job, Pool
from pyorchestrator.studies.sweep.workshop import Shipment, Workshop, installation_digest

CONNECT_SECONDS = 10
MUSTER_SECONDS = 1  # at most, between two looks for new workers

_INSTALL = f"Install it there with: pip install 'plantwide[studies]=={VERSION}'"
_FATAL = Outcome(error="several workers died while they held this case.")
_opening = threading.Lock()


class Depot:
    """The shipment as a Dask result, which a worker deletes once it is released."""

    def __init__(self, shipment: Shipment, cache: dict[Path, bytes]) -> None:
        self._contents = shipment, cache
        self._workshop: Workshop | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        """Dask moves the results of a worker that retires."""
        return Depot, self._contents

    def run(self, job: Job) -> Outcome:
        from distributed import get_worker

        with _opening:
            if self._workshop is None:
                self._workshop = Workshop(*self._contents, within=get_worker().local_directory)
        return self._workshop.run(job)


@dataclass
class _Case:
    key: str
    job: Job
    worker: str = ""
    losses: int = 0  # of workers that held it


class _Dispatcher:
    """Hands cases to the workers that it has checked.

    Dask would give cases to any worker, and one that cannot unpickle a case dies of it without a word.
    """

    def __init__(self, client: Any, shipment: Shipment, progress: Progress) -> None:
        self._client, self._installation = client, shipment.installation
        self._progress = progress
        self._packed = client.submit(bytes, pickle.dumps(Depot(shipment, shipment.cache_files())), pure=False)
        self._depots: dict[str, Any] = {}  # a future for each checked worker
        self._waiting: deque[_Case] = deque()  # the next few cases, and those of lost workers
        self._running: dict[Any, _Case] = {}  # by future
        self._news = threading.Event()

    def run(self, jobs: Iterator[tuple[str, Job]]) -> Iterator[tuple[str, Outcome]]:
        cases = (_Case(key, job) for key, job in jobs)
        self._waiting.extend(islice(cases, 1))
        while self._waiting or self._running:
            threads = self._client.nthreads()
            yield from self._take_back(self._depots.keys() - threads.keys())
            if joined := sorted(threads.keys() - self._depots.keys()):
                self._admit(joined)
            if self._depots:
                self._hand_out(cases, {worker: threads[worker] for worker in self._depots})
            else:
                self._progress("Waiting for a worker", 0, 1)
            self._news.wait(MUSTER_SECONDS)
            self._news.clear()
            yield from self._outcomes()

    def _hand_out(self, cases: Iterator[_Case], threads: dict[str, int]) -> None:
        """A thread has a second case at hand, except near the end, where another might come free first."""
        plenty = 3 * sum(threads.values())
        self._waiting.extend(islice(cases, max(plenty - len(self._waiting), 0)))
        depth = 2 if len(self._waiting) >= plenty else 1
        busy = Counter(case.worker for case in self._running.values())
        for turn in range(depth * max(threads.values())):
            for worker, count in threads.items():
                if self._waiting and busy[worker] <= turn < depth * count:
                    self._submit(self._waiting.popleft(), worker)

    def _submit(self, case: _Case, worker: str) -> None:
        future = self._client.submit(Depot.run, self._depots[worker], case.job, workers=[worker], pure=False)
        self._running[future], case.worker = case, worker
        future.add_done_callback(lambda _: self._news.set())

    def _outcomes(self) -> Iterator[tuple[str, Outcome]]:
        from distributed import KilledWorker

        for future in [future for future in self._running if future.done()]:
            try:
                outcome = future.result(CONNECT_SECONDS)
            except TimeoutError:  # its worker has just gone
                continue
            except KilledWorker:
                outcome = _FATAL
            yield self._running.pop(future).key, outcome

    def _take_back(self, gone: set[str]) -> Iterator[tuple[str, Outcome]]:
        for worker in gone:
            del self._depots[worker]
        for future in [future for future, case in self._running.items() if case.worker in gone]:
            case = self._running.pop(future)
            future.cancel()
            case.losses += 1
            if case.losses < ATTEMPTS:
                self._waiting.appendleft(case)
            else:
                yield case.key, _FATAL

    def _admit(self, workers: list[str]) -> None:
        answers = self._client.run(installation_digest, workers=workers, on_error="return")
        for worker, answer in answers.items():
            if answer == self._installation:
                depot = self._client.submit(pickle.loads, self._packed, workers=[worker], pure=False)
                self._depots[worker] = depot
            elif isinstance(answer, str):
                raise PlantwideError(
                    f"the worker {worker} has another release of Plantwide, or another kind of system. "
                    "Install the same release on the same kind of machine."
                )
            elif not isinstance(answer, OSError):  # which means that it has left again
                raise PlantwideError(f"the worker {worker} cannot import Plantwide ({answer}). {_INSTALL}")


@contextmanager
def cluster_pool(shipment: Shipment, address: str, progress: Progress) -> Iterator[Pool]:
    """A lost worker's cases run again."""
    with _without_tracebacks(), _connect(address) as client:
        with _blaming(address):
            _check_scheduler(client, address)
            dispatcher = _Dispatcher(client, shipment, progress)

        def run(jobs: Iterator[tuple[str, Job]]) -> Iterator[tuple[str, Outcome]]:
            with _blaming(address):
                yield from dispatcher.run(jobs)

        yield run


@contextmanager
def _blaming(address: str) -> Iterator[None]:
    try:
        yield
    except (OSError, CancelledError, RuntimeError) as error:
        raise PlantwideError(f"the cluster at {address} failed ({error}).") from None


def _check_scheduler(client: Any, address: str) -> None:
    try:
        client.run_on_scheduler(installation_digest)
    except ImportError as error:
        raise PlantwideError(
            f"the scheduler at {address} cannot import Plantwide ({error}). {_INSTALL}"
        ) from None


@contextmanager
def _without_tracebacks() -> Iterator[None]:
    """Dask logs a lost scheduler with a traceback, and we report it in a line."""

    def is_plain(record: logging.LogRecord) -> bool:
        return not record.exc_info

    logger = logging.getLogger("distributed.client")
    logger.addFilter(is_plain)
    try:
        yield
    finally:
        logger.removeFilter(is_plain)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ModuleNotFoundError:
        raise PlantwideError(
            "--scheduler needs Dask. Install it with: pip install 'plantwide[studies]'"
        ) from None
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        message = (
            f"no Dask scheduler answers at '{address}' ({error}). Start one, and give it as tcp://HOST:PORT."
        )
        raise InputError(message) from None
