"""Writes some units of a plant as one Modelica model, with named ports and a meter on every outlet.

Real parameters are left out of the text, so that changing one needs no new FMU.
"""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pyorchestrator.cbim import interface_model
from pyorchestrator.matrices import Matrix
from pyorchestrator.matrices.names import unused_name, valid_name
from pyorchestrator.modelica.library import ROOT, package_name, quote
from pyorchestrator.modelica.outline import ENUMERATION, MEDIUM, Entry
from pyorchestrator.plant.accounts import ledger_rates
from pyorchestrator.plant.flowsheet import Pin, Plant, Stream, Unit
from pyorchestrator.plant.pumps import pump_limits
from pyorchestrator.plant.variables import elements, unit_of
from pyorchestrator.units.notation import modelica_unit


class Wrapper:
    """Each table maps a unit's pin to the names that the FMU has for it.

    With `as_unit`, a single unit's ports keep their own names, so that alike units share one FMU.
    A unit that `travels` to other flowsheets has no limits on its pumps, since those follow from this one.
    """

    def __init__(
        self, plant: Plant, name: str, units: Sequence[Unit], as_unit: bool = False, travels: bool = False
    ) -> None:
        self.plant, self.units, self.as_unit = plant, {unit.name: unit for unit in units}, as_unit
        self._taken = {ROOT, "time", *map(package_name, plant.library.packages)}
        self._generated: dict[str, str] = {}
        self._connectors: dict[tuple[str, str], str] = {}
        self._declarations: list[str] = []
        self._equations: list[str] = []

        self.inlets: dict[Pin, list[str]] = {}  # Q, T and the components
        self.outlets: dict[Pin, list[str]] = {}
        self.inputs: dict[Pin, str] = {}
        self.outputs: dict[Pin, str] = {}
        self.totals: dict[Pin, list[str]] = {}  # of a port, of a ledger rate, or of an output

        self._stream_names = {
            stream: self._fresh(name) for name, stream in reversed(plant.streams.items()) if not as_unit
        }
        self.instances = {unit.name: self._fresh("unit" if as_unit else unit.name) for unit in units}
        self._receivers = plant.receivers
        has_pumps = not travels and any(unit.outline.pumps for unit in units)
        self._limits = pump_limits(plant) if has_pumps else {}
        self._asked: dict[Pin, str] = {}  # of each pump with a limit, by its outlet
        for unit in units:
            self._add_ports(unit)
            self._add_unit(unit)
        self._add_outputs()
        for unit in units:
            self._add_totals(unit)

        only = units[0]
        kind = only.interface.name if only.interface else str(only.model).rpartition(".")[2]
        self.class_name = self._fresh(kind if as_unit else name)
        description = only.outline.description if as_unit else name
        lines = [
            f"model {self.class_name} {quote(description)}",
            *(f"  {line}" for line in self._declarations),
            "equation",
            *(f"  {line}" for line in self._equations),
            f"end {self.class_name};",
        ]
        self.text = "\n".join(lines) + "\n"
        self.library = plant.library.including(self._generated | {self.class_name: self.text})

    def variable(self, pin: Pin) -> str:
        return f"{self.instances[pin.unit]}.{pin.name}"

    def _as_real(self, pin: Pin) -> str:
        entry = self.units[pin.unit].outline.entries.get(pin.name.partition("[")[0], Entry(""))
        form = {"Boolean": "(if {} then 1 else 0)", ENUMERATION: "Integer({})"}.get(entry.type, "{}")
        return form.format(self.variable(pin))

    def _fresh(self, wish: str) -> str:
        return unused_name(valid_name(wish), self._taken)

    def _boundary_name(self, pin: Pin) -> str:
        local = re.sub(r"\W+", "_", pin.name).strip("_")
        return self._fresh(local if self.as_unit else f"{self.instances.get(pin.unit, pin.unit)}_{local}")

    def _add_ports(self, unit: Unit) -> None:
        for port, stream in unit.inlets.items():
            pin = Pin(unit.name, port)
            if stream.unit in self.units:
                self._equations.append(f"connect({self.variable(stream.pin)}, {self.variable(pin)});")
            else:
                self.inlets[pin] = self._add_port(pin, stream, "input")
        for stream in unit.outlets.values():
            receiver = self._receivers.get(stream)
            if not receiver or receiver.unit not in self.units or stream in self.plant.streams.values():
                self.outlets[stream.pin] = self._add_port(stream.pin, stream, "output")

    def _add_port(self, pin: Pin, stream: Stream, direction: str) -> list[str]:
        name = self._stream_names.get(stream) or self._boundary_name(pin if self.as_unit else stream.pin)
        self._declare_port(pin, self._connector(stream.matrix, direction), name)
        names = [f"{name}.{part}" for part in ("Q", "T", *stream.matrix.names)]
        for part, outer in (("Q", names[0]), ("T", names[1]), ("c", "{" + ", ".join(names[2:]) + "}")):
            inner = f"{self.variable(pin)}.{part}"
            self._equations.append(f"{inner} = {outer};" if direction == "input" else f"{outer} = {inner};")
        return names

    def _declare_port(self, pin: Pin, connector: str, name: str) -> None:
        self._declarations.append(f"{connector} {name};")

    def _connector(self, matrix: Matrix, direction: str) -> str:
        if (matrix.package, direction) not in self._connectors:
            name = self._connectors[matrix.package, direction] = self._fresh(
                matrix.package + direction.title()
            )
            parts = {"Q": Entry("", default=0, unit="m3/d", description="Flow")}
            parts["T"] = Entry("", default=15, unit="degC", description="Temperature")
            for component in matrix.components:
                description = f"{component.description} [{component.unit}]"
                parts[component.name] = Entry("", default=0, unit=component.unit, description=description)
            lines = [f"  {declaration(direction, *part)}" for part in parts.items()]
            self._declarations[:0] = [f"connector {name}", *lines, f"end {name};"]
        return self._connectors[matrix.package, direction]

    def _add_unit(self, unit: Unit) -> None:
        modifiers = [f"{name}={str(value).lower()}" for name, value in sorted(unit.structure.items())]
        if unit.matrix and unit.outline.is_generic:
            modifiers.insert(0, f"redeclare package {MEDIUM} = {ROOT}.Kinetics.{unit.matrix.package}")
        for name, entry in unit.outline.having("input").items():
            names = elements(name, entry)
            # An input that the model binds to an expression keeps it, unless the plant file says otherwise.
            if names and (entry.default is not None or {*names} & {*unit.values, *unit.wires}):
                shape = [size or 0 for size in entry.shape]
                starts = np.broadcast_to(entry.default or 0, shape).flat
                bound = [
                    self._limited(unit, element, self._input(unit, element, entry, float(start)))
                    for element, start in zip(names, starts, strict=True)
                ]
                modifiers.append(f"{name}={array_text(np.reshape(bound, shape).tolist())}")
        model = unit.model
        if unit.interface:
            class_name = self._fresh(f"{unit.interface.name}_interface")
            model = f"{ROOT}.Interfaces.{class_name}"
            self._generated[model] = interface_model(unit.interface, class_name)
        self._declare_unit(unit, str(model), modifiers)

    def _declare_unit(self, unit: Unit, model: str, modifiers: list[str]) -> None:
        listed = f"({', '.join(modifiers)})" if modifiers else ""
        self._declarations.append(f"{model} {self.instances[unit.name]}{listed};")

    def _input(self, unit: Unit, name: str, entry: Entry, start: float) -> str:
        if (wire := unit.wires.get(name)) and wire.unit in self.units:
            return self._as_real(wire)
        outer = self.inputs[Pin(unit.name, name)] = self._boundary_name(Pin(unit.name, name))
        self._declare_input(Pin(unit.name, name), outer, replace(entry, default=start))
        return outer

    def _limited(self, unit: Unit, name: str, asked: str) -> str:
        """Return the value of an input: what is asked, or for a pump as much of that as there is."""
        pump = next((Pin(unit.name, port) for port, flow in unit.outline.pumps.items() if flow == name), None)
        if pump is None or pump not in self._limits:
            return asked
        self._asked[pump], limit = asked, self._limits[pump]
        for supply in limit.supplies:
            if supply.gains and all(port.unit in self.units for port in (*supply.gains, *supply.losses)):
                gains = " + ".join(f"{self.variable(port)}.Q" for port in supply.gains)
                losses = "".join(f" - {self.variable(port)}.Q" for port in supply.losses)
                share = "" if limit.share == 1 else f"{limit.share}*"
                asked = f"min({asked}, {share}max(0, {gains}{losses}))"
        return asked

    def _declare_input(self, pin: Pin, name: str, entry: Entry) -> None:
        self._declarations.append(declaration("input", name, entry))

    def _wanted_outputs(self) -> list[Pin]:
        others = [unit for unit in self.plant.units.values() if unit.name not in self.units]
        wanted = [wire for unit in others for wire in unit.wires.values() if wire.unit in self.units]
        if self.as_unit:
            wanted[:0] = [
                Pin(unit.name, name) for unit in self.units.values() for name in scalar_outputs(unit)
            ]
        return wanted

    def _add_outputs(self) -> None:
        for pin in dict.fromkeys(self._wanted_outputs()):
            unit, outer = self.units[pin.unit], self._boundary_name(pin)
            description = unit.outline.entries.get(pin.name, Entry("")).description
            self._declarations.append(
                declaration("output", outer, Entry("", unit=unit_of(unit, pin.name), description=description))
            )
            self._equations.append(f"{outer} = {self._as_real(pin)};")
            self.outputs[pin] = outer

    def _add_totals(self, unit: Unit) -> None:
        for port, matrix in unit.ports.items():
            if (pin := Pin(unit.name, port)) in self.inlets or port in unit.outlets:
                metered = self.variable(pin)
                size = len(matrix.names) + 2
                self._add_total(pin, "Meter", f"n={size}, Q={metered}.Q, T={metered}.T, c={metered}.c", size)
        for name, size in ledger_rates(unit).items():
            pin = Pin(unit.name, name)
            self._add_total(pin, "Total", f"n={size}, rate={self.variable(pin)}", size)
        for name in scalar_outputs(unit):
            pin = Pin(unit.name, name)
            self._add_total(pin, "Total", f"rate={{{self.variable(pin)}}}", 1)
        for pump, asked in self._asked.items():
            if pump.unit == unit.name:
                self._add_total(unmet(pump), "Total", f"rate={{{asked} - {self.variable(pump)}.Q}}", 1)

    def _add_total(self, pin: Pin, block: str, modifiers: str, size: int) -> None:
        name = self._boundary_name(Pin(pin.unit, f"{pin.name}_meter"))
        self._declarations.append(f"{ROOT}.Ports.{block} {name}({modifiers});")
        self.totals[pin] = [f"{name}.total[{index + 1}]" for index in range(size)]


def unmet(pump: Pin) -> Pin:
    """Return the key in `totals` of the volume that a pump was asked for and did not deliver."""
    return Pin(pump.unit, f"unmet {pump.name}")


def scalar_outputs(unit: Unit) -> list[str]:
    return [name for name, entry in unit.outline.having("output").items() if not entry.shape]


def declaration(prefix: str, name: str, entry: Entry) -> str:
    """Declare an input, an output or a parameter."""
    attributes = []
    if unit := modelica_unit(entry.unit):
        attributes.append(f"unit={quote(unit)}")
    if prefix == "input":
        attributes.append(f"start={entry.default}")
    listed = f"({', '.join(attributes)})" if attributes else ""
    value = f" = {entry.default}" if prefix == "parameter" else ""
    return f"{prefix} Real {name}{listed}{value} {quote(entry.description)};"


def array_text(items: str | list) -> str:
    return items if isinstance(items, str) else "{" + ", ".join(map(array_text, items)) + "}"
