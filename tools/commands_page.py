"""Writes the page of commands from their help texts."""

import inspect
from collections.abc import Iterator
from typing import Any

import typer.main

from pyorchestrator.cli.app import app
from tools.markdown import escaped, filled, table

INTRODUCTION = """# Commands

This page lists every command of `plantwide` with its flags. `plantwide COMMAND --help` prints the same, and
`plantwide --version` prints the version. `make docs` writes this page from the help texts.

A command exits with status 0 if it succeeds, 2 if its input has a fault, and 1 after any other failure."""


def commands_page() -> str:
    group: Any = typer.main.get_command(app)
    contents = [
        (f"[`{name}`](#plantwide-{name})", _paragraphs(command)[0])
        for name, command in group.commands.items()
    ]
    blocks = [INTRODUCTION, table([("Command", "What it does"), *contents])]
    for name, command in group.commands.items():
        blocks += _section(name, command)
    return "\n\n".join(blocks) + "\n"


def _paragraphs(command: Any) -> list[str]:
    return [escaped(paragraph) for paragraph in inspect.cleandoc(command.help).split("\n\n")]


def _section(name: str, command: Any) -> Iterator[str]:
    usage = ["plantwide", name]
    usage += [_written(entry) for entry in command.params if _is_argument(entry) or entry.required]
    if any(not _is_argument(entry) and not entry.required for entry in command.params):
        usage.append("[FLAGS]")
    yield f"## `plantwide {name}`"
    yield f"```text\n{' '.join(usage)}\n```"
    yield filled(" ".join(_paragraphs(command)))
    rows = [(_cell(entry), _meaning(name, entry)) for entry in command.params]
    yield table([("Argument or flag", "Meaning"), *rows])


def _is_argument(parameter: Any) -> bool:
    return bool(parameter.param_type_name == "argument")


def _written(parameter: Any) -> str:
    if _is_argument(parameter):
        return str(parameter.metavar)
    flag = parameter.opts[0]
    return flag if parameter.is_flag else f"{flag} {parameter.metavar}"


def _cell(parameter: Any) -> str:
    """A bar would end a table's cell, even in code, unless it is an HTML entity."""
    text = _written(parameter)
    return f"<code>{text.replace('|', '&#124;')}</code>" if "|" in text else f"`{text}`"


def _meaning(command: str, parameter: Any) -> str:
    if not parameter.help or not (parameter.metavar or parameter.is_flag):
        raise ValueError(f"'{parameter.name}' of plantwide {command} needs a help text and a metavar.")
    sentences = [escaped(parameter.help)]
    if parameter.default:
        sentences.append(f"The default is `{parameter.default}`.")
    if parameter.multiple:
        sentences.append("It can be given several times.")
    return " ".join(sentences)
