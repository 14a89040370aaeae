"""The tables and keys of an interface file."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, StrictBool, StrictFloat

from pyorchestrator.documents import Table
from pyorchestrator.errors import Page
from pyorchestrator.matrices.schema import (
    MAX_COMPONENTS,
    MAX_NAMED,
    Arithmetic,
    ParameterTable,
    VariableTable,
    shorthand,
)

MAX_REPAIRS = 32
MAX_SOURCES = 16  # of one repair
MAX_OUTSIDE = 32
MAX_CHECKS = 32

Shares = Annotated[
    dict[str, Arithmetic], BeforeValidator(lambda value: {value: 1} if isinstance(value, str) else value)
]
Names = Annotated[list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]


def _unknown_amounts(value: object) -> object:
    names = [value] if isinstance(value, str) else value
    listed = isinstance(names, list) and all(isinstance(name, str) for name in names)
    return dict.fromkeys(names) if isinstance(names, list) and listed else value


class OutsideTable(Table):
    formula: str | dict[str, Arithmetic]
    unit: str = "mol/m3"


class ReactionTable(Table):
    """`to` maps each product to its share of the basis, or to None where the basis alone decides."""

    description: str = ""
    to: Annotated[dict[str, Arithmetic | None], BeforeValidator(_unknown_amounts)] = Field({})
    basis: Names = Field([])
    compensation: dict[str, Shares] = Field({})


class TransformationTable(ReactionTable):
    sources: dict[str, Arithmetic] = Field({}, alias="from")
    per: Literal["source", "destination"] = "source"


class RepairTable(ReactionTable):
    lifts: str
    sources: Names = Field(alias="from", min_length=1, max_length=MAX_SOURCES)
    when: Arithmetic = "1"


class FeedCheckTable(Table):
    when: list[str] = Field(min_length=1, max_length=16)
    warning: str = Field(min_length=1, max_length=1000)


class ContentsTable(Table):
    origin: dict[str, dict[str, Arithmetic]] = Field({})
    destination: dict[str, dict[str, Arithmetic]] = Field({})


class InterfaceFile(Table):
    manual_page = Page.INTERFACES

    format: int = 1
    title: str = ""
    source: str = ""
    notes: list[str] = Field([])
    origin: str
    destination: str
    composition: Literal["content", "substance"] = "content"
    temperature: Arithmetic = "T"
    equilibrium_temperature: Arithmetic = "T"
    protons: str | None = None
    record_compensation: StrictBool = False
    dropped: list[str] = Field([])
    parameters: dict[str, Annotated[ParameterTable, shorthand("value")]] = Field({}, max_length=MAX_NAMED)
    inputs: dict[str, Annotated[ParameterTable, shorthand("value")]] = Field({}, max_length=MAX_NAMED)
    variables: dict[str, Annotated[VariableTable, shorthand("expression")]] = Field({}, max_length=MAX_NAMED)
    contents: ContentsTable = Field(default_factory=lambda: ContentsTable(origin={}, destination={}))
    outside: dict[str, Annotated[OutsideTable, shorthand("formula")]] = Field({}, max_length=MAX_OUTSIDE)
    compensation: dict[str, Shares] = Field({})
    transformations: dict[str, Annotated[TransformationTable, shorthand("to")]] = Field(
        min_length=1, max_length=MAX_COMPONENTS
    )
    added: dict[str, Arithmetic] = Field({})
    repairs: dict[str, RepairTable] = Field({}, max_length=MAX_REPAIRS)
    checks: dict[str, FeedCheckTable] = Field({}, max_length=MAX_CHECKS)
    sample: dict[str, StrictFloat] = Field({})
