"""Writes FMUs and their connections as the files of an SSP package."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from lxml import etree
from lxml.builder import ElementMaker

from pyorchestrator.archives.fmu import CO_SIMULATION, Fmu, Value, Variable
from pyorchestrator.files import VERSION
from pyorchestrator.fmi.ssp.hierarchy import BOUNDARY, FMU_TYPE, IMPLEMENTATIONS
from pyorchestrator.fmi.ssp.package import DESCRIPTION
from pyorchestrator.fmi.ssp.parts import Transform
from pyorchestrator.units.notation import base_unit

VARIANT = "WithConnectors.ssd"

_SPACES = {
    "ssd": "http://ssp-standard.org/SSP1/SystemStructureDescription",
    "ssc": "http://ssp-standard.org/SSP1/SystemStructureCommon",
    "ssv": "http://ssp-standard.org/SSP1/SystemStructureParameterValues",
    "osp": "http://opensimulationplatform.com/SSP/OSPAnnotations",
    "plantwide": "urn:plantwide:ssp",
}
# libcosim goes by these very prefixes, and not by the namespaces.
_ssd, _ssc, _ssv, _osp, _plantwide = (ElementMaker(namespace=uri, nsmap=_SPACES) for uri in _SPACES.values())

Items = tuple[tuple[str, int], ...]


@dataclass(frozen=True)
class Terminal:
    """A connector of a component, or of the system where `component` is empty."""

    component: str
    name: str
    kind: str
    unit: str = ""
    type: str = "Real"
    items: Items = ()  # of an enumeration
    shape: tuple[str, ...] = ()  # of an FMI 3.0 array


@dataclass(frozen=True)
class Wire:
    origin: Terminal
    goal: Terminal
    transform: Transform  # all of the conversion
    origin_indices: tuple[str, ...] = ()  # of an array's element
    goal_indices: tuple[str, ...] = ()


@dataclass
class PackedFmu:
    """A component of the system. It needs its description, `fmu`, if it has `values` or is for FMI 3.0."""

    name: str
    description: str
    content: bytes
    kind: str = CO_SIMULATION
    fmu: Fmu | None = None
    values: Mapping[str, Value] = field(default_factory=dict)


def whole_variable(fmu: Fmu, variable: Variable) -> tuple[str, list[Variable]]:
    """Return the FMU's own name for a variable, and its scalars. Only FMI 3.0 has arrays."""
    array = variable.name.rpartition("[")[0]
    return (array, fmu.arrays[array]) if variable.size > 1 else (variable.name, [variable])


def indices(variable: Variable) -> tuple[str, ...]:
    """Return an element's place in its FMI 3.0 array, counted from 1. The last element's is the shape."""
    return tuple(variable.name.rpartition("[")[2].rstrip("]").split(",")) if variable.size > 1 else ()


@dataclass
class Draft:
    """A system that is being put together. `files` returns its package."""

    name: str
    description: str
    stop: float  # s
    step: float  # s
    components: dict[str, PackedFmu] = field(default_factory=dict)
    wires: list[Wire] = field(default_factory=list)

    def files(self) -> dict[str, bytes]:
        """libcosim refuses a connection to a system's own connector, and only reads the default description.

        So that one keeps those connectors in an annotation, and a variant has them in their usual place.
        """
        inner = [wire for wire in self.wires if wire.origin.component and wire.goal.component]
        outer = [wire for wire in self.wires if not (wire.origin.component and wire.goal.component)]
        boundary = _plantwide.Boundary(*self._connectors(""), *_connections(outer))
        default = [self._elements(), *_connections(inner), _annotation(BOUNDARY, boundary)]
        variant = [*self._connectors(""), self._elements(), *_connections(self.wires)]
        return {
            DESCRIPTION: self._document(self.name, default),
            VARIANT: self._document(f"{self.name} with connectors", variant),
            **{f"resources/{name}.fmu": component.content for name, component in self.components.items()},
        }

    @property
    def _terminals(self) -> list[Terminal]:
        return list(dict.fromkeys(end for wire in self.wires for end in (wire.origin, wire.goal)))

    @property
    def _enumerations(self) -> dict[Items, str]:
        found = dict.fromkeys(terminal.items for terminal in self._terminals if terminal.items)
        return {items: f"Enumeration{number}" for number, items in enumerate(found, 1)}

    @property
    def _version(self) -> str:
        """More tools read SSP 1.0, but it knows neither FMI 3.0 nor local variables."""
        has_fmi3 = any(component.fmu and component.fmu.version == 3 for component in self.components.values())
        return "2.0" if has_fmi3 or any(terminal.kind == "local" for terminal in self._terminals) else "1.0"

    def _document(self, name: str, content: list[Any]) -> bytes:
        enumerations = (
            _ssc.Enumeration(*(_ssc.Item(name=item, value=str(number)) for item, number in items), name=title)
            for items, title in self._enumerations.items()
        )
        units = (
            _ssc.Unit(
                _ssc.BaseUnit({key: str(size) for key, size in (base_unit(unit) or {}).items()}), name=unit
            )
            for unit in sorted({terminal.unit for terminal in self._terminals} - {""})
        )
        algorithm = _osp.Algorithm(_osp.FixedStepAlgorithm(baseStepSize=str(self.step)))
        root = _ssd.SystemStructureDescription(
            _ssd.System(*content, name=self.name),
            *_unless_empty("Enumerations", enumerations),
            *_unless_empty("Units", units),
            _ssd.DefaultExperiment(
                _annotation("com.opensimulationplatform", algorithm), startTime="0", stopTime=str(self.stop)
            ),
            version=self._version,
            name=name,
            description=self.description,
            generationTool=f"Plantwide {VERSION}",
        )
        return bytes(etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True))

    def _elements(self) -> Any:
        elements = _ssd.Elements()
        for place, component in enumerate(self.components.values()):
            element = _ssd.Component(
                *self._connectors(component.name),
                _ssd.ElementGeometry(x1=str(300 * place), y1="0", x2=str(300 * place + 150), y2="300"),
                name=component.name,
                description=component.description,
                type=FMU_TYPE,
                source=f"resources/{component.name}.fmu",
                implementation=IMPLEMENTATIONS[component.kind],
            )
            if component.fmu and component.values:
                parameters = _ssv.Parameters(*_parameters(component.fmu, component.values))
                values = _ssv.ParameterSet(parameters, version=self._version, name=component.name)
                element.append(_ssd.ParameterBindings(_ssd.ParameterBinding(_ssd.ParameterValues(values))))
            elements.append(element)
        return elements

    def _connectors(self, component: str) -> list[Any]:
        connectors = []
        for terminal in self._terminals:
            if terminal.component == component:
                enumeration = self._enumerations[terminal.items] if terminal.items else ""
                typed = _ssc(terminal.type, _stated(unit=terminal.unit, name=enumeration))
                shape = _dimensions(terminal.shape)
                connectors.append(_ssd.Connector(typed, *shape, name=terminal.name, kind=terminal.kind))
        return _unless_empty("Connectors", connectors)


def _connections(wires: Iterable[Wire]) -> list[Any]:
    return _unless_empty("Connections", map(_connection, wires))


def _connection(wire: Wire) -> Any:
    origin, goal, transform = wire.origin, wire.goal, wire.transform
    connection = _ssd.Connection(
        _stated(startElement=origin.component, startConnector=origin.name),
        _stated(startIndices=" ".join(wire.origin_indices)),
        _stated(endElement=goal.component, endConnector=goal.name, endIndices=" ".join(wire.goal_indices)),
    )
    if not origin.unit or origin.unit != goal.unit:  # a connector with no unit takes that of its variable
        connection.set("suppressUnitConversion", "true")
    if transform != Transform():
        connection.append(
            _ssc.LinearTransformation(factor=str(transform.factor), offset=str(transform.offset))
        )
    elif origin.items and goal.items and origin.items != goal.items:  # by number, and not by name
        entries = (_ssc.MapEntry(source=str(number), target=str(number)) for _, number in origin.items)
        connection.append(_ssc.IntegerMappingTransformation(*entries))
    return connection


def _parameters(fmu: Fmu, values: Mapping[str, Value]) -> Iterator[Any]:
    """An array is given whole, so its other elements repeat their start values."""
    for name, scalars in dict(whole_variable(fmu, fmu.variables[name]) for name in values).items():
        texts = [_text(scalar, values.get(scalar.name, scalar.start)) for scalar in scalars]
        kind = scalars[0].type
        if len(texts) > 1 and kind in ("String", "Enumeration"):
            typed = _ssv(kind, *(_ssv.Value(value=text) for text in texts))
        else:
            typed = _ssv(kind, value=" ".join(texts))
        yield _ssv.Parameter(typed, *_dimensions(indices(scalars[-1])), name=name)


def _text(variable: Variable, value: Any) -> str:
    if variable.type == "Boolean":
        return "true" if value else "false"
    if variable.type == "Enumeration":
        return {number: item for item, number in variable.items}[value]
    return str(int(value) if "Int" in variable.type else value)


def _dimensions(shape: Iterable[str]) -> list[Any]:
    return [_ssc.Dimension(size=size) for size in shape]


def _annotation(kind: str, content: Any) -> Any:
    return _ssd.Annotations(_ssc.Annotation(content, type=kind))


def _unless_empty(tag: str, children: Iterable[Any]) -> list[Any]:
    """The schema allows no empty list."""
    element = _ssd(tag, *children)
    return [element] if len(element) else []


def _stated(**attributes: str) -> dict[str, str]:
    return {name: text for name, text in attributes.items() if text}
