"""The master counts time in whole ticks, so that steps never drift."""

import numpy as np

SECOND = 1000
MINUTE = 60 * SECOND
DAY = 1440 * MINUTE
NEVER = 2**62
SAME_TIME = 1e-3  # relative; files give two hours as 0.08333 days


def from_days(days: float) -> int:
    """Return ticks. Days that are a rounded number of seconds, as 0.0104167 is 900, give those seconds."""
    seconds = round(exact := days * (DAY // SECOND))
    decimals = len(np.format_float_positional(days).partition(".")[2])
    stands_for_it = (
        round(seconds / (DAY // SECOND), decimals) == days and abs(seconds - exact) <= SAME_TIME * exact
    )
    return seconds * SECOND if stands_for_it else round(days * DAY)


def from_minutes(minutes: float) -> int:
    return round(minutes * MINUTE)


def next_multiple(time: int, step: int) -> int:
    return (time // step + 1) * step
