"""The layers import one way, in the order that docs/architecture.md gives, and no folder has a circle."""

import ast
import re
from functools import cache
from pathlib import Path

from pyorchestrator.files import PACKAGE
from pyorchestrator.graphs import cyclic_blocks

TABLE = (
    (Path(__file__).parent.parent / "docs" / "architecture.md")
    .read_text()
    .split("## Layers")[1]
    .split("##")[0]
)
LAYERS = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\| (`.*?) \|", TABLE, re.MULTILINE)))
MODULES = {
    path.relative_to(PACKAGE.parent).with_suffix("").parts: path for path in sorted(PACKAGE.rglob("*.py"))
}


@cache
def imports_of(module):
    """Return our modules that one imports anywhere in its text. A package stands for its `__init__`."""
    names = []
    for node in ast.walk(ast.parse(MODULES[module].read_text())):
        if isinstance(node, ast.Import):
            names += [tuple(alias.name.split(".")) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = module[: -node.level] if node.level else ()
            base = (*start, *(node.module.split(".") if node.module else ()))
            names += [(*base, alias.name) for alias in node.names]
    return [
        next(
            found
            for found in (name, (*name, "__init__"), name[:-1], (*name[:-1], "__init__"))
            if found in MODULES
        )
        for name in names
        if name[0] == PACKAGE.name
    ]


def test_a_layer_imports_only_those_before_it():
    upward = [
        f"{'.'.join(module)}: {imported[1]}"
        for module in MODULES
        if not module[1].startswith("__")
        for imported in imports_of(module)
        if imported[1] not in LAYERS[: LAYERS.index(module[1]) + 1]
    ]
    assert upward == []


def test_no_folder_has_a_circle_of_imports():
    """The nodes are a folder's modules, its `__init__` and its sub-packages, each taken whole."""
    circles = {}
    for folder in {module[:-1] for module in MODULES}:
        depth, needs = len(folder), {}
        for module in (module for module in MODULES if module[:depth] == folder):
            inside = [imported[depth] for imported in imports_of(module) if imported[:depth] == folder]
            needs.setdefault(module[depth], []).extend(inside)
        if found := [block for block in cyclic_blocks(needs) if len(block) > 1]:
            circles["/".join(folder[1:])] = found
    assert circles == {}
