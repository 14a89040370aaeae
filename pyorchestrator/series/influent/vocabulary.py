"""The columns that an influent of one model may have."""

from pyorchestrator.series.influent.benchmarks import ASM1, benchmark_order
from pyorchestrator.series.influent.model import Biokinetics
from pyorchestrator.series.influent.substances import contents, find_substances
from pyorchestrator.series.names import Vocabulary, named_substances
from pyorchestrator.series.units import Target
from pyorchestrator.series.words import (
    NITRATE,
    NITRITE,
    READY_COD,
    SEWAGE_WORDS,
    SLOW_SUBSTRATES,
    SOLUBLE_COD,
)
from pyorchestrator.units.notation import parse_concentration_unit

# A simulated stream may dip below zero by the larger of these.
DIP_SHARE = 1e-3  # of a component's nominal value
DIP = 0.01  # g/m3, or mol/m3

# In the order in which they claim their components.
TOTALS = {
    READY_COD: Target(READY_COD, "g COD/m3", {"COD": 1}),
    "TSS": Target("TSS", "g/m3", {"solids": 1}),
    SOLUBLE_COD: Target(SOLUBLE_COD, "g COD/m3", {"COD": 1}),
    "COD": Target("COD", "g COD/m3", {"COD": 1}),
    "BOD5": Target("BOD5", "g/m3", {"COD": 1}),
    "TKN": Target("TKN", "g N/m3", {"N": 1}),
    "TN": Target("TN", "g N/m3", {"N": 1}),
    "TP": Target("TP", "g P/m3", {"P": 1}),
}
ONLY_IF_DERIVED = (READY_COD, "BOD5", "TP")


def influent_vocabulary(matrix: Biokinetics) -> Vocabulary:
    composition, held = matrix.composition(), contents(matrix)
    targets = [Target("Q", "m3/d", {}), Target("T", "degC", {})]
    targets += [
        total for name, total in TOTALS.items() if name in matrix.derived or name not in ONLY_IF_DERIVED
    ]
    if matrix.acid_base:
        targets.append(Target("pH", "", {}))
    substances, table = named_substances(matrix.names) | find_substances(matrix, held), matrix.influent
    if table and len(table.substrate) > 1:
        targets.append(TOTALS[READY_COD])
        substances[READY_COD] = READY_COD
    elif table and table.substrate:
        (substances[READY_COD],) = table.substrate
    if NITRATE in substances and NITRITE not in substances:
        substances[NITRITE] = NITRITE
        targets.append(Target(NITRITE, "g N/m3", {"N": 1}, is_minor=True))  # often below detection
    for index, component in enumerate(matrix.components):
        content = held[component.name] | {
            quantity: float(amounts[index]) for quantity, amounts in composition.items()
        }
        dip = max(DIP_SHARE * component.nominal, DIP / parse_concentration_unit(component.unit).size)
        least = -float("inf") if component.signed else -dip
        targets.append(Target(component.name, component.unit, content, least, component.description))
    # A BOD5 only estimates the organic matter that the COD measures.
    slow = (table.rest,) if table else SLOW_SUBSTRATES
    yielding = {} if "BOD5" in matrix.names else {"BOD5": ("COD", *slow)}
    order_of = benchmark_order if set(ASM1) <= set(matrix.names) else None
    return Vocabulary(
        targets, matrix.names, matrix.derived, yielding, order_of, substances, SEWAGE_WORDS if table else {}
    )
