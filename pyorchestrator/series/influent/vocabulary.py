"""The columns that an influent of one model may have."""

from pyorchestrator.series.influent.benchmarks import ASM1, benchmark_order
from pyorchestrator.series.influent.model import Biokinetics
from pyorchestrator.series.names import Vocabulary
from pyorchestrator.series.units import Target
from pyorchestrator.series.words import NITRITE, NITRITES, SOLUBLE_COD
from pyorchestrator.units.notation import parse_concentration_unit

# A simulated stream may dip below zero by the larger of these.
DIP_SHARE = 1e-3  # of a component's nominal value
DIP = 0.01  # g/m3, or mol/m3

# In the order in which they claim their components.
TOTALS = {
    "TSS": Target("TSS", "g/m3", {"solids": 1}),
    SOLUBLE_COD: Target(SOLUBLE_COD, "g COD/m3", {"COD": 1}),
    "COD": Target("COD", "g COD/m3", {"COD": 1}),
    "BOD5": Target("BOD5", "g/m3", {"COD": 1}),
    "TKN": Target("TKN", "g N/m3", {"N": 1}),
    "TN": Target("TN", "g N/m3", {"N": 1}),
    "TP": Target("TP", "g P/m3", {"P": 1}),
}
ONLY_IF_DERIVED = ("BOD5", "TP")


def influent_vocabulary(matrix: Biokinetics) -> Vocabulary:
    composition = matrix.composition()
    targets = [Target("Q", "m3/d", {}), Target("T", "degC", {})]
    targets += [
        total for name, total in TOTALS.items() if name in matrix.derived or name not in ONLY_IF_DERIVED
    ]
    if matrix.acid_base:
        targets.append(Target("pH", "", {}))
    if "S_NO" in matrix.names and not set(NITRITES) & set(matrix.names):
        targets.append(Target(NITRITE, "g N/m3", {"N": 1}, is_minor=True))  # often below detection
    for index, component in enumerate(matrix.components):
        content = {quantity: float(amounts[index]) for quantity, amounts in composition.items()}
        dip = max(DIP_SHARE * component.nominal, DIP / parse_concentration_unit(component.unit).size)
        least = -float("inf") if component.signed else -dip
        targets.append(Target(component.name, component.unit, content, least, component.description))
    # A BOD5 only estimates the organic matter that the COD measures.
    yielding = {} if "BOD5" in matrix.names else {"BOD5": ("COD", "X_S", "X_pr")}
    order_of = benchmark_order if set(ASM1) <= set(matrix.names) else None
    return Vocabulary(targets, matrix.names, matrix.derived, yielding, order_of)
