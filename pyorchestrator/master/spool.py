"""Rows of samples, kept on disk so that a long run needs no more memory than a short one."""

import tempfile
import weakref
from collections.abc import Iterator
from ctypes import Structure, c_int64, c_void_p

import numpy as np

from pyorchestrator.fmi.access import Array
from pyorchestrator.master.clock import NEVER, next_multiple

ROWS_IN_MEMORY = 2048

Extents = tuple[tuple[int, int], ...]  # the first row and the number of rows of each piece of the file


class _Cursor(Structure):
    """As Samples in runtime/master/rows.c, which adds rows to the buffer too."""

    _fields_ = (("rows", c_void_p), *((name, c_int64) for name in ("next", "interval", "count", "capacity")))


class Spool:
    """A sample is due at every multiple of `interval` ticks, and next at `cursor.next`.

    The file only grows, so that `extents` taken earlier stay valid after a `rewind`.
    """

    def __init__(self, width: int, interval: int) -> None:
        self.width = width
        self._file = tempfile.TemporaryFile()  # noqa: SIM115  it lives as long as the spool
        weakref.finalize(self, self._file.close)
        self._buffer = np.empty((ROWS_IN_MEMORY, width))
        self.cursor = _Cursor(self._buffer.ctypes.data, NEVER, interval, 0, ROWS_IN_MEMORY)
        self._written = 0
        self._extents: Extents = ()

    def move_to(self, time: int) -> None:
        self.cursor.next = next_multiple(time, self.cursor.interval)

    def append(self, row: Array) -> None:
        self.make_room()
        self._buffer[self.cursor.count] = row
        self.cursor.count += 1

    def append_until(self, time: int, row: Array) -> None:
        """Let `row` stand for each sample that is due by `time`."""
        while self.cursor.next <= time:
            self.append(row)
            self.cursor.next += self.cursor.interval

    def make_room(self) -> None:
        if self.cursor.count == ROWS_IN_MEMORY:
            self.extents()

    def extend(self, rows: Array) -> None:
        self._file.seek(0, 2)
        self._file.write(rows.reshape(-1).data)
        first, count = self._extents[-1] if self._extents else (self._written, 0)
        joined = first + count == self._written
        piece = (first, count + len(rows)) if joined else (self._written, len(rows))
        self._extents = (*(self._extents[:-1] if joined else self._extents), piece)
        self._written += len(rows)

    def extents(self) -> Extents:
        if self.cursor.count:
            self.extend(self._buffer[: self.cursor.count])
            self.cursor.count = 0
        return self._extents

    def rewind(self, extents: Extents) -> None:
        self.cursor.count, self._extents = 0, extents

    def pieces(self, extents: Extents) -> Iterator[Array]:
        for first, count in extents:
            for start in range(first, first + count, ROWS_IN_MEMORY):
                rows = np.empty((min(ROWS_IN_MEMORY, first + count - start), self.width))
                self._file.seek(start * self.width * rows.itemsize)
                self._file.readinto(rows.reshape(-1).data)
                yield rows


def row_count(extents: Extents) -> int:
    return sum(count for _, count in extents)


def read_columns(spool: Spool, extents: Extents, first: int, last: int) -> Array:
    """Return the columns from `first` up to `last`, each as a row."""
    columns, filled = np.empty((last - first, row_count(extents))), 0
    for rows in spool.pieces(extents):
        columns[:, filled : filled + len(rows)] = rows[:, first:last].T
        filled += len(rows)
    return columns
