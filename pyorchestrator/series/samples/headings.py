"""Finds a wanted column among headings of any kind, and the unit in its heading."""

import re
from collections.abc import Iterator, Sequence

from pyorchestrator.series.logs import TAG_WORDS, UNIT_WORDS, VALUE_WORDS
from pyorchestrator.series.names import BRACKETS, Heading, Vocabulary, split_basis
from pyorchestrator.series.options import ReadOptions
from pyorchestrator.series.phrases import fold
from pyorchestrator.series.samples.conversion import converts, is_any_unit
from pyorchestrator.series.samples.limits import split_limit
from pyorchestrator.series.samples.wanted import Wanted
from pyorchestrator.series.tables import Cell
from pyorchestrator.series.units import is_time, measured_as
from pyorchestrator.series.words import TIME
from pyorchestrator.units.notation import typed

_LOG_WORDS = {*TAG_WORDS, *VALUE_WORDS, *UNIT_WORDS}
_BEFORE_UNIT = re.compile(r"[\s_,/]+(?:in )?|(?=[°%])")
_NO_WORD = re.compile(r"[/%°]")  # what only a unit has
_MAY_BE_A_WORD = re.compile(r"(?:[A-Za-z]|ML|Ml|ft|psi|atm)(?:[ _].*)?")


class SampleVocabulary(Vocabulary):
    """Knows the time, the headings of a log, and the wanted columns, whose names are their headings."""

    kind_of_file = "A file of measurements"

    def __init__(self, wanted: Sequence[Wanted], options: ReadOptions) -> None:
        super().__init__([])
        self._wanted = wanted
        self._named = {loose(text) for column in wanted for text in column.where}
        self._named.update(map(loose, options.rename))

    def read(self, text: str) -> Heading:
        if self.is_wanted(text) or loose(text) in self._named or fold(text) in _LOG_WORDS:
            return Heading(text, f"'{text}'", self.unit_of(text), fold(text))
        heading = self.as_time(text)
        return heading if heading.name else heading._replace(unit="")

    def is_wanted(self, text: str) -> bool:
        return any(closeness(column, text, "") for column in self._wanted)

    def as_time(self, text: str) -> Heading:
        """Read a heading as an influent's would be, where no other name is known than the time."""
        label, unit = next(_splits(text.lstrip("#% ")), (text.lstrip("#% "), ""))
        if (label in ("t", "T") and is_time(unit)) or (label == "t" and not unit):
            return Heading(text, TIME, unit, "t")
        return super().read(text)

    def is_unit(self, text: str) -> bool:
        return is_any_unit(text)

    def is_value(self, cell: Cell) -> bool:
        return super().is_value(split_limit(cell)[1])

    def unit_of(self, text: str) -> str:
        return split_heading(text, None)[1]


def loose(text: str) -> str:
    """Drop what differs unseen: spacing, typesetting, and the case of more than one letter (`t`, `T`)."""
    plain = " ".join(typed(text).lstrip("#% ").split())
    return plain.casefold() if len(plain) > 1 else plain


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """Yield each way to part a heading into a label and what may be a unit, the likeliest first."""
    for match in reversed(list(BRACKETS.finditer(text))):
        inside = "".join(match.groups("")).strip()
        label = f"{text[: match.start()].rstrip(' _/,')} {text[match.end() :].strip()}".strip()
        remark, _, last = inside.rpartition(", ")
        is_like_unit = inside == "-" or _NO_WORD.search(inside) or (match[1] and inside[:1].isalpha())
        if label and remark and is_any_unit(last):
            yield f"{label} ({remark})", last
        elif label and (is_like_unit or is_any_unit(inside)):
            yield label, inside
    for cut in _BEFORE_UNIT.finditer(text):
        if cut.start() and is_any_unit(unit := text[cut.end() :]):
            yield text[: cut.start()], unit


def split_heading(text: str, wanted: Wanted | None) -> tuple[str, str]:
    """Return a heading's label and unit. The end of `Tank C` or `DO min` is a unit only where it suits."""
    bare, basis = split_basis(text)
    for label, unit in _splits(bare):
        may_be_a_word = not _NO_WORD.search(unit) and (is_time(unit) or _MAY_BE_A_WORD.fullmatch(unit))
        suits = (
            wanted is not None and bool(wanted.unit) and wanted.variable != "pH" and converts(unit, wanted)
        )
        if suits or not may_be_a_word:
            return label, measured_as(unit, basis)
    return bare, measured_as("", basis)


def closeness(wanted: Wanted, text: str, unit: str) -> int:
    """Score a heading for a wanted column, from 0 (another column) to 4 (the very text).

    `unit` is that from the row of units, if there is one.
    """
    if wanted.column == text:
        return 4
    if loose(wanted.column) == loose(text):
        return 3
    label, heading_unit = split_heading(text, wanted)
    asked_label, asked_unit = split_heading(wanted.column, wanted)
    if loose(wanted.column) == loose(label):
        return 2
    has_same_unit = loose(asked_unit) == loose(heading_unit or unit or asked_unit)
    return 1 if has_same_unit and loose(asked_label) == loose(label) else 0
