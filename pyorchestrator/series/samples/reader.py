"""Gives each wanted column's values their times. Nothing is bridged, averaged or counted from a first row."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from pyorchestrator.errors import InputError
from pyorchestrator.series.cells import STATISTIC, Cells, decimal_mark
from pyorchestrator.series.columns import Column
from pyorchestrator.series.findings import MOST_NOTED, Fault, Findings, name_rows, refusal
from pyorchestrator.series.measurements import idle_options
from pyorchestrator.series.options import SKIP, ReadOptions, flag, offering_table
from pyorchestrator.series.samples.clock import (
    RowTimes,
    read_clock,
    time_columns,
    times_of,
    with_serial_dates,
)
from pyorchestrator.series.samples.conversion import is_concentration
from pyorchestrator.series.samples.headings import SampleVocabulary, closeness
from pyorchestrator.series.samples.limits import split_limit
from pyorchestrator.series.samples.selection import ColumnSelection, find_selection, selected
from pyorchestrator.series.samples.table import SampleTable, open_table
from pyorchestrator.series.samples.values import SelectedCells
from pyorchestrator.series.samples.wanted import OptionError, SampleFile, Samples, Wanted
from pyorchestrator.series.tables import Cell, Row
from pyorchestrator.series.tables.numbers import DecimalMark, is_gap, is_number
from pyorchestrator.series.tables.sheet import cell_text, quoted, quoted_list
from pyorchestrator.series.words import TIME

_SUMMARY = re.compile(rf"(?:{STATISTIC.pattern})(?:imum|wert|s)?\b.*", re.IGNORECASE)


def read_samples(
    path: Path, wanted: Sequence[Wanted], options: ReadOptions, prefer_dates: bool = True
) -> SampleFile:
    """Read the `wanted` columns, whatever the others hold.

    A file that has both dates and a count of days gives the dates if `prefer_dates`, or else the count: pass
    whether the run has dates. A fault in what is asked for is a `ColumnError` or an `OptionError`.
    """
    with offering_table():
        findings, vocabulary = Findings(), SampleVocabulary(wanted, options)
        table = open_table(path, vocabulary, options, findings)
        selections = [
            find_selection(index, _with_unit(column, options), table) for index, column in enumerate(wanted)
        ]
        candidates = time_columns(table, vocabulary, options, {selection.place for selection in selections})
        times = [
            _with_time_unit(times_of(selection.place, candidates, table, prefer_dates), options)
            for selection in selections
        ]
        places = {0} | _places(times)  # the first column may call a row a mean
        places |= {place for selection in selections for place in selection.places}
        lines, cells = table.columns(places, findings)
        file = _File(table, lines, cells, options, findings, prefer_dates)
        decimal = options.decimal or file.decimal(selections, times)
        samples = [
            file.samples(selection, part, decimal) for selection, part in zip(selections, times, strict=True)
        ]
        _tell_times(candidates, times, findings)
        _refuse_idle(table, wanted, times, samples, options)
        file.settle()
    notes, warnings = (list(dict.fromkeys(texts)) for texts in (findings.notes, findings.warnings))
    return SampleFile(samples, table.layout.sheet.name, notes, warnings)


@dataclass
class _File:
    table: SampleTable
    lines: np.ndarray
    cells: dict[int, list[Cell]]  # of the columns that are needed, by their places
    options: ReadOptions
    findings: Findings
    prefer_dates: bool
    clocks: dict[tuple[int, ...], RowTimes] = field(default_factory=dict)

    def decimal(self, selections: list[ColumnSelection], times: list[list[Column]]) -> DecimalMark:
        """Tell the decimal mark from the wanted columns, or from whole rows where those leave it open."""
        places = sorted({selection.place for selection in selections} | _places(times))
        rows = (
            Row(int(line), [split_limit(self.cells[place][row])[1] for place in places])
            for row, line in enumerate(self.lines)
        )
        sheet = self.table.layout.sheet
        try:
            return decimal_mark(rows, sheet)
        except InputError:
            whole_rows = (
                Row(row.line, [split_limit(cell)[1] for cell in row.cells]) for row in self.table.rows()
            )
            return decimal_mark(whole_rows, sheet)

    def samples(self, selection: ColumnSelection, times: list[Column], decimal: DecimalMark) -> Samples:
        selection, rows = selected(selection, self.table, self.cells)
        clock = self._clock(times, decimal) if times else None
        if clock:
            rows = self._timed(rows, selection, times, clock)
        else:
            rows = self._without_summaries(rows, selection)
        cells = {place: [self.cells[place][row] for row in rows] for place in selection.places}
        reading = SelectedCells(selection, self.lines[rows], cells, self.options, self.findings)
        raw, censored = reading.numbers(decimal)
        values, scale = reading.converted(raw)
        kept = np.flatnonzero(~np.isnan(values))
        if not kept.size:
            self.settle()
            among = " in the rows that 'where' chooses" if selection.conditions else ""
            raise selection.error(
                f"{quoted(selection.heading)} of {self.table.name} has no number{among}. Leave it out."
            )
        used = np.array(rows)[kept]
        days = clock.days[used] if clock else np.zeros(len(kept))
        if clock:
            self._doubt_times(clock, used, selection)
        self._tell_sites(used, selection)
        order = np.argsort(days, kind="stable")
        return Samples(
            days[order],
            values[kept][order],
            censored[kept][order],
            self.lines[used][order],
            scale,
            is_dated=clock is not None and clock.is_dated,
            is_timed=clock is not None,
            heading=selection.heading,
        )

    def settle(self) -> None:
        faults, sheet = self.findings.faults, self.table.layout.sheet
        if faults and not self.options.skips_bad:
            raise refusal(
                faults, sheet.path, sheet.name, f"Or add {flag('bad_rows=gaps')}, to leave all this out."
            )
        self.findings.notes += [f"{fault.describe(MOST_NOTED)} It is left out." for fault in faults]

    def _clock(self, times: list[Column], decimal: DecimalMark) -> RowTimes:
        if (key := tuple(column.index for column in times)) not in self.clocks:
            cells = Cells(self.lines, [self.cells[place] for place in key], {}, decimal)
            clock = read_clock(times, cells, self.table, self.options, self.findings)
            self.clocks[key] = (
                with_serial_dates(clock, times[0], self.findings) if self.prefer_dates else clock
            )
        return self.clocks[key]

    def _timed(
        self, rows: list[int], selection: ColumnSelection, times: list[Column], clock: RowTimes
    ) -> list[int]:
        """Keep the rows that have a time. Any other value is a fault, unless it is a sum or a footnote."""
        is_timed = ~np.isnan(clock.days)
        last = np.flatnonzero(is_timed).max(initial=-1)
        summaries = []
        for row in rows:
            if is_timed[row] or not is_number(split_limit(self.cells[selection.place][row])[1]):
                continue
            text = " ".join(cell_text(self.cells[column.index][row]) for column in times).strip()
            label = text or cell_text(self.cells[0][row])
            is_note_below = row > last >= 0 and bool(text) and not any(map(str.isdigit, text))
            if _SUMMARY.fullmatch(label) or is_note_below:
                summaries.append(row)
            elif text:
                self._add(
                    row, f"{quoted(text)} is not a time", "Write it like 2024-01-31 13:45, or as a number."
                )
            else:
                self._add(row, "the time is missing", "Fill it in, or remove the row.")
        self._note_summaries(summaries)
        return [row for row in rows if is_timed[row]]

    def _without_summaries(self, rows: list[int], selection: ColumnSelection) -> list[int]:
        """Drop rows such as a mean below the samples. A mean that is the only value is kept."""
        filled = [row for row in rows if not is_gap(self.cells[selection.place][row])]
        summaries = [row for row in filled if _SUMMARY.fullmatch(cell_text(self.cells[0][row]))]
        if 0 in {*selection.conditions, selection.tag_place} or len(filled) == 1:
            return rows
        if summaries and len(summaries) == len(filled):
            example = self._condition(0, self.cells[0][summaries[0]])
            raise selection.error(f"{self.table.name} has only statistics. Choose one, as in {example}.")
        self._note_summaries(summaries)
        return sorted(set(rows) - set(summaries))

    def _doubt_times(self, clock: RowTimes, rows: np.ndarray, selection: ColumnSelection) -> None:
        lacking = clock.lacks_hour[rows]
        if lacking.any() and not lacking.all():
            named = name_rows(self.lines[rows[lacking]], MOST_NOTED)
            self.findings.warnings.append(
                f"{quoted(selection.heading)} has no time of day in {named},"
                " unlike its other rows, so midnight counts. Fill it in."
            )
        if clock.is_time_of_day and (back := np.flatnonzero(np.diff(clock.days[rows]) < -0.5)).size:
            raise self.table.layout.sheet.error(
                "the time of day starts again, and no column has the day. Add a column of dates.",
                int(self.lines[rows[back[0] + 1]]),
            )

    def _tell_sites(self, rows: np.ndarray, selection: ColumnSelection) -> None:
        if (place := selection.site_place) is None or place in (selection.place, selection.tag_place):
            return
        sites = list(dict.fromkeys(cell_text(self.cells[place][row]) for row in rows))
        if len(sites) > 1:
            self.findings.notes.append(
                f"{quoted(selection.heading)} mixes the rows of {quoted_list(sites)}. To take one of them, "
                f"add {self._condition(place, sites[0])}."
            )

    def _condition(self, place: int, cell: Cell) -> str:
        heading, text = (
            json.dumps(part, ensure_ascii=False)
            for part in (self.table.headings[place].text, cell_text(cell))
        )
        return f"where = {{ {heading} = {text} }}"

    def _add(self, row: int, fault: str, fix: str) -> None:
        self.findings.add(Fault([int(self.lines[row])], fault, fix))

    def _note_summaries(self, rows: list[int]) -> None:
        if rows:
            self.findings.notes.append(f"left out, as no samples: {name_rows(self.lines[rows], MOST_NOTED)}.")


def _places(times: list[list[Column]]) -> set[int]:
    return {column.index for part in times for column in part}


def _is_heading_of(wanted: Wanted, text: str) -> bool:
    return bool(closeness(wanted, text, "") or closeness(replace(wanted, column=text), wanted.column, ""))


def _with_unit(wanted: Wanted, options: ReadOptions) -> Wanted:
    stated = next((unit for text, unit in options.units.items() if _is_heading_of(wanted, text)), "")
    return replace(wanted, stated_unit=wanted.stated_unit or stated)


def _with_time_unit(times: list[Column], options: ReadOptions) -> list[Column]:
    if not (unit := options.units.get(TIME)):
        return times
    return [replace(column, heading=column.heading._replace(unit=unit)) for column in times]


def _tell_times(candidates: list[Column], times: list[list[Column]], findings: Findings) -> None:
    used = {column.index: column.heading.text for part in times for column in part}
    if not used:
        findings.notes.append(
            f"no column is known as the time. If one is, add {flag('rename.HEADING=time')}."
        )
    elif unused := [column.heading.text for column in candidates if column.index not in used]:
        read = quoted_list(list(dict.fromkeys(used.values())))
        findings.notes.append(f"the time is read from {read}, and not from {quoted_list(unused)}.")


def _refuse_idle(
    table: SampleTable,
    wanted: Sequence[Wanted],
    times: list[list[Column]],
    samples: list[Samples],
    options: ReadOptions,
) -> None:
    sheet, is_dated = table.layout.sheet, any(column.is_dated for column in samples)
    idle = {key: f"{sheet.path.name} {why}" for key, why in idle_options(sheet, options, is_dated).items()}
    idle["gaps"] = "gaps in measurements are left out, and never bridged"
    if not options.sort:
        idle["sort"] = "measurements are always put in order of time"
    if not any(map(is_concentration, wanted)):
        idle["negatives"] = "no measured column is a concentration"
    counted = {column.heading.text for part in times for column in part if table.has_numbers(column.index)}
    for text in options.units:
        columns = [column for column in wanted if _is_heading_of(column, text)]
        if columns and all(column.stated_unit for column in columns):
            idle[f"units.{text}"] = "that column has its own 'unit'"
        elif not (columns or text in counted or (text == TIME and counted)):
            idle[f"units.{text}"] = "it names neither a measured column nor a time that is a number"
    read = {SKIP, *(column.heading.text for part in times for column in part)}
    for old, new in options.rename.items():
        if new not in read and not any(
            _is_heading_of(column, new) or new in column.where for column in wanted
        ):
            idle[f"rename.{old}"] = f"no column {quoted(new)} is read"
    for key in options.stated:
        if key in idle:
            raise OptionError(key, idle[key])
