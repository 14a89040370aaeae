"""`plantwide check` for a matrix file, SBML or a Petersen table."""

from pathlib import Path

import typer

from pyorchestrator.errors import InputError

MOST_FAULTS = 10


def check_matrix(name_or_path: str | Path) -> None:
    from pyorchestrator.matrices import load_matrix
    from pyorchestrator.matrices.balances import DRAWS, check_balances, undefined_rates

    matrix = load_matrix(name_or_path)
    counts = {"components": matrix.components, "processes": matrix.processes, "parameters": matrix.parameters}
    typer.echo(f"{matrix.title}: {', '.join(f'{name} {len(entries)}' for name, entries in counts.items())}")
    for note in matrix.notes:
        typer.echo(f"Note: {note}")
    for process, absent in undefined_rates(matrix).items():
        where = f"without {' or '.join(absent)}" if absent else "in clean water"
        typer.echo(f"Warning: the rate of {process} is not a number {where}. Add 1e-20 to its divisor.")
    if not matrix.conserved:
        typer.echo(
            "No balance is checked, as no quantity is conserved. Give 'conserved' and the components' "
            f'contents, in this file or in one with extends = "{matrix.path.name}".'
        )
        return
    balances = check_balances(matrix)
    typer.echo(f"Balances per unit of each rate, at the default parameters and at {DRAWS} random sets:")
    for quantity in matrix.conserved:
        of_quantity = [balance for balance in balances if balance.quantity == quantity]
        closed = sum(not (balance.gap or balance.is_fault) for balance in of_quantity)
        typer.echo(f"  {quantity}: closed in {closed} of {len(of_quantity)} processes")
        for balance in of_quantity:
            if balance.finding:
                line = f"    {balance.process}: {balance.finding}"
                typer.secho(line, fg="red" if balance.is_fault else None)
    if faults := [f"{balance.process} ({balance.quantity})" for balance in balances if balance.is_fault]:
        listed = ", ".join(faults if len(faults) <= MOST_FAULTS else [*faults[:MOST_FAULTS], "…"])
        raise InputError(
            f"the balance is open in {listed}. Correct the coefficient or write '?' for it; "
            "if the model is meant so, state the gap under the process's 'gaps'.",
            matrix.path,
        )
