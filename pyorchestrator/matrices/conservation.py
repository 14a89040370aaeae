"""Solves unknown coefficients from conservation, as expressions."""

import math
from collections.abc import Collection, Mapping

from pyorchestrator.chemistry import Expression, number, total
from pyorchestrator.errors import InputError

MAX_TERMS = 2000  # elimination makes formulas grow exponentially with the number of coupled unknowns
_NEGLIGIBLE = 1e-10

Contents = Mapping[str, Expression]  # of one quantity, by component


def solve_unknowns(
    balances: Mapping[str, Contents],
    coefficients: Mapping[str, Expression],
    unknowns: Collection[str],
    values: Mapping[str, float],
) -> dict[str, Expression]:
    """Solve `sum(content * coefficient) = 0` for the coefficients of `unknowns`.

    `balances` gives each component's content for each quantity. `coefficients` has an expression for every
    component, with a name standing for each unknown. A solution may use the other unknowns' names.
    `values` are the nominal parameters, which only choose the pivots. A balance with few unknowns is taken
    first, and COD last among equals, as it is the one that published tables round.
    """
    rows = [
        {
            name: content
            for name, content in balances[quantity].items()
            if name in coefficients and not content.equals(0)
        }
        for quantity in sorted(balances, key=lambda quantity: quantity == "COD")
    ]
    remaining = list(unknowns)
    pivots: list[tuple[str, Contents]] = []
    while remaining:
        present = [[name for name in remaining if _holds(row, name, values)] for row in rows]
        if not any(present):
            raise InputError(
                f"conservation of {', '.join(balances) or 'nothing'} does not determine the coefficient of "
                f"{', '.join(remaining)}. Give a value, or add a quantity that it holds to 'conserved'."
            )
        _, index = min((len(names), index) for index, names in enumerate(present) if names)
        pivot = rows.pop(index)
        unknown = min(present[index], key=lambda name: not pivot[name].is_number)
        remaining.remove(unknown)
        pivots.append((unknown, pivot))
        # With one unknown left in it, a row is solved as it stands, and the others just use its name.
        if any(name in pivot for name in remaining):
            rows = [_eliminate(row, pivot, unknown) for row in rows]
            if any(content.size > MAX_TERMS for row in rows for content in row.values()):
                raise InputError(
                    f"solving for {', '.join(unknowns)} together gives a formula past the limit of "
                    f"{MAX_TERMS} terms. Give some of these coefficients, or numbers for the contents."
                )
    return {unknown: _isolate(row, unknown, coefficients) for unknown, row in pivots}


def _isolate(row: Contents, unknown: str, coefficients: Mapping[str, Expression]) -> Expression:
    others = [name for name in row if name != unknown]
    if row[unknown].is_number:
        return total(-(row[name] / row[unknown]) * coefficients[name] for name in others)
    return -total(row[name] * coefficients[name] for name in others) / row[unknown]


def _holds(row: Contents, name: str, values: Mapping[str, float]) -> bool:
    content = row[name].evaluate(values) if name in row else 0
    return math.isfinite(content) and abs(content) > _NEGLIGIBLE


def _eliminate(row: dict[str, Expression], pivot: Contents, unknown: str) -> dict[str, Expression]:
    if unknown not in row:
        return row
    factor, zero = row[unknown] / pivot[unknown], number(0)
    reduced = {name: row.get(name, zero) - factor * pivot.get(name, zero) for name in {**row, **pivot}}
    return {name: content for name, content in reduced.items() if name != unknown and not content.equals(0)}
