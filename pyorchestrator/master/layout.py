"""Where an FMU has each of the plant's values, and how they convert."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.archives.fmu import Fmu, Value
from pyorchestrator.master.component import Array, Scalar
from pyorchestrator.plant import Pin


class Cell(NamedTuple):
    """One number of the plant's. It is the FMU's `variable` times `factor`, plus `offset`.

    With no variable, it is the number of an inlet or input at `origin`, or else the constant `offset`.
    """

    variable: str = ""
    factor: float = 1.0
    offset: float = 0.0
    origin: Scalar | None = None

    def to_plant(self, value: float) -> float:
        return value * self.factor + self.offset

    def to_fmu(self, value: float) -> float:
        return (value - self.offset) / self.factor


Cells = dict[Pin, list[Cell]]


@dataclass(kw_only=True)
class Layout:
    fmu: Fmu
    key: str  # of the part of a State that has what belongs to no unit
    cell_of: Callable[[Pin], Cell]  # for any variable
    values: dict[str, Value]  # that the FMU starts with, in its own names and units
    inputs: Cells
    outputs: Cells
    inlets: Cells = field(default_factory=dict)
    outlets: Cells = field(default_factory=dict)
    loads: Cells = field(default_factory=dict)  # of the accounts that grow: their meters, or else their rates
    held: Cells = field(default_factory=dict)  # of the other accounts
    states: dict[Pin, Cell] = field(default_factory=dict)  # that are saved, and set again, by name
    levels: list[Pin] = field(default_factory=list)  # that stand still in a steady state

    def cells_of(self, pins: Sequence[Pin]) -> list[Cell]:
        return [cell for pin in pins for cell in self.outlets.get(pin) or [self.cell_of(pin)]]

    def feedthrough(self) -> dict[Scalar, list[Scalar]]:
        """Return the inlets and inputs with which each outlet and output can change at once."""
        variables, given = self.fmu.variables, by_scalar(self.inlets | self.inputs)
        fed = {variables[cell.variable].reference: scalar for scalar, cell in given.items() if cell.variable}

        def follows(cell: Cell) -> list[Scalar]:
            if not cell.variable:
                return [cell.origin] if cell.origin else []
            needs = variables[cell.variable].follows
            return list(given) if needs is None else [fed[known] for known in sorted(needs) if known in fed]

        return {scalar: follows(cell) for scalar, cell in by_scalar(self.outlets | self.outputs).items()}


class Probe:
    """Turns the values of the FMU's variables `names` into those of `cells`. `given` is the plant's side."""

    def __init__(self, cells: Sequence[Cell], places: Mapping[Scalar, int], given: Array) -> None:
        self.names = tuple(dict.fromkeys(cell.variable for cell in cells if cell.variable))
        columns = {name: column for column, name in enumerate(self.names)}
        self._read = np.array([place for place, cell in enumerate(cells) if cell.variable], int)
        self._columns = np.array([columns[cell.variable] for cell in cells if cell.variable], int)
        self._passed = np.array([place for place, cell in enumerate(cells) if cell.origin], int)
        self._origins = np.array([places[cell.origin] for cell in cells if cell.origin], int)
        self._factors = np.array([cell.factor for cell in cells])
        self._offsets = np.array([cell.offset for cell in cells])
        self._given = given
        self._is_plain = list(cells) == list(map(Cell, self.names))

    def convert(self, read: Array) -> Array:
        """Take one row, or several."""
        if self._is_plain:
            return read
        values = np.zeros((*read.shape[:-1], len(self._factors)))
        values[..., self._read] = read[..., self._columns]
        values[..., self._passed] = self._given[self._origins]
        return values * self._factors + self._offsets


def joined(table: Cells) -> list[Cell]:
    return [cell for cells in table.values() for cell in cells]


def names_of(cells: Sequence[Cell]) -> list[str]:
    return [cell.variable for cell in cells]


def by_scalar(table: Cells) -> dict[Scalar, Cell]:
    return {(pin, position): cell for pin, cells in table.items() for position, cell in enumerate(cells)}


def carve(whole: NDArray[Any], *tables: Cells) -> list[dict[Pin, NDArray[Any]]]:
    """Return views that lie side by side in `whole`: one for each entry of each table."""
    carved, first = [], 0
    for table in tables:
        views = {}
        for pin, cells in table.items():
            views[pin] = whole[first : first + len(cells)]
            first += len(cells)
        carved.append(views)
    return carved
