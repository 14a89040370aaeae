"""The arithmetic that the master repeats at every step, compiled from compiler/runtime/master."""

from ctypes import c_double, c_int64, c_void_p
from typing import Any

from pyorchestrator.fmi.binaries import runtime_library


def step_library() -> Any:
    library = runtime_library("master", ["master/links.c", "master/rows.c"])
    library.link_hand_over.restype = library.link_predict.restype = None
    library.rows_advance.argtypes, library.rows_advance.restype = (c_void_p, c_int64, c_int64), c_int64
    library.link_misplaced.restype = c_double
    return library
