"""Measurements as laboratories and historians write them.

Expected values follow from the units' definitions, with whole atomic masses as the models have them.
"""

import datetime
import re
import tomllib

import numpy as np
import openpyxl
import pytest

from pyorchestrator.errors import InputError
from pyorchestrator.series.options import ReadOptions, flag
from pyorchestrator.series.samples import ColumnError, OptionError, Wanted, read_samples
from pyorchestrator.series.tables import delimited

MARCH_13 = datetime.date(2024, 3, 13).toordinal()
NH4 = Wanted("NH4", "g N/m3", "S_NH")
NO3 = Wanted("NO3", "g N/m3", "S_NO")


@pytest.fixture
def read(tmp_path):
    def read(content, *wanted, prefer_dates=True, **options):
        path = tmp_path / "lab.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.replace("|", "\n").encode())
        return read_samples(path, wanted or [NH4], ReadOptions(**options), prefer_dates)

    return read


@pytest.mark.parametrize(
    "heading, column, unit, variable, expected",
    [
        ("NH4-N eff (mg/l)", "NH4-N eff", "g N/m3", "S_NH", 2),
        ("NH4-N eff (mg/l)", "nh4-n  eff (mg/L)", "g N/m3", "S_NH", 2),
        ("NH4 [mg NH4/L]", "NH4", "g N/m3", "S_NH", 2 * 14 / 18),
        ("NH4 (mg/L as NH4)", "NH4", "g/m3", "S_NH", 2 * 14 / 18),
        ("Nitrate as NO3 (mg/L)", "Nitrate", "g N/m3", "S_NO", 2 * 14 / 62),
        ("NO3_N_mg_L", "NO3_N", "kg N/m3", "S_NO", 0.002),
        ("NH4 (mmol/L)", "NH4", "g N/m3", "S_NH", 28),
        ("TAN (g N/L)", "TAN", "kmol N/m3", "S_IN", 2 / 14),
        ("PO4 (µg P/L)", "PO4", "g P/m3", "S_PO4", 0.002),
        ("NH4 (ppb)", "NH4", "g N/m3", "S_NH", 0.002),
        ("NH4 (µM)", "NH4", "g N/m3", "S_NH", 0.028),
        ("tank[2].S_O", "tank[2].S_O", "g O2/m3", "S_O", 2),
        ("DO tank 5", "DO tank 5", "g O2/m3", "S_O", 2),
        ("DO (mg O2/L)", "DO", "g COD/m3", "S_O", 2),
        ("DO (ppm)", "DO", "g/m3", "S_O", 2),
        ("DO min", "DO min", "g/m3", "S_O", 2),
        ("Alkalinity as CaCO3 (mg/L)", "Alkalinity", "mol/m3", "S_ALK", 2 / 50.04),
        ("KS4,3 (meq/l)", "KS4,3", "mol/m3", "S_ALK", 2),
        ("MLSS (g/L) tank 2", "MLSS tank 2", "g/m3", "TSS", 2000),
        ("TSS ML", "TSS ML", "g/m3", "TSS", 2),
        ("Tank C", "Tank C", "g/m3", "TSS", 2),
        ("X_S", "X_S", "g COD/m3", "X_S", 2),
        ("Acetate (mg HAc/L)", "Acetate", "kg COD/m3", "S_ac", 0.002 * 64 / 60),
        ("Ca (mg Ca/L)", "Ca", "g Ca/m3", "S_Ca", 2),
        ("Flow, m³/h", "Flow", "m3/d", "Q", 48),
        ("Q_m3h", "Q", "m3/d", "Q", 48),
        ("Q [L/s]", "Q", "m3/d", "Q", 172.8),
        ("Q (MGD)", "Q", "m3/d", "Q", 7570.82),
        ("Air (Nm3/h)", "Air", "m3/d", "Q_air", 48),
        ("Temp °C", "Temp", "K", "T", 275.15),
        ("Temp (°F)", "Temp", "degC", "T", -50 / 3),
        ("T", "T", "degC", "T", 2),
        ("CH4 (%)", "CH4", "1", "methane", 0.02),
        ("CH4 %", "CH4", "%", "methane", 2),
        ("CH4 (vol%)", "CH4", "1", "methane", 0.02),
        ("CH4 (-)", "CH4", "%", "methane", 200),
        ("pH (SU)", "pH (SU)", "1", "pH", 2),
        ("bottle4_mL_CH4", "bottle4_mL_CH4", "m3", "gas", 2e-6),
        ("Methane (NmL)", "Methane", "L", "gas", 0.002),
        ("Gas (ml/d)", "Gas", "m3/d", "gas", 2e-6),
        ("Sludge (t/d)", "Sludge", "kg SS/d", "production", 2000),
        ("Load (KG/D)", "Load", "g/d", "load", 2000),
        ("Load (kgNH4/d)", "Load", "kg N/d", "load", 2 * 14 / 18),
        ("OUR (mg O2/L/h)", "OUR", "g O2/(m3.d)", "OUR", 48),
        ("OUR (mg O2 L-1 h-1)", "OUR", "g O2/(m3.h)", "OUR", 2),
        ("Power (kW)", "Power", "kWh/d", "power", 48),
        ("SRT (h)", "SRT", "d", "SRT", 2 / 24),
        ("Turbidity (NTU)", "Turbidity", "", "y", 2),
        ("101", "101", "g/m3", "TSS", 2),
    ],
)
def test_a_column_of_any_name_is_converted(read, heading, column, unit, variable, expected):
    file = read(f"t_d;{heading}|0;2|1;3", Wanted(column, unit, variable))
    (samples,) = file.samples
    assert samples.values[0] == pytest.approx(expected, rel=1e-4)
    assert samples.scale == pytest.approx(samples.values[1] - samples.values[0])
    assert (samples.heading, file.warnings) == (heading, [])


@pytest.mark.parametrize(
    "heading, unit, variable, reason",
    [
        ("y (kg/d)", "g N/m3", "S_NH", "cannot be converted to g N/m3"),
        ("y (mg P/L)", "g N/m3", "S_NH", "does not measure"),
        ("y (kg N/d)", "kg COD/d", "load", "is measured as N"),
        ("y (mg NH4/L)", "g/m3", "S_other", "is measured as NH4"),
        ("y (mg/L)", "mol/m3", "S_ALK", "does not say what it is measured as"),
        ("y (% sat)", "g O2/m3", "S_O", "cannot be converted"),
        ("y (mg/kg)", "g/m3", "TSS", "cannot be converted"),
        ("y [NTU]", "g/m3", "TSS", "'NTU'"),
        ("y_mL_CH4", "kg COD/m3", "S_ch4", "cannot be converted"),
        ("y", "mol/m3", "S_ALK", 'unit = "mg CaCO3/L"'),
    ],
)
def test_a_unit_that_does_not_convert_is_refused(read, heading, unit, variable, reason):
    with pytest.raises(ColumnError, match=re.escape(reason)) as error:
        read(f"time,NH4,{heading}|0,1,200", NH4, Wanted(heading, unit, variable))
    assert error.value.index == 1


def test_units_in_a_second_row_or_stated(read):
    text = "Plant report|Date:,13.03.2024|day,gas,Q,junk (mg/L)|,mL,m3/h,%|1,5,2,x"
    gas, flow = Wanted("gas", "L"), Wanted("Q (m3/h)", "m3/d")
    assert [samples.values[0] for samples in read(text, gas, flow).samples] == [0.005, 48]
    stated = read(text, Wanted("Q", "m3/d", stated_unit="L/s"), gas, units={"gas": "m3"})
    assert [samples.values[0] for samples in stated.samples] == pytest.approx([172.8, 5000])
    assert "'Q' has the unit 'm3/h', and is read in 'L/s', as stated." in stated.notes


def test_limits_keep_their_side_and_gaps_are_left_out(read):
    cells = ["<0,05", "< 0,05", "≤0,1", ">200", "<LOQ (0,2)", "1,5", "", "n/a", "-", "n.d.", "<LOD", "-0,02"]
    file = read("t;NH4|" + "|".join(f"{day};{cell}" for day, cell in enumerate(cells)))
    (samples,) = file.samples
    assert samples.values.tolist() == [0.05, 0.05, 0.1, 200, 0.2, 1.5, -0.02]
    assert samples.censored.tolist() == [-1, -1, -1, 1, -1, 0, 0]
    assert samples.lines.tolist() == [2, 3, 4, 5, 6, 7, 13]
    assert any("no limit" in note and "rows 11, 12" in note for note in file.notes)


@pytest.mark.parametrize(
    "text",
    [
        "t,,NH4,,NO3|1,<,0.1,,5|2,,3,<,0.2",
        "t,Flag,NH4,Flag,NO3|1,<,0.1,,5|2,,3,<,0.2",
        "t,NH4,Flag,NO3,Flag|1,0.1,<,5,|2,3,,0.2,<",
        "t,NH4,NH4 qualifier,NO3,NO3 qualifier|1,0.1,ND,5,|2,3,,0.2,<",
        "t,Parameter,Qualifier,Result|1,NH4,<,0.1|1,NO3,,5|2,NH4,,3|2,NO3,<,0.2",
    ],
)
def test_a_sign_in_its_own_cell_belongs_to_one_column(read, text):
    assert [samples.censored.tolist() for samples in read(text, NH4, NO3).samples] == [[-1, 0], [0, -1]]


@pytest.mark.parametrize(
    "text, hours",
    [
        ("Date,NH4|2024-03-14,2|2024-03-13,1", [0, 24]),
        ("Datum;Uhrzeit;NH4|13.03.2024;08:00;1|13.03.2024;08:00;2", [8, 8]),
        ("Date,Time,NH4|3/13/2024 00:00,8:30 PM,1|3/14/2024 00:00,6:00 AM,2", [20.5, 30]),
        ("Date,Time,NH4|2024-03-13,0.25,1|2024-03-14,0.5,2", [6, 36]),
        ("Date,Time,NH4,NO3|2024-03-13,,1,|2024-03-13,10:00,,4|2024-03-14,,2,", [0, 24]),
        ("Date,Hour,NH4|2024-03-13,6,1|2024-03-13,7,2", [6, 7]),
        ("Date,Time (h),NH4|2024-03-13,0.5,1|2024-03-13,7,2", [0.5, 7]),
        ("Date,Hours,Days,Weekday,NH4|2024-03-13,12,x,Wed,1|2024-03-14,6,,Thu,2", [0, 24]),
        ("Date,NH4|45364.25,1|45365,2", [6, 24]),
        ("Year,Month,Day,NH4|2024,3,13,1|2024,3,14,2", [0, 24]),
        ("Date,Timestamp,NH4|2024-03-13,2024-03-13 06:00,1|2024-03-13,2024-03-13 07:00,2", [6, 7]),
        ("time,NH4|2024-03-13T08:00+02:00,1|2024-03-13T08:00Z,2", [6, 8]),
        ("t_d,DATETIME,NH4|0.1,2024-03-13 06:00,1|99,2024-06-13 06:00,2", [6, 92 * 24 + 6]),
        ("Id,Monsterdatum,NH4|20240101,13-03-2024,1|20240102,14-03-2024,2", [0, 24]),
        ("Sample date,Date analysed,NH4|2024-03-13,2024-03-20,1|2024-03-14,soon,2", [0, 24]),
        ("Date sampled,Date received,NH4|2024-03-13,2024-03-20,1|2024-03-14,2024-03-20,2", [0, 24]),
        ("Time,NO3,Time.1,NH4|2024-03-20,5,2024-03-13,1|,,2024-03-14,2|2024-03-22,6", [0, 24]),
        ("Date,NH4,Remark|2024-03-13,1,rain, heavy|sampler broken|2024-03-14,2|Mean,1.5|Permit,10", [0, 24]),
    ],
)
def test_dates_keep_their_place_in_the_calendar(read, text, hours):
    file = read(text)
    (samples,) = file.samples
    assert (samples.times - MARCH_13) * 24 == pytest.approx(hours, abs=1e-6)
    assert (samples.values.tolist(), samples.is_dated, file.warnings) == ([1, 2], True, [])


@pytest.mark.parametrize(
    "text, options, days",
    [
        (
            "t_d,DATETIME,NH4|5.25,2024-03-13 06:00,1|300,2024-06-13 06:00,2",
            {"prefer_dates": False},
            [5.25, 300],
        ),
        ("Time (h),NH4|36,2|12,1", {}, [0.5, 1.5]),
        ("t,NH4|min,mg/L|720,1|1440,2", {}, [0.5, 1]),
        ("time,NH4|12,1|36,2", {"units": {"time": "h"}}, [0.5, 1.5]),
        ("Incubation time (h),NH4|12,1|36,2", {}, [0.5, 1.5]),
        ("Day,Time,NH4|1,06:00,1|2,12:00,2", {}, [1.25, 2.5]),
        ("Date,Age,NH4|2024-03-13,3,1|2024-03-14,4,2", {"rename": {"Age": "time"}}, [3, 4]),
        ("3,x,1|4,y,2", {"columns": ["time", "-", "NH4"]}, [3, 4]),
    ],
)
def test_a_count_of_time_is_not_rebased(read, text, options, days):
    (samples,) = read(text, **options).samples
    assert samples.times == pytest.approx(days)
    assert (samples.values.tolist(), samples.is_dated, samples.is_timed) == ([1, 2], False, True)


@pytest.mark.parametrize(
    "text, values",
    [
        ("NH4|1.5", [1.5]),
        ("NO3,NH4|,<1.5", [1.5]),
        ("NO3,NH4|n.d.,<1|3,2", [1, 2]),
        ("Month,NH4|Jan,1|Feb,2", [1, 2]),
        ("Season,NH4|Summer,1|Winter,2|Mean,1.5|St dev,0.7", [1, 2]),
        ("Kind,NH4|mean,1.5", [1.5]),
    ],
)
def test_rows_without_a_time_serve_a_steady_fit(read, text, values):
    (samples,) = read(text).samples
    assert (samples.values.tolist(), samples.times.any(), samples.is_timed) == (values, False, False)


def test_where_chooses_rows_and_the_others_may_hold_anything(read):
    text = "date,stream,NH4|2024-03-13,influent,lots|never,influent,40|2024-03-13,Effluent.,1"
    wanted = Wanted("NH4", "g N/m3", where={"Stream": "effluent"})
    assert read(text, wanted).samples[0].lines.tolist() == [4]
    mixed = read("t,stream,NH4|1,influent,40|1,effluent,1")
    assert any('where = { "stream" = "influent" }' in note for note in mixed.notes)


def test_a_log_keeps_replicates_and_each_row_has_its_unit(read):
    text = (
        "Site,Date,Parameter,Result,Units,Quality|out,2024-03-14,NH4,500,ug/L,Good|out,2024-03-13,NH4,1,mg/L,Good|"
        "out,2024-03-13,NH4,<2,mg/L,Good|out,2024-03-13,Colour,brown,,|out,2024-03-15,NH4,7,mg/L,Bad|"
        "in,2024-03-13,NH4,40,mg/L,Good"
    )
    by_tag = Wanted("NH4", "g N/m3", where={"Site": "out"})
    by_value = Wanted("Result", "g N/m3", where={"Site": "out", "Parameter": "NH4"})
    for samples in read(text, by_tag, by_value).samples:
        assert (samples.values.tolist(), samples.lines.tolist(), samples.scale) == ([1, 2, 0.5], [3, 4, 2], 1)


def test_a_bad_status_leaves_out_its_own_column_only(read):
    text = "t,NH4,NH4 status,NO3,Pump status,Status|1,1,Bad,5,Fault,ok|2,2,Good,6,,ok|3,3,Good,7,,Calibration"
    assert [samples.values.tolist() for samples in read(text, NH4, NO3).samples] == [[2], [5, 6]]


@pytest.mark.parametrize("cell", ["-9999", "-999.9", "9999", "3.4e38", "high", "1.2.3"])
def test_a_bad_value_is_refused_or_left_out(read, cell):
    text = f"t,NH4|1,1|2,{cell}|3,-0.1|4,80"
    with pytest.raises(InputError, match=r'lab.csv: row 3: .*bad_rows = "gaps" under \[read\]'):
        read(text)
    assert read(text, bad_rows="gaps").samples[0].values.tolist() == [1, -0.1, 80]


def test_negative_values(read):
    assert read("t,NH4|1,-0.1|2,1", negatives="zero").samples[0].values.tolist() == [0, 1]
    assert read("t,ORP|1,-99|2,-120", Wanted("ORP", "")).samples[0].values.tolist() == [-99, -120]
    with pytest.raises(InputError, match=r"row 2: .* negative"):
        read("t,NH4|1,-0.1|2,1", negatives="refuse")


@pytest.mark.parametrize(
    "text, message",
    [
        ("date,NH4|03/04/2024,1", 'row 2: .*3 April 2024 or 4 March 2024.* dates = "day-first" under'),
        ("t;NH4|1;1,234", 'decimal = "comma" under'),
        ("date,NH4|2024-03-13,1|,2", "row 3: the time is missing"),
        ("date,NH4|13 mei,1|14 mei,2", r"rows 2, 3.*'13 mei' is not a time"),
        ("date,NH4,note|2024-03-13,1,5,ok", "row 2: has 4 cells for 3 columns"),
        ("time,NH4|23:00,1|01:00,2", "row 3: the time of day starts again"),
        ("From,To,NH4|2024-03-13,2024-03-14,1", 'rename.From = "time" under'),
        ("", "is empty. A file of measurements"),
        ("date,NH4", "no row of numbers"),
    ],
)
def test_faults_in_the_file_name_the_row_and_the_fix(read, text, message):
    with pytest.raises(InputError, match=f"lab.csv: .*{message}") as error:
        read(text)
    assert not isinstance(error.value, ColumnError) and "--read" not in str(error.value)
    assert flag("dates=day-first") == "--read dates=day-first"


def test_the_advice_can_be_pasted_into_a_fit_file(read):
    text = "Taken on (lab. 1),Done,NH4|2024-03-13,2024-03-20,1"
    with pytest.raises(InputError) as error:
        read(text)
    advice = re.search(r"as in (.*) under \[read\]", str(error.value))[1]
    assert read(text, **tomllib.loads(advice)).samples[0].times.tolist() == [MARCH_13]


@pytest.mark.parametrize(
    "text, wanted, message",
    [
        ("t,NH4,NO3-N (mg/L)|1,1,1", NO3, "Did you mean 'NO3-N (mg/L)'? Its columns are 't', 'NH4', 'NO3-N"),
        ("t,NH4|1,1", Wanted("T", "degC"), "no column 'T'"),
        ("t,NH4,NO3,NO3|1,1,1,1", NO3, "could be columns 3 and 4"),
        ("t,NH4,NO3|1,1,|2,1,n.d.", NO3, "'NO3' of lab.csv has no number"),
        ("t,NH4,at|1,1,effluent", Wanted("NH4", "", where={"at": "efluent"}), "Did you mean 'effluent'?"),
        ("t,NH4|1,1", Wanted("NH4", "", where={"at": "effluent"}), "no column 'at'"),
        ("t,tag,value|1,NH4,1|1,NO3N,2", NO3, "no tag 'NO3'. Did you mean 'NO3N'?"),
    ],
)
def test_faults_in_what_is_asked_for_say_which(read, text, wanted, message):
    with pytest.raises(ColumnError, match=re.escape(message)) as error:
        read(text, NH4, wanted)
    assert error.value.index == 1


@pytest.mark.parametrize(
    "options",
    [
        {"gaps": "interpolate"},
        {"sort": False},
        {"sheet": "Lab"},
        {"dates": "day-first"},
        {"units": {"NO3": "mg/L"}},
        {"rename": {"NO3": "nitrate"}},
        {"rename": {"absent": "time"}},
    ],
)
def test_an_option_that_would_do_nothing_is_refused(read, options):
    with pytest.raises(OptionError) as error:
        read("t,NH4,NO3|1,1,2", **options)
    assert error.value.keys[0] == next(iter(options))


def test_a_missing_time_of_day_among_others_is_a_warning(read):
    assert "row 3" in read("Date,Time,NH4|2024-03-13,08:00,1|2024-03-14,,2").warnings[0]


def test_a_workbook_gives_the_sheet_that_has_the_columns(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Date", "Q", "COD"], [datetime.date(2024, 3, 1), 1, 2]):
        book.active.append(row)
    sheet = book.create_sheet("Effluent")
    for row in (
        ["Works laboratory"],
        ["Date", "Time", "Bottle", "NH4"],
        [None, None, None, "µg/L"],
        [datetime.date(2024, 3, 13), datetime.time(6), 4, 1500],
        [datetime.date(2024, 3, 14), datetime.time(12), 4, "<50"],
    ):
        sheet.append(row)
    book.save(tmp_path / "lab.xlsx")
    file = read_samples(
        tmp_path / "lab.xlsx", [Wanted("NH4", "g N/m3", where={"Bottle": "4"})], ReadOptions()
    )
    (samples,) = file.samples
    assert (file.sheet, samples.values.tolist()) == ("Effluent", [1.5, 0.05])
    assert (samples.times - MARCH_13).tolist() == [0.25, 1.5]


def test_the_limits_of_size_hold(read, monkeypatch):
    monkeypatch.setattr(delimited, "MAX_ROWS", 3)
    with pytest.raises(InputError, match="past the limit"):
        read("t,NH4" + "|1,1" * 5)


@pytest.mark.parametrize("seed", range(40))
def test_samples_survive_any_way_of_writing_them(read, seed):
    random = np.random.default_rng(seed)

    def pick(*choices):
        return choices[random.integers(len(choices))]

    separator, decimal = pick((",", "."), (";", ","), (";", "."), ("\t", ","))
    stamp = pick("%Y-%m-%d %H:%M", "%d.%m.%Y %H:%M", "%d %b %Y %I:%M %p", f"%Y/%m/%d{separator}%H:%M:%S")
    unit, size = pick(("mg/L", 1), ("µg/l", 1e-3), ("g N/L", 1e3))
    start = datetime.datetime(2024, 3, 13)
    times, expected = ["Date", "Time"] if separator in stamp else ["Sample date"], []
    two_rows = [[*times, "Remark", "NH4", "Other"], [*[""] * len(times), "", unit, "NTU"]]
    header = pick([[*times, "Remark", f"NH4 ({unit})", "Other"]], two_rows)
    rows = [separator.join(row) for row in header]
    for hour in random.integers(0, 2000, 30).tolist():
        number, sign = round(random.uniform(0.1, 30), 2), pick(0, 0, 0, -1, 1)
        cell = {0: "", -1: pick("<", "< ", "<="), 1: ">"}[sign] + str(number).replace(".", decimal)
        if random.random() < 0.3:
            cell = pick("", "-", "n/a", "n.d.", "#N/A", "I/O Timeout")
        else:
            expected.append((hour, len(rows) + 1, number * size, sign))
        junk = [pick("", "ok", "-9999", "<3", "12:00", "1.2.3", "?", "5 mg/L", "K") for _ in range(2)]
        moment = (start + datetime.timedelta(hours=hour)).strftime(stamp)
        rows.append(separator.join([moment, junk[0], cell, junk[1]]))
    file = read(pick("\n", "\r\n").join(rows).encode(pick("utf-8", "utf-8-sig", "cp1252", "utf-16")))
    (samples,) = file.samples
    found = np.column_stack(
        [(samples.times - MARCH_13) * 24, samples.lines, samples.values, samples.censored]
    )
    assert found == pytest.approx(np.array(sorted(expected)), abs=1e-6)
    assert file.warnings == []


@pytest.mark.parametrize(
    "content, times",
    [
        ("S|1|2", [0, 0]),
        ("S|mg/L|1|2", [0, 0]),
        ("t,S|0,1|3,2", [0, 3]),
        ("Day,S|0,1|3,2", [0, 3]),
        ("t,S|h,mg/L|0,1|12,2", [0, 0.5]),
    ],
)
def test_headings_that_look_like_units_are_not_their_own_units(read, content, times):
    (samples,) = read(content, Wanted("S", "g COD/m3", "S")).samples
    assert samples.values.tolist() == [1, 2]
    assert samples.times.tolist() == times
