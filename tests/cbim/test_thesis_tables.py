"""Tables 6.7 to 6.9 of Volcke (2006), with the corrections that docs/reference/interfaces.md lists."""

from decimal import Decimal

import pytest

from pyorchestrator.cbim import load_interface
from tests.support.interfaces import convert, rows

BIOMASS_IN = "S_NH -0.02232 S_ALK 0.04772", "HPO4 -9.6e-4 H+ 0.04739 H2O -0.2129"
SUBSTRATE_IN = "S_NH -0.0476 S_ALK -0.0002", "X_het 0.0170 CH3OH 0.0086 HPO4 -1.01e-4 H+ 0.003 H2O -0.0074"
TABLE_6_7 = {
    "S_O": ("S_O -32", "O2 1"),
    "S_NH": ("S_NH -14", "TNH 1 H+ 0.01666"),
    "S_NO": ("S_NO -14", "NO3 1"),
    "X_BH": (f"X_BH -34.582 {BIOMASS_IN[0]}", f"X_het 1 {BIOMASS_IN[1]}"),
    "X_BA": (f"X_BA -34.582 {BIOMASS_IN[0]}", f"X_amm 0.75 X_nit 0.25 {BIOMASS_IN[1]}"),
    "S_S": (f"S_S -1 {SUBSTRATE_IN[0]}", SUBSTRATE_IN[1]),
    "X_S": (f"X_S -1 {SUBSTRATE_IN[0]}", SUBSTRATE_IN[1]),
    "S_ND": ("S_ND -14", "TNH 1 H+ -0.98334"),
    "X_ND": ("X_ND -14", "TNH 1 H+ -0.98334"),
    "S_I": ("S_I -1", "S_I 1"),
    "X_I": ("X_I -1", "X_I 1"),
    "X_P": ("X_P -1", "X_P 1"),
}
BIOMASS_OUT = "34.582 S_NH 0.0223 S_ALK -0.0003 H2O 0.1655 HPO4 9.6e-4 CO2 -0.04739"
TABLE_6_8 = {
    "TNH": ("TNH -1", "S_NH 14 S_ALK 0.01666 H2O -0.01666 CO2 -0.01666"),
    "NO3": ("NO3 -1", "S_NO3 14"),
    "O2": ("O2 -1", "S_O 32"),
    "X_amm": ("X_amm -1", f"X_NH {BIOMASS_OUT}"),
    "X_nit": ("X_nit -1", f"X_NO {BIOMASS_OUT}"),
    "X_het": ("X_het -1", f"X_H {BIOMASS_OUT}"),
    "CH3OH": (
        "X_het -0.0170 CH3OH -0.0086",
        "S_S 1 S_NH 0.0476 S_ALK 0.003 H2O 0.004 HPO4 1.01e-4 CO2 -0.003",
    ),
    "S_I": ("S_I -1", "S_I 1"),
    "X_I": ("X_I -1", "X_I 1"),
    "X_P": ("X_P -1", "X_P 1"),
}


def as_printed(text):
    """A whole number is exact. Any other is good to half of its last digit."""
    words = text.split()
    return {
        name: pytest.approx(
            float(value), abs=0.5 * 10.0 ** Decimal(value).as_tuple().exponent if "." in value else 1e-12
        )
        for name, value in zip(words[::2], words[1::2], strict=True)
    }


@pytest.mark.parametrize(
    ("name", "source", "printed"),
    [("asm1-sharon", *row) for row in TABLE_6_7.items()]
    + [("sharon-anammox", *row) for row in TABLE_6_8.items()],
)
def test_a_row_has_the_printed_coefficients_on_the_printed_side(name, source, printed):
    assert rows(name, pH=7.17)[source] == tuple(map(as_printed, printed))


@pytest.mark.parametrize(("ph", "nu_2", "nu_13"), [(7.17, 0.01666, 1.1370), (7.33, 0.02391, 1.0941)])
def test_the_coefficients_follow_the_ph(ph, nu_2, nu_13):
    there, back = rows("asm1-sharon", pH=ph), rows("sharon-anammox", pH=ph)
    assert there["S_NH"][1]["H+"] == pytest.approx(nu_2, abs=5e-6)
    assert there["S_ALK"][1]["TIC"] == pytest.approx(nu_13, abs=5e-5)
    assert 1 / back["TIC"][1]["S_ALK"] == pytest.approx(nu_13, abs=5e-5)
    assert convert("asm1-sharon", {"S_ALK": 1}, T=15, pH=ph)[0]["TIC"] == pytest.approx(nu_13, abs=5e-5)


def test_nitrous_acid_takes_alkalinity():
    acid = 1 / (1 + 5.734e-4 / 1e-4)  # Table 3.5: exp(-2300/308.15) mol/L
    expected = {"S_NO2": 14, "S_ALK": -acid, "H2O": acid, "CO2": acid}
    assert rows("sharon-anammox", pH=4)["TNO2"][1] == pytest.approx(expected, rel=2e-4)


def test_table_6_9():
    table = rows("anammox-asm1")
    passed = {name: name for name in ("S_O", "S_S", "S_NH", "X_S", "X_P", "S_I", "X_I", "S_ALK")}
    for source, product in (passed | {"S_N2": "N2", "X_H": "X_BH", "S_NO3": "S_NO"}).items():
        assert table[source] == (as_printed(f"{source} -1"), as_printed(f"{product} 1"))
    assert table["S_NO2"][1] == as_printed(
        "S_NO 0.600000 N2 0.400000 S_ALK 0.02857 CO2 -0.02857 H2O -0.01429"
    )
    # The nitrogen of Tables 6.4 and 6.6, less that of the X_P that is formed.
    for source, nitrogen in (("X_NH", 0.080), ("X_NO", 0.080), ("X_AN", 0.056)):
        products = table[source][1]
        assert (products["X_S"], products["X_P"]) == pytest.approx((0.92, 0.08))
        assert products["X_ND"] == pytest.approx(nitrogen - 0.08 * 0.060, abs=5e-4)
    assert (table["X_NH"][1]["S_ALK"], table["X_NH"][1]["HPO4"]) == pytest.approx((-0.0008, 0.012), rel=0.1)


def test_methanol_and_biomass_go_back_to_the_substrate_that_they_came_from():
    sharon, _ = convert("asm1-sharon", {"S_S": 100, "S_NH": 700, "S_ALK": 50})
    anammox, conversion = convert("sharon-anammox", sharon)
    assert (anammox["S_S"], anammox["X_H"], anammox["S_NH"]) == pytest.approx((100, 0, 700), abs=1e-9)
    assert not conversion.negatives


def test_the_strong_ions_are_the_counter_ions_of_the_feed():
    """Z makes the feed neutral at its pH, and the interface's protons then lower it."""
    outlet, _ = convert("asm1-sharon", {"S_NH": 1400, "S_ALK": 95, "S_NO": 28}, {"phosphate": 0}, pH=7)
    water = 1000 * (1e-7 - 10**-13.69 / 1e-7)
    assert outlet["Z"] == pytest.approx(-(100 - 95 - 2) - water, abs=1e-5)


def test_a_feed_that_frees_no_protons_keeps_its_ph():
    outlet, _ = convert("asm1-sharon", {"S_ALK": 95, "S_NO": 28}, pH=7.6)
    assert load_interface("asm1-sharon").destination.derive("pH", [*outlet.values()], 35) == pytest.approx(
        7.6
    )
