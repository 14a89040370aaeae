"""The process that holds a foreign FMU. It answers pickled requests on its standard input and output."""

import os
import pickle
import shutil
import signal
import sys
import threading
import time
from pathlib import Path
from typing import Any

from pyorchestrator.archives.fmu import Fmu
from pyorchestrator.errors import PlantwideError
from pyorchestrator.fmi.binaries import LoadError, load_library
from pyorchestrator.fmi.calls import Calls
from pyorchestrator.fmi.instance import Instance

PROTOCOL = 5  # of pickle; the quickest for arrays


def open_here(fmu: Fmu, kind: str, folder: Path, binary: Path) -> Instance:
    """Open an FMU that is unpacked in `folder`, in this process."""
    calls = Calls(fmu, kind, load_library(binary))
    calls.instantiate(folder / "resources")
    return Instance(calls)


def serve(folder: str) -> None:
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what the FMU prints goes to its log
    for number in (signal.SIGINT, signal.SIGTERM):  # the worker ends with the run, and then cleans up
        signal.signal(number, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=(os.getppid(), folder), daemon=True).start()
    instance, method = None, ""
    reply: Any = None  # the first says that the worker is up
    while method != "close":
        try:
            pickle.dump((reply, instance.warnings if instance else []), replies, PROTOCOL)
            replies.flush()
            method, arguments = pickle.load(requests)
        except (EOFError, OSError):
            shutil.rmtree(folder, ignore_errors=True)
            break
        try:
            if method == "open":
                instance, reply = open_here(*arguments), None
            elif instance:
                reply = getattr(instance, method)(*arguments)
        except (PlantwideError, LoadError) as error:
            reply = error
    os._exit(0)  # many FMUs crash when their library is unloaded


def _end_with(parent: int, folder: str) -> None:
    """Do not outlive a run that was killed while the FMU hung."""
    while os.getppid() == parent:
        time.sleep(1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


if __name__ == "__main__":
    serve(sys.argv[1])
