"""The surface of the ground: the profile, with the berm and the ditches that are typed."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.model.lines import strip_edges
from ringdike.model.quantity import Quantity
from ringdike.model.section import Profile, Section
from ringdike.model.works import Berm, Ditch
from ringdike.reliability.problem import Values

EARTHWORKS = (Berm, Ditch)
_THROUGH_FILL = 10.0
"""A ditch cuts through at most this many times its depth, so that one of no depth is none."""


def surface_inputs(quantities: Mapping[str, Quantity]) -> list[str]:
    return [*Berm.inputs(quantities, but=["unit_weight"]), *Ditch.inputs(quantities)]


@dataclass(frozen=True, eq=False)
class Surface:
    """The `values` may be arrays of samples, except for a profile."""

    section: Section
    values: Values

    @cached_property
    def berm(self) -> Berm | None:
        return Berm.of(self.values)

    @cached_property
    def ditches(self) -> list[Ditch]:
        return [own for own in (Ditch.of(self.values), Ditch.at_exit(self.values)) if own]

    def level(self, at: Number, surveyed: Number = None) -> Number:
        """A berm is laid on a surveyed hollow, and does not fill it. A ditch cuts through the berm,
        but not into the dike."""
        profile, land = self.section.profile, self.section.land_level
        level = surveyed = profile.level_at(at) if surveyed is None else surveyed
        if self.berm:
            edge, foot = self._berm_end(self.berm)
            fill = np.where(
                at > profile.inner_crest, foot - np.minimum(np.maximum(at, edge), foot), 0.0
            )
            level = np.maximum(level, np.minimum(level, land) + fill / self._berm_slope)
        for ditch in self.ditches:
            _, start, end, _ = self._corners(ditch)
            bank = np.maximum(np.maximum(start - at, at - end), 0.0)
            cut = self.dug(level, ditch.depth, bank)
            level = np.where(at < profile.inner_toe, np.maximum(cut, surveyed), cut)
        return level

    def dug(self, level: Number, depth: Number, bank: Number = 0.0) -> Number:
        """Ground at this level, once a ditch is dug. `bank` is the distance from its bottom."""
        depth = np.maximum(depth, 0.0)
        cut = np.maximum(self.section.land_level - depth + bank, level - _THROUGH_FILL * depth)
        return np.minimum(level, cut)

    def corners(self) -> list[Number]:
        """The x of each corner of the berm and the ditches."""
        found = list(self._berm_end(self.berm)) if self.berm else []
        return found + [x for ditch in self.ditches for x in self._corners(ditch)]

    def profile(self) -> Profile:
        profile, corners = self.section.profile, np.array(self.corners(), dtype=float)
        if not corners.size:
            return profile
        line, height = profile.line, self.section.crest - self.section.land_level
        last = max(line[-1, 0], corners.max() + height)
        x = strip_edges([profile.between(line[0, 0], last), *self._lines(last)], line[0, 0], last)
        added = x[(x > profile.inner_crest) & (np.abs(x[:, None] - line[:, 0]).min(axis=1) > 1e-3)]
        added = added[np.diff(added, prepend=-np.inf) > 1e-3]
        points = np.r_[line, np.c_[added, profile.level_at(added)]]
        order = np.argsort(points[:, 0], kind="stable")
        x, z = points[order].T
        z = self.level(x, z)
        bends = np.abs(np.diff(np.arctan2(np.diff(z), np.diff(x)))) > 1e-6
        kept = np.r_[True, bends, True] | (order < len(line))
        return replace(profile, points=tuple(map(tuple, np.c_[x, z][kept].round(6).tolist())))

    @cached_property
    def _berm_slope(self) -> float:
        return max(Berm.SLOPE, self.section.inner_slope)

    def _berm_end(self, berm: Berm) -> tuple[Number, Number]:
        """The x of its edge and of its foot."""
        section = self.section
        foot = section.profile.inner_toe + np.maximum(berm.width, 0.0)
        height = np.minimum(np.maximum(berm.thickness, 0.0), section.crest - section.land_level)
        return foot - self._berm_slope * height, foot

    def _corners(self, ditch: Ditch) -> tuple[Number, Number, Number, Number]:
        depth = np.maximum(ditch.depth, 0.0)
        start = self.section.profile.inner_toe + np.maximum(ditch.distance, depth)
        end = start + np.maximum(ditch.width, 0.0)
        return start - depth, start, end, end + depth

    def _lines(self, last: float) -> list[Array]:
        """Those from which the surface is pieced together."""
        land, first = self.section.land_level, self.section.profile.inner_crest
        lines = [[(first, land), (last, land)]]
        if self.berm:
            edge, foot = self._berm_end(self.berm)
            top = land + (foot - edge) / self._berm_slope
            lines.append([(min(first, edge - 1), top), (edge, top), (foot, land)])
        for ditch in self.ditches:
            _, start, end, _ = self._corners(ditch)
            bottom, rise = land - ditch.depth, self.section.crest - land + ditch.depth
            top = bottom + rise
            lines.append([(start - rise, top), (start, bottom), (end, bottom), (end + rise, top)])
        return [np.array(line, dtype=float) for line in lines]


def as_drawn(section: Section) -> Section:
    """With its typed berm and ditches, at their median sizes, in the profile."""
    names = [name for name in surface_inputs(section.quantities) if name in section.quantities]
    medians = {name: section.quantities[name].median for name in names}
    return drawn_with(section, medians) if names else section


def drawn_with(section: Section, values: Values) -> Section:
    return replace(section, profile=Surface(section, values).profile())
