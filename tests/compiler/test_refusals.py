"""A mistake, or anything beyond the subset, is refused with its line. A run that fails names its cause."""

import re

import pytest

from pyorchestrator import InputError
from pyorchestrator.compiler.embedded import builtin_functions, subset
from pyorchestrator.files import shipped
from pyorchestrator.fmi.calls import FmuError
from tests.support.models import compile_text, read, start

DECAY = "Real x(start=1, fixed=true);"
GAIN = "model A parameter Real k = 1; final parameter Real f = 1; protected Real p = 1; end A;"


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("Real x; equation\n x = y;", "'y' is not declared"),
        ("Real x;\nReal y; equation x = 1;", "no equation determines 'y'"),
        ("Real x; equation\n x = 1; x = 2;", "no unknown left"),
        ("Real a, b; equation\n a + b = 1; 2*a + 2*b = 2;", "no single solution"),
        ("Real x[2]; equation\n x = {1, 2, 3};", "differ in size"),
        ("\nReal x = Modelica.Constants.pi;", "Standard Library"),
        ("Real x\nequation", "Modelica syntax error"),
        ("\nReal x[10000000];", "limit of 1000000 elements"),
        ("\nModel inner_;", "contains itself"),
        ("Real x = 1;\nReal x = 2;", "declared twice"),
        # Attributes, modifiers, prefixes and annotations
        ("Real x(\nstrat=5); equation der(x) = -x;", "Did you mean 'start'"),
        ("\nReal x[2](start=1); equation der(x) = -x;", "write 'each start'"),
        ("\nReal x(start=1, start=2); equation der(x) = -x;", "modified twice"),
        ("\nReal x(stateSelect=StateSelect.never); equation der(x) = -x;", "StateSelect"),
        (f"{GAIN}\nA a(kk(start=2));", "Did you mean 'k'"),
        (f"{GAIN}\nA a(f=2);", "final"),
        (f"{GAIN}\nA a(p=2);", "protected"),
        (f"{GAIN} A a;\nReal y = a.p;", "protected"),
        (f"{GAIN}\nA a[2](k=2);", "'each'"),
        (f"{GAIN} model B A a; end B;\nB b(redeclare A a);", "not replaceable"),
        ("connector C Real p;\nflow Real q; end C; C c;", "'flow'"),
        ("\ninner Real x = 1;", "'inner'"),
        (
            "function f input Real x; output Real y = x;\nannotation(GenerateEvents=true); end f;"
            "Real y = f(time);",
            "annotation",
        ),
        ("Real x; algorithm\nx := 1;", "algorithm section"),
        # Types and variability
        ("\nInteger i = 2.5;", "must be Integer"),
        ("\nReal y = if 1 then 2 else 3;", "must be Boolean"),
        ("\nparameter Real p = time;", "parameters alone"),
        ("\nReal x[2] = {1, 2} + 1;", r"write \.\+"),
        ("\nReal x[2] = max({1, 2}, {2, 1});", "one array or two scalars"),
        ("Real x[2] = {1, 2};\nReal y = x[1.5];", "subscript must be an Integer"),
        ("\nBoolean b = noEvent(time > 1);", "without an event"),
        ("\nReal y = delay(time, 1);", r"delay\(\)"),
        (
            "function f input Real x;\noutput Real y; algorithm if x > 0 then y := 1; end if; end f;"
            "Real y = f(time);",
            "every path",
        ),
        ("\nReal y = 2*-time;", "brackets"),
        # The start, and events
        ("Real V; Real\nh(start=2); equation V = 3*h; der(V) = 0;", "fixed = true"),
        (f"{DECAY} initial equation\nx = 2; equation der(x) = -x;", "more initial conditions"),
        ("\nReal x, y; initial equation x = y; equation der(x) = 1; der(y) = 1;", "fixed = true"),
        ("\ndiscrete Real d = time;", "no when-equation sets"),
        ("Real d; equation\nwhen time == 1 then d = 1; end when;", "must make an event"),
        ("Real d; equation when time > d then\nd = pre(d) + 1; end when;", r"Use pre\(\)"),
        (
            "Real d; equation when time > 1 then d = 1; end when; when time > 2 then\nd = 2; end when;",
            "set twice",
        ),
        ("Real y = time; equation when time > 1 then\nreinit(y, 0); end when;", "for states"),
    ],
)
def test_a_refusal_has_its_line_and_the_way_to_openmodelica(body, message):
    with pytest.raises(InputError, match=rf"(?s)Model\.mo:2: .*{message}") as raised:
        compile_text(f"model Model {body} end Model;")
    assert "plantwide install openmodelica" in str(raised.value)


def test_an_endless_expression_is_refused():
    with pytest.raises(InputError, match="nests too deeply"):
        compile_text(f"model Model Real y = {'+'.join(['time'] * 2000)}; end Model;")


@pytest.mark.parametrize(
    ("body", "message"),
    [
        (
            "Real x(start=1); equation der(z) = x;\nx*x = 1 - time;",
            "^x: no value satisfies its equation at .*mo:2",
        ),
        (
            "Real a, b; equation b = 2*a; der(z) = b;\na = sqrt(1 - time);",
            "^a: its value is not finite.*mo:2",
        ),
        (
            "Real t[2] = {1, 2}; equation der(z) = y; protected\nReal y = t[1 + integer(2*time)];",
            "mo:2 is outside 1 to 2",
        ),
        (
            "Real x; equation der(z) = x;\n0.5 = 2*x + (if x > 0 then 1 else 0);",
            "mo:2 is neither true nor false",
        ),
        (
            "equation\nder(z) = if log(1 - time) > 0 then 1 else 2;",
            "mo:2 is given a value that is not a number",
        ),
        (
            "equation\nder(z) = noEvent(if log(1 - z) > 0 then 1 else 2);",
            "mo:2 is given a value that is not a number",
        ),
        (
            "function f input Real x; output Real y; algorithm\ny := if x > 0 then 1 else 2; end f;"
            "equation der(z) = f(log(1 - z));",
            "mo:2 is given a value that is not a number",
        ),
        ('equation der(z) = 1; when z > 1 then assert(false, "full"); end when;', "^full$"),
        ('equation der(z) = 1; assert(time < 1.4 or time > 1.41, "a short spell");', "^a short spell$"),
    ],
)
def test_a_failed_run_names_its_cause(body, message):
    fmu = compile_text(f"model Model Real z(start=0, fixed=true); {body} end Model;")
    with pytest.raises(FmuError, match=message):
        instance = start(fmu)
        instance.step(0, 2)
        read(instance, "z")


def test_the_manual_lists_the_subset():
    page = (shipped("modelica").parent / "docs" / "how-to" / "modelica.md").read_text(encoding="utf-8")

    def listed(row):
        (cell,) = re.findall(rf"^\| {row} \| (.*) \|$", page, re.MULTILINE)
        return set(re.findall(r"`(\w+)`", cell))

    assert listed("Kinds of class") == subset.KINDS.keys()
    assert listed("Prefixes of classes") == {*subset.CLASS_PREFIXES}
    of_components = {prefix for kind in subset.KINDS.values() for prefix in kind.prefixes}
    assert listed("Prefixes of components") == {*subset.COMPONENT_PREFIXES, *of_components}
    assert listed("Attributes") == subset.ATTRIBUTES["Real"].keys()
    assert listed("Built-in functions") == builtin_functions.FUNCTIONS.keys()
    assert listed("Annotations") == subset.ANNOTATIONS
