"""`plantwide check`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from pyorchestrator.cli import options
from pyorchestrator.cli.equilibria import check_equilibria
from pyorchestrator.cli.fit import check_fit
from pyorchestrator.cli.interface import check_interface
from pyorchestrator.errors import InputError


def check(
    name: Annotated[str, typer.Argument(metavar="NAME|FILE", help="A shipped name, or the file to check.")],
    read: options.Read = None,
    plant: Annotated[
        str | None, typer.Option(metavar="PLANT", help="Read the influent file as a run of this plant would.")
    ] = None,
) -> None:
    """Check a file, and show how it is understood.

    It takes a plant, an influent, a matrix (also as SBML or a Petersen table), an interface, a study, a fit
    file, an equilibria file, an FMU or an SSP package.
    """
    from pyorchestrator.api.kinds import kind_of
    from pyorchestrator.files import shipped_names

    # As in a run, a file that is given for a plant is an influent, whatever it is called.
    is_influent = bool(read or plant) and not name.lower().endswith(".toml") and os.path.isfile(name)  # noqa: PTH113
    kind = "influent" if is_influent else kind_of(name)
    if (read or plant) and not is_influent:
        raise InputError(
            f"--plant and --read are for an influent file, and '{name}' is none. Leave them out."
        )
    match kind:
        case "plant":
            _check_plant(name)
            if name in shipped_names("interfaces"):  # a name that both have
                typer.echo()
                check_interface(name)
        case "matrix":
            from pyorchestrator.cli.check_matrix import check_matrix

            check_matrix(name)
        case "interface":
            check_interface(name)
        case "study":
            from pyorchestrator.cli.sweep import check_study

            check_study(name)
        case "fit":
            check_fit(name)
        case "equilibria":
            check_equilibria(name)
        case "influent":
            from pyorchestrator.cli.check_influent import check_influent

            check_influent(Path(name), read or [], plant)
        case "fmu":
            from pyorchestrator.cli.check_fmu import check_fmu

            check_fmu(Path(name))
        case "ssp":
            from pyorchestrator.cli.check_fmu import check_ssp

            check_ssp(Path(name))
        case _:
            raise InputError(
                f"'{name}' is a {kind}, which has no check of its own. Check a plant that uses it."
            )


def _check_plant(name: str) -> None:
    from pyorchestrator.api.model import load
    from pyorchestrator.api.summary import uncounted
    from pyorchestrator.cli.terminal import show_remarks, show_table
    from pyorchestrator.master.clock import DAY
    from pyorchestrator.master.feeds import Feeds
    from pyorchestrator.plant.idle import idle_settings

    plant = load(name).plant
    feeds = Feeds(plant)
    length = feeds.rehearse()
    rows = [
        (
            unit.name,
            unit.label,
            unit.group or "",
            unit.matrix.name if unit.matrix else "",
            ", ".join(map(str, unit.inlets.values())),
        )
        for unit in plant.units.values()
    ]
    show_table(("Unit", "Model", "Group", "Matrix", "Fed by"), rows)
    fmus = [unit.foreign for unit in plant.units.values() if unit.foreign]
    foreign = [note for fmu in fmus for note in (*fmu.assumptions, *fmu.warnings)]
    warnings = [*idle_settings(plant), *feeds.warnings, *uncounted(plant)]
    show_remarks(warnings, (*feeds.notes, *foreign))
    verdict = "runs" if warnings else "is sound, and runs"
    typer.echo(f"\n{plant.title} {verdict} for {length / DAY:g} days. `plantwide list` shows its values.")
