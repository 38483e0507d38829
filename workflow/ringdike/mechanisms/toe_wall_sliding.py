"""The wall at the outer toe slides into the river after the river has fallen."""

from ringdike.arrays import Number
from ringdike.ground.toe_wall import Balance
from ringdike.limit_states.toe_wall import ToeWallFailure


class ToeWallSliding(ToeWallFailure):
    def sides(self, balance: Balance) -> tuple[Number, Number]:
        return balance.holding, balance.pushing
