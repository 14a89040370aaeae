"""Runs the commands and snippets of each page, in order, in an empty folder.

A block with a title is written to that file. `sh` blocks run in bash; a page's `python` blocks share
one namespace. Blocks of any other language are only shown.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tools import pages
from tools.markdown import escaped
from tools.site_links import without_source_links

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", *sorted(DOCS.rglob("*.md")), *ROOT.glob("fmus/*.md")]
LONG_PAGES = {
    "README",
    "batch-reactors",
    "biofilm",
    "bsm2-p",
    "co-simulation",
    "export-fmus",
    "fitting",
    "greenhouse-gases",
    "import-fmus",
    "ledger",
    "phosphorus",
    "river",
    "tailoring",
}
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```$', re.MULTILINE | re.DOTALL)


def is_runnable(page):
    return any(
        language in ("sh", "python") and not title for language, title, _ in BLOCK.findall(page.read_text())
    )


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def as_case(page):
    return pytest.param(page, marks=[pytest.mark.long] if page.stem in LONG_PAGES else [])


@pytest.mark.parametrize("page", list(map(as_case, filter(is_runnable, PAGES))), ids=name_of)
def test_a_page_runs(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]))
    monkeypatch.setenv("MPLBACKEND", "agg")
    namespace = {"__name__": "page"}
    for language, title, text in BLOCK.findall(page.read_text()):
        if title:
            (tmp_path / title).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / title).write_text(text)
        elif language == "python":
            exec(compile(text, str(page), "exec"), namespace)
        elif language == "sh":
            finished = subprocess.run(
                ["bash", "-euo", "pipefail", "-c", text], capture_output=True, text=True
            )
            assert finished.returncode == 0, text + finished.stderr


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_a_page_s_links_lead_somewhere(page):
    for target, anchor in re.findall(
        r"\]\((?!http)([^)#]*)#?([^)]*)\)", re.sub("`.*?`", "", BLOCK.sub("", page.read_text()))
    ):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings]


def test_the_index_lists_every_page():
    index = (DOCS / "index.md").read_text()
    names = {page.relative_to(DOCS).as_posix() for page in DOCS.rglob("*.md")} - {"index.md"}
    assert sorted(name for name in names if f"({name})" not in index) == []


@pytest.mark.parametrize("name", pages.PAGES)
def test_a_generated_page_is_not_stale(name):
    assert (DOCS / "reference" / name).read_text("utf-8") == pages.PAGES[name](), "run `make docs`"


def test_plain_text_stays_plain_in_markdown():
    assert escaped("a*b | S_NH <1\n _x_") == r"a\*b \| S_NH &lt;1 \_x\_"


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("[the plant](../../plants/bsm1.toml)", "the plant (`plants/bsm1.toml`)"),
        ("[`bsm1.toml`](../../plants/bsm1.toml#L3)", "`plants/bsm1.toml`"),
        ("[examples/](../../examples/)", "`examples`"),
        ("[Units](../reference/units.md#control)", None),
        ("`[a](../../b)`", None),
        ("```text\n[a](../../b)\n```", None),
    ],
)
def test_the_site_shows_a_link_to_a_source_file_as_its_path(written, shown):
    assert without_source_links(written, "how-to/control.md") == (shown or written)
