"""`plantwide equilibria`."""

from pathlib import Path
from typing import Annotated

import typer

from pyorchestrator.cli import options


def equilibria(
    name: Annotated[
        str, typer.Argument(metavar="FILE", help="An equilibria file, or the shipped 'nitrification'.")
    ],
    settings: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="PARAMETER=VALUE", help="Change a parameter of the model."),
    ] = None,
    compiler: options.Compiler = "auto",
    out: options.Out = None,
) -> None:
    """Find a small model's equilibria and their stability.

    It writes a page with the operating diagram and the phase portraits.
    """
    from pyorchestrator.studies.equilibria import equilibria as analyse
    from pyorchestrator.studies.equilibria.page import in_words

    analysis = analyse(name, options.values(settings), compiler, lambda step: typer.echo(step, err=True))
    folder = out or Path("results") / Path(name).stem
    analysis.save(folder)
    for title, variant in analysis.variants.items():
        for point in variant.points:
            typer.echo("; ".join(filter(None, [title, in_words(point.values)])) or analysis.definition.title)
            for equilibrium in point.equilibria:
                kind = ", ".join(filter(None, [equilibrium.kind, equilibrium.stability]))
                typer.echo(f"  {kind}: {in_words(equilibrium.state)}")
            if not point.equilibria:
                typer.echo("  no isolated equilibrium in the box")
    for criterion in analysis.criteria:
        verdict = "no verdict" if criterion.critical is None else f"unique from {criterion.critical:.4g} 1/d"
        typer.echo(f"Contraction over {', '.join(criterion.states)}: {verdict}")
    typer.echo(f"Wrote {folder / 'equilibria.html'}")


def check_equilibria(name: str) -> None:
    from pyorchestrator.studies.equilibria.analysis import checked

    with checked(name, {}, "auto") as (_, definition, system, _):
        if system.held:
            typer.echo(f"Note: held at their start values: {', '.join(system.held)}.")
        typer.echo(f"{definition.title} is sound. `plantwide equilibria` runs it.")
