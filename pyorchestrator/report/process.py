"""The process figures of a summary, as tables for the terminal and for a page."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup

from pyorchestrator.report.text import NOISE, HeadAndRows, Summary, table

TITLES = {
    "SRT": "SRT",
    "aerobic_SRT": "Aerobic SRT",
    "SRT_with_biofilm": "SRT with the biofilm",
    "F_M": "F/M",
    "volume": "Volume",
    "MLSS": "MLSS",
    "DO": "DO",
    "aerated_DO": "DO with air",
    "OUR": "OUR",
    "HRT": "HRT",
    "attached_solids": "Biofilm",
    "energy_per_m3": "Electricity for the water",
    "energy_per_kg_N": "Electricity for the nitrogen removed",
    "overflow_rate": "Overflow rate",
    "solids_loading": "Solids loading",
    "blanket": "Blanket",
    "highest_blanket": "Highest blanket",
}
KINDS = {"stages": "Sludge of", "tanks": "Tank", "settlers": "Settler"}
COMPARED = ("SRT", "DO", "solids_loading", "blanket")  # of each part, where runs stand side by side


def process_rows(summary: Summary) -> Iterator[HeadAndRows]:
    """Yield the figures of the whole plant, and then a table for each kind of part."""
    process = summary.get("process", {})
    units = process.get("units", {})
    if names := [name for name in TITLES if name in process]:
        yield (
            ["Process", "Value", "Unit"],
            [[TITLES[name], _cell(process, name), units[name]] for name in names],
        )
    for kind, title in KINDS.items():
        parts = process.get(kind, {})
        if names := [name for name in TITLES if any(name in figures for figures in parts.values())]:
            head = [title, *(f"{TITLES[name]}, {units[name]}" for name in names)]
            yield head, [[part, *(_cell(figures, name) for name in names)] for part, figures in parts.items()]


def process_tables(summary: Summary) -> list[Markup]:
    return [table(head, rows) for head, rows in process_rows(summary)]


def _cell(figures: Mapping[str, float], name: str) -> float | str:
    if name not in figures:
        return ""
    return float(f"{figures[name]:.4g}") if abs(figures[name]) > NOISE else 0.0
