"""Checks the parameters, inputs and start values that a plant file gives a unit."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.matrices.modelica import UNSET
from pyorchestrator.modelica.outline import Entry, Outline
from pyorchestrator.plant.flowsheet import Unit
from pyorchestrator.plant.variables import component_names, elements

MOST_INTEGER = 1000  # such as the layers of a settler
_NUMBER = re.compile(r"[-+]?[.,]?\d[\d.,]*(e[-+]?\d+)?( [^.]*)?")  # perhaps with a unit


def flattened(table: Mapping[str, Any], keys: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in table.items():
        if isinstance(value, dict) and value:
            yield from flattened(value, (*keys, key))
        else:
            yield (*keys, key), value


def settable(outline: Outline) -> dict[str, Entry]:
    return outline.having("parameter") | outline.having("input")


def find_setting(unit: Unit, written: str) -> tuple[str, Entry]:
    """Return the Modelica name of a parameter or input, or of one of its elements, with its entry."""
    entries = settable(unit.outline)
    by_component = {
        name: local for name, local in component_names(unit) if local.partition("[")[0] in entries
    }
    for name in (by_component.get(written, written), f"kinetics.{written}"):
        whole = name.partition("[")[0]
        if whole in entries and (name == whole or name in elements(whole, entries[whole])):
            return name, _as_in_matrix(unit, name, entries[whole])
    inlets = [name for name, port in unit.outline.ports.items() if port.is_inlet]
    known = [*inlets, *(name.removeprefix("kinetics.") for name in entries), "group", "matrix", "start"]
    known += by_component
    if written in unit.outline.entries and (last := written.rpartition(".")[2]) in entries:
        raise InputError(f"'{written}' of '{unit.name}' follows its '{last}'. Set that.")
    if written in unit.outline.ports:
        raise InputError(f"'{written}' is an outlet. Name '{unit.name}.{written}' as another unit's inlet.")
    raise InputError(
        f"'{unit.name}' has no parameter, input or inlet '{written}'. {suggest(written, known, Page.UNITS)}"
    )


def _as_in_matrix(unit: Unit, name: str, entry: Entry) -> Entry:
    """In Modelica, a kinetic parameter that follows others may be negative, which leaves it unset."""
    parameter = name.rpartition(".")[2]
    if unit.matrix and parameter in unit.matrix.formulas and entry.minimum == UNSET:
        return replace(entry, minimum=unit.matrix.parameters[parameter].minimum)
    return entry


def scalar_settings(name: str, entry: Entry, value: Any) -> dict[str, Any]:
    """Spread a list over an array's elements."""
    if not entry.shape or "[" in name:
        return {name: value}
    names = elements(name, entry)
    values = list(_leaves(value)) if isinstance(value, list) else [value] * len(names)
    if len(values) != len(names) or not names:
        raise InputError(f"{name} needs a list of {len(names) or 'a fixed number of'} values.")
    return dict(zip(names, values, strict=True))


def structural_value(unit: Unit, name: str, entry: Entry, value: Any) -> int | bool:
    if entry.type == "Boolean":
        if value not in (True, False):
            raise InputError(f"{name} must be true or false.")
        return bool(value)
    if isinstance(value, str) and unit.matrix:  # a component stands for its position
        return unit.matrix.names.index(unit.matrix.component(value).name) + 1
    number = checked_number(name, value, entry.minimum, MOST_INTEGER)
    if not number.is_integer():
        raise InputError(f"{name} must be a whole number.")
    return int(number)


def check_structure(unit: Unit, name: str) -> None:
    """Check a whole number, given or not, against a limit that the others or the matrix set."""
    entry = unit.outline.entries[name]
    if entry.type == "Integer" and isinstance(entry.default, int):
        checked_number(name, entry.default, entry.minimum, entry.maximum)


def is_quoted_number(value: Any) -> bool:
    return isinstance(value, str) and bool(_NUMBER.fullmatch(value))


def checked_number(name: str, value: Any, least: float | None, most: float | None, unit: str = "") -> float:
    if (
        isinstance(value, bool)
        or not isinstance(value, int | float | np.floating | np.integer)
        or not -1e300 < value < 1e300
    ):
        in_unit = "" if unit in ("", "1") else f", in {unit}"
        message = f"{name} must be a finite number{in_unit}."
        if is_quoted_number(value):
            message += " Write it with a decimal point, and without quotes or a unit."
        raise InputError(message)
    value = float(value)
    if not (-math.inf if least is None else least) <= value <= (math.inf if most is None else most):
        limits = [
            f"{word} {limit:g}"
            for word, limit in (("at least", least), ("at most", most))
            if limit is not None
        ]
        raise InputError(f"{name} = {value:g} is impossible. It must be {' and '.join(limits)}.")
    return value


def _leaves(values: list[Any]) -> Iterator[Any]:
    for value in values:
        if isinstance(value, list):
            yield from _leaves(value)
        else:
            yield value
