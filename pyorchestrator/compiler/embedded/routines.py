"""Writes C functions that compute nodes of a graph and store them in the model's array `v`."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import casadi

from pyorchestrator.compiler.embedded.graph import Graph, Pace
from pyorchestrator.compiler.embedded.parts import c_function

CHUNK = 600  # operations in one C function; a compiler's time grows faster than a function's length

_FUNCTIONS = "exp log sqrt sin cos tan asin acos atan sinh cosh tanh floor ceil fabs log1p expm1"
_C = {
    **{getattr(casadi, f"OP_{name.upper()}"): name + "({0})" for name in _FUNCTIONS.split()},
    casadi.OP_ADD: "{0}+{1}",
    casadi.OP_SUB: "{0}-{1}",
    casadi.OP_MUL: "{0}*{1}",
    casadi.OP_DIV: "{0}/{1}",
    casadi.OP_NEG: "-{0}",
    casadi.OP_INV: "1/{0}",
    casadi.OP_SQ: "{0}*{0}",
    casadi.OP_TWICE: "2*{0}",
    casadi.OP_POW: "pow({0},{1})",
    casadi.OP_CONSTPOW: "pow({0},{1})",
    casadi.OP_ATAN2: "atan2({0},{1})",
    casadi.OP_LT: "{0}<{1}",
    casadi.OP_LE: "{0}<={1}",
    casadi.OP_EQ: "{0}=={1}",
    casadi.OP_NE: "{0}!={1}",
    casadi.OP_NOT: "!{0}",
    casadi.OP_AND: "{0}!=0&&{1}!=0",
    casadi.OP_OR: "{0}!=0||{1}!=0",
    casadi.OP_SIGN: "({0}>0)-({0}<0)",
    casadi.OP_FMIN: "{0}<{1}?{0}:{1}",
    casadi.OP_FMAX: "{0}>{1}?{0}:{1}",
    casadi.OP_IF_ELSE_ZERO: "{0}!=0?{1}:0",
}


@dataclass(frozen=True)
class Span:
    first: int
    count: int

    def __iter__(self) -> Iterator[int]:
        return iter(range(self.first, self.first + self.count))


@dataclass
class Routine:
    """One C function. `earlier` runs first, and keeps for it what changes at `earlier.pace` or slower."""

    name: str
    pace: Pace
    earlier: "Routine | None" = None
    stores: list[tuple[int, int]] = field(default_factory=list)  # slot, node
    kept: dict[int, int] = field(default_factory=dict)  # slot by node

    def responsible_for(self, pace: Pace) -> "Routine":
        return self.earlier.responsible_for(pace) if self.earlier and pace <= self.earlier.pace else self


class Writer:
    def __init__(self, graph: Graph) -> None:
        self.graph = graph
        self.slots = 0

    def reserve(self, count: int) -> Span:
        self.slots += count
        return Span(self.slots - count, count)

    def store(self, routine: Routine, nodes: list[int]) -> Span:
        """Return adjacent slots that hold `nodes` after `routine`. An earlier routine fills the slow ones."""
        span = self.reserve(len(nodes))
        for slot, node in zip(span, nodes, strict=True):
            owner = routine.responsible_for(self.graph.paces[node])
            owner.stores.append((slot, node))
            owner.kept.setdefault(node, slot)
        return span

    def keep(self, routine: Routine, node: int) -> int:
        """Return a slot that holds `node` after `routine`."""
        owner = routine.responsible_for(self.graph.paces[node])
        return owner.kept[node] if node in owner.kept else self.store(owner, [node]).first

    def source(self, routine: Routine) -> str:
        """Return the C text. This adds to the earlier routines, so write those afterwards."""
        texts: dict[int, str] = {}
        order = list(self._in_order((node for _, node in routine.stores), routine, texts))
        chunk = {node: position // CHUNK for position, node in enumerate(order)}
        for node in order:
            for operand in self.graph.operands[node]:
                if chunk.get(operand, chunk[node]) != chunk[node]:
                    self.keep(routine, operand)

        stores: dict[int, list[int]] = {}
        for slot, node in routine.stores:
            stores.setdefault(node, []).append(slot)
        bodies: list[list[str]] = [[] for _ in range(len(order) // CHUNK + 1)]
        for node in order:
            operands = [
                texts.get(operand)
                or (f"t{operand}" if chunk[operand] == chunk[node] else f"v[{routine.kept[operand]}]")
                for operand in self.graph.operands[node]
            ]
            bodies[chunk[node]].append(f"double t{node}={_C[self.graph.operations[node]].format(*operands)};")
            bodies[chunk[node]] += [f"v[{slot}]=t{node};" for slot in stores.pop(node, ())]
        bodies[-1] += [f"v[{slot}]={texts[node]};" for node, slots in stores.items() for slot in slots]
        return c_function(f"model_{routine.name}", "double *v", "v", bodies)

    def _in_order(self, roots: Iterable[int], routine: Routine, texts: dict[int, str]) -> Iterator[int]:
        """Yield the nodes to compute, each after its operands. Fill `texts` for those that are at hand."""
        graph = self.graph
        entered: set[int] = set()
        for root in list(roots):
            pending = [(root, False)]
            while pending:
                node, ready = pending.pop()
                if ready:
                    yield node
                elif node not in entered:
                    entered.add(node)
                    if text := self._at_hand(node, routine):
                        texts[node] = text
                    else:
                        pending += [
                            (node, True),
                            *((operand, False) for operand in reversed(graph.operands[node])),
                        ]

    def _at_hand(self, node: int, routine: Routine) -> str | None:
        graph = self.graph
        if node in graph.numbers:
            return c_number(graph.numbers[node])
        owner = routine.responsible_for(graph.paces[node])
        # A state's own slot moves on with the stages of a step, so a later routine needs a copy.
        if node in graph.slots and (owner is routine or graph.paces[node] is Pace.WITH_PARAMETERS):
            return f"v[{graph.slots[node]}]"
        return None if owner is routine else f"v[{self.keep(owner, node)}]"


def c_number(number: float) -> str:
    if math.isnan(number):
        return "NAN"
    text = "INFINITY" if math.isinf(number) else repr(abs(float(number)))
    return f"(-{text})" if number < 0 else text
