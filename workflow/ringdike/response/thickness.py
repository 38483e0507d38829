"""What the thickness of a stratum does to a slip's factor of safety, by moving its borders.

It need not act one way: a thicker cover gives a deeper slip, until it is too heavy to lift.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ringdike.arrays import Array
from ringdike.response.monotone import MonotoneCubic

STATIONS = np.array([-2.6, -1.3, 1.3, 2.6])
"""The standard normal values of a thickness at which the slope is drawn and solved again."""


@dataclass(frozen=True, eq=False)
class ThicknessEffect:
    """`errors` holds, by flood, the true ln F less that of the median geometry. It is shaped
    (slips, stations), with the `stations` in metres."""

    name: str
    median: float
    stations: Array
    errors: Mapping[float, Array]

    def nearest(self, thickness: float) -> float:
        """The station, or the median."""
        drawn = np.r_[self.stations, self.median]
        return float(drawn[np.abs(drawn - thickness).argmin()])

    @property
    def ends(self) -> tuple[float, float]:
        """The effect is continued straight, to twice as far from the median as the stations."""
        return 2 * self.stations[0] - self.median, 2 * self.stations[-1] - self.median

    def curves(self, slips: Sequence[tuple[float, int]]) -> MonotoneCubic:
        """By thickness, with a column for each of these floods and slips."""
        floods = sorted(self.errors)
        known, (wanted, slots) = np.array([self.errors[h] for h in floods]), np.array(slips).T
        place = np.asarray(np.interp(wanted, floods, np.arange(len(floods))))
        below, above = (
            known[end(place).astype(int), slots.astype(int)] for end in (np.floor, np.ceil)
        )
        errors = (below + (place % 1)[:, None] * (above - below)).T
        errors *= np.abs(errors).max(axis=0) >= 1e-4
        middle, (low, high) = len(errors) // 2, self.ends
        x, y = np.insert(self.stations, middle, self.median), np.insert(errors, middle, 0.0, axis=0)
        first, last = (np.diff(y, axis=0) / np.diff(x)[:, None])[[0, -1]]
        y = np.vstack([y[0] + first * (low - x[0]), y, y[-1] + last * (high - x[-1])])
        return MonotoneCubic(np.r_[low, x, high], y)
