"""Writes the plant file that has the fitted values, and repeats the fit's run as it stands."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from pyorchestrator.studies.fit.fit_file import names_file
from pyorchestrator.studies.fit.preparation import Comparison, Prepared
from pyorchestrator.studies.fit.unknowns import one_spelling
from pyorchestrator.studies.sweep.figures import as_name

PLANT_FILE = "fitted.toml"

_OPENING = "# fit.json says how far to trust these values. To run the plant:"


def plant_files(prepared: Prepared) -> dict[str, Comparison]:
    """The first scenario's file is fitted.toml, and each other's is named after it."""
    first, *others = prepared.comparisons
    files = {PLANT_FILE: first}
    for number, comparison in enumerate(others, 2):
        name = f"fitted-{as_name(comparison.name)[:100]}.toml"
        if name.lower() in map(str.lower, files):  # many file systems ignore case
            name = name.removesuffix(".toml") + f"-{number}.toml"
        files[name] = comparison
    return files


def earlier_plant_files(folder: Path) -> list[Path]:
    """Return those that a fit has written. A copy that the user keeps has another name in its heading."""
    return [
        file
        for file in folder.glob("fitted-*.toml")
        if file.is_file() and file.name in file.read_text("utf-8", "replace").partition("\nformat")[0].split()
    ]


def fitted_plant(comparison: Comparison, values: Mapping[str, float], folder: Path, name: str) -> str:
    job, scenario = comparison.job, comparison.fit.scenarios[comparison.name]
    protocol = {"protocol.influent": job.options["influent"], "protocol.days": scenario.days}
    model = comparison.model.with_parameters(
        {key: value for key, value in protocol.items() if value}
        | comparison.fit.settings(comparison.name, values)
    )
    data: dict[str, Any] = {
        "format": 1,
        "title": model.plant.title + (", fitted" if values else ""),
        "extends": job.plant if isinstance(job.plant, str) else _seen_from(folder, job.plant),
    }
    changes = reversed(model.plant.declaration.changes)
    latest = {one_spelling(model.plant, change.keys): change for change in changes}
    for _, (*tables, key), value in latest.values():
        table = data
        for part in tables:
            table = table.setdefault(part, {})
        table[key] = _seen_from(folder, Path(value)) if names_file([*tables, key], value) else value
    command = f"plantwide {scenario.mode} {name}"
    command += f" --step {scenario.step:g}" if scenario.step else ""
    command += f" --partition {scenario.partition}" if scenario.partition != "groups" else ""
    return f"{_OPENING}\n# {command}\n{tomlkit.dumps(data)}"


def _seen_from(folder: Path, file: Path) -> str:
    """A relative path lets a project move as a whole. Folders that share only the root are no project."""
    folder, file = folder.resolve(), file.resolve()
    if folder.parts[:2] != file.parts[:2]:
        return file.as_posix()
    return Path(os.path.relpath(file, folder)).as_posix()
