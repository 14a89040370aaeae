"""One Modelica model as a plant of its own, with a source on each inlet, to be compiled alone."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from pyorchestrator.cbim import load_interface
from pyorchestrator.documents import Document
from pyorchestrator.matrices import load_matrix
from pyorchestrator.modelica.outline import outline
from pyorchestrator.plant.catalogue import Catalogue, interface_outline
from pyorchestrator.plant.declaration import Declaration
from pyorchestrator.plant.flowsheet import Plant
from pyorchestrator.plant.loading import resolve
from pyorchestrator.plant.settings import MOST_INTEGER, checked_number

UNIT = "unit"


def single_unit(
    model: str | None = None,
    interface: str | None = None,
    settings: Mapping[str, Any] = {},
    packages: Sequence[Path] = (),
) -> Plant:
    """Of `settings`, the matrix and the number of inlets are used, since they decide on the sources."""
    catalogue = Catalogue(tuple(packages))
    unit: dict[str, Any] = {"model": model} if model else {"interface": interface}
    if model:
        medium = None
        if "matrix" in settings:
            matrix = load_matrix(unit.setdefault("matrix", str(settings["matrix"])))
            catalogue.add(matrix)
            medium = matrix.package
        found = outline(catalogue.library, catalogue.full_name(model))
        if medium and found.is_generic:
            found = outline(catalogue.library, catalogue.full_name(model), medium)
    else:
        loaded = load_interface(str(interface))
        catalogue.add(loaded.origin)
        found = interface_outline(loaded)
    sources: dict[str, Any] = {}
    streams = {}
    for name, port in found.ports.items():
        if port.is_inlet:
            count = 1
            if size := port.size_setting:
                wish = settings.get(size, found.entries[size].default)
                count = int(checked_number(size, wish, 1, MOST_INTEGER))
            unit[name] = [f"{name}{index + 1}" for index in range(count)]
            table = {"matrix": str(catalogue.matrix_of(port.package).path), "constant": {"Q": 0, "T": 15}}
            sources |= dict.fromkeys(unit[name], table)
        else:
            streams[name] = f"{UNIT}.{name}"
    data: dict[str, Any] = {
        "title": found.description,
        "protocol": {"start": "cold"},
        "sources": sources,
        "units": {UNIT: unit},
        "streams": streams,
    }
    data["packages"] = list(map(str, packages))
    return resolve(
        Declaration((Document(Path(f"{model or Path(str(interface)).stem}.toml"), "", data),), data)
    )
