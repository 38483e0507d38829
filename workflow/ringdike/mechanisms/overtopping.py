"""Overflow and wave overtopping: the water, raised by wind and run-up, passes the crest."""

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.limit_states.mechanism import Mechanism, ratio
from ringdike.loads import waves
from ringdike.model.traits import Traits
from ringdike.reliability.problem import Values

_WAVE_INPUTS = [
    "wind_speed_m_s",
    "water_depth_m",
    "runup_factor",
    "roughness_factor",
    "wind_coefficient",
]
_STEEPEST, _FLATTEST = 1.5, 5.0


class Overtopping(Mechanism):
    scenarios = ("wind",)
    place = 1
    traits = Traits(
        "The wave and run-up model of Rijkswaterstaat and China's Ministry of Water Resources",
        "Any water comes over the crest, even the run-up of a wave. That is not yet a breach.",
        remedy="protection",
        over_the_crest=True,
    )

    def needs(self) -> list[str]:
        fetch = self.section.quantities.get("fetch_m")
        self.sheltered = fetch is not None and fetch.mean == 0
        facing = ["wind_direction_deg", "orientation_deg"] * len(self.given("wind_direction_deg"))
        wave_inputs = [] if self.sheltered else _WAVE_INPUTS + facing
        return ["fetch_m", *self.given("crest_error_m"), *wave_inputs]

    def prepare(self, levels: Array) -> None:
        slope = self.section.outer_slope
        if not self.sheltered and not _STEEPEST <= round(slope, 1) <= _FLATTEST:
            self.warnings.append(
                f"the outer slope of 1:{slope:.1f} is outside the run-up formula's range, "
                f"1:{_STEEPEST:g} to 1:{_FLATTEST:g}"
            )

    def limit_state(self, x: Values, level: Array) -> Number:
        return self.section.crest + x.get("crest_error_m", 0.0) - level - self.surcharge(x)

    def safety_factor(self, x: Values, level: Array) -> Number:
        """The dike's height over that of the water with its waves, both above the land."""
        land = self.section.land_level
        return ratio(self.section.crest - land, level + self.surcharge(x) - land)

    def surcharge(self, x: Values) -> Number:
        """Run-up and set-up above the still water, in metres."""
        if self.sheltered:
            return 0.0
        wind = x["wind_speed_m_s"], x["fetch_m"], x["water_depth_m"]
        height = waves.wave_height(*wind)
        length = waves.wave_length(waves.wave_period(height), x["water_depth_m"])
        runup = waves.mean_runup(
            height, length, self.section.outer_slope, x["roughness_factor"], x["wind_coefficient"]
        )
        # A normal run-up factor can be negative, but waves never lower the water.
        runup = runup * np.maximum(x["runup_factor"], 0.0)
        turn = x.get("wind_direction_deg", 0.0) - x.get("orientation_deg", 0.0)
        angle = np.abs((turn + 180) % 360 - 180)
        return runup * waves.obliquity_factor(angle) + waves.wind_setup(*wind, angle)
