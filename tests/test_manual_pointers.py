"""The error for an unknown key, unit or column names the page of the manual that helps."""

import re
from pathlib import Path

import pytest

import pyorchestrator as po
from pyorchestrator.cli.check import check
from pyorchestrator.errors import Page

ROOT = Path(__file__).parents[1]
PLANT = 'extends = "bsm1"\n'
FIT = 'plant = "bsm1"\nmeasurements = "lab.csv"\n[measured]\n'
MATRIX = 'extends = "asm1"\n'


def test_every_page_that_the_source_names_exists():
    sources = [path.read_text("utf-8") for path in (ROOT / "pyorchestrator").rglob("*.py")]
    named = {page for text in sources for page in re.findall(r"docs/[\w/-]+\.md", text)}
    assert named >= set(Page)
    assert [page for page in sorted(named) if not (ROOT / page).is_file()] == []


@pytest.mark.parametrize(
    ("text", "page"),
    [
        (PLANT + "titel = 'a'", "plant-keys"),
        (PLANT + "protocol.dayz = 1", "plant-keys"),
        (PLANT + "evaluation.limit.TN = 1", "plant-keys"),
        (PLANT + "sources.influent.read.date = 'day-first'", "plant-keys"),
        (PLANT + "sources.influent.constant.S_NH5 = 1", "influents"),
        (PLANT + "kinetics.asm1.mu_X = 1", "shipped-matrices"),
        (PLANT + "units.tank1.model = 'Reactors.Stirred'", "units"),
        (PLANT + "units.tank1.volume = 1", "units"),
        (PLANT + "units.tank1.start.S_NH5 = 1", "units"),
        (PLANT + "signals.a = 'tank1.oxygen'", "units"),
        (PLANT + "units.tank2.inlet = 'tank0'", "plant-files"),
        (PLANT + "units.log = { model = 'Control.Logged', file = 'lab.csv', colum = 'NH4' }", "plant-keys"),
        (MATRIX + "components.S_I.units = 'g/m3'", "matrices"),
        (MATRIX + "components.S_I.unit = 'furlong'", "matrices"),
        (MATRIX + "processes.growth_A.stoichiometry.S_X = 1", "matrices"),
        (MATRIX + "processes.growth_A.rate = 'mu_X'", "matrices"),
        ('extends = "asm1-sharon"\ntitel = "a"', "interfaces"),
        ('plant = "bsm1"\ntitel = "a"', "sweeps"),
        ('states = {}\ntitel = "a"', "equilibria"),
        (FIT + "NH4 = { variable = 'effluent.S_NH', eror = 1 }", "fit-files"),
        (FIT + "NO3 = 'effluent.S_NO'", "fit-files"),
        (FIT + "NH4 = { variable = 'effluent.S_NH', unit = 'furlong' }", "fit-files"),
        (FIT + "NH4 = 'effluent.S_NH'\n[read]\nrename.NO3 = 'x'", "fit-files"),
        (FIT + "NH4 = 'effluent.S_NH5'", "shipped-matrices"),
    ],
)
def test_a_fault_in_a_file_names_its_page(tmp_path, text, page):
    (tmp_path / "lab.csv").write_text("time,NH4\n0.5,1\n1,2\n")
    (tmp_path / "file.toml").write_text(text)
    with pytest.raises(po.InputError, match=rf"\sSee docs/[\w-]+/{page}\.md\.$"):
        check(str(tmp_path / "file.toml"))


@pytest.mark.parametrize(
    ("heading", "read", "page"),
    [
        ("time,Q [furlong],S_NH", [], "influents"),
        ("time,Q,S_NHH", [], "influents"),
        ("time,apples,pears", [], "influents"),
        ("apples,Q,S_NH", [], "influents"),
        ("0,18000,30", [], "influents"),
        ("time,Q,S_NH", ["rename.flow=Q"], "influents"),
        ("time,Q,S_NH", ["rename.S_NH=pears"], "influents"),
        ("time,Q,S_NH", ["date=day-first"], "plant-keys"),
    ],
)
def test_a_fault_in_an_influent_names_its_page(tmp_path, heading, read, page):
    (tmp_path / "influent.csv").write_text(f"{heading}\n1,18000,30\n2,19000,31\n")
    with pytest.raises(po.InputError, match=rf"\sSee docs/[\w-]+/{page}\.md\.$"):
        check(str(tmp_path / "influent.csv"), read, "bsm1")
