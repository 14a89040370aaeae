"""Whole fits, of a tank whose course has a closed form."""

import csv
import json
import shutil

import numpy as np
import psutil
import pytest
from scipy.integrate import quad

import pyorchestrator as po
from tests.support.fits import DAYS, HEAD, MEASURED, RATE, substance, table, write_fit

NOISY = table(time=DAYS, S=substance(DAYS, k=2) + np.random.default_rng(0).normal(0, 0.5, len(DAYS)))


def samples(result, column, run="before"):
    with (result.folder / "samples.csv").open() as file:
        return [float(row[run]) for row in csv.DictReader(file) if row["column"] == column]


def after_trials(count, action):
    """Return a progress callback that acts once, when so many trials are done."""
    finished = []

    def progress(stage, done, total):
        if done and not stage.startswith("Waiting"):
            finished.append(stage)
            if len(finished) == count:
                action()

    return progress


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fit")
    return po.fit(write_fit(folder, "hold_out = 0.25\n" + MEASURED + RATE, NOISY), folder / "out", workers=1)


def test_a_rate_is_found_within_its_interval(undisturbed):
    found = json.loads((undisturbed.folder / "fit.json").read_text())
    rate, errors = found["parameters"]["decay.k"], found["measured"]["S"]["held_out"]
    assert (found["format"], rate["identifiable"], rate["before"]) == (1, True, 1)
    assert 1.9 < rate["low"] < 2 < rate["high"] < 2.1
    assert errors["count"] == 4
    assert errors["before"]["bias"] == pytest.approx(50 - 100 / 3, abs=1)
    assert errors["after"]["rmse"] < 1
    assert undisturbed.warnings == []


def test_held_out_samples_have_no_part_in_the_fit(tmp_path, undisturbed):
    spoilt = "\n".join([*NOISY.splitlines()[:-4], *(f"{day},50" for day in DAYS[-4:])])
    result = po.fit(write_fit(tmp_path, "hold_out = 0.25\n" + MEASURED + RATE, spoilt), tmp_path / "out")
    assert result.parameters == undisturbed.parameters
    assert "held-out samples of S worse" in result.warnings[0]


def test_an_interrupted_fit_resumes_and_a_killed_process_loses_nothing(tmp_path, undisturbed):
    def interrupt():
        raise KeyboardInterrupt

    def kill_a_worker():
        psutil.Process().children()[-1].kill()

    path, out = write_fit(tmp_path, "hold_out = 0.25\n" + MEASURED + RATE, NOISY), tmp_path / "out"
    with pytest.raises(KeyboardInterrupt) as interrupted:
        po.fit(path, out, progress=after_trials(7, interrupt))
    assert "7 trials are kept" in interrupted.value.__notes__[0]
    assert not (out / "fit.json").exists()
    result = po.fit(path, out, progress=after_trials(2, kill_a_worker))
    assert result.parameters == undisturbed.parameters
    assert result.summary["trials"] == undisturbed.summary["trials"] | {"reused": 7}


@pytest.mark.long
def test_a_cluster_gives_the_same_fit_and_survives_a_killed_worker(tmp_path, start_dask, undisturbed):
    _, address = start_dask("scheduler")
    first, _ = start_dask("worker")

    def replace_the_worker():
        first.kill()
        start_dask("worker")

    path = write_fit(tmp_path / "own", "hold_out = 0.25\n" + MEASURED + RATE, NOISY)
    result = po.fit(path, tmp_path / "out", scheduler=address, progress=after_trials(5, replace_the_worker))
    assert result.parameters == undisturbed.parameters


def test_each_kind_of_sample_is_taken_as_the_closed_form_has_it(tmp_path):
    """The flow rises from 500 to 2500 m3/d and the influent's S falls, both in straight lines."""
    influent = table(time=[0, 4], Q=[500, 2500], S=[100, 20])
    text = """influent = "in.csv"
[measured]
grab = "influent.S"
formula = "2*influent.S + influent.Q"
composite = { variable = "influent.S", sample = "daily-composite" }
mean = { variable = "influent.S", sample = "daily-mean" }
flow = { variable = "tank.outlet.Q", sample = "daily-composite" }
volume = { variable = "effluent.Q", sample = "cumulative" }
total = "tank.total"
"""
    names = ["grab", "formula", "composite", "mean", "flow", "volume", "total"]
    lab = table(time=[1, 2], **dict.fromkeys(names, (1, 1)))
    result = po.fit(write_fit(tmp_path, text, lab, in_csv=influent), tmp_path / "out")

    def flow(day):
        return 500 + 500 * day

    def load(day):
        return flow(day) * (100 - 20 * day)

    def washed_in(day):
        return quad(lambda t: load(t) / 1000 * np.exp(-quad(flow, t, day)[0] / 1000), 0, day)[0]

    expected = {
        "grab": [80, 60],
        "formula": [1160, 1620],
        "composite": [quad(load, day, day + 1)[0] / quad(flow, day, day + 1)[0] for day in (1, 2)],
        "mean": [70, 50],
        "flow": [1250, 1750],
        "volume": [750, 2000],
        "total": [washed_in(1), washed_in(2)],
    }
    assert {name: samples(result, name) for name in names} == {
        name: pytest.approx(values, rel=1e-4) for name, values in expected.items()
    }
    assert (result.parameters, result.summary["trials"]["count"]) == ({}, 1)


def test_dense_samples_are_followed_between_the_usual_rows(tmp_path):
    days = np.arange(1, 60) / 1440
    path = write_fit(tmp_path, "set = { decay.k = 200 }\n" + MEASURED, table(time=days, S=days))
    assert samples(po.fit(path, tmp_path / "out"), "S") == pytest.approx(substance(days, k=200), rel=1e-4)


def test_the_fitted_plant_repeats_the_run_wherever_the_project_is_moved(tmp_path, monkeypatch):
    influent = table(time=[0, 2, 5], Q=[500, 2500, 1000], S=[100, 20, 80])
    text = 'influent = "in.csv"\ndays = 4\nstart = "influent"\nstarts = 1\nset = { tank.V = 700 }\n'
    write_fit(tmp_path / "here", text + MEASURED + RATE, in_csv=influent)
    monkeypatch.chdir(tmp_path / "here")
    result = po.fit("fit.toml")
    fitted = samples(result, "S", "after")
    assert result.model.parameters().value["decay.k"] == result.parameters["decay.k"]["value"]
    monkeypatch.chdir(tmp_path)
    shutil.move("here", "there")
    effluent = po.load("there/results/fit/fitted.toml").run().streams["effluent"]
    assert effluent.S[DAYS].tolist() == pytest.approx(fitted, rel=1e-6)


def test_a_fit_never_replaces_the_plant_that_it_builds_on(undisturbed):
    path = undisturbed.folder.parent / "again.toml"
    path.write_text(HEAD.replace("tank.toml", "out/fitted.toml") + MEASURED + RATE)
    with pytest.raises(po.InputError, match="would replace it"):
        po.fit(path, undisturbed.folder)


def test_steady_scenarios_share_a_rate_and_keep_their_own_feeds(tmp_path):
    """S = S_in/(1 + k V/Q), with k = 3. Only the second scenario's feed of 60 g/m3 is unknown."""
    text = """mode = "steady"
[scenarios.small]
measured.small = { variable = "effluent.S", error = 0.1 }
[scenarios.large]
set = { tank.V = 3000 }
measured.large = { variable = "tank.S", error = 0.1 }
[parameters]
decay.k = { range = [0.1, 10], scale = "log" }
influent.S = { range = [10, 200], scenarios = ["large"] }
tank.kLa = { range = [0, 100] }
"""
    result = po.fit(write_fit(tmp_path, text, "small,large\n25,6\n"), tmp_path / "out")
    found = result.parameters
    assert [found[name]["value"] for name in ("decay.k", "influent.S")] == pytest.approx([3, 60], rel=2e-3)
    assert [entry["identifiable"] for entry in found.values()] == [True, True, False]
    assert "do not determine tank.kLa" in result.warnings[0]
    for name, measured in (("fitted.toml", 25), ("fitted-large.toml", 6)):
        assert po.load(result.folder / name).steady().state["tank.S"] == pytest.approx(measured, rel=2e-3)


def test_failed_trials_are_counted_and_end_no_fit(tmp_path):
    text = MEASURED + "[parameters]\ndecay.k = { range = [-4, 5] }"
    result = po.fit(write_fit(tmp_path, text), tmp_path / "out")
    assert result.parameters["decay.k"]["value"] == pytest.approx(2, rel=2e-3)
    assert result.summary["trials"]["failed"] > 0
    assert "reaches values at which trials fail" in result.warnings[0]


def test_a_fit_in_which_every_trial_fails_leaves_earlier_results(tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out" / "fit.json").write_text("earlier")
    path = write_fit(tmp_path, '[measured]\nS = "log(-1 - effluent.S)"\n' + RATE)
    with pytest.raises(po.SimulationError, match="no finite value"):
        po.fit(path, tmp_path / "out")
    assert (tmp_path / "out" / "fit.json").read_text() == "earlier"


def test_the_user_s_text_stays_text(tmp_path):
    text = 'title = "<script>a</script>"\n[measured]\n"=1+<b>" = { variable = "effluent.S", column = "S" }\n'
    result = po.fit(write_fit(tmp_path, text), tmp_path / "out")
    page = (result.folder / "report.html").read_text()
    assert "<script>a" not in page and "=1+<b>" not in page
    assert (result.folder / "samples.csv").read_text().splitlines()[1].startswith("'=1+<b>,")


def test_the_plant_files_are_those_of_the_last_fit_s_scenarios(tmp_path):
    def plants(*scenarios):
        text = MEASURED + "".join(f"[scenarios.{name}]\n" for name in scenarios)
        return {file.name for file in po.fit(write_fit(tmp_path, text), out, workers=1).folder.glob("*.toml")}

    out = tmp_path / "out"
    assert plants("a", "b", "B") == {"fitted.toml", "fitted-b.toml", "fitted-B-3.toml"}
    shutil.copy(out / "fitted-b.toml", out / "fitted-kept.toml")
    assert plants("a", "c") == {"fitted.toml", "fitted-c.toml", "fitted-kept.toml"}


def test_the_fitted_plant_has_the_fitted_value_however_set_spells_it(tmp_path):
    text = "starts = 1\nset = { tank.kinetics.k = 3 }\n" + MEASURED
    text += "[parameters]\ntank.k = { range = [0.1, 5] }"
    effluent = po.fit(write_fit(tmp_path, text), tmp_path / "out", workers=1).model.run().streams["effluent"]
    assert effluent.S[DAYS].tolist() == pytest.approx(substance(DAYS, k=2), rel=1e-3)


def test_a_fit_that_a_plain_mean_beats_is_warned_of(tmp_path):
    """The tank fills from nothing, and the samples are level."""
    lab = table(time=DAYS, S=40 + np.random.default_rng(1).normal(0, 0.5, len(DAYS)))
    result = po.fit(write_fit(tmp_path, "starts = 1\n" + MEASURED + RATE, lab), tmp_path / "out")
    assert any("than from a plain mean" in warning for warning in result.warnings)
