"""ASM2d, ASM3 and the EAWAG module against other implementations; see docs/reference/data-sources.md."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.integrate import solve_ivp

import pyorchestrator as po
from pyorchestrator.matrices import load_matrix
from tests.support.matrices import rates

DATA = Path(__file__).with_name("data")
MODELS = ["asm2d", "asm3", "asm3-bio-p"]
# A process with the published values of its rate at 20 and at 10 degC.
TEMPERATURE = {
    "asm2d": {
        "anox_hydrolysis": (3, 2), "denitri_S_A": (6, 3), "ferment": (3, 1.5), "hetero_lysis": (0.4, 0.2),
        "PAO_storage_PHA": (3, 2), "aero_storage_PP": (1.5, 1), "PAO_anox_growth": (1, 0.67),
        "PAO_lysis": (0.2, 0.1), "PP_lysis": (0.2, 0.1), "PHA_lysis": (0.2, 0.1),
        "auto_aero_growth": (1, 0.35), "auto_lysis": (0.15, 0.05), "precipitation": (1, 1),
    },
    "asm3": {
        "hydrolysis": (3, 2), "anoxic_storage": (5, 2.5), "aerobic_growth_H": (2, 1),
        "aerobic_respiration_H": (0.2, 0.1), "anoxic_respiration_H": (0.1, 0.05),
        "aerobic_respiration_STO": (0.2, 0.1), "anoxic_respiration_STO": (0.1, 0.05),
        "growth_A": (1, 0.35), "aerobic_respiration_A": (0.15, 0.05), "anoxic_respiration_A": (0.05, 0.02),
    },
    "asm3-bio-p": {
        "hydrolysis": (3, 2), "anoxic_respiration_H": (2, 1), "growth_A": (1, 0.35), "storage_PHA": (3, 2),
        "anoxic_growth_PAO": (1, 0.67), "anoxic_lysis_PP": (2, 1),
    },
}  # fmt: skip


def by_process(matrix, state, T=20):
    return dict(zip([process.name for process in matrix.processes], rates(matrix, state, T), strict=True))


@pytest.mark.parametrize("name", MODELS)
def test_the_derived_coefficients_are_the_peers(name):
    matrix, theirs = load_matrix(name), pd.read_csv(DATA / f"{name}-stoichiometry.csv", index_col=0)
    assert set(theirs.columns) - {"TSS"} == set(matrix.names)
    theirs, ours = theirs.loc[[process.name for process in matrix.processes]], matrix.stoichiometry()
    for column, component in zip(ours.T, matrix.names, strict=True):
        rounding = 5e-4 if component in ("X_MeOH", "X_MeP") else 1e-6  # iron's molar mass: 55.85 against 55.8
        assert column == pytest.approx(theirs[component].to_numpy(), rel=rounding), component
    if "TSS" in theirs:
        assert ours @ [entry.solids for entry in matrix.components] == pytest.approx(theirs["TSS"].to_numpy())


@pytest.mark.parametrize("name", MODELS)
def test_the_rates_are_the_peers(name):
    matrix = load_matrix(name)
    for _, row in pd.read_csv(DATA / f"{name}-rates.csv").iterrows():
        ours = by_process(matrix, row[list(matrix.names)].to_numpy())
        assert ours == pytest.approx(row.drop(list(matrix.names)).to_dict(), rel=1e-6)


@pytest.mark.parametrize("name", MODELS)
def test_the_rates_pass_through_their_values_at_10_and_20_degrees(name):
    matrix = load_matrix(name)
    state = pd.read_csv(DATA / f"{name}-rates.csv").loc[1, list(matrix.names)].to_numpy()
    warm, mild, cold = (by_process(matrix, state, T) for T in (20, 15, 10))
    for process, (at_20, at_10) in TEMPERATURE[name].items():
        assert cold[process] / warm[process] == pytest.approx(at_10 / at_20), process
        assert mild[process] / warm[process] == pytest.approx((at_10 / at_20) ** 0.5), process


@pytest.mark.parametrize(("T", "expected"), [(15, 0.28), (25, 0.56), (10, 0.28 / 2**0.5)])
def test_rates_given_at_another_temperature_keep_their_change_per_degree(T, expected):
    matrix = load_matrix("asm2d")
    state = np.ones(len(matrix.names))
    assert matrix.derive("hetero_lysis", state, T, {"T_ref": 15, "b_H": 0.28}) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("name", "process"), [("asm2d", "aero_storage_PP"), ("asm3-bio-p", "aerobic_storage_PP")]
)
def test_overfull_organisms_store_no_polyphosphate(name, process):
    """The published term would be negative, and then infinite."""
    matrix = load_matrix(name)
    full, margin = matrix.values()["K_MAX"], matrix.values()["K_IPP"]
    for ratio in (full + margin / 2, full + margin, 1):
        state = [100 * ratio if component == "X_PP" else 100 for component in matrix.names]
        assert by_process(matrix, state)[process] == 0


def test_asm2d_fills_stirs_and_aerates_like_the_peers_rates():
    matrix, theirs = load_matrix("asm2d"), pd.read_csv(DATA / "asm2d-fill-and-react.csv", index_col="t_h")
    constant = po.load("a2o").plant.sources["influent"].constant
    feed, table = np.array([constant[name] for name in matrix.names]), matrix.stoichiometry()
    oxygen = np.array(matrix.names) == "S_O2"

    def change(hour, c, flow, kLa):
        reaction = np.array(rates(matrix, np.maximum(c, 0))) @ table
        return (flow / (600 + 400 * min(hour, 1)) * (feed - c) + reaction + oxygen * kLa * (8 - c)) / 24

    state = theirs.loc[0, list(matrix.names)].to_numpy()
    for hours, flow, kLa in (((0, 1), 9600, 0), ((1, 2), 0, 0), ((2, 5), 0, 300)):
        state = solve_ivp(change, hours, state, "LSODA", args=(flow, kLa), rtol=1e-5, atol=1e-6).y[:, -1]
        expected = theirs.loc[hours[1], list(matrix.names)].to_numpy()
        assert state == pytest.approx(expected, rel=2e-3, abs=1e-4)


@pytest.mark.parametrize("name", ["asm2d", "asm2d-n2o", "asm3-bio-p"])
@pytest.mark.parametrize(("phosphate", "is_starved"), [(0.005, True), (0.1, False)])
def test_nitrifiers_without_phosphate_are_an_upset(name, phosphate, is_starved):
    matrix = load_matrix(name)
    state = {component.name: component.start for component in matrix.components}
    values = matrix.values() | state | {"S_PO4": phosphate, "S_NH4": 10, "S_O2": 2}
    assert all(entry.holds(values) for entry in matrix.checks["starved_nitrifiers"].conditions) == is_starved
