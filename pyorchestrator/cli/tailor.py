"""`plantwide tailor`: write the matrix of a plant's processes."""

from pathlib import Path
from typing import Annotated

import typer

from pyorchestrator.errors import InputError

_PROCESSES = (
    "The treatment processes: AS-C, AS-CN, AS-CNP (activated sludge that removes C, N and P), "
    "fermentation, digestion, sharon, anammox, or those of your own list."
)
_WITH = "A condition or component to add, such as anoxic or X_c1."
_WITHOUT = "A condition (aerobic, anoxic, anaerobic) or transformation to leave out."
_LIST = "A file that extends the list of transformations."


def tailor(
    processes: Annotated[list[str], typer.Argument(metavar="PROCESS...", help=_PROCESSES)],
    out: Annotated[Path, typer.Option(metavar="FILE.toml", help="The matrix file to write.")],
    adding: Annotated[list[str] | None, typer.Option("--with", metavar="NAME", help=_WITH)] = None,
    without: Annotated[list[str] | None, typer.Option(metavar="NAME", help=_WITHOUT)] = None,
    lists: Annotated[list[Path] | None, typer.Option("--list", metavar="FILE", help=_LIST)] = None,
) -> None:
    """Build one biokinetic model for a whole plant.

    It picks the transformations that the named treatment processes need from a list, and writes them as a
    matrix file.
    """
    from pyorchestrator.matrices import tailoring

    if any(out.resolve() == path.resolve() for path in lists or ()):
        raise InputError("is a list of transformations, which the model would replace. Change --out.", out)
    model = tailoring.tailor(*processes, adding=adding or (), without=without or (), lists=lists or ())
    model.save(out)
    selection, matrix = model.selection, model.matrix
    for step, names in (
        ("Processes", selection.processes),
        ("Populations", selection.populations),
        ("Conditions", selection.conditions),
    ):
        typer.echo(f"{step}: {', '.join(names)}")
    typer.echo(
        f"Transformations: {len(selection.biochemical)} biochemical, {len(selection.equilibria)} acid-base,"
        f" {len(selection.gas_transfers)} gas"
    )
    typer.echo(
        f"Components: {len(selection.components)} with every species and gas, of which a stream carries"
        f" {len(matrix.components)}"
    )
    for notice in model.notices:
        typer.echo(f"Warning: {notice}", err=True)
    typer.echo(f"Wrote {out}")
