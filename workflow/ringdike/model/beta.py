"""The reliability index β as results hold it, and how a stored curve is read."""

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.arrays import Array, Number

BETA_RANGE = (-5.0, 10.0)
"""β is held within these limits, so that no probability is exactly 0 or 1. A value at a limit is
a bound."""


def beta_of(probability: Number) -> Number:
    return np.clip(-ndtri(np.minimum(probability, 1.0)), *BETA_RANGE)


def failure_given(levels: Array, at: Number, probability: Number) -> Array:
    """Linear in β between the stored levels, and constant beyond them."""
    return ndtr(-np.interp(levels, at, beta_of(np.asarray(probability))))
