"""What a run leaves behind for the indices, the files and the report."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pyorchestrator.errors import InputError, suggest
from pyorchestrator.master.component import Array
from pyorchestrator.matrices import Matrix
from pyorchestrator.plant import Pin, Plant


def stream_columns(matrix: Matrix) -> dict[str, str]:
    """Return the unit of each column of a stream."""
    components = {component.name: component.unit for component in matrix.components}
    derived = {name: quantity.unit for name, quantity in matrix.derived.items()}
    return {"Q": "m3/d", "T": "degC"} | components | derived


class Series:
    """One stream over time: `Q`, `T`, the components, and what the matrix derives from them.

    `factors` are those on derived quantities, if the stream is raw sewage.
    """

    def __init__(
        self,
        matrix: Matrix,
        read: Callable[[], Array],
        parameters: Mapping[str, float],
        factors: Mapping[str, float] | None = None,
    ) -> None:
        self.matrix, self._read, self._parameters, self.factors = matrix, read, parameters, factors or {}
        self.columns = stream_columns(matrix)
        self._rows = {name: row for row, name in enumerate(["Q", "T", *matrix.names])}
        self._solved: dict[str, Array] = {}
        self._meter: tuple[slice, Array] | None = None

    def __getitem__(self, name: str) -> Array:
        values = self.as_treated(name)
        return self.factors[name] * values if name in self.factors else values

    def as_treated(self, name: str) -> Array:
        if name not in self.columns:
            raise InputError(f"a stream of {self.matrix.name} has no '{name}'. {suggest(name, self.columns)}")
        if name in self._solved:
            return self._solved[name]
        rows = self._read()
        if name in self._rows:
            return rows[self._rows[name]]
        derived = self.matrix.derive(name, rows[2:].T, rows[1], self._parameters)
        if "pH" in self.matrix.dependencies([name]):  # slow to solve, so it is kept
            self._solved[name] = derived
        return derived

    def use_meter(self, rows: slice, loads: Array) -> None:
        """Take the means over `rows` from the mean flow and loads per day, since samples may miss a pulse."""
        if loads[0] > 0:
            self._meter = rows, np.append(loads[0], loads[1:] / loads[0])

    def metered_mean(self, name: str, rows: slice) -> float | None:
        """A derived quantity is that of the stream's composite sample."""
        if not self._meter or rows != self._meter[0]:
            return None
        composite = self._meter[1][:, np.newaxis]
        return float(Series(self.matrix, lambda: composite, self._parameters, self.factors)[name][0])

    def mean(self, name: str, rows: slice = slice(None)) -> float:
        """Return the mean flow, or the flow-weighted mean of anything else."""
        if (metered := self.metered_mean(name, rows)) is not None:
            return metered
        flow, values = self["Q"][rows], self[name][rows]
        return float(values.mean() if name == "Q" or flow.sum() <= 0 else (flow * values).sum() / flow.sum())


@dataclass
class Record:
    plant: Plant
    days: Array  # of the samples
    window: tuple[float, float]  # the days that count; both are the same for a steady state
    in_window: slice  # of the samples
    streams: dict[str, Series]
    signals: dict[str, Array]
    signal_units: dict[str, str]
    interval: int = 1  # samples for each row of the files
    means: dict[str, float] = field(default_factory=dict)  # of `unit.output`, over the window
    changes: dict[str, float] = field(default_factory=dict)  # of the same, from its start to its end
    state: dict[str, float] = field(default_factory=dict)  # every `unit.variable`, at the end of the run
    ledger: dict[str, Any] = field(default_factory=dict)
    fmus: list[dict[str, str]] = field(default_factory=list)
    coupling: dict[str, Any] = field(default_factory=dict)
    inputs: dict[str, str] = field(default_factory=dict)  # a hash of each influent file
    notes: list[str] = field(default_factory=list)  # what was assumed
    warnings: list[str] = field(default_factory=list)  # why the result may be wrong
    rates: dict[Pin, Array] = field(default_factory=dict)  # of the ledger's accounts, in thousands per day
    # The samples of `plant/probes.py`: a row for a variable, and Q, T and the components for an outlet.
    # A run that resumes an older checkpoint may lack any of them.
    probes: dict[Pin, Callable[[], Array]] = field(default_factory=dict)

    def probe(self, unit: str, variable: str) -> Array | None:
        """Return the samples of one variable, if it was probed."""
        read = self.probes.get(Pin(unit, variable))
        return read()[0] if read else None

    @property
    def is_steady(self) -> bool:
        return bool(np.size(self.days) == 1)
