"""Plans the LU factorisation of a sparsity pattern, for runtime/sparse.c.

The values are those of -A, as a Jacobian gives them, and the system is A x = b. Crout's method then needs
only sums of products, for the factors and for the solution alike.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from pyorchestrator.graphs import cyclic_blocks

Cell = tuple[int, int]  # row, column
PLAIN, PIVOT = -1, -2  # as in runtime/sparse.c


class Sum(NamedTuple):
    """x[target] += values[entry]*x[source] for each term. In the factorisation, x is `values` too.

    The result is multiplied by values[scale], or left PLAIN, or as a PIVOT replaced by -1 over it.
    """

    target: int
    scale: int
    terms: list[tuple[int, int]]  # entry, source


@dataclass(frozen=True)
class SparsePlan:
    """The fields of the C structure, in its order."""

    size: int
    nonzeros: int
    entries: int
    row: list[int]
    column: list[int]
    diagonal: list[int]
    factorisation: list[int]
    substitution: list[int]


def plan_factorisation(size: int, nonzeros: Sequence[Cell]) -> SparsePlan:
    """Only the diagonal blocks of the block-triangular form are factorised, in the order of least fill-in."""
    entry = {cell: index for index, cell in enumerate(nonzeros)}
    needs: dict[int, list[int]] = {row: [] for row in range(size)}
    for row, column in nonzeros:
        needs[row].append(column)
    diagonal = [entry.setdefault((row, row), len(entry)) for row in range(size)]

    factorisation: list[Sum] = []
    substitution: list[Sum] = []
    updates: dict[int, list[tuple[int, int]]] = defaultdict(list)  # by the entry that they change
    for block in cyclic_blocks(needs):
        members = set(block)
        known = {row: [column for column in needs[row] if column not in members] for row in block}
        backward = []
        for pivot, below, beside in _eliminate({row: members.intersection(needs[row]) for row in block}):
            lower, upper = [entry[row, pivot] for row in below], [entry[pivot, column] for column in beside]
            inverse = diagonal[pivot]
            factorisation.append(Sum(inverse, PIVOT, updates[inverse]))
            factorisation += [Sum(index, PLAIN, updates[index]) for index in lower if updates[index]]
            factorisation += [Sum(index, inverse, updates[index]) for index in upper]
            for row, left in zip(below, lower, strict=True):
                known[row].append(pivot)
                for column, right in zip(beside, upper, strict=True):
                    updates[entry.setdefault((row, column), len(entry))].append((left, right))
            substitution.append(
                Sum(pivot, inverse, [(entry[pivot, column], column) for column in known[pivot]])
            )
            if beside:
                backward.append(Sum(pivot, PLAIN, list(zip(upper, beside, strict=True))))
        substitution += reversed(backward)

    return SparsePlan(
        size=size,
        nonzeros=len(nonzeros),
        entries=len(entry),
        row=[row for row, _ in nonzeros],
        column=[column for _, column in nonzeros],
        diagonal=diagonal,
        factorisation=_table(factorisation),
        substitution=_table(substitution),
    )


def sums_in(table: list[int]) -> Iterator[Sum]:
    numbers = iter(table)
    for _ in range(next(numbers)):
        target, scale, count = islice(numbers, 3)
        yield Sum(target, scale, [(next(numbers), next(numbers)) for _ in range(count)])


def _table(sums: list[Sum]) -> list[int]:
    table = [len(sums)]
    for target, scale, terms in sums:
        table += [target, scale, len(terms), *chain.from_iterable(terms)]
    return table


def _eliminate(rows: dict[int, set[int]]) -> list[tuple[int, list[int], list[int]]]:
    """Return each pivot with the rows below it and the columns beside it, the cheapest first."""
    columns: dict[int, set[int]] = {row: set() for row in rows}
    for row, filled in rows.items():
        filled.discard(row)
        for column in filled:
            columns[column].add(row)

    def cost(pivot: int) -> tuple[int, int]:
        fill_in = sum(len(rows[pivot] - rows[row] - {row}) for row in columns[pivot])
        return fill_in, len(rows[pivot]) * len(columns[pivot])

    queue = sorted((cost(pivot), pivot) for pivot in rows)
    steps = []
    while queue:
        queued_cost, pivot = heapq.heappop(queue)
        if pivot not in rows:
            continue
        if queued_cost != (present_cost := cost(pivot)):
            heapq.heappush(queue, (present_cost, pivot))
            continue
        below, beside = columns.pop(pivot), rows.pop(pivot)
        for row in below:
            rows[row] = (rows[row] | beside) - {pivot, row}
        for column in beside:
            columns[column] = (columns[column] | below) - {pivot, column}
        for other in below | beside:
            heapq.heappush(queue, (cost(other), other))
        steps.append((pivot, sorted(below), sorted(beside)))
    return steps
