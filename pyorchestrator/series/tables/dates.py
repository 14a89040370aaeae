"""Reads dates and times of day, and never guesses whether the day or the month comes first."""

import datetime
import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from pyorchestrator.series.tables.sheet import Cell, cell_text

DateOrder = Literal["day-first", "month-first", "year-first"]

SECONDS_A_DAY = 86400
MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")

_CLOCK = r"(?P<hour>\d{1,5}):(?P<minute>[0-5]\d)(?::(?P<second>[0-5]\d(?:[.,]\d+)?))?\s*(?P<half>[ap]m)?"
_ZONE = r"\s*(?:z|utc|gmt)?(?:(?P<ahead>[-+]\d\d):?(?P<ahead_minutes>\d\d)?)?"
_DATE = r"(?P<a>\d{1,4}|[a-z]{3,9})(?P<mark>[-/. ]) ?(?P<b>\d\d?|[a-z]{3,9})[-/., ]{1,2}(?P<c>\d{1,4})"
_WEEKDAY = r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? "
_MOMENT = re.compile(
    rf"(?:(?:{_WEEKDAY})?{_DATE}(?:[t, ]+|$)|(?P<days>\d{{1,6}}) days?,? )?(?:{_CLOCK}{_ZONE})?", re.ASCII
)
_COMPACT = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)(?:[t ]?([0-2]\d)([0-5]\d)([0-5]\d)?z?)?")


class CellError(ValueError):
    """The cell at `index` in a column cannot be read."""

    def __init__(self, index: int, reason: str) -> None:
        super().__init__(reason)
        self.index = index


class AmbiguousDate(CellError):
    """The dates make sense in more than one order."""

    def __init__(self, index: int, reason: str, orders: tuple[DateOrder, DateOrder]) -> None:
        super().__init__(index, reason)
        self.orders = orders


def is_moment(cell: Cell) -> bool:
    """Tell whether a cell looks like a date, a time of day or both."""
    return _match(cell) is not None


def has_date(cell: Cell) -> bool:
    return bool((match := _match(cell)) and match["a"])


def has_zone(cell: Cell) -> bool:
    """Tell whether a time says how far it is from UTC, and so is moved to UTC."""
    return bool((match := _match(cell)) and match["ahead"])


def read_moments(cells: Sequence[Cell], order: DateOrder | None = None, exact: bool = False) -> np.ndarray:
    """Return seconds since the start of the calendar, or since midnight for times that have no date.

    Unless `exact` is set, the order of day and month may stay open where it shifts all dates equally.
    """
    dates: dict[tuple[str, ...], int] = {}  # each distinct date, and the index of its first cell
    firsts = np.zeros(len(cells), int)
    seconds = np.zeros(len(cells))
    for index, cell in enumerate(cells):
        if (match := _match(cell)) is None or (dates and not match["a"]):
            raise CellError(index, "is not a date or a time, such as 2024-01-31 13:45")
        if match["a"]:
            firsts[index] = dates.setdefault(match.group("a", "b", "c", "mark"), index)
            if firsts[index] and len(dates) == 1:
                raise CellError(index, "has a date, and the rows above it have none")
        seconds[index] = _time_of_day(match, index)
    if not dates:
        return seconds
    days = np.zeros(len(cells))
    days[list(dates.values())] = _ordinals(dates, order, exact)
    return days[firsts] * SECONDS_A_DAY + seconds


def calendar_day(date: datetime.date) -> float:
    """Return days since the start of the calendar. A date with a time zone counts in UTC, as in a file."""
    if not isinstance(date, datetime.datetime):
        return date.toordinal()
    since_midnight = date - date.replace(hour=0, minute=0, second=0, microsecond=0)
    ahead_of_utc = date.utcoffset() or datetime.timedelta()
    return date.toordinal() + (since_midnight - ahead_of_utc) / datetime.timedelta(days=1)


def write_moment(seconds: float) -> str:
    days, rest = divmod(round(seconds), SECONDS_A_DAY)
    clock = f"{rest // 3600:02}:{rest // 60 % 60:02}"
    return (
        f"{datetime.date.fromordinal(days)} {clock}" if 0 < days <= datetime.date.max.toordinal() else clock
    )


def _match(cell: Cell) -> re.Match[str] | None:
    text = " ".join(cell_text(cell).lower().split())
    if compact := _COMPACT.fullmatch(text):
        text = "{}-{}-{} {}:{}:{}".format(*compact.groups("00"))
    match = _MOMENT.fullmatch(text)
    return match if match and (match["a"] or match["hour"]) else None


def _time_of_day(match: re.Match[str], index: int) -> float:
    if not match["hour"]:
        return 0
    hour = int(match["hour"])
    if (match["half"] and hour > 12) or (match["a"] and hour > 24):
        raise CellError(index, "has an hour that no day has")
    if match["half"]:
        hour = hour % 12 + 12 * (match["half"] == "pm")
    minutes = (int(match["days"] or 0) * 24 + hour) * 60 + int(match["minute"])
    if ahead := match["ahead"]:
        minutes -= int(ahead) * 60 + int(ahead[0] + (match["ahead_minutes"] or "0"))
    return minutes * 60 + float((match["second"] or "0").replace(",", "."))


def _ordinals(dates: dict[tuple[str, ...], int], stated: DateOrder | None, exact: bool) -> list[int]:
    """Read the dates in the one order that fits them all."""
    # Nobody puts the month first between dots.
    usual: list[DateOrder] = (
        ["day-first"] if {date[3] for date in dates} == {"."} else ["day-first", "month-first"]
    )
    orders: list[DateOrder] = [stated] if stated else [*usual, "year-first"]
    readings = {order: [_ordinal(date, order) for date in dates] for order in orders}
    valid = {order: reading for order, reading in readings.items() if all(reading)}
    firsts = list(dates.values())
    if not valid:
        reason = f"is no {stated} date" if stated else "is no date in the order of those above it"
        raise CellError(firsts[max(reading.index(0) for reading in readings.values())], reason)
    (first, chosen), *others = valid.items()
    for order, other in others:
        shifts = set(np.subtract(other, chosen))
        differs = shifts != {0} if exact else len(shifts) > 1
        # A leading two-digit year is rare. It is a rival only where it brings the dates closer together.
        if differs and (order in usual or np.ptp(other) < np.ptp(chosen)):
            place = int(np.flatnonzero(np.subtract(other, chosen))[0])
            one, two = (datetime.date.fromordinal(reading[place]) for reading in (chosen, other))
            reason = f"could be {one.day} {one:%B %Y} or {two.day} {two:%B %Y}"
            raise AmbiguousDate(
                firsts[place], f"{reason}: the order of day and month is ambiguous", (first, order)
            )
    return chosen


def _ordinal(date: tuple[str, ...], order: DateOrder) -> int:
    """Return the number of a day in the calendar, or 0 if there is no such day."""
    first, second, third, _ = date
    if first.isalpha():
        month, day, year = first, second, third
    elif len(first) == 4 or (order == "year-first" and len(third) < 4 and second.isdigit()):
        year, month, day = first, second, third
    elif order == "month-first" and second.isdigit():
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    if len(year) not in (2, 4):
        return 0
    century = 0
    if len(year) == 2:
        century = 1900 if year >= "70" else 2000
    try:
        number = int(month) if month.isdigit() else MONTHS.index(month[:3]) + 1
        return datetime.date(century + int(year), number, int(day)).toordinal()
    except ValueError:
        return 0
