"""The flood tips a wall over its landside toe."""

from ringdike.arrays import Number
from ringdike.ground.flood_wall import Forces
from ringdike.limit_states.flood_wall import WALL, FloodWall
from ringdike.model.quantity import Input
from ringdike.reliability.problem import Values


class WallOverturning(FloodWall):
    parameters = WALL | {"wall_weight_arm_m": Input("m", 0.05, 50)}

    def sides(self, x: Values, forces: Forces) -> tuple[Number, Number]:
        return forces.righting, forces.overturning
