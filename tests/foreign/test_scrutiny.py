"""A foreign FMU stops the run on the impossible, and gets a warning for the implausible."""

import re

import pytest

import pyorchestrator as po
from tests.foreign.test_order_of_calls import RECYCLE
from tests.foreign.test_ssp import package
from tests.support.foreign import BASIN, FAULTS, load_plant, write_basin, write_edited_basin

FAULT = "name='fault' valueReference='48' causality='parameter'><Integer start='0'/>"


def doubts(result):
    return [warning for warning in result.warnings if warning.startswith("unit 'basin'")]


def faulty(folder, fault, settings=""):
    write_basin(folder)
    return load_plant(folder, f"{BASIN}fault = {FAULTS[fault]}\n{settings}")


def test_a_sound_fmu_raises_no_doubt(tmp_path):
    write_basin(tmp_path)
    assert doubts(load_plant(tmp_path).run()) == []


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("backflow", "it sends a negative flow through 'outlet': -5 m3/d"),
        ("absurd", r"its outlet.S_NH in g N/m3 is 1e\+30, which cannot be"),
    ],
)
def test_the_impossible_stops_the_run(tmp_path, fault, message):
    with pytest.raises(po.SimulationError, match=rf"day 0.2500, unit 'basin' \(.*\): {message}"):
        faulty(tmp_path, fault, "fault_time = 21600").run()


@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ("leak", "it loses water: 500 m3 went in, and 250 came out"),
        ("kelvin", "its outlet.T in degC is 288.15, at which water is not liquid"),
        ("warn", "it warns: foam at 40 cm"),
    ],
)
def test_the_implausible_is_told_once(tmp_path, fault, message):
    (warning,) = doubts(faulty(tmp_path, fault).run(0.25))
    assert message in warning


def test_a_steady_state_and_a_package_are_checked_too(tmp_path):
    assert "it loses water" in doubts(faulty(tmp_path, "leak").steady())[0]
    summary = po.run_ssp(package(tmp_path), step=60, parameters={"first.fault": FAULTS["warn"]}).summary
    assert summary["warnings"] == ["'first' (Basin.fmu): it warns: foam at 40 cm."]


def test_an_unstable_explicit_solver_gets_the_advice_that_cures_it(tmp_path):
    """A step of 15 minutes is sampled after 5, so Euler's method is stable for Q/V up to 432 per day."""
    with pytest.raises(po.SimulationError, match=r"'outlet.S_NH' swings up and down.* shorten --step"):
        faulty(tmp_path, "euler", "V = 2").run()
    assert "shorten --step" in doubts(faulty(tmp_path, "euler", "V = 4.62").run())[0]
    assert doubts(faulty(tmp_path, "euler", "V = 2").run(0.05, step=1)) == []


@pytest.mark.parametrize(
    ("attributes", "source", "complaint"),
    [
        ("min='0' max='3'", "influent", "is 2000, outside its range of 0 to 3"),
        ("", "huge", r"is 3000000000, outside its range of -2147483648 to 2147483647"),
    ],
)
def test_an_integer_never_wraps(tmp_path, attributes, source, complaint):
    as_input = FAULT.replace("'parameter'", "'input' variability='discrete'").replace(
        "/>", f" {attributes}/>"
    )
    write_edited_basin(tmp_path, (FAULT, as_input))
    model = load_plant(tmp_path, BASIN + 'fault = "basin.outlet.Q"')
    model = model.with_parameters({"influent.Q": 3e9} if source == "huge" else {})
    with pytest.raises(
        po.SimulationError, match=rf"input 'fault', which follows basin.outlet.Q, {complaint}"
    ):
        model.run()


@pytest.mark.parametrize(("most", "count"), [(20, 1), (30 - 1e-9, 0)])
def test_a_real_beyond_its_range_by_more_than_rounding_gets_a_warning(tmp_path, most, count):
    old = "name='inlet.S_NH' valueReference='11' causality='input'><Real "
    write_edited_basin(tmp_path, (old, f"{old}max='{most}' "))
    found = doubts(load_plant(tmp_path).run(0.1))
    assert len(found) == count
    assert all(
        re.search("follows influent.S_NH, is 30, outside its range of -inf to 20", text) for text in found
    )


def test_an_enumeration_takes_only_its_items(tmp_path):
    items = "".join(f"<Item name='n{number}' value='{number}'/>" for number in (0, 3000))
    simple = f"<SimpleType name='E'><Enumeration>{items}</Enumeration></SimpleType>"
    types = f"<TypeDefinitions>{simple}</TypeDefinitions>"
    as_input = FAULT.replace("'parameter'", "'input' variability='discrete'")
    as_input = as_input.replace("Integer", "Enumeration declaredType='E'")
    write_edited_basin(tmp_path, (FAULT, as_input), ("<LogCategories>", f"{types}<LogCategories>"))
    with pytest.raises(po.SimulationError, match="is 2000, which is none of its items 0, 3000"):
        load_plant(tmp_path, BASIN + 'fault = "basin.outlet.Q"').run()


def test_a_small_leak_does_not_hide_in_a_recycle(tmp_path):
    """The basin loses 0.5 % of its flow, which is a tenth of the influent."""
    write_basin(tmp_path)
    text = RECYCLE.replace("Q = 1000", "Q = 40000")
    leak = {"basin.foreign.variables": {"outlet.Q": {"name": "outlet.Q", "factor": 0.995}}}
    assert "it loses water" in doubts(load_plant(tmp_path, text).with_parameters(leak).run(0.25))[0]


def test_a_swing_in_the_search_is_told_with_the_steady_state(tmp_path):
    """Euler's factors for the two parts of a step multiply to 1, so the swing repeats at every step."""
    assert "shorten --step" in doubts(faulty(tmp_path, "euler", f"V = {2000 / 432}").steady())[0]


def test_a_fixed_step_that_skips_some_of_the_inflow_is_told(tmp_path):
    write_basin(tmp_path)
    model = load_plant(tmp_path, BASIN + "foreign.fixed_step = 3600")
    assert "can only step by 3600 s" in doubts(model.run(0.25))[0]
    assert not any("can only step" in text for text in model.run(0.25, step=60).warnings)
