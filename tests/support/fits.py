"""A tank in which a substance decays, whose course has a closed form, and fit files for it."""

import numpy as np

MATRIX = """format = 1
conserved = ["COD"]

[components]
S = { unit = "g COD/m3" }
P = { unit = "g COD/m3" }

[parameters]
k = { value = 1, unit = "1/d", min = 0 }

[derived]
total = { expression = "S + P", unit = "g COD/m3" }

[processes.decay]
rate = "k*S"
stoichiometry = { S = -1, P = 1 }
"""
PLANT = """format = 1
protocol = { start = "cold", days = 4, tolerance = 1e-7 }
streams.effluent = "tank"

[sources.influent]
matrix = "decay.toml"
constant = { Q = 1000, T = 15, S = 100, P = 0 }

[units.tank]
model = "Reactors.StirredTank"
inlet = "influent"
V = 1000
start = { S = 0, P = 0 }
"""
HEAD = 'format = 1\nplant = "tank.toml"\nmeasurements = "lab.csv"\n'
MEASURED = '[measured]\nS = "effluent.S"\n'
RATE = "[parameters]\ndecay.k = { range = [0.1, 5] }\n"
DAYS = np.arange(0.25, 4.01, 0.25)


def substance(days, k=1.0, V=1000):
    """dS/dt = D (100 - S) - k S, from S = 0, with D = Q/V."""
    dilution = 1000 / V
    return 100 * dilution / (dilution + k) * (1 - np.exp(-(dilution + k) * np.asarray(days)))


def table(**columns):
    rows = zip(*columns.values(), strict=True)
    return "\n".join([",".join(columns), *(",".join(map(str, row)) for row in rows)]) + "\n"


def write_fit(folder, text, lab=None, head=HEAD, **files):
    folder.mkdir(parents=True, exist_ok=True)
    lab = table(time=DAYS, S=substance(DAYS, k=2)) if lab is None else lab
    named = {name.replace("_", "."): content for name, content in files.items()}
    contents = {"decay.toml": MATRIX, "tank.toml": PLANT, "lab.csv": lab, "fit.toml": head + text}
    for name, content in (contents | named).items():
        (folder / name).write_text(content, "utf-8")
    return folder / "fit.toml"
