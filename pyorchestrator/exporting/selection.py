"""Chooses what is exported: the plant, some of its units, or a model or interface on its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pyorchestrator.errors import InputError, suggest
from pyorchestrator.plant import Pin, Plant, Unit, change_plant
from pyorchestrator.plant.single import UNIT, single_unit
from pyorchestrator.plant.variables import find_variable


@dataclass(frozen=True)
class Selection:
    plant: Plant
    name: str
    title: str
    units: tuple[Unit, ...]
    as_unit: bool  # whether its variables go by `V` and `inlet.Q`, without the unit's name
    inputs: tuple[Pin, ...] = ()  # signals that would otherwise be parameters
    outputs: tuple[Pin, ...] = ()


def select(
    plant: Plant, units: Sequence[str], group: str | None, inputs: Sequence[str], outputs: Sequence[str]
) -> Selection:
    """With neither `units` nor `group`, select the whole plant."""
    groups = dict.fromkeys(unit.group for unit in plant.units.values() if unit.group)
    if group is not None and group not in groups:
        raise InputError(f"{plant.name} has no group '{group}'. {suggest(group, groups)}")
    for name in units:
        if name not in plant.units:
            raise InputError(f"{plant.name} has no unit '{name}'. {suggest(name, plant.units)}")
    chosen = [unit for unit in plant.units.values() if unit.name in units or (group and unit.group == group)]
    is_single = len(chosen) == 1 and group is None
    chosen += [unit for unit in plant.units.values() if unit.serves in units and unit not in chosen]
    as_unit = is_single and len(chosen) == 1
    name = chosen[0].name if is_single else group or plant.name
    listed = ", ".join(filter(None, [group, *units]))
    title = f"{listed} of {plant.title}" if listed else plant.title
    chosen = chosen or list(plant.units.values())
    chosen_names = {unit.name for unit in chosen}

    def find(text: str, option: str) -> Pin:
        is_bare = is_single and not text.startswith(f"{name}.")
        pin = find_variable(plant, f"{name}.{text}" if is_bare else text)
        if pin.unit not in chosen_names:
            raise InputError(f"{option} {text}: '{pin.unit}' is not among the units that are exported.")
        return pin

    free = tuple(find(text, "--input") for text in inputs)
    for pin in free:
        _check_input(plant, pin, chosen_names)
    shown = tuple(find(text, "--output") for text in outputs)
    return Selection(plant, name, title, tuple(chosen), as_unit, free, shown)


def _check_input(plant: Plant, pin: Pin, exported: set[str]) -> None:
    """An input of the export must be a signal that none of the exported units drives."""
    unit = plant.units[pin.unit]
    signals = unit.outline.having("input")
    if pin.name.partition("[")[0] not in signals:
        raise InputError(f"--input {pin}: that is no signal of '{unit.name}'. {suggest(pin.name, signals)}")
    if (wire := unit.wires.get(pin.name)) and wire.unit in exported:
        raise InputError(f"--input {pin}: it follows '{wire}'. Cut it loose with --set {pin}=NUMBER.")


def lone_plant(model: str | None, interface: str | None, settings: Mapping[str, Any]) -> Plant:
    """Return a plant around one model or interface. Settings have no unit's name: `V`, `inlet.Q`.

    Its feed is the matrix's start values, or the interface's sample. It starts steady if there is a flow.
    """
    plant = single_unit(model, interface, settings)
    unit = plant.units[UNIT]
    sample = unit.interface.sample if unit.interface else {}
    changes: dict[str, Any] = {}
    for name, source in plant.sources.items():
        feed = {component.name: 0 if sample else component.start for component in source.matrix.components}
        feed |= {part: value for part, value in sample.items() if part in ("T", *feed)}
        changes |= {f"{name}.{part}": value for part, value in feed.items()}
    sources = {port.replace("[", "_").rstrip("]"): stream.unit for port, stream in unit.inlets.items()}
    matrices = {matrix.name for matrix in unit.ports.values()}
    for name, value in settings.items():
        owner, _, rest = name.partition(".")
        if owner in sources:
            changes[f"{sources[owner]}.{rest}"] = value
        else:
            changes[name if owner in ("protocol", *matrices) else f"{UNIT}.{name}"] = value
    is_fed = any(changes.get(f"{name}.Q") for name in plant.sources)
    return change_plant(plant, {"protocol.start": "steady" if is_fed else "cold"} | changes)
