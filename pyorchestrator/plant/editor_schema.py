"""The JSON Schema with which an editor completes and checks a plant file."""

import json
from typing import Any

from pyorchestrator.files import shipped_names
from pyorchestrator.modelica.library import ROOT, Library
from pyorchestrator.modelica.outline import Entry, outline, unit_models
from pyorchestrator.plant import logs
from pyorchestrator.plant.holds import MEANINGS, UNITS, possible_holds
from pyorchestrator.plant.schema import LogTable, PlantFile
from pyorchestrator.plant.settings import settable

_TYPES = {"Real": ["number"], "Integer": ["integer", "string"], "Boolean": ["boolean"]}


def plant_schema(library: Library) -> str:
    schema = PlantFile.model_json_schema()
    tables = schema["$defs"]
    for table in (schema, tables["SourceTable"]):
        del table["required"]  # a file that extends another needs none of its own
    models = {name.removeprefix(f"{ROOT}."): name for name in unit_models(library)}
    unit = tables["UnitTable"]
    unit["allOf"] = [
        {
            "if": {"properties": {"model": {"const": short}}, "required": ["model"]},
            "then": _model(library, name),
        }
        for short, name in models.items()
    ]
    for table, key, names in (
        (unit, "model", models),
        (unit, "interface", shipped_names("interfaces")),
        (unit, "matrix", shipped_names("matrices")),
        (tables["SourceTable"], "matrix", shipped_names("matrices")),
        (schema, "extends", shipped_names("plants")),
    ):
        table["properties"][key]["examples"] = list(names)
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}, indent=1) + "\n"


def _model(library: Library, name: str) -> dict[str, Any]:
    found = outline(library, name)
    inlets = {
        port: {"type": ["string", "array"], "description": "The source, unit or unit.outlet upstream"}
        for port, declared in found.ports.items()
        if declared.is_inlet
    }
    holds = {
        key: _setting(Entry("input", unit=UNITS[key], description=MEANINGS[key]))
        for key, inputs in possible_holds(found).items()
        if inputs
    }
    keys = LogTable.model_fields.items() if name == logs.MODEL else ()
    return {
        "properties": inlets
        | {key: {"description": field.description} for key, field in keys}
        | holds
        | {key: _setting(entry) for key, entry in settable(found).items() if "." not in key}
    }


def _setting(entry: Entry) -> dict[str, Any]:
    types = list(_TYPES[entry.type])
    if entry.kind == "input":
        types.append("string")  # a wire
    if entry.shape:
        types.append("array")
    keywords = {
        "type": types,
        "description": entry.meaning,
        "default": entry.default,
        "minimum": entry.minimum,
        "maximum": entry.maximum if entry.type == "Real" else None,  # a position's depends on other settings
    }
    return {key: value for key, value in keywords.items() if value is not None}
