"""Users' Modelica beyond the embedded subset, and what they are told when it is wrong."""

import math

import fmpy
import pytest

import pyorchestrator as po
from pyorchestrator.compiler import build_fmu
from pyorchestrator.errors import InputError
from pyorchestrator.fmi.calls import FmuError
from pyorchestrator.modelica.library import Library, has_standard_library
from pyorchestrator.modelica.outline import outline
from tests.support.openmodelica import instance_of, needs_omc

pytestmark = needs_omc

# It stands in for the standard library: installed under its version, and in the whole language.
SHELF = """package Shelf
  connector RealInput = input Real;
  connector RealOutput = output Real;
  type Time = Real(final quantity="Time", final unit="s");
  type Init = enumeration(Steady, Given);
  partial package Icon end Icon;
  partial block SISO
    RealInput u;
    RealOutput y;
  end SISO;
  block Gain
    extends SISO;
    parameter Real k(start=1);
  equation
    y = k*u;
  end Gain;
  block FirstOrder
    extends SISO;
    parameter Real k = 1;
    parameter Time T = 1;
    parameter Init initType = Init.Steady annotation(Evaluate=true);
  initial equation
    if initType == Init.Steady then der(y) = 0; else y = 0; end if;
  equation
    der(y) = (k*u - y)/T;
  end FirstOrder;
  block Hysteresis
    parameter Real uLow, uHigh;
    RealInput u;
    output Boolean y(start=false, fixed=true);
  equation
    y = u > uHigh or pre(y) and u >= uLow;
  end Hysteresis;
  annotation(version="1.2.0");
end Shelf;
"""
PACKAGE = """package Works
  model WetWell "Fills until its pump starts, and empties until it stops"
    extends Plantwide.Ports.PartialUnit;
    parameter Real capacity = 300;
    Real V;
    Real filling = V/100;
    Shelf.Hysteresis float(uLow=10, uHigh=110);
  initial equation
    V = 60;
  equation
    float.u = V;
    outlet.Q = if float.y then capacity else 0;
    der(V)*86400 = inlet.Q - outlet.Q;
    outlet.T = inlet.T;
    outlet.c = inlet.c;
    assert(V < 150, "the well overflows");
  end WetWell;
end Works;
"""
PLANT = """format = 1
title = "A pumping station"
packages = ["Works.mo"]
protocol = { start = "cold", days = 2.25 }
sources.influent = { matrix = "asm1", constant = { Q = 100, T = 15, S_NH = 30 } }
units.well = { model = "Works.WetWell", inlet = "influent" }
streams.effluent = "well"
"""
BLOCKS = """package Mine
  extends Shelf.Icon;
  block Lag
    extends Shelf.SISO;
    import Shelf.Time;
    parameter Time T = 1;
    Shelf.FirstOrder filter(T=T, initType=Shelf.Init.Given);
  equation
    connect(u, filter.u);
    connect(filter.y, y);
  end Lag;
  block Gain = Shelf.Gain;
end Mine;
"""
TABLE = """package Mine
  block Lag
    extends Modelica.Blocks.Interfaces.SISO;
    parameter Modelica.Units.SI.Time T = 1;
    Modelica.Blocks.Tables.CombiTable1Ds curve(table=[0, 0; 200, 200]);
    Modelica.Blocks.Continuous.FirstOrder filter(T=T, initType=Modelica.Blocks.Types.Init.InitialState);
  equation
    connect(u, curve.u);
    connect(curve.y[1], filter.u);
    connect(filter.y, y);
  end Lag;
end Mine;
"""
MIXED = """extends = "station.toml"
groups.station.compiler = "openmodelica"
units.well.group = "station"
units.tank = { model = "Reactors.StirredTank", inlet = "well", group = "works" }
streams.effluent = "tank"
"""
LAGS = """format = 1
title = "A lag and a gain"
packages = ["Mine.mo"]
protocol = { start = "cold", days = 1 }
sources.influent = { matrix = "asm1", constant = { Q = 100, T = 15 } }
units.join = { model = "Hydraulics.Mixer", inlet = ["influent"], group = "all" }
units.first = { model = "Mine.Lag", u = 1, T = 86400, filter.k = 2, group = "all" }
units.second = { u = "first.y", k = 3, group = "all", model = "Mine.Gain" }
streams.effluent = "join"
signals.y = "second.y"
"""
FRAGILE = """model Fragile
  parameter Real k = 1;
  parameter Real fixedIn = 2 annotation(Evaluate=true);
  Real x(start=1, fixed=true);
  Real trace(start=0, fixed=true, nominal=1e-9);
equation
  der(trace) = 1e-8*cos(10*time);
  assert(k > 0, "k must be positive");
  der(x) = -k*fixedIn*x;
end Fragile;"""


@pytest.fixture
def shelf(tmp_path, monkeypatch):
    (folder := tmp_path / "libraries" / "Shelf 1.2.0").mkdir(parents=True)
    (folder / "package.mo").write_text(SHELF)
    monkeypatch.setenv("OPENMODELICALIBRARY", str(folder.parent))


@pytest.fixture
def station(tmp_path, shelf):
    folder = tmp_path / "my plänts"
    folder.mkdir()
    (folder / "Works.mo").write_text(PACKAGE)
    (folder / "station.toml").write_text(PLANT)
    return po.load(folder / "station.toml")


def test_a_unit_may_use_an_installed_library_and_state_events(station):
    # The pump starts on day 0.5, stops on day 1 and starts again on day 2.
    result = station.run(compiler="openmodelica")
    assert result.state["well.V"] == pytest.approx(110 - 0.25 * 200, abs=1e-4)
    assert result.summary["fmus"][0]["compiler"] == "openmodelica"
    with pytest.raises(InputError, match="--compiler openmodelica"):
        station.run(compiler="embedded")


def test_blocks_of_an_installed_library_are_units_and_their_parameters_are_set(tmp_path, shelf):
    (tmp_path / "Mine.mo").write_text(BLOCKS)
    (tmp_path / "lags.toml").write_text(LAGS)
    result = po.load(tmp_path / "lags.toml").run(compiler="openmodelica")
    # A lag of one day with a gain of 2, and then a gain of 3.
    assert result.signals["y"].iloc[-1] == pytest.approx(6 * (1 - 1 / math.e), rel=1e-3)


def test_a_boolean_is_part_of_the_saved_state(station):
    plant = station.simulation(compiler="openmodelica")
    plant.step(0.75 * 1440)
    halfway_down = plant.snapshot()
    plant.step(0.5 * 1440)
    plant.restore(halfway_down)
    plant.step(0.125 * 1440)
    assert plant["well.V"] == pytest.approx(60 - 0.125 * 200, abs=1e-4)


def test_a_failed_assertion_has_its_place(station, capfd):
    with pytest.raises(po.SimulationError, match=r"Works\.mo:16: the well overflows"):
        station.with_parameters({"well.capacity": 10}).run(compiler="openmodelica")
    assert capfd.readouterr().out == ""


@pytest.mark.parametrize(
    ("equation", "complaint"),
    [
        ("der(x) = -rate*x;", r"Faulty\.mo:4: .*Variable rate not found"),
        ("der(x) = Unheard.Of.f(x);", r"Faulty\.mo:4: .*Unheard\.Of\.f not found"),
        ("der(x) = {1, 2};", r"Faulty\.mo:4: .*Type mismatch"),
        ("", r"Faulty\.mo:2: .*Variable x does not have any remaining equation(?s:.*)Too few equations"),
    ],
)
def test_errors_have_file_and_line(tmp_path, equation, complaint):
    (file := tmp_path / "Faulty.mo").write_text(
        f"model Faulty\n  Real x;\nequation\n  {equation}\nend Faulty;"
    )
    with pytest.raises(InputError, match=complaint) as raised:
        build_fmu(Library((file,)), "Faulty", "openmodelica")
    assert "download" not in str(raised.value)


@pytest.mark.skipif(not has_standard_library(), reason="needs `plantwide install standard-library`")
def test_the_standard_library_serves(tmp_path):
    block = "Modelica.Thermal.HeatTransfer.Components.HeatCapacitor"
    assert "C" in outline(Library(), block).having("parameter")
    (tmp_path / "Mine.mo").write_text(TABLE)
    (tmp_path / "lags.toml").write_text(LAGS.replace("Mine.Gain", "Modelica.Blocks.Math.Gain"))
    result = po.load(tmp_path / "lags.toml").run(compiler="openmodelica")
    assert result.signals["y"].iloc[-1] == pytest.approx(6 * (1 - 1 / math.e), rel=1e-3)


@pytest.mark.parametrize(
    "use",
    [
        "Modelica.Blocks.Math.Gain gain(k=1, u=1);",
        "import Modelica.Units.SI; SI.Time t = time;",
        "Real pi = Modelica.Constants.pi;",
        "extends Modelica.Blocks.Interfaces.SO(y=1);",
    ],
)
@pytest.mark.parametrize("compiler", ["embedded", "openmodelica"])
def test_without_the_standard_library_the_message_has_its_command(tmp_path, shelf, use, compiler):
    (file := tmp_path / "Needy.mo").write_text(f"model Needy\n  {use}\nend Needy;")
    with pytest.raises(InputError, match=r"(?s)Needy\.mo:\d.*plantwide install standard-library"):
        build_fmu(Library((file,)), "Needy", compiler)


def test_a_group_may_name_its_own_compiler(station, tmp_path):
    (file := station.plant.path.with_name("mixed.toml")).write_text(MIXED)
    result = po.load(file).run(compiler="embedded")
    compilers = {fmu["name"]: fmu["compiler"] for fmu in result.summary["fmus"]}
    assert compilers == {"station": "openmodelica", "works": "embedded"}
    assert result.state["well.V"] == pytest.approx(110 - 0.25 * 200, abs=1e-4)
    po.export(file, out := tmp_path / "well.fmu", group="station")
    assert fmpy.read_model_description(out).generationTool.startswith("OpenModelica")
    with pytest.raises(InputError, match="'station' and 'works' name different compilers"):
        po.load(file).with_parameters({"groups.works.compiler": "embedded"}).run(partition="fused")


def test_an_unknown_class_never_reaches_omc():
    with pytest.raises(InputError, match=r"Did you mean 'Plantwide\.Control\.PI'"):
        build_fmu(Library(), "Plantwide.Control.Pi", "openmodelica")


def test_a_parameter_is_checked_and_never_ignored():
    instance = instance_of("Fragile", text=FRAGILE)
    instance.start(0, 1e-6, {"k": -1})
    with pytest.raises(FmuError, match="k must be positive"):
        instance.step(0, 1)
    with pytest.raises(FmuError, match="fixedIn: OpenModelica has compiled it in as 2"):
        instance.start(0, 1e-6, {"fixedIn": 3})


def test_instances_can_be_opened_beyond_the_limit_on_thread_keys():
    for _ in range(1100):
        instance = instance_of("Fragile", text=FRAGILE)
        instance.start(0, 1e-8, {"k": 0.5, "x": 3})
    instance.step(0, 1)
    assert instance.get(["x"]) == pytest.approx(3 / math.e, rel=1e-6)


def test_other_tools_get_cvode():
    # Explicit Euler, OpenModelica's default, would give 0 here.
    fmu = build_fmu(Library(generated={"Fragile": FRAGILE}), "Fragile", "openmodelica").path
    result = fmpy.simulate_fmu(fmu, fmi_type="CoSimulation", stop_time=1, output_interval=0.5, output=["x"])
    assert result["x"][-1] == pytest.approx(math.exp(-2), rel=1e-4)


def test_the_tolerance_follows_the_declared_nominal_value():
    instance = instance_of("Fragile", text=FRAGILE)
    instance.start(0, 1e-6, {})
    instance.step(0, 5)
    assert instance.get(["trace"]) == pytest.approx(1e-9 * math.sin(50), rel=1e-3, abs=0)
