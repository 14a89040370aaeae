"""Schedules and state events against closed forms, in one step that is far longer than any pulse."""

import math

import fmpy
import pytest
from fmpy.validation import validate_fmu

import pyorchestrator as po
from pyorchestrator.compiler.embedded.archive import model_identifier, portable_files, shared_library, zipped
from pyorchestrator.compiler.embedded.translation import translate
from pyorchestrator.modelica.library import Library
from tests.support.models import DAY, compile_text, read, start
from tests.support.openmodelica import needs_omc
from tests.support.plants import SOURCE, write

COMPILERS = ["embedded", pytest.param("openmodelica", marks=needs_omc)]
RATES = {
    "if mod(time - 1000, 3600) < 300 then 1 else 0": 7200,
    "if hour >= 8.1 and hour < 8.2 then 1 else 0": 360,
    "if year > 2024.001 and year < 2024.002 then 1 else 0": 31557.6,
    "floor(hour) - ceil(hour)": -DAY,
    "table[mod(integer(hour/4), 3) + 1]": 8 * 3600 * 7,
    "noEvent(if time > 50000 and time < 50001 then 1 else 0)": 1,
    "pulse(time)": 240,
    "if sin(angle) > 0.999 then 1 else 0": DAY * math.acos(0.999) / math.pi,
    "max(0, -sin(angle) - 0.5)": DAY / math.pi * (math.sqrt(3) / 2 - math.pi / 6),
    "exp(-((time - 50000)/60)^2)": 60 * math.sqrt(math.pi),
    "if mod(age, 3600) > 3595 then 1 else 0": 120,
    "if abs(age - 50000) < 1 then 1 else 0": 2,
}
SCHEDULE = """model Model
  function pulse input Real t; output Real y;
  algorithm y := if mod(t - 1000, 3600) < 10 then 1 else 0; end pulse;
  parameter Real table[3] = {1, 2, 4};
  Real hour = time/3600, year = 2024 + time/31557600, angle = 2*3.141592653589793*time/86400;
  Real age(start=0, fixed=true), m(start=0, fixed=true);
equation
  der(age) = 1;
  der(m) = RATE;
end Model;"""
BALL = """model Model
  output Real h(start=1, fixed=true), v(start=0, fixed=true);
  output Integer bounces(start=0, fixed=true);
equation
  der(h) = v;
  der(v) = -2;
  when h < 0 then reinit(v, -0.5*pre(v)); bounces = pre(bounces) + 1; end when;
end Model;"""
WORKS = """package Works
  model Well "A pump with two level switches, behind a lag that starts at its inflow"
    extends Plantwide.Ports.PartialUnit;
    Real V(start=60, fixed=true), Q;
    Real held[Medium.n] = V*inlet.c;
    Boolean on(start=false, fixed=true);
    discrete Real starts(start=0, fixed=true);
    Real early(start=0, fixed=true) "Days before 6 in the morning";
  initial equation
    Q = inlet.Q;
  equation
    on = V > 560 or pre(on) and V > 60;
    when on then starts = pre(starts) + 1; end when;
    der(Q)*86400 = inlet.Q - Q;
    der(early)*86400 = if mod(time, 86400) < 21600 then 1 else 0;
    der(V)*86400 = inlet.Q - outlet.Q;
    outlet.Q = if on then 3000 else 0;
    outlet.T = inlet.T;
    outlet.c = inlet.c;
  end Well;
  model NoRoot
    extends Plantwide.Ports.PartialUnit;
    Real x(start=1);
  equation
    x*x = 1 - time/3600;
    outlet.Q = inlet.Q;
    outlet.T = inlet.T + 0.1*x;
    outlet.c = inlet.c;
  end NoRoot;
  model Cycle "Its phase changes every two hours, by its own timer"
    extends Plantwide.Ports.PartialUnit;
    type Phase = enumeration(fill, react);
    Phase phase(start=Phase.fill, fixed=true);
    Boolean fills = phase == Phase.fill;
    discrete Real since(unit="s", start=0, fixed=true);
  equation
    when time >= pre(since) + 7200 then
      since = time;
      phase = if pre(phase) == Phase.fill then Phase.react else Phase.fill;
    end when;
    outlet.Q = inlet.Q;
    outlet.T = inlet.T;
    outlet.c = inlet.c;
  end Cycle;
end Works;"""


def works(folder, model):
    write(folder, WORKS, "Works.mo")
    head = 'packages = ["Works.mo"]\nprotocol.start = "cold"\nstreams.effluent = "p"'
    return po.load(
        write(folder, f'{head}\nunits.p = {{ model = "Works.{model}", inlet = "influent" }}\n{SOURCE}')
    )


@pytest.mark.parametrize("rate", RATES)
def test_no_pulse_is_stepped_over(rate):
    instance = start(compile_text(SCHEDULE.replace("RATE", rate)), tolerance=1e-7)
    instance.step(0, DAY)
    assert read(instance, "m") == pytest.approx(RATES[rate], rel=1e-4)


@pytest.mark.parametrize(
    ("body", "seconds", "expected"),
    [
        ("Real y = floor(time/3600) + mod(time, 3600);", DAY, 24),
        ("Integer y; equation when sample(0, 1) and time > 5 then y = pre(y) + 1; end when;", 10.5, 5),
        ("Integer y; equation when sample(0, 1) and time <= 5 then y = pre(y) + 1; end when;", 10.5, 6),
        (
            "Real hour = mod(time/3600, 24), q, y(start=0); equation der(y) = q;"
            "when {hour > 7, hour > 19} then q = if hour > 7 and hour < 19 then 1 else 0; end when;",
            10 * DAY,
            5 * DAY,
        ),
        (
            "Real hour = time/86400*24; Integer y; equation when integer(hour) > pre(y) then"
            " y = integer(hour); end when;",
            10.01 * DAY,
            240,
        ),
        (
            "Real y(start=0); equation when time >= 0 then y = 1; elsewhen time > 0 then y = 2; end when;",
            1,
            2,
        ),
        ("Real y(start=10); equation when time >= pre(y) then y = pre(y) + 10; end when;", 95, 100),
        (
            "Real h(start=0); Integer y; equation der(h) = 1;"
            "when h >= 1 then reinit(h, 0); y = pre(y) + 1; end when;",
            999.5,
            999,
        ),
        (
            "Real x(start=0), z = x + y, y; equation der(x) = 1;when sample(1, 1) then y = pre(z); end when;",
            3.5,
            6,
        ),
        ("Real h(start=1), y = 1 + h; equation der(h) = if h > 0 then -sqrt(h) else 0;", 5, 1),
        (
            "Real V(start=9), y(start=0), Q = if V > 10 then 3 else 0; equation der(V) = 1 - Q; der(y) = Q;",
            11,
            10,
        ),
    ],
    ids=[
        "floor",
        "after",
        "until",
        "body",
        "count",
        "at the start",
        "own schedule",
        "siphon",
        "left limit",
        "guard",
        "chatter",
    ],
)
def test_an_event_has_its_closed_form(body, seconds, expected):
    instance = start(compile_text(f"model Model {body} end Model;"), tolerance=1e-5)
    instance.step(0, seconds)
    assert read(instance, "y") == pytest.approx(expected, rel=1e-4)


def test_an_input_switches_outputs_at_once_and_fires_its_when_in_the_next_step():
    text = """model Model
      input Real u; Real Q; Integer rises;
    equation
      u = 2*Q + (if Q > 0 then 1 else 0);
      when u > 0 then rises = pre(rises) + 1; end when;
    end Model;"""
    instance = start(compile_text(text), {"u": -2})
    for step, (u, flow, rises) in enumerate([(3, 1, 1), (5, 2, 1), (-4, -2, 1), (3, 1, 2)]):
        instance.set({"u": u})
        assert read(instance, "Q") == flow
        instance.step(step, 1)
        assert read(instance, "rises") == rises


@pytest.mark.parametrize("fmi", [2, 3])
@pytest.mark.parametrize("kind", ["ModelExchange", "CoSimulation"])
def test_another_tool_sees_the_events(tmp_path, fmi, kind):
    model = translate(Library(generated={"Model": BALL}), "Model")
    folder = fmpy.platform if fmi == 2 else fmpy.platform_tuple
    binary = f"binaries/{folder}/{model_identifier(model, fmi)}{fmpy.sharedLibraryExtension}"
    files = portable_files(model, fmi) | {binary: shared_library(model, fmi, fmpy.sharedLibraryExtension)}
    (file := tmp_path / "ball.fmu").write_bytes(zipped(files))
    assert validate_fmu(str(file)) == []
    assert files["modelDescription.xml"].count(b'reinit="true"') == 1
    last = fmpy.simulate_fmu(str(file), stop_time=2.25, fmi_type=kind, relative_tolerance=1e-8)[-1]
    # It lands after 1 s at 2 m/s, and again after 2 s at 1 m/s.
    assert (last["bounces"], last["h"]) == (2, pytest.approx(0.0625, rel=1e-4))


@pytest.mark.parametrize("compiler", COMPILERS)
def test_a_unit_starts_from_its_inflow_and_keeps_its_events_over_a_snapshot(tmp_path, compiler):
    # It fills for 0.5 d, and empties in 0.25 d.
    plant = works(tmp_path, "Well").simulation(compiler=compiler)
    assert plant["p.Q"] == pytest.approx(1000)
    plant.step(0.625 * 1440)
    halfway_down = plant.snapshot()
    plant.step(1440)
    plant.restore(halfway_down)
    plant.step(1.5 * 1440)
    assert [plant[f"p.{name}"] for name in ("V", "starts", "early")] == pytest.approx(
        [310, 3, 0.625], rel=1e-5
    )


def test_a_failure_to_solve_names_the_users_variable_and_equation(tmp_path):
    with pytest.raises(
        po.SimulationError, match=r"unit 'p', x: no value satisfies its equation at Works\.mo:25"
    ):
        works(tmp_path, "NoRoot").run(1)


@pytest.mark.parametrize("compiler", COMPILERS)
def test_a_users_timer_runs_on_after_a_steady_start_and_its_phase_is_recorded(tmp_path, compiler):
    works(tmp_path, "Cycle")
    signals = 'signals = { phase = "p.phase", fills = "p.fills" }'
    file = write(
        tmp_path,
        f'extends = "works.toml"\nprotocol = {{ start = "steady", cycle = 240 }}\n{signals}',
        "b.toml",
    )
    recorded = po.load(file).run(2, compiler=compiler).signals
    assert recorded.iloc[1:].mean().to_dict() == pytest.approx({"phase": 1.5, "fills": 0.5}, abs=0.03)
    po.export(file, tmp_path / "cycle.mo")
