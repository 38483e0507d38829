"""What grass, placed stone and rock on the outer slope share."""

from typing import ClassVar

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.errors import NotApplicable
from ringdike.limit_states.mechanism import ratio
from ringdike.limit_states.waves import Sea, UnderWaves
from ringdike.model.traits import Traits
from ringdike.reliability.problem import Values

_STEP = 0.01


class Revetment(UnderWaves):
    """Once the water has reached its lower edge, it takes the waves of the flood's peak."""

    bottom: ClassVar[str]
    """The parameter that gives its lower edge; by default that is the outer toe."""
    size: ClassVar[str] = ""
    """The parameter that is 0 where there is no such cover."""
    traits = Traits(remedy="protection")

    def needs(self) -> list[str]:
        quantities = self.section.quantities
        self.edge = quantities[self.bottom].mean if self.given(self.bottom) else self.toe_level
        if self.edge >= self.section.crest or any(
            quantities[name].mean == 0 for name in self.given(self.size)
        ):
            raise NotApplicable("the outer slope has no such cover")
        if self.given(self.bottom) and quantities[self.bottom].sd:
            self.warnings.append(f"{self.bottom} is taken at its mean; its spread is not used")
        return [name for name in super().needs() if name != self.bottom]

    def critical_height(self, x: Values, sea: Sea) -> Number:
        raise NotImplementedError

    def own_levels(self) -> list[float]:
        edge = self.edge - self.typical_sea.setup
        return [round(edge - _STEP, 4), round(edge, 4)] if edge > self.section.land_level else []

    def sides(self, x: Values, level: Array) -> tuple[Number, Number]:
        sea = self.sea(x, level)
        reached = level + self.typical_sea.setup > self.edge - _STEP / 2
        return self.critical_height(x, sea), np.where(reached, sea.height, 0.0)

    def limit_state(self, x: Values, level: Array) -> Number:
        strength, load = self.sides(x, level)
        return np.where(load > 0, strength - load, 1.0)

    def safety_factor(self, x: Values, level: Array) -> Number:
        return ratio(*self.sides(x, level))
