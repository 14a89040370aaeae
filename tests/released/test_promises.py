"""What users have stored or written against keeps working.

The checkpoints and the summary under format-N are snapshots of our own output. Never make them anew: add a
folder for each later format.
"""

import inspect
import math
from pathlib import Path

import pytest

import pyorchestrator as po

STORED = Path(__file__).with_name("format-1")


@pytest.mark.parametrize(("how", "days"), [("resume", 0.5), ("start", 0.25)])
@pytest.mark.parametrize("folder", ["format-1", "format-2"])
def test_a_stored_run_goes_on(folder, how, days):
    inert = po.load(STORED / "works.toml").run(days, **{how: STORED.with_name(folder)}).state["second.S_I"]
    assert inert == pytest.approx(
        50 - 20 * 3 * math.exp(-2), rel=1e-3
    )  # two tanks, after two residence times


def test_a_stored_run_with_a_timer_between_its_samples_goes_on():
    result = po.load(STORED / "timer" / "works.toml").run(days=0.5, resume=STORED / "timer")
    assert result.state["tank.S_I"] == pytest.approx(50 - 20 * math.exp(-2), rel=1e-3)
    assert any("has a sample every 15 minutes" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("owner", "members"),
    [
        (
            po,
            "load sweep tailor Model Result Simulation Controller",
        ),
        (po, "export export_matrix load_matrix check_balances equilibria run_ssp SweepResult SystemResult"),
        (po, "PlantwideError InputError SimulationError BuildError"),
        (po.Model, "with_parameters parameters run steady simulation"),
        (po.Result, "indices streams signals state plot save"),
        (po.Simulation, "day done step snapshot restore reset result"),
    ],
)
def test_released_names_remain(owner, members):
    assert [name for name in members.split() if not hasattr(owner, name)] == []


def test_released_arguments_remain():
    released = (
        "influent read step step_tolerance partition swap compiler controllers start resume out progress"
    )
    assert inspect.signature(po.Model.run).bind(None, 1, **dict.fromkeys(released.split()))


def test_a_stored_run_with_a_settler_goes_on_with_a_closed_ledger():
    result = po.load(STORED / "settler" / "works.toml").run(days=0.5, resume=STORED / "settler")
    nitrogen = result.summary["ledger"]["N"]
    assert nitrogen["influent"] == pytest.approx(20_000 * 0.06 * 2000 / 1000)
    assert nitrogen["residual"] == pytest.approx(0, abs=1e-6)
    assert not any("nothing explains" in warning for warning in result.warnings)
