"""Charts as inline SVG and HTML: lines, points, bars and maps."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Literal

import numpy as np
from markupsafe import Markup
from numpy.typing import ArrayLike

from pyorchestrator.report.axes import (
    Axis,
    colour,
    figure,
    fit_axis,
    frame,
    legend,
    path_points,
    round_step,
)
from pyorchestrator.report.text import number

MOST_POINTS = 3000  # a longer line is drawn as its mean and range over at most MOST_BUCKETS intervals
MOST_BUCKETS = 650
COOL_TO_WARM = ("#3b4c9b", "#3f7fb5", "#56aab0", "#8cc9a0", "#cfe29a", "#f8e07f", "#f5b15c", "#e57a45")


@dataclass(frozen=True)
class Line:
    """One set of points. Lines that share a label share a colour."""

    label: str
    x: ArrayLike
    y: ArrayLike
    style: Literal["line", "dashed", "points", "line and points"] = "line"
    colour: str = ""  # by default, the next one


def line_chart(
    title: str,
    lines: Sequence[Line],
    x_label: str,
    y_label: str,
    *,
    limit: float | None = None,
    window: tuple[float, float] | None = None,
    x_names: Sequence[str] = (),
    log_x: bool = False,
    log_y: bool = False,
    note: str = "",
) -> Markup:
    """Draw lines or points, which break where a value is not finite.

    `limit` is marked as a level, and what lies outside `window` is greyed. `x_names` label x = 0, 1, 2, …
    """
    scattered = any(line.style == "points" for line in lines)
    x_axis = fit_axis(x_label, [line.x for line in lines], widen=scattered, logarithmic=log_x)
    if x_names:
        places = range(0, len(x_names), math.ceil(len(x_names) / 4))
        x_axis = replace(x_axis, ticks={place: x_names[place] for place in places})
    levels = [] if limit is None else [limit]
    y_axis = fit_axis(y_label, [levels, *(line.y for line in lines)], logarithmic=log_y)
    keys = line_colours(lines)
    paths, marks = _draw(lines, keys, x_axis, y_axis)
    if window is not None:
        start, end = x_axis.share(window).tolist()
        veil = Markup('<rect class="outside" x="{:.2%}" width="{:.2%}" height="100%"/>')
        marks += [veil.format(0, start), veil.format(end, 1 - end)]
    if limit is not None:
        marks.append(
            Markup(
                '<line class="limit" x2="100%" y1="{0:.2%}" y2="{0:.2%}"/>'
                '<text class="limit" x="100%" y="{0:.2%}" dy="-5">limit {1:g}</text>'
            ).format(1 - float(y_axis.share(limit)), limit)
        )
    body = frame(title, x_axis, y_axis, paths, marks)
    return figure(title, body + (legend(keys.items()) if len(keys) > 1 else ""), note)


def bar_chart(title: str, series: Mapping[str, Mapping[str, float | None]], note: str = "") -> Markup:
    """Draw `{series: {row: value}}` as horizontal bars, side by side where there are several series."""
    lengths = [value or 0 for values in series.values() for value in values.values()]
    axis = fit_axis("", [[0], lengths], widen=False)
    rows = []
    for row in dict.fromkeys(row for values in series.values() for row in values):
        label = row
        for index, values in enumerate(series.values()):
            value = values.get(row)
            if value is None or not math.isfinite(value):
                continue
            left, right = sorted(axis.share([0, value]).tolist())
            rows.append(
                Markup(
                    '<div class="{}"><span>{}</span>'
                    '<span><i style="margin-left:{:.2%};width:{:.2%};background:{}"></i></span>'
                    "<span>{}</span></div>"
                ).format("first" if label else "", label, left, right - left, colour(index), number(value))
            )
            label = ""
    body = Markup('<div class="bars">{}</div>').format(Markup().join(rows))
    keys = legend((name, colour(index)) for index, name in enumerate(series)) if len(series) > 1 else ""
    return figure(title, body + keys, note)


def region_map(
    title: str,
    x: ArrayLike,
    y: ArrayLike,
    regions: Sequence[Sequence[str | None]],
    x_label: str,
    y_label: str,
    *,
    colours: Mapping[str, str] | None = None,
    note: str = "",
) -> Markup:
    """Colour the grid point (`x[i]`, `y[j]`) by the name `regions[j][i]`. Both x and y rise."""
    if colours is None:
        names = dict.fromkeys(name for row in regions for name in row if name is not None)
        colours = {name: colour(index) for index, name in enumerate(names)}
    x_edges, y_edges = _cell_edges(x), _cell_edges(y)
    x_axis, y_axis = fit_axis(x_label, [x_edges], widen=False), fit_axis(y_label, [y_edges], widen=False)
    outlines: dict[str, str] = {}
    for (bottom, top), row in zip(pairwise(y_edges), regions, strict=True):
        end = 0
        for name, run in groupby(row):
            start, end = end, end + len(list(run))
            if name is not None:
                corners = x_edges[[start, end, end, start]], [bottom, bottom, top, top]
                outlines[name] = outlines.get(name, "") + f"M{path_points(x_axis, y_axis, *corners)}z"
    paths = [
        Markup('<path class="cells" fill="{}" d="{}"><title>{}</title></path>').format(colours[name], d, name)
        for name, d in outlines.items()
    ]
    keys = legend((name, fill) for name, fill in colours.items() if name in outlines)
    return figure(title, frame(title, x_axis, y_axis, paths, []) + keys, note)


def heat_map(
    title: str, x: ArrayLike, y: ArrayLike, values: ArrayLike, x_label: str, y_label: str, note: str = ""
) -> Markup:
    """Colour the grid point (`x[i]`, `y[j]`) by the band that `values[j][i]` lies in."""
    grid = np.asarray(values, float)
    ticks = fit_axis("", [grid]).ticks
    bands = [f"{low} to {high}" for low, high in pairwise(ticks.values())]
    shades = np.linspace(0, len(COOL_TO_WARM) - 1, len(bands)).round().astype(int)
    places = np.digitize(grid, list(ticks)[1:-1])
    regions = np.where(np.isfinite(grid), np.array(bands, object)[places], np.array(None)).tolist()
    colours = {band: COOL_TO_WARM[shade] for band, shade in zip(bands, shades, strict=True)}
    return region_map(title, x, y, regions, x_label, y_label, colours=colours, note=note)


def line_colours(lines: Sequence[Line]) -> dict[str, str]:
    chosen = {line.label: line.colour for line in lines}
    return {label: chosen[label] or colour(index) for index, label in enumerate(chosen)}


def decimate(
    x: np.ndarray, y: np.ndarray, most: int = MOST_BUCKETS
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return the middle of each interval of a rising x, and the least, mean and greatest y in it."""
    width = round_step((x[-1] - x[0]) / most)
    starts = np.searchsorted(x, np.arange(x[0], x[-1], width) - width * 1e-9)
    starts = starts[np.diff(starts, prepend=-1) > 0]  # an interval may be empty
    counts = np.diff(starts, append=len(x))
    least, greatest = np.minimum.reduceat(y, starts), np.maximum.reduceat(y, starts)
    return np.add.reduceat(x, starts) / counts, least, np.add.reduceat(y, starts) / counts, greatest


def _draw(
    lines: Sequence[Line], colours: Mapping[str, str], x_axis: Axis, y_axis: Axis
) -> tuple[list[Markup], list[Markup]]:
    """Return the paths and the marks."""
    bands, paths, marks = [], [], []
    for line in lines:
        shade = colours[line.label]
        x, y = np.asarray(line.x, float), np.asarray(line.y, float)
        if len(x) > MOST_POINTS and "points" not in line.style and np.all(np.diff(x) > 0):
            x, least, y, greatest = decimate(x, y)
            outlines = (
                path_points(
                    x_axis, y_axis, np.r_[x[run], x[run][::-1]], np.r_[least[run], greatest[run][::-1]]
                )
                for run in _finite_runs(x, y)
            )
            d = "".join(f"M{outline}z" for outline in outlines)
            bands.append(Markup('<path class="band" fill="{}" d="{}"/>').format(shade, d))
        runs = _finite_runs(x, y)
        if line.style != "points":
            d = "".join(f"M{path_points(x_axis, y_axis, x[run], y[run])}" for run in runs)
            dashes = "5 4" if line.style == "dashed" else "none"
            path = Markup('<path class="line" stroke="{}" stroke-dasharray="{}" d="{}"/>')
            paths.append(path.format(shade, dashes, d))
        if "points" in line.style or len(x) == 1:
            circle = Markup('<circle cx="{:.2%}" cy="{:.2%}" r="3" fill="{}"/>')
            for run in runs:
                places = zip(x_axis.share(x[run]).tolist(), y_axis.share(y[run]).tolist(), strict=True)
                marks += [circle.format(across, 1 - up, shade) for across, up in places]
    return bands + paths, marks


def _finite_runs(x: np.ndarray, y: np.ndarray) -> list[slice]:
    edges = np.flatnonzero(np.diff(np.isfinite(x) & np.isfinite(y), prepend=False, append=False))
    return [slice(start, end) for start, end in edges.reshape(-1, 2)]


def _cell_edges(points: ArrayLike) -> np.ndarray:
    centres = np.asarray(points, float)
    if len(centres) == 1:
        return centres[0] + np.array([-0.5, 0.5])
    padded = np.r_[2 * centres[0] - centres[1], centres, 2 * centres[-1] - centres[-2]]
    return (padded[:-1] + padded[1:]) / 2
