"""A run's state on disk, to resume it or to start another from it. It is a zip of JSON and raw samples."""

import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

import numpy as np
import orjson

from pyorchestrator.documents import format_fault
from pyorchestrator.errors import InputError
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.component import without_private
from pyorchestrator.master.cosimulation import PlantState
from pyorchestrator.master.cycles import in_words, usual_interval
from pyorchestrator.master.run import Run, Snapshot
from pyorchestrator.master.spool import ROWS_IN_MEMORY, SAMPLE, Spool
from pyorchestrator.plant import Pin

FORMAT = 2
FILE = "checkpoint.zip"
INCOMPLETE = "incomplete"  # the folder, inside the output folder, of a run that stopped
MOST_STATE_BYTES = 200_000_000
SAME_INFLUENT = 1e-6  # relative, in each load
_TIMING = "interval or window"
_NOISE_STATE = "angle"  # of Control.Noise, which its seed starts


def write_checkpoint(run: Run, snapshot: Snapshot, path: Path) -> None:
    contents = {
        "format": FORMAT,
        "identity": _identity(run),
        "days": run.length / DAY,
        "plant": asdict(snapshot.plant),
        "influent": _influent_until(run, snapshot.plant.time),
        "marks": [
            [time, [[pin.unit, pin.name, value.tolist()] for pin, value in accounts.items()]]
            for time, accounts in snapshot.marks.items()
        ],
        "control": snapshot.control,
        "probes": [[pin.unit, pin.name] for pin in run.probes],
        "inputs": [[pin.unit, pin.name, value] for pin, value in snapshot.inputs.items()],
    }
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr(zipfile.ZipInfo("state.json"), orjson.dumps(contents), zipfile.ZIP_DEFLATED)
        for index, (runner, extents) in enumerate(zip(run.master.runners, snapshot.samples, strict=True)):
            if runner.spool:
                with archive.open(zipfile.ZipInfo(f"blocks{index}.bin"), "w", force_zip64=True) as file:
                    runner.spool.dump(extents, file)


def read_final_state(folder: Path, run: Run) -> PlantState:
    """Return the state in which another run ended. Units that it lacks keep their start values."""
    with _opened(folder) as (path, _, contents):
        state, matrices = PlantState(**contents["plant"]), contents["identity"]["matrices"]
        parameters, present_matrices = contents["identity"]["parameters"], _matrices(run)
        fitting = {
            name: _reseeded(values, parameters[name], run.plant.units[name].values)
            for name, values in state.units.items()
            if name in present_matrices and matrices.get(name) == present_matrices[name]
        }
    if not fitting:
        raise InputError(
            f"has none of the units of '{run.plant.name}'. Start from a run of a like plant.", path
        )
    run.started_from = folder
    run.warnings += _cold_starts(run, fitting, path)
    same_partition = contents["identity"]["components"] == _identity(run)["components"]
    same_links = same_partition and len(fitting) == len(state.units)
    units = {name: without_private(values) for name, values in fitting.items()}
    return replace(state, units=units, links=state.links if same_links else {})


def _cold_starts(run: Run, saved: Mapping[str, Mapping[str, Any]], path: Path) -> Iterator[str]:
    levels = run.master.level_pins
    if fresh := dict.fromkeys(pin.unit for pin in levels if pin.unit not in saved):
        yield f"{path} has no state for {', '.join(fresh)}, so they start cold."
    for name, state in saved.items():
        takes_any = any(Pin(name, key) in levels for key in state)
        if run.plant.units[name].foreign and without_private(state) and not takes_any:
            yield f"the FMU of '{name}' takes none of the states in {path}, so it starts from its own."


def _reseeded(
    state: dict[str, float], saved: Mapping[str, Any], values: Mapping[str, Any]
) -> dict[str, float]:
    """A unit with another seed starts its noise anew, or the seed would have no effect."""
    seeds = [name for name in {*saved, *values} if name.rpartition(".")[2] == "seed"]
    if all(saved.get(name) == values.get(name) for name in seeds):
        return state
    return {name: value for name, value in state.items() if name.rpartition(".")[2] != _NOISE_STATE}


def saved_days(folder: Path) -> float:
    with _opened(folder) as (_, _, contents):
        return float(contents["days"])


def resume(folder: Path, run: Run) -> None:
    with _opened(folder) as (path, archive, contents):
        _keep_interval(run, contents["identity"][_TIMING][:1], path)
        for key, value in _identity(run).items():
            if contents["identity"].get(key) != value:
                fix = "Give the same plant and options, or use --start to take over the state alone."
                raise InputError(f"comes from a run with other {key}. {fix}", path)
        state = PlantState(**contents["plant"])
        if max(state.times.values()) >= run.length:
            raise InputError(f"has reached day {state.time / DAY:g} already. Give more --days.", path)
        for name, total in _influent_until(run, state.time).items():
            if not np.allclose(total, contents["influent"][name], rtol=SAME_INFLUENT, atol=0):
                fix = "Give the same --influent and --set, or use --start to take over the state alone."
                raise InputError(
                    f"comes from a run whose '{name}' differs before day {state.time / DAY:g}. {fix}", path
                )
        run.notes.append(
            f"the run resumes on day {state.time / DAY:g}, and upsets such as an overloaded settler or "
            f"membrane are looked for only from then. For earlier ones, see the warnings in {path.parent}."
        )
        # The saved samples have only these probes.
        run.probes = [Pin(*probe) for probe in contents.get("probes", ())]
        run.watch()
        for index, runner in enumerate(run.master.runners):
            if runner.spool:
                _load_samples(archive, contents["format"], index, runner.spool)
        marks = {
            time: {Pin(unit, name): np.array(value) for unit, name, value in rows}
            for time, rows in contents["marks"]
        }
        inputs = {Pin(unit, name): value for unit, name, value in contents["inputs"]}
        run.restore(Snapshot(state, marks, run.sample_extents(), contents["control"], inputs))


def _load_samples(archive: zipfile.ZipFile, version: int, index: int, spool: Spool) -> None:
    if version == 1:  # plain rows
        with archive.open(f"samples{index}.bin") as file:
            while piece := file.read(ROWS_IN_MEMORY * spool.width * SAMPLE.itemsize):
                spool.extend(np.frombuffer(piece, SAMPLE).reshape(-1, spool.width))
    else:
        with archive.open(f"blocks{index}.bin") as file:
            spool.load(file)


def _keep_interval(run: Run, saved: list[int], path: Path) -> None:
    """Keep an older checkpoint's interval, which ignored timers. A run's samples must be evenly spaced."""
    if saved == [usual := usual_interval(run.between_rows)] and usual != run.interval:
        run.sample_every(usual)
        run.warnings.append(
            f"{path} has a sample every {in_words(usual)}, and a timer switches between those, so the means "
            "may be off. For closer samples, use --start in place of --resume."
        )


def _influent_until(run: Run, time: int) -> dict[str, list[float]]:
    """A longer file may take a run further, but the days so far must be the same."""
    return {name: schedule.total(0, time).tolist() for name, schedule in run.schedules.items()}


def _matrices(run: Run) -> dict[str, list[str]]:
    return {name: list(unit.matrix.names if unit.matrix else ()) for name, unit in run.plant.units.items()}


def _identity(run: Run) -> dict[str, Any]:
    """Describe what must be the same for a run to go on as if it had never stopped."""
    plant = run.plant
    return {
        "components": [[unit.name for unit in runner.units] for runner in run.master.runners],
        "matrices": _matrices(run),
        "parameters": {name: unit.structure | unit.values for name, unit in plant.units.items()},
        "models or connections": {
            name: [unit.label, {key: str(origin) for key, origin in (unit.inlets | unit.wires).items()}]
            for name, unit in plant.units.items()
        },
        "kinetics": plant.kinetics,
        "streams or signals": {
            unit: [[pin.unit, pin.name] for pin in pins]
            for unit, pins in run.watched(with_probes=False).items()
        },
        _TIMING: [run.interval, *(plant.protocol.evaluate or ()), run.is_steady],
    }


@contextmanager
def _opened(folder: Path) -> Iterator[tuple[Path, zipfile.ZipFile, dict[str, Any]]]:
    """Open a checkpoint, or the newest in a folder of results."""
    candidates = [folder] if folder.is_file() else [folder / FILE, *folder.glob(f"{INCOMPLETE}*/{FILE}")]
    if not (found := [path for path in candidates if path.is_file()]):
        raise InputError(f"has no {FILE}. Name the output folder of an earlier run.", folder)
    path = max(found, key=lambda candidate: candidate.stat().st_mtime_ns)
    try:
        with zipfile.ZipFile(path) as archive:
            with archive.open("state.json") as file:
                contents = orjson.loads(file.read(MOST_STATE_BYTES))
            if fault := format_fault(contents["format"], FORMAT):
                raise InputError(fault, path)
            yield path, archive, contents
    except (OSError, zipfile.BadZipFile, KeyError, ValueError, TypeError) as error:
        raise InputError(f"is damaged, or is no checkpoint ({error}). Run the plant again.", path) from None
