"""`plantwide build`."""

from pathlib import Path
from typing import Annotated

import typer

from pyorchestrator.cli import options
from pyorchestrator.cli.progress import interruptible, progress_bar


def build(
    names: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[PLANT|CLASS]...",
            help="Plants, or Modelica classes such as Reactors.StirredTank; by default, all that ship.",
        ),
    ] = None,
    package: Annotated[
        list[Path] | None,
        typer.Option(
            metavar="FILE.mo|DIR",
            help="A Modelica package of yours that holds the class, or that the class uses.",
        ),
    ] = None,
    partition: options.Partition = "groups",
    compiler: options.Compiler = "auto",
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Copy the FMUs to this folder.")] = None,
) -> None:
    """Compile plants or Modelica classes to FMUs.

    A run compiles what it needs by itself. This command does so beforehand, and later runs find the FMUs in
    the cache.
    """
    from pyorchestrator.api import building
    from pyorchestrator.files import write_whole

    with interruptible(), progress_bar() as progress:
        fmus = building.build(names or (), package or (), partition, compiler, progress)
    for file, built in fmus.items():
        if out:
            write_whole(out / file, built.path.read_bytes())
        typer.echo(
            f"{file.with_suffix('').as_posix()} ({built.compiler}): {out / file if out else built.path}"
        )
