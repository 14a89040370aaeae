"""Reads an output folder back."""

import csv
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import BaseModel, ConfigDict, ValidationError

from pyorchestrator.documents import explain, format_fault, read_text
from pyorchestrator.errors import InputError
from pyorchestrator.report.streams import stream_files

SUMMARY_FILE = "summary.json"

Figures = dict[str, float | None]


class _Cost(BaseModel):
    title: str = ""
    parts: Figures = {}


class _Process(BaseModel):
    """Its other keys are the figures of the whole plant."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: Figures

    sludge_tanks: list[str] = []
    stages: dict[str, Figures] = {}
    tanks: dict[str, Figures] = {}
    settlers: dict[str, Figures] = {}
    units: dict[str, str] = {}
    notes: list[str] = []


class _Summary(BaseModel):
    """The parts of summary.json that a comparison relies on."""

    title: str = ""
    window: tuple[float, float] = (0, 0)
    indices: Figures
    index_units: dict[str, str] = {}
    shares: dict[str, Figures] = {}
    greenhouse: Figures = {}
    process: _Process | None = None
    streams: dict[str, Figures] = {}
    limits: dict[str, Figures] = {}
    loops: dict[str, Figures] = {}
    costs: dict[str, _Cost] = {}
    warnings: list[str] = []
    parameters: dict[str, Any] = {}
    provenance: dict[str, Any] = {}


@dataclass(frozen=True)
class SavedRun:
    folder: Path
    summary: dict[str, Any]

    def units(self, stream: str) -> dict[str, str]:
        """Return the columns of a stream's file with their units, or none if the file is gone."""
        try:
            with self._file(stream).open(encoding="utf-8-sig", errors="replace") as file:
                headings = next(csv.reader(file), [])
        except (OSError, csv.Error):
            return {}
        parts = (heading.partition(" [") for heading in headings)
        return {name: unit.removesuffix("]") for name, _, unit in parts}

    def columns(self, stream: str, names: list[str]) -> dict[str, np.ndarray]:
        """Return `time`, and those of `names` that a stream's file has."""
        present, path = list(self.units(stream)), self._file(stream)
        found = [name for name in ("time", *names) if name in present]
        if "time" not in found:
            return {}
        try:
            places = [present.index(name) for name in found]
            values = np.loadtxt(
                path, delimiter=",", skiprows=1, usecols=places, ndmin=2, encoding="utf-8-sig"
            )
        except ValueError:
            raise InputError(
                "has been changed since the run wrote it. Run again, or remove it.", path
            ) from None
        return dict(zip(found, values.T, strict=True))

    def _file(self, stream: str) -> Path:
        return self.folder / stream_files({*self.summary["streams"], stream})[stream]


def read_run(place: Path) -> SavedRun:
    """Read an output folder, given itself or its summary.json."""
    path = place if place.is_file() else place / SUMMARY_FILE
    if not path.is_file():
        raise InputError(f"has no {SUMMARY_FILE}. Give a folder that 'plantwide run --out' wrote.", place)
    try:
        stored = json.loads(read_text(path))
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise InputError("is not the JSON summary of a run. Give the run's folder.", path, line) from None
    if isinstance(stored, dict) and (fault := format_fault(stored.get("format", 1))):
        raise InputError(fault, path)
    if isinstance(stored, dict) and stored.get("complete") is False:
        raise InputError("is of a run that stopped before its end. Finish it with --resume.", path)
    try:
        return SavedRun(path.parent, _Summary.model_validate(stored).model_dump())
    except ValidationError as error:
        raise InputError(f"is not the summary of a run: {explain(error, _Summary)[1]}", path) from None
