"""Couplings between components. A stream link hands on loads, never samples, so that nothing is lost."""

from collections.abc import Callable
from ctypes import Structure, addressof, byref, c_double, c_int, c_void_p
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from pyorchestrator.master.clock import DAY, NEVER, SECOND
from pyorchestrator.master.component import Array
from pyorchestrator.master.native import step_library
from pyorchestrator.master.runner import Runner
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.plant.flowsheet import Pin, Stream

ROUNDING = 1e-11  # of the volume so far: less than this is too little to have a concentration
LEAST_SHARE = 0.5  # of the expected flow, which a repayment must leave
USUAL_DEVIATION = 0.1  # of a volume from the expected one; beyond it, a debt could distort the concentrations
MOST_EXCESS = 4.0  # of a concentration, while such a debt is paid


class _Arrays(Structure):
    """As Link in runtime/master/links.c, which does the arithmetic of `StreamLink.deliver`."""

    _fields_ = (
        *((name, c_void_p) for name in ("outlet", "sent", "floor", "nominal", "inlet", "given")),
        *((name, c_double) for name in ("rounding", "least_share", "usual_deviation", "most_excess")),
        *((name, c_double) for name in ("step", "span", "lead")),
        ("size", c_int),
        ("next", c_void_p),
    )


class StreamLink:
    """Carries a stream from the sender's outlet `origin` to the receiver's inlet `pin`."""

    def __init__(self, stream: Stream, pin: Pin, sender: Runner, receiver: Runner) -> None:
        self.stream, self.origin, self.pin = stream, stream.pin, pin
        self.sender, self.receiver = sender, receiver
        self.outlet = sender.component.ports.outlets[stream.pin]
        self.sent = sender.component.ports.sent[stream.pin]
        self.inlet, self.given = receiver.component.ports.inlets[pin], np.zeros(len(self.sent))
        components = stream.matrix.components
        self._floor = np.array([0, -np.inf, *(-np.inf if part.signed else 0 for part in components)])
        self._nominal = np.array([1.0, 10.0, *(part.nominal for part in components)])
        arrays = self.outlet, self.sent, self._floor, self._nominal, self.inlet, self.given
        constants = ROUNDING, LEAST_SHARE, USUAL_DEVIATION, MOST_EXCESS
        self._arrays = _Arrays(*(array.ctypes.data for array in arrays), *constants, size=len(self.sent))
        library = step_library()
        self._hand_over = partial(library.link_hand_over, byref(self._arrays))
        self._predict = partial(library.link_predict, byref(self._arrays))
        self._timing: tuple[int, ...] = ()

    @property
    def owed(self) -> Array:
        return self.sent - self.given

    def take_along(self, other: "StreamLink") -> None:
        """Deliver another link in the same native call. It must have this sender and receiver."""
        other._arrays.next, self._arrays.next = self._arrays.next, addressof(other._arrays)

    def gauge(self, weights: Array, least: Array) -> Callable[[list[Array]], float]:
        """Return what measures the inlet against some states of the outlet, as `StepControl` defines it."""
        fixed = byref(self._arrays), weights.tobytes(), least.tobytes(), len(least)
        misplaced = partial(step_library().link_misplaced, *fixed)
        return lambda outlets: float(misplaced(b"".join(map(np.ndarray.tobytes, outlets)), len(outlets)))

    def sample(self) -> None:
        self.inlet[:] = self.outlet

    def deliver(self, start: int, end: int) -> None:
        """Set the flow Q_in, in m3/d, and the concentrations c_in that the receiver holds over a step.

        The link owes the volume dV = V_sent - V_given and the masses dM = M_sent - M_given. The temperature
        counts as a concentration. If the sender has covered the step, the receiver gets just that:

            Q_in = dV / (end - start)        c_in = dM / dV

        Otherwise, as in a recycle, the receiver steps first. It also gets an estimate: the sender's latest
        outflow Q and c, held from the sender's time t_s until the time t_h at which that next reports.

            E = Q (t_h - t_s)        V = max(dV + E, LEAST_SHARE Q (t_h - start))
            Q_in = V / (t_h - start)        c_in = (dM + E c) / V

        c_in is kept from falling below zero. If V differs from E by more than USUAL_DEVIATION, c_in is also
        kept under MOST_EXCESS (|c| + nominal). What is given is counted, so the rest stays owed.
        """
        timing = end - start, self.sender.time - start, self.sender.step, self.receiver.step
        if timing != self._timing:  # mostly it repeats, and passing numbers costs more than the arithmetic
            self._set_timing(*timing)
        self._deliver()

    def _set_timing(self, step: int, sender_time: int, sender_step: int, receiver_step: int) -> None:
        """Times count from the start of the step."""
        self._timing, arrays = (step, sender_time, sender_step, receiver_step), self._arrays
        horizon = max(step, sender_time + sender_step)
        arrays.step, arrays.span, arrays.lead = step / DAY, horizon / DAY, (horizon - sender_time) / DAY
        is_covered = sender_time == step and sender_step <= receiver_step
        self._deliver = self._hand_over if is_covered else self._predict


class SignalLink:
    """Holds the sender's latest value over the receiver's step."""

    def __init__(
        self,
        origin: Pin,
        pin: Pin,
        sender: Runner,
        receiver: Runner,
        transform: Callable[[float], float] = float,
    ) -> None:
        self.origin, self.pin, self.sender, self.receiver = origin, pin, sender, receiver
        self.outlet, self.inlet = sender.component.ports.outputs[origin], receiver.component.ports.inputs[pin]
        self._transform = transform

    def sample(self) -> None:
        self.inlet[0] = self._transform(self.outlet[0])

    def deliver(self, start: int, end: int) -> None:
        self.sample()


class SourceLink:
    """Feeds an inlet from the source `name`, or an input from the log of the unit `name`.

    A receiver that can follow a schedule does so exactly. Any other gets each step's mean.
    """

    def __init__(self, name: str, pin: Pin, receiver: Runner) -> None:
        self.name, self.pin, self.receiver = name, pin, receiver
        ports = receiver.component.ports
        self.is_stream = pin in ports.inlets
        self.inlet = (ports.inlets if self.is_stream else ports.inputs)[pin]
        self.follower = ports.followers.get(pin)
        self.connect(Schedule.constant(self.inlet.copy()), 0)

    def connect(self, schedule: Schedule, origin: int) -> None:
        """Follow `schedule`, whose first row is at the tick `origin`."""
        self.schedule, self.origin = schedule, origin
        if self.follower:
            self.follower(schedule, origin)

    def total(self, start: int, end: int) -> Array:
        return self.schedule.total(start - self.origin, end - self.origin)

    def next_row(self, time: int) -> int:
        after = self.schedule.locate(time - self.origin)[2] + self.origin
        return after if after > time else NEVER

    def sample(self) -> None:
        row, before, _ = self.schedule.locate(time := self.receiver.time - self.origin)
        self.inlet[:] = self.schedule.values[row] + self.schedule.slopes[row] * ((time - before) / SECOND)

    def deliver(self, start: int, end: int) -> None:
        total = self.total(start, end)
        if total[0] > 0:
            np.divide(total, total[0], out=self.inlet)
        self.inlet[0] = total[0] * DAY / (end - start)


Link = StreamLink | SignalLink


@dataclass
class Network:
    """What a master steps. Each link and source is among its receiver's feeds."""

    runners: list[Runner]
    links: list[Link] = field(default_factory=list)
    sources: list[SourceLink] = field(default_factory=list)

    @property
    def streams(self) -> list[StreamLink]:
        return [link for link in self.links if isinstance(link, StreamLink)]

    def add_link(self, link: Link) -> None:
        beside = [
            other for other in self.streams if (other.sender, other.receiver) == (link.sender, link.receiver)
        ]
        self.links.append(link)
        if beside and isinstance(link, StreamLink):
            beside[0].take_along(link)
            link.receiver.feeds.append(link)
        else:
            link.receiver.add(link)

    def add_source(self, source: SourceLink) -> None:
        self.sources.append(source)
        source.receiver.add(source, source if source.follower else None)
