"""The time in the influent files that is a run's day 0."""

import datetime

import pytest

from pyorchestrator.errors import InputError
from pyorchestrator.master.feeds import Feeds, Origin
from pyorchestrator.plant import load_plant
from tests.support.influents import BSM1

MARCH_13 = datetime.date(2024, 3, 13).toordinal()
DATED = "date,Q\n2024-03-13 06:00,100\n2024-03-14 06:00,200"
COUNTED = "time (h),Q\n36,100\n60,200"


def origin_of(folder, *files, influent=None):
    names = [f"feed{number}" for number in range(len(files))]
    text = f'units.mixer = {{ model = "Hydraulics.Mixer", inlet = {names} }}\nstreams.effluent = "mixer"\n'
    for name, content in zip(names, files, strict=True):
        constants = ", ".join(f"{key} = {value}" for key, value in BSM1.items())
        text += f'[sources.{name}]\nmatrix = "asm1"\nrepeat = true\nconstant = {{ {constants} }}\n'
        if content:
            (folder / f"{name}.csv").write_text(content)
            text += f'file = "{name}.csv"\n'
    (folder / "works.toml").write_text(text)
    (folder / "given.csv").write_text(influent or "")
    return Feeds(load_plant(folder / "works.toml"), folder / "given.csv" if influent else None).origin()


@pytest.mark.parametrize(
    "files, expected",
    [
        ([""], None),
        (["Q,T\n100,15"], None),
        ([COUNTED], Origin(1.5, False)),
        (["", DATED], Origin(MARCH_13 + 0.25, True)),
        ([COUNTED, DATED, DATED], Origin(MARCH_13 + 0.25, True)),
        (
            [DATED.replace("date", "day,timestamp").replace("\n", "\n2024-03-13,")],
            Origin(MARCH_13 + 0.25, True),
        ),
    ],
)
def test_day_0_is_the_first_row_of_the_influents(tmp_path, files, expected):
    assert origin_of(tmp_path, *files) == expected


def test_a_given_influent_takes_the_place_of_the_first(tmp_path):
    assert origin_of(tmp_path, DATED, influent=COUNTED) == Origin(1.5, False)


def test_files_that_start_apart_are_refused(tmp_path):
    with pytest.raises(InputError, match=r"feed1\.csv: starts 1 d from feed0\.csv"):
        origin_of(tmp_path, DATED, DATED.replace("-13", "-12"))
