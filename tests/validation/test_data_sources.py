"""No data file is in the repository without an entry in docs/reference/data-sources.md."""

import re
import subprocess
from pathlib import Path, PurePosixPath

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "docs" / "reference" / "data-sources.md").read_text(encoding="utf-8")

# Whatever is not known to be source, text or a licence counts as data.
SOURCE_SUFFIXES = {
    ".py",
    ".ipynb",
    ".cff",
    ".c",
    ".h",
    ".cmake",
    ".css",
    ".mo",
    ".order",
    ".md",
    ".toml",
    ".yml",
    ".typed",
}
SOURCE_NAMES = {"Makefile", "run", ".gitignore", "COPYING", "COPYING.LESSER"}


def is_data(path):
    if path.name in SOURCE_NAMES or path.name.startswith("LICENSE") or "templates" in path.parts:
        return False
    return path.suffix not in SOURCE_SUFFIXES or (path.suffix == ".toml" and "data" in path.parts)


def entries():
    """The paths in the first column of the page's tables."""
    cells = re.findall(r"^\| (.*?) \|", PAGE, re.MULTILINE)
    return {name for cell in cells for name in re.findall(r"`([^`]*/[^`]*)`", cell)}


def unlisted(names):
    return sorted({name for name in names if is_data(PurePosixPath(name))} - entries())


def test_every_data_file_has_an_entry():
    if not (ROOT / ".git").exists():
        pytest.skip("only a git checkout tells the project's files from a user's")
    command = ["git", "-c", f"safe.directory={ROOT}", "ls-files", "-z"]
    names = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.split("\0")
    assert "plants/influents/bsm2.csv.xz" in names
    assert unlisted(filter(None, names)) == []


@pytest.mark.parametrize("name", ["plants/influents/storm.csv", "tests/x/lab.mat", "tests/x/data/runs.toml"])
def test_a_new_data_file_is_noticed(name):
    assert unlisted([name, "plants/new.toml", "plants/influents/bsm1-dry.csv"]) == [name]


def test_every_entry_is_a_file_that_exists():
    assert [name for name in entries() if not (ROOT / name).exists()] == []
