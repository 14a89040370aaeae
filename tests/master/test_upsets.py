"""A result that should not be relied on says so, and a sound one does not."""

import json

import pytest
from typer.testing import CliRunner

import pyorchestrator as po
from pyorchestrator.files import shipped_names
from tests.support.plants import ONE_TANK, RECYCLE, SOURCE, tracer_feed, write

COLD = "time,Q [m3/d],T [degC],COD,TKN,NH4-N\n0,25000,8,600,60,40\n2,25000,8,600,60,40\n"
SALTY = """
extends = "asm1"
[checks.salty]
when = ["S_I > 10*K_S"]
warning = "<b>it is salty</b>."
"""


def upsets(result, *phrases):
    """Return, for each warning, the first of `phrases` in it."""
    return [next((phrase for phrase in phrases if phrase in text), text) for text in result.warnings]


@pytest.mark.long
@pytest.mark.parametrize("name", shipped_names("plants"))
def test_a_shipped_plant_runs_with_no_warning(name):
    assert po.load(name).run(2).warnings == []


@pytest.mark.parametrize(
    ("plant", "changes", "expected"),
    [
        ("bsm1", {"settler.Q_waste": 1500}, ["nitrifiers are lost"]),
        ("bsm1", {"settler.Q_waste": 100}, ["blanket overflows"]),
        ("bsm1", {"influent.T": 38}, ["extrapolated above 30"]),
        ("bsm1", {"influent.T": 10}, []),
        ("bsm2", {"digester.T": 15}, ["rates are those of 35 degC"]),
        ("bsm2", {"digester.V": 250}, ["nitrifiers are lost", "has soured", "methanogens are washed out"]),
        ("tailored-plant", {"digester.V": 1000}, ["methanogens are washed out"]),
        ("sharon-anammox", {"influent.TIC": 125}, ["poisoned the Anammox"]),
        ("sharon-anammox", {"aeration.retention": 0.4}, ["ammonium oxidizers are washed out"]),
    ],
)
def test_an_upset_is_named(plant, changes, expected):
    assert upsets(po.load(plant).with_parameters(changes).steady(), *expected) == expected


@pytest.mark.parametrize("partition", ["groups", "units", "fused"])
def test_a_check_of_one_s_own_is_applied_in_the_window_in_every_partition(tmp_path, partition):
    write(tmp_path, SALTY, "salty.toml")
    model = po.load(write(tmp_path, RECYCLE.replace('"asm1"', '"salty.toml"')))
    spill = tracer_feed(tmp_path, [0, 1, 1.01, 2, 2.01, 6], Q=1000, S_I=[30, 30, 300, 300, 30, 30], S_NH=20)
    (warning,) = model.run(influent=spill, partition=partition, step=2, out=tmp_path / "out").warnings
    assert warning.startswith("'first', 'second': <b>it is salty</b>. Found in 'second' from day 1.")
    assert "&lt;b&gt;it is salty" in (tmp_path / "out" / "report.html").read_text()
    later = model.with_parameters({"protocol.evaluate": [4, 6]})
    assert later.run(influent=spill, partition=partition, step=2).warnings == []


def test_a_check_follows_a_unit_s_own_parameters_and_may_ask_for_the_reactors_downstream(tmp_path):
    def warnings(matrix, changes):
        write(tmp_path, matrix, "salty.toml")
        model = po.load(write(tmp_path, RECYCLE.replace('"asm1"', '"salty.toml"')))
        return [text.partition(":")[0] for text in model.with_parameters(changes).steady().warnings]

    assert warnings(SALTY, {"first.K_S": 1}) == ["'first'"]
    assert warnings(f"{SALTY}downstream = true", {"first.K_S": 1}) == []
    assert warnings(f"{SALTY}downstream = true", {"salty.K_S": 1}) == ["'first', 'second'"]


def test_going_back_forgets_an_upset(tmp_path):
    hot = tracer_feed(tmp_path, [0, 1, 1.01, 3], Q=1000, T=[15, 15, 45, 45], S_I=30, S_NH=20)
    simulation = po.load(write(tmp_path, ONE_TANK)).simulation(influent=hot)
    simulation.step(3 * 1440)
    assert upsets(simulation.result(), "above 30") == ["above 30"]
    simulation.reset()
    simulation.step(60)
    assert simulation.result().warnings == []


def test_a_start_on_another_influent_is_warned_of(tmp_path):
    result = po.load("bsm1").run(influent=write(tmp_path, COLD, "cold.csv"))
    assert upsets(result, "--start influent") == ["--start influent"]
    assert "a temperature of 8 degC, against 15" in result.warnings[0]


def test_a_run_can_start_settled_on_its_own_influent(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model, cold = po.load("bsm1"), write(tmp_path, COLD, "cold.csv")
    result = model.run(influent=cold, start="influent")
    ammonium = result.summary["streams"]["effluent"]["S_NH"]
    assert ammonium == pytest.approx(
        model.steady(influent=cold).summary["streams"]["effluent"]["S_NH"], rel=1e-4
    )
    assert ammonium == pytest.approx(31.3, abs=0.05)  # our own output
    assert upsets(result, "nitrifiers", "blanket") == ["nitrifiers", "blanket"]
    assert result.summary["provenance"]["command"].endswith("--start influent")


def test_a_folder_named_influent_is_still_a_start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = po.load(write(tmp_path, ONE_TANK))
    model.with_parameters({"influent.S_I": 90}).run(1, out="influent")
    assert model.run(1, start="influent").streams["effluent"]["S_I"].iloc[0] == pytest.approx(90)


def test_notes_and_warnings_reach_the_terminal_the_files_and_a_sweep(tmp_path, monkeypatch):
    from pyorchestrator.cli.app import app

    monkeypatch.chdir(tmp_path)
    write(tmp_path, ONE_TANK.replace("T = 15", "T = 33") + "[kinetics.asm1]\nmu_A = 0.8")
    write(tmp_path, 'plant = "works.toml"\n[parameters]\n"tank.V" = { values = [250] }', "study.toml")
    for command in (["steady", "works.toml"], ["sweep", "study.toml"]):
        shown = CliRunner().invoke(app, [*command, "--out", command[0]]).output
        for text in (shown, (tmp_path / command[0] / "report.html").read_text()):
            assert "extrapolated above 30 degC" in text
            assert "mu_A_10 follows mu_A, to 0.48" in text
    summary = json.loads((tmp_path / "steady" / "summary.json").read_text())
    assert (len(summary["warnings"]), len(summary["notes"])) == (1, 1)


@pytest.mark.long
def test_a_settler_that_nothing_draws_from_is_named_as_the_cause_of_no_steady_state():
    with pytest.raises(po.SimulationError, match=r"Nothing flows through the .*sludge of 'settler'"):
        po.load("mle").with_parameters({"settler.Q_return": 0}).steady()


def test_a_thickener_whose_feed_is_thicker_than_its_target_is_warned_of(tmp_path):
    thickener = (
        '[units.flotation]\nmodel = "Separators.Thickener"\ninlet = "influent"\n'
        '[streams]\neffluent = "flotation"\nsludge_disposal = "flotation.underflow"\n'
    )
    model = po.load(write(tmp_path, SOURCE + thickener)).with_parameters({"influent.X_I": 400})
    assert model.steady().warnings == []
    (warning,) = model.with_parameters({"flotation.TSS_underflow": 30}).steady().warnings
    assert warning.startswith("'flotation' separates nothing: its feed has 300 g TSS/m3")  # 0.75 of the COD
