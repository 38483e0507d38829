"""What the thickness of a stratum does to a slip's factor of safety, by moving its borders."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ringdike.arrays import Array, Number

STATIONS = np.array([-2.5, 2.5])
"""The standard normal values of a thickness at which the slope is drawn and solved again."""
_FARTHEST = 2.5
"""The effect is continued to this many times the stations."""


@dataclass(frozen=True, eq=False)
class ThicknessEffect:
    """`errors` holds, by flood, the true ln F less that of the median geometry, at the two
    `stations`. It is shaped (slips, 2)."""

    name: str
    median: float
    stations: Array
    errors: Mapping[float, Array]

    def __call__(self, thickness: Number, flood: float, slip: int) -> Number:
        """Nothing at the median, and bending smoothly through both stations into straight lines."""
        floods = sorted(self.errors)
        known = np.array([self.errors[own][slip] for own in floods])
        errors = [np.interp(flood, floods, side) for side in known.T]
        stations = self._scaled(self.stations)
        straight, bent = np.linalg.solve(np.c_[stations, _bend(stations)], errors)
        at = np.clip(self._scaled(thickness), *_FARTHEST * stations)
        return straight * at + bent * _bend(at)

    def _scaled(self, thickness: Number) -> Number:
        return (thickness - self.median) * np.ptp(STATIONS) / np.ptp(self.stations)


def _bend(at: Number) -> Number:
    return np.hypot(at, 1.0) - 1.0
