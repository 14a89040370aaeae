"""The tables of a fit, for its page and for the terminal."""

from pyorchestrator.report.text import Cell, HeadAndRows, Summary, unit_text


def parameter_table(summary: Summary) -> HeadAndRows:
    head = ["Parameter", "Before", "Fitted", "95 % from", "to", "Unit", "Determined"]
    rows: list[list[Cell]] = [
        [
            name,
            *(entry[key] for key in ("before", "value", "low", "high")),
            unit_text(entry["unit"]),
            "yes" if entry["identifiable"] else "no",
        ]
        for name, entry in summary["parameters"].items()
    ]
    return head, rows


def error_table(summary: Summary, part: str) -> HeadAndRows:
    """`part` is "fitted" or "held_out"."""
    is_fit = bool(summary["parameters"])
    title = "Held out" if part == "held_out" else "Fitted" if is_fit else "Measured"
    last = "after" if is_fit else "before"
    head = [
        title,
        "Samples",
        "Mean",
        *(["RMSE before", "RMSE after"] if is_fit else ["RMSE"]),
        "RMSE of the mean",
        "Bias",
        "NSE",
        "Unit",
    ]
    rows: list[list[Cell]] = []
    for name, entry in summary["measured"].items():
        if figures := entry.get(part):
            before = [figures.get("before", {}).get("rmse")] if is_fit else []
            final = figures[last]
            errors = [final["rmse"], figures["rmse_of_mean"], final["bias"], final["nse"]]
            rows.append([name, figures["count"], figures["mean"], *before, *errors, unit_text(entry["unit"])])
    return head, rows


def correlation_table(summary: Summary) -> HeadAndRows:
    names = list(summary["correlations"])
    rows: list[list[Cell]] = [
        [name, *(None if value is None else round(value, 2) for value in row.values())]
        for name, row in summary["correlations"].items()
    ]
    return ["", *names], rows


def scatter_table(summary: Summary) -> HeadAndRows:
    head = ["Column", "Error of a sample", "Unit", "Correlated over, d", "Samples", "Count as", "Outliers"]
    rows: list[list[Cell]] = [
        [
            name,
            scatter["error"],
            unit_text(entry["unit"]),
            scatter["correlation_days"],
            entry["fitted"]["count"],
            round(scatter["effective_count"]),
            len(scatter["outlier_rows"]),
        ]
        for name, entry in summary["measured"].items()
        if (scatter := entry.get("scatter"))
    ]
    return head, rows


def start_table(summary: Summary) -> HeadAndRows:
    rows: list[list[Cell]] = []
    for number, start in enumerate(summary["starts"], 1):
        rows.append([f"Start {number} began at", *start["begin"].values(), None])
        rows.append(["and ended at", *start["end"].values(), start["cost"]])
    return ["", *summary["parameters"], "Cost"], rows
