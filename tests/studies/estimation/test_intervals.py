"""The intervals, against closed forms and by their coverage over many seeds."""

import numpy as np
import pytest
from scipy import optimize, stats

from pyorchestrator.studies.fit.estimation.memory import Correlation, Memory
from pyorchestrator.studies.fit.estimation.problem import Unknown
from pyorchestrator.studies.fit.estimation.procedure import estimate
from tests.support.estimation import CASES, Runs, covers, fit_case, remembering, series

LINE = [Unknown("intercept", 0, 200, initial=90.0), Unknown("slope", -5, 5, initial=0.0)]


def fit_line(days, values, **options):
    observed = [series("y", days, values, **options)]
    return estimate(LINE, observed, Runs(lambda x: x[0] + x[1] * days), starts=1)


def half_widths(result):
    return [(found.high - found.low) / 2 for found in result.parameters]


@pytest.mark.parametrize("count", [6, 12, 60])
def test_a_line_gets_the_textbook_interval(count):
    days = np.linspace(0, 10, count)
    values = 100 + 0.3 * days + np.random.default_rng(count).standard_normal(count)
    result, line = fit_line(days, values, is_timed=False), stats.linregress(days, values)
    expected = stats.t.ppf(0.975, count - 2) * np.array([line.intercept_stderr, line.stderr])
    assert half_widths(result) == pytest.approx(expected, rel=0.03)
    assert [found.value for found in result.parameters] == pytest.approx(
        [line.intercept, line.slope], abs=0.02
    )
    assert result.correlations[0, 1] == pytest.approx(-days.mean() / np.sqrt(np.mean(days**2)), abs=0.01)


def test_an_interval_is_no_narrower_than_the_stated_errors_imply():
    days = np.linspace(0, 10, 20)
    design = np.column_stack([np.ones(20), days])
    expected = 1.96 * 2 * np.sqrt(np.diag(np.linalg.inv(design.T @ design)))
    assert half_widths(fit_line(days, 100 + 0.3 * days, error=2.0)) == pytest.approx(expected, rel=0.01)


def test_a_curved_model_gets_a_lopsided_interval():
    observed = [series("y", [0], [10.0], error=2.0)]
    (rate,) = estimate([Unknown("rate", 0.1, 5)], observed, Runs(lambda x: 10 / x**2)).parameters
    expected = [optimize.brentq(lambda x, y=y: 10 / x**2 - y, 0.1, 5) for y in (10 + 3.92, 10 - 3.92)]
    assert [rate.low, rate.high] == pytest.approx(expected, rel=0.02)


def test_correlated_residuals_get_the_dense_sandwich():
    random = np.random.default_rng(0)
    days = np.sort(random.uniform(0, 14, 1500))
    values = 100 + 0.3 * days + remembering(random.standard_normal(1500), days, 0.05)
    influence = np.linalg.pinv(np.column_stack([np.ones(1500), days]))
    covariance = influence @ np.exp(-np.abs(days[:, None] - days) / 0.05) @ influence.T
    # The memory is estimated, from some 140 independent stretches.
    assert half_widths(fit_line(days, values)) == pytest.approx(1.96 * np.sqrt(np.diag(covariance)), rel=0.2)


@pytest.mark.parametrize("memory", [Memory(), Memory(0.7, 0.4), Memory(0.9999, 30), Memory(0.9, np.inf)])
def test_the_banded_algebra_equals_the_dense(memory):
    random = np.random.default_rng(0)
    days = np.sort(random.uniform(0, 5, 40).round(1))  # with replicates
    if np.isinf(memory.days):
        ages = days - days[0] + np.median(np.diff(np.unique(days)))
        kernel = np.minimum.outer(ages, ages) / ages.mean()
    else:
        kernel = np.exp(-np.abs(days[:, None] - days) / (memory.days or 1))
    dense = (1 - memory.share) * np.eye(40) + memory.share * kernel
    correlation, columns = Correlation(memory, days), random.standard_normal((40, 3))
    whitened, loadings = correlation.whiten(columns), correlation.loadings(columns)
    assert whitened.T @ whitened == pytest.approx(columns.T @ np.linalg.solve(dense, columns))
    assert loadings.T @ loadings == pytest.approx(columns.T @ dense @ columns)
    assert correlation.log_determinant == pytest.approx(np.linalg.slogdet(dense)[1], abs=1e-6)
    assert correlation.effective_count() == pytest.approx(40**2 / dense.sum())


def coverage(case, seeds):
    return np.mean([covers(fit_case(case, seed)[0]) for seed in range(seeds)])


def test_intervals_cover_the_truth_in_spite_of_memory_and_gaps():
    assert coverage("gaps", 8) > 0.85


@pytest.mark.long
@pytest.mark.parametrize("case", CASES)
def test_intervals_cover_about_as_often_as_they_claim(case):
    """Over 100 seeds, chance alone moves a true 95 % by up to 4 points."""
    assert 0.88 <= coverage(case, 100) < 1
