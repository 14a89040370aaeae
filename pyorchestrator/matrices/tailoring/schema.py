"""The tables and keys of a list of transformations."""

from typing import Annotated

from pydantic import Field, StrictBool, StrictFloat

from pyorchestrator.documents import Table
from pyorchestrator.errors import Page
from pyorchestrator.matrices.schema import (
    MAX_NAMED,
    Arithmetic,
    CheckTable,
    DerivedTable,
    ParameterTable,
    VariableTable,
    shorthand,
)

Names = Annotated[list[str], Field(default_factory=list, max_length=MAX_NAMED)]
Variables = dict[str, Annotated[VariableTable, shorthand("expression")]]


class ConditionEntry(Table):
    lacks: Names


class ProcessEntry(Table):
    description: str = ""
    populations: Names
    components: Names
    conditions: Names


class ComponentEntry(Table):
    description: str = ""
    unit: str
    formula: str | dict[str, Arithmetic] | None = None
    mass_fractions: dict[str, Arithmetic] | None = None
    source: str = ""
    particulate: StrictBool = False
    signed: StrictBool = False
    pressure: str | None = None
    always: StrictBool = False
    start: StrictFloat = 0.0
    nominal: StrictFloat = Field(1.0, gt=0)


class EquilibriumEntry(Table):
    description: str = ""
    species: list[str] = Field(min_length=2, max_length=6)
    constants: list[Arithmetic] = Field(min_length=1)


class TransformationEntry(Table):
    each: dict[str, Annotated[list[str], Field(min_length=1)]] = Field({}, max_length=4)
    description: str = ""
    needs: list[str] = Field(min_length=1)
    condition: str | None = None
    rate: Arithmetic
    stoichiometry: dict[str, Arithmetic] = Field(min_length=1)


class ListFile(Table):
    manual_page = Page.TRANSFORMATIONS

    format: int = 1
    source_sinks: dict[str, str]
    conditions: dict[str, ConditionEntry] = Field(max_length=MAX_NAMED)
    processes: dict[str, ProcessEntry] = Field(max_length=MAX_NAMED)
    components: dict[str, ComponentEntry] = Field(max_length=MAX_NAMED)
    equilibria: dict[str, EquilibriumEntry] = Field(max_length=MAX_NAMED)
    transformations: dict[str, TransformationEntry] = Field(max_length=MAX_NAMED)
    parameters: dict[str, ParameterTable] = Field(max_length=MAX_NAMED)
    inputs: dict[str, ParameterTable] = Field(max_length=MAX_NAMED)
    variables: Variables = Field(max_length=MAX_NAMED)
    derived: dict[str, Annotated[DerivedTable, shorthand("expression")]] = Field(max_length=MAX_NAMED)
    checks: dict[str, CheckTable] = Field({}, max_length=MAX_NAMED)
