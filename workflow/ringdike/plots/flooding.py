"""Maps of the land behind the dike."""

from collections.abc import Sequence

import numpy as np

from ringdike.arrays import Array
from ringdike.model.flooding import DEPTHS, FloodMaps, Picture, Site
from ringdike.plots.backdrop import address_of, rgb
from ringdike.plots.drawing import HALF, Drawing
from ringdike.plots.palette import INK, LIKELIER, Key
from ringdike.plots.plan import scale_bar
from ringdike.plots.sketch import Panels, Sketch
from ringdike.results.findings import Ring
from ringdike.results.store import Results
from ringdike.results.stored import FLOOD_MAPS
from ringdike.results.wording import number
from ringdike.support.shown_units import Units

_DRY, _SITE = Key("dry", "#eceeea", "area"), Key("breach site", "#009e73", "triangle", width=4)
_BLUES = ("#d5e8f6", "#9ecae1", "#5ba3d0", "#2b7bba", "#0b559f", "#08306b")
_CHANCES = (
    *("up to 1 in a million", "up to 1 in 100,000", "up to 1 in 10,000", "up to 1 in 1,000"),
    *("up to 1 in 100", "over 1 in 100"),
)
CHANCE_KEYS = [Key(text, own[0], "area") for text, own in zip(_CHANCES, LIKELIER, strict=True)]


def depth_keys(units: Units) -> list[Key]:
    limits, unit = [number(units.value(own), 2) for own in DEPTHS], units.name("m")
    return [
        Key(f"{low} to {high} {unit}" if high else f"over {low} {unit}", colour, "area")
        for low, high, colour in zip(limits, (*limits[1:], None), _BLUES, strict=True)
    ]


def draw_flood_probability(results: Results, ring: Ring) -> Drawing:
    maps = results.stored(FLOOD_MAPS, ring.name)
    return _map(maps, maps.probability, CHANCE_KEYS, maps.sites, results.units)


def draw_individual_risk(results: Results, ring: Ring) -> Drawing:
    maps = results.stored(FLOOD_MAPS, ring.name)
    return _map(maps, maps.individual_risk, CHANCE_KEYS, maps.sites, results.units)


def draw_inundation(results: Results, section: str) -> Drawing:
    """Of the site that stands for this section."""
    row = results.table("breach_sites", section=section).iloc[0]
    maps = results.stored(FLOOD_MAPS, row.ring)
    site = next(own for own in maps.sites if own.section == row.site)
    return _map(maps, site.depth, depth_keys(results.units), [site], results.units)


def classes_of(picture: Picture) -> Array:
    """It is -1 outside the area, and 0 where it stays dry."""
    codes = np.frombuffer("".join(picture).replace(" ", "/").encode(), np.uint8)
    return codes.reshape(len(picture), -1).astype(int) - ord("0")


def coloured(classes: Array, keys: Sequence[Key], dry: Key | None = None) -> str:
    """The address of a picture with sharp cells."""
    colours = [[*rgb(key.colour), 255] if key else [0] * 4 for key in (dry, *keys, None)]
    return address_of(np.array(colours)[classes].repeat(4, axis=0).repeat(4, axis=1))


def _map(
    maps: FloodMaps, picture: Picture, keys: list[Key], sites: Sequence[Site], units: Units
) -> Drawing:
    classes = classes_of(picture)
    south, east = np.array(classes.shape) * maps.cell
    edge = 0.03 * max(east, south)
    sketch = Sketch((-edge, east + edge), (south + 3 * edge, -edge), HALF)
    sketch.image(np.array([(0, 0), (east, 0), (0, south)]), coloured(classes, keys, _DRY))
    sketch.lines(maps.dike, dike := Key("dike", INK))
    sketch.marks([own.point for own in sites], _SITE)
    length, text = scale_bar(east / 3, units)
    sketch.line([(0, south + 1.6 * edge), (length, south + 1.6 * edge)], Key("", INK, width=2.5))
    place = length + edge / 2, south + 1.6 * edge
    sketch.text(place, f"{text}; north is up", rise=-3.3, anchor="start")
    shown = [key for code, key in enumerate([_DRY, *keys]) if (classes == code).any()]
    return Panels([sketch]).drawing([*shown, dike, _SITE])
