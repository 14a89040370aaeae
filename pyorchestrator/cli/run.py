"""`plantwide run` and `plantwide steady`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from pyorchestrator.cli import options

if TYPE_CHECKING:
    from pyorchestrator.api.model import Model
    from pyorchestrator.api.result import Result


def run(
    plant: Annotated[
        str,
        typer.Argument(
            metavar="PLANT", help="A shipped plant such as bsm1, a plant file, or an SSP package."
        ),
    ],
    days: Annotated[
        float | None,
        typer.Option(metavar="N", help="The length of the run in days; by default, the plant file's."),
    ] = None,
    influent: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="An influent file for the first source, from day 0 on."),
    ] = None,
    read: options.Read = None,
    settings: options.Set = None,
    step: options.Step = None,
    step_tolerance: Annotated[
        float | None,
        typer.Option(metavar="X", help="Shorten the step where its estimated relative error is above X."),
    ] = None,
    partition: options.Partition = "groups",
    swap: options.Swap = None,
    compiler: options.Compiler = "auto",
    start: Annotated[
        str | None,
        typer.Option(
            metavar="DIR|influent",
            help="Start from the final state in an earlier run's output folder. "
            "With the word influent, settle the plant on this run's influent first.",
        ),
    ] = None,
    resume: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Continue the run that ended or stopped in this output folder."),
    ] = None,
    out: options.Out = None,
) -> None:
    """Simulate a plant over time, and write a report.

    The plant file's protocol sets the start, any warm-up and the length of the run. The output folder gets
    report.html, summary.json and a CSV file for each named stream.
    """
    if plant.lower().endswith((".ssp", ".ssd")):
        from pyorchestrator.cli.run_ssp import run_package

        others: dict[str, object] = {
            "--read": read,
            "--step-tolerance": step_tolerance,
            "--partition": partition != "groups",
        }
        others |= {"--swap": swap, "--start": start, "--resume": resume}
        values = options.values(settings)
        run_package(Path(plant), out, others, days=days, step=step, influent=influent, parameters=values)
        return
    model = _load(plant, swap, settings)
    _carry_out(
        model.run,
        out or Path("results", model.plant.name),
        days=days,
        influent=influent,
        read=read or (),
        step=step,
        step_tolerance=step_tolerance,
        partition=partition,
        compiler=compiler,
        start=start,
        resume=resume,
    )


def steady(
    plant: Annotated[str, typer.Argument(metavar="PLANT", help="A shipped plant or a plant file.")],
    days: Annotated[float | None, typer.Option(metavar="N", help="Has no effect on a steady state.")] = None,
    influent: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Feed the first source with the mean of this influent file."),
    ] = None,
    read: options.Read = None,
    settings: options.Set = None,
    step: options.Step = None,
    partition: options.Partition = "groups",
    swap: options.Swap = None,
    compiler: options.Compiler = "auto",
    out: options.Out = None,
) -> None:
    """Find a plant's steady state, and write a report.

    An influent that varies counts as its flow-weighted mean. For a plant that runs in cycles, such as an SBR,
    the result is the cycle that repeats itself.
    """
    if days is not None:
        typer.echo("Note: --days is left out, as a steady state has no length.", err=True)
    model = _load(plant, swap, settings)
    _carry_out(
        model.steady,
        out or Path("results", f"{model.plant.name}-steady"),
        influent=influent,
        read=read or (),
        step=step,
        partition=partition,
        compiler=compiler,
    )


def _load(plant: str, swap: list[str] | None, settings: list[str] | None) -> "Model":
    """Swap and set together, since a setting may be for a parameter that only the FMU has."""
    from pyorchestrator.api.model import load, swapped

    return load(plant).with_parameters(swapped(options.pairs(swap, "--swap")) | options.values(settings))


def _carry_out(simulate: Callable[..., "Result"], out: Path, **arguments: Any) -> None:
    from pyorchestrator.cli.progress import interruptible, progress_bar
    from pyorchestrator.cli.terminal import show_summary

    with interruptible(), progress_bar() as progress:
        result = simulate(out=out, progress=progress, **arguments)
    show_summary(result)
    typer.echo(f"\nResults are in {out}. Open {out / 'report.html'}.")
