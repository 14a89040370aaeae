"""`plantwide check` for an influent file."""

from pathlib import Path

import numpy as np
import typer

from pyorchestrator.api.model import load
from pyorchestrator.cli.terminal import show_remarks, show_table
from pyorchestrator.files import shipped_names
from pyorchestrator.master.feeds import Feeds
from pyorchestrator.matrices import Matrix, load_matrix
from pyorchestrator.matrices.influent_checks import USUAL_MATRIX
from pyorchestrator.plant.source_settings import refuse_idle_flags
from pyorchestrator.plant.sources import usual_setup
from pyorchestrator.series.influent import InfluentOptions, Setup, read_influent
from pyorchestrator.series.influent.survey import survey
from pyorchestrator.series.influent.vocabulary import influent_vocabulary
from pyorchestrator.series.layout import count_known, top_rows
from pyorchestrator.series.tables import read_sheets

MINUTES_A_DAY = 1440


def check_influent(path: Path, read: list[str], plant_name: str | None) -> None:
    """Show how a file is understood: as a run of a plant reads it, or else by the model that fits it best."""
    if plant_name is None:
        matrix = _likely_matrix(path, InfluentOptions().with_flags(read))
        setup = Setup(matrix, usual=usual_setup).with_flags(read)
        influent = read_influent(path, setup, "open")
        findings = influent.file.findings
        refuse_idle_flags(read, findings, path)
        warnings, notes = findings.warnings, findings.notes
        if influent.missing:
            notes.append(f"a plant's constants must give {', '.join(influent.missing)}.")
    else:
        feeds = Feeds(load(plant_name).plant, path, read)
        feeds.rehearse()
        source, setup = next(iter(feeds.setups.items()))
        influent, warnings, notes = feeds.tables[source, path], feeds.warnings, feeds.notes
    typer.echo(f"{path.name} is an influent of {setup.matrix.name}: {_extent(influent.days)}.")
    show_table(("Column", "From", "Unit", "Lowest", "Mean", "Highest"), survey(influent, setup))
    typer.echo("\nMeans are weighted by the flow.")
    show_remarks(warnings, notes)


def _likely_matrix(path: Path, options: InfluentOptions) -> Matrix:
    """Return the shipped matrix that knows most of a file's headings."""
    sheets = read_sheets(path, options.sheet, options.encoding)
    rows = (
        [options.columns] if options.columns else [row.cells for sheet in sheets for row in top_rows(sheet)]
    )

    # The usual matrix has a lead, counted in columns, so that a laboratory's extra column or two (pH beside
    # the totals) do not select another model. A model's own symbols do. Every other model of sewage has half
    # of that lead, so that TP and phosphate together select one with phosphorus.
    has_symbols = any(str(cell).startswith(("S_", "X_")) for row in rows for cell in row)
    lead = 0.5 if has_symbols else 2.5

    def known(matrix: Matrix) -> float:
        vocabulary = influent_vocabulary(matrix)
        count = max((count_known(row, vocabulary, options) for row in rows), default=0)
        if matrix.name == USUAL_MATRIX:
            return count + lead
        return count + lead / 2 if matrix.influent else count

    return max(map(load_matrix, shipped_names("matrices")), key=known)


def _extent(days: np.ndarray) -> str:
    if len(days) == 1:
        return "one row, which holds for all time"
    minutes = np.diff(days) * MINUTES_A_DAY
    intervals = " to ".join(dict.fromkeys(f"{round(gap, 2):g}" for gap in (minutes.min(), minutes.max())))
    return f"{len(days):,} rows over {days[-1]:.6g} days, {intervals} minutes apart"
