"""The errors that users see as one message, with no traceback."""

import difflib
from collections.abc import Iterable
from pathlib import Path


class PlantwideError(Exception):
    """The base of all errors that the command reports as a message, without a traceback."""

    status = 1  # with which the command exits


class InputError(PlantwideError):
    """A fault in a file, a name or a value that the user gave. The command exits with status 2."""

    status = 2

    def __init__(self, message: str, file: Path | str | None = None, line: int | None = None) -> None:
        place = "" if file is None else f"{file}: " if line is None else f"{file}:{line}: "
        super().__init__(place + message)
        self.file = file


class BuildError(PlantwideError):
    """A compiler is missing, or failed on a sound model. The command exits with status 1."""


class SimulationError(PlantwideError):
    """A run could not go on. The command exits with status 1."""


def nearest_name(name: str, known: Iterable[str]) -> str | None:
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    nearest = difflib.get_close_matches(str(name).lower(), by_lower_case, n=1)
    return by_lower_case[nearest[0]] if nearest else None


def suggest(name: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the nearest known name, or lists the known ones."""
    names = list(known)
    if nearest := nearest_name(name, names):
        return f"Did you mean '{nearest}'?"
    if not names:
        return "There are none."
    return "Choose from: " + ", ".join(names[:20]) + (", …" if len(names) > 20 else ".")


def as_argument(path: Path | str) -> str:
    """Write a path for a command in a message. Double quotes suit every system's shell."""
    return f'"{path}"' if " " in str(path) else str(path)
