"""Lays a foreign unit's values out in one array, and converts that to and from its FMU's variables."""

import numpy as np

from pyorchestrator.chemistry import QUANTITIES
from pyorchestrator.master.component import Array
from pyorchestrator.plant import Plant, Unit
from pyorchestrator.plant.accounts import ledger_levels, ledger_rates
from pyorchestrator.plant.mapping.pairings import derived_parts, port_parts
from pyorchestrator.plant.variables import elements
from pyorchestrator.plant.wrapper import scalar_outputs


class Layout:
    """`spans` has the place of each port, ledger array and single value, by its Modelica name."""

    def __init__(self, plant: Plant, unit: Unit) -> None:
        assert unit.foreign
        foreign, ties = unit.foreign, unit.foreign.ties
        variables = [
            (name, entry.kind)
            for whole, entry in unit.outline.entries.items()
            for name in elements(whole, entry)
        ]
        wires = [wire for other in plant.units.values() for wire in other.wires.values()]
        self.wired = list(dict.fromkeys(wire.name for wire in wires if wire.unit == unit.name))
        signals = [pin.name for pin in plant.signals.values() if pin.unit == unit.name]
        self.inputs = _distinct_inputs(unit, [name for name, kind in variables if kind == "input"])
        self.states = [name for name, kind in variables if kind == "variable" and _is_state(unit, name)]
        outputs = [name for name in scalar_outputs(unit) if name in ties]

        arrays = {port: list(port_parts(unit, port).values()) for port in unit.ports} | _ledger_arrays(unit)
        derived = {
            local: (port, part)
            for port in unit.inlets
            for part, local in derived_parts(unit, port).items()
            if local in ties
        }
        names = [name for each in arrays.values() for name in each]
        names = list(
            dict.fromkeys([*names, *derived, *self.inputs, *outputs, *self.states, *self.wired, *signals])
        )
        places = {name: place for place, name in enumerate(names)}
        self.size = len(names)
        self.spans = {name: slice(place, place + 1) for name, place in places.items()}
        self.spans |= {name: slice(places[each[0]], places[each[-1]] + 1) for name, each in arrays.items()}
        self.ports = [self.spans[port] for port in unit.ports]
        self.integrated = [name for name in arrays if name not in ledger_levels(unit)] + outputs
        self.held = [name for name in arrays if name in ledger_levels(unit)] + outputs
        self.levels = [*(name for port in unit.outlets for name in arrays[port]), *self.states, *self.wired]

        written = {*(name for port in unit.inlets for name in arrays[port]), *derived, *self.inputs}
        given, read = (
            [name for name in names if name in ties and (name in written) is side] for side in (True, False)
        )
        self.given_names, self.read_names = (
            [ties[name].variable.name for name in each] for each in (given, read)
        )
        self._given, self._read = (
            (
                np.array([places[name] for name in each], int),
                np.array([ties[name].factor for name in each]),
                np.array([ties[name].offset for name in each]),
            )
            for each in (given, read)
        )
        self._passed = {places[name]: places[origin] for name, origin in foreign.passed.items()}
        self._derived = [
            (
                places[local],
                part,
                self.spans[port],
                unit.ports[port],
                plant.kinetic_parameters(unit.ports[port]),
            )
            for local, (port, part) in derived.items()
        ]
        self._variables = {places[name]: ties[name].variable for name in (*given, *read)}

        self.starts = np.zeros(self.size)
        for name in self.inputs:
            variable = ties[name].variable
            self.starts[places[name]] = ties[name].to_plant(
                float(foreign.values.get(variable.name, variable.start or 0))
            )
        for name, value in foreign.constants.items():
            self.starts[places[name]] = value

    def to_fmu(self, values: Array) -> Array:
        for place, name, port, matrix, parameters in self._derived:
            stream = values[port]
            values[place] = matrix.derive(name, stream[np.newaxis, 2:], stream[1:2], parameters)[0]
        places, factors, offsets = self._given
        return (values[places] - offsets) / factors

    def to_plant(self, read: Array, values: Array) -> Array:
        """Return a copy of `values` for each row that was read from the FMU."""
        rows, (places, factors, offsets) = np.tile(values, (len(read), 1)), self._read
        rows[:, places] = read * factors + offsets
        if self._passed:
            rows[:, list(self._passed)] = values[list(self._passed.values())]
        return rows

    def follows(self, place: int, origin: int) -> bool:
        """Tell whether the value at one place can change at once with the inlet or input at another."""
        if place not in self._variables or self._variables[place].causality == "input":
            return self._passed.get(place, place) == origin
        needs = self._variables[place].follows
        return needs is None or (origin in self._variables and self._variables[origin].reference in needs)


def _ledger_arrays(unit: Unit) -> dict[str, list[str]]:
    """Return those that the FMU has in full."""
    assert unit.foreign
    sizes = {"declared": len(QUANTITIES)} | ledger_levels(unit) | ledger_rates(unit)
    arrays = {name: [f"{name}[{k + 1}]" for k in range(size)] for name, size in sizes.items()}
    return {name: each for name, each in arrays.items() if unit.foreign.ties.keys() >= set(each)}


def _distinct_inputs(unit: Unit, names: list[str]) -> list[str]:
    """Return one name for each of the FMU's inputs, and prefer those that the plant file uses."""
    assert unit.foreign
    ties, used = unit.foreign.ties, {*unit.values, *unit.wires, *unit.foreign.options.variables}
    ranked = sorted((name for name in names if name in ties), key=lambda name: name not in used)
    found: dict[str, str] = {}
    for name in [*unit.wires, *ranked]:
        if ties[name].variable.causality == "input" or ties[name].variable.variability == "tunable":
            found.setdefault(ties[name].variable.name, name)
    return list(found.values())


def _is_state(unit: Unit, name: str) -> bool:
    """Only the states of the model that it replaces count. The FMU's others may be clocks or meters."""
    assert unit.foreign
    variable = unit.foreign.ties[name].variable if name in unit.foreign.ties else None
    is_shared = name.partition("[")[0] in unit.foreign.inherited
    return bool(variable and is_shared and variable.is_settable and variable.variability == "continuous")
