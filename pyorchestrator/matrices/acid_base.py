"""Turns lumped components into species variables and a charge balance that gives the pH."""

from collections.abc import Sequence

from pyorchestrator.chemistry import Expression, call, number, species_fractions, symbol, total
from pyorchestrator.chemistry.speciation import hydrogen_at, species_weights
from pyorchestrator.errors import suggest
from pyorchestrator.matrices.matrix import AcidBase, Component, Variable
from pyorchestrator.matrices.names import HYDROGEN, PH
from pyorchestrator.matrices.schema import AcidBaseTable
from pyorchestrator.matrices.scope import Scope

LITRES_PER_CUBIC_METRE = 1000


def read_acid_base(
    table: AcidBaseTable | None, components: Sequence[Component], scope: Scope
) -> AcidBase | None:
    """Define `PH`, `HYDROGEN` and every species in `scope`."""
    lumped = [component for component in components if component.species]
    if table is None and not lumped:
        return None
    table, keys, hydrogen = table or AcidBaseTable(), ("acid_base",), symbol(HYDROGEN)
    water = scope.parse(table.water, *keys, "water")
    per_unit = {component.name: _charge_per_unit(component, hydrogen) for component in components}
    ions = [
        component.name
        for component in components
        if not component.species and not per_unit[component.name].equals(0)
    ]
    closing = list(table.closing)
    if table.protons is not None:
        if table.protons not in ions:
            message = f"'{table.protons}' is not a tracked ion. {suggest(table.protons, ions)}"
            raise scope.error((*keys, "protons"), message)
        # A balance of protons instead: the free ones, and those bound beyond each formula, make up the total.
        bound = {
            component.name: per_unit[component.name] - component.content["charge"] for component in lumped
        }
        per_unit = bound | {table.protons: -per_unit[table.protons]}
        ions, closing = [table.protons], closing or [table.protons]
    charges = total(charge * symbol(name) for name, charge in per_unit.items())
    net_charge = charges + LITRES_PER_CUBIC_METRE * (hydrogen - water / hydrogen)

    # The pH has no explicit formula. This expression only puts it after everything that it depends on.
    prerequisites = call("+", *(symbol(name) for name in net_charge.names if name != HYDROGEN))
    scope.define(PH, Variable(prerequisites, "1", "pH at which the charges balance"), keys)
    from_ph = hydrogen_at(symbol(PH))
    scope.define(HYDROGEN, Variable(from_ph, "mol/L", "Hydrogen ion"), keys)
    for component in lumped:
        shares = species_fractions(hydrogen, component.acidity)
        for species, share in zip(component.species, shares, strict=True):
            variable = Variable(symbol(component.name) * share, component.unit, f"Part of {component.name}")
            scope.define(species.name, variable, scope.places[species.name])

    for name in closing:
        if name not in ions:
            raise scope.error((*keys, "closing"), f"'{name}' is not a strong ion. {suggest(name, ions)}")
    return AcidBase(net_charge, {name: per_unit[name] for name in closing}, table.start)


def _charge_per_unit(component: Component, hydrogen: Expression) -> Expression:
    if not component.species:
        return component.content.get("charge", number(0))
    weights = species_weights(hydrogen, component.acidity)
    charges = (
        entry.content["charge"] * weight for entry, weight in zip(component.species, weights, strict=True)
    )
    return total(charges) / total(weights)
