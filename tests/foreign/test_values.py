"""The values that an FMU starts with, and the scales of its wires. Nothing here needs its code."""

import pytest

import pyorchestrator as po
from tests.support.foreign import HEAD, load_plant, write_zip

INTEGERS = [f"{sign}Int{bits}" for sign in ("", "U") for bits in (8, 16, 32, 64)]
PARAMETERS = [(kind, kind.lower(), "") for kind in INTEGERS] + [
    ("Int32", "stages", "min='1' max='3'"),
    ("Enumeration", "mode", "declaredType='Mode'"),
    ("Float32", "single", ""),
]
SIGNALS = {
    "percent": "unit='%'",
    "share": "unit='1'",
    "bare": "",
    "celsius": "unit='degC'",
    "kelvin": "unit='K'",
    "rise_celsius": "unit='degC' relativeQuantity='true'",
    "rise_fahrenheit": "unit='degF' relativeQuantity='true'",
}
PLANT = """streams = { effluent = "split", bypass = "split.branch" }
units.split = { model = "Hydraulics.Splitter", inlet = "influent", fraction = "c.y_percent" }
units.a.fmu = "Box.fmu"
units.c.fmu = "Box.fmu"
[units.b]
fmu = "Box.fmu"
"""


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    rows = [(kind, name, f"causality='parameter' start='1' {more}") for kind, name, more in PARAMETERS]
    rows += [
        ("Float64", f"u_{name}", f"causality='input' start='0' {more}") for name, more in SIGNALS.items()
    ]
    rows += [("Float64", f"y_{name}", f"causality='output' {more}") for name, more in SIGNALS.items()]
    rows += [("Int8", "opening", "causality='input' start='0'")]
    rows += [("Enumeration", "gear", "causality='input' start='1' declaredType='Mode'")]
    variables = "".join(
        f"<{kind} name='{name}' valueReference='{index}' {more}/>"
        for index, (kind, name, more) in enumerate(rows)
    )
    description = f"""<fmiModelDescription fmiVersion="3.0" modelName="Box" instantiationToken="1">
        <CoSimulation modelIdentifier="Box"/><TypeDefinitions><EnumerationType name="Mode">
        <Item name="slow" value="1"/><Item name="fast" value="5"/></EnumerationType></TypeDefinitions>
        <ModelVariables>{variables}</ModelVariables><ModelStructure/></fmiModelDescription>"""
    folder = tmp_path_factory.mktemp("box")
    write_zip(folder / "Box.fmu", {"modelDescription.xml": description})
    return lambda lines: {
        name: unit.foreign for name, unit in load_plant(folder, PLANT + lines, HEAD).plant.units.items()
    }


@pytest.mark.parametrize("prefix", ["", "foreign.parameters."])
@pytest.mark.parametrize(
    ("name", "text", "value"),
    [
        ("int8", "-128", -128),
        ("uint8", "255.0", 255),
        ("int64", "9007199254740993", 2**53 + 1),
        ("int64", "9223372036854775807", 2**63 - 1),
        ("uint64", "18446744073709551615", 2**64 - 1),
        ("mode", "'fast'", 5),
        ("gear", "'fast'", 5),
    ],
)
def test_an_integer_arrives_whole(load, prefix, name, text, value):
    assert repr(load(f"{prefix}{name} = {text}")["b"].values) == repr({name: value})


@pytest.mark.parametrize("prefix", ["", "foreign.parameters."])
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("int8 = 128", "int8 = 128 is impossible. This Int8 must be at least -128 and at most 127"),
        ("uint16 = -1", "at least 0 and at most 65535"),
        ("int32 = 2147483648", "at most 2147483647"),
        ("int64 = 9223372036854775808", "at most 9223372036854775807"),
        ("uint64 = 9007199254740993.0", "may have lost digits"),
        ("stages = 4", "at least 1 and at most 3"),
        ("mode = 3", r"one of slow \(1\), fast \(5\)"),
        ("mode = 'fats'", "no item 'fats'. Did you mean 'fast'"),
        ("single = 1e39", "at most 3.4"),
    ],
)
def test_a_value_that_does_not_fit_its_type(load, prefix, line, message):
    with pytest.raises(po.InputError, match=f"plant.toml:10: .*{message}"):
        load(prefix + line)


def to_plant(tie, value):
    return value * tie.factor + tie.offset


def test_a_converted_integer_is_whole_despite_rounding(load):
    lines = "opening = 0.07\nforeign.variables.opening = { unit = '%', plant_unit = '1' }"
    assert load(lines)["b"].values == {"opening": 7}


@pytest.mark.parametrize(
    ("origin", "goal", "sent", "received"),
    [
        ("percent", "share", 40, 0.4),
        ("share", "percent", 0.4, 40),
        ("percent", "bare", 40, 40),
        ("bare", "percent", 40, 40),
        ("celsius", "kelvin", 10, 283.15),
        ("rise_fahrenheit", "rise_celsius", 18, 10),
        ("rise_celsius", "kelvin", 10, 10),
        ("kelvin", "rise_fahrenheit", 10, 18),
    ],
)
def test_a_wire_between_two_fmus(load, origin, goal, sent, received):
    units = load(f"u_{goal} = 'a.y_{origin}'")
    passed = to_plant(units["a"].ties[f"y_{origin}"], sent)
    assert units["b"].ties[f"u_{goal}"].to_fmu(passed) == pytest.approx(received)
    assert any("50 % passes as 50" in note for note in units["b"].assumptions) == ("bare" in (origin, goal))


@pytest.mark.parametrize(("goal", "received"), [("kelvin", 283.15), ("rise_fahrenheit", 18)])
def test_a_wire_from_a_built_in_temperature(load, goal, received):
    assert load(f"u_{goal} = 'effluent.T'")["b"].ties[f"u_{goal}"].to_fmu(10) == pytest.approx(received)


def test_a_percentage_moves_a_built_in_share(load):
    assert to_plant(load("")["c"].ties["y_percent"], 40) == pytest.approx(0.4)
