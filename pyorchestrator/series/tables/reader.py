"""Opens a table by what its bytes are, whatever its name ends in."""

import bz2
import codecs
import gzip
import io
import lzma
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import note_use
from pyorchestrator.series.tables.delimited import check_size, delimited_sheet
from pyorchestrator.series.tables.matlab import is_matlab, matlab_sheets
from pyorchestrator.series.tables.modelica import modelica_sheets
from pyorchestrator.series.tables.sheet import MAX_BYTES, Sheet, too_large

WINDOWS_ENCODING = "cp1252"

_SIZE_LIMIT = f"{MAX_BYTES // 10**6} MB"
_PACKINGS: dict[bytes, Callable[[io.BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"\xfd7zXZ": lzma.open,
    b"BZh": bz2.open,
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def read_table(path: Path, sheet: str | None = None, encoding: str | None = None) -> Sheet:
    """Read a text table, or the first or the named sheet of a workbook."""
    return read_sheets(path, sheet, encoding)[0]


def read_sheets(
    path: Path, sheet: str | None = None, encoding: str | None = None, content: bytes | None = None
) -> list[Sheet]:
    """Read a text table, or the visible tables of a file that has several, or its one named `sheet`.

    `encoding` serves text that has no byte-order mark. `content` is the file's bytes, if already read.
    """
    raw = _unpack(read_bytes(path) if content is None else content, path)
    if raw.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or a password-protected Excel file. Save it as plain xlsx or CSV.", path)
    visible, hidden = _sheets(path, raw, encoding)
    if sheet is None or (visible and visible[0].kind == "text"):
        return visible or hidden
    named = {table.name: table for table in visible + hidden}
    if sheet not in named:
        raise InputError(f"has no sheet '{sheet}'. {suggest(sheet, named)}", path)
    return [named[sheet]]


def _sheets(path: Path, raw: bytes, encoding: str | None) -> tuple[list[Sheet], list[Sheet]]:
    """Return the visible sheets and the hidden ones."""
    if raw.startswith(b"PK\x03\x04"):
        from pyorchestrator.series.tables.workbook import workbook_sheets

        return workbook_sheets(path, raw)
    if is_matlab(raw):
        return matlab_sheets(path, raw), []
    text, assumed_encoding = _decode(raw, encoding, path)
    check_size(path, text)
    return modelica_sheets(path, text) or [delimited_sheet(path, text, assumed_encoding)], []


def read_bytes(path: Path) -> bytes:
    note_use(path)
    try:
        if path.stat().st_size <= MAX_BYTES:
            with path.open("rb") as file:
                if len(raw := file.read(MAX_BYTES + 1)) <= MAX_BYTES:
                    return raw
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}).", path) from None
    raise too_large(path, _SIZE_LIMIT)


def _unpack(raw: bytes, path: Path) -> bytes:
    opener = next((opener for mark, opener in _PACKINGS.items() if raw.startswith(mark)), None)
    if opener is None:
        return raw
    try:
        with opener(io.BytesIO(raw)) as packed:
            unpacked = packed.read(MAX_BYTES + 1)
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise InputError(f"cannot be unpacked ({error}). Compress or copy it again.", path) from None
    if len(unpacked) > MAX_BYTES:
        raise too_large(path, f"{_SIZE_LIMIT} once unpacked")
    return unpacked


def _decode(raw: bytes, stated: str | None, path: Path) -> tuple[str, str]:
    """Return the text, and its encoding if that had to be assumed."""
    encoding = next((name for mark, name in _MARKS.items() if raw.startswith(mark)), stated)
    if encoding is None and b"\0" in raw[:2]:
        encoding = "utf-16-be" if raw[0] == 0 else "utf-16-le"
    assumed = ""
    try:
        text = raw.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(f"'{encoding}' is not a text encoding. Try cp1250 or utf-8.", path) from None
    except UnicodeError:
        if encoding:
            raise InputError(f"is not {encoding} text. Save it as UTF-8.", path) from None
        text = raw.decode("utf-8", errors="replace")
        # Digits are the same in every code page, so only a name or a unit can come out wrong.
        if text.replace("\ufffd", "").isascii():  # or else it is UTF-8 with a stray byte
            text, assumed = raw.decode(WINDOWS_ENCODING, errors="replace"), WINDOWS_ENCODING
    if "\0" in text:
        row = text.count("\n", 0, text.index("\0")) + 1
        fault = f"row {row} holds a zero byte, so the file is damaged, or is not text, xlsx or MATLAB"
        raise InputError(f"{fault}. Save the table as CSV or xlsx.", path)
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a"), assumed
