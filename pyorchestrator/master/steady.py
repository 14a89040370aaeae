"""Finds the steady state, or the repeating cycle, by running the plant on its constant influent.

Marching cannot end in an unstable state, as Newton's method can, and it keeps the populations with which
the units start for as long as they can live.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from pyorchestrator.errors import SimulationError
from pyorchestrator.master.assembly import Progress
from pyorchestrator.master.clock import DAY, MINUTE
from pyorchestrator.master.component import StepError
from pyorchestrator.master.cosimulation import Master, PlantState
from pyorchestrator.master.cycles import FIRST_DAY, common_cycle, periods_of, timers_of
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.plant import Pin, Plant
from pyorchestrator.plant.mapping.sections import cut_loops
from pyorchestrator.plant.variables import written_names

MOST_DAYS = 4000
LOOK_EVERY = 10 * DAY
LONG_STEP = 120 * MINUTE  # a steady state does not depend on the step
TOLERANCE = 1e-5  # of the integrators
SETTLED = 1e-6  # relative change from one look to the next
NOISE = 1e-4  # a change below this that no longer shrinks is the integrators'
SMALL = 1e-3  # a state below this is judged as if it were this large
PATIENCE = 6  # looks without progress, for noise; ten times as many before giving up
PILE = 10  # a state that has grown by this factor, and still grows, has no way out
WINDOW = 56 * DAY  # the shortest for the means of a plant that never repeats itself
SAME_MEANS = 0.005  # relative change from one such window to the next

_STAGE = "Finding the steady state"
_PILING = "It only grows: see that something takes it out."
_CREEPING = "It settles very slowly, as a population does at the edge of washout."
_SWINGING = (
    "If it works in cycles, give 'cycle' under [protocol]. If a controller oscillates, lower its gain."
)


@dataclass(frozen=True)
class SteadyState:
    state: PlantState
    complaint: str = ""  # why it is not steady
    span: int = 0  # the ticks over which its means are taken; 0 if it stands still
    repeats: bool = True  # whether `span` is a cycle


def search(
    master: Master, plant: Plant, feeds: Mapping[str, Schedule], guess: PlantState, progress: Progress
) -> SteadyState:
    own_steps, marching = dict(master.steps), _Search(master, plant, feeds, guess, progress)
    is_timed = any(timer.is_running for timer in timers_of(plant))
    # A timer's cycle depends on the steps at which the FMUs exchange, so those stay and are part of it.
    cycle = common_cycle(plant, own_steps.values() if is_timed and len(own_steps) > 1 else ())
    if cycle is None:
        return marching.settle_means()
    if is_timed:
        return marching.settle(cycle)
    long_step = cycle // math.ceil(cycle / LONG_STEP) if cycle else LONG_STEP
    master.steps = {
        runner: long_step if cycle else max(step, long_step) for runner, step in own_steps.items()
    }
    try:
        # A controller in another FMU than its tank may be unstable at the long step.
        if master.steps != own_steps and len(own_steps) > 1 and not cut_loops(plant):
            try:
                if not (found := marching.settle(cycle)).complaint:
                    return found
            except SimulationError:
                pass
        master.steps = own_steps
        return marching.settle(cycle)
    finally:
        master.steps = own_steps


def first_to_move(master: Master, plant: Plant, times: list[int], share: float) -> str | None:
    """Run on to each of `times`, and name a state that has then changed by more than `share`."""
    before = _levels(master)
    for time in times:
        master.advance(time)
        changes = _changes(before, _levels(master))
        if max(changes.values(), default=0.0) > share:
            return _written(plant, max(changes, key=changes.__getitem__))
    return None


@dataclass
class _Search:
    master: Master
    plant: Plant
    feeds: Mapping[str, Schedule]
    guess: PlantState
    progress: Progress
    first: int = 0  # the time at which it began

    @property
    def days(self) -> float:
        return (self.master.time - self.first) / DAY

    def settle(self, cycle: int) -> SteadyState:
        """March until the states stand still, or are the same after whole cycles."""
        master = self.master
        period = self._begin(cycle or LOOK_EVERY, LOOK_EVERY, TOLERANCE)
        before, least, stalled = _levels(master), math.inf, 0
        peaks = dict.fromkeys(before, SMALL)
        least_of_peak = math.inf
        looks: list[dict[Pin, float]] = []
        while self.days < MOST_DAYS and stalled < 10 * PATIENCE:
            self.progress(_STAGE, -math.log10(min(least, 1)), -math.log10(SETTLED))
            self._advance(period)
            after = _levels(master)
            changes = _changes(before, after)
            change = max(changes.values(), default=0.0)
            # What washes out loses the same share at every look, so its progress shows only against its peak.
            peaks = {pin: max(peaks[pin], abs(value)) for pin, value in after.items()}
            of_peak = max(
                (abs(value - before[pin]) / peaks[pin] for pin, value in after.items()), default=0.0
            )
            washing_out = change > NOISE and (of_peak < 0.99 * least_of_peak)
            stalled = 0 if change < 0.99 * least or washing_out else stalled + 1
            looks.append(after)
            before, least, least_of_peak = after, min(least, change), min(least_of_peak, of_peak)
            if change < SETTLED or (change < NOISE and (stalled >= PATIENCE or self.days >= MOST_DAYS)):
                return SteadyState(master.save(), span=cycle)
        # Whatever piles up keeps all else moving, so it is the cause.
        moving = [pin for pin in changes if changes[pin] > NOISE]
        piles = [pin for pin in moving if after[pin] == peaks[pin] > PILE * abs(looks[0][pin])]
        pin = max(piles or changes, key=changes.__getitem__)
        course = [look[pin] for look in looks[-2 * PATIENCE :]]
        fix = _PILING if piles else _CREEPING if sorted(course) in (course, course[::-1]) else _SWINGING
        complaint = self._complaint(_written(self.plant, pin), changes[pin], period)
        return SteadyState(master.save(), f"{complaint} {fix}", cycle)

    def settle_means(self) -> SteadyState:
        """March until the mean load through every outlet is the same in two long windows."""
        window = self._begin(max([DAY, *periods_of(self.plant)]), WINDOW, 1.0)
        before, least = self._mean_loads(window), math.inf
        while True:
            self.progress(_STAGE, -math.log10(min(least, 1)), -math.log10(SAME_MEANS))
            after = self._mean_loads(window)
            changes = {name: abs(load - before[name][0]) / size for name, (load, size) in after.items()}
            change = max(changes.values(), default=0.0)
            if change < SAME_MEANS:
                return SteadyState(self.master.save(), span=window, repeats=False)
            if self.days >= MOST_DAYS / 2:
                name = f"the mean load of {max(changes, key=changes.__getitem__)}"
                complaint = f"{self._complaint(name, change, window)} Give its timers a common cycle."
                return SteadyState(self.master.save(), complaint, window, repeats=False)
            if change >= least:  # what is left comes from where the window cuts the swings
                window *= 2
            before, least = after, min(least, change)

    def _begin(self, cycle: int, shortest: int, tolerance: float) -> int:
        """Begin at a whole number of cycles before day 0. Return the fewest that last `shortest` ticks."""
        self.first = FIRST_DAY * DAY // cycle * cycle
        self.master.feed(self.feeds, self.first)
        self.master.begin(self.first, self.guess, tolerance)
        return cycle * math.ceil(shortest / cycle)

    def _advance(self, ticks: int) -> None:
        try:
            self.master.advance(self.master.time + ticks)
        except StepError as error:
            raise SimulationError(
                f"on day {self.days:.0f} of the search for the steady state, {error.reason}"
            ) from None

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

    def _complaint(self, name: str, change: float, ticks: int) -> str:
        return (
            f"the plant has no steady state: after {self.days:.0f} days, "
            f"{name} still changes by {100 * change:.2g} % in {ticks / DAY:g} days."
        )


def _levels(master: Master) -> dict[Pin, float]:
    return {pin: value for runner in master.runners for pin, value in runner.component.levels().items()}


def _changes(before: Mapping[Pin, float], after: Mapping[Pin, float]) -> dict[Pin, float]:
    return {pin: abs(value - before[pin]) / max(abs(value), SMALL) for pin, value in after.items()}


def _written(plant: Plant, pin: Pin) -> str:
    return f"{pin.unit}.{written_names(plant.units[pin.unit]).get(pin.name, pin.name)}"
