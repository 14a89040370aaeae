"""The output folder. Earlier results stay as they are until the new ones are whole."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import orjson

from pyorchestrator.api.summary import describe
from pyorchestrator.errors import InputError, as_argument
from pyorchestrator.master import Record, checkpoint
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.recording import record_samples
from pyorchestrator.master.run import Run, Snapshot
from pyorchestrator.report import write_report, write_streams

SUMMARY = "summary.json"


def check_writable(folder: Path) -> None:
    """Fail before a run, not after it."""
    nearest = next(path for path in (folder.absolute(), *folder.absolute().parents) if os.path.lexists(path))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError("is not a folder that can be written. Give another with --out.", folder)
    _check_replaceable([*folder.glob("*.csv"), folder / SUMMARY])


def _check_replaceable(files: Iterable[Path]) -> None:
    """On Windows, a file that is open in a spreadsheet can be neither renamed nor replaced."""
    for file in filter(Path.is_file, files):
        try:
            file.replace(file)
        except OSError as error:
            fix = "Close it if it is open, or give another folder with --out."
            raise InputError(f"cannot be replaced ({error.strerror}). {fix}", file) from None


def write_results(
    folder: Path, record: Record, summary: dict[str, Any], run: Run, snapshot: Snapshot
) -> None:
    with draft_folder(folder) as draft:
        write_streams(record, draft)
        checkpoint.write_checkpoint(run, snapshot, draft / checkpoint.FILE)
        if summary["complete"]:
            write_report(record, summary, draft / "report.html")
        write_summary(draft, summary)


def write_summary(folder: Path, summary: dict[str, Any]) -> None:
    options = orjson.OPT_INDENT_2 | orjson.OPT_SERIALIZE_NUMPY | orjson.OPT_APPEND_NEWLINE
    (folder / SUMMARY).write_bytes(orjson.dumps(summary, option=options))


def incomplete_folder(out: Path) -> Path:
    """Return the first free one of `incomplete`, `incomplete-2` and so on."""
    folder, number = out / checkpoint.INCOMPLETE, 1
    while folder.exists():
        number += 1
        folder = out / f"{checkpoint.INCOMPLETE}-{number}"
    return folder


def keep_incomplete(run: Run, out: Path, reason: str) -> str:
    """Write what a run computed before it stopped to a new folder, and say where."""
    assert run.last_snapshot
    folder = incomplete_folder(out)
    record = record_samples(run)
    summary = describe(record, run) | {
        "complete": False,
        "stopped": reason,
        "last_day": float(record.days[-1]),
    }
    write_results(folder, record, summary, run, run.last_snapshot)
    kept = f"The results up to day {record.days[-1]:.2f} are in {folder}."
    if not all(runner.is_resumable for runner in run.master.runners):
        return kept
    day = run.last_snapshot.plant.time / DAY
    return f"{kept} The same command with --resume {as_argument(folder)} goes on from day {day:.2f}."


@contextmanager
def draft_folder(folder: Path) -> Iterator[Path]:
    """Yield an empty folder to write in. If all goes well, its files then replace those in `folder`."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder, prefix=".draft-") as draft:
            yield Path(draft)
            _check_replaceable(folder / file.name for file in Path(draft).iterdir())
            # The summary comes last, since it marks the folder as finished.
            for file in sorted(Path(draft).iterdir(), key=lambda file: file.name == SUMMARY):
                file.replace(folder / file.name)
    except OSError as error:
        raise InputError(
            f"cannot be written ({error.strerror}). Give another folder with --out.", folder
        ) from None
