"""The tables and keys of a matrix file."""

from typing import Annotated

from pydantic import BeforeValidator, Field, StrictBool, StrictFloat, TypeAdapter, WrapValidator

from pyorchestrator.documents import Table
from pyorchestrator.errors import Page
from pyorchestrator.matrices.influent import InfluentTable

MAX_COMPONENTS = 200
MAX_PROCESSES = 200
MAX_NAMED = 2000
UNKNOWN = "?"

_NUMBER = TypeAdapter(Annotated[StrictFloat, Field(allow_inf_nan=False)])


def _as_text(value: object) -> object:
    return repr(value) if type(value) in (int, float) else value


def _number_or_formula(value: object, _: object) -> float | str:
    return value if isinstance(value, str) else _NUMBER.validate_python(value)


def shorthand(key: str) -> BeforeValidator:
    return BeforeValidator(lambda value: value if isinstance(value, dict) else {key: value})


Arithmetic = Annotated[str, BeforeValidator(_as_text)]


class GasTable(Table):
    relative_diffusion: Arithmetic
    solubility: Arithmetic
    temperature_dependence: Arithmetic = "0"
    air_fraction: Arithmetic = "0"


class ComponentTable(Table):
    unit: str
    description: str = ""
    formula: str | dict[str, Arithmetic] | None = None
    mass_fractions: dict[str, Arithmetic] | None = None
    content: dict[str, Arithmetic] = Field({}, max_length=32)
    species: dict[str, str] = Field({}, max_length=6)
    acidity: list[Arithmetic] = Field([], max_length=5)
    particulate: StrictBool = False
    solids: StrictFloat = Field(0.0, ge=0)
    signed: StrictBool = False
    tracked: StrictBool = True
    pressure: str | None = None
    stands_for: str | None = None
    gas: GasTable | None = None
    start: StrictFloat = 0.0
    nominal: StrictFloat = Field(1.0, gt=0)


class ParameterTable(Table):
    value: StrictFloat
    unit: str = ""
    description: str = ""
    source: str = ""
    min: StrictFloat | None = None
    max: StrictFloat | None = None


class MatrixParameterTable(ParameterTable):
    value: Annotated[StrictFloat | str, WrapValidator(_number_or_formula)]  # type: ignore[assignment]


class VariableTable(Table):
    expression: Arithmetic
    unit: str = ""
    description: str = ""


class DerivedTable(VariableTable):
    raw: StrictFloat | None = Field(None, gt=0)


class ProcessTable(Table):
    description: str = ""
    rate: Arithmetic
    stoichiometry: dict[str, Arithmetic]
    solve_from: list[str] | None = None
    gaps: dict[str, Arithmetic] = Field({}, max_length=32)


class CheckTable(Table):
    when: list[str] = Field(min_length=1, max_length=16)
    warning: str = Field(min_length=1, max_length=1000)
    downstream: StrictBool = False


class AcidBaseTable(Table):
    water: Arithmetic = "1e-14"
    closing: list[str] = Field(default=[], max_length=MAX_COMPONENTS)
    protons: str | None = None
    start: StrictFloat = Field(default=7.0, gt=0, lt=14)


class EvaluationTable(Table):
    """What the matrix adds to the benchmark's weights and limits, by component or derived quantity."""

    weights: dict[str, Annotated[StrictFloat, Field(ge=0)]] = Field({}, max_length=MAX_NAMED)
    limits: dict[str, Annotated[StrictFloat, Field(ge=0)]] = Field({}, max_length=MAX_NAMED)


class MatrixFile(Table):
    manual_page = Page.MATRICES

    format: int = 1
    title: str = ""
    source: str = ""
    notes: list[str] = Field([], max_length=MAX_NAMED)
    package: str = ""
    conserved: list[str] = Field([], max_length=32)
    solve_from: list[str] | None = None
    oxygen: str | None = None
    components: dict[str, ComponentTable] = Field(min_length=1, max_length=MAX_COMPONENTS)
    parameters: dict[str, Annotated[MatrixParameterTable, shorthand("value")]] = Field(
        {}, max_length=MAX_NAMED
    )
    inputs: dict[str, Annotated[ParameterTable, shorthand("value")]] = Field({}, max_length=MAX_NAMED)
    variables: dict[str, Annotated[VariableTable, shorthand("expression")]] = Field({}, max_length=MAX_NAMED)
    checks: dict[str, CheckTable] = Field({}, max_length=MAX_PROCESSES)
    acid_base: AcidBaseTable | None = None
    evaluation: EvaluationTable = EvaluationTable(weights={}, limits={})
    influent: InfluentTable | None = None
    processes: dict[str, ProcessTable] = Field({}, max_length=MAX_PROCESSES)  # a composition table has none
    derived: dict[str, Annotated[DerivedTable, shorthand("expression")]] = Field({}, max_length=MAX_NAMED)
