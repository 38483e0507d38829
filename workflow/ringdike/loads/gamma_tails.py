"""The tails of a few gamma distributions, for the million values that a predictive curve needs.

A tail's logarithm is held as cubic pieces over the logarithm of the variate. That is good to a part
in a hundred million, and several times as quick as the incomplete gamma function.
"""

import numpy as np
from scipy import special

from ringdike.arrays import Array

LEAST = 1e-30
"""A smaller tail is given as this."""
_STEP = 0.02
"""Of a piece, in about the standard deviations of the variate's logarithm."""


class GammaTails:
    """Each of the `orders`, which are at least 1, is for the lower tail if it is `bounded`."""

    def __init__(self, orders: Array, bounded: Array) -> None:
        _, first, which = np.unique(np.where(bounded, -orders, orders), True, True)
        tables = [_table(orders[i], bounded[i]) for i in first]
        starts, steps, pieces = zip(*tables, strict=True)
        counts = np.array([own.shape[1] for own in pieces])
        self._start, self._per_step = np.array(starts)[which], 1 / np.array(steps)[which]
        self._last, self._offset = counts[which] - 1.0, (counts.cumsum() - counts)[which]
        self._pieces = np.hstack(pieces)

    def at(self, variates: Array) -> Array:
        """One for each order."""
        place = (np.log(np.maximum(variates, 1e-300)) - self._start) * self._per_step
        place = np.minimum(np.maximum(place, 0.0), self._last)
        piece = place.astype(int)
        t, (a, b, c, d) = place - piece, self._pieces.take(piece + self._offset, axis=1)
        return np.asarray(np.exp(a + t * (b + t * (c + t * d))))


def _table(order: float, bounded: bool) -> tuple[float, float, Array]:
    """The first logarithm, the step, and four rows of coefficients. The last piece is level."""
    below, above = (LEAST, 1e-17) if bounded else (1e-17, LEAST)
    low, high = np.log([special.gammaincinv(order, below), special.gammainccinv(order, above)])
    logs, step = np.linspace(low, high, int((high - low) * order**0.5 / _STEP) + 2, retstep=True)
    variates = np.exp(logs)
    value = np.log((special.gammainc if bounded else special.gammaincc)(order, variates))
    slope = np.exp(order * logs - variates - special.gammaln(order) - value)
    slope *= step if bounded else -step
    rise, left, right = np.diff(value), slope[:-1], slope[1:]
    pieces = np.array([value[:-1], left, 3 * rise - 2 * left - right, left + right - 2 * rise])
    return float(low), float(step), np.c_[pieces, [value[-1], 0, 0, 0]]
