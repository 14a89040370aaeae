"""Simulates one of the library's examples with its own experiment, under either compiler."""

import re

import numpy as np
import pandas as pd

from pyorchestrator.compiler.openmodelica.session import literal, run
from tests.support.models import compile_model, start
from tools.annotations import Classes
from tools.units_page import FOLDER

_SAMPLES = 720


def simulate_example(name, compiler, variables, folder, last=None):
    """Return `variables`, with all elements of an array, by time. `last` keeps only so many seconds."""
    experiment = Classes(FOLDER)[f"Plantwide.Examples.{name}"].annotation["experiment"]
    stop = experiment["StopTime"]
    begin = 0 if last is None else stop - last
    pattern = f"({'|'.join(map(re.escape, variables))})(\\[[0-9]+\\])?"
    if compiler == "embedded":
        return _step_fmu(name, pattern, np.linspace(begin, stop, _SAMPLES + 1), experiment["Tolerance"])
    table = _simulate_in_omc(name, pattern, folder)
    assert table.index[-1] == stop
    return table[table.index >= begin]


def _simulate_in_omc(name, pattern, folder):
    options = f'outputFormat="csv", fileNamePrefix="example", variableFilter={literal(pattern)}'
    statements = [
        f"loadFile({literal(FOLDER / 'package.mo')})",
        f"simulate(Plantwide.Examples.{name}, {options})",
    ]
    assert [message for message in run(statements, folder) if message.level != "Notification"] == []
    assert "warning" not in (log := (folder / "example.log").read_text()), log
    # omc also stores the variables that equal those asked for.
    return pd.read_csv(folder / "example_res.csv", index_col="time").filter(regex=f"^{pattern}$")


def _step_fmu(name, pattern, times, tolerance):
    instance = start(compile_model(f"Examples.{name}"), tolerance=tolerance)
    columns = [variable for variable in instance.fmu.variables if re.fullmatch(pattern, variable)]
    rows, now = [], 0.0
    for time in times:
        if time > now:
            instance.step(now, time - now)
        rows.append(instance.get(columns).copy())
        now = time
    return pd.DataFrame(rows, times, columns)
