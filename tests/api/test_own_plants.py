"""What an engineer's own plant meets, and the shipped ones do not."""

from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

import pyorchestrator as po
from tests.support.plants import ONE_TANK, RECYCLE, tracer_feed, write, write_influent

SIDE = '[sources.side]\nmatrix = "asm1"\nconstant = { Q = 10, T = 15 }\n'


@pytest.fixture
def tank(tmp_path):
    return po.load(write(tmp_path, ONE_TANK))


def warned(result, text):
    return any(text in warning for warning in result.summary["warnings"])


def test_a_file_of_flows_alone_takes_the_rest_from_a_constant_influent(tank, tmp_path):
    result = tank.run(influent=write_influent(tmp_path, [0, 1], Q=2000))
    influent = result.summary["streams"]["influent"]
    assert (influent["Q"], influent["S_I"], influent["X_BA"]) == pytest.approx((2000, 30, 0))
    assert any("X_BA = 0" in note for note in result.notes)


@pytest.mark.parametrize(
    ("constant", "expected"),
    [("T = 15", (2000, 50)), ("T = 15, Q = 500", (500, 50)), ("T = 15, Q = 500, S_ALK = 7", (500, 50))],
)
def test_the_steady_start_takes_from_the_file_what_the_constants_leave_out(tmp_path, constant, expected):
    tracer_feed(tmp_path, [0, 1], Q=2000, S_I=50, S_NH=20)
    text = ONE_TANK.replace(
        "Q = 1000, T = 15, S_I = 30, S_NH = 20 }", f'{constant} }}\nfile = "influent.csv"'
    )
    effluent = po.load(write(tmp_path, text)).steady().summary["streams"]["effluent"]
    assert (effluent["Q"], effluent["S_I"]) == pytest.approx(expected, rel=1e-5)


def test_a_setting_that_the_file_overrules_is_told(tank, tmp_path):
    changed = tank.with_parameters({"influent.Q": 5, "influent.T": 9})
    result = changed.run(influent=write_influent(tmp_path, [0, 1], Q=2000))
    assert warned(result, "influent.Q=5 holds for a steady start only")
    assert not warned(result, "influent.T=9")


def test_a_model_that_takes_more_than_there_is_warns(tank):
    growing = {"tank.kLa": 200, "influent.S_S": 300, "influent.X_BH": 50, "influent.S_ALK": 7}
    assert not tank.with_parameters(growing).steady().summary["warnings"]
    assert warned(tank.with_parameters(growing | {"influent.S_NH": 0}).steady(), "effluent.S_NH is negative")


def test_a_negative_concentration_is_told_though_no_stream_shows_it(tmp_path):
    diluted = """sources.influent.matrix = "asm1"
        sources.influent.constant = { Q = 100, T = 15, S_S = 300, X_BH = 50, S_ALK = 7 }
        sources.rich = { matrix = "asm1", constant = { Q = 100, T = 15, S_NH = 50 } }
        streams.effluent = "mixer"
        units.tank = { model = "Reactors.StirredTank", inlet = "influent", kLa = 200 }
        units.mixer = { model = "Hydraulics.Mixer", inlet = ["tank", "rich"] }"""
    result = po.load(write(tmp_path, diluted)).steady()
    assert result.summary["streams"]["effluent"]["S_NH"] > 0
    assert warned(result, "tank.S_NH is negative")


def test_an_outflow_that_counts_in_no_index_is_told(tmp_path):
    renamed = po.load(write(tmp_path, ONE_TANK.replace("effluent =", "outfall =")))
    (warning,) = renamed.steady().summary["warnings"]
    assert "no stream is named 'effluent'" in warning and "'outfall'" in warning
    assert not renamed.with_parameters({"evaluation.effluent": "outfall"}).steady().summary["warnings"]
    wasting = 'extends = "bsm1"\nremove = ["streams.sludge_disposal"]\nstreams.was = "settler.waste_sludge"'
    assert warned(po.load(write(tmp_path, wasting)).steady(), "no sludge that leaves. If it is 'was'")


def test_a_step_feed_or_a_second_source_is_no_reason_to_predict_the_main_flow(tmp_path):
    text = RECYCLE.replace('["influent", ', '["step", ').replace('inlet = "first"', 'inlet = "join"')
    text += '[units.step]\nmodel = "Hydraulics.Splitter"\ninlet = "influent"\n'
    text += '[units.join]\nmodel = "Hydraulics.Mixer"\ninlet = ["first", "step.branch"]\n'
    text = text.replace('"pump.branch"]', '"pump.branch", "side"]').replace("[protocol]", f"{SIDE}[protocol]")
    storm = write_influent(tmp_path, [0, 0.5, 0.51, 1], Q=[10_000, 10_000, 1000, 1000])
    result = po.load(write(tmp_path, text)).run(influent=storm, partition="units")
    assert result.summary["coupling"]["order"] == ["step", "mixer", "first", "join", "second", "pump"]


def test_results_that_are_open_in_another_program_stay_whole(tank, tmp_path, monkeypatch):
    def replace_as_on_windows(path, target):
        if "influent.csv" in (path.name, target.name) and target.parent == out:
            raise PermissionError(13, "Permission denied")
        return replace(path, target)

    out, replace = tmp_path / "out", Path.replace
    tank.run(1, out=out)
    earlier, longer = {file: file.read_bytes() for file in out.iterdir()}, tank.run(2)
    monkeypatch.setattr(Path, "replace", replace_as_on_windows)
    for attempt in (lambda: tank.run(2, out=out), lambda: longer.save(out)):
        with pytest.raises(po.InputError, match=r"influent.csv: cannot be replaced.*Close it"):
            attempt()
    assert {file: file.read_bytes() for file in out.iterdir()} == earlier


def test_settings_may_be_numpy_values_and_paths_under_the_file_s_own_names(tank, tmp_path):
    values = {
        "units.tank.V": np.int64(90),
        "kinetics.asm1.mu_A": np.float32(0.5),
        "protocol.evaluate": np.array([0, 1]),
        "sources.influent.file": tracer_feed(tmp_path, [0, 1], Q=2000),
        "sources.influent.repeat": np.True_,
    }
    summary = tank.with_parameters(values).run(2).summary
    assert (summary["parameters"], summary["window"]) == ({"tank.V": 90, "asm1.mu_A": 0.5}, [0, 1])


def controller(control):
    return SimpleNamespace(sample_time=60, control=control)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"days": "2"}, "a number from a millisecond"),
        ({"influent": np.ones((2, 2))}, "must be a file"),
        ({"influent": "caf\udce9.csv"}, r"caf\?.csv: its name is not valid Unicode"),
        ({"read": "units.Q=L/s"}, "--read is for the file of --influent"),
        ({"controllers": [SimpleNamespace]}, "not a class"),
        ({"controllers": controller(lambda plant: {"tank.kLa": 9})}, "returned a dictionary"),
        ({"controllers": [controller(lambda plant: plant.step(5))]}, "cannot step its own plant"),
    ],
)
def test_a_slip_in_a_call_is_named(tank, arguments, message):
    with pytest.raises(po.InputError, match=message):
        tank.run(**arguments)


def test_after_a_failed_step_there_is_no_result_until_a_reset(tmp_path, tank):
    plant = po.load(write(tmp_path, RECYCLE)).simulation(1)
    plant.step(60)
    with pytest.raises(po.SimulationError, match="asks for more"):
        plant.step(60, {"pump.Q": 1e6})
    for attempt in (plant.result, lambda: plant.step(60)):
        with pytest.raises(po.SimulationError, match=r"Call reset\(\) or restore"):
            attempt()
    with pytest.raises(po.InputError, match="of another plant"):
        plant.restore(tank.simulation(1).snapshot())
    plant.reset()
    plant.step(60)
    assert plant.result().summary["streams"]["effluent"]["Q"] == pytest.approx(1000)


def test_what_piles_up_is_named_as_the_cause_of_no_steady_state(tank):
    with pytest.raises(po.SimulationError, match=r"tank.X_I still changes.*It only grows"):
        tank.with_parameters({"tank.retention": 1, "influent.X_I": 50}).steady()


def test_a_state_that_is_all_but_settled_on_the_last_day_counts_as_steady(tank):
    # With a retention time of 800 days, 0.7 % of the start's error is left.
    slow = tank.with_parameters({"tank.V": 800_000, "influent.S_I": 60})
    assert slow.steady().state["tank.S_I"] == pytest.approx(60 - 30 * np.exp(-5), rel=1e-4)
    with pytest.raises(po.SimulationError, match=r"tank.S_I.*settles very slowly"):
        slow.with_parameters({"tank.V": 2e6}).steady()
