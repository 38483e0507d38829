"""What mechanisms under wave attack share: waves that are given, or grown by the wind."""

from functools import cached_property
from typing import ClassVar, NamedTuple

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import MissingData
from ringdike.limit_states.mechanism import Mechanism, Options
from ringdike.loads import waves
from ringdike.model.quantity import Input
from ringdike.model.section import Section
from ringdike.reliability.problem import Values

CALM = 1e-6
"""The height in metres that stands for no waves."""
PEAK_OVER_MEAN, PEAK_OVER_SPECTRAL = 1.2, 1.1
"""Ratios of the periods in a wind sea."""
_SIGNIFICANT_OVER_MEAN = 1.6
_WIND = ["wind_speed_m_s", "fetch_m", "water_depth_m"]

WAVES = {
    "wave_height_m": Input("m", 0, 20, optional=True),
    "peak_period_s": Input("s", 0.5, 30, optional=True),
    "wave_level_m": Input("m", -500, 9000, "normal", optional=True),
    "wave_height_rise": Input("-", 0, 5, optional=True),
    "breaker_index": Input("-", 0.2, 1.2, optional=True),
}


class Sea(NamedTuple):
    """Significant height, peak period, degrees from the normal, and the rise of the water."""

    height: Number
    period: Number
    angle: Number = 0.0
    setup: Number = 0.0


def given_sea(x: Values, level: Array) -> Sea:
    """Waves that grow with the level keep their steepness."""
    stated = np.maximum(x["wave_height_m"], CALM)
    rise = x.get("wave_height_rise", 0.0) * (level - x.get("wave_level_m", 0.0))
    height = np.maximum(stated + rise, CALM)
    return Sea(height, np.maximum(x["peak_period_s"], 0.1) * np.sqrt(height / stated))


def wind_sea(x: Values) -> Sea:
    """From 80° to 110° off the normal the waves fade out, as in TAW (2002)."""
    wind = x["wind_speed_m_s"], x["fetch_m"], x["water_depth_m"]
    turn = x.get("wind_direction_deg", 0.0) - x.get("orientation_deg", 0.0)
    angle = np.abs((turn + 180) % 360 - 180)
    mean = np.maximum(waves.wave_height(*wind) * np.interp(angle, [80, 110], [1, 0]), CALM)
    period = PEAK_OVER_MEAN * waves.wave_period(mean)
    return Sea(_SIGNIFICANT_OVER_MEAN * mean, period, angle, waves.wind_setup(*wind, angle))


class UnderWaves(Mechanism):
    """A subclass lists WAVES among its parameters."""

    scenarios: ClassVar[tuple[str, ...]] = ("wind",)

    def __init__(self, section: Section, options: Options | None = None) -> None:
        super().__init__(section, options)
        self.check_ranges()

    def check_ranges(self) -> None:
        """Warn where the median inputs are outside the range of the formulas."""

    def needs(self) -> list[str]:
        own = super().needs()
        if self.given("wave_height_m"):
            return [*own, "peak_period_s", *["wave_level_m"] * len(self.given("wave_height_rise"))]
        if not self.given("fetch_m"):
            missing = [name for name in own if not self.given(name)]
            waves = "wave_height_m and peak_period_s, or else fetch_m"
            raise MissingData(f"no value for {', '.join([*missing, waves])}")
        if self.section.quantities["fetch_m"].mean == 0:
            return own
        facing = ["wind_direction_deg", "orientation_deg"] * len(self.given("wind_direction_deg"))
        return own + _WIND + facing

    @property
    def toe_level(self) -> float:
        return float(self.section.profile.level_at(self.section.profile.outer_toe - 1e-6))

    @property
    def slope(self) -> float:
        """Metres across per metre of rise, from the outer toe to the crest; 0 for a wall."""
        profile = self.section.profile
        return (profile.outer_crest - profile.outer_toe) / (self.section.crest - self.toe_level)

    def sea(self, x: Values, level: Array) -> Sea:
        """At the outer toe."""
        if "wave_height_m" in x:
            sea = given_sea(x, level)
        else:
            sea = wind_sea(x) if "fetch_m" in x else Sea(CALM, 0.01)
        if "breaker_index" in x:
            highest = np.maximum(x["breaker_index"] * (level + sea.setup - self.toe_level), CALM)
            return sea._replace(height=np.minimum(sea.height, highest))
        return sea

    @cached_property
    def typical_sea(self) -> Sea:
        """The median waves with the water a wave's height below the crest, or halfway up."""
        medians, crest = self.medians(), self.section.crest
        height = float(np.max(self.sea(medians, np.array([crest])).height))
        level = max(crest - height, (crest + self.toe_level) / 2)
        return Sea(*(float(np.max(part)) for part in self.sea(medians, np.array([level]))))

    def check_range(self, what: str, value: float, low: float, high: float) -> None:
        if not low <= round(value, 3) <= high:
            self.warnings.append(
                f"{what} is {value:.3g}, outside the formula's range of {low:g} to {high:g}"
            )

    def check_slope(self, steepest_allowed: float, flattest: float) -> None:
        self.check_range("the outer slope's cotangent", self.slope, steepest_allowed, flattest)
        profile, (x, z) = self.section.profile, self.section.profile.line.T
        face = (x[:-1] >= profile.outer_toe) & (x[1:] <= profile.outer_crest) & (np.diff(z) > 0.5)
        steepest = (np.diff(x)[face] / np.diff(z)[face]).min(initial=np.inf)
        if steepest < 0.8 * self.slope:
            self.warnings.append(
                f"the outer slope is taken as 1:{self.slope:.1f} throughout, "
                f"although a part is 1:{steepest:.1f}"
            )
