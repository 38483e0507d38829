"""A section's ground for given values of its inputs.

Blanket formulas, finite elements, slips and drawings all take their soils, the borders of their
strata and their works from here.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.model.cross_section import CrossSection, Layer
from ringdike.model.lines import lower_of, strip_edges
from ringdike.model.section import Section, Stratum
from ringdike.model.soil import PROPERTIES, Soil
from ringdike.model.works import Core, Cutoff, Drain, ToeWall, Wells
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

    def thickness(self, stratum: Stratum, at: Number = None) -> Number:
        """At an x, by default the inner toe. A drawn stratum swells and shrinks in proportion."""
        value, section = self.values[stratum.thickness], self.section
        if any(own.top for own in section.strata):
            tops = self._drawn_tops(section.profile.inner_toe if at is None else at)
            i = section.strata.index(stratum)
            value = value / section.quantities[stratum.thickness].mean * (tops[i] - tops[i + 1])
        return np.maximum(value, _THINNEST)

    def total(self, role: str, at: Number = None) -> Number:
        """The thickness of all covers, or of all aquifers."""
        return sum(self.thickness(stratum, at) for stratum in self.section.strata_of(role))

    def borders(self, at: Number = None) -> list[Number]:
        """The level of each stratum's top, and then of the last one's base."""
        section = self.section
        at = section.profile.inner_toe if at is None else at
        levels = self._drawn_tops(at)[:1]
        for stratum in section.strata:
            levels.append(levels[-1] - self.thickness(stratum, at))
        return levels

    def _drawn_tops(self, at: Number) -> list[Number]:
        """The borders with every thickness at its mean."""
        section, levels = self.section, list[Number]()
        level = section.land_level + 0.0 * at
        for stratum in section.strata:
            if stratum.top:
                drawn = np.interp(at, *np.array(stratum.top).T)
                level = np.minimum(drawn, levels[-1]) if levels else drawn
            levels.append(level)
            level = level - section.quantities[stratum.thickness].mean
        return [*levels, level]

    def cross_section(
        self, soils: Iterable[int], ends: tuple[float, float] | None = None
    ) -> CrossSection:
        """As the solvers take it: the body is soil 0, and the strata are these `soils`."""
        profile = self.section.profile
        surface = profile.between(*ends) if ends else profile.line
        x = self.bends(surface)
        *tops, base = self.borders(x)
        lines = (lower_of(surface, np.c_[x, top]) for top in tops)
        layers = [Layer(0, surface), *map(Layer, soils, lines)]
        return CrossSection(layers, min(base.min(), surface[:, 1].min() - 0.01))

    def bends(self, surface: Array) -> Array:
        """Both ends, and every x at which a border bends or meets another."""
        ends = surface[[0, -1], 0]
        drawn = [np.array(stratum.top) for stratum in self.section.strata if stratum.top]
        if not drawn:
            return ends
        x = np.unique(np.concatenate([ends, *(line[:, 0] for line in drawn)]).clip(*ends))
        lines = [np.c_[x, np.interp(x, *line.T)] for line in drawn]
        return strip_edges([*lines, *(np.c_[x, z] for z in self._drawn_tops(x))], *ends)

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
        if (wells := Wells.of(x)) and section.strata_of("aquifer"):
            at = profile.inner_toe + wells.distance
            bottom = max(land - wells.depth, self.borders(at)[-1])
            found[wells.name] = at, at, bottom, max(land + wells.outlet, self.polder_level)
        return found
