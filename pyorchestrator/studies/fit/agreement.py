"""How well a run agrees with a measured column."""

from dataclasses import dataclass

import numpy as np

from pyorchestrator.master.component import Array
from pyorchestrator.studies.fit.columns import Column
from pyorchestrator.studies.fit.preparation import Comparison
from pyorchestrator.studies.sweep.journal import Outcome

WORSE = 1.25  # a held-out error this many times as large as before is more than chance
FEWEST_JUDGED = 3  # held-out samples


@dataclass(frozen=True)
class Modelled:
    """What one run gives for one column."""

    samples: Array
    days: Array
    curve: Array


@dataclass(frozen=True)
class Agreement:
    column: Column
    before: Modelled | None  # with the plant's own values; None if that run failed
    after: Modelled | None  # with the fitted ones; None if nothing is fitted

    @property
    def runs(self) -> dict[str, Modelled]:
        return {name: run for name, run in (("before", self.before), ("after", self.after)) if run}

    @property
    def final(self) -> Modelled:
        return [*self.runs.values()][-1]

    @property
    def parts(self) -> dict[str, np.ndarray]:
        held_out = self.column.is_held_out
        return {name: rows for name, rows in (("fitted", ~held_out), ("held_out", held_out)) if rows.any()}

    def errors(self, run: Modelled, rows: np.ndarray) -> dict[str, float]:
        """Return the root mean square error, the mean error, and Nash and Sutcliffe's efficiency.

        NSE = 1 - mean((model - measured)²) / variance(measured). The samples' own mean would score 0.
        """
        residuals, variance = self.column.residuals(run.samples)[rows], self.column.values[rows].var()
        square = float(np.mean(residuals**2))
        efficiency = 1 - square / variance if np.ptp(self.column.values[rows]) else np.nan
        return {"rmse": square**0.5, "bias": float(residuals.mean()), "nse": float(efficiency)}

    def doubt(self) -> str:
        rows = self.column.is_held_out
        if not (self.before and self.after) or rows.sum() < FEWEST_JUDGED:
            return ""
        before, after = (self.errors(run, rows)["rmse"] for run in (self.before, self.after))
        if after <= max(WORSE * before, self.column.error or 0, 0.01 * np.abs(self.column.values).mean()):
            return ""
        return (
            f"the fit predicts the held-out samples of {self.column.label} worse than the plant did before: "
            f"the error rises from {before:.3g} to {after:.3g}. The parameters may be making up for a fault "
            "in the influent or the layout."
        )


def agreements(comparison: Comparison, before: Outcome, after: Outcome | None) -> list[Agreement]:
    def modelled(outcome: Outcome | None, place: int) -> Modelled | None:
        if outcome is None or outcome.error:
            return None
        count = len(comparison.columns)
        return Modelled(*(np.array(outcome.series[row]) for row in (place, count, count + 1 + place)))

    return [
        Agreement(column, modelled(before, place), modelled(after, place))
        for place, column in enumerate(comparison.columns)
    ]
