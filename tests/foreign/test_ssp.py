"""An SSP package of two basins in series, the second inside a subsystem."""

import json
import math

import pytest
from typer.testing import CliRunner

import pyorchestrator as po
from pyorchestrator.cli.app import app
from tests.support.foreign import FAULTS, write_basin, write_edited_basin, write_zip

SPACES = " ".join(
    f'xmlns:{prefix}="http://ssp-standard.org/SSP1/SystemStructure{name}"'
    for prefix, name in {
        "d": "Description",
        "c": "Common",
        "v": "ParameterValues",
        "m": "ParameterMapping",
    }.items()
)
VALUES = f"""<v:ParameterSet {SPACES} version="1.0" name="values"><v:Parameters>
  <v:Parameter name="half"><v:Real value="500000" unit="l"/></v:Parameter>
  <v:Parameter name="flow"><v:Real value="2000"/></v:Parameter>
  <v:Parameter name="first.inlet.S_NH"><v:Real value="30"/></v:Parameter>
  <v:Parameter name="unused"><v:Real value="1"/></v:Parameter>
</v:Parameters></v:ParameterSet>"""
STRUCTURE = f"""<d:SystemStructureDescription {SPACES} version="2.0" name="Basins"><d:System name="top">
<d:Connectors>
  <d:Connector name="flow" kind="input"><c:Real unit="m3/d"/></d:Connector>
  <d:Connector name="ammonium" kind="output"><c:Real unit="kg/m3"/></d:Connector>
</d:Connectors>
<d:ParameterBindings><d:ParameterBinding source="resources/my%20values.ssv"><d:ParameterMapping>
  <m:ParameterMapping version="1.0"><m:MappingEntry source="half" target="inner.second.V">
    <c:LinearTransformation factor="2"/></m:MappingEntry>
    <m:MappingEntry source="flow" target="flow"/><m:MappingEntry source="unused" target="nothing"/>
    <m:MappingEntry source="first.inlet.S_NH" target="first.inlet.S_NH"/></m:ParameterMapping>
</d:ParameterMapping></d:ParameterBinding></d:ParameterBindings>
<d:Elements>
  <d:System name="inner">
    <d:Connectors>
      <d:Connector name="q" kind="input"/><d:Connector name="u" kind="input"/>
      <d:Connector name="y" kind="output"><c:Real unit="g/m3"/></d:Connector>
    </d:Connectors>
    <d:Elements><d:Component name="second" source="resources/Basin.fmu" implementation="ModelExchange">
      <d:ParameterBindings><d:ParameterBinding><d:ParameterValues><v:ParameterSet><v:Parameters>
        <v:Parameter name="V"><v:Real value="7"/></v:Parameter>
      </v:Parameters></v:ParameterSet></d:ParameterValues></d:ParameterBinding></d:ParameterBindings>
    </d:Component></d:Elements>
    <d:Connections>
      <d:Connection startConnector="q" endElement="second" endConnector="inlet.Q"/>
      <d:Connection startElement="second" startConnector="inlet.S_NH" endConnector="u"/>
      <d:Connection startElement="second" startConnector="outlet.S_NH" endConnector="y"/>
    </d:Connections>
  </d:System>
  <d:Component name="first" source="resources/Basin.fmu"/>
</d:Elements>
<d:Connections>
  <d:Connection startConnector="flow" endElement="first" endConnector="inlet.Q"/>
  <d:Connection startElement="first" startConnector="outlet.Q" endElement="inner" endConnector="q"/>
  <d:Connection startElement="first" startConnector="outlet.S_NH" endElement="inner" endConnector="u">
    <c:LinearTransformation factor="0.5"/></d:Connection>
  <d:Connection startElement="inner" startConnector="y" endConnector="ammonium"/>
</d:Connections>
</d:System><d:DefaultExperiment stopTime="86400"/></d:SystemStructureDescription>"""


def package(folder, structure=STRUCTURE):
    files = {"resources/Basin.fmu": write_basin(folder).read_bytes(), "resources/my values.ssv": VALUES}
    return write_zip(folder / "basins.ssp", files | {"SystemStructure.ssd": structure})


def after(residence_times):
    """Half of 30 g/m3, in kg/m3, after two like basins."""
    return 0.015 * (1 - (1 + residence_times) * math.exp(-residence_times))


@pytest.mark.parametrize("version", ["1.0", "2.0"])
def test_hierarchy_bindings_transformations_and_units(tmp_path, version):
    file = package(tmp_path, STRUCTURE.replace('version="2.0"', f'version="{version}"'))
    result = po.run_ssp(file, step=1)
    assert result.signals.index[-1] == 1
    assert result.signals["ammonium"].iloc[-1] == pytest.approx(after(2), rel=1e-3)
    assert [each["fmi"] for each in result.summary["fmus"]] == ["2.0 model-exchange", "2.0 co-simulation"]


def test_the_command_with_a_table_of_inputs_and_a_setting(tmp_path):
    (tmp_path / "in.csv").write_text("time [h],flow [m3/h]\n0,0\n12,250\n")
    words = ["run", package(tmp_path), "--influent", tmp_path / "in.csv", "--set", "first.inlet.S_NH=60"]
    outcome = CliRunner().invoke(app, [*map(str, words), "--step", "0.5", "--out", str(tmp_path / "out")])
    assert outcome.exit_code == 0, outcome.output
    head, *rows = (tmp_path / "out/signals.csv").read_text().splitlines()
    assert head == "time [s],ammonium [kg/m3]"
    assert list(map(float, rows[-1].split(","))) == pytest.approx([43200, 2 * after(1.5)], rel=2e-3)
    assert "Each FMU took 3 steps" in CliRunner().invoke(app, ["check", str(tmp_path / "basins.ssp")]).output


def test_an_integer_holds_between_the_rows_of_a_table(tmp_path):
    """A line from 0 to 8 would pass the number with which the basin crashes."""
    old = "causality='parameter'><Integer"
    write_edited_basin(tmp_path, (old, "causality='input' variability='discrete'><Integer"))
    (
        tmp_path / "a.ssd"
    ).write_text(f"""<d:SystemStructureDescription {SPACES} version="1.0" name="a"><d:System>
    <d:Connectors><d:Connector name="n" kind="input"/></d:Connectors>
    <d:Elements><d:Component name="b" source="Basin.fmu"/></d:Elements>
    <d:Connections><d:Connection startConnector="n" endElement="b" endConnector="fault"/></d:Connections>
    </d:System></d:SystemStructureDescription>""")
    (tmp_path / "in.csv").write_text(f"time,n\n0,0\n1,{FAULTS['leak']}\n")
    assert (
        po.run_ssp(tmp_path / "a.ssd", step=60, influent=tmp_path / "in.csv").signals["b.age"].iloc[-1]
        == 86400
    )


def test_a_table_whose_time_may_be_seconds_is_refused(tmp_path):
    (tmp_path / "in.csv").write_text("time,flow\n0,0\n900,250\n1800,250\n")
    with pytest.raises(po.InputError, match=r"in.csv: row 1: its time rises by 900 in a row.*'time \[s\]'"):
        po.run_ssp(package(tmp_path), 0.01, influent=tmp_path / "in.csv")


def test_a_crash_keeps_the_results_and_an_end_is_no_failure(tmp_path):
    values = {"first.fault": FAULTS["crash"], "first.fault_time": 43200}
    with pytest.raises(po.SimulationError, match=r"at 43200 s, 'first' \(Basin.fmu\): it crashed"):
        po.run_ssp(package(tmp_path), step=60, parameters=values, out=tmp_path)
    assert json.loads((tmp_path / "incomplete/summary.json").read_text())["window"] == [0, 0.5]
    summary = po.run_ssp(
        package(tmp_path), step=60, parameters=values | {"first.fault": FAULTS["end"]}
    ).summary
    assert summary["warnings"] == ["at 43200 s, 'first' (Basin.fmu): it has ended the simulation."]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"first" source="resources', '"first" source="..', "names '../Basin.fmu', which lies outside"),
        ('"first" source="resources', '"first" source="file:', "which lies outside the package"),
        ("my%20values", "other", "names 'resources/other.ssv', which is missing"),
        ('"outlet.Q"', '"outlet.q"', "connects 'first.outlet.q', which it lacks"),
        ('endConnector="q"', 'endConnector="u"', "connects both 'first.outlet.Q' and 'first.outlet.S_NH'"),
        ('unit="kg/m3"', 'unit="K"', "'ammonium': 'g/m3' does not convert to 'K'"),
        ('stopTime="86400"', "", "does not say how long it runs. Give --days"),
        ('stopTime="86400"', 'stopTime="1e15"', "would record over 100,000,000 values"),
        ('factor="2"', 'factor="two"', "has 'two' where a finite number belongs"),
        (
            "<d:SystemStructureDescription",
            "<!DOCTYPE a []><d:SystemStructureDescription",
            "declares XML entities",
        ),
    ],
)
def test_a_faulty_package(tmp_path, old, new, message):
    with pytest.raises(po.InputError, match=f"basins.ssp: .*{message}"):
        po.run_ssp(package(tmp_path, STRUCTURE.replace(old, new)))
