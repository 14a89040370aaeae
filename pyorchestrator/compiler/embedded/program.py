"""Lays a causal model out in one array, and derives the routines that runtime/model.h declares."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import casadi

from pyorchestrator.compiler.embedded.causalize import CausalModel
from pyorchestrator.compiler.embedded.flat import (
    Place,
    Role,
    Scalar,
    Variable,
    column,
    is_symbolic,
    symbols_in,
)
from pyorchestrator.compiler.embedded.graph import Graph, Pace
from pyorchestrator.compiler.embedded.initial import InitialSystem
from pyorchestrator.compiler.embedded.routines import Routine, Span, Writer
from pyorchestrator.compiler.embedded.solving import ImplicitBlock
from pyorchestrator.compiler.sparse import plan_factorisation
from pyorchestrator.errors import InputError
from pyorchestrator.graphs import reachable

FIRST_STEP = 1.0  # s


@dataclass(frozen=True)
class NewtonRoutine:
    """The routine that evaluates an implicit block. It becomes a `Block` of runtime/model.h."""

    routine: Routine
    unknowns: Span
    residuals: Span
    nodes: list[int]  # of the residuals
    complaint: str


class Program:
    def __init__(self, causal: CausalModel, initial: InitialSystem) -> None:
        self.causal, self.flat, self.initial = causal, causal.flat, initial
        self.graph = Graph()
        self.writer = Writer(self.graph)
        self.spans: dict[str, Span] = {}
        self.start: list[float] = []
        self.slots: dict[str, int] = {}  # of the symbols that are stored
        self.routines = {"set_up": Routine("set_up", Pace.WITH_PARAMETERS)}

        self._sort_variables()
        self._lay_out()
        self.graph.define(causal.shared)
        self._add_starts()
        self._add_dynamics()
        self._add_limiters()
        self.blocks = [
            self._add_block(index, block) for index, block in enumerate(causal.blocks + initial.blocks)
        ]
        self._add_events()

    def routine(self, name: str) -> Routine:
        return self.routines.setdefault(name, Routine(name, Pace.WITH_STATES, self.routines["set_up"]))

    def value(self, variable: Variable) -> Scalar:
        return self.causal.solved.get(variable.name, variable.symbol)

    def default(self, variable: Variable, attribute: str, otherwise: float = 0.0) -> float:
        """Return an attribute's value at the default parameters."""
        what = f"the {attribute} of '{variable.name}'"
        return self._at_defaults(variable.attributes.get(attribute, otherwise), what, variable.place)

    def _at_defaults(self, value: Scalar, what: str, place: Place) -> float:
        if not is_symbolic(value):
            return float(value)
        parameters = [self.flat.variables.get(name) for name in symbols_in(value)]
        if not all(parameter and parameter.role is Role.PARAMETER for parameter in parameters):
            raise InputError(f"{what} must depend on fixed parameters alone.", *place)
        starts = [parameter.start for parameter in parameters if parameter]
        return float(casadi.Function("attribute", [column(casadi.symvar(value))], [value])(starts))

    def bounds(self) -> list[float]:
        limits = (("min", -math.inf), ("max", math.inf), ("nominal", 1.0))
        return [self.default(unknown, *limit) for unknown in self.implicit + self.sought for limit in limits]

    def sources(self) -> list[str]:
        """Return the C text of every routine. Each is written before those that keep values for it."""
        routines = sorted(self.routines.values(), key=lambda routine: -routine.pace)
        return [self.writer.source(routine) for routine in routines]

    def _sort_variables(self) -> None:
        flat, variables = self.flat, self.flat.variables.values()
        self.states, self.quadratures = flat.having(Role.STATE), flat.having(Role.QUADRATURE)
        # Newton's method finds the implicit unknowns all the time, and the sought ones only at the start.
        self.implicit = [unknown for block in self.causal.blocks for unknown in block.unknowns]
        self.sought = [unknown for block in self.initial.blocks for unknown in block.unknowns]
        self.discretes = flat.having(Role.DISCRETE) + flat.conditions
        # These have a pre(), though they are not discrete.
        self.recalled = [
            variable
            for variable in variables
            if variable.previous is not None and variable.role is not Role.DISCRETE
        ]
        self.outputs = [variable for variable in variables if variable.is_output]
        # A dependent variable's start follows parameters, and a calculated one's the initial equations.
        remembered = self.states + self.quadratures + self.implicit + self.sought + self.discretes
        self.dependent = [variable for variable in remembered if is_symbolic(variable.start)]
        self.calculated = [variable for variable in remembered if variable in self.initial.values]

    def _declare(
        self, name: str, symbols: Sequence[Scalar], starts: Sequence[float], pace: Pace = Pace.WITH_STATES
    ) -> None:
        self.spans[name] = self.writer.reserve(len(starts))
        self.start += starts
        for symbol, slot in zip(symbols, self.spans[name], strict=False):
            self.graph.declare(symbol, slot, pace)
            self.slots[symbol.name()] = slot

    def _lay_out(self) -> None:
        flat, inputs, switches = self.flat, self.flat.having(Role.INPUT), self.causal.switches
        self._slopes = [
            casadi.SX.sym(f"slope of {name}") for name in ["time", *(variable.name for variable in inputs)]
        ]
        self._declare("time", [flat.time], [0])
        self._declare("clock", [flat.clock], [0])
        self._declare("previous_clock", [flat.previous_clock], [0])
        self._declare("lagging_time", [switches.lagging], [0])
        self._declare("leading_time", [switches.leading], [0])
        self._declare("solver_step", [], [FIRST_STEP])
        self._declare("time_slope", self._slopes[:1], [1])
        self._declare("input_slopes", self._slopes[1:], [0] * len(inputs))
        self._declare(
            "previous", [variable.previous for variable in self.discretes], [0] * len(self.discretes)
        )
        self._declare("recalled", [variable.previous for variable in self.recalled], [0] * len(self.recalled))
        first = len(self.start)
        for name, variables, pace in (
            ("states", self.states, Pace.WITH_STATES),
            ("quadratures", self.quadratures, Pace.WITH_STATES),
            ("implicit", self.implicit, Pace.WITH_STATES),
            ("sought", self.sought, Pace.WITH_STATES),
            ("discretes", self.discretes, Pace.WITH_STATES),
            ("inputs", inputs, Pace.WITH_STATES),
            ("parameters", flat.having(Role.PARAMETER), Pace.WITH_PARAMETERS),
        ):
            starts = [self.default(variable, "start") for variable in variables]
            self._declare(name, [variable.symbol for variable in variables], starts, pace)
        self._declare("given", [], [0] * (self.spans["inputs"].first - first))
        guesses = [self._at_defaults(held.guess, "a start value", Place("", 0)) for held in switches.held]
        self._declare("switches", [held.symbol for held in switches.held], guesses)
        self._forcing = column([flat.time, *(variable.symbol for variable in inputs)])

    def _store(self, routine: Routine, name: str, expressions: Sequence[Scalar] | Scalar) -> list[int]:
        nodes = self.graph.add(expressions)
        self.spans[name] = self.writer.store(routine, nodes)
        return nodes

    def _add_starts(self) -> None:
        continuous = self.states + self.quadratures
        for variable in continuous:
            self.default(variable, "nominal")  # refuses one that depends on more than parameters
        nominals = [casadi.fabs(variable.attributes.get("nominal", 1.0)) for variable in continuous]
        nominals = [nominal + (nominal == 0) for nominal in nominals]  # 1 in place of 0, for symbols too
        self._store(self.routines["set_up"], "nominals", nominals)
        self._store(self.routines["set_up"], "starts", [variable.start for variable in self.dependent])
        self._store(
            self.routine("calculate"),
            "calculated",
            [self.initial.values[variable] for variable in self.calculated],
        )

    def _add_dynamics(self) -> None:
        causal = self.causal
        rates = [causal.solved[f"der({variable.name})"] for variable in self.states + self.quadratures]
        shared = [self.flat.variables[name].symbol for name in causal.shared]
        unknowns = column([variable.symbol for variable in self.states + self.implicit] + shared)
        equations = column(
            rates[: len(self.states)]
            + [residual for block in causal.blocks for residual in block.residuals]
            + [value - symbol for value, symbol in zip(causal.shared.values(), shared, strict=True)]
        )
        self.rate_nodes = self._store(self.routine("differentiate"), "rates", rates)

        linearise, jacobian = self.routine("linearise"), casadi.jacobian(equations, unknowns)
        self.spans["slopes"] = self.writer.store(linearise, self.rate_nodes)
        self._store(linearise, "jacobian", jacobian)
        self._store(linearise, "trend", _change(equations, self._forcing, column(self._slopes)))
        self.plan = plan_factorisation(
            unknowns.numel(), list(zip(*jacobian.sparsity().get_triplet(), strict=True))
        )

        self._add_sensitivities(unknowns, rates[len(self.states) :], linearise)

    def _add_sensitivities(
        self, unknowns: Scalar, quadrature_rates: list[Scalar], linearise: Routine
    ) -> None:
        """Add the routines that tell how the quadratures and the outputs change along the seeds."""
        *seeds, time_seed = (casadi.SX.sym(f"seed {index}") for index in range(unknowns.numel() + 1))
        for name, symbols in (("seeds", seeds), ("time_seed", [time_seed])):
            self.spans[name] = self.writer.reserve(len(symbols))
            for symbol, slot in zip(symbols, self.spans[name], strict=True):
                self.graph.declare(symbol, slot, Pace.WITH_SEEDS)
        moved = casadi.vertcat(unknowns, self._forcing)
        direction = column(seeds + [time_seed * slope for slope in self._slopes])
        for name, result, values, earlier in (
            ("follow_quadratures", "quadrature_changes", quadrature_rates, linearise),
            ("follow_outputs", "output_changes", map(self.value, self.outputs), self.routines["set_up"]),
        ):
            self.routines[name] = Routine(name, Pace.WITH_SEEDS, earlier)
            self._store(self.routines[name], result, _change(column(values), moved, direction))

    def _add_limiters(self) -> None:
        limiters = self.graph.limiters(self.rate_nodes[: len(self.states)])
        arguments = [limiter.argument for limiter in limiters]
        limits = [limit for limiter in limiters for limit in limiter.limits]
        self.spans["limited"] = self.writer.store(self.routine("differentiate"), arguments)
        self.spans["first_limited"] = self.writer.store(self.routine("linearise"), arguments)
        self.spans["limits"] = self.writer.store(self.routine("linearise"), limits)

    def _add_block(self, index: int, block: ImplicitBlock) -> NewtonRoutine:
        residuals, unknowns = column(block.residuals), column(unknown.symbol for unknown in block.unknowns)
        # A shared variable that the residuals use comes earlier, and does not depend on these unknowns.
        nodes = self.graph.add(
            casadi.vertcat(residuals, casadi.vec(casadi.densify(casadi.jacobian(residuals, unknowns)).T))
        )
        routine, span = self.routine(f"block{index}"), self.writer.reserve(len(nodes))
        routine.stores += zip(span, nodes, strict=True)  # every time, since Newton's method overwrites them
        count = len(block.unknowns)
        return NewtonRoutine(
            routine, Span(self.slots[block.unknowns[0].name], count), span, nodes[:count], block.complaint
        )

    def _add_events(self) -> None:
        causal, flat = self.causal, self.flat
        self._store(self.routine("check"), "holds", [causal.resolve(holds) for holds, _ in flat.assertions])
        self._store(self.routine("recall"), "left_limits", list(map(self.value, self.recalled)))
        reset = self.routine("reset")
        self._store(reset, "resets", [causal.resolve(equation.right) for equation in flat.resets.values()])
        self._store(reset, "event_holds", [causal.resolve(holds) for holds, _ in flat.event_assertions])
        update = self.routine("update")
        nodes = self._store(update, "updated", [causal.updates[variable.name] for variable in self.discretes])
        self.switch_nodes = self._store(update, "switched", [held.new_value for held in causal.switches.held])
        nodes += self.switch_nodes
        indicators = causal.switches.indicators
        self._store(self.routine("watch"), "indicators", [indicator.value for indicator in indicators])
        self._store(self.routine("watch"), "compared_sizes", [indicator.size for indicator in indicators])
        read = {self.graph.slots.get(node) for node in reachable(dict(enumerate(self.graph.operands)), nodes)}
        self.events_need_solution = not read.isdisjoint(self.spans["implicit"])
        times = column([math.inf, *flat.samples, *causal.switches.instants])
        self._store(self.routine("schedule"), "next_event", [casadi.mmin(times)])


def _change(values: Scalar, variables: Scalar, direction: Scalar) -> Scalar:
    return casadi.densify(casadi.jtimes(values, variables, direction)) if values.numel() else column([])
