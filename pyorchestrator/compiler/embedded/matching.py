"""Gives each unknown the equation that determines it."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching, min_weight_full_bipartite_matching

from pyorchestrator.compiler.embedded.flat import Equation, Variable, is_symbol
from pyorchestrator.errors import InputError


def match(
    equations: Sequence[Equation], unknowns: Mapping[str, Variable], reluctance: Sequence[int] = ()
) -> tuple[dict[str, int], list[int]]:
    """Return the row of each unknown, by preference one with it alone on the left, and the rows left over.

    `unknowns` has the variable behind each symbol. A row with more `reluctance` is used only if need be.
    """
    names = list(unknowns)
    columns = {name: index for index, name in enumerate(names)}
    entries = []
    for row, equation in enumerate(equations):
        for name in equation.symbols:
            if name in columns and _can_determine(equation, name, unknowns[name]):
                weight = 1 if is_symbol(equation.left, name) else 2
                entries.append((weight + (reluctance[row] if reluctance else 0), row, columns[name]))
    weights, rows, places = np.array(entries, dtype=np.int32).reshape(-1, 3).T
    incidence = csr_array((weights, (rows, places)), shape=(len(equations), len(names)))
    unmatched = np.flatnonzero(maximum_bipartite_matching(incidence, perm_type="row") < 0)
    if len(unmatched):
        name = names[unmatched[0]]
        variable = unknowns[name]
        fix = (
            "Add one, or connect it."
            if variable.is_real
            else "It needs one with no Real on either side, and with it alone on one."
        )
        raise InputError(f"no equation determines '{name}'. {fix}", *variable.place)
    pairs = zip(*min_weight_full_bipartite_matching(incidence), strict=True) if names else ()
    matched = {names[place]: int(row) for row, place in pairs}
    return matched, sorted(set(range(len(equations))) - set(matched.values()))


def _can_determine(equation: Equation, name: str, variable: Variable) -> bool:
    if variable.is_real:
        return equation.is_real
    return not equation.is_real and equation.other_side(name) is not None
