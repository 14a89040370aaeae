"""One run of a plant by its protocol: steady start, warm-up, and the recorded days."""

import math
import time as wall
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from pyorchestrator.errors import InputError, SimulationError
from pyorchestrator.master import caveats
from pyorchestrator.master.accuracy import StepControl
from pyorchestrator.master.assembly import Method, assemble
from pyorchestrator.master.clock import DAY, NEVER, from_days, from_minutes, next_multiple
from pyorchestrator.master.component import Accounts, loads
from pyorchestrator.master.cosimulation import Master, PlantState
from pyorchestrator.master.cycles import cycle_interval, sample_interval, timers_of
from pyorchestrator.master.feeds import Feeds
from pyorchestrator.master.lookout import MOST_LOOKS, Lookout, looked_at
from pyorchestrator.master.other_influent import FORGOTTEN, influent_differences
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.master.spool import Extents
from pyorchestrator.master.starts import steady_start
from pyorchestrator.master.steady import SteadyState
from pyorchestrator.plant import Pin, Plant
from pyorchestrator.plant.idle import idle_settings
from pyorchestrator.plant.probes import probes
from pyorchestrator.plant.risk_probes import risk_probes
from pyorchestrator.progress import Progress, quietly

SNAPSHOT_EVERY = 0.5  # seconds of computing

Action = tuple[int, Callable[[], None]]  # what to call at every multiple of so many ticks
Period = tuple[int, Mapping[str, Schedule]]  # its ticks, and its influents


@dataclass(frozen=True)
class Snapshot:
    plant: PlantState
    marks: dict[int, Accounts]
    samples: list[Extents]  # of each runner
    control: list[float]
    inputs: dict[Pin, float] = field(default_factory=dict)


class Run:
    """Call `begin`, `begin_steady` or `restore`; then `advance`, as often as wanted."""

    def __init__(self, plant: Plant, method: Method, feeds: Feeds, progress: Progress = quietly) -> None:
        self.plant, self.method, self.feeds, self.progress = plant, method, feeds, progress
        self.warnings = idle_settings(plant)
        self.master = Master(assemble(plant, method, progress))
        self.probes = list(filter(self._can_read, dict.fromkeys(probes(plant) + risk_probes(plant))))
        self.actions: list[Action] = []
        self.inputs: dict[Pin, float] = {}  # that a controller has set
        self.marks: dict[int, Accounts] = {}  # the accounts at the times that bound the ledger
        self.warnings += [*caveats.coarse_wires(plant, self.master), *caveats.foreign_gaps(plant)]
        self.warnings += caveats.slow_control(plant, self.master)
        self.notes = [
            note for unit in plant.units.values() if unit.foreign for note in unit.foreign.assumptions
        ]
        if method.step and [*self.master.steps.values()] == [DAY]:
            self.notes.append("--step is left out, as the plant is one FMU, which chooses its own steps.")
        self.first_snapshot: Snapshot | None = None  # of day 0
        self.last_snapshot: Snapshot | None = None
        self.started_from: Path | str | None = None
        self.length, self.is_steady = NEVER, False
        self.is_point = False  # a steady state that stands still
        self.schedules: Mapping[str, Schedule] = {}
        self.between_rows = from_minutes(plant.protocol.interval)
        self.sample_every(sample_interval(plant, self.between_rows))
        self._snapshot_time = -math.inf
        self._is_mid_step = False  # it stays so after a failure or Ctrl-C

    @property
    def window(self) -> tuple[int, int]:
        """The evaluation window so far. If the run ends before that opens, the whole run is evaluated."""
        protocol, end = self.plant.protocol, self.master.time
        if not protocol.evaluate or self.is_steady or end <= from_days(protocol.evaluate[0]):
            return 0, end
        first, last = map(from_days, protocol.evaluate)
        return first, end if protocol.evaluate[1] == protocol.days else min(last, end)

    def sample_every(self, interval: int) -> None:
        self.interval, self.thinning = interval, self.between_rows // interval

    def plan(self, days: float | None) -> None:
        self.length, self.schedules = self.feeds.main(days)

    def begin(self, state: PlantState | None = None, on_influent: bool = False) -> None:
        """Come to day 0: from `state`, from the steady state `on_influent`, or else as the protocol says."""
        warm_up: list[Period] = []
        if on_influent or (state is None and self.plant.protocol.start == "influent"):
            means = {name: Schedule.constant(schedule.mean()) for name, schedule in self.schedules.items()}
            state = self._settle(means).state
            self.notes.append("the run starts from the steady state on the mean of its own influent.")
        elif state is None:
            warm_up += self.feeds.warm_up()
            if self.plant.protocol.start == "steady":
                found = self._settle(constant := self.feeds.steady())
                self._compare_influents(constant, warm_up)
                state, warm_up = found.state, [*self._lead_in(found, constant, warm_up), *warm_up]
        first = time = -sum(length for length, _ in warm_up)
        self.master.feed(warm_up[0][1] if warm_up else self.schedules, time)
        self.master.begin(time, state or PlantState(time))
        for length, schedules in warm_up:
            self.master.feed(schedules, time)
            time += length
            self._step_to(time, "Warming up", first, 0)
        self._open()

    def begin_steady(self) -> None:
        """Come to the steady state, with one cycle or step of it still to run."""
        caveats.refuse_endless_timers(self.plant)
        self.is_steady, self.schedules = True, self.feeds.steady(follows_influent=True)
        found = self._settle(self.schedules)
        self.warnings += caveats.clock_driven_models(self.plant, self.master, self.schedules, found)
        self.is_point = not found.span
        self.length = found.span or max(self.master.steps.values())
        if found.span:
            self.interval = cycle_interval(self.plant, found.span, self.interval)
        # Whatever begins on day 0, such as noise, must stay quiet.
        self.master.feed(self.schedules, -self.length)
        self.master.begin(-self.length, found.state)
        self._open()

    def advance(self, until: int) -> None:
        protocol = self.plant.protocol
        bounds = [from_days(day) for day in protocol.evaluate or () if not self.is_steady]
        for mark in sorted(bound for bound in bounds if self.master.time < bound <= until):
            self._step_to(mark, "Simulating", 0, self.length)
            self.marks[mark] = self.master.accounts()
        self._step_to(until, "Simulating", 0, self.length)

    def check_sound(self) -> None:
        if self._is_mid_step:
            raise SimulationError("the run stopped in the middle of a step. Call reset() or restore().")

    def read(self, pin: Pin) -> float:
        return self.inputs[pin] if pin in self.inputs else self.master.read(pin)

    def set(self, pin: Pin, value: float) -> None:
        self.inputs[pin] = self.master.owners[pin.unit].component.ports.inputs[pin][0] = value

    def sample_extents(self) -> list[Extents]:
        """Return each runner's samples so far."""
        return [runner.spool.extents() if runner.spool else Extents() for runner in self.master.runners]

    def snapshot(self) -> Snapshot:
        master = self.master
        control = master.control.save() if master.control else []
        return Snapshot(master.save(), dict(self.marks), self.sample_extents(), control, dict(self.inputs))

    def restore(self, snapshot: Snapshot) -> None:
        master = self.master
        if fixed := [runner.name for runner in master.runners if not runner.is_resumable]:
            raise InputError(
                f"the FMU of '{fixed[0]}' cannot restore its state, so the run cannot go back or resume."
            )
        if master.control is None:
            self.watch()
        assert master.control
        master.control.restore(snapshot.control)
        master.restore(snapshot.plant)
        self._is_mid_step = False
        for runner, extents in zip(master.runners, snapshot.samples, strict=True):
            if runner.spool:
                runner.spool.rewind(extents)
        self.marks, self.inputs, self.last_snapshot = dict(snapshot.marks), {}, snapshot
        for pin, value in snapshot.inputs.items():
            self.set(pin, value)

    def watched(self, with_probes: bool = True) -> dict[str, list[Pin]]:
        """Return the pins to sample, by the first unit of the component that has them."""
        plant = self.plant
        found: dict[str, list[Pin]] = {}
        streams = [stream.pin for stream in plant.streams.values() if stream.unit not in plant.sources]
        for pin in dict.fromkeys([*streams, *plant.signals.values(), *(self.probes if with_probes else ())]):
            found.setdefault(self.master.owners[pin.unit].key, []).append(pin)
        return found

    def watch(self) -> None:
        """Set up the main period's influent, its samples and its step control."""
        master = self.master
        master.feed(self.schedules, master.time if self.is_steady else 0)
        for unit, pins in self.watched().items():
            master.owners[unit].record(pins, self.interval)
        between_looks = self.interval * math.ceil(self.length / self.interval / MOST_LOOKS)
        for runner in master.runners:
            if any(map(looked_at, runner.units)):
                runner.lookout = Lookout(runner.component, runner.units, between_looks)
        influent = [
            (source.matrix, loads(self.schedules[name].mean())) for name, source in self.plant.sources.items()
        ]
        tolerance = self.method.step_tolerance or self.plant.protocol.step_tolerance
        master.control = StepControl(master.streams, influent, tolerance)
        master.pace()

    def _can_read(self, pin: Pin) -> bool:
        """A compiler may leave a variable of a user's model out of the FMU."""
        try:
            self.master.owners[pin.unit].component.reader([pin])
        except InputError:
            return False
        return True

    def _settle(self, schedules: Mapping[str, Schedule]) -> SteadyState:
        try:
            found = steady_start(self.master, self.plant, self.method, schedules, self.progress)
            if found.complaint and self.is_steady:
                raise SimulationError(found.complaint)
        except SimulationError as error:
            raise self._with_doubts(error) from None
        if found.complaint:
            self.warnings.append(f"{found.complaint} The run starts from there.")
        else:
            self.notes += caveats.cycle_notes(self.plant, found)
        return found

    def _with_doubts(self, error: SimulationError) -> SimulationError:
        """A unit may fail because of what a foreign FMU has given it, so add the warnings about those."""
        for runner in self.master.runners:
            if runner.is_foreign:
                for warning in runner.component.warnings():
                    error.add_note(f"Also, {warning}")
        return error

    def _lead_in(
        self, found: SteadyState, constant: Mapping[str, Schedule], warm_up: list[Period]
    ) -> list[Period]:
        """A cycle is saved at its beginning, and a warm-up may begin in the middle of one."""
        is_timed = found.repeats and any(timer.is_running for timer in timers_of(self.plant))
        rest = -sum(length for length, _ in warm_up) % found.span if is_timed else 0
        return [(rest, constant)] if rest else []

    def _compare_influents(self, constant: Mapping[str, Schedule], warm_up: list[Period]) -> None:
        """Warn if the plant has not had the run's influent for long by the time that it is evaluated."""
        opens = from_days(self.plant.protocol.evaluate[0]) if self.plant.protocol.evaluate else 0
        elapsed = opens if opens < self.length else 0
        for length, schedules in [*reversed(warm_up), (NEVER, constant)]:
            if elapsed >= FORGOTTEN:
                return
            if found := list(influent_differences(self.plant, schedules, self.schedules)):
                self.warnings += found
                return
            elapsed += length

    def _open(self) -> None:
        self.watch()
        for source in self.master.sources.values():
            source.sample()
        for runner in self.master.runners:
            runner.move_to(runner.time)
            runner.component.evaluate()
            runner.sample()
            runner.look(runner.time)
        self.marks = {self.master.time: self.master.accounts()}
        self.first_snapshot = self.last_snapshot = self.snapshot()

    def _step_to(self, until: int, stage: str, first: int, last: int) -> None:
        master, time = self.master, self.master.time
        while time < until:
            for interval, act in self.actions:
                if time % interval == 0:
                    act()
            stop = min(until, *(next_multiple(time, interval) for interval, _ in self.actions), NEVER)
            pause = next_multiple(time, DAY)
            self._is_mid_step = True
            try:
                master.advance(min(stop, pause), together=stop <= pause)
            except SimulationError as error:
                raise self._with_doubts(error) from None
            self._is_mid_step = False
            time = min(stop, pause)
            if time == pause:
                self.progress(stage, (time - first) / DAY, (last - first) / DAY)
                if time > 0 and wall.monotonic() > self._snapshot_time + SNAPSHOT_EVERY and time < until:
                    self.last_snapshot, self._snapshot_time = self.snapshot(), wall.monotonic()
