"""A plant in motion, for Python controllers and for stepping by hand."""

import math
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import Protocol

import numpy as np

from pyorchestrator.api.result import Result
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.master.clock import DAY, from_minutes
from pyorchestrator.master.run import Run, Snapshot
from pyorchestrator.plant import Pin
from pyorchestrator.plant.schema import SHORTEST_STEP
from pyorchestrator.plant.settings import checked_number
from pyorchestrator.plant.treatment import raw_factors
from pyorchestrator.plant.variables import find_variable, split_name


class Controller(Protocol):
    """A controller written in Python: any object with these two members.

    It acts from the warm-up on, and not in the search for the steady state. What it sets holds until its next
    call.
    """

    @property
    def sample_time(self) -> float:
        """The minutes between calls of `control`."""

    def control(self, plant: "Simulation") -> None:
        """Read the plant's variables and set its inputs.

        Args:
            plant: The running plant. Read `plant["tank5.S_NH"]`, and set `plant["tank5.kLa"] = 90`.
        """


class Simulation:
    """A running plant. `Model.simulation` returns one, and a `Controller` is given one."""

    def __init__(self, run: Run, controllers: Sequence[Controller] = ()) -> None:
        self._run = run
        self._pins: dict[str, Pin] = {}
        self._limits: dict[str, tuple[Pin, float, float]] = {}
        self._is_consulting = False
        for controller in controllers if isinstance(controllers, Iterable) else [controllers]:
            minutes = _sample_time(controller)
            run.actions.append((from_minutes(minutes), partial(self._consult, controller)))

    @property
    def day(self) -> float:
        """The present time in days."""
        return self._run.master.time / DAY

    @property
    def done(self) -> bool:
        """Whether the run has reached its end."""
        return self._run.master.time >= self._run.length

    def __getitem__(self, name: str) -> float:
        """Read a present value, as in `plant["tank5.S_NH"]`.

        Args:
            name: Any variable, a signal, or a derived quantity of a stream, such as `effluent.TN`.
        """
        plant = self._run.plant
        if name not in self._pins:
            stream, column = split_name(name, plant.streams) or ("", "")
            if stream and column in plant.streams[stream].matrix.derived:
                return self._derived(stream, column)
            self._pins[name] = plant.signals.get(name) or find_variable(plant, name)
        return self._run.read(self._pins[name])

    def __setitem__(self, name: str, value: float) -> None:
        """Set an input, as in `plant["tank5.kLa"] = 90`. It holds until it is set again.

        Args:
            name: An input that the plant file does not wire to a variable.
            value: The new value, in the input's unit.
        """
        if name not in self._limits:
            self._limits[name] = self._find_input(name)
        pin, least, most = self._limits[name]
        # A controller calls this at every sample, so a sound value skips the full check.
        if type(value) is not float or not least <= value <= most or math.isinf(value):
            checked_number(
                name, value, least if least > -math.inf else None, most if most < math.inf else None
            )
        self._run.set(pin, float(value))

    def step(self, minutes: float, inputs: Mapping[str, float] | None = None) -> None:
        """Advance the plant, at most to the end of the run.

        Args:
            minutes: The time to advance by.
            inputs: Inputs to set first, such as `{"tank5.kLa": 90}`.
        """
        ticks = from_minutes(checked_number("minutes", minutes, SHORTEST_STEP, None))
        if self._is_consulting:
            raise InputError(
                "a controller cannot step its own plant. To try moves, step a simulation() by hand."
            )
        self._run.check_sound()
        if self.done:
            raise InputError(f"the run has ended, on day {self.day:g}. Call reset() or restore().")
        for name, value in (inputs or {}).items():
            self[name] = value
        self._run.advance(min(self._run.master.time + ticks, self._run.length))

    def snapshot(self) -> Snapshot:
        """Return the plant's present state, for `restore`. The state of Python controllers is not in it."""
        return self._run.snapshot()

    def restore(self, snapshot: Snapshot) -> None:
        """Put the plant back, or forward, to a saved state and its time.

        Args:
            snapshot: What `snapshot` returned, for the same plant and partition.
        """
        if snapshot.plant.times.keys() != {runner.key for runner in self._run.master.runners}:
            raise InputError("the snapshot is of another plant or partition.")
        self._run.restore(snapshot)

    def reset(self) -> None:
        """Go back to day 0."""
        assert self._run.first_snapshot
        self._run.restore(self._run.first_snapshot)

    def result(self) -> Result:
        """Evaluate the days that have been simulated so far."""
        self._run.check_sound()
        if self._run.master.time <= 0 and not self._run.is_steady:
            raise InputError("there is no result on day 0. Take a step first.")
        return Result(self._run)

    def _derived(self, stream: str, quantity: str) -> float:
        plant = self._run.plant
        matrix = plant.streams[stream].matrix
        temperature, *concentrations = (self[f"{stream}.{part}"] for part in ("T", *matrix.names))
        value = matrix.derive(
            quantity, np.array(concentrations), temperature, plant.kinetic_parameters(matrix)
        )
        return raw_factors(plant, plant.streams[stream]).get(quantity, 1.0) * float(value)

    def _consult(self, controller: Controller) -> None:
        self._is_consulting = True
        try:
            answer = controller.control(self)  # type: ignore[func-returns-value]
        finally:
            self._is_consulting = False
        if isinstance(answer, Mapping):
            raise InputError(
                f"{type(controller).__name__}.control returned a dictionary, which would have no effect. "
                'Set inputs as in plant["tank5.kLa"] = 90.'
            )

    def _find_input(self, name: str) -> tuple[Pin, float, float]:
        plant = self._run.plant
        pin = find_variable(plant, name)
        unit = plant.units[pin.unit]
        if pin.name in unit.wires:
            raise InputError(
                f"{name} follows {unit.wires[pin.name]} in the plant file. To free it, give it a number."
            )
        if pin in plant.logged:
            raise InputError(f"{name} comes from a file. Set an input that does not follow '{unit.name}'.")
        if pin not in self._run.master.owners[pin.unit].component.ports.inputs:
            inputs = [f"{unit.name}.{local}" for local in unit.outline.having("input")]
            raise InputError(
                f"{name} is not an input, so it cannot change during a run. {suggest(name, inputs)}"
            )
        entry = unit.outline.entries[pin.name.partition("[")[0]]
        return (
            pin,
            -math.inf if entry.minimum is None else entry.minimum,
            math.inf if entry.maximum is None else entry.maximum,
        )


def _sample_time(controller: Controller) -> float:
    """Check that an object is a controller, and return the minutes between its calls."""
    if isinstance(controller, type):
        raise InputError(f"a controller is an object, and not a class: write {controller.__name__}().")
    if not callable(getattr(controller, "control", None)):
        raise InputError(f"the controller {type(controller).__name__} needs a method control(plant).")
    minutes = getattr(controller, "sample_time", None)
    return checked_number("a controller's sample_time", minutes, SHORTEST_STEP, None, "minutes")
