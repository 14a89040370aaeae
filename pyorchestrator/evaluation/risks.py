"""BSM2's risks of bulking, foaming and rising sludge: `risks` in summary.json."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pyorchestrator.evaluation import risk_rules as rules
from pyorchestrator.evaluation.risk_inputs import Conditions, conditions_of
from pyorchestrator.evaluation.samples import Samples
from pyorchestrator.master import Record
from pyorchestrator.plant.risk_probes import obstacle, risk_probes, settled_sludge

SEVERE = 0.8
SLOW, FAST = 3.0, 0.0833  # d: filaments take days to grow, and bubbles two hours to lift the sludge
SAMPLES_AT_ONCE = 16384  # that a rule judges; it takes some twenty arrays of that length
_PAUSES = "wasting pauses, so the settling risks filter the rate of wasting, where BSM2 filters the SRT."


class Risks(NamedTuple):
    figures: dict[str, dict[str, float]]
    notes: list[str]


def settling_risks(record: Record, repeats: bool) -> Risks:
    """Only a plant with activated sludge and a settler has any. With `repeats`, the window is one cycle."""
    plant = record.plant
    if not (sludge := settled_sludge(plant)):
        return Risks({}, [])
    if reason := obstacle(plant, sludge):
        return Risks({}, [f"there are no settling risks, as {reason}."])
    is_sampled = record.probes.keys() >= set(risk_probes(plant))
    if not (is_sampled and (conditions := conditions_of(record, sludge))):
        return Risks({}, ["there are no settling risks, as the run has no samples of some of the tanks."])
    interval = float(record.days[1] - record.days[0]) if len(record.days) > 1 else 0.0
    figures = {
        name: {"mean": min(float(np.mean(risk)), 1.0), "severe_percent": 100 * float(np.mean(risk > SEVERE))}
        for name, risk in _series(conditions, interval, repeats).items()
    }
    return Risks(figures, [_PAUSES] if conditions.wasting_pauses else [])


def filtered(values: Samples, share: float, repeats: bool = False) -> Samples:
    """Return y += share*(value - y). It starts at the first value, or where a cycle of values leaves it."""
    if len(values) == 1 or share >= 1:
        return values
    kept = 1 - share
    # Each pass doubles the number of earlier values that a sample has taken in.
    result, reach = share * values, 1
    while reach < len(values):
        result[reach:] += kept**reach * result[:-reach]
        reach *= 2
    memory = np.exp(np.log(kept) * np.arange(1, len(values) + 1))
    return np.asarray(result + memory * (result[-1] / (1 - memory[-1]) if repeats else values[0]))


def _apply(rule: Callable[..., Samples], *inputs: Samples) -> Samples:
    pieces = (slice(first, first + SAMPLES_AT_ONCE) for first in range(0, len(inputs[0]), SAMPLES_AT_ONCE))
    return np.concatenate([rule(*(values[piece] for values in inputs)) for piece in pieces])


def _series(seen: Conditions, interval: float, repeats: bool) -> dict[str, Samples]:
    def lagged(values: Samples, days: float = SLOW) -> Samples:
        return filtered(values, interval / days, repeats)

    if seen.wasting_pauses:  # the SRT of a pause is next to endless, and would outweigh the rest
        age = 1 / filtered(1 / seen.sludge_age, interval / SLOW, repeats=True)
    else:
        age = lagged(seen.sludge_age)
    load, ratio = seen.fed_load, seen.readily_to_slowly
    temperature = np.mean([settler.temperature for settler in seen.settlers], axis=0)
    # The benchmark's factor for the cold, which favours Microthrix parvicella. It peaks at 5 degC.
    cold = 1.2 * np.exp(-((temperature - 5) ** 2) / 625)
    starved = np.maximum(
        _apply(rules.bulking_by_substrate, seen.substrate, age), _apply(rules.bulking_by_load, load, age)
    )
    rich = np.maximum(
        _apply(rules.rbom_foaming_by_load, load, ratio), _apply(rules.rbom_foaming_by_age, age, ratio)
    )
    rising = [
        _apply(rules.rising, settler.nitrate, settler.gas_time - settler.residence)
        for settler in seen.settlers
    ]
    risks = {
        "low_do_bulking": lagged(_apply(rules.low_do_bulking, seen.removed_load, seen.oxygen)),
        "low_load_bulking": lagged(np.minimum(cold * starved, 1)),
        "nutrient_deficiency": lagged(_apply(rules.nutrient_deficiency, seen.bod_to_nitrogen)),
        "low_load_foaming": lagged(np.minimum(cold * _apply(rules.low_load_foaming, load, age), 1)),
        "rbom_foaming": lagged(rich),
        "rising": np.max([lagged(risk, FAST) for risk in rising], axis=0),
    }
    return risks | {"overall": np.max([*risks.values()], axis=0)}
