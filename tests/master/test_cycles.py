"""A steady state is what a long run settles to, also where timers or a relay switch."""

import math

import pytest

import pyorchestrator as po
from pyorchestrator.master.component import StepError
from tests.support.plants import ONE_TANK, write

HOUR = 1 / 24
DILUTION, SATURATION = 4, 8  # of ONE_TANK, in which nothing uses oxygen

AERATED = ONE_TANK.replace("V = 250", 'V = 250\nkLa = "air.y"')
TIMED = f"""{AERATED.replace('effluent = "tank"', 'effluent = "pump"')}
sludge_disposal = "pump.branch"

[units.air]
model = "Control.Timer"
period = 0.0833333
duration = 0.0416667
y_on = 30

[units.wasting]
model = "Control.Timer"
first = 0.05
period = 0.125
duration = {5 / 1440}
y_on = 360

[units.pump]
model = "Hydraulics.Pump"
inlet = "tank"
Q = "wasting.y"

[signals]
oxygen = "tank.S_O"
"""


def oxygen_cycle(kLa, on, off):
    """Return the oxygen as the air comes on, and its mean: each phase is one exponential."""
    rate = kLa + DILUTION
    goal, kept_on, kept_off = kLa * SATURATION / rate, math.exp(-rate * on), math.exp(-DILUTION * off)
    low = goal * (1 - kept_on) * kept_off / (1 - kept_on * kept_off)
    high = low / kept_off
    return low, (goal * on - (high - low) / rate + (high - low) / DILUTION) / (on + off)


@pytest.fixture
def timed(tmp_path):
    return po.load(write(tmp_path, TIMED))


@pytest.mark.parametrize("first", [0, 0.03, -14, 5])
def test_timers_of_different_periods_and_phases_give_the_means_of_their_common_cycle(timed, first):
    result = timed.with_parameters({"air.first": first}).steady()
    assert result.summary["window"] == [0, 6 * HOUR]
    assert result.signals["oxygen"][:-1].mean() == pytest.approx(oxygen_cycle(30, HOUR, HOUR)[1], rel=3e-4)
    assert result.summary["streams"]["sludge_disposal"]["Q"] == pytest.approx(360 * 5 / 180)
    assert result.warnings == []
    assert "every 360 minutes" in result.notes[0]


@pytest.mark.parametrize("warm_up", [[], [{"days": 0.07}]])
def test_a_run_starts_in_the_cycle_and_samples_a_short_pulse_rightly(timed, warm_up):
    result = timed.with_parameters({"protocol.warm_up": warm_up}).run(1)
    assert result.signals["oxygen"].iloc[0] == pytest.approx(oxygen_cycle(30, HOUR, HOUR)[0], rel=3e-4)
    assert result.summary["streams"]["sludge_disposal"]["Q"] == pytest.approx(360 * 5 / 180)
    assert len(result.signals) == 97


def test_a_run_starts_without_a_timer_that_begins_later(timed):
    result = timed.with_parameters({"air.first": 5}).run(0.1)
    assert result.signals["oxygen"].max() == pytest.approx(0, abs=1e-6)
    assert any("before 'air' first switches, on day 5" in note for note in result.notes)


def test_a_timer_that_switches_on_for_good_is_told_of(timed):
    result = timed.with_parameters({"air.first": 5, "air.duration": 1}).steady()
    assert any("before 'air' first switches, on day 5" in note for note in result.notes)


def test_timers_without_a_common_cycle_give_the_means_of_a_long_run_and_say_so(timed):
    result = timed.with_parameters({"wasting.period": 10007 / 86400, "wasting.duration": 0.05}).steady()
    assert result.signals["oxygen"].mean() == pytest.approx(oxygen_cycle(30, HOUR, HOUR)[1], rel=1e-3)
    assert result.summary["streams"]["sludge_disposal"]["Q"] == pytest.approx(360 * 4320 / 10007, rel=0.005)
    assert "no common cycle" in result.notes[0]


def test_a_period_of_years_is_refused(timed):
    with pytest.raises(po.SimulationError, match="'air' repeats only every 1000 days"):
        timed.with_parameters({"air.period": 1000}).steady()


def test_a_pulse_that_falls_between_the_steps_of_two_fmus_is_warned_of(timed):
    warnings = timed.run(0.1, partition="units").warnings
    assert [text[:9] for text in warnings if "between the steps" in text] == ["'wasting'"]


def test_a_relay_switches_in_the_steady_state(tmp_path):
    relay = '[units.air]\nmodel = "Control.OnOff"\nmeasured = "tank.S_O"\nlower = 2\nupper = 3\ny_below = 8'
    result = po.load(write(tmp_path, f"{AERATED}\n{relay}")).steady()
    goal = 8 * SATURATION / (8 + DILUTION)
    on, off = math.log((goal - 2) / (goal - 3)) / (8 + DILUTION), math.log(3 / 2) / DILUTION
    assert result.summary["streams"]["effluent"]["S_O"] == pytest.approx(
        oxygen_cycle(8, on, off)[1], rel=0.005
    )
    assert result.warnings == []


def test_an_own_model_that_acts_by_the_clock_is_warned_of(tmp_path):
    write(tmp_path, "block Late\n  output Real y = if time < 600 then 0 else 30;\nend Late;", "Late.mo")
    (warning,) = (
        po.load(write(tmp_path, f'packages = ["Late.mo"]\n{AERATED}\n[units.air]\nmodel = "Late"'))
        .steady()
        .warnings
    )
    assert "tank.S_O moves" in warning


def test_an_intermittently_aerated_plant_denitrifies_as_in_a_long_run(tmp_path):
    plant = """
    protocol = { start = "cold", days = 250, evaluate = [249, 250] }
    streams = { effluent = "settler", sludge_disposal = "settler.waste_sludge" }
    [sources.influent]
    matrix = "asm1"
    constant = { Q = 8000, T = 12, COD = 600, TKN = 55, S_NH = 38, TSS = 350, S_ALK = 7 }
    [units]
    mix = { model = "Hydraulics.Mixer", inlet = ["influent", "settler.return_sludge"] }
    tank = { model = "Reactors.StirredTank", inlet = "mix", V = 10000, kLa = "timer.y" }
    timer = { model = "Control.Timer", period = 0.0833333333, duration = 0.0416666667, y_on = 150 }
    settler = { model = "Separators.Settler", inlet = "tank", area = 1000, Q_return = 8000, Q_waste = 280 }
    """
    model = po.load(write(tmp_path, plant))
    steady, long_run = (
        result.summary["streams"]["effluent"]["TN"] for result in (model.steady(), model.run())
    )
    assert steady == pytest.approx(long_run, rel=1e-3)
    assert steady == pytest.approx(5.39, abs=0.005)  # our own output, from such a run


def test_a_failure_in_the_search_keeps_its_reason(timed, monkeypatch):
    def fail(master, until):
        raise StepError(master.time, "unit 'a, b': it failed")

    monkeypatch.setattr("pyorchestrator.master.cosimulation.Master.advance", fail)
    with pytest.raises(po.SimulationError, match=r"^on day 0 of the search for .*, unit 'a, b': it failed$"):
        timed.with_parameters({"tank.V": 251}).steady()
