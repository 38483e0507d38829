"""From a distribution to its mean and standard deviation, and back."""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from ringdike.reliability.distributions import (
    Beta,
    Distribution,
    Gev,
    Lognormal,
    Normal,
    Pearson3,
    Triangular,
    Uniform,
    Weibull,
    invert,
    require,
    truncated,
)

FAMILIES = (
    "normal",
    "lognormal",
    "gumbel",
    "gev",
    "weibull",
    "exponential",
    "pearson3",
    "uniform",
    "triangular",
    "beta",
)


def moments(distribution: Distribution) -> tuple[float, float]:
    """Mean and standard deviation, by the trapezoidal rule in standard normal space."""
    u = np.linspace(-12, 12, 2401)
    weights, x = np.exp(-(u**2) / 2), distribution.from_normal(u)
    mean = float(np.average(x, weights=weights))
    return mean, math.sqrt(np.average((x - mean) ** 2, weights=weights))


def by_moments(
    family: str,
    mean: float,
    sd: float,
    *,
    shape: float | None = None,
    low: float | None = None,
    high: float | None = None,
) -> Distribution:
    """A distribution of the named family with this mean and standard deviation.

    `shape` is ξ of a GEV, the skew of a Pearson III, the shift of a lognormal or Weibull and the
    mode of a triangular. `low` and `high` are the support of a uniform, triangular or beta. They
    truncate any other family, whose moments are then those before truncation.
    """
    require(family in FAMILIES, f"{family!r} is no distribution; use {', '.join(FAMILIES)}")
    given = [value for value in (mean, sd, shape) if value is not None]
    require(all(map(math.isfinite, given)), "the mean, sd and shape must be finite numbers")
    require(sd > 0, "the sd must be positive")
    if family in ("gev", "pearson3"):
        require(shape is not None, f"a {family} needs a shape (ξ of a gev, skew of a pearson3)")
    elif family not in ("lognormal", "weibull", "triangular"):
        require(shape is None, f"a {family} distribution takes no shape")
    if family == "beta":
        return _beta(mean, sd, 0.0 if low is None else low, 1.0 if high is None else high)
    if family in ("uniform", "triangular"):
        return _straight_sided(family, mean, sd, shape, low, high)
    builders: dict[str, Callable[[float, float, float], Distribution]] = {
        "normal": lambda mean, sd, _: Normal(mean, sd),
        "lognormal": Lognormal,
        "gumbel": _gev,
        "gev": _gev,
        "weibull": _weibull,
        "exponential": lambda mean, sd, _: Weibull(sd, 1.0, mean - sd),
        "pearson3": Pearson3,
    }
    return truncated(builders[family](mean, sd, shape or 0.0), low, high)


def _gev(mean: float, sd: float, shape: float) -> Gev:
    require(-10 < shape < 0.5, "a gev given by its sd needs a shape between -10 and 0.5")
    if abs(shape) < 1e-5:
        scale = sd * math.sqrt(6) / math.pi
        return Gev(mean - np.euler_gamma * scale, scale)
    first, second = math.gamma(1 - shape), math.gamma(1 - 2 * shape)
    scale = sd * abs(shape) / math.sqrt(second - first**2)
    return Gev(mean - scale * (first - 1) / shape, scale, shape)


def _weibull(mean: float, sd: float, shift: float) -> Weibull:
    require(mean > shift, f"a weibull needs a mean above {shift:g}")
    variation = sd / (mean - shift)
    require(1e-5 < variation < 1e3, "a weibull needs an sd of 0.00001 to 1000 times its mean")
    power = invert(
        lambda t: special.gammaln(1 + 2 * t) - 2 * special.gammaln(1 + t),
        math.log1p(variation**2),
        0.0,
        20.0,
    )
    return Weibull((mean - shift) / math.gamma(1 + power), 1 / power, shift)


def _beta(mean: float, sd: float, low: float, high: float) -> Beta:
    require(low < mean < high, f"a beta needs a mean between low and high, {low:g} and {high:g}")
    widest = math.sqrt((mean - low) * (high - mean))
    require(sd < widest, f"a beta with this mean and range needs an sd below {widest:.4g}")
    total, share = (widest / sd) ** 2 - 1, (mean - low) / (high - low)
    return Beta(share * total, (1 - share) * total, low, high)


def _straight_sided(
    family: str, mean: float, sd: float, mode: float | None, low: float | None, high: float | None
) -> Distribution:
    """A uniform or triangular. Its support fixes its moments, so both, if given, must agree."""
    require((low is None) == (high is None), f"a {family} needs both low and high, or neither")
    if low is None or high is None:
        if family == "uniform":
            return Uniform(mean - math.sqrt(3) * sd, mean + math.sqrt(3) * sd)
        mode = mean if mode is None else mode
        offset = 1.5 * (mean - mode)
        require(offset**2 <= 4.5 * sd**2, "the mode must lie within 1.41 sd of the mean")
        half = math.sqrt(6 * sd**2 - offset**2 / 3)
        return Triangular(mode + offset - half, mode, mode + offset + half)
    mode = min(max(3 * mean - low - high, low), high) if mode is None else mode
    result = Uniform(low, high) if family == "uniform" else Triangular(low, mode, high)
    centre, spread = moments(result)
    require(
        max(abs(mean - centre), abs(sd - spread)) < 0.05 * spread,
        f"this {family} from {low:g} to {high:g} has mean {round(centre, 12):.4g} and sd "
        f"{spread:.4g}; give those, or leave out low and high",
    )
    return result
