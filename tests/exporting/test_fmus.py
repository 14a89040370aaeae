"""A tank of 250 m3 at 1000 m3/d, in which S_I is a tracer, as an FMU of each version."""

import re
import struct
import subprocess
import tempfile
import zipfile
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.validation import validate_fmu

import pyorchestrator as po
from pyorchestrator.compiler.toolchain import c_compiler, fmi_headers, host_platform
from pyorchestrator.exporting.platforms import read_platforms, universal
from tests.support.importers import in_fmpy
from tests.support.plants import ONE_TANK, RECYCLE, write

TITLE = '<b>"Works" & */ \\u0001 co</b>'


@pytest.fixture(scope="module", params=[2, 3])
def tank(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tank")
    plant = write(folder, f'title = "{TITLE.replace(chr(34), chr(39))}"\n{ONE_TANK}')
    po.export(plant, folder / "tank.fmu", units="tank", fmi=request.param, parameters={"influent.S_I": 40})
    return folder / "tank.fmu"


def washed_in(path, kind, **values):
    result = in_fmpy(
        path, None, 1, ["outlet.S_I"], fmi_type=kind, start_values=values, relative_tolerance=1e-8
    )
    return result["time"] / 86400, result["outlet.S_I"]


def started(path, **options):
    description = fmpy.read_model_description(path)
    fmu = fmpy.instantiate_fmu(
        fmpy.extract(path, tempfile.mkdtemp(dir=path.parent)), description, "CoSimulation", **options
    )
    if description.fmiVersion == "2.0":
        fmu.setupExperiment()
        fmu.get, fmu.set = fmu.getReal, fmu.setReal
    else:
        fmu.get, fmu.set = fmu.getFloat64, fmu.setFloat64
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    return fmu, {each.name: each.valueReference for each in description.modelVariables}


def test_it_is_valid(tank):
    assert validate_fmu(str(tank)) == []


@pytest.mark.parametrize("kind", ["CoSimulation", "ModelExchange"])
def test_it_starts_steady_and_follows_the_closed_form(tank, kind):
    assert washed_in(tank, kind)[1] == pytest.approx(40, rel=1e-6)
    days, tracer = washed_in(tank, kind, **{"inlet.S_I": 10, "V": 500})
    assert tracer == pytest.approx(10 + 30 * np.exp(-2 * days), rel=1e-5)


def test_a_serialised_state_goes_on_exactly_in_another_instance(tank):
    (first, names), (second, _) = started(tank), started(tank)
    first.set([names["inlet.S_I"], names["kLa"]], [10, 100])
    first.doStep(0, 900)
    second.setFMUState(second.deserializeFMUState(first.serializeFMUState(first.getFMUState())))
    for fmu in (first, second):
        fmu.doStep(900, 900)
    assert first.get([*names.values()]) == second.get([*names.values()])


def test_directional_derivatives_are_the_dilution_rate(tank):
    fmu, names = started(tank)
    found = fmu.getDirectionalDerivative([names["der(S_I)"]], [names["inlet.S_I"], names["S_I"]], [3, 1])
    assert found[0] == pytest.approx((3 - 1) * 4 / 86400)


def test_a_failure_is_logged_by_the_name_that_the_fmu_shows(tank, capfd):
    fmu, names = started(tank)
    with pytest.raises(Exception, match="failed with status 3"):
        fmu.set([names["V"]], [float("nan")])
    assert re.search(r"(?<![\w.])V: it is set to nan", capfd.readouterr().out)


def test_its_sources_compile_with_the_standard_headers_alone(tank, tmp_path):
    folder, description = Path(fmpy.extract(tank, tmp_path / "fmu")), fmpy.read_model_description(tank)
    sources = description.buildConfigurations[0].sourceFileSets[0].sourceFiles
    (binary,) = folder.glob(f"binaries/*/*{host_platform()[1]}")
    binary.unlink()
    command = [*c_compiler(), "-shared", "-fPIC", f"-I{fmi_headers()}", *sources, "-o", binary, "-lm"]
    subprocess.run(command, cwd=folder / "sources", check=True)
    values = {"inlet.S_I": 10}
    assert washed_in(folder, "CoSimulation", **values)[1] == pytest.approx(
        washed_in(tank, "CoSimulation", **values)[1]
    )


def test_its_page_lists_the_ports_and_keeps_text_as_text(tank):
    page = zipfile.ZipFile(tank).read("documentation/index.html").decode()
    assert all(text in page for text in ("inlet.S_NH", "g N/m3", "Liquid volume", "&lt;b&gt;"))
    assert "<b>" not in page


def test_a_group_takes_its_feed_from_the_steady_plant_and_shows_what_is_asked_for(tmp_path):
    out = tmp_path / "back.fmu"
    po.export(
        write(tmp_path, RECYCLE), out, group="back", inputs="second.kLa", outputs=["second.S_O", "second.T"]
    )
    assert validate_fmu(str(out)) == []
    variables = {each.name: each for each in fmpy.read_model_description(out).modelVariables}
    assert float(variables["first_outlet.Q"].start) == pytest.approx(3000)
    causalities = [variables[name].causality for name in ("second.kLa", "second.S_O", "second.T")]
    assert causalities == ["input", "output", "output"]
    aerated = in_fmpy(out, None, 1, ["second.S_O"], start_values={"second.kLa": 36})
    assert aerated["second.S_O"][-1] == pytest.approx(8 * 36 / (36 + 12), rel=1e-4)


def test_a_library_model_takes_its_own_names_for_settings(tmp_path):
    settings = {"nInlets": 3, "matrix": "anammox", "inlet_1.Q": 10, "inlet_3.Q": 30, "inlet_3.S_NO2": 8}
    settings["inlet_1.S_NO2"] = 4
    po.export("Hydraulics.Mixer", tmp_path / "mixer.fmu", parameters=settings)
    mixed = in_fmpy(tmp_path / "mixer.fmu", None, 0.1, ["outlet.S_NO2"])
    assert mixed["outlet.S_NO2"] == pytest.approx(7)


def test_an_interface_converts_as_it_does_in_python(tmp_path):
    from pyorchestrator.cbim import Converter, load_interface

    interface = load_interface("anammox-asm1")
    po.export("anammox-asm1", tmp_path / "interface.fmu", fmi=3)
    feed = np.array([interface.sample.get(name, 0.0) for name in interface.origin.names])
    outputs = [f"outlet.{name}" for name in interface.destination.names]
    found = in_fmpy(tmp_path / "interface.fmu", None, 0.1, outputs)[-1]
    assert [found[name] for name in outputs] == pytest.approx(
        list(Converter(interface).convert(feed, 35.0, ()).c)
    )


def test_platforms_have_several_spellings():
    assert read_platforms(["macOS, win64", "x86_64-windows"]) == ["darwin64", "win64"]
    assert read_platforms(["all"]) == ["win64", "darwin64", "linux64"]


def test_a_universal_binary_holds_each_library_on_a_page_of_its_own():
    libraries = [
        struct.pack("<3I", 0xFEEDFACF, *cpu) + b"x" * 20000 for cpu in ((0x1000007, 3), (0x100000C, 0))
    ]
    whole = universal(libraries)
    assert whole[:8] == bytes.fromhex("cafebabe00000002")
    for library, (cpu, _, offset, size, bits) in zip(
        libraries, struct.iter_unpack(">5I", whole[8:48]), strict=True
    ):
        assert (whole[offset : offset + size], offset % (1 << bits)) == (library, 0)
        assert cpu.to_bytes(4, "little") == library[4:8]


@pytest.mark.parametrize(
    ("out", "options", "message"),
    [
        ("x.zip", {}, "one of the endings .fmu"),
        ("x.fmu", {"units": "frist"}, "no unit 'frist'. Did you mean 'first'"),
        ("x.fmu", {"group": "bak"}, "no group 'bak'. Did you mean 'back'"),
        ("x.fmu", {"fmi": 1}, "give 2 or 3"),
        ("x.fmu", {"platforms": "win65"}, "Did you mean 'win64'"),
        ("x.fmu", {"compiler": "gcc"}, "not a compiler"),
        ("x.fmu", {"inputs": "first.V"}, "no signal of 'first'"),
        ("x.fmu", {"outputs": "first.S_N0"}, "no variable 'S_N0'"),
        ("x.fmu", {"group": "back", "outputs": "first.S_O"}, "not among the units"),
        (
            "x.fmu",
            {"inputs": "first.kLa", "parameters": {"first.kLa": "second.S_O"}},
            "it follows 'second.S_O'",
        ),
        ("x.fmu", {"parameters": {"first.V": -1}}, "impossible"),
        ("x.ssp", {"units": "first"}, "--unit is only for .fmu and .mo"),
        ("x.mo", {"platforms": "all"}, "--platform is only for .fmu and .ssp"),
    ],
)
def test_a_fault_is_explained_and_leaves_the_earlier_file(tmp_path, out, options, message):
    (tmp_path / out).write_text("earlier")
    with pytest.raises(po.InputError, match=re.escape(message)):
        po.export(write(tmp_path, RECYCLE), tmp_path / out, **options)
    assert (tmp_path / out).read_text() == "earlier"
