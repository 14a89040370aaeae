"""Steady starts, failures, checkpoints and repeatability."""

import json
import zipfile
from concurrent.futures import ThreadPoolExecutor
from subprocess import run as run_process
from sys import executable

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyorchestrator as po
from pyorchestrator.master import run as running
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.schedule import Schedule
from tests.support.plants import ONE_TANK, RECYCLE, daily_wave, tracer_feed, write


@pytest.fixture
def recycle(tmp_path):
    return po.load(write(tmp_path, RECYCLE))


def assert_same(one, other):
    for key in ("state", "streams", "ledger", "indices"):
        assert one.summary[key] == other.summary[key]
    assert all(one.streams[name].equals(other.streams[name]) for name in one.streams)


def test_a_resumed_run_matches_to_the_bit(tmp_path):
    model = po.load("bsm2-sharon-anammox").with_parameters({"protocol.start": "cold"})
    model.run(1, out=tmp_path)
    resumed = model.run(2, resume=tmp_path)
    assert_same(resumed, model.run(2))
    assert any(note.startswith("the run resumes on day 1, and upsets") for note in resumed.summary["notes"])


@pytest.mark.parametrize("steps", [{}, {"step": 7}, {"step": 100, "step_tolerance": 0.01}])
def test_an_interrupted_run_is_kept_and_resumes_to_the_bit(recycle, tmp_path, monkeypatch, steps):
    def interrupt(stage, done, total):
        if stage == "Simulating" and done == 2:
            raise KeyboardInterrupt

    monkeypatch.setattr(running, "SNAPSHOT_EVERY", 0)
    options, out = {"influent": daily_wave(tmp_path, 3), **steps}, tmp_path / "out"
    whole = recycle.run(out=out, **options)
    earlier = (out / "summary.json").read_bytes()
    with pytest.raises(KeyboardInterrupt) as stopped:
        recycle.run(out=out, progress=interrupt, **options)
    assert f"--resume {out / 'incomplete'}" in stopped.value.__notes__[0]
    assert (out / "summary.json").read_bytes() == earlier
    assert len((out / "incomplete" / "effluent.csv").read_text().splitlines()) > 185
    assert_same(recycle.run(resume=out / "incomplete", **options), whole)


def test_a_failure_names_unit_and_time_and_keeps_the_results(tmp_path):
    plant = ONE_TANK.replace('effluent = "tank"', 'effluent = "pump"\npumped = "pump.branch"')
    plant += '[units.pump]\nmodel = "Hydraulics.Pump"\ninlet = "tank"\nQ = "demand.y"\n'
    plant += (
        '[units.demand]\nmodel = "Control.Proportional"\nmeasured = "influent.Q"\nK = -1\nset_point = 500\n'
    )
    plant += "y_min = -1000\n"
    influent = tracer_feed(tmp_path, [0, 1, 2], Q=[1000, 1000, 0])
    with pytest.raises(
        po.SimulationError, match=r"on day 1.50\d*, unit 'pump': the pump is asked for a negative"
    ):
        po.load(write(tmp_path, plant)).run(influent=influent, out=tmp_path / "out")
    summary = json.loads((tmp_path / "out" / "incomplete" / "summary.json").read_text())
    assert (summary["complete"], summary["last_day"]) == (False, 1.5)


@pytest.mark.parametrize("partition", ["groups", "fused"])
def test_a_run_from_another_s_final_state_goes_on_from_it(recycle, tmp_path, partition):
    wave = daily_wave(tmp_path)
    recycle.run(1, influent=wave, out=tmp_path / "first", partition=partition)
    second = recycle.run(1, influent=wave, start=tmp_path / "first", partition=partition).streams["effluent"]
    whole = recycle.run(2, influent=wave, partition=partition).streams["effluent"]
    np.testing.assert_allclose(second["S_I"], whole["S_I"][1.0:], rtol=1e-5)


def test_a_checkpoint_that_does_not_fit_is_refused(recycle, tmp_path):
    recycle.run(1, out=tmp_path)
    with pytest.raises(po.InputError, match="other parameters"):
        recycle.with_parameters({"first.V": 1}).run(2, resume=tmp_path)
    with pytest.raises(po.InputError, match="'influent' differs before day 1"):
        recycle.run(2, influent=daily_wave(tmp_path), resume=tmp_path)
    with pytest.raises(po.InputError, match="has reached day 1 already"):
        recycle.run(resume=tmp_path)
    with zipfile.ZipFile(tmp_path / "checkpoint.zip", "w") as archive:
        archive.writestr("state.json", '{"format": 3}')
    with pytest.raises(po.InputError, match="has format 3"):
        recycle.run(2, resume=tmp_path)
    (tmp_path / "checkpoint.zip").write_text("cut short")
    with pytest.raises(po.InputError, match=r"checkpoint.zip: is damaged"):
        recycle.run(2, start=tmp_path)


def test_two_processes_share_an_empty_cache_and_agree_to_the_bit(tmp_path, monkeypatch):
    monkeypatch.setenv("PLANTWIDE_CACHE", str(tmp_path / "cache"))
    plant, wave = write(tmp_path, ONE_TANK), daily_wave(tmp_path)

    def run(out):
        command = [
            executable,
            "-m",
            "pyorchestrator",
            "run",
            plant,
            "--influent",
            wave,
            "--out",
            tmp_path / out,
        ]
        run_process(command, check=True, capture_output=True)
        return [(tmp_path / out / name).read_bytes() for name in ("summary.json", "checkpoint.zip")]

    with ThreadPoolExecutor() as pool:
        first, second = pool.map(run, "ab")
    assert first == second


def test_a_varying_influent_counts_as_its_flow_weighted_mean(recycle, tmp_path):
    influent = tracer_feed(tmp_path, [0, 1], Q=[1000, 3000], S_I=[10, 40])
    effluent = recycle.steady(influent=influent).summary["streams"]["effluent"]
    assert (effluent["Q"], effluent["S_I"]) == pytest.approx((2000, 27.5), rel=1e-6)


def test_a_plant_that_never_settles_says_which_variable_moves(tmp_path):
    plant = ONE_TANK + '[units.wave]\nmodel = "Control.PI"\nset_point = 1\n'
    with pytest.raises(po.SimulationError, match=r"no steady state.*wave.integral"):
        po.load(write(tmp_path, plant)).steady()


def test_an_influent_that_is_too_short_is_refused_or_repeated(recycle, tmp_path):
    wave = daily_wave(tmp_path, 1)
    with pytest.raises(po.InputError, match=r"influent.csv: covers 1 of the run's 3 days"):
        recycle.run(3, influent=wave)
    flow = (
        recycle.with_parameters({"sources.influent.repeat": True})
        .run(3, influent=wave)
        .streams["influent"]["Q"]
    )
    np.testing.assert_allclose(flow[2.0:], flow[:1.0])


@given(st.integers(0, 100), st.integers(0, 5 * DAY), st.integers(1, 5 * DAY))
def test_a_schedule_s_total_is_the_integral_of_its_loads(seed, start, length):
    random = np.random.default_rng(seed)
    schedule = Schedule(
        np.cumsum([0, *random.uniform(0.05, 0.5, 4)]), random.uniform(1, 9, (5, 3)), repeats=True
    )
    times = start + (np.arange(20_000) + 0.5) * length / 20_000
    values = schedule.at(times).T
    expected = np.array([values[:, 0], *(values[:, 1:].T * values[:, 0])]).mean(axis=1) * length / DAY
    np.testing.assert_allclose(schedule.total(start, start + length), expected, rtol=1e-4)
