"""The benchmarks' indices, from what a run recorded."""

import math
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from pyorchestrator.errors import InputError
from pyorchestrator.evaluation.greenhouse import GREENHOUSE_UNITS, Footprint, footprint
from pyorchestrator.evaluation.samples import Samples, judge_limit, judge_loop
from pyorchestrator.evaluation.settings import Settings, fault, read_settings
from pyorchestrator.master import Record
from pyorchestrator.master.contents import GRAMS_PER_KILOGRAM

# Each total is the sum of one output over all units that have it.
TOTALS = {
    "AE": "aeration_energy",
    "PE": "pumping_energy",
    "ME": "mixing_energy",
    "HE": "heating_energy",
    "EC": "carbon",
    "MP": "methane",
    "acid": "acid",
    "base": "base",
}
INDEX_UNITS = {
    "IQI": "kg PU/d",
    "EQI": "kg PU/d",
    "AE": "kWh/d",
    "PE": "kWh/d",
    "ME": "kWh/d",
    "HE": "kWh/d",
    "SP": "kg SS/d",
    "EC": "kg COD/d",
    "MP": "kg CH4/d",
}

Figures = dict[str, float]


@dataclass(frozen=True)
class Evaluation:
    """`shares` splits an index by pollutant or by unit, and `costs` splits a cost index into its parts."""

    indices: Figures
    index_units: dict[str, str]
    shares: dict[str, Figures]
    costs: dict[str, dict[str, Any]]
    limits: dict[str, Figures]
    loops: dict[str, Figures]
    greenhouse: Figures = field(default_factory=dict)  # the factors behind the CO2 equivalents

    def summary(self) -> dict[str, Any]:
        return asdict(self)


def evaluate(record: Record) -> Evaluation:
    """Judge a run over its window. A quality index is left out where the plant has no stream for it."""
    settings = read_settings(record.plant)
    shares = _quality_shares(record, settings) | _unit_shares(record, settings)
    totals = {name: math.fsum(parts.values()) for name, parts in shares.items()}
    gases = footprint(record, settings, totals)
    costs = _costs(record, settings, _gas_quantities(record, gases) | totals)
    totals |= gases.indices | {name: cost["total"] for name, cost in costs.items()}
    shares |= {name: parts for name, parts in gases.shares.items() if name not in costs}
    units = INDEX_UNITS | GREENHOUSE_UNITS | {name: cost["unit"] for name, cost in costs.items()}
    names = [name for name in dict.fromkeys(["IQI", "EQI", *costs, *units]) if name in totals]
    return Evaluation(
        indices={name: totals[name] for name in names},
        index_units={name: units[name] for name in names},
        shares={name: parts for name, parts in shares.items() if parts},
        costs=costs,
        limits=_limits(record, settings),
        loops=_loops(record, settings),
        greenhouse=gases.factors,
    )


def effluent_samples(record: Record, name: str) -> Samples:
    """Return a quantity of the effluent as it is judged: in BOD5, bypassed water counts as untreated."""
    settings = read_settings(record.plant)
    effluent = record.streams[settings.effluent]
    values = effluent[name]
    for bypass in (record.streams[stream] for stream in settings.bypasses):
        if name == "BOD5" and name in bypass.columns:
            share = np.divide(bypass["Q"], effluent["Q"], out=np.zeros_like(values), where=effluent["Q"] > 0)
            extra_factor = settings.raw_bod - effluent.factors.get(name, 1)
            values = values + extra_factor * share * bypass.as_treated(name)
    return values


def _span(record: Record) -> float:
    return record.window[1] - record.window[0]


def _load(record: Record, stream: str, concentration: Samples) -> float:
    """Return the mean load in kg/d."""
    rows = record.in_window
    return float(np.mean(record.streams[stream]["Q"][rows] * concentration[rows])) / GRAMS_PER_KILOGRAM


def _unsampled(record: Record, stream: str, name: str) -> float:
    """Return the kg/d that a pulsed stream's meter has counted beyond its samples."""
    series, rows = record.streams[stream], record.in_window
    if (mean := series.metered_mean(name, rows)) is None:
        return 0.0
    return series.mean("Q", rows) * mean / GRAMS_PER_KILOGRAM - _load(record, stream, series[name])


def _effluent_load(record: Record, stream: str, name: str) -> float:
    return _load(record, stream, effluent_samples(record, name)) + _unsampled(record, stream, name)


def _quality_shares(record: Record, settings: Settings) -> dict[str, Figures]:
    shares: dict[str, Figures] = {}
    if (influent := record.streams.get(settings.influent)) is not None:
        shares["IQI"] = {}
        for name, weight in settings.weights_for(influent.matrix).items():
            factor = settings.raw_bod if name == "BOD5" else 1
            shares["IQI"][name] = (
                weight * factor * _load(record, settings.influent, influent.as_treated(name))
            )
    if (effluent := record.streams.get(settings.effluent)) is not None:
        shares["EQI"] = {
            name: weight * _effluent_load(record, settings.effluent, name)
            for name, weight in settings.weights_for(effluent.matrix).items()
        }
    return {index: parts for index, parts in shares.items() if parts}


def _unit_shares(record: Record, settings: Settings) -> dict[str, Figures]:
    shares = {index: _by_unit(record.means, output) for index, output in TOTALS.items()}
    shares["SP"] = {
        stream: _load(record, stream, record.streams[stream]["TSS"]) + _unsampled(record, stream, "TSS")
        for stream in settings.sludge
        if stream in record.streams
    }
    if _span(record) > 0:
        stored = _by_unit(record.changes, "solids")
        counted = [unit for unit in stored if unit not in settings.uncounted_solids]
        shares["SP"] |= {f"{unit}.solids": stored[unit] / _span(record) for unit in counted}
    return shares


def _by_unit(values: Figures, output: str) -> Figures:
    suffix = f".{output}"
    return {name.removesuffix(suffix): value for name, value in values.items() if name.endswith(suffix)}


def _gas_quantities(record: Record, gases: Footprint) -> Figures:
    """A user's own signal or output of the same name comes first."""
    quantities = gases.indices | {f"{unit}.N2O": load for unit, load in gases.shares.get("N2O", {}).items()}
    taken = {*record.signals, *record.means}
    return {name: value for name, value in quantities.items() if name not in taken}


def _costs(record: Record, settings: Settings, totals: Figures) -> dict[str, dict[str, Any]]:
    costs = {}
    quantities = _unit_values(record) | record.means | totals
    for name, scheme in settings.schemes().items():
        needs = {need for part in scheme.parts for need in scheme.needs(part)}
        quantities |= _sampled_means(record, needs - quantities.keys())
        try:
            parts = scheme.price(quantities)
        except InputError as error:
            raise fault(record.plant, ["costs", name], str(error)) from None
        quantities[name] = math.fsum(parts.values())
        costs[name] = {"title": scheme.title, "unit": scheme.unit, "total": quantities[name], "parts": parts}
    return costs


def _unit_values(record: Record) -> Figures:
    units = record.plant.units
    return {f"{name}.{key}": value for name, unit in units.items() for key, value in unit.values.items()}


def _sampled_means(record: Record, names: set[str]) -> Figures:
    means = {}
    for name in names:
        stream, _, column = name.partition(".")
        if name in record.signals:
            means[name] = float(np.mean(record.signals[name][record.in_window]))
        elif stream in record.streams and column in record.streams[stream].columns:
            means[name] = record.streams[stream].mean(column, record.in_window)
    return means


def _limits(record: Record, settings: Settings) -> dict[str, Figures]:
    if (effluent := record.streams.get(settings.effluent)) is None:
        return {}
    rows = record.in_window
    _, after_window, _ = rows.indices(len(record.days))
    closing = min(after_window, len(record.days) - 1)
    limits = {}
    for name, limit in settings.limits_for(effluent.matrix).items():
        values = effluent_samples(record, name)
        limits[name] = judge_limit(values[rows], effluent["Q"][rows], values[closing], limit, _span(record))
        if flow := effluent.metered_mean("Q", rows):
            limits[name]["mean"] = GRAMS_PER_KILOGRAM * _effluent_load(record, settings.effluent, name) / flow
    return limits


def _loops(record: Record, settings: Settings) -> dict[str, Figures]:
    def sampled(signal: str | float) -> Any:
        return record.signals[signal][record.in_window] if isinstance(signal, str) else signal

    return {
        name: judge_loop(
            sampled(loop.set_point) - sampled(loop.controlled), sampled(loop.manipulated), _span(record)
        )
        for name, loop in settings.loops.items()
    }
