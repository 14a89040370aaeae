"""What an FMU says about itself, as plain data."""

import math
import re
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from pathlib import Path

CO_SIMULATION, MODEL_EXCHANGE = "co-simulation", "model-exchange"
REAL_TYPES = ("Real", "Float64", "Float32")
_TYPE_RANGES: dict[str, tuple[float, float]] = {
    **{f"Int{bits}": (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) for bits in (8, 16, 32, 64)},
    **{f"UInt{bits}": (0, 2**bits - 1) for bits in (8, 16, 32, 64)},
    **dict.fromkeys(("Integer", "Enumeration"), (-(2**31), 2**31 - 1)),
    "Float32": (-3.4028235e38, 3.4028235e38),
}

Value = bool | int | float | str


def subscript(index: tuple[int, ...]) -> str:
    """Return a zero-based index as Modelica and FMI write it."""
    return f"[{','.join(str(position + 1) for position in index)}]" if index else ""


def scalar_names(name: str, *shape: int) -> list[str]:
    """Return the names of an array's elements, row by row. With no shape, return `[name]`."""
    return [name + subscript(index) for index in product(*map(range, shape))]


@dataclass(frozen=True)
class Variable:
    """One scalar. An element of an FMI 3.0 array is named `x[1]` or `x[1,2]`, as FMI 2.0 would have it."""

    name: str
    reference: int
    type: str
    causality: str
    variability: str
    is_settable: bool  # before the simulation starts
    unit: str
    start: Value | None
    description: str
    minimum: float | None
    maximum: float | None
    follows: frozenset[int] | None  # references of what an output depends on at once; None if unstated
    index: int = 0  # among the `size` values that share the reference
    size: int = 1
    is_difference: bool = False  # FMI's relativeQuantity: a unit's offset does not apply
    items: tuple[tuple[str, int], ...] = ()  # of an enumeration: each name and its number

    @property
    def is_number(self) -> bool:
        return self.type != "String"

    @property
    def is_parameter(self) -> bool:
        return self.causality in ("parameter", "structuralParameter")

    @property
    def limits(self) -> tuple[float, float]:
        """The least and the most that it may be, by its type, its items, `min` and `max`."""
        low, high = _TYPE_RANGES.get(self.type, (-math.inf, math.inf))
        if numbers := [number for _, number in self.items]:
            low, high = min(numbers), max(numbers)
        return (
            low if self.minimum is None else max(low, self.minimum),
            high if self.maximum is None else min(high, self.maximum),
        )


@dataclass(frozen=True)
class ContinuousState:
    name: str
    nominal: float
    is_unbounded: bool
    needs: tuple[int, ...] | None  # the positions of the states that its rate depends on; None if unstated


@dataclass(frozen=True)
class Sources:
    files: list[str]
    definitions: list[str]  # NAME or NAME=VALUE


@dataclass(frozen=True)
class Kind:
    """What the FMU offers for one of its two interfaces: co-simulation or model exchange."""

    identifier: str
    capabilities: list[str]
    sources: Sources
    has_variable_step: bool
    internal_step: float | None  # in the FMU's unit of time

    @property
    def can_save(self) -> bool:
        """Whether it offers its state as bytes. FMI 2.0 and 3.0 spell this differently."""
        return {"cangetandsetfmustate", "canserializefmustate"} <= set(map(str.lower, self.capabilities))


@dataclass(frozen=True)
class Fmu:
    path: Path
    digest: str
    version: int
    name: str
    tool: str
    description: str
    token: str
    kinds: dict[str, Kind]
    binaries: list[str]  # their paths in the archive
    variables: dict[str, Variable]
    units: dict[str, dict[str, float]]  # the powers of the SI base units, with `factor` and `offset`
    experiment: dict[str, float]  # of startTime, stopTime, stepSize and tolerance
    time_unit: str
    states: list[ContinuousState]  # in the order of model exchange
    indicators: int  # of events
    log_categories: list[str]
    aliases: dict[str, str] = field(default_factory=dict)  # FMI 3.0: the variable's name, by its alias
    hidden_at_start: frozenset[str] = frozenset()  # the variables that may not be read in initialization mode

    @property
    def platforms(self) -> list[str]:
        return sorted({path.split("/")[1] for path in self.binaries})

    @property
    def usual_kind(self) -> str:
        """The interface to use where the user names none: co-simulation, if the FMU has a sound one.

        OpenModelica's is one explicit Euler step by default, which fails on stiff models.
        """
        is_weak = self.tool.startswith("OpenModelica") and MODEL_EXCHANGE in self.kinds
        return MODEL_EXCHANGE if is_weak or CO_SIMULATION not in self.kinds else CO_SIMULATION

    def provenance(self, name: str, kind: str) -> dict[str, str]:
        """Return its entry in a summary's `fmus`."""
        made = {"name": name, "compiler": "foreign", "version": self.tool}
        return made | {"file": self.path.name, "fmi": f"{self.version}.0 {kind}", "hash": self.digest}

    def having(self, causality: str) -> list[Variable]:
        return [
            variable
            for variable in self.variables.values()
            if variable.causality == causality and variable.is_number
        ]

    @cached_property
    def arrays(self) -> dict[str, list[Variable]]:
        """The elements of each array in order, whether they count from 0 or from 1."""
        found: dict[str, list[tuple[list[int], Variable]]] = {}
        for name, variable in self.variables.items():
            if element := re.fullmatch(r"(.+)\[(\d{1,9}(?:, ?\d{1,9})*)\]", name):
                found.setdefault(element[1], []).append((list(map(int, element[2].split(","))), variable))
        return {
            name: [variable for _, variable in sorted(elements, key=lambda entry: entry[0])]
            for name, elements in found.items()
        }
