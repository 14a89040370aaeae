"""An exported model as one file of standard Modelica, with the library inside it."""

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

from pyorchestrator.documents import read_text
from pyorchestrator.exporting.fmu import experiment, xml_safe
from pyorchestrator.exporting.model import ExportedModel
from pyorchestrator.modelica.library import Library, quote
from pyorchestrator.modelica.media import read_modelica

WIDTH = 120

_STRING = r'"(?:[^"\\]|\\.)*"'
_COMMENT = r"//[^\n]*|/\*.*?\*/"
_GAP = rf"(?:\s|{_COMMENT})*+"
_WITHIN = re.compile(rf"\A({_GAP})within\b[^;]*;\s*", re.DOTALL)
_HEADER = re.compile(rf"{_GAP}(?:\w+\s+)*?package\s+\w+(?:[\s+]*{_STRING})*", re.DOTALL)


def modelica_text(model: ExportedModel, package: str) -> str:
    """The library's classes find each other just as well inside `package` as at the top."""
    library, advice = model.library, experiment(model.selection)
    roots = "|".join(re.escape(root.stem) for root in library.roots)
    # Only an import looks for a name outside all packages.
    imports = re.compile(rf"{_STRING}|{_COMMENT}|(\bimport\s+(?:\w+\s*=\s*)?)(?=(?:{roots})\b)", re.DOTALL)
    settings = f"StopTime={advice.stop!r}, Interval={advice.step!r}, Tolerance={advice.tolerance!r}"
    *lines, end = model.text.splitlines()
    members = ["\n".join([*map(_wrapped, lines), f"  annotation (experiment({settings}));", end])]
    for root in library.roots:
        text = _class_text(library, root.stem, root)
        members.append(imports.sub(lambda found: f"{found[1]}{package}." if found[1] else found[0], text))
    return _with_members(
        f"package {package} {quote(xml_safe(model.selection.title))}\nend {package};\n", members
    )


def _class_text(library: Library, name: str, place: Path | None) -> str:
    """Return a class with the members that have files of their own, or are generated."""
    folder = place if place and place.is_dir() else None
    text = library.generated.get(name) or read_modelica(folder / "package.mo" if folder else Path(str(place)))
    members = dict(_files(folder)) if folder else {}
    splits = (full_name.rpartition(".") for full_name in library.generated)
    generated = [member for parent, _, member in splits if parent == name]
    texts = [
        _class_text(library, f"{name}.{member}", members.get(member))
        for member in dict.fromkeys([*members, *generated])
    ]
    return _with_members(_WITHIN.sub(r"\1", text), texts)


def _files(folder: Path) -> Iterator[tuple[str, Path]]:
    order = read_text(folder / "package.order").split() if (folder / "package.order").is_file() else []
    for name in dict.fromkeys([*order, *sorted(path.stem for path in folder.iterdir())]):
        if (folder / name / "package.mo").is_file():
            yield name, folder / name
        elif name != "package" and (folder / f"{name}.mo").is_file():
            yield name, folder / f"{name}.mo"


def _with_members(package: str, members: list[str]) -> str:
    """Put classes at the head of a package, since its annotation must stay last."""
    if not members or not (header := _HEADER.match(package)):
        return package
    inside = textwrap.indent("\n\n".join(member.strip() for member in members), "  ")
    return f"{header[0]}\n{inside}{package[header.end() :]}"


def _wrapped(line: str) -> str:
    """Break a long declaration after its commas."""
    if '"' in line:
        return line
    pieces = textwrap.wrap(
        line, WIDTH, subsequent_indent="    ", break_long_words=False, break_on_hyphens=False
    )
    return "\n".join(pieces)
