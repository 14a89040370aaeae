"""Acid-base speciation, and the pH that closes a charge balance."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from pyorchestrator.chemistry.expressions import Expression, call

PH_RANGE = (0.0, 14.0)
_TOLERANCE = 1e-9  # pH units
_FIRST_STEP = 0.1  # pH units
_MOST_STEPS = 100
_SECANT_STEPS = 10  # after these, every other step is a bisection


def hydrogen_at(ph: Expression) -> Expression:
    """Return 10^-pH, the hydrogen ion in mol/L."""
    return call("exp", -math.log(10) * ph)


def species_weights(hydrogen: Any, constants: Sequence[Any]) -> list[Any]:
    """Return the species' relative amounts, from the most protonated: H², K1·H, K1·K2 for two constants."""
    return [
        math.prod([*constants[:lost], *[hydrogen] * (len(constants) - lost)])
        for lost in range(len(constants) + 1)
    ]


def species_fractions(hydrogen: Any, constants: Sequence[Any]) -> list[Any]:
    """Return each species' share of the total, from the most protonated.

    `hydrogen` is 10^-pH and `constants` are the acidity constants, in mol/L: floats, arrays or expressions.
    """
    weights = species_weights(hydrogen, constants)
    whole = sum(weights)
    return [weight / whole for weight in weights]


def solve_ph(net_charge: Callable[[Any], Any], start: Any) -> Any:
    """Return the pH at which `net_charge(10^-pH)` is zero, or else an end of `PH_RANGE`.

    `start` is a float, or an array for many streams at once. The secant method bisects wherever it would
    leave the bracket or stalls. It keeps no memory, so that a resumed run repeats the same digits.
    """
    # On one stream, NumPy's calls would cost more than the rest of an interface's conversion.
    where: Callable[..., Any] = np.where if isinstance(start, np.ndarray) else _choose
    every: Callable[..., Any] = np.all if isinstance(start, np.ndarray) else bool
    low, high = PH_RANGE
    ph, before = start, start + _FIRST_STEP
    charge_before = net_charge(10.0**-before)
    for attempt in range(_MOST_STEPS):
        charge = net_charge(10.0**-ph)
        low, high = where(charge > 0, ph, low), where(charge < 0, ph, high)
        step = charge * (ph - before) / where(charge == charge_before, math.nan, charge_before - charge)
        is_close = (abs(step) < _TOLERANCE) & (abs(ph - before) < _FIRST_STEP)
        is_undefined = charge != charge  # NaN, in a float or an array
        is_done = is_close | (high - low < _TOLERANCE) | (charge == 0) | is_undefined
        if every(is_done):
            break
        is_trusted = (low < ph + step) & (ph + step < high) & (attempt < _SECANT_STEPS or attempt % 2 == 1)
        moved = ph, charge, where(is_trusted, ph + step, (low + high) / 2)
        before, charge_before, ph = where(is_done, (before, charge_before, ph), moved)
    return where(is_close, ph + step, where(is_undefined, math.nan, ph))


def _choose(condition: bool, chosen: Any, other: Any) -> Any:
    return chosen if condition else other
