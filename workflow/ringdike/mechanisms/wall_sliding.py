"""The flood pushes a wall along its base."""

import numpy as np

from ringdike.arrays import Number
from ringdike.ground.flood_wall import Forces
from ringdike.limit_states.flood_wall import WALL, FloodWall
from ringdike.model.quantity import Input
from ringdike.reliability.problem import Values


class WallSliding(FloodWall):
    parameters = WALL | {
        "wall_friction_angle_deg": Input("deg", 0, 50),
        "wall_adhesion_kpa": Input("kPa", 0, 500, optional=True),
    }

    def sides(self, x: Values, forces: Forces) -> tuple[Number, Number]:
        """A base that floats holds nothing."""
        friction = np.tan(np.radians(np.minimum(x["wall_friction_angle_deg"], 60)))
        base = forces.normal * friction + x.get("wall_adhesion_kpa", 0.0) * x["wall_base_width_m"]
        return np.where(forces.normal > 0, base, 0.0) + forces.passive, forces.pushing
