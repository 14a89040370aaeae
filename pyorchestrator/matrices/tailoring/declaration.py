"""Turns a selection into the tables of a matrix file."""

from itertools import chain
from typing import Any

from pyorchestrator.chemistry import symbol, to_modelica
from pyorchestrator.chemistry.inequalities import parse_inequality
from pyorchestrator.documents import placing
from pyorchestrator.matrices.components import REST
from pyorchestrator.matrices.names import PH, TEMPERATURE
from pyorchestrator.matrices.schema import UNKNOWN
from pyorchestrator.matrices.tailoring.catalogue import Catalogue
from pyorchestrator.matrices.tailoring.formulas import Formulas
from pyorchestrator.matrices.tailoring.selection import Selection

METHOD = "Grau, de Gracia, Vanrolleghem and Ayesa (2007)"

Tables = dict[str, Any]


def declare(catalogue: Catalogue, selection: Selection) -> Tables:
    """Return a matrix in which every transformation has every source-sink as an unknown."""
    tables, formulas = catalogue.tables, Formulas(catalogue, selection)
    protons = catalogue.tracked_as(tables.source_sinks["charge"])
    if protons not in tables.equilibria:
        raise catalogue.error(("source_sinks",), "the source-sink of charge must be part of an equilibrium.")
    tracked = dict.fromkeys(map(catalogue.tracked_as, selection.components))
    components = {name: _component(name, catalogue, formulas) for name in tracked}
    # Protons and hydroxide are no shares of a total: it is the proton balance that ties them to it.
    del components[protons]["species"]
    (water,) = components[protons].pop("acidity")
    components[protons]["signed"] = True

    names = selection.biochemical + selection.gas_transfers
    processes = {name: _process(name, catalogue, formulas) for name in names}
    derived = {
        name: entry.model_dump(exclude_defaults=True)
        | {"expression": formulas.text(entry.expression, ("derived", name))}
        for name, entry in tables.derived.items()
    }
    definitions = formulas.definitions()
    switched = {name: f"all that is {name}" for name in selection.conditions} | {name: name for name in names}
    for name, what in switched.items():
        switch = {"value": 1.0, "unit": "1", "max": 1.0, "description": f"0 switches off {what}"}
        definitions["parameters"][_switch(name)] = switch | {"source": "assumed"}
    return {
        "format": 1,
        "title": f"Tailored model: {', '.join(selection.processes)}",
        "source": f"Method of {METHOD}; each parameter names its own source",
        "conserved": ["COD", *tables.source_sinks],
        "solve_from": list(tables.source_sinks),
        "components": components,
        **definitions,
        "acid_base": {"water": water, "protons": protons},
        "processes": processes,
        "derived": derived,
        "checks": _checks(catalogue, {TEMPERATURE, PH, *components, *derived, *chain(*definitions.values())}),
    }


def _checks(catalogue: Catalogue, known: set[str]) -> Tables:
    """Return those of the list's checks for which the model has every name."""
    kept = {}
    for name, check in catalogue.tables.checks.items():
        with placing(catalogue.error, ("checks", name, "when")):
            used = {used for text in check.when for used in parse_inequality(text).names}
        if set(map(catalogue.tracked_as, used)) <= known:
            kept[name] = check.model_dump(exclude_defaults=True)
    return kept


def _switch(name: str) -> str:
    return f"on_{name}"


def _component(name: str, catalogue: Catalogue, formulas: Formulas) -> Tables:
    """A total is counted as its source-sink species if it has one, and else as its most protonated."""
    tables = catalogue.tables
    equilibrium = tables.equilibria.get(name)
    species = equilibrium.species if equilibrium else [name]
    counted_as = next((entry for entry in species if entry in tables.source_sinks.values()), species[0])
    entry, keys = tables.components[counted_as], ("components", counted_as)
    table = entry.model_dump(exclude_defaults=True, exclude={"always", "source"})
    for key in ("formula", "mass_fractions"):
        if isinstance(table.get(key), dict):
            parts = table[key].items()
            table[key] = {part: text if text == REST else formulas.text(text, keys) for part, text in parts}
    if entry.source:
        table["description"] = f"{entry.description} (composition: {entry.source})"
    if entry.pressure:
        table |= {"tracked": False, "pressure": formulas.text(entry.pressure, keys)}
    if equilibrium:
        table |= {
            "description": equilibrium.description,
            "species": {part: tables.components[part].formula for part in species},
            "acidity": [formulas.text(text, ("equilibria", name)) for text in equilibrium.constants],
        }
    return table


def _process(name: str, catalogue: Catalogue, formulas: Formulas) -> Tables:
    transformation = catalogue.transformations[name]
    entry, keys = transformation.entry, ("transformations", transformation.key)
    rate = formulas.fit(entry.rate, (*keys, "rate"))
    if rate.equals(0):
        message = "it is zero without a component that this model lacks. Add that component to 'needs'."
        raise catalogue.error((*keys, "rate"), message)
    for switched in filter(None, (entry.condition, name)):
        rate *= symbol(_switch(switched))
    row = {}
    for component, text in entry.stoichiometry.items():
        coefficient = text if text == UNKNOWN else formulas.text(text, (*keys, "stoichiometry"))
        row[catalogue.tracked_as(component)] = coefficient
    return {
        "description": entry.description,
        "rate": to_modelica(rate),
        "stoichiometry": row | dict.fromkeys(catalogue.source_sinks, UNKNOWN),
    }
