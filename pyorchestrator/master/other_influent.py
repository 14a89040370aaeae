"""Tells when the start of a run belongs to another influent than the run's own."""

from collections.abc import Iterator, Mapping

import numpy as np

from pyorchestrator.master.clock import DAY, MINUTE
from pyorchestrator.master.component import Array
from pyorchestrator.master.contents import GRAMS_PER_KILOGRAM
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.matrices import Matrix
from pyorchestrator.plant import Plant

# How far the run's influent may lie from that of its start. BSM1's rain weather stays within these.
SAME_FLOW = 0.25
SAME_LOAD = 0.15
SAME_TEMPERATURE = 2.0  # degC
FORGOTTEN = 100 * DAY  # several sludge ages, after which the start no longer shows


def influent_differences(
    plant: Plant, before: Mapping[str, Schedule], run: Mapping[str, Schedule]
) -> Iterator[str]:
    """Compare the influent `before` day 0 with the run's. A run that opens on the former is a step test."""
    for name, source in plant.sources.items():
        schedule, matrix, parameters = run[name], source.matrix, plant.kinetic_parameters(source.matrix)
        start = _figures(matrix, parameters, before[name].mean())
        differences = _differences(start, _figures(matrix, parameters, schedule.mean()))
        openings = (schedule.values[0], _first_day(schedule))
        if differences and all(_differences(start, _figures(matrix, parameters, row)) for row in openings):
            yield (
                f"the start belongs to another influent: '{name}' has {'; '.join(differences)}. The sludge "
                "takes weeks to adapt, so the results show a plant in transition. For one that has settled "
                'on this influent, add --start influent, or start = "influent" in a study or fit file.'
            )


def _first_day(schedule: Schedule) -> Array:
    rows = schedule.at(np.arange(0, DAY, 15 * MINUTE))
    flow = rows[0]
    return np.concatenate([[flow.mean()], np.average(rows[1:], axis=1, weights=flow if flow.any() else None)])


def _figures(matrix: Matrix, parameters: Mapping[str, float], feed: Array) -> dict[str, tuple[float, str]]:
    """Return the flow, the temperature and the loads: of the totals, or else of each component."""
    flow, temperature, concentrations = feed[0], feed[1], feed[2:]
    figures = {"flow": (flow, "m3/d"), "temperature": (temperature, "degC")}
    totals: dict[str, str] = {
        name: matrix.derived[name].unit for name in ("COD", "TN") if name in matrix.derived
    }
    for name, unit in (totals or {entry.name: entry.unit for entry in matrix.components}).items():
        load = flow * float(matrix.derive(name, concentrations, temperature, parameters))
        is_in_grams = unit.startswith("g") and unit.endswith("/m3")
        if is_in_grams:
            figures[f"{name} load"] = load / GRAMS_PER_KILOGRAM, "kg/d"
        else:
            figures[f"{name} load"] = load, f"m3/d times {unit}"
    return figures


def _differences(start: Mapping[str, tuple[float, str]], run: Mapping[str, tuple[float, str]]) -> list[str]:
    found = []
    for name, (value, unit) in run.items():
        before = start[name][0]
        share = SAME_FLOW if name == "flow" else SAME_LOAD
        if abs(value - before) > (SAME_TEMPERATURE if name == "temperature" else share * abs(before)):
            found.append(f"a {name} of {value:.5g} {unit}, against {before:.5g} before day 0")
    return found
