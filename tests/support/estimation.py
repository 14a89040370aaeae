"""Synthetic measurements of a closed-form plant, on which to try an estimation over many seeds."""

import zlib
from dataclasses import replace

import numpy as np

from pyorchestrator.studies.fit.estimation.problem import Observed, Unknown
from pyorchestrator.studies.fit.estimation.procedure import estimate

UNKNOWNS = [
    Unknown("growth", 0.2, 1.2, initial=0.5),
    Unknown("saturation", 0.2, 5.0, is_log=True, initial=1.0),
    Unknown("yield", 0.4, 0.8, initial=0.67),
]
TRUTH = np.array([0.62, 1.4, 0.6])
HOURLY = np.arange(0, 14, 1 / 24)
DAILY = np.sort(np.arange(14) * (1 + 1 / 7) % 14 + 0.01)  # grab samples, at changing hours


def plant(values, name, days):
    """Ammonium, nitrate and solids under a daily and a weekly load, or the gas from a bottle."""
    growth, saturation, sludge_yield = values[:3]
    load = 1 + 0.35 * np.sin(2 * np.pi * days) + 0.15 * np.sin(2 * np.pi * days / 7)
    excess = 30 * (load - 2.2 * growth) - saturation
    ammonium = (excess + np.sqrt(excess**2 + 120 * load * saturation)) / 2
    if name == "gas":
        return 100 * sludge_yield * (1 - np.exp(-growth * days)) + saturation * days
    if name == "NH4":
        return ammonium
    if name == "NO3":
        return (30 * load - ammonium) * (1 - sludge_yield) + 2
    return 5000 * sludge_yield * (1 + 0.05 * np.sin(2 * np.pi * days / 7 - 1)) + 100 * growth


def series(name, days, values, **options):
    options.setdefault("censored", np.zeros(len(values), int))
    return Observed(name, np.asarray(days, float), np.asarray(values, float), **options)


class Runs:
    """An `evaluate` for a function, with a solver's noise that is the same whenever a point is."""

    def __init__(self, function, noise=0.0):
        self.function, self.noise = function, noise
        self.batches = []

    @property
    def points(self):
        return [point for batch in self.batches for point in batch]

    def __call__(self, stage, points):
        self.batches.append([tuple(point) for point in points])
        return [self.run(point) for point in points]

    def run(self, point):
        model = self.function(point)
        if model is None:
            return None
        random = np.random.default_rng(zlib.crc32(point.tobytes()))
        return model * (1 + self.noise * random.standard_normal(len(model)))


def plant_runs(observed, noise=1e-4):
    return Runs(lambda values: np.concatenate([plant(values, one.name, one.days) for one in observed]), noise)


def remembering(innovations, days, memory):
    """Noise of unit variance whose correlation is exp(−Δt / memory)."""
    noise = innovations.copy()
    for index, kept in enumerate(np.exp(-np.diff(days) / memory) if memory else []):
        noise[index + 1] = kept * noise[index] + np.sqrt(1 - kept**2) * innovations[index + 1]
    return noise


ERRORS = {"NH4": 0.4, "NO3": 0.8, "TSS": 150.0}


def measure(random, days=HOURLY, memory=0.0, relative=0.0, shared=0.0, kept=1.0, stated=False, names=ERRORS):
    common = random.standard_normal(len(days))
    observed = []
    for name in names:
        exact = plant(TRUTH, name, days)
        innovations = np.sqrt(shared) * common + np.sqrt(1 - shared) * random.standard_normal(len(days))
        values = exact + (relative * exact if relative else ERRORS[name]) * remembering(
            innovations, days, memory
        )
        rows = random.random(len(days)) < kept
        if kept < 1:
            rows &= np.abs(days - random.uniform(2, 12)) > 1
        error = {"relative_error": relative} if relative else {"error": ERRORS[name]}
        observed.append(series(name, days[rows], values[rows], **(error if stated else {})))
    return observed


def _sensor_and_laboratory(random):
    sensor = measure(random, np.arange(0, 14, 1 / 96), memory=0.5, names=["NH4"])
    return sensor + measure(random, DAILY, stated=True)


def _steady(random, stated=True):
    singles = [measure(random, np.array([day]), relative=0.1, stated=stated) for day in (0.25, 0.75)]
    return [replace(one, is_timed=False) for one in (singles[0] + singles[1])[: random.integers(4, 7)]]


def _censored(random, days=HOURLY):
    ammonium, *others = measure(random, days)
    limit = np.median(plant(TRUTH, "NH4", days))
    censored = -(ammonium.values < limit).astype(int)
    return [replace(ammonium, values=np.maximum(ammonium.values, limit), censored=censored), *others]


def _outliers(random, days=HOURLY):
    observed = measure(random, days)
    for one in observed:
        rows = random.random(len(days)) < 0.05
        one.values[rows] += (
            ERRORS[one.name] * random.choice([-1, 1], rows.sum()) * random.uniform(6, 30, rows.sum())
        )
    return observed


def _cumulative(random):
    """Three bottles, each of whose readings adds an error to those before."""
    days = np.arange(1, 29) / 2
    walks = [np.cumsum(0.2 * random.standard_normal(len(days))) for _ in range(3)]
    return [series("gas", days, plant(TRUTH, "gas", days) + walk, is_cumulative=True) for walk in walks]


CASES = {
    "cumulative": _cumulative,
    "white": measure,
    "white, stated": lambda random: measure(random, stated=True),
    "proportional": lambda random: measure(random, relative=0.1),
    "proportional, stated": lambda random: measure(random, relative=0.1, stated=True),
    "memory of 3 hours": lambda random: measure(random, memory=0.125),
    "memory of 2 days": lambda random: measure(random, memory=2.0),
    "memory, stated": lambda random: measure(random, memory=0.5, stated=True),
    "cross-correlated": lambda random: measure(random, memory=0.125, shared=0.8),
    "gaps": lambda random: measure(random, memory=0.25, kept=0.6),
    "daily": lambda random: measure(random, DAILY),
    "daily, stated": lambda random: measure(random, DAILY, stated=True),
    "daily, proportional": lambda random: measure(random, DAILY, relative=0.1),
    "daily, memory of 2 days": lambda random: measure(random, DAILY, memory=2.0),
    "sensor and laboratory": _sensor_and_laboratory,
    "steady": _steady,
    "steady, assumed": lambda random: _steady(random, stated=False),
    "censored": _censored,
    "censored, daily": lambda random: _censored(random, DAILY),
    "outliers": _outliers,
    "outliers, daily": lambda random: _outliers(random, DAILY),
}


def fit_case(name, seed, starts=1):
    observed = CASES[name](np.random.default_rng(seed))
    runs = plant_runs(observed)
    loss = "cauchy" if name.startswith("outliers") else "linear"
    return estimate(UNKNOWNS, observed, runs, loss=loss, starts=starts, seed=seed), runs


def covers(result, truth=TRUTH):
    return [found.low <= value <= found.high for found, value in zip(result.parameters, truth, strict=False)]
