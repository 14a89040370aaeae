"""An FMU from another tool. It has no meters, so its loads are estimated from samples."""

import base64
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np

from pyorchestrator.archives.fmu import CO_SIMULATION
from pyorchestrator.errors import InputError, SimulationError
from pyorchestrator.files import digest
from pyorchestrator.fmi.calls import FmuError
from pyorchestrator.fmi.isolation import TIMEOUT, Host, Lost, prepare
from pyorchestrator.fmi.pacing import Pacer
from pyorchestrator.master.clock import DAY, SECOND
from pyorchestrator.master.component import PRIVATE, Array, State
from pyorchestrator.master.estimates import Estimates
from pyorchestrator.master.fmu import FmuComponent
from pyorchestrator.master.layout import Cell, Layout, Probe, joined, names_of
from pyorchestrator.master.scrutiny import Doubts, Scrutiny
from pyorchestrator.master.spool import Spool
from pyorchestrator.plant import Pin

CLOCK = "fmu_time"  # in its State: the seconds that it has run, by which it knows its latest state
WHOLE = PRIVATE + "fmu_state"  # in its State: all that it needs to resume
SAME = 1e-6  # relative, between its variables when it is saved and when it is restored


@dataclass(kw_only=True)
class SampledLayout(Layout):
    kind: str
    pacer: Pacer
    title: Callable[[float | None], str]  # names it in a message, given its own time if that is of interest
    doubts: Doubts = field(default_factory=Doubts)
    derived: dict[Cell, tuple[Pin, Callable[[Array], float]]] = field(default_factory=dict)  # from an inlet
    tick: Fraction = Fraction(1, SECOND)  # in seconds
    timeout: float | None = TIMEOUT  # None runs it in this process
    restarts: bool = False
    saves: bool = False  # its whole state, where it can

    def seconds(self, ticks: int) -> float:
        return ticks * self.tick.numerator / self.tick.denominator


class SampledFmu(FmuComponent):
    """The FMU's clock runs on evenly, however the master's clock jumps. It is never reset or rolled back:
    a new instance takes its place.
    """

    _layout: SampledLayout

    def __init__(self, layout: SampledLayout) -> None:
        super().__init__(layout, layout.loads)
        prepare(layout.fmu, layout.kind)
        layout.saves = layout.saves and _can_save(layout)
        self._fed = np.array([place for place, cell in enumerate(self._given_cells) if cell.variable], int)
        self._fed_cells = [cell for cell in self._given_cells if cell.variable] + list(layout.derived)
        self._factors = np.array([cell.factor for cell in self._fed_cells])
        self._offsets = np.array([cell.offset for cell in self._fed_cells])

        self._estimates = Estimates(layout)
        self._rates = slice(len(self._shown) - len(self._estimates.sums), len(self._shown))
        self.ports = self._ports(sent={pin: self._estimates.by_pin[pin] for pin in layout.outlets})
        self._scrutiny = Scrutiny(layout.fmu, layout.doubts, self._fed_cells)
        self._host: Host | None = None
        self._loss: SimulationError | None = None
        self._ticks, self._can_go_on = 0, False  # since its start
        self._earlier_warnings: list[str] = []  # of the instances that it has closed
        self._spool: Spool | None = None
        self._ask_for(self._shown_cells)
        self._linked = self._probe(joined(layout.outlets) + joined(layout.outputs))
        self._is_starting = False  # from a new start until the master's `release`

    def start(self, time: int, tolerance: float | None, state: State, shift: int) -> None:
        """Go on if `state` is its own latest. Otherwise begin anew, from the states that can be set."""
        self._estimates.sums[:] = 0
        self._scrutiny.forget()
        is_latest = self._can_go_on and state.get(self._layout.key, {}).get(CLOCK) == self._seconds
        if not is_latest or self._layout.restarts:
            self._open(tolerance, state)

    def evaluate(self) -> None:
        fed = self._feed()
        for bound, place, _ in self._scrutiny.inputs.breaches(fed[np.newaxis]):
            if bound.error:  # a trial value that an integer cannot take is no error until a step has it
                fed[place] = self._fed_at_start[place]
        with self._explaining():
            if self._is_starting:
                self._try_start(self._to_fmu(fed))
            else:
                self._take(self._outflow, self.instance.evaluate(self._to_fmu(fed)))

    def release(self) -> None:
        self._is_starting = False
        with self._explaining():
            if self._refusal:
                raise self._refusal
            self.instance.release()
            self._take(self._outflow, self.instance.get(self._outflow.names))

    def step(self, start: int, end: int) -> int:
        layout, spool, fed = self._layout, self._spool, self._feed()
        end = min(end, spool.cursor.next) if spool else end
        if layout.loads:
            stops, weights = layout.pacer.plan(self._seconds, layout.seconds(end - start))
        else:
            stops, weights = [layout.pacer.stop(layout.seconds(self._ticks + end - start))], [1.0]
        try:
            self._scrutiny.inputs.judge(fed[np.newaxis])
            rows = self._take(self._outflow, self.instance.advance(self._to_fmu(fed), stops))
            self._scrutiny.judge_outputs(rows)
            self._estimates.add(rows[:, self._rates], weights, (end - start) / DAY)
        except FmuError as error:
            raise self._failed_step(start, error) from None
        self._ticks += end - start
        if spool:
            spool.append_until(end, rows[-1, len(self._shown) :])
        return end

    def save(self) -> State:
        state = super().save()
        state[self._layout.key][CLOCK] = self._seconds
        if self._layout.saves:
            try:
                state[self._layout.key][WHOLE] = self._whole_state()
            except FmuError as error:
                advice = "That was while it saved its state, which 'save_state = false' leaves out"
                raise self._explain(type(error)(f"{error}. {advice}")) from None
        return state

    def restore(self, time: int, tolerance: float | None, state: State) -> None:
        layout, whole = self._layout, state.get(self._layout.key, {}).get(WHOLE)
        if not whole:
            message = (
                f"the FMU of '{layout.key}' cannot restore its state, so the run cannot go back or resume."
            )
            raise InputError(message)
        if whole["identity"] != self._identity():
            raise InputError(
                f"the FMU of '{layout.key}', or its 'foreign' table, is not the one that was saved."
            )
        self._open(tolerance, {})
        self._given[:], self._estimates.sums[:], self._ticks = whole["given"], whole["sums"], whole["ticks"]
        self.evaluate()
        self.release()
        with self._explaining():
            self.instance.restore(whole["time"], base64.b64decode(whole["state"]))
            before, now = np.frombuffer(base64.b64decode(whole["witnesses"]), "<f8"), self._witnesses()
            if not np.allclose(before, now, SAME, 0, equal_nan=True):
                raise FmuError("it does not restore the state that it has saved, so the run cannot resume")
        self._shown[:] = whole["shown"]

    def watch(self, pins: Sequence[Pin], spool: Spool) -> None:
        self._spool = spool
        self._ask_for(self._shown_cells + self._layout.cells_of(pins))
        if self._can_go_on:
            self._connect()

    def warnings(self) -> list[str]:
        layout, found = self._layout, self._logged_warnings() + self._scrutiny.warnings()
        # A slow controller may well skip samples, but a tank must not skip its inflow.
        if layout.pacer.is_coarse and (layout.inlets or 0 < self._seconds < layout.pacer.grain):
            found.append(
                f"it can only step by {layout.pacer.grain:g} s, and misses what it is given in between. "
                f"Give --step {layout.pacer.grain / 60:g}, or export it with a shorter step"
            )
        return [f"{self._layout.title(None)}: {warning.rstrip('.')}." for warning in found]

    def close(self) -> None:
        """End its instance now, and not when the component is collected."""
        if self._host:
            self._host.close()
            self._earlier_warnings = self._logged_warnings()
            self._host, self._can_go_on = None, False

    @property
    def _seconds(self) -> float:
        return self._layout.seconds(self._ticks)

    def _logged_warnings(self) -> list[str]:
        return list(dict.fromkeys(self._earlier_warnings + (self._host.warnings() if self._host else [])))

    def _totals(self) -> Array:
        return self._estimates.sums.copy()

    def _explain(self, error: FmuError) -> SimulationError:
        layout, reason = self._layout, str(error).rstrip(".")
        if layout.kind == CO_SIMULATION:
            reason += self._scrutiny.advice(error)
        explained = SimulationError(f"{layout.title(layout.pacer.stop(self._seconds))}: {reason}.")
        self._can_go_on = False
        if isinstance(error, Lost):  # a second try would only take as long again
            self._loss = explained
        return explained

    def _open(self, tolerance: float | None, state: State) -> None:
        layout, values = self._layout, self._values_from(state)
        if self._loss:
            raise self._loss

        def at_start(cell: Cell) -> float:
            start = (
                values.get(cell.variable, layout.fmu.variables[cell.variable].start) if cell.variable else 0
            )
            return cell.to_plant(float(start or 0))

        self._given[:] = list(map(at_start, self._given_cells))
        self._shown[:] = list(map(at_start, self._shown_cells))
        self._fed_at_start, self._ticks = np.array(list(map(at_start, self._fed_cells))), 0
        self._experiment, self._is_starting = (layout.pacer.origin, tolerance, values), True
        with self._explaining():
            self._instantiate()

    def _instantiate(self) -> None:
        self.close()
        self._released_with: Array | None = None  # the inputs, if it was released ahead of the master
        self._refusal: FmuError | None = None  # of that release
        self._host = Host(self._layout.fmu, self._layout.kind, self._layout.timeout)
        self.instance = self._host.instance
        self._connect()
        self.instance.initialise(*self._experiment)
        self._can_go_on = True

    def _try_start(self, inputs: Array) -> None:
        """Show the outlets and outputs with which it would start from these inputs.

        If one of them may not be read in initialization mode, the FMU has to leave that mode early. Its
        start may depend on its inputs, so other inputs then take a new instance.
        """
        if self._released_with is not None and not np.array_equal(inputs, self._released_with):
            self._instantiate()
        if self._released_with is None:
            self.instance.set(dict(zip(names_of(self._fed_cells), inputs.tolist(), strict=True)))
            if not self._layout.fmu.hidden_at_start.isdisjoint(self._linked.names):
                self._release_early(inputs)
        if not self._refusal:
            self._take(self._linked, self.instance.get(self._linked.names))

    def _release_early(self, inputs: Array) -> None:
        self._released_with = inputs
        try:
            self.instance.release()
        except Lost:
            raise
        except FmuError as error:  # it counts only if these inputs turn out to be the final ones
            self._refusal = error

    def _ask_for(self, cells: list[Cell]) -> None:
        self._outflow = self._probe(cells)
        self._scrutiny.cover(cells)

    def _connect(self) -> None:
        self.instance.connect(names_of(self._fed_cells), self._outflow.names, self._layout.pacer.fixed_step)

    def _feed(self) -> Array:
        """Return the plant's side of the FMU's inputs."""
        derived = [derive(self._inlets[inlet]) for inlet, derive in self._layout.derived.values()]
        return np.append(self._given[self._fed], derived) if derived else self._given[self._fed]

    def _to_fmu(self, fed: Array) -> Array:
        return (fed - self._offsets) / self._factors

    def _take(self, probe: Probe, read: Array) -> Array:
        """Convert the rows that the FMU gave, and show the last. Both probes begin as `_shown` does."""
        rows = probe.convert(np.atleast_2d(read))
        self._scrutiny.check_finite(rows)
        self._shown[: rows.shape[1]] = rows[-1, : len(self._shown)]
        return rows

    def _whole_state(self) -> dict[str, object]:
        time, state = self.instance.save()
        return {
            "identity": self._identity(),
            "ticks": self._ticks,
            "time": time,
            "state": base64.b64encode(state).decode(),
            "witnesses": base64.b64encode(self._witnesses().astype("<f8").tobytes()).decode(),
            "given": self._given.tolist(),
            "shown": self._shown.tolist(),
            "sums": self._estimates.sums.tolist(),
        }

    def _witnesses(self) -> Array:
        """Return the values by which a restored state is checked."""
        fmu = self._layout.fmu
        outputs = [variable.name for variable in fmu.having("output")]
        return self.instance.get(outputs + [state.name for state in fmu.states])

    def _identity(self) -> str:
        layout = self._layout
        settings = (
            layout.kind,
            sorted(layout.values.items()),
            layout.pacer.stop(1.0),
            self._fed_cells,
            self._shown_cells,
        )
        return digest(layout.fmu.digest, repr(settings))


def _can_save(layout: SampledLayout) -> bool:
    """Try it on a spare instance. Some FMUs promise too much, and none may go on after an error."""
    if not layout.fmu.kinds[layout.kind].can_save:
        return False
    with suppress(FmuError), Host(layout.fmu, layout.kind, layout.timeout) as host:
        host.instance.start(layout.pacer.origin, None, layout.values)  # this may need the plant's inputs
        try:
            host.instance.save()
        except FmuError:
            return False
    return True
