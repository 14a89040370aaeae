"""Reads the gases of a matrix: untracked components that its processes exchange with a gas phase."""

from pyorchestrator.errors import suggest
from pyorchestrator.matrices.components import units_per_kilomole
from pyorchestrator.matrices.matrix import Gas
from pyorchestrator.matrices.schema import MatrixFile
from pyorchestrator.matrices.scope import Scope


def read_gases(file: MatrixFile, scope: Scope) -> tuple[Gas, ...]:
    gases: list[Gas] = []
    for name, table in file.components.items():
        if table.pressure is None:
            continue
        keys = ("components", name, "pressure")
        if table.tracked or not isinstance(table.formula, str):
            raise scope.error(keys, "a gas needs 'tracked = false' and a formula such as CO2.")
        free = [entry for entry in file.inputs if all(gas.pressure != entry for gas in gases)]
        if table.pressure not in free:
            message = f"'{table.pressure}' is not an input of this gas alone. {suggest(table.pressure, free)}"
            raise scope.error(keys, message)
        gases.append(Gas(name, table.formula, table.pressure, units_per_kilomole(table.formula, table.unit)))
    return tuple(gases)
