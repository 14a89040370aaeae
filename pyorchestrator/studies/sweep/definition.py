"""The tables and keys of a study file."""

from collections.abc import Collection
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, StrictFloat, StrictInt, model_validator

from pyorchestrator.documents import FileName, Table
from pyorchestrator.errors import Page
from pyorchestrator.matrices.schema import shorthand

MAX_CASES = 100_000
MAX_ENTRIES = 200  # of scenarios, of parameters and of outputs

Value = bool | int | float | str


def dotted(table: Any, entry_keys: Collection[str], prefix: str = "") -> Any:
    """Read `tank5.kLa = 90`, which TOML nests, as if its key were in quotes.

    A table with any of `entry_keys` is an entry, and no part of a name.
    """
    if not isinstance(table, dict):
        return table
    flat: dict[str, Any] = {}
    for key, entry in table.items():
        nested = isinstance(entry, dict) and entry and entry.keys().isdisjoint(entry_keys)
        flat |= dotted(entry, entry_keys, f"{prefix}{key}.") if nested else {prefix + key: entry}
    return flat


def _dotted(table: Any) -> Any:
    return dotted(table, Factor.model_fields)


def check_range(low: float, high: float, scale: str) -> None:
    if not low < high:
        raise ValueError("give the range's lower end first, and a higher one after it")
    if scale == "log" and low <= 0:
        raise ValueError("a range on a log scale must lie above zero")


def _plain(value: object) -> object:
    if not isinstance(value, Value) or (isinstance(value, float) and not abs(value) < float("inf")):
        raise ValueError("give a finite number, true, false or a text")
    return value


Setting = Annotated[Value, BeforeValidator(_plain)]
Settings = Annotated[dict[str, Setting], BeforeValidator(_dotted)]


class Factor(Table):
    """What a design varies: one parameter, or those in `sets` together."""

    values: list[Setting] | None = Field(default=None, min_length=1)
    range: tuple[StrictFloat, StrictFloat] | None = None
    points: StrictInt = Field(default=5, ge=2, le=MAX_CASES)
    scale: Literal["linear", "log"] = "linear"
    sets: list[str] = Field(default_factory=list)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.values is None) == (self.range is None):
            raise ValueError("give a list of values, or range = [low, high]")
        if self.range:
            check_range(*self.range, self.scale)
        if self.values and len(set(self.values)) < len(self.values):
            raise ValueError("a value stands twice. Keep one")
        return self


class Design(Table):
    method: Literal["grid", "oat", "latin", "morris", "sobol"] = "grid"
    samples: StrictInt | None = Field(default=None, ge=2, le=MAX_CASES)
    seed: StrictInt = Field(default=0, ge=0, lt=2**32)


class Output(Table):
    value: str
    title: str = ""
    unit: str = ""


class Conditions(Table):
    """What a study gives for all its cases, and a scenario for its own."""

    plant: str | None = None
    mode: Literal["run", "steady"] = "run"
    days: StrictFloat | None = Field(default=None, gt=0)
    influent: FileName | None = None
    start: Literal["steady", "influent", "cold"] | None = None
    step: StrictFloat | None = Field(default=None, gt=0)
    partition: Literal["groups", "units", "fused"] = "groups"
    set: Settings = Field(default_factory=dict)


class Scenario(Conditions):
    title: str = ""
    published: dict[str, StrictFloat] = Field(default_factory=dict)
    source: str = ""


class Published(Table):
    scenario: str | None = None
    at: Settings = Field(default_factory=dict)
    label: str = "published"
    source: str = ""
    values: dict[str, StrictFloat]


class Finding(Table):
    claim: str
    holds: Annotated[
        list[str], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)
    ] = Field(min_length=1)
    note: str = ""


class Heading(Conditions):
    """The top of a study file or a fit file."""

    format: int = 1
    title: str = ""
    note: str = ""
    timeout: StrictFloat | None = Field(default=None, gt=0, le=1e6)  # s for one case


class StudyFile(Heading):
    manual_page = Page.SWEEPS

    outputs: dict[str, Annotated[Output, shorthand("value")]] = Field(default={}, max_length=MAX_ENTRIES)
    scenarios: dict[str, Scenario] = Field(default={}, max_length=MAX_ENTRIES)
    design: Design = Field(default_factory=Design)
    parameters: Annotated[dict[str, Annotated[Factor, shorthand("values")]], BeforeValidator(_dotted)] = (
        Field(default={}, max_length=MAX_ENTRIES)
    )
    published: list[Published] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)
