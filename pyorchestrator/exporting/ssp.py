"""A plant as an SSP package: an FMU for each group and interface, and the connections between them."""

from dataclasses import dataclass, replace

from pyorchestrator.archives.fmu import REAL_TYPES, Fmu, Value, Variable
from pyorchestrator.compiler.embedded.archive import zipped
from pyorchestrator.errors import InputError
from pyorchestrator.exporting.fmu import Format, experiment, fmu_bytes, xml_safe
from pyorchestrator.exporting.model import ExportedModel
from pyorchestrator.exporting.naming import boundary_names
from pyorchestrator.exporting.selection import Selection
from pyorchestrator.exporting.start import StartingPoint
from pyorchestrator.fmi.ssp.parts import End, Transform
from pyorchestrator.fmi.ssp.writing import Draft, PackedFmu, Terminal, Wire, indices, whole_variable
from pyorchestrator.matrices.names import unused_name, valid_name
from pyorchestrator.plant import Pin, Unit
from pyorchestrator.plant.foreign import Tie
from pyorchestrator.plant.mapping.conversion import clock_seconds
from pyorchestrator.plant.mapping.pairings import derived_parts, port_parts
from pyorchestrator.plant.mapping.values import checked_value
from pyorchestrator.plant.partition import Part, divide
from pyorchestrator.plant.variables import unit_of, written_names
from pyorchestrator.progress import Progress
from pyorchestrator.units.notation import modelica_unit


@dataclass(frozen=True)
class _Tap:
    """Where a variable of the plant is reached. The plant's value is that times `factor`, plus `offset`."""

    terminal: Terminal
    indices: tuple[str, ...] = ()
    factor: float = 1.0
    offset: float = 0.0


def ssp_package(
    whole: Selection, partition: str, start: StartingPoint, form: Format, progress: Progress
) -> tuple[bytes, list[str]]:
    """Return the package, and notes on what other tools may not follow."""
    system = _SystemBuilder(whole, start)
    for part in divide(whole.plant, partition):
        if part.units[0].foreign:
            system.add_foreign(part.units[0])
        else:
            system.add_compiled(part, form, progress)
    system.connect()
    return zipped(system.draft.files()), system.notes


class _SystemBuilder:
    def __init__(self, whole: Selection, start: StartingPoint) -> None:
        self.whole, self.plant, self.start = whole, whole.plant, start
        advice = experiment(whole)
        self.draft = Draft(valid_name(whole.name), xml_safe(whole.title), advice.stop, advice.step)
        self.notes: list[str] = []
        self._takers: dict[Pin, _Tap] = {}
        self._givers: dict[Pin, _Tap] = {}

    def add_compiled(self, part: Part, form: Format, progress: Progress) -> None:
        whole, members = self.whole, {unit.name for unit in part.units}
        inputs = tuple(pin for pin in whole.inputs if pin.unit in members)
        outputs = tuple(pin for pin in whole.outputs if pin.unit in members)
        title = f"{part.name} of {whole.title}"
        selection = Selection(self.plant, part.name, title, part.units, len(members) == 1, inputs, outputs)
        model = ExportedModel(selection, self.start)
        component = self._add_component(part.name, title, fmu_bytes(model, form, progress))
        names = boundary_names(model)
        for taps, kind, ports, signals in (
            (self._takers, "input", model.inlets, model.inputs),
            (self._givers, "output", model.outlets, model.outputs),
        ):
            scalars = dict(signals)
            for port, variables in ports.items():
                pins = [
                    Pin(port.unit, local) for local in port_parts(model.units[port.unit], port.name).values()
                ]
                scalars |= zip(pins, variables, strict=True)
            for pin, name in scalars.items():
                taps[pin] = _Tap(Terminal(component.name, names[name], kind, self._unit(pin)))

    def add_foreign(self, unit: Unit) -> None:
        foreign = unit.foreign
        assert foreign
        for port in unit.inlets:
            for name in derived_parts(unit, port).values():
                if name in foreign.ties:
                    raise self._refusal(unit, f"takes {name}, which only Plantwide derives")
        if clock_seconds(foreign.fmu, foreign.options.clock) != 1:
            raise self._refusal(unit, "does not count its time in seconds")
        component = self._add_component(unit.name, unit.label, foreign.fmu.path.read_bytes())
        values, starts = dict(foreign.values), self.start.starts(unit)
        for local, tie in foreign.ties.items():
            pin, variable = Pin(unit.name, local), tie.variable
            is_taken = (
                local.rpartition(".")[0] in unit.inlets or local in unit.wires or pin in self.whole.inputs
            )
            if is_taken and variable.causality != "input":
                raise self._refusal(unit, f"has its parameter '{variable.name}' follow a signal")
            taps = self._takers if is_taken else self._givers
            taps[pin] = _foreign_tap(component.name, foreign.fmu, tie, is_taken)
            if is_taken or (local in starts and variable.is_settable):
                values[variable.name] = _start_value(variable, tie.to_fmu(self.start.read(pin)))
        component.kind, component.fmu, component.values = foreign.kind, foreign.fmu, values

    def connect(self) -> None:
        """An input whose origin is a constant keeps that as its start value."""
        for pin, taker in self._takers.items():
            if origin := self._origin(pin):
                self._join(origin, taker)
        for pin in self.whole.inputs:
            self._join(self._system_connector(str(pin), "input", pin, self._takers[pin]), self._takers[pin])
        for name, pin in self._system_outputs().items():
            if giver := self._giver(pin):
                self._join(giver, self._system_connector(name, "output", pin, giver))

    def _system_outputs(self) -> dict[str, Pin]:
        """Return the signals, the outputs asked for, and every stream that has a name or leaves the plant."""
        plant, named = self.plant, self.plant.stream_names
        outputs = {**plant.signals, **{str(pin): pin for pin in self.whole.outputs}}
        for unit in plant.units.values():
            written = written_names(unit)
            for stream in unit.outlets.values():
                if stream in named or stream not in plant.receivers:
                    for local in port_parts(unit, stream.port).values():
                        part = written[local].rpartition(".")[2]
                        outputs[f"{named.get(stream, stream.pin)}.{part}"] = Pin(unit.name, local)
        return outputs

    def _origin(self, pin: Pin) -> _Tap | None:
        unit, (port, _, local) = self.plant.units[pin.unit], pin.name.rpartition(".")
        if wire := unit.wires.get(pin.name):
            return self._giver(wire)
        if pin in self.plant.logged:
            return None if pin in self.whole.inputs else self._system_connector(str(pin), "input", pin)
        if not (stream := unit.inlets.get(port)):
            return None
        if stream.unit not in self.plant.sources:
            return self._giver(Pin(stream.unit, f"{stream.port}.{local}"))
        parts = {name: part for part, name in port_parts(unit, port).items()}
        return self._system_connector(f"{stream.unit}.{parts[pin.name]}", "input", pin)

    def _giver(self, pin: Pin) -> _Tap | None:
        foreign = self.plant.units[pin.unit].foreign
        if pin in self._givers or not foreign or pin.name in foreign.constants:
            return self._givers.get(pin)
        return self._origin(Pin(pin.unit, foreign.passed.get(pin.name, pin.name)))

    def _add_component(self, wish: str, description: str, fmu: bytes) -> PackedFmu:
        name = unused_name(valid_name(wish), set(self.draft.components))
        return self.draft.components.setdefault(name, PackedFmu(name, xml_safe(description), fmu))

    def _join(self, origin: _Tap, goal: _Tap) -> None:
        first, second = origin.terminal, goal.terminal
        transform = Transform(origin.factor / goal.factor, (origin.offset - goal.offset) / goal.factor)
        names = " to ".join(f"'{End(end.component, end.name)}'" for end in (first, second))
        if transform != Transform() and not {first.type, second.type} <= {*REAL_TYPES}:
            message = f"the wire from {names} has a factor, which SSP has only between real numbers."
            raise InputError(f"{message} Drop the factor, or export groups as FMUs.", self.plant.path)
        if first.type != second.type and not {first.type, second.type} <= {"Real", "Float64"}:
            self.notes.append(
                f"The wire from {names} joins the types {first.type} and {second.type}. SSP leaves that to "
                "each tool: Plantwide converts the value, and libcosim refuses the package."
            )
        self.draft.wires.append(Wire(first, second, transform, origin.indices, goal.indices))

    def _system_connector(self, name: str, kind: str, pin: Pin, inner: _Tap | None = None) -> _Tap:
        """Return a connector of the system. It has the type of the `inner` one that it is joined to."""
        terminal = Terminal("", xml_safe(name), kind, self._unit(pin))
        if inner and inner.terminal.type not in REAL_TYPES:
            terminal = replace(terminal, unit="", type=inner.terminal.type, items=inner.terminal.items)
        return _Tap(terminal)

    def _unit(self, pin: Pin) -> str:
        return modelica_unit(unit_of(self.plant.units[pin.unit], pin.name))

    def _refusal(self, unit: Unit, fault: str) -> InputError:
        assert unit.foreign
        message = f"{unit.foreign.fmu.path.name} {fault}. SSP cannot say that: export groups as FMUs."
        return self.plant.error(["units", unit.name, "fmu"], message)


def _foreign_tap(component: str, fmu: Fmu, tie: Tie, is_taken: bool) -> _Tap:
    """Its connector has no unit, since the connection carries the plant file's conversion."""
    variable, kind = tie.variable, "input" if is_taken else "output"
    if variable.causality in ("local", "calculatedParameter"):
        kind = variable.causality
    name, scalars = whole_variable(fmu, variable)
    terminal = Terminal(component, name, kind, "", variable.type, variable.items, indices(scalars[-1]))
    return _Tap(terminal, indices(variable), tie.factor, tie.offset)


def _start_value(variable: Variable, number: float) -> Value:
    """A whole number or a Boolean takes its signal as it does in a run."""
    if variable.type in REAL_TYPES:
        return number
    return number >= 0.5 if variable.type == "Boolean" else checked_value(variable, round(number))
