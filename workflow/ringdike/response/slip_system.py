"""The slips of one slope in all of its floods, ready for thousands of samples."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.ground.slope.equilibrium import solve_stack
from ringdike.ground.slope.stack import Stack
from ringdike.reliability.problem import Values
from ringdike.response.slip_search import FORCES, Slip, SlipSearch
from ringdike.response.thickness import ThicknessEffect


class SlipSystem:
    """Each flood has a slip in each slot. Slot 0 takes the thicknesses' effects from the slot that
    `likeness` names."""

    def __init__(
        self,
        finder: SlipSearch,
        slips: Mapping[float, Sequence[Slip]],
        effects: Sequence[ThicknessEffect] = (),
        likeness: Mapping[float, int] | None = None,
    ) -> None:
        floods, like = sorted(slips), likeness or {}
        self.finder, self.floods, self.slots = finder, np.array(floods), len(slips[floods[0]])
        each = [slip for flood in floods for slip in slips[flood]]
        self.stack = Stack([slip.critical.slices for slip in each])
        self.shifts = np.array([slip.pressures.shift for slip in each])
        self.forces = np.array([slip.forces for slip in each])
        places = [(h, slot or like.get(h, 0)) for h in floods for slot in range(self.slots)]
        self.effects = [(own, own.curves(places)) for own in effects]

    def margins(self, x: Values, level: Array) -> Callable[[Indices], Array]:
        """ln(model factor · safety factor) of these samples, in the slots that it is given."""
        finder, count = self.finder, len(level)
        soils, drivers = finder.ground.soils(x, count).table(), finder.water.drivers(x, count)
        floods = np.minimum(np.maximum(level, finder.section.land_level), finder.section.crest)
        row = self.floods[:-1].searchsorted(floods)
        if (self.floods[row] != floods).any():
            raise KeyError("a flood has not been prepared")

        def in_slots(slots: Indices) -> Array:
            which, scales = row * self.slots + slots, None
            weights = finder.water.coefficients(drivers, self.shifts[which])
            weights = np.ascontiguousarray(weights).reshape(which.size, -1)
            if self.forces.size:
                own = np.stack(np.broadcast_arrays(*(x.get(name, 0.0) for name in FORCES)), axis=-1)
                scales = (np.maximum(own, 0) / self.forces[which]).reshape(-1, 2)
            solved = solve_stack(self.stack, which.ravel(), soils, weights, finder.method, scales)
            factor = x.get("slope_model_factor", 1.0) * solved.factor.reshape(which.shape)
            found = np.log(np.minimum(np.maximum(factor, 1e-6), 1e6))
            for effect, curves in self.effects:
                low, high = effect.ends
                found += curves(np.minimum(np.maximum(x[effect.name], low), high), which)
            return found

        return in_slots
