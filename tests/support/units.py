"""The library's units, with a plausible feed for each."""

from functools import cache

import numpy as np

from pyorchestrator.files import shipped
from pyorchestrator.modelica.library import Library
from pyorchestrator.modelica.outline import outline
from pyorchestrator.plant.catalogue import Catalogue

UNITS = [
    f"{file.parent.name}.{file.stem}"
    for package in ("Reactors", "Separators", "Hydraulics", "Converters")
    for file in sorted((shipped("modelica") / "Plantwide" / package).glob("*.mo"))
    if "\nmodel " in file.read_text() and file.stem not in ("GasPhase", "Diffusers")  # parts, with no ports
]
SLUDGE_LINE = {"Anammox", "Bottle", "ClosedReactor", "Digester", "DosedDigester", "Sharon", "StorageTank"}
SETTLING = {"Q_return": 9000, "Q_waste": 300}
SETTINGS = {  # at the usual flow; they are scaled with it
    "BatchReactor": {"kLa": 120, "Q_waste": 100},
    "BiofilmReactor": {"kLa": 120},
    "Bypass": {"Q_limit": 15000},
    "CarbonDosing": {"Q": 2},
    "CompressionSettler": SETTLING,
    "ConservingSettler": SETTLING,
    "Dosing": {"Q": 2, "concentration": 1000},
    "Membrane": SETTLING,
    "MetalDosing": {"Q": 1},
    "OpenReactor": {"kLa": 120},
    "Pump": {"Q": 5000},
    "Settler": SETTLING,
    "Sharon": {"air": 2500, "Q_base": 0.1, "Q_methanol": 0.1},
    "StirredTank": {"kLa": 120},
    "StorageTank": {"Q": 100},
}


@cache
def ports(model):
    """Return the matrix of each inlet, and of each outlet."""
    described, inlets, outlets = outline(Library(), f"Plantwide.{model}"), {}, {}
    for name, port in described.ports.items():
        count = described.entries[port.size_setting].default if port.size_setting else 0
        names = [f"{name}[{k + 1}]" for k in range(count)] or [name]
        (inlets if port.is_inlet else outlets).update(
            dict.fromkeys(names, Catalogue().matrix_of(port.package))
        )
    return inlets, outlets


def feed(model, flow=1, strength=1):
    short, random = model.partition(".")[2], np.random.default_rng(1)
    values = {name: value * flow for name, value in SETTINGS.get(short, {}).items()}
    for name, matrix in ports(model)[0].items():
        typical = np.array([component.start for component in matrix.components])
        values[f"{name}.Q"] = flow * (170 if short in SLUDGE_LINE else 20000) * random.uniform(0.9, 1.1)
        values[f"{name}.T"] = 20
        values[f"{name}.c"] = strength * typical * random.uniform(0.95, 1.05, len(typical))
    return values
