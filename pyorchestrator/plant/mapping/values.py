"""Checks the values that a foreign FMU is to start with, in its own names and units."""

from collections.abc import Mapping
from typing import Any

from pyorchestrator.archives.fmu import REAL_TYPES, Fmu, Value, Variable
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.plant.settings import checked_number


def own_values(fmu: Fmu, given: Mapping[str, Any]) -> dict[str, Value]:
    """A list goes to an array's elements, and so does a single value."""
    found: dict[str, Value] = {}
    for name, value in given.items():
        variables = [fmu.variables[name]] if name in fmu.variables else fmu.arrays.get(name, [])
        if not variables or not all(each.is_settable for each in variables):
            known = [each.name for each in fmu.variables.values() if each.is_settable]
            raise InputError(
                f"{fmu.path.name} has nothing to set by the name '{name}'. {suggest(name, known)}"
            )
        values = value if isinstance(value, list) else [value] * len(variables)
        if len(values) != len(variables):
            raise InputError(f"{name} needs {len(variables)} values, and has {len(values)}.")
        found |= {each.name: checked_value(each, own) for each, own in zip(variables, values, strict=True)}
    return found


def checked_value(variable: Variable, value: Any) -> Value:
    if variable.type == "String":
        return str(value)
    if variable.type == "Boolean":
        if value not in (True, False):
            raise InputError(f"{variable.name} must be true or false.")
        return bool(value)
    number = checked_number(variable.name, value, variable.minimum, variable.maximum, variable.unit)
    if variable.type in REAL_TYPES:
        return number
    if not number.is_integer():
        raise InputError(f"{variable.name} must be a whole number.")
    return int(number)
