"""Runs cases on copies of a study's files, so that neither another machine nor a later edit changes them."""

import os
import platform
import re
import shutil
import sys
import tempfile
import weakref
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from pyorchestrator.compiler.building import BuiltFmu, receipt
from pyorchestrator.documents import read_text
from pyorchestrator.evaluation import shipped_schemes
from pyorchestrator.files import PACKAGE, VERSION, cache_folder, digest, source_digest
from pyorchestrator.modelica.library import Library
from pyorchestrator.studies.sweep.journal import Outcome
from pyorchestrator.studies.sweep.processes import Processes
from pyorchestrator.studies.sweep.worker import Job

_LAYERS = "units chemistry series matrices cbim modelica plant compiler fmi master evaluation api studies"
_QUOTED = re.compile(r"""(["'])(.+?)\1""")


@dataclass(frozen=True)
class Shipment:
    installation: str
    folder: Path  # the current one
    files: dict[Path, bytes] = field(default_factory=dict)  # by their absolute paths
    fmus: set[BuiltFmu] = field(default_factory=set)
    cached: set[Path] = field(default_factory=set)  # the folders in the cache that the plants used

    def pack(self, used: list[object], packages: tuple[Path, ...]) -> str:
        """Add what `watch_use` saw a plant use, and its Modelica packages. Return a hash of that."""
        paths = [entry for entry in used if isinstance(entry, Path)]
        fmus = {entry for entry in used if isinstance(entry, BuiltFmu)}
        self.fmus.update(fmus)
        self.cached.update(path for path in paths if path.is_dir() and path.parent.name != "influent")
        # Modelica and our own data are read only while some cache is cold, which must not change the hash.
        files = [
            path
            for path in paths
            if path.is_file() and path.suffix != ".mo" and path.parent.parent != PACKAGE
        ]
        files += [
            file for root in packages for file in ([root] if root.is_file() else sorted(root.rglob("*.mo")))
        ]
        for path in files:
            if path not in self.files:
                self.files[path] = path.read_bytes()
        compilers = sorted({f"{fmu.compiler} {fmu.version}" for fmu in fmus})
        return digest(self.installation, *compilers, *(self.files[path] for path in dict.fromkeys(files)))

    def cache_files(self) -> dict[Path, bytes]:
        """Return the files of a cache with which the cases need no compiler."""
        files = (file for folder in self.cached for file in folder.rglob("*") if file.is_file())
        contents = {file.relative_to(cache_folder()): file.read_bytes() for file in files}
        return contents | dict(map(receipt, self.fmus))


def installation_digest() -> str:
    """Hash the code and the library that a case's figures, and the cache's keys, depend on."""
    code = source_digest(*_LAYERS.split())
    return digest(VERSION, code, Library().digest, repr(shipped_schemes()), sys.platform, platform.machine())


class Workshop:
    """With `cache`, the cases use a cache of their own that starts with those files.

    They run in `processes`, if the caller has started some already.
    """

    def __init__(
        self,
        shipment: Shipment,
        cache: dict[Path, bytes] | None = None,
        within: str | None = None,
        processes: Processes | None = None,
    ) -> None:
        root = Path(tempfile.mkdtemp(prefix="plantwide-", dir=within)).resolve()
        self._mirror = root / "files"
        for path in (shipment.folder, *(folder for file in shipment.files for folder in file.parents)):
            self._copy_of(path).mkdir(parents=True, exist_ok=True)
        for path, content in shipment.files.items():
            self._copy_of(path).write_bytes(content)
        for path in (path for path in shipment.files if path.suffix.lower() == ".toml"):
            self._redirect(self._copy_of(path))
        for path, content in (cache or {}).items():
            (root / "cache" / path).parent.mkdir(parents=True, exist_ok=True)
            (root / "cache" / path).write_bytes(content)
        self._folder = self._copy_of(shipment.folder)
        self._processes = processes or Processes(cache_folder() if cache is None else root / "cache")
        self.close = weakref.finalize(self, _clear, self._processes, root)

    def run(self, job: Job) -> Outcome:
        options, settings = (
            {key: self._moved(value) for key, value in table.items()} for table in (job.options, job.settings)
        )
        outcome = self._processes.run(
            replace(job, plant=self._moved(job.plant), options=options, settings=settings), self._folder
        )
        (error,), warnings, notes = (
            [text.replace(str(self._mirror), "") for text in texts]
            for texts in ([outcome.error], outcome.warnings, outcome.notes)
        )
        return replace(outcome, error=error, warnings=warnings, notes=notes)

    def _copy_of(self, path: Path) -> Path:
        anchor, *parts = Path(os.path.normpath(path)).parts
        return self._mirror.joinpath(re.sub(r"\W", "", anchor), *parts)

    def _moved(self, value: Any) -> Any:
        """Turn the absolute path of a file that was sent into that of its copy."""
        is_path = isinstance(value, str | Path) and Path(value).is_absolute() and Path(value).name
        if not is_path or not os.path.exists(copy := self._copy_of(Path(value))):  # noqa: PTH110  any text
            return value
        return copy if isinstance(value, Path) else copy.as_posix()

    def _redirect(self, file: Path) -> None:
        text = read_text(file)
        redirected = _QUOTED.sub(lambda match: f"{match[1]}{self._moved(match[2])}{match[1]}", text)
        if redirected != text:
            file.write_bytes(redirected.encode())


def _clear(processes: Processes, root: Path) -> None:
    processes.close()
    shutil.rmtree(root, ignore_errors=True)
