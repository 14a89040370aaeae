"""The operating diagram: which equilibria exist, and which are stable, over two parameters."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from pyorchestrator.studies.equilibria.definition import DiagramTable, Kind
from pyorchestrator.studies.equilibria.search import scattered_starts, search
from pyorchestrator.studies.equilibria.system import System

COARSE_CELLS = 16
FRESH_STARTS_PER_STATE = 2

Node = tuple[int, int]


@dataclass(frozen=True)
class Region:
    count: int
    stable: tuple[str, ...]  # the kinds of the stable equilibria

    def __str__(self) -> str:
        outcome = " or ".join(kind or "stable" for kind in self.stable) or "none stable"
        return f"{outcome} ({self.count} {'equilibrium' if self.count == 1 else 'equilibria'})"


@dataclass(frozen=True)
class Diagram:
    x: np.ndarray
    y: np.ndarray
    regions: list[list[Region]]  # [row of y][column of x]

    def summary(self) -> dict[str, object]:
        places = dict.fromkeys(region for row in self.regions for region in row)
        numbers = {region: number for number, region in enumerate(places)}
        return {
            "x": self.x.tolist(),
            "y": self.y.tolist(),
            "regions": [{"equilibria": region.count, "stable": region.stable} for region in numbers],
            "map": [[numbers[region] for region in row] for row in self.regions],
        }


def operating_diagram(system: System, table: DiagramTable, kinds: Sequence[Kind]) -> Diagram:
    """Search a coarse grid, then halve every cell that a boundary crosses, `table.refinements` times."""
    grid = _Grid(system, table, kinds)
    size = 2**table.refinements
    grid.search_coarse_grid(size)
    while size > 1:
        grid.halve_cells(size)
        size //= 2
    nodes = range(len(grid.x))
    return Diagram(grid.x, grid.y, [[grid.regions[column, row] for column in nodes] for row in nodes])


class _Grid:
    """Follows roots from node to node, also while they are outside the box, from where they may enter."""

    def __init__(self, system: System, table: DiagramTable, kinds: Sequence[Kind]) -> None:
        self.system, self.table, self.kinds = system, table, kinds
        nodes = COARSE_CELLS * 2**table.refinements + 1
        self.x, self.y = np.linspace(*table.x.range, nodes), np.linspace(*table.y.range, nodes)
        self.base = system.values
        self.roots: dict[Node, list[np.ndarray]] = {}
        self.regions: dict[Node, Region] = {}

    def search_coarse_grid(self, size: int) -> None:
        random = np.random.default_rng(0)
        nodes = list(product(range(0, len(self.x), size), repeat=2))
        # The second pass runs backwards, so that a root found late spreads to the nodes before it.
        for direction in (1, -1):
            for column, row in nodes[::direction]:
                behind = [(column - direction * size, row), (column, row - direction * size)]
                fresh = scattered_starts(
                    self.system, FRESH_STARTS_PER_STATE * len(self.system.states), random
                )
                self._solve((column, row), behind, [self.system.start, *fresh])

    def halve_cells(self, size: int) -> None:
        corners = range(0, len(self.x) - 1, size)
        waiting = set(product(corners, corners))
        # A thin region shows at a new node on a cell's edge, and is then followed into the next cell.
        while crossed := [cell for cell in sorted(waiting) if self._is_crossed(cell, size)]:
            waiting.difference_update(crossed)
            for cell in crossed:
                for node in _nodes(cell, size, size // 2):
                    if node not in self.regions:
                        self._solve(node, _nodes(cell, size, size), [])
        for cell in sorted(waiting):
            for node in _nodes(cell, size, size // 2):
                self.regions.setdefault(node, self.regions[cell])
                self.roots.setdefault(node, self.roots[cell])

    def _is_crossed(self, cell: Node, size: int) -> bool:
        return len({self.regions[node] for node in _nodes(cell, size, size // 2) if node in self.regions}) > 1

    def _solve(self, node: Node, neighbours: Sequence[Node], fresh: Sequence[np.ndarray]) -> None:
        place = {self.table.x.parameter: self.x[node[0]], self.table.y.parameter: self.y[node[1]]}
        self.system.set(self.base | place)
        known = [root for near in (node, *neighbours) for root in self.roots.get(near, [])]
        found, roots = search(self.system, [*known, *fresh], self.kinds)
        shares = [(root - self.system.low) / self.system.width for root in roots]
        self.roots[node] = [
            root for root, share in zip(roots, shares, strict=True) if abs(share - 0.5).max() < 1
        ]
        self.regions[node] = Region(len(found), tuple(point.kind for point in found if not point.index))


def _nodes(cell: Node, size: int, step: int) -> list[Node]:
    return [(cell[0] + across, cell[1] + up) for across, up in product(range(0, size + 1, step), repeat=2)]
