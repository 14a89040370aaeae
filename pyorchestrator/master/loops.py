"""Algebraic loops: values that pass round several components with no state on the way."""

import numpy as np

from pyorchestrator.errors import SimulationError
from pyorchestrator.graphs import cyclic_blocks
from pyorchestrator.master.component import Array, Scalar
from pyorchestrator.master.links import Link, Network, StreamLink

WEAK_GAIN = 0.1  # below this, what a step leaves unsolved fades within the next, and none of it is lost
STRONG_GAIN = 0.9  # above this, a loop that lags by a step takes ten or more to follow
CONVERGED = 1e-10
MOST_ITERATIONS = 40
SMALL = 1e-3  # added to a value's size, so that one near zero can converge
SLOW = 0.3  # a gap that shrinks only to this share of the last calls for new slopes
SINGULAR = 1e-7  # relative; a smaller singular value counts as zero


class Loops:
    """Makes every inlet and input equal to what feeds it, at one instant."""

    def __init__(self, network: Network) -> None:
        self.runners, links, self.gain = network.runners, network.links, 0.0
        self._lagging_gain = 0.0  # of what cannot be solved during the run
        rank = {runner: position for position, runner in enumerate(self.runners)}
        self._backward = [link for link in links if rank[link.sender] >= rank[link.receiver]]
        needs: dict[Scalar, list[Scalar]] = {}  # among inlets and inputs
        for link in links:
            follows = link.sender.component.ports.feedthrough
            for position in range(len(link.outlet)):
                needs[link.pin, position] = list(follows.get((link.origin, position), ()))
        looped = {
            scalar
            for block in cyclic_blocks(needs)
            for scalar in block
            if len(block) > 1 or scalar in needs[scalar]
        }
        self._torn = [
            (link, position)
            for link in self._backward
            for position in range(len(link.inlet))
            if (link.pin, position) in looped
        ]
        self._names = ", ".join(_name(link, position) for link, position in self._torn)
        self._inverse: Array | None = None

    @property
    def is_strong(self) -> bool:
        return self.gain > WEAK_GAIN

    def settle(self) -> None:
        """Solve from scratch, and measure the loops' gain."""
        for _ in range(len(self._backward) + 1):
            self._sweep(None)
        self._inverse = None
        self.solve()

    def release(self) -> None:
        """End the initialisation of the foreign FMUs, in turn, as some work their outputs out only then.

        From here on, one for co-simulation gives new outputs only after a step, so a loop through it lags.
        """
        if any(runner.is_foreign for runner in self.runners):
            for runner in self.runners:
                runner.sample_feeds()
                runner.component.evaluate()
                runner.component.release()
            gain = self.gain
            self.settle()
            if gain > max(WEAK_GAIN, 1.01 * self.gain):
                self._lagging_gain = max(self._lagging_gain, gain)

    def notes(self) -> list[str]:
        return [self._lag()] if 0 < self._lagging_gain <= STRONG_GAIN else []

    def warnings(self) -> list[str]:
        if self._lagging_gain == np.inf:
            return [f"the algebraic loop through {self._names} has no solution, so it lags by one step."]
        if self._lagging_gain > STRONG_GAIN:
            advice = "Run the FMU as model exchange, or put a lag in the loop."
            return [f"{self._lag()} It may follow slowly, or swing. {advice}"]
        return []

    def solve(self) -> None:
        if not self._torn:
            return
        first = guess = self._arriving()
        last = np.inf
        for _ in range(MOST_ITERATIONS):
            gap = self._sweep(guess) - guess
            size = float(np.max(np.abs(gap) / (np.abs(guess) + SMALL)))
            if self._inverse is None or size > max(SLOW * last, CONVERGED):
                self._inverse = self._linearise(guess)
                gap = self._sweep(guess) - guess
            if size <= CONVERGED:
                return
            guess, last = guess + self._inverse @ gap, size
        if any(
            isinstance(link, StreamLink) or not link.sender.is_foreign or not link.receiver.is_foreign
            for link, _ in self._torn
        ):
            raise SimulationError(
                f"the algebraic loop through {self._names} has no solution. Give a recycle a set flow with a "
                "Hydraulics.Pump, or put a tank or a lag in the loop."
            )
        # Foreign FMUs may count or toggle by the step, and need not declare that.
        self._sweep(first)
        self._torn, self._lagging_gain, self.gain = [], np.inf, 0.0

    def _lag(self) -> str:
        return (
            f"the algebraic loop through {self._names}, with a gain of {self._lagging_gain:.2g}, lags by one "
            "step, as an FMU for co-simulation gives new outputs only after a step."
        )

    def _linearise(self, guess: Array) -> Array:
        """Measure the gain, and return what turns a gap into a step of Newton's method."""
        base, nudges = self._sweep(guess), 1e-6 * (np.abs(guess) + 1e-2)
        slopes = np.array([(self._sweep(guess + nudge) - base) / nudge.sum() for nudge in np.diag(nudges)]).T
        self.gain = float(np.max(np.abs(np.linalg.eigvals(slopes))))
        scaled = (np.eye(len(guess)) - slopes) * nudges / nudges[:, np.newaxis]
        # Water that stands still in a loop may have any concentration, so the matrix can be singular.
        if np.abs(scaled).max() > SINGULAR:
            return np.linalg.pinv(scaled, rcond=SINGULAR) * nudges[:, np.newaxis] / nudges
        return 0 * scaled

    def _sweep(self, guess: Array | None) -> Array:
        """Evaluate each component once, with `guess` for the torn values. Return what they come to."""
        for runner in self.runners:
            runner.sample_feeds()
            if guess is not None:
                for (link, position), value in zip(self._torn, guess, strict=False):
                    link.inlet[position] = value
            runner.component.evaluate()
        return self._arriving()

    def _arriving(self) -> Array:
        for link, _ in self._torn:
            link.sample()
        return np.array([link.inlet[position] for link, position in self._torn])


def _name(link: Link, position: int) -> str:
    if isinstance(link, StreamLink):
        return f"{link.stream.pin}.{('Q', 'T', *link.stream.matrix.names)[position]}"
    return str(link.origin)
