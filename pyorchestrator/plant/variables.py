"""Finds the variable that a user means by `tank4.S_O`, `settler.TSS[3]` or `effluent.Q`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from pyorchestrator.archives.fmu import scalar_names
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.matrices.names import used_name
from pyorchestrator.modelica.outline import Entry
from pyorchestrator.plant.flowsheet import OUTLET, Pin, Plant, Unit

_SUBSCRIPTED = re.compile(r"([\w.]+)\[(\d{1,6}(?:, ?\d{1,6})*)\]")


def split_name(text: str, owners: Iterable[str]) -> tuple[str, str] | None:
    """Split `owner.rest`. An owner's name may have dots itself, so the longest one counts."""
    fitting = [owner for owner in owners if text == owner or text.startswith(f"{owner}.")]
    owner = max(fitting, key=len, default=None)
    return None if owner is None else (owner, text[len(owner) + 1 :])


def find_variable(plant: Plant, text: str) -> Pin:
    if parts := split_name(text, plant.units):
        unit, rest = plant.units[parts[0]], parts[1]
        if rest in variable_names(unit) or rest in unit.outline.entries or parts[0] not in plant.streams:
            return Pin(unit.name, local_name(unit, rest), text)
    if parts := split_name(text, plant.streams):
        stream = plant.streams[parts[0]]
        port = plant.receivers[stream] if stream.unit in plant.sources else stream.pin
        return Pin(port.unit, local_name(plant.units[port.unit], f"{port.name}.{parts[1]}"), text)
    owner = text.partition(".")[0]
    raise InputError(
        f"'{owner}' is not a unit or a stream. "
        f"{suggest(owner, [*plant.units, *plant.streams], Page.PLANT_FILES)}"
    )


def local_name(unit: Unit, text: str) -> str:
    """Return the Modelica name of one scalar variable of a unit."""
    names = variable_names(unit)
    if (compact := text.replace(" ", "")) in names:
        return names[compact]
    entries = unit.outline.entries
    if (element := _SUBSCRIPTED.fullmatch(text)) and None in entries.get(element[1], Entry("")).shape:
        return compact  # its size is known only when it is compiled
    if not text:
        raise InputError(f"name a variable of '{unit.name}' too, as in {unit.name}.{next(iter(names), 'y')}.")
    if text in entries:
        raise InputError(f"'{unit.name}.{text}' is an array. Name one element, as in {text}[1].")
    raise InputError(f"'{unit.name}' has no variable '{text}'. {suggest(text, names, Page.UNITS)}")


def variable_names(unit: Unit) -> dict[str, str]:
    """Map each name that a user may write to the Modelica name. The most telling ones come first."""
    names: dict[str, str] = {}
    for written, local in _spellings(unit):
        names.setdefault(written, local)
    return names


def written_names(unit: Unit) -> dict[str, str]:
    """Map each Modelica name to the one that a user would write."""
    return {local: written for written, local in reversed(variable_names(unit).items())}


def unit_of(unit: Unit, local: str) -> str:
    """Return the physical unit of a variable."""
    port, _, rest = local.rpartition(".")
    matrix = unit.ports.get(port) if port else unit.matrix
    if matrix and (element := _SUBSCRIPTED.fullmatch(rest)) and element[1] == "c":
        return matrix.components[int(element[2]) - 1].unit
    if port in unit.ports:
        return {"Q": "m3/d", "T": "degC"}[rest]
    return unit.outline.entries.get(local, unit.outline.entries.get(local.partition("[")[0], Entry(""))).unit


def elements(name: str, entry: Entry) -> list[str]:
    """Return the names of a variable's scalars, as far as its size is known."""
    return scalar_names(name, *(size or 0 for size in entry.shape))


def component_names(unit: Unit) -> Iterator[tuple[str, str]]:
    """Pair `flux.S_O` with `flux[8]`, and `profile[2].S_O` with `profile[2,8]`."""
    for name, entry in unit.outline.entries.items():
        if unit.matrix and entry.is_by_component and "." not in name:
            rows = elements(name, replace(entry, shape=entry.shape[:-1]))
            written = (f"{row}.{component}" for row in rows for component in unit.matrix.names)
            yield from zip(written, elements(name, entry), strict=False)


def _spellings(unit: Unit) -> Iterator[tuple[str, str]]:
    entries = unit.outline.entries
    if unit.matrix and "c" in entries:
        yield from ((name, f"c[{index}]") for index, name in enumerate(unit.matrix.names, 1))
    for name in unit.matrix.formulas if unit.matrix else ():
        if (used := f"kinetics.{used_name(name)}") in entries:
            yield from ((name, used), (f"kinetics.{name}", used))
    if unit.interface:
        for index, term in enumerate(unit.interface.terms, 1):
            yield f"compensation.{term}", f"compensation[{index}]"
    yield from component_names(unit)
    scalars = [element for name, entry in entries.items() for element in elements(name, entry)]
    yield from ((name, name) for name in scalars)
    for port, matrix in unit.ports.items():
        parts = {"Q": "Q", "T": "T"} | {name: f"c[{index}]" for index, name in enumerate(matrix.names, 1)}
        yield from ((f"{port}.{written}", f"{port}.{local}") for written, local in parts.items())
        if port == OUTLET:
            yield from ((name, f"{port}.{local}") for name, local in parts.items() if name not in entries)
    yield from ((name.removeprefix("kinetics."), name) for name in scalars if name.startswith("kinetics."))
