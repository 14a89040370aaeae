"""Checks a fit's parameters against a plant, and finds the values that they have there."""

from typing import Any, NamedTuple

import numpy as np

from pyorchestrator.api.model import Model
from pyorchestrator.errors import InputError
from pyorchestrator.master.feeds import Feeds
from pyorchestrator.plant import Plant
from pyorchestrator.plant.idle import idle_settings
from pyorchestrator.plant.listing import list_settings
from pyorchestrator.plant.settings import find_setting
from pyorchestrator.plant.sources import source_setup
from pyorchestrator.plant.variables import local_name
from pyorchestrator.studies.fit.fit_file import Fit
from pyorchestrator.studies.sweep.worker import Job

TRIED_SHARES = (0.0, 1.0, 0.5, 0.1, 0.9)  # of a range: its ends, and then places between them


class Setting(NamedTuple):
    """A parameter as a plant has it before the fit."""

    value: float | None  # None where it is wired, or follows from other values
    unit: str
    possible: float  # a value in its range that the plant accepts
    warnings: list[str]


def check_parameters(fit: Fit, scenario: str, model: Model, job: Job) -> dict[str, Setting]:
    settings: dict[str, Setting] = {}
    taken: dict[tuple[str, ...], str] = {}  # by the keys in a plant file
    for name, targets in fit.targets(scenario).items():
        with fit.at("parameters", name):
            changed, value, warnings = _try_range(model, job, name, targets, fit.file.parameters[name].range)
            changes = changed.declaration.changes[: len(targets)]
            for change in changes:
                keys = one_spelling(changed, change.keys)
                if taken.setdefault(keys, name) != name:
                    raise InputError(f"{taken[keys]} sets {change.name} too. Keep one of them.")
            _refuse_structure(changed, [change.keys for change in changes])
        settings[name] = Setting(*_present(model.plant, changes[-1].keys), value, warnings)
    if len(settings) > 1:
        _try_together(fit, scenario, model, settings)
    return settings


def one_spelling(plant: Plant, keys: tuple[str, ...]) -> tuple[str, ...]:
    """Give the same keys for `tank.k` and `tank.kinetics.k`, or for `tank.start.S` and `tank.start.c[1]`."""
    if keys[0] != "units" or len(keys) < 3:
        return keys
    unit, written = plant.units[keys[1]], ".".join(keys[2:])
    try:
        if written.startswith("start."):
            return (*keys[:2], "start", local_name(unit, written.removeprefix("start.")))
        return (*keys[:2], find_setting(unit, written)[0])
    except InputError:  # a key of the plant file, such as DO
        return keys


def ask_for_influents(plant: Plant, job: Job) -> Feeds:
    """Read all that the run would read, which finds its faults and the settings that it would ignore."""
    feeds = Feeds(plant, job.options["influent"])
    if job.steady:
        feeds.steady(follows_influent=True)
    else:
        feeds.rehearse(job.options["days"])
    return feeds


def _try_range(
    model: Model, job: Job, name: str, targets: list[str], limits: tuple[float, float]
) -> tuple[Plant, float, list[str]]:
    """Return the plant with a value that it accepts, that value, and a warning if it refuses an end."""
    sound: list[tuple[Plant, float]] = []
    faults: list[InputError] = []
    for place, value in enumerate(np.interp(TRIED_SHARES, [0, 1], limits).tolist()):
        if sound and place > 1:
            break
        try:
            plant = model.with_parameters(dict.fromkeys(targets, value)).plant
            idle_settings(plant)
            if plant.declaration.changes[0].keys[0] == "sources":
                ask_for_influents(plant, job)
            sound.append((plant, value))
        except InputError as error:
            faults.append(error)
    if not sound:
        raise InputError(str(faults[0]).removeprefix(f"{name}: "))
    warnings = [
        f"the range of {name} reaches values at which trials fail. Narrow it. {fault}" for fault in faults[:1]
    ]
    return *sound[0], warnings


def _try_together(fit: Fit, scenario: str, model: Model, settings: dict[str, Setting]) -> None:
    """Refuse parameters that exclude each other, such as a tank's DO and its kLa."""
    ranges = {name: fit.file.parameters[name].range for name in settings}
    points = [
        {name: entry.possible if entry.value is None else entry.value for name, entry in settings.items()}
    ]
    points += [
        {name: low + share * (high - low) for name, (low, high) in ranges.items()} for share in TRIED_SHARES
    ]
    faults: list[InputError] = []
    for point in points:
        try:
            model.with_parameters(fit.settings(scenario, point))
            return
        except InputError as error:
            faults.append(error)
    raise fit.error(["parameters"], f"they cannot be set together. {faults[0]}")


def _refuse_structure(plant: Plant, changed: list[tuple[str, ...]]) -> None:
    for table, owner, *rest in changed:
        if table == "units" and ".".join(rest) in plant.units[owner].structure:
            raise InputError(
                "is a whole number or a switch, which cannot be fitted. Try its values in a sweep."
            )
        if table not in ("units", "kinetics", "sources"):
            raise InputError("is no property of the plant. Fit a parameter of a matrix, a unit or a source.")


def _present(plant: Plant, keys: tuple[str, ...]) -> tuple[float | None, str]:
    """Return the value and the unit of the setting at `keys` of the plant's file."""
    table, owner, *rest = keys
    listed = {name: (value, unit) for name, value, unit, _ in list_settings(plant)}
    names = [".".join([owner, *rest])]
    if table == "units" and (matrix := plant.units[owner].matrix):
        names += [f"{owner}.kinetics.{rest[-1]}", f"{matrix.name}.{rest[-1]}"] if rest[0] != "start" else []
    value, unit = next((listed[name] for name in names if name in listed), (None, ""))
    if table == "sources" and rest[:2] == ["read", "fractions"]:
        fractions = source_setup(plant, plant.sources[owner]).fractions
        value = fractions.value(rest[-1]) if fractions else None
    written: Any = plant.declaration.data
    for key in keys:
        written = written.get(key) if isinstance(written, dict) else None
    value = value if written is None else written
    return (float(value) if isinstance(value, int | float) else None), unit
