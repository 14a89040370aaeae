"""Divides the master's steps for a foreign FMU, and weights its samples so that they give a step's mean.

No sample is taken at a step's start, where some FMUs still show the outputs for the previous inputs. Samples
at a third and at the end, weighted 3 to 1, are Radau's rule, which is exact for a parabola.
"""

import math

from pyorchestrator.archives.fmu import CO_SIMULATION, Fmu

NODE = 1 / 3  # of a step: where Radau's rule has its inner sample
_ROUNDING = 1e-9


class Pacer:
    """Turns seconds since the FMU's start into the FMU's time, which begins at `origin`.

    One unit of that time is `clock` seconds. The `longest` step and a `fixed` one are in seconds.
    """

    def __init__(
        self, fmu: Fmu, kind: str, clock: float, longest: float, fixed: float | None = None, origin: float = 0
    ) -> None:
        self.origin, self._clock, self._longest = origin, clock, longest
        offer = fmu.kinds[kind]
        if not fixed and kind == CO_SIMULATION and not offer.has_variable_step:
            fixed = (offer.internal_step or fmu.experiment.get("stepSize", 0)) * clock or longest * NODE
        self.fixed_step = fixed / clock if fixed else None
        self.grain = fixed or (offer.internal_step or 0) * clock  # the FMU can stop only at multiples of it
        self.is_coarse = self.grain > longest * (1 + _ROUNDING)

    def stop(self, seconds: float) -> float:
        """Return the last time up to `seconds` at which the FMU can stop."""
        return self.origin + self._floor_to_grain(seconds) / self._clock

    def plan(self, start: float, seconds: float) -> tuple[list[float], list[float]]:
        """Return the times at which to sample a step, and their weights."""
        pieces = max(1, math.ceil(seconds / self._longest - _ROUNDING))
        stops, weights, first = [], [], self._floor_to_grain(start)
        for piece in range(1, pieces + 1):
            last = self._floor_to_grain(start + seconds * piece / pieces)
            node = self._floor_to_grain(first + (last - first) * NODE + self.grain / 2)
            weight = 0.5 * (last - first) / (last - node) if first < node < last else 0.0
            if weight:
                stops.append(self.origin + node / self._clock)
                weights.append(weight / pieces)
            stops.append(self.origin + last / self._clock)
            weights.append((1 - weight) / pieces)
            first = last
        return stops, weights

    def _floor_to_grain(self, seconds: float) -> float:
        if not self.grain:
            return seconds
        return math.floor(seconds / self.grain * (1 + 1e-13) + _ROUNDING) * self.grain
