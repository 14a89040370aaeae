"""`plantwide install`, with a stand-in for conda-forge. `.ci/run` installs from the real one."""

import platform
import shutil
import sys
import tomllib
from pathlib import Path

import pytest
from typer.testing import CliRunner

from pyorchestrator.cli.app import app
from pyorchestrator.compiler.building import choose_compiler
from pyorchestrator.compiler.openmodelica import installer
from pyorchestrator.compiler.openmodelica.installation import find_omc, home_in_cache
from pyorchestrator.errors import BuildError, InputError

FETCHER = """
import pathlib, sys
omc = pathlib.Path(sys.argv[2], "bin", "omc")
omc.parent.mkdir()
omc.write_text("#!/bin/sh\\n{script}\\n")
omc.chmod(0o755)
print(150_000_000, 391_000_000, flush=True)
with open(__file__ + ".calls", "a") as calls:
    calls.write("x")
{ending}
"""


class Channel:
    """A fetcher that leaves an omc made of `script`, and then runs `ending`."""

    def __init__(self, file):
        self.file = file
        self.serve()

    def serve(self, script="echo v1.26.3", ending=""):
        self.file.write_text(FETCHER.format(script=script, ending=ending))

    @property
    def calls(self):
        return sum(len(calls.read_text()) for calls in self.file.parent.glob("*.calls"))


@pytest.fixture(autouse=True)
def channel(monkeypatch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("machine")
    monkeypatch.setenv("PATH", str(folder))
    monkeypatch.setenv("PLANTWIDE_CACHE", str(folder / "cache"))
    for name in ("OPENMODELICAHOME", "PLANTWIDE_COMPILER"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(sys, "platform", "linux")
    monkeypatch.setattr(platform, "machine", lambda: "x86_64")
    monkeypatch.setattr(installer, "_FETCHER", folder / "fetcher.py")
    return Channel(folder / "fetcher.py")


def install(*words):
    return CliRunner().invoke(app, ["install", "openmodelica", *words], catch_exceptions=False)


def test_it_says_the_size_first_becomes_the_default_and_is_fetched_once(channel):
    said = install().output
    assert said.index("400 MB to fetch, and 1.4 GB on disk") < said.index("past 100 of 391 MB")
    assert choose_compiler("auto") == "openmodelica"
    assert "already installed" in install().output
    assert channel.calls == 1


def test_an_interrupted_install_leaves_nothing_and_can_be_repeated(channel):
    def interrupt(stage, done, total):
        if done:
            raise KeyboardInterrupt

    channel.serve(ending="while True: omc.parent.mkdir(parents=True, exist_ok=True)")
    with pytest.raises(KeyboardInterrupt):
        installer.install_openmodelica(interrupt)
    assert find_omc() is None
    assert [path.suffix for path in home_in_cache().parent.iterdir() if path.suffix != ".lock"] == []
    channel.serve()
    assert install().exit_code == 0
    assert find_omc()


def test_what_a_killed_install_left_is_cleared_away():
    (draft := home_in_cache().with_name(f".{home_in_cache().name}.draft") / "bin").mkdir(parents=True)
    (draft / "half").touch()
    assert find_omc() is None
    install()
    assert [path.name for path in home_in_cache().parent.glob("*/bin/*")] == ["omc"]


def test_a_failed_download_or_an_omc_that_does_not_run_installs_nothing(channel):
    channel.serve(ending="sys.exit('connection reset')")
    with pytest.raises(BuildError, match=r"nothing was installed: connection reset\nCheck the network"):
        install()
    channel.serve(script="exit 127")
    with pytest.raises(BuildError, match="does not run"):
        install()
    assert find_omc() is None


def test_another_platform_is_sent_to_the_official_installers(monkeypatch):
    monkeypatch.setattr(platform, "machine", lambda: "aarch64")
    with pytest.raises(InputError, match=r"official installer from https://openmodelica\.org/download"):
        install()


def test_an_openmodelica_from_elsewhere_will_do_if_asked(channel, monkeypatch, tmp_path):
    install()
    shutil.move(home_in_cache(), tmp_path / "official")
    monkeypatch.setenv("OPENMODELICAHOME", str(tmp_path / "official"))
    assert "already installed" in install("--if-missing").output
    assert "for as long as OPENMODELICAHOME names it" in install().output
    assert channel.calls == 2


def test_without_the_extra_the_message_has_the_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "rattler", None)
    project = tomllib.loads((Path(__file__).parents[3] / "pyproject.toml").read_text())["project"]
    with pytest.raises(InputError) as raised:
        install()
    assert f'-m pip install "{project["optional-dependencies"]["openmodelica"][0]}"' in str(raised.value)


def test_a_cache_that_cannot_hold_it_is_refused_before_the_download(channel, monkeypatch, tmp_path):
    with monkeypatch.context() as changed:
        changed.setenv("PLANTWIDE_CACHE", str(tmp_path / "my cache"))
        with pytest.raises(InputError, match=r"my cache: .*Set PLANTWIDE_CACHE"):
            install()
    monkeypatch.setattr(installer, "DISK_MB", 10**12)
    with pytest.raises(InputError, match="MB free"):
        install()
    assert channel.calls == 0
