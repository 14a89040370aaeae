"""Checks a column's values: a unit that is in doubt, what is out of range, and empty cells."""

from dataclasses import dataclass

import numpy as np

from pyorchestrator.series.columns import Column
from pyorchestrator.series.findings import Fault, Findings, refusal
from pyorchestrator.series.layout import Layout
from pyorchestrator.series.names import Vocabulary
from pyorchestrator.series.options import ReadOptions, flag, skip_flag
from pyorchestrator.series.tables.sheet import quoted
from pyorchestrator.series.words import ALKALINITY

RANGES = {"T": (-5, 100), "pH": (0, 14), "Q": (0, 1e10)}
MOST_CONCENTRATED = 1e7  # in any model's unit, more than a cubic metre can hold
# Without a unit, a typical value above one of these is likely in that unit.
LIKELY_OTHER_UNITS = {"T": {250: "K", 45: "degF"}, ALKALINITY: {30: "mg CaCO3/L"}}
IONS = ("nh4", "nh3", "no3", "no2", "po4")
PHOSPHATES = (
    "po4",
    "po43",
    "opo4",
    "orthopo4",
    "phosphate",
    "phosphates",
    "orthophosphate",
    "orthophosphates",
)
# A logger's marks for a lost value. They count as such where they are far above the column's median.
PLACEHOLDERS = (9999, 9999.9, 9999.99, 99999, 999999, 9999999, 32767, 65535)
FAR_ABOVE = 8


@dataclass(frozen=True)
class Vetting:
    layout: Layout
    vocabulary: Vocabulary
    options: ReadOptions
    lines: np.ndarray
    findings: Findings

    def vetted(self, column: Column, raw: np.ndarray) -> np.ndarray:
        """Return a column in its target's unit, with NaN for each gap and each fault."""
        heading, (factor, offset) = column.heading, column.conversion(self.layout)
        if not heading.unit:
            self._check_missing_unit(column, raw)
        # Laboratories often weigh phosphate as the ion, so that is told even without a unit.
        if heading.word in PHOSPHATES:
            self.findings.notes += ion_notes(heading.text, "po4", heading.unit)
        elif heading.unit:
            self.findings.notes += ion_notes(heading.text, heading.word, heading.unit)
        values = self._in_range(column, self._without_placeholders(column, raw) * factor + offset)
        self._check_gaps(column, values)
        return values

    def _check_missing_unit(self, column: Column, values: np.ndarray) -> None:
        heading, target = column.heading, column.target
        by_another_name = heading.word not in ("", *self.vocabulary.symbols)
        kind = ALKALINITY if target.name == self.vocabulary.substances.get(ALKALINITY) else target.name
        if kind in LIKELY_OTHER_UNITS:
            other, typical = likely_unit(kind, values)
            if not other or (target.content and not by_another_name):
                return
            doubt = f"{typical:.4g} is high for {target.unit}"
        elif target.content and by_another_name and not target.unit.startswith("g"):
            element = next((element for element in "NPC" if target.content.get(element)), None)
            is_organic = "COD" in target.unit or not element
            other = "mg O2/L" if is_organic else f"mg {element}/L"
            doubt = "the model's is not mg/L"
        else:
            return
        choices = " or ".join(flag(f"units.{target.name}={unit}") for unit in (other, target.unit))
        fault = f"{quoted(heading.text)} has no unit, and {doubt}"
        raise self.layout.sheet.error(
            f"{fault}. Put the unit in the heading, or add {choices}.", self.layout.line
        )

    def _without_placeholders(self, column: Column, raw: np.ndarray) -> np.ndarray:
        if not (marked := placeholders(raw)).any():
            return raw
        fault = placeholder_fault(column.heading.text, raw[marked][0])
        self.findings.add(Fault(self.lines[marked].tolist(), fault, "Put in the value.", column.target.name))
        return np.where(marked, np.nan, raw)

    def _in_range(self, column: Column, values: np.ndarray) -> np.ndarray:
        target, heading, negatives = column.target, quoted(column.heading.text), self.options.negatives
        low, high = RANGES.get(target.name, (target.least, MOST_CONCENTRATED))
        is_concentration = target.name not in RANGES
        if is_concentration and negatives != "refuse" and (negative := values < low).any():
            done = "stay as they are" if negatives == "keep" else "count as zero"
            where = f"{negative.sum()}, from row {self.lines[negative][0]}"
            self.findings.notes.append(f"negative values of {heading} {done}: {where}.")
            if negatives == "zero":
                values = np.where(negative, 0.0, values)
            low = -high
        if not (faults := (values < low) | (values > high)).any():
            return values
        value, fix = values[faults][0], "Correct the cell or the unit"
        if value > high:
            fault = f"above {high:g}"
        elif target.name == "T":
            fault = f"below {low:g}"
        else:
            fault = "negative"
        if is_concentration and value < 0:
            fix += f", or add {flag('negatives=zero')} or {flag('negatives=keep')}"
        reason = f"{heading} is {value:.6g} {target.unit}".rstrip() + f", which is {fault}"
        self.findings.add(Fault(self.lines[faults].tolist(), reason, f"{fix}.", target.name))
        return np.where(faults, np.nan, values)

    def _check_gaps(self, column: Column, values: np.ndarray) -> None:
        empty, heading, sheet = np.isnan(values), column.heading, self.layout.sheet
        if not empty.any():
            return
        faults = [fault for fault in self.findings.faults if fault.name == heading.name]
        bad = np.isin(self.lines, [line for fault in faults for line in fault.lines])
        leave_out = f"leave it out with {skip_flag(heading.text)}"
        if empty.all() and faults:
            advice = f"{quoted(heading.text)} has no good value: correct it, or {leave_out}."
            raise refusal(self.findings.faults, sheet.path, sheet.name, advice)
        if empty.all():
            message = f"the column {quoted(heading.text)} is empty. Fill it, or {leave_out}."
            raise sheet.error(message, int(self.lines[0]))
        if (gaps := self.lines[empty & ~bad]).size:
            fault = f"{quoted(heading.text)} has no value"
            self.findings.add(Fault(gaps.tolist(), fault, "Fill it in.", heading.name, is_gap=True))


def ion_notes(heading: str, ion: str, unit: str) -> list[str]:
    """Tell that a column which is named for an ion counts as its element, unless the unit settles that."""
    if ion not in IONS or any(word in unit.lower() for word in ("n", "p", "mol")):
        return []
    element = "phosphorus" if ion == "po4" else "nitrogen"
    advice = f"If it is the ion's mass, write its unit as mg {ion.upper()}/L."
    return [f"{quoted(heading)} counts as {element}. {advice}"]


def likely_unit(kind: str, values: np.ndarray) -> tuple[str, float]:
    """Return the other unit, if any, that values without one are likely in, and their median."""
    typical = _median(values)
    return next((unit for bound, unit in LIKELY_OTHER_UNITS[kind].items() if typical > bound), ""), typical


def placeholders(raw: np.ndarray) -> np.ndarray:
    marked = np.isin(raw, PLACEHOLDERS)
    typical = _median(raw[~marked]) if marked.any() else 0
    return marked & (raw > FAR_ABOVE * typical) & (typical > 0)


def placeholder_fault(heading: str, value: float) -> str:
    return f"{quoted(heading)} is {value:.10g}, a logger's mark for a lost value"


def _median(values: np.ndarray) -> float:
    known = values[~np.isnan(values)]
    return float(np.median(known)) if known.size else 0.0
