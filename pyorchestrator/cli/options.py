"""Options that several commands share."""

import tomllib
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer

from pyorchestrator.errors import InputError

# These bound the work of the TOML parser, which recurses into each list.
_LONGEST_VALUE = 10_000  # characters
_MOST_BRACKETS = 32

Read = Annotated[
    list[str] | None,
    typer.Option(metavar="KEY=VALUE", help="A setting for reading the influent file, such as units.Q=L/s."),
]
Set = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="UNIT.PARAMETER=VALUE", help="Change a value of the plant, as in tank5.kLa=90."
    ),
]
Step = Annotated[
    float | None,
    typer.Option(
        metavar="MINUTES", help="The time between exchanges of the FMUs; by default, the plant file's."
    ),
]
Partition = Annotated[
    str,
    typer.Option(
        metavar="groups|units|fused",
        help="Make one FMU of each group of units, of each unit, or of the whole plant.",
    ),
]
Swap = Annotated[
    list[str] | None, typer.Option(metavar="UNIT=FILE.fmu", help="Put another tool's FMU in a unit's place.")
]
Compiler = Annotated[
    str,
    typer.Option(
        metavar="auto|openmodelica|embedded",
        help="The Modelica compiler. With auto, it is the one that PLANTWIDE_COMPILER names, "
        "or else OpenModelica if that is installed.",
    ),
]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The output folder; by default, one under results/.")
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
]
Workers = Annotated[
    int | None,
    typer.Option(metavar="N", help="The number of local processes; by default, one for each core."),
]


def given(flags: Mapping[str, object]) -> list[str]:
    """Return those of `flags` that have a value."""
    return [flag for flag, value in flags.items() if value]


def pairs(settings: list[str] | None, flag: str) -> dict[str, str]:
    found = {}
    for setting in settings or ():
        name, equals, value = setting.rpartition("=")
        if not (name.strip() and equals and value.strip()):
            raise InputError(f"{flag} {setting}: write it as NAME=VALUE.")
        found[name.strip()] = value.strip()
    return found


def values(settings: list[str] | None) -> dict[str, Any]:
    """Read each `--set` value as a number, a Boolean or a list, and otherwise as text."""
    return {name: _value(text) for name, text in pairs(settings, "--set").items()}


def _value(text: str) -> Any:
    if text.count("[") >= _MOST_BRACKETS:
        return text
    with suppress(ValueError):
        return tomllib.loads(f"value = {text[:_LONGEST_VALUE]}")["value"]
    with suppress(ValueError):
        return float(text)  # such as .5, which is not TOML
    return text
