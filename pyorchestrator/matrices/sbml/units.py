"""Converts between units as the field writes them and SBML's unit definitions."""

import math
import re
from typing import Any

import libsbml

from pyorchestrator.errors import InputError
from pyorchestrator.units.notation import ConcentrationUnit, known_unit, unit_factors, with_power
from pyorchestrator.units.symbols import AMOUNTS

# SBML's kinds and their symbols. The first that fits is written.
_KINDS = {
    "gram": "g", "mole": "mol", "metre": "m", "litre": "l", "second": "s", "joule": "J", "watt": "W",
    "kelvin": "K", "pascal": "Pa", "dimensionless": "1", "kilogram": "kg", "liter": "l", "meter": "m",
}  # fmt: skip
_BEFORE_LEVEL_3 = {"substance": "mole", "volume": "litre", "time": "second"}


def define_unit(model: Any, text: str) -> str:
    """Return the id of the unit `text`, which is added to the model if need be, or "" if it is unknown."""
    factors = unit_factors(text)
    if not factors:
        return "" if factors is None else "dimensionless"
    words = [
        f"per_{with_power(name, -power)}" if power < 0 else with_power(name, power) for name, power in factors
    ]
    identifier = "_".join(words).replace("%", "percent")
    return _define(model, identifier, [(_as_kind(name), power) for name, power in factors])


def _as_kind(symbol: str) -> tuple[str, float]:
    unit = known_unit(symbol)
    kind = next(kind for kind, text in _KINDS.items() if known_unit(text).powers == unit.powers)
    return kind, unit.to(known_unit(_KINDS[kind]))[0]


def define_amount(model: Any, unit: ConcentrationUnit) -> str:
    """Return the id of the amount that one m3 holds at one unit of concentration."""
    kind = "mole" if unit.molar else "gram"
    power = round(math.log10(unit.size))
    identifier = f"{kind}_e{power}".replace("-", "_minus_")
    return _define(model, identifier, [((kind, 10.0**power), 1)]) if power else kind


def _define(model: Any, identifier: str, factors: list[tuple[tuple[str, float], int]]) -> str:
    if model.getUnitDefinition(identifier) is None:
        definition = model.createUnitDefinition()
        definition.setId(identifier)
        for (kind, size), power in factors:
            unit = definition.createUnit()
            unit.setKind(libsbml.UnitKind_forName(kind))
            unit.setExponent(power)
            unit.setScale(0)
            unit.setMultiplier(size)
    return identifier


def unit_label(model: Any, identifier: str) -> str:
    definition = model.getUnitDefinition(identifier)
    text = (definition and definition.getName()) or re.sub(r"^per_", "1/", identifier).replace("_per_", "/")
    return "1" if text == "dimensionless" else text


def default_unit(model: Any, quantity: str) -> str:
    """Return the id of the model's unit of "substance", "volume" or "time"."""
    return getattr(model, f"get{quantity.title()}Units")() if model.getLevel() > 2 else quantity


def measure(model: Any, identifier: str) -> tuple[float, dict[str, float]]:
    """Return a unit's size and powers in the SI base units. An unstated one has no powers."""
    definition = model.getUnitDefinition(identifier)
    units = [(_BEFORE_LEVEL_3.get(identifier, identifier) or "dimensionless", 1.0, 1.0)]
    if definition is not None:
        units = [
            (
                libsbml.UnitKind_toString(unit.getKind()),
                unit.getMultiplier() * 10.0 ** max(-99, min(unit.getScale(), 99)),
                unit.getExponentAsDouble(),
            )
            for unit in definition.getListOfUnits()
        ]
    size = 1.0
    powers: dict[str, float] = {}
    for kind, multiplier, exponent in units:
        if not (1e-30 < multiplier < 1e30 and abs(exponent) <= 6):
            raise InputError(f"the unit '{identifier}' has no usable size. Correct its definition.")
        unit = known_unit(_KINDS.get(kind, "1"))
        size *= (multiplier * unit.size) ** exponent
        for base, power in (unit.powers if kind in _KINDS else {kind: 1}).items():
            powers[base] = powers.get(base, 0.0) + power * exponent
    return size, {base: power for base, power in powers.items() if power}


def concentration_unit(model: Any, substance: str, volume: str) -> str | None:
    """Return the unit of a species as a matrix writes it, or None if the model does not state it."""
    (amount, held), (space, extent) = measure(model, substance), measure(model, volume)
    if not held or not extent:
        return None
    for per in ("L", "m3") if math.isclose(space, known_unit("L").size) else ("m3", "L"):
        for name in AMOUNTS:
            fits = held == known_unit(name).powers and extent == {"m": 3}
            if fits and math.isclose(known_unit(f"{name}/{per}").size, amount / space):
                return f"{name}/{per}"
    raise InputError(
        f"'{substance}' per '{volume}' is not a unit that a matrix has. Use grams or moles per litre."
    )
