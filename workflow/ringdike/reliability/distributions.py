"""Distributions, each as a map from a standard normal variable.

Each tail is computed from its own small probability, so both stay accurate far beyond β = 8.
"""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np
from scipy import special
from scipy.special import log_ndtr, ndtr, ndtri

from ringdike.arrays import Array
from ringdike.errors import InputError

_FARTHEST = 37.0
"""Beyond this Φ(−u) underflows."""


class Distribution(Hashable, Protocol):
    def from_normal(self, u: Array) -> Array:
        """The value whose non-exceedance probability is Φ(u)."""


def require(condition: object, message: str) -> None:
    if not condition:
        raise InputError(message)


@dataclass(frozen=True)
class Normal:
    mean: float
    sd: float

    def from_normal(self, u: Array) -> Array:
        return self.mean + self.sd * u


@dataclass(frozen=True)
class Lognormal:
    """By the mean and standard deviation of the variable itself, which stays above `shift`."""

    mean: float
    sd: float
    shift: float = 0.0

    def __post_init__(self) -> None:
        require(self.mean > self.shift, f"a lognormal needs a mean above {self.shift:g}")

    @property
    def terms(self) -> tuple[float, float, float, float]:
        """The spread, offset, scale and shift of `from_normal`."""
        excess = self.mean - self.shift
        variance = math.log1p((self.sd / excess) ** 2)
        return math.sqrt(variance), variance / 2, excess, self.shift

    def from_normal(self, u: Array) -> Array:
        spread, offset, scale, shift = self.terms
        return shift + scale * np.exp(spread * u - offset)


@dataclass(frozen=True)
class Gev:
    """Of maxima. A positive shape ξ gives a heavy upper tail; zero is Gumbel's (Coles 2001)."""

    location: float
    scale: float
    shape: float = 0.0

    def __post_init__(self) -> None:
        require(self.scale > 0, "the scale must be positive")

    def from_normal(self, u: Array) -> Array:
        reduced = -np.log(-log_ndtr(np.minimum(u, _FARTHEST)))
        return self.location + self.scale * reduced * special.exprel(self.shape * reduced)


@dataclass(frozen=True)
class Weibull:
    """An exponent of 1 gives the exponential distribution."""

    scale: float
    exponent: float
    shift: float = 0.0

    def __post_init__(self) -> None:
        require(self.scale > 0 and self.exponent > 0, "the scale and shape must be positive")

    def from_normal(self, u: Array) -> Array:
        return self.shift + self.scale * (-log_ndtr(-u)) ** (1 / self.exponent)


@dataclass(frozen=True)
class Pearson3:
    mean: float
    sd: float
    skew: float

    def from_normal(self, u: Array) -> Array:
        if abs(self.skew) < 0.01:  # Cornish–Fisher: the gamma function loses digits here
            factor = u + self.skew * (u**2 - 1) / 6 + self.skew**2 * (u**3 - 7 * u) / 144
            return self.mean + self.sd * factor
        order = 4 / self.skew**2
        gamma = _by_tail(
            u if self.skew > 0 else -u,
            lambda p: special.gammaincinv(order, p),
            lambda q: special.gammainccinv(order, q),
        )
        return self.mean + self.sd * self.skew / 2 * (gamma - order)


@dataclass(frozen=True)
class Uniform:
    low: float
    high: float

    def __post_init__(self) -> None:
        require(self.low < self.high, "low must be below high")

    def from_normal(self, u: Array) -> Array:
        inside = (self.high - self.low) * ndtr(-np.abs(u))
        return np.where(u < 0, self.low + inside, self.high - inside)


@dataclass(frozen=True)
class Triangular:
    low: float
    mode: float
    high: float

    def __post_init__(self) -> None:
        require(self.low < self.high, "low must be below high")
        require(self.low <= self.mode <= self.high, "the mode must lie between low and high")

    def from_normal(self, u: Array) -> Array:
        width = self.high - self.low
        rising = self.low + np.sqrt(ndtr(u) * width * (self.mode - self.low))
        falling = self.high - np.sqrt(ndtr(-u) * width * (self.high - self.mode))
        return np.where(u < ndtri((self.mode - self.low) / width), rising, falling)


@dataclass(frozen=True)
class Beta:
    a: float
    b: float
    low: float = 0.0
    high: float = 1.0

    def __post_init__(self) -> None:
        require(self.low < self.high, "low must be below high")
        require(self.a > 0 and self.b > 0, "both exponents of a beta must be positive")

    def from_normal(self, u: Array) -> Array:
        width = self.high - self.low
        return _by_tail(
            np.clip(u, -13, 13),  # the inverse beta function fails on still smaller probabilities
            lambda p: self.low + width * special.betaincinv(self.a, self.b, p),
            lambda q: self.high - width * special.betaincinv(self.b, self.a, q),
        )


@dataclass(frozen=True)
class Tabulated:
    """Values with their non-exceedance probabilities.

    A table from probability 0 to 1 is linear in probability. One that reaches neither is linear
    on normal probability paper, and its end segments continue.
    """

    values: tuple[float, ...]
    probabilities: tuple[float, ...]

    def __post_init__(self) -> None:
        x, p = np.array(self.values), np.array(self.probabilities)
        require(len(x) == len(p) >= 2, "a table needs two or more values, each with a probability")
        require(np.isfinite(x).all() and (np.diff(x) >= 0).all(), "the values must not fall")
        require((np.diff(p) > 0).all(), "the non-exceedance probabilities must rise")
        require(p[0] >= 0 and p[-1] <= 1, "the probabilities must lie between 0 and 1")
        require((p[0] == 0) == (p[-1] == 1), "a table must reach both 0 and 1, or neither")

    def from_normal(self, u: Array) -> Array:
        x, p = np.array(self.values), np.array(self.probabilities)
        if p[0] == 0:
            return _by_tail(
                u, lambda low: np.interp(low, p, x), lambda q: np.interp(q, 1 - p[::-1], x[::-1])
            )
        nodes = ndtri(p)
        i = np.clip(np.searchsorted(nodes, u) - 1, 0, len(x) - 2)
        return x[i] + (u - nodes[i]) * (np.diff(x) / np.diff(nodes))[i]


@dataclass(frozen=True)
class Truncated:
    """The parent distribution, given that it lies between `low` and `high`."""

    parent: Distribution
    low: float = -math.inf
    high: float = math.inf

    def __post_init__(self) -> None:
        require(self.low < self.high, "low must be below high")
        require(self._masses[1] > 1e-30, "the distribution has no values between low and high")

    @cached_property
    def _masses(self) -> tuple[float, float, float]:
        """The parent's probability below, between and above the limits."""
        a, b = (
            invert(self.parent.from_normal, limit, -_FARTHEST, _FARTHEST)
            for limit in (self.low, self.high)
        )
        return ndtr(a), ndtr(b) - ndtr(a) if a < 0 else ndtr(-a) - ndtr(-b), ndtr(-b)

    def from_normal(self, u: Array) -> Array:
        below, between, above = self._masses
        p, q = below + between * ndtr(u), above + between * ndtr(-u)
        parent = self.parent.from_normal(np.sign(p - q) * -ndtri(np.minimum(p, q)))
        return np.clip(parent, self.low, self.high)


def truncated(parent: Distribution, low: float | None, high: float | None) -> Distribution:
    if low is None and high is None:
        return parent
    return Truncated(parent, -math.inf if low is None else low, math.inf if high is None else high)


def _by_tail(u: Array, lower: Callable[[Array], Array], upper: Callable[[Array], Array]) -> Array:
    """Quantiles from the non-exceedance probability below the median, else from the exceedance."""
    below = np.asarray(u < 0)
    tail = np.asarray(ndtr(-np.minimum(np.abs(u), _FARTHEST)))
    x = np.empty(tail.shape)
    x[below], x[~below] = lower(tail[below]), upper(tail[~below])
    return x


def invert(rising: Callable[[Array], Array], value: float, low: float, high: float) -> float:
    """Where a rising function reaches `value`, by bisection."""
    with np.errstate(over="ignore"):
        for _ in range(64):
            middle = (low + high) / 2
            low, high = (middle, high) if rising(np.array(middle)) < value else (low, middle)
    return (low + high) / 2
