"""Runs statements of OpenModelica's scripting language, and collects what the compiler says of them."""

import os
import re
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pyorchestrator.compiler.openmodelica.installation import launcher, require_omc
from pyorchestrator.errors import BuildError

PATIENCE = 3600  # s
cancellation: ContextVar[threading.Event | None] = ContextVar("cancellation", default=None)  # stops omc
_MESSAGE = re.compile(
    r"^(?:\[(?P<file>[^\n]*?):(?P<line>\d+):\d+-\d+:\d+:\w+\] )?(?P<level>Error|Warning|Notification): ", re.M
)
# omc downloads a package index when it meets an unknown name, but only if its path holds the user's library
# folder in the usual spelling.
_STAY_OFFLINE = 'setModelicaPath(stringReplace(getModelicaPath(), ".openmodelica/", ".openmodelica/./"))'


@dataclass(frozen=True)
class Message:
    level: str  # Error, Warning or Notification
    text: str
    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.text}" if self.file else self.text


def literal(text: str | Path) -> str:
    """Return a string of the scripting language that holds exactly `text`."""
    return '"' + str(text).replace("\\", "\\\\").replace('"', '\\"') + '"'


def run(statements: Sequence[str], folder: Path, offline: bool = True) -> list[Message]:
    """Run `statements` in a new compiler, in `folder`. omc reports failure in its messages alone."""
    log = folder / "messages.txt"
    # Asked for within the script, the messages keep their file and line, and OMPython raises nothing.
    # A call that is another's argument loses its messages, hence the variable.
    last = f"said := getErrorString(); writeFile({literal(log)}, said)"
    first = [f"cd({literal(folder)})"]
    if offline:
        first.append(_STAY_OFFLINE)
    script = "".join(f"{statement};\n" for statement in (*first, *statements, last))
    # omc refuses to be a server for root.
    execute = _as_file if hasattr(os, "geteuid") and os.geteuid() == 0 else _through_ompython
    output = execute(launcher(require_omc()), script, folder)
    if not log.is_file():
        raise BuildError(f"OpenModelica stopped before it had finished.\n{output[-2000:]}".strip())
    return read_messages(log.read_text("utf-8", "replace"))


def read_messages(text: str) -> list[Message]:
    heads = list(_MESSAGE.finditer(text))
    ends = [head.start() for head in heads[1:]] + [len(text)]
    found = (
        Message(head["level"], text[head.end() : end].strip(), head["file"], int(head["line"] or 0) or None)
        for head, end in zip(heads, ends, strict=False)
    )
    return list(dict.fromkeys(found))


def _wait(process: subprocess.Popen[bytes], is_busy: Callable[[], bool]) -> None:
    """Wait for as long as omc lives and is busy. Kill it on a timeout, a cancellation or Ctrl-C."""
    deadline, cancelled = time.monotonic() + PATIENCE, cancellation.get() or threading.Event()
    try:
        while process.poll() is None and is_busy():
            if cancelled.wait(0.02):
                raise BuildError("the build was cancelled.")
            if time.monotonic() > deadline:
                raise BuildError(f"OpenModelica has not finished after {PATIENCE // 60} minutes.")
    except BaseException:
        process.kill()
        process.wait()
        raise


def _as_file(omc: Path, script: str, folder: Path) -> str:
    (folder / "script.mos").write_text(script, "utf-8")
    with (folder / "output.txt").open("wb") as output:
        command = [str(omc), "--locale=C", "script.mos"]
        _wait(subprocess.Popen(command, cwd=folder, stdout=output, stderr=output), lambda: True)
    return (folder / "output.txt").read_text("utf-8", "replace")


def _through_ompython(omc: Path, script: str, folder: Path) -> str:
    from OMPython import OMCSessionLocal, OMSessionException

    try:
        session: Any = OMCSessionLocal(timeout=60, omhome=omc.parents[1])
    except OMSessionException as error:
        raise BuildError(f"OpenModelica did not start: {error}") from None
    server, answers = session._omc_process, []

    def ask() -> None:
        try:
            answers.append(session.sendExpression(script, parsed=False))
        except OMSessionException as error:
            answers.append(str(error))

    # OMPython would wait for ever for the answer of a compiler that has crashed.
    asking = threading.Thread(target=ask, daemon=True)
    asking.start()
    try:
        _wait(server, asking.is_alive)
        return "\n".join([*answers, session.get_log()])
    finally:
        if server.poll() is None:
            session.sendExpression("quit()")
        server.wait()
        session._omc_loghandle.close()
        session._omc_logfile.unlink(missing_ok=True)
