import numpy as np
import pytest

from pyorchestrator.chemistry import content_of_mass, content_of_mole, number, solve_ph, species_fractions
from pyorchestrator.chemistry.composition import amend, oxygen_demand
from pyorchestrator.errors import InputError
from pyorchestrator.units.notation import parse_concentration_unit


@pytest.mark.parametrize(
    ("formula", "grams_of_oxygen"),
    [
        ("C6H12O6", 192),
        ("CH4", 64),
        ("C5H7O2N", 160),
        ("C2H3O2-", 64),
        ("O2", -32),
        ("NO3-", -64),
        ("NO2-", -48),
        ("N2", -48),
        ("H2S", 64),
        *((inert, 0) for inert in ("NH4+", "HPO4-2", "CO3--", "H2O", "H+", "Ca+2", "Cl-")),
    ],
)
def test_oxygen_demand_of_a_mole(formula, grams_of_oxygen):
    assert content_of_mole(formula)["COD"].value == pytest.approx(grams_of_oxygen)


def test_a_stated_content_leaves_cod_equal_to_the_oxygen_demand():
    content = amend(
        content_of_mass({"C": number(0.5), "H": number(0.1), "O": number(0.4)}), {"N": number(0.1)}
    )
    assert content["N"].value == 0.1
    assert oxygen_demand(content).value == pytest.approx(content["COD"].value)


@pytest.mark.parametrize(
    ("formula", "message"), [("h2o", "not a chemical formula"), ("Xe", "not a known element")]
)
def test_a_bad_formula_is_refused(formula, message):
    with pytest.raises(InputError, match=message):
        content_of_mole(formula)


@pytest.mark.parametrize(
    ("text", "size", "molar", "basis"),
    [("mg N/L", 1, False, "N"), ("kg COD/m³", 1000, False, "COD"), ("µmol/l", 1e-3, True, "")],
)
def test_units_of_concentration(text, size, molar, basis):
    unit = parse_concentration_unit(text)
    assert (unit.size, unit.molar, unit.basis) == (pytest.approx(size), molar, basis)


def test_neighbouring_species_are_equal_at_their_pka():
    acid, first, second = species_fractions(10**-6.35, [10**-6.35, 10**-10.33])
    assert acid == pytest.approx(first)
    assert second / first == pytest.approx(10 ** (6.35 - 10.33))


@pytest.mark.parametrize("start", [0.5, 7, 13.5])
def test_ph_of_a_weak_acid_is_the_root_of_its_quadratic(start):
    total, acidity = np.array([1e-3, 0.1, 1.0]), 10**-4.76
    ph = solve_ph(lambda hydrogen: hydrogen - total * acidity / (acidity + hydrogen), np.full(3, start))
    assert ph == pytest.approx(-np.log10((np.sqrt(acidity**2 + 4 * acidity * total) - acidity) / 2), abs=1e-9)


def test_one_stream_has_the_ph_that_it_has_among_many():
    def charge_with(base):
        return lambda hydrogen: base + hydrogen - 1e-14 / hydrogen - 0.1 * 10**-4.76 / (10**-4.76 + hydrogen)

    bases = [0.0, 0.05, 0.1, 0.2]
    alone = [solve_ph(charge_with(base), 7.0) for base in bases]
    assert solve_ph(charge_with(np.array(bases)), np.full(4, 7.0)) == pytest.approx(alone, abs=1e-9)
    assert alone[1::2] == pytest.approx([4.76, 13], abs=1e-3)  # half neutralised, and 0.1 mol/L in excess


@pytest.mark.parametrize("start", [7.0, np.full(2, 7.0)])
@pytest.mark.parametrize(("charge", "expected"), [(1, 14), (-1, 0), (np.nan, np.nan)])
def test_a_charge_that_no_ph_balances_gives_an_end_of_the_scale_or_nan(start, charge, expected):
    ph = solve_ph(lambda hydrogen: charge + 0 * hydrogen, start)
    assert ph == pytest.approx(expected, abs=1e-8, nan_ok=True)
