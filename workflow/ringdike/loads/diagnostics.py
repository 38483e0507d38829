"""Whether a family suits a record, whether the record is steady, and where its floods plot."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr

from ringdike.arrays import Array, Number
from ringdike.loads.families import Family, Moments
from ringdike.loads.ranks import kendall

SIGNIFICANCE = 0.05
_RECORDS = 999


def trend(years: Array, maxima: Array) -> tuple[float, float, float]:
    """τ and p of the Mann–Kendall test, and Sen's slope per year."""
    tau, z = kendall(years, maxima)
    apart, higher = (own[:, None] - own for own in (years, maxima))
    slope = np.median(higher[apart > 0] / apart[apart > 0])
    return tau, float(2 * ndtr(-abs(z))), float(slope)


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


def censored_goodness_of_fit(values: Array, below: int, family: Family) -> tuple[float, float]:
    """As `goodness_of_fit`, for the highest values of a record whose `below` others have only their
    rank. The family is fitted to them by least squares on its probability paper."""
    size = len(values) + below
    exceedance = (np.arange(len(values), 0, -1) - 0.44) / (size + 0.12)
    shapes = np.unique(np.linspace(-family.shape_limit, family.shape_limit, 61))
    papers = np.array([family.quantile(exceedance, shape) for shape in shapes])
    centred = papers - papers.mean(axis=1, keepdims=True)
    norms = np.linalg.norm(centred, axis=1)

    def tested(records: Array) -> tuple[Array, Array]:
        products = records @ centred.T / norms
        best, scale = products.argmax(axis=1), products.max(axis=1)
        scale = (scale / norms[best])[:, None]
        location = records.mean(axis=1, keepdims=True) - scale * papers[best].mean(axis=1)[:, None]
        above = family.exceedance((records - location) / scale, shapes[best, None])
        return upper_anderson_darling(1 - above, size), shapes[best]

    (statistic,), (shape,) = tested(np.sort(values)[None])
    uniform = np.sort(np.random.default_rng(0).random((_RECORDS, size)))[:, : len(values)]
    worse = tested(family.quantile(uniform[:, ::-1], shape))[0] >= statistic
    return float(statistic), float((1 + worse.sum()) / (1 + _RECORDS))


def upper_anderson_darling(shares: Array, size: int) -> Array:
    """A², integrated only from the first of the ascending non-exceedance `shares` along the last
    axis, which are the highest of `size`."""
    start = np.clip(shares, 0.001 / size, 1 - 0.001 / size)
    steps = np.arange(size - shares.shape[-1] + 1, size) / size
    within = np.diff(np.log(start)) @ steps**2 - np.diff(np.log1p(-start)) @ (1 - steps) ** 2
    return size * (within - np.log(start[..., -1]) - (1 - start[..., 0]))


def plotting_positions(values: Array, threshold: Number = np.inf, years_below: Number = 0) -> Array:
    """Each flood's probability of exceedance by its rank (Gringorten 1963). Those that reach a
    threshold also rank above the `years_below` it (Hirsch and Stedinger 1987). There may be
    several thresholds, each with its years."""
    limits, years = np.broadcast_arrays(np.atleast_1d(threshold), years_below)
    positions, start, top = np.empty(len(values)), 0.0, np.inf
    for limit in (*np.unique(limits[years > 0])[::-1], -np.inf):
        group = (values >= limit) & (values < top)
        known = (values < top).sum() + years[limits <= limit].sum()
        width = (1 - start) * group.sum() / max(known, 1)
        ranks = np.argsort(-values[group], kind="stable").argsort() + 1
        positions[group] = start + width * (ranks - 0.44) / (group.sum() + 0.12)
        start, top = start + width, limit
    return positions
