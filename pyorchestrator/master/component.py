"""What the master needs of anything that it steps: an FMU, or an interface between FMUs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

from pyorchestrator.errors import SimulationError
from pyorchestrator.fmi.access import Array
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.master.spool import Spool
from pyorchestrator.plant import Pin

Scalar = tuple[Pin, int]  # one number of a port (Q, T, then the components), or a signal with 0
State = dict[str, dict[str, Any]]  # by unit and Modelica name
Accounts = dict[Pin, Array]

PRIVATE = "_"  # begins the names in a State that serve only to resume the same component at the same time


class StepError(SimulationError):
    """A failure at a time on the master's clock. `has_ended` tells that an FMU has asked for the end."""

    def __init__(self, time: int, reason: str, has_ended: bool = False) -> None:
        super().__init__(time, reason, has_ended)
        self.time, self.reason, self.has_ended = time, reason, has_ended

    def __str__(self) -> str:
        return f"on day {self.time / DAY:.4f}, {self.reason}"


@dataclass(frozen=True)
class Ports:
    """The arrays through which a component is linked. A port's array holds Q, T and the concentrations."""

    inlets: Mapping[Pin, Array]  # the master writes these, and they hold over a step
    inputs: Mapping[Pin, Array]  # signals, of one number each
    outlets: Mapping[Pin, Array]  # as of the last `evaluate`, or `step` if they feed another component
    outputs: Mapping[Pin, Array]
    sent: Mapping[Pin, Array]  # the integrals of Q, Q*T and Q*c through each outlet, with time in days
    feedthrough: Mapping[Scalar, Sequence[Scalar]]  # what each outlet and output follows at once
    levels: Sequence[Pin] = ()  # the variables that stand still in a steady state
    # For what can follow a source or a log within a step: a call that takes its schedule and first tick.
    followers: Mapping[Pin, Callable[[Schedule, int], None]] = field(default_factory=dict)


class Component(Protocol):
    """The master calls `start`, `evaluate` until the loops are solved, and `release`; or else `restore`.
    Then the others follow in any order. Times are ticks.

    A failure is a SimulationError that names the unit. After one, only `start` and `restore` are allowed.
    """

    @property
    def ports(self) -> Ports: ...

    def start(self, time: int, tolerance: float | None, state: State, shift: int) -> None:
        """Begin from its units' values in `state`. The clock has jumped by `shift` since they were saved."""

    def evaluate(self) -> None:
        """Bring the outlets and outputs up to date with the inlets and inputs, if that needs no step."""

    def release(self) -> None:
        """End the initialisation."""

    def step(self, start: int, end: int) -> int:
        """Go towards `end`, and return the time reached. A failure is a StepError."""

    def save(self) -> State: ...

    def restore(self, time: int, tolerance: float | None, state: State) -> None:
        """Go on exactly where `save` left off."""

    def reader(self, pins: Sequence[Pin]) -> Callable[[], Array]:
        """Return a call that gives these outlets and variables, end to end."""

    def watch(self, pins: Sequence[Pin], spool: Spool) -> None:
        """From now on, let the steps add the same to `spool` whenever a sample is due."""

    def accounts(self) -> Accounts:
        """Return its own integrals, by port, ledger rate or output, and what it holds now, by `held NAME`."""

    def warnings(self) -> list[str]:
        """Tell what it has seen go wrong. This also serves after a failure."""


def held(unit: str, name: str = "held") -> Pin:
    """Return the key in Accounts of a variable's present value."""
    return Pin(unit, f"held {name}")


def without_private(values: Mapping[str, Any]) -> dict[str, Any]:
    """Return the part of one unit's state from which any run can start, in any partition."""
    return {name: value for name, value in values.items() if not name.startswith(PRIVATE)}


def loads(stream: Array) -> Array:
    """Turn Q, T and c into Q, Q*T and Q*c."""
    rates = stream * stream[0]
    rates[0] = stream[0]
    return rates
