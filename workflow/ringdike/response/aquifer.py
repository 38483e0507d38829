"""The head in one aquifer of a section, by blanket theory on the ground as it is drawn.

The aquifer is cut into pieces wherever the surface or a border bends. Arrays have a row for each
place, and then the shape of the samples.
"""

from itertools import pairwise

import numpy as np

from ringdike.arrays import Array, Indices, Number
from ringdike.ground import underseepage as rules
from ringdike.ground.leaky_aquifer import OPEN, conductance, heads_behind
from ringdike.model.ground import Ground
from ringdike.model.section import Section
from ringdike.model.surface import surface_inputs
from ringdike.model.works import Core, Cutoff, Wells
from ringdike.response.cover import Cover, has_fill, resistivity
from ringdike.response.places import column, in_order, rows_of
from ringdike.response.sand import ABSENT, Sand

DAY = 86400.0
WORKS = (Core, Cutoff, Wells)
FULL_COVER = 1.0
"""In a line of creep, foreland under a thinner cover counts in proportion."""
_BARE = 0.44
"""Bare sand resists as much as this share of its thickness in length: 2·ln 2 / π."""
_PIECE, _MOST_PIECES = 5.0, 8


def flow_inputs(section: Section) -> list[str]:
    """What any model of the flow under the dike reads."""
    names = ["foreland_m", "hinterland_m"]
    if "foreland_resistance_days" in section.quantities:
        names.append("foreland_resistance_days")
    for stratum in section.strata[: section.aquifers[-1].stop]:
        names += [stratum.thickness, f"{stratum.soil}.conductivity"]
        if stratum.role == "cover" and f"{stratum.soil}.anisotropy" in section.quantities:
            names.append(f"{stratum.soil}.anisotropy")
    return names


def wall_inputs(section: Section) -> list[str]:
    """Of a cut-off, and of a core that reaches below the land."""
    given = section.quantities
    deep = "core_depth_m" in given and bool(given["core_depth_m"].mean > 0)
    return Cutoff.inputs(given) + Core.inputs(given) * deep


def head_inputs(section: Section) -> list[str]:
    """All that `Aquifer.heads` reads."""
    given, body = section.quantities, f"{section.body_soil}.conductivity"
    optional = [name for name in ["polder_level_m", *[body] * has_fill(section)] if name in given]
    works = [*surface_inputs(given), *wall_inputs(section), *Wells.inputs(given)]
    return [*flow_inputs(section), *works, *optional]


def reaching_aquifers(section: Section) -> list[range]:
    """Those that pass under the whole dike. Any other is a lens, which the river does not feed."""
    if not any(stratum.top for stratum in section.strata):
        return section.aquifers
    profile = section.profile
    ground = Ground(section, {name: own.mean for name, own in section.quantities.items()})
    borders = ground.borders(ground.bends(profile.between(profile.outer_toe, profile.inner_toe)))
    return [own for own in section.aquifers if min(borders[own.start] - borders[own.stop]) > ABSENT]


class Aquifer:
    """The strata with these numbers. The ground that a method takes holds the samples' values."""

    def __init__(self, median: Ground, strata: range) -> None:
        self.section, self.strata = median.section, strata
        self.sand = Sand(self.section, strata)
        apart = set(self.section.aquifers) - set(reaching_aquifers(self.section))
        self.lenses = sorted(own.start for own in apart if own.start < strata.start)
        profile = self.section.profile
        drawn = [x for stratum in self.section.strata for x, _ in stratum.top]
        x = np.r_[profile.line[[0, -1], 0], drawn]
        surface = profile.between(x.min(), x.max())
        x = np.unique(
            np.r_[surface[:, 0], median.bends(surface), profile.outer_toe, profile.inner_toe]
        )
        self.behind = self._even_pieces(median, x[x > profile.inner_crest], profile.inner_toe)
        self.in_front = self._even_pieces(median, x[x <= profile.outer_toe], -np.inf)[::-1]
        self.in_front = sorted({profile.outer_toe, *self.in_front}, reverse=True)
        self.under = np.linspace(profile.outer_toe, profile.inner_toe, 9 if drawn else 0)

    def _even_pieces(self, median: Ground, x: Array, start: float) -> list[float]:
        """Without the places where nothing bends, and with more where the cover changes."""
        profile, borders = self.section.profile, median.borders(x)
        lines = np.array([profile.level_at(x), *borders[: self.strata.stop + 1]])
        steps = np.abs(np.diff(lines, axis=1)).max(axis=0, initial=0)
        faces = [a for (a, _), (b, _) in pairwise(profile.points) if a == b and a >= start]
        found = {max(start, x[0] if x.size else start), *np.add.outer(faces, [-1e-3, 1e-3]).ravel()}
        found = {profile.inner_toe} | found if start > -np.inf else found
        for (a, b), step in zip(pairwise(x), steps, strict=True):
            if step > 1e-6:
                count = min(int((b - a) / _PIECE), int(step / 0.1), _MOST_PIECES) * (a >= start)
                found |= {*np.linspace(a, b, max(count, 1) + 1)}
        return sorted(float(own) for own in found if np.isfinite(own))

    def places(self, ground: Ground) -> list[Number]:
        """Every x behind the crest at which the ground, or the flow in it, changes."""
        wells, toe = Wells.of(ground.values), self.section.profile.inner_toe
        found = [
            *self.behind,
            *ground.surface.corners(),
            *([toe + wells.distance] if wells else []),
        ]
        if (wall := self._wall_behind(ground)) is not None:
            found += [np.maximum(wall, toe), np.maximum(wall + Cutoff.THICKNESS, toe)]
        return found

    def cover(self, ground: Ground, at: Array, level: Number = None) -> Cover:
        level = ground.surface.level(at) if level is None else level
        return Cover(ground, self.strata.start, at, level, self.lenses)

    def covered_foreland(self, ground: Ground, shape: tuple[int, ...]) -> Number:
        """For a line of creep: from the outer toe to where the cover gives out."""
        if "foreland_resistance_days" in ground.values and not self.strata.start:
            return np.maximum(ground.values["foreland_m"], 0.0)
        length, cover = self._foreland(ground, shape)
        counts = np.minimum.accumulate(np.minimum(cover.tight / FULL_COVER, 1.0), axis=0)
        return (length * counts).sum(axis=0)

    def entry_length(self, ground: Ground, shape: tuple[int, ...]) -> Number:
        """The length of bare aquifer that resists as much as all between river and inner toe."""
        x, (length, cover) = ground.values, self._foreland(ground, shape)
        resistance = cover.resistance
        if "foreland_resistance_days" in x:
            whole = cover.borders[0] - cover.borders[self.strata.start]
            left = (
                np.minimum(cover.thickness / np.maximum(whole, 1e-9), 1) if self.strata.start else 1
            )
            resistance = x["foreland_resistance_days"] * DAY * left
        reference = self.sand.at_toe(ground)
        carried = self.sand.transmissivity(ground, cover.borders, resistance)
        leakage = rules.leakage_length(carried, resistance)
        foreland = reference / conductance(length, carried, leakage, OPEN)
        base = self.section.profile.base_width
        if self.under.size:
            under = self.cover(ground, column(self.under, shape), self.section.land_level)
            narrowing = reference / self.sand.transmissivity(
                ground, under.borders, under.resistance
            )
            base = base * narrowing.mean(axis=0)
        return foreland + base + self._walls(ground)

    def passed(self, ground: Ground, at: Array) -> Number:
        """What a cut-off behind the toe adds to the way to each x."""
        wall = self._wall_behind(ground)
        if wall is None:
            return 0.0
        is_passed = (wall >= self.section.profile.inner_toe) & (at > wall + Cutoff.THICKNESS / 2)
        return is_passed * self._cutoff_length(ground)

    def heads(self, ground: Ground, river: Number, at: Array, entry_length: Number) -> Array:
        """At each x, among which must be all of `places`. Relief wells count midway between two."""
        x, toe, polder = ground.values, self.section.profile.inner_toe, ground.polder_level
        end = toe + np.maximum(x["hinterland_m"], 1e-3)
        within = np.minimum(np.maximum(at, toe), np.max(end))
        nodes, rank = in_order(np.concatenate([within, np.inf + within[:1]]))
        nodes, rank = np.minimum(nodes, end), rank[:-1]
        cover = self.cover(ground, (nodes[1:] + nodes[:-1]) / 2)
        pieces = self._pieces(cover, nodes[1:] - nodes[:-1])
        beyond = 0.0 if self.section.hinterland_end == "blocked" else OPEN
        entry = self.sand.at_toe(ground) / entry_length

        def heads(river: Number, outside: Number, drawn: Array | None = None) -> Array:
            there = rows_of(heads_behind(pieces, beyond, entry, river, outside, drawn), rank)
            if at.min() >= toe:
                return there
            return there + (river - there) * np.minimum(np.maximum(toe - at, 0) / entry_length, 1)

        # Water that rises through fill leaves it at its top.
        spills, rise = cover.level - np.maximum(cover.borders[0], polder), river - polder
        head = polder + heads(rise, np.maximum(np.minimum(spills, rise), 0))
        if not (wells := Wells.of(x)):
            return head
        line = np.abs(np.minimum(within, end) - (toe + wells.distance)).argmin(axis=0)[None]
        rank = np.broadcast_to(rank, (len(rank), *np.broadcast_shapes(rank.shape, line.shape)[1:]))
        drawn = np.arange(len(nodes)).reshape(-1, *[1] * (at.ndim - 1)) == rows_of(rank, line)
        fall = -heads(0.0, 0.0, 1.0 * drawn)
        return head - self._relief(ground, wells, at, head, fall, line)

    def _relief(
        self, ground: Ground, wells: Wells, at: Array, head: Array, fall: Array, line: Indices
    ) -> Array:
        """`fall` is that of the head for a unit of flow from the place numbered `line`."""
        land, place = self.section.land_level, self.section.profile.inner_toe + wells.distance
        carried, (screen, thickness) = self.sand.at_toe(ground), self.sand.screen(ground, wells)
        own = self.sand.of_strata(ground, ground.borders(place), self.strata)
        loss = rules.well_length(wells.spacing, wells.radius, screen, thickness) / own
        outlet = np.maximum(land + wells.outlet, ground.polder_level)
        flow = np.maximum(rows_of(head, line) - outlet, 0) / (rows_of(fall, line) + loss)
        midway = rules.midway_length(wells.spacing, at - place) / carried
        return np.minimum(wells.efficiency, 1) * flow * np.maximum(fall - midway, 0)

    def _pieces(self, cover: Cover, length: Array) -> tuple[Array, Array, Array]:
        """Their lengths, transmissivities and leakage lengths. Fill of unknown conductivity counts
        as tight as the cover under it."""
        ground, body, resistance = cover.ground, str(self.section.body_soil), cover.resistance
        carried = self.sand.transmissivity(ground, cover.borders, resistance)
        if (fill := cover.fill).any():
            if f"{body}.conductivity" in ground.values:
                resistance = resistance + fill * resistivity(ground, body)
            else:
                resistance = resistance * (1 + fill / np.maximum(cover.thickness - fill, ABSENT))
        if (wall := self._wall_behind(ground)) is not None:
            within = np.abs(cover.at - wall - Cutoff.THICKNESS / 2) < Cutoff.THICKNESS / 2
            within &= wall >= self.section.profile.inner_toe
            carried = carried / (1 + within * self._cutoff_length(ground) / Cutoff.THICKNESS)
        leakage = rules.leakage_length(carried, resistance)
        thickness = cover.borders[self.strata.start] - cover.borders[self.strata.stop]
        return length, carried, np.maximum(leakage, _BARE * thickness)

    def _foreland(self, ground: Ground, shape: tuple[int, ...]) -> tuple[Array, Cover]:
        """The length and the cover of each piece, from the outer toe outwards."""
        profile = self.section.profile
        end = profile.outer_toe - np.maximum(ground.values["foreland_m"], 0.0)
        nodes = np.maximum(column([*self.in_front, -np.inf], shape), end)
        middle = (nodes[1:] + nodes[:-1]) / 2
        return nodes[:-1] - nodes[1:], self.cover(ground, middle, profile.level_at(middle))

    def _wall_behind(self, ground: Ground) -> Number | None:
        """The x of a cut-off that may stand behind the inner toe."""
        profile, cutoff = self.section.profile, Cutoff.of(ground.values)
        offset = self.section.quantities.get("cutoff_offset_m")
        if cutoff and offset and offset.mean + 8 * offset.sd >= profile.base_width - 1e-9:
            return profile.outer_toe + cutoff.offset + 1e-9
        return None

    def _walls(self, ground: Ground) -> Number:
        """What the longer detour before the toe is worth: under the cut-off, or under the core."""
        profile, found = self.section.profile, 0.0
        if Cutoff.of(ground.values):
            wall = self._wall_behind(ground)
            found = self._cutoff_length(ground) * (wall is None or wall < profile.inner_toe)
        if core := Core.of(ground.values):
            middle = (profile.outer_crest + profile.inner_crest) / 2
            own = self.sand.detour(ground, middle, core.depth, core.width / core.conductivity)
            found = np.maximum(found, own)
        return found

    def _cutoff_length(self, ground: Ground) -> Number:
        cutoff, profile = Cutoff.of(ground.values), self.section.profile
        assert cutoff
        resistance = None if cutoff.conductivity is None else cutoff.THICKNESS / cutoff.conductivity
        return self.sand.detour(ground, profile.outer_toe + cutoff.offset, cutoff.depth, resistance)

    def clogging(self, ground: Ground, wells: Wells) -> float:
        """The metres of soil in front of the screens that leave the wells their efficiency."""
        toe, entry = self.section.profile.inner_toe, self.entry_length(ground, ())
        dry = Ground(
            self.section, {n: v for n, v in ground.values.items() if n not in Wells.parameters()}
        )
        at = column([toe, *self.places(dry)], ())
        share = self.heads(dry, dry.polder_level + 100.0, at, entry)[0] - dry.polder_level
        behind = entry * share / max(100.0 - share, 1e-9)
        before = behind * np.tanh(wells.distance / behind)
        around = 1 / ((1 + entry * before / behind**2) / (entry + before) + 1 / behind)
        screen, thickness = self.sand.screen(ground, wells)
        own = rules.well_length(wells.spacing, wells.radius, screen, thickness)
        return float(
            (1 / min(wells.efficiency, 1) - 1) * (around + own) * np.clip(screen / thickness, 0, 1)
        )
