"""Modifiers with their scopes, and how those from further out override those from further in."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Generic, NamedTuple, Protocol, TypeVar

from pyorchestrator.errors import InputError
from pyorchestrator.modelica import syntax


class Text(Protocol):
    """All that a modifier needs of the scope in which it is written."""

    def error(self, line: int, message: str) -> InputError: ...


ScopeT = TypeVar("ScopeT", bound=Text)


class Position(NamedTuple):
    """One element of an array of components."""

    at: tuple[int, ...]
    shape: tuple[int, ...]


class Declared(NamedTuple, Generic[ScopeT]):
    element: syntax.ClassDefinition | syntax.Component
    scope: ScopeT


@dataclass(frozen=True)
class Binding(Generic[ScopeT]):
    """An expression in its scope. `path` picks an array element or a record field of its value."""

    expression: syntax.Expression
    scope: ScopeT
    line: int
    path: tuple[Position | str, ...] = ()
    each: tuple[bool, ...] = ()  # for each name that leads to it, whether it had `each`

    def has_each(self, depth: int) -> bool:
        """Tell whether it holds for every element of the component that is `depth` names before it."""
        return 0 < depth <= len(self.each) and self.each[-depth]


@dataclass(frozen=True)
class Modifier(Generic[ScopeT]):
    """Merging never raises, since OpenModelica may accept more. An illegal merge is kept as `mistake`."""

    value: Binding[ScopeT] | None = None
    fields: dict[str, Modifier[ScopeT]] = field(default_factory=dict)
    final: bool = False
    redeclared: tuple[Declared[ScopeT], ...] = ()  # the outermost first
    place: tuple[ScopeT, int] | None = None  # where it is written
    mistake: InputError | None = None
    is_split: bool = False  # the whole has a value, and so has a part, at the same level or further out

    @staticmethod
    def of(source: syntax.Modification, scope: ScopeT, each: tuple[bool, ...] = ()) -> Modifier[ScopeT]:
        fields: dict[str, Modifier[ScopeT]] = {}
        for name, written in source.fields:
            inner = Modifier.of(written, scope, (*each, written.each))
            fields[name] = inner.beside(fields[name]) if name in fields else inner
        value = Binding(source.value, scope, source.line, each=each) if source.value else None
        redeclared = (Declared(source.redeclared, scope),) if source.redeclared else ()
        is_split = bool(value) and _has_values(fields)
        return Modifier(value, fields, source.final, redeclared, (scope, source.line), None, is_split)

    @property
    def is_empty(self) -> bool:
        return not (self.value or self.fields or self.redeclared)

    def error(self, message: str) -> InputError:
        return self.place[0].error(self.place[1], message) if self.place else InputError(message)

    def over(self, inner: Modifier[ScopeT]) -> Modifier[ScopeT]:
        """Merge with a modifier from further inside, which this one overrides."""
        fields = dict(inner.fields)
        for name, outer in self.fields.items():
            fields[name] = outer.over(fields[name]) if name in fields else outer
        mistake = self.mistake or inner.mistake
        if inner.final and not self.is_empty:
            mistake = self.error("this modifies something that is final. Leave the modifier out.")
        redeclared = self.redeclared + inner.redeclared
        place = self.place or inner.place
        if self.value:
            is_split = self.is_split
        else:
            is_split = inner.is_split or (bool(inner.value) and _has_values(self.fields))
        return Modifier(
            self.value or inner.value, fields, self.final or inner.final, redeclared, place, mistake, is_split
        )

    def beside(self, other: Modifier[ScopeT]) -> Modifier[ScopeT]:
        """Merge with a modifier of the same list, as in `(x.start=1, x.fixed=true)`."""
        fields = dict(other.fields)
        for name, part in self.fields.items():
            fields[name] = part.beside(fields[name]) if name in fields else part
        merged = replace(self.over(replace(other, fields={}, final=False)), fields=fields)
        if (self.value and other.value) or (self.redeclared and other.redeclared):
            return replace(merged, mistake=self.error("this is modified twice in one list. Leave one out."))
        return replace(
            merged, final=self.final or other.final, is_split=bool(merged.value) and _has_values(fields)
        )

    def element(self, position: Position, depth: int = 0) -> Modifier[ScopeT]:
        """Return the part of this modifier that applies to one element of an array of components."""
        if not position.shape:
            return self
        value = self.value
        if value and not value.has_each(depth):
            value = replace(value, path=(*value.path, position))
        fields = {name: inner.element(position, depth + 1) for name, inner in self.fields.items()}
        return replace(self, value=value, fields=fields)

    def for_each(self) -> Modifier[ScopeT]:
        """Return the attributes of a type, which hold for every element of an array of it."""
        fields = {
            name: replace(inner, value=inner.value and replace(inner.value, each=(True,)))
            for name, inner in self.fields.items()
        }
        return replace(self, fields=fields)


def _has_values(fields: dict[str, Modifier[ScopeT]]) -> bool:
    return any(inner.value or _has_values(inner.fields) for inner in fields.values())
