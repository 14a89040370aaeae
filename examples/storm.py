"""Run a plant through a made-up storm: twice the flow for half a day, with the same loads."""

from pathlib import Path

import numpy as np
import pandas

import pyorchestrator as po

folder = Path("results", "storm")
folder.mkdir(parents=True, exist_ok=True)

days = np.linspace(0, 4, 97)
dilution = np.interp(days, [1, 1.1, 1.6, 1.7], [1, 2, 2, 1])
influent = pandas.DataFrame(
    {
        "time [d]": days,
        "Q [m3/d]": 10_000 * dilution,
        "COD [mg/L]": 500 / dilution,
        "TKN [mg/L]": 45 / dilution,
        "NH4-N [mg/L]": 30 / dilution,
    }
)
influent.to_csv(folder / "storm.csv", index=False)

result = po.load("mle").run(influent=folder / "storm.csv", out=folder)

print(result.streams["effluent"][["S_NH", "TSS"]].agg(["mean", "max"]).round(2))
print(f"Open {folder / 'report.html'}.")
