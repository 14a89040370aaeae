import csv
import json
import shutil
import socket

import psutil
import pytest

import pyorchestrator as po
from pyorchestrator.studies.sweep import cluster
from tests.support.studies import HEAD, OUTPUTS, substrate, write_study

VOLUMES = [400 + 50 * step for step in range(12)]
GRID = f"{OUTPUTS}[parameters]\ntank.V = {VOLUMES}\n"
SCENARIOS = f"""{OUTPUTS}
removal = {{ value = "1 - S/streams.influent.S", title = "<b>Removal</b>", unit = "-" }}

[scenarios.slow]
set = {{ monod.mu = 2 }}

[scenarios."=fast"]

[parameters]
tank.V = [-1, 1000, 2000]

[[published]]
scenario = "slow"
at = {{ tank.V = 1000 }}
label = "measured"
values = {{ S = 12 }}

[[findings]]
claim = "Faster growth leaves less."
holds = "_fast.S.last < slow.S.last"

[[findings]]
claim = "Nearly all is removed."
holds = ["slow.removal.last > 0.9", "slow.removal.last > 0.999"]

[[findings]]
claim = "This needs a failed case."
holds = "slow.S.max > 0"
"""


def when_done(count, action):
    """Return a progress callback that acts once, when so many cases are done."""
    acted = []

    def progress(stage, done, total):
        if stage == "Running the cases" and done >= count and not acted:
            acted.append(done)
            action()

    return progress


def interrupt():
    raise KeyboardInterrupt


@pytest.fixture(scope="module")
def on_one_core(tmp_path_factory):
    folder = tmp_path_factory.mktemp("one")
    result = po.sweep(write_study(folder, GRID), folder / "out", workers=1)
    assert result.outputs["S"] == pytest.approx([substrate(V) for V in VOLUMES], rel=1e-5)
    return (folder / "out" / "results.csv").read_text()


def test_scenarios_cross_a_grid_and_a_failed_case_stops_no_other(tmp_path):
    out = tmp_path / "out"
    result = po.sweep(write_study(tmp_path, SCENARIOS), out, workers=1)
    expected = [substrate(V, mu) for mu in (2, 4) for V in (1000, 2000)]
    assert result.table["S"].dropna().tolist() == pytest.approx(expected, rel=1e-5)
    assert result.table["removal"].dropna().tolist() == pytest.approx([1 - S / 200 for S in expected])

    rows = list(csv.DictReader((out / "results.csv").read_text().splitlines()))
    assert [row["status"] for row in rows] == ["failed", "ok", "ok"] * 2
    assert "V = -1 is impossible" in rows[0]["message"]
    assert (rows[1]["S measured"], float(rows[1]["S minus measured"])) == ("12", pytest.approx(-2, abs=1e-3))
    assert rows[3]["scenario"] == "'=fast"

    findings = json.loads((out / "sweep.json").read_text())["findings"]
    assert [finding["reproduced"] for finding in findings] == [True, False, None]
    page = (out / "report.html").read_text()
    assert all(text in page for text in ("<svg", "Not reproduced", "-16.7 %", "V = -1 is impossible"))
    assert "<b>Removal" not in page


def test_an_interrupted_sweep_resumes_and_a_killed_process_loses_nothing(tmp_path, on_one_core):
    study, out = write_study(tmp_path, GRID), tmp_path / "out"
    others = set(psutil.Process().children())
    with pytest.raises(KeyboardInterrupt) as stopped:
        po.sweep(study, out, workers=1, progress=when_done(4, interrupt))
    assert "4 of 12 cases are kept" in stopped.value.__notes__[0]

    def kill_one():
        (set(psutil.Process().children()) - others).pop().kill()

    assert po.sweep(study, out, workers=2, progress=when_done(6, kill_one)).reused == 4
    assert (out / "results.csv").read_text() == on_one_core
    assert set(psutil.Process().children()) == others


def test_only_what_changes_a_case_runs_it_again(tmp_path):
    study, out = write_study(tmp_path, '[outputs]\nS = "streams.efluent.S"'), tmp_path / "out"
    with pytest.raises(po.InputError, match=r"study.toml:5: .*Did you mean 'streams.effluent.S'"):
        po.sweep(study, out)
    study.write_text(HEAD)
    result = po.sweep(study, out)
    assert (result.reused, result.outputs["effluent.S"][0]) == (1, pytest.approx(substrate(), rel=1e-5))

    matrix = tmp_path / "models" / "monod.toml"
    matrix.write_text(matrix.read_text() + "# edited\n")
    assert po.sweep(study, out).reused == 0

    before = (out / "results.csv").read_text()
    study.write_text(HEAD + "timeout = 0.001\nset.tank.V = 900")
    with pytest.raises(po.SimulationError, match=r"every case failed.*timeout of 0.001 s"):
        po.sweep(study, out)
    assert (out / "results.csv").read_text() == before


def test_a_cluster_needs_neither_our_files_nor_a_compiler_and_survives_a_killed_worker(
    tmp_path, start_dask, on_one_core
):
    _, address = start_dask("scheduler")
    first, _ = start_dask("worker")

    def replace_the_worker():
        first.kill()
        start_dask("worker")

    steps = when_done(0, lambda: shutil.rmtree(tmp_path / "own")), when_done(3, replace_the_worker)
    study, out = write_study(tmp_path / "own", GRID), tmp_path / "out"
    po.sweep(study, out, scheduler=address, progress=lambda *state: [step(*state) for step in steps])
    assert (out / "results.csv").read_text() == on_one_core
    assert first.poll() is not None
    assert not (tmp_path / "own").exists()


WITHOUT_PLANTWIDE = "import sys; sys.modules['pyorchestrator'] = None"
ANOTHER_RELEASE = "import pyorchestrator.files; pyorchestrator.files.VERSION = '0'"


@pytest.mark.parametrize(
    ("role", "preload", "words"),
    [
        ("scheduler", WITHOUT_PLANTWIDE, "cannot import Plantwide .* pip install"),
        ("worker", WITHOUT_PLANTWIDE, "cannot import Plantwide .* pip install"),
        ("worker", ANOTHER_RELEASE, "has another release"),
    ],
)
def test_a_cluster_with_an_unfit_member_says_so(tmp_path, start_dask, role, preload, words):
    late = []

    def progress(stage, done, total):
        if stage == "Waiting for a worker" and not late:
            late.append(start_dask("worker", "--preload", preload))

    _, address = start_dask("scheduler", *(["--preload", preload] if role == "scheduler" else []))
    with pytest.raises(po.PlantwideError, match=rf"the {role} (at )?tcp://127.0.0.1:\d+ {words}"):
        po.sweep(write_study(tmp_path, OUTPUTS), tmp_path / "out", scheduler=address, progress=progress)


def test_a_scheduler_that_does_not_answer_is_named(tmp_path, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.2)
    with socket.socket() as silent, pytest.raises(po.InputError, match="no Dask scheduler answers at"):
        silent.bind(("127.0.0.1", 0))
        po.sweep(
            write_study(tmp_path, OUTPUTS), tmp_path, scheduler=f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        )


def test_a_damaged_journal_is_reported_and_left_alone(tmp_path):
    (tmp_path / "cases.sqlite").write_text("something else " * 20)
    with pytest.raises(po.InputError, match=r"cases.sqlite: cannot keep the finished cases"):
        po.sweep(write_study(tmp_path, OUTPUTS), tmp_path)
    assert (tmp_path / "cases.sqlite").read_text().startswith("something else")
