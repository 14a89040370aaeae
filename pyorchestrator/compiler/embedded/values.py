"""What an expression evaluates to: numbers or symbols, with their Modelica type and variability."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any

from pyorchestrator.compiler.embedded.arithmetic import shape_of
from pyorchestrator.compiler.embedded.flat import is_symbolic
from pyorchestrator.modelica.instance import Class

NUMBERS = ("Real", "Integer")


class Mistake(Exception):
    """An expression breaks a rule of the language. Its evaluator adds the file and the line."""


class Variability(IntEnum):
    CONSTANT = 0
    PARAMETER = 1
    DISCRETE = 2  # changes only at events
    CONTINUOUS = 3


@dataclass(frozen=True)
class Enumeration:
    """Its values are the positions of its literals, from 1."""

    name: str = field(compare=False)
    literals: tuple[str, ...]


Type = str | Enumeration | Class  # a string names a primitive


@dataclass(frozen=True, eq=False)
class Value:
    type: Type
    variability: Variability
    data: Any  # a number, a symbol, a string or an Instance, or an array of them; None if it is absent

    @property
    def shape(self) -> tuple[int, ...]:
        return shape_of(self.data)

    def having(self, data: Any) -> "Value":
        return Value(self.type, self.variability, data)

    def __str__(self) -> str:
        return type_name(self.type) + (str(list(self.shape)) if self.shape else "")


def constant(data: bool | int | float | str) -> Value:
    kind = {bool: "Boolean", int: "Integer", float: "Real", str: "String"}[type(data)]
    return Value(kind, Variability.CONSTANT, data)


def derived(kind: Type, data: Any, operands: Iterable[Value]) -> Value:
    """Return a value that varies as much as its operands do."""
    return Value(kind, max((operand.variability for operand in operands), default=Variability.CONSTANT), data)


def type_of(kind: Class | str) -> Type:
    if isinstance(kind, Class) and kind.definition.literals is not None:
        return Enumeration(kind.definition.name, kind.definition.literals)
    return kind


def type_name(kind: Type) -> str:
    if isinstance(kind, Class):
        return kind.definition.name
    return kind if isinstance(kind, str) else kind.name


def fits(given: Type, wanted: Type) -> bool:
    if isinstance(given, Class) and isinstance(wanted, Class):
        return given.definition is wanted.definition or _parts(given) == _parts(wanted)
    return given == wanted or (given, wanted) == ("Integer", "Real")


def _parts(record: Class) -> set[tuple[str, str | None, int]]:
    """Records go by their parts, and not by their names."""
    kinds = ((member.declaration, member.type.kind) for member in record.contents.members())
    return {
        (part.name, kind if isinstance(kind, str) else None, len(part.dimensions)) for part, kind in kinds
    }


def common_type(*values: Value) -> Type:
    for candidate in values:
        if all(fits(value.type, candidate.type) for value in values):
            return candidate.type
    raise Mistake(f"these do not go together: {' and '.join(dict.fromkeys(map(str, values)))}.")


def require(value: Value, kind: Type, what: str, shape: tuple[int, ...] | None = None) -> Any:
    """Return the data of a value that fits `kind`, and has `shape` if that is given."""
    if not fits(value.type, kind) or shape not in (None, value.shape):
        wanted = type_name(kind) + (str(list(shape)) if shape else "")
        raise Mistake(f"{what} must be {wanted}, not {value}.")
    return value.data


def known(value: Value, kind: Type, what: str) -> Any:
    """Return a scalar that the structure of the model depends on."""
    if is_symbolic(require(value, kind, what, ())):
        raise Mistake(
            f"{what} must be known when compiling, so it cannot depend on a Real parameter or a variable."
        )
    return value.data
