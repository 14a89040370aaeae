"""Packs a series into about half a byte for each sample. `templates/zoom.js` unpacks it.

Each number becomes a whole code that rises with it. A smooth series leaves small second differences of
its codes, whose higher bytes are zero, and so deflate to almost nothing.
"""

import base64
import math
import zlib
from dataclasses import dataclass

import numpy as np

LEAST_DIGITS, MOST_DIGITS = 4, 7  # significant ones; the CSV files have seven
RANGE_DIGITS = 3  # a series that hardly varies gets digits enough for this many of its range
DECADES = 6  # below a series' greatest value; smaller numbers have fewer digits
TIME_DIGITS = 9  # of the time that the series spans
GAP = 2**28  # the code of what is not finite


@dataclass(frozen=True)
class Times:
    """A time is `start + code * 10**power`."""

    codes: str
    start: float
    power: int


@dataclass(frozen=True)
class Values:
    """Codes count the numbers of `digits` significant digits, whose last digit is at least `10**power`."""

    codes: str
    digits: int
    power: int
    gap: int = GAP


def pack_times(times: np.ndarray) -> Times:
    power = math.ceil(math.log10(times[-1] - times[0] or 1)) - TIME_DIGITS
    return Times(_deflate(np.rint((times - times[0]) / 10.0**power)), float(times[0]), power)


def pack_values(values: np.ndarray) -> Values:
    finite = np.isfinite(values)
    sizes = np.abs(np.where(finite, values, 0))
    greatest = max(float(sizes.max()), 1e-200)
    digits = _digits(greatest, float(np.ptp(values[finite])) if finite.any() else 0)
    lowest_decade = math.floor(math.log10(greatest)) - DECADES
    power = lowest_decade - (digits - 1)
    decades = np.floor(np.log10(np.maximum(sizes / 10.0**lowest_decade, 1))).astype(int)
    steps = 10.0 ** (power + np.arange(DECADES + 2))
    codes = np.rint(sizes / steps[decades]) + decades * 9 * 10 ** (digits - 1)
    return Values(_deflate(np.where(finite, np.copysign(codes, values), GAP)), digits, power)


def _digits(greatest: float, spread: float) -> int:
    before_the_point = math.floor(math.log10(greatest)) + 1
    for_the_range = math.ceil(math.log10(greatest / spread)) + RANGE_DIGITS if spread else 0
    return min(max(LEAST_DIGITS, before_the_point, for_the_range), MOST_DIGITS)


def _deflate(codes: np.ndarray) -> str:
    bends = np.diff(codes.astype(np.int32), 2, prepend=np.zeros(2, np.int32)).view(np.int32)
    unsigned = ((bends << 1) ^ (bends >> 31)).astype("<i4")  # 0, -1, 1, -2 become 0, 1, 2, 3
    planes = unsigned.view(np.uint8).reshape(-1, 4).T.tobytes()  # the lowest byte of each, then the next
    packer = zlib.compressobj(strategy=zlib.Z_RLE)  # a third of the default's time, for 6 % more bytes
    return base64.b64encode(packer.compress(planes) + packer.flush()).decode()
