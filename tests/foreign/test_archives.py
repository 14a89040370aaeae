"""Archives and XML that are refused."""

import stat
import zipfile

import pytest

import pyorchestrator as po
from pyorchestrator.archives import screening
from pyorchestrator.archives.description import read_fmu
from tests.support.foreign import BOX, basin_description, load_plant, write_basin, write_zip


@pytest.mark.parametrize(
    "name", ["../out.txt", "resources/../../out.txt", "/out.txt", "..\\out.txt", "C:/out.txt"]
)
def test_a_path_outside_the_folder(tmp_path, name):
    with pytest.raises(po.InputError, match=r"Basin.fmu: holds .* can leave its folder"):
        read_fmu(write_basin(tmp_path, {name: "x"}))
    with pytest.raises(po.InputError, match=r"a.ssp: holds .* can leave its folder"):
        po.run_ssp(write_zip(tmp_path / "a.ssp", {name: "x"}))


def test_a_link(tmp_path):
    with zipfile.ZipFile(write_basin(tmp_path), "a") as archive:
        link = zipfile.ZipInfo("resources/link")
        link.external_attr = stat.S_IFLNK << 16
        archive.writestr(link, "..")
    with pytest.raises(po.InputError, match="a path or link that can leave its folder"):
        load_plant(tmp_path)


def test_an_absurd_size(tmp_path, monkeypatch):
    monkeypatch.setattr(screening, "MODEST_BYTES", 10**6)
    with pytest.raises(po.InputError, match="would unpack to 5 MB, which is absurd"):
        read_fmu(write_basin(tmp_path, {"resources/zeros": bytes(5 * 10**6)}))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", ["modelDescription.xml", "sources/buildDescription.xml"])
def test_xml_entities(tmp_path, name, encoding):
    text = '<!DOCTYPE a [<!ENTITY word "Basin">]>' + basin_description().replace(
        'Name="Basin"', 'Name="&word;"'
    )
    with pytest.raises(po.InputError, match=f"Basin.fmu: {name}: declares XML entities"):
        read_fmu(write_basin(tmp_path, {name: text.encode(encoding)}))


@pytest.mark.parametrize(
    ("description", "message"),
    [
        (None, "has no modelDescription.xml at its top"),
        ("<fmiModelDescription", "is not well-formed XML"),
        ('<fmiModelDescription fmiVersion="1.0"/>', "is for FMI version '1.0'. Export it for FMI 2.0 or 3.0"),
        ('<fmiModelDescription fmiVersion="2.0"/>', "has a faulty model description"),
        (
            basin_description().replace('Identifier="Basin"', 'Identifier="../x"'),
            "modelIdentifier that cannot",
        ),
        (basin_description().replace("'basin.c'", "'../../x.c'"), "lists a source file outside its folder"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_faulty_description(tmp_path, description, message):
    write_basin(tmp_path, {"modelDescription.xml": description})
    with pytest.raises(po.InputError, match=message):
        load_plant(tmp_path).run()


def test_a_file_that_is_missing_or_no_archive(tmp_path):
    with pytest.raises(po.InputError, match=r"Basin.fmu: cannot be read"):
        load_plant(tmp_path)
    (tmp_path / "Basin.fmu").write_text("version https://git-lfs")
    with pytest.raises(po.InputError, match=r"Basin.fmu: is no zip archive"):
        load_plant(tmp_path)


def test_fmi_3_aliases_and_arrays_that_a_parameter_sizes(tmp_path):
    """An alias must not be a second input, whose start value would overwrite the first's."""
    description = """<fmiModelDescription fmiVersion="3.0" modelName="m" instantiationToken="1">
    <CoSimulation modelIdentifier="m"/><ModelVariables>
    <UInt64 name="n" valueReference="1" causality="structuralParameter" variability="fixed" start="1"/>
    <Float64 name="force" valueReference="2" causality="input" start="0"><Alias name="mass.f"/></Float64>
    <Float64 name="u" valueReference="3" causality="input" start="4"><Dimension valueReference="1"/></Float64>
    </ModelVariables><ModelStructure/></fmiModelDescription>"""
    fmu = read_fmu(write_zip(tmp_path / "m.fmu", {"modelDescription.xml": description}), {"n": 2})
    assert {each.name: each.start for each in fmu.having("input")} == {"force": 0, "u[1]": 4, "u[2]": 4}
    assert fmu.variables["mass.f"].reference == 2


@pytest.mark.parametrize(
    ("spelling", "can_save"), [("true", True), ("1", True), ("false", False), ("0", False)]
)
def test_a_capability_may_be_a_word_or_a_digit(tmp_path, spelling, can_save):
    flags = (
        f'canGetAndSetFMUState="{spelling}" canSerializeFMUState="{spelling}" maxOutputDerivativeOrder="1"'
    )
    description = BOX.replace("<CoSimulation ", f"<CoSimulation {flags} ")
    fmu = read_fmu(write_zip(tmp_path / "Box.fmu", {"modelDescription.xml": description}))
    kind = fmu.kinds["co-simulation"]
    assert kind.can_save == can_save
    assert "maxOutputDerivativeOrder" not in kind.capabilities
