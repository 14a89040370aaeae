"""Packs a translated model with the runtime as an FMU."""

import io
import tempfile
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path

from pyorchestrator.compiler.embedded.translation import Translation, template
from pyorchestrator.compiler.toolchain import RUNTIME, host_platform, link_library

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
)
_HEADERS = ("sparse", "rosenbrock", "newton", "instance", "model", "component")


def write_fmu(model: Translation, path: Path) -> None:
    """Write an FMU for FMI 2.0 and this machine."""
    platform, ending = host_platform()
    binary = {f"binaries/{platform}/{model.identifier}{ending}": shared_library(model, 2, ending)}
    path.write_bytes(zipped(portable_files(model, 2) | binary))


def portable_files(model: Translation, fmi: int) -> dict[str, bytes]:
    """Return the description and the sources, by their paths in an FMU for FMI 2 or 3."""
    templates = {"modelDescription.xml": f"fmi{fmi}.xml.jinja"}
    if fmi == 3:
        templates["sources/buildDescription.xml"] = "build.xml.jinja"
    files = {
        path: template(name).render(model=model, sources=["model.c", *_runtime(fmi)]).encode()
        for path, name in templates.items()
    }
    files["sources/model.c"] = model.source.encode()
    for name in _runtime(fmi) + [f"{name}.h" for name in _HEADERS]:
        files[f"sources/{name}"] = (RUNTIME / name).read_bytes()
    return files


def shared_library(model: Translation, fmi: int, ending: str, compiler: Sequence[str] = ()) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        source, binary = Path(folder, "model.c"), Path(folder, model.identifier + ending)
        source.write_text(model.source, "utf-8")
        link_library(_runtime(fmi), binary, source, compiler)
        return binary.read_bytes()


def zipped(files: Mapping[str, bytes]) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)  # no date: same bytes
            entry.external_attr = 0o100644 << 16  # a file that all may read
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _runtime(fmi: int) -> list[str]:
    return [f"{name}.c" for name in (*_CORE, f"fmi{fmi}")]
