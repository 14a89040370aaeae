"""Units in symbols, as Modelica, FMI and the field write them: `kW.h/d`, `g COD/m3`, `m3 d-1`."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from pyorchestrator.errors import InputError, Page, see
from pyorchestrator.units.symbols import AMOUNTS, CUSTOMARY, STANDARD, Measure, symbols

LONGEST = 200  # characters
LARGEST = 1e100  # of a unit's size and its inverse, so that the ratio of two is a float


def by_spelling(table: dict[str, str]) -> dict[str, str]:
    return {word: symbol for symbol, words in table.items() for word in words.split()}


TIMES = by_spelling(
    {
        "ms": "ms",
        "s": "s sec secs second seconds",
        "min": "min mins minute minutes",
        "h": "h hr hrs hour hours",
        "d": "d day days",
        "week": "wk week weeks",
    }
)
_SPELLINGS = (
    {symbol: symbol for symbol in STANDARD | CUSTOMARY}
    | TIMES
    | {f"{prefix}L": f"{prefix}l" for prefix in ("u", "m", "", "k", "M")}
    | {f"{prefix}Wh": f"{prefix}W.h" for prefix in ("", "k", "M")}
    | {"°C": "degC", "°F": "degF", "percent": "%"}
)
_POWER = re.compile(r"(.+?)(-?\d)?")
_SUBSTANCE = re.compile(r"(?![a-z]+-\d$)[A-Za-z][\w+-]*")  # but `yr-1` is a unit that is not known
_CONCENTRATION = re.compile(rf"({'|'.join(AMOUNTS)}) ?([A-Z][A-Za-z0-9]*)?/(m3|L|l)")


@dataclass(frozen=True)
class ConcentrationUnit:
    """One unit of concentration is `size` g/m3, or mol/m3 if `molar`, of `basis` (COD, N, … or "")."""

    size: float
    molar: bool
    basis: str


def parse_concentration_unit(text: str) -> ConcentrationUnit:
    match = _CONCENTRATION.fullmatch(typed(text))
    if not match:
        raise InputError(
            f"'{text}' is not a unit of concentration. Write it like g/m3, g COD/m3, mg N/L or kmol C/m3. "
            f"{see(Page.MATRICES)}"
        )
    molar = "mol" in match[1]
    size, _ = known_unit(f"{match[1]}/{match[3]}").to(known_unit("mol/m3" if molar else "g/m3"))
    return ConcentrationUnit(size, molar, match[2] or "")


def typed(text: str) -> str:
    """Undo typesetting: `µg m⁻³` and `ug m^-3` become `ug m-3`."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°"))
    return text.replace("−", "-").replace("^", "").replace("μ", "u")


def unit_factors(text: str) -> list[tuple[str, int]] | None:
    """Return each symbol with its power, without what it measures (COD, N). None if the unit is unknown."""
    sides = typed(text).split("/")
    if not 0 < len(text) <= LONGEST or (len(sides) > 2 and "(" in text):
        return None
    is_heat = "J" in sides[0] or "W" in sides[0]
    factors = []
    for place, side in enumerate(sides):
        for part in re.split(r"[.*·⋅]", side.strip().removeprefix("(").removesuffix(")").replace("**", "")):
            found = [] if part.strip() in ("1", "-") else _product(part.split(), is_heat)
            if found is None:
                return None
            factors += [(symbol, -power if place else power) for symbol, power in found]
    return factors


def _product(words: list[str], is_heat: bool) -> list[tuple[str, int]] | None:
    """Read `g COD m-3`. The K of `g K/m3` is potassium, and that of `J/(kg K)` is kelvin."""
    factors: list[tuple[str, int]] = []
    follows_symbol = False
    for place, word in enumerate(words, 1):
        match = _POWER.fullmatch(word)
        is_potassium = word == "K" and follows_symbol and not is_heat
        if match and match[1] in _SPELLINGS and not is_potassium:
            factors += [(symbol, int(match[2] or 1)) for symbol in _SPELLINGS[match[1]].split(".")]
            follows_symbol = True
        elif follows_symbol and _SUBSTANCE.fullmatch(word) and (word[0].isupper() or place == len(words)):
            follows_symbol = False
        else:
            return None
    return factors


@lru_cache(1024)
def parse_unit(text: str) -> Measure | None:
    """Only a temperature that stands alone has an offset: `degC/h` is a rate of change."""
    factors = unit_factors(text)
    if factors is None:
        return None
    if len(factors) == 1 and factors[0][1] == 1:
        return symbols()[factors[0][0]]
    size, powers = Fraction(1), dict[str, float]()
    for symbol, power in factors:
        size *= symbols()[symbol].size ** power
        for base, exponent in symbols()[symbol].powers.items():
            powers[base] = powers.get(base, 0) + exponent * power
    powers = {base: power for base, power in powers.items() if power}
    return Measure(size, powers) if 1 / LARGEST < size < LARGEST else None


def known_unit(text: str) -> Measure:
    """Return a unit that the code itself names."""
    unit = parse_unit(text)
    assert unit, text
    return unit


def seconds_in(text: str) -> float:
    return float(known_unit(text).size)


def is_standard(text: str) -> bool:
    """Tell whether a unit means the same everywhere, as a gallon or a ton does not."""
    factors = unit_factors(text)
    return factors is not None and all(symbol in STANDARD for symbol, _ in factors)


def base_unit(text: str) -> dict[str, float] | None:
    """Return the attributes of FMI's `BaseUnit`, or None if the unit is unknown."""
    if not (unit := parse_unit(text)):
        return None
    offset = {"offset": float(unit.offset)} if unit.offset else {}
    return {**unit.powers, "factor": float(unit.size), **offset}


def modelica_unit(text: str) -> str:
    """Return the unit in Modelica's syntax, or "" if it has none there."""
    if not is_standard(text):
        return ""
    factors = unit_factors(text) or []
    above = [with_power(symbol, power) for symbol, power in factors if power > 0]
    below = [with_power(symbol, -power) for symbol, power in factors if power < 0]
    dividend, divisor = ".".join(above) or "1", ".".join(below)
    if not below:
        return dividend
    return f"{dividend}/{divisor}" if len(below) == 1 else f"{dividend}/({divisor})"


def with_power(symbol: str, power: int) -> str:
    """Write `m3`, or just `m` for a power of 1."""
    return f"{symbol}{power}" if power > 1 else symbol
