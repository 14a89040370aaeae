"""The search for the steady state leaps ahead, and still ends where marching would."""

import numpy as np
import pytest

import pyorchestrator as po
from pyorchestrator.master.leaps import leap
from tests.support.plants import ONE_TANK, write

DAYS = np.arange(0, 12, 2)[:, None]
SIZES = np.ones(2)

# Per day: x settles at 1 with a time constant of 100 days. The population dies off until x passes 0.9,
# and then grows until it is crowded at 0.1.
POPULATION = """model Population
  parameter Real most = 2 "The x at which the model fails";
  parameter Real inoculum = 1;
  output Real x(start=0, fixed=true);
  output Real alive(start=inoculum, fixed=true, nominal=1e-90);
equation
  86400*der(x) = (1 - x)/100;
  86400*der(alive) = 0.4*(x - 0.9 - alive)*alive;
  assert(x < most, "x is out of range");
end Population;
"""


@pytest.fixture
def population(tmp_path):
    write(tmp_path, POPULATION, "Population.mo")
    units = '[units.p]\nmodel = "Population"\n[signals]\nx = "p.x"\nalive = "p.alive"'
    return po.load(write(tmp_path, f'packages = ["Population.mo"]\n{ONE_TANK}\n{units}'))


def test_a_leap_goes_to_the_limit_of_decaying_modes():
    path = [1, 2] + np.exp(-DAYS / 90) * [0.2, -0.1] + np.exp(-DAYS / 7) * [0.1, 0.3]
    np.testing.assert_allclose(leap(path, SIZES, 2), [1, 2], rtol=1e-9)


@pytest.mark.parametrize(
    "course",
    [np.exp(DAYS / 30), DAYS / 10, np.exp(-DAYS / 1000), np.exp((0.01 + 0.3j) * DAYS) * [1, 1j]],
    ids=["unstable", "piling up", "too slow to tell from that", "swinging up"],
)
def test_there_is_no_leap_unless_every_mode_decays(course):
    assert leap([1, 2] + 0.01 * course.real, SIZES, 2) is None


def test_a_leap_kills_no_population():
    path = [1, 0] + np.exp(-DAYS / 20) * [0.1, 0.3]
    np.testing.assert_allclose(leap(path, SIZES, 2), [1, path[-1, 1] / 10], rtol=1e-9)


@pytest.mark.parametrize("start", [1, 1e-30])
def test_a_population_that_has_all_but_died_out_is_waited_for(population, start):
    signals = population.with_parameters({"p.inoculum": start}).steady().signals.iloc[-1]
    assert [signals["x"], signals["alive"]] == pytest.approx([1, 0.1], rel=1e-4)


def test_a_leap_out_of_a_models_range_does_not_fail_the_search(population, monkeypatch):
    monkeypatch.setattr("pyorchestrator.master.steady.leap", lambda path, *_: path[-1] + 1.5)
    signals = population.with_parameters({"p.most": 1.5}).steady().signals.iloc[-1]
    assert signals["x"] == pytest.approx(1, rel=1e-4)
