"""Finds a plant's tanks, the separators that keep its sludge, and the streams by which that leaves.

Sludge follows every stream of its own matrix, but for the clarified water of a separator.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from pyorchestrator.graphs import cyclic_blocks, reachable
from pyorchestrator.plant.flowsheet import OUTLET, Plant, Stream, Unit
from pyorchestrator.plant.treatment import downstream, has_kinetics

_SLUDGE_WORDS = ("sludge", "underflow", "retentate")  # in the name of an outlet


@dataclass(frozen=True)
class Sludge:
    """Tanks that share their sludge, with the units through which it passes from one to the next."""

    tanks: tuple[Unit, ...]  # in the direction of the flow
    separators: tuple[Unit, ...]  # that return or keep it; a batch reactor is both a tank and one of these
    units: tuple[Unit, ...]  # these, and the mixers, pumps and dosing between them
    feeds: tuple[Stream, ...]  # all that enter those units from outside
    overflows: tuple[Stream, ...]  # the treated water that leaves them
    wastes: tuple[Stream, ...]  # all else that leaves them

    @property
    def outflows(self) -> tuple[Stream, ...]:
        return self.overflows + self.wastes

    @property
    def name(self) -> str:
        return (self.separators or self.tanks)[-1].name

    @property
    def unknown(self) -> list[Unit]:
        """The units that may hold some of the sludge, and do not show how much."""
        others = (unit for unit in self.units if not is_tank(unit) and not is_separator(unit))
        return [unit for unit in others if has_kinetics(unit) or _is_black_box(unit)]


def volume_name(unit: Unit) -> str | None:
    entries = unit.outline.entries
    return next((name for name in ("volume", "V") if name in entries and not entries[name].shape), None)


def is_tank(unit: Unit) -> bool:
    """A tank has a volume, and reactions in a matrix with oxygen. One that gives methane is a digester."""
    reacts = has_kinetics(unit) or _is_black_box(unit)
    is_open = bool(unit.matrix and unit.matrix.oxygen) and "methane" not in unit.outline.entries
    has_ports = bool(unit.inlets) and unit.ports.get(OUTLET) is unit.matrix
    return reacts and is_open and has_ports and volume_name(unit) is not None


def is_separator(unit: Unit) -> bool:
    """A separator has an outlet for sludge, and one for the water that it has clarified."""
    return 0 < len(sludge_outlets(unit)) < len(unit.outlets)


def sludge_outlets(unit: Unit) -> list[Stream]:
    return list(filter(_carries_sludge, unit.outlets.values()))


def is_settling_basin(unit: Unit) -> bool:
    """A settler has an area and a height. A membrane has an area too, but no height."""
    return {"area", "height"} <= unit.outline.entries.keys()


def settling_area(unit: Unit) -> float:
    """Return a settler's surface in m2. It is 0 for any other unit, and where the surface is not known."""
    if not is_settling_basin(unit):
        return 0
    area = unit.values.get("area", unit.outline.entries["area"].default)
    return area if isinstance(area, int | float) else 0


def sludge_stages(plant: Plant) -> list[Sludge]:
    """Return each sludge that a separator returns or keeps, in the water line or beside it."""
    onward = _sludge_paths(plant)
    blocks = ([plant.units[name] for name in block] for block in cyclic_blocks(onward))
    kept = [block for block in blocks if any(map(is_tank, block)) and any(map(is_separator, block))]
    stages = [_sludge_in(plant, {unit.name for unit in block}) for block in kept]
    order = list(plant.units)
    return sorted(stages, key=lambda stage: order.index(stage.tanks[0].name))


def activated_sludge(plant: Plant) -> Sludge | None:
    """Return the stages of the water line as one. If it has none, as in a lagoon, its tanks count."""
    stages = sludge_stages(plant)
    wastes = {stream for stage in stages for stream in stage.wastes}

    def is_water(stream: Stream) -> bool:
        return stream not in wastes and not _carries_sludge(stream)

    water_line = downstream(plant, _sewage_sources(plant), is_water)
    stages = [stage for stage in stages if stage.tanks[0].name in water_line]
    if len(stages) == 1:
        return stages[0]
    members = {unit.name for stage in stages for unit in stage.units}
    members = members or {name for name in water_line if is_tank(plant.units[name])}
    # What passes from one stage or tank to the next has not left the sludge.
    apart = {name for name, unit in plant.units.items() if is_separator(unit)} - members
    links = [
        (stream.unit, pin.unit)
        for stream, pin in plant.receivers.items()
        if is_water(stream) and stream.unit not in apart
    ]
    backwards = [(receiver, sender) for sender, receiver in links]
    between = reachable(_graph(links), members) & reachable(_graph(backwards), members)
    return _sludge_in(plant, between, wastes) if between else None


def _carries_sludge(stream: Stream) -> bool:
    return any(word in stream.port for word in _SLUDGE_WORDS)


def _is_black_box(unit: Unit) -> bool:
    return bool(unit.foreign and not unit.model and not unit.interface and len(unit.outlets) == 1)


def _sewage_sources(plant: Plant) -> list[str]:
    influent = plant.sources.get(plant.evaluation.get("influent", "influent"))
    return [
        name for name, source in plant.sources.items() if not influent or source.matrix is influent.matrix
    ]


def _graph(links: Iterable[tuple[str, str]]) -> dict[str, list[str]]:
    graph: dict[str, list[str]] = {}
    for sender, receiver in links:
        graph.setdefault(sender, []).append(receiver)
    return graph


def _sludge_paths(plant: Plant) -> dict[str, list[str]]:
    """Return the units to which each unit passes its sludge on."""
    onward: dict[str, list[str]] = {name: [] for name in plant.units}
    for stream, pin in plant.receivers.items():
        sender = plant.units.get(stream.unit)
        if sender and len(set(sender.ports.values())) == 1 and not _is_clarified(plant, stream):
            onward[sender.name].append(pin.unit)
    return onward


def _is_clarified(plant: Plant, stream: Stream) -> bool:
    return is_separator(plant.units[stream.unit]) and not _carries_sludge(stream)


def _sludge_in(plant: Plant, names: Collection[str], wastes: Collection[Stream] | None = None) -> Sludge:
    """Unless the `wastes` are known, they are all outflows that no separator has clarified."""
    units = _along_the_flow(plant, names)
    receivers = plant.receivers
    leaving = [
        stream
        for unit in units
        for stream in unit.outlets.values()
        if stream not in receivers or receivers[stream].unit not in names
    ]
    if wastes is None:
        wastes = [stream for stream in leaving if not _is_clarified(plant, stream)]
    return Sludge(
        tanks=tuple(filter(is_tank, units)),
        separators=tuple(filter(is_separator, units)),
        units=tuple(units),
        feeds=tuple(stream for unit in units for stream in unit.inlets.values() if stream.unit not in names),
        overflows=tuple(stream for stream in leaving if stream not in wastes),
        wastes=tuple(stream for stream in leaving if stream in wastes),
    )


def _along_the_flow(plant: Plant, names: Collection[str]) -> list[Unit]:
    """Put each unit after those whose main outlet feeds it, and otherwise keep the file's order."""
    fed_by = {
        name: [stream.unit for stream in unit.inlets.values() if stream.port == OUTLET]
        for name, unit in plant.units.items()
        if name in names
    }
    return [plant.units[name] for block in cyclic_blocks(fed_by) for name in block]
