"""Runs a user's function on numbers and symbols, so that each call becomes plain expressions."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from pyorchestrator.compiler.embedded.arithmetic import choose, elementwise, filled, scalars, shaped
from pyorchestrator.compiler.embedded.assertions import add_assertion
from pyorchestrator.compiler.embedded.context import Context, Section
from pyorchestrator.compiler.embedded.flat import Scalar, is_symbolic
from pyorchestrator.compiler.embedded.legality import check_function
from pyorchestrator.compiler.embedded.references import subscripted
from pyorchestrator.compiler.embedded.values import (
    Mistake,
    Value,
    Variability,
    common_type,
    derived,
    require,
    type_of,
)
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.instance import Class, Member

_READ_ONLY = frozenset({"input", "constant", "parameter"})
Indices = Sequence[tuple[str, syntax.Expression]]


@dataclass(frozen=True)
class Language:
    """What a function needs of expressions.py. That imports this module, so it hands these in."""

    evaluate: Callable[[syntax.Expression, Context], Value]
    iterations: Callable[[Indices, Context], Iterator[dict[str, Value]]]
    size_of: Callable[[syntax.Expression, Context], int]
    subscripts: Callable[[tuple[int, ...], Sequence[syntax.Expression], Context], list[Value]]


def merged(test: Value, chosen: Value, other: Value, context: Context) -> Value:
    """Return one of two values, by a condition that is not known yet."""
    kind = common_type(chosen, other)
    if chosen.shape != other.shape:
        raise Mistake(f"the branches differ in size: {chosen} and {other}.")
    if kind == "String" or isinstance(kind, Class):
        raise context.beyond("a choice between strings or records while the model runs")

    def pick(first: Scalar, second: Scalar) -> Scalar:
        return None if first is None or second is None else choose(test.data, first, second)

    return derived(kind, elementwise(pick, chosen.data, other.data), (test, chosen, other))


def call(
    function: Class,
    arguments: Sequence[Value],
    by_name: Mapping[str, Value],
    caller: Context,
    language: Language,
) -> Value:
    name = function.definition.name
    if function.definition.kind != "function":
        raise caller.beyond(f"calling the {function.definition.kind} '{name}'")
    check_function(function)
    inputs = {
        member.declaration.name: member
        for member in function.contents.members()
        if "input" in member.declaration.prefixes
    }
    given = dict(zip(inputs, arguments, strict=False))
    if len(arguments) > len(inputs) or not by_name.keys() <= inputs.keys() - given.keys():
        raise Mistake(f"'{name}' takes the arguments {', '.join(inputs)}, each once.")
    given |= by_name

    # An argument with more dimensions than its input asks for a call on each of its elements.
    extra = {
        key: value.shape[: max(0, len(value.shape) - len(inputs[key].declaration.dimensions))]
        for key, value in given.items()
    }
    shapes = set(extra.values()) - {()}
    if len(shapes) > 1:
        raise Mistake(f"the array arguments of '{name}' differ in size.")
    shape = next(iter(shapes), ())
    results = []
    for index in np.ndindex(shape):
        element_arguments = {
            key: value.having(value.data[index]) if extra[key] else value for key, value in given.items()
        }
        results.append(_FunctionCall(function, element_arguments, caller, language).result())
    if shape and (not results or results[0].shape):
        raise caller.beyond(
            f"a call of '{name}' on each element of an empty array, or with an array as its result"
        )
    return derived(results[0].type, shaped([result.data for result in results], shape), given.values())


class _FunctionCall:
    """One call. Both sides of a branch on a symbol run, and are then merged."""

    def __init__(
        self, function: Class, given: Mapping[str, Value], caller: Context, language: Language
    ) -> None:
        self.name, self.language, self.caller = function.definition.name, language, caller
        self.instance = function.contents
        self.members = {member.declaration.name: member for member in self.instance.members()}
        scope = self.instance.scopes[0]
        self.context = replace(
            caller, scope=scope, section=Section.FUNCTION, no_event=True, local=dict(given)
        )
        inputs_first = sorted(self.members.items(), key=lambda entry: "input" not in entry[1].type.prefixes)
        for name, member in inputs_first:
            if name not in given:
                self.context.local[name] = self._first_value(member)
        for name, member in self.members.items():
            self.context.local[name] = self._checked(member, self.context.local[name])

    def result(self) -> Value:
        for scope in self.instance.scopes:
            self._execute(
                scope.text.definition.sections.get("algorithm", ()), replace(self.context, scope=scope)
            )
        outputs = [name for name, member in self.members.items() if "output" in member.declaration.prefixes]
        if not outputs:
            raise Mistake(f"'{self.name}' has no output.")
        value = self.context.local[outputs[0]]
        if any(item is None for item in scalars(value.data)):
            raise self.members[outputs[0]].error(f"'{outputs[0]}' is not given a value on every path.")
        return value

    def _context_of(self, member: Member) -> Context:
        return replace(self.context, scope=member.scope, line=member.declaration.line)

    def _first_value(self, member: Member) -> Value:
        """Elements that have no value yet are None."""
        kind, modifier, prefixes = member.type
        if binding := modifier.value:
            is_local = binding.scope.instance is self.instance
            context = (
                self.context if is_local else Context(self.caller.variables, binding.scope, binding.line)
            )
            value = self.language.evaluate(
                binding.expression, replace(context, scope=binding.scope, line=binding.line)
            )
            return replace(value, type=type_of(kind)) if value.type == "Integer" and kind == "Real" else value
        if "input" in prefixes:
            raise Mistake(f"'{self.name}' needs its argument '{member.declaration.name}'.")
        if isinstance(type_of(kind), Class):
            raise self._context_of(member).beyond("a record that is built in a function")
        sizes = tuple(
            self.language.size_of(size, self._context_of(member)) for size in member.declaration.dimensions
        )
        return Value(type_of(kind), Variability.CONSTANT, filled(None, sizes))

    def _checked(self, member: Member, value: Value) -> Value:
        dimensions, kind = member.declaration.dimensions, type_of(member.type.kind)
        shape = []
        for axis, size in enumerate(dimensions):
            if isinstance(size, syntax.Colon):
                shape.append(value.shape[axis] if axis < len(value.shape) else 1)
            else:
                shape.append(self.language.size_of(size, self._context_of(member)))
        require(value, kind, f"'{member.declaration.name}' of '{self.name}'", tuple(shape))
        return replace(value, type=kind)

    def _execute(self, statements: Sequence[syntax.Statement], outer: Context) -> None:
        for statement in statements:
            context = outer.at(statement.line)
            with context.faults_located():
                match statement:
                    case syntax.Equality(syntax.Reference(((name, subscripts),)), right):
                        self._assign(name, subscripts, self.language.evaluate(right, context), context)
                    case syntax.Loop(indices, body):
                        self._loop(indices, body, context)
                    case syntax.Branches("if", conditions, blocks):
                        self._branch(conditions, blocks, context)
                    case syntax.Invocation(syntax.Call(("assert",)) as assertion):
                        add_assertion(assertion, context, self.language.evaluate)
                    case syntax.Unsupported(what):
                        raise context.beyond(what)
                    case _:
                        raise context.beyond("this statement in a function")

    def _loop(self, indices: Indices, body: Sequence[syntax.Statement], context: Context) -> None:
        """An index hides a variable of its name, and cannot be assigned."""
        names, members = [name for name, _ in indices], self.members
        hidden = {name: context.local[name] for name in names if name in context.local}
        passes = list(self.language.iterations(indices, context))
        self.members = {name: member for name, member in members.items() if name not in names}
        for index in passes:
            context.local.update(index)
            self._execute(body, context)
        for name in names:
            context.local.pop(name, None)
        context.local.update(hidden)
        self.members = members

    def _assign(
        self, name: str, subscripts: Sequence[syntax.Expression], value: Value, context: Context
    ) -> None:
        if name not in self.members or self.members[name].declaration.prefixes & _READ_ONLY:
            raise Mistake(
                f"'{name}' cannot be assigned. Only a function's outputs and protected variables can."
            )
        target = context.local[name]
        numbered = Value(
            "Integer", Variability.CONSTANT, shaped(list(range(len(scalars(target.data)))), target.shape)
        )
        slots = subscripted(numbered, self.language.subscripts(target.shape, subscripts, context))
        if any(map(is_symbolic, scalars(slots.data))):
            raise context.beyond("an assignment whose subscript is not known when compiling")
        require(value, target.type, f"the value for '{name}'", slots.shape)
        items = scalars(target.data)
        for slot, item in zip(scalars(slots.data), scalars(value.data), strict=True):
            items[slot] = item
        context.local[name] = derived(target.type, shaped(items, target.shape), (target, value))

    def _branch(
        self,
        conditions: Sequence[syntax.Expression],
        blocks: Sequence[Sequence[syntax.Statement]],
        context: Context,
    ) -> None:
        if not conditions:
            self._execute(blocks[0] if blocks else (), context)
            return
        test = self.language.evaluate(conditions[0], context)
        if is_symbolic(require(test, "Boolean", "a condition", ())):
            chosen = context.knowing({}).within(test.data, True)
            self._execute(blocks[0], chosen)
            self._branch(conditions[1:], blocks[1:], context.within(test.data, False))
            for name, other in context.local.items():
                if chosen.local[name] is not other:
                    context.local[name] = merged(test, chosen.local[name], other, context)
        elif test.data:
            self._execute(blocks[0], context)
        else:
            self._branch(conditions[1:], blocks[1:], context)
