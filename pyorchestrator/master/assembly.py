"""Makes the components of a plant, and links them."""

from dataclasses import dataclass

from pyorchestrator.compiler import Order, build_fmus
from pyorchestrator.master.clock import DAY, from_minutes
from pyorchestrator.master.component import Component
from pyorchestrator.master.group import GroupComponent
from pyorchestrator.master.interface import InterfaceComponent
from pyorchestrator.master.links import Link, SignalLink, SourceLink, StreamLink
from pyorchestrator.master.ordering import order_runners
from pyorchestrator.master.runner import Runner
from pyorchestrator.plant import Pin, Plant
from pyorchestrator.plant.mapping.sections import usual_step
from pyorchestrator.plant.partition import Part, divide, named_compiler
from pyorchestrator.plant.schema import MOST_DAYS, SHORTEST_STEP
from pyorchestrator.plant.settings import checked_number
from pyorchestrator.plant.wrapper import Wrapper
from pyorchestrator.progress import Progress, quietly


@dataclass(frozen=True)
class Method:
    """How a plant is simulated. What is None comes from the plant file."""

    partition: str = "groups"
    compiler: str = "auto"
    step: float | None = None  # minutes, for every group
    step_tolerance: float | None = None

    def __post_init__(self) -> None:
        if self.step is not None:
            checked_number("--step", self.step, SHORTEST_STEP, 1440 * MOST_DAYS, "minutes")
        if self.step_tolerance is not None:
            checked_number("--step-tolerance", self.step_tolerance, 1e-9, 1)


def assemble(plant: Plant, method: Method, progress: Progress = quietly) -> list[Runner]:
    """Return the runners, in the order in which they step."""
    parts, runners = divide(plant, method.partition), []
    compiled = iter(_compile(plant, [part for part in parts if part.is_compiled], method, progress))
    for done, part in enumerate(parts):
        progress(f"Preparing {part.name}", done, len(parts))
        groups = {unit.group: plant.group_settings(unit.group) for unit in part.units if unit.group}
        step = method.step or min(
            (group.step or usual_step(plant, name) for name, group in groups.items()),
            default=plant.protocol.step,
        )
        tolerance = min(
            (group.tolerance or plant.protocol.tolerance for group in groups.values()),
            default=plant.protocol.tolerance,
        )
        component = next(compiled) if part.is_compiled else _uncompiled(plant, part, step)
        runners.append(Runner(component, from_minutes(step), tolerance))
    owners = {unit.name: runner for runner in runners for unit in runner.component.units}
    for runner in runners:
        _link(plant, runner, owners)
    if len(runners) == 1 and parts[0].is_compiled:
        runners[0].step = DAY  # there is nothing to exchange
    steps = {runner: runner.step for runner in runners}
    for link in (link for runner in runners for link in runner.links if isinstance(link, StreamLink)):
        # An interface need not work more often than the slower of its neighbours.
        for own, neighbour in ((link.sender, link.receiver), (link.receiver, link.sender)):
            if own.component.is_static:
                own.step = max(own.step, steps[neighbour])
    return order_runners(runners, next(iter(plant.sources), None))


def wrap(plant: Plant, part: Part) -> Wrapper:
    return Wrapper(plant, part.name, part.units, as_unit=len(part.units) == 1)


def order_for(plant: Plant, part: Part, wrapper: Wrapper, compiler: str) -> Order:
    """`compiler` is for the groups that name none of their own."""
    return Order(
        wrapper.library, wrapper.class_name, named_compiler(plant, part.units) or compiler, part.name
    )


def _compile(plant: Plant, parts: list[Part], method: Method, progress: Progress) -> list[GroupComponent]:
    wrapped = [(part, wrap(plant, part)) for part in parts]
    fmus = build_fmus(
        [order_for(plant, part, wrapper, method.compiler) for part, wrapper in wrapped], progress
    )
    return [
        GroupComponent(plant, part, wrapper, fmu) for (part, wrapper), fmu in zip(wrapped, fmus, strict=True)
    ]


def _uncompiled(plant: Plant, part: Part, minutes: float) -> Component:
    if part.units[0].foreign:
        from pyorchestrator.master.foreign import ForeignComponent

        return ForeignComponent(plant, part.units[0], 60 * minutes)
    return InterfaceComponent(plant, part.units[0])


def _link(plant: Plant, runner: Runner, owners: dict[str, Runner]) -> None:
    links: list[Link] = []
    sources = []
    for unit in runner.component.units:
        for port, stream in unit.inlets.items():
            pin = Pin(unit.name, port)
            if stream.unit in plant.sources:
                sources.append(SourceLink(stream, pin, runner))
            elif pin in runner.component.inlets:
                links.append(StreamLink(stream, pin, owners[stream.unit], runner))
        for name, wire in unit.wires.items():
            if (pin := Pin(unit.name, name)) in runner.component.inputs:
                links.append(SignalLink(wire, pin, owners[wire.unit], runner))
    runner.connect(links, sources)
