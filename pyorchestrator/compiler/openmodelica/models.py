"""Checks Modelica classes with OpenModelica, and exports them as FMUs."""

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from pyorchestrator.compiler.openmodelica.session import Message, literal, run
from pyorchestrator.errors import BuildError, InputError, PlantwideError
from pyorchestrator.files import cache_folder, digest
from pyorchestrator.modelica.instance import find_model
from pyorchestrator.modelica.library import STANDARD_LIBRARY_ADVICE, Library, has_standard_library
from pyorchestrator.modelica.media import completed_files

_OPTIONS = (
    "--fmiFilter=internal",  # protected variables too are part of a saved state
    "--fmiFlags=s:cvode",  # for other tools; the default is explicit Euler
    "--fmiSources=false",
    f"--numProcs={os.cpu_count() or 1}",  # or else it starts a C compiler for every file at once
)
_TOOLCHAIN = Path(__file__).with_name("toolchain.cmake")
_NEEDS_LIBRARY = re.compile(r"\bModelica\.\w|package Modelica\b")
_LONGEST_REPORT = 3000  # characters of omc's messages in one error
_PACKAGE_HOME = str(Path(__file__).parents[3])


def export_fmu(library: Library, name: str, path: Path) -> None:
    """Export the class `name` for FMI 2.0 model exchange and co-simulation."""
    _check_known(library, name)
    identifier = f"{name.rpartition('.')[2]}_{digest(library.digest, name)[:8]}"  # no other model may have it
    export = f'buildModelFMU({name}, version="2.0", fmuType="me_cs", fileNamePrefix={literal(identifier)})'
    with tempfile.TemporaryDirectory(prefix="plantwide-", ignore_cleanup_errors=True) as folder:
        messages = _run_on(library, [*_tuning(), export], Path(folder))
        built = next(Path(folder).glob("*.fmu"), None)
        if not built:
            raise _failure(name, messages)
        shutil.move(built, path)


def check_models(library: Library, names: Sequence[str]) -> list[Message]:
    """Return the errors and warnings of `checkModel`. A class that is not balanced is an error."""
    for name in names:
        _check_known(library, name)
    checks = [
        f'said := checkModel({name}); writeFile("{number}.txt", said)' for number, name in enumerate(names)
    ]
    with tempfile.TemporaryDirectory(prefix="plantwide-", ignore_cleanup_errors=True) as folder:
        messages = _run_on(library, checks, Path(folder))
        for number, name in enumerate(names):
            report = Path(folder, f"{number}.txt")
            text = report.read_text() if report.is_file() else ""
            counts = re.search(r"has (\d+) equation\S* and (\d+) variable", text)
            if not counts:
                messages.append(Message("Error", f"{name} fails its check."))
            elif counts[1] != counts[2]:
                messages.append(Message("Error", f"{name} {counts[0]}s."))
    return [message for message in messages if message.level != "Notification"]


def _check_known(library: Library, name: str) -> None:
    """Only a plain name goes into a script. Where our parser cannot read its file, omc is the judge."""
    try:
        if name not in library.generated:
            find_model(library.with_installed(), name)
    except InputError as error:
        if not error.file or not all(map(str.isidentifier, name.split("."))):
            raise


def _tuning() -> list[str]:
    """Return the statements that make CMake call tuning.py before it compiles."""
    variables: dict[str, str | Path] = {
        "CMAKE_TOOLCHAIN_FILE": _TOOLCHAIN,
        "PLANTWIDE_PYTHON": sys.executable,
        "PLANTWIDE_CACHE": cache_folder(),
        "PYTHONPATH": os.pathsep.join(str(Path(entry).absolute()) for entry in (_PACKAGE_HOME, *sys.path)),
    }
    return [f"setEnvironmentVar({literal(name)}, {literal(value)})" for name, value in variables.items()]


def _run_on(library: Library, statements: Sequence[str], folder: Path) -> list[Message]:
    """Run `statements` if all of `library` loads."""
    loads = [
        f"loadFile({literal(root.absolute() / 'package.mo' if root.is_dir() else root.absolute())})"
        for root in library.roots
    ]
    completed = (entry for package in library.packages for entry in completed_files(package).items())
    for number, (file, text) in enumerate(completed):
        (folder / f"medium{number}.txt").write_text(text, "utf-8")
        merge = str(file.name == "package.mo").lower()  # which keeps the members in other files
        loads.append(f'loadString(readFile("medium{number}.txt"), {literal(file)}, merge={merge})')
    for number, name in enumerate(sorted(library.generated)):  # a package before its members
        (folder / f"source{number}.txt").write_text(library.generated[name], "utf-8")
        shown = f"generated {name.rpartition('.')[2]}.mo"
        loads.append(f'loadString(readFile("source{number}.txt"), {literal(shown)})')
    steps = [f"setCommandLineOptions({literal(' '.join(_OPTIONS))})", "loaded := true"]
    steps += [f"found := {load}; loaded := loaded and found" for load in loads]
    return run([*steps, *(f"if loaded then {statement}; end if" for statement in statements)], folder)


def _failure(name: str, messages: Sequence[Message]) -> PlantwideError:
    errors = [message for message in messages if message.level == "Error"]
    reasons = [error for error in errors if not error.text.startswith("Internal error")]
    if not reasons or reasons[0].text.startswith("Error building simulator"):
        log = "\n".join(map(str, errors))[-_LONGEST_REPORT:]
        return BuildError(
            f"OpenModelica could not build '{name}'. It needs CMake and a C compiler.\n{log}".strip()
        )
    # Which variable lacks an equation, or which equation is one too many, comes as a warning.
    placed = [
        message for message in (*reasons, *messages) if message.file and message.level != "Notification"
    ]
    first, *others = list(dict.fromkeys([*placed[:1], *reasons]))[:5]
    text = "\n".join([f"OpenModelica cannot compile '{name}': {first.text}", *map(str, others)])
    needs_library = any(_NEEDS_LIBRARY.search(message.text) for message in messages)
    advice = f"\n{STANDARD_LIBRARY_ADVICE}" if needs_library and not has_standard_library() else ""
    return InputError(text[:_LONGEST_REPORT] + advice, first.file, first.line)
