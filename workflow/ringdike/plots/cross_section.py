"""A section to true scale, with its soils, works, flow net and slip surfaces."""

from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ringdike.arrays import Array
from ringdike.model.curve import Curve, Details
from ringdike.model.ground import Box, Ground
from ringdike.model.section import Section, Stratum
from ringdike.model.surface import as_drawn
from ringdike.model.works import Wells
from ringdike.plots.drawing import WIDE, Drawing
from ringdike.plots.palette import INK, MUTED, SHALLOWS, WATER, Key, Palette
from ringdike.plots.sketch import Panels, Sketch
from ringdike.results.findings import nearest
from ringdike.results.store import Results, Row
from ringdike.results.wording import fixed
from ringdike.support.shown_units import Units

_WATER = {
    "equipotentials": Key("lines of equal head", "#5b3f9e", dashes=(3, 2), width=0.6),
    "flow_lines": Key("flow lines", WATER, width=0.6),
    "phreatic_line": Key("phreatic line", WATER, width=1.3),
    "aquifer_head": Key("head in the aquifer", "#5b3f9e", dashes=(5, 2), width=1.1),
}
_WORKS = {
    "core": Key("core", INK, width=2.6),
    "cutoff": Key("cut-off", INK, dashes=(4, 1), width=2.6),
    "toe_wall": Key("toe wall", INK, width=1.6),
    "drain": Key("drain", "#00777a", width=3.2),
    "wells": Key("relief wells", "#00777a", dashes=(1, 0.8), width=2.6),
    "reinforcement": Key("reinforcement", INK, dashes=(6, 1, 1, 1), width=1.8),
}
_EXIT = Key("exit", "#c2185b", width=2.2)
_ACROSS = "Distance (m), river on the left"
_FARTHEST_EXIT = 25
"""In dike heights."""


def layers(section: Section) -> list[tuple[Stratum, float, float]]:
    """Each stratum with the depth of its top and its base below land level."""
    depths = section.land_level - np.array(Ground.median(section).borders())
    return list(zip(section.strata, depths[:-1], depths[1:], strict=True))


@dataclass(frozen=True)
class Slip:
    """What a mechanism with a slip surface stored for a flood of this level."""

    level: float
    details: Details


def slips(curves: dict[str, Curve], grading_level: float) -> dict[str, Slip]:
    """At the level nearest the grading level, or at a lower flood if that is worse."""
    found = {}
    for name, curve in curves.items():
        index = nearest(curve.levels, grading_level)
        if curve.details and (details := curve.details[index]).slip:
            found[name] = Slip(float(curve.levels[curve.details.index(details)]), details)
    return found


def draw_cross_section(results: Results, row: Row, palette: Palette) -> Drawing:
    section, units = as_drawn(results.section(row["section"])), results.units
    curves, level = results.curves(section.name), row["grading_level_m"]
    found = slips(curves, level)
    exits = [own for curve in curves.values() if (own := curve.exit_at(level))][:1]
    outlets = [(section.profile.inner_toe + own.distance, own.level) for own in exits]
    drawn, dry = (
        [slip.details for slip in found.values()],
        Details(river_level=level),
    )
    wettest = max(drawn, key=lambda details: details.river_level, default=dry)
    ground, profile, river = Ground.median(section), section.profile, wettest.river_level
    works = ground.boxes()
    left, right, bottom, top = _window(section, drawn, works, river, outlets)
    surface = profile.between(left, right)
    sketch = Sketch((left, right), (bottom, top), WIDE, title="Level (m)")
    water = Key(f"river at {units.level(river)}", SHALLOWS, "area")
    sketch.box((left, profile.outer_crest), (bottom, river), water)
    if wettest.trapped_level:
        sketch.box((profile.inner_crest, right), (bottom, wettest.trapped_level), water)
    keys = [*_draw_soils(sketch, ground, surface, bottom, palette, units), water]
    sketch.line(surface, Key("ground", INK, width=1.1))
    for name, key in _WATER.items():
        own = getattr(wettest, name)
        for line in own if name in ("equipotentials", "flow_lines") else [own] * bool(own):
            sketch.line(line, key)
        keys += [key] * bool(own)
    for scoured in (own.scoured_profile for own in drawn if own.scoured_profile):
        keys.append(Key("after scour", "#7a4a12", dashes=(3, 2), width=2.2))
        sketch.line([point for point in scoured if point[0] <= profile.outer_toe], keys[-1])
    keys += _draw_works(sketch, works)
    for own, (x, z) in zip(exits, outlets, strict=True):
        text = f"exit of piping, through {units.level(own.cover, 1)} of cover"
        keys.append(_EXIT.named(text + ", beyond the drawing" * bool(x > right)))
        sketch.line([(x, z - own.cover), (x, z + 0.1 * (top - bottom))], keys[-1])
    for name, slip in found.items():
        keys += _draw_slip(sketch, slip, replace(palette.mechanisms[name], width=2.4), river, units)
    middle = (profile.outer_crest + profile.inner_crest) / 2
    sketch.text((middle, section.crest), f"crest {units.level(section.crest)}", rise=7)
    return Panels([sketch], _ACROSS).drawing(keys)


def draw_as_read(
    section: Section, design_level: float | None, palette: Palette, units: Units
) -> Drawing:
    """Without any result: all strata, the water on both sides, and where the toes were found."""
    section = as_drawn(section)
    ground, profile, land = Ground.median(section), section.profile, section.land_level
    height, works = section.crest - land, ground.boxes()
    marks = profile.outer_toe, profile.outer_crest, profile.inner_crest, profile.inner_toe
    bends = [x for x, _ in profile.points[1:-1]] + [box[1] for box in works.values()]
    seen = np.clip(bends, marks[0] - 10 * height, marks[-1] + _FARTHEST_EXIT * height)
    left, right = min(*seen, marks[0]) - 3 * height, max(*seen, marks[-1]) + 3 * height
    surface = profile.between(left, right)
    deepest = min(land, *ground.borders(), *(box[2] for box in works.values()))
    bottom = min(max(deepest, land - (right - left) / 3), surface[:, 1].min()) - 0.3 * height
    top = max(surface[:, 1].max(), design_level or land) + max(0.3 * height, (right - left) / 25)
    sketch, keys = Sketch((left, right), (bottom, top), WIDE, title="Level (m)"), []
    for name, level, ends in (
        ("design level", design_level, (left, profile.outer_crest)),
        ("polder level", ground.values.get("polder_level_m"), (profile.inner_crest, right)),
    ):
        if level is not None:
            keys.append(Key(f"{name} {units.level(level)}", SHALLOWS, "area"))
            sketch.box(ends, (bottom, max(level, bottom)), keys[-1])
    keys += _draw_soils(sketch, ground, surface, bottom, palette, units)
    sketch.line(surface, Key("ground", INK, width=1.1))
    keys.append(Key(f"land level {units.level(land)}", MUTED, dashes=(4, 3), width=0.8))
    sketch.line([(left, land), (right, land)], keys[-1])
    keys += [*_draw_works(sketch, works), _EXIT.named("toes and edges of the crest")]
    for x in marks:
        sketch.line([(x, profile.level_at(x) + own * height) for own in (-0.1, 0.1)], keys[-1])
    above = section.crest + 0.1 * height
    sketch.text((sum(marks[1:3]) / 2, above), f"crest {units.level(section.crest)}", rise=7)
    return Panels([sketch], _ACROSS).drawing(keys)


def _draw_slip(sketch: Sketch, found: Slip, key: Key, river: float, units: Units) -> list[Key]:
    slip = found.details
    text = f"{key.label}: slip surface for a flood of {units.level(found.level)}"
    if hours := slip.hours_after_peak:
        text += f", {hours:g} h after its peak"
    keys = [key.named(text)]
    if slip.river_level < river - 0.005 and slip.phreatic_line:
        text = f"{key.label}: water after a fall to {units.level(slip.river_level)}"
        keys.append(Key(text, WATER, dashes=(1.5, 1.8), width=1.3))
        sketch.line(slip.phreatic_line, keys[-1])
    sketch.line(slip.slip, Key("casing", "white", width=3.4))
    sketch.line(slip.slip, key)
    return keys


def _draw_works(sketch: Sketch, works: dict[str, Box]) -> list[Key]:
    for name, (left, right, bottom, top) in works.items():
        outline = [(left, bottom), (right, top)]
        if left < right and bottom < top:
            outline = [(left, top), (left, bottom), (right, bottom), (right, top)]
        sketch.line(outline, _WORKS[name])
    return [_WORKS[name] for name in works]


def _window(
    section: Section,
    found: list[Details],
    works: dict[str, Box],
    river: float,
    outlets: list[tuple[float, float]],
) -> tuple[float, float, float, float]:
    """Left, right, bottom and top: the dike and its circles, with some ground around them."""
    profile, height = section.profile, section.crest - section.land_level
    toes = [[profile.outer_toe, section.land_level], [profile.inner_toe, section.land_level]]
    wells = [list(works[Wells.name][::3])] if Wells.name in works else []
    near = [[x, z] for x, z in outlets if x < profile.inner_toe + _FARTHEST_EXIT * height]
    x, z = np.concatenate([toes + wells + near, *(slip.slip for slip in found)]).T
    margin = max(1.5 * height, 0.1 * np.ptp(x))
    left, right = x.min() - margin, x.max() + margin
    lowest = profile.level_at(np.linspace(left, right)).min()
    base = section.land_level - max((depth for *_, depth in layers(section)), default=0.0)
    bottom = max(min(z.min() - 0.4 * height, section.land_level - 1.3 * height), base)
    top = max(section.crest, river) + max(0.3 * height, 0.04 * (right - left))
    return left, right, min(bottom, lowest - 0.2 * height, z.min() - 0.2), top


def _draw_soils(
    sketch: Sketch, ground: Ground, surface: Array, bottom: float, palette: Palette, units: Units
) -> list[Key]:
    section, ends = ground.section, surface[[0, -1], 0]
    whole = np.r_[surface, [[ends[1], bottom], [ends[0], bottom]]]
    sketch.area(whole, Key("unknown ground", "white", "area"))
    body = palette.soils.get((section.body_soil or "", "body"))
    keys = [body or Key("dike, soil not given", "#eeeeee", "area")]
    x = ground.bends(surface)
    borders = [np.full_like(x, surface[:, 1].max()), *ground.borders(x)]
    for (stratum, top, base), line in zip(layers(section), borders[1:], strict=False):
        key = palette.soils[stratum.soil, stratum.role]
        sizes = ground.thickness(stratum, x)
        text = f"{key.label}, {units.level(base - top, 1)}"
        if np.ptp(sizes) > 0.05:
            least = fixed(units.value(sizes.min()), 1)
            text = f"{key.label}, {least} to {units.level(sizes.max(), 1)}"
        keys.append(key.named(text + ", below the drawing" * bool(line.max() <= bottom)))
    for key, (upper, lower) in zip(keys, pairwise(borders), strict=True):
        sketch.area(np.r_[np.c_[x, lower], np.c_[x, upper][::-1]], key, within=whole)
    for zone in section.zones:
        keys.append(palette.soils[zone.soil, "body"])
        at = np.union1d([x for x, _ in zone.top], x.clip(zone.top[0][0], zone.top[-1][0]))
        lower = ground.borders(at)[0]
        upper = np.maximum(np.interp(at, *np.array(zone.top).T), lower)
        sketch.area(np.r_[np.c_[at, lower], np.c_[at, upper][::-1]], keys[-1], within=whole)
    return keys
