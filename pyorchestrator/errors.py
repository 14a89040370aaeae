"""The errors that users see as one message, with no traceback."""

import difflib
from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path

_MOST_OFFERED = 20  # names in one message


class PlantwideError(Exception):
    """The base of all errors that the command reports as a message, without a traceback."""

    status = 1  # with which the command exits


class InputError(PlantwideError):
    """A fault in a file, a name or a value that the user gave. The command exits with status 2."""

    status = 2

    def __init__(self, message: str, file: Path | str | None = None, line: int | None = None) -> None:
        if file is not None:
            message = f"{file}: {message}" if line is None else f"{file}:{line}: {message}"
        super().__init__(message)
        self.file = file


class BuildError(PlantwideError):
    """A compiler is missing, or failed on a sound model. The command exits with status 1."""


class SimulationError(PlantwideError):
    """A run could not go on. The command exits with status 1."""


class Page(StrEnum):
    """The pages of the manual that messages point to."""

    EQUILIBRIA = "docs/explanation/equilibria.md"
    EVALUATION = "docs/reference/evaluation.md"
    FIT_FILES = "docs/reference/fit-files.md"
    IMPORT_FMUS = "docs/how-to/import-fmus.md"
    INFLUENTS = "docs/reference/influents.md"
    INTERFACES = "docs/reference/interfaces.md"
    LOGS = "docs/how-to/control.md"
    MATRICES = "docs/reference/matrices.md"
    MODEL_EXCHANGE = "docs/how-to/model-exchange.md"
    PLANT_FILES = "docs/reference/plant-files.md"
    PLANT_KEYS = "docs/reference/plant-keys.md"
    SHIPPED_MATRICES = "docs/reference/shipped-matrices.md"
    SWEEPS = "docs/how-to/sweeps.md"
    TRANSFORMATIONS = "docs/reference/transformations.md"
    UNITS = "docs/reference/units.md"


def see(page: Page) -> str:
    """Return the sentence that ends a message with the page that helps."""
    return f"See {page}."


def nearest_name(name: str, known: Iterable[str]) -> str | None:
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    nearest = difflib.get_close_matches(str(name).lower(), by_lower_case, n=1)
    return by_lower_case[nearest[0]] if nearest else None


def suggest(name: str, known: Iterable[str], page: Page | None = None) -> str:
    """Offer the nearest known name, or list the known ones. Then point to `page`, if there is one."""
    offer = _offer(name, list(known))
    return f"{offer} {see(page)}" if page else offer


def _offer(name: str, names: list[str]) -> str:
    if nearest := nearest_name(name, names):
        return f"Did you mean '{nearest}'?"
    if not names:
        return "There are none."
    return "Choose from: " + ", ".join(names[:_MOST_OFFERED]) + (", …" if len(names) > _MOST_OFFERED else ".")


def as_argument(path: Path | str) -> str:
    """Write a path for a command in a message. Double quotes suit every system's shell."""
    return f'"{path}"' if " " in str(path) else str(path)
