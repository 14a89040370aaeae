"""What is asked of a file of measurements, and what it answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from pyorchestrator.errors import InputError, Page, see


@dataclass(frozen=True)
class Wanted:
    column: str  # a heading or a log's tag, with or without its unit
    unit: str  # to convert to; if empty, the numbers are taken as they are
    variable: str = ""  # such as S_NH; it tells what a unit such as g/m3 is measured as
    stated_unit: str = ""  # of the column, in place of the file's
    where: Mapping[str, str] = field(default_factory=dict)  # only rows with this text under this heading


@dataclass(frozen=True)
class Samples:
    times: np.ndarray  # d, never falling; of the calendar if `is_dated`, and zeros unless `is_timed`
    values: np.ndarray  # in the wanted unit; gaps are left out
    censored: np.ndarray  # -1 below a limit, 1 above one, or else 0; the value is then the limit
    lines: np.ndarray  # each sample's row in the file
    scale: float  # wanted units per unit of the column
    is_dated: bool
    is_timed: bool
    heading: str


@dataclass(frozen=True)
class SampleFile:
    samples: list[Samples]  # in the order in which they were wanted
    sheet: str
    notes: list[str]  # what was assumed
    warnings: list[str]  # why a result may be wrong


class ColumnError(InputError):
    """The file cannot give what the `Wanted` at `index` asks for. The caller puts its own place first."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


class OptionError(InputError):
    """The option at `keys`, such as `("units", "time")`, would do nothing. The caller adds its place."""

    def __init__(self, key: str, reason: str) -> None:
        super().__init__(f"read.{key} would do nothing, as {reason}. Leave it out. {see(Page.FIT_FILES)}")
        self.keys = tuple(key.split(".", 1))
