"""The `plantwide` command."""

import atexit
import gc
import io
import os
import sys

from pyorchestrator.errors import PlantwideError


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # on arrays this small, its threads only spin
    gc.set_threshold(1_000_000)  # by default, the collector takes a tenth of the start-up
    atexit.register(gc.freeze)  # at the exit, it would only free what the system frees anyway
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")  # it would search every installed package
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a Windows pipe has no Greek letters
    from pyorchestrator.cli.app import app

    try:
        app(prog_name="plantwide")
    except PlantwideError as error:
        print(f"Error: {error}", *getattr(error, "__notes__", ()), sep="\n", file=sys.stderr)
        sys.exit(error.status)
