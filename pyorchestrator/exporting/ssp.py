"""A plant as an SSP 1.0 package: an FMU for each group and interface, and the connections between them."""

from dataclasses import dataclass, field

from pyorchestrator.archives.fmu import CO_SIMULATION
from pyorchestrator.compiler.embedded.archive import zipped
from pyorchestrator.exporting.fmu import Format, experiment, fmu_bytes, plain
from pyorchestrator.exporting.model import ExportedModel
from pyorchestrator.exporting.naming import boundary_names
from pyorchestrator.exporting.selection import Selection
from pyorchestrator.exporting.start import StartingPoint
from pyorchestrator.files import VERSION
from pyorchestrator.master.assembly import Progress
from pyorchestrator.matrices.names import unused_name, valid_name
from pyorchestrator.plant import Pin, Unit
from pyorchestrator.plant.mapping.conversion import clock_seconds
from pyorchestrator.plant.mapping.pairings import derived_parts, port_parts
from pyorchestrator.plant.partition import Part, divide
from pyorchestrator.plant.variables import unit_of, written_names
from pyorchestrator.report.page import render_page
from pyorchestrator.units.notation import base_unit, modelica_unit


@dataclass(frozen=True)
class End:
    """A connector of an element or the system. The plant's value is its own times `factor`, plus `offset`."""

    element: str
    name: str
    unit: str = ""
    factor: float = 1.0
    offset: float = 0.0


@dataclass
class Element:
    name: str
    description: str = ""
    kind: str = "CoSimulation"
    connectors: dict[End, str] = field(default_factory=dict)  # with its kind
    values: dict[str, object] = field(default_factory=dict)


def ssp_bytes(
    whole: Selection, partition: str, start: StartingPoint, form: Format, progress: Progress
) -> bytes:
    system = _System(whole, start)
    for part in divide(whole.plant, partition):
        if part.units[0].foreign:
            system.add_foreign(part.units[0])
        else:
            system.add_own(part, form, progress)
    system.connect()
    units = sorted({end.unit for each in system.elements.values() for end in each.connectors} - {""})
    description = render_page(
        "system.ssd",
        plain(whole.title),
        name=valid_name(whole.name),
        version=VERSION,
        system=system.elements.pop(""),
        elements=system.elements.values(),
        connections=system.connections,
        units={name: base_unit(name) for name in units},
        stop=experiment(whole).stop,
    )
    return zipped({"SystemStructure.ssd": description.encode()} | system.files)


class _System:
    def __init__(self, whole: Selection, start: StartingPoint) -> None:
        self.whole, self.plant, self.start = whole, whole.plant, start
        self.elements = {"": Element("")}
        self.files: dict[str, bytes] = {}
        self.connections: list[tuple[End, End]] = []
        self._takers: dict[Pin, End] = {}
        self._givers: dict[Pin, End] = {}

    def add_own(self, part: Part, form: Format, progress: Progress) -> None:
        whole, members = self.whole, {unit.name for unit in part.units}
        inputs, outputs = (
            tuple(pin for pin in pins if pin.unit in members) for pins in (whole.inputs, whole.outputs)
        )
        title = f"{part.name} of {whole.title}"
        selection = Selection(self.plant, part.name, title, part.units, len(members) == 1, inputs, outputs)
        model = ExportedModel(selection, self.start)
        element = self._add_element(part.name, title, fmu_bytes(model, form, progress))
        names = boundary_names(model)
        for ends, ports, signals in (
            (self._takers, model.inlets, model.inputs),
            (self._givers, model.outlets, model.outputs),
        ):
            scalars = dict(signals)
            for port, variables in ports.items():
                parts = port_parts(model.units[port.unit], port.name).values()
                scalars |= {Pin(port.unit, each): name for each, name in zip(parts, variables, strict=True)}
            ends |= {pin: End(element.name, names[name], self._unit(pin)) for pin, name in scalars.items()}

    def add_foreign(self, unit: Unit) -> None:
        """Its connectors have no units, since the connections carry the plant file's conversions."""
        foreign = unit.foreign
        assert foreign
        derived = [name for port in unit.inlets for name in derived_parts(unit, port).values()]
        faults = [f"takes {name}, which only Plantwide derives" for name in derived if name in foreign.ties]
        faults += ["does not count its time in seconds"] * (
            clock_seconds(foreign.fmu, foreign.options.clock) != 1
        )
        if faults:
            message = f"{foreign.fmu.path.name} {faults[0]}. SSP cannot say that: export groups as FMUs."
            raise self.plant.error(["units", unit.name, "fmu"], message)
        element = self._add_element(unit.name, unit.label, foreign.fmu.path.read_bytes())
        element.kind = "CoSimulation" if foreign.kind == CO_SIMULATION else "ModelExchange"
        element.values |= foreign.values
        starts = self.start.starts(unit)
        for local, tie in foreign.ties.items():
            pin, variable = Pin(unit.name, local), tie.variable
            is_taken = (
                local.rpartition(".")[0] in unit.inlets or local in unit.wires or pin in self.whole.inputs
            )
            ends = self._takers if is_taken else self._givers
            ends[pin] = End(element.name, variable.name, "", tie.factor, tie.offset)
            if is_taken or (local in starts and variable.is_settable):
                element.values[variable.name] = tie.to_fmu(self.start.read(pin))

    def connect(self) -> None:
        """An input whose origin is a constant keeps that as its start value."""
        plant, written = self.plant, {name: written_names(unit) for name, unit in self.plant.units.items()}
        for pin, taker in self._takers.items():
            if origin := self._origin(pin):
                self._join(origin, taker)
        for pin in self.whole.inputs:
            self._join(self._outer(str(pin), pin), self._takers[pin])
        shown = {**plant.signals, **{str(pin): pin for pin in self.whole.outputs}}
        named = {stream: name for name, stream in reversed(plant.streams.items())}
        for unit in plant.units.values():
            for stream in unit.outlets.values():
                if stream in named or stream not in plant.receivers:
                    for local in port_parts(unit, stream.port).values():
                        part = written[unit.name][local].rpartition(".")[2]
                        shown[f"{named.get(stream, stream.pin)}.{part}"] = Pin(unit.name, local)
        for name, pin in shown.items():
            if giver := self._giver(pin):
                self._join(giver, self._outer(name, pin))

    def _origin(self, pin: Pin) -> End | None:
        unit, (port, _, local) = self.plant.units[pin.unit], pin.name.rpartition(".")
        if wire := unit.wires.get(pin.name):
            return self._giver(wire)
        if not (stream := unit.inlets.get(port)):
            return None
        if stream.unit not in self.plant.sources:
            return self._giver(Pin(stream.unit, f"{stream.port}.{local}"))
        parts = {each: part for part, each in port_parts(unit, port).items()}
        return self._outer(f"{stream.unit}.{parts[pin.name]}", pin)

    def _giver(self, pin: Pin) -> End | None:
        foreign = self.plant.units[pin.unit].foreign
        if pin in self._givers or not foreign or pin.name in foreign.constants:
            return self._givers.get(pin)
        return self._origin(Pin(pin.unit, foreign.passed.get(pin.name, pin.name)))

    def _add_element(self, wish: str, description: str, fmu: bytes) -> Element:
        name = unused_name(valid_name(wish), set(self.elements))
        self.files[f"resources/{name}.fmu"] = fmu
        return self.elements.setdefault(name, Element(name, plain(description)))

    def _join(self, origin: End, goal: End) -> None:
        self.elements[origin.element].connectors[origin] = "output" if origin.element else "input"
        self.elements[goal.element].connectors[goal] = "input" if goal.element else "output"
        self.connections.append((origin, goal))

    def _outer(self, name: str, pin: Pin) -> End:
        return End("", plain(name), self._unit(pin))

    def _unit(self, pin: Pin) -> str:
        return modelica_unit(unit_of(self.plant.units[pin.unit], pin.name))
