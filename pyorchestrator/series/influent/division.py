"""A feed whose measured totals are being turned into components."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pyorchestrator.series.influent.setup import Feed, Setup

ROUNDING = 1e-9  # relative
AGREEMENT = 0.01  # between a total and the components that are given beside it
LEEWAY = 0.25  # of a measured total: moving more of it from one form to another gives a warning


class Conflict(NamedTuple):
    """The measurements in the marked rows contradict each other."""

    rows: np.ndarray
    reason: str
    fix: str


def row_durations(days: np.ndarray) -> np.ndarray:
    steps = np.diff(days)
    return (np.r_[steps, 0] + np.r_[0, steps]) / 2 if steps.size else np.ones(1)


def flow_weighted_mean(column: np.ndarray, feed: Feed, durations: np.ndarray) -> float:
    """Weight by flow and time, or by time alone where the feed has no flow."""
    volumes = durations * feed["Q"] if "Q" in feed and feed["Q"].any() else durations
    values, weights = np.broadcast_arrays(column, volumes)
    return float(np.average(values, weights=weights))


@dataclass
class Division:
    """`feed` has what is given, and gains the components of its totals. `background` fills the gaps."""

    setup: Setup
    feed: Feed
    background: Feed
    inherited: Collection[str] = ()  # components of the background that keep their proportions
    unspecified: Feed = field(default_factory=dict)  # what holds where the background has nothing
    leeway: float = LEEWAY
    durations: np.ndarray = field(default_factory=lambda: np.ones(1))  # d that each row stands for
    is_sewage: bool = False  # its organic matter comes from fractions, or from another matrix
    supplied: Feed = field(default_factory=dict)  # what the background gained, to follow the feed
    used: set[str] = field(default_factory=set)  # totals, and options such as fractions.X_I, that had effect
    spare: set[str] = field(default_factory=set)  # totals that have no effect, as others settle everything
    conflicts: list[Conflict] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._specified = set(self.background)
        self.feed, self.background = dict(self.feed), self.unspecified | self.background

    @property
    def known(self) -> Feed:
        return self.background | self.feed

    def count_as_sewage(self) -> None:
        """Take the matrix's values for what few plants measure, unless they are given."""
        self.is_sewage, matrix = True, self.setup.matrix
        assert self.setup.fractions
        usual = dict.fromkeys(self.setup.fractions.organic, 0.0) | dict(self.setup.fractions.table.otherwise)
        for name, value in usual.items():
            if name not in {*self._specified, *self.feed}:
                self.background[name] = np.array([value])
                if value:
                    self.notes.append(
                        f"{name} is not given, and is taken as {value:g} {matrix.component(name).unit}."
                    )

    def mean(self, column: np.ndarray) -> float:
        return flow_weighted_mean(column, self.feed, self.durations)

    def sound(self, rows: np.ndarray) -> np.ndarray:
        """Return those of the marked rows that no conflict names."""
        for conflict in self.conflicts:
            rows = rows & ~conflict.rows
        return rows

    def object_to(self, rows: np.ndarray, reason: str, fix: str = "Correct them.") -> None:
        """Note a conflict in the marked rows. A row gets only one, since the later ones follow from it."""
        if (rows := self.sound(rows)).any():
            self.conflicts.append(Conflict(rows, reason, fix))

    def disagreement(self, total: str, factor: float = 1.0) -> tuple[float, float] | None:
        """Return the means of a total as its components give it and as it is given, if they differ."""
        derived, given = factor * self.setup.sum_of(total, self.known), self.feed[total]
        if np.abs(derived - given).mean() <= AGREEMENT * np.abs(given).mean() + ROUNDING:
            return None
        return float(derived.mean()), float(given.mean())

    def contradiction(self, total: str) -> str:
        """Say how a column differs from its components, with and without the factor of raw sewage."""
        means = self.disagreement(total)
        if not (means and self.disagreement(total, 1 / (self.setup.raw_factor(total) or 1))):
            return ""
        return f"a mean of {means[0]:.4g}, against the column's {means[1]:.4g}"
