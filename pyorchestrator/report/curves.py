"""Chooses what to plot from a run, for the report and for matplotlib alike."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from pyorchestrator.errors import InputError, suggest
from pyorchestrator.evaluation import effluent_samples
from pyorchestrator.evaluation.settings import read_settings
from pyorchestrator.report.text import Summary

if TYPE_CHECKING:
    from pyorchestrator.master import Record

# What an engineer looks at first. A stream shows those of these that it has.
TELLING = (
    *("Q", "S_NH", "S_NH4", "TNH", "S_IN", "TNO2", "S_NO2", "S_NO3", "S_N2O", "S_NO", "NO3", "S_O2"),
    *("pH", "COD", "TSS", "S_HPO4"),
)
MOST_CURVES = 6  # of a stream
DURATION_POINTS = 400


@dataclass(frozen=True)
class Curve:
    name: str
    unit: str
    values: np.ndarray
    limit: float | None = None


def telling_columns(columns: Collection[str], most: int = 4) -> list[str]:
    chosen = [name for name in TELLING if name in columns] + [name for name in columns if name != "T"]
    return list(dict.fromkeys(chosen))[:most]


def last_discharged(values: np.ndarray, flow: np.ndarray) -> np.ndarray:
    """While a stream pauses, as a batch reactor's does, show what it last carried."""
    flows = flow > 0
    if flows.all() or not flows.any():
        return values
    latest: np.ndarray = np.maximum.accumulate(np.where(flows, np.arange(len(flows)), np.argmax(flows)))
    return np.take(values, latest)


def column_curve(record: "Record", stream: str, name: str) -> Curve:
    series = record.streams[stream]
    values = series[name] if name == "Q" else last_discharged(series[name], series["Q"])
    return Curve(f"{stream}.{name}", series.columns[name], values)


def stream_curves(record: "Record", stream: str) -> list[Curve]:
    names = telling_columns(record.streams[stream].columns, MOST_CURVES)
    return [column_curve(record, stream, name) for name in names]


def limit_curves(record: "Record", summary: Summary) -> list[Curve]:
    """Return each quantity of the effluent that has a limit, as it was judged."""
    stream = read_settings(record.plant).effluent
    return [
        Curve(
            f"{stream}.{name}",
            record.streams[stream].columns[name],
            last_discharged(effluent_samples(record, name), record.streams[stream]["Q"]),
            verdict["limit"],
        )
        for name, verdict in summary["limits"].items()
    ]


def signal_curve(record: "Record", name: str) -> Curve:
    return Curve(name, record.signal_units.get(name, ""), record.signals[name])


def named_curves(record: "Record", summary: Summary, name: str) -> list[Curve]:
    """Find a signal, a stream, `stream.column`, or a column of the effluent."""
    if name in record.signals:
        return [signal_curve(record, name)]
    if name in record.streams:
        return stream_curves(record, name)
    stream, _, column = name.rpartition(".")
    stream = stream or read_settings(record.plant).effluent
    if stream not in record.streams or column not in record.streams[stream].columns:
        columns = [
            f"{owner}.{column}" for owner, series in record.streams.items() for column in series.columns
        ]
        known = [*record.streams, *record.signals, *columns]
        raise InputError(f"'{name}' is no stream, column or signal of this run. {suggest(name, known)}")
    judged = [curve for curve in limit_curves(record, summary) if curve.name == f"{stream}.{column}"]
    return judged or [column_curve(record, stream, column)]


def duration_curve(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return shares of the time in per cent, and the value that is exceeded for each."""
    falling = np.sort(values)[::-1]
    places = np.unique(np.linspace(0, len(falling) - 1, DURATION_POINTS).round().astype(int))
    return 100 * places / max(len(falling) - 1, 1), falling[places]
