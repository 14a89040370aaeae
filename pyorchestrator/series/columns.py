"""Decides which column holds what, and in which unit."""

import re
from dataclasses import dataclass, field, replace

from pyorchestrator.errors import InputError, Page, see, suggest
from pyorchestrator.series.findings import Findings
from pyorchestrator.series.layout import Layout
from pyorchestrator.series.names import Heading, Vocabulary
from pyorchestrator.series.options import SKIP, ReadOptions, flag, rename_flag, skip_flag
from pyorchestrator.series.phrases import HeadingFit, fold
from pyorchestrator.series.tables.dates import is_moment
from pyorchestrator.series.tables.numbers import is_gap, is_number, read_number
from pyorchestrator.series.tables.sheet import Cell, quoted, quoted_list
from pyorchestrator.series.units import (
    Target,
    conversion,
    is_flow,
    is_temperature,
    is_unit,
    measured_as,
    same_unit,
)
from pyorchestrator.series.words import TIME


@dataclass(frozen=True)
class Column:
    index: int
    heading: Heading
    target: Target

    def conversion(self, layout: Layout) -> tuple[float, float]:
        try:
            return conversion(self.heading.unit, self.target)
        except ValueError as error:
            fix = f"Correct it, or state it, as in {flag(f'units.{self.target.name}={self.target.unit}')}."
            if (assumed := layout.sheet.assumed_encoding) and not self.heading.unit.isascii():
                fix += f" The text was read as {assumed}; for another code page add {flag('encoding=cp850')}."
            message = (
                f"the unit {quoted(self.heading.unit)} of {quoted(self.heading.text)} {error}. {fix} "
                f"{see(Page.INFLUENTS)}"
            )
            raise layout.sheet.error(message, layout.line) from None


@dataclass
class Columns:
    times: list[Column] = field(default_factory=list)  # a date and a time of day may have one each
    values: dict[str, Column] = field(default_factory=dict)
    statuses: dict[str, int] = field(default_factory=dict)  # the column that says whether a value is good
    # Each heading that is left out, and may matter, with the name that it has to do with, if that is known.
    unread: dict[str, str] = field(default_factory=dict)


def choose_columns(
    layout: Layout, vocabulary: Vocabulary, options: ReadOptions, findings: Findings
) -> Columns:
    headings = _settle_time(renamed(layout, vocabulary, options), layout)
    headings = _with_stated_units(headings, layout, vocabulary, options, findings)
    columns = Columns()
    named = [
        Column(index, heading, vocabulary.targets[heading.name])
        for index, heading in enumerate(headings)
        if heading.name
    ]
    for column in sorted(named, key=lambda column: column.heading.fit != HeadingFit.PLAIN):
        _take(column, columns, layout, findings)
    columns.times.sort(key=lambda column: column.index)
    columns.values = dict(sorted(columns.values.items(), key=lambda entry: entry[1].index))
    _drop_yielding(columns, vocabulary, findings)
    columns.statuses = _statuses(headings, columns)
    left_out = {
        index: heading
        for index, heading in enumerate(headings)
        if not heading.name and heading.word and index not in columns.statuses.values()
    }
    if vocabulary.components <= columns.values.keys():  # so a derived column only repeats them
        derived = set(map(fold, vocabulary.derived))
        left_out = {index: heading for index, heading in left_out.items() if heading.word not in derived}
    _refuse_doubtful(list(left_out.values()), columns, layout, vocabulary)
    _refuse_ss(columns, layout, vocabulary)
    _tell_choices(left_out, columns, layout, findings)
    return columns


def _take(column: Column, columns: Columns, layout: Layout, findings: Findings) -> None:
    heading = column.heading
    if heading.name == TIME:
        if (
            heading.fit == HeadingFit.PLAIN
            or not columns.times
            or is_moment(_first_cell(column.index, layout))
        ):
            columns.times.append(column)
    elif (other := columns.values.setdefault(heading.name, column)) is not column:
        both = f"columns {other.index + 1} and {column.index + 1}, {quoted(other.heading.text)} and"
        both += f" {quoted(heading.text)}, both give {heading.name}"
        if other.heading.fit == heading.fit:
            raise _error(layout, f"{both}. Remove one, or add {skip_flag(heading.text)}.")
        choices = f"{skip_flag(heading.text)} or {skip_flag(other.heading.text)}"
        findings.warnings.append(
            f"{both}, and {quoted(other.heading.text)} is read. To choose, add {choices}."
        )


def _drop_yielding(columns: Columns, vocabulary: Vocabulary, findings: Findings) -> None:
    """Drop a column, such as BOD5, beside its rival. If the file has every component, it stays as a check."""
    for name, rivals in vocabulary.yielding.items():
        rival = next((columns.values[rival] for rival in rivals if rival in columns.values), None)
        if not (rival and (column := columns.values.get(name))):
            continue
        if vocabulary.components <= columns.values.keys():
            columns.values[name] = replace(column, target=replace(column.target, is_minor=True))
        else:
            del columns.values[name]
            findings.notes.append(
                f"{quoted(column.heading.text)} is left out, as {quoted(rival.heading.text)} counts."
            )


def _statuses(headings: list[Heading], columns: Columns) -> dict[str, int]:
    """A status column serves the quantity that it names, or else all columns since the last status."""
    statuses: dict[str, int] = {}
    previous = -1
    for index, heading in enumerate(headings):
        if heading.fit == HeadingFit.STATUS:
            before = [name for name, column in columns.values.items() if previous < column.index < index]
            statuses |= dict.fromkeys([heading.guess] if heading.guess else before, index)
            previous = index
    return statuses


def _tell_choices(left_out: dict[int, Heading], columns: Columns, layout: Layout, findings: Findings) -> None:
    headings = [column.heading for column in columns.values.values()]
    if worded := [
        f"{quoted(heading.text)} as {heading.name}"
        for heading in headings
        if heading.fit == HeadingFit.WORDED
    ]:
        findings.notes.append(f"read by their words: {', '.join(worded)}.")
    if left_out:
        listed = quoted_list([heading.text for heading in left_out.values()])
        findings.notes.append(f"left out, as no part of the model's influent: {listed}.")
    for index, heading in left_out.items():
        cell = _first_cell(index, layout)
        if heading.fit == HeadingFit.RELATED or (
            heading.fit == HeadingFit.UNKNOWN and (is_number(cell) or is_gap(cell))
        ):
            columns.unread[heading.text] = heading.guess


def _first_cell(index: int, layout: Layout) -> Cell:
    return layout.first.cells[index] if index < len(layout.first.cells) else ""


def _with_stated_units(
    headings: list[Heading], layout: Layout, vocabulary: Vocabulary, options: ReadOptions, findings: Findings
) -> list[Heading]:
    headings = [heading._replace(unit=measured_as(heading.unit, heading.basis)) for heading in headings]
    for text, unit in options.units.items():
        places = [index for index, heading in enumerate(headings) if heading.name and heading.text == text]
        name = "" if places else _stated_name(text, "units", layout, vocabulary)
        places = places or [index for index, heading in enumerate(headings) if heading.name == name]
        if not places:
            findings.idle[f"units.{text}"] = f"has no column for {name}"
        for index in places:
            heading = headings[index]
            if is_unit(heading.unit) and not same_unit(heading.unit, unit):
                written = f"has {heading.name} in {quoted(heading.unit)}"
                findings.overruling[f"units.{text}"] = f"{written}, and it is read in {quoted(unit)}"
            headings[index] = heading._replace(unit=unit)
    return headings


def _error(layout: Layout, message: str) -> InputError:
    return layout.sheet.error(message, layout.line)


def _stated_name(text: str, key: str, layout: Layout, vocabulary: Vocabulary) -> str:
    if text == "t":
        return TIME
    if name := vocabulary.read(text).name:
        return name
    raise layout.sheet.error(
        f"{quoted(text)}, in '{key}', is not known. {vocabulary.advice(text, vocabulary.targets)} "
        f"{see(Page.INFLUENTS)}"
    )


def renamed(layout: Layout, vocabulary: Vocabulary, options: ReadOptions) -> list[Heading]:
    headings = list(layout.headings)
    for text in options.columns or ():
        if text not in (SKIP, "", *vocabulary.derived):
            _stated_name(text, "columns", layout, vocabulary)
    for old, new in options.rename.items():
        places = [index for index, other in enumerate(layout.headings) if other.text == old]
        places = places or [
            index
            for index, other in enumerate(layout.headings)
            if fold(old) in (other.word, fold(other.text))
        ]
        if not places:
            known = [heading.text for heading in layout.headings]
            raise _error(
                layout, f"there is no column {quoted(old)} to rename. {suggest(old, known, Page.INFLUENTS)}"
            )
        was = layout.headings[places[-1]]
        if new == SKIP:
            headings[places[-1]] = Heading(was.text, "", "", "")
        else:
            name = _stated_name(new, "rename", layout, vocabulary)
            unit = vocabulary.unit_of(new) or was.unit
            headings[places[-1]] = Heading(was.text, name, unit, "", basis=was.basis)
    return headings


def _settle_time(headings: list[Heading], layout: Layout) -> list[Heading]:
    """Tell `t` from `T`, find dates that have no heading, and drop days of the week."""
    headings, cells = list(headings), layout.first.padded(len(headings)).cells
    for index, heading in enumerate(headings):
        if heading.name == "T" and heading.word == "t" and _means_time(index, headings, layout):
            headings[index] = heading._replace(name=TIME)
    if not any(other.name == TIME for other in headings):
        for index, (heading, cell) in enumerate(zip(headings[:2], cells, strict=False)):
            if not heading.name and isinstance(cell, str) and is_moment(cell):
                headings[index] = heading._replace(name=TIME, fit=HeadingFit.PLAIN)
    if sum(other.name == TIME for other in headings) > 1:
        for index, (heading, cell) in enumerate(zip(headings, cells, strict=False)):
            if heading.word == "day" and str(cell).isalpha():
                headings[index] = Heading(heading.text, "", "", "")
    return headings


def _means_time(index: int, headings: list[Heading], layout: Layout) -> bool:
    """Tell whether a heading `t` or `T` is the time, and not the temperature."""
    heading, start = headings[index], layout.first.cells[0]
    if heading.unit.strip("-"):
        return not is_temperature(heading.unit)
    is_lowercase = "T" not in heading.text
    is_only_t = sum(other.name == "T" for other in headings) == 1
    if not any(other.name == TIME for other in headings):
        return is_lowercase or (index == 0 and (is_moment(start) or read_number(start) == 0 or not is_only_t))
    if is_lowercase and is_only_t and any(other.text[:1].isupper() for other in headings):
        choices = f"{rename_flag(heading.text, 'T')} or {skip_flag(heading.text)}"
        raise _error(layout, f"'t' could be the temperature or a second time. Add {choices}.")
    return is_lowercase and not is_only_t


def _refuse_doubtful(
    left_out: list[Heading], columns: Columns, layout: Layout, vocabulary: Vocabulary
) -> None:
    """Refuse a heading that may mean a missing column, for which the plant's constant would stand in."""
    lacking = vocabulary.targets.keys() - columns.values.keys() - ({TIME} if columns.times else set())
    lacking -= {name for name, rivals in vocabulary.yielding.items() if columns.values.keys() & set(rivals)}
    if "TKN" in columns.values:
        lacking.discard("TN")
    if vocabulary.components <= columns.values.keys():
        lacking -= vocabulary.derived
    for heading in left_out:
        if heading.fit == HeadingFit.LOAD and heading.guess in lacking:
            fix = f"Divide the column by the flow, or leave it out with {skip_flag(heading.text)}."
            raise _error(layout, f"{quoted(heading.text)} is a load, not a concentration. {fix}")
        if (name := _meant(heading, lacking, vocabulary)) in lacking:
            choices = f"add {rename_flag(heading.text, name)}; if not, {skip_flag(heading.text)}"
            raise _error(
                layout,
                f"{quoted(heading.text)} is not known. Did you mean '{name}'? If so, {choices}. "
                f"{see(Page.INFLUENTS)}",
            )
    if not columns.values:
        known = ", ".join(name for name in vocabulary.targets if name != TIME)
        fix = f"Correct them, or name each with {flag('rename.HEADING=NAME')}."
        raise _error(layout, f"no heading is one of {known}. {fix} {see(Page.INFLUENTS)}")


def _meant(heading: Heading, lacking: set[str], vocabulary: Vocabulary) -> str:
    """Return the name that a heading may be meant for. Its unit can tell, or rule a name out."""
    by_unit = ""
    if is_flow(heading.unit):
        by_unit = "Q"
    elif is_temperature(heading.unit):
        by_unit = "T"
    if heading.fit == HeadingFit.UNKNOWN:
        return by_unit or vocabulary.misspelt(heading, lacking)
    if heading.fit != HeadingFit.DOUBTFUL:
        return ""
    if heading.guess in ("Q", "T") and heading.unit.strip("-"):
        return heading.guess if heading.guess == by_unit else ""
    return "" if by_unit else heading.guess


def _refuse_ss(columns: Columns, layout: Layout, vocabulary: Vocabulary) -> None:
    """A laboratory's SS is suspended solids, and a modeller's is substrate."""
    names = columns.values.keys()
    heading = next(
        (column.heading for column in columns.values.values() if column.heading.word == "ss"), None
    )
    if not heading or names & {"X_S", "TSS"}:
        return
    if re.search(r"(?<![a-z])s_s", heading.text.lower()):
        return
    symbols = [
        name for name in names & vocabulary.components if columns.values[name].heading.word == fold(name)
    ]
    if names & {"COD", "BOD5"} or not set(symbols) - {heading.name}:
        choices = f"Add {rename_flag(heading.text, 'TSS')} or {rename_flag(heading.text, heading.name)}."
        raise _error(layout, f"{quoted(heading.text)} could be suspended solids or substrate. {choices}")
