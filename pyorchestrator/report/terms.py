"""Reads the terms of a summary's ledger as they are shown, with what is not tracked set apart."""

from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from pyorchestrator.chemistry.composition import in_words
from pyorchestrator.plant import Plant
from pyorchestrator.report.text import NOISE

VISIBLE_SHARE = 5e-4  # of what enters; a chart leaves smaller fates to the table

Account = Mapping[str, Any]  # of one quantity, in the plant or in a unit


def amount(account: Account, term: str) -> float:
    entry = account.get(term, 0.0)  # results of version 0.1.0 have no `not_tracked`
    whole = float(sum(entry.values()) if isinstance(entry, Mapping) else entry)
    if term != "declared":
        return whole
    if "units" in account:  # unit by unit, so that nothing is left to rounding
        return sum(amount(entries, term) for entries in account["units"].values())
    return whole - amount(account, "not_tracked")


def entering(account: Account) -> float:
    return float(account["influent"] + account["dosed"])


def other_fates(account: Account) -> dict[str, float]:
    """Return the loads that end in no outflow, gas or interface, as a chart labels them."""
    return {
        "stored in the plant": account["stored"],
        "not tracked by the models": -amount(account, "not_tracked"),
        "imbalance of the models": -amount(account, "leaks"),
        "unexplained": account["residual"],
    }


def with_shares(loads: Mapping[str, float], whole: float) -> dict[str, float]:
    """Keep the loads that would be visible in a chart, and add to each label its share of `whole`."""
    visible = {name: load for name, load in loads.items() if abs(load) > VISIBLE_SHARE * abs(whole)}
    if whole <= 0:
        return visible
    return {f"{name} ({load / whole:z.1%})": load for name, load in visible.items()}


def by_cause(account: Account, term: str) -> dict[str, float]:
    """Add up the units' `leaks` or `not_tracked`."""
    causes: dict[str, float] = defaultdict(float)
    for entries in account["units"].values():
        for cause, load in entries.get(term, {}).items():
            causes[cause] += load
    return causes


def causes_by_quantity(ledger: Mapping[str, Account], term: str) -> dict[str, dict[str, float]]:
    """Return `by_cause` under a heading for each quantity that has any, without what is only rounding."""
    columns = {}
    for quantity, account in ledger.items():
        if causes := {cause: load for cause, load in by_cause(account, term).items() if abs(load) > NOISE}:
            columns[f"{quantity}, {account['unit']}"] = causes
    return columns


def not_tracked_in_words(ledger: Mapping[str, Account], plant: Plant) -> str:
    """Say which matrices do not track which quantities, or nothing if all is tracked."""
    blind: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for quantity, account in ledger.items():
        units = [plant.units[name] for name, terms in account["units"].items() if terms.get("not_tracked")]
        names = {
            matrix.name for unit in units for matrix in unit.ports.values() if not matrix.tracks(quantity)
        }
        if names:
            blind[tuple(sorted(names))].append(in_words(quantity))
    listed = "; ".join(f"{', '.join(words)} in {', '.join(names)}" for names, words in blind.items())
    return f"Not tracked, and so no fault of the model: {listed}." if listed else ""
