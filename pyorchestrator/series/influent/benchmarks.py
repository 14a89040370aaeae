"""The order of the columns in the benchmarks' own files, which have no header."""

import numpy as np

from pyorchestrator.series.names import ColumnOrder
from pyorchestrator.series.options import SKIP

ASM1 = ("S_I", "S_S", "X_I", "X_S", "X_BH", "X_BA", "X_P", "S_O", "S_NO", "S_NH", "S_ND", "X_ND", "S_ALK")
SOLIDS = 0.75  # g TSS per g of particulate COD, in BSM1 and BSM2

_ORDERS = (
    ["time", "S_S", "X_BH", "X_S", "X_I", "S_NH", "S_I", "S_ND", "X_ND", "Q"],
    ["time", *ASM1, "Q"],
    ["time", *ASM1, "TSS", "Q"],
    ["time", *ASM1, "TSS", "Q", "T"],
    ["time", *ASM1, "TSS", "Q", "T", *[SKIP] * 5],
)


def benchmark_order(rows: np.ndarray) -> ColumnOrder | None:
    """Offer the names for this many columns. They count as proven only if the TSS follows from the rest."""
    names = next((names for names in _ORDERS if len(names) == rows.shape[1]), None)
    if names is None:
        return None
    if "TSS" in names:
        solids = SOLIDS * rows[:, names.index("X_I") : names.index("X_P") + 1].sum(axis=1)
        agrees = np.isclose(rows[:, names.index("TSS")], solids, rtol=0.01) & (solids > 0)
        if agrees.mean() > 0.5:
            return ColumnOrder(names, "its TSS follows from the components in the benchmarks' order")
    return ColumnOrder(names, "")
