"""Writes the page of the Python API from the docstrings of the public names.

A docstring may end with `Args:` or `Attributes:`, and under that an indented `name: meaning` for each.
Signatures are read from the source, since the text of an evaluated annotation depends on Python's version.
"""

import ast
import inspect
import re
import textwrap
from collections.abc import Iterator

import pyorchestrator
from tools.markdown import anchor, filled, table

INTRODUCTION = """# Python API

This page lists the public names of the package `pyorchestrator`, which is usually imported as `po`. The
modules below the package may change between releases. [Python](../how-to/python.md) has worked examples.
`make docs` writes this page from the docstrings."""

SECTIONS = {
    "Plants": ("load", "Model", "Result", "Simulation", "Controller"),
    "Studies": ("sweep", "SweepResult", "fit", "FitResult", "equilibria"),
    "Other tools": ("export", "run_ssp", "SystemResult"),
    "Biokinetic models": ("load_matrix", "check_balances", "export_matrix", "tailor"),
    "Errors": ("PlantwideError", "InputError", "BuildError", "SimulationError"),
}

_OPERATORS = ("__getitem__", "__setitem__")
_PROPERTIES = {"property", "cached_property"}
_SIGNATURE_WIDTH = 90


def python_page() -> str:
    if unlisted := set(pyorchestrator.__all__).difference(*SECTIONS.values()):
        raise ValueError(f"SECTIONS lacks {', '.join(sorted(unlisted))}.")
    contents = [
        (title, ", ".join(f"[`{name}`](#{anchor(name)})" for name in names))
        for title, names in SECTIONS.items()
    ]
    blocks = [INTRODUCTION, table([("Subject", "Names"), *contents])]
    for title, names in SECTIONS.items():
        blocks.append(f"## {title}")
        for name in names:
            public = getattr(pyorchestrator, name)
            blocks.append(f"### `{name}`")
            blocks += _class(public) if isinstance(public, type) else _function(_definition(public), "po.")
    return "\n\n".join(blocks) + "\n"


def _definition(public: object) -> ast.FunctionDef | ast.ClassDef:
    (definition,) = ast.parse(textwrap.dedent(inspect.getsource(public))).body  # type: ignore[arg-type]
    assert isinstance(definition, ast.FunctionDef | ast.ClassDef)
    return definition


def _docstring(definition: ast.FunctionDef | ast.ClassDef) -> tuple[list[str], dict[str, str]]:
    """Return the paragraphs, and the meanings of the arguments or attributes."""
    if not (text := ast.get_docstring(definition)):
        raise ValueError(f"the public name '{definition.name}' has no docstring.")
    prose, *listed = re.split(r"\n\n(?:Args|Attributes):(?=\n)", text)
    meanings = {}
    for entry in re.split(r"\n {4}(?=\S)", "".join(listed))[1:]:
        names, _, meaning = " ".join(entry.split()).partition(": ")
        meanings[names] = meaning
    return [" ".join(paragraph.split()) for paragraph in prose.split("\n\n")], meanings


def _class(public: type) -> Iterator[str]:
    paragraphs, attributes = _docstring(_definition(public))
    yield from map(filled, paragraphs)
    methods = []
    for member in _members(public):
        if _PROPERTIES & set(map(ast.unparse, member.decorator_list)):
            attributes[member.name] = " ".join(_docstring(member)[0])
        else:
            methods.append(member)
    if attributes:
        yield table([("Attribute", "Meaning"), *((f"`{name}`", text) for name, text in attributes.items())])
    for method in methods:
        yield f"#### `{public.__name__}.{method.name}`"
        yield from _function(method, "")


def _members(public: type) -> Iterator[ast.FunctionDef]:
    """Yield the public methods and properties, with those that it inherits from our other classes."""
    for base in reversed(public.__mro__):
        if base.__module__.startswith(pyorchestrator.__name__):
            for member in _definition(base).body:
                if isinstance(member, ast.FunctionDef) and (
                    member.name[0] != "_" or member.name in _OPERATORS
                ):
                    yield member


def _function(definition: ast.FunctionDef | ast.ClassDef, prefix: str) -> Iterator[str]:
    assert isinstance(definition, ast.FunctionDef)
    paragraphs, meanings = _docstring(definition)
    arguments = dict(_arguments(definition.args))
    documented = {name for names in meanings for name in names.split(", ")}
    if differing := documented ^ (arguments.keys() - {"*"}):
        raise ValueError(
            f"the docstring of '{definition.name}' and its arguments differ in {sorted(differing)}."
        )
    returned = f" -> {_annotation(definition.returns)}"
    signature = f"{prefix}{definition.name}({', '.join(arguments.values())}){returned}"
    if len(signature) > _SIGNATURE_WIDTH:
        lines = "".join(f"    {argument},\n" for argument in arguments.values())
        signature = f"{prefix}{definition.name}(\n{lines}){returned}"
    yield f"```text\n{signature}\n```"
    yield from map(filled, paragraphs)
    if meanings:
        rows = [(f"`{names.replace(', ', '`, `')}`", meaning) for names, meaning in meanings.items()]
        yield table([("Argument", "Meaning"), *rows])


def _arguments(arguments: ast.arguments) -> Iterator[tuple[str, str]]:
    """Yield each argument's name, and its text in a signature."""
    defaults = [None] * (len(arguments.args) - len(arguments.defaults)) + arguments.defaults
    for argument, default in zip(arguments.args, defaults, strict=True):
        if argument.arg != "self":
            yield argument.arg, _declared(argument, default)
    if arguments.vararg:
        yield arguments.vararg.arg, f"*{_declared(arguments.vararg, None)}"
    elif arguments.kwonlyargs:
        yield "*", "*"
    for argument, default in zip(arguments.kwonlyargs, arguments.kw_defaults, strict=True):
        yield argument.arg, _declared(argument, default)


def _declared(argument: ast.arg, default: ast.expr | None) -> str:
    declared = f"{argument.arg}: {_annotation(argument.annotation)}"
    return f"{declared} = {ast.unparse(default)}" if default else declared


def _annotation(annotation: ast.expr | None) -> str:
    assert annotation
    return ast.unparse(annotation).strip("'")
