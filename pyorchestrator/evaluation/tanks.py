"""What a run's samples and meters say about one tank or one stream, as means over the window."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.evaluation.samples import Samples
from pyorchestrator.master import Record
from pyorchestrator.master.contents import GRAMS_PER_KILOGRAM
from pyorchestrator.plant.flowsheet import Pin, Stream, Unit
from pyorchestrator.plant.holds import OXYGEN
from pyorchestrator.plant.probes import oxygen_name, solids_weights, transfer_name
from pyorchestrator.plant.sludge import is_separator, volume_name

LEAST_AERATION = 1.0  # 1/d of kLa; an actuator's lag never quite reaches zero
LEAST_OXYGEN = 0.5  # g/m3, from which an unaerated tank is aerobic


@dataclass(frozen=True)
class Contents:
    volume: float  # m3
    suspended: float  # kg
    attached: float  # kg
    aerobic_suspended: float  # kg, counted while the tank is aerobic
    aerobic_attached: float
    oxygen: float  # g/m3


@dataclass(frozen=True)
class TankSamples:
    """Over the window, in the units of `Contents`."""

    volume: Samples
    suspended: Samples
    attached: Samples
    oxygen: Samples
    transfer: Samples | None  # kLa in 1/d, if the tank shows it
    is_aerobic: NDArray[np.bool_]


@dataclass(frozen=True)
class HeldOxygen:
    active: float  # the share of the time in which a tank's `DO` acts
    target: float  # g/m3, the means over that time
    reached: float


def contents_of(record: Record, tank: Unit) -> Contents | None:
    if not (seen := samples_of(record, tank)):
        return None
    aerobic = (seen.suspended * seen.is_aerobic, seen.attached * seen.is_aerobic)
    series = (seen.volume, seen.suspended, seen.attached, *aerobic, seen.oxygen)
    return Contents(*(float(np.mean(values)) for values in series))


def samples_of(record: Record, tank: Unit) -> TankSamples | None:
    """Return None if the run lacks samples of the tank's volume, oxygen or solids."""
    assert tank.matrix

    def sampled(name: str | None) -> Samples | None:
        values = record.probe(tank.name, name) if name else None
        return None if values is None else values[record.in_window]

    volume = next((found for name in (volume_name(tank), "V") if (found := sampled(name)) is not None), None)
    if volume is None or not np.mean(volume) > 0 or (oxygen := sampled(oxygen_name(tank))) is None:
        return None
    oxygen = oxygen / next(iter(tank.matrix.oxygen.values()))
    if (solids := sampled("solids")) is None:
        parts = [(weight, sampled(name)) for name, weight in solids_weights(tank).items()]
        solids = (
            volume
            * sum(weight * (np.nan if values is None else values) for weight, values in parts)
            / GRAMS_PER_KILOGRAM
        )
    if not np.isfinite(solids + oxygen).all():
        return None
    if (attached := sampled("attached_solids")) is None:
        attached = np.zeros_like(solids)
    # Oxygen that is left in a settling batch reactor does not reach its sludge.
    is_aerobic = (oxygen >= LEAST_OXYGEN) & ("aerating" not in tank.outline.entries)
    if (transfer := sampled(transfer_name(tank))) is not None:
        # A batch reactor keeps its oxygen while it settles, as nothing reacts then.
        is_aerobic = (transfer >= LEAST_AERATION) | (is_aerobic & (not is_separator(tank)))
    return TankSamples(volume, solids - attached, attached, oxygen, transfer, is_aerobic)


def held_oxygen(record: Record, tank: Unit) -> HeldOxygen | None:
    if OXYGEN not in tank.holds:
        return None
    controller = tank.wires[tank.holds[OXYGEN].input].unit
    active, target, reached = (
        record.means[f"{controller}.{name}"] for name in ("active", "target", "reached")
    )
    return HeldOxygen(active, target / active, reached / active) if active > 0 else None


def oxygen_uptake(record: Record, tank: Unit) -> float | None:
    """Return the kg O2/d that the tank's processes use, if it meters them."""
    turnover = record.rates.get(Pin(tank.name, "turnover"))
    if turnover is None or tank.matrix is None:
        return None
    ((name, per_gram),) = tank.matrix.oxygen.items()
    stoichiometry = tank.matrix.stoichiometry(record.plant.kinetic_parameters(tank.matrix, tank))
    produced = turnover * stoichiometry[:, tank.matrix.names.index(name)]
    # In a tailored model the aeration is a process too, and would cancel the uptake.
    gases = {gas.name for gas in tank.matrix.gases}
    is_reaction = [gases.isdisjoint(process.stoichiometry) for process in tank.matrix.processes]
    return -float(produced[is_reaction].sum()) / per_gram + 0.0


def flow_of(record: Record, stream: Stream) -> float:
    """Return m3/d. The record has every rate in thousands, the flow too."""
    return float(record.rates[stream.pin][0]) * GRAMS_PER_KILOGRAM


def solids_load(record: Record, stream: Stream) -> float:
    """Return kg TSS/d."""
    return float(record.rates[stream.pin][2:] @ [component.solids for component in stream.matrix.components])


def derived_load(record: Record, stream: Stream, quantity: str, added: Samples | float = 0.0) -> float:
    """Return the kg/d of a total such as BOD5 in a stream, with `added` kg/d of its components."""
    flow, warmth = record.rates[stream.pin][:2]
    if flow <= 0:
        return 0.0
    concentrations = (record.rates[stream.pin][2:] + added) / flow
    parameters = record.plant.kinetic_parameters(stream.matrix)
    return float(flow * stream.matrix.derive(quantity, concentrations, warmth / flow, parameters))
