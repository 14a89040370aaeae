"""A CBIM interface between FMUs. It converts the mean of what arrives over a step."""

from collections.abc import Callable, Sequence

import numpy as np

from pyorchestrator.archives.fmu import scalar_names
from pyorchestrator.errors import SimulationError
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.component import PRIVATE, Accounts, Array, Ports, Scalar, State, StepError
from pyorchestrator.master.negatives import Negatives
from pyorchestrator.master.spool import Spool
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.accounts import INTERFACE_RATES, ledger_rates
from pyorchestrator.plant.mapping.pairings import port_parts


class InterfaceComponent:
    def __init__(self, plant: Plant, unit: Unit) -> None:
        assert unit.interface
        self.name = unit.name
        self._negatives = Negatives(plant, unit)
        self._converter = self._negatives.converter
        self._signals = {name: unit.values.get(name, value) for name, value in unit.interface.inputs.items()}

        # One array has what a cubic metre brings and becomes, so that one product gives every integral.
        port_sizes = {port: len(matrix.names) + 2 for port, matrix in unit.ports.items()}
        rate_sizes = ledger_rates(unit) | {"compensation": len(unit.interface.terms)}
        names = [name for port in unit.ports for name in port_parts(unit, port).values()]
        names += [name for array, size in rate_sizes.items() for name in scalar_names(array, size)]
        names += [*self._signals, *unit.interface.parameters]
        self._positions = {name: position for position, name in enumerate(names)}
        self._values, self._totals = np.zeros(len(names)), np.zeros(len(names))
        for name, value in self._converter.parameters.items():
            if name in unit.interface.parameters:
                self._values[self._positions[name]] = value

        self._spans = _side_by_side(port_sizes | rate_sizes)
        views = {name: self._values[span] for name, span in self._spans.items()}
        self._inlet, self._outlet, self._compensation = views["inlet"], views["outlet"], views["compensation"]
        self._declared, self._gas = views["declared"], views["declared_gas"]
        self._rates = self._values[self._spans["declared"].start : self._spans["compensation"].stop]

        inlet, outlet = Pin(unit.name, "inlet"), Pin(unit.name, "outlet")
        inputs = {Pin(unit.name, name): self._scalar(name) for name in self._signals}
        outputs = {wire: self._scalar(wire.name) for wire in plant.wires_from(unit)}
        quality = [(inlet, k) for k in range(1, len(self._inlet))] + [(pin, 0) for pin in inputs]
        follows: dict[Scalar, list[Scalar]] = {(outlet, k): quality for k in range(1, len(self._outlet))}
        follows |= {(outlet, 0): [(inlet, 0)]} | {(pin, 0): [(inlet, 0), *quality] for pin in outputs}
        sent = {outlet: self._totals[self._spans["outlet"]]}
        self.ports = Ports({inlet: self._inlet}, inputs, {outlet: self._outlet}, outputs, sent, follows)
        self._spool: Spool | None = None

    def start(self, time: int, tolerance: float | None, state: State, shift: int) -> None:
        saved = state.get(self.name, {})
        for name, value in self._signals.items():
            self._scalar(name)[0] = value
        for name, position in self._positions.items():
            self._values[position] = saved.get(f"{PRIVATE}value {name}", self._values[position])
            self._totals[position] = saved.get(f"{PRIVATE}total {name}", 0.0)

    def evaluate(self) -> None:
        self._convert()
        self._finish()

    def release(self) -> None:
        """It has no initialisation."""

    def step(self, start: int, end: int) -> int:
        try:
            if self._convert():
                self._negatives.note(start, self._inlet, self._present_signals())
        except SimulationError as error:
            raise StepError(start, str(error)) from None
        flow = self._inlet[0]
        self._inlet[0] = self._outlet[0] = 1  # so that the product's first element is the volume
        self._totals += self._values * (flow * (end - start) / DAY)
        self._inlet[0] = flow
        self._finish()
        if self._spool:
            self._spool.append_until(end, self._read_watched())
        return end

    def restore(self, time: int, tolerance: float | None, state: State) -> None:
        self.start(time, tolerance, state, 0)

    def reader(self, pins: Sequence[Pin]) -> Callable[[], Array]:
        everything = range(len(self._values))
        picks = (
            everything[self._spans[pin.name]] if pin in self.ports.outlets else [self._positions[pin.name]]
            for pin in pins
        )
        positions = np.array([position for pick in picks for position in pick], int)
        return lambda: self._values[positions]

    def watch(self, pins: Sequence[Pin], spool: Spool) -> None:
        self._read_watched, self._spool = self.reader(pins), spool

    def accounts(self) -> Accounts:
        return {
            Pin(self.name, name): self._totals[self._spans[name]].copy()
            for name in ("inlet", "outlet", *INTERFACE_RATES)
        }

    def save(self) -> State:
        saved = {}
        for kind, array in (("value", self._values), ("total", self._totals)):
            for name, position in self._positions.items():
                saved[f"{PRIVATE}{kind} {name}"] = float(array[position])
        return {self.name: saved}

    def warnings(self) -> list[str]:
        return self._negatives.warnings()

    def _scalar(self, name: str) -> Array:
        return self._values[self._positions[name] :][:1]

    def _present_signals(self) -> dict[str, float]:
        return {pin.name: value[0] for pin, value in self.ports.inputs.items()}

    def _convert(self) -> dict[str, float]:
        try:
            conversion = self._converter.convert(self._inlet[2:], self._inlet[1], self._present_signals())
        except SimulationError as error:
            raise SimulationError(f"unit '{self.name}': {error}") from None
        self._outlet[1], self._outlet[2:] = conversion.T, conversion.c
        self._declared[:], self._gas[:] = conversion.declared, conversion.declared_gas
        self._compensation[:] = conversion.compensation
        return conversion.negatives

    def _finish(self) -> None:
        """Turn what is per cubic metre into what is per day."""
        flow = self._outlet[0] = self._inlet[0]
        self._rates *= flow


def _side_by_side(sizes: dict[str, int]) -> dict[str, slice]:
    spans, first = {}, 0
    for name, size in sizes.items():
        spans[name] = slice(first, first + size)
        first += size
    return spans
