"""An FMU that we have built. It meters its own loads, and its whole state can be set by name."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from pyorchestrator.errors import SimulationError
from pyorchestrator.fmi.calls import FmuError
from pyorchestrator.fmi.instance import Instance
from pyorchestrator.master.clock import SECOND
from pyorchestrator.master.component import PRIVATE, Array, State
from pyorchestrator.master.fmu import FmuComponent
from pyorchestrator.master.group_layout import GroupLayout
from pyorchestrator.master.layout import joined, names_of
from pyorchestrator.master.negatives import CompiledNegatives
from pyorchestrator.master.rows import Rows
from pyorchestrator.master.spool import Spool
from pyorchestrator.plant import Pin


class MeteredFmu(FmuComponent):
    _layout: GroupLayout

    def __init__(self, layout: GroupLayout, instance: Instance) -> None:
        super().__init__(layout, {pin: layout.loads[pin] for pin in layout.linked})
        self.instance = instance
        self._spool: Spool | None = None
        self._given_names = names_of(self._given_cells)
        instance.connect(self._given_names, names_of(self._shown_cells))
        self._read_given = self._reader(self._given_cells)
        self._read_meters = self._reader(joined(layout.loads))
        self._interfaces = [CompiledNegatives(layout.plant, unit, self.reader) for unit in layout.interfaces]

        cells, arrays = layout.inlets | layout.inputs, self._inlets | self._inputs
        rows = Rows(instance, {pin: (names_of(cells[pin]), arrays[pin]) for pin in layout.fed})
        rows.transfer("given", self._given_names, self._given)
        if layout.linked or layout.outputs:
            rows.transfer("shown", names_of(self._shown_cells), self._shown)
        floors = {pin: floor for interface in self._interfaces for pin, floor in interface.floors.items()}
        rows.guard(names_of(layout.cells_of(list(floors))), np.array(list(floors.values())))
        self._rows, self._advance = rows, rows.advance
        followers = {pin: partial(rows.follow, pin) for pin in layout.fed}
        self.ports = replace(self._ports(sent=self._also_shown), followers=followers)

    def start(self, time: int, tolerance: float | None, state: State, shift: int) -> None:
        layout, instance, jump = self._layout, self.instance, shift / SECOND
        values = self._values_from(state)
        for pin, name in layout.instants.items():
            if pin.name in state.get(pin.unit, ()):
                values[name] = state[pin.unit][pin.name] + jump
        for pin in layout.read_at_start:
            cells, array = (layout.inlets | layout.inputs)[pin], (self._inlets | self._inputs)[pin]
            values |= dict(zip(names_of(cells), array.tolist(), strict=True))
        private = state.get(layout.key, {})
        values |= {name: private[PRIVATE + name] for name in self._given_names if PRIVATE + name in private}
        with self._explaining():
            # At a cold start before day 0, these move back with the clock, so that a user's timer runs.
            if jump and (unset := [name for name in layout.users_instants if name not in values]):
                instance.start(time / SECOND - jump, tolerance, values)
                values |= dict(zip(unset, (instance.get(unset) + jump).tolist(), strict=True))
            instance.start(time / SECOND, tolerance, values)
            self._given[:] = instance.get(self._given_names)

    def evaluate(self) -> None:
        with self._explaining():
            self._shown[:] = self.instance.evaluate(self._given)

    def release(self) -> None:
        """Nothing is left to do: `start` has ended the initialisation."""

    def step(self, start: int, end: int) -> int:
        reached = self._advance(start, end)
        if reached < end or self._interfaces:
            self._attend_to_pause()
        return reached

    def save(self) -> State:
        state: State = {unit.name: {} for unit in self._layout.units} | super().save()
        inputs = self._read_given().tolist()
        state[self._layout.key] |= {
            PRIVATE + name: value for name, value in zip(self._given_names, inputs, strict=True)
        }
        return state

    def restore(self, time: int, tolerance: float | None, state: State) -> None:
        self.start(time, tolerance, state, 0)
        self.evaluate()

    def watch(self, pins: Sequence[Pin], spool: Spool) -> None:
        self._spool, names = spool, names_of(self._layout.cells_of(pins))
        if all(self.instance.fmu.variables[name].type == "Real" for name in names):
            self._rows.watch(names, spool)
        else:  # OpenModelica's integers and Booleans, which the native step does not read
            self._advance = partial(self._advance_to_sample, spool, self.reader(pins))

    def warnings(self) -> list[str]:
        return [warning for interface in self._interfaces for warning in interface.warnings()]

    def _totals(self) -> Array:
        return self._read_meters()

    def _explain(self, error: FmuError) -> SimulationError:
        return self._layout.explain(error)

    def _advance_to_sample(self, spool: Spool, read: Callable[[], Array], start: int, end: int) -> int:
        reached = self._rows.advance(start, min(end, spool.cursor.next))
        if reached == spool.cursor.next:
            spool.append_until(reached, read())
        return reached

    def _attend_to_pause(self) -> None:
        rows = self._rows
        if rows.has_failed:
            raise self._failed_step(rows.last_start, self.instance.failure())
        if rows.is_below_floor:
            judged = [interface.look(rows.last_start) for interface in self._interfaces]
            if all(judged):  # or the integrator's error around zero would pause at every row
                rows.lower_floors()
        if self._spool:
            self._spool.make_room()
