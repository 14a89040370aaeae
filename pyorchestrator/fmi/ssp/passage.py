"""What becomes of a value from one connector to the next: its unit, its transformation, its enumeration."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from pyorchestrator.errors import InputError, suggest
from pyorchestrator.fmi.ssp.package import read_number
from pyorchestrator.fmi.ssp.parts import Transform


@dataclass(frozen=True)
class Connector:
    kind: str = ""
    unit: str = ""
    items: Mapping[str, int] = field(default_factory=dict)  # of its enumeration


@dataclass(frozen=True)
class Rule:
    """What a connection, or an entry of a parameter mapping, does to a value."""

    transform: Transform = field(default_factory=Transform)
    renamed: Mapping[str, str] = field(default_factory=dict)  # items of an enumeration
    converts_units: bool = True


def read_rule(element: Any) -> Rule:
    transform, renamed = Transform(), {}
    entries = {entry.get("source"): entry.get("target") for entry in element.iterfind("*/{*}MapEntry")}
    if (linear := element.find("{*}LinearTransformation")) is not None:
        transform = Transform(read_number(linear.get("factor", "1")), read_number(linear.get("offset", "0")))
    elif element.find("{*}EnumerationMappingTransformation") is not None:
        renamed = entries
    else:
        transform = Transform(table={read_number(key): read_number(text) for key, text in entries.items()})
    return Rule(transform, renamed, element.get("suppressUnitConversion") not in ("true", "1"))


@dataclass(frozen=True)
class Passage:
    """A value along its route. It keeps its unit and enumeration at a connector that states none."""

    unit: str = ""
    names: Mapping[float, str] = field(default_factory=dict)  # of an enumeration's items, by their numbers
    is_by_name: bool = False  # the numbers are stand-ins, until a connector with these items is reached
    transform: Transform = field(default_factory=Transform)  # all that has been done to it

    def into(self, goal: Connector, rule: Rule, conversion: Callable[[str, str], Transform]) -> "Passage":
        """Units are converted first, and then the rule applies."""
        unit = self.unit if rule.converts_units else ""
        transform = self.transform.then(conversion(unit, goal.unit)).then(rule.transform)
        if rule.renamed and not self.names:
            raise InputError("items are mapped, but what feeds it is no enumeration. Map the integers.")
        if rule.transform.table and self.is_by_name:
            raise InputError("integers are mapped, but what feeds it is an item's name. Map the items.")
        names = {number: rule.renamed.get(name, name) for number, name in self.names.items()}
        if rule.transform != Transform():
            names = {}
        is_by_name = self.is_by_name or bool(rule.renamed)
        if not goal.items:
            return Passage(goal.unit or unit, names, is_by_name, transform)

        missing = [name for name in names.values() if name not in goal.items]
        if missing and is_by_name:
            raise InputError(f"it has no item '{missing[0]}'. {suggest(missing[0], goal.items)}")
        if not missing:  # two enumerations with other names are joined by their numbers
            table = {number: goal.items[name] for number, name in names.items() if goal.items[name] != number}
            transform = transform.then(Transform(table=table))
        return Passage("", {number: name for name, number in goal.items.items()}, False, transform)
