"""Makes the components of a plant, and links them."""

from dataclasses import dataclass
from typing import NamedTuple

from pyorchestrator.compiler import BuiltFmu, Order, build_fmus
from pyorchestrator.fmi.built import open_built
from pyorchestrator.master.clock import DAY, SECOND, from_minutes
from pyorchestrator.master.group_layout import GroupLayout
from pyorchestrator.master.interface import InterfaceComponent
from pyorchestrator.master.links import Network, SignalLink, SourceLink, StreamLink
from pyorchestrator.master.metered import MeteredFmu
from pyorchestrator.master.ordering import put_in_order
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


class Pace(NamedTuple):
    step: int  # ticks
    tolerance: float


def assemble(plant: Plant, method: Method, progress: Progress = quietly) -> Network:
    parts = divide(plant, method.partition)
    wrappers = {part.name: wrap(plant, part) for part in parts if part.is_compiled}
    orders = [
        order_for(plant, part, wrappers[part.name], method.compiler) for part in parts if part.is_compiled
    ]
    fmus, network = iter(build_fmus(orders, progress)), Network([])
    for done, part in enumerate(parts):
        progress(f"Preparing {part.name}", done, len(parts))
        pace = _pace(plant, part, method)
        if part.is_compiled:
            network.runners.append(_compiled(plant, part, pace, wrappers[part.name], next(fmus)))
        elif part.units[0].foreign:
            network.runners.append(_foreign(plant, part, pace))
        else:
            network.runners.append(
                Runner(part.name, InterfaceComponent(plant, part.units[0]), *pace, part.units)
            )
    _link(plant, network)
    if len(parts) == 1 and parts[0].is_compiled:
        network.runners[0].step = DAY  # there is nothing to exchange
    _slow_interfaces_down(network)
    return put_in_order(network, next(iter(plant.sources), None))


def wrap(plant: Plant, part: Part) -> Wrapper:
    return Wrapper(plant, part.name, part.units, as_unit=len(part.units) == 1)


def order_for(plant: Plant, part: Part, wrapper: Wrapper, compiler: str) -> Order:
    """`compiler` builds the FMU, unless one of its groups names another."""
    return Order(
        wrapper.library, wrapper.class_name, named_compiler(plant, part.units) or compiler, part.name
    )


def _pace(plant: Plant, part: Part, method: Method) -> Pace:
    groups = {unit.group: plant.group_settings(unit.group) for unit in part.units if unit.group}
    steps = [group.step or usual_step(plant, name) for name, group in groups.items()]
    tolerances = [group.tolerance or plant.protocol.tolerance for group in groups.values()]
    minutes = method.step or min(steps, default=plant.protocol.step)
    return Pace(from_minutes(minutes), min(tolerances, default=plant.protocol.tolerance))


def _compiled(plant: Plant, part: Part, pace: Pace, wrapper: Wrapper, built: BuiltFmu) -> Runner:
    instance = open_built(built.path, built.compiler)
    component = MeteredFmu(GroupLayout(plant, part, wrapper, instance.fmu), instance)
    provenance = {"name": part.name, "compiler": built.compiler, "version": built.version}
    return Runner(part.name, component, *pace, part.units, provenance)


def _foreign(plant: Plant, part: Part, pace: Pace) -> Runner:
    from pyorchestrator.master.foreign_layout import foreign_layout
    from pyorchestrator.master.sampled import SampledFmu

    layout = foreign_layout(plant, part.units[0], pace.step / SECOND)
    provenance = layout.fmu.provenance(part.name, layout.kind)
    component = SampledFmu(layout)
    return Runner(part.name, component, *pace, part.units, provenance, is_resumable=layout.saves)


def _link(plant: Plant, network: Network) -> None:
    owners = {unit.name: runner for runner in network.runners for unit in runner.units}
    for name, runner in owners.items():
        unit, ports = plant.units[name], runner.component.ports
        for port, stream in unit.inlets.items():
            if stream.unit in plant.sources:
                network.add_source(SourceLink(stream.unit, Pin(name, port), runner))
            elif Pin(name, port) in ports.inlets:
                network.add_link(StreamLink(stream, Pin(name, port), owners[stream.unit], runner))
        for signal, wire in unit.wires.items():
            if Pin(name, signal) in ports.inputs:
                network.add_link(SignalLink(wire, Pin(name, signal), owners[wire.unit], runner))
    for pin in plant.logged:
        network.add_source(SourceLink(pin.unit, pin, owners[pin.unit]))


def _slow_interfaces_down(network: Network) -> None:
    """An interface has no states, so it need not work more often than the slower of its neighbours."""
    steps = {runner: runner.step for runner in network.runners}
    for link in network.streams:
        for runner, neighbour in ((link.sender, link.receiver), (link.receiver, link.sender)):
            if isinstance(runner.component, InterfaceComponent):
                runner.step = max(runner.step, steps[neighbour])
