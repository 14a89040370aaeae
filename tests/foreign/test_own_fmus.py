"""Our own FMUs, swapped back in as if another tool had made them."""

import pytest

import pyorchestrator as po
from pyorchestrator.plant.partition import divide
from tests.support import faulty
from tests.support.plants import write


@pytest.fixture(scope="module")
def digester(tmp_path_factory):
    po.export("bsm2", path := tmp_path_factory.mktemp("digester") / "digester.fmu", units="digester")
    return path


def test_a_swapped_digester_keeps_the_indices_of_bsm2(digester):
    model = po.load("bsm2").with_parameters({"digester.V": 3000, "adm1.k_dis": 0.4})
    expected, result = model.run(14), model.run(14, swap={"digester": digester})
    assert result.indices == pytest.approx(expected.indices, rel=5e-4)
    assert result.summary["warnings"] == expected.summary["warnings"]
    for quantity in ("COD", "N"):
        terms = result.summary["ledger"][quantity]["units"]["digester"]
        assert abs(terms["residual"]) < 1e-5 * terms["in"]


@pytest.mark.parametrize("partition", ["groups", "fused"])
def test_the_group_is_split_around_it(digester, partition):
    plant = po.load("bsm2").with_parameters({"digester.fmu": str(digester)}).plant
    parts = [[unit.name for unit in part.units] for part in divide(plant, partition)]
    assert ["digester"] in parts
    assert ["to_asm1", "dewatering", "storage"] in parts
    assert len(parts) == {"groups": 4, "fused": 3}[partition]


def test_another_model_takes_the_place_of_an_inherited_fmu(digester, tmp_path):
    (tmp_path / "a.toml").write_text(f"extends = 'bsm2'\nunits.digester.fmu = '{digester}'")
    (tmp_path / "b.toml").write_text("extends = 'a.toml'\nunits.digester.model = 'Reactors.Digester'")
    assert po.load(tmp_path / "a.toml").plant.units["digester"].foreign
    assert not po.load(tmp_path / "b.toml").plant.units["digester"].foreign


def test_a_mixer_is_fed_through_its_inputs_and_not_its_like_named_variables(tmp_path):
    po.export("bsm1", file := tmp_path / "mixer.fmu", units="tank_feed")
    ties = po.load("bsm1").with_parameters({"tank_feed.fmu": str(file)}).plant.units["tank_feed"].foreign.ties
    assert ties["inlet[2].c[10]"].variable.name == "inlet_2.S_NH"


@pytest.mark.long
@pytest.mark.parametrize(
    ("unit", "model"),
    [
        ("to_asm1", "Converters.ADM1ToASM1"),
        ("thickener", "Separators.Thickener"),
    ],
)
def test_the_ledger_blames_a_broken_fmu_and_not_a_sound_one(tmp_path, unit, model):
    package = faulty.write_package(tmp_path)
    text = f"extends = 'bsm2'\npackages = ['{package}']\nunits.{unit}.model = 'Faulty.{model}'"
    po.export(write(tmp_path, text), broken := tmp_path / "broken.fmu", units=unit)
    po.export("bsm2", sound := tmp_path / "sound.fmu", units=unit)
    plant = po.load("bsm2").with_parameters({"protocol.start": "cold"})
    of_sound, of_broken = (
        [warning for warning in plant.run(0.5, swap={unit: fmu}).warnings if "nothing explains" in warning]
        for fmu in (sound, broken)
    )
    assert of_sound == []
    assert [warning.split(",")[0].split()[:2] for warning in of_broken] == [[f"'{unit}'", "loses"]]
