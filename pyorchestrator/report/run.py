"""The report of one run, and its short form for a notebook."""

from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from markupsafe import Markup

from pyorchestrator.evaluation.settings import read_settings
from pyorchestrator.files import write_whole
from pyorchestrator.report import figures, greenhouse, ledger, overview, risks
from pyorchestrator.report.charts import Line, bar_chart, line_chart
from pyorchestrator.report.curves import Curve, duration_curve, limit_curves, signal_curve, stream_curves
from pyorchestrator.report.flowsheet import flowsheet
from pyorchestrator.report.page import render_page
from pyorchestrator.report.phosphorus import phosphorus_charts
from pyorchestrator.report.process import process_tables
from pyorchestrator.report.profiles import profile_charts, stations
from pyorchestrator.report.terms import not_tracked_in_words
from pyorchestrator.report.text import NOISE, Summary, table, unit_text
from pyorchestrator.report.zoom import TimePlots

if TYPE_CHECKING:
    from pyorchestrator.master import Record

# These keep the page small. The CSV files have every stream and signal.
MOST_STREAMS_PLOTTED = 12
MOST_SIGNALS_PLOTTED = 40

SMALL_SHARE = 0.005  # of an index; several such parts share one bar


def write_report(record: "Record", summary: Summary, path: Path) -> None:
    """Write one HTML page that needs no other file and no network."""
    varies = not record.is_steady
    judged = limit_curves(record, summary) if varies else []
    plots = TimePlots()
    limit_charts = [
        chart for curve in judged for chart in (_over_time(plots, record, curve), _duration(record, curve))
    ]
    page = render_page(
        "report.html",
        summary["title"],
        time_plots=plots,
        summary=summary,
        overview=overview,
        figures=figures,
        ledger=ledger,
        risks=risks,
        greenhouse=greenhouse,
        flowsheet=flowsheet(record.plant),
        unit_table=_unit_table(record),
        process=process_tables(summary),
        breakdowns=_breakdowns(summary),
        limit_charts=limit_charts,
        fates=ledger.fate_charts(summary, record.plant),
        not_tracked=not_tracked_in_words(summary["ledger"], record.plant),
        phosphorus=phosphorus_charts(summary, record.plant),
        profiles=profile_charts(record),
        stream_tables=figures.stream_tables(
            summary, {name: series.columns for name, series in record.streams.items()}
        ),
        signal_charts=_signal_charts(plots, record) if varies else [],
        stream_charts=_stream_charts(plots, record) if varies else {},
        signal_table=_signal_table(record),
    )
    write_whole(path, page)


def notebook_html(summary: Summary) -> str:
    """Return the headline figures as HTML that leaves the notebook's own style alone."""
    return render_page("notebook.html", summary["title"], summary=summary, figures=figures)


def _unit_table(record: "Record") -> Markup:
    rows = [
        (
            name,
            unit.label,
            unit.group or "",
            ", ".join(map(str, unit.inlets.values())),
            ", ".join(
                f"{key} = {figures.exact(value)}"
                for key, value in {**unit.structure, **unit.values, **unit.wires}.items()
            ),
        )
        for name, unit in record.plant.units.items()
    ]
    return table(["Unit", "Model", "Group", "Fed by", "Settings"], rows)


def _breakdowns(summary: Summary) -> list[Markup]:
    splits = {name: cost["parts"] for name, cost in summary["costs"].items()}
    indices = summary["indices"].keys() - greenhouse.shown_apart(summary)
    splits |= {name: parts for name, parts in summary["shares"].items() if name in indices}
    charts = []
    for name, parts in splits.items():
        shown = {part: value for part, value in parts.items() if abs(value) > overview.NEGLIGIBLE}
        least = SMALL_SHARE * sum(map(abs, shown.values()))
        if len(small := [part for part, value in shown.items() if abs(value) < least]) > 2:
            shown[f"{len(small)} others"] = sum(map(shown.pop, small))
        fewest = 1 if name in summary["costs"] else 2  # an index with one part needs no chart
        if len(shown) >= fewest:
            title = ", ".join(
                filter(None, [figures.index_title(summary, name), figures.index_unit(summary, name)])
            )
            charts.append(bar_chart(title, {"": shown}))
    return charts


def _over_time(plots: TimePlots, record: "Record", curve: Curve, *others: Curve) -> Markup:
    lines = [Line(drawn.name, record.days, drawn.values) for drawn in (curve, *others)]
    return plots.chart(curve.name, lines, unit_text(curve.unit), limit=curve.limit, window=record.window)


def _duration(record: "Record", curve: Curve) -> Markup:
    line = Line("", *duration_curve(curve.values[record.in_window]))
    return line_chart(
        f"{curve.name}, duration", [line], "% of the time above", unit_text(curve.unit), limit=curve.limit
    )


def _stream_charts(plots: TimePlots, record: "Record") -> dict[str, list[Markup]]:
    along_the_river = list(stations(record.plant))[1:-1]
    names = [name for name in record.streams if name not in along_the_river][:MOST_STREAMS_PLOTTED]
    charts = {
        name: [_over_time(plots, record, curve) for curve in stream_curves(record, name) if _varies(curve)]
        for name in names
    }
    return {name: drawn for name, drawn in charts.items() if drawn}


def _varies(curve: Curve) -> bool:
    return bool(np.ptp(curve.values) > NOISE * (1 + abs(curve.values[0])))


def _signal_charts(plots: TimePlots, record: "Record") -> list[Markup]:
    """Plot each signal, and a loop's set point with what it controls."""
    loops = read_settings(record.plant).loops.values()
    set_points = {loop.controlled: loop.set_point for loop in loops if loop.set_point in record.signals}
    names = [name for name in record.signals if name not in set_points.values()][:MOST_SIGNALS_PLOTTED]
    pairs = ([name, set_points[name]] if name in set_points else [name] for name in names)
    return [_over_time(plots, record, *(signal_curve(record, name) for name in pair)) for pair in pairs]


def _signal_table(record: "Record") -> Markup:
    rows = []
    for name, signal in record.signals.items():
        values = signal[record.in_window]
        rows.append(
            (name, unit_text(record.signal_units.get(name, "")), values.mean(), values.min(), values.max())
        )
    return table(["Signal", "Unit", "Mean", "Lowest", "Highest"], rows) if rows else Markup()
