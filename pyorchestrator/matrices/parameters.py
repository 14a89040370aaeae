"""Reads the parameters of a matrix or an interface. One whose value is a formula follows others."""

import math
from collections.abc import Mapping
from dataclasses import replace

from pyorchestrator.chemistry import call
from pyorchestrator.errors import suggest
from pyorchestrator.matrices.matrix import Parameter
from pyorchestrator.matrices.names import used_name
from pyorchestrator.matrices.schema import ParameterTable
from pyorchestrator.matrices.scope import Scope


def read_parameters(section: str, tables: Mapping[str, ParameterTable], scope: Scope) -> dict[str, Parameter]:
    for name in tables:
        scope.declare(name, (section, name))
    numbers = {name: table.value for name, table in tables.items() if not isinstance(table.value, str)}
    return {
        name: _number(table, table.value, (section, name), scope)
        if name in numbers
        else _follower(table, numbers, (section, name), scope)
        for name, table in tables.items()
    }


def _number(table: ParameterTable, value: float, keys: tuple[str, str], scope: Scope) -> Parameter:
    minimum = 0.0 if table.min is None and value > 0 else table.min
    if (minimum is not None and value < minimum) or (table.max is not None and value > table.max):
        raise scope.error(keys, f"the value {value:g} lies outside its own min and max.")
    return Parameter(value, table.unit, table.description, table.source, minimum, table.max)


def _follower(
    table: ParameterTable, numbers: Mapping[str, float], keys: tuple[str, str], scope: Scope
) -> Parameter:
    """Read a parameter whose value is a formula, and clip that to the parameter's limits.

    The clipping lets a user set a rate to zero even where the formula takes its logarithm.
    """
    formula = scope.parse(str(table.value), *keys)
    if not formula.names:
        raise scope.error(keys, "write a number without quotes.")
    for name in formula.names:
        if name not in numbers:
            message = f"may follow only parameters that are numbers, and '{name}' is none."
            raise scope.error(keys, f"{message} {suggest(name, numbers)}")
    scope.reserve(used_name(keys[1]), keys)
    minimum = table.min or 0.0
    if minimum < 0 or not 0 <= formula.evaluate(numbers) < math.inf:
        message = "a parameter that follows others must be finite and not negative. Move it to [variables]."
        raise scope.error(keys, message)
    formula = call("max", minimum, formula)
    if table.max is not None:
        formula = call("min", table.max, formula)
    return replace(
        _number(table, float(formula.evaluate(numbers)), keys, scope), minimum=minimum, formula=formula
    )
