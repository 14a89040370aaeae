"""Warns of each unit that loses or creates mass which nothing explains."""

from collections.abc import Iterator

import numpy as np

from pyorchestrator.chemistry.composition import in_words
from pyorchestrator.master.component import Accounts, Array, held
from pyorchestrator.master.contents import Loads
from pyorchestrator.master.ledger import MAIN_QUANTITIES, Ledger, load_unit
from pyorchestrator.master.unit_balance import metered_inlets
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.flowsheet import OUTLET

# Of the load through the unit, or of the plant's supply if that is less: a recycle must not hide a loss.
NOTICEABLE = 1e-3
NOTICEABLE_IF_SAMPLED = 1e-2  # a foreign FMU's loads are estimates
INTEGRATION = 1e-5  # of the load through the unit
ROUNDING = 1e-9  # of what it holds
LEAST_WATER = 1e-9  # m3
WATER = ("H", "O")  # the water that fast equilibria make is integrated too coarsely to blame a unit


def unexplained(ledger: Ledger, final: Accounts, days: float) -> Iterator[str]:
    """`final` has the accounts at the end of the ledger's `days`."""
    plant, loads = ledger.plant, ledger.loads
    stores = Loads(plant, final, days)
    supply = ledger.gross_influent() + sum(_exchanged(unit, loads) for unit in plant.units.values())
    for name, balance in ledger.units.items():
        if _is_opaque(unit := plant.units[name], loads):
            continue
        through = _throughput(unit, loads)
        allowed = (NOTICEABLE_IF_SAMPLED if unit.foreign else NOTICEABLE) * np.minimum(through, supply)
        allowed += INTEGRATION * through + ROUNDING * stores.gross(held(name), unit.matrix)
        residuals = zip(loads.quantities, balance.residual, allowed, strict=True)
        if faults := {kind: gap for kind, gap, most in residuals if abs(gap) > most and kind not in WATER}:
            yield f"'{name}' {_in_figures(faults)}, and nothing explains that. {_advice(unit, loads)}"


def lost_water(plant: Plant, changes: Accounts) -> Iterator[str]:
    """Judge the water of each foreign FMU, even if it shows only its ports. `changes` span the run."""
    supply = sum(changes[Pin(name, OUTLET)][0] for name in plant.sources)
    for name, unit in plant.units.items():
        if not (unit.foreign and unit.inlets and unit.outlets):
            continue
        entered, left = (
            sum(changes[Pin(name, port)][0] for port in ports) for ports in (unit.inlets, unit.outlets)
        )
        through, stored = max(entered, left), changes.get(held(name, "V"))
        lost = entered - left - (0 if stored is None else stored[0])
        if abs(lost) > NOTICEABLE_IF_SAMPLED * min(through, supply) + INTEGRATION * through + LEAST_WATER:
            advice = " If it stores the difference, map its volume in m3 as 'V'." if stored is None else ""
            yield (
                f"unit '{name}' ({unit.foreign.fmu.path}): it {'loses' if lost > 0 else 'creates'} water: "
                f"{entered:.5g} m3 went in, and {left:.5g} came out. Check its flows and their units.{advice}"
            )


def _throughput(unit: Unit, loads: Loads) -> Array:
    entering = sum((loads.gross(*inlet) for inlet in metered_inlets(unit, loads)), loads.zero)
    leaving = sum((loads.gross(stream.pin, stream.matrix) for stream in unit.outlets.values()), loads.zero)
    return np.maximum(entering, leaving) + _exchanged(unit, loads)


def _exchanged(unit: Unit, loads: Loads) -> Array:
    """Return what a unit takes from, or gives to, the air, a dosing pump and its own store."""
    accounts = (Pin(unit.name, "gas"), Pin(unit.name, "dosed"), held(unit.name))
    return sum((loads.gross(account, unit.matrix) for account in accounts), loads.zero)


def _is_opaque(unit: Unit, loads: Loads) -> bool:
    """Tell whether a foreign FMU shows only its ports, and may store or convert mass behind them."""
    books = {held(unit.name), Pin(unit.name, "declared"), Pin(unit.name, "leak")}
    if not unit.foreign or books & loads.rates.keys():
        return False
    replaced = unit.foreign.inherited
    return bool(unit.interface or not replaced or replaced & {"held", "dosed", "leak"})


def _in_figures(faults: dict[str, float]) -> str:
    shown = [quantity for quantity in faults if quantity in MAIN_QUANTITIES] or list(faults)
    clauses = []
    for verb, sign in (("loses", 1), ("creates", -1)):
        amounts = [
            f"{abs(faults[quantity]):.4g} {load_unit(quantity)} of {in_words(quantity)}"
            for quantity in shown
            if sign * faults[quantity] > 0
        ]
        if amounts:
            clauses.append(f"{verb} {', '.join(amounts)}")
    return " and ".join(clauses)


def _advice(unit: Unit, loads: Loads) -> str:
    if unit.outline.imbalance and Pin(unit.name, "leak") not in loads.rates:
        return "An 'imbalance' counts only as far as the unit works it out, in its array 'leak'."
    if unit.interface:
        return "Check what converts its feed."
    return (
        "Check its balances. If it stores, reacts, doses or exchanges gas, give the ledger its arrays "
        "'held', 'turnover', 'dosed' or 'gas'."
    )
