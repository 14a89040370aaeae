"""Checks the values that a foreign FMU is to start with, in its own names and units."""

import math
from collections.abc import Mapping
from typing import Any

from pyorchestrator.archives.fmu import REAL_TYPES, Fmu, Value, Variable
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.plant.foreign import Tie
from pyorchestrator.plant.settings import checked_number

ROUNDING = 1e-14  # relative, of a conversion between units
EXACT = 2**53  # from here on, a float skips whole numbers


def own_values(fmu: Fmu, given: Mapping[str, Any]) -> dict[str, Value]:
    """A list goes to an array's elements, and so does a single value."""
    found: dict[str, Value] = {}
    for name, value in given.items():
        variables = [fmu.variables[name]] if name in fmu.variables else fmu.arrays.get(name, [])
        if not variables or not all(variable.is_settable for variable in variables):
            known = [variable.name for variable in fmu.variables.values() if variable.is_settable]
            raise InputError(
                f"{fmu.path.name} has nothing to set by the name '{name}'. "
                f"{suggest(name, known, Page.IMPORT_FMUS)}"
            )
        values = value if isinstance(value, list) else [value] * len(variables)
        if len(values) != len(variables):
            raise InputError(f"{name} needs {len(variables)} values, and has {len(values)}.")
        for variable, element in zip(variables, values, strict=True):
            found[variable.name] = checked_value(variable, element)
    return found


def converted_value(tie: Tie, value: float) -> Value:
    """Check a value of the plant's. The rounding in 0.07 × 100 % is no fault."""
    if (tie.factor, tie.offset) == (1, 0):
        return checked_value(tie.variable, value)
    number = tie.to_fmu(value)
    exact = [*tie.variable.limits, round(number, 0)]
    number = next((near for near in exact if math.isclose(number, near, rel_tol=ROUNDING)), number)
    return checked_value(tie.variable, number)


def checked_value(variable: Variable, value: Any) -> Value:
    if variable.type == "String":
        return str(value)
    if variable.type == "Boolean":
        if value not in (True, False):
            raise InputError(f"{variable.name} must be true or false.")
        return bool(value)
    if variable.type in REAL_TYPES:
        low, high = (limit if math.isfinite(limit) else None for limit in variable.limits)
        return checked_number(variable.name, value, low, high, variable.unit)
    return _checked_integer(variable, item_number(variable, value))


def item_number(variable: Variable, value: Any) -> Any:
    """Put the number of an enumeration's item in place of its name."""
    items = dict(variable.items)
    if not items or not isinstance(value, str):
        return value
    if value not in items:
        raise InputError(f"{variable.name} has no item '{value}'. {suggest(value, items)}")
    return items[value]


def _checked_integer(variable: Variable, value: Any) -> int:
    name, (low, high) = variable.name, variable.limits
    if not checked_number(name, value, None, None, variable.unit).is_integer():
        raise InputError(f"{name} must be a whole number.")
    number = int(value)
    shown = number if abs(number) < EXACT else value
    if variable.items and number not in dict(variable.items).values():
        items = ", ".join(f"{item} ({position})" for item, position in variable.items)
        raise InputError(f"{name} = {shown} is impossible. It must be one of {items}.")
    if not low <= number <= high:
        raise InputError(
            f"{name} = {shown} is impossible. This {variable.type} must be at least {math.ceil(low)} and at "
            f"most {math.floor(high)}."
        )
    if isinstance(value, float) and abs(number) >= EXACT:
        raise InputError(
            f"{name} = {value} may have lost digits. Give it as a whole number, in its own unit."
        )
    return number
