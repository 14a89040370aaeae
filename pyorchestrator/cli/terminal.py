"""Tables and a run's summary, as plain text."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import typer

if TYPE_CHECKING:
    from pyorchestrator.api.result import Result
    from pyorchestrator.plant import Plant

MOST_STREAMS = 8
MOST_LEAKS = 6
_LEDGER = (
    "influent",
    "dosed",
    "declared",
    "not_tracked",
    "gas",
    "outflows",
    "stored",
    "in_transit",
    "leaks",
    "residual",
    "coupling_error",
)
_SMALL_TERMS = ("in_transit", "residual", "coupling_error")


def show_table(head: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    """Numbers stand to the right of their column, and text to the left."""
    body = list(rows)
    if not body:
        return
    cells = [list(map(printable, row)) for row in (head, *body)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    has_text = [any(isinstance(cell, str) and cell for cell in column) for column in zip(*body, strict=True)]
    typer.echo()
    for number, row in enumerate(cells):
        padded = (
            cell.ljust(width) if is_text else cell.rjust(width)
            for cell, width, is_text in zip(row, widths, has_text, strict=True)
        )
        typer.secho("  ".join(padded).rstrip(), bold=number == 0)


def show_note(text: str, err: bool = False) -> None:
    typer.echo(f"Note: {printable(text)}", err=err)


def show_warning(text: str, err: bool = False) -> None:
    typer.secho(f"Warning: {printable(text)}", fg="yellow", err=err)


def show_remarks(warnings: Iterable[str], notes: Iterable[str], err: bool = False) -> None:
    """The warnings come last, where they are seen. With `err`, all goes to the standard error."""
    for note in notes:
        show_note(note, err)
    for warning in warnings:
        show_warning(warning, err)


def show_summary(result: "Result") -> None:
    from pyorchestrator.report.greenhouse import co2e_rows, co2e_title, n2o_rows
    from pyorchestrator.report.phosphorus import phosphorus_in_words
    from pyorchestrator.report.process import process_rows
    from pyorchestrator.report.risks import HEAD, risk_rows

    summary = result.summary
    first, last = summary["window"]
    typer.secho(
        f"{printable(summary['title'])}: " + (f"days {first:g} to {last:g}" if last else "steady state"),
        bold=True,
    )
    units = summary.get("index_units", {})
    show_table(
        ("Index", "Value", "Unit"),
        [(name, value, units.get(name, "")) for name, value in summary["indices"].items()],
    )
    for head, rows in process_rows(summary):
        show_table(head, rows)
    show_table(("Nitrous oxide", "kg N2O-N/d"), n2o_rows(summary).items())
    show_table((co2e_title(summary), "kg CO2e/d"), co2e_rows(summary).items())
    show_table(
        ("Effluent", "Mean", "95 %", "Limit", "Days above", "Times"),
        [
            (name, *(figures[key] for key in ("mean", "p95", "limit", "days", "count")))
            for name, figures in summary["limits"].items()
        ],
    )
    show_table(HEAD, risk_rows(summary))
    _show_streams(result)
    _show_ledger(summary["ledger"], result.record.plant)
    if lines := phosphorus_in_words(summary, result.record.plant):
        typer.echo("\n" + "\n".join(map(printable, lines)))
    notes = summary["notes"] + summary["process"]["notes"]
    if notes or summary["warnings"]:
        typer.echo()
    show_remarks(summary["warnings"], notes, err=True)


def _show_streams(result: "Result") -> None:
    """Show one table of means for each matrix. Of many streams, show the first few and the last."""
    from pyorchestrator.report.curves import telling_columns

    streams, means = result.record.streams, result.summary["streams"]
    names = list(streams)
    shown = names if len(names) <= MOST_STREAMS else [*names[: MOST_STREAMS - 1], names[-1]]
    for matrix in dict.fromkeys(streams[name].matrix for name in shown):
        alike = [name for name in shown if streams[name].matrix is matrix]
        columns = telling_columns(streams[alike[0]].columns)
        show_table(
            (f"Stream ({matrix.name})", *columns),
            [(name, *(means[name][column] for column in columns)) for name in alike],
        )


def _show_ledger(ledger: dict[str, Any], plant: "Plant") -> None:
    from pyorchestrator.report.terms import amount, causes_by_quantity, not_tracked_in_words

    def rounded(account: dict[str, Any], term: str) -> float:
        return float(f"{amount(account, term):.{2 if term in _SMALL_TERMS else 6}g}")

    show_table(
        ("Ledger", *(term.replace("_", " ") for term in _LEDGER)),
        [
            (f"{name}, {account['unit']}", *(rounded(account, term) for term in _LEDGER))
            for name, account in ledger.items()
        ],
    )
    if sentence := not_tracked_in_words(ledger, plant):
        typer.echo(f"\n{printable(sentence)}")
    leaks = causes_by_quantity(ledger, "leaks")
    amounts = {
        cause: [float(f"{column.get(cause, 0):.4g}") for column in leaks.values()]
        for causes in leaks.values()
        for cause in causes
    }
    largest = sorted(amounts, key=lambda cause: -max(map(abs, amounts[cause])))
    chief = {max(causes, key=lambda cause: abs(causes[cause])) for causes in leaks.values()}
    show_table(
        (*leaks, "Leak of a published model (+ creates, - loses)"),
        [(*amounts[cause], cause) for cause in largest if cause in chief or cause in largest[:MOST_LEAKS]],
    )


def printable(cell: Any) -> str:
    """Write a value for the terminal. Control characters in a user's text become question marks."""
    if cell is None:
        return ""
    if isinstance(cell, bool):
        return str(cell).lower()
    text = f"{cell:.6g}" if isinstance(cell, float) else str(cell)
    return "".join(character if character.isprintable() else "?" for character in text)
