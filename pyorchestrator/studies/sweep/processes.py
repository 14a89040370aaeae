"""Runs cases in child processes, so that a crash or a hang in native code costs one attempt and no more."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from pyorchestrator.files import PACKAGE
from pyorchestrator.studies.sweep.journal import Outcome

if TYPE_CHECKING:
    from pyorchestrator.studies.sweep.worker import Job

ATTEMPTS = 3

_SERVE = "from pyorchestrator.studies.sweep.worker import serve; serve()"
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Processes:
    """Each thread that calls `run` is given a child process, which stays for later cases until `close`."""

    def __init__(self, cache: Path) -> None:
        paths = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(PACKAGE.parent)]))
        self._environment = {**os.environ, **_ONE_THREAD, "PYTHONPATH": paths, "PLANTWIDE_CACHE": str(cache)}
        self._lock = threading.Lock()
        self._all: set[subprocess.Popen[bytes]] = set()
        self._idle: list[subprocess.Popen[bytes]] = []
        self._starting: list[subprocess.Popen[bytes]] = []
        self._closed = False

    def start_ahead(self, count: int) -> None:
        """Let children import what they need while the caller does other work."""
        self._starting += [self._start() for _ in range(count)]

    def run(self, job: "Job", folder: Path) -> Outcome:
        """Run a job, with `folder` as the current one."""
        status = None
        for _ in range(ATTEMPTS):
            if (child := self._take()) is None:
                break
            assert child.stdin and child.stdout
            with (
                _deadline(child, job.timeout) as expired,
                suppress(OSError, EOFError, pickle.UnpicklingError),
            ):
                pickle.dump((job, folder), child.stdin)
                child.stdin.flush()
                outcome = pickle.load(child.stdout)
                self._idle.append(child)
                return outcome
            status = self._end(child)
            if expired.is_set():
                return Outcome(error=f"it took longer than the timeout of {job.timeout:g} s.")
        return Outcome(error=f"its process died {ATTEMPTS} times, the last with status {status}.")

    def close(self) -> None:
        with self._lock:
            self._closed, children = True, list(self._all)
        for child in children:
            child.kill()
        for waiting in (self._idle, self._starting):
            while waiting:
                self._end(waiting.pop())

    def _take(self) -> "subprocess.Popen[bytes] | None":
        with self._lock:
            if self._closed:
                return None
            if self._idle:
                return self._idle.pop()
            child = self._starting.pop() if self._starting else self._start()
        assert child.stdout
        child.stdout.read(1)  # its start does not count towards a case's timeout
        return child

    def _start(self) -> "subprocess.Popen[bytes]":
        child = subprocess.Popen(
            [sys.executable, "-P", "-c", _SERVE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=self._environment,
            start_new_session=True,  # Ctrl-C is for the parent, which then ends its children
        )
        self._all.add(child)
        return child

    def _end(self, child: "subprocess.Popen[bytes]") -> int:
        child.kill()
        with suppress(OSError):
            child.communicate()
        self._all.discard(child)
        return child.wait()


@contextmanager
def _deadline(child: "subprocess.Popen[bytes]", seconds: float | None) -> Iterator[threading.Event]:
    expired = threading.Event()

    def expire() -> None:
        expired.set()
        child.kill()

    timer = threading.Timer(seconds or 0, expire)
    if seconds:
        timer.start()
    try:
        yield expired
    finally:
        timer.cancel()
