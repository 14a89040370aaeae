"""`plantwide sweep`, and `plantwide check` for a study."""

import math
from typing import TYPE_CHECKING, Annotated

import typer

from pyorchestrator.cli import options

if TYPE_CHECKING:
    from pyorchestrator.studies.sweep.results import SweepResult

MOST_ROWS = 24
MOST_COLUMNS = 10
MOST_REASONS = 5


def sweep(
    study: Annotated[str, typer.Argument(metavar="STUDY", help="A shipped study or a study file.")],
    scheduler: options.Scheduler = None,
    workers: options.Workers = None,
    out: options.Out = None,
) -> None:
    """Run the scenarios and parameter ranges of a study.

    It writes one table and a page. The output folder keeps each finished case, so a second call resumes.
    """
    from pyorchestrator.cli.progress import interruptible, progress_bar
    from pyorchestrator.studies.sweep import running

    with interruptible(), progress_bar() as progress:
        result = running.sweep(study, out, scheduler=scheduler, workers=workers, progress=progress)
    _show(result)
    typer.echo(f"\nResults are in {result.folder}. Open {result.folder / 'report.html'}.")


def check_study(name: str) -> None:
    from pyorchestrator.studies.sweep.preparation import sound_variants
    from pyorchestrator.studies.sweep.study import Study

    study = Study(name)
    for scenario in study.scenarios:
        sound_variants(study, scenario)
    typer.echo(f"{study.title} is sound. Cases: {len(study)}. Its outputs are checked once a case has run.")


def _show(result: "SweepResult") -> None:
    from pyorchestrator.cli.terminal import printable, show_note, show_table

    study, outputs = result.study, result.outputs
    counts = f"{len(study) - len(result.failures)} of {len(study)} ran, {result.reused} of them earlier"
    typer.secho(f"{study.title}: {counts}", bold=True)

    def cell(name: str, index: int) -> float | None:
        return None if math.isnan(value := outputs[name][index]) else float(value)

    if len(study.points) == 1 and len(study) <= MOST_COLUMNS:
        head = [case.scenario or "Value" for case in result.cases]
        show_table(
            ("Output", *head), [(name, *(cell(name, i) for i in range(len(study)))) for name in outputs]
        )
    else:
        names = list(outputs)[: max(1, MOST_COLUMNS - len(study.file.parameters))]
        rows = [
            (case.scenario, *case.point, *(cell(name, case.index) for name in names))
            for case in result.cases[:MOST_ROWS]
        ]
        show_table(("", *study.file.parameters, *names), rows)
        if len(study) > MOST_ROWS or len(names) < len(outputs):
            typer.echo("… and more in results.csv")
    show_table(("Finding", ""), [(verdict.wording, verdict.claim) for verdict in result.findings])
    show_table(("Failed", "Reason"), [(count, reason) for reason, count in result.reasons[:MOST_REASONS]])
    for text in [*dict.fromkeys(result.notes.values())][:MOST_REASONS]:
        show_note(text, err=True)
    if result.warnings:
        typer.echo(f"\nCases with warnings, which the page lists: {len(result.warnings)}")
    for index, text in [*result.warnings.items()][:MOST_REASONS]:
        typer.secho(f"Warning, case {index + 1}: {printable(text)}", fg="yellow", err=True)
