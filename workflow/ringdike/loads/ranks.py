"""Kendall's rank correlation of annual maxima, from all their pairs.

scipy.stats has it for long series too, but takes longer to import than a whole fit.
"""

import numpy as np

from ringdike.arrays import Array


def kendall(first: Array, second: Array) -> tuple[float, float]:
    """τ-b, and how many standard errors it lies from 0. Both allow for equal values (Kendall 1970),
    and are NaN if all of one series are equal."""
    score = (np.sign(first[:, None] - first) * np.sign(second[:, None] - second)).sum() / 2
    size = float(len(first))
    pairs, triples, spread = _sums(np.array([size]))
    one, other = (_sums(np.unique(own, return_counts=True)[1]) for own in (first, second))
    with np.errstate(divide="ignore", invalid="ignore"):
        variance = (spread - one[2] - other[2]) / 18 + one[0] * other[0] / (2 * pairs)
        variance += one[1] * other[1] / (9 * triples)
        tau = 2 * score / np.sqrt((pairs - one[0]) * (pairs - other[0]))
        return float(tau), float(score / np.sqrt(variance))


def _sums(counts: Array) -> Array:
    """Over groups of so many equal values."""
    pairs = counts * (counts - 1.0)
    return np.array([pairs.sum(), pairs @ (counts - 2), pairs @ (2 * counts + 5)])
