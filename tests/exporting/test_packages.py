"""Plants as Modelica, and their start values."""

import pytest

import pyorchestrator as po
from pyorchestrator.compiler import build_fmu
from pyorchestrator.compiler.openmodelica.models import check_models
from pyorchestrator.modelica.library import Library
from tests.support.importers import in_fmpy
from tests.support.openmodelica import needs_omc
from tests.support.plants import ONE_TANK, write

# Its start values are protected, nested and protected, and discrete; and it imports by full names.
OWN = """within;
package Own "Has package X; end X; in its description"
  block Inner
    input Real u;
    output Real y = x;
  protected
    Real x(start=0, fixed=true);
  equation
    der(x)*3600 = u - x;
  end Inner;

  block Watcher
    import Plantwide.Types.day; // import Plantwide.Nothing;
    parameter Real gains[2] = {1, 2};
    input Real u(start=0);
    output Real y = gains[1]*x + gains[2]*latest;
    output Real z = lag.y;
    Inner lag(u=u);
    discrete Real latest(start=0, fixed=true);
  protected
    Real x(start=0, fixed=true);
  equation
    der(x)*day = u - x;
    when sample(-1e9, 40000) then
      latest = u;
    end when;
  end Watcher;
end Own;
"""
WATCHED = f"""packages = ["Own.mo"]
{ONE_TANK}
[kinetics.asm1]
mu_A = 0.7

[units.watcher]
model = "Own.Watcher"
u = "tank.S_I"
"gains[2]" = 5

[signals]
y = "watcher.y"
oxygen = "watcher.z"  # a word that matrices reserve
"""


@pytest.fixture(scope="module")
def watched(tmp_path_factory):
    folder = tmp_path_factory.mktemp("watched")
    write(folder, OWN, "Own.mo")
    return write(folder, WATCHED)


def test_an_fmu_starts_every_kind_of_state_steady(watched):
    po.export(watched, watched.with_suffix(".fmu"), fmi=3)
    for kind in ("CoSimulation", "ModelExchange"):
        found = in_fmpy(watched.with_suffix(".fmu"), None, 1, ["y", "oxygen"], fmi_type=kind)
        assert (found["y"], found["oxygen"]) == (pytest.approx(6 * 30, rel=1e-5), pytest.approx(30, rel=1e-5))
        stepped = in_fmpy(
            watched.with_suffix(".fmu"),
            None,
            3,
            ["watcher.latest"],
            fmi_type=kind,
            start_values={"influent.S_I": 10},
        )
        assert stepped["watcher.latest"][-1] == pytest.approx(10, rel=1e-3)


def test_modelica_needs_no_other_file_and_says_what_it_could_not_start(watched):
    notices = po.export(watched, out := watched.with_name("Works.mo"))
    assert notices[0] == "The model is Works.works." and "of watcher keep" in notices[1]
    text = out.read_text()
    assert "import Works.Plantwide.Types.day; // import Plantwide.Nothing;" in text
    # With the library under another name, nothing can come from the installed one.
    out.write_text(text.replace("Plantwide", "Copy"))
    fmu = build_fmu(Library((out,)), "Works.works").path
    for name, value in {"watcher_y": 6 * 30, "tank.kinetics.mu_A": 0.7, "effluent.S_I": 30}.items():
        assert in_fmpy(fmu, None, 1, [name])[name] == pytest.approx(value, rel=1e-5)


@needs_omc
def test_openmodelica_accepts_the_modelica(watched):
    po.export(watched, out := watched.with_name("Checked.mo"))
    assert [each for each in check_models(Library((out,)), ["Checked.works"]) if each.level == "Error"] == []


@needs_omc
def test_an_fmu_of_openmodelica_has_the_same_names_and_solves_a_stiff_model(tmp_path):
    out = tmp_path / "tank.fmu"
    po.export(write(tmp_path, ONE_TANK), out, units="tank", compiler="openmodelica")
    # Explicit Euler is unstable for a retention time of 1.4 minutes and a step of 15.
    found = in_fmpy(out, None, 0.1, ["outlet.S_I"], start_values={"V": 1, "inlet.S_I": 10})["outlet.S_I"]
    assert found[[0, -1]] == pytest.approx([30, 10], rel=1e-4)
