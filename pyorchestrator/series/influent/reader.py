"""Makes a whole feed from a file's columns and the plant's constants."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

import numpy as np

from pyorchestrator.errors import InputError, Page, see
from pyorchestrator.series.findings import Fault, refusal
from pyorchestrator.series.influent.constants import (
    PH_AGREEMENT,
    assemble,
    resolve_constants,
    wanted_columns,
    zero_components,
)
from pyorchestrator.series.influent.division import AGREEMENT, Division, row_durations
from pyorchestrator.series.influent.doubts import file_doubts
from pyorchestrator.series.influent.fractions import P_TO_N
from pyorchestrator.series.influent.phosphate import supply_phosphate
from pyorchestrator.series.influent.setup import ORGANIC_TOTALS, USUAL_TEMPERATURE, Feed, Setup
from pyorchestrator.series.influent.totals import divide_totals
from pyorchestrator.series.influent.translation import find_translation, idle_total
from pyorchestrator.series.measurements import Measurements, read_measurements
from pyorchestrator.series.options import flag, rename_flag, skip_flag
from pyorchestrator.series.phrases import fold
from pyorchestrator.series.tables.sheet import quoted, quoted_list
from pyorchestrator.series.words import NITRATE, NITRITE, OXIDISED_NITROGEN, PHOSPHATE

# How to treat a component that neither the file nor the constants give. "open" is for a file with no plant.
Rest = Literal["refused", "zero", "open"]

_COMPONENT_SYMBOL = re.compile(r"(?<![A-Za-z])[SX]_[A-Za-z]")


@dataclass(frozen=True)
class Influent:
    file: Measurements  # its findings have all that there is to tell
    values: np.ndarray  # a row for each day: Q, T and the matrix's components
    given: Feed  # the file's columns and what follows from them, as against the constants
    supplied: Feed  # what the file lacks, and follows one of its columns
    missing: list[str]
    doubted: set[str]  # names whose unit is in doubt, or is stated to settle that

    @property
    def days(self) -> np.ndarray:
        return self.file.days


def read_influent(path: Path, setup: Setup, rest: Rest = "refused") -> Influent:
    """Read a file. The constants stand in for the columns that it lacks."""
    translation = find_translation(path, setup)
    file = read_measurements(path, (translation or setup).vocabulary, setup.options)
    findings, constants = file.findings, resolve_constants(setup)
    unspecified = {} if rest == "refused" else zero_components(setup)
    if rest == "open":
        unspecified |= {"Q": np.ones(1), "T": np.array([USUAL_TEMPERATURE])}
    file, implied = translation.translated(file, path) if translation else (file, {})
    work = Division(
        setup,
        _columns(file, setup),
        constants.known,
        unspecified=unspecified,
        durations=row_durations(file.days),
    )
    if translation:
        _divide_translated(work, implied)
    else:
        divide_totals(work)
    _settle_rows(work, file, path)
    _hold_nutrient(work, constants, file, ("TKN", "TN"))
    supply_phosphate(work, _sewage(constants) if translation else {})
    _hold_nutrient(work, constants, file, ("TP",))
    wanted = wanted_columns(setup, work.feed, constants.feed)
    missing = [name for name in wanted if name not in work.feed]
    if lacking := [name for name in missing if name not in work.background]:
        fix = "Add the column, or a value in the source's 'constant' table of the plant file."
        raise InputError(
            f"has no column for {', '.join(lacking)}, and the plant has no constant. {fix} "
            f"{see(Page.INFLUENTS)}",
            path,
        )
    values = assemble(setup, {name: work.known[name] for name in wanted}, len(file.days))
    findings.notes += work.notes
    findings.warnings += work.warnings
    if (constant := [name for name in missing if name not in work.supplied]) and rest != "open":
        listed = ", ".join(f"{name} = {work.background[name].mean():g}" for name in constant)
        findings.notes.append(f"the plant's constants stand in for missing columns: {listed}.")
    _account_for_totals(work, file, path, rest)
    if "pH" in file.columns and "pH" not in wanted:
        _compare_ph(setup, file, values, work.feed["pH"])
    _warn_of_unread(setup, file, missing, work.supplied)
    _warn_of_namesakes(setup, file)
    findings.idle |= _idle_fractions(work, constants, missing)
    doubted = file_doubts(setup, file, work, constants.known)
    return Influent(file, values, work.feed, work.supplied, missing, doubted)


def _idle_fractions(work: Division, constants: Division, missing: list[str]) -> dict[str, str]:
    """Return each stated fraction that had no effect, with the reason."""
    setup, used = work.setup, set(work.used)
    if set(missing) & (constants.feed.keys() - setup.constants.keys()):  # the constants' totals stand in
        used |= constants.used
    return {
        key: "lacks no phosphorus" if key == f"fractions.{P_TO_N}" else "has no total that it would divide"
        for key in setup.options.fraction_keys - used
    }


def _divide_translated(work: Division, implied: Feed) -> None:
    """Divide a translated file, keeping its TKN. The TKN is no column, so a constant may still scale it."""
    nitrogen = work.setup.fractions and work.setup.fractions.nutrient("TKN")
    if implied and nitrogen:
        work.feed.pop(nitrogen.rest, None)
    work.feed |= implied
    work.count_as_sewage()
    divide_totals(work)
    for total in implied:
        del work.feed[total]


def _sewage(constants: Division) -> Feed:
    """Return the constants, unless they have a TP without the organic matter that holds a part of it."""
    fractions = constants.setup.fractions
    is_open = "TP" in constants.feed and fractions and fractions.rest not in constants.known
    return {} if is_open else constants.known


def _columns(file: Measurements, setup: Setup) -> Feed:
    """Return the columns with their gaps bridged, and nitrite as part of a nitrate that lumps both."""
    columns = {name: file.bridged(column) for name, column in file.columns.items()}
    if NITRITE in columns and NITRITE not in setup.matrix.names:
        nitrite, heading = columns.pop(NITRITE), quoted(file.headings[NITRITE])
        if (nitrate := setup.vocabulary.substances[NITRATE]) in columns:
            word = setup.vocabulary.read(file.headings[nitrate]).word
            is_counted = word in ("sno", "snox", *OXIDISED_NITROGEN.split())
        else:
            is_counted = {"TKN", "TN"} <= columns.keys()
        if is_counted:
            file.findings.notes.append(f"{heading} is left out, as {nitrate} holds the nitrite already.")
        else:
            columns[nitrate] = columns.get(nitrate, 0.0) + nitrite
            file.findings.notes.append(f"{heading} is added to {nitrate}, which is nitrate and nitrite.")
    return columns


def _settle_rows(work: Division, file: Measurements, path: Path) -> None:
    """Refuse all bad rows at once, or else bridge those whose concentrations contradict each other."""
    options, bad = work.setup.options, np.zeros(len(file.days), bool)
    concentrations = [name for name in work.feed if name not in ("Q", "T")]
    named = bad.copy()  # rows that are refused for a gap anyway
    if not options.bridges_gaps:
        for name in file.columns.keys() & concentrations:
            named |= np.isnan(file.columns[name])
    for conflict in work.conflicts:
        if (rows := conflict.rows & ~named).any():
            file.findings.faults.append(Fault(file.lines[rows].tolist(), conflict.reason, conflict.fix))
            bad |= rows
    if bad.all():
        raise refusal(file.findings.faults, path, file.sheet)
    file.findings.settle(options, path, file.sheet)
    wrong = {line for fault in file.findings.faults if not fault.is_gap for line in fault.lines}
    if len(wrong) > len(file.days) / 2:
        file.findings.warnings.append(
            f"most of its rows are bad, {len(wrong)} in all. See whether a unit is wrong."
        )
    if bad.any():
        for name in concentrations:
            work.feed[name] = file.bridged(np.broadcast_to(work.feed[name], bad.shape), bad)


def _hold_nutrient(work: Division, constants: Division, file: Measurements, names: tuple[str, ...]) -> None:
    """A constant such as TKN holds in each row, whatever the file's organic matter binds of it."""
    setup = work.setup
    totals = [name for name in setup.totals_in(constants.feed) if name in names and name in setup.weights]
    parts = {part for total in totals for part in setup.governed(total)}
    organic = {name: work.feed[name] for name in setup.governed("COD") if name in work.feed}
    if totals and organic and not {*work.feed, *work.supplied} & {*totals, *parts}:
        fixed = {*totals, *(parts & setup.constants.keys())} - set(constants.inherited)
        if setup.fractions and (nutrient := setup.fractions.nutrient(names[0])) and nutrient.is_bound:
            fixed.discard(nutrient.rest)  # it gives way to the total
        given = organic | {name: constants.feed[name] for name in fixed}
        held = divide_totals(Division(setup, given, work.background, constants.inherited))
        work.background |= {name: held.feed[name] for name in parts & held.feed.keys()}
    for total in totals:
        mean, constant = setup.sum_of(total, work.known).mean(), setup.constants[total]
        if total not in work.feed and abs(mean - constant) > AGREEMENT * constant:
            file.findings.notes.append(
                f"its columns make the mean {total} {mean:.4g}, for the constant {constant:g}."
            )


def _account_for_totals(work: Division, file: Measurements, path: Path, rest: Rest) -> None:
    """Tell of each total that had no effect, unless it only repeats what the components say."""
    setup, findings = work.setup, file.findings
    for total in setup.totals_in(file.columns):
        if total in work.used:
            continue
        heading = file.headings[total]
        if total not in setup.weights:
            findings.notes.append(f"{quoted(heading)} is left out, as {setup.matrix.name} has no {total}.")
            if total in ("TKN", "TN"):
                file.unread[heading] = total
        elif against := work.contradiction(total):
            leave_out = skip_flag(heading)
            present = {name for name in setup.weights[total] if np.any(work.known.get(name, 1))}
            if present and present <= file.columns.keys():
                raise idle_total(heading, against, path)
            if total in work.spare:
                findings.notes.append(f"{quoted(heading)} is left out, as the other totals give {against}.")
            elif rest != "open":
                findings.warnings.append(
                    f"{quoted(heading)} is left out, as nothing says how {setup.matrix.name} divides it."
                    f" The feed has {against}. Give its components, or add {leave_out}."
                )


def _compare_ph(setup: Setup, file: Measurements, values: np.ndarray, measured: np.ndarray) -> None:
    of_ions = setup.matrix.derive("pH", values[:, 2:], values[:, 1], setup.parameters)
    if np.abs(of_ions - measured).mean() > PH_AGREEMENT:
        heading = file.headings["pH"]
        file.findings.warnings.append(
            f"{quoted(heading)} is left out, as the ions beside it give a mean of {of_ions.mean():.3g},"
            f" against its {measured.mean():.3g}. Remove the ions, or add {skip_flag(heading)}."
        )


def _warn_of_namesakes(setup: Setup, file: Measurements) -> None:
    """S_NO is nitrate in most models, and nitric oxide in some."""
    for name, heading in file.headings.items():
        word = setup.vocabulary.read(heading).word
        usual = setup.vocabulary.aliases.get(word, name)
        if word == fold(name) and usual not in file.columns and heading not in setup.options.rename:
            meaning = setup.vocabulary.targets[name].description or name
            choices = f"{rename_flag(heading, usual)} or {rename_flag(heading, name)}"
            file.findings.warnings.append(
                f"{quoted(heading)} is read as {quoted(meaning)}, while other models mean {usual} by it."
                f" Add {choices}."
            )


def _warn_of_unread(setup: Setup, file: Measurements, missing: list[str], supplied: Feed) -> None:
    """A column that is not understood may hold what the plant's constants now stand in for."""
    organic, main = setup.governed("COD"), []
    if "Q" in missing:
        main.append("Q")
    if organic and set(organic) <= set(missing):
        main.append("COD")
    if setup.ammonium in missing:
        main.append(setup.ammonium)
    phosphate = setup.vocabulary.substances.get(PHOSPHATE, "")
    if setup.fractions and setup.fractions.nutrient("TP") and phosphate in set(missing) - supplied.keys():
        main.append(phosphate)
    families = dict.fromkeys(ORGANIC_TOTALS, "COD") | dict.fromkeys(("TKN", "TN"), setup.ammonium or "")
    families["TP"] = phosphate
    suspects: dict[str, list[str]] = {}
    for heading, name in file.unread.items():
        if name:
            family = families.get(name, name)
            suspects[heading] = [family] if family in (*main, *missing) else []
        elif _COMPONENT_SYMBOL.search(heading):
            suspects[heading] = [name for name in missing if name in setup.matrix.names]
        else:
            suspects[heading] = main
    if headings := [heading for heading, names in suspects.items() if names]:
        names = dict.fromkeys(name for heading in headings for name in suspects[heading])
        file.findings.warnings.append(
            f"nothing is read from {quoted_list(headings)}, while the file gives no {', '.join(names)}."
            f" Name a column with {flag('rename.HEADING=NAME')}, or leave it out with"
            f" {skip_flag('HEADING')}."
        )
