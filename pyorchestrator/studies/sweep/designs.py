"""The points of a design, and the sensitivity indices of the designs that have them."""

import importlib
import math
import warnings
from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pyorchestrator.errors import PlantwideError
from pyorchestrator.studies.sweep.definition import Design, Factor, Value

Point = tuple[Value | None, ...]  # a value for each factor; None leaves the plant's own

SAMPLED = {"latin": 20, "morris": 10, "sobol": 64}  # with the default number of samples
INDICES = {"morris": ("mu_star", "mu_star_conf", "mu", "sigma"), "sobol": ("S1", "S1_conf", "ST", "ST_conf")}
MORRIS_LEVELS = 4
_DIGITS = 12  # so that a point of a range reads 0.3, and not 0.30000000000000004


def count_points(design: Design, factors: Sequence[Factor]) -> int:
    if design.method in SAMPLED:
        return _samples(design) * _block(design, len(factors))
    counts = [len(factor.values) if factor.values else factor.points for factor in factors]
    return math.prod(counts) if design.method == "grid" else 1 + sum(counts)


def design_points(design: Design, factors: Sequence[Factor]) -> list[Point]:
    if design.method in SAMPLED:
        shares = _unit_sample(design, len(factors)).T
        return list(zip(*map(_scaled, factors, shares), strict=True))
    levels = [factor.values or _scaled(factor, np.linspace(0, 1, factor.points)) for factor in factors]
    if design.method == "grid":
        return list(product(*levels))
    unchanged: Point = (None,) * len(factors)
    points = [unchanged]
    for index, values in enumerate(levels):
        points += [(*unchanged[:index], value, *unchanged[index + 1 :]) for value in values]
    return points


def sensitivities(
    design: Design, names: Sequence[str], outputs: Mapping[str, NDArray[np.float64]]
) -> list[dict[str, Any]]:
    """Return a row of indices for each output and factor. A sample with a failed case in it is left out."""
    if design.method not in INDICES:
        return []
    size, rows = _block(design, len(names)), []
    shares = _unit_sample(design, len(names))
    for output, values in outputs.items():
        whole = np.repeat(np.isfinite(values).reshape(-1, size).all(axis=1), size)
        if whole.sum() < 2 * size or np.ptp(values[whole]) == 0:
            continue
        analyze, problem = _salib("analyze", design).analyze, _problem(len(names))
        if design.method == "morris":
            found = analyze(
                problem, shares[whole], values[whole], num_levels=MORRIS_LEVELS, seed=_seed(design)
            )
        else:
            found = analyze(problem, values[whole], calc_second_order=False, seed=_seed(design))
        for index, name in enumerate(names):
            indices = {key: float(found[key][index]) for key in INDICES[design.method]}
            rows.append({"output": output, "parameter": name, **indices, "samples": int(whole.sum()) // size})
    return rows


def _samples(design: Design) -> int:
    return design.samples or SAMPLED[design.method]


def _seed(design: Design) -> int:
    return design.seed + 1  # SALib takes 0 for no seed


def _block(design: Design, factors: int) -> int:
    """Return the cases in one sample: a Morris trajectory, or Saltelli's cross of two Sobol points."""
    return {"latin": 1, "morris": factors + 1, "sobol": factors + 2}[design.method]


def _unit_sample(design: Design, factors: int) -> NDArray[np.float64]:
    if design.method == "latin":
        from scipy.stats import qmc

        return qmc.LatinHypercube(factors, seed=_seed(design)).random(_samples(design))
    options = {"num_levels": MORRIS_LEVELS} if design.method == "morris" else {"calc_second_order": False}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The balance properties")  # any number of samples converges
        return _salib("sample", design).sample(
            _problem(factors), _samples(design), seed=_seed(design), **options
        )


def _scaled(factor: Factor, shares: NDArray[np.float64]) -> list[Value]:
    assert factor.range
    low, high = factor.range
    values = low * (high / low) ** shares if factor.scale == "log" else low + (high - low) * shares
    return [float(f"{value:.{_DIGITS}g}") for value in values]


def _problem(factors: int) -> dict[str, Any]:
    return {
        "num_vars": factors,
        "names": [f"x{index}" for index in range(factors)],
        "bounds": [[0, 1]] * factors,
    }


def _salib(stage: str, design: Design) -> Any:
    try:
        return importlib.import_module(f"SALib.{stage}.{design.method}")
    except ModuleNotFoundError:
        message = f"a {design.method} design needs SALib. Install it with: pip install 'plantwide[studies]'"
        raise PlantwideError(message) from None
