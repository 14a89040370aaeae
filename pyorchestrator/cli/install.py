"""`plantwide install`."""

from typing import Annotated

import typer

from pyorchestrator.cli.progress import interruptible, progress_bar
from pyorchestrator.errors import InputError, suggest

_THINGS = ("openmodelica", "standard-library")


def install(
    thing: Annotated[
        str, typer.Argument(metavar="|".join(_THINGS), help="The compiler, or the Modelica Standard Library.")
    ],
    if_missing: Annotated[
        bool, typer.Option("--if-missing", help="Do nothing if this computer has any version of it.")
    ] = False,
) -> None:
    """Install OpenModelica, or the standard library for it.

    Neither needs root. Plantwide runs without them, on its embedded compiler.
    """
    if thing.lower() not in _THINGS:
        raise InputError(f"'{thing}' is nothing that Plantwide installs. {suggest(thing, _THINGS)}")
    with interruptible():
        if thing.lower() == "openmodelica":
            _openmodelica(if_missing)
        else:
            _standard_library(if_missing)


def _openmodelica(if_missing: bool) -> None:
    from pyorchestrator.compiler.openmodelica import installation, installer

    home, version = installation.home_in_cache(), installation.PINNED_VERSION
    if home.is_dir():
        typer.echo(f"OpenModelica {version} is already installed in {home}.")
    elif if_missing and (other := installation.find_omc()):
        typer.echo(f"OpenModelica is already installed: {other}.")
        return
    else:
        installer.check_installable()
        typer.echo(
            f"Installing OpenModelica {version} in {home}: "
            f"about {installer.DOWNLOAD_MB} MB to fetch, and {installer.DISK_MB / 1000} GB on disk."
        )
        with progress_bar() as progress:
            installer.install_openmodelica(progress)
        typer.echo("It is now the default compiler. PLANTWIDE_COMPILER=embedded keeps the faster one.")
    installed, used = (home / "bin" / "omc").resolve(), installation.find_omc()
    if used and used != installed:
        typer.echo(f"Plantwide uses {used} for as long as OPENMODELICAHOME names it.")
    typer.echo(f"For scripts of your own, run {installation.launcher(installed)}")


def _standard_library(if_missing: bool) -> None:
    from pyorchestrator.compiler.openmodelica.installer import install_standard_library
    from pyorchestrator.modelica.library import has_standard_library

    if if_missing and has_standard_library():
        typer.echo("The Modelica Standard Library is already installed.")
        return
    typer.echo("Installing the Modelica Standard Library with OpenModelica's package manager.")
    install_standard_library()
    typer.echo("It is installed.")
