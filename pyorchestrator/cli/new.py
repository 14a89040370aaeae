"""`plantwide new`."""

from pathlib import Path
from typing import Annotated

import typer

from pyorchestrator.files import TEMPLATES

USUAL_PLANT = "bsm1"
_HELP = f"A template ({', '.join(TEMPLATES)}), or any other plant to copy. The default is {USUAL_PLANT}."


def new(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write the plant to.")],
    origin: Annotated[str | None, typer.Option("--from", metavar="PLANT", help=_HELP)] = None,
) -> None:
    """Start a plant of your own from a template.

    It writes a commented plant file and its influent, for you to edit.
    """
    from pyorchestrator.errors import as_argument
    from pyorchestrator.plant.scaffold import write_project

    plant_file = write_project(folder, origin or USUAL_PLANT)
    typer.echo(f"Wrote {plant_file}. Edit it, then: plantwide run {as_argument(plant_file)}")
    if origin is None:
        typer.echo(
            f"It is a copy of {USUAL_PLANT}. For a template, add --from with one of {', '.join(TEMPLATES)}."
        )
