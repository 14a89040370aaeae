"""Time series that a reader can zoom into: a fixed picture, which BokehJS replaces on a screen."""

import base64
import hashlib
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from markupsafe import Markup

from pyorchestrator.errors import InputError
from pyorchestrator.files import cached_value, digest
from pyorchestrator.report.charts import Line, decimate, line_chart, line_colours
from pyorchestrator.report.packing import Times, Values, pack_times, pack_values

COARSE_INTERVALS = 2000  # at most, of a line whose samples do not fit on the page
BOKEH_FILES = ("bokeh.min.js", "bokeh-api.min.js")

Packed = Times | Values
PackedLine = dict[str, Packed]  # `times`, `values`, and for means over intervals `least` and `greatest`


@dataclass(frozen=True)
class Scripts:
    bokeh: str  # deflated, in base64
    licence: str
    viewer: Markup
    hashes: list[str]  # of the only scripts that the page may run


@dataclass(frozen=True)
class _Plot:
    settings: dict[str, Any]
    labels: list[dict[str, str]]
    whole: list[PackedLine]
    coarse: list[PackedLine]


class TimePlots:
    """The plots of one page, which share their time axis. Give them to `render_page`."""

    def __init__(self, time_unit: str = "d") -> None:
        self._time_unit = time_unit
        self._plots: list[_Plot] = []
        self._last_times: tuple[np.ndarray, Times] | None = None  # most lines of a page have the same

    def __bool__(self) -> bool:
        return bool(self._plots)

    def chart(
        self,
        title: str,
        lines: Sequence[Line],
        unit: str,
        *,
        limit: float | None = None,
        window: tuple[float, float] | None = None,
        note: str = "",
    ) -> Markup:
        """Draw lines over a rising time, as `line_chart` does, and keep their samples for zooming."""
        picture = line_chart(
            title, lines, f"time, {self._time_unit}", unit, limit=limit, window=window, note=note
        )
        colours = line_colours(lines)
        plot = _Plot({"unit": unit, "limit": limit, "window": window}, [], [], [])
        for line in lines:
            times, values = np.asarray(line.x, float), np.asarray(line.y, float)
            if (len(times) > 1 and times[-1] > times[0]) or line.style == "points":
                plot.labels.append({"label": line.label, "colour": colours[line.label], "style": line.style})
                plot.whole.append({"times": self._pack_times(times), "values": pack_values(values)})
                is_long = len(times) > 4 * COARSE_INTERVALS  # an interval takes four numbers
                plot.coarse.append(_coarse(times, values) if is_long else plot.whole[-1])
        if all(np.ptp(np.asarray(line.x, float)) == 0 for line in lines if np.size(line.x)):
            return picture
        self._plots.append(plot)
        return Markup('<div data-plot="{}">{}</div>').format(len(self._plots) - 1, picture)

    def contents(self, room: int) -> dict[str, Any]:
        """Return what `zoom.js` reads, with samples of about `room` bytes at most."""
        places: dict[Packed, int] = {}  # a series that two plots show is stored once
        plots = []
        for plot, lines in zip(self._plots, self._fit(room), strict=True):
            described = [
                label | {key: places.setdefault(series, len(places)) for key, series in line.items()}
                for label, line in zip(plot.labels, lines, strict=True)
            ]
            plots.append(plot.settings | {"lines": described})
        return {"timeUnit": self._time_unit, "plots": plots, "series": [vars(series) for series in places]}

    def _fit(self, room: int) -> list[list[PackedLine]]:
        """Give plots every sample while there is room: those with a limit first, then in their order."""
        whole = [plot.whole for plot in self._plots]
        if _size(whole) <= room:
            return whole
        chosen = [plot.coarse for plot in self._plots]
        for place in sorted(range(len(chosen)), key=lambda at: self._plots[at].settings["limit"] is None):
            trial = [*chosen[:place], whole[place], *chosen[place + 1 :]]
            if _size(trial) <= max(room, _size(chosen)):
                chosen = trial
        return chosen

    def _pack_times(self, times: np.ndarray) -> Times:
        if self._last_times is None or not np.array_equal(self._last_times[0], times):
            self._last_times = times, pack_times(times)
        return self._last_times[1]


def _coarse(times: np.ndarray, values: np.ndarray) -> PackedLine:
    middles, least, means, greatest = decimate(times, values, COARSE_INTERVALS)
    return {
        "times": pack_times(middles),
        "values": pack_values(means),
        "least": pack_values(least),
        "greatest": pack_values(greatest),
    }


def _size(plots: list[list[PackedLine]]) -> int:
    distinct = {series for lines in plots for line in lines for series in line.values()}
    return sum(len(series.codes) for series in distinct)


@cache
def scripts() -> Scripts:
    """Read BokehJS from the installed package. Importing that would take longer than the whole report."""
    package = find_spec("bokeh")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("No module named 'bokeh'", name="bokeh")
    folder = Path(package.origin).parent / "server" / "static" / "js"
    bokeh = "\n".join((folder / name).read_text("utf-8") for name in BOKEH_FILES)
    viewer = (Path(__file__).parent / "templates" / "zoom.js").read_text("utf-8")
    heading = bokeh.partition("/*!")[2].partition("*/")[0]
    return Scripts(
        bokeh=_deflated(bokeh.encode()),
        licence="\n".join(line.removeprefix(" *").strip() for line in heading.splitlines()).strip(),
        viewer=Markup(viewer),
        hashes=[_base64(hashlib.sha256(script.encode()).digest()) for script in (viewer, bokeh)],
    )


def _deflated(script: bytes) -> str:
    def deflate() -> str:
        return _base64(zlib.compress(script))

    try:
        return cached_value("scripts", digest(script), deflate)
    except InputError:  # without a cache, a page is only slower
        return deflate()


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode()
