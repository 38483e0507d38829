"""Distributions of floods, in standard form: y = (x − location) / scale."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy import special
from scipy.special import gammainc, gammaincc, gammaln

from ringdike.arrays import Array, Number
from ringdike.loads.gamma_tails import GammaTails

Standard = Callable[[Number, Number], Array]
"""A function of the standard variate, or of a probability, and of the shape."""
Moments = tuple[Array, Array, Array]


@dataclass(frozen=True)
class Family:
    label: str
    log_density: Standard
    exceedance: Standard
    quantile: Standard
    """The standard variate that has a given probability of exceedance."""
    moments: Callable[[Array], Moments]
    """Mean, standard deviation and skew, given the shape."""
    l_moments: Callable[[Array], Moments]
    """λ₁, λ₂ and the L-skewness τ₃, given the shape (Hosking and Wallis 1997)."""
    shape_limit: float = 0.0
    """The likelihood is used for shapes within ± this; 0 for a family without a shape."""
    shape_range: tuple[float, float] = (0.0, 0.0)
    """The shapes that moments and L-moments may give."""
    logarithmic: bool = False
    """It describes the decimal logarithm of the floods."""
    starts_at_location: bool = False
    tabulated: Callable[[Array], Callable[[Array], Array]] | None = None
    """For many shapes within the limit, few of which differ, a quicker `exceedance`."""


def _off_zero(shape: Number, least: float) -> Array:
    return np.where(np.abs(shape) < least, least, shape)


def _gumbel_variate(y: Number, shape: Number) -> Array:
    """ln(1 + ξy)/ξ, infinite beyond the end of the distribution."""
    shape = _off_zero(shape, 1e-9)
    with np.errstate(divide="ignore"):
        return np.log1p(np.maximum(shape * y, -1.0)) / shape


def gev_log_density(y: Number, shape: Number) -> Array:
    """Generalised extreme value; a positive shape ξ is a heavy tail (Coles 2001)."""
    t = np.clip(_gumbel_variate(y, shape), -300, 1e6)
    return -(1 + shape) * t - np.exp(-t)


def gev_exceedance(y: Number, shape: Number) -> Array:
    return -np.expm1(-np.exp(-np.maximum(_gumbel_variate(y, shape), -300)))


def gev_quantile(exceedance: Number, shape: Number) -> Array:
    return pareto_quantile(-np.log1p(-exceedance), shape)


def gev_moments(shape: Array) -> Moments:
    shape = _off_zero(shape, 1e-4)
    g1, g2, g3 = (special.gamma(1 - k * shape) for k in (1, 2, 3))
    sd = np.sqrt(g2 - g1**2) / np.abs(shape)
    return (g1 - 1) / shape, sd, (g3 - 3 * g1 * g2 + 2 * g1**3) / (shape * sd) ** 3


def gev_l_moments(shape: Array) -> Moments:
    shape = _off_zero(shape, 1e-7)
    g1, two, three = special.gamma(1 - shape), 2**shape - 1, 3**shape - 1
    return (g1 - 1) / shape, g1 * two / shape, 2 * three / two - 3


def pareto_log_density(y: Number, shape: Number) -> Array:
    """Generalised Pareto, which is the exponential distribution at a shape of 0."""
    t = _gumbel_variate(np.maximum(y, 0), shape)
    return np.where(np.less(y, 0), -np.inf, -(1 + shape) * t)


def pareto_exceedance(y: Number, shape: Number) -> Array:
    return np.exp(-_gumbel_variate(np.maximum(y, 0), shape))


def pareto_quantile(exceedance: Number, shape: Number) -> Array:
    shape = _off_zero(shape, 1e-9)
    return np.expm1(-shape * np.log(exceedance)) / shape


def pareto_moments(shape: Array) -> Moments:
    root = np.sqrt(1 - 2 * shape)
    return 1 / (1 - shape), 1 / (1 - shape) / root, 2 * (1 + shape) * root / (1 - 3 * shape)


def pareto_l_moments(shape: Array) -> Moments:
    return 1 / (1 - shape), 1 / (1 - shape) / (2 - shape), (1 + shape) / (3 - shape)


def _gamma_form(y: Number, skew: Number) -> tuple[Array, Array]:
    skew = _off_zero(skew, 1e-3)
    order = 4 / skew**2
    return order, order + y * (2 / skew)


def pearson3_log_density(y: Number, skew: Number) -> Array:
    """Pearson III; location and scale are the mean and the standard deviation."""
    order, t = _gamma_form(y, skew)
    inside = (order - 1) * np.log(np.maximum(t, 1e-300)) - t - (gammaln(order) - np.log(order) / 2)
    return np.where(t > 0, inside, -np.inf)


def pearson3_exceedance(y: Number, skew: Number) -> Array:
    order, t, skew = np.broadcast_arrays(*_gamma_form(y, skew), skew)
    bounded, t = skew <= -1e-3, np.maximum(t, 0.0)
    probability = np.empty(t.shape)
    probability[bounded] = gammainc(order[bounded], t[bounded])
    probability[~bounded] = gammaincc(order[~bounded], t[~bounded])
    return probability


def pearson3_tabulated(skew: Array) -> Callable[[Array], Array]:
    skew = _off_zero(skew, 1e-3)
    order, scale = 4 / skew**2, 2 / skew
    tails = GammaTails(order, skew < 0)
    return lambda y: tails.at(order + y * scale)


def pearson3_quantile(exceedance: Number, skew: Number) -> Array:
    exceedance, skew = np.broadcast_arrays(exceedance, _off_zero(skew, 1e-3))
    order, bounded, t = 4 / skew**2, skew < 0, np.empty(skew.shape)
    t[bounded] = special.gammaincinv(order[bounded], exceedance[bounded])
    t[~bounded] = special.gammainccinv(order[~bounded], exceedance[~bounded])
    return (t - order) * skew / 2


def pearson3_moments(skew: Array) -> Moments:
    return np.zeros_like(skew), np.ones_like(skew), skew


def pearson3_l_moments(skew: Array) -> Moments:
    order = 4 / _off_zero(skew, 1e-3) ** 2
    l_scale = special.poch(order, 0.5) / np.sqrt(np.pi * order)
    l_skewness = np.sign(skew) * (6 * special.betainc(order, 2 * order, 1 / 3) - 3)
    return np.zeros_like(skew), l_scale, l_skewness


_GEV = Family(
    "GEV",
    gev_log_density,
    gev_exceedance,
    gev_quantile,
    gev_moments,
    gev_l_moments,
    shape_limit=0.9,
    shape_range=(-0.9, 0.9),
)
_PEARSON3 = Family(
    "Pearson III",
    pearson3_log_density,
    pearson3_exceedance,
    pearson3_quantile,
    pearson3_moments,
    pearson3_l_moments,
    shape_limit=1.95,  # from a skew of 2 on, the likelihood is infinite at the distribution's end
    shape_range=(-9.0, 9.0),
    tabulated=pearson3_tabulated,
)
_NORMAL = Family(
    "Normal",
    lambda y, _: -(np.square(y) + np.log(2 * np.pi)) / 2,
    lambda y, _: special.ndtr(np.negative(y)),
    lambda exceedance, _: -special.ndtri(exceedance),
    pearson3_moments,
    pearson3_l_moments,
)
PARETO = Family(
    "Peaks over threshold",
    pareto_log_density,
    pareto_exceedance,
    pareto_quantile,
    pareto_moments,
    pareto_l_moments,
    shape_limit=0.9,
    shape_range=(-0.9, 0.9),
    starts_at_location=True,
)
FAMILIES = {
    "gev": _GEV,
    "gumbel": replace(_GEV, label="Gumbel", shape_limit=0.0, shape_range=(0.0, 0.0)),
    "pearson3": _PEARSON3,
    "log_pearson3": replace(_PEARSON3, label="Log-Pearson III", logarithmic=True),
    "lognormal": replace(_NORMAL, label="Lognormal", logarithmic=True),
    "normal": _NORMAL,
    "exponential": replace(PARETO, label="Exponential", shape_limit=0.0, shape_range=(0.0, 0.0)),
}
"""Those of annual maxima."""
