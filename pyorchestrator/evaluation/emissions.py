"""Where a gas leaves a plant: to the air from each unit, and dissolved. It is found by its formula."""

import math
from collections.abc import Iterator

import numpy as np

from pyorchestrator.chemistry import QUANTITIES, content_of_mole
from pyorchestrator.master import Record
from pyorchestrator.matrices import Component, Matrix
from pyorchestrator.plant import Pin, Plant, Unit
from pyorchestrator.plant.accounts import ledger_rates
from pyorchestrator.plant.flowsheet import Stream

N2O = "N2O"
METHANE = "CH4"
_MEASURES = {N2O: ("N",), METHANE: ("C", "H")}  # loads are in kg N2O-N/d and in kg CH4/d
_MOLES = {gas: content_of_mole(gas) for gas in _MEASURES}
_BOOKS = {"gas", "turnover"}  # the ledger's arrays that mark a reactor


def forms_of(gas: str, matrix: Matrix) -> dict[str, float]:
    """Return the grams of a gas in one unit of each component that is that gas."""
    return {
        component.name: sum(component.substance[element].value for element in _MEASURES[gas])
        for component in matrix.components + matrix.untracked
        if _is_gas(component, gas)
    }


def emitters(gas: str, plant: Plant) -> dict[str, Unit]:
    """Return the units that can give a gas to the air. A digester's methane is biogas, and no emission."""
    return {
        name: unit
        for name, unit in plant.units.items()
        if _arrays_needed(gas, unit) and can_emit(unit) and not (gas == METHANE and has_biogas(unit))
    }


def to_the_air(gas: str, record: Record) -> dict[str, float]:
    """Return each emitter's load, from the ledger's meters. An FMU that does not show it is left out."""
    loads = {}
    for name, unit in emitters(gas, record.plant).items():
        assert unit.matrix
        if missing_arrays(gas, unit):
            continue
        matrix, forms = unit.matrix, forms_of(gas, unit.matrix)
        taken = record.rates.get(Pin(name, "gas"), np.zeros(len(matrix.names)))
        given = dict(zip(matrix.names, -taken, strict=True))
        # What a process gives to a component with no state is gas at once.
        turnover = record.rates.get(Pin(name, "turnover"), np.zeros(len(matrix.processes)))
        values = matrix.values(record.plant.kinetic_parameters(matrix, unit))
        for form in forms.keys() - given.keys():
            given[form] = math.fsum(
                extent * process.stoichiometry[form].evaluate(values)
                for process, extent in zip(matrix.processes, turnover, strict=True)
                if form in process.stoichiometry
            )
        loads[name] = math.fsum(grams * given[form] for form, grams in forms.items())
    return loads


def dissolved(gas: str, record: Record) -> dict[str, float]:
    """Return the load in each stream that leaves the plant, or enters a model that lacks the gas."""
    plant, loads = record.plant, {}
    receivers, names = plant.receivers, plant.stream_names
    for stream in (stream for unit in plant.units.values() for stream in unit.outlets.values()):
        onward = plant.units[receivers[stream].unit].outlets.values() if stream in receivers else ()
        if (forms := _carried(gas, stream.matrix)) and not any(_carried(gas, out.matrix) for out in onward):
            amounts = component_loads(record, stream)
            loads[names.get(stream, str(stream))] = math.fsum(forms[form] * amounts[form] for form in forms)
    return loads


def component_loads(record: Record, stream: Stream) -> dict[str, float]:
    """Return a stream's mean loads, in kg/d for a component in g/m3. Its account opens with Q and T."""
    names = stream.matrix.names
    return dict(zip(names, record.rates[stream.pin][-len(names) :].tolist(), strict=True))


def can_emit(unit: Unit) -> bool:
    """Tell whether a unit reacts or exchanges gas. A foreign FMU may, unless the unit it replaces cannot."""
    if unit.foreign:
        return not unit.interface and bool(not unit.foreign.inherited or _BOOKS & unit.foreign.inherited)
    return bool(_BOOKS & ledger_rates(unit).keys())


def has_biogas(unit: Unit) -> bool:
    return "methane" in unit.outline.having("output")


def missing_arrays(gas: str, unit: Unit) -> list[str]:
    """Return the ledger's arrays that would tell a third-party FMU's emission, and that it lacks."""
    if not unit.foreign:
        return []
    sizes, ties = ledger_rates(unit), unit.foreign.ties
    return [
        array
        for array in _arrays_needed(gas, unit)
        if any(f"{array}[{place + 1}]" not in ties for place in range(sizes.get(array, 0)))
    ]


def unstripped(plant: Plant) -> Iterator[str]:
    """Warn of each reactor that does not strip its matrix's gases. A user's model with `gas` is trusted."""
    for name, unit in plant.units.items():
        if unit.foreign or not (unit.matrix and unit.matrix.dissolved and can_emit(unit)):
            continue
        if "kLa_surface" in unit.outline.entries or (unit.is_users_model and "gas" in ledger_rates(unit)):
            continue
        gases = ", ".join(gas.name for gas in unit.matrix.dissolved)
        yield (
            f"'{name}' does not strip {gases}, though {unit.matrix.path.name} declares 'gas'. "
            "Reactors.StirredTank does, and so does a model that adds kLa*kinetics.r_air to its array 'gas'."
        )


def _arrays_needed(gas: str, unit: Unit) -> list[str]:
    if not (matrix := unit.matrix):
        return []
    forms = forms_of(gas, matrix)
    is_stripped = any(entry.name in forms for entry in matrix.dissolved)
    is_released = any(entry.name in forms for entry in matrix.untracked)
    return [array for array, is_needed in (("gas", is_stripped), ("turnover", is_released)) if is_needed]


def _carried(gas: str, matrix: Matrix) -> dict[str, float]:
    return {name: grams for name, grams in forms_of(gas, matrix).items() if name in matrix.names}


def _is_gas(component: Component, gas: str) -> bool:
    """Its substance is in the proportions of the gas's formula, however that was written."""
    mole, substance = _MOLES[gas], component.substance
    if not all(name in substance and substance[name].is_number for name in QUANTITIES):
        return False
    moles = substance["COD"].value / mole["COD"].value
    return moles > 0 and all(
        math.isclose(substance[name].value, moles * mole[name].value, abs_tol=1e-9 * moles)
        for name in QUANTITIES
    )
