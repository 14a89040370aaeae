"""Writes a run's streams and signals as CSV files."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import orjson

from pyorchestrator.files import write_whole

if TYPE_CHECKING:
    from pyorchestrator.master import Record

SIGNALS_FILE = "signals.csv"
SIGNIFICANT_DIGITS = 7
DAY_DECIMALS = 8  # a millisecond
ROWS_AT_ONCE = 1024

_WINDOWS_DEVICE = re.compile(r"con|prn|aux|nul|com\d|lpt\d", re.IGNORECASE)
# For each binary exponent, the power of ten that brings the digits to keep before the point.
# Powers up to 1e22 are exact, so dividing by one gives the float with the shortest decimal form.
_SCALES = 10.0 ** np.clip(SIGNIFICANT_DIGITS - 1 - np.floor((np.arange(2048) - 1023) * np.log10(2)), 0, 22)


def write_streams(record: "Record", folder: Path) -> None:
    """Write a CSV file for each named stream, and one for the signals."""
    kept = slice(None, None, record.interval)
    for name, file in stream_files(record.streams).items():
        series = record.streams[name]
        columns = {heading(column, unit): series[column][kept] for column, unit in series.columns.items()}
        write_whole(folder / file, _csv_chunks(record.days[kept], columns))
    if record.signals:
        units = record.signal_units
        columns = {
            heading(name, units.get(name, "")): values[kept] for name, values in record.signals.items()
        }
        write_whole(folder / SIGNALS_FILE, _csv_chunks(record.days[kept], columns))


def stream_files(names: Iterable[str]) -> dict[str, str]:
    """Give each stream a file name that is safe, and its own, on every system."""
    files = {}
    taken = {SIGNALS_FILE}
    for name in sorted(names):
        stem = re.sub(r"[^\w-]|^-", "_", name)[:60]
        while not stem or f"{stem}.csv".casefold() in taken or _WINDOWS_DEVICE.fullmatch(stem):
            stem += "_"
        files[name] = f"{stem}.csv"
        taken.add(files[name].casefold())
    return files


def heading(name: str, unit: str) -> str:
    return f"{name} [{unit or '-'}]"


def as_text(cell: str) -> str:
    """Mark a cell that a spreadsheet would take for a formula, so that it stays text."""
    return "'" + cell if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _csv_chunks(days: np.ndarray, columns: Mapping[str, np.ndarray]) -> Iterator[bytes]:
    header = io.StringIO()
    csv.writer(header, lineterminator="\n").writerow([heading("time", "d"), *map(as_text, columns)])
    if not header.getvalue().isascii():
        yield codecs.BOM_UTF8  # without it, Excel assumes a Windows code page
    yield header.getvalue().encode()
    for start in range(0, len(days), ROWS_AT_ONCE):
        rows = slice(start, start + ROWS_AT_ONCE)
        yield _csv_rows(np.array([days[rows], *(values[rows] for values in columns.values())], float))


def _csv_rows(columns: np.ndarray) -> bytes:
    """Write rounded numbers as one JSON list, which orjson does very fast, and break it into lines."""
    scales = _SCALES.take((columns.view(np.int64) >> 52) & 2047)
    scales[0] = 10.0**DAY_DECIMALS
    rounded = np.rint(columns * scales) / scales + 0.0  # adding zero turns -0.0 into 0.0
    listed = orjson.dumps(rounded.T.ravel(), option=orjson.OPT_SERIALIZE_NUMPY)
    text = np.frombuffer(listed, np.uint8)[1:].copy()
    text[np.flatnonzero(text == ord(","))[len(columns) - 1 :: len(columns)]] = text[-1] = ord("\n")
    return text.tobytes() if np.isfinite(rounded).all() else text.tobytes().replace(b"null", b"")
