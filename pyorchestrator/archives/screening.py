"""Refuses an archive or an XML file that would write outside its folder, or exhaust the machine."""

import re
import shutil
import stat
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.parsers import expat

from pyorchestrator.errors import InputError

MOST_BYTES = 2_000_000_000  # unpacked
MOST_RATIO = 200  # of unpacked to packed size, for an archive that unpacks to more than MODEST_BYTES
MODEST_BYTES = 100_000_000
MOST_FILES = 50_000
MOST_XML_BYTES = 200_000_000

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError)


class Archive:
    """A screened zip file. Names have forward slashes, whichever the exporter used."""

    def __init__(self, path: Path, file: zipfile.ZipFile) -> None:
        self.path, self._file = path, file
        entries = file.infolist()
        size = sum(entry.file_size for entry in entries)  # zipfile reads no more than an entry declares
        if size > min(MOST_BYTES, max(MODEST_BYTES, MOST_RATIO * path.stat().st_size)):
            raise InputError(f"would unpack to {size / 1e6:,.0f} MB, which is absurd. It is refused.", path)
        if len(entries) > MOST_FILES:
            raise InputError(f"holds more than the limit of {MOST_FILES:,} files. It is refused.", path)
        self.entries: dict[str, zipfile.ZipInfo] = {}
        for entry in entries:
            name = inner_path(entry.filename)
            if name is None or stat.S_ISLNK(_unix_mode(entry)):
                raise InputError(
                    f"holds {entry.filename!r}, a path or link that can leave its folder. It is refused.",
                    path,
                )
            if name and not entry.filename.endswith(("/", "\\")):
                self.entries[name] = entry

    def read_xml(self, name: str) -> Any:
        if name not in self.entries:
            raise InputError(f"has no {name} at its top. Export it again.", self.path)
        with self._file.open(self.entries[name]) as file:
            return parse_xml(file.read(MOST_XML_BYTES + 1), f"{self.path}: {name}")

    def unpack(self, folder: Path) -> None:
        for name, entry in self.entries.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            with self._file.open(entry) as source, (folder / name).open("wb") as target:
                shutil.copyfileobj(source, target)
            if _unix_mode(entry) & stat.S_IXUSR:  # such as a solver that the FMU starts
                (folder / name).chmod(0o755)


@contextmanager
def open_archive(path: Path) -> Iterator[Archive]:
    try:
        with zipfile.ZipFile(path) as file:
            yield Archive(path, file)
    except OSError as error:
        raise InputError(f"cannot be read or unpacked ({error.strerror or error}).", path) from None
    except _DAMAGE as error:
        raise InputError(f"is no zip archive, or is damaged ({error}). Export it again.", path) from None


def _unix_mode(entry: zipfile.ZipInfo) -> int:
    return entry.external_attr >> 16


def inner_path(text: str) -> str | None:
    """Return a relative path in its plain form, or None if it can lead out of its folder on any system."""
    parts = [part for part in re.split(r"[/\\]", text) if part not in ("", ".")]
    leaves = text.startswith(("/", "\\")) or any(not part.strip(". ") or ":" in part for part in parts)
    return None if leaves else "/".join(parts)


def parse_xml(content: bytes, place: str) -> Any:
    """Return the root as an lxml element. `place` names the document in an error."""
    from lxml import etree

    def refuse(*_: object) -> None:
        raise InputError(
            "declares XML entities or a DTD, which the standard does not use. It is refused.", place
        )

    if len(content) > MOST_XML_BYTES:
        raise InputError(f"is larger than the limit of {MOST_XML_BYTES // 10**6} MB.", place)
    screen = expat.ParserCreate()
    screen.StartDoctypeDeclHandler = refuse
    try:
        screen.Parse(content, True)
        options = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
        return etree.fromstring(content, options)
    except (expat.ExpatError, etree.XMLSyntaxError, LookupError, ValueError) as error:
        raise InputError(f"is not well-formed XML ({error}). Export it again.", place) from None
