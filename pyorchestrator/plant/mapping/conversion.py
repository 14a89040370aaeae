"""Converts between an FMU's units and the plant's."""

import re
from collections.abc import Mapping
from fractions import Fraction

from pyorchestrator.archives.fmu import Fmu
from pyorchestrator.errors import InputError
from pyorchestrator.series.units import Target, basis_ratio, conversion, is_unit
from pyorchestrator.units.informal import informal_unit
from pyorchestrator.units.notation import LARGEST, is_standard, parse_unit, seconds_in
from pyorchestrator.units.symbols import Measure

Definitions = Mapping[str, Mapping[str, float]]

_ONE = ("1", "-")


class UnknownUnit(InputError):
    """Neither we nor the file define it."""


def convert(
    origin: str,
    goal: str,
    definitions: Definitions,
    target: Target | None = None,
    *,
    is_difference: bool = False,
) -> tuple[float, float]:
    """Return the factor and offset from one unit to another. A side with no unit has that of the other.

    `target` is a stream's Q, T or component. A difference, FMI's `relativeQuantity`, has no offset.
    """
    if origin == goal or not origin or not goal:
        return 1.0, 0.0
    if target and is_unit(origin):
        try:
            return conversion(origin, target)
        except ValueError as error:
            raise InputError(f"'{origin}' {error}") from None
    first, second = _measure(origin, definitions), _measure(goal, definitions)
    if first and second and first.powers == second.powers:
        factor, offset = first.to(second)
        return factor * basis_ratio(origin, goal), 0.0 if is_difference else offset
    if origin in _ONE or goal in _ONE:  # many tools write that for a unit that was not given
        return 1.0, 0.0
    if not first or not second:
        raise UnknownUnit(f"'{goal if first else origin}' is not a known unit")
    raise InputError(f"'{origin}' does not convert to '{goal}'")


def clock_seconds(fmu: Fmu, stated: str | None = None) -> float:
    """Return the seconds in one unit of an FMU's time."""
    if stated:
        return seconds_in(stated)
    unit = _measure(fmu.time_unit, fmu.units)
    return float(unit.size) if unit and unit.powers == {"s": 1} else 1.0


def _measure(text: str, definitions: Definitions) -> Measure | None:
    """A file may have its own gallon, but not its own metre."""
    if text in definitions and not is_standard(text):
        powers = dict(definitions[text])
        size, offset = Fraction(powers.pop("factor")), Fraction(powers.pop("offset", 0))
        is_usable = 1 / LARGEST < abs(size) < LARGEST and abs(offset) < LARGEST
        return Measure(size, powers, offset) if is_usable else None
    if re.fullmatch("m?[CFHS]", text):  # in an FMU, these may be coulombs, farads, henries and siemens
        return None
    return parse_unit(text) or informal_unit(text)
