"""What happens before omc runs. These tests need none."""

import os
import subprocess

import pytest

from pyorchestrator.compiler import build_fmu
from pyorchestrator.compiler.building import choose_compiler
from pyorchestrator.compiler.openmodelica.installation import find_omc, home_in_cache, launcher
from pyorchestrator.compiler.openmodelica.session import Message, read_messages
from pyorchestrator.errors import BuildError, InputError
from pyorchestrator.modelica.library import Library


@pytest.fixture(autouse=True)
def nothing_installed(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PLANTWIDE_CACHE", str(tmp_path / "cache"))
    for name in ("OPENMODELICAHOME", "PLANTWIDE_COMPILER"):
        monkeypatch.delenv(name, raising=False)


def broken_omc(folder):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "omc").write_text("#!/bin/sh\necho libomcgc.so is missing >&2\nexit 127\n")
    (folder / "omc").chmod(0o755)


def test_without_omc_auto_is_embedded_and_asking_for_it_says_how_to_install_it():
    assert choose_compiler("auto") == "embedded"
    with pytest.raises(InputError, match=r"plantwide install openmodelica.*openmodelica\.org/download"):
        build_fmu(Library(), "Plantwide.Control.PI", "openmodelica")


def test_auto_takes_omc_from_the_path_unless_the_environment_says_otherwise(tmp_path, monkeypatch):
    broken_omc(tmp_path)
    assert choose_compiler("auto") == "openmodelica"
    monkeypatch.setenv("PLANTWIDE_COMPILER", "embedded")
    assert (choose_compiler("auto"), choose_compiler("openmodelica")) == ("embedded", "openmodelica")
    monkeypatch.setenv("PLANTWIDE_COMPILER", "embeded")
    with pytest.raises(InputError, match=r"PLANTWIDE_COMPILER: .* Did you mean 'embedded'"):
        choose_compiler("auto")


def test_openmodelicahome_comes_before_the_cache_and_that_before_the_path(tmp_path, monkeypatch):
    monkeypatch.setenv("OPENMODELICAHOME", str(tmp_path / "named"))
    for folder in (tmp_path, home_in_cache() / "bin", tmp_path / "named" / "bin"):
        broken_omc(folder)
        assert find_omc() == folder / "omc"


def test_a_conda_environment_is_activated_whatever_its_path(tmp_path, monkeypatch):
    home = tmp_path / "my $HOME's env"
    for folder in ("bin", "conda-meta", "etc/conda/activate.d"):
        (home / folder).mkdir(parents=True)
    (home / "etc/conda/activate.d/gcc.sh").write_text('export CC="$CONDA_PREFIX/bin/its-cc"\n')
    (home / "bin" / "omc").write_text('#!/bin/sh\necho "$CC|${PATH%%:*}|$1"\n')
    (home / "bin" / "omc").chmod(0o755)
    monkeypatch.setenv("PATH", os.defpath)
    said = subprocess.check_output([launcher(home / "bin" / "omc"), "two words"], text=True)
    assert said == f"{home}/bin/its-cc|{home}/bin|two words\n"


def test_a_broken_installation_is_reported(tmp_path, monkeypatch):
    broken_omc(tmp_path / "bin")
    monkeypatch.setenv("OPENMODELICAHOME", str(tmp_path))
    with pytest.raises(BuildError, match=r"does not run.*libomcgc\.so is missing"):
        build_fmu(Library(), "Plantwide.Control.PI")


def test_messages_keep_their_place():
    text = (
        "[C:/my models/A.mo:3:5-3:20:writable] Error: Variable k not found in scope A.\n"
        "Warning: The units of following sub-expressions need to be equal:\n- sub-expression one\n"
    )
    assert read_messages(text) == [
        Message("Error", "Variable k not found in scope A.", "C:/my models/A.mo", 3),
        Message("Warning", "The units of following sub-expressions need to be equal:\n- sub-expression one"),
    ]
