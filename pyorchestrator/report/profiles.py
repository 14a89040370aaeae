"""Profiles along a river: the named streams below units that have a length."""

from typing import TYPE_CHECKING

from markupsafe import Markup

from pyorchestrator.plant import Plant, Unit
from pyorchestrator.report.charts import Line, line_chart
from pyorchestrator.report.curves import telling_columns
from pyorchestrator.report.text import unit_text

if TYPE_CHECKING:
    from pyorchestrator.master import Record

MOST_PROFILES = 8


def stations(plant: Plant) -> dict[str, float]:
    """Return the named streams of a river, from upstream, with the kilometres of reaches above each."""
    metres: dict[str, float] = {}

    def above(name: str) -> float:
        if name not in metres:
            metres[name] = 0  # a recycle ends here
            if unit := plant.units.get(name):
                upstream = max((above(outlet.unit) for outlet in unit.inlets.values()), default=0)
                metres[name] = upstream + _length(unit)
        return metres[name]

    for name in plant.units:  # in the file's order, the recursion stays shallow
        above(name)
    found = {name: above(outlet.unit) / 1000 for name, outlet in plant.streams.items()}
    heads = {inflow for unit in plant.units.values() if _length(unit) for inflow in unit.inlets.values()}
    river = [name for name, outlet in plant.streams.items() if found[name] or outlet in heads]
    return {name: found[name] for name in sorted(river, key=found.__getitem__)} if len(river) > 1 else {}


def _length(unit: Unit) -> float:
    entry = unit.outline.entries.get("length")
    return unit.values.get("length", entry.default or 0) if entry else 0


def profile_charts(record: "Record") -> list[Markup]:
    places = stations(record.plant)
    if not places:
        return []
    columns = record.streams[list(places)[-1]].columns
    places = {name: km for name, km in places.items() if record.streams[name].columns == columns}
    distances, rows, names = list(places.values()), record.in_window, telling_columns(columns, MOST_PROFILES)
    figures = [  # a stream at a time, as each is read from disk
        [(series.mean(name, rows), series[name][rows].max(), series[name][rows].min()) for name in names]
        for series in map(record.streams.__getitem__, places)
    ]
    charts = []
    for name, along in zip(names, zip(*figures, strict=True), strict=True):
        means, *edges = zip(*along, strict=True)
        lines = [Line("mean", distances, means, "line and points")]
        if not record.is_steady:
            lines += [Line("highest and lowest", distances, edge, "dashed") for edge in edges]
        charts.append(line_chart(name, lines, "distance, km", unit_text(columns[name])))
    return charts
