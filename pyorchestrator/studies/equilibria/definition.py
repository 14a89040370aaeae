"""The file that describes an equilibrium analysis."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from pyorchestrator.documents import Table
from pyorchestrator.errors import Page

MAX_STATES = 40
MAX_VARIANTS = 20
MAX_POINTS = 50

Values = dict[str, float]


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if ends[0] >= ends[1]:
        raise ValueError("give the lower end first, and a higher end after it")
    return ends


Range = Annotated[tuple[float, float], AfterValidator(_rising)]


class Kind(Table):
    """A name for the equilibria in which `variable` is above a level; for all others, without a variable."""

    name: str
    variable: str | None = None
    above: float = 1e-6


class Axis(Table):
    parameter: str
    range: Range


class DiagramTable(Table):
    x: Axis
    y: Axis
    refinements: int = Field(3, ge=0, le=5)

    @model_validator(mode="after")
    def _has_two_parameters(self) -> Self:
        if self.x.parameter == self.y.parameter:
            raise ValueError("x and y name the same parameter. Name two.")
        return self


class PortraitTable(Table):
    x: str
    y: str
    others: dict[str, str | float] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _has_two_states(self) -> Self:
        if self.x == self.y or {self.x, self.y} & set(self.others):
            raise ValueError("x, y and the others must all be different states.")
        return self


class ContractionTable(Table):
    dilution: str
    range: Range
    rates: list[str] = Field(min_length=1)
    bounds: dict[str, str] = Field(default_factory=dict)
    reduced_to: list[str] = Field(default_factory=list)
    set: Values = Field(default_factory=dict)

    @model_validator(mode="after")
    def _dilutes(self) -> Self:
        if self.range[0] <= 0:
            raise ValueError("the range of dilution rates must start above zero.")
        return self


class Variant(Table):
    set: Values = Field(default_factory=dict)
    points: list[Values] = Field(default=[{}], min_length=1, max_length=MAX_POINTS)


class Definition(Table):
    manual_page = Page.EQUILIBRIA

    format: int = 1
    title: str = "Equilibria"
    note: str = ""
    model: str
    packages: list[str] = Field(default_factory=list)
    clock: Literal["s", "d"] = "s"
    set: Values = Field(default_factory=dict)
    states: dict[str, Range] = Field(min_length=1, max_length=MAX_STATES)
    kinds: list[Kind] = Field(default_factory=list)
    diagram: DiagramTable | None = None
    portrait: PortraitTable | None = None
    contraction: ContractionTable | None = None
    variants: dict[str, Variant] = Field({"": Variant()}, min_length=1, max_length=MAX_VARIANTS)
