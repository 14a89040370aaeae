"""The scripts and the notebook in examples/ run, and the project's files agree on its version."""

import runpy
from pathlib import Path

import nbclient
import nbformat
import pytest

from pyorchestrator.files import VERSION

ROOT = Path(__file__).parents[1]
EXAMPLES = ROOT / "examples"


@pytest.mark.long
@pytest.mark.parametrize("script", sorted(EXAMPLES.glob("*.py")), ids=lambda script: script.name)
def test_a_script_runs(script, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    runpy.run_path(str(script), run_name="__main__")
    assert capsys.readouterr().out
    assert {path.name for path in tmp_path.iterdir()} <= {"results"}
    assert f"`{script.name}`" in (EXAMPLES / "README.md").read_text()


@pytest.mark.long
def test_the_notebook_finds_its_parameters(tmp_path):
    notebook = nbformat.read(EXAMPLES / "calibration.ipynb", as_version=4)
    check = "assert (table.value / pandas.Series(truth) - 1).abs().max() < 0.1 and not fit.warnings"
    notebook.cells.append(nbformat.v4.new_code_cell(check))
    nbclient.execute(notebook, cwd=str(tmp_path))
    assert (tmp_path / "results" / "calibration" / "report.html").is_file()


def test_the_changelog_and_the_citation_have_this_version():
    assert f"\n## {VERSION}\n" in (ROOT / "CHANGELOG.md").read_text("utf-8")
    assert f"\nversion: {VERSION}\n" in (ROOT / "CITATION.cff").read_text()
