"""A fit's CPU time in warm runs, and its speed on one core and on two. Linux only.

The measurements are synthetic: two weeks of our own BSM1 with three other parameters, and noise.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas

import pyorchestrator as po

PAIRS = 5  # of fits on one core and on two; the one with the middle ratio counts
TRUTH = {"asm1.mu_A": 0.62, "asm1.K_OH": 0.3, "asm1.b_H": 0.24}
ERRORS = {"S_NH": 0.2, "S_NO": 0.4, "TSS": 0.6}  # g/m3
FIT = """format = 1
plant = "bsm1"
measurements = "hourly.csv"

[measured]
S_NH = "effluent.S_NH"
S_NO = "effluent.S_NO"
TSS = "effluent.TSS"

[parameters]
asm1.mu_A = { range = [0.2, 1.2] }
asm1.K_OH = { range = [0.05, 1] }
asm1.b_H = { range = [0.1, 0.6] }
"""


def command(folder: Path, cores: list[int], *arguments: str) -> tuple[float, float]:
    """Return the seconds that a whole command takes: by the clock, and of CPU with its workers."""
    os.sched_setaffinity(0, cores)
    start, before = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run(
        [sys.executable, "-m", "pyorchestrator", *arguments], cwd=folder, check=True, capture_output=True
    )
    return time.perf_counter() - start, sum(os.times()[2:4]) - before


def warm_call() -> float:
    model, start = po.load("bsm1"), time.process_time()
    model.run()
    return time.process_time() - start


def write_measurements(path: Path) -> None:
    effluent = po.load("bsm1").with_parameters(TRUTH).run().streams["effluent"].iloc[::4]
    random = np.random.default_rng(0)
    noisy = {name: effluent[name] + random.normal(0, error, len(effluent)) for name, error in ERRORS.items()}
    pandas.DataFrame(noisy).mask(random.random((len(effluent), len(noisy))) < 0.1).to_csv(path)


def timed_fit(folder: Path, cores: list[int]) -> tuple[float, float, dict]:
    out = f"on-{len(cores)}"
    shutil.rmtree(folder / out, ignore_errors=True)
    shutil.rmtree(folder / "cache" / "steady")  # or the second fit would find the first one's steady starts
    seconds, cpu = command(folder, cores, "fit", "fit.toml", "--out", out)
    return seconds, cpu, json.loads((folder / out / "fit.json").read_text())


def main() -> None:
    cores = sorted(os.sched_getaffinity(0))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        os.environ["PLANTWIDE_CACHE"] = str(folder / "cache")
        write_measurements(folder / "hourly.csv")
        (folder / "fit.toml").write_text(FIT)
        (folder / "first.toml").write_text(FIT.partition("[parameters]")[0])
        command(folder, cores, "fit", "first.toml")  # fills the other caches
        run = statistics.median(command(folder, cores[:1], "run", "bsm1")[1] for _ in range(5))
        call = statistics.median(warm_call() for _ in range(5))
        pairs = [(timed_fit(folder, cores[:1]), timed_fit(folder, cores[:2])) for _ in range(PAIRS)]
    pairs.sort(key=lambda pair: pair[0][0] / pair[1][0])
    (one, cpu, found), (two, _, other) = pairs[PAIRS // 2]
    for name, entry in found["parameters"].items():
        print("{}: {value:.4f}, from {low:.4f} to {high:.4f}. True: {}".format(name, TRUTH[name], **entry))
    print(f"A warm run: {run:.2f} CPU s as a command, and {call:.2f} as one more call in Python.")
    print(f"The fit: {found['trials']['count']} trials and {cpu:.1f} CPU s.")
    print(f"That is {cpu / run:.0f} such commands, or {cpu / call:.0f} such calls.")
    print(f"One core: {one:.1f} s. Two: {two:.1f} s, which is {one / two:.2f} times as fast.")
    print("All ratios:", *(f"{single[0] / double[0]:.2f}" for single, double in pairs))
    print(f"Same result: {found == other}.")


if __name__ == "__main__":
    main()
