"""The parts of a plant that work by the clock, and the cycle in which they repeat together.

A timer is any block with the parameters `first`, `period` and `duration`, in days. A relay has `first`,
`interval` and `y_below`. Both wait for their day `first`, so one that has always run is given an early one.
Each phase of a batch reactor counts as a timer that has always run.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import filterfalse

from pyorchestrator.master.batches import batch_phases, is_batch_reactor
from pyorchestrator.master.clock import DAY, MINUTE, SAME_TIME, SECOND, from_minutes
from pyorchestrator.plant import Plant, Unit

FIRST_DAY = -10_000  # of the search for the steady state; noise, which begins on day 0, is quiet then
SEASON = 90 * DAY  # a timer with a longer period, which begins after day 0, marks a season or a single event
LONGEST_PERIOD = 400 * DAY  # the search has time for ten of these
LONGEST_COMMON = 60 * DAY  # past this, means over a long run are found sooner than the common cycle
LONGEST_INTERVAL = 15 * MINUTE  # between samples, however few of them go to the files
BATCH_INTERVAL = 5 * MINUTE  # the same where a batch reactor swings through its whole range in hours
SAMPLES_IN_CYCLE = 20_000  # of a timer's steady cycle, or one a minute if that is fewer
SAMPLES_IN_PHASE = 50  # of a timer that switches between samples


@dataclass(frozen=True)
class Timer:
    """Times are in ticks. A relay has no `duration`: it decides at every `period`."""

    unit: str
    prefix: str  # of its parameters, where it is a part of the unit
    first: int
    period: int
    duration: int | None
    is_running: bool  # in the steady state

    @property
    def name(self) -> str:
        return f"{self.unit}.{self.prefix}".removesuffix(".")

    @property
    def shortest_phase(self) -> int:
        """On or off. It is 0 or less for a relay, and for a timer that stays on."""
        return min(self.duration, self.period - self.duration) if self.duration else 0

    @property
    def instants(self) -> tuple[int, ...]:
        """It switches only at multiples of the greatest common divisor of these."""
        return (self.first, self.period, self.duration) if self.duration else ()


def timers_of(plant: Plant) -> list[Timer]:
    timers: list[Timer] = []
    for unit in plant.units.values():
        timers += _timers(plant, unit)
        timers += [Timer(unit.name, "", *phase, is_running=True) for phase in batch_phases(unit)]
    return timers


def timer_settings(plant: Plant, unit: Unit) -> dict[str, float]:
    """Return the times of a unit's timers as the master counts them, in the units of their parameters."""
    settings = {}
    for timer in _timers(plant, unit):
        earliest = FIRST_DAY * DAY - 2 * LONGEST_PERIOD
        periods_earlier = max(0, (timer.first - earliest) // timer.period) if timer.is_running else 0
        settings[f"{timer.prefix}first"] = (timer.first - periods_earlier * timer.period) / DAY
        if timer.duration is None:
            settings[f"{timer.prefix}interval"] = timer.period / MINUTE
        else:
            settings[f"{timer.prefix}period"] = timer.period / DAY
            settings[f"{timer.prefix}duration"] = timer.duration / DAY
    return settings


def periods_of(plant: Plant) -> list[int]:
    """Return the periods of the running timers, of units with a `cycle` in hours, and of the protocol."""
    periods = [timer.period for timer in timers_of(plant) if timer.is_running and timer.duration]
    for unit in filterfalse(is_batch_reactor, plant.units.values()):
        entry = unit.outline.having("parameter").get("cycle")
        if entry and entry.unit == "h" and (hours := unit.values.get("cycle", entry.default)):
            periods.append(from_minutes(60 * hours))
    return [*periods, from_minutes(plant.protocol.cycle)] if plant.protocol.cycle else periods


def common_cycle(plant: Plant, steps: Iterable[int] = ()) -> int | None:
    """Return the ticks after which the plant and `steps` repeat: 0 if it stands still, None if never."""
    if any(timer.is_running and timer.duration is None for timer in timers_of(plant)):
        return None
    if not (periods := periods_of(plant)):
        return 0
    cycle = math.lcm(*periods, *steps)
    return cycle if cycle <= max(LONGEST_COMMON, *periods) else None


def usual_interval(between_rows: int) -> int:
    return between_rows // math.ceil(between_rows / LONGEST_INTERVAL)


def sample_interval(plant: Plant, between_rows: int) -> int:
    """Return a part of `between_rows` with which the samples catch each timer's true share of time on."""
    usual = usual_interval(between_rows)
    if any(map(is_batch_reactor, plant.units.values())):
        usual = _divisor(between_rows, BATCH_INTERVAL)
    timers = [timer for timer in timers_of(plant) if 0 < timer.shortest_phase < SAMPLES_IN_PHASE * usual]
    if not timers:
        return usual
    enough = max(SECOND, min(timer.shortest_phase for timer in timers) // SAMPLES_IN_PHASE)
    exact = math.gcd(between_rows, *(instant for timer in timers for instant in timer.instants))
    if exact >= min(enough, MINUTE):  # every switch falls on a sample
        return _divisor(exact, usual)
    return _divisor(between_rows, enough)


def cycle_interval(plant: Plant, span: int, interval: int) -> int:
    """Return the time between the samples of a steady cycle. What a timer drives changes within minutes."""
    if any(timer.is_running for timer in timers_of(plant)):
        interval = _divisor(interval, max(MINUTE, span // SAMPLES_IN_CYCLE))
    return _divisor(span, interval) if span < SAMPLES_IN_CYCLE // 10 * interval else interval


def _divisor(whole: int, most: int) -> int:
    """Return the greatest divisor of `whole` that is not above `most`."""
    return next(ticks for ticks in range(min(whole, most), 0, -1) if whole % ticks == 0)


def in_words(ticks: int) -> str:
    return f"{ticks / DAY:.6g} days" if ticks > 2 * DAY else f"{ticks / MINUTE:.6g} minutes"


def _timers(plant: Plant, unit: Unit) -> Iterator[Timer]:
    """A timer that is on for ever from day 0, or never, needs no clock."""
    parameters = {} if unit.foreign else unit.outline.having("parameter")

    def ticks(name: str, kind: str = "d") -> int | None:
        entry = parameters.get(name)
        value = unit.values.get(name, entry.default) if entry and entry.unit == kind else None
        return _ticks(value * {"d": DAY, "min": MINUTE}[kind]) if isinstance(value, int | float) else None

    for prefix in [name.removesuffix("first") for name in parameters if name.rpartition(".")[2] == "first"]:
        first, period, duration = (ticks(prefix + name) for name in ("first", "period", "duration"))
        if first is None:
            continue
        if f"{prefix}y_below" in parameters and (interval := ticks(f"{prefix}interval", "min")):
            yield Timer(unit.name, prefix, first, interval, None, first <= 0 or plant.is_long_run)
        elif period and duration and (duration < period or first > 0):
            has_begun = first < period or plant.is_long_run
            repeats = duration < period <= (LONGEST_PERIOD if first <= 0 else SEASON)
            yield Timer(unit.name, prefix, first, period, duration, has_begun and repeats)


def _ticks(exact: float) -> int:
    """Round to a second, unless the time is too short for that."""
    whole = round(exact / SECOND) * SECOND
    return whole if abs(whole - exact) <= SAME_TIME * abs(exact) else round(exact)
