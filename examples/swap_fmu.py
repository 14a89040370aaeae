"""Export a tank as an FMU, and run the plant with it in the tank's place, as if a vendor had sent it."""

from pathlib import Path

import pyorchestrator as po

fmu = Path("results", "anoxic.fmu")
model = po.load("mle")
po.export(model, fmu, units="anoxic")

results = {"Built-in tank": model.run(days=1), "FMU": model.run(days=1, swap={"anoxic": fmu})}

for name, result in results.items():
    print(f"{name}: {result.summary['streams']['effluent']['TN']:.2f} g N/m3 in the effluent")
