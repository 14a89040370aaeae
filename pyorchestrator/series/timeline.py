"""Counts days from the first row, and finds what is out of order or missing."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pyorchestrator.errors import Page, see
from pyorchestrator.series.cells import Cells
from pyorchestrator.series.columns import Columns
from pyorchestrator.series.findings import MOST_NOTED, Fault, Findings, name_rows, refusal
from pyorchestrator.series.layout import Layout
from pyorchestrator.series.options import ReadOptions, flag, rename_flag
from pyorchestrator.series.tables.dates import SECONDS_A_DAY, write_moment
from pyorchestrator.series.tables.sheet import cell_text, quoted
from pyorchestrator.series.times import UnreadableTimes, read_times
from pyorchestrator.series.words import TIME

GAP_RATIO = 10  # a gap is this many times as long as the intervals on both sides of it
NEIGHBOURS = 4
SHORT_GAP = 0.25  # d; up to this a gap is bridged with a note


class Timeline(NamedTuple):
    days: np.ndarray  # rising from 0
    origin: float  # day 0, in days of the calendar or else of the file
    is_dated: bool
    lines: np.ndarray
    values: dict[str, np.ndarray]


def in_order_of_time(
    cells: Cells, columns: Columns, layout: Layout, options: ReadOptions, findings: Findings
) -> Timeline:
    """Return the rows in order of time, without those whose time is unreadable or repeated."""
    if not columns.times:
        if len(cells.lines) > 1:
            heading = layout.headings[0].text
            fix = "Name it 'time'" + (f", or add {rename_flag(heading, TIME)}." if heading else ".")
            raise layout.sheet.error(
                f"no column is known as the time. {fix} {see(Page.INFLUENTS)}", layout.line
            )
        return Timeline(np.zeros(1), 0.0, False, cells.lines, cells.values)
    try:
        times, dated = read_times(cells, columns, layout, options, findings)
    except UnreadableTimes as error:
        findings.add(
            Fault(cells.lines[error.rows].tolist(), str(error), "Correct the cell, or remove the row.")
        )
        if error.rows.all():
            raise refusal(findings.faults, layout.sheet.path, layout.sheet.name) from None
        return in_order_of_time(cells.without(error.rows), columns, layout, options, findings)
    a_day = SECONDS_A_DAY if dated else 1
    order = np.argsort(times, kind="stable") if options.sort else np.arange(len(times))
    _refuse_backwards(np.diff(times[order]) / a_day, cells, layout, dated)
    order = _once_a_time(times, order, cells, findings)
    start = times[order[0]]
    days = (times[order] - start) / a_day
    _check_gaps(np.diff(days), cells.lines[order], findings)
    if start:
        findings.notes.append(f"day 0 is {write_moment(start) if dated else f'{start:.10g} d in the file'}.")
    values = {name: cells.values.pop(name)[order] for name in list(cells.values)}
    return Timeline(days, float(start) / a_day, dated, cells.lines[order], values)


def _time_at(index: int, cells: Cells) -> str:
    return quoted(" ".join(cell_text(texts[index]) for texts in cells.times))


def _refuse_backwards(steps: np.ndarray, cells: Cells, layout: Layout, dated: bool) -> None:
    if not (faults := np.flatnonzero(steps < 0)).size:
        return
    fault = f"time runs backwards, from {_time_at(faults[0], cells)} to {_time_at(faults[0] + 1, cells)}"
    fix = f"Correct it, or add {flag('sort=true')} if only the order of the rows is wrong."
    if dated and steps[faults[0]] >= -1 / 24 and len(faults) < len(steps):
        fix += " If the clocks went back, export the times in UTC."
    raise refusal([Fault(cells.lines[faults + 1].tolist(), fault, fix)], layout.sheet.path, layout.sheet.name)


def _once_a_time(times: np.ndarray, order: np.ndarray, cells: Cells, findings: Findings) -> np.ndarray:
    """Keep the first row of each time."""
    again = np.diff(times[order]) == 0
    alike = again.copy()
    for values in cells.values.values():
        ordered = values[order]
        alike &= (ordered[1:] == ordered[:-1]) | (np.isnan(ordered[1:]) & np.isnan(ordered[:-1]))
    if alike.any():
        line = cells.lines[order[1:][alike][0]]
        findings.notes.append(f"rows that repeat the one above count once, from row {line}.")
    if (clashes := np.flatnonzero(again & ~alike)).size:
        before, after = order[clashes[0]], order[clashes[0] + 1]
        fault = (
            f"the time {_time_at(after, cells)} is also that of row {cells.lines[before]}, with other values"
        )
        fix = "Remove one of them, or write the times with more digits. For a step, move one a little."
        findings.add(Fault(cells.lines[order[clashes + 1]].tolist(), fault, fix))
    return order[np.r_[True, ~again]]


def _check_gaps(steps: np.ndarray, lines: np.ndarray, findings: Findings) -> None:
    if len(steps) < 2 * NEIGHBOURS or steps.max() < GAP_RATIO * steps.min():
        return
    usual = np.median(sliding_window_view(np.pad(steps, NEIGHBOURS, "median"), NEIGHBOURS), axis=1)
    gaps = np.flatnonzero(steps > GAP_RATIO * np.maximum(usual[: len(steps)], usual[NEIGHBOURS + 1 :]))
    if (long := gaps[steps[gaps] > SHORT_GAP]).size:
        fault = f"there is a gap of {steps[long[0]]:.3g} d before this row"
        findings.add(Fault(lines[long + 1].tolist(), fault, "Fill it.", is_gap=True))
    if (short := np.setdiff1d(gaps, long)).size:
        findings.notes.append(
            f"short gaps in time are bridged, before {name_rows(lines[short + 1], MOST_NOTED)}."
        )
