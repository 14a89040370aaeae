"""Finds, builds and loads shared libraries: an FMU's, and those of our own runtime."""

import ctypes
import os
import platform
import re
import shutil
import sys
from collections.abc import Sequence
from contextlib import chdir, suppress
from pathlib import Path

from pyorchestrator.archives.fmu import Fmu
from pyorchestrator.archives.screening import inner_path, open_archive
from pyorchestrator.compiler.toolchain import (
    c_compiler,
    fmi_headers,
    host_platform,
    link_library,
    run_compiler,
)
from pyorchestrator.errors import BuildError, InputError
from pyorchestrator.files import cached, digest, source_digest

_FMI2_NAME, ENDING = host_platform()
_SYSTEM = {"win32": "windows", "darwin": "darwin"}.get(sys.platform, "linux")
_MACHINE = {"amd64": "x86_64", "arm64": "aarch64"}.get(platform.machine().lower(), platform.machine().lower())
PLATFORMS = (f"{_MACHINE}-{_SYSTEM}", _FMI2_NAME)  # this machine's names in FMI 3.0 and 2.0

# Some exporters' sources prefix every function unless they are told that they become a shared library.
_AS_SHARED_LIBRARY = ("FMI2_OVERRIDE_FUNCTION_PREFIX", "FMI3_OVERRIDE_FUNCTION_PREFIX", "DISABLE_PREFIX")
# OpenModelica states these only in its CMakeLists.txt.
_OPENMODELICA = ("OMC_MINIMAL_RUNTIME=1", "OMC_FMI_RUNTIME=1", "CMINPACK_NO_DLL")


class LoadError(Exception):
    """The system's loader refused a library."""


def runtime_library(name: str, sources: Sequence[str]) -> ctypes.CDLL:
    """Load a library of files in compiler/runtime, which is built on first use."""
    key, file = digest(name, source_digest("compiler/runtime"), *PLATFORMS), name + ENDING
    return ctypes.CDLL(str(cached("driver", key, lambda folder: link_library(sources, folder / file)) / file))


def shipped_binary(fmu: Fmu, kind: str) -> str | None:
    """Return the path, in the archive, of the library for this platform."""
    wanted = fmu.kinds[kind].identifier + ENDING
    here = [path for folder in PLATFORMS for path in fmu.binaries if path.split("/")[1] == folder]
    named = [path for path in here if path.lower().endswith("/" + wanted.lower())]
    if named:
        return named[0]
    return here[0] if len(here) == 1 else None  # some exporters give it another name


def compiled_binary(fmu: Fmu, kind: str) -> Path:
    """Build the library from the FMU's sources, once."""
    sources = fmu.kinds[kind].sources
    if not sources.files:
        offered = f"binaries for {', '.join(fmu.platforms)} only" if fmu.platforms else "no binary"
        raise InputError(f"has {offered}, and no sources. Export it for {PLATFORMS[0]}.", fmu.path)
    if any(inner_path(name) is None for name in sources.files):
        raise InputError("lists a source file outside its folder. It is refused.", fmu.path)

    def make(folder: Path) -> None:
        with open_archive(fmu.path) as archive:
            archive.unpack(folder / "fmu")
        root = folder / "fmu" / "sources"
        files = [root / str(inner_path(name)) for name in sources.files]
        headers = sorted({path.parent for path in root.rglob("*.h")})
        flags = ["-O1", "-w", "-fPIC", "-fcommon", "-shared"]
        flags += [f"-D{name}" for name in (*_AS_SHARED_LIBRARY, *sources.definitions)]
        flags += [f"-D{name}" for name in _OPENMODELICA if fmu.tool.startswith("OpenModelica")]
        flags += [f"-I{root}", *(f"-idirafter{include}" for include in (*headers, fmi_headers()))]
        inputs = [str(file) for file in files if file.suffix != ".h"]
        has_cpp = any(file.suffix in (".cpp", ".cc", ".cxx") for file in files)
        libraries = ["-lm", "-lstdc++"] if has_cpp else ["-lm"]
        try:
            run_compiler([*c_compiler(), *flags, *inputs, "-o", str(folder / f"fmu{ENDING}"), *libraries])
        except BuildError as error:
            reason = str(error).replace(f"{root}{os.sep}", "")
            raise BuildError(
                f"{fmu.path}: has no usable binary for {PLATFORMS[0]}, and on its sources {reason}"
            ) from None
        shutil.rmtree(folder / "fmu")

    return cached("foreign", digest(fmu.digest, repr(sources), *PLATFORMS), make) / f"fmu{ENDING}"


def load_library(path: Path) -> ctypes.CDLL:
    """Load a library. If that fails, load its neighbours first, as some exporters set no search path."""
    with chdir(path.parent):
        try:
            return ctypes.CDLL(str(path), winmode=0)
        except OSError:
            others = [other for other in path.parent.glob(f"*{ENDING}*") if other != path]
        for _ in others:  # as many rounds as libraries, since they may need each other in any order
            for other in others:
                with suppress(OSError):
                    ctypes.CDLL(str(other), ctypes.RTLD_GLOBAL)
        try:
            return ctypes.CDLL(str(path), winmode=0)
        except OSError as error:
            reason = str(error).replace(f"{path}: ", "")
    if absent := re.match(r"(\S+): cannot open shared object file", reason):
        raise LoadError(
            f"its binary needs the shared library {absent[1]}, which is neither in it nor on this system. "
            "Install that, or export the FMU with its libraries"
        )
    raise LoadError(f"its binary cannot be loaded ({reason}). Export it for {PLATFORMS[0]}")
