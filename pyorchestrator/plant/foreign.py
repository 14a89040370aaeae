"""The `foreign` table of a unit, and what it resolves to."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, StrictInt, field_validator

from pyorchestrator.archives.fmu import Fmu, Value, Variable
from pyorchestrator.documents import Table

Number = Annotated[float, Field(strict=True)]
Scalar = StrictBool | StrictInt | Number | str


class Pairing(Table):
    """Where the FMU has a variable, a port or an array of the plant's."""

    name: str | None = Field(
        default=None, description="The FMU's variable or array, or a pattern such as in_{}"
    )
    unit: str | None = Field(
        default=None, description="The variable's unit, in place of the one that the FMU declares"
    )
    plant_unit: str | None = Field(default=None, description="The unit of a signal on the plant's side")
    factor: Number | None = Field(
        default=None, description="The plant's value is the FMU's value * factor + offset"
    )
    offset: Number = Field(default=0, description="Added after the factor")
    order: list[str] | None = Field(default=None, description='What the array holds; "" skips an element')
    constant: Number | None = Field(default=None, description="The value of what an outlet lacks")
    absent: StrictBool = Field(
        default=False,
        description="The FMU lacks it: an inlet drops it, and an outlet takes it from the inlet",
    )


class ForeignTable(Table):
    """How a unit's FMU is joined to the plant, and run."""

    clock: Literal["s", "min", "h", "d"] | None = Field(
        default=None, description="The unit of its time; by default, that of its time variable, or s"
    )
    kind: Literal["co-simulation", "model-exchange"] | None = Field(
        default=None,
        description="How it is run; by default, as co-simulation, except for OpenModelica's FMUs",
    )
    inlets: dict[str, str] | None = Field(
        default=None, description='Its inlets and their matrices; "" for the inflow\'s'
    )
    outlets: dict[str, str] | None = Field(default=None, description="Its outlets and their matrices")
    variables: dict[str, Pairing] = Field(
        default={}, description="The FMU's names for the plant's ports and variables"
    )
    parameters: dict[str, Scalar | list[Scalar]] = Field(
        default={}, description="Values of its parameters, in the FMU's own names and units"
    )
    fixed_step: Annotated[Number, Field(ge=1e-6)] | None = Field(
        default=None, description="Seconds in each of its steps"
    )
    restart: StrictBool = Field(
        default=False, description="Start it anew after the search for the steady state"
    )
    save_state: StrictBool = Field(
        default=True, description="Keep its state in checkpoints, if it offers that"
    )
    isolate: StrictBool = Field(default=True, description="Run it in a process of its own")
    timeout: Annotated[Number, Field(gt=0)] | None = Field(
        default=None, description="Seconds that one call may take; by default, 30"
    )

    @field_validator("variables", mode="before")
    @classmethod
    def _spell_out(cls, table: Any) -> Any:
        """Accept a bare name, and dotted keys with or without quotes."""
        if not isinstance(table, dict):
            return table
        entries = _dotted(table, lambda inner: bool(inner) and inner.keys().isdisjoint(Pairing.model_fields))
        return {key: {"name": value} if isinstance(value, str) else value for key, value in entries}

    @field_validator("parameters", mode="before")
    @classmethod
    def _flatten(cls, table: Any) -> Any:
        return dict(_dotted(table, lambda inner: True)) if isinstance(table, dict) else table


def _dotted(table: dict[str, Any], is_group: Callable[[dict[str, Any]], bool]) -> Iterator[tuple[str, Any]]:
    """Undo the nesting that TOML makes of a dotted key, in the inner tables for which `is_group` holds."""
    for key, value in table.items():
        if isinstance(value, dict) and is_group(value):
            yield from ((f"{key}.{rest}", leaf) for rest, leaf in _dotted(value, is_group))
        else:
            yield key, value


@dataclass(frozen=True)
class Tie:
    """The plant's value is the variable's times `factor`, plus `offset`."""

    variable: Variable
    factor: float = 1.0
    offset: float = 0.0

    def to_fmu(self, value: float) -> float:
        return (value - self.offset) / self.factor


@dataclass
class Foreign:
    """The tables go by the unit's Modelica names, such as `outlet.c[3]`."""

    fmu: Fmu
    options: ForeignTable
    packages: dict[str, str] = field(default_factory=dict)  # of the ports whose matrix is stated
    inherited: set[str] = field(default_factory=set)  # the variables of the model that it replaces
    shown: dict[str, Variable] = field(default_factory=dict)  # behind each entry that the FMU adds
    ties: dict[str, Tie] = field(default_factory=dict)
    passed: dict[str, str] = field(default_factory=dict)  # what an outlet takes from an inlet
    constants: dict[str, float] = field(default_factory=dict)  # of outlets
    values: dict[str, Value] = field(default_factory=dict)  # what it starts with, in its own names and units
    warnings: list[str] = field(default_factory=list)  # of what does not fit
    assumptions: list[str] = field(default_factory=list)  # for a run's notes

    @property
    def kind(self) -> str:
        return self.options.kind or self.fmu.usual_kind
