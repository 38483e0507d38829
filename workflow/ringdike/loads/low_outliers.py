"""Floods so small that they would bend the fit of the large ones: the multiple Grubbs–Beck test
of Bulletin 17C (Cohn and others 2013)."""

import numpy as np
from scipy import special

from ringdike.arrays import Array

_FROM_MEDIAN, _FROM_LOWEST = 0.005, 0.10
"""The significance of the two sweeps."""
_NO_FLOW = 1e-88
"""What a dry year is in the test, as in the USGS's program PeakFQ."""
_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(20)


def low_outlier_threshold(floods: Array) -> float:
    """The lowest flood that stays. A year without flow is always an outlier."""
    ordered, size = np.sort(floods), len(floods)
    logs, p_values = np.log10(np.maximum(ordered, _NO_FLOW)), np.ones(size // 2)
    for rank in range(1, size // 2 + 1):
        if (spread := logs[rank:].std(ddof=1)) > 1e-9:
            p_values[rank - 1] = p_value(size, rank, (logs[rank - 1] - logs[rank:].mean()) / spread)
    outward = max(np.flatnonzero(p_values < _FROM_MEDIAN) + 1, default=0)
    inward = min(np.flatnonzero(p_values >= _FROM_LOWEST), default=len(p_values))
    return float(ordered[max(outward, inward, (ordered <= 0).sum())])


def p_value(size: int, rank: int, distance: float) -> float:
    """That in a normal sample, the value of this rank lies as far below the larger ones, in their
    standard deviations. The distance is negative.

    Given that value, the larger ones are a truncated normal sample. Their variance is taken as
    gamma distributed, and their mean as normal around its regression on their standard deviation,
    which gives a noncentral t.
    """
    cut = special.ndtri(special.betaincinv(rank, size + 1 - rank, special.ndtr(_NODES)))
    count = size - rank
    mean, variance, third, fourth = _truncated_moments(cut)
    shape = count * variance**2 / (fourth - variance**2 * (count - 3) / (count - 1))
    sd = np.sqrt(variance / shape) * special.poch(shape, 0.5)
    covariance = third / np.sqrt(count * (count - 1)) / (2 * sd)
    slope = covariance / (variance - sd**2)
    scatter = np.sqrt(np.maximum(variance / count - slope * covariance, 1e-6))
    limit = -(distance + slope) * np.sqrt(variance) / scatter
    given = _noncentral_t_above(limit, 2 * shape, (mean - slope * sd - cut) / scatter)
    return float(given @ _WEIGHTS / _WEIGHTS.sum())


def _noncentral_t_above(limit: Array, freedom: Array, centre: Array) -> Array:
    """Beyond 20 degrees of freedom by the normal approximation that PeakFQ takes from Abramowitz
    and Stegun, so that a flood near the border falls on the Bulletin's side."""
    normal = (centre - limit * (1 - 1 / (4 * freedom))) / np.sqrt(1 + limit**2 / (2 * freedom))
    above, few = special.ndtr(normal), freedom <= 20
    if few.any():
        from scipy.stats import nct  # slow to import; special.nctdtr gives NaN far in its tails

        above[few] = nct.sf(limit[few], freedom[few], centre[few])
    return np.asarray(above)


def _truncated_moments(cut: Array) -> tuple[Array, Array, Array, Array]:
    """The mean and the next three central moments of a standard normal variable above `cut`."""
    hazard = np.exp(-(cut**2) / 2) / np.sqrt(2 * np.pi) / special.ndtr(-cut)
    moments = [np.ones_like(cut), np.zeros_like(cut)]
    for k in (1, 2, 3):  # by parts, about the mean, which is the hazard
        moments.append(k * moments[k - 1] - hazard * moments[k] + hazard * (cut - hazard) ** k)
    return hazard, moments[2], moments[3], moments[4]
