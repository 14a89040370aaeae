"""The two ways to drive omc, the environment that it gets, and the FMUs that it leaves."""

import json
import os
import re
import subprocess
import threading
import zipfile

import pytest

from pyorchestrator.compiler import Order, build_fmu, build_fmus
from pyorchestrator.compiler.openmodelica import session
from pyorchestrator.compiler.openmodelica.installation import find_omc
from pyorchestrator.compiler.openmodelica.installer import install_standard_library
from pyorchestrator.errors import BuildError, InputError
from pyorchestrator.modelica.library import Library, has_standard_library
from tests.support.openmodelica import needs_omc

pytestmark = needs_omc
DECAY = "model Decay Real x(start=1, fixed=true); equation der(x) = -x; end Decay;"


@pytest.fixture(params=["script", "OMPython"])
def either_way(request, monkeypatch):
    if request.param == "script":
        monkeypatch.setattr(os, "geteuid", lambda: 0)
        monkeypatch.delattr(session, "_through_ompython")
    else:
        if os.geteuid() == 0 and not os.environ.get("CI"):
            pytest.skip("omc does not serve root; run under `unshare --user --map-user=1000`")
        monkeypatch.delattr(session, "_as_file")


def test_simulate_works_where_openmodelicahome_names_the_installation(either_way, tmp_path, monkeypatch):
    monkeypatch.setenv("OPENMODELICAHOME", str(find_omc().parents[1]))
    statements = [f"loadString({session.literal(DECAY)})", "simulate(Decay)", "x1 := val(x, 1)"]
    messages = session.run([*statements, 'writeFile("x.txt", String(x1))'], tmp_path)
    assert [message for message in messages if message.level == "Error"] == []
    assert float((tmp_path / "x.txt").read_text()) == pytest.approx(0.367879, rel=1e-4)  # 1/e


def test_a_cancelled_omc_is_stopped(either_way, tmp_path):
    token = session.cancellation.set(cancelled := threading.Event())
    cancelled.set()
    with pytest.raises(BuildError, match="cancelled"):
        session.run(["while true loop end while"], tmp_path)
    session.cancellation.reset(token)


def test_an_fmu_needs_no_library_but_the_system_s(tmp_path):
    with zipfile.ZipFile(build_fmu(Library(generated={"Decay": DECAY}), "Decay", "openmodelica").path) as fmu:
        fmu.extractall(tmp_path)
    (binary,) = (tmp_path / "binaries").glob("*/Decay_*.so")
    linked = subprocess.check_output(["ldd", binary], text=True)
    assert "libc.so" in linked
    assert not re.search(f"not found|{re.escape(str(find_omc().parents[1]))}", linked)


def test_progress_names_each_fmu_and_a_fault_in_one_is_the_error(tmp_path):
    def order(name, text):
        return Order(Library(generated={name: f"// {tmp_path}\n{text}"}), name, "openmodelica", name.lower())

    stages = []
    sound = [order(name, DECAY.replace("Decay", name)) for name in ("One", "Two")]
    build_fmus(sound, lambda stage, *_: stages.append(stage))
    assert {"one", "two"} <= {*re.findall(r"\w+", " ".join(stages))}
    with pytest.raises(InputError, match="Variable y not found"):
        build_fmus([order("Decay", DECAY), order("Odd", "model Odd Real x = y; end Odd;")])


def test_the_standard_library_is_installed_from_the_package_index(tmp_path, monkeypatch):
    """The index and the library are stand-ins on this disk."""
    with zipfile.ZipFile(archive := tmp_path / "library.zip", "w") as library:
        library.writestr(
            "top/Modelica/package.mo", 'package Modelica annotation(version="4.1.0"); end Modelica;'
        )
    version = {"path": "Modelica", "sha": "0" * 40, "support": "fullSupport", "zipfile": archive.as_uri()}
    (folder := tmp_path / ".openmodelica" / "libraries").mkdir(parents=True)
    (folder / "index.json").write_text(json.dumps({"libs": {"Modelica": {"versions": {"4.1.0": version}}}}))
    monkeypatch.setenv("OPENMODELICAHOME", str(find_omc().parents[1]))
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.delenv("OPENMODELICALIBRARY", raising=False)
    assert not has_standard_library()
    install_standard_library()
    assert has_standard_library()
