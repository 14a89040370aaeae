"""The master: it steps the components in turn, each at its own pace."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np

from pyorchestrator.errors import SimulationError
from pyorchestrator.master.accuracy import StepControl
from pyorchestrator.master.clock import next_multiple
from pyorchestrator.master.component import Accounts, Array, State, StepError, without_private
from pyorchestrator.master.links import Network
from pyorchestrator.master.loops import Loops
from pyorchestrator.master.runner import Runner
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.plant import Pin


@dataclass(frozen=True)
class PlantState:
    """Plain data from which a master goes on. Only `units` carries over to another partition."""

    time: int = 0
    units: State = field(default_factory=dict)
    links: dict[str, list[list[float]]] = field(default_factory=dict)  # sent and given, by the inlet
    times: dict[str, int] = field(default_factory=dict)  # of each component, by its first unit
    gain: float = 0.0  # of the algebraic loops


def owed(pin: Pin) -> Pin:
    """Return the key in Accounts of what has been sent to an inlet and not yet given."""
    return Pin(pin.unit, f"owed {pin.name}")


class Master:
    """Call `begin` or `restore`, and then `advance`. The runners step in the network's order."""

    def __init__(self, network: Network) -> None:
        self.runners = runners = network.runners
        self.owners = {unit.name: runner for runner in runners for unit in runner.units}
        self.sources = {link.name: link for link in network.sources}  # with the logs
        self.streams, self.loops = network.streams, Loops(network)
        self.level_pins = [pin for runner in runners for pin in runner.component.ports.levels]
        self._level_readers = [runner.component.reader(runner.component.ports.levels) for runner in runners]
        self._readers: dict[Pin, Callable[[], Array]] = {}
        self.steps = {runner: runner.step for runner in runners}  # before any halving
        self.control: StepControl | None = None

    @property
    def time(self) -> int:
        return min(runner.time for runner in self.runners)

    def feed(self, schedules: Mapping[str, Schedule], origin: int) -> None:
        for name, schedule in schedules.items():
            self.sources[name].connect(schedule, origin)

    def begin(self, time: int, state: PlantState, tolerance: float = 1.0) -> None:
        """Set the clock to `time`, and take over the units' states and the recycles' debts."""
        units = {unit: without_private(values) for unit, values in state.units.items()}

        def start(runner: Runner) -> None:
            tightest = runner.tolerance and min(tolerance, runner.tolerance)
            runner.component.start(time, tightest, units, time - state.time)

        # A user's initial equations may read the inflow, so that model starts when it has been fed.
        waiting = [runner for runner in self.runners if any(unit.is_users_model for unit in runner.units)]
        for runner in self.runners:
            runner.move_to(time)
            if runner not in waiting:
                start(runner)
        try:
            if waiting:
                for runner in (*self.runners, *self.runners):  # the second time, with the recycles
                    runner.sample_feeds()
                    if runner in waiting:
                        start(runner)
                    runner.component.evaluate()
            self.loops.settle()
            self.loops.release()
        except SimulationError as error:
            raise SimulationError(f"at the start, {error}") from None
        for link in self.streams:
            sent, given = state.links.get(str(link.pin), [0, 0])
            link.given[:] = link.sent - np.subtract(sent, given)
        self.pace()

    def restore(self, state: PlantState) -> None:
        """Go on exactly where `save` left off."""
        for runner in self.runners:
            runner.move_to(state.times[runner.key])
            runner.component.restore(runner.time, runner.tolerance, state.units)
        for link in self.streams:
            link.given[:] = state.links[str(link.pin)][1]
        self.loops.gain = state.gain
        self.pace()

    def save(self) -> PlantState:
        return PlantState(
            self.time,
            {unit: values for runner in self.runners for unit, values in runner.component.save().items()},
            {str(link.pin): [link.sent.tolist(), link.given.tolist()] for link in self.streams},
            {runner.key: runner.time for runner in self.runners},
            self.loops.gain,
        )

    def pace(self) -> None:
        """Give each runner its present step. A loop that is solved at every step needs them all in time."""
        self._solves_loops = self.loops.is_strong
        halvings = self.control.halvings if self.control else 0
        for runner, step in self.steps.items():
            runner.step = max(1, (min(self.steps.values()) if self._solves_loops else step) >> halvings)
        self._paces = {runner.step for runner in self.runners}

    def advance(self, until: int, together: bool = True) -> None:
        """Take every step that ends by `until`. With `together`, cut steps short so that all end there."""
        runners, control = self.runners, self.control
        if len(self._paces) == 1 and until - runners[0].time > runners[0].step:
            self._advance_abreast(until)
        limit = until if together else until + max(self.steps.values())
        ends = [min(limit, next_multiple(runner.time, runner.step)) for runner in runners]
        time = self.time
        while time < until and (end := min(ends)) <= until:
            if self._solves_loops:
                self._solve_loops()
            for position, runner in enumerate(runners):
                if ends[position] == end:
                    runner.run(end)
                    following = end - end % runner.step + runner.step
                    ends[position] = following if following < limit else limit
            time = end
            if control and control.review(end):
                self.pace()
                ends = [min(limit, next_multiple(end, runner.step)) for runner in runners]

    def accounts(self) -> Accounts:
        found = {pin: value for runner in self.runners for pin, value in runner.component.accounts().items()}
        return found | {owed(link.pin): link.owed for link in self.streams}

    def levels(self) -> Array:
        """Return the values of `level_pins`."""
        return np.concatenate([read() for read in self._level_readers])

    def read(self, pin: Pin) -> float:
        if pin not in self._readers:
            self._readers[pin] = self.owners[pin.unit].component.reader([pin])
        return float(self._readers[pin]()[0])

    def warnings(self) -> list[str]:
        """Tell what has been seen to go wrong since the start. This also serves after a failure."""
        found = [warning for runner in self.runners for warning in runner.component.warnings()]
        return found + self.loops.warnings()

    def _advance_abreast(self, until: int) -> None:
        """Take the whole steps that all runners share. Not asking who is next saves time."""
        runners, control, step = self.runners, self.control, self.runners[0].step
        if self._solves_loops or any(runner.time != runners[0].time for runner in runners):
            return
        for end in range(next_multiple(self.time, step), until + 1, step):
            for runner in runners:
                runner.run(end)
            if control and control.review(end):
                self.pace()
                return

    def _solve_loops(self) -> None:
        try:
            self.loops.solve()
        except SimulationError as error:
            raise StepError(self.time, str(error)) from None
