"""Our FMUs as another tool sees them. FMPy and its SUNDIALS are the independent side."""

import fmpy
import numpy as np
import pytest
from fmpy.fmi2 import FMU2Model, FMU2Slave
from fmpy.validation import validate_fmu

import pyorchestrator as po
from pyorchestrator.api.building import build

DAY = 86400


@pytest.fixture(scope="module")
def groups():
    """Each FMU of the main job, with the inputs and parameters that it has in the running plant."""
    plant = "bsm2-sharon-anammox"
    simulation = po.load(plant).with_parameters({"protocol.start": "cold"}).simulation(1, compiler="embedded")
    simulation.step(120)
    components = {runner.name: runner.component for runner in simulation._run.master.runners}
    found = {}
    for file, built in build([plant], compiler="embedded").items():
        variables = fmpy.read_model_description(str(built.path)).modelVariables
        names = [each.name for each in variables if each.causality in ("input", "parameter")]
        found[file.stem] = (
            str(built.path),
            dict(zip(names, components[file.stem].instance.get(names), strict=True)),
        )
    return found


GROUPS = pytest.mark.parametrize("name", ["water_line", "sludge_line", "sharon", "anammox"])


def opened(path, values, kind):
    description = fmpy.read_model_description(path)
    fmu = kind(
        guid=description.guid,
        unzipDirectory=fmpy.extract(path),
        modelIdentifier=description.coSimulation.modelIdentifier,
    )
    references = {each.name: each.valueReference for each in description.modelVariables}
    fmu.instantiate()
    fmu.setupExperiment(startTime=0)
    fmu.setReal([references[name] for name in values], list(values.values()))
    fmu.enterInitializationMode()
    fmu.exitInitializationMode()
    return fmu, description


@GROUPS
def test_it_is_valid(groups, name):
    assert validate_fmu(groups[name][0]) == []


@GROUPS
def test_co_simulation_agrees_with_model_exchange_under_sundials(groups, name):
    path, values = groups[name]
    states = [each.variable.derivative for each in fmpy.read_model_description(path).derivatives]
    names = [state.name for state in states if not state.unbounded]
    ours, theirs = (
        fmpy.simulate_fmu(
            path,
            fmi_type=kind,
            start_values=values,
            output=names,
            stop_time=DAY / 4,
            output_interval=300,
            relative_tolerance=1e-8,
        )[-1].tolist()
        for kind in ("CoSimulation", "ModelExchange")
    )
    np.testing.assert_allclose(ours, theirs, rtol=1e-4, atol=1e-6)


@GROUPS
def test_directional_derivatives_match_differences(groups, name):
    fmu, description = opened(*groups[name], FMU2Model)
    knowns = [each.variable.derivative for each in description.derivatives]
    knowns += [each for each in description.modelVariables if each.causality == "input"]
    references = [each.valueReference for each in knowns]
    unknowns = [each.variable.valueReference for each in description.derivatives + description.outputs]
    random = np.random.default_rng(1)
    point = np.array(fmu.getReal(references)) * random.uniform(0.95, 1.05, len(knowns))  # off the kinks
    seed = point * random.uniform(-1, 1, len(knowns))

    def at(share):
        fmu.setReal(references, point + share * seed)
        return np.array(fmu.getReal(unknowns))

    differences, size = (at(1e-6) - at(-1e-6)) / 2e-6, np.abs(at(0))
    exact = np.array(fmu.getDirectionalDerivative(unknowns, references, seed))
    assert np.all(np.abs(exact - differences) <= 1e-4 * (np.abs(exact) + size) + 1e-14)


def test_a_restored_state_repeats_to_the_bit(groups):
    fmu, description = opened(*groups["sharon"], FMU2Slave)
    everything = [each.valueReference for each in description.modelVariables]
    fmu.doStep(0, 1000)
    saved = fmu.serializeFMUState(fmu.getFMUState())
    fmu.doStep(1000, DAY)
    first = fmu.getReal(everything)
    fmu.setFMUState(fmu.deserializeFMUState(saved))
    fmu.doStep(1000, DAY)
    assert fmu.getReal(everything) == first
