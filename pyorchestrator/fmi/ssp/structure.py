"""Flattens a system structure description: each FMU with its values, and the origin of each of its inputs."""

import os
import shutil
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pyorchestrator.archives.description import read_fmu, unit_definitions
from pyorchestrator.archives.fmu import CO_SIMULATION, MODEL_EXCHANGE, Variable
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.fmi.foreign.host import new_folder
from pyorchestrator.fmi.ssp.package import Package
from pyorchestrator.fmi.ssp.parameters import Setting, read_bindings
from pyorchestrator.fmi.ssp.parts import Element, End, System, Transform, read_number, read_transform
from pyorchestrator.plant.mapping.conversion import UnknownUnit, convert
from pyorchestrator.plant.mapping.values import own_values
from pyorchestrator.plant.variables import split_name

MOST_ELEMENTS = 200  # each is a process
_FMU = "application/x-fmu-sharedlibrary"
_KINDS = {"CoSimulation": CO_SIMULATION, "ModelExchange": MODEL_EXCHANGE}
_STEP_NOTES = ("baseStepSize", "stepSize")  # SSP has no step, so libcosim and OMSimulator annotate theirs
_TAKING = ("input", "parameter", "structuralParameter")


@contextmanager
def open_system(path: Path, changes: Mapping[str, Any]) -> Iterator[System]:
    """Keep the package unpacked meanwhile. `changes` overrule its own values, by names such as `motor.J`."""
    scratch = new_folder()
    try:
        yield _Flattener(Package(path, scratch)).flatten(changes)
    except InputError as error:
        is_inside = str(error).startswith(str(scratch))
        if error.file and not is_inside:
            raise
        raise InputError(str(error).removeprefix(f"{scratch}{os.sep}"), path) from None
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


class _Flattener:
    def __init__(self, package: Package) -> None:
        self.package, root = package, package.root
        self.top = root.find("{*}System")
        if self.top is None or root.get("version", "")[:2] not in ("1.", "2."):
            raise InputError("describes no system of SSP 1.0 or 2.0.")
        times = {key: text for each in root.iterfind("{*}DefaultExperiment") for key, text in each.items()}
        stop = read_number(times["stopTime"]) if "stopTime" in times else None
        self.system = System(
            root.get("name", ""), package.path, read_number(times.get("startTime", "0")), stop
        )
        notes = root.iterfind(".//{*}Annotation//*")
        steps = [read_number(each.get(key)) for each in notes for key in _STEP_NOTES if each.get(key)]
        self.system.step = min((step for step in steps if step > 0), default=None)
        self.units = unit_definitions(root.iterfind("{*}Units/{*}Unit"))
        self.connectors: dict[End, tuple[str, str]] = {}  # kind and unit
        self.origins: dict[End, tuple[End, Transform, bool]] = {}  # with whether units are converted
        self.settings: dict[str, Setting] = {}

    def flatten(self, changes: Mapping[str, Any]) -> System:
        system = self.system
        self._visit(self.top, "")
        if not system.elements:
            raise InputError("has no FMU to run.")
        for name, value in changes.items():
            if not self._variables(self._end(name)) and name not in map(str, self.connectors):
                known = [
                    f"{own}.{each}" for own, its in system.elements.items() for each in its.fmu.variables
                ]
                raise InputError(
                    f"has no '{name}' to set. {suggest(name, [*map(str, self.connectors), *known])}"
                )
            self.settings[name] = Setting(value if isinstance(value, list) else [value])
        for name, setting in self.settings.items():  # the standard passes over names that match nothing
            if self._variables(end := self._end(name)):
                self._give(end, setting, self._converted(setting.unit, self._unit(end), end))
        for end in self.origins:
            if end.owner in system.elements:
                self._link(end)
        own = {end: kind for end, (kind, _) in self.connectors.items() if not end.owner}
        system.inputs = {end.name: self._unit(end) for end, kind in own.items() if kind == "input"}
        inner = [
            End(name, each.name) for name, its in system.elements.items() for each in its.fmu.having("output")
        ]
        for ends in ([end for end, kind in own.items() if kind == "output"], inner):
            for end in () if system.outputs else ends:
                self._record(end)
        return system

    def _visit(self, element: Any, path: str) -> None:
        for connector in element.iterfind("{*}Connectors/{*}Connector"):
            unit = next((each.get("unit") for each in connector if each.get("unit")), "")
            self.connectors[End(path, connector.get("name", ""))] = connector.get("kind", ""), unit
        for inner in element.iterfind("{*}Elements/*"):
            self._visit(inner, str(End(path, inner.get("name", ""))))
        if element.tag.endswith("}SignalDictionaryReference"):
            raise InputError(
                f"'{path}' refers to a signal dictionary, which is not supported. Connect directly."
            )
        for name, setting in read_bindings(element, self.package, self.units):
            self.settings[str(End(path, name))] = setting
        if element.tag.endswith("}Component"):
            self._add_element(element, path)
        for connection in element.iterfind("{*}Connections/{*}Connection"):
            self._connect(connection, path)

    def _add_element(self, element: Any, path: str) -> None:
        if element.get("type", _FMU) != _FMU or not element.get("source", "").lower().endswith(".fmu"):
            raise InputError(f"the component '{path}' is not an FMU, and only FMUs can be run.")
        if len(self.system.elements) >= MOST_ELEMENTS:
            raise InputError(f"has more than the limit of {MOST_ELEMENTS} FMUs.")
        fmu = read_fmu(self.package.file(element.get("source")))
        kind = _KINDS.get(element.get("implementation"), "")
        self.system.elements[path] = Element(fmu, kind if kind in fmu.kinds else fmu.usual_kind)
        self.units = fmu.units | self.units

    def _connect(self, connection: Any, path: str) -> None:
        ends = []
        for side in ("start", "end"):
            inner = connection.get(f"{side}Element")
            ends.append(End(str(End(path, inner)) if inner else path, connection.get(f"{side}Connector", "")))
            if ends[-1] not in self.connectors and not self._variables(ends[-1]):
                known = map(str, self.connectors)
                raise InputError(f"connects '{ends[-1]}', which it lacks. {suggest(str(ends[-1]), known)}")
            if connection.get(f"{side}Indices"):
                raise InputError(
                    f"connects a part of the array '{ends[-1]}'. Connect it whole, or by element."
                )
        # Start and end say nothing of the direction. Seen from inside, a system's input gives.
        first = ends[0]
        kind = self.connectors[first][0] if first in self.connectors else self._variables(first)[0].causality
        origin, goal = ends if (kind in _TAKING) == (first.owner == path) else ends[::-1]
        if goal in self.origins:
            raise InputError(f"connects both '{self.origins[goal][0]}' and '{origin}' to '{goal}'. Drop one.")
        converts = connection.get("suppressUnitConversion") not in ("true", "1")
        self.origins[goal] = origin, read_transform(connection), converts

    def _trace(self, end: End) -> tuple[End, Transform, str]:
        """Return where a connector's value comes from, what becomes of it, and the unit it arrives in."""
        chain = [end]
        while chain[-1] in self.origins:
            if (origin := self.origins[chain[-1]][0]) in chain:
                raise InputError(f"connects '{end}' in a circle with no FMU in it.")
            chain.append(origin)
        unit, variables = self._unit(chain[-1]), self._variables(chain[-1])
        transform = self._converted(variables[0].unit if variables else "", unit, chain[-1])
        for step in reversed(chain[:-1]):
            _, own, converts = self.origins[step]
            transform = transform.then(self._converted(unit * converts, self._unit(step), step)).then(own)
            unit = self._unit(step) or unit
        return chain[-1], transform, unit

    def _link(self, end: End) -> None:
        origin, transform, unit = self._trace(end)
        goals, sources = self._stated_variables(end), self._stated_variables(origin)
        if setting := self.settings.get(str(origin)):
            self._give(end, setting, self._converted(setting.unit, self._unit(origin), origin), transform)
        if goals[0].causality != "input" or not goals[0].is_number:
            if sources and not setting:
                self.system.warnings.append(
                    f"'{end}' keeps its start value: only numeric inputs follow an FMU."
                )
            return
        if sources and len(sources) != len(goals):
            raise InputError(f"connects '{origin}', of {len(sources)} values, to '{end}', of {len(goals)}.")
        transform = transform.then(self._converted(unit if self._unit(end) else "", goals[0].unit, end))
        for index, goal in enumerate(goals):
            if sources or not origin.owner:
                source = End(origin.owner, sources[index].name) if sources else origin
                self.system.links[End(end.owner, goal.name)] = source, transform

    def _record(self, end: End) -> None:
        origin, transform, unit = self._trace(end)
        for each in self._stated_variables(origin):
            if each.is_number:
                name = str(end) + each.name.removeprefix(origin.name)
                self.system.outputs[name] = End(origin.owner, each.name), transform, unit

    def _give(
        self, end: End, setting: Setting, conversion: Transform, onward: Transform | None = None
    ) -> None:
        element, first = self.system.elements[end.owner], self._variables(end)[0]
        whole = conversion.then(setting.transform).then(onward or Transform())
        whole = whole.then(self._converted(self._unit(end), first.unit, end))
        values = [each if isinstance(each, str) else whole(each) for each in setting.values]
        if first.is_settable:
            element.values |= own_values(element.fmu, {end.name: values[0] if len(values) == 1 else values})
        else:
            self.system.warnings.append(f"'{end}' cannot be set, so the value given for it is left out.")

    def _converted(self, origin: str, goal: str, end: End) -> Transform:
        try:
            return Transform(*convert(origin, goal, self.units))
        except UnknownUnit as error:
            self.system.warnings.append(f"'{end}': {error}, so '{origin}' is taken for '{goal}'.")
            return Transform()
        except InputError as error:
            raise InputError(f"'{end}': {error}. Mend the unit, or set suppressUnitConversion.") from None

    def _end(self, name: str) -> End:
        return End(*(split_name(name, self.system.elements) or ("", name)))

    def _unit(self, end: End) -> str:
        variables = self._variables(end)
        return self.connectors.get(end, ("", ""))[1] or (variables[0].unit if variables else "")

    def _variables(self, end: End) -> list[Variable]:
        """Return an FMU's scalar, or its array's elements. A system's connector has none."""
        if not (element := self.system.elements.get(end.owner)):
            return []
        scalar = element.fmu.variables.get(end.name)
        return [scalar] if scalar else element.fmu.arrays.get(end.name, [])

    def _stated_variables(self, end: End) -> list[Variable]:
        if not (found := self._variables(end)) and (element := self.system.elements.get(end.owner)):
            hint = suggest(end.name, element.fmu.variables)
            raise InputError(f"connects '{end}', and {element.fmu.path.name} has no '{end.name}'. {hint}")
        return found
