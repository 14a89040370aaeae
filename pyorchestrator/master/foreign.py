"""A third-party FMU in a unit's place. It has no load integrals, so they are estimated from samples."""

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pyorchestrator.errors import InputError, SimulationError
from pyorchestrator.fmi.foreign.calls import check_finite
from pyorchestrator.fmi.foreign.host import TIMEOUT, Host, Lost, prepare
from pyorchestrator.fmi.foreign.pacing import Pacer
from pyorchestrator.fmi.foreign.session import Setup
from pyorchestrator.master.component import Accounts, Array, Scalar, State, held
from pyorchestrator.master.foreign_layout import Layout
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.mapping.conversion import clock_seconds
from pyorchestrator.units.notation import seconds_in

CLOCK = "fmu_time"  # in its State: the seconds that it has run, which tell that it should go on


class ForeignComponent:
    """The FMU's clock starts at 0 and runs on evenly, however the plant's clock jumps."""

    is_static = False
    is_resumable = False

    def __init__(self, plant: Plant, unit: Unit, step: float) -> None:
        """The FMU is never asked for more than `step` seconds at once."""
        assert unit.foreign
        self.name, self.units, self._foreign = unit.name, [unit], unit.foreign
        foreign, fmu = unit.foreign, unit.foreign.fmu
        self.provenance: dict[str, str] | None = fmu.provenance(unit.name, foreign.kind)
        prepare(fmu, foreign.kind)
        self._clock = clock_seconds(fmu, foreign.options.clock)
        self._pacer = Pacer(fmu, foreign.kind, self._clock, step, foreign.options.fixed_step)
        layout = self._layout = Layout(plant, unit)
        self._values, self._totals = np.zeros(layout.size), np.zeros(layout.size)
        self.inlets = {Pin(unit.name, port): self._values[layout.spans[port]] for port in unit.inlets}
        self.outlets = {Pin(unit.name, port): self._values[layout.spans[port]] for port in unit.outlets}
        self.sent = {pin: self._totals[layout.spans[pin.name]] for pin in self.outlets}
        self.slopes: dict[Pin, Array] = {}
        self.inputs = {Pin(unit.name, name): self._scalar(name) for name in layout.inputs}
        self.outputs = {Pin(unit.name, name): self._scalar(name) for name in layout.wired}
        self._host: Host | None = None
        self._loss: SimulationError | None = None
        self._seconds = 0.0
        self.watch([])

    @cached_property
    def feedthrough(self) -> dict[Scalar, list[Scalar]]:
        layout = self._layout
        given, shown = (
            {
                (pin, k): layout.spans[pin.name].start + k
                for pin, array in (ports | signals).items()
                for k in range(len(array))
            }
            for ports, signals in ((self.inlets, self.inputs), (self.outlets, self.outputs))
        )
        return {
            scalar: [other for other, origin in given.items() if layout.follows(place, origin)]
            for scalar, place in shown.items()
        }

    def watch(self, pins: Sequence[Pin]) -> Array:
        spans = [self._layout.spans[pin.name] for pin in pins]
        self._picks = np.array([place for span in spans for place in range(span.start, span.stop)], int)
        self._watched = np.zeros(len(self._picks))
        return self._watched

    def start(self, time: float, tolerance: float, state: State, shift: float) -> None:
        """Go on if `state` is its own latest. Otherwise begin anew, from the states that can be set."""
        foreign, layout, own = self._foreign, self._layout, state.get(self.name, {})
        if self._loss:
            raise self._loss
        self._totals[:] = 0
        if self._host and own.get(CLOCK) == self._seconds and not foreign.options.restart:
            return
        if self._host:
            self._host.close()
        ties = {name: foreign.ties[name] for name in layout.states if name in own}
        states = {tie.variable.name: tie.to_fmu(own[name]) for name, tie in ties.items()}
        setup = Setup(
            foreign.fmu,
            foreign.kind,
            foreign.values | states,
            layout.given_names,
            layout.read_names,
            tolerance=tolerance,
            fixed_step=self._pacer.fixed_step,
        )
        self._values[:], self._seconds, self._host = layout.starts, 0.0, None
        try:
            self._host = Host(setup, foreign.options.timeout or TIMEOUT if foreign.options.isolate else None)
        except SimulationError as error:
            raise self._explain(error) from None

    def evaluate(self) -> None:
        assert self._host
        try:
            self._take(self._host.evaluate(self._layout.to_fmu(self._values))[np.newaxis])
        except SimulationError as error:
            raise self._explain(error) from None

    def step(self, time: float, seconds: float) -> None:
        assert self._host
        stops, weights = self._pacer.plan(self._seconds, seconds)
        try:
            rows = self._take(self._host.advance(self._layout.to_fmu(self._values), stops))
        except SimulationError as error:
            raise self._explain(error) from None
        self._seconds += seconds
        for span in self._layout.ports:
            rows[:, span.start + 1 : span.stop] *= rows[:, span.start, np.newaxis]
        self._totals += np.dot(weights, rows) * (seconds / seconds_in("d"))

    def read(self, pin: Pin) -> float:
        if pin.name in self._layout.spans:
            return float(self._scalar(pin.name)[0])
        if not (tie := self._foreign.ties.get(pin.name)):
            raise InputError(f"has no variable for '{pin}'.", self._foreign.fmu.path)
        assert self._host
        try:
            return tie.to_plant(float(self._host.read([tie.variable.name])[0]))
        except SimulationError as error:
            raise self._explain(error) from None

    def accounts(self) -> Accounts:
        layout = self._layout
        found = {Pin(self.name, name): self._totals[layout.spans[name]].copy() for name in layout.integrated}
        return found | {
            held(self.name, name): self._values[layout.spans[name]].copy() for name in layout.held
        }

    def levels(self) -> dict[Pin, float]:
        return {Pin(self.name, name): float(self._scalar(name)[0]) for name in self._layout.levels}

    def save(self) -> State:
        states = {name: float(self._scalar(name)[0]) for name in self._layout.states}
        return {self.name: states | {CLOCK: self._seconds}}

    def warnings(self) -> list[str]:
        notes = list(self._foreign.notes)
        if self.units[0].ports and not {"held", "declared", "leak"} & self._layout.spans.keys():
            notes.append(
                f"'{self.name}': {self._foreign.fmu.path.name} shows only its ports. What it stores "
                "or exchanges as gas is its residual in the ledger."
            )
        return notes

    def _scalar(self, name: str) -> Array:
        return self._values[self._layout.spans[name]]

    def _take(self, read: Array) -> Array:
        """Return the rows that the FMU gave as rows of the unit's values, and keep the last."""
        rows = self._layout.to_plant(check_finite(read, self._layout.read_names), self._values)
        self._values[:] = rows[-1]
        self._values.take(self._picks, out=self._watched)
        return rows

    def _explain(self, error: SimulationError) -> SimulationError:
        at = f"{self._seconds / self._clock:g}"
        explained = SimulationError(
            f"unit '{self.name}' ({self._foreign.fmu.path}, at its own time {at}): {str(error).rstrip('.')}."
        )
        self._seconds = math.nan  # so that only a new instance goes on
        if isinstance(error, Lost):  # a second try would only take as long again
            self._loss = explained
        return explained
