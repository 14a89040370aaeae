"""Registers the commands. Each imports what it needs when it runs, so that `--help` is quick."""

from typing import Annotated

import typer

from pyorchestrator.cli.build import build
from pyorchestrator.cli.check import check
from pyorchestrator.cli.compare import compare
from pyorchestrator.cli.equilibria import equilibria
from pyorchestrator.cli.export import export
from pyorchestrator.cli.fit import fit
from pyorchestrator.cli.install import install
from pyorchestrator.cli.interface import interface
from pyorchestrator.cli.listing import list_things
from pyorchestrator.cli.new import new
from pyorchestrator.cli.run import run, steady
from pyorchestrator.cli.sweep import sweep
from pyorchestrator.cli.tailor import tailor

app = typer.Typer(
    add_completion=False, no_args_is_help=True, rich_markup_mode=None, pretty_exceptions_enable=False
)


def _show_version(wanted: bool) -> None:
    if wanted:
        from pyorchestrator.files import VERSION

        typer.echo(f"plantwide {VERSION}")
        raise typer.Exit


@app.callback()
def _plantwide(
    version: Annotated[
        bool, typer.Option("--version", help="Show the version.", callback=_show_version)
    ] = False,
) -> None:
    """Plant-wide simulation of wastewater treatment. Try: plantwide run bsm1"""


app.command("list")(list_things)
for command in (
    run,
    steady,
    new,
    check,
    compare,
    sweep,
    fit,
    build,
    export,
    interface,
    tailor,
    equilibria,
    install,
):
    app.command()(command)
