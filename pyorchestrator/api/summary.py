"""The content of summary.json."""

import platform
import shlex
from typing import Any

import numpy as np

from pyorchestrator.evaluation import evaluate, uncounted_outflows
from pyorchestrator.evaluation.conversions import conversion_notes, conversion_warnings
from pyorchestrator.evaluation.greenhouse import greenhouse_notes, greenhouse_warnings
from pyorchestrator.evaluation.process import ProcessFigures
from pyorchestrator.evaluation.risks import settling_risks
from pyorchestrator.evaluation.set_points import missed_set_points
from pyorchestrator.files import VERSION, digest
from pyorchestrator.master import Record
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.contents import matrices_of
from pyorchestrator.master.run import Run
from pyorchestrator.matrices.totals import incomplete_totals
from pyorchestrator.plant import Plant

FORMAT = 1


def summarise(record: Record, run: Run) -> dict[str, Any]:
    streams = {
        name: {column: stream.mean(column, record.in_window) for column in stream.columns}
        for name, stream in record.streams.items()
    }
    described, evaluation = describe(record, run), evaluate(record)
    described["notes"] += greenhouse_notes(record.plant, evaluation.indices)
    process = ProcessFigures(record, evaluation.indices)
    described["warnings"] += missed_set_points(record, process.stages)
    risks = settling_risks(record, repeats=run.is_steady)
    described["notes"] += risks.notes
    return {
        **described,
        "complete": True,
        "window": list(record.window),
        **evaluation.summary(),
        "process": process.summary(),
        "risks": risks.figures,
        "streams": streams,
        "ledger": record.ledger,
        "coupling": record.coupling,
        "state": record.state,
    }


def describe(record: Record, run: Run) -> dict[str, Any]:
    """Return what holds for a run, whether or not it came to its end."""
    plant = record.plant
    parameters = {
        f"{unit.name}.{name}": value
        for unit in plant.units.values()
        for name, value in (unit.structure | unit.values).items()
    }
    parameters |= {
        f"{matrix}.{name}": value
        for matrix, values in plant.kinetics.items()
        for name, value in values.items()
    }
    return {
        "format": FORMAT,
        "plant": plant.name,
        "title": plant.title,
        "warnings": [*record.warnings, *uncounted(plant), *conversion_warnings(record)],
        "notes": record.notes + _followers(plant) + conversion_notes(record),
        "fmus": record.fmus,
        "parameters": parameters,
        "provenance": {
            "command": _command(run),
            "versions": {"plantwide": VERSION, "python": platform.python_version(), "numpy": np.__version__},
            "platform": f"{platform.system()} {platform.machine()}",
            "hashes": _file_hashes(plant) | record.inputs | {"Modelica library": plant.library.digest},
        },
    }


def _file_hashes(plant: Plant) -> dict[str, str]:
    """Return a hash of each plant file, matrix and interface that the plant is made of."""
    hashes = {document.path.name: digest(document.text) for document in plant.declaration.documents}
    of_matrix = {matrix: digest(repr(matrix.declaration)) for matrix in matrices_of(plant)}
    for unit in plant.units.values():
        hashes |= {f"matrix {matrix.name}": of_matrix[matrix] for matrix in unit.ports.values()}
        if unit.interface:
            hashes[f"interface {unit.interface.name}"] = digest(unit.interface.document.text)
    return hashes


def uncounted(plant: Plant) -> list[str]:
    """Warn of what the indices leave out (outflows, gases), and of components that a total leaves out."""
    matrices = dict.fromkeys(stream.matrix for stream in plant.streams.values())
    totals = (text for matrix in matrices for text in incomplete_totals(matrix))
    return [*uncounted_outflows(plant), *totals, *greenhouse_warnings(plant)]


def _followers(plant: Plant) -> list[str]:
    """Tell of the parameters that have moved with those that are set, plant-wide or in one unit."""
    moved: dict[str, dict[str, str]] = {}
    for unit in plant.units.values():
        if not (matrix := unit.matrix) or not matrix.formulas:
            continue
        shared = matrix.followers(plant.kinetic_parameters(matrix))
        for name, value in matrix.followers(plant.kinetic_parameters(matrix, unit)).items():
            owner = matrix.name if shared.get(name) == value else unit.name
            leaders = " and ".join(matrix.formulas[name].names)
            moved.setdefault(owner, {})[name] = f"{name} follows {leaders}, to {value:.4g}"
    return [
        f"{owner}.{'; '.join(texts.values())}. Set {'each' if len(texts) > 1 else 'it'} for another value."
        for owner, texts in moved.items()
    ]


def _command(run: Run) -> str:
    plant, method, feeds = run.plant, run.method, run.feeds
    words = ["plantwide", "steady" if run.is_steady else "run", plant.declaration.name_given]
    options = [
        ("--days", None if run.is_steady else f"{run.length / DAY:.10g}"),
        ("--influent", feeds.influent),
        *(("--read", setting) for setting in feeds.read),
        *(("--set", change.setting) for change in reversed(plant.declaration.changes)),
        ("--step", method.step),
        ("--step-tolerance", method.step_tolerance),
        ("--partition", method.partition),
        ("--compiler", method.compiler),
        ("--start", run.started_from),
    ]
    words += [word for flag, value in options if value is not None for word in (flag, str(value))]
    command = shlex.join(words)
    return f"{command}  # with Python controllers" if run.actions or run.inputs else command
