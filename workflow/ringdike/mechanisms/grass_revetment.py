"""Breaking waves tear the grass from the outer slope."""

from ringdike.arrays import Number
from ringdike.ground.revetment import grass_wave_height
from ringdike.limit_states.revetment import Revetment
from ringdike.limit_states.waves import WAVES, Sea
from ringdike.model.quantity import Input
from ringdike.reliability.problem import Values


class GrassRevetment(Revetment):
    parameters = WAVES | {
        "grass_strength_m": Input("m", 0, 5),
        "grass_decay_per_h": Input("1/h", 0.001, 1),
        "grass_threshold_m": Input("m", 0, 1),
        "storm_duration_h": Input("h", 0.1, 1000),
        "grass_bottom_m": Input("m", -500, 9000, "normal", optional=True),
    }
    bottom = "grass_bottom_m"

    def check_ranges(self) -> None:
        self.check_slope(2.5, 8)

    def critical_height(self, x: Values, sea: Sea) -> Number:
        curve = x["grass_strength_m"], x["grass_decay_per_h"], x["grass_threshold_m"]
        return grass_wave_height(*curve, x["storm_duration_h"])
