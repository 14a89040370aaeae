"""Reads an SSP system into the master's components and links."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from pyorchestrator.archives.fmu import REAL_TYPES
from pyorchestrator.fmi.pacing import Pacer
from pyorchestrator.fmi.ssp.inputs import Course
from pyorchestrator.fmi.ssp.parts import End, System, Transform
from pyorchestrator.master.component import Array
from pyorchestrator.master.cosimulation import Master, PlantState
from pyorchestrator.master.layout import Cell
from pyorchestrator.master.links import Network, SignalLink
from pyorchestrator.master.ordering import put_in_order
from pyorchestrator.master.runner import Runner
from pyorchestrator.master.sampled import SampledFmu, SampledLayout
from pyorchestrator.master.scrutiny import Doubts
from pyorchestrator.master.spool import row_count
from pyorchestrator.plant import Pin
from pyorchestrator.plant.mapping.conversion import clock_seconds
from pyorchestrator.progress import Progress

STEP = 2**32  # ticks. A system may step in microseconds or in days, so its tick is a part of its step
SAME_STEP = 1e-6  # relative; a last step that is this near to the others is like them
STEPS_AT_ONCE = 100  # between reports of progress


@dataclass
class CourseLink:
    """Gives an input its value in a table. A step has that of its middle."""

    value_at: Callable[[float], float]  # of ticks
    inlet: Array
    receiver: Runner

    def sample(self) -> None:
        self.inlet[0] = self.value_at(self.receiver.time)

    def deliver(self, start: int, end: int) -> None:
        self.inlet[0] = self.value_at((start + end) / 2)


def _assemble(
    system: System, step: float, courses: Mapping[str, Course], clock: Callable[[float], float]
) -> Network:
    """`step` is in seconds, and `clock` turns ticks into them. An input with no course keeps its value."""
    links = {goal: link for goal, link in system.links.items() if link[0].owner or link[0].name in courses}
    origins = {goal: origin for goal, (origin, _) in links.items()}
    runners = {name: _runner(system, name, step, origins) for name in system.elements}
    network = Network(list(runners.values()))

    def over_ticks(course: Course, goal: End, transform: Transform) -> Callable[[float], float]:
        is_real = system.elements[goal.owner].fmu.variables[goal.name].type in REAL_TYPES
        value_at = course.between_rows if is_real else course.of_last_row
        return lambda ticks: transform(value_at(clock(ticks)))

    for goal, (origin, transform) in links.items():
        receiver = runners[goal.owner]
        if origin.owner:
            network.add_link(SignalLink(_pin(origin), _pin(goal), runners[origin.owner], receiver, transform))
        else:
            inlet = receiver.component.ports.inputs[_pin(goal)]
            receiver.add(CourseLink(over_ticks(courses[origin.name], goal, transform), inlet, receiver))
    return put_in_order(network)


def _pin(end: End) -> Pin:
    return Pin(end.owner, end.name)


def _runner(system: System, name: str, step: float, origins: Mapping[End, End]) -> Runner:
    element = system.elements[name]
    fmu, clock = element.fmu, clock_seconds(element.fmu)
    inputs = {goal: origin for goal, origin in origins.items() if goal.owner == name}
    layout = SampledLayout(
        fmu=fmu,
        key=name,
        cell_of=lambda pin: Cell(pin.name),
        values=element.values,
        inputs={_pin(goal): [Cell(goal.name)] for goal in inputs},
        outputs={_pin(origin): [Cell(origin.name)] for origin in origins.values() if origin.owner == name},
        kind=element.kind,
        pacer=Pacer(fmu, element.kind, clock, step, origin=system.start / clock),
        title=lambda fmu_time: f"'{name}' ({fmu.path.name})",
        doubts=Doubts(origins={Cell(goal.name): str(origin) for goal, origin in inputs.items()}),
        tick=Fraction(step) / STEP,
    )
    provenance = fmu.provenance(name, element.kind)
    return Runner(name, SampledFmu(layout), STEP, None, provenance=provenance, is_resumable=False)


class SystemRun:
    """Runs a system through `times`, in seconds, which are `step` apart but for the last."""

    def __init__(self, system: System, times: Array, step: float, courses: Mapping[str, Course]) -> None:
        self._system, self._times, self._step = system, times, step
        self.seconds: Callable[[float], float] = lambda ticks: system.start + ticks / STEP * step
        self.master = Master(_assemble(system, step, courses, self.seconds))
        origins = dict.fromkeys(origin for origin, _, _ in system.outputs.values())
        self._recorded = {
            runner: [origin for origin in origins if origin.owner == runner.name]
            for runner in self.master.runners
        }
        for runner, ends in self._recorded.items():
            runner.record(list(map(_pin, ends)), STEP)

    def run(self, progress: Progress) -> None:
        master, steps = self.master, len(self._times) - 1
        master.begin(0, PlantState())
        for runner in master.runners:
            runner.sample()
        last = (self._times[-1] - self._times[-2]) / self._step
        end = (steps - 1) * STEP + (STEP if last > 1 - SAME_STEP else max(1, round(last * STEP)))
        for done in range(0, steps, STEPS_AT_ONCE):
            progress("Simulating", done, steps)
            master.advance(min(end, (done + STEPS_AT_ONCE) * STEP))
        if end % STEP:  # a shorter last step ends between two regular samples
            for runner in master.runners:
                runner.sample()

    def close(self) -> None:
        for runner in self.master.runners:
            if isinstance(runner.component, SampledFmu):
                runner.component.close()

    def rows(self) -> Array:
        """Return the time and the system's outputs, for each step that all FMUs have taken."""
        spools = {runner: runner.spool for runner in self.master.runners if runner.spool}
        times = self._times[: min(row_count(spool.extents()) for spool in spools.values())]
        columns: dict[End, Array] = {}
        for runner, spool in spools.items():
            columns |= zip(
                self._recorded[runner], spool.columns(spool.extents(), 0, spool.width), strict=True
            )
        outputs = [
            list(map(transform, columns[origin][: len(times)].tolist()))
            for origin, transform, _ in self._system.outputs.values()
        ]
        return np.column_stack([times, *outputs])
