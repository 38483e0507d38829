"""Best fits: one set of parameters by maximum likelihood, L-moments or expected moments."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.arrays import Array, Number
from ringdike.errors import InputError
from ringdike.loads.families import Family, Moments
from ringdike.loads.frequency import NODES, Fit, centre_and_spread, search_box, weighted_grid
from ringdike.loads.sample import Sample

_HEAVIEST_WITH_A_SKEW = 0.33
_LEAST_LOG_SCALE = -12.0
"""With many equal values the likelihood grows without end as the scale shrinks."""
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(48)


def sample_l_moments(values: Array) -> Moments:
    """Unbiased λ₁ and λ₂, and τ₃, along the last axis (Hosking 1990)."""
    ordered, size = np.sort(values), values.shape[-1]
    below = np.arange(size)
    b0 = ordered.mean(axis=-1)
    b1 = (ordered * below).mean(axis=-1) / (size - 1)
    b2 = (ordered * below * (below - 1)).mean(axis=-1) / (size - 1) / (size - 2)
    return b0, 2 * b1 - b0, (6 * b2 - 6 * b1 + b0) / (2 * b1 - b0)


def l_moment_parameters(values: Array, family: Family) -> Moments:
    """Location, scale and shape of each sample along the last axis."""
    return _matching(family.l_moments, family.shape_range, *sample_l_moments(values))


def covering_parameters(values: Array, family: Family) -> Moments:
    """As by L-moments, but with the distribution's end moved out past the last value. A test of
    fit would otherwise be governed by whether a value happens to lie beyond that end."""
    size, lowest, highest = values.shape[-1], values.min(axis=-1), values.max(axis=-1)
    if family.starts_at_location:
        scale = (values.mean(axis=-1) - lowest) * size / (size - 1)
        return lowest - scale / size, scale, np.zeros_like(scale)
    centre, spread, _ = sample_l_moments(values)
    location, scale, shape = l_moment_parameters(values, family)
    for _ in range(40 if family.shape_limit else 0):
        first, last = (family.exceedance((x - location) / scale, shape) for x in (lowest, highest))
        if not (outside := np.minimum(1 - first, last) < 1e-9).any():
            break
        shape = np.where(outside, 0.9 * shape, shape)
        standard_centre, standard_spread, _ = family.l_moments(shape)
        scale = spread / standard_spread
        location = centre - scale * standard_centre
    return location, scale, shape


def by_l_moments(sample: Sample, family: Family) -> Fit:
    """Of the exact values alone."""
    parameters = l_moment_parameters(sample.for_family(family).exact, family)
    return Fit.single(family, *map(float, parameters))


def by_likelihood(sample: Sample, family: Family) -> Fit:
    sample = sample.for_family(family)
    mean, sd = centre_and_spread(sample)
    standard = sample.standardised(mean, sd)

    def log_likelihood(location: Array, log_scale: Array, shape: Array) -> Array:
        return standard.log_likelihood(family, location, np.exp(log_scale), shape)

    box = search_box(standard, family, family.shape_limit)
    location, log_scale, shape = summit(log_likelihood, box)
    return Fit.single(family, mean + sd * location, sd * np.exp(log_scale), shape)


def summit(log_density: Callable[..., Array], box: Array, rounds: Sequence[int] = NODES) -> Array:
    """The best node of a grid, polished. From a guess, a search can stall at a shape of 0."""
    from scipy.optimize import minimize  # slow to import, and most fits are predictive

    grid, weight = weighted_grid(log_density, box, rounds)
    best, free = grid[:, weight.argmax()], np.flatnonzero(box[:, 1] > box[:, 0])

    def placed(values: Array) -> Array:
        point = best.copy()
        point[free] = values
        return np.r_[
            point[0], max(point[1], _LEAST_LOG_SCALE), np.clip(point[2], *box[2]), point[3:]
        ]

    start = best[free]
    simplex = np.vstack([start, start - 0.02 * np.diag(np.where(start < 0, -1, 1))])
    found = minimize(
        lambda values: min(-float(log_density(*placed(values))), 1e300),
        start,
        method="Nelder-Mead",
        options={"initial_simplex": simplex, "xatol": 1e-7, "fatol": 1e-10, "maxiter": 3000},
    )
    return placed(found.x)


def by_moments(sample: Sample, family: Family) -> Fit:
    """The expected moments algorithm (Cohn and others 1997): a censored year adds what the fit
    so far expects of it. Without censored years these are the ordinary moments."""
    sample = sample.for_family(family)
    centre, spread = centre_and_spread(sample)
    standard, size = sample.standardised(centre, spread), len(sample.exact)
    unbiased = size / (size - 1), size**2 / (size - 1) / (size - 2)
    low, high = family.shape_range
    shapes = low, high if high > 1 else min(high, _HEAVIEST_WITH_A_SKEW)
    parameters, values, weights = np.zeros(3), np.zeros(0), np.zeros(0)
    for _ in range(5000):
        years = len(standard.exact) + weights.sum()
        mean = (standard.exact.sum() + weights @ values) / years
        second, third = (
            (factor * ((standard.exact - mean) ** k).sum() + weights @ (values - mean) ** k) / years
            for k, factor in zip((2, 3), unbiased, strict=True)
        )
        matched = _matching(family.moments, shapes, mean, second**0.5, third / second**1.5)
        previous, parameters = parameters, np.array(matched)
        if not standard.censored or np.abs(parameters - previous).max() < 1e-8:
            location, scale, shape = parameters
            return Fit.single(family, centre + spread * location, spread * scale, shape)
        values, weights = _expected(standard, family, *parameters)
    raise InputError(f"the expected moments of {family.label} do not settle")


def _expected(
    sample: Sample, family: Family, location: float, scale: float, shape: float
) -> tuple[Array, Array]:
    """Quadrature points that stand for the censored years, with weights in years."""
    values, weights = [], []
    for low, high, count in sample.censored:
        standard = np.clip((np.array([low, high]) - location) / scale, -1e6, 1e6)
        first, last = np.clip(-ndtri(family.exceedance(standard, shape)), -8, 8)
        beta = (first + last) / 2 + (last - first) / 2 * _NODES
        density = _WEIGHTS * np.exp(-(beta**2) / 2)
        values.append(np.clip(location + scale * family.quantile(ndtr(-beta), shape), low, high))
        weights.append(count * density / density.sum())
    return np.concatenate(values), np.concatenate(weights)


def _matching(
    moments: Callable[[Array], Moments],
    shapes: tuple[float, float],
    centre: Number,
    spread: Number,
    asymmetry: Number,
) -> Moments:
    shape = np.asarray(np.interp(asymmetry, *_asymmetries(moments, shapes)))
    standard_centre, standard_spread, _ = moments(shape)
    scale = spread / standard_spread
    return centre - scale * standard_centre, scale, shape


@cache
def _asymmetries(
    moments: Callable[[Array], Moments], shapes: tuple[float, float]
) -> tuple[Array, Array]:
    trial = np.unique(np.linspace(*shapes, 1801))
    return moments(trial)[2], trial


ESTIMATORS = {"likelihood": by_likelihood, "l_moments": by_l_moments, "moments": by_moments}
