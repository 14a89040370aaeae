"""How well a run agrees with a measured column."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pyorchestrator.master.component import Array
from pyorchestrator.studies.fit.columns import MeasuredColumn
from pyorchestrator.studies.fit.preparation import Comparison
from pyorchestrator.studies.sweep.journal import Outcome

WORSE = 1.25  # a held-out error this many times as large as before is more than chance
CHANCE = 8  # over the count of independent samples: how much larger a squared error may be by chance
FEWEST_JUDGED = 3  # samples
ROUNDING = 0.01  # of the samples' mean; a smaller error is never doubted


@dataclass(frozen=True)
class Modelled:
    """What one run gives for one column."""

    samples: Array
    days: Array
    curve: Array


@dataclass(frozen=True)
class Agreement:
    column: MeasuredColumn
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

    def error_of_the_mean(self, rows: np.ndarray) -> float:
        """Return the RMSE of a model that always gives the mean of the samples that are not held out."""
        values, is_held_out = self.column.values, self.column.is_held_out
        mean = values.mean() if is_held_out.all() else values[~is_held_out].mean()
        return float(np.sqrt(np.mean((values[rows] - mean) ** 2)))

    def doubts(self, independent_share: float) -> Iterator[str]:
        """`independent_share` is the effective count of the samples over their number."""
        if not self.after:
            return
        column, label = self.column, self.column.label
        harmless = max(
            column.error or 0,
            max(column.measured.relative_error or 0, ROUNDING) * np.abs(column.values).mean(),
        )
        for part, rows in self.parts.items():
            after, of_the_mean = self.errors(self.after, rows)["rmse"], self.error_of_the_mean(rows)
            if rows.sum() < FEWEST_JUDGED or after <= harmless:
                continue
            before = self.errors(self.before, rows)["rmse"] if self.before and part == "held_out" else np.inf
            if after > WORSE * before:
                yield (
                    f"the fit predicts the held-out samples of {label} worse than the plant did before: the "
                    f"error rises from {before:.3g} to {after:.3g}. The parameters may be making up for a "
                    "fault elsewhere in the model."
                )
            by_chance = WORSE + CHANCE / max(independent_share * rows.sum(), 1)
            if after**2 > by_chance * of_the_mean**2:
                yield (
                    f"the {part.replace('_', '-')} samples of {label} are farther from the fitted plant "
                    f"than from a plain mean: the error is {after:.3g}, against {of_the_mean:.3g}. The model "
                    "misses something, so do not rely on it or on the intervals."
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
