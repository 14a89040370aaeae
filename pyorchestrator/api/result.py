"""The outcome of a run."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyorchestrator.api.folder import write_results
from pyorchestrator.api.summary import summarise
from pyorchestrator.master.component import Array
from pyorchestrator.master.recording import record_run
from pyorchestrator.master.run import Run
from pyorchestrator.report import notebook_html, plot_record

if TYPE_CHECKING:
    import pandas
    from matplotlib.figure import Figure


class Result:
    """The outcome of a run or of a steady state. In a notebook, it shows its main figures.

    Attributes:
        summary: The content of `summary.json`, as a dictionary.
    """

    def __init__(self, run: Run) -> None:
        self.record = record_run(run)
        self.summary: dict[str, Any] = summarise(self.record, run)
        self._run, self._snapshot = run, run.snapshot()

    @property
    def indices(self) -> dict[str, float]:
        """The quality, energy and cost indices by name, such as `EQI`, `AE` and `OCI`."""
        return dict(self.summary["indices"])

    @property
    def warnings(self) -> list[str]:
        """Why the result may be wrong. A sound result has none."""
        return list(self.summary["warnings"])

    @property
    def notes(self) -> list[str]:
        """What was assumed, such as the unit of an influent's column."""
        return list(self.summary["notes"])

    @property
    def state(self) -> dict[str, float]:
        """The final value of every state, such as `tank5.S_NH`."""
        return dict(self.record.state)

    @cached_property
    def streams(self) -> dict[str, pandas.DataFrame]:
        """A table for each named stream, with the day as its index."""
        return {
            name: self._table({column: stream[column] for column in stream.columns})
            for name, stream in self.record.streams.items()
        }

    @cached_property
    def signals(self) -> pandas.DataFrame:
        """A table of the plant file's `[signals]`, with the day as its index."""
        return self._table(self.record.signals)

    def save(self, folder: str | Path) -> Path:
        """Write the report, the summary, the CSV files and the checkpoint, and return their folder.

        Args:
            folder: The output folder. It is created if it is missing.
        """
        write_results(Path(folder), self.record, self.summary, self._run, self._snapshot)
        return Path(folder)

    def plot(self, *names: str) -> Figure:
        """Return a matplotlib figure of time series. By default, it shows the effluent against its limits.

        Args:
            names: Streams, columns of streams, or signals, such as `"effluent"` or `"effluent.S_NH"`.
        """
        return plot_record(self.record, self.summary, *names)

    def __repr__(self) -> str:
        indices = ", ".join(f"{name} {value:.6g}" for name, value in self.indices.items())
        return f"<Result of {self.record.plant.name}: {indices}>"

    def _repr_html_(self) -> str:
        return notebook_html(self.summary)

    def _table(self, columns: Mapping[str, Array]) -> pandas.DataFrame:
        import pandas

        samples = pandas.DataFrame(dict(columns), pandas.Index(self.record.days, name="time"))
        return samples.iloc[:: self.record.interval]
