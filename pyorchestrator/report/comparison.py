"""Sets saved runs side by side, against the first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from markupsafe import Markup

from pyorchestrator.evaluation.greenhouse import GREENHOUSE_UNITS
from pyorchestrator.evaluation.process import UNITS
from pyorchestrator.files import write_whole
from pyorchestrator.report import figures
from pyorchestrator.report.charts import Line, bar_chart, line_chart
from pyorchestrator.report.curves import duration_curve, telling_columns
from pyorchestrator.report.page import render_page
from pyorchestrator.report.process import COMPARED, KINDS, TITLES
from pyorchestrator.report.saved import SavedRun, read_run
from pyorchestrator.report.text import NOISE, Cell, number, table, unit_text
from pyorchestrator.report.zoom import TimePlots

LIMIT_FIGURES = {
    "days": ("above its limit", "d"),
    "count": ("occasions above", ""),
    "p95": ("95th percentile", ""),
}
OUTLETS = ("river_end", "effluent")
KEY_COLUMNS = 5  # of a stream, shown whether or not they have a limit


class Figure(NamedTuple):
    """One row of the comparison."""

    name: str
    unit: str
    values: list[float | None]  # for each run

    def cells(self) -> list[Cell]:
        """Return the first run's value, then each other's with its change from the first."""
        first, *others = self.values
        cells: list[Cell] = [first]
        for value in others:
            if value is None or first is None or abs(first) < NOISE:
                cells += [value, ""]
            else:
                cells += [value, f"{(value - first) / abs(first):+z.1%}"]
        return cells


@dataclass(frozen=True)
class Comparison:
    runs: dict[str, SavedRun]

    @classmethod
    def read(cls, folders: Sequence[Path]) -> "Comparison":
        """Name each run by its folder, with as much of the path as tells the runs apart."""
        runs = [read_run(folder) for folder in folders]
        paths = [run.folder.resolve() for run in runs]
        for depth in range(1, max(len(path.parts) for path in paths) + 1):
            labels = ["/".join(path.parts[-depth:]) for path in paths]
            if len(set(labels)) == len(set(paths)):
                break
        labels = [f"{name} ({i + 1})" if name in labels[:i] else name for i, name in enumerate(labels)]
        return cls(dict(zip(labels, runs, strict=True)))

    @property
    def heads(self) -> list[str]:
        """The headings of each figure's cells."""
        first, *others = self.runs
        return [first, *(text for label in others for text in (label, "Change"))]

    def sections(self) -> dict[str, list[Figure]]:
        sections = {"Indices": self._indices(), "Process figures": self._process(), "Limits": self._limits()}
        sections |= {"Control loops": self._loops()}
        sections |= {"N2O by unit": self._shares("N2O"), "CO2e by source": self._shares("CO2e")}
        sections |= {f"Means of {stream}": self._means(stream) for stream in self._outlets()}
        return {title: rows for title, section in sections.items() if (rows := list(section))}

    def cautions(self) -> list[str]:
        """Tell where figures of the same name do not mean the same."""
        meanings = {
            "The runs cover different periods": [figures.period(summary) for summary in self._across()]
        }
        for name in self._names("costs"):
            meanings[f"{name} follows different schemes"] = self._across("costs", name, "title")
        for name in self._names("greenhouse"):
            meanings[f"The greenhouse factor {name} differs"] = self._across("greenhouse", name)
        for name in self._names("limits"):
            meanings[f"The limits of {name} differ"] = self._across("limits", name, "limit")
        return [
            f"{caution}: {'; '.join(map('{}, {}'.format, self.runs, entries))}."
            for caution, entries in meanings.items()
            if len(set(entries) - {None}) > 1
        ]

    def write_page(self, path: Path) -> None:
        warnings = [
            f"{label}: {text}" for label, run in self.runs.items() for text in run.summary["warnings"]
        ]
        runs = [
            (label, run.summary["title"], figures.period(run.summary)) for label, run in self.runs.items()
        ]
        plots = TimePlots()
        stream_charts = {stream: self._stream_charts(stream, plots) for stream in self._outlets()}
        page = render_page(
            "comparison.html",
            " against ".join(self.runs) if len(self.runs) == 2 else f"{len(self.runs)} runs side by side",
            time_plots=plots,
            runs=table(["Run", "Plant", "Evaluated"], runs),
            cautions=self.cautions() + warnings,
            sections={title: self._table(rows) for title, rows in self.sections().items()},
            costs=self._cost_charts(),
            plots={stream: charts for stream, charts in stream_charts.items() if charts},
            differences=self._differences(),
        )
        write_whole(path, page)

    def _across(self, *keys: str) -> list:
        """Return an entry of each summary, or None where it has none."""
        entries: list = [run.summary for run in self.runs.values()]
        for key in keys:
            entries = [entry.get(key) if entry else None for entry in entries]
        return entries

    def _names(self, *keys: str) -> list[str]:
        return list(dict.fromkeys(name for entry in self._across(*keys) for name in entry or ()))

    def _outlets(self) -> list[str]:
        """Return the streams to show: the plant's outlets, or else all but the influent."""
        streams = self._names("streams")
        return [name for name in OUTLETS if name in streams] or [
            name for name in streams if name != "influent"
        ]

    def _units(self, stream: str) -> dict[str, str]:
        return {
            name: unit_text(unit) for run in self.runs.values() for name, unit in run.units(stream).items()
        }

    def _columns(self, stream: str) -> list[str]:
        columns = self._names("streams", stream)
        limited = [name for name in self._names("limits") if name in columns]
        return list(dict.fromkeys(limited + telling_columns(columns, KEY_COLUMNS)))

    def _indices(self) -> Iterator[Figure]:
        for name in self._names("indices"):
            if any(values := self._across("indices", name)):
                unit = max(figures.index_unit(run.summary, name) for run in self.runs.values())
                yield Figure(name, unit, values)

    def _shares(self, index: str) -> Iterator[Figure]:
        for name in self._names("shares", index):
            if any(values := self._across("shares", index, name)):
                yield Figure(name, GREENHOUSE_UNITS[index], values)

    def _process(self) -> Iterator[Figure]:
        for name in (name for name in TITLES if name in self._names("process")):
            yield Figure(TITLES[name], UNITS[name], self._across("process", name))
        for kind in KINDS:
            for part in self._names("process", kind):
                for name in (name for name in COMPARED if name in self._names("process", kind, part)):
                    yield Figure(
                        f"{TITLES[name]}, {part}", UNITS[name], self._across("process", kind, part, name)
                    )

    def _limits(self) -> Iterator[Figure]:
        for name in self._names("limits"):
            for key, (label, unit) in LIMIT_FIGURES.items():
                if any(values := self._across("limits", name, key)):
                    yield Figure(f"{name}: {label}", unit, values)

    def _loops(self) -> Iterator[Figure]:
        for name in self._names("loops"):
            for key, label in figures.LOOP_CRITERIA.items():
                yield Figure(f"{name}: {label}", "", self._across("loops", name, key))

    def _means(self, stream: str) -> Iterator[Figure]:
        units = self._units(stream)
        for name in self._columns(stream):
            yield Figure(name, units.get(name, ""), self._across("streams", stream, name))

    def _table(self, rows: list[Figure]) -> Markup:
        return table(
            ["", "Unit", *self.heads], ([row.name, row.unit, *row.cells()] for row in rows), digits=5
        )

    def _cost_charts(self) -> list[Markup]:
        charts = []
        for name in self._names("costs"):
            parts = [
                part
                for part in self._names("costs", name, "parts")
                if any(self._across("costs", name, "parts", part))
            ]
            series = {
                label: {part: (costs or {}).get(part) for part in parts}
                for label, costs in zip(self.runs, self._across("costs", name, "parts"), strict=True)
            }
            charts.append(bar_chart(f"Parts of {name}", series))
        return charts

    def _stream_charts(self, stream: str, plots: TimePlots) -> list[Markup]:
        """Plot each column over the evaluated time, with its duration curve beside it."""
        names, units = self._columns(stream), self._units(stream)
        evaluated = {}
        for label, run in self.runs.items():
            columns, (start, end) = run.columns(stream, names), run.summary["window"]
            if columns and (rows := (columns["time"] >= start) & (columns["time"] <= end)).sum() > 1:
                evaluated[label] = {name: values[rows] for name, values in columns.items()}
        charts = []
        for name in names:
            if not any(name in columns for columns in evaluated.values()):
                continue
            lines, ranked = [], []
            for label in self.runs:
                if name in (columns := evaluated.get(label, {})):
                    lines.append(Line(label, columns["time"], columns[name]))
                    ranked.append(Line(label, *duration_curve(columns[name])))
                else:  # an empty line keeps the run's colour
                    lines.append(Line(label, (), ()))
                    ranked.append(Line(label, (), ()))
            limits = set(self._across("limits", name, "limit")) - {None}
            limit = limits.pop() if len(limits) == 1 and stream != "river_end" else None
            charts.append(plots.chart(name, lines, units[name], limit=limit))
            charts.append(
                line_chart(f"{name}, duration", ranked, "% of the time above", units[name], limit=limit)
            )
        return charts

    def _differences(self) -> Markup:
        """List what was set differently: parameters, inputs and versions."""
        settings = [
            dict(figures.flattened(run.summary["parameters"] | run.summary["provenance"]))
            for run in self.runs.values()
        ]
        names = dict.fromkeys(name for given in settings for name in given)
        rows = [[name, *(given.get(name, number(None)) for given in settings)] for name in names]
        rows = [row for row in rows if len(set(row[1:])) > 1]
        return table(["", *self.runs], rows) if rows else Markup()
