"""Water in and around a dike by simple lines: a phreatic line and the head in the aquifer."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from ringdike.arrays import Array
from ringdike.ground.underseepage import WATER_UNIT_WEIGHT
from ringdike.ground.water import Drawdown, HeadField, Water
from ringdike.model.banks import last_toe
from ringdike.model.curve import Details, points
from ringdike.model.ground import Ground
from ringdike.model.section import Section
from ringdike.model.surface import EARTHWORKS, surface_inputs
from ringdike.model.works import Work
from ringdike.reliability.problem import Values
from ringdike.response.aquifer import (
    WORKS,
    Aquifer,
    head_inputs,
    reaching_aquifers,
)
from ringdike.response.places import column, shape_of


def free_water(section: Section, river: float, polder: float) -> Array:
    """The water's surface: the river up to the crest, the polder behind it."""
    surface = section.profile.line
    crest = (section.profile.outer_crest + section.profile.inner_crest) / 2
    return np.array(
        [[surface[0, 0], river], [crest, river], [crest + 1e-3, polder], [surface[-1, 0], polder]]
    )


def phreatic_line(section: Section, x: Array, flood: float, river: float, polder: float) -> Array:
    """Dupuit's parabola from the flood's waterline to the inner toe, never above the ground.

    The river may since have fallen from `flood` to `river`; the dike has not drained.
    """
    entry, toe = section.profile.waterline(flood), last_toe(section.profile, section.land_level)
    left = np.clip((toe - x) / (toe - entry), 0, 1)
    line = np.minimum(polder + (flood - polder) * np.sqrt(left), section.profile.level_at(x))
    return np.maximum(line, np.where(x <= entry, river, min(polder, flood)))


@dataclass(frozen=True, eq=False)
class Lines:
    """The water at one flood level."""

    water: Water
    flood: float
    river: float
    shift: ClassVar[Array] = np.zeros(1)
    """The lines are those of the median soil."""

    def drawing(self, net: bool) -> Details:
        heads = self.water.heads
        assert heads is not None
        top, bottom = (points(np.c_[heads.x, heads.head[:, i]]) for i in (-1, 0))
        aquifer = bottom if heads.modes is not None else ()
        return Details(river_level=self.river, phreatic_line=top, aquifer_head=aquifer)


class SimpleLines:
    """Heads run linearly through the cover, from the aquifer's head to the phreatic line.

    The lines are drawn for the median soil. The aquifer's response is the one uncertain mode.
    """

    honours: tuple[type[Work], ...] = (*EARTHWORKS, *WORKS)

    def __init__(self, section: Section, medians: Values) -> None:
        self.section, self.medians = section, medians
        self._drawn, self._inputs = surface_inputs(section.quantities), self.needs(section)
        self.ground = self._ground(medians)
        self.polder, reaching = float(self.ground.polder_level), reaching_aquifers(section)
        confined = [own for own in reaching if own.start] or reaching
        self.aquifer = Aquifer(self.ground, confined[0]) if confined else None
        self.warnings: list[str] = []
        self.held_fixed = ["polder_level_m", *self._drawn]
        self._lines: dict[tuple[float, float], list[Lines]] = {}

    @staticmethod
    def needs(section: Section) -> list[str]:
        names = head_inputs(section) if section.aquifers else surface_inputs(section.quantities)
        return names + ["polder_level_m"] * ("polder_level_m" in section.quantities)

    def _ground(self, x: Values) -> Ground:
        """The profile holds the berm and the ditches already."""
        return Ground(self.section, {n: own for n, own in x.items() if n not in self._drawn})

    def drivers(self, x: Values, count: int) -> Array:
        """(count, modes): the change in the aquifer's response at the toe."""
        if self.aquifer is None:
            return np.empty((count, 0))
        if count == 1 and all(x[name] == self.medians[name] for name in self._inputs):
            return np.zeros((1, 1))
        response = self._response(self._ground(x), self.section.crest, [self._toe])[0]
        return (response - self._median_response + np.zeros(count))[:, None]

    @staticmethod
    def coefficients(drivers: Array, shift: Array) -> Array:
        return drivers - shift

    @property
    def _toe(self) -> float:
        return self.section.profile.inner_toe

    @cached_property
    def _median_response(self) -> float:
        return float(self._response(self.ground, self.section.crest, [self._toe])[0])

    def moments(self, flood: float, river: float, x: Values) -> list[Lines]:
        if (flood, river) not in self._lines:
            self._lines[flood, river] = [Lines(self._water(flood, river), flood, river)]
        return self._lines[flood, river]

    def at_rest(self, level: float) -> Lines:
        return self.moments(level, level, {})[0]

    def drawdown(self, lines: Lines) -> Drawdown:
        """The lines of the flood, and those of the level to which it has fallen."""
        return Drawdown(self.at_rest(lines.flood).water, self.at_rest(lines.river).water.heads)

    def _water(self, flood: float, river: float) -> Water:
        section, profile = self.section, self.section.profile
        surface = section.profile.line
        x = np.unique(
            np.r_[
                surface[:, 0],
                np.linspace(profile.outer_toe, last_toe(profile, section.land_level), 33),
                np.linspace(profile.inner_toe, surface[-1, 0], 9),
                section.profile.waterline(flood),
                section.profile.waterline(river),
            ].round(6)
        )
        line = phreatic_line(section, x, flood, river, self.polder)
        pond = free_water(section, river, self.polder)
        if self.aquifer is None:
            return Water(WATER_UNIT_WEIGHT, HeadField.from_line(np.c_[x, line]), pond)
        response = self._response(self.ground, river, list(x))
        rise = river - self.polder
        borders = self.ground.borders(x)
        top = np.minimum(borders[0], profile.level_at(x))
        z = np.c_[np.minimum(borders[self.aquifer.strata.start], top - 0.01), top]
        mode = rise * np.minimum(response / max(self._median_response, 1e-9), 1.0)
        heads = HeadField(
            x, z, np.c_[self.polder + response * rise, line], np.c_[mode, 0 * mode][None]
        )
        return Water(WATER_UNIT_WEIGHT, heads, pond)

    def _response(self, ground: Ground, river: float, x: list[float]) -> Array:
        """The share of the river's rise that reaches each x."""
        assert self.aquifer is not None
        shape = shape_of(*ground.values.values())
        rise = np.maximum(river - ground.polder_level, 0.01)
        at, entry = (
            column([*x, *self.aquifer.places(ground)], shape),
            self.aquifer.entry_length(ground, shape),
        )
        heads = self.aquifer.heads(ground, ground.polder_level + rise, at, entry)
        return (heads[: len(x)] - ground.polder_level) / rise
