import json
import os
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest


@pytest.fixture
def start_dask(tmp_path):
    """Starts a scheduler or a worker on loopback, with no compiler and a cache of its own."""
    lacking = {"CC": str(tmp_path / "no-compiler"), "PLANTWIDE_CACHE": str(tmp_path / "empty-cache")}
    contact = tmp_path / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    roles = {
        "scheduler": ["--port", "0"],
        "worker": ["--no-nanny", "--nthreads", "1", "--local-directory", tmp_path],
    }
    with ExitStack() as stack:

        def start(role, *options):
            command = [sys.executable, "-m", f"distributed.cli.dask_{role}", "--scheduler-file", contact]
            process = subprocess.Popen(
                [*command, *local, *roles[role], *options],
                cwd=tmp_path,
                env=os.environ | lacking,
                stderr=subprocess.DEVNULL,
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
            while not (contact.exists() and contact.read_text().endswith("}")):
                assert process.poll() is None
                time.sleep(0.1)
            return process, json.loads(contact.read_text())["address"]

        yield start
