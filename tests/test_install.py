"""What an installed copy holds, and what it asks of the machine."""

import importlib.util
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from pyorchestrator.compiler.toolchain import c_compiler
from pyorchestrator.errors import BuildError
from tests.support.plants import ONE_TANK

ROOT = Path(__file__).parents[1]
SHIPPED = ("modelica", "matrices", "interfaces", "plants")


def files_in(folder):
    paths = (ROOT / folder).rglob("*")
    return {path.relative_to(ROOT).as_posix() for path in paths if path.is_file() and path.suffix != ".pyc"}


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    (path,) = WheelBuilder(str(ROOT)).build(
        directory=str(tmp_path_factory.mktemp("dist")), versions=["standard"]
    )
    with zipfile.ZipFile(path) as archive:
        yield archive


def test_the_wheel_holds_every_shipped_file_and_template(wheel):
    data = {f"pyorchestrator/shipped/{name}" for folder in SHIPPED for name in files_in(folder)}
    assert {name for name in wheel.namelist() if ".dist-info/" not in name} == files_in(
        "pyorchestrator"
    ) | data


def test_the_wheel_alone_starts_a_project_in_a_path_with_spaces_and_an_ascii_locale(wheel, tmp_path):
    wheel.extractall(site := tmp_path / "site packages")
    (tmp_path / "greek.toml").write_text(f'title = "Ψυττάλεια"\n{ONE_TANK}', "utf-8")
    plain = {"PYTHONPATH": str(site), "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONIOENCODING": "cp1252"}

    def run(*words):
        python = [sys.executable, "-X", "warn_default_encoding", "-W", "error::EncodingWarning"]
        python += ["-W", "ignore::EncodingWarning:dask.config"]  # pint imports it, and it reads its own file
        done = subprocess.run([*python, *words], cwd=tmp_path, env=os.environ | plain, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.decode("cp1252")

    assert str(site) in run("-c", "from pyorchestrator.files import shipped; print(shipped('plants'))")
    run("-m", "pyorchestrator", "new", "my works", "--from", "bsm1")
    assert (tmp_path / "my works" / "plant.toml").is_file()
    assert "is sound" in run("-m", "pyorchestrator", "check", "greek.toml")


@pytest.fixture
def broken_cc(tmp_path, monkeypatch):
    (cc := tmp_path / "my tools" / "cc").parent.mkdir()
    cc.write_text("#!/bin/sh\nexit 1\n")
    cc.chmod(0o755)
    monkeypatch.setenv("PATH", str(cc.parent))
    monkeypatch.delenv("CC", raising=False)
    return cc


def test_a_compiler_that_does_not_work_gives_way_to_ziglang(broken_cc):
    assert c_compiler() == [sys.executable, "-m", "ziglang", "cc", "-mcpu=baseline"]


def test_without_any_compiler_the_message_has_the_command(broken_cc, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(BuildError, match=r"no working C compiler.*\n.*python.* -m pip install ziglang"):
        c_compiler()


def test_cc_may_be_a_path_with_spaces(broken_cc, monkeypatch):
    monkeypatch.setenv("CC", str(broken_cc))
    assert c_compiler() == [str(broken_cc)]
