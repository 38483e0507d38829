"""VRTOOL's tables of level against β, which it gives for a few years."""

import numpy as np
from scipy.interpolate import make_interp_spline

from ringdike.arrays import Array, Number
from ringdike.inputs.formats.vrtool.database import Lines


def straight(x: Number, given: Number, values: Number) -> Number:
    """Linear between the given points, and beyond them."""
    given, first = np.unique(given, return_index=True)
    values = np.asarray(values)[first]
    return make_interp_spline(given, values, k=1)(x) if len(given) > 1 else values[0]


def rising(line: list[tuple[float, float]]) -> Array:
    """Levels and β, without the points at which β fails to rise."""
    levels, beta = np.array(sorted(dict(line).items())).T
    return np.c_[levels, beta][np.r_[True, beta[1:] > np.maximum.accumulate(beta)[:-1]]].T


def line_in(lines: Lines, year: int) -> Array:
    """Levels and β. Between two years, each β keeps a level that moves evenly."""
    nearest = rising(lines[min(lines, key=lambda known: abs(known - year))])
    if year in lines:
        return nearest
    beta = nearest[1]
    levels = [straight(beta, *rising(line)[::-1]) for line in lines.values()]
    return rising(list(zip(straight(year, list(lines), levels).round(4), beta, strict=True)))


def beta_in(lines: Lines, year: int, level: float) -> float:
    each = [straight(level, *np.array(line).T) for line in lines.values()]
    return float(straight(year, list(lines), each))
