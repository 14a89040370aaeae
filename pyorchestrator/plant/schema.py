"""The tables of a plant file."""

from datetime import datetime
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, ConfigDict, Field, StrictBool

from pyorchestrator.documents import FileName, Table
from pyorchestrator.errors import Page
from pyorchestrator.plant.foreign import ForeignTable
from pyorchestrator.series.influent import InfluentOptions
from pyorchestrator.series.options import ReadOptions

MOST_UNITS = 2000
MOST_DAYS = 100_000
SHORTEST_STEP = 0.01  # minutes

Number = Annotated[float, Field(strict=True)]
Days = Annotated[Number, Field(ge=1e-3 / 86400, le=MOST_DAYS)]
Minutes = Annotated[Number, Field(ge=SHORTEST_STEP, le=1440 * MOST_DAYS)]
Tolerance = Annotated[Number, Field(ge=1e-12, le=0.01)]


class WarmUp(Table):
    """A period before day 0, which is not recorded."""

    days: Days = Field(description="Length of the period in days")
    file: FileName | None = Field(
        default=None, description="Influent of the first source; by default, the plant's own"
    )


class Protocol(Table):
    """How the plant is run."""

    start: Literal["steady", "influent", "cold"] = Field(
        default="steady",
        description="Start from the steady state, settled on the run's influent, or cold from start values",
    )
    warm_up: list[WarmUp] = Field(default=[], description="Periods before day 0, which are not recorded")
    influent: FileName | None = Field(
        default=None, description="Influent of the first source from day 0 on, as with --influent"
    )
    days: Days | None = Field(
        default=None, description="Length of the run in days; by default, that of the influent file, or 10"
    )
    evaluate: tuple[Number, Number] | None = Field(
        default=None, description="First and last day of the evaluation; by default, the whole run"
    )
    step: Minutes = Field(default=15, description="Minutes between exchanges of the FMUs")
    step_tolerance: Annotated[Number, Field(gt=0, le=1)] | None = Field(
        default=None, description="Shorten the step wherever its estimated error is larger than this"
    )
    interval: Minutes = Field(default=15, description="Minutes between rows of the results")
    tolerance: Tolerance = Field(default=1e-4, description="Relative tolerance of the integrators")
    cycle: Minutes | None = Field(
        default=None, description="Minutes after which the steady plant repeats itself"
    )


class SourceTable(Table):
    """A stream that enters the plant."""

    matrix: str = Field(description="A shipped matrix, or a matrix file")
    file: FileName | None = Field(
        default=None, description="A table of flow, temperature and concentrations over time"
    )
    repeat: StrictBool = Field(default=False, description="Start the file over when it ends")
    constant: dict[str, Number] = Field(
        default={},
        description="Q (m3/d), T (°C) and concentrations. With a file, they serve the steady start "
        "and the columns that the file lacks",
    )
    read: InfluentOptions = Field(default_factory=InfluentOptions, description="How to read the file")


def _moment(value: Any) -> Any:
    """TOML has dates of its own, and --set gives them as text."""
    if isinstance(value, int | float | datetime) and not isinstance(value, bool):
        return value
    try:
        return datetime.fromisoformat(str(value))
    except ValueError:
        raise ValueError("give a date such as 2024-01-31 08:00:00, or a number of days") from None


class LogTable(Table):
    """The keys with which a Control.Logged names its column."""

    manual_page = Page.PLANT_KEYS

    file: FileName = Field(description="A table with a column of times")
    column: str = Field(description="A heading in the file, or a tag of a historian's log")
    unit: str = Field(default="", description="Physical unit of the column, in place of the one in the file")
    where: dict[str, str] = Field(
        default={}, description="Read only the rows that have this text under this heading"
    )
    day_0: Annotated[Number | datetime | None, BeforeValidator(_moment)] = Field(
        default=None, description="The date or the day in the file that is day 0; by default, the influent's"
    )
    steps: StrictBool = Field(default=False, description="Hold each value until the next row")
    repeat: StrictBool = Field(default=False, description="Start the file over when it ends")
    read: ReadOptions = Field(default_factory=ReadOptions, description="How to read the file")


class GroupTable(Table):
    """Settings of the FMU of one group of units."""

    step: Minutes | None = Field(
        default=None, description="Minutes between its exchanges; by default, the protocol's"
    )
    tolerance: Tolerance | None = Field(
        default=None, description="Relative tolerance of its integrator; by default, the protocol's"
    )
    compiler: Literal["auto", "openmodelica", "embedded"] = Field(
        default="auto", description="Modelica compiler of this group, whatever --compiler says for the rest"
    )


class UnitTable(Table):
    """A unit. Its other keys are the model's inlets, parameters and inputs."""

    model_config = ConfigDict(extra="allow")

    model: str | None = Field(default=None, description="A Modelica class, such as Reactors.StirredTank")
    interface: str | None = Field(default=None, description="A shipped interface, or an interface file")
    fmu: FileName | None = Field(
        default=None,
        description="Another tool's FMU. If a model or an interface is given too, the FMU replaces it",
    )
    foreign: ForeignTable = Field(
        default_factory=ForeignTable, description="How that FMU is joined to the plant"
    )
    matrix: str | None = Field(
        default=None, description="Its biokinetic model; by default, that of its inflow"
    )
    group: str | None = Field(
        default=None, description="The group whose FMU holds it; by default, that of its neighbours"
    )
    start: dict[str, Number | list[Number]] = Field(default={}, description="Start values of its states")


class PlantFile(Table):
    """A Plantwide plant."""

    manual_page = Page.PLANT_KEYS

    format: int = Field(default=1, description="Version of the file format")
    title: str | None = Field(default=None, description="Name of the plant in the report")
    extends: str | None = Field(default=None, description="A shipped plant, or a plant file, to build on")
    remove: list[str] = Field(default=[], description="Inherited keys to drop, such as units.carbon")
    packages: list[FileName] = Field(default=[], description="Your own Modelica files or package folders")
    protocol: Protocol = Field(default_factory=Protocol, description="How the plant is run")
    sources: dict[str, SourceTable] = Field(default={}, description="Streams that enter the plant")
    kinetics: dict[str, dict[str, Number]] = Field(
        default={}, description="Parameters of each matrix for the whole plant, as in asm1.mu_A = 0.6"
    )
    groups: dict[str, GroupTable] = Field(default={}, description="Settings of each group's FMU")
    units: dict[str, UnitTable] = Field(
        min_length=1, max_length=MOST_UNITS, description="Tanks, settlers, controllers and other units"
    )
    streams: dict[str, str] = Field(default={}, description="Outlets to record, as in effluent = 'settler'")
    signals: dict[str, str] = Field(default={}, description="Variables to record, as in oxygen = 'tank5.S_O'")
    evaluation: dict[str, Any] = Field(default={}, description="Indices, limits and costs")
