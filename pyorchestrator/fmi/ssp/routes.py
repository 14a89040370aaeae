"""Follows a value through a system's connections, from its origin to an FMU or an output."""

from collections.abc import Sequence
from functools import partial

from pyorchestrator.archives.fmu import Variable
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.fmi.ssp.hierarchy import Connection, Hierarchy
from pyorchestrator.fmi.ssp.parts import End, Transform
from pyorchestrator.fmi.ssp.passage import Connector, Passage, Rule
from pyorchestrator.plant.mapping.conversion import UnknownUnit, convert

Route = Sequence[End]  # the connectors that a value passes, in order

_TAKING = ("input", "parameter", "structuralParameter")
_GIVING = ("output", "local", "constant", "calculatedParameter", "independent")


class Routes:
    def __init__(self, hierarchy: Hierarchy) -> None:
        self._hierarchy, self._system = hierarchy, hierarchy.system
        self._origins: dict[End, tuple[End, Rule]] = {}
        for connection in hierarchy.connections:
            origin, goal = self._directed(connection)
            if goal in self._origins:
                other = self._origins[goal][0]
                raise InputError(f"connects both '{other}' and '{origin}' to '{goal}'. Drop one.")
            self._origins[goal] = origin, connection.rule

    def to_fmus(self) -> list[Route]:
        return [self.to(goal) for goal in self._origins if goal.owner in self._system.elements]

    def to(self, goal: End) -> Route:
        route = [goal]
        while route[0] in self._origins:
            if (origin := self._origins[route[0]][0]) in route:
                raise InputError(f"connects '{goal}' in a circle with no FMU in it.")
            route.insert(0, origin)
        return route

    def variables(self, end: End) -> list[Variable]:
        """Return an FMU's scalar, or its array's elements. A system's connector has none."""
        if not (element := self._system.elements.get(end.owner)):
            return []
        scalar = element.fmu.variables.get(end.name)
        return [scalar] if scalar else element.fmu.arrays.get(end.name, [])

    def check_ends(self) -> None:
        """Call it once the arrays have their sizes."""
        connectors = self._hierarchy.connectors
        for connection in self._hierarchy.connections:
            for end in (connection.start, connection.end):
                if self.variables(end):
                    continue
                if end not in connectors:
                    hint = suggest(str(end), map(str, connectors))
                    raise InputError(f"connects '{end}', which it lacks. {hint}")
                if element := self._system.elements.get(end.owner):
                    file, hint = element.fmu.path.name, suggest(end.name, element.fmu.variables)
                    raise InputError(
                        f"connects '{end}', and {file} has no number or text of that name. {hint}"
                    )

    def follow(self, route: Route, given: Passage | None = None, rule: Rule | None = None) -> Passage:
        """Return a value as it arrives: that of the route's origin, or one `given` to it by `rule`."""
        first, last = self.variables(route[0])[:1], self.variables(route[-1])[:1]
        stages = [(route[0], self._connector(route[0]), rule or Rule())]
        stages += [(end, self._connector(end), self._origins[end][1]) for end in route[1:]]
        # A component's connector may have another unit or enumeration than the variable behind it.
        if first and not given:
            stages.insert(0, (route[0], _as_connector(first[0]), Rule()))
        if last and (given or len(route) > 1):
            stages.append((route[-1], _as_connector(last[0]), Rule()))

        is_difference = any(variable.is_difference for variable in first + last)
        passage = given or Passage()
        for end, connector, stage_rule in stages:
            try:
                passage = passage.into(connector, stage_rule, partial(self._conversion, end, is_difference))
            except InputError as error:
                raise InputError(f"'{end}': {error}") from None
        if passage.is_by_name:
            raise InputError(f"'{route[-1]}' is no enumeration, and cannot take an item. Give it a number.")
        return passage

    def _directed(self, connection: Connection) -> tuple[End, End]:
        start, end = connection.start, connection.end
        start_gives, end_gives = self._gives(start, connection.system), self._gives(end, connection.system)
        if start_gives is not None and start_gives == end_gives:
            verb = "give" if start_gives else "take"
            raise InputError(f"connects '{start}' and '{end}', which both {verb} a value. Mend their kinds.")
        return (end, start) if end_gives or start_gives is False else (start, end)

    def _gives(self, end: End, system: str) -> bool | None:
        """Seen from inside, a system's input gives. The kind `unspecified` leaves it to the other end."""
        kinds = [self._connector(end).kind, *(variable.causality for variable in self.variables(end)[:1])]
        for kind in kinds:
            if kind in _TAKING + _GIVING:
                return (kind in _TAKING) == (end.owner == system)
        return None

    def _connector(self, end: End) -> Connector:
        stated, variables = self._hierarchy.connectors.get(end, Connector()), self.variables(end)
        behind = _as_connector(variables[0]) if variables else Connector()
        return Connector(stated.kind, stated.unit or behind.unit, stated.items or behind.items)

    def _conversion(self, end: End, is_difference: bool, origin: str, goal: str) -> Transform:
        try:
            return Transform(*convert(origin, goal, self._hierarchy.units, is_difference=is_difference))
        except UnknownUnit as error:
            self._system.warnings.append(f"'{end}': {error}, so '{origin}' is taken for '{goal}'.")
            return Transform()
        except InputError as error:
            raise InputError(f"{error}. Mend the unit, or set suppressUnitConversion.") from None


def _as_connector(variable: Variable) -> Connector:
    return Connector(variable.causality, variable.unit, dict(variable.items))
