"""Writes a plant out as a user's own project: one commented file, with its influents beside it."""

import copy
import lzma
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import tomlkit

from pyorchestrator.errors import InputError
from pyorchestrator.files import TEMPLATES, shipped, shipped_names, write_whole
from pyorchestrator.matrices.names import unused_name
from pyorchestrator.plant.editor_schema import plant_schema
from pyorchestrator.plant.flowsheet import Plant, Unit
from pyorchestrator.plant.loading import load_plant
from pyorchestrator.plant.schema import GroupTable, Protocol, SourceTable, UnitTable
from pyorchestrator.plant.settings import flattened, settable

PLANT_FILE = "plant.toml"
SCHEMA_FILE = "plant.schema.json"

_OPENING = f"""#:schema ./{SCHEMA_FILE}
# plantwide check {PLANT_FILE}   finds faults
# plantwide list {PLANT_FILE}    lists every parameter
# plantwide run {PLANT_FILE}     simulates it"""
_ABOUT_DEFAULTS = '# A line such as "# theta = 1.024" shows a default: remove the "#" to change it.'
_PURPOSES = {
    "kinetics": "Parameters of a matrix, for the whole plant",
    "streams": "Outlets to record. Every outlet that enters no unit needs a name here",
    "signals": 'Variables to record, such as oxygen = "tank5.S_O"',
    "evaluation": "Indices, limits and costs",
}


def write_project(folder: Path, origin: str) -> Path:
    """A template keeps its own short text. Any other plant is written out with every default."""
    plant = load_plant(origin)
    written = plant.declaration.documents[0]
    if written.path in [shipped("plants") / f"{name}.toml" for name in TEMPLATES]:
        document = tomlkit.parse(written.text)
        influents = _localise_paths(plant, document)
        text = f"{_OPENING}\n\n{tomlkit.dumps(document)}"
    else:
        data = copy.deepcopy(plant.declaration.data)
        influents = _localise_paths(plant, data)
        text = "\n".join(_lines(plant, data)) + "\n"
    files: dict[str, str | bytes] = {name: _unpacked(path) for path, name in influents.items()}
    files |= {SCHEMA_FILE: plant_schema(plant.library), PLANT_FILE: text}
    for name in reversed(files):
        if os.path.lexists(folder / name):
            raise InputError("is there already, and is left as it is. Name a new folder.", folder / name)
    for name, content in files.items():
        write_whole(folder / name, content)
    return folder / PLANT_FILE


def _localise_paths(plant: Plant, data: dict[str, Any]) -> dict[Path, str]:
    """Rewrite the paths in `data` for a file in another folder, and return the influents to copy there."""
    influents, taken = {}, set[str]()
    tables = [(["sources", name], table) for name, table in data.get("sources", {}).items()]
    tables += [(["units", name], table) for name, table in data.get("units", {}).items()]
    tables += [(["protocol", "warm_up"], table) for table in data.get("protocol", {}).get("warm_up", ())]
    tables += [(["protocol"], data.get("protocol", {}))]
    named = {*shipped_names("matrices"), *shipped_names("interfaces")}
    for keys, table in tables:
        for key in ("file", "influent", "matrix", "interface", "fmu"):
            if not table.get(key) or table[key] in named:
                continue
            path = (plant.declaration.folder([*keys, key]) / table[key]).resolve()
            is_influent = key in ("file", "influent")
            if is_influent and path not in influents:
                stem = unused_name("warm-up" if "warm_up" in keys else "influent", taken)
                influents[path] = stem + Path(path.name.removesuffix(".xz")).suffix
            table[key] = influents[path] if is_influent else path.as_posix()
    if plant.library.packages:
        data["packages"] = [path.as_posix() for path in plant.library.packages]
    return influents


def _unpacked(path: Path) -> bytes:
    try:
        return lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    except (OSError, lzma.LZMAError) as error:
        raise InputError(f"cannot be read ({error}).", path) from None


def _lines(plant: Plant, data: dict[str, Any]) -> Iterator[str]:
    yield from (_OPENING, _ABOUT_DEFAULTS)
    heading = {"format": 1, "title": f"My plant, after {plant.title}"}
    yield from _settings(heading | {key: data[key] for key in ("packages",) if key in data}, {})
    yield from _table(["protocol"], data.get("protocol", {}), _described(Protocol), Protocol.__doc__)
    for name, table in data.get("sources", {}).items():
        rest = {key: value for key, value in table.items() if key != "constant"}
        yield from _table(["sources", name], rest, _described(SourceTable), SourceTable.__doc__)
        meanings = {"Q": "Flow [m3/d]", "T": "Temperature [degC]"}
        for component in plant.sources[name].matrix.components:
            meanings[component.name] = f"{component.description} [{component.unit}]"
        yield from _table(
            ["sources", name, "constant"],
            table.get("constant", {}),
            meanings,
            _described(SourceTable)["constant"],
        )
    for name, table in data.get("groups", {}).items():
        yield from _table(["groups", name], table, _described(GroupTable), GroupTable.__doc__)
    for name, table in data["units"].items():
        yield from _unit(plant.units[name], table)
    for name, purpose in _PURPOSES.items():
        yield from _table([name], data.get(name, {}), {}, purpose)


def _unit(unit: Unit, table: Mapping[str, Any]) -> Iterator[str]:
    entries = settable(unit.outline)
    meanings = {"start": _described(UnitTable)["start"]}
    meanings |= {name: entry.meaning for name, entry in entries.items()}
    yield from _table(["units", unit.name], table, meanings, unit.outline.description)
    unset = {
        name: entry.default
        for name, entry in entries.items()
        if name not in {*table, *unit.structure} and "." not in name and entry.default is not None
    }
    yield from (f"# {line}" for line in _settings(unset, meanings))


def _table(
    keys: list[str], table: Mapping[str, Any], meanings: Mapping[str, str], purpose: str | None
) -> Iterator[str]:
    yield f"\n# {_one_line(purpose or '').removesuffix('.')}\n[{_key(keys)}]"
    yield from _settings(table, meanings)


def _settings(table: Mapping[str, Any], meanings: Mapping[str, str]) -> Iterator[str]:
    for keys, value in flattened(table):
        meaning = _one_line(meanings.get(".".join(keys), ""))
        line = f"{_key(keys)} = {_value(value)}"
        yield f"{line}  # {meaning}" if meaning else line


def _value(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(_settings(value, {})) + " }"
    return (
        f"[{', '.join(map(_value, value))}]" if isinstance(value, list) else tomlkit.item(value).as_string()
    )


def _key(keys: list[str] | tuple[str, ...]) -> str:
    return ".".join(tomlkit.key(key).as_string() for key in keys)


def _described(table: Any) -> dict[str, str]:
    return {name: field.description or "" for name, field in table.model_fields.items()}


def _one_line(text: str) -> str:
    return " ".join("".join(character if character.isprintable() else " " for character in text).split())
