"""The layout of the FMU that we compile for a group of units."""

from collections.abc import Mapping
from functools import cached_property
from itertools import count, takewhile

from pyorchestrator.archives.fmu import Fmu, Value
from pyorchestrator.errors import InputError, SimulationError
from pyorchestrator.fmi.built import memory_of
from pyorchestrator.fmi.calls import FmuError
from pyorchestrator.master.component import PRIVATE, held
from pyorchestrator.master.cycles import timer_settings
from pyorchestrator.master.layout import Cell, Cells, Layout, by_scalar
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.accounts import ledger_levels
from pyorchestrator.plant.partition import Part
from pyorchestrator.plant.variables import elements, written_names
from pyorchestrator.plant.wrapper import Wrapper, scalar_outputs


class GroupLayout(Layout):
    def __init__(self, plant: Plant, part: Part, wrapper: Wrapper, fmu: Fmu) -> None:
        self.plant, self.name, self.units, self.fmu = plant, part.name, part.units, fmu
        self._wrapper = wrapper
        self._owners = {identifier: unit for unit, identifier in wrapper.instances.items()}
        self.states = {self._pin_of(name): Cell(name) for name in memory_of(fmu)}
        continuous = [self._pin_of(state.name) for state in fmu.states]
        super().__init__(
            fmu=fmu,
            key=part.units[0].name,
            cell_of=self._cell_of,
            values={name: value for unit in part.units for name, value in self._settings(unit).items()},
            inlets=_cells(wrapper.inlets),
            outlets=_cells(wrapper.outlets),
            inputs={pin: [Cell(name)] for pin, name in wrapper.inputs.items()},
            outputs={pin: [Cell(name)] for pin, name in wrapper.outputs.items()},
            loads=_cells(wrapper.totals),
            held={pin: cells for unit in part.units for pin, cells in self._holdings(unit).items()},
            states=self.states,
            levels=[pin for pin in continuous if not pin.name.startswith(PRIVATE)],
        )

    @property
    def interfaces(self) -> list[Unit]:
        return [unit for unit in self.units if unit.interface]

    @property
    def fed(self) -> list[Pin]:
        """The inlets that come from a source, and the inputs that come from a log."""
        units, sources = self.plant.units, self.plant.sources
        inlets = [pin for pin in self.inlets if units[pin.unit].inlets[pin.name].unit in sources]
        return inlets + [pin for pin in self.plant.logged if pin in self.inputs]

    @property
    def linked(self) -> list[Pin]:
        """The outlets that feed another component."""
        receivers, inside = self.plant.receivers.items(), self._wrapper.units
        leaving = {stream.pin for stream, pin in receivers if pin.unit not in inside}
        return [pin for pin in self.outlets if pin in leaving]

    @property
    def read_at_start(self) -> list[Pin]:
        """What other components and the sources give, if a user's initial equations may read it."""
        units = self.plant.units
        wired = [pin for pin in self.inputs if pin.name in units[pin.unit].wires or units[pin.unit].log]
        return [*self.inlets, *wired] if any(unit.is_users_model for unit in self.units) else []

    @cached_property
    def instants(self) -> dict[Pin, str]:
        """The discrete variables that are in seconds, and so hold a time."""
        variables = {pin: self.fmu.variables[cell.variable] for pin, cell in self.states.items()}
        return {
            pin: variable.name
            for pin, variable in variables.items()
            if (variable.variability, variable.unit) == ("discrete", "s")
        }

    @property
    def users_instants(self) -> list[str]:
        return [
            name
            for pin, name in self.instants.items()
            if self.plant.units[pin.unit].is_users_model and not pin.name.startswith(PRIVATE)
        ]

    def explain(self, error: FmuError) -> SimulationError:
        """Put the user's names for ours in a message such as `tank3.c[10]: its rate is not finite`."""
        subject, units = error.subject, self.plant.units
        boundary = by_scalar(self.inlets | self.outlets | self.inputs | self.outputs)
        pin = self._pin_of(subject)
        if port := next((port for (port, _), cell in boundary.items() if cell.variable == subject), None):
            is_stream = port.name in units[port.unit].ports
            pin = Pin(port.unit, f"{port.name}.{subject.rpartition('.')[2]}" if is_stream else port.name)
        elif metered := [pin for pin, cells in self.loads.items() if Cell(subject) in cells]:
            pin = metered[0]
        elif pin.name.startswith(PRIVATE):
            return SimulationError(f"'{self.name}': {error}")
        written = written_names(units[pin.unit]).get(pin.name, pin.name)
        return SimulationError(f"unit '{pin.unit}'{f', {written}' if written else ''}: {error.reason}")

    def _cell_of(self, pin: Pin) -> Cell:
        if (name := self._wrapper.variable(pin)) not in self.fmu.variables:
            raise InputError(f"the FMU of '{self.name}' has no real variable '{pin}'.")
        return Cell(name)

    def _pin_of(self, name: str) -> Pin:
        identifier, _, local = name.partition(".")
        if identifier in self._owners:
            return Pin(self._owners[identifier], local)
        return Pin(self.units[0].name, PRIVATE + name)

    def _holdings(self, unit: Unit) -> Cells:
        return {
            held(unit.name, name): [
                self._cell_of(Pin(unit.name, element))
                for element in elements(name, unit.outline.entries[name])
            ]
            for name in (*ledger_levels(unit), *scalar_outputs(unit))
        }

    def _settings(self, unit: Unit) -> dict[str, Value]:
        """Return the unit's parameters, constant inputs and start values, by the FMU's names."""
        settings: dict[str, Value] = {}
        for name, value in _parameters(self.plant, unit).items():
            settings |= dict.fromkeys(self._names_of_setting(Pin(unit.name, name)), value)
        for name, value in unit.start.items():
            if (pin := Pin(unit.name, name)) not in self.states:
                written = written_names(unit).get(name, name)
                message = f"'{written}' is not a state of '{unit.name}', so it has no start value."
                raise self.plant.error(["units", unit.name, "start"], message)
            settings[self.states[pin].variable] = value
        return settings

    def _names_of_setting(self, pin: Pin) -> list[str]:
        """Return the FMU's name for it, or one for each element where it lies in an array of sub-models."""
        if pin in self._wrapper.inputs:
            return [self._wrapper.inputs[pin]]
        owner, dot, rest = pin.name.partition(".")
        numbered = (self._wrapper.variable(Pin(pin.unit, f"{owner}[{k}].{rest}")) for k in count(1))
        found = list(takewhile(self.fmu.variables.__contains__, numbered)) if dot else []
        return found or [self._cell_of(pin).variable]


def _parameters(plant: Plant, unit: Unit) -> dict[str, float]:
    values = unit.values | timer_settings(plant, unit)
    if unit.interface:
        return values | unit.interface.parameter_values(unit.interface_values, plant.kinetics)
    shared = plant.kinetic_parameters(unit.matrix) if unit.matrix else {}
    kinetics = {f"kinetics.{name}": value for name, value in shared.items()}
    known = unit.outline.having("parameter")
    return {name: value for name, value in kinetics.items() if name in known} | values


def _cells(table: Mapping[Pin, list[str]]) -> Cells:
    return {pin: list(map(Cell, names)) for pin, names in table.items()}
