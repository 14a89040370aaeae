"""What a user can state about a file that the file leaves open."""

import json
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal, Self

from pydantic import Field, ValidationError

from pyorchestrator.documents import Table, explain
from pyorchestrator.errors import InputError, Page
from pyorchestrator.series.tables.dates import DateOrder
from pyorchestrator.series.tables.numbers import DecimalMark

SKIP = "-"  # in place of a name, leaves a column out

_offers_table = ContextVar("offers_table", default=False)


class ReadOptions(Table):
    manual_page = Page.PLANT_KEYS

    columns: list[str] | None = Field(
        default=None, description="Every column's name, in order; '-' leaves one out"
    )
    rename: dict[str, str] = Field(default={}, description="A name for a heading; '-' leaves the column out")
    units: dict[str, str] = Field(default={}, description="The unit of a column, by its name")
    decimal: DecimalMark | None = Field(default=None, description="The decimal mark")
    dates: DateOrder | None = Field(default=None, description="The order of day, month and year")
    encoding: str | None = Field(default=None, description="The code page of text that is not Unicode")
    sheet: str | None = Field(
        default=None, description="The sheet, MATLAB variable or Modelica table to read"
    )
    gaps: Literal["refuse", "interpolate"] = Field(
        default="refuse", description="What to do about empty cells and missing rows"
    )
    bad_rows: Literal["refuse", "gaps"] = Field(
        default="refuse",
        description="Whether values that are unreadable, impossible or contradictory are bridged as gaps",
    )
    negatives: Literal["refuse", "keep", "zero"] = Field(
        default="refuse", description="What to do about negative concentrations"
    )
    sort: bool = Field(default=False, description="Put the rows in order of time")

    @property
    def skips_bad(self) -> bool:
        return self.bad_rows == "gaps"

    @property
    def bridges_gaps(self) -> bool:
        return self.gaps == "interpolate" or self.skips_bad

    @property
    def stated(self) -> list[str]:
        """The keys that are set, such as `dates` and `units.Q`."""
        keys = []
        for key, value in self.model_dump(exclude_unset=True).items():
            keys += [f"{key}.{entry}" for entry in value] if isinstance(value, dict) else [key]
        return keys

    def with_flags(self, flags: Iterable[str]) -> Self:
        """Apply `--read KEY=VALUE` flags, such as `dates=day-first` or `units.Q=L/s`."""
        stated = self.model_dump(exclude_unset=True)
        for flag in flags:
            key, equals, value = (part.strip() for part in flag.partition("="))
            table, dot, entry = key.partition(".")
            if not equals or not key:
                raise InputError(f"--read {flag}: write KEY=VALUE, such as dates=day-first.")
            if dot:
                earlier = stated.get(table)
                stated[table] = (earlier if isinstance(earlier, dict) else {}) | {entry: value}
            elif key == "columns":
                stated[key] = [name.strip() for name in value.split("," if "," in value else None)]
            else:
                stated[key] = value
        try:
            return self.model_validate(stated)
        except ValidationError as error:
            raise InputError(f"--read {explain(error, type(self))[1]}") from None


@contextmanager
def offering_table() -> Iterator[None]:
    """Let messages offer settings as lines of a `[read]` table, for a command that has no `--read`."""
    token = _offers_table.set(True)
    try:
        yield
    finally:
        _offers_table.reset(token)


def _as_toml(setting: str) -> str:
    key, _, text = setting.rpartition("=")
    parts = [
        part if re.fullmatch(r"[\w-]+", part, re.ASCII) else json.dumps(part, ensure_ascii=False)
        for part in key.split(".", 1)
    ]
    value = text.split(",") if key == "columns" else text
    return f"{'.'.join(parts)} = {json.dumps(value, ensure_ascii=False)}"


def flag(setting: str) -> str:
    """Write a setting as a message offers it."""
    if _offers_table.get():
        return f"{_as_toml(setting)} under [read]"
    plain = all(character.isalnum() or character in "=.,/_-" for character in setting)
    return f"--read {setting}" if plain else f'--read "{setting}"'


def rename_flag(heading: str, name: str) -> str:
    return flag(f"rename.{heading}={name}")


def skip_flag(heading: str) -> str:
    return rename_flag(heading, SKIP)
