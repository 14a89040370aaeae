"""Measured totals and the pH become components."""

import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from pyorchestrator.errors import InputError
from pyorchestrator.series.influent import Setup, constant_influent
from tests.support.influents import BSM1, matrix, read

ORGANIC = ("S_I", "S_S", "X_I", "X_S", "X_BH", "X_BA", "X_P")
REJECT_WATER = dict.fromkeys(set(matrix("sharon").names) - {"Z"}, 0) | {
    "Q": 172,
    "T": 35,
    "TIC": 102,
    "pH": 7.2,
}


def kjeldahl(feed, i_XB=0.08):
    bound = i_XB * (feed["X_BH"] + feed["X_BA"]) + 0.06 * (feed["X_I"] + feed["X_P"])
    return feed["S_NH"] + feed["S_ND"] + feed["X_ND"] + bound


def test_the_totals_of_bsm1_give_its_components_back(tmp_path):
    shares = [f"fractions.{name}={BSM1[name] / 381.19}" for name in ("S_I", "X_I", "X_BH")]
    content = (
        "Flow,Temp,COD,TKN,NH4-N,TSS,Alkalinity [mg CaCO3/L]\n18446,15,381.19,54.4256,31.56,211.2675,350.28"
    )
    feed = read(tmp_path, content, *shares, f"fractions.S_ND={6.95 / 17.54}", constants={})
    assert {name: feed[name][0] for name in BSM1} == pytest.approx(BSM1)


@settings(derandomize=True, deadline=None, max_examples=60)
@given(
    rows=st.lists(
        st.tuples(st.floats(0, 2000), st.floats(0, 1500), st.floats(0, 80), st.floats(0, 50)),
        min_size=1,
        max_size=4,
    ),
    shares=st.dictionaries(
        st.sampled_from(["S_I", "S_S", "X_I", "X_BH", "X_BA", "X_P", "S_ND"]), st.floats(0, 0.16)
    ),
    i_XB=st.floats(0.05, 0.1),
)
@example(rows=[(491.0, 0.0, 0.0, 2.0**-24)], shares={}, i_XB=0.0625)  # nearly all organic N gives way
def test_cod_and_nitrogen_are_conserved(rows, shares, i_XB):
    cod, solids, ammonium, organic = np.array(rows).T
    table = np.column_stack([np.arange(len(rows)), cod, solids, ammonium, ammonium + organic])
    content = "time,COD,TSS,S_NH,TKN\n" + "\n".join(",".join(map(str, row)) for row in table)
    flags = [f"fractions.{name}={share}" for name, share in shares.items()]
    with tempfile.TemporaryDirectory() as folder:
        feed = read(Path(folder), content, *flags, parameters={"i_XB": i_XB})
    assert sum(feed[name] for name in ORGANIC) == pytest.approx(cod, rel=1e-12, abs=1e-12)
    assert kjeldahl(feed, i_XB) == pytest.approx(ammonium + organic, rel=1e-9, abs=1e-9)
    assert np.min(list(feed.values())) >= 0


def test_soluble_cod_and_total_nitrogen(tmp_path):
    feed = read(tmp_path, "COD,sCOD,TN,NO3-N,NH4-N\n500,200,52,2,30\n")
    assert feed["S_I"] + feed["S_S"] == pytest.approx([200])
    assert kjeldahl(feed) == pytest.approx([50])


def test_rows_that_the_fractions_do_not_fit_get_a_note(tmp_path):
    feed = read(tmp_path, "time,COD,TSS,TKN,NH4-N\n0,500,300,55,30\n1,300,400,31,30\n")
    assert "in 1 of 2 rows the TSS does not fit" in feed.notes
    assert "in 1 of 2 rows the TKN is too low" in feed.notes


def test_a_total_beside_some_components_sets_the_others(tmp_path):
    feed = read(tmp_path, "X_S,COD\n202.32,900\n")
    assert feed["X_S"] == [202.32]
    assert sum(feed[name] for name in ORGANIC) == pytest.approx([900])
    assert feed["S_S"] / feed["S_I"] == pytest.approx([69.5 / 30])


def test_a_total_beside_all_its_components_agrees_or_is_refused(tmp_path):
    content = f"{','.join(ORGANIC)},COD\n{','.join(str(BSM1[name]) for name in ORGANIC)},"
    assert read(tmp_path, content + "381").warnings == ""
    with pytest.raises(
        InputError, match=r"'COD' would do nothing.*381.2, against the column's 900.*rename.COD=-"
    ):
        read(tmp_path, content + "900")


@pytest.mark.parametrize("solids", [None, 110, 300], ids=["no TSS", "usual", "more than the BOD5 explains"])
def test_bod_and_solids_come_out_as_measured(tmp_path, solids):
    feed = read(tmp_path, f"BOD5,TSS\n90,{solids}\n" if solids else "Q,BOD5\n18000,90\n")
    # BSM1's BOD5 of raw sewage, and its TSS (Alex et al., 2008).
    assert 0.65 * (feed["S_S"] + feed["X_S"] + 0.92 * feed["X_BH"]) == pytest.approx([90])
    if solids:
        assert 0.75 * (feed["X_I"] + feed["X_S"] + feed["X_BH"]) == pytest.approx([solids])
    assert "1.94 times the BOD5" in feed.notes
    assert feed.warnings == ""


def test_bod_and_solids_stay_where_the_tkn_is_low(tmp_path):
    feed = read(tmp_path, "BOD5,TSS,TKN,NH4-N\n300,280,39,32\n")
    assert "the TKN is too low" in feed.notes
    assert 0.65 * (feed["S_S"] + feed["X_S"] + 0.92 * feed["X_BH"]) == pytest.approx([300])
    assert 0.75 * (feed["X_I"] + feed["X_S"] + feed["X_BH"]) == pytest.approx([280])
    assert kjeldahl(feed) == pytest.approx([39])


def test_bod_beside_a_measured_component(tmp_path):
    feed = read(tmp_path, "BOD5,S_S,X_I\n200,80,40\n")
    assert 0.65 * (80 + feed["X_S"] + 0.92 * feed["X_BH"]) == pytest.approx([200])


def test_a_weekly_bod_beside_the_cod_is_left_out(tmp_path):
    feed = read(tmp_path, "time,COD,BOD5\n0,500,\n1,520,260\n")
    assert sum(feed[name] for name in ORGANIC) == pytest.approx([500, 520])
    assert "'BOD5' is left out, as 'COD' counts" in feed.notes


def test_a_bod_beside_all_components_is_that_of_raw_or_of_treated_water(tmp_path):
    content = f"{','.join(BSM1)},BOD5\n{','.join(map(str, BSM1.values()))},"
    for factor in (0.65, 0.25):
        assert read(tmp_path, f"{content}{factor * (69.5 + 202.32 + 0.92 * 28.17)}").notes == ""
    with pytest.raises(InputError, match="'BOD5' would do nothing"):
        read(tmp_path, content + "400")


def test_solids_alone_scale_the_particulate_matter(tmp_path):
    feed = read(tmp_path, "Q,TSS\n18000,422.535\n")
    assert [feed[name][0] for name in ("X_S", "X_I", "S_S")] == pytest.approx([404.64, 102.4, 69.5])


def test_nitrite_counts_once_in_a_model_that_lumps_it(tmp_path):
    assert read(tmp_path, "NO3-N,NO2-N\n2,0.5\n")["S_NO"] == [2.5]
    assert read(tmp_path, "NOx-N,NO2-N\n2,0.5\n")["S_NO"] == [2]
    assert "'NO2-N' is left out" in read(tmp_path, "NO3-N,NO2-N\n2,<0.05\n").notes


def test_another_models_totals_scale_its_constants(tmp_path):
    constants = dict.fromkeys(matrix("adm1").names, 0) | {"Q": 170, "T": 35, "X_ch": 10, "X_li": 30}
    feed = read(tmp_path, "COD [g/L],TKN [mg/L]\n20,700\n", model="adm1", constants=constants)
    assert [feed[name][0] for name in ("X_ch", "X_li", "S_IN")] == pytest.approx([5, 15, 0.05])


def test_a_total_that_a_model_cannot_divide_is_named(tmp_path):
    feed = read(tmp_path, "Q,TSS\n172,300\n", model="sharon", constants=REJECT_WATER)
    assert "'TSS' is left out" in feed.warnings


def test_a_laboratory_name_needs_a_unit_where_the_model_counts_moles(tmp_path):
    with pytest.raises(InputError, match="'NH4-N' has no unit"):
        read(tmp_path, "time,NH4-N\n0,1400\n", model="sharon", constants=REJECT_WATER)


def test_plain_milligrams_of_ammonium_are_nitrogen_where_the_model_counts_moles(tmp_path):
    assert read(tmp_path, "Q,NH4-N [mg/L]\n172,1400\n", model="sharon", constants=REJECT_WATER)["TNH"] == [
        100
    ]


def test_constants_may_be_totals():
    values, _ = constant_influent(
        Setup(matrix("asm1"), {"Q": 100, "T": 12, "COD": 600, "TKN": 55, "S_NH": 35})
    )
    feed = dict(zip(("Q", "T", *matrix("asm1").names), values, strict=True))
    assert (sum(feed[name] for name in ORGANIC), kjeldahl(feed)) == pytest.approx((600, 55))
    with pytest.raises(InputError, match="Did you mean 'S_NH'"):
        constant_influent(Setup(matrix("asm1"), {"Q": 100, "T": 12, "SNH": 35}))


@pytest.mark.parametrize(
    ("content", "pH"),
    [("time,NH4-N [mg N/L],pH\n0,1400,7\n1,700,8\n", [7, 8]), ("time,TNH\n0,100\n1,50\n", [7.2, 7.2])],
)
def test_a_feed_given_by_its_ph_has_that_ph(tmp_path, content, pH):
    feed = read(tmp_path, content, model="sharon", constants=REJECT_WATER)
    concentrations = np.column_stack([feed[name] for name in matrix("sharon").names])
    assert feed["TNH"] == pytest.approx([100, 50])
    assert matrix("sharon").derive("pH", concentrations, 35) == pytest.approx(pH)
