"""Divides a plant's units among FMUs."""

from collections.abc import Iterable
from dataclasses import dataclass

from pyorchestrator.errors import InputError, suggest
from pyorchestrator.plant.flowsheet import Plant, Unit
from pyorchestrator.plant.mapping.sections import split_around_foreign

PARTITIONS = ("groups", "units", "fused")


@dataclass(frozen=True)
class Part:
    """The units of one FMU, or one interface or foreign FMU that the master runs itself."""

    name: str
    units: tuple[Unit, ...]
    is_compiled: bool = True


def divide(plant: Plant, partition: str) -> list[Part]:
    if partition not in PARTITIONS:
        raise InputError(f"'{partition}' is not a partition. {suggest(partition, PARTITIONS)}")
    members: dict[tuple[str, bool], list[Unit]] = {}
    for unit in plant.units.values():
        if partition == "fused":
            key = (plant.name, True)
        elif partition == "groups" and unit.group:
            key = (unit.group, True)
        else:
            key = (unit.serves or unit.name, not unit.interface)
        members.setdefault(key, []).append(unit)
    parts = []
    for (whole, is_compiled), units in members.items():
        parts += [
            Part(name, tuple(section), is_compiled)
            for name, section in split_around_foreign(plant, whole, units)
        ]
        parts += [Part(unit.name, (unit,), is_compiled=False) for unit in units if unit.foreign]
    return parts


def named_compiler(plant: Plant, units: Iterable[Unit]) -> str | None:
    """Return the compiler that the groups of these units name for the one FMU that holds them."""
    groups = {plant.group_settings(unit.group).compiler: unit.group for unit in units}
    named = {compiler: str(group) for compiler, group in groups.items() if compiler != "auto"}
    if len(named) > 1:
        first, second = named.values()
        raise plant.error(
            ["groups", second, "compiler"],
            f"'{first}' and '{second}' name different compilers, so they cannot become one FMU. "
            "Keep the groups apart, or give both the same compiler.",
        )
    return next(iter(named), None)
