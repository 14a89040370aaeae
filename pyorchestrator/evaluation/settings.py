"""The `[evaluation]` table of a plant file, and the benchmark's defaults for it."""

from collections.abc import Collection
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, ValidationError

from pyorchestrator.documents import Keys, Table, explain
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.evaluation.costs import CostScheme, shipped_schemes
from pyorchestrator.master.record import stream_columns
from pyorchestrator.matrices import Matrix
from pyorchestrator.plant import Plant

# Pollution units per g. A stream counts those of these that its matrix has, and those that it adds.
WEIGHTS = {"TSS": 2.0, "COD": 1.0, "BOD5": 2.0, "TKN": 30.0, "S_NO": 10.0, "S_NO2": 10.0, "S_NO3": 10.0}
LIMITS = {"TN": 18.0, "COD": 100.0, "S_NH": 4.0, "TSS": 30.0, "BOD5": 10.0}  # g/m3

Amount = Annotated[float, Field(ge=0, strict=True)]


class Loop(Table):
    """Signals, by their names in `[signals]`. The set point may be a number."""

    controlled: str = Field(description="The signal that the loop controls")
    set_point: Any = Field(description="Its setpoint, as a signal or a number")
    manipulated: str = Field(description="The signal that the controller moves")


class Cost(CostScheme):
    """A cost index: a shipped scheme with changes, or the user's own parts."""

    scheme: str | None = Field(
        default=None, description="A shipped scheme to start from; for OCI, bsm2 by default"
    )


class GreenhouseFactors(Table):
    """docs/how-to/greenhouse-gases.md gives the sources of the defaults."""

    gwp_N2O: Amount = Field(273.0, description="kg CO2e per kg of N2O")
    gwp_methane: Amount = Field(27.0, description="kg CO2e per kg of methane")
    grid_intensity: Amount = Field(0.481, description="kg CO2e per kWh of electricity")
    heat_intensity: Amount = Field(0.2, description="kg CO2e per kWh of heat that biogas does not give")
    methane_slip: Amount = Field(0.01, le=1, description="Share of the biogas that escapes unburnt")
    methane_electricity: Amount = Field(6.0, description="kWh of electricity credited per kg burnt")
    methane_heat: Amount = Field(7.0, description="kWh of heat recovered per kg burnt")
    dissolved_escape: Amount = Field(1.0, le=1, description="Share of what leaves dissolved that escapes")


class Settings(Table):
    manual_page = Page.PLANT_KEYS

    influent: str = Field(
        default="influent", description="The stream that gives the influent quality index, IQI"
    )
    effluent: str = Field(
        default="effluent", description="The stream that gives EQI, and is held to the limits"
    )
    sludge: list[str] = Field(
        default=["sludge_disposal"], description="Streams whose solids count in the sludge production, SP"
    )
    uncounted_solids: list[str] = Field(default=[], description="Units whose stored solids SP leaves out")
    bypasses: list[str] = Field(default=[], description="Untreated streams that are part of the effluent")
    raw_bod: Amount = Field(
        default=0.65 / 0.25,
        description="BOD5 of untreated water, over that of effluent with the same components",
    )
    weights: dict[str, Amount] = Field(
        default={}, description="Pollution units per g in IQI and EQI, where they differ from the defaults"
    )
    limits: dict[str, Annotated[Amount | None, BeforeValidator(lambda v: None if v is False else v)]] = Field(
        default={},
        description="Effluent limits in g/m3, where they differ from the defaults; false drops one",
    )
    loops: dict[str, Loop] = Field(default={}, description="Control loops to judge")
    costs: dict[str, Cost] = Field(default={}, description="Further cost indices, or changes to OCI")
    greenhouse: GreenhouseFactors = Field(
        default=GreenhouseFactors.model_validate({}), description="Factors of the greenhouse gas balance"
    )

    def weights_for(self, matrix: Matrix) -> dict[str, float]:
        """Return the weights of a stream's quality index. Without COD and TKN, the defaults make no index."""
        columns = stream_columns(matrix)
        weights = (WEIGHTS if "COD" in columns and "TKN" in columns else {}) | matrix.weights | self.weights
        return {name: weight for name, weight in weights.items() if name in columns}

    def limits_for(self, matrix: Matrix) -> dict[str, float]:
        columns, limits = stream_columns(matrix), {**LIMITS, **matrix.limits, **self.limits}
        return {name: limit for name, limit in limits.items() if name in columns and limit is not None}

    def schemes(self) -> dict[str, CostScheme]:
        """Return each cost index. OCI is BSM2's unless the plant file names another scheme."""
        schemes = {}
        for name, cost in ({"OCI": Cost()} | self.costs).items():
            chosen = cost.scheme or ("bsm2" if name == "OCI" else None)
            base = shipped_schemes()[chosen] if chosen else CostScheme()
            schemes[name] = CostScheme(
                title=cost.title or base.title or name,
                unit=cost.unit if "unit" in cost.model_fields_set else base.unit,
                factors=base.factors | cost.factors,
                parts=base.parts | cost.parts,
            )
        return schemes


def read_settings(plant: Plant) -> Settings:
    try:
        settings = Settings.model_validate(plant.evaluation)
    except ValidationError as error:
        raise fault(plant, *explain(error, Settings)) from None
    for name, cost in settings.costs.items():
        if cost.scheme is not None:
            require(plant, ["costs", name, "scheme"], cost.scheme, shipped_schemes(), "a shipped cost scheme")
        elif not cost.parts and name != "OCI":
            raise fault(plant, ["costs", name], f"the cost index '{name}' needs a 'scheme' or 'parts'.")
    return settings


def require(plant: Plant, keys: Keys, name: str, known: Collection[str], kind: str) -> None:
    if name not in known:
        raise fault(plant, keys, f"'{name}' is not {kind}. {suggest(name, known, Page.EVALUATION)}")


def fault(plant: Plant, keys: Keys, message: str) -> InputError:
    return plant.error(["evaluation", *keys], f"[evaluation] {message}")
