"""What sliding and overturning of a flood wall share."""

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import MissingData
from ringdike.ground.flood_wall import Forces, Wall, wall_forces
from ringdike.limit_states.mechanism import ratio
from ringdike.limit_states.waves import WAVES, UnderWaves
from ringdike.model.quantity import Input
from ringdike.reliability.problem import Values

WALL = WAVES | {
    "wall_base_width_m": Input("m", 0.2, 50),
    "wall_embedment_m": Input("m", 0, 20),
    "wall_heel_m": Input("m", 0, 50),
    "wall_weight_kn_m": Input("kN/m", 5, 20000),
    "wall_uplift_share": Input("-", 0, 1),
    "wall_passive_share": Input("-", 0, 1),
    "backfill_unit_weight_kn_m3": Input("kN/m3", 10, 25),
    "backfill_friction_angle_deg": Input("deg", 0, 50),
    "wall_model_factor": Input("-", 0.3, 3, optional=True),
}


class FloodWall(UnderWaves):
    kinds = ("wall",)

    def check_ranges(self) -> None:
        medians, land = self.medians(), self.section.land_level
        for name in ("wall_heel_m", "wall_weight_arm_m"):
            if medians.get(name, 0) > medians["wall_base_width_m"]:
                raise MissingData(f"{name} is more than wall_base_width_m")
        if abs(self.toe_level - land) > 0.25:
            self.warnings.append(
                f"the ground in front of the wall is at {self.toe_level:g} m, but is taken to be "
                f"at the land level of {land:g} m"
            )

    def sides(self, x: Values, forces: Forces) -> tuple[Number, Number]:
        """The resistance and the load."""
        raise NotImplementedError

    def forces(self, x: Values, level: Array) -> Forces:
        land, sea = self.section.land_level, self.sea(x, level)
        head = np.maximum(level + sea.setup - land, 0.0)
        wall = Wall(
            self.section.crest - land,
            x["wall_embedment_m"],
            x["wall_base_width_m"],
            x["wall_heel_m"],
            x["wall_weight_kn_m"],
            x.get("wall_weight_arm_m", 0.0),
        )
        return wall_forces(
            wall,
            head,
            np.minimum(sea.height, head),  # no wave is higher than the water is deep
            np.minimum(x["wall_uplift_share"], 1),
            x["backfill_unit_weight_kn_m3"],
            np.minimum(x["backfill_friction_angle_deg"], 60),
            np.minimum(x["wall_passive_share"], 1),
        )

    def limit_state(self, x: Values, level: Array) -> Number:
        resistance, load = self.sides(x, self.forces(x, level))
        return x.get("wall_model_factor", 1.0) * resistance - load

    def safety_factor(self, x: Values, level: Array) -> Number:
        resistance, load = self.sides(x, self.forces(x, level))
        return ratio(x.get("wall_model_factor", 1.0) * resistance, load)
