"""Options that several commands share."""

import tomllib
from pathlib import Path
from typing import Annotated, Any

import typer

from pyorchestrator.errors import InputError

PlantName = Annotated[str, typer.Argument(metavar="PLANT", help="A shipped plant or a plant file.")]
Influent = Annotated[Path | None, typer.Option(metavar="FILE", help="The influent that follows the warm-up.")]
Read = Annotated[
    list[str] | None, typer.Option(metavar="KEY=VALUE", help="How to read the influent, such as units.Q=L/s.")
]
Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="UNIT.PARAMETER=VALUE", help="Change a value.")
]
Step = Annotated[float | None, typer.Option(metavar="MINUTES", help="Time between exchanges of the FMUs.")]
Partition = Annotated[str, typer.Option(metavar="groups|units|fused", help="How the plant is cut into FMUs.")]
Swap = Annotated[
    list[str] | None, typer.Option(metavar="UNIT=FILE.fmu", help="Put an FMU in a unit's place.")
]
Compiler = Annotated[str, typer.Option(metavar="auto|openmodelica|embedded", help="The Modelica compiler.")]
Out = Annotated[
    Path | None, typer.Option(metavar="DIR", help="The output folder; by default, under results/.")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler to run on.")]
Workers = Annotated[int | None, typer.Option(metavar="N", help="Local processes; by default, one a core.")]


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
    try:
        return tomllib.loads(f"value = {text[:10_000]}")["value"] if text.count("[") < 32 else text
    except ValueError:
        try:
            return float(text)  # such as .5
        except ValueError:
            return text
