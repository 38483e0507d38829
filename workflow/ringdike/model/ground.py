"""A section's ground for given values of its inputs.

Blanket formulas, finite elements, slips and drawings all take their soils, the borders of their
strata and their works from here.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.model.cross_section import CrossSection, Layer
from ringdike.model.lines import lower_of, strip_edges
from ringdike.model.section import Section, Stratum
from ringdike.model.soil import PROPERTIES, Soil
from ringdike.model.surface import Surface
from ringdike.model.works import Core, Cutoff, Drain, Reinforcement, ToeWall, Wells
from ringdike.model.zones import with_zone
from ringdike.reliability.problem import Values

Box = tuple[float, float, float, float]
"""Left, right, bottom and top."""

_THINNEST = 1e-6


@dataclass(frozen=True, eq=False)
class Ground:
    """The `values` may be arrays of samples, except for a box or a cross-section."""

    section: Section
    values: Values

    @classmethod
    def median(cls, section: Section) -> "Ground":
        return cls(section, {name: own.median for name, own in section.quantities.items()})

    @property
    def polder_level(self) -> Number:
        return self.values.get("polder_level_m", self.section.land_level)

    def soil(self, name: str) -> Soil:
        return Soil(name, **{key: self.values.get(f"{name}.{key}") for key in PROPERTIES})

    def value(self, stratum: Stratum, name: str, default: float | None = None) -> Number:
        """One property of a stratum's soil."""
        key = f"{stratum.soil}.{name}"
        return self.values[key] if default is None else self.values.get(key, default)

    @cached_property
    def surface(self) -> Surface:
        return Surface(self.section, self.values)

    def thickness(self, stratum: Stratum, at: Number = None) -> Number:
        """At an x, by default the inner toe."""
        i, borders = self.section.strata.index(stratum), self.borders(at)
        return np.maximum(borders[i] - borders[i + 1], _THINNEST)

    def borders(self, at: Number = None) -> list[Number]:
        """The level of each stratum's top, and then of the last one's base. A drawn stratum swells
        and shrinks in proportion."""
        section = self.section
        if at is None:
            return list(self._at_toe)
        if not any(stratum.top for stratum in section.strata):
            level = 0.0 * at
            return [level + own for own in self._at_toe]
        return self._drawn(at)

    @cached_property
    def _at_toe(self) -> list[Number]:
        section = self.section
        if any(stratum.top for stratum in section.strata):
            return self._drawn(section.profile.inner_toe)
        levels = [section.land_level]
        for value, _ in self._thicknesses():
            levels.append(levels[-1] - value)
        return levels

    def _drawn(self, at: Number) -> list[Number]:
        tops = self._drawn_tops(at)
        levels = tops[:1]
        for i, (value, mean) in enumerate(self._thicknesses()):
            levels.append(levels[-1] - value / mean * (tops[i] - tops[i + 1]))
        return levels

    def _thicknesses(self) -> Iterator[tuple[Number, float]]:
        """Of each stratum, with its mean."""
        for stratum in self.section.strata:
            given = self.section.quantities.get(stratum.thickness)
            mean = given.mean if given else np.nan
            yield np.maximum(self.values.get(stratum.thickness, mean), _THINNEST), mean

    def _drawn_tops(self, at: Number) -> list[Number]:
        """The borders with every thickness at its mean. The last base is level."""
        section = self.section

        def tops(at: Number) -> list[Number]:
            levels, level = list[Number](), section.land_level + 0.0 * at
            for stratum in section.strata:
                if stratum.top:
                    drawn = np.interp(at, *np.array(stratum.top).T)
                    level = np.minimum(drawn, levels[-1]) if levels else drawn
                levels.append(level)
                level = level - section.quantities[stratum.thickness].mean
            return [*levels, level]

        *levels, _ = tops(at)
        return [*levels, np.minimum(tops(section.profile.inner_toe)[-1], levels[-1])]

    def cross_section(
        self, soils: Sequence[int], ends: tuple[float, float] | None = None
    ) -> CrossSection:
        """As the solvers take it, with a number for each of the section's `soils`."""
        section, count = self.section, len(self.section.strata)
        surface = section.profile.between(*ends) if ends else section.profile.line
        x = self.bends(surface)
        *tops, base = self.borders(x)
        lines = [surface, *(lower_of(surface, np.c_[x, top]) for top in tops)]
        floor = min(base.min(), surface[:, 1].min() - 0.01)
        whole = CrossSection(list(map(Layer, range(count + 1), lines)), floor)
        for i, zone in enumerate(section.zones, count + 1):
            whole = with_zone(whole, [0, *range(count + 1, i)], i, np.array(zone.top))
        return whole.with_soils(soils)

    def bends(self, surface: Array) -> Array:
        """Both ends, and every x at which a border bends or meets another."""
        ends = surface[[0, -1], 0]
        drawn = [np.array(stratum.top) for stratum in self.section.strata if stratum.top]
        if not drawn:
            return ends
        x = np.unique(np.concatenate([ends, *(line[:, 0] for line in drawn)]).clip(*ends))
        lines = [np.c_[x, np.interp(x, *line.T)] for line in drawn]
        level = np.c_[ends, [self.section.land_level] * 2]
        return strip_edges([*lines, level, *(np.c_[x, z] for z in self._drawn_tops(x))], *ends)

    def boxes(self) -> dict[str, Box]:
        """Where each work lies within the ground, by its name."""
        section, x, found = self.section, self.values, {}
        profile, land = section.profile, section.land_level
        toe, front = profile.outer_toe, float(profile.level_at(profile.outer_toe))
        if core := Core.of(x):
            middle, half = (profile.outer_crest + profile.inner_crest) / 2, core.width / 2
            found[core.name] = middle - half, middle + half, land - core.depth, section.crest
        if cutoff := Cutoff.of(x):
            at = toe + cutoff.offset
            found[cutoff.name] = at, at + cutoff.THICKNESS, land - cutoff.depth, max(front, land)
        if wall := ToeWall.of(x):
            found[wall.name] = toe - wall.width, toe, front - wall.height, front
        if drain := Drain.of(x):
            start = max(profile.inner_toe - drain.width, profile.outer_crest)
            found[drain.name] = start, profile.inner_toe, land, land
        if (wells := Wells.of(x)) and section.aquifers:
            at = profile.inner_toe + wells.distance
            bottom = max(land - wells.depth, self.borders(at)[section.aquifers[-1].stop])
            found[wells.name] = at, at, bottom, max(land + wells.outlet, self.polder_level)
        if sheet := self.sheet():
            found[Reinforcement.name] = sheet
        return found

    def sheet(self) -> Box | None:
        """The reinforcement, between the toes. There is none above the dike."""
        profile, own = self.section.profile, Reinforcement.of(self.values)
        if own is None or (level := self.section.land_level + own.height) >= self.section.crest:
            return None
        x, z = profile.between(profile.inner_crest, profile.inner_toe).T
        right = float(np.interp(-level, -np.minimum.accumulate(z), x))
        left = max(profile.waterline(level), right - own.length)
        return (left, right, level, level) if left < right else None
