"""A property that is known from a few tests only, and so has the tails of Student's t."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import ndtr, ndtri, stdtr, stdtrit

from ringdike.arrays import Array
from ringdike.reliability.distributions import Lognormal, Normal, require

MATCHED = 0.95
_STEP = 0.01
_FARTHEST = 20.0
"""Beyond this the inverse of Student's distribution fails."""


@dataclass(frozen=True)
class Student:
    """It has the median and the 5% and 95% fractiles of its `body`, and is a t in the logarithm if
    that is lognormal. What lies beyond `low` and `high` is impossible, and is left out. A normal
    body keeps its values below a `low` of zero, as zero: a soil may well have no cohesion."""

    body: Normal | Lognormal
    degrees: int
    low: float = -math.inf
    high: float = math.inf

    def __post_init__(self) -> None:
        require(self.degrees > 0 and self.low < self.high, "a Student's t needs tests and a range")

    @cached_property
    def _line(self) -> tuple[float, float]:
        """The centre and the scale of the t."""
        centre, upper = map(self._variate, self.body.from_normal(ndtri(np.array([0.5, MATCHED]))))
        return centre, (upper - centre) / float(stdtrit(self.degrees, MATCHED))

    @cached_property
    def _beyond(self) -> tuple[float, float]:
        """The probability that is left out below and above."""
        centre, scale = self._line
        low = self._variate(self.low) if self.low else -math.inf
        ends = np.array([low - centre, centre - self._variate(self.high)])
        below, above = stdtr(self.degrees, ends / scale)
        return below, above

    def _variate(self, value: float) -> float:
        if isinstance(self.body, Normal):
            return value
        return math.log(value) if value > 0 else -math.inf

    def t_at(self, u: Array) -> Array:
        """Exactly, each tail from its own small probability."""
        below, above = self._beyond
        tail = (1 - below - above) * ndtr(-np.abs(u)) + np.where(u < 0, below, above)
        return np.where(u < 0, 1, -1) * stdtrit(self.degrees, tail)

    def from_normal(self, u: Array) -> Array:
        place = (np.asarray(u).clip(-_FARTHEST, _FARTHEST) + _FARTHEST) / _STEP
        step = np.fmax(place, 0).astype(int)  # NaN takes the first step, and stays NaN
        (a, b, c, d), part = _cubics(self).take(step, axis=1), place - step
        centre, scale = self._line
        x = centre + scale * np.sinh(((a * part + b) * part + c) * part + d)
        x = x if isinstance(self.body, Normal) else np.exp(x.clip(-600.0, 600.0))
        return np.asarray(x.clip(self.low, self.high))[()]


@lru_cache(maxsize=256)
def _cubics(student: Student) -> Array:
    """Of asinh(t) in each step of u. They never fall, and are far faster than t's inverse."""
    from scipy.interpolate import PchipInterpolator

    steps = np.arange(round(2 * _FARTHEST / _STEP) + 2)
    values = np.maximum.accumulate(np.arcsinh(student.t_at(steps * _STEP - _FARTHEST)))
    return np.ascontiguousarray(PchipInterpolator(steps, values).c)
