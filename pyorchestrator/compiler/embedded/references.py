"""Finds what a name refers to, and takes fields and elements of it."""

import math
from collections.abc import Sequence

import numpy as np

from pyorchestrator.compiler.embedded.arithmetic import Data, choose, elementwise, scalars, shaped
from pyorchestrator.compiler.embedded.context import Context, Section
from pyorchestrator.compiler.embedded.flat import Scalar, is_symbolic
from pyorchestrator.compiler.embedded.legality import check_package
from pyorchestrator.compiler.embedded.subset import ENUMERATIONS
from pyorchestrator.compiler.embedded.values import (
    Enumeration,
    Mistake,
    Value,
    Variability,
    derived,
    type_of,
)
from pyorchestrator.errors import suggest
from pyorchestrator.modelica.instance import Class, Instance, Member, class_named

Named = Value | Class | Enumeration


def named(names: Sequence[str], context: Context) -> tuple[Named, int]:
    """Follow `names` through classes as far as the first component, and say how many that took."""
    found, used = _first(names[0], context), 1
    while not isinstance(found, Value) and used < len(names):
        found, used = _within(found, names[used], context), used + 1
    return found, used


def _first(name: str, context: Context) -> Named:
    if name in context.local:
        return context.local[name]
    if found := context.scope.lookup(name):
        is_in_scope = isinstance(found, Member) and found.owner is context.scope.instance
        if is_in_scope and context.section is Section.FUNCTION:
            raise Mistake(f"'{name}' is used before it has a value.")
        return _element(found, context, needs_constant=not is_in_scope)
    if name in ENUMERATIONS:
        return ENUMERATIONS[name]
    if name == "time":
        context.require_equations("time")
        if context.scope.text.definition.kind not in ("model", "block", "class"):
            raise Mistake("only models and blocks know the time.")
        return Value("Real", Variability.CONTINUOUS, context.variables.model.time)
    if name.lstrip(".") == "Modelica":
        raise context.beyond("the Modelica Standard Library")
    raise Mistake(f"'{name}' is not declared. {suggest(name, context.scope.instance.elements)}")


def _within(holder: Class | Enumeration, name: str, context: Context) -> Named:
    if isinstance(holder, Enumeration):
        if name not in holder.literals:
            raise Mistake(f"'{holder.name}' has no '{name}'. {suggest(name, holder.literals)}")
        return Value(holder, Variability.CONSTANT, holder.literals.index(name) + 1)
    check_package(holder)
    return _element(_public(holder.resolved.contents, name), context, needs_constant=True)


def _public(holder: Instance, name: str) -> Class | Member:
    if (found := holder.get(name)) is None:
        raise Mistake(f"'{holder.path}' has no '{name}'. {suggest(name, holder.elements)}")
    if found.is_protected:
        raise Mistake(f"'{name}' is protected in '{holder.path}'. Make it public.")
    return found


def _element(found: Class | Member, context: Context, needs_constant: bool) -> Named:
    if isinstance(found, Class):
        kind = type_of(found)
        if found.definition.kind == "type" and found.definition.bases:  # it may rename an enumeration
            kind = type_of(class_named(found.definition.bases[0].names, found.outside, found.definition.line))
        return kind if isinstance(kind, Enumeration) else found
    if needs_constant and "constant" not in found.type.prefixes:
        raise Mistake(f"'{found.declaration.name}' belongs to another class, so it must be a constant.")
    return context.variables.value(found)


def field(context: Context, holder: Value, name: str) -> Value:
    """Of an array of components, this is an array of their fields."""
    if holder.data is None:  # a conditional component that is absent
        return holder
    if not isinstance(holder.type, Class):
        raise Mistake(f"'.{name}' follows {holder}, which has no parts.")
    parts = []
    for instance in scalars(holder.data):
        if not isinstance(member := _public(instance, name), Member):
            raise context.beyond(f"a class that is named through a component, as '{name}' is")
        parts.append(context.variables.value(member))
    if not parts:
        return Value("Integer", Variability.CONSTANT, holder.data)
    if any(part.data is None for part in parts):
        return parts[0].having(None)
    return derived(parts[0].type, shaped([part.data for part in parts], holder.shape), parts)


def subscripted(value: Value, subscripts: Sequence[Value], skipped: int = 0) -> Value:
    """The subscripts are for the dimensions after the first `skipped`."""
    data = value.data
    for axis, subscript in reversed(list(enumerate(subscripts, skipped))):
        is_position = subscript.type in ("Integer", "Boolean") or isinstance(subscript.type, Enumeration)
        if not is_position or len(subscript.shape) > 1:
            raise Mistake(f"a subscript must be an Integer or a vector of them, not {subscript}.")
        positions = [item + 1 if subscript.type == "Boolean" else item for item in scalars(subscript.data)]
        slices = [_slice(data, axis, position, value) for position in positions]
        if not subscript.shape:
            data = slices[0]
        elif slices:
            data = np.moveaxis(shaped(slices, (len(slices),)), 0, axis)
        else:
            data = np.moveaxis(np.empty((0, *np.delete(data.shape, axis)), object), 0, axis)
    return derived(value.type, data, (value, *subscripts))


def _slice(data: Data, axis: int, position: Scalar, whole: Value) -> Data:
    size = data.shape[axis]
    if not is_symbolic(position):
        if not 1 <= position <= size:
            raise Mistake(f"the subscript {position} is outside 1 to {size}.")
        return data[(slice(None),) * axis + (int(position) - 1,)]
    if isinstance(whole.type, Class) or whole.type == "String" or not size:
        raise Mistake(f"a subscript of {whole} must be known when compiling.")
    chosen: Data = math.nan  # outside the array, which stops the run
    for candidate in range(1, size + 1):
        chosen = elementwise(choose, position == candidate, _slice(data, axis, candidate, whole), chosen)
    return chosen
