"""`plantwide fit`, and `plantwide check` for a fit file."""

from pathlib import Path
from typing import Annotated

import typer

from pyorchestrator.cli import options


def fit(
    file: Annotated[
        Path,
        typer.Argument(
            metavar="FIT.toml", help="The file that names the plant, measurements and parameters."
        ),
    ],
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
    out: options.Out = None,
) -> None:
    """Fit a plant's parameters to measurements.

    A fit file without parameters only compares the plant with the measurements. The output folder keeps each
    finished trial, so a second call resumes.
    """
    from pyorchestrator.cli.progress import interruptible, progress_bar
    from pyorchestrator.cli.terminal import printable, show_remarks, show_table
    from pyorchestrator.studies.fit import call

    with interruptible(), progress_bar() as progress:
        result = call.fit(file, out, scheduler=scheduler, workers=workers, progress=progress)
    from pyorchestrator.studies.fit import tables  # only now, so that the workers start sooner

    summary, trials = result.summary, result.summary["trials"]
    counts = f": {trials['count']} trials, {trials['reused']} of them earlier, and {trials['failed']} failed"
    typer.secho(printable(summary["title"]) + (counts if result.parameters else ""), bold=True)
    show_table(*tables.parameter_table(summary))
    for part in ("fitted", "held_out"):
        show_table(*tables.error_table(summary, part))
    show_remarks(result.warnings, result.notes)
    typer.echo(f"\nResults are in {result.folder}. Open {result.folder / 'report.html'}.")


def check_fit(name: str) -> None:
    from pyorchestrator.cli.terminal import printable, show_remarks, show_table
    from pyorchestrator.studies.fit.fit_file import Fit
    from pyorchestrator.studies.fit.preparation import prepare

    prepared = prepare(Fit(name))
    show_table(
        ("Column", "Variable", "Samples", "Held out", "First day", "Last day", "Mean", "Unit"),
        [
            (
                column.label,
                column.measured.variable,
                len(column.values),
                int(column.is_held_out.sum()),
                float(column.sampler.begins[0]),
                float(column.sampler.ends[-1]),
                float(column.values.mean()),
                column.unit,
            )
            for column in prepared.columns
        ],
    )
    show_table(
        ("Parameter", "Now", "From", "To", "Unit"),
        [
            (entry.name, entry.initial, entry.low, entry.high, prepared.units[entry.name])
            for entry in prepared.unknowns
        ],
    )
    warnings = dict.fromkeys(text for entry in prepared.comparisons for text in entry.warnings)
    notes = dict.fromkeys(text for entry in prepared.comparisons for text in entry.notes)
    show_remarks(warnings, notes)
    typer.echo(f"\n{printable(name)} is ready for `plantwide fit`.")
