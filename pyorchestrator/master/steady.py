"""Finds the steady state, or the repeating cycle, by running the plant on its constant influent.

Marching cannot end in an unstable state, as Newton's method can, and it keeps the populations with which
the units start for as long as they can live. Leaps shorten its slow end, but only marching decides that it
has arrived.
"""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass

import numpy as np

from pyorchestrator.errors import SimulationError
from pyorchestrator.master.clock import DAY, MINUTE
from pyorchestrator.master.component import Array, StepError
from pyorchestrator.master.cosimulation import Master, PlantState
from pyorchestrator.master.cycles import FIRST_DAY, common_cycle, periods_of, timers_of
from pyorchestrator.master.leaps import leap
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.master.settling import (
    MOST_PATIENCE,
    NOISE,
    SETTLED,
    SMALL,
    Settling,
    changes_between,
    sizes_of,
)
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.mapping.sections import cut_loops
from pyorchestrator.plant.sludge import is_separator, sludge_outlets
from pyorchestrator.plant.variables import written_names
from pyorchestrator.progress import Progress

MOST_DAYS = 4000
LOOK_EVERY = 10 * DAY
STRIDE = 2 * DAY  # between the states from which a leap is found
LONG_STEP = 120 * MINUTE  # a steady state does not depend on the step
TOLERANCE = 1e-5  # of the integrators
WINDOW = 56 * DAY  # the shortest for the means of a plant that never repeats itself
NO_FLOW = 1e-6  # of all that leaves a separator
SAME_MEANS = 0.005  # relative change from one such window to the next


@dataclass(frozen=True)
class SteadyState:
    state: PlantState
    complaint: str = ""  # why it is not steady
    span: int = 0  # the ticks over which its means are taken; 0 if it stands still
    repeats: bool = True  # whether `span` is a cycle


def search(
    master: Master, plant: Plant, feeds: Mapping[str, Schedule], guess: PlantState, progress: Progress
) -> SteadyState:
    march = _March(master, plant, feeds, guess, progress)
    is_timed = any(timer.is_running for timer in timers_of(plant))
    exchanges = len(master.steps) > 1
    # A timer's cycle depends on the steps at which the FMUs exchange, so those stay and are part of it.
    cycle = common_cycle(plant, master.steps.values() if is_timed and exchanges else ())
    if cycle is None:
        return march.to_steady_means()
    if exchanges and not is_timed and not cut_loops(plant):
        # A controller in another FMU than its tank may be unstable at long steps, so this may fail.
        with _long_steps(master, cycle) as are_longer, suppress(SimulationError):
            if are_longer and not (found := march.to_rest(cycle)).complaint:
                return found
    return march.to_rest(cycle)


def first_to_move(master: Master, plant: Plant, times: list[int], share: float) -> str | None:
    """Run on to each of `times`, and name a state that has then changed by more than `share`."""
    before = master.levels()
    for time in times:
        master.advance(time)
        changes = changes_between(before, master.levels())
        if changes.max(initial=0) > share:
            return _name_of(master, plant, int(changes.argmax()))
    return None


@contextmanager
def _long_steps(master: Master, cycle: int) -> Iterator[bool]:
    """Lengthen the steps for a while, and tell whether that changes any."""
    usual = master.steps
    if cycle:
        master.steps = dict.fromkeys(usual, cycle // math.ceil(cycle / LONG_STEP))
    else:
        master.steps = {runner: max(step, LONG_STEP) for runner, step in usual.items()}
    try:
        yield master.steps != usual
    finally:
        master.steps = usual


@dataclass
class _March:
    master: Master
    plant: Plant
    feeds: Mapping[str, Schedule]
    guess: PlantState
    progress: Progress
    first: int = 0  # the time at which it began
    has_leapt: bool = False

    @property
    def days(self) -> float:
        return (self.master.time - self.first) / DAY

    def to_rest(self, cycle: int) -> SteadyState:
        """March until the states stand still, or are the same after whole cycles."""
        self.has_leapt = False
        try:  # the states of a foreign FMU cannot be set
            return self._to_rest(cycle, may_leap=not any(unit.foreign for unit in self.plant.units.values()))
        except SimulationError:
            if not self.has_leapt:
                raise
        return self._to_rest(cycle, may_leap=False)  # a leap may have left the range in which a model holds

    def _to_rest(self, cycle: int, may_leap: bool) -> SteadyState:
        master = self.master
        self._begin(cycle or LOOK_EVERY, TOLERANCE)
        stride = _whole_cycles(cycle or STRIDE, STRIDE)
        strides = math.ceil(LOOK_EVERY / stride)  # from look to look
        path = [master.levels()]  # since the last leap
        settling = Settling(len(path[0]))
        while self.days < MOST_DAYS and settling.idle_looks < MOST_PATIENCE:
            self._report(settling.least, SETTLED)
            for _ in range(strides):
                self._advance(stride)
                path.append(master.levels())
            settling.look(path[-1 - strides :])
            if settling.is_settled or (self.days >= MOST_DAYS and settling.change < NOISE):
                return SteadyState(master.save(), span=cycle)
            if may_leap and settling.is_closing_in and self._leap(path, stride):
                path = [master.levels()]
        position, advice = settling.culprit()
        if not cycle:  # in a cycle, a flow may only pause
            advice = self._undrawn_sludge(self.plant.units[master.level_pins[position].unit]) or advice
        name = _name_of(master, self.plant, position)
        complaint = self._complaint(name, settling.changes[position], strides * stride, advice)
        return SteadyState(master.save(), complaint, cycle)

    def to_steady_means(self) -> SteadyState:
        """March until the mean load through every outlet is the same in two long windows."""
        longest_period = max([DAY, *periods_of(self.plant)])
        self._begin(longest_period, tolerance=1.0)
        window = _whole_cycles(longest_period, WINDOW)
        before, least = self._mean_loads(window), math.inf
        while True:
            self._report(least, SAME_MEANS)
            after = self._mean_loads(window)
            changes = {name: abs(load - before[name][0]) / size for name, (load, size) in after.items()}
            change = max(changes.values(), default=0.0)
            if change < SAME_MEANS:
                return SteadyState(self.master.save(), span=window, repeats=False)
            if self.days >= MOST_DAYS / 2:
                name = f"the mean load of {max(changes, key=changes.__getitem__)}"
                complaint = self._complaint(name, change, window, "Give its timers a common cycle.")
                return SteadyState(self.master.save(), complaint, window, repeats=False)
            if change >= least:  # what is left comes from where the window cuts the swings
                window *= 2
            before, least = after, min(least, change)

    def _begin(self, cycle: int, tolerance: float) -> None:
        """Begin at a whole number of cycles before day 0."""
        self.first = FIRST_DAY * DAY // cycle * cycle
        self.master.feed(self.feeds, self.first)
        self.master.begin(self.first, self.guess, tolerance)

    def _advance(self, ticks: int) -> None:
        try:
            self.master.advance(self.master.time + ticks)
        except StepError as error:
            raise SimulationError(
                f"on day {self.days:.0f} of the search for the steady state, {error.reason}"
            ) from None

    def _leap(self, path: list[Array], stride: int) -> bool:
        """Set the states to where `path` is heading, if that is clear."""
        target = leap(np.array(path), sizes_of(path[-1]), stride / DAY)
        if target is None:
            return False
        state, self.has_leapt = self.master.save(), True
        for pin, level in zip(self.master.level_pins, target.tolist(), strict=True):
            state.units[pin.unit][pin.name] = level
        self.master.begin(state.time, state, TOLERANCE)
        return True

    def _mean_loads(self, window: int) -> dict[str, tuple[float, float]]:
        """Run one window. Return each load, and the size against which a change of it is judged."""
        before = self.master.accounts()
        self._advance(window)
        after, found = self.master.accounts(), {}
        for stream in (stream for unit in self.plant.units.values() for stream in unit.outlets.values()):
            flow, _, *loads = ((after[stream.pin] - before[stream.pin]) * DAY / window).tolist()
            for component, load in zip(stream.matrix.components, loads, strict=True):
                size = max(abs(load), component.nominal * max(flow, SMALL))
                found[f"{stream}.{component.name}"] = load, size
        return found

    def _undrawn_sludge(self, unit: Unit) -> str | None:
        """Return advice if a separator is fed, and none of its outlets for sludge has any flow."""
        if unit.foreign or not is_separator(unit):
            return None
        flows = {port: self.master.read(Pin(unit.name, f"{port}.Q")) for port in unit.outlets}
        ports = [stream.port for stream in sludge_outlets(unit)]
        if sum(flows[port] for port in ports) >= NO_FLOW * sum(flows.values()):
            return None
        return (
            f"Nothing flows through the {' or '.join(ports)} of '{unit.name}', so sludge piles up in it. "
            "Give it a flow that draws the sludge off."
        )

    def _report(self, change: float, goal: float) -> None:
        self.progress("Finding the steady state", -math.log10(min(max(change, goal), 1)), -math.log10(goal))

    def _complaint(self, name: str, change: float, ticks: int, advice: str) -> str:
        return (
            f"the plant has no steady state: after {self.days:.0f} days, "
            f"{name} still changes by {100 * change:.2g} % in {ticks / DAY:g} days. {advice}"
        )


def _whole_cycles(cycle: int, shortest: int) -> int:
    return cycle * math.ceil(shortest / cycle)


def _name_of(master: Master, plant: Plant, position: int) -> str:
    pin = master.level_pins[position]
    return f"{pin.unit}.{written_names(plant.units[pin.unit]).get(pin.name, pin.name)}"
