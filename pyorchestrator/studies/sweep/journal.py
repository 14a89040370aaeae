"""Keeps each case's outcome on disk from the moment that it arrives, so that a sweep can resume."""

import json
import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from pyorchestrator.errors import InputError

FORMAT = 1


@dataclass(frozen=True)
class Outcome:
    """A case's figures, or the reason why it has none."""

    figures: dict[str, float] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    error: str = ""
    notes: list[str] = field(default_factory=list)
    series: list[list[float]] = field(default_factory=list)  # of a fit's trial


class Journal:
    """Outcomes by the key of their case. Each is written whole or not at all."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection

    def add(self, key: str, outcome: Outcome) -> None:
        packed = zlib.compress(json.dumps(vars(outcome)).encode(), 1)
        self._connection.execute("REPLACE INTO cases VALUES (?, ?, ?)", (key, not outcome.error, packed))

    def succeeded(self, key: str) -> bool:
        query = "SELECT 1 FROM cases WHERE key = ? AND succeeded"
        return self._connection.execute(query, (key,)).fetchone() is not None

    def outcome(self, key: str) -> Outcome:
        (packed,) = self._connection.execute("SELECT outcome FROM cases WHERE key = ?", (key,)).fetchone()
        return Outcome(**json.loads(zlib.decompress(packed)))


@contextmanager
def open_journal(path: Path) -> Iterator[Journal]:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot be made ({error.strerror}). Choose another folder.", path.parent) from None
    try:
        with closing(sqlite3.connect(path, timeout=60, isolation_level=None)) as connection:
            (version,) = connection.execute("PRAGMA user_version").fetchone()
            if version > FORMAT:
                raise InputError(
                    f"has format {version}, and this release reads {FORMAT}. Upgrade Plantwide.", path
                )
            connection.execute(f"PRAGMA user_version = {FORMAT}")
            connection.execute("CREATE TABLE IF NOT EXISTS cases (key TEXT PRIMARY KEY, succeeded, outcome)")
            yield Journal(connection)
    except sqlite3.DatabaseError as error:
        message = (
            f"cannot keep the finished cases ({error}). Make room, move it away, or choose another folder."
        )
        raise InputError(message, path) from None
