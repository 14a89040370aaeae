"""Runs a fit: the search, and then the plant before and after it."""

from pathlib import Path

from pyorchestrator.errors import SimulationError
from pyorchestrator.progress import Progress
from pyorchestrator.studies.fit.agreement import agreements
from pyorchestrator.studies.fit.estimation.problem import Estimate
from pyorchestrator.studies.fit.estimation.procedure import estimate
from pyorchestrator.studies.fit.findings import FitFindings
from pyorchestrator.studies.fit.fit_file import Fit
from pyorchestrator.studies.fit.preparation import Prepared, prepare
from pyorchestrator.studies.fit.results import FitResult, check_folder, write_results
from pyorchestrator.studies.fit.trials import TrialRunner
from pyorchestrator.studies.sweep.journal import open_journal
from pyorchestrator.studies.sweep.pools import Machines

JOURNAL_FILE = "trials.sqlite"


def run_fit(file: str | Path, out: str | Path | None, machines: Machines, report: Progress) -> FitResult:
    report("Preparing the plant", 0, 1)
    prepared = prepare(Fit(file))
    folder = Path(out or Path("results", prepared.fit.name))
    check_folder(prepared, folder)
    with (
        open_journal(folder / JOURNAL_FILE) as journal,
        TrialRunner(prepared, journal, machines, report) as trials,
    ):
        try:
            findings = _compare(prepared, _search(prepared, trials) if prepared.unknowns else None, trials)
        except SimulationError:
            raise
        except BaseException as error:
            error.add_note(f"{trials.count} trials are kept in {folder}. Run it again to go on.")
            raise
    return write_results(findings, folder)


def _search(prepared: Prepared, trials: TrialRunner) -> Estimate:
    file = prepared.fit.file
    observed = [column.observed() for entry in prepared.comparisons for column in entry.fitted_columns]
    try:
        return estimate(
            prepared.unknowns, observed, trials.evaluate, loss=file.loss, starts=file.starts, seed=file.seed
        )
    except SimulationError as error:
        raise SimulationError(f"{error} The commonest reason: {trials.reasons[0][0]}") from None


def _compare(prepared: Prepared, found: Estimate | None, trials: TrialRunner) -> FitFindings:
    estimated = zip(prepared.unknowns, found.parameters if found else (), strict=True)
    values = {unknown.name: float(parameter.value) for unknown, parameter in estimated}
    runs = [(entry, entry.whole(point)) for entry in prepared.comparisons for point in ({}, values)]
    outcomes = trials.run("Comparing with the measurements", runs)
    findings = FitFindings(prepared, found, trials.count, trials.reused, trials.reasons)
    for comparison, before, after in zip(prepared.comparisons, outcomes[::2], outcomes[1::2], strict=True):
        scenario = f"scenario {comparison.name}: " if comparison.name else ""
        if after.error:
            setting = "".join(f", {name} = {value:.6g}" for name, value in values.items())
            raise SimulationError(
                f"{scenario}the plant does not run to its last sample{setting}: {after.error}"
            )
        findings.agreements += agreements(comparison, before, after if found else None)
        if before.error:
            findings.run_notes.append(f"{scenario}the plant did not run before the fit: {before.error}")
        findings.run_warnings += [scenario + text for text in after.warnings]
        findings.run_notes += [scenario + text for text in after.notes]
    return findings
