"""Converts between an FMU's units and the plant's."""

from collections.abc import Mapping

from pyorchestrator.archives.fmu import Fmu
from pyorchestrator.chemistry.si import base_unit
from pyorchestrator.errors import InputError
from pyorchestrator.plant.mapping.schema import SECONDS
from pyorchestrator.series.units import DAYS, Target, conversion, is_unit

Definitions = Mapping[str, Mapping[str, float]]

_NO_UNIT = ("", "1", "-")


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
    """Return the factor and offset from one unit to another. `target` is a stream's Q, T or component."""
    if origin == goal or origin in _NO_UNIT or goal in _NO_UNIT:
        return 1.0, 0.0
    if target and is_unit(origin):
        try:
            return conversion(origin, target)
        except ValueError as error:
            raise InputError(f"'{origin}' {error}") from None
    first, second = (dict(base_unit(text) or definitions.get(text, {})) for text in (origin, goal))
    if not first or not second:
        raise UnknownUnit(f"'{goal if first else origin}' is not a known unit")
    size, start = second.pop("factor"), second.pop("offset", 0.0)
    factor, offset = first.pop("factor") / size, (first.pop("offset", 0.0) - start) / size
    if first != second:
        raise InputError(f"'{origin}' does not convert to '{goal}'")
    return factor, 0.0 if is_difference else offset


def clock_seconds(fmu: Fmu, stated: str | None = None) -> float:
    """Return the seconds in one unit of an FMU's time."""
    if stated:
        return SECONDS[stated]
    if fmu.time_unit in DAYS:
        return round(DAYS[fmu.time_unit] * SECONDS["d"], 9)
    definition = fmu.units.get(fmu.time_unit, {})
    return definition["factor"] if definition.get("s") == 1 else 1.0
