"""A run's N2O, its emission factors, and the CO2 equivalents of N2O, methane and energy."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from pyorchestrator.evaluation import emissions
from pyorchestrator.evaluation.emissions import METHANE, N2O
from pyorchestrator.evaluation.settings import GreenhouseFactors, Settings, read_settings
from pyorchestrator.master import Record
from pyorchestrator.matrices.totals import component_sums
from pyorchestrator.plant import Plant, Unit

N2O_PER_NITROGEN = 44 / 28
HIGH_FACTOR = 5.0  # % of the influent's nitrogen: about three times the IPCC's default

# A total that lacks N2O has another name, so that it is never set beside a whole one.
GREENHOUSE_UNITS = {
    "N2O": "kg N/d",
    "N2O_dissolved": "kg N/d",
    "N2O_factor": "% of influent N",
    "N2O_factor_removed": "% of N removed",
    "CO2e": "kg CO2e/d",
    "CO2e_without_N2O": "kg CO2e/d",
}

Figures = dict[str, float]


@dataclass(frozen=True)
class Footprint:
    """`shares` splits the indices that are sums. `factors` are those that were used."""

    indices: Figures = field(default_factory=dict)
    shares: dict[str, Figures] = field(default_factory=dict)
    factors: Figures = field(default_factory=dict)


def electricity(indices: Mapping[str, float]) -> float:
    """Return the kWh/d for aeration, pumping and mixing."""
    return indices.get("AE", 0.0) + indices.get("PE", 0.0) + indices.get("ME", 0.0)


def greenhouse_indices(plant: Plant, settings: Settings) -> list[str]:
    """Return a plant's greenhouse indices. Without N2O it has none, unless its file gives the factors."""
    if not emissions.emitters(N2O, plant):
        return ["CO2e_without_N2O"] if "greenhouse" in settings.model_fields_set else []
    names = ["N2O", "N2O_dissolved", "CO2e"]
    if settings.influent in plant.streams:
        names.append("N2O_factor")
        if settings.effluent in plant.streams:
            names.append("N2O_factor_removed")
    return names


def footprint(record: Record, settings: Settings, totals: Mapping[str, float]) -> Footprint:
    """`totals` has the indices of energy and methane."""
    names, factors = greenhouse_indices(record.plant, settings), settings.greenhouse
    if not names:
        return Footprint()
    others = _methane_and_energy(record, factors, totals)
    if "N2O" not in names:
        shares = {"CO2e_without_N2O": others}
        return Footprint(_sums(shares), shares, factors.model_dump(exclude={"gwp_N2O"}))
    shares = {"N2O": emissions.to_the_air(N2O, record), "N2O_dissolved": emissions.dissolved(N2O, record)}
    emitted, dissolved = _sums(shares).values()
    warming = factors.gwp_N2O * N2O_PER_NITROGEN
    shares["CO2e"] = {
        "N2O": warming * emitted,
        "dissolved_N2O": warming * factors.dissolved_escape * dissolved,
        **others,
    }
    indices = _sums(shares)
    if "N2O_factor" in names and (fed := _nitrogen(record, settings.influent)) > 0:
        indices["N2O_factor"] = 100 * emitted / fed
        if "N2O_factor_removed" in names:
            removed = fed - _nitrogen(record, settings.effluent)
            if removed > 1e-6 * fed:
                indices["N2O_factor_removed"] = 100 * emitted / removed
    return Footprint(indices, shares, factors.model_dump())


def greenhouse_warnings(plant: Plant) -> Iterator[str]:
    yield from emissions.unstripped(plant)
    if not greenhouse_indices(plant, read_settings(plant)):
        return
    for gas in (N2O, METHANE):
        for name, unit in emissions.emitters(gas, plant).items():
            if arrays := emissions.missing_arrays(gas, unit):
                yield (
                    f"the FMU of '{name}' does not show what it emits, so the {gas} and the CO2 equivalents "
                    f"leave that out, and may be too low. Map its {' and '.join(map(repr, arrays))} under "
                    f"[units.{name}.foreign.variables]."
                )


def greenhouse_notes(plant: Plant, indices: Mapping[str, float]) -> Iterator[str]:
    """Tell what the figures leave out."""
    settings, emitters = read_settings(plant), emissions.emitters(N2O, plant)
    blind = {
        name: unit.matrix
        for name, unit in plant.units.items()
        if unit.matrix and name not in emitters and emissions.can_emit(unit)
        if not emissions.has_biogas(unit)
    }
    for matrix in dict.fromkeys(blind.values()):
        for name in emissions.forms_of(N2O, matrix):
            yield f"{matrix.path.name} gives {name} no 'gas', so no tank strips it, and no emission is known."
    if not (names := greenhouse_indices(plant, settings)):
        return
    if not emitters:
        yield "N2O is not modelled, so the CO2 equivalents leave it out. It is often their largest part."
        return
    if blind:
        yield f"N2O is not modelled in {', '.join(blind)}, so N2O and CO2e leave out what is emitted there."
    still = [name for name, unit in emitters.items() if _strips_nothing(unit)]
    if still:
        yield f"with no air, no N2O is stripped in {', '.join(still)}. Set kLa_surface for an open surface."
    if "N2O_factor" not in names:
        yield "there is no emission factor, as the plant has no influent. Name it under [evaluation]."
    elif indices.get("N2O_factor", 0) > HIGH_FACTOR:
        yield (
            f"{indices['N2O_factor']:.3g} % of the influent's nitrogen is emitted as N2O, where the IPCC's "
            "default is 1.6 %. Calibrate the model on measured N2O before you report it."
        )


def _strips_nothing(unit: Unit) -> bool:
    """Tell whether a library tank with dissolved gases has neither air nor a stated kLa_surface."""
    if unit.foreign or unit.is_users_model or not (unit.matrix and unit.matrix.dissolved):
        return False
    is_aerated = any(name in unit.wires or unit.values.get(name) for name in ("kLa", "Q_air"))
    return "kLa_surface" in unit.outline.entries and "kLa_surface" not in unit.values and not is_aerated


def _methane_and_energy(record: Record, factors: GreenhouseFactors, totals: Mapping[str, float]) -> Figures:
    stripped = math.fsum(emissions.to_the_air(METHANE, record).values())
    dissolved = math.fsum(emissions.dissolved(METHANE, record).values())
    slipped = factors.methane_slip * totals["MP"]
    burnt = totals["MP"] - slipped
    return {
        "methane": factors.gwp_methane * (slipped + stripped),
        "dissolved_methane": factors.gwp_methane * factors.dissolved_escape * dissolved,
        "electricity": factors.grid_intensity * electricity(totals),
        "heating": factors.heat_intensity * max(0.0, totals["HE"] - factors.methane_heat * burnt),
        "biogas_credit": 0.0 - factors.grid_intensity * factors.methane_electricity * burnt,
    }


def _nitrogen(record: Record, name: str) -> float:
    """Return a stream's load of all nitrogen but N2, in kg/d. Its matrix need not derive TN."""
    stream = record.plant.streams[name]
    matrix = stream.matrix
    values = matrix.values(record.plant.kinetic_parameters(matrix))
    total = component_sums(matrix.components, matrix.processes, values)["total_N"]
    return float(total.evaluate(values | emissions.component_loads(record, stream)))


def _sums(shares: Mapping[str, Figures]) -> Figures:
    return {name: math.fsum(parts.values()) for name, parts in shares.items()}
