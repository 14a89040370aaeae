"""Tells of process upsets in a run: those that a reactor's matrix declares, and an overloaded separator."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from pyorchestrator.master.clock import DAY
from pyorchestrator.master.component import Array
from pyorchestrator.master.lookout import is_membrane, is_reactor, looked_at, shows_blanket
from pyorchestrator.master.negatives import negative_concentrations
from pyorchestrator.master.record import Record
from pyorchestrator.master.run import Run
from pyorchestrator.matrices import Matrix
from pyorchestrator.matrices.matrix import Check
from pyorchestrator.matrices.names import TEMPERATURE
from pyorchestrator.plant import Plant, Unit
from pyorchestrator.plant.flowsheet import OUTLET
from pyorchestrator.plant.sludge import is_separator
from pyorchestrator.plant.treatment import downstream

# An overloaded layered settler loses its sludge once the blanket stands at about three quarters of its depth.
HIGH_BLANKET = 0.7
# Thin sludge goes over the weir without forming a blanket. Both are in g TSS/m3.
LOST_SOLIDS = 100.0
MIXED_LIQUOR = 1000.0
THICKEST_AT_MEMBRANE = 40_000.0  # g TSS/m3: several times what a membrane bioreactor is run at
MOST_NAMED = 5  # units in one warning

_OVERFLOW = (
    "the sludge blanket overflows, and sludge is lost with the effluent. Waste more sludge, return more, or "
    "give the settler more area."
)
_HIGH_FLUX = (
    "the flux is above flux_max. A real membrane would foul or fail to pass this flow, which the model does "
    "not show. Give it more area, or buffer the peak flow."
)
_THICK_SLUDGE = (
    "the sludge at the membrane is too thick. A real membrane would clog, which the model does not show. "
    "Waste more sludge, return more, or enlarge the tanks."
)


@dataclass(frozen=True)
class _Upset:
    days: Array  # of the looks that found it
    share: float  # of all looks
    figures: str  # at one of them


def upsets(run: Run, record: Record) -> Iterator[str]:
    """The checks judge the evaluation window. A negative concentration counts whenever it was seen."""
    plant = run.plant
    whole = {unit.name: seen for unit in plant.units.values() if (seen := _looks(run, unit))}
    looks = {name: _in_window(run, *seen) for name, seen in whole.items()}
    reactors = [plant.units[name] for name in looks if is_reactor(plant.units[name])]
    for matrix in dict.fromkeys(unit.matrix for unit in reactors if unit.matrix):
        alike = [unit for unit in reactors if unit.matrix is matrix]
        for check in matrix.checks.values():
            judged = {unit.name: _judge_reactor(plant, unit, check, *looks[unit.name]) for unit in alike}
            found = {name: upset for name, upset in judged.items() if upset}
            if check.downstream:
                sound = judged.keys() - found.keys()
                found = {name: found[name] for name in found if not sound & _after(plant, name, matrix)}
            if found:
                yield _warning(found, check.warning, run.is_steady)
    for name, (days, rows) in looks.items():
        if shows_blanket(plant.units[name]):
            if upset := _judge_settler(plant.units[name], days, rows):
                yield _warning({name: upset}, _OVERFLOW, run.is_steady)
        elif is_membrane(plant.units[name]):
            if upset := _judge_flux(days, rows):
                yield _warning({name: upset}, _HIGH_FLUX, run.is_steady)
            if upset := _judge_retained_sludge(plant.units[name], days, rows):
                yield _warning({name: upset}, _THICK_SLUDGE, run.is_steady)
    yield from _idle_thickeners(record)
    yield from negative_concentrations(record, {unit.name: whole[unit.name] for unit in reactors})


def _looks(run: Run, unit: Unit) -> tuple[Array, Array] | None:
    """Return the days and the values."""
    lookout = run.master.owners[unit.name].lookout
    if not lookout or not lookout.times or not looked_at(unit):
        return None
    first = lookout.times[0] if run.is_steady else 0
    return (np.array(lookout.times) - first) / DAY, lookout.seen(unit)


def _in_window(run: Run, days: Array, rows: Array) -> tuple[Array, Array]:
    """A window that lies between two looks takes the one before it."""
    start, end = (days[0], days[-1]) if run.is_steady else np.array(run.window) / DAY
    last = max(1, int(np.searchsorted(days, end, "right")))
    inside = slice(min(int(np.searchsorted(days, start)), last - 1), last)
    return days[inside], rows[inside]


def _after(plant: Plant, unit: str, matrix: Matrix) -> set[str]:
    return downstream(plant, [unit], lambda stream: stream.matrix is matrix)


def _judge_reactor(plant: Plant, unit: Unit, check: Check, days: Array, rows: Array) -> _Upset | None:
    matrix, looks = unit.matrix, len(days)
    assert matrix
    parameters = plant.kinetic_parameters(matrix, unit)
    values: dict[str, Array] = {}
    for condition in check.conditions:  # one by one, so that a slow one, such as the pH, is seldom needed
        temperature, contents = rows[:, 0], rows[:, 1 : 1 + len(matrix.names)]
        values |= {name: matrix.derive(name, contents, temperature, parameters) for name in condition.names}
        if not (holds := np.broadcast_to(condition.holds(values), len(days))).any():
            return None
        days, rows, values = days[holds], rows[holds], {name: value[holds] for name, value in values.items()}
    shown = [name for name in values if name not in matrix.parameters]
    figures = ", ".join(f"{name} {values[name][-1]:.4g} {_unit_of(matrix, name)}".strip() for name in shown)
    return _Upset(days, len(days) / looks, figures)


def _judge_settler(unit: Unit, days: Array, rows: Array) -> _Upset | None:
    feed_solids, solids = (
        [entry.solids for entry in unit.ports[port].components] for port in ("inlet", OUTLET)
    )
    columns = rows[:, -(2 + len(feed_solids) + len(solids)) :]
    blanket, height = columns[:, 0], columns[:, 1]
    feed, overflow = columns[:, 2 : -len(solids)] @ feed_solids, columns[:, -len(solids) :] @ solids
    loses_sludge = (overflow > LOST_SOLIDS) & (feed > MIXED_LIQUOR)
    holds = (blanket > HIGH_BLANKET * height) | loses_sludge
    if not holds.any():
        return None
    worst = int(np.argmax(np.where(holds, overflow, -np.inf)))
    figures = (
        f"blanket {blanket[worst]:.2g} m of {height[worst]:g} m, overflow {overflow[worst]:.0f} g TSS/m3"
    )
    return _Upset(days[holds], float(holds.mean()), figures)


def _judge_flux(days: Array, rows: Array) -> _Upset | None:
    flux, greatest = rows[:, -2], rows[:, -1]
    if not (holds := flux > greatest).any():
        return None
    worst = int(np.argmax(flux - greatest))
    figures = f"flux {flux[worst]:.3g} L/(m2 h), against {greatest[worst]:g}"
    return _Upset(days[holds], float(holds.mean()), figures)


def _judge_retained_sludge(unit: Unit, days: Array, rows: Array) -> _Upset | None:
    if "TSS" not in (names := looked_at(unit)):
        return None
    solids = rows[:, names.index("TSS")]
    if not (holds := solids > THICKEST_AT_MEMBRANE).any():
        return None
    figures = f"{solids.max():.0f} g TSS/m3, against {THICKEST_AT_MEMBRANE:.0f}"
    return _Upset(days[holds], float(holds.mean()), figures)


def _idle_thickeners(record: Record) -> Iterator[str]:
    """Warn of each thickener whose mean feed is already as thick as its underflow is meant to be."""
    for unit in record.plant.units.values():
        entry = unit.outline.having("parameter").get("TSS_underflow")
        if unit.foreign or not entry or not is_separator(unit):
            continue
        target = unit.values.get("TSS_underflow", entry.default)
        flow = solids = 0.0  # it has no volume, so what leaves it is its feed
        for stream in unit.outlets.values():
            rates = record.rates[stream.pin]
            flow += rates[0]
            solids += float(rates[2:] @ [component.solids for component in stream.matrix.components])
        if flow > 0 and isinstance(target, int | float) and solids / flow >= target:
            yield (
                f"'{unit.name}' separates nothing: its feed has {solids / flow:.5g} g TSS/m3, and "
                f"TSS_underflow is only {target:g}, so the feed leaves by the underflow as it is. "
                "Give a thicker TSS_underflow, in g/m3: 3 % of solids is 30000."
            )


def _unit_of(matrix: Matrix, name: str) -> str:
    known = {entry.name: entry.unit for entry in matrix.components} | {TEMPERATURE: "degC"}
    known |= {key: entry.unit for key, entry in (matrix.variables | matrix.derived).items()}
    return "" if known.get(name) == "1" else known.get(name, "")


def _warning(found: Mapping[str, _Upset], text: str, is_steady: bool) -> str:
    names = [f"'{name}'" for name in found]
    listed = ", ".join(names[:MOST_NAMED])
    if len(names) > MOST_NAMED:
        listed += f" and {len(names) - MOST_NAMED} more"
    upset = [*found.values()][-1]
    place = f" in {names[-1]}" if len(names) > 1 else ""
    since = "" if is_steady else f" from day {upset.days[0]:.4g}"
    share = "" if upset.share == 1 else f", {100 * upset.share:.2g} % of the time"
    return f"{listed}: {text} Found{place}{since}{share}: {upset.figures or 'always'}."
