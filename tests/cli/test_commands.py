"""The commands, as a user runs them."""

import csv
import json
import subprocess
import sys

import pytest

from pyorchestrator.cli import main
from tests.support.plants import ONE_TANK, write


@pytest.fixture
def plantwide(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, ONE_TANK)

    def call(*words):
        monkeypatch.setattr(sys, "argv", ["plantwide", *words])
        with pytest.raises(SystemExit) as exited:
            main()
        return exited.value.code, "".join(capsys.readouterr())

    return call


def test_a_run_writes_the_folder_of_the_design(plantwide, tmp_path):
    status, shown = plantwide(
        "run", "works.toml", "--days", "1", "--set", "tank.kLa=90", "--set", "influent.Q=500"
    )
    summary = json.loads((tmp_path / "results" / "works" / "summary.json").read_text())
    assert status == 0
    assert "Ledger" in shown
    assert summary["format"] == 1
    assert summary["indices"]["AE"] == pytest.approx(8 * 250 * 90 / 1800)
    assert summary["streams"]["effluent"]["Q"] == pytest.approx(500)
    assert summary["fmus"][0]["compiler"] == "embedded"
    assert {"report.html", "effluent.csv", "influent.csv"} <= {
        each.name for each in (tmp_path / "results" / "works").iterdir()
    }


def test_the_recorded_command_repeats_the_run(plantwide, tmp_path):
    plantwide("run", "works.toml", "--days", "0.5", "--set", "tank.kLa=90", "--out", "a")
    first = json.loads((tmp_path / "a" / "summary.json").read_text())
    plantwide(*first["provenance"]["command"].split()[1:], "--out", "b")
    assert json.loads((tmp_path / "b" / "summary.json").read_text())["state"] == first["state"]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run bsm3", "Did you mean 'bsm2'"),
        ("run works.toml --days 0", "--days must be above 0"),
        ("run works.toml --days nan", "--days must be above 0"),
        ("run works.toml --days 1e-9", "--days"),
        ("run works.toml --step 0", "--step = 0 is impossible"),
        ("run works.toml --set tank.V", "write it as NAME=VALUE"),
        ("run works.toml --set tank.V=big", "tank.V: V must be a finite number, in m3"),
        ("run works.toml --set tunk.V=1", "Did you mean 'tank'"),
        ("run works.toml --partition fuse", "Did you mean 'fused'"),
        ("run works.toml --compiler gcc", "is not a compiler"),
        ("run works.toml --influent none.csv", "none.csv: "),
        ("run works.toml --out works.toml", "is not a folder"),
        ("run works.toml --resume nowhere", "has no checkpoint.zip"),
        ("build Reactors.StiredTank", "Did you mean"),
        ("check nothing.toml", "neither a file nor a shipped name"),
        ("export works.toml --out works.pdf", "works.pdf"),
    ],
)
def test_a_fault_in_the_arguments_exits_with_2(plantwide, tmp_path, words, message):
    status, shown = plantwide(*words.split())
    assert status == 2
    assert message in shown
    assert not (tmp_path / "results").exists()


def test_names_that_look_like_code_stay_text(plantwide, tmp_path):
    name = '<script>"; end x; =1+1'
    text = ONE_TANK.replace("units.tank", f"units.'{name}'").replace(
        'effluent = "tank"', f"'=1+1' = '{name}'"
    )
    write(tmp_path, text + f"[signals]\n'=2+2' = '{name}.S_I'\n")
    assert plantwide("run", "works.toml", "--days", "0.1", "--out", "out")[0] == 0
    assert "<script>" not in (tmp_path / "out" / "report.html").read_text()
    with (tmp_path / "out" / "signals.csv").open() as file:
        assert not any(cell.startswith("=") for cell in next(csv.reader(file)))


def test_list_shows_what_ships_and_a_plant_s_parameters(plantwide):
    assert all(
        name in plantwide("list")[1] for name in ("bsm2-sharon-anammox", "asm1-sharon", "Reactors.Digester")
    )
    row = next(line for line in plantwide("list", "works.toml")[1].splitlines() if line.startswith("tank.V "))
    assert row.split() == ["tank.V", "250", "m3", "Liquid", "volume"]


@pytest.mark.parametrize(
    "command",
    [
        "list --set tank.V=1",
        "export asm1 --out asm1.sbml --fmi 3",
        "export asm1-adm1 --out page.html --set pH=6",
        "export works.toml --out schema.json --unit tank",
    ],
)
def test_a_flag_that_would_have_no_effect_is_warned_of(plantwide, command):
    words = command.split()
    status, shown = plantwide(*words)
    assert status == 0
    assert f"{words[-2]} has no effect" in shown


@pytest.mark.parametrize(
    ("words", "heavy"),
    [
        (["--help"], "numpy pydantic rich"),
        (["run", "works.toml", "--days", "0.1"], "pandas scipy matplotlib casadi pymoca fmpy libsbml pint"),
    ],
)
def test_heavy_libraries_stay_unloaded(plantwide, words, heavy):
    plantwide(*words)
    command = [sys.executable, "-X", "importtime", "-m", "pyorchestrator", *words]
    report = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert not {line.rpartition("|")[2].strip() for line in report.splitlines()} & set(heavy.split())
