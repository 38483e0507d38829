"""A slope drawn again with thinner and thicker strata, to find what each does to its slips."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ringdike.arrays import Array
from ringdike.model.ground import Ground
from ringdike.reliability.design_point import DesignPoints
from ringdike.reliability.problem import RandomModel, Values
from ringdike.response.levels import values_near
from ringdike.response.slip_search import Slip, SlipSearch
from ringdike.response.slip_system import SlipSystem
from ringdike.response.thickness import ThicknessEffect

_RIVAL = 1.5
"""A slip is followed if its β is within this of the likeliest slip's."""
_SAME = 0.015
"""Two slips whose ln F differ by less are taken as one."""


@dataclass(frozen=True, eq=False)
class _Likely:
    """One slot of a flood with its design point, and the slot that leads in that flood."""

    flood: float
    slot: int
    leader: int
    beta: float
    u: Array


@dataclass(frozen=True, eq=False)
class Drawings:
    """`bare` holds the `slips` in the median strata, and `drawing` gives one thickness another
    value."""

    model: RandomModel
    bare: SlipSystem
    slips: Mapping[float, Sequence[Slip]]
    drawing: Callable[[str, float], SlipSearch]
    river_level: Callable[[float, Values], float]

    def effects(
        self, floods: Mapping[int, float], found: list[DesignPoints], values: Array
    ) -> list[ThicknessEffect]:
        """Of each uncertain stratum whose base comes near a likely slip, at these standard normal
        values. The `floods` stand by their member in what was `found` for each slot."""
        section, median = self.bare.finder.section, self.bare.finder.medians
        likely, effects = _likely(floods, found), []
        slices = (self.slips[own.flood][own.slot].critical.slices for own in likely)
        lowest = min(own.points[:, 1].min() for own in slices)
        for number, stratum in enumerate(section.strata, 1):
            if (name := stratum.thickness) not in self.model.variables:
                continue
            stations = section.quantities[name].random_variable().from_normal(values)
            stations = np.maximum(stations, median[name] * np.exp(values).clip(max=1) / 2)
            thinnest = Ground(section, {**median, name: stations[0]})
            base = np.max(thinnest.borders(section.profile.line[:, 0])[number])
            if base >= lowest - (section.crest - section.land_level) / 4:
                deeper = (stations > median[name]) & (len(values) > 2)
                each = [
                    self._errors(likely, name, *own) for own in zip(stations, deeper, strict=True)
                ]
                errors = {h: np.array([own[h] for own in each]).T for h in floods.values()}
                effects.append(ThicknessEffect(name, median[name], stations, errors))
        return effects

    def _errors(
        self, likely: list[_Likely], name: str, value: float, deeper: bool
    ) -> dict[float, Array]:
        """By flood and slot, the true ln F less that in the median strata. A thicker stratum may
        hold a `deeper` slip, which a search nearby misses."""
        finder, slots, anew = self.drawing(name, value), self.bare.slots, None
        at_points = {**values_near(self.model, np.array([own.u for own in likely])), name: value}
        levels = np.array([own.flood for own in likely])
        margins = self.bare.margins(at_points, levels)(np.arange(slots)[:, None]).T
        errors = {own.flood: np.zeros(slots) for own in likely}
        for own, bare in zip(likely, margins, strict=True):
            x, known = {**values_near(self.model, own.u), name: value}, errors[own.flood]
            case = own.flood, self.river_level(own.flood, finder.medians), x
            true = finder.margin(*case, self.slips[own.flood][own.slot])
            if deeper and own.slot == own.leader:
                anew = anew or finder.find(*case, scan=False)
                true = min(true, finder.margin(*case, anew))
            # A rival that only slides over to the leading slip has no effect of its own.
            error, leading = true - bare[own.slot], bare[own.leader]
            joins = true > leading + known[own.leader] - 3 * _SAME
            known[own.slot] = (
                max(error, 0.0) if joins and abs(bare[own.slot] - leading) > _SAME else error
            )
        return errors


def _likely(floods: Mapping[int, float], found: list[DesignPoints]) -> list[_Likely]:
    """The likeliest first. Slot 0 follows one of the others."""
    slips = []
    for member, flood in floods.items():
        beta = np.array([own.beta[member] for own in found[1:]])
        slips += [
            _Likely(flood, int(i) + 1, int(beta.argmin()) + 1, beta[i], found[i + 1].u[member])
            for i in np.flatnonzero(beta < beta.min() + _RIVAL)
        ]
    return sorted(slips, key=lambda own: own.beta)
