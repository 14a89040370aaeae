"""Turns values by flat names, such as `kinetics.mu` and `c[3]`, into standard Modelica's modifiers."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from pyorchestrator.archives.fmu import subscript
from pyorchestrator.modelica.instance import Instance, find_model
from pyorchestrator.modelica.modifiers import Modifier
from pyorchestrator.modelica.outline import Entry
from pyorchestrator.modelica.syntax import Component
from pyorchestrator.plant import Plant, Unit
from pyorchestrator.plant.wrapper import array_text

_ELEMENT = re.compile(r"([\w.]+?)(?:\[([\d, ]+)\])?")


@dataclass
class Modifiers:
    public: list[str] = field(default_factory=list)
    protected: list[str] = field(default_factory=list)  # only a class that extends the model may have these
    unwritten: dict[str, float] = field(default_factory=dict)  # start values that no modifier can reach


def unit_modifiers(
    plant: Plant, unit: Unit, values: Mapping[str, str], starts: Mapping[str, float]
) -> Modifiers:
    """`values` has an expression for each parameter."""
    found, entries = Modifiers(), unit.outline.entries
    members = _declarations(plant, unit)
    inner: dict[str, list[str]] = defaultdict(list)

    def add(name: str, modification: str) -> None:
        owner, dot, rest = name.partition(".")
        if dot:
            prefix = "each " if owner in members and members[owner].dimensions else ""
            inner[owner].append(f"{prefix}{rest}{modification}")
        else:
            is_hidden = name in members and "protected" in members[name].prefixes
            (found.protected if is_hidden else found.public).append(name + modification)

    for name, parts in _by_variable(values).items():
        if (text := _value_text(parts, entries.get(name, Entry("")))) is None:
            message = f"to export '{unit.name}', give every element of {name}, not just some."
            raise plant.error(["units", unit.name], message)
        add(name, f"={text}")
    written = set()
    for name, parts in _by_variable({name: repr(value) for name, value in starts.items()}).items():
        shape = entries[name].shape if name in entries else ()
        is_reachable = name in entries or (
            "." not in name and "" in parts
        )  # public, or a scalar of the model
        if is_reachable and (text := _value_text(parts, Entry("", shape=shape))):
            add(name, f"(start={text})")
            written.add(name)
    found.unwritten = {name: value for name, value in starts.items() if name.partition("[")[0] not in written}
    found.public += [f"{owner}({', '.join(modifiers)})" for owner, modifiers in inner.items()]
    return found


def _declarations(plant: Plant, unit: Unit) -> dict[str, Component]:
    """Return the components that the unit's model declares or inherits, protected ones too."""
    if not unit.model:
        return {}
    model = Instance(find_model(plant.library.with_installed(), unit.model), Modifier(), "", frozenset())
    return {member.declaration.name: member.declaration for member in model.members()}


def _by_variable(values: Mapping[str, str]) -> dict[str, dict[str, str]]:
    """Group scalars by their variable, and then by their subscript. Arrays of sub-models are left out."""
    found: dict[str, dict[str, str]] = defaultdict(dict)
    for name, value in values.items():
        if element := _ELEMENT.fullmatch(name):
            found[element[1]][name.removeprefix(element[1]).replace(" ", "")] = value
    return found


def _value_text(parts: Mapping[str, str], entry: Entry) -> str | None:
    """Return a scalar, or an array completed from its default. None if an element is unknown."""
    if "" in parts:
        return parts[""]
    reached = np.max([[int(number) for number in key[1:-1].split(",")] for key in parts], axis=0).tolist()
    shape = [size or most for size, most in zip(entry.shape or reached, reached, strict=True)]
    defaults = np.broadcast_to(np.array(entry.default, object), shape)
    items = [parts.get(subscript(index), defaults[index]) for index in np.ndindex(*shape)]
    return None if None in items else array_text(np.reshape(list(map(str, items)), shape).tolist())
