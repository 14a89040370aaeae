"""Chooses the charts that suit a study's design."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from markupsafe import Markup
from numpy.typing import NDArray

from pyorchestrator.report.charts import Line, bar_chart, heat_map, line_chart
from pyorchestrator.studies.sweep.designs import Point
from pyorchestrator.studies.sweep.outcomes import Outcomes
from pyorchestrator.studies.sweep.study import Study

MOST_LINES = 8
MOST_POINTS = 1000  # in a scatter plot

Curves = Mapping[str, NDArray[np.float64]]  # one output at each point of the design, by scenario


def output_title(study: Study, name: str) -> str:
    output = study.file.outputs.get(name)
    if output is None:
        return name
    title = output.title or name
    return f"{title} [{output.unit}]" if output.unit else title


def scenario_title(study: Study, name: str) -> str:
    return study.scenarios[name].title or name


def describe_point(study: Study, point: Point, without: int | None = None) -> str:
    pairs = enumerate(zip(study.file.parameters, point, strict=True))
    return ", ".join(
        f"{name} = {value:g}" if isinstance(value, float) else f"{name} = {value}"
        for index, (name, value) in pairs
        if value is not None and index != without
    )


def output_charts(result: Outcomes) -> Iterator[Markup]:
    """Yield charts of each output that differs between cases."""
    study = result.study
    for name, values in result.outputs.items():
        published = [entry for entry in study.references if entry.output == name]
        if len(set(values[np.isfinite(values)])) < 2 and not published:
            continue
        title = output_title(study, name)
        curves = {scenario_title(study, key): result.of_scenario(key)[name] for key in study.scenarios}
        if len(study.points) > 1:
            yield from _design_charts(study, title, curves)
        elif len(study.scenarios) > 1:
            series = {"Plantwide": {label: float(curve[0]) for label, curve in curves.items()}}
            for entry in published:
                series.setdefault(entry.label, {})[list(curves)[entry.case]] = entry.value
            yield bar_chart(title, series)


def sensitivity_charts(result: Outcomes) -> Iterator[Markup]:
    labels = {"S1": "First order", "ST": "Total", "mu_star": "μ*", "sigma": "σ"}
    charts: dict[str, dict[str, dict[str, float]]] = {}
    for row in result.sensitivity:
        parts = output_title(result.study, row["output"]), scenario_title(result.study, row["scenario"])
        series = charts.setdefault(", ".join(filter(None, parts)), {})
        for key in (key for key in labels if key in row):
            series.setdefault(labels[key], {})[row["parameter"]] = row[key]
    return (bar_chart(title, series) for title, series in charts.items())


def _design_charts(study: Study, title: str, curves: Curves) -> Iterator[Markup]:
    names, method = list(study.file.parameters), study.file.design.method
    levels = [
        list(dict.fromkeys(value for value in column if value is not None))
        for column in zip(*study.points, strict=True)
    ]
    widest = max(range(len(names)), key=lambda index: len(levels[index]))
    line_count = len(curves) * len(study.points) // len(levels[widest])
    if method == "grid" and line_count <= MOST_LINES:
        yield _against(study, title, curves, widest, joined=True)
    elif method == "grid" and len(names) == 2 and all(map(_rises, levels)):
        for label, curve in curves.items():
            grid = curve.reshape(len(levels[0]), len(levels[1])).T
            if np.isfinite(grid).any():
                x, y = (np.array(values, float) for values in levels)
                yield heat_map(", ".join(filter(None, [title, label])), x, y, grid, *names)
    else:
        yield from (_against(study, title, curves, index, method == "oat") for index in range(len(names)))


def _against(study: Study, title: str, curves: Curves, index: int, joined: bool) -> Markup:
    """Plot against one factor: a line for each setting of the others if `joined`, and else points."""
    name, factor = list(study.file.parameters.items())[index]
    values = [point[index] for point in study.points]
    named = [] if _are_numbers(factor.values or ()) else list(factor.values or ())
    positions = [named.index(value) if named and value is not None else value for value in values]
    x = np.array(positions, float)  # with NaN where a case leaves the plant's value
    groups: dict[str, list[int]] = {}
    for place in np.flatnonzero(np.isfinite(x)).tolist():
        others = describe_point(study, study.points[place], index) if joined else ""
        groups.setdefault(others, []).append(place)
    lines = []
    for label, curve in curves.items():
        for others, places in groups.items():
            shown = sorted(places, key=x.__getitem__) if joined else places[: MOST_POINTS // len(curves)]
            text = ", ".join(filter(None, [label, others]))
            lines.append(Line(text, x[shown], curve[shown], "line and points" if joined else "points"))
    return line_chart(title, lines, name, "", x_names=[*map(str, named)], log_x=factor.scale == "log")


def _are_numbers(values: Sequence[object]) -> bool:
    return all(type(value) in (int, float) for value in values)


def _rises(values: Sequence[object]) -> bool:
    return _are_numbers(values) and bool(np.all(np.diff(np.array(values)) > 0))
