"""`plantwide run` for an SSP package."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import typer

from pyorchestrator.api.system import run_ssp
from pyorchestrator.cli.options import given
from pyorchestrator.cli.progress import interruptible, progress_bar
from pyorchestrator.cli.terminal import printable, show_note, show_table, show_warning
from pyorchestrator.errors import InputError

MOST_ROWS = 40
_FIGURES = ("mean", "min", "max", "final")


def run_package(path: Path, out: Path | None, others: Mapping[str, object], **arguments: Any) -> None:
    """`others` are the options that only a plant has, by their flags."""
    if flags := given(others):
        raise InputError(f"{flags[0]} is for a plant, and {path} is an SSP package. Leave it out.")
    out = out or Path("results", path.stem)
    with interruptible(), progress_bar() as progress:
        summary = run_ssp(path, out=out, progress=progress, **arguments).summary
    first, last = summary["window"]
    typer.secho(f"{printable(summary['system'])}: {first:g} to {last:g} {summary['time_unit']}", bold=True)
    rows = [
        (name, *(signal[key] for key in _FIGURES), signal["unit"])
        for name, signal in summary["signals"].items()
    ]
    show_table(("Signal", *map(str.title, _FIGURES), "Unit"), rows[:MOST_ROWS])
    for note in summary["notes"]:
        show_note(note)
    for warning in summary["warnings"]:
        show_warning(warning, err=True)
    typer.echo(f"\nAll {len(rows)} signals are in {out / 'signals.csv'}. Open {out / 'report.html'}.")
