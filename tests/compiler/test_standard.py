"""What the FMI standard asks of an FMU, and what other importers rely on."""

import math
import re
import shutil
import subprocess
import sys
from functools import cache

import fmpy
import pytest
from fmpy.validation import validate_fmu

from pyorchestrator.compiler.embedded.archive import model_identifier, portable_files, shared_library, zipped
from pyorchestrator.compiler.embedded.translation import translate
from pyorchestrator.compiler.toolchain import c_compiler, fmi_headers
from pyorchestrator.modelica.library import Library

DECAY = """model Decay
  parameter Real k = {}, gain = 3, unused = 1;
  final parameter Real twice = 2*gain;
  input Real u(start=4);
  output Real x(start=1, fixed=true);
  output Real y = twice*u^gain + exp(time)*log(u);
equation
  der(x) = -k*x;
end Decay;"""
# Each FMU takes one step of 1 s, and prints its variable of value reference `x`.
HOSTS = {
    2: """void *c = fmi2Instantiate("one", fmi2CoSimulation, "{guid}", "", 0, 0, 0);
    fmi2SetupExperiment(c, 0, 0, 0, 0, 0); fmi2EnterInitializationMode(c); fmi2ExitInitializationMode(c);
    fmi2DoStep(c, 0, 1, 1); fmi2GetReal(c, &x, 1, &value);""",
    3: """void *c = fmi3InstantiateCoSimulation("one", "{guid}", "", 0, 0, 0, 0, 0, 0, 0, 0, 0); bool no;
    fmi3EnterInitializationMode(c, 0, 0, 0, 0, 0); fmi3ExitInitializationMode(c);
    fmi3DoStep(c, 0, 1, 1, &no, &no, &no, &value); fmi3GetFloat64(c, &x, 1, &value, 1);""",
}

on_linux = pytest.mark.skipif(sys.platform != "linux" or not shutil.which("nm"), reason="needs GNU binutils")


@cache
def decay(rate):
    return translate(Library(generated={"Decay": DECAY.format(rate)}), "Decay")


def unpack(files, folder):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)
    return folder


@pytest.fixture(scope="module", params=[2, 3])
def fmi(request):
    return request.param


@pytest.fixture(scope="module")
def folder(fmi, tmp_path_factory):
    model, ending = decay(1), fmpy.sharedLibraryExtension
    platform = fmpy.platform if fmi == 2 else fmpy.platform_tuple
    binary = {
        f"binaries/{platform}/{model_identifier(model, fmi)}{ending}": shared_library(model, fmi, ending)
    }
    files = portable_files(model, fmi) | binary
    return unpack(files | {"decay.fmu": zipped(files)}, tmp_path_factory.mktemp("decay"))


def started(folder, kind="CoSimulation", stop=None):
    description = fmpy.read_model_description(folder)
    fmu = fmpy.instantiate_fmu(str(folder), description, kind)
    initialise(fmu, stop)
    return fmu, {variable.name: variable.valueReference for variable in description.modelVariables}


def initialise(fmu, stop):
    if hasattr(fmu, "setupExperiment"):
        fmu.setupExperiment(stopTime=stop)
        fmu.enterInitializationMode()
    else:
        fmu.enterInitializationMode(stopTime=stop)
    fmu.exitInitializationMode()


def test_dependencies_have_time_and_in_fmi_3_the_parameters(fmi, folder):
    assert validate_fmu(str(folder / "decay.fmu")) == []
    description = fmpy.read_model_description(folder)
    found = {
        unknown.variable.name: {known.name for known in unknown.dependencies}
        for unknown in description.outputs + description.derivatives
    }
    if fmi == 2:
        assert found == {"x": {"x"}, "y": {"u", "time"}, "der(x)": {"x"}}
    else:
        assert found == {"x": {"x"}, "y": {"u", "time", "gain"}, "der(x)": {"x", "k"}}


def test_each_dependency_has_its_directional_derivative(folder):
    fmu, names = started(folder)
    slopes = {"u": 2 * 3 * 3 * 4**2 + 1 / 4, "gain": 2 * 4**3 * (1 + 3 * math.log(4)), "time": math.log(4)}
    for name, slope in slopes.items():
        assert fmu.getDirectionalDerivative([names["y"]], [names[name]], [2]) == pytest.approx([2 * slope])
    assert fmu.getDirectionalDerivative([names["der(x)"]], [names["k"], names["x"]], [2, 5]) == pytest.approx(
        [-7]
    )


def test_a_step_past_the_stop_time_is_an_error_until_a_reset(folder, capfd):
    fmu, _ = started(folder, stop=0.3)
    for time in (0, 0.1, 0.2):  # the last ends at 0.30000000000000004
        fmu.doStep(time, 0.1)
    with pytest.raises(Exception, match="status 3"):
        fmu.doStep(0.3, 0.1)
    with pytest.raises(Exception, match="status 3"):
        fmu.doStep(0.3, 0.1)
    logged = capfd.readouterr().out
    assert "0.4 s lies past the stop time of 0.3 s" in logged and "not allowed after an error" in logged
    fmu.reset()
    initialise(fmu, None)
    fmu.doStep(0, 1)


def test_a_solver_may_try_a_point_past_the_stop_time_but_not_accept_it(folder):
    fmu, _ = started(folder, "ModelExchange", stop=1)
    fmu.enterContinuousTimeMode()
    fmu.setTime(1.5)
    fmu.setTime(1)
    fmu.completedIntegratorStep()
    fmu.setTime(1.5)
    with pytest.raises(Exception, match="status 3"):
        fmu.completedIntegratorStep()


def test_the_state_of_another_model_is_refused(folder):
    fmu, _ = started(folder)
    state = fmu.serializeFMUState(fmu.getFMUState())
    with pytest.raises(Exception, match="status 3"):
        fmu.deserializeFMUState(state.replace(decay(1).guid.encode(), decay(2).guid.encode()))


@on_linux
def test_the_binary_loads_with_glibc_2_17(folder):
    symbols = subprocess.check_output(["nm", "-D", *folder.glob("binaries/*/*.so")], text=True)
    assert all(re.search(rf" (__)?{name}(_finite)?@", symbols) for name in ("exp", "log", "pow"))
    assert max(map(int, re.findall(r"@GLIBC_2\.(\d+)", symbols))) <= 17


@on_linux
def test_the_sources_of_two_models_link_into_one_program(fmi, tmp_path):
    # FMPy's copy of FMI 2.0's header drops the prefix, which the standard's applies.
    headers = shutil.copytree(fmi_headers(), tmp_path / "headers")
    prefixing = "#define GLUE(a, b) a##b\n#define NAME(a, b) GLUE(a, b)\n"
    prefixing += "#define fmi2FullName(name) NAME(FMI2_FUNCTION_PREFIX, name)"
    header = headers / "fmi2Functions.h"
    header.write_text(header.read_text().replace("#define fmi2FullName(name) name", prefixing))
    compiler, objects = [*c_compiler(), f"-I{headers}"], []
    for rate in (1, 2):
        model, identifier = decay(rate), model_identifier(decay(rate), fmi)
        sources = unpack(portable_files(model, fmi), tmp_path / identifier) / "sources"
        prefix = [f"-DFMI3_FUNCTION_PREFIX={identifier}_"] if fmi == 3 else []
        subprocess.run([*compiler, *prefix, "-c", *sources.glob("*.c")], cwd=sources, check=True)
        defined = subprocess.check_output(["nm", "-Ag", "--defined-only", *sources.glob("*.o")], text=True)
        assert [line for line in defined.splitlines() if f" {identifier}_" not in line] == []
        reference = [variable.name for variable in model.variables].index("x")
        (sources / "host.c").write_text(
            f'#define FMI{fmi}_FUNCTION_PREFIX {identifier}_\n#include "fmi{fmi}Functions.h"\n'
            f"double run{rate}(void) {{ unsigned x = {reference}; double value;\n"
            f"{HOSTS[fmi].format(guid=model.guid)} return value; }}"
        )
        objects += [*sources.glob("*.o"), sources / "host.c"]
    (tmp_path / "main.c").write_text(
        '#include <stdio.h>\ndouble run1(), run2();\nint main() { printf("%g %g", run1(), run2()); }'
    )
    subprocess.run([*compiler, "main.c", *objects, "-o", "both", "-lm"], cwd=tmp_path, check=True)
    printed = subprocess.check_output([tmp_path / "both"], text=True)
    assert list(map(float, printed.split())) == pytest.approx([math.exp(-1), math.exp(-2)], rel=1e-3)
