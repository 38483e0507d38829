"""The gauges of one ring. One flood passes them all, with the same exceedance probability."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from ringdike.arrays import Array, Number
from ringdike.loads.flood_curve import FloodCurve

_EXCEEDANCES = ndtr(-np.linspace(-4.4, 7, 115))


@dataclass(frozen=True)
class Floods:
    """The ring's own levels are those at the `reference` gauge."""

    reference: str
    curves: Mapping[str, FloodCurve]

    @property
    def curve(self) -> FloodCurve:
        return self.curves[self.reference]

    def at_gauge(self, gauge: str, level: Number) -> Number:
        return self._carry(self.reference, gauge, level)

    def at_reference(self, gauge: str, level: Number) -> Number:
        return self._carry(gauge, self.reference, level)

    def _carry(self, source: str, target: str, level: Number) -> Number:
        if source == target:
            return level
        here, there = self._equally_rare[source], self._equally_rare[target]
        return level + np.interp(level, here, there - here)

    @cached_property
    def _equally_rare(self) -> dict[str, Array]:
        return {gauge: curve.level_at(_EXCEEDANCES) for gauge, curve in self.curves.items()}


ONE_GAUGE = Floods("", {})
