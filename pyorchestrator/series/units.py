"""Converts a heading's unit to that of its column, minding what a concentration is measured as."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from pyorchestrator.chemistry.composition import ELEMENTS, OXYGEN_MOLAR_MASS, content_of_mole
from pyorchestrator.units.informal import informal_unit, plain_spelling
from pyorchestrator.units.notation import (
    TIMES,
    ConcentrationUnit,
    known_unit,
    parse_concentration_unit,
    typed,
)

CALCIUM_CARBONATE_EQUIVALENT = 50.04  # g/mol of charge

# The columns that are no concentrations: their units, and what else they may be in.
_NOT_CONCENTRATIONS = {
    "T": ("degC", "temperature: degC, degF or K"),
    "time": ("d", "time, such as d, h, min or s"),
    "Q": ("m3/d", "flow, such as m3/d, m3/h, L/s, ML/d or MGD"),
}
# What a mass may be measured as: the quantity that it counts, and the formula that is weighed, if any.
_BASES: dict[str, tuple[str, str | None]] = {
    **dict.fromkeys(("cod", "o2", "csb", "dco", "bod", "bod5"), ("COD", None)),
    **dict.fromkeys(("n", "nh4n", "nh3n", "no3n", "no2n", "noxn", "tkn"), ("N", None)),
    **dict.fromkeys(("p", "po4p"), ("P", None)),
    **{formula.lower(): ("N", formula) for formula in ("NH4", "NH3", "NO2", "NO3")},
    "c": ("C", None),
    "h": ("H", None),
    "po4": ("P", "PO4"),
    "hac": ("COD", "C2H4O2"),
    "hco3": ("C", "HCO3"),
    "caco3": ("charge", None),
    **dict.fromkeys(("ss", "tss"), ("solids", None)),
}
_CONCENTRATION = re.compile(
    rf"(?P<prefix>[kmu]?)(?P<amount>g|mole?s?|eq)(?P<basis>{'|'.join(_BASES)})?"
    rf"/(?P<volume>m3|l|dm3|litre|liter)(?:(?:as)?(?P<after>{'|'.join(_BASES)}))?"
)
_LOAD = re.compile(rf"(?:[km]?g|lbs?|t|k?mol)(?:{'|'.join(_BASES)})?/(?:{'|'.join(TIMES)})")


@dataclass(frozen=True)
class Target:
    """What a column is read as. `content` has the grams of COD or of an element, or the charge, in a unit."""

    name: str
    unit: str
    content: Mapping[str, float]
    least: float = 0.0  # lower values are faults
    description: str = ""
    is_minor: bool = False  # left out, and not refused, unless every cell has a value


def is_unit(text: str) -> bool:
    return bool(informal_unit(text) or _CONCENTRATION.fullmatch(plain_spelling(text)))


def _is_like(text: str, usual: str) -> bool:
    unit = informal_unit(text)
    return unit is not None and unit.powers == known_unit(usual).powers


def is_flow(text: str) -> bool:
    return _is_like(text, "m3/d")


def is_load(text: str) -> bool:
    return bool(_LOAD.fullmatch(plain_spelling(text)))


def is_time(text: str) -> bool:
    return _is_like(text, "d")


def measured_as(unit: str, basis: str) -> str:
    """Join a heading's `as CaCO3` to its unit. An `as N` without a unit is the default, and is dropped."""
    if not basis or (not unit and basis.lower() == "n"):
        return unit
    match = _CONCENTRATION.fullmatch(plain_spelling(unit or "mg/L"))
    return f"{unit or 'mg/L'} as {basis}" if match and not (match["basis"] or match["after"]) else unit


def same_unit(one: str, other: str) -> bool:
    return plain_spelling(one) == plain_spelling(other)


def is_temperature(text: str) -> bool:
    return _is_like(text, "degC")


def conversion(text: str, target: Target) -> tuple[float, float]:
    """Return the factor and the offset that lead to the target's unit, or raise a ValueError."""
    unit = plain_spelling(text)
    if unit in ("", "1", plain_spelling(target.unit)) or target.name == "pH":
        return 1.0, 0.0
    if target.name not in _NOT_CONCENTRATIONS:
        return _concentration(unit, target), 0.0
    usual, advice = _NOT_CONCENTRATIONS[target.name]
    measure, goal = informal_unit(text), known_unit(usual)
    if not measure or measure.powers != goal.powers:
        raise ValueError(f"is not a unit of {advice}")
    return measure.to(goal)


def basis_ratio(origin: str, goal: str) -> float:
    """Return the factor between two ways to weigh one element, as from `mg NH4/L` to `mg N/L`, or else 1."""
    bases = [_weighed_as(origin), _weighed_as(goal)]
    if not all(bases):
        return 1.0
    (quantity, share), (wanted, wanted_share) = (_amount_in(basis, molar=False) for basis in bases)
    return share / wanted_share if quantity == wanted else 1.0


def content_of(amount: ConcentrationUnit, basis: str) -> dict[str, float]:
    """Return a `Target`'s content for a unit that is measured as `basis`, or none if that is unknown."""
    if basis.lower() not in _BASES:
        return {}
    quantity, share = _amount_in(basis.lower(), amount.molar)
    return {quantity: amount.size * share}


def measures(basis: str) -> tuple[str, str | None]:
    """Return the quantity that a mass counts, and the formula that is weighed, if any."""
    return _BASES.get(plain_spelling(basis), (basis.lower(), None))


def _weighed_as(text: str) -> str:
    first, *others = re.split(r"[ /.*·()]+", typed(text))
    bases = [plain_spelling(word) for word in others if word[:1].isupper() and plain_spelling(word) in _BASES]
    return bases[0] if len(bases) == 1 and first.endswith(("g", "lb", "t")) else ""


def _concentration(unit: str, target: Target) -> float:
    if not (match := _CONCENTRATION.fullmatch(unit)):
        if _LOAD.fullmatch(unit):
            raise ValueError("is a load, not a concentration. Divide the column by the flow")
        raise ValueError(f"is not a unit of concentration, such as mg/L or {target.unit}")
    size = parse_concentration_unit(f"{match['prefix']}g/{'m3' if match['volume'] == 'm3' else 'l'}").size
    molar, basis = match["amount"] != "g", match["basis"] or match["after"] or ""
    goal = parse_concentration_unit(target.unit)
    if match["amount"] == "eq":
        quantity, amount = "charge", 1.0
    elif (not basis and molar == goal.molar) or (molar and goal.molar and basis != "caco3"):
        return size / goal.size
    elif basis or (molar and goal.basis.lower() in _BASES):
        quantity, amount = _amount_in(basis or goal.basis.lower(), molar)
    elif not (molar or target.content.get("C")) and target.content.get("N"):  # as ammonium or nitrate
        quantity, amount = "N", 1.0
    else:
        example = "mg CaCO3/L" if target.content.get("C") else "mg N/L"
        raise ValueError(f"does not say what it is measured as. Write it like {example} or {target.unit}")
    if not target.content.get(quantity):
        raise ValueError(f"does not measure {target.name}, which is in {target.unit}")
    return size * amount / abs(target.content[quantity])


def _amount_in(basis: str, molar: bool) -> tuple[str, float]:
    """Return a quantity, and how much of it a gram or a mole of the basis holds."""
    quantity, formula = _BASES[basis]
    if basis == "caco3":
        return quantity, 2.0 if molar else 1 / CALCIUM_CARBONATE_EQUIVALENT
    if molar:
        return quantity, ELEMENTS[quantity][0] if quantity in ELEMENTS else OXYGEN_MOLAR_MASS
    if formula is None:
        return quantity, 1.0
    content = content_of_mole(formula)
    molar_mass = sum(content[name].value for name in content if name in ELEMENTS)
    return quantity, content[quantity].value / molar_mass
