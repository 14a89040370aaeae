"""The one binding of FMI 2.0 and 3.0: their functions behind one set of calls.

FMPy's classes refuse a library that lacks any function, even one that is optional, so they are not used.
"""

import ctypes
import shutil
from collections import deque
from contextlib import suppress
from ctypes import byref, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from functools import cache, partial
from pathlib import Path
from typing import Any

from pyorchestrator.archives.fmu import CO_SIMULATION, Fmu, Variable
from pyorchestrator.errors import SimulationError
from pyorchestrator.files import cached, digest

OK, WARNING, DISCARD, ERROR, FATAL = range(5)  # the statuses of both versions
MOST_WARNINGS = 3  # distinct warnings that an instance keeps
LONGEST_MESSAGE = 500  # characters
_LOG_LENGTH = 20  # messages
_TERMINATED = 3  # of fmi2StatusKind
_COMPLAINTS = ("logStatusWarning", "logStatusDiscard", "logStatusError", "logStatusFatal")

Log = deque[tuple[int, str]]  # statuses and messages
_Logger2 = ctypes.CFUNCTYPE(None, c_void_p, c_char_p, c_int, c_char_p, c_char_p)
_Logger3 = ctypes.CFUNCTYPE(None, c_void_p, c_int, c_char_p, c_char_p)


class FmuError(SimulationError):
    """An FMU failed. The message does not name it. `subject` is the variable or unit at fault, if known."""

    def __init__(self, reason: str, subject: str = "") -> None:
        super().__init__(reason, subject)
        self.reason, self.subject = reason, subject

    def __str__(self) -> str:
        return f"{self.subject}: {self.reason}" if self.subject else self.reason


class Ended(FmuError):
    """The FMU has asked to stop the simulation."""

    def __init__(self, reason: str = "it has ended the simulation", subject: str = "") -> None:
        super().__init__(reason, subject)


class _Library(ctypes.CDLL):
    """Also finds functions that bear the model's name as a prefix, as in a static library."""

    def __init__(self, loaded: ctypes.CDLL, prefix: str) -> None:
        self._prefix = prefix
        super().__init__(loaded._name, handle=loaded._handle)

    def __getitem__(self, name: str) -> Any:
        try:
            return super().__getitem__(name)
        except AttributeError:
            return super().__getitem__(f"{self._prefix}_{name}")


class Calls:
    """One instance's handle. Names are the standard's without `fmi2` or `fmi3`, such as `DoStep`."""

    def __init__(self, fmu: Fmu, kind: str, library: ctypes.CDLL) -> None:
        self.fmu, self.kind, self.version = fmu, kind, fmu.version
        self.library, self.handle = _Library(library, fmu.kinds[kind].identifier), c_void_p()
        self.warnings: list[str] = []  # that the FMU has logged
        self.worst = OK  # of the statuses since the instance was made or reset
        self.is_running = False  # it has left initialization mode
        self._log: Log = deque(maxlen=_LOG_LENGTH)

    def function(self, name: str) -> Any:
        if self.worst == FATAL:
            raise FmuError("it has had a fatal error, and cannot be called again")
        try:
            return getattr(self.library, f"fmi{self.version}{name}")
        except AttributeError:
            raise FmuError(f"its binary lacks the function fmi{self.version}{name}") from None

    def has(self, name: str) -> bool:
        return hasattr(self.library, f"fmi{self.version}{name}")

    def call(self, name: str, *arguments: object) -> None:
        status = self.function(name)(self.handle, *arguments)
        if status or self._log:
            self._check_status(status, name, f"fmi{self.version}{name} failed")

    def instantiate(self, resources: Path) -> None:
        name, token = self.fmu.kinds[self.kind].identifier.encode(), self.fmu.token.encode()
        if self.version == 2:
            function, arguments = self._fmi2_instantiation(token, resources)
        else:
            function, arguments = self._fmi3_instantiation(token, resources)
        function.restype = c_void_p
        self.handle = c_void_p(function(name, *arguments))
        if not self.handle:
            raise self.failure("it refused to be instantiated")
        self._ask_for_warnings()

    def reset(self) -> None:
        self.call("Reset")
        self.worst, self.is_running = OK, False

    def enter_initialization(self, time: float, tolerance: float | None) -> None:
        accuracy = self._flag(bool(tolerance)), c_double(tolerance or 0)
        experiment = *accuracy, c_double(time), self._flag(False), c_double(0)
        if self.version == 2:
            self.call("SetupExperiment", *experiment)
            self.call("EnterInitializationMode")
        else:
            self.call("EnterInitializationMode", *experiment)

    def exit_initialization(self) -> None:
        self.call("ExitInitializationMode")
        self.is_running = True

    def do_step(self, time: float, length: float) -> None:
        arguments = [self.handle, c_double(time), c_double(length), self._flag(True)]
        has_ended, unused = self._flag(False), c_double()
        if self.version == 3:
            arguments += [byref(unused), byref(has_ended), byref(unused), byref(unused)]
        status = self.function("DoStep")(*arguments)
        if status == DISCARD and self.version == 2 and self.has("GetBooleanStatus"):
            self.function("GetBooleanStatus")(self.handle, _TERMINATED, byref(has_ended))
        if has_ended and status <= DISCARD:
            raise Ended
        if status or self._log:
            verb = "rejected" if status == DISCARD else "failed in"
            self._check_status(status, "DoStep", f"it {verb} a step of {length:g}")

    def set_text(self, variable: Variable, text: str) -> None:
        arguments = [byref(ctypes.c_uint(variable.reference)), c_size_t(1), byref(c_char_p(text.encode()))]
        if self.version == 3:
            arguments.append(c_size_t(1))
        self.call("SetString", *arguments)

    def save_state(self) -> bytes:
        state, size = c_void_p(), c_size_t()
        self.call(f"Get{self._state_name}", byref(state))
        self.call(f"Serialized{self._state_name}Size", state, byref(size))
        buffer = ctypes.create_string_buffer(size.value)
        self.call(f"Serialize{self._state_name}", state, buffer, size)
        self.call(f"Free{self._state_name}", byref(state))
        return buffer.raw

    def restore_state(self, saved: bytes) -> None:
        state, verb = c_void_p(), "DeSerialize" if self.version == 2 else "Deserialize"
        self.call(f"{verb}{self._state_name}", saved, c_size_t(len(saved)), byref(state))
        self.call(f"Set{self._state_name}", state)
        self.call(f"Free{self._state_name}", byref(state))

    def close(self) -> None:
        """Let the FMU close its files and return its licence, unless a failure forbids those calls."""
        if self.is_running and self.worst < ERROR and self.has("Terminate"):
            self.worst = self.function("Terminate")(self.handle)
        if self.handle and self.worst < FATAL and self.has("FreeInstance"):
            self.function("FreeInstance")(self.handle)

    def failure(self, what: str) -> FmuError:
        """Return the error for a call that has failed, with what the FMU has logged meanwhile."""
        messages = list(dict.fromkeys(message for _, message in self._log))
        reason = " ".join(messages[-3:])
        self.keep_warnings()
        return FmuError(f"{what}: {reason}" if reason else f"{what}, and it gave no reason")

    def note_status(self, status: int, function: str) -> None:
        self.worst = max(self.worst, status)
        if status == WARNING and not self.warnings and all(logged < WARNING for logged, _ in self._log):
            self._log.append((WARNING, f"{function} returned a warning, with no message"))

    def keep_warnings(self, worst: int = WARNING) -> None:
        """Empty the log. Of its messages, those from a warning up to the status `worst` are kept."""
        while self._log:
            status, message = self._log.popleft()
            is_new = message not in self.warnings and len(self.warnings) < MOST_WARNINGS
            if WARNING <= status <= worst and is_new:
                self.warnings.append(message)

    @property
    def _state_name(self) -> str:
        return "FMUstate" if self.version == 2 else "FMUState"

    def _flag(self, value: bool) -> Any:
        return c_int(value) if self.version == 2 else c_bool(value)

    def _check_status(self, status: int, name: str, what: str) -> None:
        self.note_status(status, f"fmi{self.version}{name}")
        if not OK <= status <= WARNING:
            raise self.failure(what)
        self.keep_warnings(FATAL)

    def _fmi2_instantiation(self, token: bytes, resources: Path) -> tuple[Any, list[Any]]:
        """Return the function, and its arguments after the instance's name."""
        function = self.function("Instantiate")
        self._callbacks = self._fmi2_callbacks()  # they must live as long as the instance
        fmu_type = int(self.kind == CO_SIMULATION)
        return function, [fmu_type, token, resources.as_uri().encode(), byref(self._callbacks), 0, 0]

    def _fmi3_instantiation(self, token: bytes, resources: Path) -> tuple[Any, list[Any]]:
        log, no = self._log, c_bool(False)
        self._callbacks = _Logger3(lambda _, status, category, message: _append_message(log, status, message))
        folder = bytes(resources / "_")[:-1]  # with a separator at its end, as the standard asks
        arguments = [token, folder, no, no]  # neither visible nor logging
        if self.kind != CO_SIMULATION:
            return self.function("InstantiateModelExchange"), [*arguments, None, self._callbacks]
        arguments += [no, no, None, c_size_t(0)]  # no event mode, early return or intermediate variables
        return self.function("InstantiateCoSimulation"), [*arguments, None, self._callbacks, None]

    def _ask_for_warnings(self) -> None:
        """Many FMUs log no warnings unless they are asked to."""
        wanted = [category.encode() for category in _COMPLAINTS if category in self.fmu.log_categories]
        if wanted and self.has("SetDebugLogging"):
            categories = (c_char_p * len(wanted))(*wanted)
            self.function("SetDebugLogging")(self.handle, self._flag(True), c_size_t(len(wanted)), categories)

    def _fmi2_callbacks(self) -> Any:
        callbacks, self._log = _formatting_callbacks()
        return callbacks


class _Callbacks(ctypes.Structure):
    _fields_ = (("logger", _Logger2), ("others", c_void_p * 4))


class BuiltCalls(Calls):
    """For an FMU that Plantwide has built, whose messages open with their subject and need no formatting."""

    def failure(self, what: str) -> FmuError:
        subject, colon, reason = (self._last_message() or "the FMU gave no reason").partition(": ")
        return FmuError(reason, subject) if colon else FmuError(subject)

    def _last_message(self) -> str:
        message = self._log[-1][1] if self._log else ""
        self._log.clear()
        return message.replace("%%", "%").replace("##", "#")

    def _fmi2_callbacks(self) -> Any:
        log = self._log
        return _Callbacks(
            _Logger2(lambda _, name, status, category, message: _append_message(log, status, message))
        )


def _append_message(log: Log, status: int, message: bytes | None) -> None:
    log.append((status, " ".join((message or b"").decode(errors="replace").split())[:LONGEST_MESSAGE]))


@cache
def _formatting_callbacks() -> tuple[Any, Log]:
    """FMI 2.0 logs as printf does, which ctypes cannot take. FMPy's proxy can, for one log in a process."""
    from fmpy import calloc, fmi2, free

    callbacks, log = fmi2.fmi2CallbackFunctions(), Log(maxlen=_LOG_LENGTH)
    callbacks.logger = fmi2.fmi2CallbackLoggerTYPE(
        lambda _, name, status, category, message: _append_message(log, status, message)
    )
    callbacks.allocateMemory = fmi2.fmi2CallbackAllocateMemoryTYPE(calloc)
    callbacks.freeMemory = fmi2.fmi2CallbackFreeMemoryTYPE(free)
    # The proxy has one logger, so a copy of it leaves a user's own calls of FMPy alone. With no proxy
    # for this platform, messages keep their % signs.
    with suppress(OSError):
        from fmpy.logging import logging as proxy

        original = Path(proxy._name)
        folder = cached("logger", digest(original.read_bytes()), partial(shutil.copy, original))
        ctypes.CDLL(str(folder / original.name)).addLoggerProxy(byref(callbacks))
    return callbacks, log
