"""The connector of Benedetti et al. (2004)."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pyorchestrator.cbim import Converter, load_interface
from pyorchestrator.chemistry import QUANTITIES
from pyorchestrator.files import shipped
from tests.support.interfaces import convert, feed, sample_feed

CONNECTOR = load_interface("asm1-rwqm1")
SEWAGE = {name: CONNECTOR.sample[name] for name in CONNECTOR.origin.names}


def test_biomass_survives_in_part_and_the_rest_is_split():
    outlet, _ = convert("asm1-rwqm1", {"X_BH": 100, "X_BA": 20, "X_P": 3})
    dead = 50 + 8
    expected = {"X_H": 50, "X_N1": 9, "X_N2": 3, "X_S": 0.92 * dead, "X_I": 0.08 * dead + 3}
    assert {name: outlet[name] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize("ph", [6.5, 8.0, 9.5])
def test_the_carbonate_species_hold_the_alkalinity_at_the_ph(ph):
    outlet, _ = convert("asm1-rwqm1", {"S_ALK": 5}, T=25, pH=ph)
    assert (outlet["S_HCO3"] + 2 * outlet["S_CO3"]) / 12 == pytest.approx(5)
    assert np.log10(outlet["S_HCO3"] / outlet["S_CO2"]) == pytest.approx(ph - 6.35, abs=0.01)
    assert np.log10(outlet["S_CO3"] / outlet["S_HCO3"]) == pytest.approx(ph - 10.33, abs=0.01)
    assert outlet["S_H"] == pytest.approx(10 ** (3 - ph))


def test_what_asm1_lacks_has_fixed_values():
    outlet, _ = convert("asm1-rwqm1", {}, {"nitrite": 0.3, "algae": 2, "calcium": 60, "phosphate": 4})
    assert [outlet[name] for name in ("S_NO2", "X_ALG", "S_Ca", "S_HPO4")] == [0.3, 2, 60, 4]


def test_the_five_terms_are_what_asm1_holds_less_what_the_river_holds():
    assert CONNECTOR.terms == ("C", "N", "P", "O", "H")
    _, conversion = convert("asm1-rwqm1", {"S_S": 10})
    origin = CONNECTOR.origin.composition(), feed(CONNECTOR.origin, S_S=10)
    river = CONNECTOR.destination.composition(), feed(CONNECTOR.destination, S_S=10)
    expected = [origin[0][term] @ origin[1] - river[0][term] @ river[1] for term in CONNECTOR.terms]
    assert conversion.compensation == pytest.approx(expected)


def terms_with_the_papers_compositions(concentrations, **parameters):
    interface = shipped("plants") / "studies/plants/connector-paper.toml"
    conversion = convert(str(interface), concentrations, parameters, T=15)[1]
    return dict(zip(CONNECTOR.terms, conversion.compensation, strict=True))


def test_the_papers_compositions_give_its_negative_terms():
    """Section 3: the terms of N, P, O and H are negative."""
    terms = terms_with_the_papers_compositions(SEWAGE)
    assert max(terms[element] for element in "NPOH") < -0.5


def test_carbon_has_the_papers_positive_sign_only_if_it_is_kept_per_gram_of_cod():
    by_mass, per_cod = (terms_with_the_papers_compositions(SEWAGE, per_COD=share) for share in (0, 1))
    assert by_mass["C"] < 0 < per_cod["C"]


def test_the_papers_substrate_is_the_rivers_without_nitrogen_and_phosphorus():
    river = {"C": 0.57, "H": 0.08, "O": 0.28, "N": 0.06, "P": 0.01}  # g/g, Reichert et al. (2001)
    bare_cod = 32 * 0.57 / 12 + 8 * 0.08 - 0.28
    river_cod = bare_cod - 24 * 0.06 / 14 + 40 * 0.01 / 31
    expected = {
        element: grams * ((1 / bare_cod if element in "CHO" else 0) - 1 / river_cod)
        for element, grams in river.items()
    }
    assert terms_with_the_papers_compositions({"X_S": 1}) == pytest.approx(expected)


def test_the_nitrogen_of_inert_matter_moves_the_term_by_half_a_gram():
    high, low = (
        convert("asm1-rwqm1", SEWAGE, {"i_N_XI": share})[1].compensation[1] for share in (0.03, 0.02)
    )
    assert high - low == pytest.approx(0.5, abs=0.02)


def test_sewage_gives_negative_concentrations_which_are_reported_as_they_are():
    outlet, conversion = convert("asm1-rwqm1", SEWAGE, T=15)
    assert conversion.negatives == {name: outlet[name] for name in ("S_O2", "S_H")}
    assert max(conversion.negatives.values()) < -0.5


def test_avoiding_negatives_keeps_the_cod_and_the_nutrients_of_sewage():
    c = sample_feed(CONNECTOR)
    conversion = Converter(CONNECTOR, {"avoid_negatives": 1, "phosphate": 0}).convert(c, 15)
    assert conversion.c.min() >= 0
    for quantity in ("COD", "N", "P"):
        after = CONNECTOR.destination.composition()[quantity] @ conversion.c
        assert after == pytest.approx(CONNECTOR.origin.composition()[quantity] @ c, rel=1e-12)


def test_no_feed_gives_negatives_once_they_are_avoided():
    converter = Converter(CONNECTOR, {"avoid_negatives": 1, "phosphate": 0})
    nutrients = [QUANTITIES.index("P"), QUANTITIES.index("N")]

    @settings(max_examples=200, derandomize=True, deadline=None, database=None)
    @given(st.lists(st.just(0.0) | st.floats(0.01, 500), min_size=13, max_size=13), st.floats(5, 10))
    def holds(c, ph):
        conversion = converter.convert(c, 15, {"pH": ph})
        assert not conversion.negatives
        assert conversion.c.min() > -1e-10
        assert conversion.declared[nutrients] == pytest.approx(0, abs=1e-10)

    holds()
