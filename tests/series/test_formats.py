"""MATLAB files, Modelica tables, and logs with a row for each tag."""

import io
import struct
import zlib

import numpy as np
import pytest
from scipy.io import savemat

from pyorchestrator.errors import InputError
from pyorchestrator.series.tables import matlab
from tests.support.influents import BSM1, matrix, read

DAYS, FLOW, AMMONIUM = [0, 1, 2], [18000, 19000, 20000], [30, 32, 28]
TABLE = np.column_stack([DAYS, FLOW, AMMONIUM]).astype(float)
ROWS = "0\t18000\t30\n1\t19000\t32\n2\t20000\t28\n"
BENCHMARK = np.array(
    [
        [day, *(ammonium if name == "S_NH" else BSM1[name] for name in matrix("asm1").names), 211.27, flow]
        for day, flow, ammonium in TABLE
    ]
)


def mat(version="5", packed=False, **variables):
    content = io.BytesIO()
    savemat(content, variables, format=version, do_compression=packed)
    return content.getvalue()


def characters(*texts):
    """Return texts as Modelica tools store them, one in each column."""
    padded = [text.ljust(max(map(len, texts))) for text in texts]
    return np.array(["".join(row) for row in zip(*padded, strict=True)])


def log(headings, line):
    entries = [("Inf.Flow", "m3/d", FLOW), ("Inf.NH4", "mg/L", AMMONIUM)]
    lines = (
        line.format(day=day + 1, tag=tag, unit=unit, value=values[day])
        for tag, unit, values in entries
        for day in reversed(DAYS)
    )
    return "\n".join([headings, *lines])


SAVED = {
    "Modelica": "#1\ndouble tab(3,3)\t# t\tQ\tS_NH\n" + ROWS,
    "Modelica, names below": "#1\nfloat tab(3, 3) # the influent\n# time [d], Flow, NH4-N\n" + ROWS,
    "Modelica, names above": "#1\n# Columns: time Q S_NH\ndouble tab(3,3)\n" + ROWS.replace("\t", ", "),
    "Modelica, seconds": "#1\ndouble tab(3,3) # t[s] Q S_NH\n"
    "0 18000 30\n86400 19000 32 # rain\n172800 2e4 28",
    "Modelica, two tables": "#1\ndouble kLa(2,2)\n0 1\n1 2\n\ndouble tab(3,3) # t Q S_NH\n" + ROWS,
    "BSM1's matrix": mat(DRYINFLUENT=BENCHMARK),
    "BSM2's matrix": mat(packed=True, IN=np.hstack([BENCHMARK, np.full((3, 1), 15), np.zeros((3, 5))])),
    "BSM1's matrix as text": "\n".join(" ".join(map(str, row)) for row in BENCHMARK),
    "Simulink's To File": mat("4", ans=BENCHMARK.T),
    "time apart": mat(t=BENCHMARK[:, :1], influent=BENCHMARK[:, 1:]),
    "Simulink's structure": mat(
        out={"time": DAYS, "signals": {"values": BENCHMARK[:, 1:], "dimensions": 15}}
    ),
    "a workspace": mat(DRY=BENCHMARK, Q=5, T=20),
    "vectors": mat(t=DAYS, Q=FLOW, NH4=AMMONIUM, Temp=15),
    "a struct": mat(influent={"time": DAYS, "Q": FLOW, "S_NH": AMMONIUM}),
    "importdata": mat(A={"data": TABLE, "colheaders": np.array(["time", "Flow", "NH4-N"], object)}),
    "a cell array": mat(raw=np.array([["time", "Q", "S_NH"], *TABLE.tolist()], object)),
    "Dymola's result": mat(
        "4",
        Aclass=np.array(["Atrajectory", "1.1        ", " " * 11, "binTrans   "]),
        name=characters("Time", "influent.Q", "influent.S_NH", "influent.T"),
        description=characters("Time in [s]", "Flow [m3/d]", "Ammonium", "Temperature [K|degC]"),
        dataInfo=np.array([[0, 1, 0, -1], [2, -2, 0, -1], [2, 3, 0, -1], [1, 2, 0, 0]]).T,
        data_1=np.array([[0, 288.15], [172800, 288.15]]).T,
        data_2=(TABLE * [86400, -1, 1]).T,
    ),
    "a historian's log": log(
        "DateTime,TagName,Value,Quality", "2024-01-0{day} 00:00:00.000,{tag},{value},Good"
    ),
    "a laboratory's log": log("Sample date;Analyte;Result;Units", "0{day}.01.2024;{tag};{value};{unit}"),
    "WEST": "%%Version3.3\n%%BeginHeader\nt\tH2O\tS_NH\nd\tm3/d\tg/m3\n%%EndHeader\n" + ROWS,
    "GPS-X": "t\tqconinf\tsnhconinf\nd\tm3/d\tgN/m3\n" + ROWS,
    "SUMO": "Sumo__Time\tSumo__Plant__Influent__param__Q\tSumo__Plant__Influent__SNHx\n" + ROWS,
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_form(tmp_path, form):
    feed = read(tmp_path, SAVED[form])
    assert [feed[name].tolist() for name in ("time", "Q", "S_NH")] == [DAYS, FLOW, AMMONIUM]
    assert feed["T"] == pytest.approx(15)
    assert feed.warnings == ""


@pytest.mark.parametrize(
    "content", ["#1\ndouble tab(3,3) # comment line\n" + ROWS, mat(tab=TABLE)], ids=["Modelica", "MATLAB"]
)
def test_a_table_without_names_takes_them_from_the_option(tmp_path, content):
    with pytest.raises(InputError, match="no header, so the 3 columns are unknown"):
        read(tmp_path, content)
    assert read(tmp_path, content, "columns=time,Q,S_NH")["Q"].tolist() == FLOW


REFUSED = {
    "seconds or days": (
        "#1\ndouble tab(2,2) # t Q\n0 18000\n3600 19000\n",
        r"could be seconds.*units.time=s",
    ),
    "rows missing": ("#1\ndouble tab(4,3) # t Q S_NH\n" + ROWS, "declared with 4 rows, but has 3"),
    "cells missing": ("#1\ndouble tab(3,4)\n" + ROWS, "row 3: has 3 cells, but tab is declared with 4"),
    "another order": (mat(IN=BENCHMARK[:, [0, 15, *range(1, 15)]]), r"no header.*columns=time,S_I"),
    "two matrices": (mat(DRY=BENCHMARK, RAIN=BENCHMARK), r"'DRY', 'RAIN' could be the influent.*sheet=DRY"),
    "no numbers": (mat(note="none"), "holds no array of numbers"),
    "cut short": (mat(IN=BENCHMARK)[:300], "is damaged"),
    "an unknown type": (
        mat(Q=TABLE).replace(struct.pack("<2I", 9, 72), struct.pack("<2I", 99, 72)),
        "is damaged",
    ),
    "HDF5": (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM", r"version 7.3.*save -v7"),
    "two sites": ("Date,Tag,Value\n2024-01-01,Q,1\n2024-01-01,Q,2\n", "row 3: gives its tag a second value"),
}


@pytest.mark.parametrize("form", REFUSED)
def test_refusal(tmp_path, form):
    content, message = REFUSED[form]
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


def test_a_packed_variable_past_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(matlab, "MAX_BYTES", 10**6)
    plain = mat(s={"zeros": np.zeros((1000, 200))})
    packed = zlib.compress(plain[128:])
    with pytest.raises(InputError, match="past the limit"):
        read(tmp_path, plain[:128] + struct.pack("<2I", 15, len(packed)) + packed)


@pytest.mark.parametrize("mark", ["#", "%", "//"])
@pytest.mark.parametrize(("comment", "flow"), [("from lab", 10), ("d,m3/h", 240)])
def test_a_comment_beside_the_header_counts_only_if_it_holds_units(tmp_path, mark, comment, flow):
    influent = read(tmp_path, f"{mark} {comment}\ntime,Q\n0,10\n1,10\n")
    assert influent["Q"].tolist() == pytest.approx([flow, flow])
