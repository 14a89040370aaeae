"""Turns a run into its Record."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from itertools import accumulate, pairwise

import numpy as np

from pyorchestrator.master.batches import batch_faults, pulsed_streams
from pyorchestrator.master.clock import DAY, MINUTE
from pyorchestrator.master.component import Accounts, Array, held, without_private
from pyorchestrator.master.interface_checks import failed_checks
from pyorchestrator.master.ledger import Ledger
from pyorchestrator.master.record import Record, Series
from pyorchestrator.master.residuals import lost_water, unexplained
from pyorchestrator.master.run import Run
from pyorchestrator.master.runner import Runner
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.master.shortfalls import shortfalls
from pyorchestrator.master.spool import row_count
from pyorchestrator.master.upsets import upsets
from pyorchestrator.plant import Pin
from pyorchestrator.plant.treatment import raw_factors
from pyorchestrator.plant.variables import unit_of, written_names
from pyorchestrator.plant.wrapper import scalar_outputs

MOST_IN_MEMORY = 8_000_000  # samples of all streams together; past this, one stream at a time

Reader = Callable[[], Array]


def record_samples(run: Run) -> Record:
    """Return the samples alone. This needs nothing of the FMUs, so it also serves after a failure."""
    plant, master = run.plant, run.master
    spools = [runner.spool for runner in master.runners if runner.spool]
    count = min((row_count(spool.extents()) for spool in spools), default=master.time // run.interval + 1)
    rows = slice(0, 1) if run.is_point else slice(0, count)
    ticks = np.arange(count)[rows] * run.interval

    readers: dict[Pin, Reader] = {
        Pin(name, "outlet"): partial(_sampled, schedule, run.interval, len(ticks))
        for name, schedule in run.schedules.items()
    }
    for unit, pins in run.watched().items():
        readers |= _readers(master.owners[unit], pins, rows)

    width = sum(len(stream.matrix.names) + 2 for stream in plant.streams.values())

    def keep(read: Reader) -> Reader:
        latest = partial(_kept, read)
        return cache(latest) if width * len(ticks) <= MOST_IN_MEMORY else latest

    start, end = (0, 0 if run.is_point else run.length) if run.is_steady else run.window
    first_row = min(_first_row_from(start, run.interval), len(ticks) - 1)
    return Record(
        plant=plant,
        days=ticks / DAY,
        window=(start / DAY, end / DAY),
        in_window=slice(first_row, max(_first_row_from(end, run.interval), first_row + 1)),
        streams={
            name: Series(
                stream.matrix,
                keep(readers[stream.pin]),
                plant.kinetic_parameters(stream.matrix),
                raw_factors(plant, stream),
            )
            for name, stream in plant.streams.items()
        },
        signals={name: readers[pin]()[0] for name, pin in plant.signals.items()},
        signal_units={name: unit_of(plant.units[pin.unit], pin.name) for name, pin in plant.signals.items()},
        probes={pin: readers[pin] for pin in run.probes},
        interval=1 if run.is_steady else run.thinning,
        fmus=[runner.provenance for runner in master.runners if runner.provenance],
        inputs=dict(run.feeds.digests),
        notes=list(dict.fromkeys(run.notes + run.feeds.notes + master.loops.notes())),
        warnings=[*dict.fromkeys(run.warnings + run.feeds.warnings), *master.warnings()],
    )


def record_run(run: Run) -> Record:
    plant, master, record = run.plant, run.master, record_samples(run)
    marks = run.marks | {master.time: master.accounts()}
    start, end = (min(marks), master.time) if run.is_steady else run.window

    def growth(first: int, last: int) -> Accounts:
        sources = {Pin(name, "outlet"): master.sources[name].total(first, last) for name in plant.sources}
        # A checkpoint may lack a meter, which then counts from where the run resumed.
        return sources | {pin: value - marks[first].get(pin, 0) for pin, value in marks[last].items()}

    changes, days = growth(start, end), (end - start) / DAY
    _add_means(record, changes, days, run.is_steady)
    late = marks[end].keys() - marks[start].keys()
    ledger = Ledger(plant, {pin: change for pin, change in changes.items() if pin not in late}, days)
    record.ledger, record.rates = ledger.table(), ledger.loads.rates
    for name, stream in pulsed_streams(plant).items():
        record.streams[name].use_meter(record.in_window, changes[stream.pin] / days)
    record.notes += ledger.notes()
    record.warnings += unexplained(ledger, marks[end], days)
    record.warnings += failed_checks(plant, ledger.loads)
    whole_run = growth(min(marks), master.time), (master.time - min(marks)) / DAY
    record.warnings += [*shortfalls(plant, *whole_run), *lost_water(plant, whole_run[0])]
    record.warnings += batch_faults(plant, *whole_run)
    for quantity, error in Ledger(plant, *whole_run).coupling_errors().items():
        record.ledger[quantity]["coupling_error"] = error

    for name, values in master.save().units.items():
        written = written_names(plant.units[name])
        for key, value in without_private(values).items():
            record.state[f"{name}.{written.get(key, key)}"] = value
    assert master.control
    record.warnings += [*upsets(run, record), *master.control.warnings()]
    record.coupling = {
        "partition": run.method.partition,
        "order": [runner.name for runner in master.runners],
        "steps": master.control.steps,
        "step_minutes": {runner.name: step / MINUTE for runner, step in master.steps.items()},
        "step_error": master.control.estimate,
        "loop_gain": master.loops.gain,
    }
    return record


def _add_means(record: Record, changes: Accounts, days: float, is_steady: bool) -> None:
    """Record each output's mean and its change. `changes` are the growth of the accounts over `days`."""
    for unit in record.plant.units.values():
        for name in scalar_outputs(unit):
            if (pin := Pin(unit.name, name)) in changes:
                record.means[str(pin)] = float(changes[pin][0]) / days
                record.changes[str(pin)] = 0.0 if is_steady else float(changes[held(unit.name, name)][0])


def _first_row_from(time: int, interval: int) -> int:
    """Return the row of the first sample at or after `time`."""
    return (time + interval - 1) // interval


def _sampled(schedule: Schedule, interval: int, count: int) -> Array:
    return schedule.at(np.arange(count) * interval)


def _readers(runner: Runner, pins: list[Pin], samples: slice) -> dict[Pin, Reader]:
    assert runner.spool
    edges = [0, *accumulate(map(runner.width_of, pins))]
    columns = partial(runner.spool.columns, runner.spool.extents())
    return {
        pin: partial(_cut, partial(columns, first, last), samples)
        for pin, (first, last) in zip(pins, pairwise(edges), strict=True)
    }


def _cut(read: Reader, samples: slice) -> Array:
    return read()[:, samples]


@lru_cache(maxsize=1)
def _kept(read: Reader) -> Array:
    _kept.cache_clear()  # or two streams would be in memory while this one is read
    rows = read()
    rows.flags.writeable = False
    return rows
