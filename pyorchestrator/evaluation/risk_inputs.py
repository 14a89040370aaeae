"""The operating conditions that the rules of the settling risks judge, sample by sample."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pyorchestrator.evaluation.samples import Samples
from pyorchestrator.evaluation.tanks import LEAST_AERATION, TankSamples, samples_of
from pyorchestrator.master import Record
from pyorchestrator.master.contents import GRAMS_PER_KILOGRAM
from pyorchestrator.matrices import roles
from pyorchestrator.plant.flowsheet import Pin, Stream, Unit
from pyorchestrator.plant.probes import content_name
from pyorchestrator.plant.risk_probes import (
    RETURN,
    carbon_doses,
    first_tanks,
    in_port,
    in_settler,
    matrix_of,
    sewage,
)
from pyorchestrator.plant.sludge import Sludge

OXYGEN_PER_NITRATE = 2.86  # g O2 per g N, as the benchmark rounds it
# The nitrate whose nitrogen gas the water can still dissolve, in g N/m3 at 0 degC, and its fall per degree.
DISSOLVABLE, DISSOLVABLE_SLOPE = 11.003972, 0.020295
LEAST_RETURN = 1.0  # m3/d, which the benchmark adds to the return flow
PAUSE = 0.1  # of the mean load of waste sludge; below it, wasting pauses
AGES = (1e-3, 1e3)  # d: the SRT of empty tanks, and of those that nothing leaves
_TRACE = 1e-12  # stands in for a denominator of zero


@dataclass(frozen=True)
class SettlerConditions:
    temperature: Samples  # degC
    nitrate: Samples  # g N/m3 in the feed
    gas_time: Samples  # d until nitrogen bubbles form
    residence: Samples  # d that the sludge stays


@dataclass(frozen=True)
class Conditions:
    """Each F/M is in kg per kg of biomass and day."""

    bod_to_nitrogen: Samples
    readily_to_slowly: Samples
    removed_load: Samples  # of COD
    fed_load: Samples  # of BOD5
    sludge_age: Samples  # d, not yet filtered
    wasting_pauses: bool
    substrate: Samples  # g COD/m3 in the first tank
    oxygen: Samples  # g/m3 in the first aerated tank
    settlers: list[SettlerConditions]


def conditions_of(record: Record, sludge: Sludge) -> Conditions | None:
    """Return None if the run has no samples of a tank. Of several lanes, the least oxygen counts."""
    plant, matrix, read = record.plant, matrix_of(sludge), _Reader(record, sludge)
    biomass, solids = np.zeros((2, len(record.days[record.in_window])))
    oxygen, aerated = dict[str, Samples](), list[Unit]()
    for tank in sludge.tanks:  # one at a time, as a long run has many samples
        if not (samples := samples_of(record, tank)):
            return None
        biomass += samples.volume * read.held(tank, roles.biomass(matrix))
        solids += samples.suspended
        oxygen[tank.name] = samples.oxygen
        if _is_aerated(samples):
            aerated.append(tank)
    carbon = GRAMS_PER_KILOGRAM * sum(read.variable(unit, "carbon") for unit in carbon_doses(plant, sludge))
    bod = read.raw_load({"BOD5": 1}) + carbon
    removed = (
        read.raw_load({"COD": 1}) + carbon - sum(read.load(stream, "COD") for stream in sludge.overflows)
    )
    wasted = sum(read.load(stream, "TSS") for stream in sludge.wastes)
    leaving = wasted + sum(read.load(stream, "TSS") for stream in sludge.overflows)
    substrate = roles.readily_biodegradable(matrix)
    return Conditions(
        bod_to_nitrogen=_ratio(bod, read.raw_load({"TN": 1})),
        readily_to_slowly=_ratio(
            read.raw_load(substrate) + carbon, read.raw_load(roles.slowly_biodegradable(matrix))
        ),
        removed_load=_ratio(removed, biomass),
        fed_load=_ratio(bod, biomass),
        sludge_age=np.clip(_ratio(GRAMS_PER_KILOGRAM * solids, leaving), *AGES),
        wasting_pauses=bool(np.min(wasted) < PAUSE * np.mean(wasted)),
        substrate=np.max(
            [read.held(tank, substrate) for tank in first_tanks(plant, sludge, sludge.tanks)], 0
        ),
        oxygen=np.min([oxygen[tank.name] for tank in first_tanks(plant, sludge, aerated or sludge.tanks)], 0),
        settlers=[read.settler(settler) for settler in sludge.separators],
    )


def _is_aerated(tank: TankSamples) -> bool:
    """Oxygen that a recycle carries in does not count, unless the tank hides its kLa."""
    return bool(np.any(tank.is_aerobic if tank.transfer is None else tank.transfer >= LEAST_AERATION))


def _ratio(numerator: Samples | float, denominator: Samples | float) -> Samples:
    return np.asarray(numerator / np.maximum(denominator, _TRACE))


class _Reader:
    """Reads the probes of `plant/risk_probes.py` over the evaluation window. Loads are in g/d."""

    def __init__(self, record: Record, sludge: Sludge) -> None:
        self._record, self._matrix = record, matrix_of(sludge)
        self._sewage = [record.streams[name] for name in sewage(record.plant, sludge)]
        self._parameters = record.plant.kinetic_parameters(self._matrix, sludge.tanks[-1])

    def variable(self, unit: Unit, name: str) -> Samples:
        return self._samples(Pin(unit.name, name))

    def held(self, tank: Unit, weights: roles.Weights) -> Samples:
        parts = [weight * self.variable(tank, content_name(tank, name)) for name, weight in weights.items()]
        return np.asarray(sum(parts))

    def raw_load(self, weights: roles.Weights) -> Samples:
        loads = [
            weight * source["Q"] * source[name] for source in self._sewage for name, weight in weights.items()
        ]
        return np.asarray(sum(loads))[self._record.in_window]

    def load(self, stream: Stream, total: str) -> Samples:
        flow = self._samples(Pin(stream.unit, f"{stream.port}.Q"))
        contents = self._contents(in_port(stream.unit, stream.port, self._matrix, [total]))
        return flow * self._matrix.derive(total, contents.T, np.nan, self._parameters)

    def settler(self, settler: Unit) -> SettlerConditions:
        """The sludge uses up the feed's oxygen and then denitrifies, both at the rate without oxygen."""
        matrix, temperature = self._matrix, self.variable(settler, "inlet.T")
        contents = self._contents(in_settler(self._record.plant, settler, matrix))
        ((oxygen_name, per_gram),) = matrix.oxygen.items()
        oxygen = contents[matrix.names.index(oxygen_name)] / per_gram
        contents[matrix.names.index(oxygen_name)] = 0

        def total(weights: roles.Weights) -> Samples:
            parts = (
                weight * matrix.derive(name, contents.T, temperature, self._parameters)
                for name, weight in weights.items()
            )
            return sum(parts, np.zeros_like(temperature))

        allowance = DISSOLVABLE * np.exp(-DISSOLVABLE_SLOPE * temperature) + oxygen / OXYGEN_PER_NITRATE
        returned = total({"TSS": 1}) * (self.variable(settler, f"{RETURN}.Q") + LEAST_RETURN)
        return SettlerConditions(
            temperature=temperature,
            nitrate=total(roles.nitrate(matrix)),
            gas_time=_ratio(allowance, total(roles.denitrification(matrix, self._parameters))),
            residence=_ratio(GRAMS_PER_KILOGRAM * self.variable(settler, "solids"), returned),
        )

    def _samples(self, pin: Pin) -> Samples:
        return np.asarray(self._record.probes[pin]()[0, self._record.in_window])

    def _contents(self, probes: Mapping[str, Pin]) -> Samples:
        """Return a row for each component, with zeros for those that are not needed."""
        contents = np.zeros((len(self._matrix.names), len(self._record.days[self._record.in_window])))
        for name, pin in probes.items():
            contents[self._matrix.names.index(name)] = self._samples(pin)
        return contents
