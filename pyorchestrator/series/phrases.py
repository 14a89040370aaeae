"""Makes sense of a heading word by word: `Influent Total COD`, `Plant__Influent__param__Q`, `qconinf`."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from enum import Enum, auto
from typing import NamedTuple

from pyorchestrator.series.words import (
    DISSOLVED,
    NITROGENOUS,
    OTHER_QUANTITIES,
    OXYGEN,
    PHOSPHATE,
    ROLES,
    SOLUBLE_COD,
    TIME,
    WEAK_WORDS,
)

LONGEST_PHRASE = 8  # words
LONG_WORD = 8  # letters, which hardly occur within another word by chance
MOST_GLUED = 3  # words that stick to a quantity's name

_ROLE_OF = {word: role for role, words in ROLES.items() for word in words.split()}
_OTHERS = frozenset(OTHER_QUANTITIES.split())
_FOREIGN = {"unknown", "effluent", "elsewhere", "other"}
_GLUED = (*(word for word in _ROLE_OF if len(word) > 2), "in", "zu")
_WORD_BREAK = re.compile(r"[\W_]+|(?<=[a-z]{2})(?=[A-Z])")
_PATH_BREAK = re.compile(r"__|[\\:|]|\.(?! )")


class HeadingFit(Enum):
    """How well a heading fits a name. Only a column that is PLAIN or WORDED is read."""

    PLAIN = auto()  # a name, or a usual word for it
    WORDED = auto()  # a name among other words that do not change it
    DOUBTFUL = auto()  # a name among words that may
    LOAD = auto()  # a mass per time
    STATUS = auto()  # says whether another column's values are good
    RELATED = auto()  # tells of a quantity, and cannot be converted to it
    OTHER = auto()  # plainly something else
    UNKNOWN = auto()


class Sense(NamedTuple):
    fit: HeadingFit
    name: str = ""
    word: str = ""


class Phrases:
    """`quantities` and `related` map a word, or words run together, to a name. `substances` map to names."""

    def __init__(
        self, quantities: Mapping[str, str], related: Mapping[str, str], substances: Mapping[str, str]
    ) -> None:
        self._quantities, self._related = quantities, related
        self._substance_of = {name: substance for substance, name in substances.items()}
        self._names = set(quantities.values())
        self._long_words = [(word, name) for word, name in quantities.items() if len(word) >= LONG_WORD]

    def read(self, label: str) -> Sense:
        roles = self._by_role(_without_site(label))
        name, word = self._quantity(roles)
        substance = self._substance_of.get(name, name)
        if "status" in roles:
            is_of_value = roles.keys() <= {"status", "filler"} or (name and not roles.keys() & _FOREIGN)
            return Sense(HeadingFit.STATUS, name) if is_of_value else Sense(HeadingFit.OTHER)  # a pump's, say
        at_inlet = bool(set(roles.get("influent", ())) - {"in"})
        if "other" in roles or ("level" in roles and name in ("", "Q")):
            return Sense(HeadingFit.RELATED, name) if name and at_inlet else Sense(HeadingFit.OTHER)
        if roles.keys() & {"effluent", "elsewhere"} and not at_inlet:
            # Many plants meter only their effluent, and a sludge or a reject water may be this one's feed.
            may_stand_in = name == "Q" or ("effluent" not in roles and substance not in ("", OXYGEN))
            return Sense(HeadingFit.RELATED, name) if may_stand_in else Sense(HeadingFit.OTHER)
        if len({self._quantities[word] for word in roles.get("quantity", ())}) > 1:
            return Sense(HeadingFit.UNKNOWN)
        if "related" in roles:
            return Sense(HeadingFit.RELATED, self._related[roles["related"][0]])
        if not name:
            return (
                Sense(HeadingFit.OTHER) if "phosphorus" in roles else self._compound(roles.get("unknown", []))
            )
        if _is_part(substance, roles):
            return Sense(HeadingFit.RELATED, name)
        if "load" in roles:
            return Sense(HeadingFit.LOAD, name, word)
        if "unknown" in roles and (
            substance == OXYGEN or word in WEAK_WORDS or (len(word) < 3 and name != "Q")
        ):
            return Sense(HeadingFit.UNKNOWN)  # these turn up in headings of all kinds
        is_tagged = "instrument" in roles and "influent" not in roles
        if is_tagged or not word or roles.keys() & {"unknown", "doubtful", "effluent", "elsewhere"}:
            return Sense(HeadingFit.DOUBTFUL, name, word)
        return Sense(HeadingFit.WORDED, name, word)

    def _compound(self, unknown: list[str]) -> Sense:
        """Find a quantity within a longer word, as in `Abwassertemperatur`."""
        text = " ".join(unknown)
        name = next((name for word, name in self._long_words if word in text), "")
        return Sense(HeadingFit.RELATED, name) if name else Sense(HeadingFit.UNKNOWN)

    def _quantity(self, roles: Mapping[str, list[str]]) -> tuple[str, str]:
        """Return the name, and the word for it. A name with no word is a guess."""
        if "quantity" in roles:
            word = roles["quantity"][0]
            name = self._quantities[word]
            is_filtered = name == "COD" and "soluble" in roles and SOLUBLE_COD in self._names
            return SOLUBLE_COD if is_filtered else name, word
        for role, total in (("nitrogen", "TN"), ("phosphorus", "TP")):
            if role in roles and total in self._names:
                return total, role if "total" in roles else ""
        return "", ""

    def _by_role(self, label: str) -> dict[str, list[str]]:
        roles = defaultdict(list)
        for word in self._words(label):
            roles[self._role(word)].append(word)
        words = roles.pop("quantity", [])
        strong = [word for word in words if word not in WEAK_WORDS]
        if {self._quantities[word] for word in strong} == {"COD", SOLUBLE_COD}:  # as in `COD (sCOD)`
            strong = [word for word in strong if self._quantities[word] == SOLUBLE_COD]
        if "inflow" in words:
            roles["influent"].append("inflow")
        if words:
            roles["quantity"] = strong or words
        return dict(roles)

    def _role(self, word: str) -> str:
        if word in _ROLE_OF:
            return _ROLE_OF[word]
        if word in self._quantities:
            return "quantity"
        if word in self._related:
            return "related"
        if word in _OTHERS:
            return "other"
        return "instrument" if re.fullmatch(r"(?:[a-z]{2,3}(?=\d\d))?\d+[a-z]?", word) else "unknown"

    def _is_known(self, word: str) -> bool:
        return self._role(word) not in ("unknown", "instrument") or word in _ROLE_OF

    def _words(self, label: str) -> Iterator[str]:
        """Yield the longest known phrases from the left, each as one word."""
        pieces = [piece for piece in map(fold, _WORD_BREAK.split(label)) if piece]
        while pieces:
            counts = range(min(len(pieces), LONGEST_PHRASE), 0, -1)
            count = next((count for count in counts if self._is_known("".join(pieces[:count]))), 1)
            word, pieces = "".join(pieces[:count]), pieces[count:]
            yield from self._unglued(word, MOST_GLUED) or [word]

    def _unglued(self, word: str, most: int) -> list[str]:
        """Split `codconinf` or `flow1` into known words, or return none."""
        if self._is_known(word):
            return [word]
        if not most or word == "tin":  # total inorganic nitrogen
            return []
        stem = word.rstrip("0123456789")
        if stem != word and (len(stem) > 3 or stem in ("q", "cod", "tss", "tkn", "inf")):
            parts = self._unglued(stem, most - 1)
            return [*parts, word[len(stem) :]] if parts else []
        if not (word.endswith(_GLUED) or word.startswith(_GLUED)):
            return []
        for glued in _GLUED:
            if word.endswith(glued) and (parts := self._unglued(word.removesuffix(glued), most - 1)):
                return [*parts, glued]
            if word.startswith(glued) and (parts := self._unglued(word.removeprefix(glued), most - 1)):
                return [glued, *parts]
        return []


def fold(text: str) -> str:
    """Drop case, accents and punctuation."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", text))).lower()


def _without_site(label: str) -> str:
    """Drop a server's or a site's name from a path such as `\\\\PI01\\North.Influent.Flow`."""
    segments = _PATH_BREAK.split(label)
    for index, segment in enumerate(segments):
        words = {word.rstrip("0123456789") for word in map(fold, _WORD_BREAK.split(segment))}
        if words & {"influent", "inf"}:
            return " ".join(segments[index:])
        if {_ROLE_OF.get(word) for word in words} & {"effluent", "elsewhere", "other"}:
            break
    return label


def _is_part(name: str, roles: Mapping[str, list[str]]) -> bool:
    """Tell whether the other words make it a part of the quantity, as in `Particulate COD`."""
    return name != TIME and (
        "part" in roles
        or ("soluble" in roles and name not in DISSOLVED)
        or ("nitrogen" in roles and name not in NITROGENOUS)
        or ("phosphorus" in roles and name not in ("TP", PHOSPHATE))
    )
