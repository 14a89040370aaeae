"""Evaluates Modelica expressions to numbers, or to symbols where they are not known yet."""

import inspect
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache

from pyorchestrator.compiler.embedded import builtin_functions, functions, operators
from pyorchestrator.compiler.embedded.arithmetic import array, conjunction, scalars
from pyorchestrator.compiler.embedded.context import Components, Context, Section
from pyorchestrator.compiler.embedded.flat import is_symbolic
from pyorchestrator.compiler.embedded.references import field, named, subscripted
from pyorchestrator.compiler.embedded.switching import note_kink, relation
from pyorchestrator.compiler.embedded.values import (
    Enumeration,
    Mistake,
    Value,
    Variability,
    constant,
    derived,
    known,
    require,
)
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.instance import Class, Scope
from pyorchestrator.modelica.modifiers import Binding

_signature = cache(inspect.signature)


def evaluate(expression: syntax.Expression, context: Context) -> Value:
    with context.faults_located():
        value = _value(expression, context)
    if any(item is None for item in scalars(value.data)):
        raise context.error("this uses a component that is absent, or a variable that has no value yet.")
    return value


def connector(expression: syntax.Reference, context: Context) -> Value:
    """As `evaluate`, but it may be absent."""
    with context.faults_located():
        return _reference(expression, context)


def bound_value(
    variables: Components, binding: Binding[Scope], section: Section = Section.EQUATIONS
) -> Value:
    context = Context(variables, binding.scope, binding.line, section, is_instant=section is Section.INITIAL)
    value = evaluate(binding.expression, context)
    with context.faults_located():
        for step in binding.path:
            if isinstance(step, str):
                value = field(context, value, step)
            elif value.shape[: len(step.shape)] == step.shape:
                value = value.having(value.data[step.at])
            else:
                raise Mistake(
                    f"this needs one value for each of {list(step.shape)} elements, or else 'each'."
                )
    return value


def size_of(dimension: syntax.Expression, context: Context) -> int:
    """A dimension is an Integer, or the name of an enumeration or of Boolean."""
    with context.faults_located():
        if (literals := _literals(dimension, context)) is not None:
            return len(literals.data)
        size: int = known(evaluate(dimension, context), "Integer", "a size")
    return size


def iterations(
    indices: Sequence[tuple[str, syntax.Expression]], context: Context
) -> Iterator[dict[str, Value]]:
    """Yield the values of the loop indices for each pass."""
    if not indices:
        yield {}
        return
    (name, written), *inner = indices
    values = _literals(written, context) or evaluate(written, context)
    if len(values.shape) != 1:
        raise context.error(f"a loop runs over a vector, not over {values}.")
    for item in scalars(values.data):
        for rest in iterations(inner, context.knowing({name: values.having(item)})):
            yield {name: values.having(item), **rest}


def _literals(expression: syntax.Expression, context: Context) -> Value | None:
    """Return all the values of the type that `expression` names, if it names one."""
    if not isinstance(expression, syntax.Reference) or any(subscripts for _, subscripts in expression.parts):
        return None
    if expression.names == ("Boolean",):
        return Value("Boolean", Variability.CONSTANT, array([False, True]))
    kind, _ = named(expression.names, context)
    if isinstance(kind, Enumeration):
        return Value(kind, Variability.CONSTANT, array(list(range(1, len(kind.literals) + 1))))
    return None


def _value(expression: syntax.Expression, context: Context) -> Value:
    match expression:
        case syntax.Literal(literal):
            return constant(literal)
        case syntax.Reference():
            return _reference(expression, context)
        case syntax.End() if "end" in context.local:
            return context.local["end"]
        case syntax.Operation("if", (test, chosen, other)):
            return _conditional(evaluate(test, context), chosen, other, context)
        case syntax.Operation("[]", rows):
            cells = (row.operands for row in rows if isinstance(row, syntax.Operation))
            return operators.matrix([[evaluate(cell, context) for cell in row] for row in cells])
        case syntax.Operation(operator, (left, right)) if operator in operators.RELATIONS:
            return relation(context, operator, evaluate(left, context), evaluate(right, context))
        case syntax.Operation(operator, operands) if operator in operators.OPERATORS:
            return _operation(operator, operands, context)
        case syntax.Comprehension(body, (*inner, outermost)):
            item = syntax.Comprehension(body, tuple(inner)) if inner else body
            items = [_present(item, context.knowing(index)) for index in iterations([outermost], context)]
            return operators.stack(*items) if items else Value("Integer", Variability.CONSTANT, array([]))
        case syntax.Reduction(name, syntax.Comprehension(body, indices)):
            terms = [_present(body, context.knowing(index)) for index in iterations(indices[::-1], context)]
            return builtin_functions.reduction(context, name, terms)
        case syntax.Call():
            return _call(expression, context)
        case syntax.Unsupported(what):
            raise context.beyond(what)
    raise context.error("':' and 'end' belong in a subscript.")


def _operation(operator: str, operands: Sequence[syntax.Expression], context: Context) -> Value:
    first = _present(operands[0], context)
    if operator in ("and", "or") and first.type == "Boolean" and not first.shape:
        if not is_symbolic(first.data) and bool(first.data) == (operator == "or"):
            return first  # as in `i > 1 and c[i - 1] > 0`
        context = context.within(first.data, operator == "and")  # it may guard the second operand
    value = operators.OPERATORS[operator](first, *(_present(operand, context) for operand in operands[1:]))
    if operator in ("^", ".^"):
        for base in scalars(first.data):
            note_kink(context, base, 0)  # as in 1/(1 + (time - peak)^2)
    return value


def _present(expression: syntax.Expression, context: Context) -> Value:
    """As `evaluate`, with fewer calls on the stack for each term of a long sum."""
    if isinstance(expression, syntax.Reference):
        return evaluate(expression, context)
    return _value(expression, context)


def _conditional(test: Value, chosen: syntax.Expression, other: syntax.Expression, context: Context) -> Value:
    condition = require(test, "Boolean", "a condition", ())
    if not is_symbolic(condition):  # the other branch may have a subscript that is out of range
        taken = _present(chosen if condition else other, context)
        return derived(taken.type, taken.data, (test, taken))
    first = _present(chosen, context.within(condition, True))
    second = _present(other, context.within(condition, False))
    return functions.merged(test, first, second, context)


def _reference(reference: syntax.Reference, context: Context) -> Value:
    found, used = named(reference.names, context)
    if not isinstance(found, Value) or any(subscripts for _, subscripts in reference.parts[: used - 1]):
        raise context.error(f"'{'.'.join(reference.names)}' is a class, and has no value.")
    # In a.b[1], the subscript is b's, whatever dimensions a has.
    value, skipped = found, 0
    for position, (name, subscripts) in enumerate(reference.parts[used - 1 :]):
        if position:
            value, skipped = field(context, value, name), len(value.shape)
        if subscripts and value.data is not None:
            positions = subscript_values(value.shape[skipped:], subscripts, context)
            _ensure_within(value.shape[skipped:], positions, context)
            value = subscripted(value, positions, skipped)
    return value


def _ensure_within(shape: tuple[int, ...], positions: Sequence[Value], context: Context) -> None:
    for size, position in zip(shape, positions, strict=False):
        if position.type != "Integer":
            continue
        for item in filter(is_symbolic, scalars(position.data)):
            context.ensure(
                conjunction(item >= 1, item <= size), f"a subscript at {context.place} is outside 1 to {size}"
            )


def subscript_values(
    shape: tuple[int, ...], subscripts: Sequence[syntax.Expression], context: Context
) -> list[Value]:
    if len(subscripts) > len(shape):
        raise context.error("a variable has more subscripts than dimensions.")
    return [
        operators.OPERATORS[":"](constant(1), constant(size))
        if isinstance(subscript, syntax.Colon)
        else evaluate(subscript, context.knowing({"end": constant(size)}))
        for size, subscript in zip(shape, subscripts, strict=False)
    ]


def _call(call: syntax.Call, context: Context) -> Value:
    name = ".".join(call.function)
    # Only a class hides a built-in function. A variable may share its name.
    is_users = isinstance(context.scope.lookup(call.function[0]), Class)
    builtin = None if is_users else builtin_functions.FUNCTIONS.get(name.lstrip("."))
    if not is_users and not builtin:
        raise context.beyond("the Modelica Standard Library" if "Modelica." in name else f"{name}() here")
    inner = replace(context, no_event=True) if name == "noEvent" else context
    read = _value if name in ("size", "ndims") else _present  # an output has its size before its value
    arguments = [read(argument, inner) for argument in call.arguments]
    by_name = {key: _present(argument, inner) for key, argument in call.named}
    if len(by_name) < len(call.named):
        raise Mistake(f"{name}() is given one argument twice.")
    if not builtin:
        return functions.call(
            context.scope.find_class(call.function, context.line), arguments, by_name, context, _LANGUAGE
        )
    try:
        _signature(builtin).bind(context, *arguments, **by_name)
    except TypeError:
        raise context.beyond(f"{name}() with these arguments") from None
    return builtin(context, *arguments, **by_name)


_LANGUAGE = functions.Language(evaluate, iterations, size_of, subscript_values)
