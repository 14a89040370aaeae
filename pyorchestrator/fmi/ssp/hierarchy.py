"""Reads a system structure description, and names all that its subsystems hold by dotted paths."""

from dataclasses import dataclass
from typing import Any

from pyorchestrator.archives.description import read_fmu, unit_definitions
from pyorchestrator.archives.fmu import CO_SIMULATION, MODEL_EXCHANGE
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.fmi.ssp.package import Package, read_number
from pyorchestrator.fmi.ssp.parameters import Setting, read_bindings
from pyorchestrator.fmi.ssp.parts import Element, End, System
from pyorchestrator.fmi.ssp.passage import Connector, Rule, read_rule

MOST_ELEMENTS = 200  # each is a process
FMU_TYPE = "application/x-fmu-sharedlibrary"
IMPLEMENTATIONS = {CO_SIMULATION: "CoSimulation", MODEL_EXCHANGE: "ModelExchange"}
BOUNDARY = "plantwide.boundary"  # the annotation in which an export of ours has its system's connectors
_STEP_NOTES = ("baseStepSize", "stepSize")  # SSP has no step, so libcosim and OMSimulator annotate theirs


@dataclass(frozen=True)
class Connection:
    """A connection as it is written. In SSP, a value may flow from its end to its start."""

    system: str  # the path of the system that holds it
    start: End
    end: End
    rule: Rule


class Hierarchy:
    """Fills in the times and elements of `system`. structure.py adds its values and links."""

    def __init__(self, package: Package) -> None:
        self._package, root = package, package.root
        top = root.find("{*}System")
        if top is None or not root.get("version", "").startswith(("1.", "2.")):
            raise InputError("describes no system of SSP 1.0 or 2.0.")
        self.system = System(root.get("name", ""), package.path, *_times(root), _noted_step(root))
        self.units = unit_definitions(root.iterfind("{*}Units/{*}Unit"))
        self.connectors: dict[End, Connector] = {}
        self.connections: list[Connection] = []
        self.settings: dict[str, Setting] = {}  # later ones prevail
        self._enumerations = {
            enumeration.get("name"): _items(enumeration)
            for enumeration in root.iterfind("{*}Enumerations/{*}Enumeration")
        }
        self._paths = {""}
        self._visit(top, "")
        if not self.system.elements:
            raise InputError("has no FMU to run.")

    def end(self, owner: str, name: str) -> End:
        """Return the end of that name. An FMI 3.0 alias is replaced by its variable's name."""
        element = self.system.elements.get(owner)
        return End(owner, element.fmu.aliases.get(name, name) if element else name)

    def _visit(self, element: Any, path: str) -> None:
        if element.tag.endswith("SignalDictionaryReference"):
            message = f"'{path}' refers to a signal dictionary, which is not supported. Connect directly."
            raise InputError(message)
        if element.tag.endswith("Component"):
            self._add_fmu(element, path)
        for connector in _with_boundary(element, "{*}Connectors/{*}Connector"):
            self.connectors[self.end(path, connector.get("name", ""))] = self._connector(connector)
        for inner in element.iterfind("{*}Elements/*"):
            inner_path = _join(path, inner.get("name", ""))
            if inner_path in self._paths:
                raise InputError(f"has two elements named '{inner_path}'. Rename one.")
            self._paths.add(inner_path)
            self._visit(inner, inner_path)
        # These come after the inner bindings, which they overrule.
        for name, setting in read_bindings(element, self._package, self.units):
            self.settings.pop(_join(path, name), None)
            self.settings[_join(path, name)] = setting
        for connection in _with_boundary(element, "{*}Connections/{*}Connection"):
            start, end = self._side(connection, "start", path), self._side(connection, "end", path)
            self.connections.append(Connection(path, start, end, read_rule(connection)))

    def _add_fmu(self, component: Any, path: str) -> None:
        source = component.get("source", "")
        if component.get("type", FMU_TYPE) != FMU_TYPE or not source.lower().endswith(".fmu"):
            raise InputError(f"the component '{path}' is not an FMU, and only FMUs can be run.")
        if len(self.system.elements) >= MOST_ELEMENTS:
            raise InputError(f"has more than the limit of {MOST_ELEMENTS} FMUs.")
        fmu = read_fmu(self._package.file(source))
        offered = {"any": fmu.usual_kind} | {IMPLEMENTATIONS[kind]: kind for kind in fmu.kinds}
        if (wanted := component.get("implementation", "any")) not in offered:
            raise InputError(
                f"the component '{path}' has the implementation '{wanted}', but {fmu.path.name} cannot be "
                f"run that way. {suggest(wanted, offered)}"
            )
        self.system.elements[path] = Element(fmu, offered[wanted])
        self.units = fmu.units | self.units

    def _side(self, connection: Any, side: str, path: str) -> End:
        element = connection.get(f"{side}Element")
        end = self.end(_join(path, element) if element else path, connection.get(f"{side}Connector", ""))
        if not (indices := connection.get(f"{side}Indices", "").split()):
            return end
        if end.owner not in self.system.elements:
            raise InputError(f"connects a part of '{end}', which is an array of a system. Connect it whole.")
        part = End(end.owner, f"{end.name}[{','.join(indices)}]")  # counted from 1
        if end in self.connectors:
            self.connectors[part] = self.connectors[end]
        return part

    def _connector(self, connector: Any) -> Connector:
        unit = next((typed.get("unit") for typed in connector.iterfind("*[@unit]")), "")
        enumeration = connector.find("{*}Enumeration")
        items = {} if enumeration is None else self._enumerations.get(enumeration.get("name"), {})
        return Connector(connector.get("kind", ""), unit, items)


def _with_boundary(element: Any, path: str) -> list[Any]:
    annotated = f"{{*}}Annotations/{{*}}Annotation[@type='{BOUNDARY}']/{{*}}Boundary/{path}"
    return [*element.iterfind(path), *element.iterfind(annotated)]


def _times(root: Any) -> tuple[float, float | None]:
    experiment = root.find("{*}DefaultExperiment")
    times = {} if experiment is None else experiment.attrib
    stop = read_number(times["stopTime"]) if "stopTime" in times else None
    return read_number(times.get("startTime", "0")), stop


def _noted_step(root: Any) -> float | None:
    notes = root.iterfind(".//{*}Annotation//*")
    steps = [read_number(note.get(key)) for note in notes for key in _STEP_NOTES if note.get(key)]
    return min((step for step in steps if step > 0), default=None)


def _items(enumeration: Any) -> dict[str, int]:
    return {item.get("name"): int(read_number(item.get("value"))) for item in enumeration.iterfind("{*}Item")}


def _join(path: str, name: str) -> str:
    return str(End(path, name))
