from types import SimpleNamespace

import numpy as np
import pytest

from pyorchestrator.report import write_streams


def written(folder, values):
    values = np.array(values, float)
    record = SimpleNamespace(
        interval=1, days=np.arange(len(values)) / 96, streams={}, signals={"x": values}, signal_units={}
    )
    write_streams(record, folder)
    return [line.split(",") for line in (folder / "signals.csv").read_text().splitlines()[1:]]


def test_numbers_are_written_in_their_shortest_form(tmp_path):
    forms = ["0.0", "1.0", "-2.5", "100.0", "0.025", "0.00001", "1e-6", "-1.25e-7", "1e-22", "123456789012.0"]
    forms += ["1000000.0", "9999999.0", "0.1234567", "0.00001234567", "1e+16", "-2.5e+300"]
    assert [text for _, text in written(tmp_path, list(map(float, forms)))] == forms


def test_what_rounds_away_is_zero_and_what_is_not_finite_is_empty(tmp_path):
    lines = written(tmp_path, [-0.0, -1e-30, 5e-324, 0.99999999, np.nan, np.inf, -np.inf])
    assert [text for _, text in lines] == ["0.0", "0.0", "0.0", "1.0", "", "", ""]


def test_numbers_of_any_size_keep_seven_digits(tmp_path):
    random = np.random.default_rng(0)
    exponents = np.append(random.uniform(-16, 20, 20_000), random.uniform(20, 308, 500))
    values = random.choice([-1, 1], len(exponents)) * 10**exponents
    days, read = np.array(written(tmp_path, values), float).T
    assert np.abs(read / values - 1).max() <= 5.01e-7
    assert days == pytest.approx(np.arange(len(values)) / 96, rel=0, abs=5.01e-9)
