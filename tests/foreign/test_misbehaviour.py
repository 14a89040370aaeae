"""Each fault of real FMUs is coped with, or ends in a message that names the FMU and the cause."""

import json
import math
import subprocess
import sys

import numpy as np
import pytest

import pyorchestrator as po
from pyorchestrator.compiler.toolchain import c_compiler, fmi_headers
from pyorchestrator.fmi import isolation
from tests.support.foreign import AMMONIUM, BASIN, DATA, FAULTS, FLOW, load_plant, write_basin

NO_SOURCES = {"sources/basin.c": None}


def assert_fills_exponentially(result, tolerance=1e-9):
    """The basin starts with clean water, and its residence time is half a day."""
    ammonium = result.streams["effluent"]["S_NH"]
    assert ammonium.to_numpy() == pytest.approx(-AMMONIUM * np.expm1(-2 * ammonium.index), rel=tolerance)
    nitrogen = result.summary["ledger"]["N"]
    stored = -AMMONIUM * math.expm1(-2)  # kg, in 1000 m3
    assert nitrogen["units"]["basin"]["residual"] == pytest.approx(stored, rel=max(tolerance, 1e-6))
    assert nitrogen["residual"] == pytest.approx(stored, rel=max(tolerance, 1e-6))
    assert nitrogen["influent"] == pytest.approx(AMMONIUM * FLOW / 1000)


@pytest.mark.parametrize("isolate", ["true", "false"])
def test_stale_outputs_a_faulty_description_and_no_binary(tmp_path, isolate):
    write_basin(tmp_path)
    assert_fills_exponentially(load_plant(tmp_path, BASIN + f"foreign.isolate = {isolate}").run())


def test_model_exchange_with_nominal_values_of_zero(tmp_path):
    write_basin(tmp_path)
    model = load_plant(tmp_path, BASIN + 'foreign.kind = "model-exchange"')
    assert_fills_exponentially(model.with_parameters({"protocol.tolerance": 1e-8}).run(), 1e-5)


@pytest.mark.parametrize(("options", "step"), [("", 300), ("foreign.fixed_step = 60", 60)])
def test_an_fmu_with_a_fixed_step(tmp_path, options, step):
    write_basin(tmp_path, variable_step="false")
    assert_fills_exponentially(load_plant(tmp_path, f"{BASIN}step = {step}\n{options}").run())


def test_two_instances_of_an_fmu_that_allows_one(tmp_path):
    write_basin(tmp_path)
    unit = '[units.{}]\nfmu = "Basin.fmu"\ninlet = "{}"\nforeign.isolate = false\n'
    text = 'streams.effluent = "b"\n' + unit.format("a", "influent") + unit.format("b", "a")
    final = load_plant(tmp_path, text).run().streams["effluent"]["S_NH"].iloc[-1]
    assert final == pytest.approx(AMMONIUM * (1 - 3 * math.exp(-2)), rel=1e-4)


def test_resources_are_read_although_every_usual_folder_has_a_space(tmp_path, monkeypatch):
    (folder := tmp_path / "my files").mkdir()
    monkeypatch.setattr(isolation, "cache_folder", lambda: folder)
    monkeypatch.setattr(isolation.tempfile, "gettempdir", lambda: str(folder))
    write_basin(folder)
    assert load_plant(folder, 'signals.n = "basin.number"\n' + BASIN).run(0.1).signals["n"].iloc[-1] == 42


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("crash", r"it crashed \(Abort"),
        ("hang", "it hung, with no answer in 2 s"),
        ("exit", r"it crashed \(exit status 3\), after printing 'no licence'"),
        ("error", "it failed in a step of 300: valve 7 is stuck"),
        ("not finite", "its variable 'outlet.S_NH' is not finite"),
        ("end", "it has ended the simulation"),
    ],
)
def test_a_failure_names_the_fmu_and_keeps_the_results(tmp_path, fault, cause):
    write_basin(tmp_path)
    model = load_plant(tmp_path, f"{BASIN}fault = {FAULTS[fault]}\nfault_time = 43200\n")
    model = model.with_parameters({"basin.foreign.timeout": 2} if fault == "hang" else {})
    with pytest.raises(
        po.SimulationError, match=rf"day 0.5000, unit 'basin' \(.*Basin.fmu.*\): {cause}"
    ) as info:
        model.run(out=tmp_path / "out")
    assert "--resume" not in info.value.__notes__[0]
    assert json.loads((tmp_path / "out/incomplete/summary.json").read_text())["last_day"] == 0.5
    assert len((tmp_path / "out/incomplete/effluent.csv").read_text().splitlines()) == 1 + 49


def test_no_binary_for_this_platform_and_no_sources(tmp_path):
    write_basin(tmp_path, NO_SOURCES | {"binaries/win32/Basin.dll": "MZ"})
    with pytest.raises(po.InputError, match=r"Basin.fmu: has binaries for win32 only, and no sources"):
        load_plant(tmp_path).run()


def test_a_binary_that_does_not_load_is_built_again_from_its_sources(tmp_path):
    write_basin(tmp_path, {"binaries/linux64/Basin.so": "for another machine"})
    assert_fills_exponentially(result := load_plant(tmp_path).run())
    assert any("Its sources were compiled and run instead" in warning for warning in result.warnings)


@pytest.mark.skipif(sys.platform != "linux", reason="the loader's words are Linux's")
def test_a_shared_library_is_found_beside_the_binary_or_named(tmp_path):
    (tmp_path / "helper.c").write_text("double helper(void) { return 7; }")
    for arguments in (
        ["helper.c", "-Wl,-soname,libhelper.so", "-o", "libhelper.so"],
        [
            DATA / "basin.c",
            f"-I{fmi_headers()}",
            "-DNEEDS_HELPER",
            "-L.",
            "-lhelper",
            "-lm",
            "-o",
            "Basin.so",
        ],
    ):
        subprocess.run([*c_compiler(), "-shared", "-fPIC", *arguments], cwd=tmp_path, check=True)
    binary, helper = (
        {f"binaries/linux64/{name}": (tmp_path / name).read_bytes()} for name in ("Basin.so", "libhelper.so")
    )
    write_basin(tmp_path, NO_SOURCES | binary | helper)
    assert load_plant(tmp_path, 'signals.n = "basin.number"\n' + BASIN).run(0.1).signals["n"].iloc[-1] == 7
    write_basin(tmp_path, NO_SOURCES | binary)
    with pytest.raises(po.InputError, match=r"Basin.fmu: its binary needs the shared library libhelper.so"):
        load_plant(tmp_path).run()
    write_basin(tmp_path, binary)
    assert any("the shared library libhelper.so" in text for text in load_plant(tmp_path).run(0.1).warnings)
    write_basin(tmp_path, binary | {"sources/basin.c": "no C"})
    with pytest.raises(po.BuildError, match=r"its binary needs the shared library libhelper.so"):
        load_plant(tmp_path).run()


def test_it_runs_on_through_the_steady_start_unless_it_is_to_restart(tmp_path):
    write_basin(tmp_path)
    model = load_plant(tmp_path, 'signals.age = "basin.age"\n' + BASIN)
    model = model.with_parameters({"protocol.start": "steady"})
    result = model.run(0.25, out=tmp_path / "out")
    assert result.streams["effluent"]["S_NH"].to_numpy() == pytest.approx(AMMONIUM)
    assert result.signals["age"].iloc[0] == 20 * 86400
    assert model.with_parameters({"basin.foreign.restart": True}).run(0.25).signals["age"].iloc[0] == 0
    with pytest.raises(po.InputError, match="the FMU of 'basin' cannot restore its state"):
        model.run(1, resume=tmp_path / "out")
