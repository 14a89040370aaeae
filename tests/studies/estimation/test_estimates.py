"""The search and the doubts, on closed-form models."""

import numpy as np
import pytest
from scipy import optimize, stats

from pyorchestrator.errors import SimulationError
from pyorchestrator.studies.fit.estimation.problem import Unknown
from pyorchestrator.studies.fit.estimation.procedure import estimate
from tests.support.estimation import (
    DAILY,
    ERRORS,
    TRUTH,
    UNKNOWNS,
    Runs,
    covers,
    fit_case,
    measure,
    plant,
    plant_runs,
    series,
)

DAYS = np.arange(0, 14, 0.2)
GROWTH, SATURATION, YIELD = UNKNOWNS


def values_of(result):
    return [parameter.value for parameter in result.parameters]


def doubts_of(result):
    return [parameter.doubt for parameter in result.parameters]


def fit(unknowns, translate, solver_noise=1e-4, **options):
    """Fit unknowns that `translate` turns into the plant's three values, or into None for a failed run."""

    def model(point):
        values = translate(*point)
        return None if values is None else np.concatenate([plant(values, name, DAYS) for name in ERRORS])

    runs = Runs(model, solver_noise)
    result = estimate(unknowns, measure(np.random.default_rng(1), DAYS), runs, **options)
    assert tuple(values_of(result)) in runs.points
    assert all(
        one.low <= x <= one.high for point in runs.points for one, x in zip(unknowns, point, strict=True)
    )
    return result


def test_a_sound_fit_is_cheap_repeatable_and_free_of_doubt():
    (result, runs), (again, same_runs) = (fit_case("memory of 3 hours", 0, starts=3) for _ in range(2))
    assert all(covers(result))
    assert not any(doubts_of(result)) and not result.warnings and not result.notes
    assert len(set(runs.points)) == len(runs.points) <= 60
    assert len(runs.points) / sum((len(batch) + 1) // 2 for batch in runs.batches) > 1.8  # on two workers
    assert runs.batches == same_runs.batches and result.parameters == again.parameters
    assert runs.points[0] == tuple(unknown.initial for unknown in UNKNOWNS)


@pytest.mark.parametrize("solver_noise", [0, 1e-4, 1e-3])
def test_exact_data_give_back_their_parameters(solver_noise):
    observed = [series(name, DAYS, plant(TRUTH, name, DAYS)) for name in ERRORS]
    result = estimate(UNKNOWNS, observed, plant_runs(observed, solver_noise))
    assert values_of(result) == pytest.approx(TRUTH, rel=2e-3)
    assert all(covers(result)) and not any(doubts_of(result)) and not result.warnings


@pytest.mark.parametrize("loss", ["soft_l1", "huber", "cauchy"])
def test_a_robust_loss_is_scipys(loss):
    values = 10 + np.array([-1.2, -0.7, -0.3, 0, 0.2, 0.6, 1.1, 1.9, 9, 14])
    observed = [series("y", np.zeros(10), values, error=1.0)]
    result = estimate([Unknown("mean", 0, 30)], observed, Runs(lambda x: np.full(10, x[0])), loss=loss)
    threshold = {"soft_l1": 1.287, "huber": 1.345, "cauchy": 2.385}[loss]
    expected = optimize.least_squares(lambda x: x - values, [10.0], loss=loss, f_scale=threshold).x
    assert values_of(result) == pytest.approx(expected, abs=0.05)
    assert list(np.flatnonzero(result.scatter[0].outliers)) == [8, 9] and not result.warnings


@pytest.mark.parametrize("side", [-1, 1])
def test_limits_give_tobits_estimate(side):
    values = 10 - side * np.array([0, 0, 0, 0, 0, 0, 0.2, 0.5, 0.9, 1.4])
    observed = [series("y", np.zeros(10), values, error=1.0, censored=side * (np.arange(10) < 6))]
    result = estimate([Unknown("mean", 0, 30)], observed, Runs(lambda x: np.full(10, x[0])))
    data = stats.CensoredData(values[6:], **{"left" if side < 0 else "right": values[:6]})
    assert values_of(result)[0] == pytest.approx(stats.norm.fit(data, fscale=1)[0], abs=0.05)


def test_outliers_under_the_linear_loss_are_warned_of():
    observed = measure(np.random.default_rng(0), DAYS)
    observed[0].values[[5, 30]] += 15
    result = estimate(UNKNOWNS, observed, plant_runs(observed), starts=1)
    (warning,) = result.warnings
    assert "2 in NH4" in warning and "soft_l1" in warning


def test_understated_errors_are_warned_of_and_do_not_narrow_the_intervals():
    observed = measure(np.random.default_rng(0), DAYS)
    understated = [series(one.name, DAYS, one.values, error=ERRORS[one.name] / 5) for one in observed]
    results = [estimate(UNKNOWNS, data, plant_runs(data), starts=1) for data in (observed, understated)]
    widths = [[found.high - found.low for found in result.parameters] for result in results]
    assert widths[1] == pytest.approx(widths[0], rel=0.15)
    assert sum("times its stated error" in warning for warning in results[1].warnings) == 3


def test_a_drifting_sensor_weighs_as_few_samples():
    sensor, *laboratory = fit_case("sensor and laboratory", 0)[0].scatter
    assert 0.2 < sensor.correlation_days < 1.5  # made with 0.5 d
    assert 5 < sensor.effective_count < 35  # 14 d / (2 · 0.5 d)
    assert all(one.effective_count > len(DAILY) / 2 for one in laboratory)


@pytest.mark.parametrize("solver_noise", [0, 1e-3])
def test_an_unknown_with_no_effect_keeps_the_plants_value(solver_noise):
    result = fit(
        [GROWTH, SATURATION, Unknown("idle", 0, 10, initial=3.0)], lambda a, b, _: (a, b, 0.6), solver_noise
    )
    growth, saturation, idle = result.parameters
    assert (idle.value, idle.low, idle.high) == (3, 0, 10) and "no effect" in idle.doubt
    assert growth.identifiable and saturation.identifiable and growth.high - growth.low < 0.05
    assert np.isnan(result.correlations[2]).all() and np.isfinite(result.correlations[:2, :2]).all()


@pytest.mark.parametrize("solver_noise", [0, 1e-3])
@pytest.mark.parametrize("combine", [lambda a, b: 8 * a * b, lambda a, b: a - b])
def test_two_unknowns_that_act_as_one_are_named(combine, solver_noise):
    unknowns = [GROWTH, Unknown("decay", 0.02, 0.2, initial=0.05), SATURATION]
    result = fit(unknowns, lambda a, b, c: (combine(a, b), c, 0.6), solver_noise)
    growth, decay, saturation = result.parameters
    assert "told from decay" in growth.doubt and "told from growth" in decay.doubt
    assert saturation.identifiable and saturation.low < 1.4 < saturation.high < 2


def test_an_unknown_on_its_bound_is_doubted():
    growth, *_ = fit(
        [Unknown("growth", 0.2, 0.55, initial=0.9), SATURATION], lambda a, b: (a, b, 0.6)
    ).parameters
    assert growth.value == growth.high == 0.55 and "upper bound" in growth.doubt


def test_a_weak_unknown_is_doubted():
    result = fit([GROWTH, Unknown("weak", 0, 1)], lambda a, b: (a, 1.4, 0.6 + 0.01 * b))
    assert result.parameters[0].identifiable and "so wide" in result.parameters[1].doubt


def test_two_optima_that_fit_alike_share_an_interval():
    (root,) = fit([Unknown("root", -1, 1, initial=0.3)], lambda a: (0.3 + a**2, 1.4, 0.6)).parameters
    assert "another start" in root.doubt and root.low < -0.55 and root.high > 0.55


@pytest.mark.parametrize("starts", [1, 3])
def test_the_search_leaves_a_plateau(starts):
    result = fit([Unknown("growth", 0, 0.7, initial=0.1)], lambda a: (max(a, 0.5), 1.4, 0.6), starts=starts)
    assert values_of(result) == pytest.approx([0.62], abs=0.01) and not any(doubts_of(result))


def test_a_linear_range_may_span_decades():
    result = fit([GROWTH, Unknown("saturation", 0, 1000, initial=1.0)], lambda a, b: (a, b, 0.6))
    assert values_of(result) == pytest.approx(
        values_of(fit([GROWTH, SATURATION], lambda a, b: (a, b, 0.6))), rel=0.02
    )


def test_failed_trials_do_not_end_the_fit():
    result = fit(UNKNOWNS, lambda *values: values if 0.52 < values[0] < 0.66 else None)
    assert values_of(result) == pytest.approx(values_of(fit(UNKNOWNS, lambda *values: values)), rel=0.02)
    assert result.starts[0].cost == np.inf and not result.warnings


def test_a_best_fit_beyond_failures_is_warned_of():
    result = fit([GROWTH], lambda a: (a, 1.4, 0.6) if a < 0.55 else None)
    assert values_of(result) == pytest.approx([0.55], abs=0.005)
    assert any("does not run" in warning for warning in result.warnings)


def test_a_model_that_never_runs_is_an_error():
    with pytest.raises(SimulationError, match="could be run"):
        fit(UNKNOWNS, lambda *values: None)


def test_more_unknowns_than_samples_are_warned_of():
    observed = [series("NO3", [0.3], [14.0], is_timed=False)]
    result = estimate(UNKNOWNS, observed, plant_runs(observed))
    assert plant(values_of(result), "NO3", 0.3) == pytest.approx(14, rel=0.02)
    assert (
        all(doubts_of(result)) and "more parameters (3)" in result.warnings[0] and "10 %" in result.notes[0]
    )
