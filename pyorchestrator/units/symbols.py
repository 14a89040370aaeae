"""The symbols that a unit may be made of, and what pint says of each.

pint sees these symbols and never a user's text. It would read the N of `g N/m3` as newtons and the P of
`g P/m3` as poise, put a prefix on anything, and work out any power.
"""

import json
from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from pyorchestrator.errors import InputError
from pyorchestrator.files import cached, source_digest

AMOUNTS = [prefix + base for base in ("g", "mol") for prefix in ("n", "u", "m", "", "k")]
STANDARD = {
    *AMOUNTS,
    *("um", "mm", "cm", "dm", "m", "km", "ul", "ml", "l", "kl", "Ml", "ms", "s", "min", "h", "d"),
    *("K", "degC", "J", "kJ", "MJ", "GJ", "W", "kW", "MW", "Pa", "hPa", "kPa", "MPa", "mbar", "bar", "%"),
}
CUSTOMARY = {"t", "lb", "ft", "gal", "Mgal", "week", "degF", "atm", "psi"}  # the tonne, and the US gallon
_BASES = {"kilogram": "kg", "meter": "m", "second": "s", "kelvin": "K", "mole": "mol"}


class Measure(NamedTuple):
    """A value in this unit is `value * size + offset` in the SI base units, which have these `powers`."""

    size: Fraction
    powers: Mapping[str, float]
    offset: Fraction = Fraction(0)

    def to(self, goal: "Measure") -> tuple[float, float]:
        """Return the factor and the offset that lead to a unit with the same powers."""
        return float(self.size / goal.size), float((self.offset - goal.offset) / goal.size)


@cache
def symbols() -> dict[str, Measure]:
    """Starting pint takes half a second, so its answers are kept in the cache."""
    try:
        folder = cached(
            "units", source_digest("units"), lambda into: (into / "si.json").write_text(_ask_pint(), "utf-8")
        )
        text = (folder / "si.json").read_text("utf-8")
    except InputError:  # reading a matrix needs no cache that can be written
        text = _ask_pint()
    return {
        symbol: Measure(Fraction(size), powers, Fraction(offset))
        for symbol, (size, powers, offset) in json.loads(text).items()
    }


def _ask_pint() -> str:
    import pint

    registry: Any = pint.UnitRegistry(non_int_type=Fraction)
    answers = {}
    for symbol in STANDARD | CUSTOMARY:
        zero, one = (registry.Quantity(Fraction(value), symbol).to_base_units() for value in (0, 1))
        powers = {_BASES[name]: int(power) for name, power in one.unit_items()}
        answers[symbol] = str(one.magnitude - zero.magnitude), powers, str(zero.magnitude)
    return json.dumps(answers)
