"""Shows the ledger: where each quantity goes, and how well the books close."""

from collections import defaultdict

from markupsafe import Markup

from pyorchestrator.plant import Plant
from pyorchestrator.report.charts import bar_chart
from pyorchestrator.report.terms import (
    Account,
    amount,
    causes_by_quantity,
    entering,
    other_fates,
    with_shares,
)
from pyorchestrator.report.text import NOISE, Cell, Summary, number, table

# For each chart: its title, the total that a laboratory would measure, and what the ledger counts beside it.
FATES = {
    "COD": ("Where COD goes", "COD", "oxygen, nitrate and N2 in the outflows"),
    "C": ("Where carbon goes", "", ""),
    "N": ("Where nitrogen goes", "TN", "N2 dissolved in the outflows"),
}
SAMPLING_ERROR = 0.005  # of an outflow, between its mean of samples and its integral

# Each entry of the balance, and +1 where it adds to the water or -1 where it takes from it.
ENTRIES = {
    "influent": ("Influent", 1),
    "dosed": ("Dosed", 1),
    "declared": ("Declared by interfaces", 1),
    "not_tracked": ("Not tracked by the models", 1),
    "leaks": ("Imbalance of the models", 1),
    "gas": ("Gas", 1),
    "outflows": ("Outflow", -1),
    "stored": ("Stored", -1),
    "in_transit": ("In transit between FMUs", -1),
}
UNIT_ENTRIES = {
    "in": "In",
    "out": "Out",
    "dosed": "Dosed",
    "declared": "Declared",
    "not_tracked": "Not tracked",
    "leaks": "Imbalance",
    "gas": "Gas",
    "stored": "Stored",
    "residual": "Residual",
}


def fate_charts(summary: Summary, plant: Plant) -> list[Markup]:
    return [_fate_chart(quantity, summary, plant) for quantity in FATES if quantity in summary["ledger"]]


def ledger_table(summary: Summary) -> Markup:
    """Set the accounts side by side, with what adds to the water positive and what leaves it negative."""
    accounts = summary["ledger"].values()
    rows = _side_by_side([_flows(account) for account in accounts])
    rows.append([Markup("<b>Residual</b>"), *(account["residual"] for account in accounts)])
    rows.append(["Coupling error, over the influent", *(account["coupling_error"] for account in accounts)])
    return table(["", *_heads(summary)], rows)


def cause_table(summary: Summary, term: str) -> Markup:
    columns = causes_by_quantity(summary["ledger"], term)
    return table(["Cause", *columns], _side_by_side(list(columns.values()))) if columns else Markup()


def unit_table(account: Account) -> Markup:
    units = account["units"]
    keys = [key for key in UNIT_ENTRIES if any(amount(entries, key) for entries in units.values())]
    rows = [(name, *(amount(entries, key) for key in keys)) for name, entries in units.items()]
    return table(["Unit", *(UNIT_ENTRIES[key] for key in keys)], rows)


def _heads(summary: Summary) -> list[str]:
    return [f"{name}, {account['unit']}" for name, account in summary["ledger"].items()]


def _side_by_side(columns: list[dict[str, float]]) -> list[list[Cell]]:
    labels = dict.fromkeys(label for column in columns for label in column)
    labels_in_use = [
        label for label in labels if any(abs(column.get(label, 0)) > NOISE for column in columns)
    ]
    return [[label, *(column.get(label) for column in columns)] for label in labels_in_use]


def _flows(account: Account) -> dict[str, float]:
    flows: dict[str, float] = {}
    for key, (label, sign) in ENTRIES.items():
        if key == "outflows":
            flows |= {f"{label}: {name}": sign * value for name, value in account[key].items()}
        else:
            flows[label] = sign * amount(account, key)
    return flows


def _outflows(quantity: str, summary: Summary, plant: Plant) -> dict[str, float]:
    """Show each outflow as it would be measured, so that nitrate does not hide the effluent's COD."""
    _, total, other = FATES[quantity]
    outflows, rest = dict(summary["ledger"][quantity]["outflows"]), 0.0
    for name, load in outflows.items():
        derived, means = plant.streams[name].matrix.derived, summary["streams"][name]
        if total in derived and derived[total].unit.startswith("g "):
            measured = means["Q"] * means[total] / 1000
            if abs(load - measured) > SAMPLING_ERROR * abs(load):
                outflows[name], rest = measured, rest + load - measured
    return outflows | {other: rest}


def _fate_chart(quantity: str, summary: Summary, plant: Plant) -> Markup:
    title, account = FATES[quantity][0], summary["ledger"][quantity]
    fates: dict[str, float] = defaultdict(float, _outflows(quantity, summary, plant))
    for name, entries in account["units"].items():
        fates[f"gas, in {plant.units[name].group or name}"] -= entries["gas"]
    for name, entries in account["units"].items():
        fates[f"declared by {name}"] -= amount(entries, "declared")
    fates |= other_fates(account)
    shown = with_shares(fates, entering(account))
    note = f"{number(entering(account))} {account['unit']} enter with the influent and by dosing."
    return bar_chart(f"{title}, {account['unit']}", {"": shown}, note)
