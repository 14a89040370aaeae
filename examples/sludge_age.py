"""Which sludge age keeps the effluent's ammonium low in winter?"""

import pandas

import pyorchestrator as po

winter = po.load("mle").with_parameters({"influent.T": 10})

rows = {}
for sludge_age in (10, 12, 15, 20):  # d
    result = winter.with_parameters({"settler.SRT": sludge_age}).steady()
    rows[sludge_age] = {
        "NH4-N, g/m3": result.summary["streams"]["effluent"]["S_NH"],
        "MLSS, g/m3": result.summary["process"]["tanks"]["aerobic2"]["MLSS"],
        "Aeration, kWh/d": result.indices["AE"],
        "Warnings": len(result.warnings),
    }

print(pandas.DataFrame.from_dict(rows, orient="index").rename_axis("SRT, d").round(1))
