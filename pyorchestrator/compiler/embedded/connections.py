"""`connect`, for connectors of inputs and outputs: each pair of their variables is equal."""

from collections.abc import Iterator

from pyorchestrator.compiler.embedded.arithmetic import scalars
from pyorchestrator.compiler.embedded.context import Context
from pyorchestrator.compiler.embedded.expressions import connector
from pyorchestrator.compiler.embedded.flat import is_symbolic
from pyorchestrator.compiler.embedded.references import field
from pyorchestrator.compiler.embedded.values import Mistake, Value, Variability
from pyorchestrator.modelica import syntax
from pyorchestrator.modelica.instance import DIRECTIONS, Class, Instance, Member


def connect(
    first: syntax.Reference, second: syntax.Reference, context: Context
) -> Iterator[tuple[Value, Value]]:
    """Yield the two sides of each equation, with an input on the left."""
    one, other = connector(first, context), connector(second, context)
    if one.data is not None and other.data is not None:
        for reference in (first, second):
            _check_is_connector(reference, context)
        yield from _pairs(one, other, context)


def _check_is_connector(reference: syntax.Reference, context: Context) -> None:
    """It is a connector of the class or of one of its components, or a connector within those."""
    holder, kinds = context.scope.instance, []
    for name in reference.names:
        if isinstance(member := holder.get(name), Member):
            declared = member.lineage[0]
            kinds.append(declared.definition.kind if isinstance(declared, Class) else "type")
            items = scalars(context.variables.value(member).data)
            if not items:
                return
            holder = items[0] if isinstance(items[0], Instance) else holder
    if len(kinds) < len(reference.names) or {*kinds[1:], kinds[-1]} != {"connector"}:
        raise Mistake(
            f"'{'.'.join(reference.names)}' is no connector of this class or of its components. Write '='."
        )


def _pairs(source: Value, target: Value, context: Context) -> Iterator[tuple[Value, Value]]:
    is_record = isinstance(source.type, Class)
    if (
        source.shape != target.shape
        or is_record != isinstance(target.type, Class)
        or not (is_record or source.type == target.type)
    ):
        raise Mistake(f"{source} and {target} cannot be connected.")
    if not is_record:
        yield from _variables(source, target, context)
        return
    for one, other in zip(scalars(source.data), scalars(target.data), strict=True):
        members, others = ({part.declaration.name: part for part in end.members()} for end in (one, other))
        if members.keys() != others.keys():
            raise Mistake(
                f"'{one.path}' and '{other.path}' differ in their parts, so they cannot be connected."
            )
        for name, member in members.items():
            if bool(member.type.prefixes & DIRECTIONS) != bool(others[name].type.prefixes & DIRECTIONS):
                raise Mistake(f"'{name}' is an input or an output on only one side of the connection.")
            ends = (field(context, source.having(one), name), field(context, target.having(other), name))
            if ends[0].data is not None and ends[1].data is not None:
                giver, taker = reversed(ends) if "input" in member.type.prefixes else ends
                yield from _pairs(giver, taker, context)


def _variables(source: Value, target: Value, context: Context) -> Iterator[tuple[Value, Value]]:
    are_settings = [end.variability <= Variability.PARAMETER for end in (source, target)]
    if not any(are_settings):
        yield target, source
        return
    if not all(are_settings):
        raise Mistake("a parameter cannot be connected to a variable.")
    for one, other in zip(scalars(source.data), scalars(target.data), strict=True):
        if is_symbolic(one) or is_symbolic(other):
            context.variables.model.assertions.append(
                (one == other, f"{context.place}: connected parameters differ")
            )
        elif one != other:
            raise Mistake(f"the connectors differ in a parameter: {one} and {other}.")
