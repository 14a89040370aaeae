"""Finds the species that can cross zero. SBML's rates see such a species as it is, and so must ours."""

from dataclasses import replace
from typing import Any

import numpy as np

from pyorchestrator.matrices.matrix import NOTICEABLE, Array, Matrix
from pyorchestrator.matrices.names import unused_name

SAMPLES = 400  # of the states in which a species has run out
DECADES = 6  # on either side of a species's nominal value

_ROUNDING = 1e-9  # of the gross production and use
_WARNING = (
    "{} is negative. The SBML's rates allow that, but no real concentration can be. Check those that use it."
)


def with_signs(data: dict[str, Any], matrix: Matrix) -> dict[str, Any]:
    """Mark those species as signed in the tables of `matrix`, each with a check that warns of it.

    The others stay unsigned, so that the integrator's error cannot take a root of a negative number.
    """
    components, checks = dict(data["components"]), {}
    taken = {*matrix.variables, *matrix.constants, *matrix.parameters, *components}
    for name in _crossing(matrix):
        components[name] = components[name] | {"signed": True}
        condition = f"{name} < {-NOTICEABLE * matrix.component(name).nominal:g}"
        checks[unused_name(f"negative_{name}", taken)] = {
            "when": [condition],
            "warning": _WARNING.format(name),
        }
    return data | {"components": components, "checks": checks} if checks else data


def _crossing(matrix: Matrix) -> list[str]:
    """Return the unsigned species that are still used up at zero, perhaps once another is negative."""
    unclipped = replace(matrix, components=tuple(replace(entry, signed=True) for entry in matrix.components))
    random, shape = np.random.default_rng(0), (SAMPLES, len(matrix.names))
    sizes = [entry.nominal for entry in matrix.components] * 10 ** random.uniform(-DECADES, DECADES, shape)
    signs, stoichiometry = random.choice([-1, 1], shape), matrix.stoichiometry()
    is_signed = np.array([entry.signed for entry in matrix.components])
    while True:
        states = np.where(is_signed, signs * sizes, sizes)
        found = [
            place
            for place in np.flatnonzero(~is_signed).tolist()
            if _falls_at_zero(unclipped, states.copy(), place, stoichiometry[:, place])
        ]
        if not found:
            break
        is_signed[found] = True
    pairs = zip(matrix.components, is_signed, strict=True)
    return [component.name for component, signed in pairs if signed and not component.signed]


def _falls_at_zero(matrix: Matrix, states: Array, place: int, coefficients: Array) -> bool:
    states[:, place] = 0
    with np.errstate(all="ignore"):
        terms = [
            coefficient * matrix.derive(process.name, states, 20.0)
            for process, coefficient in zip(matrix.processes, coefficients, strict=True)
            if coefficient
        ]
        return bool(np.any(sum(terms) < -_ROUNDING * sum(map(abs, terms))))
