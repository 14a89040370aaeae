"""Reads the dissolved gases of a matrix: tracked components that an open tank exchanges with the air.

Each gets two variables, by Henry's law, van 't Hoff's equation and the penetration theory:

    saturation = air_fraction * 1 atm * solubility * exp(temperature_dependence * (1/T - 1/298.15 K))
    transfer = sqrt(relative_diffusion) * (saturation - dissolved)

The tank multiplies the second by its kLa for oxygen.
"""

import math
from collections.abc import Collection, Mapping, Sequence

from pyorchestrator.chemistry import Expression, call, content_of_mole, symbol
from pyorchestrator.matrices.components import units_per_kilomole
from pyorchestrator.matrices.matrix import Component, DissolvedGas, Variable
from pyorchestrator.matrices.names import TEMPERATURE, saturation_name, transfer_name
from pyorchestrator.matrices.schema import ComponentTable, MatrixFile
from pyorchestrator.matrices.scope import Scope

ATMOSPHERE = 1.01325  # bar
ZERO_CELSIUS = 273.15  # K
STANDARD_TEMPERATURE = 298.15  # K

# The least value other than zero, the greatest, and what the error says that the value must be.
_RANGES = {
    "relative_diffusion": (1e-3, 100, "the gas's diffusion coefficient over that of oxygen, such as 0.83"),
    "solubility": (0, math.inf, "in kmol/(m3.bar), such as 0.024"),
    "temperature_dependence": (0, 20_000, "d ln(solubility)/d(1/T) in K, such as 2600"),
    "air_fraction": (0, 1, "a share of the air's volume from 0 to 1, such as 0.78"),
}


def read_dissolved(
    file: MatrixFile, components: Sequence[Component], oxygen: Collection[str], scope: Scope
) -> tuple[DissolvedGas, ...]:
    """Define the saturation and the transfer of each gas in `scope`."""
    gases = []
    for component in components:
        table, keys = file.components[component.name], ("components", component.name, "gas")
        if table.gas is None:
            continue
        if fault := _fault(component, table, oxygen):
            raise scope.error(keys, fault)
        properties = {key: scope.parse(text, *keys, key) for key, text in table.gas}
        saturation = Variable(
            _saturation(properties, table), component.unit, f"{component.name} at equilibrium with the air"
        )
        deficit = symbol(saturation_name(component.name)) - symbol(_volatile(component))
        transfer = Variable(
            call("sqrt", properties["relative_diffusion"]) * deficit,
            component.unit,
            f"{component.name} taken from the air, per unit of oxygen's kLa",
        )
        scope.define(saturation_name(component.name), saturation, keys)
        scope.define(transfer_name(component.name), transfer, keys)
        gases.append(DissolvedGas(component.name, properties))
    return tuple(gases)


def check_ranges(gas: DissolvedGas, values: Mapping[str, float], scope: Scope) -> None:
    for key, (least, most, meaning) in _RANGES.items():
        value = float(gas.properties[key].evaluate(values))
        if value != 0 and not least <= value <= most:
            raise scope.error(("components", gas.name, "gas", key), f"is {value:g}. It must be {meaning}.")


def _fault(component: Component, table: ComponentTable, oxygen: Collection[str]) -> str | None:
    if not table.tracked or table.particulate:
        return "a dissolved gas must be tracked and soluble. Leave out 'tracked' and 'particulate', or 'gas'."
    if component.name in oxygen:
        return "the tank transfers oxygen itself, by its 'kLa' and 'saturation'. Leave 'gas' out."
    if not isinstance(table.formula, str) or not content_of_mole(table.formula)["charge"].equals(0):
        return "a dissolved gas needs a formula with no charge, such as N2O or CO2."
    if not _volatile(component):
        return "none of the component's species is without charge, so none can leave. Add that species."
    return None


def _volatile(component: Component) -> str:
    """Of a lumped component, only the species without charge crosses the surface."""
    neutral = (species.name for species in component.species if species.content["charge"].equals(0))
    return next(neutral, "") if component.species else component.name


def _saturation(properties: Mapping[str, Expression], table: ComponentTable) -> Expression:
    assert isinstance(table.formula, str)
    per_kilomole = round(units_per_kilomole(table.formula, table.unit), 9)
    cooling = 1 / (symbol(TEMPERATURE) + ZERO_CELSIUS) - 1 / STANDARD_TEMPERATURE
    at_25 = per_kilomole * properties["solubility"] * properties["air_fraction"] * ATMOSPHERE
    return at_25 * call("exp", properties["temperature_dependence"] * cooling)
