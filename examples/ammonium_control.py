"""Aerate the last tank of BSM1 hard only while its ammonium is high."""

import pyorchestrator as po


class TwoLevelAeration:
    sample_time = 10  # minutes

    def control(self, plant: po.Simulation) -> None:
        if plant["tank5.S_NH"] > 3:  # g N/m3
            plant["tank5.kLa"] = 200  # 1/d
        elif plant["tank5.S_NH"] < 2:
            plant["tank5.kLa"] = 40


model = po.load("bsm1")
results = {"Fixed aeration": model.run(), "Two levels": model.run(controllers=[TwoLevelAeration()])}

for name, result in results.items():
    days_above = result.summary["limits"]["S_NH"]["days"]
    print(f"{name}: {result.indices['AE']:.0f} kWh/d, with too much ammonium on {days_above:.1f} of 7 days")
