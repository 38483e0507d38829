"""Monotone cubic interpolation (Fritsch and Butland 1984). It equals SciPy's PchipInterpolator,
whose import alone would add a tenth to a section's time."""

from types import EllipsisType

import numpy as np

from ringdike.arrays import Array, Indices, Number


class MonotoneCubic:
    """Through three or more rising `x`, with a row of `y` for each."""

    def __init__(self, x: Array, y: Array) -> None:
        step = np.diff(x).reshape(-1, *[1] * (y.ndim - 1))
        chord = np.diff(y, axis=0) / step
        slope = np.zeros(y.shape)
        left, right = 2 * step[1:] + step[:-1], step[1:] + 2 * step[:-1]
        with np.errstate(all="ignore"):
            mean = (left + right) / (left / chord[:-1] + right / chord[1:])
        slope[1:-1] = np.where(np.sign(chord[:-1]) * np.sign(chord[1:]) > 0, mean, 0.0)
        for end, near in ((0, 1), (-1, -2)):
            own = chord[end] + (chord[end] - chord[near]) * step[end] / (step[end] + step[near])
            limit = 3 * chord[end]
            slope[end] = np.clip(own, np.minimum(limit, 0), np.maximum(limit, 0))
        bend = (slope[:-1] + slope[1:] - 2 * chord) / step
        square = (chord - slope[:-1]) / step - bend
        self.x, self.terms = x, np.array([y[:-1], slope[:-1], square, bend / step])

    def __call__(self, at: Number, column: Indices | EllipsisType = ...) -> Array:
        """At one place, or at several if `y` is a single column or each place names its own."""
        piece = self.x[1:-1].searchsorted(at, side="right")
        (a, b, c, d), past = self.terms[:, piece, column], at - self.x[piece]
        return a + past * (b + past * (c + past * d))
