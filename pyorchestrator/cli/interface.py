"""`plantwide interface`, and `plantwide check` for an interface."""

from __future__ import annotations

import json
import math
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from pyorchestrator.errors import InputError, suggest

if TYPE_CHECKING:
    from pyorchestrator.cbim.interface import Interface, Transformation, Values

_CLOSED = 1e-12  # of the terms of a balance
_WIDTH = 100


def interface(
    name: Annotated[
        str, typer.Argument(metavar="NAME|FILE", help="A shipped interface or an interface file.")
    ],
    ph: Annotated[
        float | None, typer.Option("--ph", metavar="PH", help="The pH that the coefficients are for.")
    ] = None,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=VALUE", help="Change a parameter, an input, T or a component of the feed."
        ),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON in place of text.")] = False,
) -> None:
    """Show how an interface converts between two models.

    It prints each transformation with its coefficients, which follow from the conservation of the elements
    and of charge.
    """
    from pyorchestrator.cbim import load_interface
    from pyorchestrator.cbim.balances import check_transformations
    from pyorchestrator.cbim.tabulation import as_data

    loaded = load_interface(name)
    values = _values(loaded, ph, settings or [])
    check_transformations(loaded, values)
    data = as_data(loaded, values)
    if as_json:
        typer.echo(json.dumps(data, indent=2))
        return
    condition = "which does not depend on pH" if data["pH"] is None else f"at pH {data['pH']:.4g}"
    typer.echo(f"{loaded.title}, {condition}. [Brackets] mark what is not passed on.\n")
    for row in loaded.transformations:
        typer.echo(_reaction(row, values))
    if data["added"]:
        added = (f"{amount:.5g} {component}" for component, amount in data["added"].items())
        typer.echo(f"\nAdded to the sample: {', '.join(added)}")
    if loaded.dropped:
        typer.echo(f"\nDropped: {', '.join(loaded.dropped)}")
    if loaded.repairs:
        typer.echo("\nRepairs, in order:")
        for row in loaded.repairs:
            typer.echo(_reaction(row, values))


def check_interface(name_or_path: str | Path) -> None:
    """Compare the totals in and out for the interface's sample."""
    from pyorchestrator.cbim import Converter, load_interface
    from pyorchestrator.cbim.balances import feed_balances
    from pyorchestrator.chemistry import QUANTITIES

    loaded = load_interface(name_or_path)
    values = loaded.values()
    conversion = Converter(loaded).convert([values[name] for name in loaded.origin.names], values["T"])
    balances = feed_balances(loaded, values)
    typer.echo(f"{loaded.title}: {len(loaded.transformations)} transformations, each closed")
    for note in loaded.notes:
        typer.echo(f"Note: {note}")
    typer.echo("Totals for the sample, in g/m3 (charge in mol/m3):")
    typer.echo(
        " " * 8 + "".join(f"{head:>13}" for head in ("in", "added", "dropped", "outside", "out", "gap"))
    )
    for quantity, balance in balances.items():
        totals = (balance.feed, balance.added, balance.dropped, balance.outside, balance.outlet)
        typer.echo(f"  {quantity:<6}{''.join(f'{total + 0:>13.7g}' for total in totals)}{balance.gap:>13.1e}")
    if unknown := [quantity for quantity in QUANTITIES if quantity not in balances]:
        typer.echo(f"Not checked, as the two matrices do not both know them: {', '.join(unknown)}")
    for label, value in conversion.negatives.items():
        typer.secho(f"Warning: for the sample, {label} is negative ({value:.4g}).", fg="yellow")
    if faults := [quantity for quantity, balance in balances.items() if not balance.relative_gap <= _CLOSED]:
        raise InputError(
            f"the balance of {', '.join(faults)} is open. Make the shares add up to 1.", loaded.path
        )


def _values(loaded: Interface, ph: float | None, settings: list[str]) -> Values:
    known = [*loaded.parameters, *loaded.signals, *loaded.sample, "pH"]
    given = {}
    for setting in settings:
        name, _, text = (part.strip() for part in setting.partition("="))
        if name not in known:
            raise InputError(f"--set {setting}: {loaded.name} has no '{name}'. {suggest(name, known)}")
        try:
            given[name] = float(text)
        except ValueError:
            given[name] = math.nan
        if not math.isfinite(given[name]):
            raise InputError(f"--set {setting}: write it as {name}=NUMBER.")
    if ph is not None:
        given["pH"] = ph
    if not 0 <= given.get("pH", 7) <= 14:
        raise InputError(f"the pH is {given['pH']:g}. Give one from 0 to 14.")
    parameters = {name: value for name, value in given.items() if name in loaded.parameters}
    return loaded.values(given, loaded.parameter_values(parameters))


def _reaction(row: Transformation, values: Values) -> str:
    from pyorchestrator.cbim.interface import ORIGIN, OUTSIDE
    from pyorchestrator.cbim.tabulation import coefficients

    left: list[str] = []
    right: list[str] = []
    for participant, value in coefficients(row, values).items():
        name = f"[{participant.name}]" if participant.side == OUTSIDE else participant.name
        on_the_left = participant.side == ORIGIN or participant == row.source
        side = left if on_the_left else right
        side.append(f"{value:+.5g}\N{NO-BREAK SPACE}{name}")
    text = f"{'  '.join(left)}  ->  {'  '.join(right)}"
    label = f"{row.name:<10} "
    wrapped = textwrap.fill(
        text, _WIDTH, initial_indent=label, subsequent_indent=" " * len(label), break_on_hyphens=False
    )
    return wrapped.replace("\N{NO-BREAK SPACE}", " ")
