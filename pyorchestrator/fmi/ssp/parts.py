"""A system of FMUs with its hierarchy flattened, and what happens to a value along a connection."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from pyorchestrator.archives.fmu import Fmu, Value
from pyorchestrator.errors import InputError


class End(NamedTuple):
    """A connector or variable. `owner` is its element's dotted path, and empty for the outermost system."""

    owner: str
    name: str

    def __str__(self) -> str:
        return f"{self.owner}.{self.name}" if self.owner else self.name


@dataclass(frozen=True)
class Transform:
    """Looks a value up in `table`, where it is listed, and then scales it."""

    factor: float = 1.0
    offset: float = 0.0
    table: Mapping[float, float] = field(default_factory=dict)

    def __call__(self, value: float) -> float:
        return self.table.get(value, value) * self.factor + self.offset

    def then(self, other: "Transform") -> "Transform":
        """Return the one transform that applies this one first, and `other` second."""
        if not other.table:
            offset = self.offset * other.factor + other.offset
            return Transform(self.factor * other.factor, offset, self.table)
        if (self.factor, self.offset) != (1, 0):
            raise InputError("a scaled value cannot be looked up in a mapping. Drop one of the two.")
        halfway = {key: self(key) for key in (*self.table, *other.table)}
        table = {key: other.table.get(value, value) for key, value in halfway.items()}
        return Transform(other.factor, other.offset, table)


@dataclass
class Element:
    fmu: Fmu
    kind: str
    values: dict[str, Value] = field(default_factory=dict)


@dataclass
class System:
    name: str
    path: Path
    start: float  # s
    stop: float | None
    step: float | None = None
    elements: dict[str, Element] = field(default_factory=dict)
    links: dict[End, tuple[End, Transform]] = field(default_factory=dict)  # the origin of each FMU's input
    inputs: dict[str, str] = field(default_factory=dict)  # the system's own, with their units
    outputs: dict[str, tuple[End, Transform, str]] = field(default_factory=dict)  # to record, with units
    warnings: list[str] = field(default_factory=list)
