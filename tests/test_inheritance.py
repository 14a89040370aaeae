"""`extends` works alike in plant, matrix and interface files."""

import pytest

from pyorchestrator.cbim import load_interface
from pyorchestrator.errors import InputError
from pyorchestrator.matrices import load_matrix
from pyorchestrator.plant import load_plant

KINDS = pytest.mark.parametrize(
    ("load", "shipped"), [(load_plant, "bsm1"), (load_matrix, "asm1"), (load_interface, "asm1-sharon")]
)


def write(folder, name, parent, text=""):
    path = folder / name
    path.parent.mkdir(exist_ok=True)
    path.write_text(f"format = 1\nextends = {parent!r}\n{text}")
    return path


def fault(load, path):
    with pytest.raises(InputError) as raised:
        load(path)
    return str(raised.value)


@KINDS
@pytest.mark.parametrize(
    ("parent", "text", "line", "words"),
    [
        ("nowhere.toml", "", 2, "'nowhere.toml' is neither a file nor a shipped"),
        (3, "", 2, "must be the name or the path of"),
        ("parent.toml", "", 2, "goes in a circle"),
        (None, "\ncolour = 1", 4, "unknown key 'colour'"),
    ],
)
def test_a_fault_in_a_parent_is_placed_there(tmp_path, load, shipped, parent, text, line, words):
    write(tmp_path, "parent.toml", parent or shipped, text)
    message = fault(load, write(tmp_path, "child.toml", "parent.toml"))
    assert message.startswith(f"{tmp_path / 'parent.toml'}:{line}: ")
    assert words in message


@KINDS
def test_a_chain_has_up_to_eight_ancestors_and_each_path_counts_from_its_own_file(tmp_path, load, shipped):
    write(tmp_path, "1/file.toml", shipped, 'title = "Not inherited"')
    for level in range(2, 10):
        write(tmp_path, f"{level}/file.toml", f"../{level - 1}/file.toml")
    assert load(tmp_path / "8/file.toml").title == "file"
    assert "past 8 files" in fault(load, tmp_path / "9/file.toml")


def test_a_unit_merges_key_by_key_and_a_new_kind_displaces_the_old(tmp_path):
    text = 'units.tank5.V = 900\nunits.to_adm1.interface = "asm1-adm1"'
    before = load_plant("bsm2").declaration.data["units"]
    after = load_plant(write(tmp_path, "plant.toml", "bsm2", text)).declaration.data["units"]
    assert after["tank5"] == before["tank5"] | {"V": 900}
    assert after["to_adm1"].keys() ^ before["to_adm1"].keys() == {"model", "interface"}


def test_a_component_merges_key_by_key_and_a_formula_displaces_mass_fractions(tmp_path):
    text = 'components.S_I.formula = "C6H12O6"\ncomponents.X_I.content.P = 0.02'
    components = load_matrix(write(tmp_path, "matrix.toml", "asm1", text)).declaration["components"]
    assert components["S_I"].keys() == {"description", "unit", "formula", "start", "nominal"}
    assert components["X_I"]["content"] == {"N": "i_XP", "P": 0.02}


def test_an_entry_of_an_interface_replaces_the_inherited_one_whole(tmp_path):
    text = 'transformations.X_BA = { to = { X_amm = 1 }, per = "destination" }\nparameters.f_amm.value = 0.5'
    data = load_interface(write(tmp_path, "interface.toml", "asm1-sharon", text)).document.data
    assert data["transformations"]["X_BA"]["to"] == {"X_amm": 1}
    assert data["parameters"]["f_amm"] == {"value": 0.5}
    assert data["transformations"]["S_O"] == {"to": "O2", "per": "destination"}
