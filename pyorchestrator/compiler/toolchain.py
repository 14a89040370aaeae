"""Compiles C with the system's compiler, or with the `ziglang` wheel where there is none."""

import importlib.util
import os
import shlex
import shutil
import subprocess
import sys
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from pyorchestrator.errors import BuildError, as_argument
from pyorchestrator.files import cache_folder, cached, digest, source_digest

RUNTIME = Path(__file__).with_name("runtime")

# No fused multiply-add: it would round differently from one compiler to the next.
_FLAGS = ["-std=c99", "-fPIC", "-fvisibility=hidden", "-ffp-contract=off", "-g0"]
_FLAGS += ["-fno-math-errno", "-fno-trapping-math"]  # nothing reads errno or the processor's flags


def host_platform() -> tuple[str, str]:
    """Return FMI 2.0's name for this platform, and the ending of a shared library."""
    platforms = {"win32": ("win64", ".dll"), "darwin": ("darwin64", ".dylib")}
    return platforms.get(sys.platform, ("linux64", ".so"))


def c_compiler() -> list[str]:
    if chosen := os.environ.get("CC"):
        return [chosen] if shutil.which(chosen) else shlex.split(chosen, posix=os.name == "posix")
    for name in ("cc", "gcc", "clang"):
        if (found := shutil.which(name)) and _works(found):
            return [found]
    # Left to itself, Zig uses all that this processor has, and the FMU would crash on an older one.
    return [*_zig("there is no working C compiler, which a plant needs for its first run."), "-mcpu=baseline"]


def cross_compiler(target: str) -> list[str]:
    """Return a compiler for a target in Zig's notation, such as `x86_64-windows-gnu`."""
    return [*_zig("there is no C compiler for other platforms."), "-target", target, "-s"]


def _zig(complaint: str) -> list[str]:
    if importlib.util.find_spec("ziglang"):
        return [sys.executable, "-m", "ziglang", "cc"]
    python = as_argument(sys.executable)
    raise BuildError(f"{complaint} This installs one for Plantwide alone:\n  {python} -m pip install ziglang")


@cache
def _works(compiler: str) -> bool:
    """A `cc` may lack the C library's headers, or on macOS only offer to install the real one."""
    try:
        trial = subprocess.run([compiler, "-E", "-"], input=b"#include <math.h>\n", capture_output=True)
    except OSError:
        return False
    return not trial.returncode


def fmi_headers() -> Path:
    """Return the folder of the standard's headers, which FMPy ships."""
    fmpy = importlib.util.find_spec("fmpy")
    assert fmpy and fmpy.origin
    return Path(fmpy.origin).with_name("c-code")


def link_library(
    runtime: Sequence[str], target: Path, generated: Path | None = None, compiler: Sequence[str] = ()
) -> None:
    """Build a shared library from files of the runtime, each compiled only once, and a generated file."""
    compiler = [*(compiler or c_compiler()), *_FLAGS, f"-I{RUNTIME}", f"-I{fmi_headers()}"]
    compiler += ["-include", str(RUNTIME / "old_glibc.h")]
    inputs = [_runtime_object(compiler, name) for name in runtime] + ([generated] if generated else [])
    # On straight-line code, more than -O1 takes longer to compile and gains nothing.
    run_compiler([*compiler, "-O1", "-shared", *map(str, inputs), "-o", str(target), "-lm"])


def _runtime_object(compiler: list[str], name: str) -> Path:
    def make(folder: Path) -> None:
        run_compiler([*compiler, "-O3", "-c", str(RUNTIME / name), "-o", str(folder / "runtime.o")])

    return cached("runtime", digest(name, *compiler, source_digest("compiler/runtime")), make) / "runtime.o"


def run_compiler(command: list[str]) -> None:
    zig_cache = str(cache_folder() / "zig")
    environment = {"ZIG_GLOBAL_CACHE_DIR": zig_cache, "ZIG_LOCAL_CACHE_DIR": zig_cache, **os.environ}
    try:
        finished = subprocess.run(command, capture_output=True, text=True, errors="replace", env=environment)
    except OSError as error:
        raise BuildError(
            f"the C compiler '{command[0]}' cannot be run ({error.strerror}). Check CC."
        ) from None
    if finished.returncode:
        raise BuildError(f"the C compiler '{command[0]}' failed:\n{finished.stderr[-2000:]}")
