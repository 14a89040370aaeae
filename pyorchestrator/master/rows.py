"""Steps one of our own FMUs with one native call, through any number of influent rows and samples."""

import ctypes
from collections.abc import Callable, Mapping, Sequence
from ctypes import Structure, addressof, c_int64, c_size_t, c_void_p
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.fmi.instance import Instance
from pyorchestrator.master.component import Array
from pyorchestrator.master.native import step_library
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.master.spool import Spool

_FUNCTIONS = ("fmi2SetReal", "fmi2SetRealInputDerivatives", "fmi2DoStep", "fmi2GetReal")


class _Transfer(Structure):
    _fields_ = (("references", c_void_p), ("values", c_void_p), ("count", c_size_t))


class _Feed(Structure):
    _fields_ = (
        *((name, c_void_p) for name in ("ticks", "values", "slopes", "inlet", "inlet_slopes")),
        *((name, c_int64) for name in ("origin", "period", "lines", "width")),
    )


class Rows(Structure):
    """As in runtime/master/rows.c. `advance(start, end)` returns the tick that it has reached.

    `fed` has the names and the array of each inlet that follows a schedule, which `follow` must give it.
    """

    _fields_ = (
        *((name, c_void_p) for name in ("instance", *_FUNCTIONS)),
        *((name, _Transfer) for name in ("given", "slopes", "shown", "watched", "guarded")),
        *((name, c_void_p) for name in ("orders", "floors", "feeds", "samples")),
        *((name, c_int64) for name in ("feed_count", "last_start", "has_failed", "is_below_floor")),
    )

    def __init__(self, instance: Instance, fed: Mapping[Any, tuple[list[str], Array]]) -> None:
        stepper = instance.driver or instance.calls  # the driver gives model exchange the same functions
        functions = (ctypes.cast(getattr(stepper.library, name), c_void_p) for name in _FUNCTIONS)
        super().__init__(stepper.handle, *functions)
        self.advance: Callable[[int, int], int] = partial(step_library().rows_advance, addressof(self))
        self._fmu, self._kept = instance.fmu, dict[object, object]()  # what the pointers point to
        names = [name for inlet_names, _ in fed.values() for name in inlet_names]
        self.transfer("slopes", names, slopes := np.zeros(len(names)))
        self.orders = self._pointer("orders", np.ones(len(names), np.intc))
        self._feeds = (_Feed * len(fed))()
        self.feeds, self.feed_count = addressof(self._feeds), len(fed)
        self._feed_of, first = dict(zip(fed, self._feeds, strict=True)), 0
        for feed, (_, inlet) in zip(self._feeds, fed.values(), strict=True):
            feed.inlet, feed.inlet_slopes = inlet.ctypes.data, slopes[first:].ctypes.data
            feed.width, first = len(inlet), first + len(inlet)

    def transfer(self, field: str, names: Sequence[str], values: Array) -> None:
        """Say which variables are `given` before each step, `shown` after the last, or `guarded`."""
        variables = [self._fmu.variables[name] for name in names]
        assert all(variable.type == "Real" for variable in variables)
        references = np.array([variable.reference for variable in variables], np.uintc)
        pointers = self._pointer((field, "references"), references), self._pointer(field, values)
        setattr(self, field, _Transfer(*pointers, len(names)))

    def guard(self, names: Sequence[str], floors: Array) -> None:
        self._guarded, self._floors = np.zeros(len(names)), floors
        self.transfer("guarded", names, self._guarded)
        self.floors = self._pointer("floors", floors)

    def lower_floors(self) -> None:
        """From now on, pause only for what is lower than it is now."""
        np.minimum(self._floors, self._guarded, out=self._floors)

    def watch(self, names: Sequence[str], spool: Spool) -> None:
        self.transfer("watched", names, np.zeros(0))
        self._kept["spool"], self.samples = spool, addressof(spool.cursor)

    def follow(self, key: object, schedule: Schedule, origin: int) -> None:
        feed = self._feed_of[key]
        feed.ticks, feed.values, feed.slopes = (
            self._pointer((key, name), np.ascontiguousarray(getattr(schedule, name)))
            for name in ("ticks", "values", "slopes")
        )
        feed.origin, feed.lines = origin, len(schedule.slopes)
        feed.period = schedule.length if schedule.repeats else 0

    def _pointer(self, key: object, array: NDArray[Any]) -> int:
        assert array.flags.c_contiguous
        self._kept[key] = array
        return array.ctypes.data
