"""`plantwide build CLASS --package`."""

import math

import fmpy
import pytest
from typer.testing import CliRunner

from pyorchestrator.cli.app import app
from pyorchestrator.errors import InputError
from tests.support.openmodelica import needs_omc

COMPILERS = ["embedded", pytest.param("openmodelica", marks=needs_omc)]
DECAY = "model decay parameter Real k = 2; Real c(start=1, fixed=true); equation der(c) = -k*c; end decay;"
HALVER = """within Works;
model Halver
  extends Plantwide.Ports.PartialUnit;
equation
  outlet.Q = inlet.Q;
  outlet.T = inlet.T;
  outlet.c = inlet.c/2;
end Halver;"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "decay.mo").write_text(DECAY)
    (works := tmp_path / "Works 1.0").mkdir()
    (works / "package.mo").write_text("package Works end Works;")
    (works / "Halver.mo").write_text(HALVER)
    (works / "Slow.mo").write_text("within Works; model Slow extends decay(k=0.5); end Slow;")
    return tmp_path


def build(*words):
    return CliRunner().invoke(app, ["build", *words, "--out", "out"], catch_exceptions=False)


def final(fmu, name, **values):
    return fmpy.simulate_fmu(f"out/{fmu}.fmu", stop_time=1, start_values=values, output=[name])[name][-1]


@pytest.mark.parametrize("compiler", COMPILERS)
def test_a_class_keeps_its_names_and_a_unit_gets_named_ports(compiler):
    packages = ["--package", "decay.mo", "--package", "Works 1.0"]
    assert (
        f"({compiler})"
        in build("decay", "Works.Slow", "Works.Halver", *packages, "--compiler", compiler).output
    )
    assert final("decay", "c", k=3) == pytest.approx(math.exp(-3), rel=1e-3)
    assert final("Works.Slow", "c") == pytest.approx(math.exp(-0.5), rel=1e-3)
    assert final("Works.Halver", "outlet.S_NH", **{"inlet.S_NH": 30}) == 15


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["decay", "--package", "decoy.mo"], r"'decoy\.mo' is neither a \.mo file nor a package folder"),
        (["Halver", "--package", "Works 1.0"], r"Did you mean 'Works\.Halver'"),
        (
            ["Works.Halfer", "--package", "Works 1.0"],
            r"Did you mean 'Works\.Halver'\? See docs/reference/units\.md\.$",
        ),
        (["Works", "--package", "Works 1.0"], "not a complete model"),
        (["Works.Slow);system(1", "--package", "Works 1.0"], "is not a class of Works"),
        (["--package", "Works 1.0/package.mo"], r"name the class to build.*Works\.Halver, Works\.Slow"),
    ],
)
def test_a_slip_is_named(folder, words, complaint):
    with pytest.raises(InputError, match=complaint):
        build(*words)
    assert not (folder / "out").exists()


@pytest.mark.parametrize(
    "text",
    [
        "Real x;\nalgorithm\n  x := 1;",
        "Real x = delay(time, 1);",
        "Real x = unheard(time);",
        "Real x;\n  Real y;\nequation\n  x = 1;",
        "Real x = ;",
    ],
)
def test_whatever_the_embedded_compiler_refuses_has_the_install_command(folder, text):
    (folder / "Odd.mo").write_text(f"model Odd\n  {text}\nend Odd;")
    with pytest.raises(InputError, match=r"(?s)Odd\.mo.*plantwide install openmodelica") as raised:
        build("Odd", "--package", "Odd.mo", "--compiler", "embedded")
    assert str(raised.value).count("plantwide install openmodelica") == 1
