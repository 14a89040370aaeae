"""The page of a fit."""

from functools import partial

import numpy as np
from markupsafe import Markup

from pyorchestrator.master.component import Array
from pyorchestrator.report.axes import colour
from pyorchestrator.report.charts import Line, line_chart
from pyorchestrator.report.page import render_page
from pyorchestrator.report.text import Summary, unit_text
from pyorchestrator.report.zoom import TimePlots
from pyorchestrator.studies.fit import tables
from pyorchestrator.studies.fit.agreement import Agreement
from pyorchestrator.studies.fit.columns import MeasuredColumn
from pyorchestrator.studies.fit.findings import FitFindings

MOST_PLOTTED = 40  # columns
MOST_POINTS = 500  # more samples than this are joined by a line
GAP = 0.02  # of a column's period; a line breaks where it has no sample for this long

_COLOURS = {"fitted": colour(0), "held_out": colour(2), "before": "#b8c0c8", "after": colour(5)}
_SAMPLES = {
    "grab": "grab samples",
    "online": "online",
    "daily-composite": "daily composites",
    "daily-mean": "daily means",
    "cumulative": "cumulative",
}


def fit_page(findings: FitFindings, summary: Summary) -> str:
    fit, plots = findings.prepared.fit, TimePlots()
    charts = [
        chart
        for agreement in findings.agreements[:MOST_PLOTTED]
        for chart in _charts(agreement, plots, fit.scenarios[agreement.column.scenario].mode == "steady")
    ]
    return render_page(
        "fit.html",
        findings.prepared.title,
        time_plots=plots,
        fit=fit,
        summary=summary,
        tables=tables,
        charts=charts,
        can_zoom=bool(plots),
        unplotted=len(findings.agreements[MOST_PLOTTED:]),
        day_0={entry.calendar.written(0) for entry in findings.prepared.comparisons if entry.calendar.date},
        reasons=[[reason, count] for reason, count in findings.reasons[:MOST_PLOTTED]],
    )


def _charts(agreement: Agreement, plots: TimePlots, is_steady: bool) -> list[Markup]:
    """Return the model beside the samples, and the residuals."""
    column, is_fit = agreement.column, agreement.after is not None
    x = column.days if column.is_timed else np.arange(1.0, len(column.values) + 1)
    lines = _sample_lines(agreement, x, column.values)
    for name, run in agreement.runs.items():
        label = f"model {name} the fit" if is_fit else "model"
        line = partial(Line, label, colour=_COLOURS[name if is_fit else "after"])
        if is_steady:
            lines.append(line([x[0] - 0.5, x[-1] + 0.5], run.samples[[0, 0]]))
        elif column.measured.is_daily:
            lines.append(line(x, run.samples, "line and points" if len(x) <= MOST_POINTS else "line"))
        else:
            lines.append(line(run.days, run.curve))
    residuals = _sample_lines(agreement, x, column.residuals(agreement.final.samples))
    title = f"{column.label}: {column.measured.variable}, {_SAMPLES[column.measured.sample]}"
    drawn = [
        (title, lines, _limits(column)),
        (f"{column.label}: the model less the measurement", residuals, ""),
    ]
    unit = unit_text(column.unit)
    if is_steady:
        x_label = "time, d" if column.is_timed else "sample"
        return [line_chart(title, lines, x_label, unit, note=note) for title, lines, note in drawn]
    return [plots.chart(title, lines, unit, note=note) for title, lines, note in drawn]


def _sample_lines(agreement: Agreement, x: Array, values: Array) -> list[Line]:
    lines = []
    for part, rows in agreement.parts.items():
        line = partial(Line, "measured" if part == "fitted" else "held out", colour=_COLOURS[part])
        if len(x) <= MOST_POINTS:
            lines.append(line(x[rows], values[rows], "points"))
            continue
        times = x[rows]
        gaps = np.flatnonzero(np.diff(times) > GAP * np.ptp(x)) + 1
        for stretch, heights in zip(np.split(times, gaps), np.split(values[rows], gaps), strict=True):
            lines.append(line(stretch, heights, "line" if np.ptp(stretch) else "points"))
    return lines


def _limits(column: MeasuredColumn) -> str:
    count = np.count_nonzero(column.censored)
    return f"Samples that are only a limit, such as <0.05, are drawn at it: {count}." if count else ""
