"""Tells what kind of thing a name or a file is."""

from pathlib import Path

from pyorchestrator.documents import read_document
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import shipped_names
from pyorchestrator.inheritance import MOST_ANCESTORS

_FOLDERS = {
    "plant": "plants",
    "matrix": "matrices",
    "interface": "interfaces",
    "study": "plants/studies",
    "equilibria": "plants/studies/equilibria",
}
_ENDINGS = {
    ".fmu": "fmu",
    ".ssp": "ssp",
    ".ssd": "ssp",
    ".sbml": "matrix",
    ".xml": "matrix",
    ".mo": "modelica",
}
_TELLING_KEYS = {
    "interface": {"origin", "destination", "transformations"},
    "matrix": {"components", "processes"},
    "fit": {"measurements", "measured"},
    "study": {"plant", "scenarios", "outputs"},
    "equilibria": {"states"},
    "plant": {"units", "sources", "protocol"},
}


def kind_of(name: str, base: Path = Path(), depth: int = 0) -> str:
    """Return plant, matrix, interface, study, fit, equilibria, model, modelica, fmu, ssp or influent."""
    from pyorchestrator.api.building import is_model_name
    from pyorchestrator.matrices.petersen import is_petersen_table

    shipped = {each: kind for kind, folder in reversed(_FOLDERS.items()) for each in shipped_names(folder)}
    path = base / name[:4000]
    if name in shipped:
        return shipped[name]
    if len(path.name) > 255 or not path.is_file():
        if is_model_name(name):
            return "model"
        raise InputError(f"'{name}' is neither a file nor a shipped name. {suggest(name, shipped)}")
    if path.suffix.lower() != ".toml":
        return _ENDINGS.get(path.suffix.lower()) or ("matrix" if is_petersen_table(path) else "influent")
    data = read_document(path).data
    if kind := next((kind for kind, keys in _TELLING_KEYS.items() if keys & data.keys()), None):
        return kind
    parent = data.get("extends")
    is_known = isinstance(parent, str) and (parent in shipped or (path.parent / parent).is_file())
    return kind_of(str(parent), path.parent, depth + 1) if is_known and depth < MOST_ANCESTORS else "plant"
