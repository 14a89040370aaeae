"""Flattens a system: each FMU with its values, and the origin of each of its inputs."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from numbers import Real
from pathlib import Path
from typing import Any

from pyorchestrator.archives.description import read_fmu
from pyorchestrator.archives.fmu import REAL_TYPES
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.fmi.isolation import new_folder
from pyorchestrator.fmi.ssp.hierarchy import Hierarchy
from pyorchestrator.fmi.ssp.package import Package
from pyorchestrator.fmi.ssp.parameters import Setting
from pyorchestrator.fmi.ssp.parts import End, System, Transform
from pyorchestrator.fmi.ssp.passage import Passage
from pyorchestrator.fmi.ssp.routes import Route, Routes
from pyorchestrator.plant.mapping.values import own_values


@contextmanager
def open_system(path: Path, changes: Mapping[str, Any]) -> Iterator[System]:
    """Keep the package unpacked meanwhile. `changes` overrule its own values, by names such as `motor.J`."""
    scratch = new_folder()
    try:
        yield _Flattener(Hierarchy(Package(path, scratch))).flatten(changes)
    except InputError as error:
        is_inside = str(error.file).startswith(str(scratch))
        if error.file and not is_inside:
            raise
        raise InputError(str(error).removeprefix(f"{scratch}{os.sep}"), path) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _route_length(delivery: tuple[Route, Setting]) -> int:
    route, _ = delivery
    return len(route)


class _Flattener:
    def __init__(self, hierarchy: Hierarchy) -> None:
        self.hierarchy, self.system, self.routes = hierarchy, hierarchy.system, Routes(hierarchy)
        self.onward: dict[str, list[Route]] = {}  # from a system's connector, by its name, to the FMUs
        for route in self.routes.to_fmus():
            for place, end in enumerate(route):
                if end.owner not in self.system.elements:
                    self.onward.setdefault(str(end), []).append(route[place:])

    def flatten(self, changes: Mapping[str, Any]) -> System:
        self._size_arrays(changes)
        self.routes.check_ends()
        for name in changes:
            self._check_change(name)
        for route, setting in self._deliveries(changes):
            self._give(route, setting)
        for name, setting in self.hierarchy.settings.items():
            if setting.is_binary:
                self.system.warnings.append(f"'{name}' keeps its start value: binary values cannot be set.")
        for route in self.routes.to_fmus():
            self._link(route)
        self._add_boundary()
        return self.system

    def _size_arrays(self, changes: Mapping[str, Any]) -> None:
        """Structural parameters decide which elements an FMU's arrays have, so they are set first."""
        for route, setting in self._deliveries(changes):
            variables = self.routes.variables(route[-1])
            if variables and variables[0].causality == "structuralParameter":
                self._give(route, setting)
        for element in self.system.elements.values():
            if element.values:
                element.fmu = read_fmu(element.fmu.path, element.values)

    def _deliveries(self, changes: Mapping[str, Any]) -> list[tuple[Route, Setting]]:
        """Return each value with its route to an FMU's variable. Later ones prevail.

        A value that comes through a connection overrules the one further in, which is only a default.
        The user's changes overrule both, and of those, the one nearest to the variable counts.
        """
        bound = [
            (route, setting)
            for name, setting in self.hierarchy.settings.items()
            for route in self._reached(name)
            if not setting.is_binary
        ]
        changed = [
            (route, Setting(value if isinstance(value, list) else [value]))
            for name, value in changes.items()
            for route in self._reached(name)
        ]
        bound.sort(key=_route_length)
        changed.sort(key=_route_length, reverse=True)
        constants = [
            (route, setting) for route in self.routes.to_fmus() if (setting := self._constant(route))
        ]
        return bound + constants + changed

    def _reached(self, name: str) -> list[Route]:
        """Return a route to every variable that `name` means. Dots in names can make that several."""
        owners = [owner for owner in self.system.elements if name.startswith(f"{owner}.")]
        ends = [self.hierarchy.end(owner, name.removeprefix(f"{owner}.")) for owner in owners]
        direct: list[Route] = [[end] for end in ends if self.routes.variables(end)]
        return direct + self.onward.get(name, [])

    def _constant(self, route: Route) -> Setting | None:
        """An FMU's constant is known beforehand, and so can be another's parameter."""
        sources = self.routes.variables(route[0])
        if sources and all(
            source.variability == "constant" and source.start is not None for source in sources
        ):
            return Setting([source.start for source in sources], sources[0].unit)
        return None

    def _check_change(self, name: str) -> None:
        reached, connectors = self._reached(name), list(map(str, self.hierarchy.connectors))
        if not reached and name not in connectors:
            elements = self.system.elements.items()
            known = [f"{path}.{variable}" for path, element in elements for variable in element.fmu.variables]
            raise InputError(f"has no '{name}' to set. {suggest(name, connectors + known)}")
        if not reached:
            self.system.warnings.append(f"'{name}' reaches no FMU, so the value given for it has no effect.")
        for route in reached:
            whole = self.routes.to(route[-1])
            if len(whole) > 1 and self._is_followed(whole):
                self.system.warnings.append(f"'{name}' follows '{whole[0]}', so its value is only its start.")

    def _give(self, route: Route, setting: Setting) -> None:
        goal, values = route[-1], setting.values
        element, variable = self.system.elements[goal.owner], self.routes.variables(goal)[0]
        if not variable.is_settable:
            self.system.warnings.append(f"'{goal}' cannot be set, so the value given for it is left out.")
            return
        if variable.is_number:
            given = Passage(setting.unit)
            if variable.type not in REAL_TYPES and all(isinstance(value, str) for value in values):
                given = Passage(names=dict(enumerate(values)), is_by_name=True)
                values = list(given.names)
            transform = self.routes.follow(route, given, setting.rule).transform
            if transform != Transform():  # a float would lose digits of a 64-bit integer
                values = [transform(float(value)) if isinstance(value, Real) else value for value in values]
        try:
            element.values |= own_values(element.fmu, {goal.name: values[0] if len(values) == 1 else values})
        except InputError as error:
            raise InputError(f"'{goal.owner}': {error}") from None

    def _is_followed(self, route: Route) -> bool:
        """Tell whether an FMU's input takes another FMU's value at every step."""
        goal, sources = self.routes.variables(route[-1])[0], self.routes.variables(route[0])
        return bool(sources) and sources[0].is_number and goal.is_number and goal.causality == "input"

    def _link(self, route: Route) -> None:
        origin, end = route[0], route[-1]
        sources, goals = self.routes.variables(origin), self.routes.variables(end)
        if self._is_followed(route):
            if len(sources) != len(goals):
                raise InputError(
                    f"connects '{origin}', of {len(sources)} values, to '{end}', of {len(goals)}."
                )
            origins = [End(origin.owner, source.name) for source in sources]
        elif not origin.owner and goals[0].is_number and goals[0].causality == "input":
            origins = [origin] * len(goals)
        else:
            if sources and not self._constant(route):
                self.system.warnings.append(
                    f"'{end}' keeps its start value: only numeric inputs follow an FMU."
                )
            return
        transform = self.routes.follow(route).transform
        for source, goal in zip(origins, goals, strict=True):
            self.system.links[End(end.owner, goal.name)] = source, transform

    def _add_boundary(self) -> None:
        """A system with no outputs of its own records those of its FMUs."""
        for end, connector in self.hierarchy.connectors.items():
            if not end.owner and connector.kind == "input":
                self.system.inputs[end.name] = connector.unit
            elif not end.owner and connector.kind == "output":
                self._record(end)
        if not self.system.outputs:
            for path, element in self.system.elements.items():
                for variable in element.fmu.having("output"):
                    self._record(End(path, variable.name))

    def _record(self, end: End) -> None:
        route = self.routes.to(end)
        origin, passage = route[0], self.routes.follow(route)
        sources = [source for source in self.routes.variables(origin) if source.is_number]
        if not sources:
            self.system.warnings.append(f"the output '{end}' is not recorded: no FMU gives it a number.")
        for source in sources:
            name = str(end) + source.name.removeprefix(origin.name)
            self.system.outputs[name] = End(origin.owner, source.name), passage.transform, passage.unit
