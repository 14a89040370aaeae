"""Writes the plant file that has the fitted values, and repeats the fit's run as it stands."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import tomlkit

from pyorchestrator.errors import InputError
from pyorchestrator.files import shipped_names
from pyorchestrator.studies.fit.preparation import Comparison, Prepared
from pyorchestrator.studies.sweep.figures import as_name

PLANT_FILE = "fitted.toml"

_OPENING = "# fit.json says how far to trust these values. To run the plant:"
_PATH_KEYS = ("file", "influent", "fmu", "matrix", "interface")


def plant_files(prepared: Prepared) -> dict[str, Comparison]:
    """The first scenario's file is fitted.toml, and each other's is named after it."""
    first, *others = prepared.comparisons
    return {PLANT_FILE: first} | {f"fitted-{as_name(entry.name)[:100]}.toml": entry for entry in others}


def refuse_overwriting(prepared: Prepared, folder: Path) -> None:
    """The next fit often builds on the last one's plant."""
    documents = [prepared.fit.document]
    documents += [
        document for entry in prepared.comparisons for document in entry.model.plant.declaration.documents
    ]
    written = {(folder / name).resolve() for name in plant_files(prepared)}
    for document in documents:
        if document.path.resolve() in written:
            raise InputError(
                "the fit builds on this file, and would replace it. Give another --out.", document.path
            )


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
    named = {*shipped_names("matrices"), *shipped_names("interfaces")}
    for _, (*tables, key), value in reversed(model.plant.declaration.changes):
        table = data
        for part in tables:
            table = table.setdefault(part, {})
        is_path = (
            key in _PATH_KEYS and isinstance(value, str) and value not in named and Path(value).is_file()
        )
        table[key] = _seen_from(folder, Path(value)) if is_path else value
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
