"""`plantwide compare`."""

from pathlib import Path
from typing import Annotated

import typer

from pyorchestrator.errors import InputError


def compare(
    folders: Annotated[
        list[Path], typer.Argument(metavar="DIR DIR...", help="The output folders of two or more runs.")
    ],
    out: Annotated[
        Path, typer.Option(metavar="FILE|DIR", help="The page to write, or a folder for it.")
    ] = Path("comparison.html"),
) -> None:
    """Compare runs, in a table and on a page with plots."""
    from pyorchestrator.cli.terminal import show_table
    from pyorchestrator.report.comparison import Comparison

    if len(folders) < 2:
        raise InputError("a comparison needs two output folders or more.")
    comparison = Comparison.read(folders)
    page = out if out.suffix.lower() in (".html", ".htm") else out / "comparison.html"
    comparison.write_page(page)

    for title, figures in comparison.sections().items():
        show_table(
            (title, "Unit", *comparison.heads),
            [(figure.name, figure.unit, *figure.cells()) for figure in figures],
        )
    typer.echo()
    for caution in comparison.cautions():
        typer.echo(f"Warning: {caution}")
    typer.echo(f"The plots are in {page}.")
