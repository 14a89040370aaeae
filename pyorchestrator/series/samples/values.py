"""Reads the values of one wanted column, converts them, and checks them."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from pyorchestrator.errors import Page, see
from pyorchestrator.series.findings import MOST_NOTED, Fault, Findings, name_rows
from pyorchestrator.series.names import split_basis
from pyorchestrator.series.options import ReadOptions, flag
from pyorchestrator.series.phrases import fold
from pyorchestrator.series.samples.conversion import (
    factor_and_offset,
    is_alkalinity,
    is_any_unit,
    is_concentration,
    is_normal_volume,
)
from pyorchestrator.series.samples.limits import bare_limit, lone_sign, split_limit
from pyorchestrator.series.samples.selection import ColumnSelection
from pyorchestrator.series.tables import Cell
from pyorchestrator.series.tables.numbers import DecimalMark, is_bad_state, read_numbers
from pyorchestrator.series.tables.sheet import quoted
from pyorchestrator.series.units import measured_as, same_unit
from pyorchestrator.series.vetting import (
    FAR_ABOVE,
    IONS,
    PLACEHOLDERS,
    ion_notes,
    likely_unit,
    placeholder_fault,
    placeholders,
)
from pyorchestrator.series.words import ALKALINITY

NEGATIVE_PLACEHOLDERS = (-99, -99.9, -99.99, -999, -999.9, -999.99, -32768, *(-mark for mark in PLACEHOLDERS))
OVERFLOW = 1e30  # loggers write the largest float for a lost value

# An ion's name, unless its element goes with it, as in NH4-N or P_PO4.
_ION = re.compile(
    rf"(?<![a-z])(?<!\b[np][-_ ])({'|'.join(IONS)})(?![-_ +]*(?:as )?[np](?![a-z]))", re.IGNORECASE
)


@dataclass(frozen=True)
class SelectedCells:
    """The selected rows of one selection, with the cells at each of its places."""

    selection: ColumnSelection
    lines: np.ndarray
    cells: dict[int, list[Cell]]
    options: ReadOptions
    findings: Findings

    def numbers(self, decimal: DecimalMark) -> tuple[np.ndarray, np.ndarray]:
        """Return the numbers as the file has them, with NaN for each gap and each fault, and their signs."""
        selection, texts = self.selection, self.cells[self.selection.place]
        limits = [split_limit(cell) for cell in texts]
        censored = np.array([sign for sign, _ in limits], int)
        raw, reasons = read_numbers([number for _, number in limits], decimal)
        is_bad = np.zeros(len(raw), bool)
        for place in selection.status_places:
            is_bad |= np.array([is_bad_state(cell) for cell in self.cells[place]], bool)
        for place in selection.sign_places:
            sign_of = bare_limit if place in selection.status_places else lone_sign
            censored = np.where(censored, censored, [sign_of(cell) for cell in self.cells[place]])
        self._note_rows(is_bad & ~np.isnan(raw), "left out for their status")
        raw[is_bad] = np.nan
        unbounded = np.zeros(len(raw), bool)
        for row, reason in sorted(reasons.items()):
            if bare_limit(texts[row]):
                unbounded[row] = True
            elif not is_bad[row]:
                fault = f"{quoted(texts[row])} under {quoted(selection.heading)} {reason}"
                self._add([row], fault, "Correct the cell.")
        self._note_rows(unbounded, "left out, as they name no limit (write one, as in <0.05)")
        return self._without_placeholders(raw), censored

    def converted(self, raw: np.ndarray) -> tuple[np.ndarray, float]:
        """Return the values in the wanted unit, and the factor of the unit that most of them have."""
        units, values, scales = self._units(raw), raw.copy(), []
        for unit, _ in Counter(units[~np.isnan(raw)]).most_common():
            factor, offset = self._conversion(unit, raw[units == unit])
            values[units == unit] = raw[units == unit] * factor + offset
            scales.append(factor)
        return self._with_negatives(values), scales[0] if scales else 1.0

    def _units(self, raw: np.ndarray) -> np.ndarray:
        selection = self.selection
        units = np.full(len(raw), selection.unit, object)
        if selection.unit_place is not None:
            basis = split_basis(selection.heading)[1]
            units[:] = [
                measured_as(str(cell), basis) if cell != "" else selection.unit
                for cell in self.cells[selection.unit_place]
            ]
        if not (stated := selection.wanted.stated_unit):
            return units
        written = set(units[~np.isnan(raw)])
        if len({fold(unit) for unit in written if unit}) > 1:
            raise selection.error(
                f"the rows of {quoted(selection.heading)} differ in their units. Leave out 'unit'."
            )
        for unit in written:
            if is_any_unit(unit) and not same_unit(unit, stated):
                self._note(f"has the unit {quoted(unit)}, and is read in {quoted(stated)}, as stated.")
        return np.full(len(raw), stated, object)

    def _conversion(self, unit: str, raw: np.ndarray) -> tuple[float, float]:
        selection, wanted = self.selection, self.selection.wanted
        try:
            factor, offset = factor_and_offset(unit, wanted)
        except ValueError as error:
            fix = (
                "Correct it."
                if wanted.stated_unit
                else f'If it is another, state it, as in unit = "{wanted.unit}".'
            )
            raise selection.error(
                f"the unit {quoted(unit)} of {quoted(selection.heading)} {error}. {fix} {see(Page.FIT_FILES)}"
            ) from None
        if not wanted.unit and unit:
            self._note(f"is taken as it is, in {quoted(unit)}: the unit of its variable is not known.")
        elif not unit:
            self._check_missing_unit(raw)
        elif (factor, offset) != (1, 0):
            self._note(f"is converted from {quoted(unit)} to {wanted.unit}.")
        if unit and is_concentration(wanted) and (ion := _ION.search(selection.heading)):
            self.findings.notes += ion_notes(selection.heading, ion[1].lower(), unit)
        if is_normal_volume(unit) and wanted.unit and not is_normal_volume(wanted.unit):
            self._note(
                "is a normal volume, and is not corrected: its variable must be at 0 degC and 1 atm too."
            )
        return factor, offset

    def _check_missing_unit(self, raw: np.ndarray) -> None:
        selection, wanted = self.selection, self.selection.wanted
        other, typical = "", 0.0
        if wanted.unit == "degC":
            other, typical = likely_unit("T", raw)
        elif is_alkalinity(wanted) and "mol" in wanted.unit:
            other, typical = likely_unit(ALKALINITY, raw)
        if other and selection.heading != wanted.variable:
            fault = f"{quoted(selection.heading)} has no unit, and {typical:.4g} is high for {wanted.unit}"
            raise selection.error(f'{fault}. Add unit = "{other}" or unit = "{wanted.unit}".')
        if wanted.unit not in ("", "1", "-"):
            self._note(f"has no unit, and counts as {wanted.unit}.")

    def _without_placeholders(self, raw: np.ndarray) -> np.ndarray:
        negative = np.isin(raw, NEGATIVE_PLACEHOLDERS)
        huge = np.abs(raw) > OVERFLOW
        rest = raw[~(negative | huge | np.isnan(raw))]
        negative &= raw < FAR_ABOVE * rest.min(initial=0)  # a redox potential may well be -99
        marked = negative | huge | placeholders(np.where(negative | huge, np.nan, raw))
        if marked.any():
            fault = placeholder_fault(self.selection.heading, raw[marked][0])
            self._add(np.flatnonzero(marked).tolist(), fault, "Empty the cell.")
        return np.where(marked, np.nan, raw)

    def _with_negatives(self, values: np.ndarray) -> np.ndarray:
        """A sensor's noise goes below zero, and to cut it off would bias the mean."""
        negative = values < 0
        if not (is_concentration(self.selection.wanted) and negative.any()):
            return values
        choice = self.options.negatives if "negatives" in self.options.stated else "keep"
        if choice == "refuse":
            fault = f"{quoted(self.selection.heading)} is {values[negative][0]:.6g}, which is negative"
            self._add(
                np.flatnonzero(negative).tolist(), fault, f"Correct it, or set {flag('negatives=keep')}."
            )
            return np.where(negative, np.nan, values)
        self._note_rows(negative, "negative, and " + ("stay so" if choice == "keep" else "count as zero"))
        return values if choice == "keep" else np.where(negative, 0.0, values)

    def _add(self, rows: list[int], fault: str, fix: str) -> None:
        self.findings.add(Fault(self.lines[rows].tolist(), fault, fix, self.selection.heading))

    def _note(self, text: str) -> None:
        self.findings.notes.append(f"{quoted(self.selection.heading)} {text}")

    def _note_rows(self, rows: np.ndarray, what: str) -> None:
        if rows.any():
            self._note(f"has values that are {what}: {name_rows(self.lines[rows], MOST_NOTED)}.")
