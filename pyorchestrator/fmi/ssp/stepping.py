"""Steps a system's FMUs in turn. Each input holds the latest value of its origin."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager

import numpy as np

from pyorchestrator.errors import SimulationError
from pyorchestrator.fmi.foreign.calls import Ended, check_finite
from pyorchestrator.fmi.foreign.host import Host
from pyorchestrator.fmi.foreign.pacing import Pacer
from pyorchestrator.fmi.foreign.session import Array, Setup
from pyorchestrator.fmi.ssp.parts import End, System, Transform
from pyorchestrator.graphs import cyclic_blocks
from pyorchestrator.plant.mapping.conversion import clock_seconds

MOST_SWEEPS = 50  # for the values at the start to settle

Course = Callable[[float], float]  # of one of the system's inputs, over seconds


class _Picker:
    """Gathers and transforms some of the system's values."""

    def __init__(self, places: list[int], transforms: list[Transform]) -> None:
        self._places = np.array(places, int)
        self._factors = np.array([each.factor for each in transforms])
        self._offsets = np.array([each.offset for each in transforms])
        self._tables = [(k, each) for k, each in enumerate(transforms) if each.table]

    def __call__(self, values: Array) -> Array:
        picked = values[self._places] * self._factors + self._offsets
        for k, transform in self._tables:
            picked[k] = transform(values[self._places[k]])
        return picked


class Stepper:
    """Use it in a `with` block. A system's input with no course leaves the FMUs their start values."""

    def __init__(self, system: System, step: float, courses: Mapping[str, Course]) -> None:
        self.system, self.time, self._step, self._courses = system, system.start, step, courses
        self.warnings: list[str] = []
        self._links = {
            end: link for end, link in system.links.items() if link[0].owner or link[0].name in courses
        }
        origins = [link[0] for link in self._links.values()] + [each[0] for each in system.outputs.values()]
        ends = dict.fromkeys([*(End("", name) for name in courses), *origins])
        self._places = {end: place for place, end in enumerate(ends)}
        self._values = np.zeros(len(ends))
        recorded = system.outputs.values()
        self._pick = _Picker([self._places[each[0]] for each in recorded], [each[1] for each in recorded])
        self._members: dict[str, tuple[Host, Pacer, _Picker, list[int]]] = {}
        self._hosts = ExitStack()

    def __enter__(self) -> "Stepper":
        needs: dict[str, list[str]] = {name: [] for name in self.system.elements}
        for end, (origin, _) in self._links.items():
            needs[end.owner].append(origin.owner)
        with ExitStack() as hosts:
            for name in (name for block in cyclic_blocks(needs) for name in block):
                with self._blaming(name):
                    hosts.enter_context(self._open(name))
            self._settle()
            self._hosts = hosts.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._hosts.close()

    def outputs(self) -> Array:
        return self._pick(self._values)

    def advance(self, until: float) -> None:
        self._follow_courses((self.time + until) / 2)
        for name, (host, pacer, gather, places) in self._members.items():
            with self._blaming(name):
                rows = host.advance(gather(self._values), [pacer.stop(until)])
                self._values[places] = check_finite(rows, host.setup.outputs)[0]
        self.time = until

    def _open(self, name: str) -> Host:
        element, start = self.system.elements[name], self.system.start
        links = {end.name: link for end, link in self._links.items() if end.owner == name}
        places = {end.name: place for end, place in self._places.items() if end.owner == name}
        clock = clock_seconds(element.fmu)
        pacer = Pacer(element.fmu, element.kind, clock, self._step)
        host = Host(
            Setup(
                element.fmu,
                element.kind,
                element.values,
                list(links),
                list(places),
                time=start / clock,
                fixed_step=pacer.fixed_step,
            )
        )
        gather = _Picker(
            [self._places[each] for each, _ in links.values()], [each for _, each in links.values()]
        )
        self._members[name] = host, pacer, gather, list(places.values())
        self._values[list(places.values())] = [element.fmu.variables[each].start or 0 for each in places]
        return host

    def _settle(self) -> None:
        """Each FMU leaves initialization when its inputs repeat, and may show new outputs then."""
        self._follow_courses(self.time)
        calm = 0
        for _ in range(MOST_SWEEPS):
            before = self._values.copy()
            for name, (host, _, gather, places) in self._members.items():
                with self._blaming(name):
                    self._values[places] = host.evaluate(gather(self._values))
            calm = calm + 1 if np.allclose(before, self._values, rtol=1e-10, atol=0) else 0
            if calm == 2:
                return
        self.warnings.append("the values at the start do not settle. An algebraic loop lags by one step.")

    def _follow_courses(self, time: float) -> None:
        self._values[: len(self._courses)] = [course(time) for course in self._courses.values()]

    @contextmanager
    def _blaming(self, name: str) -> Iterator[None]:
        try:
            yield
        except SimulationError as error:
            kind = Ended if isinstance(error, Ended) else SimulationError
            file = self.system.elements[name].fmu.path.name
            raise kind(f"at {self.time:g} s, '{name}' ({file}): {str(error).rstrip('.')}.") from None
