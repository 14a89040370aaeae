"""A component on the master's clock, with what feeds it and the samples taken of it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Protocol

from pyorchestrator.master.clock import NEVER, next_multiple
from pyorchestrator.master.component import Array, Component
from pyorchestrator.master.lookout import Lookout
from pyorchestrator.master.spool import Spool
from pyorchestrator.plant import Pin, Unit


class Feed(Protocol):
    """Writes one of a component's inlets or inputs."""

    def sample(self) -> None:
        """Give it the value of this instant."""

    def deliver(self, start: int, end: int) -> None:
        """Give it the value to hold over a step."""


class Followed(Protocol):
    def next_row(self, time: int) -> int: ...


@dataclass(eq=False)
class Runner:
    name: str
    component: Component
    step: int
    tolerance: float | None
    units: Sequence[Unit] = ()  # an element of an SSP package has none
    provenance: dict[str, str] | None = None  # its entry in the summary's `fmus`; an interface has none
    is_resumable: bool = True
    time: int = 0
    feeds: list[Feed] = field(default_factory=list)
    followed: list[Followed] = field(default_factory=list)  # those that it follows within a step
    spool: Spool | None = None
    lookout: Lookout | None = None
    glimpses: list[dict[Pin, Array]] | None = None  # of the outlets inside a step, when asked for

    def __post_init__(self) -> None:
        self._delivering: list[Feed] = []
        self._next_look = NEVER

    @property
    def key(self) -> str:
        """Its name in a saved state, which outlasts a change of partition."""
        return self.units[0].name if self.units else self.name

    @property
    def is_foreign(self) -> bool:
        return bool(self.provenance and self.provenance["compiler"] == "foreign")

    def add(self, feed: Feed, followed: Followed | None = None) -> None:
        self.feeds.append(feed)
        if followed:
            self.followed.append(followed)
        else:
            self._delivering.append(feed)

    def width_of(self, pin: Pin) -> int:
        """Return the columns that an outlet or a variable takes in a sample."""
        outlets = self.component.ports.outlets
        return len(outlets[pin]) if pin in outlets else 1

    def record(self, pins: Sequence[Pin], interval: int) -> None:
        """Sample `pins` at every multiple of `interval`, from the next `move_to` on."""
        self.spool = Spool(sum(map(self.width_of, pins)), interval)
        self.component.watch(pins, self.spool)
        self._read_sample = self.component.reader(pins)

    def move_to(self, time: int) -> None:
        self.time = time
        if self.spool:
            self.spool.move_to(time)
        if self.lookout:
            self.lookout.forget_after(time)
            self._next_look = next_multiple(time, self.lookout.interval)

    def look(self, time: int) -> None:
        if self.lookout:
            self.lookout.look(time)
            self._next_look = next_multiple(time, self.lookout.interval)

    def sample(self) -> None:
        """Add a sample of this instant, out of turn."""
        if self.spool:
            self.spool.append(self._read_sample())

    def sample_feeds(self) -> None:
        for feed in self.feeds:
            feed.sample()

    def run(self, end: int) -> None:
        """Take one step of the co-simulation."""
        time = self.time
        for feed in self._delivering:
            feed.deliver(time, end)
        while time < end:
            stop = end if end < self._next_look else self._next_look
            if self.glimpses is None:
                time = self.component.step(time, stop)
            else:
                time = self._step_and_glimpse(time, stop, end, self.glimpses)
            if time == self._next_look:
                self.look(time)
        self.time = end

    def _step_and_glimpse(self, time: int, stop: int, end: int, glimpses: list[dict[Pin, Array]]) -> int:
        """An FMU stops at each sample and each row of a source anyway, so a glimpse there changes nothing."""
        if self.spool and self.provenance:
            self.spool.make_room()  # or it would pause for that, and be glimpsed once more
            stop = min(stop, self.spool.cursor.next)
        time = self.component.step(time, min([stop, *(source.next_row(time) for source in self.followed)]))
        if time < end:
            glimpses.append({pin: outlet.copy() for pin, outlet in self.component.ports.outlets.items()})
        return time
