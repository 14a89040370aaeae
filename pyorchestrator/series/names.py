"""Tells what a heading stands for, however it is spelt."""

import difflib
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pyorchestrator.series.phrases import HeadingFit, Phrases, Sense, fold
from pyorchestrator.series.tables.dates import is_moment
from pyorchestrator.series.tables.numbers import is_number
from pyorchestrator.series.tables.sheet import Cell
from pyorchestrator.series.units import Target, is_load, is_temperature, is_time, is_unit, measured_as
from pyorchestrator.series.words import LOOSE_WORDS, RELATED_QUANTITIES, SYMBOLS, SYNONYMS, TIME, USUAL_NAMES
from pyorchestrator.units.notation import TIMES

BRACKETS = re.compile(r"\[([^\[\]]*)\]|\(((?:[^()]|\([^()]*\))*)\)|\{([^{}]*)\}")  # a group for each kind
_BRACKETED = re.compile(rf"(.+?)[\s/_]*(?:{BRACKETS.pattern})")
_PLACE = re.compile(r"^(?:influent|inlet|inf|raw)[\s_.-]+|[\s_.,-]+(?:influent|inlet|inf|in)$", re.IGNORECASE)
_AS = r"(?:as[ _]?(N|P|C|O2|NH[34]|NO[23]|PO4|HCO3|HAc)|(?:as[ _]?)?(CaCO3))"
_BASIS = re.compile(rf" ?\({_AS}\)|[ _,]+{_AS}(?![^\W_]|[/-]| ?[lm][-/3])", re.IGNORECASE)
_BEFORE_UNIT = re.compile(r"(?:[\s_,/.-]+(?:in )?)|(?=°)")
_PART_IN_BRACKETS = re.compile(r"(?<=[(\[,])[^()\[\],]+(?=[)\],])")
_LONGEST_HEADING = 200
_SHORTEST_MISSPELT = 4  # letters; shorter words resemble each other by chance


class Heading(NamedTuple):
    text: str
    name: str  # empty where the column is not read
    unit: str
    word: str  # the name as it was spelt, without case or punctuation
    fit: HeadingFit = HeadingFit.PLAIN
    guess: str = ""  # the name that a column which is not read has to do with
    basis: str = ""  # what it is measured as, such as CaCO3


class ColumnOrder(NamedTuple):
    """Names for a table that has no header."""

    names: list[str]
    proof: str  # how the numbers bear them out; empty if they do not


class Vocabulary:
    """The columns that a file may have beside the time.

    `derived` names what follows from the `components`, so that a file with all of those may repeat it.
    `yielding` maps a name to those beside which it is not read. `order_of` offers names for rows of numbers.
    `substances` maps ammonium and the like to their names, and `aliases` has further words for them.
    """

    kind_of_file = "An influent"

    def __init__(
        self,
        targets: Iterable[Target],
        components: Collection[str] = (),
        derived: Collection[str] = (),
        yielding: Mapping[str, Sequence[str]] = {},
        order_of: Callable[[np.ndarray], ColumnOrder | None] | None = None,
        substances: Mapping[str, str] = {},
        aliases: Mapping[tuple[str, ...], str] = {},
    ) -> None:
        self.targets = {target.name: target for target in (Target(TIME, "d", {}), *targets)}
        self.components, self.derived = set(components), set(derived)
        self.yielding, self.order_of = yielding, order_of
        self.substances, self._aliases = named_substances(self.targets) | dict(substances), aliases
        taken = set(map(fold, derived))
        self.aliases = {word: name for word, name in self._names_in(aliases).items() if word not in taken}
        self.symbols = self._names_in(SYMBOLS) | _unique([(fold(name), name) for name in self.targets])
        self._words = self.aliases | self._names_in(SYNONYMS) | self.symbols
        described = _unique([(fold(target.description), name) for name, target in self.targets.items()])
        quantities = described | self._names_in(LOOSE_WORDS) | self._words
        self._phrases = Phrases(quantities, self._names_in(RELATED_QUANTITIES), self.substances)

    def joined(self, other: "Vocabulary", left_out: Collection[str]) -> "Vocabulary":
        """Add the columns of another vocabulary, but for those `left_out` and those whose name is taken."""
        added = {
            name: target for name, target in other.targets.items() if name not in {*self.targets, *left_out}
        }
        substances = {substance: name for substance, name in other.substances.items() if name in added}
        targets = [*self.targets.values(), *added.values()]
        return Vocabulary(
            targets,
            self.components,
            self.derived,
            self.yielding,
            self.order_of,
            substances | self.substances,
            self._aliases,
        )

    def read(self, text: str) -> Heading:
        """Split a heading into a name and a unit: `S_NH [mg/L]`, `Flow, m3/h`, `inf_nh3_mg_l`."""
        bare, basis = split_basis(text, self.targets)
        (fit, name, word), unit = self._sense(bare)
        if name and fit in (HeadingFit.PLAIN, HeadingFit.WORDED, HeadingFit.DOUBTFUL) and is_load(unit):
            fit = HeadingFit.LOAD
        if fit not in (HeadingFit.PLAIN, HeadingFit.WORDED):
            bracketed = _BRACKETED.fullmatch(bare)
            return Heading(text, "", unit, fold(bracketed[1] if bracketed else bare), fit, name, basis)
        if name == TIME and not unit and word in TIMES:
            unit = word
        return Heading(text, name, unit, word, fit, "", basis)

    def is_unit(self, text: str) -> bool:
        return is_unit(text)

    def is_value(self, cell: Cell) -> bool:
        """Tell whether a cell marks its row as one of data."""
        return is_number(cell) or is_moment(cell)

    def unit_of(self, text: str) -> str:
        """Return the unit in a heading, even in one whose name is not known."""
        heading = self.read(text)
        return measured_as(heading.unit, heading.basis)

    def misspelt(self, heading: Heading, names: Collection[str]) -> str:
        """Return the one of `names` that an unknown heading is a misspelling of, or ""."""
        if len(heading.word) < _SHORTEST_MISSPELT:
            return ""
        is_symbol = "_" in heading.text
        words = {
            word: name
            for word, name in self._words.items()
            if name in names and word[0] == heading.word[0] and _digits(word) == _digits(heading.word)
            if is_symbol or len(word) >= _SHORTEST_MISSPELT
        }
        close = difflib.get_close_matches(heading.word, words, n=1, cutoff=0.85 if is_symbol else 0.82)
        return words[close[0]] if close else ""

    def advice(self, text: str, names: Collection[str]) -> str:
        """Offer the one of `names` that an unknown name is meant for, or else list them."""
        heading = self.read(text)
        meant = heading.name or self.misspelt(heading, names)
        return f"Did you mean '{meant}'?" if meant in names else f"Choose from: {', '.join(names)}."

    def _names_in(self, table: Mapping[tuple[str, ...], str]) -> dict[str, str]:
        found: dict[str, str] = {}
        for keys, words in table.items():
            names = (self.substances.get(key, key) for key in keys)
            if name := next((name for name in names if name in self.targets), None):
                found |= dict.fromkeys(words.split(), name)
        return found

    def _sense(self, bare: str) -> tuple[Sense, str]:
        """Try each way to split off a unit, first for a plain name and then word by word."""
        label, inside = bare, ""
        if bracketed := _BRACKETED.fullmatch(bare):
            label, inside = bracketed[1], "".join(bracketed.groups("")[1:])
        in_brackets = [(label, inside)] if is_unit(inside) else _units_within(bare)
        if not in_brackets and ("/" in inside or inside in ("-", "1", "%")):
            in_brackets = [(label, inside)]
        endings = _units_at_the_end(bare)
        for read, splits in (
            (self._plain, [(bare, ""), *in_brackets, *endings]),
            (self._phrases.read, [*in_brackets, *endings, (bare, "")]),
        ):
            for part, unit in splits:
                sense = read(part)
                if sense.fit != HeadingFit.UNKNOWN and (
                    (part, unit) not in endings or _suits(unit, sense.name)
                ):
                    return self._with_odd_unit(label, inside, sense, unit) or (sense, unit)
        units = [unit for _, unit in in_brackets] + [unit for _, unit in endings if _suits(unit, "")]
        sense, unit = Sense(HeadingFit.UNKNOWN), units[0] if units else ""
        return self._with_odd_unit(label, inside, sense, unit) or (sense, unit)

    def _with_odd_unit(self, label: str, inside: str, whole: Sense, unit: str) -> tuple[Sense, str] | None:
        """Read `Date (UTC)` or `Q [buckets]` by its label. What is in the brackets must then be a unit."""
        sense = self._plain(label)
        is_open = whole.fit in (HeadingFit.DOUBTFUL, HeadingFit.UNKNOWN) or whole == Sense(
            HeadingFit.WORDED, TIME, sense.word
        )
        return (sense, inside) if is_open and sense.fit == HeadingFit.PLAIN and not unit else None

    def _plain(self, label: str) -> Sense:
        if label in self.targets:
            return Sense(HeadingFit.PLAIN, label, fold(label))
        for word in (fold(label), fold(_PLACE.sub("", label))):
            if word in self._words:
                return Sense(HeadingFit.PLAIN, self._words[word], word)
        # A name may be given twice, as in "Inert COD (X_I)", but "Effluent (NH4-N)" is another stream's.
        twice = _BRACKETED.fullmatch(label)
        if twice and not is_unit(inside := "".join(twice.groups("")[1:])):
            outside = self._phrases.read(twice[1])
            if outside.fit not in (HeadingFit.OTHER, HeadingFit.STATUS, HeadingFit.LOAD) and outside != Sense(
                HeadingFit.RELATED, "Q"
            ):
                return self._plain(inside)
        return Sense(HeadingFit.UNKNOWN)


def split_basis(text: str, names: Collection[str] = ()) -> tuple[str, str]:
    """Tidy a heading, and part it from its `as N` or `as CaCO3` unless it is one of `names`."""
    bare = " ".join(text.lstrip("#%'").split())[:_LONGEST_HEADING]
    if bare not in names and (match := _BASIS.search(bare)):
        return bare[: match.start()] + bare[match.end() :], "".join(match.groups(""))
    return bare, ""


def named_substances(names: Collection[str]) -> dict[str, str]:
    """Return the substances that go by one of their usual names."""
    return {
        substance: name for substance, usual in USUAL_NAMES.items() for name in usual[::-1] if name in names
    }


def _unique(pairs: list[tuple[str, str]]) -> dict[str, str]:
    counts = Counter(word for word, _ in pairs)
    return {word: name for word, name in pairs if word and counts[word] == 1}


def _digits(word: str) -> list[str]:
    return re.findall(r"\d", word)


def _units_at_the_end(heading: str) -> list[tuple[str, str]]:
    """Split `Flow, m3/h` or `time_h`, with the longest unit first."""
    splits = ((heading[: cut.start()], heading[cut.end() :]) for cut in _BEFORE_UNIT.finditer(heading))
    return [(label, unit) for label, unit in splits if is_unit(unit) or is_load(unit)]


def _units_within(heading: str) -> list[tuple[str, str]]:
    """Split `TSS (mg/L) raw` or `Ammonia (NH3-N, mg/L)`."""
    splits = (
        (heading[: part.start()] + heading[part.end() :], part[0].strip())
        for part in _PART_IN_BRACKETS.finditer(heading)
    )
    return [(label, unit) for label, unit in splits if is_unit(unit) and not is_time(unit)]


def _suits(unit: str, name: str) -> bool:
    """Tell whether the end of a heading is its unit, which it is not in `BOD 5 day` or `Influent X_S`."""
    if is_time(unit):
        return name in (TIME, "T")  # `t` may yet turn out to be the time
    return name == "T" or not is_temperature(unit)
