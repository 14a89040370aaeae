"""What a plant can tell of the values that a third-party FMU gives it."""

import math
from collections.abc import Iterator

from pyorchestrator.archives.fmu import CO_SIMULATION
from pyorchestrator.master.estimates import ROUNDING
from pyorchestrator.master.layout import Cell, Layout
from pyorchestrator.master.scrutiny import ABSURD, UNSTABLE, Bound, Doubts, Implausible
from pyorchestrator.matrices import Component
from pyorchestrator.matrices.matrix import NOTICEABLE
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.accounts import ledger_rates
from pyorchestrator.plant.mapping.outline import COUNTED

MOST_FLOW = 1e12  # m3/d; fifty times the Amazon
LIQUID = (-5.0, 105.0)  # degC
POSSIBLE_TEMPERATURE = (-273.15, 1000.0)
AS_MUCH_AS_WATER = {"g": 1e6, "kg": 1e3, "mol": 5.6e4, "kmol": 56.0}  # in a cubic metre
IMPOSSIBLE = 100  # times that; no matter has so much mass or COD
_CANNOT_BE = "which cannot be"


def doubts_about(plant: Plant, unit: Unit, layout: Layout) -> Doubts:
    doubts = Doubts(origins=_origins(unit, layout))
    for cell, bound in (*_stream_bounds(unit, layout), *_signal_bounds(plant, unit, layout)):
        doubts.bounds.setdefault(cell, []).append(bound)
    for pin, cells in layout.outlets.items():
        for cell, component in zip(cells[2:], unit.ports[pin.name].components, strict=True):
            if cell.variable:
                doubts.nominals[cell] = component.nominal
    return doubts


def _origins(unit: Unit, layout: Layout) -> dict[Cell, str]:
    origins = {
        layout.inputs[Pin(unit.name, name)][0]: str(wire)
        for name, wire in unit.wires.items()
        if Pin(unit.name, name) in layout.inputs
    }
    for port, stream in unit.inlets.items():
        parts = (f"{stream}.{part}" for part in ("Q", "T", *stream.matrix.names))
        origins |= zip(layout.inlets[Pin(unit.name, port)], parts, strict=True)
    return origins


def _stream_bounds(unit: Unit, layout: Layout) -> Iterator[tuple[Cell, Bound]]:
    advice = UNSTABLE if unit.foreign and unit.foreign.kind == CO_SIMULATION else ""
    for pin, (flow, temperature, *concentrations) in layout.outlets.items():
        yield flow, Bound(-MOST_FLOW, MOST_FLOW, f"its {pin.name}.Q in m3/d", _CANNOT_BE, Implausible)
        subject = f"its {pin.name}.T in degC"
        yield temperature, Bound(*POSSIBLE_TEMPERATURE, subject, _CANNOT_BE, Implausible)
        yield temperature, Bound(*LIQUID, subject, "at which water is not liquid. Check its unit")
        for cell, component in zip(concentrations, unit.ports[pin.name].components, strict=True):
            yield from ((cell, bound) for bound in _concentration_bounds(pin.name, component, advice))


def _concentration_bounds(port: str, component: Component, advice: str) -> Iterator[Bound]:
    subject = f"its {port}.{component.name} in {component.unit}"
    most = AS_MUCH_AS_WATER.get(component.unit.replace("/", " ").partition(" ")[0], ABSURD / IMPOSSIBLE)
    yield Bound(-IMPOSSIBLE * most, IMPOSSIBLE * most, subject, _CANNOT_BE, Implausible)
    yield Bound(-most, most, subject, "more than there is water. Check its unit")
    if not component.signed:
        yield Bound(-NOTICEABLE * component.nominal, math.inf, subject, f"which is negative{advice}")


def _signal_bounds(plant: Plant, unit: Unit, layout: Layout) -> Iterator[tuple[Cell, Bound]]:
    """Bound what moves another unit, or counts in the indices or the ledger."""
    counted = {
        pin: cells for pin, cells in layout.loads.items() if pin.name in {*COUNTED, *ledger_rates(unit)}
    }
    for pin, cells in (layout.outputs | counted).items():
        yield from (
            (cell, Bound(-ABSURD, ABSURD, f"its {pin.name}", _CANNOT_BE, Implausible)) for cell in cells
        )
    for other in plant.units.values():
        for name, wire in other.wires.items():
            entry = other.outline.entries.get(name.partition("[")[0])
            if wire.unit == unit.name and entry and not other.foreign:
                low = -math.inf if entry.minimum is None else entry.minimum
                high = math.inf if entry.maximum is None else entry.maximum
                ends = low - ROUNDING * max(1, abs(low)), high + ROUNDING * max(1, abs(high))
                rule = f"and {other.name}.{name}, which follows it, takes {low:g} to {high:g} {entry.unit}"
                yield layout.outputs[wire][0], Bound(*ends, f"its {wire.name}", rule.rstrip())
