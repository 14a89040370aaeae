"""Packs a translated model with the runtime as an FMU."""

import io
import re
import tempfile
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from pyorchestrator.compiler.embedded.translation import Translation, template
from pyorchestrator.compiler.toolchain import RUNTIME, host_platform, link_library
from pyorchestrator.files import digest

_CORE = (
    "sparse",
    "rosenbrock",
    "newton",
    "instance",
    "events",
    "watching",
    "limiters",
    "blame",
    "stepping",
    "sensitivity",
    "quotients",
)
_HEADERS = ("sparse", "rosenbrock", "newton", "instance", "model", "quotients", "component")
# A function or constant that a header declares for other files, at the start of a line.
_DECLARED = re.compile(r"^(?!static|typedef)\w[\w *]*?\b(\w+)[(;]", re.MULTILINE)
_LONGEST_NAME = 48  # an identifier is part of paths, which Windows limits


def write_fmu(model: Translation, path: Path) -> None:
    """Write an FMU for FMI 2.0 and this machine."""
    platform, ending = host_platform()
    binary = {f"binaries/{platform}/{model_identifier(model, 2)}{ending}": shared_library(model, 2, ending)}
    path.write_bytes(zipped(portable_files(model, 2) | binary))


def model_identifier(model: Translation, fmi: int) -> str:
    """Importers name libraries and functions by it, so two FMUs that differ must not share one."""
    mark = digest(model.source, model.description, repr(model.experiment), str(fmi))
    return f"{model.identifier[:_LONGEST_NAME]}_{mark[:8]}"


def portable_files(model: Translation, fmi: int) -> dict[str, bytes]:
    """Return the description and the sources, by their paths in an FMU for FMI 2 or 3."""
    headers = {f"{name}.h": (RUNTIME / f"{name}.h").read_text("utf-8") for name in _HEADERS}
    sources = {"model.c": model.source} | {
        name: (RUNTIME / name).read_text("utf-8") for name in _runtime(fmi)
    }
    templates = {"modelDescription.xml": f"fmi{fmi}.xml.jinja", "sources/names.h": "names.h.jinja"}
    if fmi == 3:
        templates["sources/buildDescription.xml"] = "build.xml.jinja"
    facts = {"model": model, "fmi": fmi, "identifier": model_identifier(model, fmi), "sources": [*sources]}
    facts["symbols"] = [name for text in headers.values() for name in _DECLARED.findall(text)]
    files = {path: template(name).render(facts) for path, name in templates.items()}
    files |= {f"sources/{name}": f'#include "names.h"\n{text}' for name, text in sources.items()}
    files |= {f"sources/{name}": text for name, text in headers.items()}
    return {path: text.encode() for path, text in files.items()}


def shared_library(model: Translation, fmi: int, ending: str, compiler: Sequence[str] = ()) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        source, binary = Path(folder, "model.c"), Path(folder, model_identifier(model, fmi) + ending)
        source.write_text(model.source, "utf-8")
        link_library(_runtime(fmi), binary, source, compiler)
        return binary.read_bytes()


def zipped(files: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # with no date, so that the same files give the same bytes
            entry.external_attr = 0o100644 << 16  # a file that all may read
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _runtime(fmi: int) -> list[str]:
    return [f"{name}.c" for name in (*_CORE, f"fmi{fmi}")]
