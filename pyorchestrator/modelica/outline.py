"""What a plant file can see of a unit model: its ports, settings and variables. Nothing is compiled."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from pyorchestrator.errors import InputError
from pyorchestrator.files import cached_value, digest, source_digest
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.instance import (
    Class,
    Instance,
    Member,
    Scope,
    UnknownName,
    find_model,
    model_names,
)
from pyorchestrator.modelica.library import ROOT, Library
from pyorchestrator.modelica.modifiers import Binding, Modifier
from pyorchestrator.modelica.requirements import ARITHMETIC, Requirement, requirements

MEDIUM = "Medium"
ENUMERATION = "enumeration"  # the type of such an entry
_PORTS = {(ROOT, "Ports", "Inlet"): True, (ROOT, "Ports", "Outlet"): False}
_MEDIUM_SIZES = ("n", "nProcesses", "nGases")
_NO_UNITS = (f"{ROOT}.Ports.", f"{ROOT}.Interfaces.")  # a plant file cannot name their models
_DEEPEST_VALUE = 20  # levels of names and operations that are followed to work a default out
_SIGNAL_DIRECTIONS = {"RealInput": "input", "RealOutput": "output"}  # connectors of the standard library


@dataclass(frozen=True)
class Port:
    is_inlet: bool
    package: str  # of its kinetics
    size_setting: str | None = None  # the Integer parameter that sizes an array of ports


@dataclass(frozen=True)
class Entry:
    """A variable. `kind` is parameter, input, output or variable; a value that takes compiling is None."""

    kind: str
    type: str = "Real"
    shape: tuple[int | None, ...] = ()
    default: Any = None
    unit: str = ""
    minimum: float | None = None
    maximum: float | None = None
    description: str = ""
    component: str = ""  # the matrix's component whose position is the default, as in `i = ASM1.S_O`
    is_by_component: bool = False  # whether its last subscript counts the components of `Medium`

    @property
    def meaning(self) -> str:
        return f"{self.description} [{self.unit}]".strip() if self.unit not in ("", "1") else self.description


@dataclass
class Outline:
    description: str = ""
    medium: str | None = None  # the kinetics package of the class `Medium`
    is_generic: bool = False  # whether that is replaceable
    needs: tuple[str, ...] = ()  # the components and species that such a matrix must have
    imbalance: str = ""  # why the published model does not conserve
    pumps: dict[str, str] = field(default_factory=dict)  # the input that sets the flow of each pumped outlet
    ports: dict[str, Port] = field(default_factory=dict)
    entries: dict[str, Entry] = field(default_factory=dict)  # with those of sub-models, as `kinetics.mu_A`
    requirements: tuple[Requirement, ...] = ()  # its assertions on parameters alone

    def having(self, kind: str) -> dict[str, Entry]:
        return {name: entry for name, entry in self.entries.items() if entry.kind == kind}


def outline(
    library: Library, name: str, medium: str | None = None, structure: Mapping[str, Any] = {}
) -> Outline:
    """Describe the model `name`, for a kinetics package and values of its Integer and Boolean parameters."""
    if library.packages or not name.startswith(ROOT):
        library = library.with_installed()
    asked = name, medium, sorted(structure.items()), [path.name for path in library.installed]
    key = digest(library.digest, repr(asked), source_digest("modelica"))
    return cached_value("outlines", key, lambda: _outline(find_model(library, name), medium, structure))


def unit_models(library: Library) -> dict[str, str]:
    """Return the description of each model that a plant file can name."""
    names = (name for name in model_names(library) if not name.startswith(_NO_UNITS))
    definitions = {name: find_model(library, name).definition for name in names}
    return {
        name: definition.description
        for name, definition in definitions.items()
        if not (name.startswith(f"{ROOT}.") and "experiment" in definition.annotations)  # a whole plant
    }


def _modification(medium: str | None, structure: Mapping[str, Any]) -> syntax.Modification:
    """Return the modification that sets the structural parameters and redeclares `Medium`."""
    changes = syntax.Modification()
    for name, value in structure.items():
        change = syntax.Modification(value=syntax.Literal(value))
        for part in reversed(name.split(".")):
            change = syntax.Modification(fields=[(part, change)])
        changes.fields += change.fields
    if medium:
        package = syntax.ClassDefinition(MEDIUM, "package", 0, prefixes=frozenset({"replaceable"}))
        package.bases.append(syntax.Base((ROOT, "Kinetics", medium)))
        changes.fields.append((MEDIUM, syntax.Modification(redeclared=package)))
    return changes


def _outline(model: Class, medium: str | None, structure: Mapping[str, Any]) -> Outline:
    instance = Instance(model, Modifier.of(_modification(medium, structure), model.outside), "", frozenset())

    found = Outline(model.definition.description, entries=dict(_entries(instance, on_top=True)))
    if isinstance(package_class := instance.get(MEDIUM), Class):
        found.medium = package_class.resolved.name[-1]
        found.is_generic = "replaceable" in package_class.definition.prefixes
    for member in instance.members():
        kind = _type(member)
        if member.declaration.name == "imbalance":
            found.imbalance = _value(member.modifier.value) or ""
        elif isinstance(kind, Class) and kind.name in _PORTS and _is_public(member):
            found.ports[member.declaration.name] = _port(member, _PORTS[kind.name])
    if isinstance(needs := instance.get("mediumNeeds"), Member) and _type(needs) == "String":
        found.needs = tuple((_value(needs.modifier.value) or "").split())
    if isinstance(pumps := instance.get("pumps"), Member) and _type(pumps) == "String":
        found.pumps = _pumps(pumps, found)
    scalars = {name for name, entry in found.having("parameter").items() if not entry.shape}
    found.requirements = tuple(requirements(instance, scalars))
    return found


def _pumps(member: Member, found: Outline) -> dict[str, str]:
    pumps = {}
    inputs = [name for name, entry in found.having("input").items() if not entry.shape]
    for pair in (_value(member.modifier.value) or "").split():
        port, _, setting = pair.partition("=")
        if port not in found.ports or found.ports[port].is_inlet or setting not in inputs:
            raise member.error(
                f"'pumps' pairs outlets with inputs, as in \"branch=Q\". '{port}' is in no such pair."
            )
        pumps[port] = setting
    return pumps


def _port(member: Member, is_inlet: bool) -> Port:
    size = member.modifier.fields.get("n", Modifier()).value
    if not size or not isinstance(size.expression, syntax.Reference) or len(size.expression.names) < 2:
        raise member.error(f"the port '{member.path}' must name its matrix, as in (n=Medium.n).")
    package = size.scope.find_class(size.expression.names[:-1], size.line).name[-1]
    match member.declaration.dimensions:
        case ():
            return Port(is_inlet, package)
        case (syntax.Reference(((setting, ()),)),) if is_inlet:
            return Port(is_inlet, package, setting)
    raise member.error(
        f"'{member.path}': only inlets form arrays, and an Integer parameter gives their number."
    )


def _entries(instance: Instance, on_top: bool) -> Iterator[tuple[str, Entry]]:
    for member in filter(_is_public, instance.members()):
        kind, declaration = _type(member), member.declaration
        if isinstance(kind, Class) and kind.definition.literals is not None:
            if "constant" not in declaration.prefixes:  # it can be read, but a plant file cannot set it
                yield member.path, replace(_entry(member, ENUMERATION, on_top), kind="variable")
        elif isinstance(kind, Class):
            if kind.name not in _PORTS:
                yield from _submodel_entries(member, kind)
        elif kind in ("Real", "Integer", "Boolean") and "constant" not in declaration.prefixes:
            yield member.path, _entry(member, kind, on_top)


def _submodel_entries(member: Member, kind: Class) -> list[tuple[str, Entry]]:
    try:
        entries = list(_entries(member.instantiate(), on_top=False))
    except UnknownName:  # it builds on a library that only OpenModelica has
        return []
    except InputError:
        if any(Path(kind.file).is_relative_to(library) for library in kind.library.installed):
            return []  # OpenModelica can read more of Modelica than we do
        raise
    if member.declaration.dimensions:  # its elements are set together, and are not read from outside
        return [(name, entry) for name, entry in entries if entry.kind == "parameter"]
    return entries


def _entry(member: Member, kind: str, on_top: bool) -> Entry:
    try:
        _, modifier, prefixes = member.type
    except UnknownName:
        modifier, prefixes = member.modifier, member.declaration.prefixes
        if direction := _SIGNAL_DIRECTIONS.get(member.declaration.type[-1]):
            prefixes |= {direction}

    def attribute(name: str) -> Any:
        return _value(modifier.fields[name].value) if name in modifier.fields else None

    role, default = "variable", attribute("start")
    if "parameter" in prefixes and "final" not in prefixes and not modifier.final:
        # An FMU cannot set a parameter that follows another. A whole number is compiled in, so it can be set.
        follows_another = kind != "Integer" and modifier.value and _names_parameter(modifier.value)
        role = "variable" if follows_another else "parameter"
        if modifier.value:
            default = _value(modifier.value)
    elif on_top and "input" in prefixes and kind == "Real":
        role, default = "input", _value(modifier.value) if modifier.value else default or 0
    elif on_top and "output" in prefixes and kind == "Real":
        role = "output"
    declaration = member.declaration
    shape = tuple(_value(Binding(size, member.scope, declaration.line)) for size in declaration.dimensions)
    limits = attribute("min"), attribute("max")
    entry = Entry(role, kind, shape, default, attribute("unit") or "", *limits, declaration.description)
    if declaration.dimensions and isinstance(last := declaration.dimensions[-1], syntax.Reference):
        entry = replace(entry, is_by_component=tuple(last.names) == (MEDIUM, "n"))
    return replace(entry, component=_component(modifier.value)) if kind == "Integer" else entry


def _component(binding: Binding[Scope] | None) -> str:
    """Return `S_S` for a value such as `Kinetics.ASM1.S_S`."""
    if not binding or not isinstance(binding.expression, syntax.Reference):
        return ""
    *packages, name = binding.expression.names
    is_position = packages[-2:-1] == ["Kinetics"] and name not in _MEDIUM_SIZES
    return name if is_position and isinstance(_value(binding), int) else ""


def _is_public(member: Member) -> bool:
    return not member.is_protected and member.declaration.condition is None


def _type(member: Member) -> Class | str | None:
    """A type of the Modelica Standard Library counts as Real if it is a unit or a signal."""
    try:
        return member.type.kind
    except UnknownName:
        names = member.declaration.type
        return "Real" if names[-1] in _SIGNAL_DIRECTIONS or {"SI", "Units"} & set(names) else None


def _referent(binding: Binding[Scope]) -> Member | None:
    assert isinstance(binding.expression, syntax.Reference)
    first, *rest = binding.expression.names
    found = binding.scope.lookup(first)
    for name in rest:
        found = found.resolved.contents.get(name) if isinstance(found, Class) else None
    return found if isinstance(found, Member) else None


def _names_parameter(binding: Binding[Scope]) -> bool:
    match binding.expression:
        case syntax.Reference():
            member = _referent(binding)
            return member is not None and "parameter" in member.declaration.prefixes
        case syntax.Operation(_, operands) | syntax.Call(_, operands):
            return any(
                _names_parameter(Binding(operand, binding.scope, binding.line)) for operand in operands
            )
    return False


def _value(binding: Binding[Scope] | None, depth: int = 0) -> Any:
    """Evaluate literals, names and arithmetic. Return None for anything else."""
    if binding is None or binding.path or depth > _DEEPEST_VALUE:
        return None
    match binding.expression:
        case syntax.Literal(value):
            return value
        case syntax.Reference(parts) if not any(subscripts for _, subscripts in parts):
            try:
                member = _referent(binding)
            except InputError:
                return None
            return _value(member.modifier.value, depth + 1) if member else None
        case syntax.Operation(symbol, operands):
            values = [
                _value(Binding(operand, binding.scope, binding.line), depth + 1) for operand in operands
            ]
            if symbol == "{}" and None not in values:
                return values
            try:
                return ARITHMETIC[symbol, len(values)](*values)
            except (KeyError, TypeError, ArithmeticError, ValueError):
                return None
    return None
