"""Takes samples from a run, in the way that the laboratory or the sensor took them from the plant."""

from dataclasses import dataclass

import numpy as np

from pyorchestrator.api.result import Result
from pyorchestrator.files import digest
from pyorchestrator.master.component import Array
from pyorchestrator.master.record import Record
from pyorchestrator.studies.fit.definition import Sample
from pyorchestrator.studies.fit.variables import Variable
from pyorchestrator.studies.sweep.journal import Outcome
from pyorchestrator.studies.sweep.worker import Job


@dataclass(frozen=True)
class Sampler:
    """Each sample covers the days from its begin to its end, which are the same for a spot sample."""

    variable: Variable
    kind: Sample
    begins: Array
    ends: Array

    def only(self, chosen: np.ndarray) -> "Sampler":
        return Sampler(self.variable, self.kind, self.begins[chosen], self.ends[chosen])

    def curve(self, record: Record) -> Array:
        """Return the variable over the run, in the unit of the samples."""
        values = self.variable.read(record)
        return _running_integral(record.days, values) if self.kind == "cumulative" else values

    def take(self, record: Record, is_steady: bool) -> Array:
        """A composite is ∫ Q c dt / ∫ Q dt. In a steady run, every sample is the mean of the whole cycle."""
        days, values = record.days, self.curve(record)
        if len(days) == 1:
            return np.full(len(self.ends), values[0])
        if is_steady:
            return np.full(len(self.ends), self._means(record, values, days[:1], days[-1:])[0])
        if self.kind in ("daily-composite", "daily-mean"):
            return self._means(record, values, self.begins, self.ends)
        return np.interp(self.ends, days, values)

    def _means(self, record: Record, values: Array, begins: Array, ends: Array) -> Array:
        def integrals(integrand: Array) -> Array:
            running = _running_integral(record.days, integrand)
            return np.interp(ends, record.days, running) - np.interp(begins, record.days, running)

        means = integrals(values) / integrals(np.ones_like(values))
        if self.kind != "daily-composite" or not self.variable.stream or self.variable.short_name == "Q":
            return means
        flow = record.streams[self.variable.stream]["Q"]
        volumes = integrals(flow)
        return np.divide(integrals(flow * values), volumes, out=means, where=volumes > 0)


@dataclass(frozen=True)
class Trial(Job):
    """Its outcome's series are each sampler's values, and `with_curves` then the days and each curve."""

    samplers: tuple[Sampler, ...] = ()
    with_curves: bool = False

    def key(self, files: str) -> str:
        parts = (
            part
            for sampler in self.samplers
            for part in (
                repr((sampler.variable, sampler.kind)),
                sampler.begins.tobytes(),
                sampler.ends.tobytes(),
            )
        )
        return digest(super().key(files), repr(self.with_curves), *parts)

    def outcome(self, result: Result) -> Outcome:
        record = result.record
        series = [sampler.take(record, self.steady) for sampler in self.samplers]
        for sampler, values in zip(self.samplers, series, strict=True):
            if not np.isfinite(values).all():
                names = ", ".join(sampler.variable.taps)
                return Outcome(error=f"what is measured of {names} has no finite value in this run.")
        if not self.with_curves:
            return Outcome(series=[values.tolist() for values in series])
        series += [record.days, *(sampler.curve(record) for sampler in self.samplers)]
        return Outcome(warnings=result.warnings, notes=result.notes, series=[row.tolist() for row in series])


def _running_integral(days: Array, values: Array) -> Array:
    return np.concatenate([[0.0], np.cumsum(np.diff(days) * (values[1:] + values[:-1]) / 2)])
