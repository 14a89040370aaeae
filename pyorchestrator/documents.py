"""Reads the user's TOML files, and points at the line of a fault."""

import codecs
import re
import tomllib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, ClassVar, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError

from pyorchestrator.errors import InputError, Page, see, suggest
from pyorchestrator.files import note_use

MAX_BYTES = 4_000_000
MAX_NESTING = 32

Keys = Sequence[str | int]

_STRING_OR_COMMENT = re.compile(r'"""[\s\S]*?"""|\'\'\'[\s\S]*?\'\'\'|"(?:\\.|[^"\\\n])*"|\'[^\'\n]*\'|#.*')
_HEADER = re.compile(r"\s*(\[\[?)([^\[\]]+)\]\]?\s*(?:#.*)?$")
_KEY = re.compile(r'"([^"]*)"|\'([^\']*)\'|([\w-]+)')
_BACKSLASH = "Write a path with / in place of \\."
# Common slips in a line that is not valid TOML, and the advice for each. The first that matches counts.
_SLIPS = {
    r"^[^#\"']*[“”‘’„]": 'Use straight quotes (").',
    r'"[^"]*\\': _BACKSLASH,
    r"=\s*-?\d+,\d": "Write a number with a decimal point, and no thousands separator.",
    r"=\s*-?\.\d|=\s*-?\d+\.(?!\d)": "A decimal point needs a digit on each side.",
    r"=\s*-?\d+(\.\d+)?\s*(?![eE][-+]?\d)[A-Za-z%°]": "Write the number without a unit.",
    r"^[^#\"']*=\s*(True|False)\b": "Write true and false in lower case.",
    r"^[^#\"']*=\s*\[?\s*(?!true|false)[A-Za-z]": 'Put text in quotes, as in inlet = "tank1".',
    r"^\s*\[[^\"'\]]*(\w +\w|[^\x00-\x7f])": 'Put such a name in quotes, as in [units."tank 1"].',
}


class Table(BaseModel):
    """A table of a user's file. It refuses unknown keys and non-finite numbers."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True, defer_build=True)

    manual_page: ClassVar[Page | None] = None  # which lists the keys of this table and of those in it


TableT = TypeVar("TableT", bound=BaseModel)


@dataclass(frozen=True)
class Document:
    path: Path
    text: str
    data: dict[str, Any]

    def line(self, keys: Keys) -> int | None:
        """Return the line that defines `keys`, or else the nearest table around them."""
        wanted = [part for key in keys for part in str(key).split(".")]  # a name may be in quotes, or not
        best_depth, best_line = 0, None
        table: list[str] = []
        repeats: dict[tuple[str, ...], int] = {}
        for number, text in enumerate(self.text.split("\n"), 1):
            if header := _HEADER.match(text):
                table = found = _split_key(header[2])
                if header[1] == "[[":
                    repeats[tuple(table)] = repeats.get(tuple(table), -1) + 1
                    table = found = [*table, str(repeats[tuple(table)])]
            elif "=" in text and not text.lstrip().startswith("#"):
                found = table + _split_key(text.partition("=")[0])
            else:
                continue
            depth = min(len(found), len(wanted))
            if depth > best_depth and found[:depth] == wanted[:depth]:
                best_depth, best_line = depth, number
        return best_line

    def error(self, keys: Keys, message: str) -> InputError:
        return InputError(message, self.path, self.line(keys))

    def validate(self, schema: type[TableT]) -> TableT:
        """Check the document against a pydantic schema, and report the first fault with its line."""
        try:
            return schema.model_validate(self.data)
        except ValidationError as error:
            raise self.error(*explain(error, schema)) from None


def _plain_path(text: str) -> str:
    """TOML reads "data\\new.csv" with a line break in it."""
    if any(character < " " for character in text):
        raise ValueError(f"{text!r} has a control character. {_BACKSLASH}")
    return text


FileName = Annotated[str, AfterValidator(_plain_path)]


@contextmanager
def placing(error_at: Callable[[Keys, str], InputError], keys: Keys) -> Iterator[None]:
    """Give an error in the block the file and line of `keys`, unless it already names a file."""
    try:
        yield
    except InputError as error:
        if error.file:
            raise
        raise error_at(keys, str(error)) from None


def explain(error: ValidationError, schema: type[BaseModel]) -> tuple[Keys, str]:
    """Return the place and the wording of a validation fault.

    An unknown key is reported first, since a misspelt key also makes the right one seem missing.
    """
    fault = min(error.errors(), key=lambda entry: entry["type"] != "extra_forbidden")
    keys = fault["loc"]
    place = ".".join(str(key) for key in keys)
    page = schema.manual_page if issubclass(schema, Table) else None
    if fault["type"] == "extra_forbidden":
        return keys, f"unknown key '{place}'. {suggest(str(keys[-1]), _keys_at(schema, keys[:-1]), page)}"
    if fault["type"] == "missing":
        return keys, f"'{place}' is missing. Add it." + (f" {see(page)}" if page else "")
    message = fault["msg"].removeprefix("Value error, ")
    if fault["type"] in ("model_type", "dict_type"):
        message = f"Input should be a table, under a heading such as [{place}]"
    return keys, f"{place}: {message}" if place else message


def read_text(path: Path) -> str:
    """Read a file that a person typed: UTF-8 or UTF-16, with any line ends, up to `MAX_BYTES`."""
    note_use(path)
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot be read ({error.strerror}).", path) from None
    if len(raw) > MAX_BYTES:
        raise InputError(f"is larger than the limit of {MAX_BYTES // 10**6} MB. Split it.", path)
    wide = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = raw.decode("utf-16" if wide else "utf-8-sig")
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError("is not UTF-8 text. Save it as UTF-8.", path, line) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_document(path: Path, newest_format: int = 1) -> Document:
    """Read a TOML file whose `format` is at most `newest_format`. A file without one is format 1."""
    text = read_text(path)
    _refuse_deep_nesting(text, path)
    try:
        document = Document(path, text, tomllib.loads(text))
    except ValueError as error:
        raise _syntax_error(str(error), text, path) from None
    if fault := format_fault(document.data.get("format", 1), newest_format):
        raise document.error(["format"], fault)
    return document


def _syntax_error(reason: str, text: str, path: Path) -> InputError:
    """Before Python 3.14, tomllib gives the line only in its message."""
    place = re.search(r" \(at line (\d+), column \d+\)", reason)
    if not place:
        return InputError(f"is not valid TOML: {reason}.", path)
    line = int(place[1])
    written = text.split("\n")[line - 1][:1000]
    fix = next((f" {advice}" for slip, advice in _SLIPS.items() if re.search(slip, written)), "")
    return InputError(f"is not valid TOML: {reason.replace(place[0], '')}.{fix}", path, line)


def format_fault(version: object, newest: int = 1) -> str:
    """Say what is wrong with a file's `format`, if anything. Only a later number calls for an upgrade."""
    if type(version) is int and version > newest:
        return f"has format {version}, and this release reads up to {newest}. Upgrade Plantwide."
    if type(version) is int and version >= 1:
        return ""
    how = "without quotes" if isinstance(version, str) else "from 1 on"
    return f"has format {repr(version)[:40]}, which must be a whole number {how}. Write format = {newest}."


def _refuse_deep_nesting(text: str, path: Path) -> None:
    bare = _STRING_OR_COMMENT.sub(lambda match: "s" + "\n" * match[0].count("\n"), text)
    depth = dots = 0
    for mark in re.finditer(r"[\[\]{}.,=\n]", bare):
        depth += (mark[0] in "[{") - (mark[0] in "]}")
        dots = dots + 1 if mark[0] == "." else 0
        if max(depth, dots) > MAX_NESTING:
            line = bare.count("\n", 0, mark.start()) + 1
            raise InputError(f"nests deeper than the limit of {MAX_NESTING} levels. Flatten it.", path, line)


def _split_key(text: str) -> list[str]:
    return [part for groups in _KEY.findall(text) for part in "".join(groups).split(".")]


def _keys_at(schema: type[BaseModel], keys: Keys) -> list[str]:
    for key in keys:
        if field := schema.model_fields.get(str(key)):
            schema = _table_in(field.annotation) or schema
    return [field.alias or name for name, field in schema.model_fields.items()]


def _table_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_table_in, get_args(annotation))), None)
