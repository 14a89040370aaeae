"""Inputs that follow a column of a file, against straight lines and their integrals."""

import numpy as np
import pandas as pd
import pytest

import pyorchestrator as po
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.feeds import Feeds
from tests.support.openmodelica import needs_omc
from tests.support.plants import SOURCE, write

PLANT = f"""{SOURCE}
[units.meter]
model = "Control.Logged"
file = "log.csv"
column = "Pumped"

[units.temperature]
model = "Control.Logged"
file = "log.csv"
column = "Temp"

[units.heat]
model = "Hydraulics.HeatExchanger"
inlet = "influent"
T = "temperature.y"

[units.pump]
model = "Hydraulics.Pump"
inlet = "heat"
Q = "meter.y"

[streams]
effluent = "pump"
sludge_disposal = "pump.branch"
"""
DAYS, FLOWS = [0, 0.37, 1.1, 2], [240, 720, 120, 480]  # m3/d; the rows lie between the run's samples
LOG = "day,Pumped [m3/h],Note,Temp [degF]\n0,10,a,50\n0.37,30,b,\n1.1,5,c,\n2,20,d,68\n"
DATED = "Time,Pumped,Temp\n2024-02-28 00:00,0,10\n2024-03-01 00:00,200,10\n2024-03-05 00:00,600,10\n"
INFLUENT = "Time,Q\n2024-02-29 12:00,1000\n2024-03-02 12:00,1000\n"


@pytest.fixture
def plant(tmp_path):
    write(tmp_path, LOG, "log.csv")
    return po.load(write(tmp_path, PLANT))


def pumped(result):
    return result.streams["sludge_disposal"]["Q"]


def fed(model, days, influent=None):
    return Feeds(model.plant, influent).main(None)[1]["meter"].at(np.array(days) * DAY)[0]


@pytest.mark.parametrize("compiler", ["embedded", pytest.param("openmodelica", marks=needs_omc)])
def test_inputs_run_in_straight_lines_in_their_own_units(plant, compiler):
    result = plant.run(compiler=compiler)
    days = pumped(result).index
    assert days[-1] == 2 and not result.warnings
    assert pumped(result).to_numpy() == pytest.approx(np.interp(days, DAYS, FLOWS))
    assert result.streams["effluent"]["T"].to_numpy() == pytest.approx(10 + 5 * days)


def test_steps_hold_each_value(plant):
    flow = pumped(plant.with_parameters({"meter.steps": True, "meter.factor": 0.5, "meter.offset": 7}).run())
    held = np.array(FLOWS)[np.searchsorted(DAYS, flow.index, "right") - 1]
    assert flow.to_numpy() == pytest.approx(0.5 * held + 7)


def test_the_steady_state_has_the_mean_over_time(plant):
    assert pumped(plant.steady()).iloc[0] == pytest.approx(np.trapezoid(FLOWS, DAYS) / 2)


def test_dates_meet_those_of_the_influent(plant, tmp_path):
    write(tmp_path, DATED, "log.csv")
    influent = write(tmp_path, INFLUENT, "influent.csv")
    assert fed(plant, [0, 0.5, 2], influent) == pytest.approx([150, 200, 350])


@pytest.mark.parametrize("day_0", ["2024-02-29 12:00:00", "2024-02-29T13:00:00+01:00", '"2024-02-29 12:00"'])
def test_day_0_dates_a_run_without_dates(tmp_path, day_0):
    write(tmp_path, DATED, "log.csv")
    model = po.load(write(tmp_path, PLANT.replace('.csv"', f'.csv"\nday_0 = {day_0}')))
    assert fed(model, [0, 0.5, 2]) == pytest.approx([150, 200, 350])


def test_a_log_repeats_and_serves_a_warm_up(plant):
    settings = {"meter.repeat": True, "temperature.repeat": True, "protocol.warm_up": [{"days": 3}]}
    flow = pumped(plant.with_parameters(settings).run(days=3))
    assert flow[2.5] == pytest.approx(np.interp(0.5, DAYS, FLOWS))


def test_a_run_resumes_only_on_the_same_log(plant, tmp_path):
    plant.run(days=1, out=tmp_path / "first")
    resumed = pumped(plant.run(days=2, resume=tmp_path / "first"))
    assert resumed.to_numpy() == pytest.approx(np.interp(resumed.index, DAYS, FLOWS))
    write(tmp_path, LOG.replace("30", "31"), "log.csv")
    with pytest.raises(po.InputError, match="whose 'meter' differs before day 1"):
        plant.run(days=2, resume=tmp_path / "first")


def test_an_export_takes_the_log_as_an_input(plant, tmp_path):
    po.export(plant, tmp_path / "inputs.csv")
    po.export(plant, tmp_path / "Works.mo")
    assert pd.read_csv(tmp_path / "inputs.csv")["meter.u"].tolist() == pytest.approx(FLOWS)
    assert "input Real meter_u" in (tmp_path / "Works.mo").read_text()


def test_the_log_of_a_set_point_joins_the_fmu_of_its_tank(tmp_path):
    text = 'extends = "bsm1"\n[units.tank5]\nDO = "oxygen.y"\n[units.oxygen]\nmodel = "Control.Logged"\n'
    units = po.load(write(tmp_path, text + 'file = "log.csv"\ncolumn = "DO"')).plant.units
    assert units["oxygen"].group == units["tank5"].group


HOURLY = "day,Temp,Pumped\n" + "".join(f"{hour / 24},10,{hour}\n" for hour in (*range(12), *range(36, 49)))


def test_gaps_and_negatives_are_mended_when_asked(plant, tmp_path):
    write(tmp_path, HOURLY.replace(",10,0\n", ",10,-1\n"), "log.csv")
    settings = {"meter.read.gaps": "interpolate", "meter.read.negatives": "zero", "temperature.steps": True}
    assert fed(plant.with_parameters(settings), [0, 1]) == pytest.approx([0, 24])


@pytest.mark.parametrize(
    ("log", "settings", "message"),
    [
        (LOG, {"meter.column": "Pump"}, "meter.column: .*Pumped"),
        (LOG, {"meter.colum": "Pumped"}, "unknown key 'colum'"),
        (LOG, {"meter.u": 3}, "u comes from the file"),
        (LOG, {"meter.unit": "kg"}, "cannot be converted to m3/d"),
        (LOG, {"meter.day_0": "soon"}, "give a date such as"),
        (LOG, {"meter.day_0": 5}, "from day -5 to -3, so it misses the start"),
        (LOG, {"meter.day_0": -4}, "from day 4 to 6, so it misses the start"),
        (LOG, {"meter.day_0": "2024-01-01"}, "counts days, and the run has dates"),
        (LOG, {"protocol.days": 3}, r"works.toml:\d+: the log of 'meter' covers 2 of the run's 3 days"),
        (LOG, {"protocol.warm_up": [{"days": 3}]}, "longer than the log of 'meter'"),
        (LOG, {"meter.offset": -200}, "takes pump.Q below 0 in row 4"),
        (LOG, {"heat.T": "meter.y"}, "inputs in degC and m3/d follow 'meter'"),
        (DATED, {}, "has dates, and the run counts days"),
        (HOURLY, {}, "gaps of up to 25 h after row 13"),
        ("Pumped,Temp\n1,2\n3,4\n", {}, "has no column of times"),
    ],
)
def test_what_cannot_be_right_is_refused(plant, tmp_path, log, settings, message):
    write(tmp_path, log, "log.csv")
    with pytest.raises(po.InputError, match=message):
        Feeds(plant.with_parameters(settings).plant).rehearse()
