"""The Gaussian and the Gumbel copula: how rare the year's floods at several gauges are together."""

from collections.abc import Sequence
from functools import reduce

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.arrays import Array
from ringdike.loads.ranks import kendall

GAUSSIAN, GUMBEL = "gaussian", "gumbel"
_STRONGEST = 0.995
_PAIRED = 500
"""All pairs of a longer series would take too much memory."""


def parameter(copula: str, tau: float) -> float:
    """The Gaussian correlation ρ or Gumbel's θ that has this Kendall's τ (Nelsen 2006)."""
    if copula == GAUSSIAN:
        return float(np.sin(np.pi * tau / 2))
    return 1 / (1 - tau) if tau < 1 else np.inf


def kendall_tau(first: Array, second: Array) -> float:
    """τ-b, which allows for equal values."""
    if 2 < len(first) <= _PAIRED:
        return float(np.nan_to_num(kendall(first, second)[0]))
    from scipy.stats import kendalltau

    return float(np.nan_to_num(kendalltau(first, second).statistic))


def shares_below(values: Array) -> Array:
    """Each value's mean rank over n + 1."""
    ordered = np.sort(values)
    below, up_to = np.searchsorted(ordered, values), np.searchsorted(ordered, values, "right")
    return (below + up_to + 1) / 2 / (len(values) + 1)


def log_likelihood(copula: str, tau: float, u: Array, v: Array) -> float:
    """Of pairs of non-exceedance probabilities."""
    if copula == GAUSSIAN:
        rho, x, y = parameter(copula, tau), ndtri(u), ndtri(v)
        exponent = (2 * rho * x * y - rho**2 * (x**2 + y**2)) / (2 * (1 - rho**2))
        return float((exponent - np.log1p(-(rho**2)) / 2).sum())
    theta, x, y = parameter(copula, tau), -np.log(u), -np.log(v)
    log_sum = np.logaddexp(theta * np.log(x), theta * np.log(y))
    norm = np.exp(log_sum / theta)
    logs = x + y - norm + (theta - 1) * np.log(x * y) + (1 / theta - 2) * log_sum
    return float((logs + np.log(norm + theta - 1)).sum())


def likeliest(copula: str, first: Array, second: Array) -> tuple[float, float]:
    """The parameter that best fits the ranks of these pairs, and its log-likelihood."""
    from scipy.optimize import minimize_scalar

    u, v = shares_below(first), shares_below(second)
    found = minimize_scalar(
        lambda tau: -log_likelihood(copula, tau, u, v),
        bounds=(-_STRONGEST if copula == GAUSSIAN else 0.0, _STRONGEST),
        method="bounded",
        options={"xatol": 1e-7},
    )
    return parameter(copula, found.x), -float(found.fun)


def cell_probabilities(copula: str, tau: float, edges: Sequence[Array]) -> Array:
    """With an axis for each gauge: that its flood lies between two of its `edges`, which are
    exceedance probabilities that fall from 1 to 0."""
    if tau == 0:
        return reduce(np.multiply.outer, [-np.diff(own) for own in edges])
    cells = _gaussian_cells if copula == GAUSSIAN else _gumbel_cells
    return cells(parameter(copula, tau), edges)


def _gaussian_cells(rho: float, edges: Sequence[Array]) -> Array:
    """The gauges are independent given one common normal variable."""
    own = np.sqrt(1 - abs(rho))
    common = np.linspace(-9, 9, 1 + int(18 / min(0.1, own / 2)))
    weights = np.exp(-(common**2) / 2)
    given = []
    for i, exceedance in enumerate(edges):
        loading = np.sqrt(abs(rho)) * (np.sign(rho) if i else 1.0)
        given.append(-np.diff(ndtr((ndtri(exceedance) + loading * common[:, None]) / own)))
    joint = (weights / weights.sum())[:, None]
    for each in given[:-1]:
        joint = (joint[:, :, None] * each[:, None, :]).reshape(len(common), -1)
    return (joint.T @ given[-1]).reshape([len(own) - 1 for own in edges])


def _gumbel_cells(theta: float, edges: Sequence[Array]) -> Array:
    """From the chance that any gauge passes its edge, which keeps the digits of rare floods."""
    with np.errstate(divide="ignore"):
        logs = [theta * np.log(-np.log1p(-own)) for own in edges]
    cells = np.expm1(-np.exp(reduce(np.logaddexp.outer, logs) / theta))
    for axis in range(len(edges)):
        cells = np.diff(cells, axis=axis)
    return np.maximum(cells, 0.0)
