"""Expands a Modelica class into scalar variables and equations."""

from collections.abc import Iterator

from pyorchestrator.compiler.embedded.arithmetic import scalars
from pyorchestrator.compiler.embedded.context import Context, Section
from pyorchestrator.compiler.embedded.equations import equate, expand
from pyorchestrator.compiler.embedded.expressions import bound_value
from pyorchestrator.compiler.embedded.flat import (
    BeyondSubset,
    Equation,
    FlatModel,
    Role,
    advising_openmodelica,
)
from pyorchestrator.compiler.embedded.legality import check_instance
from pyorchestrator.compiler.embedded.values import Value, require
from pyorchestrator.compiler.embedded.variables import Variables
from pyorchestrator.errors import InputError
from pyorchestrator.modelica.instance import Class, Instance, Member
from pyorchestrator.modelica.modifiers import Modifier


@advising_openmodelica()
def flatten(model_class: Class) -> FlatModel:
    check_instance(top := Instance(model_class, Modifier(), "", frozenset()))
    model = FlatModel(model_class.definition.description)
    variables = Variables(model, top)
    for instance in list(_instances(top, variables)):
        for member in instance.members():
            _declare(member, variables)
        for scope in instance.scopes:
            definition = scope.text.definition
            context = Context(variables, scope, definition.line)
            model.equations += expand(definition.sections.get("equation", ()), context)
            at_start = Context(variables, scope, definition.line, Section.INITIAL, is_instant=True)
            model.initial_equations += expand(definition.sections.get("initial equation", ()), at_start)
    _check_event_variables(model, variables)
    _drop_guesses_beside_states(model)
    return model


def _check_event_variables(model: FlatModel, variables: Variables) -> None:
    for name, place in variables.outside_when.items():
        if model.variables[name].is_real and name not in model.updates:
            raise BeyondSubset(f"'discrete' or pre() for '{name}', which no when-equation sets", *place)
    for name, reset in model.resets.items():
        if model.variables[name].role is not Role.STATE:
            raise InputError(f"reinit() is for states, and there is no der({name}).", *reset.place)


def _drop_guesses_beside_states(model: FlatModel) -> None:
    """An array's start values may be meant for its states, so they are no guesses for its other elements."""
    with_states = {
        state.name.rpartition("[")[0] for state in model.having(Role.STATE) if state.name[-1] == "]"
    }
    for variable in model.having(Role.ALGEBRAIC):
        if variable.name[-1] == "]" and variable.name.rpartition("[")[0] in with_states:
            variable.start_is_guess = False


def _instances(instance: Instance, variables: Variables) -> Iterator[Instance]:
    yield instance
    for member in instance.members():
        for item in scalars(variables.value(member).data):
            if isinstance(item, Instance):
                yield from _instances(item, variables)


def _declare(member: Member, variables: Variables) -> None:
    """Add a component's attributes, and the equation that its binding stands for."""
    model, value = variables.model, variables.value(member)
    if value.data is None:
        return
    binding = member.type.modifier.value
    if isinstance(value.type, Class):  # its parts have the binding already
        if binding and not binding.path:
            _bound_like(value, member, variables, Section.INITIAL)
        return
    variables.add_attributes(member)
    if variables.is_found_at_start(member):
        for variable in filter(None, map(model.variable_of, scalars(value.data))):
            model.updates[variable.name] = Equation(variable.symbol, variable.remember(), variable.place)
            model.free_parameters.append(variable)
        model.initial_equations += _binding_equations(value, member, variables, Section.INITIAL)
    elif not member.type.prefixes & {"constant", "parameter"}:
        model.equations += _binding_equations(value, member, variables, Section.EQUATIONS)


def _binding_equations(
    value: Value, member: Member, variables: Variables, section: Section
) -> list[Equation]:
    if not (binding := member.type.modifier.value) or 0 in value.shape:
        return []
    context = Context(variables, binding.scope, binding.line, section)
    with context.faults_located():
        return equate(value, _bound_like(value, member, variables, section), context)


def _bound_like(value: Value, member: Member, variables: Variables, section: Section) -> Value:
    binding = member.type.modifier.value
    assert binding
    given = bound_value(variables, binding, section)
    with Context(variables, binding.scope, binding.line).faults_located():
        require(given, value.type, f"the value of '{member.path}'", value.shape)
    return given
