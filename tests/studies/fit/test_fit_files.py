"""Faults in a fit file are refused before any run, with the line and the fix."""

import re

import numpy as np
import pytest

import pyorchestrator as po
from pyorchestrator.studies.fit.fit_file import Fit
from pyorchestrator.studies.fit.preparation import prepare
from tests.support.fits import HEAD, MEASURED, PLANT, RATE, table, write_fit

DATED = "Date,S\n2024-03-04 09:00,1\n2024-03-05 09:00,2\n2024-03-06 09:00,3\n"
INFLUENT = "Date,Q,S\n2024-03-03 12:00,1000,90\n2024-03-05 12:00,1100,100\n2024-03-07 12:00,900,110\n"


def entry(text):
    return f'[measured]\nS = {{ variable = "effluent.S", {text} }}\n'


def columns(path):
    return prepare(Fit(path)).columns


@pytest.mark.parametrize(
    ("text", "blamed", "words"),
    [
        ('[measured]\nNH4 = "effluent.S"', "NH4 =", "NH4.*S"),
        ('[measured]\nS = "efluent.S"', "S =", "Did you mean 'effluent'"),
        ('[measured]\nS = "effluent.totl"', "S =", "Did you mean 'total'"),
        ('[measured]\nS = "tank.totl"', "S =", "Did you mean 'total'"),
        ('[measured]\nS = "S"', "S =", 'as in "effluent.S"'),
        ('[measured]\nS = "effluent.S + effluent.X"', "S =", "has no 'X'"),
        ('[measured]\nS = "1 + 2"', "S =", "has no variable"),
        ("[measured]", "[measured]", "nothing is measured"),
        (entry('sample = "composite"'), "S =", "daily-composite"),
        (entry('sample = "cumulative"'), "S =", "adds up a rate per day"),
        (entry("error = 0"), "S =", "greater than 0"),
        (entry("relative_error = 5"), "S =", "Write 0.05 for 5 %"),
        (entry('unit = "m3/h"'), "S =", "m3/h"),
        (entry('covers = "preceding"'), "S =", "is for a daily-composite"),
        (entry("at = 09:00:00"), "S =", "times of day already"),
        (MEASURED + 'P = { variable = "tank.P", file = "other.csv" }', "P =", "there is no file 'other.csv'"),
        (MEASURED + "[parameters]\ndecay.kk = { range = [0, 1] }", "decay.kk", "Did you mean 'k'"),
        (MEASURED + '[parameters]\n"tnk.V" = { range = [1, 2] }', '"tnk.V"', "Did you mean 'tank'"),
        (MEASURED + "[parameters]\ndecay.k = [0, 1]", "decay.k", r"range = \[low, high\]"),
        (MEASURED + "[parameters]\ndecay.k = { range = [2, 1] }", "decay.k", "lower end first"),
        (MEASURED + "[parameters]\ndecay.k = { range = [-2, -1] }", "decay.k", "at least 0"),
        (MEASURED + '[parameters]\ndecay.k = { range = [0, 1], scale = "log" }', "decay.k", "above zero"),
        (MEASURED + "[parameters]\nprotocol.step = { range = [1, 2] }", "protocol.step", "no property"),
        (MEASURED + RATE + 'again = { range = [1, 2], sets = ["decay.k"] }', "again", "sets decay.k too"),
        (
            MEASURED + '[parameters]\ndecay.k = { range = [1, 2], scenarios = ["a"] }',
            "decay.k",
            "not a scenario",
        ),
        ("set = { tank.W = 1 }\n" + MEASURED, "set =", "no parameter, input or inlet 'W'"),
        ("days = 2\n" + MEASURED, "S =", r"rows 10 to 17.*period = \[0, 2\].*days = 4"),
        ("hold_out = [10, 12]\n" + MEASURED, "hold_out", "no sample lies in it"),
        ("hold_out = [3, 2]\n" + MEASURED, "hold_out", "beginning first"),
        ("hold_out = [2024-01-01, 2024-01-02]\n" + MEASURED, "hold_out", "has no dates"),
        ('hold_out = ["2024-01-01", "2024-01-02"]\n' + MEASURED, "hold_out", "without quotes"),
        ("hold_out = true\n" + MEASURED + RATE, "decay.k", "is held out"),
        ("period = [10, 12]\n" + MEASURED, "period", "no sample of S lies within it"),
        ('influent = "none.csv"\n' + MEASURED, "influent", "there is no file"),
        ('mode = "steady"\ndays = 3\n' + MEASURED, "days", 'is for mode = "run"'),
        ('loss = "robust"\n' + MEASURED, "loss", "soft_l1"),
        ('[measured]\nS = "effluent"', "S =", "as in effluent.total"),
        ('[measured]\nS = "tank.inlet.total"', "S =", 'as "influent.total"'),
        (MEASURED + "[scenarios.a]\n[scenarios.b]\ndays = 2", "S =", "outside the run.*in the scenario 'b'"),
        (
            MEASURED + "[parameters]\ntank.k = { range = [1, 2] }\ntank.kinetics.k = { range = [1, 2] }",
            "tank.kinetics",
            "tank.k sets",
        ),
        (entry("error = 1e-300"), "S =", "between 1e-30 and 1e30"),
        (entry("hold_out = [10, 12]"), "S =", "no sample lies in its hold_out"),
        ("hold_out = 0.25\n" + entry("hold_out = false"), "hold_out", "every column has its own"),
        (entry('file = "lab.csv"'), "measurements", "every column has its own 'file'"),
        ('read.decimal = "comma"\n' + entry('read.decimal = "point"'), "read", "every column has its own"),
        ("days = 4\n" + MEASURED + "[scenarios.a]\ndays = 5", "days = 4", "every scenario gives its own"),
        (MEASURED + '[scenarios.a]\nmeasured.S = "tank.S"', "[measured]", "every scenario gives its own"),
        ("set.tank.V = 1\n" + MEASURED + "[scenarios.a]\nset.tank.V = 2", "set", "every scenario sets it"),
        ("days = 4\nset = { protocol.days = 2 }\n" + MEASURED, "set", "'days' is given too"),
        (
            '[scenarios.a.measured]\n"b.S" = { variable = "tank.S", column = "S" }\n'
            '[scenarios."a.b".measured]\nS = "tank.S"',
            "S =",
            "Rename one",
        ),
    ],
)
def test_a_fault_is_refused_at_its_line(tmp_path, text, blamed, words):
    lines = (HEAD + text).splitlines()
    number = next(number for number, line in enumerate(lines, 1) if line.startswith(blamed))
    with pytest.raises(po.InputError, match=rf"(?s){re.escape('fit.toml')}:{number}: .*{words}"):
        po.fit(write_fit(tmp_path, text), tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_whole_number_cannot_be_fitted(tmp_path):
    head = HEAD.replace("tank.toml", "bsm1")
    text = '[measured]\nS = "effluent.S_S"\n[parameters]\nsettler.nLayers = { range = [6, 14] }'
    with pytest.raises(po.InputError, match="cannot be fitted"):
        columns(write_fit(tmp_path, text, head=head))


def test_parameters_that_exclude_each_other_are_refused(tmp_path):
    text = '[measured]\nS = "effluent.S_S"\n[parameters]\n'
    text += "tank5.kLa = { range = [50, 200] }\ntank5.DO = { range = [1, 2] }"
    with pytest.raises(po.InputError, match=r"fit.toml:6: .*DO and kLa both set"):
        columns(write_fit(tmp_path, text, head=HEAD.replace("tank.toml", "bsm1")))


def test_parameters_begin_at_the_values_that_the_plant_has(tmp_path):
    names = ["asm1.mu_A", "tank5.K_NH", "tank5.kLa", "influent.COD", "sources.influent.read.fractions.X_I"]
    ranges = ["[0.1, 1]", "[0.1, 2]", "[10, 200]", "[300, 900]", "[0.05, 0.2]"]
    text = 'set = { tank5.kLa = 90, influent.COD = 500 }\nmode = "steady"\n[measured]\nS = "effluent.S_S"\n'
    text += "[parameters]\n" + "".join(
        f"{n} = {{ range = {r} }}\n" for n, r in zip(names, ranges, strict=True)
    )
    plant = 'extends = "bsm1"\nremove = ["sources.influent"]\n[sources.influent]\nmatrix = "asm1"\n'
    plant += "constant = { Q = 18000, T = 15, COD = 400, TKN = 50, S_ALK = 7 }\n"
    prepared = prepare(Fit(write_fit(tmp_path, text, tank_toml=plant)))
    inert = po.load_matrix("asm1").influent.inert["X_I"]
    assert [unknown.initial for unknown in prepared.unknowns] == [0.5, 1, 90, 500, inert]


def test_dates_are_placed_by_the_influent_s_dates(tmp_path):
    path = write_fit(tmp_path, 'influent = "in.csv"\n' + MEASURED, DATED, in_csv=INFLUENT)
    assert columns(path)[0].days == pytest.approx([0.875, 1.875, 2.875])


def test_days_count_as_the_influent_counts_them(tmp_path):
    influent = table(time=[245, 247, 249], Q=[1000, 1100, 900], S=[90, 100, 110])
    path = write_fit(
        tmp_path, 'influent = "in.csv"\n' + MEASURED, "time,S\n246,1\n248.5,2\n", in_csv=influent
    )
    assert columns(path)[0].days == pytest.approx([1, 3.5])


def test_dates_need_the_date_of_day_0_once(tmp_path):
    with pytest.raises(po.InputError, match="day_0 = 2024-03-04T00:00:00"):
        columns(write_fit(tmp_path, MEASURED, DATED))
    path = write_fit(tmp_path, "day_0 = 2024-03-04T06:00:00\n" + MEASURED, DATED)
    assert columns(path)[0].days == pytest.approx([0.125, 1.125, 2.125])
    with pytest.raises(po.InputError, match="the influent's dates make it"):
        columns(
            write_fit(
                tmp_path, 'day_0 = 2024-03-04\ninfluent = "in.csv"\n' + MEASURED, DATED, in_csv=INFLUENT
            )
        )


@pytest.mark.parametrize(
    ("lab", "keys", "begin"),
    [
        (DATED, "error = 1", 1),
        (DATED, 'covers = "following"', 1.375),
        (DATED, 'covers = "preceding"', 0.375),
        (DATED.replace(" 09:00", ""), "at = 06:00:00", 1.25),
        (DATED.replace(" 09:00", ""), 'at = 06:00:00, covers = "preceding"', 0.25),
    ],
)
def test_a_composite_covers_the_hours_that_the_file_says(tmp_path, lab, keys, begin):
    text = "day_0 = 2024-03-03\ndays = 5\n" + entry(f'sample = "daily-composite", {keys}')
    sampler = columns(write_fit(tmp_path, text, lab))[0].sampler
    assert sampler.begins == pytest.approx(begin + np.arange(3))
    assert sampler.ends == pytest.approx(sampler.begins + 1)


def test_grab_samples_without_a_time_of_day_are_warned_of(tmp_path):
    path = write_fit(tmp_path, "day_0 = 2024-03-04\n" + MEASURED, DATED.replace(" 09:00", ""))
    assert "taken at midnight" in prepare(Fit(path)).comparisons[0].warnings[0]


@pytest.mark.parametrize(
    ("hold_out", "held"),
    [("0.4", [0, 0, 1]), ("[1, 2]", [0, 1, 0]), ("[2024-03-04, 2024-03-05]", [1, 1, 0])],
)
def test_a_share_or_a_period_is_held_out(tmp_path, hold_out, held):
    path = write_fit(tmp_path, f"day_0 = 2024-03-04\nhold_out = {hold_out}\n" + MEASURED, DATED)
    assert columns(path)[0].is_held_out.tolist() == held


def test_an_error_is_in_the_unit_of_its_column(tmp_path):
    text = '[measured]\nflow = { variable = "effluent.Q", error = 2 }'
    (column,) = columns(write_fit(tmp_path, text, "time,flow (m3/h)\n1,40\n2,45\n"))
    assert [*column.values, column.error] == pytest.approx([960, 1080, 48])


@pytest.mark.parametrize("text", ["period = [0, 1]\n" + MEASURED, entry("at = 09:00:00")])
def test_samples_without_times_take_no_key_about_times(tmp_path, text):
    with pytest.raises(po.InputError, match="has no times"):
        columns(write_fit(tmp_path, 'mode = "steady"\n' + text, "S (mg/L)\n1\n2\n"))


def test_a_path_in_set_counts_from_the_file_s_folder(tmp_path):
    path = write_fit(tmp_path, 'set.sources.influent.file = "in.csv"\n' + MEASURED, DATED, in_csv=INFLUENT)
    assert columns(path)[0].days == pytest.approx([0.875, 1.875, 2.875])


@pytest.mark.parametrize("name", ["my-tank", "my tank"])
def test_a_formula_reaches_a_unit_of_any_name_through_a_signal(tmp_path, name):
    plant = PLANT.replace("units.tank", f'units."{name}"').replace('= "tank"', f'= "{name}"')
    with pytest.raises(po.InputError, match=f'signals.probe = "{name}.VARIABLE"'):
        columns(write_fit(tmp_path, f'[measured]\nS = "2*{name}.S"', tank_toml=plant))
    text = f'set = {{ signals.probe = "{name}.S" }}\n[measured]\nS = "2*probe"'
    assert list(columns(write_fit(tmp_path, text, tank_toml=plant))[0].sampler.variable.taps) == ["probe"]


@pytest.mark.parametrize(("file", "kind"), [("summary.json", "a run"), ("sweep.json", "a sweep")])
def test_a_fit_replaces_no_other_kind_of_results(tmp_path, file, kind):
    (tmp_path / file).write_text("{}")
    with pytest.raises(po.InputError, match=f"holds the results of {kind}"):
        po.fit(write_fit(tmp_path, MEASURED), tmp_path)


def test_a_fit_never_replaces_its_measurements(tmp_path):
    head = HEAD.replace("lab.csv", "samples.csv")
    with pytest.raises(po.InputError, match="would replace it"):
        po.fit(write_fit(tmp_path, MEASURED, head=head, samples_csv="time,S\n1,2\n"), tmp_path)


@pytest.mark.parametrize(
    ("call", "name", "words"),
    [
        (po.fit, "tank.toml", 'plant = "tank.toml"'),
        (po.fit, "bsm1", 'plant = "bsm1"'),
        (po.fit, "lab.csv", 'measurements = "lab.csv"'),
        (po.fit, "study.toml", "plantwide sweep"),
        (po.load, "fit.toml", "plantwide fit"),
    ],
)
def test_another_kind_of_file_is_told_where_it_belongs(tmp_path, monkeypatch, call, name, words):
    write_fit(tmp_path, MEASURED, study_toml='format = 1\nplant = "tank.toml"\noutputs.S = "effluent.S"')
    monkeypatch.chdir(tmp_path)
    with pytest.raises(po.InputError, match=words):
        call(name)
