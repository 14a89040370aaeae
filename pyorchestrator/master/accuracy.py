"""Estimates the error of holding loads over a step, and shortens the step where that is asked for."""

from collections.abc import Sequence

import numpy as np

from pyorchestrator.master.clock import next_multiple
from pyorchestrator.master.component import Array
from pyorchestrator.master.links import StreamLink
from pyorchestrator.matrices import Matrix

TOO_COARSE = 0.08  # root mean square of the estimate
MOST_HALVINGS = 8
FIRST_LOOKS = 100  # steps that are all looked at
LOOK_EVERY = 37  # steps, unless they adapt; a prime, so that no daily or cyclic phase is missed
CALM = 0.4  # of the tolerance; the step is doubled once its error stays below this
_JUDGED = ("COD", "N")


class StepControl:
    """The estimate is the largest gap, over the links, between the held and the sender's own flow, COD
    or nitrogen load, as far as that is seen during a step. It is relative to the larger of that load and
    the influent's.
    """

    def __init__(
        self, links: Sequence[StreamLink], influent: Sequence[tuple[Matrix, Array]], tolerance: float | None
    ) -> None:
        self.tolerance = tolerance
        sizes = (np.abs(_weights(matrix) @ rates) for matrix, rates in influent)
        scale = sum(sizes, np.full(1 + len(_JUDGED), 1e-30))
        self._gauges = {link: link.gauge(_weights(link.stream.matrix), scale) for link in links}
        self.halvings = MOST_HALVINGS // 2 if tolerance else 0
        self.steps = self.looks = self.calm_steps = 0
        self.squares = 0.0
        self._plan_look()

    @property
    def estimate(self) -> float:
        return (self.squares / self.looks) ** 0.5 if self.looks else 0.0

    def review(self, time: int) -> bool:
        """Judge the step that ended at `time`. Return whether `halvings` has changed."""
        self.steps += 1
        if self.steps == self._next_look - 1:
            self._ask_for_glimpses(True)
        if self.steps < self._next_look:
            return False
        fresh = [link for link in self._gauges if link.sender.time == link.receiver.time == time]
        error = max(map(self._misplaced, fresh), default=0.0)
        self._plan_look()
        if fresh:
            self.looks += 1
        self.squares += error**2
        if not self.tolerance or not fresh:
            return False
        before = self.halvings
        if error > self.tolerance:
            self.halvings = min(MOST_HALVINGS, before + int(np.ceil(np.log2(error / self.tolerance))))
        # The first step after a change may be a short one, so it takes two calm ones to lengthen the step.
        self.calm_steps = self.calm_steps + 1 if error < CALM * self.tolerance else 0
        if self.calm_steps == 2:
            self.halvings, self.calm_steps = max(0, before - 1), 0
        return self.halvings != before

    def save(self) -> list[float]:
        return [self.halvings, self.steps, self.looks, self.calm_steps, self.squares]

    def restore(self, saved: Sequence[float]) -> None:
        self.halvings, self.steps, self.looks, self.calm_steps = map(int, saved[:-1])
        self.squares = saved[-1]
        self._plan_look()

    def warnings(self) -> list[str]:
        if self.estimate <= max(TOO_COARSE, 2 * (self.tolerance or 0)):
            return []
        return [
            f"the step is too coarse: the loads held between the FMUs were off by {self.estimate:.0%}. "
            "No mass is lost, but the dynamics suffer. Shorten --step, or give --step-tolerance."
        ]

    def _plan_look(self) -> None:
        every = 1 if self.tolerance or self.steps < FIRST_LOOKS else LOOK_EVERY
        self._next_look = next_multiple(self.steps, every)
        self._ask_for_glimpses(self._next_look == self.steps + 1)

    def _ask_for_glimpses(self, wanted: bool) -> None:
        for link in self._gauges:
            link.sender.glimpses = [] if wanted else None

    def _misplaced(self, link: StreamLink) -> float:
        glimpsed = [glimpse[link.stream.pin] for glimpse in link.sender.glimpses or ()]
        return self._gauges[link]([link.outlet, *glimpsed])


def _weights(matrix: Matrix) -> Array:
    """Return what turns a stream's loads into its flow and the judged loads."""
    composition, weights = matrix.composition(), np.zeros((1 + len(_JUDGED), len(matrix.names) + 2))
    weights[0, 0] = 1
    for row, quantity in enumerate(_JUDGED, 1):
        weights[row, 2:] = composition.get(quantity, 0)
    return weights
