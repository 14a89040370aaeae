"""The files of an SSP package, or those that a loose system structure description names."""

import math
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from pyorchestrator.archives.screening import MOST_XML_BYTES, inner_path, open_archive, parse_xml
from pyorchestrator.errors import InputError

DESCRIPTION = "SystemStructure.ssd"


class Package:
    """An .ssp archive, which is unpacked into `scratch`, or a loose .ssd file with its folder."""

    def __init__(self, path: Path, scratch: Path) -> None:
        self.path, self._is_loose = path, path.suffix.lower() == ".ssd"
        self._folder = path.parent if self._is_loose else scratch
        if self._is_loose:
            self.root = self._parse(path)
        else:
            with open_archive(path) as archive:
                self.root = archive.read_xml(DESCRIPTION)
                archive.unpack(scratch)

    def file(self, source: str) -> Path:
        """Return the file behind a relative URI. Nothing is fetched."""
        name = unquote(source)
        if urlsplit(source).scheme or not (self._is_loose or inner_path(name)):
            raise InputError(f"names {source!r}, which lies outside the package. Put it under resources/.")
        if not (self._folder / name).is_file():
            raise InputError(f"names {source!r}, which is missing. Add it.")
        return self._folder / name

    def xml(self, source: str) -> Any:
        return self._parse(self.file(source))

    def _parse(self, path: Path) -> Any:
        try:
            with path.open("rb") as file:
                return parse_xml(file.read(MOST_XML_BYTES + 1), str(path))
        except OSError as error:
            raise InputError(f"cannot be read ({error.strerror}).", path) from None


def read_number(text: str | None) -> float:
    try:
        number = float({"true": "1", "false": "0"}.get(str(text), str(text)))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"has {text!r} where a finite number belongs.")
    return number
