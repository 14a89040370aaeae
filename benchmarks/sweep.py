"""A sweep's throughput on one core and on two, and its memory over 1,000 short cases. Linux only."""

import os
import tempfile
import time
from pathlib import Path

import psutil

import pyorchestrator as po

CASES = 1000
MEMORY_AT = (100, 500, 1000)

PLANT = """format = 1
protocol = { start = "cold", days = 7 }
streams.effluent = "tank"

[sources.influent]
matrix = "asm1"
constant = { Q = 1000, T = 15, S_S = 70, X_S = 200, X_BH = 30, S_NH = 30, S_ND = 7, X_ND = 10, S_ALK = 7 }

[units.tank]
model = "Reactors.StirredTank"
inlet = "influent"
retention = 0.95
"""
STUDY = f"""format = 1
plant = "plant.toml"
design = {{ method = "latin", samples = {CASES} }}
outputs.ammonium = "streams.effluent.S_NH"

[parameters]
tank.kLa.range = [20, 240]
tank.V.range = [300, 1500]
"""


def measure(study: Path, cores: list[int]) -> tuple[float, bytes]:
    """Print one sweep's time and memory. Return the time, from start to written results, and the table."""
    os.sched_setaffinity(0, cores)
    process, memory = psutil.Process(), []

    def watch(stage: str, done: float, total: float) -> None:
        if done in MEMORY_AT:
            children = sum(child.memory_info().rss for child in process.children())
            memory.append(f"{process.memory_info().rss / 1e6:.0f} + {children / 1e6:.0f} MB at case {done}")

    start, before = time.perf_counter(), os.times()
    result = po.sweep(study, study.parent / f"on-{len(cores)}", progress=watch)
    seconds, after = time.perf_counter() - start, os.times()
    assert not result.failures, result.reasons
    parent, workers = sum(after[:2]) - sum(before[:2]), sum(after[2:4]) - sum(before[2:4])
    print(f"Cores: {len(cores)}. {seconds:.1f} s, {CASES / seconds:.1f} cases/s.")
    print(f"  CPU, main process + workers: {parent:.1f} + {workers:.1f} s")
    print(f"  Memory, main process + workers: {', '.join(memory)}")
    return seconds, (result.folder / "results.csv").read_bytes()


def main() -> None:
    cores = sorted(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as name:
        study = Path(name, "study.toml")
        study.write_text(STUDY)
        Path(name, "plant.toml").write_text(PLANT)
        Path(name, "first.toml").write_text(STUDY.replace(str(CASES), "2"))
        po.sweep(Path(name, "first.toml"), Path(name, "first"))  # compiles and imports
        (one, table), (two, other) = measure(study, cores[:1]), measure(study, cores[:2])
    print(f"Two cores give {one / two:.2f} times the throughput of one. Same table: {table == other}.")


if __name__ == "__main__":
    main()
