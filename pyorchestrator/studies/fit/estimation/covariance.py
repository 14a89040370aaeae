"""The sandwich covariance of the estimates, and the widths of their intervals if the model were linear."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.optimize import brentq
from scipy.special import chdtri, ndtr, ndtri

from pyorchestrator.studies.fit.estimation.memory import Correlation
from pyorchestrator.studies.fit.estimation.noise import Noise, is_stated

_QUANTILE = 0.975
_DRAWS = 1000
_RIDGE = 1e-4  # what the data leave open gets a standard deviation of 100 ranges, and not infinity


@dataclass(frozen=True)
class Uncertainty:
    covariance: np.ndarray
    half_widths: np.ndarray  # of the 95 % intervals
    inverse: np.ndarray  # of the cost's curvature

    @property
    def correlations(self) -> np.ndarray:
        deviations = np.sqrt(np.diag(self.covariance))
        return np.clip(self.covariance / np.outer(deviations, deviations), -1, 1)

    @property
    def rises(self) -> np.ndarray:
        """Return how far the cost rises at the ends of each interval, with the other unknowns refitted."""
        return self.half_widths**2 / np.diag(self.inverse)


def assess(noises: Sequence[Noise]) -> Uncertainty:
    """The estimates move by Aᵀ r, with A = W J (Jᵀ W J)⁻¹. Their covariance is Aᵀ Σ A, for the noise's Σ.

    Σ is itself uncertain, so an interval is that of a mixture of normal errors, over what Σ may be. For one
    series of independent residuals, this is Student's t.
    """
    curvature = sum(noise.working.curvature for noise in noises)
    ridge = np.diag(_RIDGE + 1e-12 * np.diag(curvature))
    inverse = np.linalg.inv(curvature + ridge)
    unseen = inverse @ ridge @ inverse
    influences = [noise.working.precisions[:, None] * noise.working.jacobian @ inverse for noise in noises]

    random = np.random.default_rng(0)
    excess = _excess_of_sparse_series(noises)
    variances, stated = np.tile(np.diag(unseen), (_DRAWS, 1)), np.zeros(len(inverse))
    for noise, influence in zip(noises, influences, strict=True):
        presumed = np.square(noise.working.presumed[:, None] * influence).sum(axis=0)
        variances += _draw_variances(noise, influence, random) if noise.is_measured else excess * presumed
        if is_stated(noise.working.series):
            stated += presumed

    apart, together = _covariances(noises, influences)
    covariance = unseen + apart + together
    variances *= np.diag(covariance) / np.diag(unseen + apart)
    half_widths = np.array([_quantile(np.sqrt(column)) for column in variances.T])
    return Uncertainty(covariance, np.maximum(half_widths, ndtri(_QUANTILE) * np.sqrt(stated)), inverse)


def _draw_variances(noise: Noise, influence: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """Return draws of what a series adds to each estimate's variance: aᵀ Σ a · ν / χ², under some hypothesis.

    The draws are evenly spaced quantiles, shuffled, so chance plays next to no part.
    """
    working, hypotheses = noise.working, noise.hypotheses
    scaled = noise.spread(working.model)[:, None] * influence
    loadings = (Correlation(hypothesis.memory, working.days).loadings(scaled) for hypothesis in hypotheses)
    variances = np.array([np.square(loading).sum(axis=0) for loading in loadings])
    variances *= np.array([[hypothesis.variance] for hypothesis in hypotheses])
    quantiles = (np.arange(_DRAWS) + 0.5) / _DRAWS
    shares = np.cumsum([hypothesis.probability for hypothesis in hypotheses])
    chosen = np.searchsorted(shares / shares[-1], random.permutation(quantiles))
    freedoms = np.array([hypothesis.freedom for hypothesis in hypotheses])[chosen]
    return variances[chosen] * (freedoms / chdtri(freedoms, random.permutation(quantiles)))[:, None]


def _quantile(deviations: np.ndarray) -> float:
    """Return the w at which the mean of Φ(w / deviation) is 0.975."""
    largest = float(deviations.max())
    return largest * brentq(lambda share: ndtr(share * largest / deviations).mean() - _QUANTILE, 0, 2)


def _excess_of_sparse_series(noises: Sequence[Noise]) -> float:
    """Return χ² / ν, if above 1, of the series that are each too short to tell their own noise."""
    sparse = [noise for noise in noises if not noise.is_measured]
    freedom = sum(noise.freedom for noise in sparse)
    squares = sum(
        float(np.square(noise.working.residuals / noise.working.presumed).sum()) for noise in sparse
    )
    return max(1.0, squares / max(freedom, 1.0))


def _covariances(noises: Sequence[Noise], influences: Sequence[np.ndarray]) -> tuple[np.ndarray, np.ndarray]:
    """Return Aᵀ Σ A for the typical hypotheses: the part within the series, and that between them.

    Two series' innovations at shared times may be correlated, as when one sample is analysed for both.
    """
    loadings, innovations = [], []
    for noise, influence in zip(noises, influences, strict=True):
        errors = np.sqrt(noise.typical.variance) * noise.spread(noise.working.model)[:, None]
        correlation = noise.correlation()
        loadings.append(correlation.loadings(errors * influence))
        innovations.append(correlation.whiten(noise.working.residuals[:, None] / errors)[:, 0])
    apart = np.sum([loading.T @ loading for loading in loadings], axis=0)
    together = np.zeros_like(apart)
    links = np.eye(len(noises))
    for first, second in combinations(range(len(noises)), 2):
        here, there = _shared_rows(noises[first], noises[second])
        link = _correlate(innovations[first][here], innovations[second][there])
        links[first, second] = links[second, first] = link
        product = link * loadings[first][here].T @ loadings[second][there]
        together += product + product.T
    # Correlations that are taken pair by pair can contradict each other, and would give a negative variance.
    lowest = np.linalg.eigvalsh(links)[0]
    together *= 0.95 / max(1 - lowest, 0.95)
    return apart, together if (np.diag(apart + together) >= 0).all() else np.zeros_like(apart)


def _shared_rows(first: Noise, second: Noise) -> tuple[np.ndarray, np.ndarray]:
    one, other = first.working, second.working
    if one.series.experiment != other.series.experiment or not (
        one.series.is_timed and other.series.is_timed
    ):
        return np.zeros(0, int), np.zeros(0, int)
    _, here, there = np.intersect1d(one.days.round(6), other.days.round(6), return_indices=True)
    return here, there


def _correlate(first: np.ndarray, second: np.ndarray) -> float:
    """Return the correlation ρ, less what chance would give: ρ (1 − (1 − ρ²) / (n ρ²)), or 0."""
    if len(first) < 6 or not (product := float(first @ second)):
        return 0.0
    correlation = product / float(np.linalg.norm(first) * np.linalg.norm(second))
    return correlation * max(0.0, 1 - (1 - correlation**2) / (len(first) * correlation**2))
