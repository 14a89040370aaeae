"""Installs conda-forge's build of OpenModelica into the cache, and the standard library with it."""

import importlib.util
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from pyorchestrator.compiler.openmodelica.installation import (
    OFFICIAL_INSTALLERS,
    PINNED_VERSION,
    home_in_cache,
    omc_version,
)
from pyorchestrator.compiler.openmodelica.session import run
from pyorchestrator.errors import BuildError, InputError, as_argument
from pyorchestrator.files import cache_folder, cached
from pyorchestrator.progress import Progress

DOWNLOAD_MB = 400
DISK_MB = 1400
RATTLER = "py-rattler>=0.28,<0.29"  # as in the extra `openmodelica`
_FETCHER = Path(__file__).with_name("conda_forge.py")
LONGEST_HOME = 200  # characters; conda's programs have room for 255


def check_installable() -> None:
    """Refuse what can be foreseen, before anything is fetched."""
    if (sys.platform, platform.machine()) != ("linux", "x86_64"):
        raise InputError(
            "OpenModelica has a ready package for Linux on x86-64 only. Use the official installer from "
            f"{OFFICIAL_INSTALLERS}. Plantwide then finds omc on PATH or under OPENMODELICAHOME."
        )
    home = home_in_cache()
    if not re.fullmatch(r"[\w/.+@-]+", str(home)) or len(bytes(home)) > LONGEST_HOME:
        raise InputError(
            "OpenModelica cannot compile from a path that is very long, or has spaces or special characters. "
            "Set PLANTWIDE_CACHE to a plainer folder.",
            cache_folder(),
        )
    if not importlib.util.find_spec("rattler"):
        raise InputError(
            "the installer needs the extra 'openmodelica'. This adds it:\n"
            f'  {as_argument(sys.executable)} -m pip install "{RATTLER}"'
        )


def install_openmodelica(progress: Progress) -> None:
    """The folder appears whole or not at all."""
    home = home_in_cache()

    def make(draft: Path) -> None:
        if (free := shutil.disk_usage(draft).free / 1e6) < DISK_MB + DOWNLOAD_MB:
            raise InputError(
                f"has {free:.0f} MB free, and OpenModelica needs {DISK_MB + DOWNLOAD_MB} MB to install. "
                "Make room, or set PLANTWIDE_CACHE to another folder.",
                cache_folder(),
            )
        _fetch(draft, home, progress)
        omc_version(draft / "bin" / "omc")  # or else it does not run here

    cached(home.parent.name, home.name, make)


def _fetch(draft: Path, home: Path, progress: Progress) -> None:
    progress("Reading conda-forge's index", 0, 1)
    command = [sys.executable, "-P", str(_FETCHER), f"omcompiler=={PINNED_VERSION}", str(draft), str(home)]
    with (
        tempfile.TemporaryFile() as errors,
        subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors) as fetcher,
    ):
        assert fetcher.stdout
        try:
            for line in fetcher.stdout:
                done, total = (int(size) / 1e6 for size in line.split())
                progress(
                    f"Fetching and unpacking, past {done // 100 * 100:.0f} of {total:.0f} MB", done, total
                )
        except BaseException:
            fetcher.kill()
            fetcher.wait()
            raise
        if fetcher.wait():
            errors.seek(0)
            raise BuildError(
                "OpenModelica could not be fetched from conda-forge, and nothing was installed: "
                f"{errors.read().decode(errors='replace').strip()[-1000:]}\n"
                f"Check the network and try again, or use the official installer from {OFFICIAL_INSTALLERS}."
            )


def install_standard_library() -> None:
    """OpenModelica's package manager puts it into the user's own folder of libraries."""
    with tempfile.TemporaryDirectory(prefix="plantwide-") as folder:
        done = Path(folder, "done")
        statement = 'found := installPackage(Modelica); if found then writeFile("done", ""); end if'
        messages = run([statement], Path(folder), offline=False)
        if not done.exists():
            errors = "\n".join(str(message) for message in messages if message.level == "Error")
            raise BuildError(
                f"OpenModelica could not install the standard library. Check the network.\n{errors}"
            )
