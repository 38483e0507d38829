"""The gauges of one ring. One flood passes them all, with the same exceedance probability."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import ndtr

from ringdike.arrays import Number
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
        here, there = (self.curves[gauge].level_at(_EXCEEDANCES) for gauge in (source, target))
        return level + np.interp(level, here, there - here)


ONE_GAUGE = Floods("", {})


def families(flood: Mapping[str, Any]) -> dict[str, FloodCurve]:
    return {
        family: FloodCurve(np.array(fit["levels"]), np.array(fit["exceedance"]))
        for family, fit in flood["fits"].items()
    }


def chosen_curves(floods: Iterable[Mapping[str, Any]]) -> dict[str, FloodCurve]:
    """By gauge."""
    return {flood["gauge"]: families(flood)[flood["distribution"]] for flood in floods}
