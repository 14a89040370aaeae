"""A selection of units as one Modelica model that carries the plant's values and start values."""

from dataclasses import replace

from pyorchestrator.exporting.modifiers import unit_modifiers
from pyorchestrator.exporting.selection import Selection
from pyorchestrator.exporting.start import StartingPoint
from pyorchestrator.matrices import Matrix
from pyorchestrator.matrices.modelica import as_declared
from pyorchestrator.modelica.library import quote
from pyorchestrator.modelica.outline import Entry
from pyorchestrator.plant import Pin, Unit
from pyorchestrator.plant.mapping.pairings import port_parts
from pyorchestrator.plant.wrapper import Wrapper, declaration

KINETICS = "kinetics."


class ExportedModel(Wrapper):
    """A wrapper with no meters. A constant signal is a parameter, since other tools feed an open input 0."""

    def __init__(self, selection: Selection, start: StartingPoint) -> None:
        self.selection, self.start = selection, start
        self.unwritten: dict[str, float] = {}  # start values that the text lacks
        self.records: dict[str, str] = {}  # the plant-wide kinetic parameters of each matrix
        super().__init__(
            selection.plant, selection.name, selection.units, selection.as_unit, selection.as_unit
        )

    def _add_totals(self, unit: Unit) -> None:
        pass

    def _wanted_outputs(self) -> list[Pin]:
        signals = [pin for pin in self.plant.signals.values() if pin.unit in self.units]
        wanted = [*super()._wanted_outputs(), *self.selection.outputs]
        ported = [pin for pin in wanted if Pin(pin.unit, pin.name.partition(".")[0]) in self.outlets]
        return [*(pin for pin in wanted if pin not in ported), *signals]

    def _declare_port(self, pin: Pin, connector: str, name: str) -> None:
        unit = self.units[pin.unit]
        if pin.name in unit.inlets:
            parts = port_parts(unit, pin.name).items()
            starts = (f"{part}(start={self.start.read(Pin(unit.name, local))!r})" for part, local in parts)
            name += f"({', '.join(starts)})"
        super()._declare_port(pin, connector, name)

    def _declare_input(self, pin: Pin, name: str, entry: Entry) -> None:
        unit = self.units[pin.unit]
        is_wired = pin.name in unit.wires or pin in self.plant.logged
        value = self.start.read(pin) if is_wired else unit.values.get(pin.name, entry.default)
        is_input = is_wired or self.as_unit or pin in self.selection.inputs
        prefix = "input" if is_input else "parameter"
        self._declarations.append(declaration(prefix, name, replace(entry, default=value)))

    def _declare_unit(self, unit: Unit, model: str, modifiers: list[str]) -> None:
        values = {
            name: repr(value)
            for name, value in unit.values.items()
            if Pin(unit.name, name) not in self.inputs
        }
        found = unit_modifiers(self.plant, unit, self._kinetics(unit) | values, self.start.starts(unit))
        self.unwritten |= {
            self.variable(Pin(unit.name, name)): start for name, start in found.unwritten.items()
        }
        if found.protected:
            base, model = model, self._fresh(f"{unit.name}_model")
            self._declarations += [f"model {model}", f"  extends {base}({', '.join(found.protected)});"]
            self._declarations.append(f"end {model};")
        super()._declare_unit(unit, model, modifiers + found.public)

    def _kinetics(self, unit: Unit) -> dict[str, str]:
        """Return what the unit takes from the plant-wide parameters of its matrices."""
        parameters = unit.outline.having("parameter")
        if unit.interface:
            taken = unit.interface.inherited
        elif unit.matrix:
            given = self.plant.kinetic_parameters(unit.matrix)
            taken = {}
            for name, parameter in unit.matrix.parameters.items():
                entry = parameters.get(KINETICS + name)
                # A model that overrides a parameter keeps its value, unless the plant file gives one.
                if entry and (name in given or entry.default == as_declared(parameter).value):
                    taken[KINETICS + name] = unit.matrix, name
        else:
            taken = {}
        values = {}
        for local, (matrix, name) in taken.items():
            if unit.interface and name in matrix.formulas:  # the record may hold it as unset
                values[local] = repr(matrix.values(self.plant.kinetic_parameters(matrix))[name])
            elif name in matrix.parameters and not self.as_unit:
                values[local] = f"{self._record(matrix)}.{name}"
            elif name in (given := self.plant.kinetic_parameters(matrix)):
                values[local] = repr(given[name])
        return values

    def _record(self, matrix: Matrix) -> str:
        """Return the name of the record of a matrix's parameters, and declare it on first use."""
        if matrix.name not in self.records:
            kind, given = self._fresh(f"{matrix.package}Parameters"), self.plant.kinetic_parameters(matrix)
            name = self.records[matrix.name] = self._fresh(f"{matrix.name}_kinetics")
            lines = []
            for symbol, parameter in matrix.parameters.items():
                declared = as_declared(parameter)
                value = given.get(symbol, declared.value)
                entry = Entry("", default=value, unit=declared.unit, description=declared.description)
                lines.append(declaration("parameter", symbol, entry))
            self._declarations[:0] = [
                f"record {kind}",
                *(f"  {line}" for line in lines),
                f"end {kind};",
                f"parameter {kind} {name} {quote(f'For all units on {matrix.name}')};",
            ]
        return self.records[matrix.name]
