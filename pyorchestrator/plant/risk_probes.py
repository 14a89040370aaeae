"""Which plants have settling risks, and what a run samples for them beyond the process figures' probes."""

from collections.abc import Iterable, Iterator

from pyorchestrator.graphs import reachable
from pyorchestrator.matrices import Matrix, roles
from pyorchestrator.plant.flowsheet import Pin, Plant, Unit
from pyorchestrator.plant.probes import content_name, shows
from pyorchestrator.plant.sludge import Sludge, activated_sludge, is_settling_basin
from pyorchestrator.plant.treatment import downstream, sources_feeding

RETURN = "return_sludge"
_TOTALS = ("COD", "BOD5", "TN", "TSS")


def settled_sludge(plant: Plant) -> Sludge | None:
    """Return the activated sludge if only settlers keep it, and no membrane or batch reactor does."""
    sludge = activated_sludge(plant)
    if sludge and sludge.separators and all(map(_is_secondary_settler, sludge.separators)):
        return sludge
    return None


def obstacle(plant: Plant, sludge: Sludge) -> str | None:
    """Tell why the risks of a settled sludge cannot be found."""
    matrix = matrix_of(sludge)
    if any(set(unit.ports.values()) != {matrix} for unit in sludge.units):
        return "the activated sludge has more than one matrix"
    if not (roles.biomass(matrix) and roles.readily_biodegradable(matrix)):
        return f"{matrix.name} has no [influent] table that names its biomass and its substrate"
    if lacking := [name for name in _TOTALS if name not in matrix.derived]:
        return f"{matrix.name} defines no {lacking[0]}"
    if other := [name for name in sewage(plant, sludge) if plant.sources[name].matrix is not matrix]:
        return f"the source '{other[0]}' is not given in {matrix.name}"
    if silent := [*sludge.unknown, *(unit for unit in sludge.separators if not shows(unit, "solids"))]:
        return f"the sludge in '{silent[0].name}' is not known"
    return None


def risk_probes(plant: Plant) -> list[Pin]:
    sludge = settled_sludge(plant)
    return list(_probes(plant, sludge)) if sludge and not obstacle(plant, sludge) else []


def matrix_of(sludge: Sludge) -> Matrix:
    assert sludge.tanks[0].matrix
    return sludge.tanks[0].matrix


def sewage(plant: Plant, sludge: Sludge) -> list[str]:
    """Return the sources whose water reaches the tanks."""
    return sources_feeding(plant, (tank.name for tank in sludge.tanks))


def carbon_doses(plant: Plant, sludge: Sludge) -> list[Unit]:
    """Return the units whose external carbon reaches the tanks. That dosed in another matrix does not."""
    matrix, tanks = matrix_of(sludge), {tank.name for tank in sludge.tanks}
    return [
        unit
        for unit in plant.units.values()
        if shows(unit, "carbon")
        and tanks & {unit.name, *downstream(plant, [unit.name], lambda stream: stream.matrix is matrix)}
    ]


def first_tanks(plant: Plant, sludge: Sludge, among: Iterable[Unit]) -> list[Unit]:
    """Return those tanks that the feed reaches before any other of them: one for each lane."""
    wanted = {tank.name: tank for tank in among}
    onward = {
        unit.name: [
            plant.receivers[stream].unit for stream in unit.outlets.values() if stream not in sludge.outflows
        ]
        for unit in sludge.units
        if unit.name not in wanted
    }
    reached = reachable(onward, [plant.receivers[feed].unit for feed in sludge.feeds])
    return [tank for name, tank in wanted.items() if name in reached]


def in_port(unit: str, port: str, matrix: Matrix, needed: Iterable[str]) -> dict[str, Pin]:
    """Return the probe of each component on which the `needed` quantities depend."""
    used = matrix.dependencies(needed)
    return {name: Pin(unit, f"{port}.c[{k}]") for k, name in enumerate(matrix.names, 1) if name in used}


def in_settler(plant: Plant, settler: Unit, matrix: Matrix) -> dict[str, Pin]:
    """Return the probes of the settled sludge: the feed's solubles, and the underflow's particulates."""
    needed = [*roles.denitrification(matrix, plant.kinetic_parameters(matrix)), *matrix.oxygen, "TSS"]
    needed += roles.nitrate(matrix)
    fed, settled = (in_port(settler.name, port, matrix, needed) for port in ("inlet", RETURN))
    return {name: (settled if matrix.component(name).particulate else fed)[name] for name in fed}


def _is_secondary_settler(unit: Unit) -> bool:
    return is_settling_basin(unit) and {"inlet", RETURN} <= unit.ports.keys()


def _probes(plant: Plant, sludge: Sludge) -> Iterator[Pin]:
    matrix = matrix_of(sludge)
    for tanks, components in (
        (sludge.tanks, roles.biomass(matrix)),
        (first_tanks(plant, sludge, sludge.tanks), roles.readily_biodegradable(matrix)),
    ):
        yield from (Pin(tank.name, content_name(tank, name)) for tank in tanks for name in components)
    yield from (Pin(unit.name, "carbon") for unit in carbon_doses(plant, sludge))
    for stream in sludge.outflows:
        totals = ["TSS", "COD"] if stream in sludge.overflows else ["TSS"]
        yield Pin(stream.unit, f"{stream.port}.Q")
        yield from in_port(stream.unit, stream.port, matrix, totals).values()
    for settler in sludge.separators:
        yield from (Pin(settler.name, name) for name in ("solids", "inlet.T", f"{RETURN}.Q"))
        yield from in_settler(plant, settler, matrix).values()
