"""Waves lift a block out of a placed revetment."""

from ringdike.arrays import Number
from ringdike.ground.revetment import placed_stone_number
from ringdike.limit_states.revetment import Revetment
from ringdike.limit_states.waves import WAVES, Sea
from ringdike.loads.overtopping import breaker_parameter
from ringdike.model.quantity import Input
from ringdike.reliability.problem import Values


class PlacedStone(Revetment):
    parameters = WAVES | {
        "stone_thickness_m": Input("m", 0, 2),
        "stone_relative_density": Input("-", 0.5, 2.2),
        "stone_stability_factor": Input("-", 1, 12),
        "stone_bottom_m": Input("m", -500, 9000, "normal", optional=True),
    }
    bottom, size = "stone_bottom_m", "stone_thickness_m"

    def check_ranges(self) -> None:
        sea, slope = self.typical_sea, self.slope
        self.check_slope(2, 7)
        xi = breaker_parameter(sea.height, sea.period, slope)
        if sea.height > 0.01:
            self.check_range("the breaker parameter", xi, 0.5, 3)

    def critical_height(self, x: Values, sea: Sea) -> Number:
        xi = breaker_parameter(sea.height, sea.period, self.slope)
        number = placed_stone_number(x["stone_stability_factor"], xi)
        return number * x["stone_relative_density"] * x["stone_thickness_m"]
