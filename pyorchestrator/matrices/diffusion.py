"""The usual diffusion coefficient of each component in water, which a biofilm needs.

It follows from the component's formula, so no matrix file gives it. Values are in m2/d, near 25 degC.
"""

from pyorchestrator.chemistry.composition import parse_formula
from pyorchestrator.matrices.matrix import Component, Matrix

# Oxygen, ammonium and organic matter are those of the biofilm benchmark BM3. docs/how-to/biofilm.md has the
# sources of the rest.
OXYGEN = 2e-4
PHOSPHATE = 0.66e-4  # half H2PO4 and half HPO4
OTHERS = 1e-4  # organic matter, and also bicarbonate
BY_FORMULA = {
    "NH4+": 1.7e-4,
    "NO2-": 1.65e-4,
    "NO3-": 1.64e-4,
    "N2": 1.61e-4,
    "N2O": 1.53e-4,
    "NO": 1.83e-4,
}


def diffusion_in_water(matrix: Matrix, component: Component) -> float:
    if component.particulate:
        return 0
    if component.name in matrix.oxygen:
        return OXYGEN
    formula = matrix.declaration["components"][component.name].get("formula") or {}
    atoms = parse_formula(formula) if isinstance(formula, str) else formula
    if atoms.keys() - {"H", "charge"} == {"P", "O"}:
        return PHOSPHATE
    return BY_FORMULA.get(str(formula), OTHERS)
