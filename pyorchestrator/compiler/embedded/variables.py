"""Gives each component of a model its value: a number, symbols, or instances of its class."""

import math

import casadi
import numpy as np

from pyorchestrator.archives.fmu import scalar_names, subscript
from pyorchestrator.compiler.embedded import subset
from pyorchestrator.compiler.embedded.arithmetic import element_count, filled, scalars, shaped
from pyorchestrator.compiler.embedded.context import Context, Section
from pyorchestrator.compiler.embedded.expressions import bound_value, evaluate, size_of
from pyorchestrator.compiler.embedded.flat import FlatModel, Place, Role, Scalar, Variable, is_symbolic
from pyorchestrator.compiler.embedded.legality import check_instance, check_member
from pyorchestrator.compiler.embedded.switching import floor_of, relation
from pyorchestrator.compiler.embedded.values import (
    Enumeration,
    Mistake,
    Type,
    Value,
    Variability,
    constant,
    known,
    require,
    type_of,
)
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.instance import Class, Instance, Member, Scope
from pyorchestrator.modelica.library import ROOT
from pyorchestrator.modelica.modifiers import Binding, Position

METER = (ROOT, "Ports", "Total")  # its integrals stay outside the error control


class Variables:
    def __init__(self, model: FlatModel, top: Instance) -> None:
        self.model = model
        self.outside_when: dict[str, Place] = {}  # each use of pre() that needs a discrete variable
        self._values: dict[Member, Value | None] = {}
        self._on_boundary = {top}  # instances whose inputs and outputs are those of the FMU

    def value(self, member: Member) -> Value:
        if member not in self._values:
            self._values[member] = None
            context = Context(self, member.scope, member.declaration.line, Section.INITIAL, is_instant=True)
            with context.faults_located():
                self._values[member] = self._create(member, context)
        if (value := self._values[member]) is None:
            raise member.error(f"'{member.declaration.name}' is defined in terms of itself.")
        return value

    def derivative(self, context: Context, symbol: Scalar) -> Scalar:
        variable = self.model.variable_of(symbol)
        if variable is None or variable.role is Role.INPUT:
            raise context.beyond("der() of an expression or of an input")
        if variable.role is Role.DISCRETE:
            raise Mistake(f"'{variable.name}' is discrete and has no derivative.")
        if variable.role is Role.ALGEBRAIC:
            variable.role, variable.derivative = Role.STATE, casadi.SX.sym(f"der({variable.name})")
        return variable.derivative

    def previous(self, context: Context, symbol: Scalar) -> Scalar:
        variable = self.model.variable_of(symbol)
        if variable is None or variable.role is Role.INPUT:
            raise context.beyond("pre() of an expression or of an input")
        if context.section is not Section.WHEN:
            self.outside_when.setdefault(variable.name, context.place)
        return variable.remember()

    def add_attributes(self, member: Member) -> None:
        """Evaluate start, unit and so on. They may name any parameter, so this comes last."""
        kind, shape = type_of(member.type.kind), self.value(member).shape
        variables = [self.model.variables.get(name) for name in scalar_names(member.path, *shape)]
        for name in member.type.modifier.fields:
            for variable, item in zip(variables, self._attribute(member, name, shape), strict=False):
                if variable:
                    variable.attributes.setdefault(name, item)
        for variable in variables:
            if variable and isinstance(kind, Enumeration):
                variable.attributes.setdefault("start", variable.attributes.get("min", 1))

    def is_found_at_start(self, member: Member) -> bool:
        """Tell whether it is a parameter with fixed = false."""
        fixed = member.type.modifier.fields.get("fixed")
        binding = fixed.value if fixed else None
        if "parameter" not in member.type.prefixes or not binding:
            return False
        flags = {bool(flag) for flag in scalars(bound_value(self, binding).data) if not is_symbolic(flag)}
        if len(flags) > 1:
            raise Context(self, binding.scope, binding.line).beyond("a parameter that is only partly fixed")
        return flags == {False}

    def _attribute(self, member: Member, name: str, shape: tuple[int, ...]) -> list[Scalar]:
        """Return its value for each element."""
        kind, binding = type_of(member.type.kind), member.type.modifier.fields[name].value
        if binding is None:
            return []
        wanted = subset.ATTRIBUTES[kind if isinstance(kind, str) else "enumeration"][name]
        context = Context(self, binding.scope, binding.line)
        value = bound_value(self, binding, Section.INITIAL)
        with context.faults_located():
            if shape and not value.shape and not binding.has_each(1):
                raise Mistake(f"'{member.declaration.name}' is an array, so write 'each {name}'.")
            require(value, wanted or kind, f"'{name}'", () if binding.has_each(1) else shape)
            if value.variability > Variability.PARAMETER:
                raise Mistake(f"'{name}' must depend on parameters alone.")
            if wanted:
                _check_known_attribute(value, wanted, name, context)
        repeats = element_count(shape) if binding.has_each(1) else 1
        return scalars(value.data) * repeats

    def _create(self, member: Member, context: Context) -> Value:
        if not self._is_present(member):
            return Value("Real", Variability.CONSTANT, None)
        check_member(member)
        kind, prefixes = type_of(member.type.kind), member.type.prefixes
        shape = self._shape(member)
        if isinstance(kind, Class):
            instances = [member.instantiate(Position(index, shape)) for index in np.ndindex(shape)]
            for instance in instances:
                check_instance(instance)
            if member.owner in self._on_boundary and kind.definition.kind in ("connector", "record"):
                self._on_boundary.update(instances)
            is_data = bool(prefixes & {"constant", "parameter"})
            return Value(
                kind, Variability.PARAMETER if is_data else Variability.CONTINUOUS, shaped(instances, shape)
            )
        if self.is_found_at_start(member):
            created = [self._add(member, index, Role.DISCRETE) for index in np.ndindex(shape)]
            return Value(
                kind, Variability.PARAMETER, shaped([variable.symbol for variable in created], shape)
            )
        if prefixes & {"constant", "parameter"}:
            return self._setting(member, kind, shape)
        if kind == "String":
            raise context.beyond("a String that is neither a constant nor a parameter")
        return self._unknowns(member, kind, shape)

    def _is_present(self, member: Member) -> bool:
        for declaration, scope in member.declarations:
            if declaration.condition:
                condition = evaluate(declaration.condition, Context(self, scope, declaration.line))
                return bool(known(condition, "Boolean", "the condition of a component"))
        return True

    def _unknowns(self, member: Member, kind: Type, shape: tuple[int, ...]) -> Value:
        _, modifier, prefixes = member.type
        on_boundary = member.owner in self._on_boundary and "protected" not in prefixes
        is_input = on_boundary and "input" in prefixes and not modifier.value
        is_discrete = kind == "Real" and "discrete" in prefixes and "input" not in prefixes
        role = Role.DISCRETE if is_discrete else Role.ALGEBRAIC
        if is_input:
            role = Role.INPUT
        created = [self._add(member, index, role) for index in np.ndindex(shape)]
        for variable in created:
            variable.is_output = on_boundary and "output" in prefixes
            if is_discrete:
                self.outside_when.setdefault(variable.name, variable.place)
        symbols = [variable.symbol for variable in created]
        if is_input and kind != "Real":
            context = Context(self, member.scope, member.declaration.line)
            symbols = [_whole_number(context, kind, symbol) for symbol in symbols]
        is_continuous = kind == "Real" and not is_discrete
        return Value(
            kind, Variability.CONTINUOUS if is_continuous else Variability.DISCRETE, shaped(symbols, shape)
        )

    def _setting(self, member: Member, kind: Type, shape: tuple[int, ...]) -> Value:
        """Only a Real parameter that has a number for its value can be set in the FMU."""
        _, modifier, prefixes = member.type
        variability = Variability.CONSTANT if "constant" in prefixes else Variability.PARAMETER
        if modifier.value:
            items = self._bound(member, modifier.value, Value(kind, variability, filled(0, shape)))
        elif variability is Variability.PARAMETER and "start" in modifier.fields:
            items = self._attribute(member, "start", shape)
        elif 0 in shape:
            items = []
        else:
            raise member.error(f"'{member.path}' has no value. Give it one.")
        if variability is Variability.PARAMETER and kind == "Real":
            is_fixed = modifier.final or bool(prefixes & {"final", "protected"})
            items = [
                self._parameter(member, index, item, is_fixed)
                for index, item in zip(np.ndindex(shape), items, strict=True)
            ]
        return Value(kind, variability, shaped(items, shape))

    def _bound(self, member: Member, binding: Binding[Scope], like: Value) -> list[Scalar]:
        value = bound_value(self, binding, Section.INITIAL)
        with Context(self, binding.scope, binding.line).faults_located():
            if value.variability > like.variability:
                what = "constants" if like.variability is Variability.CONSTANT else "parameters"
                raise Mistake(f"the value of '{member.path}' must depend on {what} alone.")
            if 0 in like.shape and 0 in value.shape:
                return []
            return scalars(require(value, like.type, f"the value of '{member.path}'", like.shape))

    def _parameter(self, member: Member, index: tuple[int, ...], value: Scalar, is_fixed: bool) -> Scalar:
        if is_fixed or is_symbolic(value):
            self._add(member, index, Role.CALCULATED).symbol = value
            return value
        if not math.isfinite(value):
            raise Mistake(f"the value of '{member.path}' is not finite.")
        variable = self._add(member, index, Role.PARAMETER)
        variable.attributes["start"] = float(value)
        return variable.symbol

    def _shape(self, member: Member) -> tuple[int, ...]:
        declaration, scope = next(
            (entry for entry in member.declarations if entry[0].dimensions), member.declarations[0]
        )
        shape = []
        for axis, size in enumerate(declaration.dimensions):
            if not isinstance(size, syntax.Colon):
                shape.append(size_of(size, Context(self, scope, declaration.line)))
            elif member.modifier.value:
                given = bound_value(self, member.modifier.value, Section.INITIAL).shape
                shape.append(given[axis] if axis < len(given) else 1)  # too few are refused with the binding
            else:
                raise member.error(f"the size of '{member.path}' is unknown. Give it a value.")
        element_count(tuple(shape))
        return tuple(shape)

    def _add(self, member: Member, index: tuple[int, ...], role: Role) -> Variable:
        name, declaration = member.path + subscript(index), member.declaration
        variable = Variable(name, casadi.SX.sym(name), role, Place(member.scope.text.file, declaration.line))
        variable.description, variable.is_real = declaration.description, member.type.kind == "Real"
        variable.is_protected = "protected" in member.type.prefixes
        variable.start_is_guess = "input" not in member.type.prefixes
        variable.is_meter = member.scope.text.name == METER
        if name == "time":
            raise member.error("'time' is built in. Choose another name.")
        self.model.variables[name] = variable
        return variable


def _check_known_attribute(value: Value, wanted: Type, name: str, context: Context) -> None:
    """An attribute such as `unit` or `fixed` must be known when compiling."""
    for item in scalars(value.data):
        known(value.having(item), wanted, f"'{name}'")
        if wanted == subset.STATE_SELECT and subset.STATE_SELECT.literals[item - 1] not in subset.STATE_HINTS:
            raise context.beyond("StateSelect.always and StateSelect.never")


def _whole_number(context: Context, kind: Type, symbol: Scalar) -> Scalar:
    """The FMU has real inputs only. A Boolean or an Integer one switches where the real is halfway."""
    if kind == "Boolean":
        return relation(context, ">", Value("Real", Variability.CONTINUOUS, symbol), constant(0.5)).data
    return floor_of(context, symbol + 0.5)
