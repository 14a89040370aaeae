"""Writes the page of a plant file's keys from the schemas that check such a file."""

import json
from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from pyorchestrator.evaluation.settings import LIMITS, WEIGHTS, Cost, GreenhouseFactors, Loop, Settings
from pyorchestrator.plant import holds
from pyorchestrator.plant.foreign import ForeignTable, Pairing
from pyorchestrator.plant.schema import (
    GroupTable,
    LogTable,
    PlantFile,
    Protocol,
    SourceTable,
    UnitTable,
    WarmUp,
)
from pyorchestrator.series.influent import InfluentOptions
from pyorchestrator.series.options import ReadOptions
from tools.markdown import anchor, escaped, filled, table

Schema = dict[str, Any]

INTRODUCTION = """# Keys of a plant file

This page lists every table and key of a plant file. `NAME` stands for a name that you choose.
[Plant files](plant-files.md) explains how the keys work together, and [Units](units.md) lists the
parameters of each unit model. `make docs` writes this page from the schemas that check a plant file."""


def _listed(values: dict[str, float]) -> str:
    return ", ".join(f"`{name}` {value:g}" for name, value in values.items())


# Each table with its heading, and what is said before its keys.
SECTIONS: dict[type[BaseModel], tuple[str, str]] = {
    PlantFile: ("Top level", "A key that is required may also be inherited through `extends`."),
    Protocol: (
        "`[protocol]`",
        "The protocol says how a run starts, how long it lasts and how it is stepped.",
    ),
    WarmUp: ("`[[protocol.warm_up]]`", "Each entry is a period before day 0, which is not recorded."),
    SourceTable: ("`[sources.NAME]`", "A source is a stream that enters the plant, such as the influent."),
    InfluentOptions: (
        "`[sources.NAME.read]`",
        "These keys state what an [influent file](influents.md) leaves open. "
        "`--read KEY=VALUE` takes them too.",
    ),
    GroupTable: ("`[groups.NAME]`", "A group is a set of units that are compiled into one FMU."),
    UnitTable: (
        "`[units.NAME]`",
        "A unit needs a `model`, an `interface` or an `fmu`. Besides these keys, it takes the inlets, "
        "parameters and inputs of [its model](units.md), "
        "and the parameters of [its matrix](shipped-matrices.md).",
    ),
    LogTable: (
        "A logged input",
        'A unit with `model = "Control.Logged"` also takes these keys, which name a column of a file. '
        "Its `read` table has the keys of a source's, except for `fractions`.",
    ),
    ForeignTable: (
        "`[units.NAME.foreign]`",
        "This table joins [another tool's FMU](../how-to/import-fmus.md) to the plant.",
    ),
    Pairing: (
        "`[units.NAME.foreign.variables.NAME]`",
        "Each entry says where the FMU has one of the plant's ports or variables. "
        "Text alone stands for `name`.",
    ),
    Settings: (
        "`[evaluation]`",
        f"[Evaluation](evaluation.md) defines the indices. The default weights are {_listed(WEIGHTS)}. "
        f"The default limits in g/m3 are {_listed(LIMITS)}. A matrix may change both.",
    ),
    Loop: ("`[evaluation.loops.NAME]`", "A control loop is named by entries of the plant's `[signals]`."),
    Cost: ("`[evaluation.costs.NAME]`", "A cost index is a sum of named parts."),
    GreenhouseFactors: (
        "`[evaluation.greenhouse]`",
        "[Greenhouse gases](../how-to/greenhouse-gases.md) gives the sources of the defaults.",
    ),
}

_HEADINGS = {schema.__name__: heading for schema, (heading, _) in SECTIONS.items()}
_HEADINGS[ReadOptions.__name__] = _HEADINGS[InfluentOptions.__name__]
_TYPES = {"number": "number", "integer": "whole number", "boolean": "Boolean"}
_MOST_CHOICES = 3


def keys_page() -> str:
    blocks = [INTRODUCTION]
    for schema, (heading, opening) in SECTIONS.items():
        rows = [("Key", "Type", "Default", "Meaning"), *_rows(schema)]
        if schema is UnitTable:
            rows += _hold_rows()
        blocks += [f"## {heading}", filled(opening), table(rows)]
    return "\n\n".join(blocks) + "\n"


def _rows(schema: type[BaseModel]) -> Iterator[tuple[str, str, str, str]]:
    properties = schema.model_json_schema()["properties"]
    if schema is PlantFile:  # a later layer checks this table
        properties["evaluation"] = {"$ref": Settings.__name__}
    for key, field in schema.model_fields.items():
        if not field.description:
            raise ValueError(f"{schema.__name__}.{key} has no description.")
        yield f"`{key}`", _type(properties[key]), _default(field), escaped(field.description)


def _hold_rows() -> Iterator[tuple[str, str, str, str]]:
    for key, meaning in holds.MEANINGS.items():
        yield (
            f"`{key}`",
            "number or text",
            "",
            f"{meaning}, in {holds.UNITS[key]}; text names a variable to follow",
        )
    limit = f"Upper limit of the input that one of those three sets, as in `kLa{holds.LIMIT}`"
    yield f"`INPUT{holds.LIMIT}`", "number", "", limit


def _type(schema: Schema, plural: str = "") -> str:
    """Put a JSON Schema in words. `plural` is "s" for the items of a list or a table."""
    if "$ref" in schema:
        return f"[table{plural}](#{anchor(_HEADINGS[schema['$ref'].rpartition('/')[2]])})"
    if "enum" in schema:
        return ", ".join(f"`{json.dumps(choice)}`" for choice in schema["enum"])
    if "anyOf" in schema:
        choices = [choice for choice in schema["anyOf"] if choice.get("type") != "null"]
        if len(choices) > _MOST_CHOICES:
            return f"value{plural}"
        return " or ".join(_type(choice, plural) for choice in choices)
    if "prefixItems" in schema:
        return f"[{', '.join(map(_type, schema['prefixItems']))}]"
    match schema.get("type"):
        case None:
            return "number or text"
        case "array":
            return f"list{plural} of {_type(schema['items'], 's')}"
        case "object":
            return f"table{plural} of {_type(schema['additionalProperties'], 's')}"
        case "string":
            return "date" if schema.get("format") == "date-time" else "text"
    return _TYPES[schema["type"]] + plural


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    if isinstance(field.default, float):
        return f"`{field.default:g}`"
    if isinstance(field.default, int | str | list) and field.default not in ("", []):
        return f"`{json.dumps(field.default)}`"
    return ""
