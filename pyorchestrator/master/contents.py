"""Turns a run's accounts of components into loads of COD, the elements and charge."""

import numpy as np

from pyorchestrator.chemistry import QUANTITIES
from pyorchestrator.chemistry.composition import ELEMENTS
from pyorchestrator.master.component import Accounts, Array
from pyorchestrator.matrices import Matrix
from pyorchestrator.plant import Pin, Plant

GRAMS_PER_KILOGRAM = 1000
KILOGRAMS_PER_GRAM = 1 / GRAMS_PER_KILOGRAM


def matrices_of(plant: Plant) -> list[Matrix]:
    return list(dict.fromkeys(matrix for unit in plant.units.values() for matrix in unit.ports.values()))


def ledger_quantities(plant: Plant) -> list[str]:
    """Return those that every matrix has contents for, then any further element that they all conserve."""
    if not (matrices := matrices_of(plant)):
        return []
    usual = [name for name in QUANTITIES if all(name in matrix.quantities for matrix in matrices)]
    if any(unit.interface for unit in plant.units.values()):  # an interface balances no others
        return usual
    others = [name for name in ELEMENTS if name not in QUANTITIES]
    return usual + [name for name in others if all(name in matrix.conserved for matrix in matrices)]


class Loads:
    """Mean loads in kg/d, with a place for each of `quantities`. `changes` are the accounts' growth."""

    def __init__(self, plant: Plant, changes: Accounts, days: float) -> None:
        self.quantities = ledger_quantities(plant)
        self.zero = np.zeros(len(self.quantities))
        self.rates = {pin: change * (KILOGRAMS_PER_GRAM / days) for pin, change in changes.items()}
        self.contents = {matrix: self._content(plant, matrix) for matrix in matrices_of(plant)}

    def net(self, pin: Pin, matrix: Matrix | None) -> Array:
        return self.contents[matrix] @ self.components(pin, matrix) if matrix else self.zero

    def gross(self, pin: Pin, matrix: Matrix | None) -> Array:
        """As `net`, but opposite charges and oxygen demands do not cancel."""
        return np.abs(self.contents[matrix]) @ np.abs(self.components(pin, matrix)) if matrix else self.zero

    def components(self, pin: Pin, matrix: Matrix) -> Array:
        """A port's account opens with Q and T."""
        return self.rates[pin][-len(matrix.names) :] if pin in self.rates else np.zeros(len(matrix.names))

    def by_quantity(self, pin: Pin) -> Array:
        """Return an account that is kept in `QUANTITIES`, as an interface's is."""
        amounts = dict(zip(QUANTITIES, self.rates[pin], strict=True)) if pin in self.rates else {}
        return np.array([amounts.get(name, 0.0) for name in self.quantities])

    def only(self, *quantities: str) -> Array:
        """Return 1 in the place of each of these, and 0 elsewhere."""
        return np.array([float(name in quantities) for name in self.quantities])

    def _content(self, plant: Plant, matrix: Matrix) -> Array:
        composition = matrix.composition(plant.kinetic_parameters(matrix))
        return np.array([composition[name] for name in self.quantities]).reshape(-1, len(matrix.names))
