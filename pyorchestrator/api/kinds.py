"""Tells what kind of thing a name or a file is."""

from pathlib import Path

from pyorchestrator.documents import read_document
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import shipped_names
from pyorchestrator.inheritance import MOST_ANCESTORS

# In characters. The system raises an error if it is asked about a longer one.
_LONGEST_PATH = 4000
_LONGEST_FILE_NAME = 255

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


def is_model_name(name: str) -> bool:
    """Tell whether a name has the form of a Modelica class's, such as `Reactors.StirredTank`."""
    return (
        "." in name
        and all(map(str.isidentifier, name.split(".")))
        and name[0].isupper()
        and not name.endswith(".toml")
    )


def kind_of(name: str, base: Path = Path(), depth: int = 0) -> str:
    """Return plant, matrix, interface, study, fit, equilibria, model, modelica, fmu, ssp or influent."""
    from pyorchestrator.matrices.petersen import is_petersen_table

    # In reverse, so that a name which several folders have gets the first one's kind.
    shipped = {stem: kind for kind, folder in reversed(_FOLDERS.items()) for stem in shipped_names(folder)}
    path = base / name[:_LONGEST_PATH]
    if name in shipped:
        return shipped[name]
    if len(path.name) > _LONGEST_FILE_NAME or not path.is_file():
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
