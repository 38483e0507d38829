"""How the water level at a section follows from that at its gauge."""

import math
from dataclasses import dataclass

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.loads.rating import Rating

LEAST_STEEP = 0.25
"""An extension rises at least this share as steeply as its whole table does. A model that spills
over a bank ends flat, and would otherwise say that no flood rises any further."""


def along(x: Number, xs: Number, ys: Number) -> Number:
    """Straight between the rising points, and on along the first and the last segment."""
    first, last = ((ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i]) for i in (0, -2))
    beyond = first * np.minimum(x - xs[0], 0) + last * np.maximum(x - xs[-1], 0)
    return np.interp(x, xs, ys) + beyond


def extended(floods: Array, levels: Array) -> tuple[Array, Array]:
    """The rising points, with one more far beyond each end."""
    span, slopes = np.ptp(floods), np.diff(levels) / np.diff(floods)
    reach = span + abs(floods[-1])
    fall, rise = reach * np.maximum(slopes[[0, -1]], LEAST_STEEP * np.ptp(levels) / span)
    return (
        np.r_[floods[0] - reach, floods, floods[-1] + reach],
        np.r_[levels[0] - fall, levels, levels[-1] + rise],
    )


@dataclass(frozen=True)
class Offset:
    """The section's level is always this much above the gauge's."""

    metres: float

    def level_at(self, gauge_level: Number) -> Number:
        return gauge_level + self.metres

    def gauge_at(self, level: Number) -> Number:
        return level - self.metres


@dataclass(frozen=True)
class Modelled:
    """Rising levels at the gauge and at the section. A table gave those from `lowest` to `highest`
    at the gauge, and the rest is its extension."""

    gauge: tuple[float, ...]
    levels: tuple[float, ...]
    lowest: float
    highest: float
    status: str = "assumed"
    source: str = ""

    def level_at(self, gauge_level: Number) -> Number:
        return along(gauge_level, self.gauge, self.levels)

    def gauge_at(self, level: Number) -> Number:
        return along(level, self.levels, self.gauge)

    @property
    def given(self) -> Array:
        """The gauge's levels that are no extension."""
        return np.array([own for own in self.gauge if self.lowest <= own <= self.highest])


Relation = Offset | Modelled


def relation_of(offset: float | None, modelled: Modelled | None) -> Relation:
    return modelled or Offset(float(offset) if offset and not math.isnan(offset) else 0.0)


@dataclass(frozen=True)
class ModelRating:
    """The rating of a gauge that has none of its own: a river model's levels at one `section`,
    or without one at the gauge itself. Its first and last point are the extension."""

    section: str | None
    discharges: tuple[float, ...]
    levels: tuple[float, ...]

    @property
    def rating(self) -> Rating:
        return Rating(np.array(self.levels), np.array(self.discharges))

    def level_at(self, discharge: Number) -> Number:
        return along(discharge, self.discharges, self.levels)

    def discharge_at(self, level: Number) -> Number:
        return along(level, self.levels, self.discharges)
