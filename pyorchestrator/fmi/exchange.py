"""Integrates any model-exchange FMU, of FMI 2.0 or 3.0, with the runtime's native stiff integrator."""

import ctypes
import weakref
from collections.abc import Mapping, Sequence
from ctypes import c_char_p, c_double, c_int, c_size_t, c_void_p
from dataclasses import fields
from typing import Any

import numpy as np

from pyorchestrator.compiler.sparse import SparsePlan
from pyorchestrator.fmi.binaries import runtime_library
from pyorchestrator.fmi.calls import FATAL, WARNING, Ended, FmuError
from pyorchestrator.fmi.structure import Structure

_SOURCES = [
    "sparse.c",
    "rosenbrock.c",
    *(f"exchange/{name}.c" for name in ("calls", "system", "events", "interface")),
]
# In the order of runtime/exchange/calls.h, by the names of FMI 2.0 and 3.0.
_FUNCTIONS = (
    ("SetTime", "SetTime"),
    ("SetContinuousStates", "SetContinuousStates"),
    ("GetContinuousStates", "GetContinuousStates"),
    ("GetDerivatives", "GetContinuousStateDerivatives"),
    ("GetNominalsOfContinuousStates", "GetNominalsOfContinuousStates"),
    ("GetEventIndicators", "GetEventIndicators"),
    ("SetReal", "SetFloat64"),
    ("GetReal", "GetFloat64"),
    ("EnterEventMode", "EnterEventMode"),
    ("NewDiscreteStates", "UpdateDiscreteStates"),
    ("EnterContinuousTimeMode", "EnterContinuousTimeMode"),
    ("CompletedIntegratorStep", "CompletedIntegratorStep"),
)


class _Layout(ctypes.Structure):
    """As in runtime/exchange/driver.h."""

    _fields_ = (
        *((name, c_int) for name in ("states", "indicators", "inputs", "colours")),
        *((name, c_void_p) for name in ("input_references", "nominal", "colour", "colour_ends")),
        *((field.name, c_int if field.type is int else c_void_p) for field in fields(SparsePlan)),
        ("no_generated_code", c_void_p * 2),
    )


def driver_library() -> Any:
    library = runtime_library("exchange", _SOURCES)
    library.exchange_create.restype = c_void_p
    library.exchange_problem.restype = c_char_p
    return library


class Driver:
    """The caller instantiates and initialises the FMU, calls `begin`, and frees the FMU in the end.

    After `begin`, `step` or `settle`, the FMU stands at the present time in continuous-time mode, and any
    of its variables may be read directly. Times are in the FMU's own unit. After an FmuError, only `begin`
    is allowed.
    """

    def __init__(self, structure: Structure, binary: ctypes.CDLL, prefix: str = "") -> None:
        """Where the binary has a function with `prefix` before its standard name, that one is called."""
        self.structure, self.library = structure, driver_library()
        names = [f"fmi{structure.version}{pair[structure.version - 2]}" for pair in _FUNCTIONS]
        if absent := [name for name in names if not hasattr(binary, name)]:
            raise FmuError(f"its binary lacks {absent[0]}, which model exchange needs")
        names = [prefix + name if hasattr(binary, prefix + name) else name for name in names]
        functions = (c_void_p * len(names))(*(ctypes.cast(getattr(binary, name), c_void_p) for name in names))
        # The fields of _Layout. The driver keeps pointers into these arrays.
        self._parts: list[Any] = [
            len(structure.states),
            structure.indicators,
            len(structure.inputs),
            len(structure.colour_ends),
            np.array(structure.inputs, np.uintc),
            np.array(structure.nominals, float),
        ]
        for part in (structure.colour, structure.colour_ends, *vars(structure.plan).values()):
            self._parts.append(part if isinstance(part, int) else np.array(part, np.intc))
        layout = _Layout(*(part if isinstance(part, int) else part.ctypes.data for part in self._parts))
        self.handle = c_void_p(
            self.library.exchange_create(ctypes.byref(layout), structure.version, functions)
        )
        if not self.handle:
            raise MemoryError
        weakref.finalize(self, self.library.exchange_free, self.handle)

    def begin(self, component: int, time: float, tolerance: float) -> None:
        """Take over an instance that has just left its initialization mode."""
        self._call("exchange_begin", c_void_p(component), c_double(time), c_double(tolerance))

    def set(self, references: Sequence[int], values: Sequence[float]) -> None:
        """Set real scalar inputs or tunable parameters."""
        addressed = np.array(references, np.uintc).ctypes, c_size_t(len(references))
        self._call("fmi2SetReal", *addressed, np.array(values, float).ctypes)

    def set_states(self, values: Mapping[int, float]) -> None:
        """Move continuous states, given by their positions."""
        positions, numbers = np.array(list(values), np.intc), np.array(list(values.values()), float)
        self._call("exchange_set_states", positions.ctypes, c_size_t(len(values)), numbers.ctypes)

    def interrupt(self) -> None:
        """Enter event mode, in which the caller may set any other input or tunable parameter directly."""
        self._call("exchange_interrupt")

    def settle(self) -> None:
        """Let the FMU take in what has been set, with the events that follow from it."""
        self._call("exchange_settle")

    def step(self, time: float, length: float) -> None:
        """An event that is scheduled for the end of the step takes place at the start of the next."""
        self._call("fmi2DoStep", c_double(time), c_double(length), 1)

    def statuses(self) -> list[int]:
        """Return the statuses, other than OK, that the FMU has given since this was last called."""
        bits = self.library.exchange_statuses(self.handle)
        return [status for status in range(WARNING, FATAL + 1) if bits >> status & 1]

    def failure(self) -> FmuError | None:
        """Return why the last call failed, or None if the FMU itself failed and has logged the reason."""
        culprit, has_ended = c_int(), c_int()
        problem = self.library.exchange_problem(self.handle, ctypes.byref(culprit), ctypes.byref(has_ended))
        if has_ended:
            return Ended()
        if culprit.value >= 0:
            return FmuError(problem.decode(), self.structure.states[culprit.value])
        return FmuError(problem.decode()) if problem else None

    def _call(self, function: str, *arguments: object) -> None:
        if getattr(self.library, function)(self.handle, *arguments):
            raise self.failure() or FmuError("the FMU reported an error")
