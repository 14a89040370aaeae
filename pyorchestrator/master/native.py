"""The arithmetic that the master repeats for every step or sample, from compiler/runtime/master."""

from ctypes import c_double, c_int64, c_void_p
from typing import Any

from pyorchestrator.fmi.binaries import runtime_library


def step_library() -> Any:
    library = runtime_library("master", ["master/links.c", "master/rows.c", "master/text.c"])
    library.link_hand_over.restype = library.link_predict.restype = None
    library.rows_advance.argtypes, library.rows_advance.restype = (c_void_p, c_int64, c_int64), c_int64
    library.link_misplaced.restype, library.text_lines.restype = c_double, c_int64
    return library
