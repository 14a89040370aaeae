"""A model as dx/dt = f(x), through the model-exchange side of its FMU."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from numbers import Real
from pathlib import Path

import numpy as np

from pyorchestrator.archives.description import read_fmu
from pyorchestrator.archives.fmu import MODEL_EXCHANGE, REAL_TYPES
from pyorchestrator.errors import InputError, SimulationError, suggest
from pyorchestrator.fmi.calls import FmuError
from pyorchestrator.fmi.instance import Instance
from pyorchestrator.fmi.isolation import Host

DIFFERENCE = 1e-7  # of the box


class System:
    """The states of `box` move; any other state of the model is held at its start. Rates are per day."""

    def __init__(self, instance: Instance, box: Mapping[str, tuple[float, float]], day: float) -> None:
        self._instance, self._day = instance, day
        variables = instance.fmu.variables.values()
        self._variables = {variable.name: variable for variable in variables if variable.type in REAL_TYPES}
        self._every = [state.name for state in instance.fmu.states]
        addresses = [self._address(name, self._every, "state") for name in self._every]
        aliases = [
            name
            for name, variable in self._variables.items()
            if (variable.reference, variable.index) in addresses
        ]
        self.states = list(box)
        self._places = [addresses.index(self._address(name, aliases, "state")) for name in box]
        if len(set(self._places)) < len(box):
            raise InputError("two of the names stand for the same state. Keep one.")
        self.held = [name for place, name in enumerate(self._every) if place not in self._places]
        self.low, high = np.array(list(box.values())).T
        self.width = high - self.low
        self.set({})

    @property
    def settable(self) -> list[str]:
        return [
            name for name, variable in self._variables.items() if variable.causality in ("parameter", "input")
        ]

    def check_value(self, name: str, value: float) -> None:
        self._address(name, self.settable, "parameter or input")
        if isinstance(value, bool) or not isinstance(value, Real) or not abs(float(value)) < np.inf:
            raise InputError(f"{name} = {value}: give a finite number.")
        least, most = self._variables[name].minimum, self._variables[name].maximum
        if least is not None and value < least:
            raise InputError(f"{name} = {value:g} is below its least value, {least:g}.")
        if most is not None and value > most:
            raise InputError(f"{name} = {value:g} is above its greatest value, {most:g}.")

    def check_variable(self, name: str) -> None:
        self._address(name, list(self._variables), "variable")

    def label(self, name: str) -> str:
        variable = self._variables[name]
        words = f"{name}: {variable.description}" if variable.description else name
        return f"{words} ({variable.unit})" if variable.unit not in ("", "1") else words

    def set(self, values: Mapping[str, float]) -> None:
        """Start the model anew, with `values` in place of its default parameters and inputs."""
        self.values = dict(values)
        try:
            self._instance.start(0, None, values)
            self._state = self._instance.get(self._every)
        except FmuError:
            given = ", ".join(f"{name} = {value:g}" for name, value in values.items()) or "its defaults"
            raise SimulationError(f"the model does not start with {given}.") from None
        self.start = self._state[self._places]

    def rates(self, state: np.ndarray) -> np.ndarray:
        """Return dx/dt, or NaN where the model has no value."""
        try:
            self._move(state)
            return self._instance.rates()[self._places] * self._day
        except FmuError:
            return self._recover(len(state))

    def read(self, names: Sequence[str], state: np.ndarray) -> np.ndarray:
        try:
            self._move(state)
            return self._instance.get(names)
        except FmuError:
            return self._recover(len(names))

    def jacobian(self, function: Callable[[np.ndarray], np.ndarray], state: np.ndarray) -> np.ndarray:
        """Differentiate to second order, upwards only: a model may cut a negative concentration off."""
        steps, here = DIFFERENCE * self.width, function(state)
        rises = [
            4 * function(state + move) - function(state + 2 * move) - 3 * here for move in np.diag(steps)
        ]
        return np.transpose(rises) / (2 * steps)

    def _move(self, state: np.ndarray) -> None:
        self._state[self._places] = state
        self._instance.place(self._state)

    def _recover(self, size: int) -> np.ndarray:
        # After an error, the standard allows nothing but a reset.
        self.set(self.values)
        return np.full(size, np.nan)

    def _address(self, name: str, known: Sequence[str], what: str) -> tuple[int, int]:
        if name not in known:
            raise InputError(f"the model has no {what} '{name}'. {suggest(name, known)}")
        return self._variables[name].reference, self._variables[name].index


@contextmanager
def model_exchange(path: Path) -> Iterator[Instance]:
    """Load an FMU in this process, as the search evaluates it very often."""
    try:
        host = Host(read_fmu(path), MODEL_EXCHANGE, timeout=None)
    except FmuError as error:
        raise InputError(f"cannot be loaded: {error}.", path) from None
    with host:
        yield host.instance
