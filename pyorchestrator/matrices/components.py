"""Reads the components of a matrix file, with their compositions and acid-base species."""

from collections.abc import Callable, Mapping

from pyorchestrator.chemistry import Content, Expression, content_of_mass, content_of_mole, number, total
from pyorchestrator.chemistry.composition import (
    OXYGEN_MOLAR_MASS,
    amend,
    amounts_per_unit,
    content_of_unit,
    parse_formula,
)
from pyorchestrator.matrices.matrix import Component, Species
from pyorchestrator.matrices.names import name_fault
from pyorchestrator.matrices.schema import ComponentTable
from pyorchestrator.matrices.scope import Scope
from pyorchestrator.units.notation import ConcentrationUnit, parse_concentration_unit

REST = "rest"
MOLES_PER_KILOMOLE = 1000
_FRACTION_ROUNDING = 2e-3


def read_component(name: str, table: ComponentTable, scope: Scope) -> Component:
    keys = ("components", name)
    scope.declare(name, keys)
    with scope.at(*keys, "unit"):
        unit = parse_concentration_unit(table.unit)
    for quantity in table.content:
        if quantity != "charge" and (fault := name_fault(quantity)):
            raise scope.error((*keys, "content"), fault)
    stated = {key: scope.parse(text, *keys, "content", key) for key, text in table.content.items()}
    species: tuple[Species, ...] = ()
    if base := _base_content(name, table, scope):
        with scope.at(*keys):
            amounts = amounts_per_unit(base, unit, of_mole=table.formula is not None)
        substance = _per_unit(base, amounts, unit)
        content = amend(substance, stated)
        species = _read_species(name, table, amounts, scope)
    else:
        substance = content = content_of_unit(unit) | stated
    if len(table.acidity) != max(len(species) - 1, 0) or (table.species and table.formula is None):
        message = "a lumped component needs a formula, and one 'acidity' constant fewer than 'species'."
        raise scope.error(keys, message)
    if table.start < 0 and not table.signed:
        raise scope.error((*keys, "start"), "is negative. Give zero or more, or set 'signed = true'.")
    return Component(
        name=name,
        unit=table.unit,
        description=table.description,
        substance=substance,
        content=content,
        species=species,
        acidity=tuple(scope.parse(text, *keys, "acidity") for text in table.acidity),
        particulate=table.particulate,
        solids=table.solids,
        signed=table.signed,
        start=table.start,
        nominal=table.nominal,
    )


def read_atoms(formula: str | Mapping[str, str], parse: Callable[[str], Expression]) -> str | Content:
    """A formula is text such as C5H7O2N, or a table with an expression for the count of each atom."""
    if isinstance(formula, str):
        return formula
    return {element: parse(count) for element, count in formula.items()}


def _base_content(name: str, table: ComponentTable, scope: Scope) -> Content | None:
    """Return the content of a mole for a formula, or of a gram for mass fractions."""
    if table.formula is not None and table.mass_fractions is not None:
        raise scope.error(("components", name), "has both 'formula' and 'mass_fractions'. Keep one.")
    if table.formula is not None:
        keys = ("components", name, "formula")
        atoms = read_atoms(table.formula, lambda text: scope.parse(text, *keys))
        with scope.at(*keys):
            return content_of_mole(atoms)
    if table.mass_fractions is None:
        return None
    keys = ("components", name, "mass_fractions")
    rest = [element for element, text in table.mass_fractions.items() if text == REST]
    fractions = {key: scope.parse(text, *keys) for key, text in table.mass_fractions.items() if text != REST}
    whole = total(fraction for element, fraction in fractions.items() if element != "charge")
    if len(rest) > 1:
        raise scope.error(keys, f"only one fraction can be '{REST}'.")
    if whole.is_number and (whole.value - 1 if rest else abs(whole.value - 1)) > _FRACTION_ROUNDING:
        raise scope.error(keys, f"the fractions add up to {whole.value:g}. Make them add up to 1.")
    with scope.at(*keys):
        return content_of_mass(fractions | dict.fromkeys(rest, 1 - whole))


def _per_unit(base: Content, amounts: Expression, unit: ConcentrationUnit) -> Content:
    content = {quantity: entry * amounts for quantity, entry in base.items()}
    # What the unit measures is exact. Only a substance's own COD tells its sign.
    exact = content_of_unit(unit)
    return content | {key: entry for key, entry in exact.items() if key != "COD" or not base[key].is_number}


def _read_species(name: str, table: ComponentTable, moles: Expression, scope: Scope) -> tuple[Species, ...]:
    keys = ("components", name, "species")
    with scope.at(*keys):
        formulas = {species: parse_formula(formula) for species, formula in table.species.items()}
        contents = {species: content_of_mole(formula) for species, formula in formulas.items()}
    charges = [formula["charge"].value for formula in formulas.values()]
    if any(charge != charges[0] - lost for lost, charge in enumerate(charges)):
        raise scope.error(
            keys, "list them from the most protonated, each with one charge less than the last."
        )
    for species in contents:
        scope.declare(species, (*keys, species))
    return tuple(
        Species(species, {quantity: entry * moles for quantity, entry in content.items()})
        for species, content in contents.items()
    )


def units_per_kilomole(formula: str, unit: str) -> float:
    """Return the concentration, in `unit`, of 1 kmol/m3 of a substance."""
    moles = amounts_per_unit(content_of_mole(formula), parse_concentration_unit(unit), of_mole=True)
    return MOLES_PER_KILOMOLE / moles.value


def oxygen_per_gram(component: Component) -> float:
    """Return the units of a component that one gram of dissolved oxygen makes."""
    demand = component.content.get("COD", number(0))
    if demand.is_number and demand.value:
        return 1 / abs(demand.value)
    unit = parse_concentration_unit(component.unit)
    return 1 / (unit.size * (OXYGEN_MOLAR_MASS if unit.molar else 1))
