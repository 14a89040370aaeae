"""The Modelica sources in view: the shipped library, users' packages and generated classes."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property
from pathlib import Path

from pyorchestrator.errors import InputError
from pyorchestrator.files import cached_value, digest, shipped, source_digest
from pyorchestrator.modelica.media import read_modelica
from pyorchestrator.modelica.syntax import ClassDefinition

ROOT = "Plantwide"
INSTALL_OPENMODELICA = "plantwide install openmodelica"
STANDARD_LIBRARY_ADVICE = (
    f"The Modelica Standard Library needs --compiler openmodelica. `{INSTALL_OPENMODELICA}` installs that, "
    "and `plantwide install standard-library` the library, as installPackage(Modelica) does in omc."
)


@dataclass(frozen=True)
class Stored:
    """A class with the file that holds it. `folder` holds its members, if it is a folder package."""

    definition: ClassDefinition
    file: str
    folder: Path | None = None


@dataclass(frozen=True, eq=False)
class Library:
    packages: tuple[Path, ...] = ()  # users' own: `Name.mo` or a folder with `package.mo`
    generated: Mapping[str, str] = field(default_factory=dict)  # source text by full class name
    installed: tuple[Path, ...] = ()  # libraries that OpenModelica loads by itself, as `Modelica 4.1.0`

    @property
    def roots(self) -> tuple[Path, ...]:
        return (shipped("modelica") / ROOT, *self.packages)

    @cached_property
    def digest(self) -> str:
        """A hash of all the sources."""
        users = (_package_digest(path) for path in self.packages)
        return digest(_shipped_digest(), *users, *(self.generated[name] for name in sorted(self.generated)))

    def including(self, generated: Mapping[str, str]) -> "Library":
        return Library(self.packages, {**self.generated, **generated})

    def with_installed(self) -> "Library":
        """Return these sources as OpenModelica sees them."""
        return Library(self.packages, self.generated, installed_libraries())

    def load(self, name: tuple[str, ...], folder: Path | None) -> Stored | None:
        """Return the class `name` if it has a file of its own. `folder` is that of its parent package."""
        if (text := self.generated.get(".".join(name))) is not None:
            return _stored(name[-1], text, f"generated {name[-1]}.mo")
        if len(name) == 1:
            places = [root for root in self.roots if package_name(root) == name[0]]
            places += [library for library in self.installed if package_name(library) == name[0]]
        else:
            places = [folder / name[-1], folder / f"{name[-1]}.mo"] if folder else []
        for place in places:
            file = place / "package.mo" if place.is_dir() else place
            if file.is_file():
                return _stored(name[-1], read_modelica(file), str(file), place if place.is_dir() else None)
        return None


def installed_libraries() -> tuple[Path, ...]:
    """Return what OpenModelica's package manager has installed, the newest version of each first."""
    home = os.environ.get("APPDATA") or os.path.expanduser("~")  # noqa: PTH111  Path.home can raise
    folders = os.environ.get("OPENMODELICALIBRARY", f"{home}/.openmodelica/libraries").split(os.pathsep)
    found = (entry for folder in filter(None, folders) for entry in Path(folder).glob("[A-Z]*"))
    return tuple(sorted(found, key=lambda entry: entry.name, reverse=True))


def has_standard_library() -> bool:
    return any(package_name(library) == "Modelica" for library in installed_libraries())


def package_name(path: Path) -> str:
    """A version may follow the name, as in `Modelica 4.1.0`."""
    return re.sub(r" \d.*", "", path.name.removesuffix(".mo"))


def package_at(path: str | Path, base: Path = Path()) -> Path:
    """Return the package that a user means by a file, a folder, or the folder's `package.mo`."""
    found = Path(os.path.abspath(base / path))  # noqa: PTH100  a link keeps its own name
    found = found.parent if found.name == "package.mo" else found
    if not os.path.isfile(found if found.suffix == ".mo" else found / "package.mo"):  # noqa: PTH113
        raise InputError(f"'{path}' is neither a .mo file nor a package folder.")
    return found


def quote(text: str) -> str:
    """Return `text` as a Modelica string literal."""
    return '"' + " ".join(text.replace("\\", "/").replace('"', '\\"').split()) + '"'


def _stored(name: str, text: str, file: str, folder: Path | None = None) -> Stored:
    def parsed() -> Iterable[ClassDefinition]:
        from pyorchestrator.modelica.parser import parse

        return parse(text, file)

    try:
        definitions = cached_value("syntax", digest(text, source_digest("modelica")), parsed)
    except RecursionError:
        raise InputError("an expression nests too deeply. Split it into variables.", file) from None
    for definition in definitions:
        if definition.name == name:
            return Stored(definition, file, folder)
    raise InputError(f"does not define '{name}'. A Modelica file has the name of its class.", file)


@cache
def _shipped_digest() -> str:
    return _package_digest(shipped("modelica") / ROOT)


def _package_digest(path: Path) -> str:
    files = sorted(path.rglob("*.mo")) if path.is_dir() else [path]
    return digest(*(part for file in files for part in (file.name, file.read_bytes())))
