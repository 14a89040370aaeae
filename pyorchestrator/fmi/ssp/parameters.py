"""Reads the parameter bindings of an SSP system or component."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from pyorchestrator.archives.description import unit_definitions
from pyorchestrator.errors import InputError
from pyorchestrator.fmi.ssp.package import Package
from pyorchestrator.fmi.ssp.passage import Rule, read_rule

_VALUE_SET, _MAPPING = "application/x-ssp-parameter-set", "application/x-ssp-parameter-mapping"
_TEXTS = ("String", "Enumeration", "Binary")
_LONGEST_INTEGER = 21  # characters of a 64-bit integer with its sign, of which a float would lose digits


@dataclass(frozen=True)
class Setting:
    """The values of a scalar or an array. They are checked where they apply, since many apply nowhere."""

    values: list[Any]  # numbers, texts, or names of an enumeration's items
    unit: str = ""
    rule: Rule = field(default_factory=Rule)
    is_binary: bool = False


def read_bindings(
    element: Any, package: Package, units: dict[str, dict[str, float]]
) -> Iterator[tuple[str, Setting]]:
    """Yield settings by their names within `element`; later ones prevail. Add their units to `units`."""
    for binding in element.iterfind("{*}ParameterBindings/{*}ParameterBinding"):
        values = _content(binding, _VALUE_SET, "{*}ParameterValues/{*}ParameterSet", package)
        if values is None:
            continue
        units |= unit_definitions(values.iterfind("{*}Units/{*}Unit"))
        settings = {
            binding.get("prefix", "") + parameter.get("name", ""): _setting(parameter)
            for parameter in values.iterfind("*/{*}Parameter")
        }
        mapping = _content(binding.find("{*}ParameterMapping"), _MAPPING, "{*}ParameterMapping", package)
        yield from (settings if mapping is None else _mapped(settings, mapping)).items()


def _content(element: Any, media_type: str, inline: str, package: Package) -> Any:
    if element is None:
        return None
    source = element.get("source")
    if element.get("type", media_type) != media_type or element.get("sourceBase", "SSD") != "SSD":
        raise InputError(f"binds parameters from {source!r}, which is no SSV or SSM file of its own.")
    return package.xml(source) if source else element.find(inline)


def _mapped(settings: dict[str, Setting], mapping: Any) -> dict[str, Setting]:
    """What a mapping leaves out is not applied."""
    mapped: dict[str, Setting] = {}
    for entry in mapping.iterfind("{*}MappingEntry"):
        if setting := settings.get(entry.get("source")):
            if (target := entry.get("target", "")) in mapped:
                raise InputError(f"maps two parameters to '{target}'. Drop one.")
            mapped[target] = replace(setting, rule=read_rule(entry))
    return mapped


def _setting(parameter: Any) -> Setting:
    for typed in parameter.iterfind("*"):
        holders = [typed, *typed.iterfind("{*}Value")]
        texts = [holder.get("value") for holder in holders if holder.get("value") is not None]
        if texts and typed.tag.endswith(_TEXTS):
            return Setting(texts, is_binary=typed.tag.endswith("Binary"))
        if texts:
            return Setting([_number(word) for word in texts[0].split()], typed.get("unit", ""))
    return Setting([])


def _number(word: str) -> float | str:
    try:
        number = float({"true": "1", "false": "0"}.get(word, word))
        is_integer = len(word) <= _LONGEST_INTEGER and word.lstrip("+-").isdecimal()
        return int(word) if is_integer else number
    except ValueError:
        return word
