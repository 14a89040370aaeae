"""Carries what SBML has no place for, such as compositions, as annotations with a matrix file's keys."""

import json
import re
from collections.abc import Mapping
from typing import Any
from xml.etree import ElementTree

from pyorchestrator.errors import InputError

NAMESPACE = "urn:plantwide:matrix:1"

_NUMBERS = ("value", "min", "max", "start", "nominal", "solids", "raw")
_NESTED = ("checks", "evaluation", "influent")  # tables of tables, written as JSON
_FLAGS = ("particulate", "signed")
_NOT_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def xml_text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else _NOT_IN_XML.sub(" ", str(value))


def annotate(element: Any, role: str, keys: Mapping[str, Any]) -> None:
    """Attach `<role key="…">`. A table becomes a child of `<entry>` elements, and a list one of `<item>`."""
    root = ElementTree.Element(role, xmlns=NAMESPACE)
    for key, value in keys.items():
        if key in _NESTED:
            root.set(key, json.dumps(value))
        elif isinstance(value, Mapping):
            table = ElementTree.SubElement(root, key)
            for name, entry in value.items():
                ElementTree.SubElement(table, "entry", name=xml_text(name), value=xml_text(entry))
        elif isinstance(value, list):
            items = ElementTree.SubElement(root, key, list="true")
            for entry in value:
                ElementTree.SubElement(items, "item", value=xml_text(entry))
        else:
            root.set(key, xml_text(value))
    element.setAnnotation(ElementTree.tostring(root, encoding="unicode"))


def annotation(element: Any) -> tuple[str, dict[str, Any]]:
    """Return the role and the keys that `annotate` attached, or "" and nothing."""
    outer = element.getAnnotation()
    root = next((child for child in _children(outer) if child.getURI() == NAMESPACE), None) if outer else None
    if root is None:
        return "", {}
    keys: dict[str, Any] = {}
    for index in range(root.getAttributesLength()):
        key, text = root.getAttrName(index), root.getAttrValue(index)
        try:
            keys[key] = _attribute(key, text)
        except (ValueError, RecursionError):
            kind = "JSON" if key in _NESTED else "a number"
            raise InputError(f"its annotation's {key} is not {kind}. Correct it.") from None
    for child in _children(root):
        entries = [(entry.getAttrValue("name"), entry.getAttrValue("value")) for entry in _children(child)]
        keys[child.getName()] = [value for _, value in entries] if child.hasAttr("list") else dict(entries)
    return root.getName(), keys


def _attribute(key: str, text: str) -> Any:
    if key in _NESTED:
        return json.loads(text)
    if key in _NUMBERS:
        return float(text)
    if key in _FLAGS:
        return text == "true"
    return text


def _children(node: Any) -> list[Any]:
    return [child for child in map(node.getChild, range(node.getNumChildren())) if child.isElement()]
