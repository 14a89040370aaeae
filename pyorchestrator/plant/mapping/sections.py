"""Splits a group around its foreign units, so that the water passes them without a step's delay."""

from collections.abc import Iterator, Sequence

from pyorchestrator.plant.flowsheet import Plant, Unit

CONTROL_STEP = 1.0  # minutes; the benchmarks' oxygen loops are unstable at the usual 15


def usual_step(plant: Plant, group: str) -> float:
    """Return a group's step in minutes: the protocol's, unless a foreign unit cuts a control loop."""
    is_cut = group in cut_loops(plant) and "step" not in plant.protocol.model_fields_set
    return CONTROL_STEP if is_cut else plant.protocol.step


def cut_loops(plant: Plant) -> set[str | None]:
    """Return the groups in which a foreign unit is a sensor or a controller, or is wired to one."""
    wired = [(unit, plant.units[wire.unit]) for unit in plant.units.values() for wire in unit.wires.values()]
    cut = [pair for pair in wired if any(end.foreign for end in pair) and not all(end.ports for end in pair)]
    return {unit.group for pair in cut for unit in pair}


def split_around_foreign(plant: Plant, name: str, units: Sequence[Unit]) -> Iterator[tuple[str, list[Unit]]]:
    """Yield the built-in units in sections, by the foreign ones upstream of them. Recycles do not count."""
    foreign = [unit.name for unit in units if unit.foreign]
    built_in = {unit.name: unit for unit in units if not unit.foreign}
    if not foreign:
        yield name, list(units)
        return
    upstream: dict[str, set[str]] = {}
    for member in _in_flow_order(plant):
        feeders = {stream.unit for stream in plant.units[member].inlets.values()} & upstream.keys()
        upstream[member] = feeders.intersection(foreign).union(*(upstream[other] for other in feeders))
    places = {member: upstream[member] for member in built_in if built_in[member].ports}
    _place_controls(built_in, places)
    sections: dict[str, list[Unit]] = {}
    for member, unit in built_in.items():
        after = "_and_".join(other for other in foreign if other in places.get(member, ()))
        sections.setdefault(f"{name}_after_{after}" if after else name, []).append(unit)
    yield from sections.items()


def _in_flow_order(plant: Plant) -> list[str]:
    """Order the units so that only recycles run backwards: a depth-first search's, from last to first."""
    fed: dict[str, list[str]] = {name: [] for name in (*plant.sources, *plant.units)}
    for stream, pin in plant.receivers.items():
        fed[stream.unit].append(pin.unit)
    seen: set[str] = set()
    finished = []
    path = [("", iter(fed))]
    while path:
        if name := next((receiver for receiver in path[-1][1] if receiver not in seen), None):
            seen.add(name)
            path.append((name, iter(fed[name])))
        else:
            finished.append(path.pop()[0])
    return [name for name in reversed(finished) if name in plant.units]


def _place_controls(units: dict[str, Unit], places: dict[str, set[str]]) -> None:
    """Put each sensor and controller with what it measures, or else with what it moves."""
    wires = [(name, wire.unit) for name, unit in units.items() for wire in unit.wires.values()]
    for pairs in (wires, [*wires, *((origin, name) for name, origin in wires)]):
        while joined := {
            name: places[other]
            for name, other in pairs
            if name in units and name not in places and other in places
        }:
            places |= joined
