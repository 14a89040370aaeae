"""Joins units by their streams. A generic unit takes on the matrix of what flows into it."""

from collections.abc import Callable, Mapping

from pyorchestrator.cbim.loading import shipped_routes
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.graphs import cyclic_blocks
from pyorchestrator.matrices import Matrix, load_matrix
from pyorchestrator.plant.declaration import Declaration
from pyorchestrator.plant.flowsheet import OUTLET, Pin, Plant, Source, Stream, Unit
from pyorchestrator.plant.variables import split_name

DEFAULT_GROUP = "plant"
_CONVERTERS = {("asm1", "adm1"): "Converters.ASM1ToADM1", ("adm1", "asm1"): "Converters.ADM1ToASM1"}

Upstream = dict[str, tuple[str, str]]  # for each inlet, the unit or source and its outlet


def find_outlet(text: object, sources: Mapping[str, Source], units: Mapping[str, Unit]) -> tuple[str, str]:
    if not isinstance(text, str):
        raise InputError('name a source, a unit or one of its outlets, as in "settler.return_sludge".')
    if not (parts := split_name(text, [*sources, *units])):
        owner = text.partition(".")[0]
        raise InputError(
            f"'{owner}' is not a unit or a source. {suggest(owner, [*sources, *units], Page.PLANT_FILES)}"
        )
    owner, port = parts[0], parts[1] or OUTLET
    if owner in units:
        outlets = [name for name, declared in units[owner].outline.ports.items() if not declared.is_inlet]
    else:
        outlets = [OUTLET]
    if port not in outlets:
        raise InputError(f"'{owner}' has no outlet '{port}'. {suggest(port, outlets, Page.UNITS)}")
    return owner, port


def stream_at(outlet: tuple[str, str], sources: Mapping[str, Source], units: Mapping[str, Unit]) -> Stream:
    owner, port = outlet
    return Stream(owner, port, sources[owner].matrix if owner in sources else units[owner].ports[port])


def spread_matrices(
    sources: Mapping[str, Source],
    units: Mapping[str, Unit],
    upstream: Mapping[str, Upstream],
    specialise: Callable[[Unit, Matrix | None], None],
) -> None:
    """Call `specialise` for each unit, with the matrix of its inflow once that is known."""
    waiting = dict(units)
    while waiting:
        count = len(waiting)
        for name, unit in list(waiting.items()):
            known = [outlet for outlet in upstream[name].values() if outlet[0] not in waiting]
            if known or unit.matrix or not unit.outline.is_generic:
                specialise(waiting.pop(name), stream_at(known[0], sources, units).matrix if known else None)
        if len(waiting) == count:  # a ring that nothing feeds
            specialise(waiting.pop(next(iter(waiting))), None)


def lacking(unit: Unit, matrix: Matrix) -> list[str]:
    """Return the components and species that a unit needs, and that a matrix does not have."""
    return [name for name in unit.outline.needs if name not in matrix.names and name not in matrix.variables]


def check_streams(plant: Plant) -> None:
    entered: dict[Stream, str] = {}
    # In a recycle, blame the unit with the wrong matrix, and not the mixer that gets its water back.
    for unit in sorted(
        plant.units.values(), key=lambda unit: unit.outline.is_generic and not unit.outline.needs
    ):
        for port, stream in unit.inlets.items():
            keys = ["units", unit.name, port.partition("[")[0]]
            if stream in entered:
                fix = "Divide it with a Hydraulics.Splitter."
                raise plant.error(keys, f"'{stream}' already flows into '{entered[stream]}'. {fix}")
            entered[stream] = unit.name
            if stream.matrix is not unit.ports[port]:
                raise plant.error(keys, _mismatch(plant, stream, unit, unit.ports[port]))
    for name, source in plant.sources.items():
        if Stream(name, OUTLET, source.matrix) not in entered:
            raise plant.error(
                ["sources", name], f"the source '{name}' flows nowhere. Name it as a unit's inlet."
            )
    for unit in plant.units.values():
        for stream in unit.outlets.values():
            if stream not in entered and stream not in plant.streams.values():
                fix = "Name it as a unit's inlet, or under [streams] if it leaves the plant."
                raise plant.error(["units", unit.name], f"the outlet '{stream}' is not connected. {fix}")


def check_wires(plant: Plant) -> None:
    follows = {
        Pin(unit.name, name): wire for unit in plant.units.values() for name, wire in unit.wires.items()
    }
    for block in cyclic_blocks({pin: [wire] for pin, wire in follows.items()}):
        if follows[first := block[0]] in block:
            circle = " and ".join(f"{pin.unit}.{pin.name}" for pin in block)
            raise plant.error(
                ["units", first.unit, first.name],
                f"the wiring of {circle} goes in a circle. Give a number, or a variable that is no input.",
            )


def assign_groups(units: Mapping[str, Unit], declaration: Declaration) -> None:
    """Put each unit that names no group with its nearest neighbour that has one."""
    feeders = {
        name: [stream.unit for stream in unit.inlets.values()] + [wire.unit for wire in unit.wires.values()]
        for name, unit in units.items()
    }
    fed: dict[str, list[str]] = {name: [] for name in units}
    for name, others in feeders.items():
        for other in others:
            if other in units:
                # A hold's controller has no group yet, so a log of its set point joins the unit it serves.
                served = units[name].serves if units[other].log else None
                fed[other].append(served or name)
    waiting = [unit for unit in units.values() if unit.group is None and not (unit.interface or unit.serves)]
    while waiting:
        for unit in waiting:
            near = feeders[unit.name] + fed[unit.name] if unit.inlets else fed[unit.name] + feeders[unit.name]
            unit.group = next(
                (units[other].group for other in near if other in units and units[other].group), None
            )
        if all(unit.group is None for unit in waiting):
            waiting[0].group = DEFAULT_GROUP
        waiting = [unit for unit in waiting if unit.group is None]
    for unit in units.values():
        if unit.serves:
            unit.group = units[unit.serves].group
    groups = [unit.group for unit in units.values() if unit.group]
    for name in declaration.tables.groups:
        if name not in groups:
            raise declaration.error(
                ["groups", name], f"no unit is in '{name}'. {suggest(name, dict.fromkeys(groups))}"
            )


def _mismatch(plant: Plant, stream: Stream, receiver: Unit, wanted: Matrix) -> str:
    missing = lacking(receiver, stream.matrix)

    def serves(matrix: Matrix) -> bool:
        return not lacking(receiver, matrix) if missing else matrix.name == wanted.name

    pair = (stream.matrix.name, wanted.name)
    routes = list(shipped_routes())
    fitting = [
        f'interface = "{route.name}"'
        for route in routes
        if route.origin.stem == stream.matrix.name and serves(load_matrix(route.destination))
    ]
    if pair in _CONVERTERS:
        fitting.append(f'model = "{_CONVERTERS[pair]}"')
    swaps = [
        f"Give '{unit.name}' the interface \"{route.name}\"."
        for unit in plant.units.values()
        if unit.interface and unit.interface.destination is stream.matrix
        for route in routes
        if route.parent == unit.interface.name and route.destination.stem == wanted.name
    ]
    if fitting:
        fix = f"Put a unit with {' or '.join(fitting)} between them."
    else:
        fix = swaps[0] if swaps else "Declare an interface between them."
    others = f", or another matrix with {', '.join(missing)}" if missing else ""
    return f"'{stream}' carries {pair[0]}, and '{receiver.name}' takes {pair[1]}{others}. {fix}"
