"""Where shipped data and the cache live, and how a file is written without risk to the old one."""

import hashlib
import os
import pickle
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import TypeVar, cast

import platformdirs

from pyorchestrator.errors import InputError, suggest

VERSION = "0.2.0"
TEMPLATES = ("mle", "oxidation-ditch", "sbr", "mbr", "mbbr", "a2o")  # the shipped plants to start from

T = TypeVar("T")

PACKAGE = Path(__file__).resolve().parent
_SHIPPED = PACKAGE / "shipped" if (PACKAGE / "shipped").is_dir() else PACKAGE.parent
_used: ContextVar[list[object] | None] = ContextVar("used", default=None)


def shipped(folder: str) -> Path:
    """Return a shipped folder: `modelica`, `matrices`, `interfaces` or `plants`."""
    return _SHIPPED / folder


def shipped_names(folder: str) -> list[str]:
    return sorted(path.stem for path in shipped(folder).glob("*.toml"))


def locate(name: str | Path, folder: str, what: str, base: Path | None = None) -> Path:
    """Find `name` among the shipped files of `folder`, or else as a path from the folder `base`."""
    names = shipped_names(folder)
    if isinstance(name, str) and name in names:
        return shipped(folder) / f"{name}.toml"
    path = (base or Path()) / name
    if not os.path.isfile(path):  # noqa: PTH113  Path.is_file raises on an overlong name
        raise InputError(f"'{name}' is neither a file nor a shipped {what}. {suggest(str(name), names)}")
    return path


def digest(*parts: str | bytes) -> str:
    """Return a short content hash."""
    hashed = hashlib.sha256()
    for part in parts:
        hashed.update(hashlib.sha256(part.encode() if isinstance(part, str) else part).digest())
    return hashed.hexdigest()[:24]


def source_digest(*layers: str) -> str:
    """Return a hash of our own code in `layers`, for the key of anything cached that it produced."""
    return digest(*(_folder_digest(PACKAGE / layer) for layer in sorted(layers)))


@cache
def _folder_digest(folder: Path) -> str:
    parts: list[str | bytes] = []
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.endswith((".py", ".c", ".h", ".jinja", ".cmake")):
            parts.append(Path(entry).read_bytes())
        elif entry.is_dir() and entry.name != "__pycache__":
            parts.append(_folder_digest(Path(entry)))
    return digest(*parts)


@contextmanager
def watch_use() -> Iterator[list[object]]:
    """Collect the files and FMUs that the block reads, which a sweep then sends to its workers."""
    used: list[object] = []
    token = _used.set(used)
    try:
        yield used
    finally:
        _used.reset(token)


def note_use(thing: object) -> None:
    """Call this for each of the user's files that a run reads. `cached` and `build_fmu` do so too."""
    if (used := _used.get()) is not None:
        used.append(thing.absolute() if isinstance(thing, Path) else thing)


def cache_folder() -> Path:
    return Path(os.environ.get("PLANTWIDE_CACHE") or platformdirs.user_cache_dir("plantwide")).absolute()


def cached(kind: str, key: str, make: Callable[[Path], object]) -> Path:
    """Return the cache folder for `key`, which `make` fills on first use.

    The folder appears whole or not at all, and a second process waits for the first.
    """
    folder = cache_folder() / kind / key
    note_use(folder)
    if folder.is_dir():
        return folder
    from filelock import FileLock

    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder.parent / f"{key}.lock").acquire()
    except OSError as error:
        raise InputError(
            f"cannot write the cache ({error.strerror}). Set PLANTWIDE_CACHE to a folder you can write.",
            folder.parent,
        ) from error
    with lock:
        if not folder.is_dir():
            draft = folder.with_name(f".{key}.draft")
            shutil.rmtree(draft, ignore_errors=True)  # of a process that was killed
            draft.mkdir(mode=0o700)
            try:
                make(draft)
                draft.rename(folder)
            finally:
                shutil.rmtree(draft, ignore_errors=True)
    return folder


def cached_value(kind: str, key: str, compute: Callable[[], T], is_frozen: bool = False) -> T:
    """Return what `compute` gives, from the cache if it is there. One that `is_frozen` stays in memory."""
    folder = cached(kind, key, lambda draft: (draft / "value.pickle").write_bytes(pickle.dumps(compute())))
    return cast(T, _kept_value(folder) if is_frozen else _read_value(folder))


def _read_value(folder: Path) -> object:
    return pickle.loads((folder / "value.pickle").read_bytes())


_kept_value = lru_cache(maxsize=8)(_read_value)


def write_whole(path: Path, content: str | bytes | Iterable[bytes]) -> None:
    """Write a file, at once or in chunks, so that a failure leaves any earlier one as it was."""
    draft = path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            data = content.encode() if isinstance(content, str) else content
            with draft.open("wb") as file:
                file.writelines([data] if isinstance(data, bytes) else data)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot be written ({error.strerror}). Choose another place.", path) from error
