"""The variables that an FMU shows, whatever the version of FMI. A value reference is a list position."""

from dataclasses import dataclass, field

from pyorchestrator.compiler.embedded.flat import Role, Variable, is_symbolic
from pyorchestrator.compiler.embedded.graph import Pace
from pyorchestrator.compiler.embedded.program import FIRST_STEP, Program

SOLVER_STEP = "_solver.step"


@dataclass
class Exposed:
    name: str
    slot: int
    origin: str  # as in runtime/model.h
    causality: str = "local"
    variability: str = "continuous"
    initial: str | None = "calculated"
    description: str = ""
    attributes: dict[str, str | float] = field(default_factory=dict)  # such as start, unit, min and max
    equation: str = ""  # its file and line
    rank: int = 0  # of that equation, in the order of solving
    output: int = -1  # position among the outputs
    derivative_of: int | None = None
    # What an output or a derivative follows at once: of states, inputs, parameters and time.
    dependencies: list[int] = field(default_factory=list)


def expose(program: Program) -> list[Exposed]:
    shown = [
        variable
        for variable in program.flat.variables.values()
        if not variable.is_protected or variable.name in program.slots
    ]
    shown.sort(key=lambda variable: not variable.is_output)  # so that a local can share an output's slot
    nodes = dict(zip(shown, program.graph.add([program.value(variable) for variable in shown]), strict=True))
    exposed = [_expose(variable, nodes[variable], program) for variable in shown]
    _note_equations(exposed, program)
    references = {variable: reference for reference, variable in enumerate(shown)}
    results = [(exposed[references[variable]], nodes[variable]) for variable in program.outputs]
    for position, (entry, _) in enumerate(results):
        entry.output = position
    continuous = program.states + program.quadratures
    for state, slot, node in zip(continuous, program.spans["rates"], program.rate_nodes, strict=True):
        exposed.append(Exposed(f"der({state.name})", slot, "RATE", derivative_of=references[state]))
        results.append((exposed[-1], node))

    exposed += _solver_variables(program)
    time = Exposed(
        "time", program.spans["time"].first, "TIME", "independent", initial=None, attributes={"unit": "s"}
    )
    exposed.append(time)

    stored = continuous + program.flat.having(Role.INPUT) + program.flat.having(Role.PARAMETER)
    knowns = {program.slots[variable.name]: references[variable] for variable in stored}
    reached = _knowns_reached(program, knowns | {time.slot: len(exposed) - 1})
    for entry, node in results:
        entry.dependencies = _set_bits(reached[node])
    return exposed


def _note_equations(exposed: list[Exposed], program: Program) -> None:
    """Give each variable the place and rank of its equation, or a state those of its derivative's."""
    places = program.causal.places
    ranks = {name: rank for rank, name in enumerate(places, 1)}
    for entry in exposed:
        unknown = entry.name if entry.name in ranks else f"der({entry.name})"
        if unknown in ranks:
            entry.equation, entry.rank = str(places[unknown]), ranks[unknown]


def _solver_variables(program: Program) -> list[Exposed]:
    """Return the event indicators and the integrator's step."""
    exposed = []
    for position, indicator in enumerate(program.causal.switches.indicators):
        name, slot = f"_solver.indicator[{position + 1}]", program.spans["indicators"].first + position
        description = f"Negative at an event of {indicator.place}"
        exposed.append(Exposed(name, slot, "INDICATOR", description=description))
    step = Exposed(SOLVER_STEP, program.spans["solver_step"].first, "MEMORY", "local", "discrete", "exact")
    step.description = "The integrator's next step"
    step.attributes = {"start": FIRST_STEP, "unit": "s"}
    return [*exposed, step]


def _expose(variable: Variable, node: int, program: Program) -> Exposed:
    causality = "output" if variable.is_output else "local"
    entry = Exposed(
        variable.name, *_slot_and_origin(variable, node, program), causality, description=variable.description
    )
    if variable.role is Role.PARAMETER:
        entry.variability, entry.initial = "tunable", "exact"
        entry.causality = "parameter"
    elif variable.role is Role.CALCULATED:
        entry.causality, entry.variability = "calculatedParameter", "tunable"
    elif variable.role is Role.INPUT:
        entry.causality, entry.initial = "input", None
    elif entry.origin == "MEMORY":
        entry.variability = "discrete" if variable.role is Role.DISCRETE else "continuous"
        exact = "calculated" if is_symbolic(variable.start) or variable in program.initial.values else "exact"
        entry.initial = "approx" if variable.role is Role.ALGEBRAIC else exact

    if entry.initial != "calculated":
        entry.attributes["start"] = program.default(variable, "start")
    entry.attributes |= {
        name: text for name in ("unit", "quantity") if (text := variable.attributes.get(name))
    }
    for name in ("min", "max", "nominal"):
        if name in variable.attributes:
            entry.attributes[name] = program.default(variable, name)
    if variable.role is Role.QUADRATURE:
        entry.attributes["unbounded"] = "true"
    if variable.name in program.flat.resets:
        entry.attributes["reinit"] = "true"
    return entry


def _slot_and_origin(variable: Variable, node: int, program: Program) -> tuple[int, str]:
    graph, writer, outputs = program.graph, program.writer, program.routine("outputs")
    local = program.routine("locals")
    if variable.name in program.slots:
        origin = {Role.PARAMETER: "PARAMETER", Role.INPUT: "INPUT"}.get(variable.role, "MEMORY")
        return program.slots[variable.name], origin
    if node in graph.slots:
        return graph.slots[node], "CONSTANT"
    if graph.paces[node] <= Pace.WITH_PARAMETERS:
        return writer.keep(outputs, node), "CONSTANT"
    if variable.is_output or node in outputs.kept:
        return writer.keep(outputs, node), "OUTPUT"
    return writer.keep(local, node), "LOCAL"


def _knowns_reached(program: Program, knowns: dict[int, int]) -> list[int]:
    """Return, for each node, the value references that it depends on, as bits."""
    graph = program.graph
    by_slot = {slot: 1 << reference for slot, reference in knowns.items()}
    # Repeat until no implicit unknown or held switch gains a dependency from its equations.
    while True:
        reached: list[int] = []
        for node, operands in enumerate(graph.operands):
            reached.append(by_slot.get(graph.slots.get(node, -1), 0))
            for operand in operands:
                reached[node] |= reached[operand]
        before = dict(by_slot)
        for block in program.blocks[: len(program.causal.blocks)]:
            for slot in block.unknowns:
                for node in block.nodes:
                    by_slot[slot] = by_slot.get(slot, 0) | reached[node]
        for slot, node in zip(program.spans["switches"], program.switch_nodes, strict=True):
            by_slot[slot] = by_slot.get(slot, 0) | reached[node]
        if by_slot == before:
            return reached


def _set_bits(bits: int) -> list[int]:
    """Return the positions of the bits that are 1, lowest first."""
    members = []
    while bits:
        members.append((bits & -bits).bit_length() - 1)
        bits &= bits - 1
    return members
