"""Whether a family suits a record, whether the record is steady, and where its floods plot."""

from collections.abc import Callable

import numpy as np
from scipy import stats

from ringdike.arrays import Array, Number
from ringdike.loads.families import Family, Moments

SIGNIFICANCE = 0.05
_RECORDS = 999


def trend(years: Array, maxima: Array) -> tuple[float, float, float]:
    """τ and p of the Mann–Kendall test, and Sen's slope per year."""
    test = stats.kendalltau(years, maxima, method="asymptotic")
    slope = stats.theilslopes(maxima, years).slope
    return float(test.statistic), float(test.pvalue), float(slope)


def anderson_darling(
    values: Array, family: Family, location: Number, scale: Number, shape: Number
) -> Array:
    """A² along the last axis. A value beyond the distribution's end counts as a very rare one."""
    size = values.shape[-1]
    location, scale, shape = (np.expand_dims(p, -1) for p in (location, scale, shape))
    above = family.exceedance((np.sort(values) - location) / scale, shape)
    above = np.clip(above, 0.001 / size, 1 - 0.001 / size)
    logs = np.log1p(-above) + np.log(above[..., ::-1])
    return -size - logs @ (2 * np.arange(size) + 1) / size


def goodness_of_fit(
    values: Array, family: Family, estimate: Callable[[Array], Moments]
) -> tuple[float, float]:
    """A², and the share of records drawn from the fit, and fitted again, that do as badly."""
    parameters = estimate(values)
    statistic = float(anderson_darling(values, family, *parameters))
    uniform = np.random.default_rng(0).random((_RECORDS, len(values)))
    drawn = family.quantile(uniform, parameters[2])
    worse = anderson_darling(drawn, family, *estimate(drawn)) >= statistic
    return statistic, float((1 + worse.sum()) / (1 + _RECORDS))


def plotting_positions(values: Array, threshold: float = np.inf, years_below: int = 0) -> Array:
    """Each flood's probability of exceedance by its rank (Gringorten 1963). Those that reach the
    threshold also rank above the `years_below` it (Hirsch and Stedinger 1987)."""
    high = values >= threshold if years_below else np.zeros(len(values), dtype=bool)
    share = high.sum() / (len(values) + years_below)
    positions = np.empty(len(values))
    for group, start, width in ((high, 0.0, share), (~high, share, 1 - share)):
        ranks = stats.rankdata(-values[group], method="ordinal")
        positions[group] = start + width * (ranks - 0.44) / (group.sum() + 0.12)
    return positions
