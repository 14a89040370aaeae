"""Finds a plant's steady start in the quickest way that its partition allows, and remembers it."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path

import orjson

from pyorchestrator.errors import InputError, SimulationError
from pyorchestrator.files import cached, digest, source_digest
from pyorchestrator.master.assembly import Method, assemble
from pyorchestrator.master.cosimulation import Master, PlantState
from pyorchestrator.master.schedule import Schedule
from pyorchestrator.master.steady import SteadyState, search
from pyorchestrator.plant import Plant
from pyorchestrator.plant.bottles import refuse_steady_bottles
from pyorchestrator.plant.loading import resolve
from pyorchestrator.progress import Progress


def steady_start(
    master: Master, plant: Plant, method: Method, feeds: Mapping[str, Schedule], progress: Progress
) -> SteadyState:
    refuse_steady_bottles(plant)
    if any(runner.is_foreign for runner in master.runners):
        return search(master, plant, feeds, _built_in_start(plant, method, feeds, progress), progress)

    def make(folder: Path) -> None:
        # Tanks that recycle through the master need short steps, and have the same steady state.
        coarse = (
            Master(assemble(plant, replace(method, partition="groups"), progress))
            if method.partition == "units"
            else master
        )
        found = search(coarse, plant, feeds, PlantState(), progress)
        state = found.state if coarse is master else replace(found.state, links={})
        (folder / "steady.json").write_bytes(orjson.dumps(asdict(replace(found, state=state))))

    saved = cached("steady", _key(master, plant, method, feeds), make) / "steady.json"
    fields = orjson.loads(saved.read_bytes())
    return SteadyState(**fields | {"state": PlantState(**fields["state"])})


def _built_in_start(
    plant: Plant, method: Method, feeds: Mapping[str, Schedule], progress: Progress
) -> PlantState:
    """Return the steady state with the models that foreign FMUs replace, where the plant runs with those."""
    tables = plant.declaration.data
    units = {
        name: {key: value for key, value in unit.items() if key not in ("fmu", "foreign")}
        for name, unit in tables["units"].items()
    }
    try:
        built_in = resolve(replace(plant.declaration, data=tables | {"units": units}))
        method = replace(method, partition="groups", step=None)
        found = steady_start(Master(assemble(built_in, method, progress)), built_in, method, feeds, progress)
    except (InputError, SimulationError):
        return PlantState()
    return replace(found.state, links={})


def _key(master: Master, plant: Plant, method: Method, feeds: Mapping[str, Schedule]) -> str:
    """Hash everything that the steady state depends on."""
    tables = plant.declaration.data
    matrices = {
        matrix.name: matrix.declaration for unit in plant.units.values() for matrix in unit.ports.values()
    }
    return digest(
        repr([tables.get(name) for name in ("units", "kinetics", "groups")]),
        repr((plant.protocol.cycle, plant.is_long_run, method.partition, matrices)),
        repr([(runner.provenance, step, runner.tolerance) for runner, step in master.steps.items()]),
        *(repr(unit.interface.document.data) for unit in plant.units.values() if unit.interface),
        *(part for name, feed in feeds.items() for part in (name, feed.values.tobytes())),
        plant.library.digest,
        source_digest("units", "chemistry", "matrices", "cbim", "plant", "compiler/runtime", "fmi", "master"),
    )
