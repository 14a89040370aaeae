"""Tailored models at work. `make regress` has whole plants for nitrogen and phosphorus removal."""

import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import pyorchestrator as po
from pyorchestrator.files import shipped
from pyorchestrator.matrices import load_matrix
from pyorchestrator.series.influent import Setup, read_influent
from tests.support.plants import write

PLANTS = Path(__file__).parents[2] / "validation" / "cases" / "plants"


@pytest.mark.parametrize("start", ["steady", "cold"])
def test_the_examples_ledger_closes_in_dry_weather_with_no_leak(start):
    ledger = po.load("tailored-plant").with_parameters({"protocol.start": start}).run().summary["ledger"]
    assert {"COD", "C", "H", "O", "N", "P", "charge"} <= ledger.keys()
    for quantity, account in ledger.items():
        assert (account["leaks"], account["declared"]) == ({}, 0), quantity
        assert account["stored"] != 0
        assert abs(account["residual"]) < 1e-8 * abs(account["influent"]), quantity


def test_the_example_reaches_a_sensible_steady_state_from_a_cold_start():
    result = po.load("tailored-plant").steady()
    streams = result.summary["streams"]
    effluent, liquor, waste, digested = (
        streams[name] for name in ("effluent", "mixed_liquor", "waste_sludge", "sludge_disposal")
    )
    assert effluent["COD"] < 0.15 * streams["influent"]["COD"]
    assert 2000 < liquor["TSS"] < 5000 and liquor["S_o2"] > 2 and 6.8 < liquor["pH"] < 7.8
    assert liquor["X_ac"] < 1e-3  # the inoculum's methanogens have left the aerated tank
    assert 6.6 < digested["pH"] < 7.4 and digested["S_ac"] < 200
    destroyed = waste["Q"] * (waste["COD"] - digested["COD"]) / 1000
    assert 0.25 < destroyed / (waste["Q"] * waste["COD"] / 1000) < 0.6
    assert result.indices["MP"] == pytest.approx(destroyed / 4, rel=0.01)


def test_the_oxygen_uptake_is_the_cod_that_the_tank_removes():
    summary = po.load("tailored-plant").steady().summary
    influent, effluent, waste = (
        summary["streams"][name]["Q"] * summary["streams"][name]["COD"]
        for name in ("influent", "effluent", "waste_sludge")
    )
    tank = summary["process"]["tanks"]["tank"]
    assert 24 * tank["volume"] * tank["OUR"] == pytest.approx(influent - effluent - waste, rel=1e-3)


def test_the_examples_influent_is_bsm1s():
    def columns(name, matrix):

        matrix = load_matrix(matrix)
        values = read_influent(shipped("plants") / "influents" / name, Setup(matrix)).values
        return [values[:, 0], *(matrix.derive(total, values[:, 2:], 15) for total in ("COD", "TSS", "TKN"))]

    ours, theirs = columns("tailored-dry.csv.xz", "tailored-example"), columns("bsm1-dry.csv", "asm1")
    assert np.allclose(ours[:3], theirs[:3], rtol=1e-4)
    assert np.allclose(ours[3], theirs[3], rtol=5e-3)  # the biomass holds a little more nitrogen


def test_sharon_with_anammox_removes_ammonium(tmp_path):
    po.tailor("sharon", "anammox").save(tmp_path / "tailored.toml")
    plant = po.load(shutil.copy(PLANTS / "tailored-reject-water.toml", tmp_path))
    streams = plant.steady(partition="units").summary["streams"]
    sharon, anammox = streams["sharon_effluent"], streams["anammox_effluent"]
    assert sharon["S_no2"] / sharon["S_IN"] == pytest.approx(0.89, rel=0.1)  # Volcke (2006), chapter 8
    assert sharon["S_no3"] < 1 and anammox["S_no2"] < 1
    assert anammox["S_IN"] < 0.2 * streams["influent"]["S_IN"]


def test_a_tailored_reactor_refuses_a_matrix_without_gas_transfers(tmp_path):
    (tmp_path / "plant.toml").write_text('extends = "bsm1"\n[units.tank1]\nmodel = "Reactors.OpenReactor"\n')
    with pytest.raises(
        po.InputError, match=r"plant\.toml:3: .*OpenReactor does not work with the matrix asm1"
    ):
        po.load(tmp_path / "plant.toml")


def batch(matrix, state, hours, kLa):
    """Run a closed batch at 20 degC straight from the matrix, which spares compiling it."""
    table, constants = matrix.stoichiometry(), matrix.values({"kLa": kLa}) | {"T": 20.0}

    def change(_, c):
        values = constants | dict(zip(matrix.names, c, strict=True)) | {"pH": matrix.derive("pH", c.T, 20)}
        for name, variable in matrix.variables.items():
            if name not in values:
                values[name] = variable.expression.evaluate(values)
        return table.T @ np.array(
            np.broadcast_arrays(*(values[process.name] for process in matrix.processes))
        )

    c = [state.get(component.name, component.start) for component in matrix.components]
    solution = solve_ivp(change, (0, hours / 24), c, method="BDF", vectorized=True, atol=1e-3)
    assert solution.success
    return dict(zip(matrix.names, solution.y[:, -1], strict=True))


def test_as_cn_nitrifies_with_air_and_denitrifies_without():
    matrix = po.tailor("AS-CN").matrix
    aerated = batch(matrix, {"S_IN": 20}, hours=4, kLa=240)
    assert aerated["S_IN"] < 1 and aerated["S_no3"] > 15
    unaerated = batch(matrix, aerated | {"S_ac": 200, "S_IN": 15, "S_o2": 0}, hours=2, kLa=0)
    oxidized = [state["S_no2"] + state["S_no3"] for state in (aerated, unaerated)]
    assert oxidized[1] < 0.2 * oxidized[0]
    assert unaerated["S_n2"] - aerated["S_n2"] == pytest.approx(oxidized[0] - oxidized[1], abs=0.5)


def test_as_cnp_releases_phosphate_without_air_and_takes_more_up_with_it():
    matrix = po.tailor("AS-CNP").matrix
    unaerated = batch(matrix, {"S_IP": 5, "S_ac": 50, "X_pp": 100}, hours=1.5, kLa=0)
    assert unaerated["S_IP"] - 5 > 0.4 * 50 * 0.9  # ASM2d releases 0.4 g P for each g of acetate
    aerated = batch(matrix, unaerated, hours=4, kLa=240)
    assert aerated["S_IP"] < 1 and aerated["X_pp"] > 100


def test_the_ledger_has_every_element_that_the_model_closes(tmp_path):
    po.tailor("AS-CNP").save(tmp_path / "tailored.toml")
    text = """
    protocol = { start = "cold", days = 0.1 }
    sources.influent = { matrix = "tailored.toml", constant = { Q = 1000, T = 15, pH = 7, S_k = 15 } }
    units.tank = { model = "Reactors.OpenReactor", inlet = "influent", V = 500 }
    streams.effluent = "tank"
    """
    ledger = po.load(write(tmp_path, text)).run().summary["ledger"]
    assert ledger.keys() == set(load_matrix(tmp_path / "tailored.toml").conserved) > {"K", "Mg", "Fe"}
    assert ledger["K"]["influent"] == pytest.approx(15)
    for quantity, account in ledger.items():
        assert account["leaks"] == account["not_tracked"] == {}, quantity
        assert account["residual"] == pytest.approx(0, abs=1e-6), quantity
