"""Gives each instance of a foreign FMU a separate unpacked copy and, by default, a separate process."""

import os
import pickle
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import time
import weakref
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from typing import Any, cast

from pyorchestrator.archives.fmu import CO_SIMULATION, Fmu
from pyorchestrator.archives.screening import open_archive
from pyorchestrator.errors import BuildError, InputError
from pyorchestrator.files import cache_folder
from pyorchestrator.fmi.binaries import ENDING, LoadError, compiled_binary, shipped_binary
from pyorchestrator.fmi.calls import FmuError
from pyorchestrator.fmi.exchange import driver_library
from pyorchestrator.fmi.instance import Instance
from pyorchestrator.fmi.structure import read_structure
from pyorchestrator.fmi.worker import PROTOCOL, open_here

TIMEOUT = 30.0  # s, for one call
_CLOSING_TIME = 3  # s
_LOG_TAIL = 400  # bytes in which to look for the last line that a crashed FMU printed
_PLAIN_PATH = re.compile(r"[A-Za-z0-9_./\\:~-]+")  # reads the same as a URI, which many FMUs do not decode


class Lost(FmuError):
    """The FMU crashed or hung."""


def prepare(fmu: Fmu, kind: str) -> None:
    """Compile what the FMU needs beforehand: it could exceed the timeout, and workers may lack a compiler."""
    if kind not in fmu.kinds:
        raise InputError(f"is for {', '.join(fmu.kinds)} only, not for {kind}.", fmu.path)
    if not shipped_binary(fmu, kind):
        compiled_binary(fmu, kind)
    if kind != CO_SIMULATION:
        driver_library()
        read_structure(fmu)


class Host:
    """Holds one `instance`. Without a `timeout`, it runs in this process."""

    def __init__(self, fmu: Fmu, kind: str, timeout: float | None = TIMEOUT) -> None:
        prepare(fmu, kind)
        folder, self._cleanup = new_folder(), ExitStack()
        self._fallback_warnings: list[str] = []
        self._cleanup.callback(shutil.rmtree, folder, ignore_errors=True)
        self.close = weakref.finalize(self, _clean_up, self._cleanup, os.getpid())
        try:
            with open_archive(fmu.path) as archive:
                archive.unpack(folder / "fmu")
            (folder / "fmu" / "resources").mkdir(exist_ok=True)
            if timeout:
                worker = _Worker(folder, timeout)
                self._cleanup.callback(worker.end)
                self.instance = self._open(worker.open, fmu, kind, folder / "fmu")
            else:
                self.instance = self._open(open_here, fmu, kind, folder / "fmu")
                self._cleanup.callback(self.instance.close)
        except BaseException:
            self.close()
            raise

    def __enter__(self) -> "Host":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def warnings(self) -> list[str]:
        return [*self._fallback_warnings, *(f"it warns: {message}" for message in self.instance.warnings)]

    def _open(self, load: Callable[..., Instance], fmu: Fmu, kind: str, folder: Path) -> Instance:
        fault = ""
        if binary := shipped_binary(fmu, kind):
            try:
                return load(fmu, kind, folder, folder / binary)
            except LoadError as error:
                if not fmu.kinds[kind].sources.files:
                    raise InputError(f"{error}.", fmu.path) from None
                fault = f"{error}."
                self._fallback_warnings.append(f"{fault} Its sources were compiled and run instead.")
        try:
            copy = Path(shutil.copy(compiled_binary(fmu, kind), folder / f"compiled{ENDING}"))
            return load(fmu, kind, folder, copy)
        except BuildError as error:
            raise BuildError(f"{fmu.path}: {fault}\n{error}" if fault else str(error)) from None
        except LoadError as error:
            message = f"{fault} Built from its sources, {error}." if fault else f"{error}."
            raise InputError(message, fmu.path) from None


class _Worker:
    """Stands in for the Instance in a worker process: each of its methods is called there."""

    def __init__(self, folder: Path, timeout: float) -> None:
        self.warnings: list[str] = []
        self._timeout, self._log = timeout, folder / "log.txt"
        self._asked_at: float | None = None
        self._has_hung, self._ended = False, threading.Event()
        # -P keeps the user's folder, which may have a numpy.py, off the import path.
        command = [sys.executable, "-P", "-m", "pyorchestrator.fmi.worker", str(folder)]
        paths = os.pathsep.join(filter(None, [str(Path(__file__).parents[2]), os.environ.get("PYTHONPATH")]))
        environment = {"OPENBLAS_NUM_THREADS": "1", **os.environ, "PYTHONPATH": paths}
        with self._log.open("wb") as log:
            self._process: Any = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, env=environment
            )
        threading.Thread(target=self._watch, daemon=True).start()
        self._exchange(b"")

    def __getattr__(self, method: str) -> Callable[..., Any]:
        return partial(self._ask, method)

    def open(self, *arguments: Any) -> Instance:
        self._ask("open", *arguments)
        return cast(Instance, self)

    def _ask(self, method: str, *arguments: Any) -> Any:
        self._asked_at = time.monotonic()
        reply, self.warnings[:] = self._exchange(pickle.dumps((method, arguments), PROTOCOL))
        self._asked_at = None
        if isinstance(reply, Exception):
            raise reply
        return reply

    def end(self) -> None:
        self._ended.set()
        process = self._process
        with suppress(OSError, subprocess.TimeoutExpired), process.stdin, process.stdout:
            if self._asked_at is None:
                process.stdin.write(pickle.dumps(("close", ())))
                process.stdin.flush()
                process.wait(_CLOSING_TIME)
        process.kill()
        process.wait()

    def _exchange(self, request: bytes) -> Any:
        try:
            self._process.stdin.write(request)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise self._loss() from None

    def _watch(self) -> None:
        """Count only the time in which this thread runs, so that a suspended run is not taken for a hang."""
        pause = min(self._timeout / 4, 1)  # s
        waited, last_seen = 0.0, None
        while not self._ended.wait(pause):
            asked_at = self._asked_at
            waited = waited + pause if asked_at and asked_at == last_seen else 0
            last_seen = asked_at
            if waited >= self._timeout:
                self._has_hung = True
                self._process.kill()

    def _loss(self) -> Lost:
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_CLOSING_TIME)
        self._process.kill()
        status = self._process.wait()
        if self._has_hung:
            return Lost(
                f"it hung, with no answer in {self._timeout:g} s. If it is only slow, raise its 'timeout'"
            )
        cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
        with self._log.open("rb") as log:
            log.seek(max(0, self._log.stat().st_size - _LOG_TAIL))
            lines = log.read().decode(errors="replace").strip().splitlines()
        return Lost(f"it crashed ({cause})" + (f", after printing {lines[-1]!r}" if lines else ""))


def new_folder() -> Path:
    """Prefer a path with no spaces or accents, from which every FMU can read its resources."""
    roots = [cache_folder() / "running", Path(tempfile.gettempdir()), Path(os.environ.get("PUBLIC", "/tmp"))]
    for root in sorted(roots, key=lambda folder: not _PLAIN_PATH.fullmatch(str(folder))):
        with suppress(OSError):
            root.mkdir(parents=True, exist_ok=True)
            return Path(tempfile.mkdtemp(dir=root, prefix="fmu-"))
    raise InputError("cannot be written. Set PLANTWIDE_CACHE to a folder you can write.", roots[0])


def _clean_up(cleanup: ExitStack, owner_pid: int) -> None:
    if os.getpid() == owner_pid:  # a forked child must leave its parent's FMUs alone
        cleanup.close()
