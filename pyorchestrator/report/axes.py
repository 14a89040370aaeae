"""The frame of a chart: its axes, legend and caption.

Everything is placed in per cent of the plot, so that a chart fills any width and its text keeps its size.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import orjson
from markupsafe import Markup
from numpy.typing import ArrayLike

# Okabe and Ito's colours, which stay apart with any kind of colour blindness, and two more.
COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6b5ca5", "#7a7a7a")
PATH_SIZE = 2000  # paths use whole coordinates from 0 to this, which keeps pages small
MOST_TICKS = 6


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def round_step(least: float) -> float:
    """Return the smallest of 1, 2 or 5 times a power of ten that is at least `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least * (1 - 1e-9))


@dataclass(frozen=True)
class Axis:
    label: str
    low: float
    high: float
    ticks: Mapping[float, str]
    logarithmic: bool = False

    def share(self, values: ArrayLike) -> np.ndarray:
        """Return where values lie, from 0 at the low end to 1 at the high end."""
        inside = np.clip(np.asarray(values, float), self.low, self.high)
        if self.logarithmic:
            return np.log(inside / self.low) / math.log(self.high / self.low)
        return (inside - self.low) / (self.high - self.low)


def fit_axis(label: str, data: Iterable[ArrayLike], widen: bool = True, logarithmic: bool = False) -> Axis:
    """Return an axis that holds all finite data. `widen` moves its ends out to round numbers."""
    values = np.concatenate([[], *(np.asarray(part, float).ravel() for part in data)])
    values = values[np.isfinite(values) & (values > 0 if logarithmic else True)]
    low, high = (float(values.min()), float(values.max())) if values.size else (1.0, 1.0)
    if logarithmic:
        first = math.floor(math.log10(low))
        last = max(math.ceil(math.log10(high)), first + 1)
        powers = range(first, last + 1, math.ceil((last - first) / MOST_TICKS))
        return Axis(label, 10.0**first, 10.0**last, {10.0**p: f"{10.0**p:g}" for p in powers}, True)
    if high - low <= 1e-6 * abs(high) + 1e-15:
        margin = max(abs(high) / 10, 1e-15) if high else 1.0
        low, high = low - margin * (low != 0), high + margin
    if widen and -1e-4 * high < low < high / 3:  # a solver's dip below zero is too small to see
        low = 0
    step = round_step((high - low) / MOST_TICKS)
    if widen:
        low, high = math.floor(low / step + 1e-9) * step, math.ceil(high / step - 1e-9) * step
    marks = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    form = f",.{max(0, -math.floor(math.log10(step) + 1e-9))}f" if 1e-4 <= step < 1e6 else ".7g"
    return Axis(label, low, high, {mark * step: format(mark * step, form) for mark in marks})


def path_points(x_axis: Axis, y_axis: Axis, x: ArrayLike, y: ArrayLike) -> str:
    """Return points as the coordinates of an SVG path."""
    shares = np.column_stack([x_axis.share(x), 1 - y_axis.share(y)])
    listed = orjson.dumps(np.rint(shares * PATH_SIZE).astype(int).ravel().tolist())  # faster than str
    return listed[1:-1].decode().replace(",", " ")


def legend(entries: Iterable[tuple[str, str]]) -> Markup:
    """Lay out pairs of a label and its colour."""
    keys = (Markup('<li><i style="background:{1}"></i>{0}</li>').format(*entry) for entry in entries)
    return Markup('<ul class="legend">{}</ul>').format(Markup().join(keys))


def figure(title: str, body: Markup, note: str = "") -> Markup:
    below = Markup('<p class="note">{}</p>').format(note) if note else ""
    return Markup("<figure><figcaption>{}</figcaption>{}{}</figure>\n").format(title, body, below)


def frame(title: str, x_axis: Axis, y_axis: Axis, paths: Sequence[Markup], marks: Sequence[Markup]) -> Markup:
    """Draw axes around `paths`, which stretch with the plot, and `marks`, which keep their shape."""
    grid = [
        Markup(
            '<line x2="100%" y1="{0:.2%}" y2="{0:.2%}"/><text class="y" x="-7" y="{0:.2%}">{1}</text>'
        ).format(1 - float(y_axis.share(value)), text)
        for value, text in y_axis.ticks.items()
    ]
    grid += [
        Markup(
            '<line x1="{0:.2%}" x2="{0:.2%}" y2="100%"/>'
            '<text class="x" x="{0:.2%}" y="100%" dy="17">{1}</text>'
        ).format(float(x_axis.share(value)), text)
        for value, text in x_axis.ticks.items()
    ]
    return Markup(
        '<div class="axis-label">{y_label}</div><div class="plot">'
        '<svg role="img" aria-label="{title}"><g class="grid">{grid}</g>'
        '<svg viewBox="0 0 {size} {size}" preserveAspectRatio="none">{paths}</svg>{marks}</svg>'
        '</div><div class="axis-label x">{x_label}</div>'
    ).format(
        title=title,
        x_label=x_axis.label,
        y_label=y_axis.label,
        size=PATH_SIZE,
        grid=Markup().join(grid),
        paths=Markup().join(paths),
        marks=Markup().join(marks),
    )
