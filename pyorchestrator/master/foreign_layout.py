"""The layout of a third-party FMU in a unit's place, from the ties of its mapping."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from pyorchestrator.archives.fmu import scalar_names
from pyorchestrator.chemistry import QUANTITIES
from pyorchestrator.errors import InputError
from pyorchestrator.fmi.isolation import TIMEOUT
from pyorchestrator.fmi.pacing import Pacer
from pyorchestrator.master.component import Array, Scalar, held
from pyorchestrator.master.foreign_doubts import doubts_about
from pyorchestrator.master.layout import Cell, Cells
from pyorchestrator.master.sampled import SampledLayout
from pyorchestrator.matrices import Matrix
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.accounts import ledger_levels, ledger_rates
from pyorchestrator.plant.mapping.conversion import clock_seconds
from pyorchestrator.plant.mapping.pairings import derived_parts, port_parts
from pyorchestrator.plant.variables import elements
from pyorchestrator.plant.wrapper import scalar_outputs


def foreign_layout(plant: Plant, unit: Unit, longest_step: float) -> SampledLayout:
    """The FMU is never asked for more than `longest_step` seconds at once."""
    names = _Names(unit)
    foreign, fmu, options = names.foreign, names.foreign.fmu, names.foreign.options
    wires = plant.wires_from(unit)
    outputs = {name: [name] for name in scalar_outputs(unit) if name in foreign.ties}
    outlets = {port: names.parts(port) for port in unit.outlets}
    rates = names.arrays({"declared": len(QUANTITIES)} | ledger_rates(unit))
    states = {Pin(unit.name, name): names.tied(name) for name in names.states()}
    moving = [*(Pin(unit.name, name) for parts in outlets.values() for name in parts), *states, *wires]

    holdings = names.arrays(ledger_levels(unit)) | outputs
    if "V" in foreign.ties and not foreign.ties["V"].variable.is_parameter:
        holdings["V"] = ["V"]

    def title(fmu_time: float | None) -> str:
        when = "" if fmu_time is None else f", at its own time {fmu_time:g}"
        return f"unit '{unit.name}' ({fmu.path}{when})"

    layout = SampledLayout(
        fmu=fmu,
        key=unit.name,
        cell_of=names.cell_of,
        values=foreign.values,
        inlets={Pin(unit.name, port): list(map(names.tied, names.parts(port))) for port in unit.inlets},
        inputs={Pin(unit.name, name): [names.tied(name)] for name in names.inputs},
        derived=dict(_derived_inputs(plant, names)),
        outlets=names.cells(outlets),
        outputs={wire: [names.cell_of(wire)] for wire in wires},
        loads=names.cells({port: names.parts(port) for port in unit.ports} | rates | outputs),
        held={held(unit.name, pin.name): cells for pin, cells in names.cells(holdings).items()},
        states=states,
        levels=list(dict.fromkeys(moving)),
        kind=foreign.kind,
        pacer=Pacer(fmu, foreign.kind, clock_seconds(fmu, options.clock), longest_step, options.fixed_step),
        title=title,
        timeout=(options.timeout or TIMEOUT) if options.isolate else None,
        restarts=options.restart,
        saves=options.save_state,
    )
    layout.doubts = doubts_about(plant, unit, layout)
    return layout


class _Names:
    """Finds the cells of a foreign unit's Modelica names, such as `outlet.c[3]`."""

    def __init__(self, unit: Unit) -> None:
        assert unit.foreign
        self.unit, self.foreign, self.ties = unit, unit.foreign, unit.foreign.ties
        self.inputs = self._distinct_inputs()
        self._given: dict[str, Scalar] = {name: (Pin(unit.name, name), 0) for name in self.inputs}
        for port in unit.inlets:
            for position, name in enumerate(self.parts(port)):
                self._given[name] = Pin(unit.name, port), position

    def parts(self, port: str) -> list[str]:
        return list(port_parts(self.unit, port).values())

    def tied(self, name: str) -> Cell:
        """Return the FMU's variable for a name, or an empty cell."""
        tie = self.ties.get(name)
        return Cell(tie.variable.name, tie.factor, tie.offset) if tie else Cell()

    def cell_of(self, pin: Pin) -> Cell:
        """Return where a value can be read. What the plant gives the FMU is not asked back of it."""
        name = self.foreign.passed.get(pin.name, pin.name)
        if name in self._given:
            return Cell(origin=self._given[name])
        if name in self.foreign.constants:
            return Cell(offset=self.foreign.constants[name])
        if name not in self.ties:
            raise InputError(f"has no variable for '{pin}'.", self.foreign.fmu.path)
        return self.tied(name)

    def cells(self, table: dict[str, list[str]]) -> Cells:
        pin = partial(Pin, self.unit.name)
        return {pin(key): [self.cell_of(pin(name)) for name in names] for key, names in table.items()}

    def arrays(self, sizes: dict[str, int]) -> dict[str, list[str]]:
        """Return the elements of those arrays that the FMU has in full."""
        arrays = {name: scalar_names(name, size) for name, size in sizes.items()}
        return {name: members for name, members in arrays.items() if self.ties.keys() >= set(members)}

    def states(self) -> Iterator[str]:
        """Only the states of the model that it replaces count. The FMU's others may be clocks or meters."""
        for name in self._tied_of_kind("variable"):
            variable, is_shared = self.ties[name].variable, name.partition("[")[0] in self.foreign.inherited
            if is_shared and variable.is_settable and variable.variability == "continuous":
                yield name

    def _tied_of_kind(self, kind: str) -> list[str]:
        entries = self.unit.outline.having(kind).items()
        return [name for whole, entry in entries for name in elements(whole, entry) if name in self.ties]

    def _distinct_inputs(self) -> list[str]:
        """Return one name for each of the FMU's inputs, and prefer those that the plant file uses."""
        used = {*self.unit.values, *self.foreign.options.variables}
        found: dict[str, str] = {}
        for name in [
            *self.unit.wires,
            *sorted(self._tied_of_kind("input"), key=lambda name: name not in used),
        ]:
            variable = self.ties[name].variable
            if variable.causality == "input" or variable.variability == "tunable":
                found.setdefault(variable.name, name)
        return list(found.values())


def _derived_inputs(
    plant: Plant, names: _Names
) -> Iterator[tuple[Cell, tuple[Pin, Callable[[Array], float]]]]:
    """An inlet also gives what its matrix derives, such as TSS, if the FMU takes that."""

    def derive(matrix: Matrix, quantity: str, parameters: dict[str, float], stream: Array) -> float:
        return float(matrix.derive(quantity, stream[np.newaxis, 2:], stream[1:2], parameters)[0])

    for port in names.unit.inlets:
        matrix = names.unit.ports[port]
        for quantity, name in derived_parts(names.unit, port).items():
            if name in names.ties:
                formula = partial(derive, matrix, quantity, plant.kinetic_parameters(matrix))
                yield names.tied(name), (Pin(names.unit.name, port), formula)
