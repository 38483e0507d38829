"""The danger level: where a section stops meeting the dual criterion F·(1 − P) ≥ 1.

F is the safety factor at median values, and P the probability that a cross-section fails.
"""

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from ringdike.model.curve import Curve


def danger_level(curve: Curve, with_probability: bool = True) -> float:
    """NaN if the curve never gets there. Without the probability it is the level at which the
    safety factor alone falls to 1. A curve without a factor gives the level of even odds, at which
    any factor is about 1, so its true danger level is lower."""

    def margin(level: float) -> float:
        if np.isnan(curve.safety_factor).all():
            return float(curve.beta_at(level))
        holds = ndtr(curve.beta_at(level)) if with_probability else 1.0
        return float(min(curve.safety_factor_at(level), 1e6) * holds - 1)

    first = next((i for i, level in enumerate(curve.levels) if margin(level) < 0), None)
    if not first:
        return np.nan if first is None else float(curve.levels[0])
    return float(brentq(margin, *curve.levels[first - 1 : first + 1], xtol=1e-6))
