"""What is set later overrules what was set before, however each is written."""

import pytest

import pyorchestrator as po
from pyorchestrator.master.clock import DAY
from pyorchestrator.master.feeds import Feeds
from tests.support.fits import table, write_fit


def heir(folder, name, parent, text):
    (folder / name).write_text(f'extends = "{parent}"\n{text}')
    return po.load(folder / name)


def test_the_later_of_two_spellings_counts(tmp_path):
    write_fit(tmp_path, "")
    model = heir(tmp_path, "a.toml", "tank.toml", '[units.tank]\nk = 2\nkinetics.k = 2\nstart."c[1]" = 5')
    tank = model.with_parameters({"tank.k": 3, "tank.start.S": 7}).plant.units["tank"]
    assert (tank.values["kinetics.k"], tank.start["c[1]"]) == (3, 7)


def test_the_protocol_s_influent_holds_until_the_source_gets_a_file(tmp_path):
    first, second = (table(time=[0, 2], Q=[flow, flow], S=[90, 90]) for flow in (500, 700))
    write_fit(tmp_path, "", first_csv=first, second_csv=second)

    def days_and_flow(model):
        length, schedules = Feeds(model.plant).main(None)
        return length / DAY, schedules["influent"].mean_flow

    text = 'protocol.influent = "first.csv"\nsources.influent.repeat = true'
    assert days_and_flow(heir(tmp_path, "a.toml", "tank.toml", text)) == (2, 500)
    assert days_and_flow(heir(tmp_path, "b.toml", "a.toml", "protocol.days = 6")) == (6, 500)
    assert days_and_flow(heir(tmp_path, "c.toml", "a.toml", 'sources.influent.file = "second.csv"')) == (
        4,
        700,
    )


def test_a_fraction_that_is_set_as_a_constant_is_given_its_name():
    with pytest.raises(po.InputError, match=r"Write sources\.influent\.read\.fractions\.X_I"):
        po.load("mle").with_parameters({"influent.fractions.X_I": 0.1})
