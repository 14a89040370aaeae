"""The embedded compiler against closed forms."""

import math

import numpy as np
import pytest

from pyorchestrator.fmi.calls import FmuError
from tests.support.models import compile_text, read, start

FEATURES = """
model Model
  function horner
    input Real coefficients[:];
    input Real x;
    output Real y = 0;
  algorithm
    for k in 1:size(coefficients, 1) loop
      y := y*x + coefficients[k];
    end for;
    if y < 0 then y := -y; end if;
  end horner;
  record Pair Real a; Real b; end Pair;
  block Decay
    parameter Real k = 1;
    Real x(start=2*k);
  equation
    der(x) = -k*x;
  end Decay;

  parameter Real rate = 0.5;
  parameter Real table[2, 2] = [1, 2; 3, 4];
  input Real u(start=3);
  Decay decay[2](k={rate, 3*rate});
  Real stiff(start=0);
  Real root(start=1, min=0);
  Real a, b, product[2], count;
  Pair pair;
  output Real polynomial = horner({1, 0, -10}, u);
  discrete Real ticks(start=0);
  Real switched = if time < 1.25 then 1 else 0;
  Real onTime(start=0);
  Real area(start=0, unbounded=true);
equation
  count = sum(k^2 for k in 1:4) + floor(49*u/(49*u));
  root^3 + root = 10*decay[1].x;
  a + b = u;
  a - 2*b = decay[1].x;
  product = table*{a, b};
  pair.a = max(product);
  2*pair.b = pair.a;
  der(stiff) = -1e8*(stiff - sin(time));
  der(onTime) = switched;
  der(area) = root^3 + root;
  when sample(0, 0.3) then
    ticks = pre(ticks) + 1;
  end when;
  assert(u < 100, "u is 100 % too large");
end Model;
"""


@pytest.fixture(scope="module")
def fmu():
    return compile_text(FEATURES)


@pytest.fixture(scope="module")
def after_two_seconds(fmu):
    instance = start(fmu, tolerance=1e-9)
    instance.step(0, 2)
    return instance


X = math.exp(-1)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("decay[1].x", X),
        ("decay[2].x", 3 * math.exp(-3)),
        ("stiff", math.sin(2)),
        ("b", (3 - X) / 3),
        ("pair.b", (3 * (6 + X) / 3 + 4 * (3 - X) / 3) / 2),
        ("polynomial", 1),
        ("count", 31),
        ("ticks", 7),
        ("onTime", 1.25),
        ("area", 20 * (1 - X)),
    ],
)
def test_a_variable_has_its_closed_form(after_two_seconds, name, expected):
    assert read(after_two_seconds, name) == pytest.approx(expected, rel=1e-7)


def test_an_implicit_equation_is_solved(after_two_seconds):
    root = read(after_two_seconds, "root")
    assert root**3 + root == pytest.approx(10 * read(after_two_seconds, "decay[1].x"), rel=1e-10)


def test_a_parameter_reaches_start_values_and_rates_without_a_rebuild(fmu):
    instance = start(fmu, {"rate": 2})
    instance.step(0, 1)
    assert read(instance, "decay[1].x") == pytest.approx(4 * math.exp(-2), rel=1e-6)


def test_a_given_start_value_wins_over_a_calculated_one(fmu):
    assert read(start(fmu, {"decay[1].x": 7, "rate": 2}), "decay[1].x") == 7


def test_the_error_falls_with_the_tolerance(fmu):
    errors = []
    for tolerance in (1e-3, 1e-6):
        instance = start(fmu, tolerance=tolerance)
        instance.step(0, 2)
        errors.append(abs(read(instance, "decay[2].x") / (3 * math.exp(-3)) - 1))
    assert errors[1] < 1e-4 < 100 * errors[0]
    assert errors[1] < errors[0] / 30


def test_a_failed_assertion_gives_its_own_words(fmu):
    with pytest.raises(FmuError, match=r"^u is 100 % too large$"):
        start(fmu, {"u": 200}).step(0, 1)


def test_a_value_that_is_not_finite_is_refused(fmu):
    with pytest.raises(FmuError, match="u: it is set to nan"):
        start(fmu, {"u": np.nan})


def test_a_state_that_runs_away_is_named():
    instance = start(
        compile_text(
            "model Model Real calm; Real x(start=1); equation der(calm)=1; der(x)=exp(x); end Model;"
        )
    )
    with pytest.raises(FmuError, match=r"^x: "):
        instance.step(0, 2)


NU = "parameter Real nu[2, 2] = [-1, 1; 0, -1];"
DECAY = "model T parameter Real k = 1; Real c(start=1, fixed=true); equation der(c) = -k*c; end T;"
HALDANE = "function f input Real S; input Real K = 1; output Real y; algorithm y := S/(K + S + S*S); end f;"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (f"{NU} Real r[2] = {{2, 3}}; Real y[2] = sum(nu[j, :]*r[j] for j in 1:2);", [-2, -1]),
        (f"{NU} Real y = sum(nu);", -1),
        (f"{NU} Real y[2] = (nu^2)*{{0, 1}};", [-2, 1]),
        ("Real y[2] = [{1, 2}, {3, 4}]*{0, 1};", [3, 4]),
        ("Real m[2, 3] = {i + 10*j for i in 1:3, j in 1:2}; Real y[3] = m[end, :];", [21, 22, 23]),
        (f"{HALDANE} parameter Real S[2] = {{1, 2}}; Real y[2] = f(S);", [1 / 3, 2 / 7]),
        (f"{HALDANE} function g = f(K=2); Real y = g(1);", 1 / 4),
        (
            "parameter Real p = -7.5; Real y[5] = {mod(p, 2), rem(p, 2), div(p, 2), ceil(p), -2^2};",
            [0.5, -1.5, -3, -7, -4],
        ),
        (f"{DECAY} replaceable T t constrainedby T(k=2); Real y = t.c;", X**2),
        (
            f"{DECAY} model U extends T(k=5); end U;"
            "model H replaceable T t(k=3) constrainedby T(k=2); end H;"
            "H h(redeclare U t); Real y = h.t.c;",
            X**2,
        ),
        (f"{DECAY} parameter Real k = 3; model U = T(k=k); U u; Real y = u.c;", X**3),
        (f"{DECAY} T t[2](k={{1, 2}}, each c(start=3)); Real y[2] = t.c;", [3 * X, 3 * X**2]),
        (
            "constant Real c = 1; model A Real y = c; end A;"
            "model B extends A; Real c = 7; end B; B b; Real y = b.y;",
            1,
        ),
        (
            "type E = enumeration(a, b, c); parameter E e = E.b; parameter Real k[E] = {4, 5, 6};"
            "Real y = k[e] + sum(Integer(i) for i in E) + (if e > E.a then 100 else 0);",
            111,
        ),
        ("parameter Real H = 3; Real y(start=1); equation H = 2*y + (if y > 0 then 1 else 0);", 1),
        ("Real y(start=1); equation 3 = 2*y + noEvent(if y > 0 then 1 else 0);", 1),
        ("Real y(start=-1); equation y^2 = 4;", -2),
        ("Real y(start=5, min=2), H; equation H = 5 + 7*y - y^2; y = H - 10;", 5),
        ("Real y(start=7), H = 10^(-y); equation H = 1e-3 + 1e-14/H;", 3),
        (
            "Real S(start=11), y(start=40), mu = 2*S/(10 + S); initial equation der(S) = 0; der(y) = 0;"
            "equation der(y) = (mu - 1)*y; der(S) = 100 - S - 2*mu*y;",
            45,
        ),
        ("Real x, y(start=5); equation der(x) = -x; y = x;", 5 * X),
        (
            "partial function b input Real x; output Real y; end b;"
            "function f input Real k; extends b; algorithm y := k - x; end f; Real y = f(1, 2);",
            -1,
        ),
        (
            "record K Real a = 1; end K; record Cold = K(a=3); model U parameter K k(a=10); end U;"
            "parameter Cold cold; U u(k=cold); Real y = u.k.a;",
            3,
        ),
        ("Real x, w, y; equation 4 + x = y*w; y = 2*w; 4*w + x = 4*y;", 2 - 2 * math.sqrt(3)),
        ("input Boolean on(start=true); input Integer k(start=3); Real y = if on then k else 0;", 3),
        ("Real y(start=0, fixed=true, unbounded=true); equation der(y) = 100*cos(100*time);", math.sin(100)),
        ("Real m; Real y(start=5, fixed=true); equation m = 10*y; der(m) = -m;", 5 * X),
        (
            "Real x(start=2, fixed=true), y; initial equation y = 3*x; equation der(x) = 0; der(y) = -y;",
            6 * X,
        ),
        ("Real y(start=2); initial equation der(y) = 0; equation der(y) = if y > 1 then 27 - y^3 else 1;", 3),
        (
            "parameter Real k(fixed=false); Real y(start=2, fixed=true); initial equation der(y) = -2;"
            "equation der(y) = -k*y;",
            2 * X,
        ),
        ("discrete Real y; equation when {initial(), sample(0.4, 0.4)} then y = pre(y) + 2; end when;", 6),
    ],
)
def test_a_small_model_has_its_closed_form_after_a_second(body, expected):
    instance = start(compile_text(f"model Model {body} end Model;"))
    instance.step(0, 1)
    assert read(instance, "y") == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize("level", [0, 1e-40, 1e-12])
def test_an_empty_tank_fills_though_its_outflow_is_infinitely_steep(level):
    text = "model Model Real h(start=0, fixed=true); equation 1000*der(h) = 1 - sqrt(h); end Model;"
    instance = start(compile_text(text), {"h": level, "_solver.step": 900}, tolerance=1e-6)
    instance.step(0, 2000 * (math.log(2) - 0.5))  # t = -2000 (r + log(1 - r)), with r the root of h
    assert read(instance, "h") == pytest.approx(0.25, rel=1e-4)


def test_a_given_start_value_wins_over_an_initial_equation():
    fmu = compile_text("model Model Real x; initial equation x = 4; equation der(x) = 0; end Model;")
    assert [read(start(fmu, given), "x") for given in ({}, {"x": 7})] == [4, 7]
