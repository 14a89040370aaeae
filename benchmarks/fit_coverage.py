"""How often a fit's 95 % intervals hold the true value, on synthetic samples. Run it as a module:

python -m benchmarks.fit_coverage [closed-forms|plant]
"""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas
from scipy.signal import lfilter

import pyorchestrator as po
from tests.support.estimation import CASES, covers, fit_case

CLOSED_FORM_SEEDS = range(1000, 1200)  # others than those on which the method was developed
PLANT_SEEDS = range(60)
TRUTH = {"asm1.mu_A": 0.58, "asm1.eta_g": 0.6, "settler.f_ns": 0.003}
PLANT = 'extends = "bsm1"\nremove = ["protocol.warm_up", "protocol.evaluate"]\nprotocol.days = 7\n'
FIT = """plant = "plant.toml"
measurements = "samples.csv"

[measured]
NH4 = { variable = "effluent.S_NH", sample = "online" }
TSS = "effluent.TSS"
TN = { variable = "effluent.TN", sample = "daily-composite" }

[parameters]
asm1.mu_A = { range = [0.2, 1.2] }
asm1.eta_g = { range = [0.2, 1] }
settler.f_ns = { range = [0.0005, 0.01], scale = "log" }
"""


def closed_forms() -> None:
    for case in CASES:
        held = [covers(fit_case(case, seed)[0]) for seed in CLOSED_FORM_SEEDS]
        print(f"| {case} | {100 * np.mean(held):.1f} |", flush=True)


def samples_of(effluent: pandas.DataFrame, random: np.random.Generator) -> pandas.DataFrame:
    """An hourly sensor whose error lasts about 4 hours, 8-hourly grab samples and daily composites."""
    hourly, memory = effluent.iloc[::4], np.exp(-1 / 4)
    shocks = random.normal(0, 0.3, len(hourly))
    shocks[1:] *= np.sqrt(1 - memory**2)
    solids = effluent.TSS.iloc[::32]
    days = [effluent.loc[day : day + 1] for day in range(7)]
    composites = [np.trapezoid(day.TN * day.Q) / np.trapezoid(day.Q) for day in days]
    table = pandas.DataFrame(
        {
            "NH4": hourly.S_NH + lfilter([1], [1, -memory], shocks),
            "TSS": solids * random.normal(1, 0.05, len(solids)),
            "TN": pandas.Series(composites + random.normal(0, 0.4, 7), np.arange(7.0)),
        }
    )
    return table.mask(random.random(table.shape) < 0.1).rename_axis("time")


def plant(folder: Path) -> None:
    (folder / "plant.toml").write_text(PLANT)
    (folder / "fit.toml").write_text(FIT)
    effluent = po.load(folder / "plant.toml").with_parameters(TRUTH).run().streams["effluent"]
    held, warned = [], 0
    for seed in PLANT_SEEDS:
        samples_of(effluent, np.random.default_rng(seed)).to_csv(folder / "samples.csv")
        result = po.fit(folder / "fit.toml", folder / "out")
        found = result.parameters
        held.append([found[name]["low"] <= value <= found[name]["high"] for name, value in TRUTH.items()])
        warned += bool(result.warnings)
        print(seed, held[-1], *result.warnings, flush=True)
    print(f"Held: {100 * np.mean(held):.1f} %, by parameter {np.sum(held, axis=0)} of {len(held)}.")
    print(f"Fits with a warning: {warned}.")


if __name__ == "__main__":
    if sys.argv[1:] != ["plant"]:
        closed_forms()
    if sys.argv[1:] != ["closed-forms"]:
        with tempfile.TemporaryDirectory() as name:
            plant(Path(name))
