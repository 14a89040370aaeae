"""Modelica's name lookup and inheritance. Nothing is instantiated until it is asked for."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from pyorchestrator.archives.fmu import subscript
from pyorchestrator.errors import InputError, Page, nearest_name, see, suggest
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.library import ROOT, STANDARD_LIBRARY_ADVICE, Library, Stored, package_name
from pyorchestrator.modelica.modifiers import Declared, Modifier, Position

PRIMITIVES = ("Real", "Integer", "Boolean", "String")
MODEL_KINDS = ("model", "block", "class")
VARIABILITIES = frozenset({"constant", "parameter", "discrete"})
DIRECTIONS = frozenset({"input", "output"})
MAX_DEPTH = 40


class UnknownName(InputError):
    """A name that no source in view defines. It may be in the Modelica Standard Library."""


@dataclass(frozen=True)
class Scope:
    """Where a name is looked up: an instance, seen from the text of one of its classes."""

    instance: Instance
    text: Class

    def error(self, line: int, message: str) -> InputError:
        return InputError(message, self.text.file, line)

    def lookup(self, name: str) -> Class | Member | None:
        definition, library = self.text.definition, self.text.library
        if name.startswith("."):
            return find(library, (name[1:],))
        if found := self.instance.get(name, self.text):
            return found
        if name in definition.imports:
            return find(library, definition.imports[name])
        imported = [found for path in definition.wildcard_imports if (found := find(library, (*path, name)))]
        if len(imported) > 1:
            raise self.error(definition.line, f"more than one import gives '{name}'. Import it by its name.")
        if imported or "encapsulated" in definition.prefixes:
            return next(iter(imported), None)
        return self.text.enclosing.lookup(name) if self.text.enclosing else find(library, (name,))

    def find_class(self, names: tuple[str, ...], line: int) -> Class:
        found = _descend(self.lookup(names[0]), names[1:])
        if not isinstance(found, Class):
            advice = f" {STANDARD_LIBRARY_ADVICE}" if names[0].lstrip(".") == "Modelica" else ""
            raise UnknownName(f"'{'.'.join(names)}' is not a known class.{advice}", self.text.file, line)
        return found.resolved


@dataclass(eq=False)
class Class:
    definition: syntax.ClassDefinition
    name: tuple[str, ...]
    library: Library
    file: str
    enclosing: Scope | None
    folder: Path | None = None
    modifier: Modifier[Scope] = field(default_factory=Modifier)  # from outside, and of a short definition
    replaced: tuple[Declared[Scope], ...] = ()  # what it redeclares, the original last
    is_protected: bool = False

    @cached_property
    def contents(self) -> Instance:
        """The class as a package: its constants and nested classes."""
        # Store it before it is filled, since a base class may be found through an import of its elements.
        found = self.contents = Instance(self, Modifier(), ".".join(self.name), frozenset(), bare=True)
        try:
            found.fill()
        except InputError:
            del self.contents
            raise
        return found

    @cached_property
    def outside(self) -> Scope:
        """Where a name is looked up without the class's own elements."""
        return Scope(Instance(self, Modifier(), "", frozenset(), bare=True), self)

    @cached_property
    def resolved(self) -> Class:
        """The package that this one merely renames, or else this class."""
        definition = self.definition
        if definition.kind == "package" and len(definition.bases) == 1 and not definition.elements:
            base = definition.bases[0]
            is_changed = base.modification.fields or self.modifier.fields or self.folder
            if not is_changed and self.enclosing and base.names != self.name[-1:]:
                return self.outside.find_class(base.names, definition.line)
        return self


class FullType(NamedTuple):
    """A component's class or primitive type, with the modifiers and prefixes that type definitions add."""

    kind: Class | str
    modifier: Modifier[Scope]
    prefixes: frozenset[str]


@dataclass(eq=False)
class Member:
    """A component of an instance."""

    declaration: syntax.Component
    scope: Scope
    modifier: Modifier[Scope]
    owner: Instance
    replaced: tuple[Declared[Scope], ...] = ()  # what it redeclares, the original last
    is_protected: bool = False

    @property
    def path(self) -> str:
        return f"{self.owner.path}.{self.declaration.name}".lstrip(".")

    def error(self, message: str) -> InputError:
        return self.scope.error(self.declaration.line, message)

    @cached_property
    def declarations(self) -> list[tuple[syntax.Component, Scope]]:
        """Its declaration, and then those that it redeclares, which supply what it leaves out."""
        declared = [Declared(self.declaration, self.scope), *self.replaced]
        return [(element, scope) for element, scope in declared if isinstance(element, syntax.Component)]

    @cached_property
    def lineage(self) -> list[Class | str]:
        """Its class, and the chain of types that this class is derived from, as in `type A = B`."""
        names, scope, line = self.declaration.type, self.scope, self.declaration.line
        lineage: list[Class | str] = []
        while not (len(names) == 1 and names[0] in PRIMITIVES):
            lineage.append(found := scope.find_class(names, line))
            definition = found.definition
            if (
                definition.kind not in ("type", "connector")
                or definition.elements
                or len(definition.bases) != 1
            ):
                return lineage
            if len(lineage) > MAX_DEPTH:
                raise self.error(f"the type '{definition.name}' is defined in terms of itself.")
            names, scope, line = definition.bases[0].names, found.outside, definition.line
        return [*lineage, names[0]]

    @cached_property
    def type(self) -> FullType:
        prefixes = self.owner.prefixes | self.declaration.prefixes
        for declaration, _ in self.declarations[1:]:
            for alternatives in (VARIABILITIES, DIRECTIONS):
                if not prefixes & alternatives:
                    prefixes |= declaration.prefixes & alternatives
        if self.is_protected:
            prefixes |= {"protected"}
        modifier, last = self.modifier, self.lineage[-1]
        for found in self.lineage:
            if not isinstance(found, Class):
                continue
            prefixes |= found.definition.type_prefixes
            modifier = modifier.over(found.modifier.for_each())
            for base in found.definition.bases:
                modifier = modifier.over(Modifier.of(base.modification, found.outside).for_each())
        if isinstance(last, Class) and last.definition.literals is None:
            return FullType(self.lineage[0], self.modifier, prefixes)
        return FullType(last, modifier, prefixes)

    def instantiate(self, position: Position | None = None) -> Instance:
        kind, modifier, prefixes = self.type
        assert isinstance(kind, Class)
        if self.path.count(".") > MAX_DEPTH:
            raise self.error(f"'{'.'.join(kind.name)}' contains itself.")
        inherited = prefixes & (VARIABILITIES | DIRECTIONS | {"protected", "final"})
        if kind.definition.kind not in ("record", "connector"):
            inherited &= {"protected"}
        position = position or Position((), ())
        return Instance(kind, modifier.element(position), self.path + subscript(position.at), inherited)


class Instance:
    """A class with its modifiers applied and its base classes merged in."""

    def __init__(
        self, of: Class, modifier: Modifier[Scope], path: str, prefixes: frozenset[str], bare: bool = False
    ) -> None:
        self.of, self.modifier, self.path, self.prefixes = of, modifier, path, prefixes
        self.elements: dict[str, Class | Member] = {}
        self.scopes: list[Scope] = []  # one for the class and one for each base class
        self.bases: dict[Class, list[Class]] = {}
        self.twice: list[tuple[Class | Member, Class | Member]] = []  # elements that share a name
        self._visible: dict[Class, set[str]] = {}  # a base class does not see what extends it
        if not bare:
            self.fill()

    def fill(self) -> None:
        order = self._merge(self.of, self.modifier, (), False)
        self.elements = {name: self.elements[name] for name in (*order, *self.elements)}

    def get(self, name: str, seen_from: Class | None = None) -> Class | Member | None:
        text = seen_from or self.of
        if name in self._visible.get(text, ()):
            return self.elements[name]
        if text in self._visible and name not in self.elements and text.definition.kind == "package":
            full_name = (*text.name, name)
            if stored := text.library.load(full_name, text.folder):
                self.elements[name] = _class(stored, full_name, text.library, Scope(self, text))
                self._visible[text].add(name)
                return self.elements[name]
        inherited = (self.get(name, base) for base in self.bases.get(text, ()))
        return next(filter(None, inherited), None)

    def members(self) -> Iterator[Member]:
        return (element for element in list(self.elements.values()) if isinstance(element, Member))

    def _merge(
        self, text: Class, modifier: Modifier[Scope], heirs: tuple[Class, ...], is_protected: bool
    ) -> list[str]:
        """Add the elements of `text` and its bases, and return their names in order."""
        definition, scope = text.definition, Scope(self, text)
        if len(heirs) > MAX_DEPTH or text in heirs:
            raise scope.error(definition.line, f"'{definition.name}' extends itself.")
        if text not in self._visible:  # equations that are inherited twice count once
            self.scopes.append(scope)
        modifier = modifier.over(text.modifier)
        redeclarations = self._add_elements(scope, modifier, is_protected)
        declared = self._visible[text]
        # Look all bases up before merging any, or else one could be found among another's elements.
        self.bases[text] = []
        written_bases = [base for base in definition.bases if not _is_icon(base, definition)]
        finder = text.outside if definition.is_short else scope
        bases = self.bases[text] = [finder.find_class(base.names, definition.line) for base in written_bases]
        redeclared, inherited = Modifier.of(redeclarations, scope), []
        order: list[tuple[int, str]] = []
        for written_base, base in zip(written_bases, bases, strict=True):
            given = Modifier.of(written_base.modification, scope)
            hidden = is_protected or written_base.is_protected
            names = self._merge(base, modifier.over(redeclared).over(given), (*heirs, text), hidden)
            _check_known(given, names, base)
            inherited += names
            order += [(written_base.position, name) for name in names]
        _check_known(redeclared, inherited, text)
        order += [(position, name) for position, name in enumerate(definition.elements) if name in declared]
        names = [name for _, name in sorted(order, key=lambda entry: entry[0])]
        _check_known(text.modifier if heirs else modifier, names, text)
        return names

    def _add_elements(
        self, scope: Scope, modifier: Modifier[Scope], is_protected: bool
    ) -> syntax.Modification:
        """Add what one class declares. Return its `redeclare` elements, as a modification of its bases."""
        definition = scope.text.definition
        redeclarations = syntax.Modification(definition.line)
        declared = self._visible[scope.text] = set()
        for name, element in definition.elements.items():
            if "redeclare" in element.prefixes:
                written = replace(element.modification, line=element.line, redeclared=element)
                redeclarations.fields.append((name, written))
                continue
            created = self._element(Declared(element, scope), modifier)
            created.is_protected = is_protected or "protected" in element.prefixes
            if self.elements.setdefault(name, created) is not created:
                self.twice.append((self.elements[name], created))
            declared.add(name)
        return redeclarations

    def _element(self, original: Declared[Scope], outer: Modifier[Scope]) -> Class | Member:
        name = original.element.name
        modifier = outer.fields.get(name, Modifier())
        if outer.value:
            field_value = replace(outer.value, path=(*outer.value.path, name), each=())
            modifier = Modifier(field_value, place=outer.place).over(modifier)
        (element, scope), *replaced = (*modifier.redeclared, original)
        constraint = original.element.constraint
        # A constraint's modifiers outlast a redeclaration. Without one, the declaration's own do.
        if not (replaced and constraint):
            declared = Modifier.of(original.element.modification, original.scope)
            modifier = modifier.over(replace(declared, final="final" in original.element.prefixes))
        if constraint:
            modifier = modifier.over(Modifier.of(constraint.modification, original.scope))
        if isinstance(element, syntax.Component):
            return Member(element, scope, modifier, self, tuple(replaced))
        library, file = self.of.library, scope.text.file
        modifier = replace(modifier, redeclared=(), final=False)
        return Class(element, (*scope.text.name, name), library, file, scope, None, modifier, tuple(replaced))


def _is_icon(base: syntax.Base, heir: syntax.ClassDefinition) -> bool:
    """Tell whether a base class is only an icon: the standard library's, or any that a package extends."""
    return "Icons" in base.names[:-1] and (base.names[0].lstrip(".") == "Modelica" or heir.kind == "package")


def _check_known(modifier: Modifier[Scope], names: list[str], text: Class) -> None:
    for name, inner in modifier.fields.items():
        if name not in names:
            raise inner.error(f"'{text.definition.name}' has no '{name}'. {suggest(name, names)}")


def class_named(names: tuple[str, ...], scope: Scope, line: int) -> Class | str:
    """Return the class or the primitive type that a component of the type `names` would have."""
    component = syntax.Component("", names, frozenset(), (), syntax.Modification(), None, "", line)
    return Member(component, scope, Modifier(), scope.instance).type.kind


def find(library: Library, names: tuple[str, ...]) -> Class | Member | None:
    """Look a full name up from the top."""
    return _descend(_top_level(library, names[0]), names[1:])


def find_model(library: Library, name: str) -> Class:
    """Return the model or block with the full name `name`."""
    names = tuple(name.split("."))
    found = find(library, names) if all(map(str.isidentifier, names)) else None
    if not isinstance(found, Class):
        advice = STANDARD_LIBRARY_ADVICE if names[0] == "Modelica" else _nearest_model(library, names[-1])
        raise UnknownName(f"'{name}' is not a known model. {advice} {see(Page.UNITS)}")
    if found.definition.kind not in MODEL_KINDS or found.definition.partial:
        raise InputError(f"'{name}' is not a complete model or block. {_nearest_model(library, names[-1])}")
    return found


def _nearest_model(library: Library, class_name: str) -> str:
    """Judge by the last part of each name, since the packages alone make any two look alike."""
    names = model_names(library)
    nearest = nearest_name(class_name, (name.rpartition(".")[2] for name in names))
    meant = [name for name in names if name.endswith(f".{nearest}")]
    return f"Did you mean '{meant[0]}'?" if nearest and meant else "`plantwide list` shows the models."


def model_names(library: Library) -> list[str]:
    """Return the full name of every complete model or block in a folder package."""

    def below(found: Class | Member | None) -> Iterator[str]:
        if not isinstance(found, Class) or found.definition.partial:
            return
        if found.definition.kind in MODEL_KINDS:
            yield ".".join(found.name)
        elif found.definition.kind == "package" and found.name[:2] != (ROOT, "Kinetics"):
            files = sorted(path.stem for path in found.folder.iterdir()) if found.folder else []
            for member in dict.fromkeys([*found.definition.elements, *files]):
                if member != "package":
                    yield from below(found.contents.get(member))

    return [name for root in library.roots for name in below(find(library, (package_name(root),)))]


@lru_cache(maxsize=16)
def _top_level(library: Library, name: str) -> Class | None:
    stored = library.load((name,), None)
    return _class(stored, (name,), library, None) if stored else None


def _descend(found: Class | Member | None, names: tuple[str, ...]) -> Class | Member | None:
    for name in names:
        found = found.resolved.contents.get(name) if isinstance(found, Class) else None
        if found and found.is_protected:
            return None
    return found


def _class(stored: Stored, name: tuple[str, ...], library: Library, enclosing: Scope | None) -> Class:
    found = Class(stored.definition, name, library, stored.file, enclosing, stored.folder)
    found.modifier = Modifier.of(stored.definition.modification, found.outside)
    return found
