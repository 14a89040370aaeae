"""Chooses the compiler, and keeps its FMUs in the cache by the content of their sources."""

import json
import os
import platform
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from pyorchestrator.compiler.openmodelica import installation
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import cache_folder, cached, digest, note_use, source_digest
from pyorchestrator.modelica.library import Library
from pyorchestrator.progress import Progress, quietly

COMPILERS = ("auto", "openmodelica", "embedded")


@dataclass(frozen=True)
class Order:
    """A request for the FMU of the class with the full name `name`. Progress messages show `label`."""

    library: Library
    name: str
    compiler: str = "auto"
    label: str = ""


@dataclass(frozen=True)
class BuiltFmu:
    path: Path
    compiler: str
    version: str
    request: str = ""  # a hash of what was asked for, whichever compiler built it


def choose_compiler(compiler: str) -> str:
    """`auto` is what PLANTWIDE_COMPILER names, or else OpenModelica if it is installed."""
    source = None
    if compiler == "auto":
        compiler, source = os.environ.get("PLANTWIDE_COMPILER") or "auto", "PLANTWIDE_COMPILER"
    if compiler not in COMPILERS:
        raise InputError(f"'{compiler}' is not a compiler. {suggest(compiler, COMPILERS)}", source)
    if compiler == "auto":
        return "openmodelica" if installation.find_omc() else "embedded"
    if compiler == "openmodelica":
        installation.require_omc()
    return compiler


def build_fmu(library: Library, name: str, compiler: str = "auto") -> BuiltFmu:
    """Return the FMU of the class with the full name `name`."""
    return build_fmus([Order(library, name, compiler)])[0]


def build_fmus(orders: Sequence[Order], progress: Progress = quietly) -> list[BuiltFmu]:
    """Return an FMU for each order. OpenModelica builds those that the cache lacks side by side."""
    fmus = list(map(_locate, orders))
    missing = {fmu: order for fmu, order in zip(fmus, orders, strict=True) if not fmu.path.parent.is_dir()}
    embedded = [fmu for fmu in missing if fmu.compiler == "embedded"]
    for done, fmu in enumerate(embedded):  # CasADi does not work in threads
        progress(f"Compiling {missing[fmu].label}", done, len(embedded))
        _make(missing.pop(fmu), fmu)
    if missing:
        from pyorchestrator.compiler.openmodelica.jobs import side_by_side

        jobs = [(order.label, partial(_make, order, fmu)) for fmu, order in missing.items()]
        side_by_side(jobs, progress)
    for fmu in fmus:
        note_use(fmu.path.parent)
        note_use(fmu)
    return fmus


def receipt(built: BuiltFmu) -> tuple[Path, bytes]:
    """Return the file that makes another machine's cache use this FMU, whatever compilers it has."""
    content = json.dumps([built.path.parent.name, built.compiler, built.version])
    return Path("received", built.request), content.encode()


def _locate(order: Order) -> BuiltFmu:
    """Return where the FMU is, or will be."""
    library, name = order.library, order.name
    request = digest(library.digest, name, order.compiler)
    if (received := cache_folder() / "received" / request).is_file():
        key, compiler, version = json.loads(received.read_bytes())
    else:
        compiler = choose_compiler(order.compiler)
        if compiler == "embedded":
            version, circumstances = source_digest("units", "modelica", "compiler"), []
        else:
            version = installation.omc_version(installation.require_omc())
            circumstances = [
                source_digest("compiler/openmodelica"),
                *installation.outside_sources(library.packages),
            ]
        key = digest(
            library.digest, name, compiler, version, *circumstances, sys.platform, platform.machine()
        )
    return BuiltFmu(cache_folder() / "fmus" / key / "model.fmu", compiler, version, request)


def _make(order: Order, fmu: BuiltFmu) -> None:
    def make(folder: Path) -> None:
        if fmu.compiler == "embedded":
            from pyorchestrator.compiler.embedded.archive import write_fmu
            from pyorchestrator.compiler.embedded.translation import translate

            write_fmu(translate(order.library, order.name), folder / fmu.path.name)
        else:
            from pyorchestrator.compiler.openmodelica.models import export_fmu

            export_fmu(order.library, order.name, folder / fmu.path.name)

    cached("fmus", fmu.path.parent.name, make)
