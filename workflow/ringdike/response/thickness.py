"""What the thickness of a stratum does to a slip's factor of safety, by moving its borders."""

from collections.abc import Mapping
from dataclasses import dataclass, field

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

    _fitted: dict[float, Array] = field(default_factory=dict, init=False, repr=False)

    def __call__(self, thickness: Number, flood: float, slip: int) -> Number:
        """Nothing at the median, and bending smoothly through both stations into straight lines."""
        straight, bent = self._fit(flood)[:, slip]
        if not (straight or bent):
            return 0.0
        low, high = _FARTHEST * self._scaled(self.stations)
        at = np.minimum(np.maximum(self._scaled(thickness), low), high)
        return straight * at + bent * _bend(at)

    def _fit(self, flood: float) -> Array:
        """(2, slips): the factors of the straight and of the bent part."""
        if flood not in self._fitted:
            floods = sorted(self.errors)
            weights = [np.interp(flood, floods, unit) for unit in np.eye(len(floods))]
            errors = np.tensordot(weights, [self.errors[own] for own in floods], 1)
            stations = self._scaled(self.stations)
            self._fitted[flood] = np.linalg.solve(np.c_[stations, _bend(stations)], errors.T)
        return self._fitted[flood]

    def _scaled(self, thickness: Number) -> Number:
        return (
            (thickness - self.median)
            * (STATIONS[1] - STATIONS[0])
            / (self.stations[1] - self.stations[0])
        )


def _bend(at: Number) -> Number:
    return np.hypot(at, 1.0) - 1.0
