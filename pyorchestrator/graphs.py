"""Orderings of dependency graphs. A graph maps each node to the nodes that it needs."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def cyclic_blocks(needs: Mapping[Node, Iterable[Node]]) -> list[list[Node]]:
    """Return the strongly connected components, each after those it needs (Tarjan's algorithm).

    Nodes that are not keys are ignored. This is not SciPy's, whose import would take a tenth of a run.
    """
    rank = {node: index for index, node in enumerate(needs)}
    depth: dict[Node, int] = {}
    lowest: dict[Node, int] = {}  # only for nodes that are in no block yet
    pending: list[Node] = []
    blocks: list[list[Node]] = []
    for root in needs:
        path: list[tuple[Node, Iterator[Node]]] = [] if root in depth else [(root, iter(needs[root]))]
        while path:
            node, unvisited = path[-1]
            if node not in depth:
                depth[node] = lowest[node] = len(pending)
                pending.append(node)
            for needed in unvisited:
                if needed in needs and needed not in depth:
                    path.append((needed, iter(needs[needed])))
                    break
                lowest[node] = min(lowest[node], lowest.get(needed, lowest[node]))
            else:
                path.pop()
                if lowest[node] < depth[node]:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
                else:
                    blocks.append(sorted(pending[depth[node] :], key=rank.__getitem__))
                    del pending[depth[node] :]
                    for member in blocks[-1]:
                        del lowest[member]
    return blocks


def reachable(needs: Mapping[Node, Iterable[Node]], roots: Iterable[Node]) -> set[Node]:
    """Return `roots` and all that they need."""
    found, pending = set[Node](), list(roots)
    while pending:
        if (node := pending.pop()) not in found:
            found.add(node)
            pending += needs.get(node, ())
    return found


def needs_first(roots: Iterable[Node], needs_of: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """Return `roots` and all that they need, each after its needs and otherwise in the order given.

    The graph must have no cycle.
    """
    ordered: dict[Node, None] = {}
    pending = list(roots)[::-1]
    while pending:
        if missing := [needed for needed in needs_of(pending[-1]) if needed not in ordered]:
            pending += missing[::-1]
        else:
            ordered[pending.pop()] = None
    return list(ordered)


def feedback_nodes(needs: Mapping[Node, Iterable[Node]]) -> list[Node]:
    """Return a few nodes without which the graph has no cycle of two or more nodes."""

    def loops_without(block: list[Node], removed: Node | None) -> list[list[Node]]:
        rest = cyclic_blocks({node: needs[node] for node in block if node != removed})
        return [loop for loop in rest if len(loop) > 1]

    chosen, loops = [], loops_without(list(needs), None)
    while loops:
        loop = loops.pop()
        best = min(loop, key=lambda node: sum(map(len, loops_without(loop, node))))
        chosen.append(best)
        loops += loops_without(loop, best)
    return chosen
