"""Plants as SSP packages."""

import zipfile
from pathlib import Path

import fmpy
import numpy as np
import pytest
from lxml import etree

import pyorchestrator as po
from pyorchestrator.archives.description import read_fmu
from pyorchestrator.fmi.ssp.parts import End, Transform
from pyorchestrator.fmi.ssp.structure import open_system
from pyorchestrator.fmi.ssp.writing import VARIANT, Draft, PackedFmu, Terminal, Wire
from tests.support.foreign import BOX, write_zip
from tests.support.importers import deviation
from tests.support.plants import ONE_TANK, RECYCLE, daily_wave, write

SCHEMA = Path(fmpy.__file__).with_name("ssp") / "schema" / "SystemStructureDescription.xsd"  # of SSP 1.0

# count = n + 10 on + 100 mode
COUNTER = {
    "modelDescription.xml": """<fmiModelDescription fmiVersion="2.0" modelName="Counter" guid="1">
    <CoSimulation modelIdentifier="Counter" canHandleVariableCommunicationStepSize="true"/>
    <TypeDefinitions><SimpleType name="Mode"><Enumeration>
      <Item name="slow" value="1"/><Item name="fast" value="2"/></Enumeration></SimpleType></TypeDefinitions>
    <ModelVariables>
    <ScalarVariable name="n" valueReference="0" causality="input"><Integer start="0"/></ScalarVariable>
    <ScalarVariable name="on" valueReference="1" causality="input"><Boolean start="false"/></ScalarVariable>
    <ScalarVariable name="mode" valueReference="2" causality="parameter" variability="tunable">
      <Enumeration declaredType="Mode" start="1"/></ScalarVariable>
    <ScalarVariable name="count" valueReference="3" causality="output"><Integer/></ScalarVariable>
    </ModelVariables><ModelStructure/></fmiModelDescription>""",
    "sources/counter.c": """#include <stddef.h>
    static int v[3] = {0, 0, 1};
    void *fmi2Instantiate() { return v; }
    #define IDLE(name) int fmi2##name() { return 0; }
    IDLE(FreeInstance) IDLE(SetupExperiment) IDLE(EnterInitializationMode) IDLE(ExitInitializationMode)
    IDLE(Terminate) IDLE(DoStep)
    #define ACCESS(name, step) int fmi2##name(void *c, unsigned *at, size_t n, int *x) \\
        { while (n--) step; return 0; }
    #define GET x[n] = at[n] < 3 ? v[at[n]] : v[0] + 10 * v[1] + 100 * v[2]
    ACCESS(SetInteger, v[at[n]] = x[n]) ACCESS(SetBoolean, v[at[n]] = x[n])
    ACCESS(GetInteger, GET) ACCESS(GetBoolean, GET)
    """,
}
COUNTED = f"""{ONE_TANK}
[protocol]
start = "cold"

[signals]
count = "counter.count"

[units.counter]
fmu = "Counter.fmu"
n = "tank.S_I"
on = "tank.S_I"
"""


def valid_structure(package):
    with zipfile.ZipFile(package) as archive:
        roots = [etree.fromstring(archive.read(name)) for name in ("SystemStructure.ssd", VARIANT)]
    for root in roots:
        etree.XMLSchema(file=str(SCHEMA)).assertValid(root)
    return roots[0]


@pytest.fixture(scope="module")
def works(tmp_path_factory):
    plant = write(tmp_path_factory.mktemp("works"), RECYCLE)
    po.export(plant, plant.with_suffix(".ssp"), outputs="second.S_NH", parameters={"protocol.step": 1})
    return plant


def test_a_package_is_valid_and_runs_as_the_plant_does(works, tmp_path):
    package, influent = works.with_suffix(".ssp"), daily_wave(tmp_path, 1)
    names = [component.get("name") for component in valid_structure(package).iter("{*}Component")]
    assert sorted(names) == sorted(fmu["name"] for fmu in po.load(works).steady().summary["fmus"])
    ours = po.load(works).run(influent=influent, partition="fused").streams["effluent"]
    theirs = po.run_ssp(package, influent=influent).signals[::15]
    assert deviation(theirs["effluent.S_I"], ours["S_I"]) < 0.005
    assert deviation(theirs["second.S_NH"], ours["S_NH"]) < 0.005


def test_the_variant_is_the_same_system(works, tmp_path):
    with zipfile.ZipFile(works.with_suffix(".ssp")) as archive:
        archive.extractall(tmp_path)
    with (
        open_system(tmp_path / VARIANT, {}) as variant,
        open_system(works.with_suffix(".ssp"), {}) as default,
    ):
        assert "influent.S_I" in default.inputs
        assert (variant.links, variant.inputs, variant.outputs) == (
            default.links,
            default.inputs,
            default.outputs,
        )


def test_libcosim_loads_it_and_carries_a_tracer_through(works, tmp_path):
    from libcosimpy.CosimExecution import CosimExecution
    from libcosimpy.CosimManipulator import CosimManipulator
    from libcosimpy.CosimObserver import CosimObserver

    execution = CosimExecution.from_ssp_file(str(works.with_suffix(".ssp")))
    manipulator, observer = CosimManipulator.create_override(), CosimObserver.create_last_value()
    assert execution.add_manipulator(manipulator) and execution.add_observer(observer)
    places = {
        variable.name.decode(): (fmu.index, [variable.reference])
        for fmu in execution.slave_infos()
        for variable in execution.slave_variables(fmu.index)
    }
    manipulator.slave_real_values(*places["influent.S_I"], [10.0])
    assert execution.step(720)
    assert execution.status().current_time == 43200 * 10**9
    (tmp_path / "step.csv").write_text("time,S_I\n0,10\n0.5,10\n")
    ours = (
        po.load(works)
        .run(days=0.5, influent=tmp_path / "step.csv", partition="fused")
        .streams["effluent"]["S_I"]
    )
    assert observer.last_real_values(*places["effluent.S_I"]) == pytest.approx([ours.iloc[-1]], rel=0.01)


@pytest.mark.parametrize(("fmi", "version"), [(2, "1.0"), (3, "2.0")])
def test_a_foreign_fmu_goes_into_a_package_but_not_into_an_fmu(tmp_path, fmi, version):
    plant = write(tmp_path, ONE_TANK)
    po.export(plant, tmp_path / "tank.fmu", units="tank", fmi=fmi)
    swapped = po.load(plant).with_parameters({"tank.fmu": str(tmp_path / "tank.fmu"), "tank.V": 1000})
    with pytest.raises(po.InputError, match="is an FMU already"):
        po.export(swapped, tmp_path / "works.fmu")
    po.export(swapped, tmp_path / "works.ssp")
    root = etree.fromstring(zipfile.ZipFile(tmp_path / "works.ssp").read("SystemStructure.ssd"))
    assert {root.get("version"), root.find(".//{*}ParameterSet").get("version")} == {version}
    (tmp_path / "step.csv").write_text("time,S_I\n0,10\n1,10\n")
    tracer = po.run_ssp(tmp_path / "works.ssp", influent=tmp_path / "step.csv").signals["effluent.S_I"]
    assert tracer.to_numpy() == pytest.approx(10 + 20 * np.exp(-tracer.index.to_numpy()), rel=1e-4)


def test_whole_numbers_and_booleans_keep_their_types(tmp_path):
    write_zip(tmp_path / "Counter.fmu", COUNTER)
    notes = po.export(write(tmp_path, COUNTED + "foreign.parameters.mode = 2"), tmp_path / "works.ssp")
    assert sum("libcosim refuses" in note for note in notes) == 2
    counter = valid_structure(tmp_path / "works.ssp").find(".//{*}Component[@name='counter']")
    found = {
        (
            etree.QName(holder).localname,
            holder.get("name"),
            etree.QName(holder[0]).localname,
            holder[0].get("value"),
        )
        for holder in counter.iter("{*}Connector", "{*}Parameter")
    }
    assert found == {
        ("Connector", "n", "Integer", None),
        ("Connector", "on", "Boolean", None),
        ("Connector", "count", "Integer", None),
        ("Parameter", "n", "Integer", "30"),
        ("Parameter", "on", "Boolean", "true"),
        ("Parameter", "mode", "Enumeration", "fast"),
    }
    assert set(po.run_ssp(tmp_path / "works.ssp", 0.05).signals["count"]) == {30 + 10 + 200}


def test_what_ssp_cannot_say_is_refused(tmp_path):
    write_zip(tmp_path / "Counter.fmu", COUNTER)
    scaled = write(tmp_path, COUNTED + 'foreign.variables.n = { name = "n", factor = 2 }')
    with pytest.raises(po.InputError, match=r"'counter.n' has a factor"):
        po.export(scaled, tmp_path / "works.ssp")
    po.export(write(tmp_path, ONE_TANK), tmp_path / "tank.fmu", units="tank")
    tuned = 'fmu = "tank.fmu"\nkLa = "tank.S_I"\nforeign.variables.kLa = "kinetics.b_H"\n[streams]'
    with pytest.raises(po.InputError, match=r"has its parameter 'kinetics.b_H' follow a signal"):
        po.export(write(tmp_path, ONE_TANK.replace("[streams]", tuned)), tmp_path / "works.ssp")


def test_arrays_enumerations_and_conversions_are_read_as_they_were_meant(tmp_path):
    path = write_zip(tmp_path / "Box.fmu", {"modelDescription.xml": BOX})
    fmu, draft = read_fmu(path), Draft("boxes", "", 60, 1)
    for name in "ab":
        draft.components[name] = PackedFmu(
            name, "", path.read_bytes(), fmu=fmu, values={"x[2]": 7, "count": 3}
        )
    pace, mode = (
        Terminal(component, name, kind, type="Enumeration", items=fmu.variables[name].items)
        for component, name, kind in (("a", "pace", "output"), ("b", "mode", "input"))
    )
    gap, array = (
        Terminal("a", "gap", "output", type="Float64"),
        Terminal("b", "x", "input", "", "Float64", (), ("2",)),
    )
    size, rise = (
        Terminal("a", "size", "local", type="Float64"),
        Terminal("b", "rise", "input", type="Float64"),
    )
    draft.wires += [Wire(pace, mode, Transform()), Wire(gap, array, Transform(), (), ("2",))]
    draft.wires.append(Wire(size, rise, Transform(0.001)))  # from l to degC: the FMUs' units do not count
    with open_system(write_zip(tmp_path / "boxes.ssp", draft.files()), {}) as system:
        assert system.elements["a"].values == {"x[1]": 0, "x[2]": 7, "count": 3}
        assert {str(goal): (origin, transform(5)) for goal, (origin, transform) in system.links.items()} == {
            "b.mode": (End("a", "pace"), 5),
            "b.x[2]": (End("a", "gap"), 5),
            "b.rise": (End("a", "size"), 0.005),
        }
