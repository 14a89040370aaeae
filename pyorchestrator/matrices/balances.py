"""Tests each process against each conserved quantity (Alex et al. 2005, section 3.1)."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from pyorchestrator.chemistry import QUANTITIES, number
from pyorchestrator.matrices.matrix import Array, Matrix, Parameter, Process

DRAWS = 20
SPREAD = 0.2  # each parameter moves by up to this share of its value
TOLERANCE = 1e-9  # of the terms' summed sizes
ROUNDING = 3e-3  # as in 1.14 for 8/7


@dataclass(frozen=True)
class Balance:
    """What one process makes (+) of one quantity, per unit of its rate.

    `gap` counts all components and `tracked_gap` only the tracked ones, both at the default parameters.
    `perturbed` is the largest gap that the file does not state, over the random parameter sets.
    """

    process: str
    quantity: str
    gap: float
    tracked_gap: float
    stated: float | None
    unstated: float
    perturbed: float
    scale: float
    carriers: tuple[str, ...]  # the untracked components that hold the difference between the two gaps
    culprits: tuple[str, ...]  # the parameters that open a balance which is closed at the defaults

    @property
    def is_fault(self) -> bool:
        return bool(self.unstated or self.perturbed)

    @property
    def finding(self) -> str:
        """Say what is open, or nothing if the balance is closed."""
        unit = quantity_unit(self.quantity)
        parts = []
        if self.unstated:
            parts.append(f"open by {self.gap:+.5g} {unit}")
            if self.stated is not None:
                parts.append(f"its 'gaps' entry gives {self.stated:+.5g}")
            elif abs(self.gap) < ROUNDING * self.scale:
                parts.append("as small as a rounded constant")
        elif self.perturbed:
            moved = ", ".join(self.culprits) or "the parameters"
            parts.append(f"open by up to {self.perturbed:+.5g} {unit} when {moved} changes")
        elif self.gap:
            parts.append(f"open by {self.gap:+.5g} {unit}, as the model states")
        elif self.stated is not None:
            parts.append("closed at the default parameters only, as the model states")
        if self.carriers:
            parts.append(f"open by {self.tracked_gap:+.5g} {unit} without {' and '.join(self.carriers)}")
        return "; ".join(parts)


def quantity_unit(quantity: str) -> str:
    if quantity == "charge":
        return "mol of charge"
    return f"g {quantity}" if quantity in QUANTITIES else f"of {quantity}"


def check_balances(matrix: Matrix, seed: int = 0) -> list[Balance]:
    """Check that a matrix's processes conserve what they should, such as COD, nitrogen and charge.

    It returns one record for each `process` and conserved `quantity`. Its `gap` is what the process creates
    per unit of its rate. `is_fault` is true if the file does not state a gap that is found, at the default
    parameters or at random ones.

    Args:
        matrix: What `load_matrix` returned.
        seed: The seed of the random sets of parameters.
    """
    random = np.random.default_rng(seed)
    draws = [
        {name: _perturb(entry, random.uniform(-1, 1)) for name, entry in matrix.parameters.items()}
        for _ in range(DRAWS)
    ]
    nominal, *perturbed = (_gaps(matrix, draw) for draw in [{}, *draws])
    values, tracked = matrix.values(), len(matrix.components)
    balances = []
    for quantity, table in matrix.balance_terms(matrix.conserved).items():
        for process, terms in zip(matrix.processes, table, strict=True):
            gap, unstated = nominal[process.name, quantity]
            whole, gaps = zip(*(draw[process.name, quantity] for draw in perturbed), strict=True)
            worst = int(np.argmax(np.abs(gaps)))
            hidden = gaps[worst] and not unstated
            held = terms[tracked:] if _sum(terms[tracked:], terms) else np.zeros(len(matrix.untracked))
            stated = process.gaps.get(quantity) if gap or any(whole) else None
            balances.append(
                Balance(
                    process=process.name,
                    quantity=quantity,
                    gap=gap,
                    tracked_gap=_sum(terms[:tracked], terms),
                    stated=None if stated is None else float(stated.evaluate(values)),
                    unstated=unstated,
                    perturbed=gaps[worst],
                    scale=float(np.abs(terms).max()),
                    carriers=tuple(
                        part.name for part, term in zip(matrix.untracked, held, strict=True) if term
                    ),
                    culprits=tuple(_culprits(matrix, process, quantity, draws[worst])) if hidden else (),
                )
            )
    return balances


def undefined_rates(matrix: Matrix, T: float = 20.0) -> dict[str, list[str]]:
    """Return each process whose rate can be undefined, with the components whose absence makes it so."""
    present = np.array([component.start or component.nominal for component in matrix.components])
    states = np.vstack([present * (1 - np.eye(len(present))), np.zeros(len(present))])
    found = {}
    for process in matrix.processes:
        undefined = ~np.isfinite(matrix.derive(process.name, states, T))
        if undefined.any():
            found[process.name] = [name for name, bad in zip(matrix.names, undefined, strict=False) if bad]
    return found


def _perturb(parameter: Parameter, step: float) -> float:
    """Move a value by `step` times `SPREAD`, and the other way if that would leave its bounds."""
    low = -np.inf if parameter.minimum is None else parameter.minimum
    high = np.inf if parameter.maximum is None else parameter.maximum
    change = step * SPREAD * (abs(parameter.value) or 0.1)
    moved = parameter.value + (change if low <= parameter.value + change <= high else -change)
    return float(np.clip(moved, low, high))


def _sum(terms: Array, beside: Array) -> float:
    """Add terms. The sum is zero if it is NaN, or only a rounding error compared with the terms `beside`."""
    whole = float(terms.sum())
    return whole if abs(whole) > TOLERANCE * np.abs(beside).sum() else 0.0


def _gaps(matrix: Matrix, parameters: Mapping[str, float]) -> dict[tuple[str, str], tuple[float, float]]:
    """Return, by process and quantity, the gap and the part of it that the file does not state."""
    values, gaps = matrix.values(parameters), {}
    for quantity, table in matrix.balance_terms(matrix.conserved, parameters).items():
        for process, terms in zip(matrix.processes, table, strict=True):
            gap, stated = _sum(terms, terms), process.gaps.get(quantity, number(0)).evaluate(values)
            # A variant may close what its parent states as open.
            unstated = _sum(np.append(terms, -stated), terms) if gap else 0.0
            gaps[process.name, quantity] = gap, unstated
    return gaps


def _culprits(matrix: Matrix, process: Process, quantity: str, draw: Mapping[str, float]) -> Iterator[str]:
    terms = [-process.gaps.get(quantity, number(0))] + [
        coefficient * matrix.component(name).content.get(quantity, number(0))
        for name, coefficient in process.stoichiometry.items()
    ]
    used = matrix.dependencies(name for term in terms for name in term.names)
    for name in draw:
        if name in used:
            values = matrix.values({name: draw[name]})
            amounts = np.array([term.evaluate(values) for term in terms])
            if _sum(amounts, amounts):
                yield name
