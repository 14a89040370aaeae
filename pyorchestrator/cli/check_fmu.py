"""`plantwide check` for an FMU or an SSP package."""

from pathlib import Path

import typer

from pyorchestrator.archives.description import departures, read_fmu
from pyorchestrator.archives.fmu import Fmu
from pyorchestrator.cli.terminal import printable, show_note, show_table, show_warning
from pyorchestrator.fmi.ssp.structure import open_system
from pyorchestrator.fmi.trial import STEPS, try_steps
from pyorchestrator.plant.mapping.proposal import Proposal, propose_ports, proposed_table

MOST_ROWS = 80  # of one causality
MOST_PROBLEMS = 3


def check_fmu(path: Path) -> None:
    fmu = read_fmu(path)
    ports = propose_ports(fmu)
    _show_facts(fmu)
    show_table(
        ("Port", "Direction", "Matrix", "Lacks"),
        [
            (port.port, "in" if port.is_inlet else "out", port.matrix.name, " ".join(port.missing))
            for port in ports
        ],
    )
    for causality in ("input", "output", "parameter"):
        variables = [variable for variable in fmu.variables.values() if variable.causality == causality]
        show_table(
            (causality.title(), "Type", "Unit", "Start", "Description"),
            [
                (variable.name, variable.type, variable.unit, variable.start, variable.description[:60])
                for variable in variables[:MOST_ROWS]
            ],
        )
        if len(variables) > MOST_ROWS:
            typer.echo(f"and {len(variables) - MOST_ROWS} more")
    if problems := departures(path):
        typer.echo(f"\nNote: strict validation finds {len(problems)} faults, which need not stop it:")
        for problem in problems[:MOST_PROBLEMS]:
            typer.echo(f"  {printable(problem[:200])}")
    _show_proposal(fmu, ports)
    trial = try_steps(fmu, fmu.usual_kind)
    unit = printable(fmu.time_unit or "units of its time")
    typer.echo(
        f"\nIt took {STEPS} steps of {trial.step:g} {unit} as {fmu.usual_kind}, and its outputs are finite."
    )
    _show_warnings(fmu, trial.warnings)


def check_ssp(path: Path) -> None:
    with open_system(path, {}) as system:
        elements = system.elements.items()
        show_table(
            ("Component", "FMU", "FMI", "Made by", "Inputs linked"),
            [
                (
                    name,
                    element.fmu.path.name,
                    f"{element.fmu.version}.0 {element.kind}",
                    element.fmu.tool,
                    sum(end.owner == name for end in system.links),
                )
                for name, element in elements
            ],
        )
        show_table(("Input", "Unit"), system.inputs.items())
        for warning in dict.fromkeys(system.warnings):
            show_note(warning)
        distinct = {(element.fmu.digest, element.kind): element for _, element in elements}
        for element in distinct.values():
            _show_warnings(element.fmu, try_steps(element.fmu, element.kind).warnings)
    typer.echo(f"\nEach FMU took {STEPS} steps on its own. A run records {len(system.outputs)} signals.")


def _show_warnings(fmu: Fmu, warnings: list[str]) -> None:
    for warning in warnings:
        show_warning(f"{fmu.path.name}: {warning}", err=True)


def _show_facts(fmu: Fmu) -> None:
    rows = [
        ("Made by", fmu.tool or "not stated"),
        ("FMI", f"{fmu.version}.0"),
        ("Binaries", ", ".join(fmu.platforms) or "none"),
        ("Sources", "yes" if any(kind.sources.files for kind in fmu.kinds.values()) else "no"),
        ("Time unit", fmu.time_unit or "not stated"),
        *((name.capitalize(), ", ".join(kind.capabilities) or "yes") for name, kind in fmu.kinds.items()),
    ]
    show_table((printable(fmu.name), printable(fmu.description[:100])), rows)


def _show_proposal(fmu: Fmu, ports: list[Proposal]) -> None:
    if not ports:
        typer.echo(
            "\nNo stream of a shipped matrix was recognised. Map its ports, or join it by signals alone."
        )
    elif not any(port.doubt or set(port.missing) - {"T"} for port in ports):
        swap = f"In place of a unit with these ports: --swap UNIT={printable(fmu.path.name)}"
        if not any(port.lines for port in ports):
            typer.echo(f"\nIts names match. {swap}")
        elif len({port.is_inlet for port in ports}) == len(ports):  # at most one on each side
            typer.echo(f"\nThe mapping below is complete, and is used unless you give another. {swap}")
    typer.echo(f"\nProposed for a plant file:\n\n{proposed_table(fmu, ports)}")
