"""The point at which an export starts: the plant's steady state, and what flows in it."""

from contextlib import suppress

from pyorchestrator.errors import InputError, SimulationError
from pyorchestrator.master.assembly import Method, assemble
from pyorchestrator.master.component import PRIVATE
from pyorchestrator.master.cosimulation import Master, PlantState
from pyorchestrator.master.feeds import Feeds
from pyorchestrator.master.starts import steady_start
from pyorchestrator.plant import Pin, Unit
from pyorchestrator.plant.idle import idle_settings
from pyorchestrator.plant.variables import elements
from pyorchestrator.progress import Progress


class StartingPoint:
    """`compiler` is the one that can translate the plant: the embedded one, where that is enough."""

    def __init__(self, feeds: Feeds, compiler: str, progress: Progress) -> None:
        plant, schedules = feeds.plant, feeds.steady(follows_influent=True)
        self.is_steady = plant.protocol.start != "cold"
        self.notes = idle_settings(plant) + feeds.warnings + feeds.notes
        try:
            network = assemble(plant, method := Method(compiler="embedded"), progress)
        except InputError:  # OpenModelica is the judge of what the embedded compiler refuses
            if compiler == "embedded":
                raise
            network = assemble(plant, method := Method(compiler="openmodelica"), progress)
        self.compiler = method.compiler
        master = self._master = Master(network)

        def begin(state: PlantState) -> PlantState:
            master.feed(schedules, 0)
            master.begin(0, state)
            return master.save()

        cold = PlantState()
        with suppress(SimulationError):  # a model on its own may have no solution until it is fed
            cold = begin(cold)
        self._cold = self._found = self._now = cold
        if self.is_steady:
            found = steady_start(master, plant, method, schedules, progress)
            self._found, self._now = found.state, begin(found.state)
            if found.complaint:
                self.is_steady = False
                self.notes.append(f"{found.complaint} The export starts from there.")

    def read(self, pin: Pin) -> float:
        return self._master.read(pin)

    def starts(self, unit: Unit) -> dict[str, float]:
        """Return the start values that differ from the model's. An array with such an element comes whole.

        A state that has not moved, such as a noise generator's, is left out and still follows its parameters.
        """
        if unit.interface and not unit.foreign:  # it has no state, and its pH is only a protected guess
            return {}
        cold, found, now = (state.units.get(unit.name, {}) for state in (self._cold, self._found, self._now))
        moved = [name for name, value in found.items() if value != cold.get(name) and name[0] != PRIVATE]
        arrays = {name.partition("[")[0] for name in (*moved, *unit.start)}
        starts = unit.start | {name: value for name, value in now.items() if name.partition("[")[0] in arrays}
        # Only some elements of an array may be states, as in a settler.
        known = [name for name in sorted(arrays) if name in unit.outline.entries and now and not unit.foreign]
        rest = [element for name in known for element in elements(name, unit.outline.entries[name])]
        return {name: self.read(Pin(unit.name, name)) for name in rest if name not in starts} | starts
