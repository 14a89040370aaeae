"""A script that installs one conda-forge package: SPECIFICATION FOLDER FINAL_FOLDER.

It prints the bytes fetched and their total as it goes. It is a process of its own because rattler's threads
cannot be stopped, and would go on filling a folder that is being removed.
"""

import asyncio
import os
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import rattler


class Reporter:
    """Receives rattler's progress callbacks. A package's token is its position in the list."""

    def __init__(self, sizes: dict[str, int]) -> None:
        self._names, self._total = list(sizes), sum(sizes.values())
        self._fetched = [0] * len(sizes)

    def on_populate_cache_start(self, operation: int, package: str) -> int:
        return self._names.index(package)

    def on_download_start(self, token: int) -> int:
        return token

    def on_download_progress(self, token: int, fetched: int, total: int | None) -> None:
        self._fetched[token] = fetched
        self._print_progress()

    def __getattr__(self, other_callback: str) -> Callable[..., int]:
        return self._print_progress

    def _print_progress(self, *details: object) -> int:
        try:
            os.write(sys.stdout.fileno(), f"{sum(self._fetched)} {self._total}\n".encode())
        except OSError:  # the installer has been killed
            os._exit(1)
        return 0


async def install(specification: str, folder: Path, final_folder: Path) -> None:
    downloads = folder / "downloads"
    records = await rattler.solve(
        ["conda-forge"],
        [specification],
        gateway=rattler.Gateway(cache_dir=downloads / "index"),
        virtual_packages=rattler.VirtualPackage.detect(),
        channel_relations="disabled",
    )
    reporter: Any = Reporter({record.name.normalized: record.size or 0 for record in records})
    await rattler.install(
        records,
        folder,
        cache_dir=downloads / "packages",
        alternative_target_prefix=final_folder,
        execute_link_scripts=False,
        reporter=reporter,
    )
    shutil.rmtree(downloads)


if __name__ == "__main__":
    try:
        asyncio.run(install(sys.argv[1], Path(sys.argv[2]), Path(sys.argv[3])))
    except Exception as error:  # rattler's errors share no class
        sys.exit(str(error))
