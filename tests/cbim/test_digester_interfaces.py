"""The interfaces to and from ADM1."""

import pytest

from pyorchestrator.cbim import Converter, load_interface
from tests.support.interfaces import convert, sample_feed

SLUDGE = {name: value for name, value in load_interface("asm1-adm1").sample.items() if name != "T"}


def test_organic_nitrogen_becomes_protein_as_in_the_benchmark():
    outlet, conversion = convert("asm1-adm1", {"X_S": 1000, "X_ND": 49, "S_ALK": 20})
    assert [outlet[name] for name in ("X_pr", "X_li", "X_ch")] == pytest.approx([0.5, 0.35, 0.15])
    assert not conversion.negatives


def test_nitrogen_that_finds_no_cod_becomes_ammonium():
    outlet, conversion = convert("asm1-adm1", {"X_S": 100, "X_ND": 49, "S_ALK": 20})
    assert (outlet["X_pr"], 14000 * outlet["S_IN"]) == pytest.approx((0.1, 49 - 9.8))
    assert not conversion.negatives


def test_oxygen_and_nitrate_use_soluble_substrate_first_and_then_solids():
    outlet, conversion = convert("asm1-adm1", {"S_S": 10, "X_S": 100, "S_O": 2, "S_NO": 7, "S_ALK": 7})
    assert outlet["S_su"] == pytest.approx(0, abs=1e-12)
    assert 1000 * (outlet["X_ch"] + outlet["X_li"]) == pytest.approx(110 - 2 - 7 * 40 / 14)
    assert not conversion.negatives


def test_the_benchmarks_sludge_gives_no_negatives_and_loses_only_its_nitrate():
    _, conversion = convert("asm1-adm1", SLUDGE)
    assert not conversion.negatives
    assert conversion.declared[2] == pytest.approx(-SLUDGE["S_NO"])


def test_proteins_that_find_no_carbon_become_lipids_and_ammonium():
    outlet, conversion = convert("asm1-adm1", {"X_S": 10000, "X_ND": 980})
    # Substrate holds 0.30405 g C per g COD, where protein needs 0.36 and lipid 0.264.
    assert outlet["X_pr"] == pytest.approx(10 * (0.30405 - 0.264) / (0.36 - 0.264), rel=1e-4)
    assert not conversion.negatives


def test_alkalinity_is_the_charge_that_the_strong_ions_leave():
    digested = {"S_IC": 0.1, "S_IN": 0.09, "S_ac": 0.5, "S_an": 0.005, "S_cat": 0.008}
    outlet, conversion = convert("adm1-asm1", digested, T_outlet=12)
    assert outlet["S_ALK"] == pytest.approx(90 + 8 - 5, abs=0.01)
    assert (outlet["S_NH"], outlet["S_S"], conversion.T) == pytest.approx((1260, 500, 12))


def test_the_direct_way_keeps_the_digesters_carbon_and_ph():
    interface, digested = load_interface("adm1-sharon"), {"S_IC": 0.1, "S_IN": 0.095, "S_an": 0.005}
    outlet, conversion = convert("adm1-sharon", digested)
    assert (outlet["TIC"], outlet["TNH"]) == pytest.approx((100, 95))
    before = interface.origin.derive("pH", [digested.get(name, 0) for name in interface.origin.names], 35)
    assert interface.destination.derive("pH", conversion.c, 35) == pytest.approx(before, abs=0.01)
    assert not Converter(interface).convert(sample_feed(interface), 35).negatives
