"""Residuals that remember their past, at irregular times, in O(n)."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dpbtrf, dtbtrs

from pyorchestrator.studies.fit.estimation.problem import Observed

_SHARES = (0.1, 0.35, 0.7, 0.9, 0.98, 0.9999)
_WALKS = {0.5: 0.03, 0.9: 0.07, 0.99: 0.2, 0.9999: 0.7}  # shares, each with its probability


@dataclass(frozen=True)
class Memory:
    """C = (1 − share) I + share K, where K is exp(−|t − t′| / days), or a random walk if days is infinite."""

    share: float = 0.0
    days: float = 0.0


def candidates(series: Observed, days: np.ndarray) -> dict[Memory, float]:
    """Return the memories that a series may have, each with its probability before the residuals are seen."""
    gaps = np.diff(np.unique(days))
    if not series.is_timed or len(gaps) < 4:
        return {Memory(): 1.0}
    shortest, span = float(np.median(gaps)), float(days[-1] - days[0])
    count = int(np.clip(np.log2(span / shortest) + 1, 2, 12))
    times = np.geomspace(shortest, span, count)
    # A record can hardly tell apart the memories that are near its own length, so together they count as few.
    odds = 1 / (1 + 10 * times / span)
    plain, fading, walking = (0.1, 0.1, 0.8) if series.is_cumulative else (0.6, 0.4, 0.0)
    priors = {Memory(): plain}
    for time, probability in zip(times, fading * odds / odds.sum(), strict=True):
        priors |= {Memory(share, float(time)): probability / len(_SHARES) for share in _SHARES}
    if walking:
        priors |= {Memory(share, np.inf): walking * part for share, part in _WALKS.items()}
    return priors


class Correlation:
    """The matrix C of a memory at given times, as C = B⁻¹ L Lᵀ B⁻ᵀ.

    B takes from each residual ρ = exp(−Δt / days) times the one before. That leaves independent increments
    of variance D, so B C Bᵀ = share D + (1 − share) B Bᵀ is tridiagonal. L is its Cholesky factor.
    """

    def __init__(self, memory: Memory, days: np.ndarray) -> None:
        gaps = np.diff(days)
        if np.isinf(memory.days):
            kept = np.ones(len(gaps))
            increments = np.concatenate([[np.median(gaps[gaps > 0])], gaps])
            increments /= np.cumsum(increments).mean()
        else:
            kept = np.exp(-gaps / memory.days) if memory.share else np.zeros(len(gaps))
            increments = np.concatenate([[1.0], 1 - kept**2])
        white = 1 - memory.share
        diagonal = memory.share * increments + white * np.concatenate([[1.0], 1 + kept**2])
        below = np.append(-kept, 0.0)
        self._difference = np.array([np.ones(len(days)), below])
        self._factor = dpbtrf(np.array([diagonal, white * below]), lower=1)[0]
        self.log_determinant = 2 * float(np.log(self._factor[0]).sum())

    def whiten(self, columns: np.ndarray) -> np.ndarray:
        """Return L⁻¹ B r: the independent innovations of residuals r."""
        differences = columns.copy()
        differences[1:] += self._difference[1, :-1, None] * columns[:-1]
        return dtbtrs(self._factor, differences, uplo="L")[0]

    def loadings(self, columns: np.ndarray) -> np.ndarray:
        """Return Lᵀ B⁻ᵀ a: what each innovation adds to the sum aᵀ r. Their squares add up to aᵀ C a."""
        sums = dtbtrs(self._difference, columns, uplo="L", trans="T")[0]
        loadings = self._factor[0, :, None] * sums
        loadings[:-1] += self._factor[1, :-1, None] * sums[1:]
        return loadings

    def effective_count(self) -> float:
        """Return n² / (1ᵀ C 1): so many independent samples would give as good a mean."""
        count = self._factor.shape[1]
        return min(count, count**2 / float(np.square(self.loadings(np.ones((count, 1)))).sum()))
