"""Expands the equations of a section: loops, branches, connections and when-equations."""

from collections.abc import Sequence
from dataclasses import replace

import casadi

from pyorchestrator.compiler.embedded.arithmetic import choose, conjunction, disjunction, negation, scalars
from pyorchestrator.compiler.embedded.assertions import add_assertion
from pyorchestrator.compiler.embedded.connections import connect
from pyorchestrator.compiler.embedded.context import Context, Section
from pyorchestrator.compiler.embedded.expressions import evaluate, iterations
from pyorchestrator.compiler.embedded.flat import Equation, Role, Scalar, Variable, is_symbolic
from pyorchestrator.compiler.embedded.values import Mistake, Value, Variability, common_type, require
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.instance import Class

_INITIAL = syntax.Call(("initial",), ())
Statements = Sequence[syntax.Statement]


def equate(left: Value, right: Value, context: Context) -> list[Equation]:
    if left.shape != right.shape:
        raise Mistake(
            f"the two sides of the equation differ in size: {list(left.shape)} and {list(right.shape)}."
        )
    if 0 in left.shape:
        return []
    kind = common_type(left, right)
    if kind == "String" or isinstance(kind, Class):
        raise context.beyond("an equation between records or strings")
    if context.section is Section.WHEN:
        require(right, left.type, "the right side")
    elif (
        kind != "Real"
        and context.section is Section.EQUATIONS
        and Variability.CONTINUOUS in (left.variability, right.variability)
    ):
        raise Mistake(
            f"this {left} could change without an event. Leave out noEvent, '==' or the function call."
        )
    pairs = zip(scalars(left.data), scalars(right.data), strict=True)
    return [Equation(*pair, context.place, kind == "Real") for pair in pairs]


def expand(statements: Statements, outer: Context) -> list[Equation]:
    equations = []
    for statement in statements:
        context = outer.at(statement.line)
        with context.faults_located():
            equations += _statement(statement, context)
    return equations


def _statement(statement: syntax.Statement, context: Context) -> list[Equation]:
    is_unconditional = context.section is Section.EQUATIONS and not context.guards
    match statement:
        case syntax.Equality(left, right):
            if context.section is Section.WHEN and not isinstance(left, syntax.Reference):
                raise Mistake("a when-equation needs a variable on its left.")
            return equate(evaluate(left, context), evaluate(right, context), context)
        case syntax.Loop(indices, body):
            passes = (expand(body, context.knowing(index)) for index in iterations(indices, context))
            return [equation for equations in passes for equation in equations]
        case syntax.Branches("if", conditions, blocks):
            return _branches(conditions, blocks, context)
        case syntax.Branches("when", conditions, blocks) if is_unconditional:
            _when(conditions, blocks, context)
        case syntax.Invocation(
            syntax.Call(("connect",), (syntax.Reference() as one, syntax.Reference() as other))
        ) if is_unconditional:
            return _connection(one, other, context)
        case syntax.Invocation(syntax.Call(("assert",)) as call) if context.section is not Section.INITIAL:
            add_assertion(call, context, evaluate)
        case syntax.Invocation(syntax.Call(("reinit",), (state, value), ())) if (
            context.section is Section.WHEN
        ):
            _reinit(evaluate(state, context), evaluate(value, context), context)
        case syntax.Unsupported(what):
            raise context.beyond(what)
        case syntax.Invocation(call):
            raise context.beyond(f"{'.'.join(call.function)}() in this place or form")
        case _:
            raise context.beyond("a when-equation within another, a branch or an initial section")
    return []


def _connection(one: syntax.Reference, other: syntax.Reference, context: Context) -> list[Equation]:
    connected, equations = context.variables.model.connected, []
    for ends in connect(one, other, context):
        for equation in equate(*ends, context):
            if (pair := frozenset(equation.symbols)) not in connected:
                connected.add(pair)
                equations.append(equation)
    return equations


def _branches(
    conditions: Sequence[syntax.Expression], blocks: Sequence[Statements], context: Context
) -> list[Equation]:
    if not conditions:
        return expand(blocks[0] if blocks else (), context)
    test = evaluate(conditions[0], context)
    if not is_symbolic(condition := require(test, "Boolean", "a condition", ())):
        return expand(blocks[0], context) if condition else _branches(conditions[1:], blocks[1:], context)
    chosen = expand(blocks[0], context.within(condition, True))
    others = _branches(conditions[1:], blocks[1:], context.within(condition, False))
    if len(chosen) != len(others):
        raise Mistake("the branches of this if-equation differ in their number of equations.")
    twins, others = _twins(chosen, others)
    merged = []
    for position, first in enumerate(chosen):
        second = twins.get(position) or others.pop(0)
        is_real = first.is_real or second.is_real
        if (
            not is_real
            and context.section is Section.EQUATIONS
            and test.variability is Variability.CONTINUOUS
        ):
            raise Mistake("an Integer or a Boolean could change here without an event. Leave out noEvent.")
        left = first.left if position in twins else choose(condition, first.left, second.left)
        merged.append(Equation(left, choose(condition, first.right, second.right), first.place, is_real))
    return merged


def _twins(chosen: list[Equation], others: list[Equation]) -> tuple[dict[int, Equation], list[Equation]]:
    """Pair two branches' equations for the same variable, so that the merged equation stays explicit.

    Return the twins by their positions in `chosen`, and the rest of `others`.
    """
    twins = {}
    for position, first in enumerate(chosen):
        same = (other for other in others if casadi.is_equal(casadi.SX(first.left), casadi.SX(other.left)))
        if twin := next(same, None):
            twins[position] = twin
            others = [other for other in others if other is not twin]
    return twins, others


def _triggers(condition: syntax.Expression) -> Sequence[syntax.Expression]:
    """A when-equation may list several, as in `when {a, b}`."""
    if isinstance(condition, syntax.Operation) and condition.operator == "{}":
        return condition.operands
    return [condition]


def _when(conditions: Sequence[syntax.Expression], blocks: Sequence[Statements], context: Context) -> None:
    """The first branch whose condition becomes true gives each variable its new value."""
    model = context.variables.model
    body = replace(context, section=Section.WHEN, is_instant=True, is_at_event=True)
    branches: list[tuple[Scalar, dict[Variable, Equation]]] = []
    earlier_resets, model.resets = model.resets, {}
    for condition, block in zip(conditions, blocks, strict=True):
        triggers = _triggers(condition)
        fires: Scalar = casadi.SX(0)
        for trigger in triggers:
            if trigger != _INITIAL:
                fires = disjunction(fires, _becomes_true(evaluate(trigger, context), context))
        assigned = _assignments(expand(block, body.within(fires, True)), context)
        if _INITIAL in triggers and (branches or model.resets or any(map(_asserts, block))):
            raise context.beyond("initial() in an elsewhen, or with reinit() or assert()")
        if branches and assigned.keys() != branches[0][1].keys():
            raise Mistake("every branch of a when-equation must set the same variables.")
        if _INITIAL in triggers:
            model.initial_updates |= {variable.name: equation for variable, equation in assigned.items()}
        branches.append((fires, assigned))
        body = body.within(fires, False)
    if twice := model.resets.keys() & earlier_resets.keys():
        raise Mistake(f"'{min(twice)}' has reinit() in two when-equations. Join them with elsewhen.")
    model.resets |= earlier_resets
    for variable, equation in branches[0][1].items():
        value = variable.remember()
        for fires, assigned in reversed(branches):
            value = choose(fires, assigned[variable].right, value)
        variable.role = Role.DISCRETE
        model.updates[variable.name] = replace(equation, right=value)


def _asserts(statement: syntax.Statement) -> bool:
    match statement:
        case syntax.Loop(_, body):
            return any(map(_asserts, body))
        case syntax.Branches(_, _, blocks):
            return any(_asserts(inner) for block in blocks for inner in block)
    return isinstance(statement, syntax.Invocation)


def _becomes_true(trigger: Value, context: Context) -> Scalar:
    """Each condition is a hidden variable. It starts as true, so that nothing fires before the start."""
    if len(trigger.shape) > 1 or trigger.variability is Variability.CONTINUOUS:
        raise Mistake(
            "the condition of a when-equation must make an event: a relation with < or >, or sample()."
        )
    model, fires = context.variables.model, casadi.SX(0)
    for item in scalars(require(trigger, "Boolean", "a condition")):
        name = f"condition {len(model.conditions)}"
        condition = Variable(name, casadi.SX.sym(name), Role.DISCRETE, context.place, attributes={"start": 1})
        model.conditions.append(condition)
        model.updates[name] = Equation(condition.symbol, item, context.place, is_real=False)
        fires = disjunction(fires, conjunction(condition.symbol, negation(condition.remember())))
    return fires


def _assignments(equations: list[Equation], context: Context) -> dict[Variable, Equation]:
    model, assigned = context.variables.model, {}
    for equation in equations:
        variable, here = model.variable_of(equation.left), context.at(equation.place.line)
        if variable and variable.role is Role.STATE:
            raise here.error(f"'{variable.name}' is a state, so a when-equation sets it with reinit().")
        if variable is None or variable.role not in (Role.ALGEBRAIC, Role.DISCRETE):
            raise here.error("a when-equation sets a variable, and the same one in every branch of an if.")
        if variable in assigned or variable.name in model.updates:
            raise here.error(f"'{variable.name}' is set twice. Set it in one when-equation, with elsewhen.")
        assigned[variable] = equation
    return assigned


def _reinit(states: Value, values: Value, context: Context) -> None:
    model = context.variables.model
    require(values, "Real", "the new value", states.shape)
    for symbol, value in zip(scalars(states.data), scalars(values.data), strict=True):
        if (state := model.variable_of(symbol)) is None:
            raise Mistake("reinit() takes a state, and then its new value.")
        otherwise = model.resets[state.name].right if state.name in model.resets else symbol
        model.resets[state.name] = Equation(
            symbol, choose(context.is_active, value, otherwise), context.place
        )
