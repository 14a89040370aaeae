"""The plant file's mapping, the one that `check` proposes, and what is said when one does not fit."""

import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import pyorchestrator as po
from pyorchestrator.archives.description import read_fmu
from pyorchestrator.cli.check_fmu import check_fmu
from pyorchestrator.fmi.pacing import Pacer
from tests.support.foreign import AMMONIUM, BASIN, FAULTS, HEAD, PARTS, load_plant, write_basin

FILLED = -AMMONIUM * math.expm1(-2)
VARIABLES = "[units.basin.foreign.variables]\n"


def final(model, stream="effluent"):
    return model.run().streams[stream].iloc[-1]


@pytest.mark.parametrize(
    "names",
    [
        {},
        {"inlet": "{}_in", "outlet": "out_{}"},
        {"inlet": "u[{1}]", "outlet": "y[{1}]"},
        {
            "inlet": "{}in",
            "outlet": "{}out",
            "parts": ["flow", "Temp", *(p.replace("_", "") for p in PARTS[2:])],
        },
    ],
)
def test_the_proposed_mapping_runs(tmp_path, capsys, names):
    check_fmu(write_basin(tmp_path, **names))
    text = capsys.readouterr().out
    assert "strict validation finds" in text
    assert ("--swap UNIT=Basin.fmu" in text) == (
        "[" not in names.get("inlet", "")
    )  # an array's order is a guess
    table = text[text.index("[units.basin]") : text.index("It took 3 steps")]
    table = table.replace("<the unit upstream>", "influent")
    outlet = "basin.out" if "out_" in names.get("outlet", "") else "basin"
    assert final(load_plant(tmp_path, f'streams.effluent = "{outlet}"\n{table}'))["S_NH"] == pytest.approx(
        FILLED
    )


def test_check_says_when_the_steps_fail(tmp_path):
    with pytest.raises(po.InputError, match=r"Basin.fmu: fails as co-simulation.*refused to be instantiated"):
        check_fmu(write_basin(tmp_path, {"resources/number.txt": None}))


def test_parts_that_the_fmu_lacks_and_totals_that_it_needs(tmp_path):
    write_basin(tmp_path, parts=[{"S_I": "TSS", "X_P": "spare"}.get(part, part) for part in PARTS])
    lines = "inlet.S_I.absent = true\noutlet.S_I.absent = true\n"
    lines += "inlet.X_P.absent = true\noutlet.X_P.constant = 5\n"
    model = load_plant(
        tmp_path,
        'signals.tss = "basin.solids_seen"\n' + BASIN + VARIABLES + lines + 'solids_seen = "outlet.TSS"',
    )
    result = model.with_parameters({"influent.S_I": 20, "influent.X_I": 40}).run()
    assert result.streams["effluent"][["S_I", "X_P"]].iloc[-1].tolist() == pytest.approx([20, 5])
    assert result.signals["tss"].iloc[-1] == pytest.approx(0.75 * 40 * FILLED / AMMONIUM)
    assert any("the input inlet.spare, which nothing sets" in text for text in result.summary["warnings"])


def test_a_wire_converts_its_unit(tmp_path):
    """A second basin, with no ports, is fed by signals. Its flow is in L/s and its ammonium in kg/m3."""
    write_basin(tmp_path)
    text = f"""signals.lagged = "lag.y"
{BASIN}[units.lag]
fmu = "Basin.fmu"
q = "effluent.Q"
u = "effluent.S_NH"
[units.lag.foreign]
inlets = {{}}
outlets = {{}}
parameters.V = {1000 / 86.4}
[units.lag.foreign.variables]
q = {{ name = "inlet.Q", unit = "L/s" }}
u = {{ name = "inlet.S_NH", unit = "kg/m3" }}
y = {{ name = "outlet.S_NH", unit = "kg/m3", plant_unit = "mg/L" }}
"""
    lagged = load_plant(tmp_path, text).run(step=1).signals["lagged"].iloc[-1]
    assert lagged == pytest.approx(AMMONIUM * (1 - 3 * math.exp(-2)), rel=2e-3)


@pytest.mark.parametrize(("settings", "minutes"), [({}, 1), ({"protocol.step": 15}, 15)])
def test_a_cut_control_loop_has_short_steps_unless_the_plant_says_otherwise(tmp_path, settings, minutes):
    write_basin(tmp_path)
    meter = '[units.meter]\nfmu = "Basin.fmu"\nu = "effluent.Q"\n'
    options = 'foreign = { inlets = {}, outlets = {}, variables.u = "inlet.Q" }'
    summary = load_plant(tmp_path, BASIN + meter + options).with_parameters(settings).run(0.1).summary
    assert summary["coupling"]["step_minutes"] == {"basin": minutes, "meter": minutes}


def test_an_fmu_with_its_own_components_joins_through_an_interface(tmp_path):
    write_basin(tmp_path)
    (tmp_path / "vendor.toml").write_text(
        'format = 1\n[components]\nNH4 = { unit = "mol/m3", formula = "NH4+" }\n'
        'HCO3 = { unit = "mol/m3", formula = "HCO3-" }\n'
    )
    (tmp_path / "back.toml").write_text(
        'format = 1\norigin = "vendor.toml"\ndestination = "asm1"\n'
        '[transformations]\nNH4 = "S_NH"\nHCO3 = "S_ALK"\n'
    )
    head = HEAD.replace('"asm1"', '"vendor.toml"').replace(f"S_NH = {AMMONIUM}", "NH4 = 2, HCO3 = 2")
    ports = "".join(
        f'{port}.Q = "{port}.Q"\n{port}.NH4 = "{port}.S_NH"\n{port}.HCO3 = "{port}.S_ALK"\n'
        for port in ("inlet", "outlet")
    )
    text = BASIN.replace('= "basin"', '= "back"') + VARIABLES + ports
    result = load_plant(tmp_path, text + '[units.back]\ninterface = "back.toml"\ninlet = "basin"', head).run()
    ledger = result.summary["ledger"]["N"]
    assert ledger["outflows"]["effluent"] == pytest.approx(2 * 14 * 2 * (1 + math.expm1(-2) / 2), rel=1e-3)
    assert ledger["coupling_error"] < 1e-12


def test_a_controller_sets_and_reads_it(tmp_path):
    write_basin(tmp_path)
    simulation = load_plant(tmp_path).simulation()
    simulation.step(720)
    assert simulation["basin.age"] == 43200
    assert simulation["basin.S_NH"] == pytest.approx(-AMMONIUM * math.expm1(-1))


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("Volume = 3", r":8: 'basin' has no parameter, input or inlet 'Volume'"),
        ("V = 0", r":8: V = 0 is impossible. It must be at least 1"),
        (f"fault = {FAULTS['crash'] / 2}", r":8: fault must be a whole number"),
        ("foreign.clock = 'week'", r":8: units.basin.foreign.clock: Input should be 's', 'min', 'h' or 'd'"),
        ("foreign.timout = 3", r":8: unknown key .* Did you mean 'timeout'"),
        (
            "foreign.parameters.fault_tim = 3",
            r":8: Basin.fmu has nothing to set .* Did you mean 'fault_time'",
        ),
        ("foreign.inlets.inlet = 'adm1'", r"'influent' carries asm1, and 'basin' takes adm1"),
        (VARIABLES + "inlet.Q = 'inlet.q'", r":9: Basin.fmu has no numeric variable 'inlet.q'. Did you mean"),
        (VARIABLES + "inlet.Q = 'age'", r":9: 'age' is no input of Basin.fmu"),
        (VARIABLES + "inlet.S_NH4 = 'inlet.S_NH'", r":9: .* Did you mean 'inlet.S_NH'"),
        (VARIABLES + "inlet.Q.unit = 'kg'", r":9: 'inlet.Q' of Basin.fmu: 'kg' does not convert to 'm3/d'"),
        (VARIABLES + "inlet = 'in_{}'", r":9: Basin.fmu has no array 'in_{}', and no variable like 'in_Q'"),
        ("[signals]\npH = 'basin.pH'", r":9: 'basin' has no variable 'pH'"),
    ],
)
def test_a_mapping_that_does_not_fit(tmp_path, lines, message):
    write_basin(tmp_path)
    with pytest.raises(po.InputError, match=message):
        load_plant(tmp_path, BASIN + lines)


def test_a_swap_that_does_not_fit_says_what_is_missing(tmp_path):
    swap = str(write_basin(tmp_path))
    with pytest.raises(po.InputError, match=r"Basin.fmu has no input for S_su, S_aa, .* of 'digester.inlet'"):
        po.load("bsm2").with_parameters({"digester.fmu": swap})
    with pytest.raises(
        po.InputError, match=r"the plant sets 'tank5.kLa', and Basin.fmu has no such variable"
    ):
        po.load("bsm1-closed-loop").with_parameters({"tank5.fmu": swap})
    (note, *_) = po.load("bsm1").with_parameters({"tank5.fmu": swap}).plant.units["tank5"].foreign.warnings
    assert note == "'tank5': Basin.fmu cannot take kLa from the plant file, and keeps its own value."


@pytest.fixture(scope="module")
def basin(tmp_path_factory):
    return read_fmu(write_basin(tmp_path_factory.mktemp("basin")))


@given(start=st.floats(0, 1e6), seconds=st.floats(1, 1e4), longest=st.floats(100, 1e4))
def test_the_samples_give_the_mean_of_a_parabola(basin, start, seconds, longest):
    stops, weights = Pacer(basin, "co-simulation", 60.0, longest).plan(start, seconds)
    mean = sum(weight * (60 * stop - start) ** 2 for stop, weight in zip(stops, weights, strict=True))
    assert mean == pytest.approx(seconds**2 / 3, rel=1e-6)
    assert 60 * stops[-1] == pytest.approx(start + seconds)
