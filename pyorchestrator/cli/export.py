"""`plantwide export`."""

from pathlib import Path
from typing import Annotated

import typer

from pyorchestrator.cli import options
from pyorchestrator.cli.progress import interruptible, progress_bar
from pyorchestrator.cli.terminal import show_warning
from pyorchestrator.errors import InputError


def export(
    name: Annotated[
        str,
        typer.Argument(
            metavar="PLANT|MODEL|MATRIX|INTERFACE",
            help="A shipped name, a file, or a unit model such as Reactors.StirredTank.",
        ),
    ],
    out: Annotated[
        Path, typer.Option(metavar="FILE", help="The file to write. Its ending chooses the form.")
    ],
    unit: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Export only this unit of the plant.")
    ] = None,
    group: Annotated[
        str | None, typer.Option(metavar="NAME", help="Export only this group of the plant.")
    ] = None,
    settings: options.Set = None,
    inputs: Annotated[
        list[str] | None,
        typer.Option(
            "--input", metavar="UNIT.SIGNAL", help="Make a constant signal an input, such as tank5.kLa."
        ),
    ] = None,
    outputs: Annotated[
        list[str] | None,
        typer.Option(
            "--output", metavar="UNIT.VARIABLE", help="Make a variable an output, such as tank5.S_O."
        ),
    ] = None,
    influent: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Start from the steady state on the mean of this influent file."),
    ] = None,
    read: options.Read = None,
    fmi: Annotated[str, typer.Option(metavar="2|3", help="The version of FMI.")] = "2",
    platform: Annotated[
        list[str] | None,
        typer.Option(metavar="win64|darwin64|linux64|all", help="Add binaries for another platform."),
    ] = None,
    compiler: Annotated[
        str,
        typer.Option(
            metavar="auto|openmodelica|embedded",
            help="The Modelica compiler. With auto, it is the embedded one wherever that is enough.",
        ),
    ] = "auto",
    partition: options.Partition = "groups",
    days: Annotated[
        float | None, typer.Option(metavar="N", help="The length in days of a .csv of the influent.")
    ] = None,
) -> None:
    """Write a plant, model, matrix or interface for another tool.

    A plant, a unit model or an interface becomes one FMU (.fmu), connected FMUs (.ssp) or Modelica (.mo). A
    plant also gives its influent (.csv), or the schema for an editor (.json). A matrix becomes SBML (.sbml),
    Modelica (.mo) or a matrix file (.toml). A matrix or an interface can also be written as a page (.html).
    """
    from pyorchestrator.api.kinds import kind_of
    from pyorchestrator.files import shipped_names, write_whole

    flags: dict[str, object] = {
        "--unit": unit,
        "--group": group,
        "--set": settings,
        "--input": inputs,
        "--output": outputs,
        "--influent": influent,
        "--read": read,
        "--fmi": fmi != "2",
        "--platform": platform,
        "--partition": partition != "groups",
        "--days": days is not None,
    }
    match kind := kind_of(name), out.suffix.lower():
        case "matrix", _ if settings:
            raise InputError("--set is for plants and models. Write a matrix file that extends this one.")
        case "matrix", _:
            from pyorchestrator.report.matrix_export import export_matrix

            _warn_of_idle(flags, "a matrix")
            export_matrix(name, out)
        case _, ".html" if kind == "interface" or name in shipped_names("interfaces"):
            from pyorchestrator.cbim import load_interface
            from pyorchestrator.report.interface_page import interface_page

            _warn_of_idle(flags, "an interface's page")
            write_whole(out, interface_page(load_interface(name)))
        case "plant", ".json":
            from pyorchestrator.plant import load_plant
            from pyorchestrator.plant.editor_schema import plant_schema

            _warn_of_idle(flags, "a schema")
            write_whole(out, plant_schema(load_plant(name).library))
        case _:
            from pyorchestrator.api.export import export as write

            with interruptible(), progress_bar() as progress:
                notices = write(
                    name,
                    out,
                    units=unit or (),
                    group=group,
                    parameters=options.values(settings),
                    inputs=inputs or (),
                    outputs=outputs or (),
                    influent=influent,
                    read=read or (),
                    fmi=fmi,
                    platforms=platform or (),
                    compiler=compiler,
                    partition=partition,
                    days=days,
                    progress=progress,
                )
            for notice in notices:
                typer.echo(notice)
    typer.echo(f"Wrote {out}.")


def _warn_of_idle(flags: dict[str, object], written: str) -> None:
    """A refusal would break the scripts that already give such a flag."""
    for flag in options.given(flags):
        show_warning(f"{flag} has no effect on {written}. Leave it out.")
