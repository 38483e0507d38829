"""The danger level: where a section stops meeting the dual criterion F·(1 − P) ≥ 1.

F is the safety factor at median values, and P the probability that a cross-section fails.
"""

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from ringdike.arrays import Number
from ringdike.model.curve import Curve


def danger_level(curve: Curve, with_probability: bool = True) -> float:
    """NaN if the curve never gets there. Without the probability it is the level at which the
    safety factor alone falls to 1. A curve without a factor gives the level of even odds, at which
    any factor is about 1, so its true danger level is lower."""

    has_factor = not np.isnan(curve.safety_factor).all()

    def margin(level: Number) -> Number:
        if not has_factor:
            return curve.beta_at(level)
        holds = ndtr(curve.beta_at(level)) if with_probability else 1.0
        return np.minimum(1 / np.interp(level, curve.levels, reciprocal), 1e6) * holds - 1

    with np.errstate(divide="ignore"):
        reciprocal = 1 / curve.safety_factor
        unsafe = margin(curve.levels) < 0
        if not (first := unsafe.argmax()):
            return float(curve.levels[0]) if unsafe[0] else np.nan
        return float(brentq(margin, *curve.levels[first - 1 : first + 1], xtol=1e-6))
