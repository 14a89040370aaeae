"""Rows of samples, kept on disk so that a long run needs no more memory than a short one.

Samples arrive row by row, and are read column by column. So a full buffer is written as a block of columns.
Many of those are constant or repeat another, as the solubles in a separator's outlets do, and take no room.
"""

import os
import tempfile
import weakref
from collections.abc import Iterator
from ctypes import Structure, c_int64, c_void_p
from typing import IO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.fmi.access import Array
from pyorchestrator.master.clock import NEVER, next_multiple

ROWS_IN_MEMORY = 2048
SAMPLE = np.dtype("<f8")
_INDEX = np.dtype("<i4")


class _Block(NamedTuple):
    offset: int  # of its values in the file, in bytes
    places: NDArray[np.int32]  # of each column among those values: its first, and their number


class Extents(NamedTuple):
    """The samples up to some instant. They stay valid, as neither a block nor a row is ever overwritten."""

    blocks: tuple[_Block, ...] = ()
    latest: Array = np.empty((0, 0))  # the rows that are in no block yet


class _Cursor(Structure):
    """As Samples in runtime/master/rows.c, which adds rows to the buffer too."""

    _fields_ = (("rows", c_void_p), *((name, c_int64) for name in ("next", "interval", "count", "capacity")))


class Spool:
    """A sample is due at every multiple of `interval` ticks, and next at `cursor.next`."""

    def __init__(self, width: int, interval: int) -> None:
        self.width = width
        self._file = tempfile.TemporaryFile()  # noqa: SIM115  it lives as long as the spool
        weakref.finalize(self, self._file.close)
        self.cursor = _Cursor(None, NEVER, interval, 0, ROWS_IN_MEMORY)
        self.rewind(Extents())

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
            places, values = _pack(self._buffer)
            block = _Block(self._file.seek(0, os.SEEK_END), places)
            self._file.write(values)
            self.rewind(Extents((*self._blocks, block)))

    def extend(self, rows: Array) -> None:
        while len(rows):
            self.make_room()
            first = self.cursor.count
            fitting, rows = np.split(rows, [ROWS_IN_MEMORY - first])
            self._buffer[first : first + len(fitting)] = fitting
            self.cursor.count += len(fitting)

    def extents(self) -> Extents:
        return Extents(self._blocks, self._buffer[: self.cursor.count])

    def rewind(self, extents: Extents) -> None:
        self._blocks, self._buffer = extents.blocks, np.empty((ROWS_IN_MEMORY, self.width))
        self.cursor.rows, self.cursor.count = self._buffer.ctypes.data, 0
        self.extend(extents.latest)

    def columns(self, extents: Extents, first: int, last: int) -> Array:
        """Return the columns from `first` up to `last`, each as a row."""
        columns, filled = np.empty((last - first, row_count(extents)), SAMPLE), 0
        for offset, places in extents.blocks:
            pieces = columns[:, filled : filled + ROWS_IN_MEMORY]
            for piece, (start, count) in zip(pieces, places[first:last].tolist(), strict=True):
                self._file.seek(offset + start * SAMPLE.itemsize)
                self._file.readinto(piece[:count].data)
                if count == 1:
                    piece[1:] = piece[0]
            filled += ROWS_IN_MEMORY
        columns[:, filled:] = extents.latest[:, first:last].T
        return columns

    def dump(self, extents: Extents, file: IO[bytes]) -> None:
        """Write each block's number of rows, its places and its values."""
        for rows, places, values in self._packed(extents):
            file.write(np.append(rows, places).astype(_INDEX).tobytes())
            file.write(values)

    def load(self, file: IO[bytes]) -> None:
        """Add what `dump` has written."""
        while heading := file.read((1 + 2 * self.width) * _INDEX.itemsize):
            numbers = np.frombuffer(heading, _INDEX)
            count, places = int(numbers[0]), numbers[1:].reshape(self.width, 2)
            if (
                not 0 < count <= ROWS_IN_MEMORY
                or not 0 < _size(places) <= count * self.width * SAMPLE.itemsize
            ):
                raise ValueError("a block of samples has an impossible size")
            values, rows = np.frombuffer(file.read(_size(places)), SAMPLE), np.empty((count, self.width))
            for column, (start, length) in zip(rows.T, places.tolist(), strict=True):
                column[:] = values[start : start + length]
            self.extend(rows)

    def _packed(self, extents: Extents) -> Iterator[tuple[int, NDArray[np.int32], bytes]]:
        for offset, places in extents.blocks:
            self._file.seek(offset)
            yield ROWS_IN_MEMORY, places, self._file.read(_size(places))
        if len(extents.latest):
            yield len(extents.latest), *_pack(extents.latest)


def row_count(extents: Extents) -> int:
    return len(extents.blocks) * ROWS_IN_MEMORY + len(extents.latest)


def _pack(rows: Array) -> tuple[NDArray[np.int32], bytes]:
    """Return the places of the columns, and the values of the distinct ones. A constant column has one."""
    pieces: list[bytes] = []
    chosen = []
    for column in rows.T.astype(SAMPLE, order="C"):
        piece, first = column.tobytes(), column[:1].tobytes()
        if piece.endswith(first) and piece == first * len(column):
            piece = first
        if piece not in pieces:  # quicker than hashing, as most differ in their first bytes
            pieces.append(piece)
        chosen.append(pieces.index(piece))
    counts = np.array([len(piece) // SAMPLE.itemsize for piece in pieces], _INDEX)
    return np.column_stack([counts.cumsum() - counts, counts])[chosen].astype(_INDEX), b"".join(pieces)


def _size(places: NDArray[np.int32]) -> int:
    """Return the bytes of a block's values."""
    return int(places.sum(axis=1).max()) * SAMPLE.itemsize
