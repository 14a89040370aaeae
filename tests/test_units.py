"""Physical units. The expected sizes follow from their legal definitions."""

import re

import pytest

from pyorchestrator.errors import InputError
from pyorchestrator.files import shipped
from pyorchestrator.plant.mapping.conversion import UnknownUnit, convert
from pyorchestrator.units import symbols
from pyorchestrator.units.notation import base_unit, modelica_unit

GALLON = 3.785411784e-3  # m3
PREFIXES = {
    "n": 1e-9,
    "u": 1e-6,
    "m": 1e-3,
    "c": 1e-2,
    "d": 0.1,
    "": 1,
    "h": 100,
    "k": 1e3,
    "M": 1e6,
    "G": 1e9,
}
ENERGY, POWER, PRESSURE = ({"kg": 1, "m": m, "s": s} for m, s in ((2, -2), (2, -3), (-1, -2)))
SIZES = [
    ({"kg": 1}, {"g": 1e-3, "t": 1e3, "lb": 0.45359237}),
    ({"mol": 1}, {"mol": 1}),
    ({"m": 1}, {"m": 1, "ft": 0.3048}),
    ({"m": 3}, {"l": 1e-3, "gal": GALLON}),
    ({"s": 1}, {"s": 1, "min": 60, "h": 3600, "d": 86400, "week": 604800}),
    ({"K": 1}, {"K": 1, "degC": 1, "degF": 1 / 1.8}),
    (ENERGY, {"J": 1}),
    (POWER, {"W": 1}),
    (PRESSURE, {"Pa": 1, "bar": 1e5, "atm": 101325, "psi": 0.45359237 * 9.80665 / 0.0254**2}),
    ({}, {"%": 0.01}),
]


def test_pint_reads_each_symbol_as_we_mean_it():
    expected = {
        prefix + symbol: (powers, pytest.approx(scale * size, rel=1e-14, abs=0))
        for powers, sizes in SIZES
        for symbol, size in sizes.items()
        for prefix, scale in PREFIXES.items()
    }
    for symbol, unit in symbols.symbols().items():
        assert (unit.powers, float(unit.size)) == expected[symbol], symbol


def test_a_cache_that_cannot_be_written_stops_nothing(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("PLANTWIDE_CACHE", str(tmp_path / "file"))
    assert symbols.symbols.__wrapped__()["d"].size == 86400


@pytest.mark.parametrize(
    ("origin", "goal", "value", "expected"),
    [
        ("K", "degC", 300, 26.85),
        ("°F", "degC", 212, 100),
        ("degF/h", "K/d", 9, 120),
        ("W", "kW.h/d", 1000, 24),
        ("kWh/d", "kW", 24, 1),
        ("kW h/d", "MJ/day", 1, 3.6),
        ("1/h", "1/d", 2, 48),
        ("m³ s⁻¹", "m^3/hr", 1, 3600),
        ("MGD", "m3/d", 1, 1e6 * GALLON),
        ("ML/d", "mL/d", 1, 1e9),
        ("mg N/L/h", "g N/(m3.d)", 1, 24),
        ("mg K/L", "kg/m3", 1000, 1),
        ("kJ/(kg K)", "J/(g.K)", 4, 4),
        ("mg NH4/L", "g N/m3", 18, 14),
        ("kg NO3/h", "kg N/d", 62, 14 * 24),
        ("%", "1", 40, 0.4),
        ("-", "%", 0.4, 40),
        ("%", "g/kg", 4, 40),
        ("%", "", 40, 40),
        ("", "%", 40, 40),
        ("1", "1/d", 3, 3),
    ],
)
def test_conversions(origin, goal, value, expected):
    factor, offset = convert(origin, goal, {})
    assert value * factor + offset == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(("origin", "factor"), [("K", 1), ("degF", 5 / 9)])
def test_a_difference_has_no_offset(origin, factor):
    assert convert(origin, "degC", {}, is_difference=True) == (factor, 0)


def test_a_file_may_define_its_gallon_but_not_its_litre():
    defined = {name: {"m": 3, "s": -1, "factor": 4.54609e-3} for name in ("gal/s", "l/s", "buckets")}
    assert [convert(name, "m3/s", defined)[0] for name in defined] == [4.54609e-3, 1e-3, 4.54609e-3]


@pytest.mark.parametrize(
    "text",
    [
        *("a", "M", "N", "P", "C", "S", "ppm", "cd", "kd", "Mg", "mdegC", "Nm3/h", "g m-2 yr-1", "kg per m"),
        *("g/(m3/d)", "m^99", "m**9**9**9", "1e3", "ng9." * 20, "(" * 5000 + "m" + ")" * 5000),
    ],
    ids=lambda text: text[:20],
)
def test_what_is_not_certain_is_unknown(text):
    with pytest.raises(UnknownUnit):
        convert(text, "m", {})


@pytest.mark.parametrize(("origin", "goal"), [("%", "g/m3"), ("kWh", "kW"), ("m s-1", "m"), ("g/l", "mol/l")])
def test_other_dimensions_do_not_convert(origin, goal):
    with pytest.raises(InputError, match="does not convert"):
        convert(origin, goal, {})


def test_fmi_s_definitions():
    assert base_unit("kW.h/d") == POWER | {"factor": 1000 / 24}
    assert base_unit("degC") == {"K": 1, "factor": 1, "offset": 273.15}
    assert base_unit("kJ/(m3.K)") == PRESSURE | {"K": -1, "factor": 1000}


def test_every_unit_of_the_library_has_a_definition():
    texts = (path.read_text() for path in shipped("modelica").rglob("*.mo"))
    units = {unit for text in texts for unit in re.findall(r'\bunit="([^"]+)"', text)}
    assert "kW.h/d" in units
    assert [unit for unit in units if not base_unit(unit)] == []


def test_units_in_modelica():
    written = ["m3/(g COD.d)", "1/d", "kWh/d", "furlong", "gal"]
    assert [*map(modelica_unit, written)] == ["m3/(g.d)", "1/d", "kW.h/d", "", ""]
