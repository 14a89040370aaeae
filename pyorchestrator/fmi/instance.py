"""One instance of any FMU, for co-simulation or model exchange. Values and times are in its own units."""

import weakref
from collections.abc import Callable, Iterable, Mapping, Sequence
from ctypes import c_size_t
from typing import Any

import numpy as np

from pyorchestrator.archives.fmu import CO_SIMULATION, Value
from pyorchestrator.fmi.access import Access, Array
from pyorchestrator.fmi.calls import FATAL, Calls, FmuError
from pyorchestrator.fmi.exchange import Driver
from pyorchestrator.fmi.structure import is_smooth, read_structure

DRIVER_TOLERANCE = 1e-6  # for model exchange, where none is asked for


class Instance:
    """Call `initialise`, then `release` or the first step, and `close` in the end. `get`, `set` and
    `evaluate` also serve before the release. After an FmuError, only `initialise` and `close` are allowed.

    Model exchange steps as co-simulation does, with the runtime's own integrator.
    """

    def __init__(self, calls: Calls, hook_prefix: str = "") -> None:
        self.calls, self.fmu, self.warnings = calls, calls.fmu, calls.warnings
        self.close: Callable[[], object] = weakref.finalize(self, calls.close)
        self.driver = None
        if calls.kind != CO_SIMULATION:
            self.driver = Driver(read_structure(calls.fmu), calls.library, hook_prefix)
        # In co-simulation, both standards forbid a Get after a Set with no step between them.
        self.answers_at_once = self.driver is not None
        self._is_new, self._time, self._tolerance = True, 0.0, DRIVER_TOLERANCE
        self._readers: dict[tuple[str, ...], Access] = {}
        self.connect([], [])

    def initialise(self, time: float, tolerance: float | None, values: Mapping[str, Value]) -> None:
        """Begin at `time`, with `values` for parameters, inputs and states. A used instance is reset."""
        if not self._is_new:
            self.calls.reset()
        self._is_new, self._time, self._tolerance = False, time, tolerance or DRIVER_TOLERANCE
        structural: dict[str, Value] = {}
        inputs: dict[str, Value] = {}
        others: dict[str, Value] = {}
        for name, value in values.items():
            causality = self.fmu.variables[name].causality
            if causality == "structuralParameter":
                structural[name] = value
            elif causality == "input":
                inputs[name] = value
            else:
                others[name] = value
        if structural:
            self.calls.call("EnterConfigurationMode")
            self._put(structural)
            self.calls.call("ExitConfigurationMode")
        self._put(others)
        self.calls.enter_initialization(time, tolerance)
        self._put(inputs)

    def release(self) -> None:
        """Leave initialization mode."""
        if not self.calls.is_running:
            self.calls.exit_initialization()
            self._start_driver()

    def start(self, time: float, tolerance: float | None, values: Mapping[str, Value]) -> None:
        self.initialise(time, tolerance, values)
        self.release()

    def get(self, names: Sequence[str]) -> Array:
        if (key := tuple(names)) not in self._readers:
            self._readers[key] = self._access(names)
        return self._read(self._readers[key])

    def set(self, values: Mapping[str, float]) -> None:
        self._writer(list(values))(np.array(list(values.values()), float))

    def step(self, time: float, length: float) -> None:
        self.release()
        if self.driver:
            self._drive(self.driver.step, time, length)
        else:
            self.calls.do_step(time, length)
        self._time = time + length  # as the FMU has it, to the last bit

    def connect(self, inputs: Sequence[str], outputs: Sequence[str], fixed_step: float | None = None) -> None:
        """Name what `evaluate` and `advance` take and return. Each of their steps lasts `fixed_step`."""
        self._write, self._outputs, self._fixed_step = self._writer(inputs), self._access(outputs), fixed_step

    def evaluate(self, inputs: Array) -> Array:
        """Return the outputs for these inputs. An FMU that cannot answer at once gives its last step's."""
        if self.answers_at_once or not self.calls.is_running:
            self._write(inputs)
        return self._read(self._outputs)

    def advance(self, inputs: Array, stops: Sequence[float]) -> Array:
        """Hold the inputs, and return a row of outputs for each of the times `stops`."""
        rows, fixed, is_fed = [], self._fixed_step, False
        for stop in stops:
            steps = round((stop - self._time) / fixed) if fixed else int(stop > self._time)
            for _ in range(steps):
                if not is_fed:
                    self._write(inputs)
                    is_fed = True
                self.step(self._time, fixed or stop - self._time)
            rows.append(self._read(self._outputs))
        return np.array(rows)

    def place(self, states: Array) -> None:
        """Move the continuous states of model exchange, with no event."""
        self.calls.call("SetContinuousStates", states.ctypes, c_size_t(len(states)))

    def rates(self) -> Array:
        rates = np.empty(len(self.fmu.states))
        name = "GetDerivatives" if self.fmu.version == 2 else "GetContinuousStateDerivatives"
        self.calls.call(name, rates.ctypes, c_size_t(len(rates)))
        return rates

    def save(self) -> tuple[float, bytes]:
        """Return its time and its whole state, if its description says that it can."""
        self._settle_driver()
        return self._time, self.calls.save_state()

    def restore(self, time: float, state: bytes) -> None:
        self.release()
        self.calls.restore_state(state)
        self._time = time
        if self.driver:
            self.calls.call("EnterEventMode")
            self._start_driver()

    def failure(self) -> FmuError:
        """Return why a call through the driver, or a native step, has failed."""
        self._note_statuses()
        if self.driver and self.calls.worst < FATAL and (problem := self.driver.failure()):
            return problem
        return self.calls.failure("its equations cannot be evaluated")

    def _access(self, names: Iterable[str]) -> Access:
        return Access(self.calls, [self.fmu.variables[name] for name in names])

    def _put(self, values: Mapping[str, Value]) -> None:
        numbers = {name: value for name, value in values.items() if self.fmu.variables[name].is_number}
        self._access(numbers).set_exactly(list(numbers.values()))
        for name, value in values.items():
            if name not in numbers:
                self.calls.set_text(self.fmu.variables[name], str(value))

    def _read(self, access: Access) -> Array:
        self._settle_driver()
        return access.get()

    def _writer(self, names: Sequence[str]) -> Callable[[Array], None]:
        direct, driver = self._access(names), self.driver
        if not driver:
            return direct.set
        variables = [self.fmu.variables[name] for name in names]
        instance = weakref.proxy(self)  # a cycle would delay the closing of a dropped instance
        smooth = np.array(list(map(is_smooth, variables)), bool)
        references = [variable.reference for variable in variables if is_smooth(variable)]
        others = Access(self.calls, [variable for variable in variables if not is_smooth(variable)])

        def write(values: Array) -> None:
            if not instance.calls.is_running:
                direct.set(values)
                return
            instance._drive(driver.set, references, values[smooth])
            if not np.array_equal(values[~smooth], others.get()):  # these change only at an event
                instance._drive(driver.interrupt)
                others.set(values[~smooth])

        return write

    def _start_driver(self) -> None:
        if self.driver:
            self._drive(self.driver.begin, self.calls.handle.value, self._time, self._tolerance)

    def _settle_driver(self) -> None:
        if self.driver and self.calls.is_running:
            self._drive(self.driver.settle)

    def _drive(self, call: Callable[..., None], *arguments: Any) -> None:
        try:
            call(*arguments)
        except FmuError:
            raise self.failure() from None
        self._note_statuses()
        self.calls.keep_warnings()  # an error at one of the integrator's trial points does not count

    def _note_statuses(self) -> None:
        for status in self.driver.statuses() if self.driver else ():
            self.calls.note_status(status, "a function")
