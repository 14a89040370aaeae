"""A plant's influent and logs as a table for the inputs of its exported FMU, with time in seconds."""

import io

import numpy as np

from pyorchestrator.errors import InputError
from pyorchestrator.master.clock import SECOND
from pyorchestrator.master.feeds import Feeds
from pyorchestrator.matrices.names import valid_name
from pyorchestrator.plant.flowsheet import LOGGED


def input_table(feeds: Feeds, days: float | None) -> str:
    """Straight lines between the rows give what a run of the plant is fed, after any warm-up."""
    length, schedules = feeds.main(days)
    if not schedules:
        raise InputError("has no source, so it has no influent to export.", feeds.plant.path)
    knots = [
        schedule.ticks + offset
        for schedule in schedules.values()
        for offset in range(0, length, schedule.length)
    ]
    ticks = np.unique(np.minimum(np.concatenate([*knots, [length]]), length))
    parts = {name: ("Q", "T", *source.matrix.names) for name, source in feeds.plant.sources.items()}
    names = [f"{valid_name(name)}.{part}" for name in schedules for part in parts.get(name, [LOGGED])]
    rows = np.column_stack([ticks / SECOND, *(schedule.at(ticks).T for schedule in schedules.values())])
    np.savetxt(text := io.StringIO(), rows, "%.12g", ",", header=",".join(["time", *names]), comments="")
    return text.getvalue()
