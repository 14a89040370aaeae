"""What a substance is made of: its elements, charge and theoretical oxygen demand (ThOD).

A `Content` gives grams of each element and of COD, and moles of charge, in some amount of the substance.
Its entries are expressions, so that a composition may depend on parameters.
"""

import re
from collections.abc import Mapping

from pyorchestrator.chemistry.expressions import Expression, number, total
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.units.notation import ConcentrationUnit

QUANTITIES = ("COD", "C", "N", "P", "H", "O", "charge")

Content = dict[str, Expression]

# Molar mass in g/mol, rounded as the field's models round it, and the oxidation state that has no COD
# (CO2, NH4+, phosphate, water, sulphate). X stands for any other, inert, matter.
ELEMENTS = {
    "C": (12.0, 4),
    "N": (14.0, -3),
    "P": (31.0, 5),
    "H": (1.0, 1),
    "O": (16.0, -2),
    "S": (32.0, 6),
    "Na": (23.0, 1),
    "K": (39.1, 1),
    "Mg": (24.3, 2),
    "Ca": (40.0, 2),
    "Al": (27.0, 3),
    "Fe": (55.85, 3),
    "Cl": (35.5, -1),
    "X": (1.0, 0),
}
# What leaves the water as one of these is a gas.
GASES = ("N2", "CO2", "CH4", "H2", "O2", "N2O", "NO", "H2S")
COD_PER_ELECTRON = 8.0  # g O2/mol
OXYGEN_MOLAR_MASS = 2 * ELEMENTS["O"][0]  # g/mol of O2

_WORDS = {"C": "carbon", "N": "nitrogen", "P": "phosphorus", "H": "hydrogen", "O": "oxygen"}
_ATOM = r"([A-Z][a-z]?)(\d+(?:\.\d+)?)?"
_FORMULA = re.compile(rf"(?P<atoms>(?:{_ATOM})+)(?P<charge>[+-]\d|\++|-+)?")


def in_words(quantity: str) -> str:
    return _WORDS.get(quantity, quantity)


def parse_formula(text: str) -> dict[str, Expression]:
    """Return the atoms and the charge of a formula such as `CH1.8O0.5N0.2`, `NH4+` or `HPO4-2`."""
    match = _FORMULA.fullmatch(text) if len(text) <= 100 else None
    if not match:
        raise InputError(f"'{text[:40]}' is not a chemical formula. Write it like C5H7O2N, NH4+ or HPO4-2.")
    atoms: dict[str, Expression] = {}
    for element, count in re.findall(_ATOM, match["atoms"]):
        atoms[element] = atoms.get(element, number(0)) + float(count or 1)
    sign = match["charge"] or ""
    charge = int(sign) if sign[-1:].isdigit() else sign.count("+") - sign.count("-")
    return atoms | {"charge": number(charge)}


def oxygen_demand(content: Mapping[str, Expression]) -> Expression:
    """Return the ThOD in g O2 (Volcke 2006, eq. 6.3)."""
    electrons = total(
        content[element] * (state / mass) for element, (mass, state) in ELEMENTS.items() if element in content
    )
    return COD_PER_ELECTRON * (electrons - content.get("charge", number(0)))


def content_of_mass(grams: Mapping[str, Expression]) -> Content:
    """Return the full content from grams of each element, such as mass fractions, and moles of `charge`."""
    for name in grams:
        _check_element(name)
    return dict.fromkeys(QUANTITIES, number(0)) | dict(grams) | {"COD": oxygen_demand(grams)}


def content_of_mole(formula: str | Mapping[str, Expression]) -> Content:
    """Return the full content of one mole, from a formula or from its atoms and `charge`."""
    atoms = parse_formula(formula) if isinstance(formula, str) else formula
    masses = {element: mass for element, (mass, _) in ELEMENTS.items()}
    return content_of_mass({name: count * masses.get(name, 1.0) for name, count in atoms.items()})


def amounts_per_unit(content: Content, unit: ConcentrationUnit, *, of_mole: bool) -> Expression:
    """Return how many times one unit of concentration holds the amount that `content` describes."""
    if unit.basis in ELEMENTS:
        measure = content.get(unit.basis, number(0)) / (ELEMENTS[unit.basis][0] if unit.molar else 1)
    elif unit.molar:
        if not of_mole:
            raise InputError("a unit in moles needs a formula, not mass fractions. Give the formula.")
        measure = number(1)
    elif unit.basis == "COD":
        measure = number(abs(content["COD"].value)) if content["COD"].is_number else content["COD"]
    elif of_mole:
        measure = total(content[element] for element in ELEMENTS if element in content)
    else:
        measure = number(1)
    if measure.equals(0):
        raise InputError(f"the substance holds no {unit.basis or 'mass'} to measure it by. Change its unit.")
    return unit.size / measure


def content_of_unit(unit: ConcentrationUnit) -> Content:
    """Return what the unit alone tells: a gram of `g N/m3` holds a gram of N."""
    if unit.basis in ELEMENTS:
        return {unit.basis: number(unit.size * (ELEMENTS[unit.basis][0] if unit.molar else 1))}
    if unit.basis == "O2":
        return {"COD": number(-unit.size * (OXYGEN_MOLAR_MASS if unit.molar else 1))}
    return {"COD": number(unit.size)} if unit.basis == "COD" and not unit.molar else {}


def amend(content: Content, stated: Mapping[str, Expression]) -> Content:
    """Replace entries of a full content. Hydrogen takes up the change, so that COD stays the ThOD."""
    change = {name: stated[name] - content.get(name, number(0)) for name in stated}
    excess = oxygen_demand(change) - change.get("COD", number(0))
    return content | {"H": content["H"] - excess / COD_PER_ELECTRON} | dict(stated)


def _check_element(name: str) -> None:
    if name != "charge" and name not in ELEMENTS:
        raise InputError(f"'{name}' is not a known element. {suggest(name, ELEMENTS)}")
