"""Finds OpenModelica on this computer, and tells how to start it."""

import os
import re
import shlex
import shutil
import subprocess
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from pyorchestrator.errors import BuildError, InputError
from pyorchestrator.files import cache_folder, cached, digest
from pyorchestrator.modelica.library import INSTALL_OPENMODELICA, installed_libraries

PINNED_VERSION = "1.26.3"
OFFICIAL_INSTALLERS = "https://openmodelica.org/download"

_LAUNCHER = """#!/usr/bin/env bash
# Starts omc in its conda environment, where it finds its own CMake and C compiler.
export CONDA_PREFIX={home}
export OPENMODELICAHOME="$CONDA_PREFIX" PATH="$CONDA_PREFIX/bin:$PATH"
for script in "$CONDA_PREFIX"/etc/conda/activate.d/*.sh; do
  if [ -f "$script" ]; then . "$script" >/dev/null; fi
done
exec "$CONDA_PREFIX/bin/omc" "$@"
"""


def home_in_cache() -> Path:
    """Return where `plantwide install openmodelica` puts it. It has its path built in, and cannot move."""
    return cache_folder() / "openmodelica" / f"{PINNED_VERSION}-{digest(os.fsencode(cache_folder()))[:8]}"


def find_omc() -> Path | None:
    """Look under OPENMODELICAHOME, then in the cache, and then on PATH."""
    homes = filter(None, (os.environ.get("OPENMODELICAHOME"), str(home_in_cache())))
    candidates = [*(shutil.which("omc", path=Path(home, "bin")) for home in homes), shutil.which("omc")]
    return next((Path(found).resolve() for found in candidates if found), None)


def require_omc() -> Path:
    if omc := find_omc():
        return omc
    raise InputError(
        f"OpenModelica is not installed. Run `{INSTALL_OPENMODELICA}`, take it from {OFFICIAL_INSTALLERS}, "
        "or use --compiler embedded."
    )


def launcher(omc: Path) -> Path:
    """Return the program to run: `omc` itself, or a script that first activates its conda environment."""
    home = omc.parents[1]
    if os.name != "posix" or not (home / "conda-meta").is_dir():
        return omc
    script = os.fsencode(_LAUNCHER.format(home=shlex.quote(str(home))))

    def make(folder: Path) -> None:
        (folder / "bin").mkdir()  # OMPython looks there
        (folder / "bin" / "omc").write_bytes(script)
        (folder / "bin" / "omc").chmod(0o755)

    return cached("launchers", digest(script), make) / "bin" / "omc"


@cache
def omc_version(omc: Path) -> str:
    try:
        answer = subprocess.run(
            [omc, "--version"], capture_output=True, text=True, errors="replace", timeout=60
        )
        output = answer.stdout + answer.stderr
        if not answer.returncode and (version := re.search(r"\d+\.\d+\S*", answer.stdout)):
            return version[0]
    except (OSError, subprocess.TimeoutExpired) as error:
        output = str(error)
    raise BuildError(f"'{omc}' does not run. Repair it, or use --compiler embedded. {output.strip()[-500:]}")


def outside_sources(packages: Sequence[Path]) -> list[str]:
    """Identify what omc may read beyond our Modelica text: installed libraries, and packages' resources."""
    libraries = [library.name for library in installed_libraries()]  # with their versions
    resources = sorted(
        file for package in packages for file in (package / "Resources").rglob("*") if file.is_file()
    )
    return libraries + [digest(file.name, file.read_bytes()) for file in resources]
