"""Accounts for COD, the elements and charge in the whole plant, from the balances of its units."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from pyorchestrator.chemistry.composition import in_words
from pyorchestrator.master.component import Accounts, Array
from pyorchestrator.master.contents import Loads, matrices_of
from pyorchestrator.master.cosimulation import owed
from pyorchestrator.master.phosphorus import phosphorus_paths
from pyorchestrator.master.unit_balance import unit_balance
from pyorchestrator.plant import Pin, Plant
from pyorchestrator.plant.flowsheet import OUTLET

MAIN_QUANTITIES = ("COD", "C", "N", "P")  # a note says why one of these is missing


class Ledger:
    """`changes` are the growth of every account over `days`, with the sources' totals among them."""

    def __init__(self, plant: Plant, changes: Accounts, days: float) -> None:
        self.plant, self.loads = plant, Loads(plant, changes, days)
        self.units = {
            name: unit_balance(plant, unit, self.loads) for name, unit in plant.units.items() if unit.ports
        }

    def table(self) -> dict[str, Any]:
        plant, loads, units = self.plant, self.loads, self.units
        receivers = plant.receivers
        leaving = {name: stream for stream, name in plant.stream_names.items() if stream not in receivers}
        outflows = {name: loads.net(stream.pin, stream.matrix) for name, stream in leaving.items()}
        leaks = {f"{name}: {cause}": gap for name in units for cause, gap in units[name].leaks.items()}
        not_tracked = {
            f"{name}: {cause}": gap for name in units for cause, gap in units[name].not_tracked.items()
        }
        totals = self._totals()
        gains = (
            totals["influent"] + totals["gas"] + totals["dosed"] + totals["declared"] + sum(leaks.values())
        )
        totals["residual"] = gains - sum(outflows.values()) - totals["stored"] - totals["in_transit"]
        table: dict[str, dict[str, Any]] = {
            quantity: {
                "unit": load_unit(quantity),
                **_column(totals, index),
                "outflows": _column(outflows, index),
                "leaks": _present(leaks, index),
                "not_tracked": _present(not_tracked, index),
                "units": {
                    name: {
                        **_column(balance.terms | {"residual": balance.residual}, index),
                        "leaks": _present(balance.leaks, index),
                        "not_tracked": _present(balance.not_tracked, index),
                    }
                    for name, balance in units.items()
                },
            }
            for index, quantity in enumerate(loads.quantities)
        }
        if paths := phosphorus_paths(plant, loads, leaving):
            table["P"] |= paths
        return table

    def coupling_errors(self) -> dict[str, float]:
        """Compare what each sender's integrals say was sent with what the receiver's say arrived."""
        loads = self.loads
        gaps, largest = loads.zero.copy(), loads.zero.copy()
        for stream, pin in self.plant.receivers.items():
            if pin in loads.rates:
                sent, received, waiting = (
                    loads.net(end, stream.matrix) for end in (stream.pin, pin, owed(pin))
                )
                gaps += np.abs(sent - received - waiting)
                largest = np.maximum(largest, loads.gross(stream.pin, stream.matrix))
        for unit in self.plant.units.values():
            if unit.interface:
                gaps += np.abs(self.units[unit.name].residual)
        influent = self.gross_influent()
        scale = np.where(influent > 0, influent, np.where(largest > 0, largest, 1))
        return dict(zip(loads.quantities, (gaps / scale).tolist(), strict=True))

    def gross_influent(self) -> Array:
        sources = self.plant.sources.items()
        return sum(
            (self.loads.gross(Pin(name, OUTLET), source.matrix) for name, source in sources), self.loads.zero
        )

    def notes(self) -> Iterator[str]:
        """Tell of each main quantity that is left out, though most components say how much they hold."""
        matrices = matrices_of(self.plant)
        contents = [component.content for matrix in matrices for component in matrix.components]
        for quantity in (name for name in MAIN_QUANTITIES if name not in self.loads.quantities):
            if sum(quantity in content for content in contents) > len(contents) / 2:
                blind = next(matrix for matrix in matrices if quantity not in matrix.quantities)
                lacking = [entry.name for entry in blind.components if quantity not in entry.content]
                yield (
                    f"{in_words(quantity)} is not tracked in the ledger, as {blind.path.name} does not say "
                    f"how much is in {', '.join(lacking)}."
                )

    def _totals(self) -> dict[str, Array]:
        plant, loads = self.plant, self.loads
        influents = (loads.net(Pin(name, OUTLET), source.matrix) for name, source in plant.sources.items())
        debts = (loads.net(owed(pin), stream.matrix) for stream, pin in plant.receivers.items())
        return {
            "influent": sum(influents, loads.zero),
            **{
                term: sum((unit.terms[term] for unit in self.units.values()), loads.zero)
                for term in ("gas", "dosed", "declared", "stored")
            },
            "in_transit": sum(debts, loads.zero),
        }


def load_unit(quantity: str) -> str:
    return "kmol/d" if quantity == "charge" else "kg/d"


def _column(table: Mapping[str, Array], index: int) -> dict[str, float]:
    return {name: float(values[index]) + 0.0 for name, values in table.items()}  # + 0.0 turns -0.0 to 0.0


def _present(table: Mapping[str, Array], index: int) -> dict[str, float]:
    return {name: value for name, value in _column(table, index).items() if value}
