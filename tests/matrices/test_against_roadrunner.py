"""The same batch in our FMU and in libroadrunner, which shares no code with it."""

from pathlib import Path

import libsbml
import numpy as np
import pytest
import roadrunner

import pyorchestrator as po
from pyorchestrator.matrices import load_matrix
from pyorchestrator.matrices.sbml import to_sbml
from tests.support.models import compile_model, simulate

STEPS = 10
NO_FLOW = {"inlet.Q": 0, "inlet.T": 15}


def batch(sbml, names, duration, values):
    runner = roadrunner.RoadRunner(sbml)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-11, 1e-13
    for name, value in values.items():
        runner[name] = value
    return np.array(runner.simulate(0, duration, STEPS + 1, [f"[{name}]" for name in names]))


@pytest.mark.parametrize(
    ("name", "model", "days", "T", "start"),
    [
        ("asm1", "Reactors.StirredTank", 0.05, 12, {"S_O": 60, "S_S": 50, "S_NH": 25, "S_NO": 15}),
        ("anammox", "Reactors.Anammox", 0.5, 33, {"S_O": 5, "S_NO2": 60, "S_S": 30}),
    ],
)
def test_an_exported_batch_matches_our_fmu(name, model, days, T, start):
    matrix = load_matrix(name)
    c = [start.get(component.name, component.start) for component in matrix.components]
    ours = simulate(compile_model(model), NO_FLOW | {"c": c, "T": T}, days, ["c"], STEPS, tolerance=1e-10)[
        "c"
    ]
    theirs = batch(
        to_sbml(matrix), matrix.names, days, {f"[{key}]": value for key, value in start.items()} | {"T": T}
    )
    assert ours == pytest.approx(theirs, rel=1e-5, abs=1e-8)
    assert ours[-1, matrix.names.index("S_O")] < 1e-3  # the batch has passed from aerobic to anoxic


def in_a_tank(path, folder):
    (folder / "plant.toml").write_text(
        f"""protocol = {{ start = "cold", days = 2, tolerance = 1e-9 }}
        sources.influent = {{ matrix = '{path}', constant = {{ Q = 0, T = 15 }} }}
        streams.effluent = "tank"
        units.tank = {{ model = "Reactors.StirredTank", inlet = "influent" }}"""
    )
    return po.load(folder / "plant.toml").run(out=folder / "out")


def test_a_foreign_model_runs_in_a_tank_as_it_does_in_its_own_units(tmp_path):
    path = Path(__file__).parent / "data" / "enzyme.xml"
    state = in_a_tank(path, tmp_path).state
    theirs = batch(path.read_text(), ["S", "P", "Q", "E"], 48, {})[-1]
    assert [state[f"tank.{name}"] for name in ("S", "P", "Q_", "E")] == pytest.approx(theirs, rel=1e-5)


def foreign_model(folder, starts, reactions):
    """Write SBML as another tool would. `reactions` maps "A > B" to its rate."""
    document = libsbml.SBMLDocument(3, 2)
    model = document.createModel()
    tank = model.createCompartment()
    tank.initDefaults()
    tank.setId("tank")
    tank.setSize(1)
    for name, start in starts.items():
        species = model.createSpecies()
        species.initDefaults()
        species.setId(name)
        species.setCompartment("tank")
        species.setInitialConcentration(start)
    for index, (equation, rate) in enumerate(reactions.items()):
        reaction = model.createReaction()
        reaction.setId(f"r{index}")
        reaction.setReversible(True)
        for side, add in zip(equation.split(">"), (reaction.addReactant, reaction.addProduct), strict=True):
            for name in side.split():
                add(model.getSpecies(name))
        reaction.createKineticLaw().setMath(libsbml.parseL3Formula(rate))
    (folder / "model.xml").write_text(libsbml.writeSBMLToString(document))
    return folder / "model.xml"


def test_a_foreign_species_that_crosses_zero_is_followed_and_named(tmp_path):
    """A is used up at a constant rate, and then takes B below zero too. C only tends to zero."""
    starts = {"A": 1, "B": 0, "C": 1, "D": 0}
    path = foreign_model(tmp_path, starts, {"A >": "2", "> B": "A", "C > D": "sqrt(C)*C/(1 + B^2) - 0.1*D"})
    assert [component.name for component in load_matrix(path).components if component.signed] == ["A", "B"]
    result = in_a_tank(path, tmp_path)
    ours = [result.state[f"tank.{name}"] for name in starts]
    assert ours[:2] == pytest.approx([1 - 2 * 2, 2 - 2**2], rel=1e-6)  # A = 1 - 2t, and B = t - t²
    assert ours == pytest.approx(batch(path.read_text(), starts, 2, {})[-1], rel=1e-5)
    assert [text[:21] for text in result.warnings if "is negative" in text] == [
        "'tank': A is negative",
        "'tank': B is negative",
    ]
