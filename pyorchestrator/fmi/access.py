"""Reads and writes a fixed list of an FMU's numbers, with one call for each type."""

from collections.abc import Sequence
from ctypes import c_size_t, c_void_p
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.archives.fmu import Value, Variable
from pyorchestrator.fmi.calls import Calls

Array = NDArray[np.float64]

_ACCESSED_AS = {2: {"Enumeration": "Integer"}, 3: {"Enumeration": "Int64"}}


class Access:
    def __init__(self, calls: Calls, variables: Sequence[Variable]) -> None:
        places: dict[str, list[int]] = {}
        for place, variable in enumerate(variables):
            places.setdefault(_ACCESSED_AS[calls.version].get(variable.type, variable.type), []).append(place)
        self._count = len(variables)
        self._groups = [_TypeGroup(calls, kind, positions, variables) for kind, positions in places.items()]
        self._partial = [group for group in self._groups if group.is_partial]

    def get(self) -> Array:
        if len(self._groups) == 1:  # the usual case, which a controller asks for at every sample
            (group,) = self._groups
            group.fetch()
            return group.buffer[group.picks].astype(float, copy=False)
        values = np.empty(self._count)
        for group in self._groups:
            group.fetch()
            values[group.places] = group.buffer[group.picks]
        return values

    def set(self, values: Array) -> None:
        """Integers and Booleans are rounded. The caller keeps the values within their limits."""
        self._complete_arrays()
        for group in self._groups:
            numbers = values[group.places]
            if group.kind == "Boolean":
                group.put(numbers >= 0.5)
            else:
                group.put(numbers if group.is_real else numbers.round())

    def set_exactly(self, values: Sequence[Value]) -> None:
        """Set values that are not in an array of floats, in which a 64-bit integer would lose digits."""
        self._complete_arrays()
        for group in self._groups:
            numbers: list[Any] = [values[place] for place in group.places]
            group.put(numbers if group.is_real else list(map(round, numbers)))

    def _complete_arrays(self) -> None:
        """An array is set as a whole, so its other elements keep the values that they have at first."""
        while self._partial:
            self._partial.pop().fetch()


class _TypeGroup:
    """The variables of one type. The elements of an FMI 3.0 array share a reference, and move together."""

    def __init__(self, calls: Calls, kind: str, places: list[int], variables: Sequence[Variable]) -> None:
        self._calls, self.kind, self.places = calls, kind, np.array(places)
        members = [variables[place] for place in places]
        offsets: dict[int, int] = {}  # in the buffer, by value reference
        size = 0
        for variable in members:
            if variable.reference not in offsets:
                offsets[variable.reference] = size
                size += variable.size
        self.picks = np.array([offsets[variable.reference] + variable.index for variable in members])
        self.buffer = np.zeros(size, _number_type(kind, calls.version))
        self.is_real = self.buffer.dtype.kind == "f"
        self.is_partial = len(set(self.picks.tolist())) < size
        # Each pointer keeps its array alive.
        references = np.array(list(offsets), np.uintc).ctypes.data_as(c_void_p)
        self._arguments = [references, c_size_t(len(offsets)), self.buffer.ctypes.data_as(c_void_p)]
        if calls.version == 3:
            self._arguments.append(c_size_t(size))

    def fetch(self) -> None:
        self._calls.call("Get" + self.kind, *self._arguments)

    def put(self, values: Any) -> None:
        self.buffer[self.picks] = values
        self._calls.call("Set" + self.kind, *self._arguments)


def _number_type(kind: str, version: int) -> Any:
    if version == 2:
        return np.float64 if kind == "Real" else np.intc
    return np.bool_ if kind == "Boolean" else np.dtype(kind.lower())
