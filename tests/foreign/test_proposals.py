"""An FMU with other names runs without a mapping where its names leave no doubt, and is refused otherwise."""

import math

import pytest

import pyorchestrator as po
from tests.support.foreign import AMMONIUM, BASIN, PARTS, basin_description, load_plant, write_basin

TANK = """streams.effluent = "basin"
units.basin = { model = "Reactors.StirredTank", inlet = "influent", V = 1000 }
"""
SUFFIXED = {"inlet": "{}_in", "outlet": "{}_out"}
ARRAYS = {"inlet": "u[{1}]", "outlet": "y[{1}]"}


def write_changed(folder, changes, **names):
    text = basin_description(**names)
    for old, new in changes.items():
        assert old in text
        text = text.replace(old, new)
    return write_basin(folder, {"modelDescription.xml": text})


def added(*names, causality="output"):
    """Return the change that adds variables."""
    rows = [
        f"<ScalarVariable name='{name}' valueReference='0' causality='{causality}'><Real/></ScalarVariable>"
        for name in names
    ]
    return {"</ModelVariables>": "".join(rows) + "</ModelVariables>"}


def swapped(folder, fmu, settings=None):
    changes = {"basin.fmu": str(fmu)} | (settings or {})
    return load_plant(folder, TANK).with_parameters(changes).plant.units["basin"].foreign


def test_a_bare_swap_runs_and_notes_it(tmp_path):
    result = load_plant(tmp_path, TANK).run(swap={"basin": write_basin(tmp_path, **SUFFIXED)})
    assert result.streams["effluent"]["S_NH"].iloc[-1] == pytest.approx(-AMMONIUM * math.expm1(-2))
    notes = " ".join(result.summary["notes"])
    assert "Q_in for Q" in notes and "Q_out for Q" in notes and "taken to count seconds" in notes
    assert "Q_in" not in " ".join(result.summary["warnings"])


@pytest.mark.parametrize(
    "names",
    [
        {"inlet": "in_{}", "outlet": "out_{}"},
        {"inlet": "feed.{}", "outlet": "effluent.{}"},
        {"inlet": "inlet.{}", "outlet": "{}"},
        {
            "inlet": "{}in",
            "outlet": "{}e",
            "parts": ["flow", "Temp", *(p.replace("_", "") for p in PARTS[2:])],
        },
    ],
)
def test_habits_of_naming(tmp_path, names):
    ties = swapped(tmp_path, write_basin(tmp_path, **names)).ties
    locals_ = ["Q", "T", *(f"c[{index}]" for index in range(1, 14))]
    references = [
        ties[f"{port}.{part}"].variable.reference for port in ("inlet", "outlet") for part in locals_
    ]
    assert references == list(range(30))


def test_our_own_names_need_no_note(tmp_path):
    assert swapped(tmp_path, write_basin(tmp_path)).assumptions == []


def test_a_new_unit_gets_its_ports(tmp_path):
    write_basin(tmp_path, **SUFFIXED)
    ties = load_plant(tmp_path, BASIN).plant.units["basin"].foreign.ties
    assert [ties[name].variable.name for name in ("inlet.c[10]", "outlet.Q")] == ["S_NH_in", "Q_out"]


def test_an_inlet_gets_what_its_matrix_derives(tmp_path):
    fmu = write_changed(tmp_path, added("TSS_in", causality="input"), **SUFFIXED)
    assert swapped(tmp_path, fmu).ties["inlet.TSS"].variable.name == "TSS_in"


def test_an_array_is_used_if_its_flow_shows_its_order(tmp_path):
    marked = {f"name='{name}[1]'": f"name='{name}[1]' description='Flow'" for name in "uy"}
    assert (
        swapped(tmp_path, write_changed(tmp_path, marked, **ARRAYS)).ties["inlet.T"].variable.name == "u[2]"
    )


def test_what_is_stated_prevails(tmp_path):
    fmu = write_changed(tmp_path, added("ammonia") | {"X_P_in": "spare"}, **SUFFIXED)
    variables = {"outlet.S_NH": "ammonia", "inlet.Q": {"unit": "m3/h"}, "inlet.X_P": {"absent": True}}
    ties = swapped(tmp_path, fmu, {"basin.foreign.variables": variables}).ties
    assert ties["outlet.c[10]"].variable.name == "ammonia"
    assert (ties["inlet.Q"].variable.name, ties["inlet.Q"].factor) == ("Q_in", 24)
    assert "inlet.c[7]" not in ties


def test_a_stated_port_is_not_filled_up_from_another_stream(tmp_path):
    fmu = write_changed(tmp_path, added(*(f"{part}_waste" for part in PARTS[:-1] if part != "Q")), **SUFFIXED)
    with pytest.raises(po.InputError, match="no output for S_ALK"):
        swapped(tmp_path, fmu, {"basin.foreign.variables": {"outlet": "{}_waste"}})


@pytest.mark.parametrize(
    ("names", "changes", "message"),
    [
        (SUFFIXED, {"S_ALK_in": "alkalinity"}, "no input for Q, S_I"),
        (SUFFIXED, added(*(f"{part}_waste" for part in PARTS[:-1])), "Several of its streams"),
        (SUFFIXED, added("SNH_out"), "Both 'S_NH_out' and 'SNH_out' may be S_NH"),
        (SUFFIXED, {"'T_in'": "'waterTemp'"}, "'waterTemp' may or may not be T"),
        (ARRAYS, {}, "'u' has a fitting size, but its order is unknown"),
    ],
)
def test_a_doubtful_proposal_is_not_used(tmp_path, names, changes, message):
    with pytest.raises(po.InputError, match=message):
        swapped(tmp_path, write_changed(tmp_path, changes, **names))


def test_other_names_do_not_tell_two_outlets_apart(tmp_path):
    fmu = write_changed(tmp_path, added(*(f"sludge.{part}" for part in PARTS)))
    with pytest.raises(po.InputError, match=r"no output for Q, .* of 'recycle.branch'"):
        po.load("bsm1").with_parameters({"recycle.fmu": str(fmu)})
