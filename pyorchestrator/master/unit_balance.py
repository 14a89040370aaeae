"""One unit's balance: in + gas + dosed + declared + leaks - out - stored = residual.

Every term is metered or worked out from its cause, and none is found by difference. So a fault in a unit
shows in its residual.
"""

from dataclasses import dataclass, field

import numpy as np

from pyorchestrator.chemistry import content_of_mole
from pyorchestrator.chemistry.composition import in_words
from pyorchestrator.master.component import Array, held
from pyorchestrator.master.contents import Loads
from pyorchestrator.matrices import Matrix
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.accounts import ledger_rates
from pyorchestrator.plant.flowsheet import OUTLET

CLOSED = 1e-11  # of the largest term: a smaller gap is rounding
# An older checkpoint has no meters for leaks. A run that resumes one books the unit's remainder as its leak.
_UNMETERED = "the unit's whole remainder, as the resumed checkpoint has no meter for its leak"
_CO2 = {name: float(grams.value) for name, grams in content_of_mole("CO2").items()}


@dataclass
class UnitBalance:
    """`leaks` and `not_tracked` are by cause. The second is a part of the term `declared`."""

    terms: dict[str, Array]
    leaks: dict[str, Array] = field(default_factory=dict)
    not_tracked: dict[str, Array] = field(default_factory=dict)

    @property
    def residual(self) -> Array:
        terms = self.terms
        gains = terms["in"] + terms["gas"] + terms["dosed"] + terms["declared"] + sum(self.leaks.values())
        return gains - terms["out"] - terms["stored"]


def unit_balance(plant: Plant, unit: Unit, loads: Loads) -> UnitBalance:
    name, matrix = unit.name, unit.matrix
    declared, declared_gas = (loads.by_quantity(Pin(name, array)) for array in ("declared", "declared_gas"))
    released, gaps = _reactions(plant, unit, loads)
    balance = UnitBalance(
        {
            "in": sum((loads.net(*inlet) for inlet in metered_inlets(unit, loads)), loads.zero),
            "out": sum(
                (loads.net(stream.pin, stream.matrix) for stream in unit.outlets.values()), loads.zero
            ),
            "gas": loads.net(Pin(name, "gas"), matrix) + declared_gas - released,
            "dosed": loads.net(Pin(name, "dosed"), matrix),
            "declared": declared - declared_gas,
            "stored": loads.net(held(name), matrix),
        }
    )
    if "leak" in ledger_rates(unit) and not unit.foreign and Pin(name, "leak") not in loads.rates:
        gaps[_UNMETERED] = -balance.residual - sum(gaps.values())
    _book_gaps(balance, gaps | _published_leaks(unit, loads), unit, loads)
    return balance


def metered_inlets(unit: Unit, loads: Loads) -> list[tuple[Pin, Matrix]]:
    """Inside an FMU, one meter serves both ends of a stream."""
    inlets = []
    for port, stream in unit.inlets.items():
        inlet = Pin(unit.name, port)
        inlets.append((inlet if inlet in loads.rates else stream.pin, stream.matrix))
    return inlets


def _book_gaps(balance: UnitBalance, gaps: dict[str, Array], unit: Unit, loads: Loads) -> None:
    """A gap is a leak, unless one of the unit's matrices does not track that quantity at all."""
    is_tracked, whole = loads.zero + 1, sum(gaps.values(), loads.zero)
    for place, quantity in enumerate(loads.quantities):
        blind = sorted({matrix.name for matrix in unit.ports.values() if not matrix.tracks(quantity)})
        if blind:
            is_tracked[place] = 0
            cause = f"{in_words(quantity)} is not tracked in {' or '.join(blind)}"
            balance.not_tracked[cause] = whole * loads.only(quantity)
    balance.leaks = {cause: gap * is_tracked for cause, gap in gaps.items()}
    balance.terms["declared"] = balance.terms["declared"] + sum(balance.not_tracked.values())


def _reactions(plant: Plant, unit: Unit, loads: Loads) -> tuple[Array, dict[str, Array]]:
    """Return what the processes give to species that have no state, and what each process creates."""
    matrix, turnover = unit.matrix, loads.rates.get(Pin(unit.name, "turnover"))
    if matrix is None or turnover is None or not loads.quantities:
        return loads.zero, {}
    parameters = plant.kinetic_parameters(matrix, unit)
    tracked = matrix.stoichiometry(parameters)[np.newaxis] * loads.contents[matrix][:, np.newaxis]
    terms = np.array(list(matrix.balance_terms(loads.quantities, parameters).values()))
    released = terms[:, :, len(matrix.names) :].sum(axis=2)  # by quantity and process
    if matrix.gives_off_co2:
        spare_carbon = -loads.only("C") @ (tracked.sum(axis=2) + released)
        released += np.outer([_CO2.get(name, 0) / _CO2["C"] for name in loads.quantities], spare_carbon)
    gaps = _beyond_rounding(tracked.sum(axis=2) + released, np.abs(tracked).max(axis=2)) * turnover
    causes = [f"{matrix.name} {process.name}" for process in matrix.processes]
    return released @ turnover, dict(zip(causes, gaps.T, strict=True))


def _published_leaks(unit: Unit, loads: Loads) -> dict[str, Array]:
    """Return the leaks that a model with an `imbalance` works out itself."""
    if (leak := Pin(unit.name, "leak")) not in loads.rates:
        return {}
    matrix = unit.ports["inlet"]
    stated = loads.net(leak, matrix) + loads.net(held(unit.name, "leakHeld"), matrix)
    size = loads.gross(*metered_inlets(unit, loads)[0])
    leaks = {unit.outline.imbalance: stated}
    if Pin(unit.name, "converted") in loads.rates:
        leaks |= _conversion_leaks(unit, loads)
    return {cause: _beyond_rounding(amounts, size) for cause, amounts in leaks.items()}


def _conversion_leaks(unit: Unit, loads: Loads) -> dict[str, Array]:
    """A converter keeps COD, and nitrogen as it counts it. Its products hold the rest as it happens to come.

    Those products are the conversion's own, and not the outlet's.
    """
    inlet, origin = metered_inlets(unit, loads)[0]
    destination = unit.ports[OUTLET]
    fed, lost = loads.components(inlet, origin), -loads.components(Pin(unit.name, "leak"), origin)
    products = loads.components(Pin(unit.name, "converted"), destination)
    contents = np.hstack([loads.contents[origin], loads.contents[destination]])
    gains = contents * np.concatenate([lost - fed, products])  # by quantity and component
    is_organic = loads.only("COD") @ contents > 0
    unkept = 1 - loads.only("COD", "N")
    leaks = {
        "the converter does not keep the elements of organic matter": gains @ is_organic * unkept,
        "the converter does not keep inorganic carbon and salts": gains @ ~is_organic * unkept,
    }
    if (counted := loads.rates.get(Pin(unit.name, "countedNitrogen"))) is not None:
        recount = contents @ np.concatenate([-fed, products]) - (counted[1] - counted[0])
        leaks["the converter's nitrogen contents are not those of the matrices"] = recount * loads.only("N")
    return leaks


def _beyond_rounding(gaps: Array, sizes: Array) -> Array:
    return np.where(np.abs(gaps) > CLOSED * sizes, gaps, 0)
