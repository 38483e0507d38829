"""The map that a reader moves and recolours: its shapes, and the class of each under each
colouring. Its coordinates run from 0 to `SIZE`, with south down."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ringdike.arrays import Array
from ringdike.model.beta import failure_given
from ringdike.model.flooding import FloodMaps
from ringdike.plots import svg
from ringdike.plots.backdrop import Layer, backdrop
from ringdike.plots.drawing import Drawing
from ringdike.plots.flooding import CHANCE_KEYS, classes_of, coloured, depth_keys
from ringdike.plots.palette import ANNUAL, GIVEN_FLOOD, GRADES, LIKELIER, Key, Palette
from ringdike.plots.plan import lines_of, probability_class, region_plan, ring_plan
from ringdike.plots.sheet import Sheet, middle_of
from ringdike.results import wording
from ringdike.results.findings import Ring, records
from ringdike.results.store import Results
from ringdike.results.stored import FLOOD_MAPS
from ringdike.support.files import file_key

SIZE = 10_000
_NONE, _PLAIN = Key("no result", "#ffffff", width=2), Key("dike", "#6f6455", width=3.5)


@dataclass(frozen=True)
class Item:
    """A section or a ring. One that is `incomplete` gets a dotted band."""

    name: str
    title: str
    path: str
    middle: tuple[float, float]
    link: str = ""
    incomplete: bool = False


@dataclass(frozen=True)
class Colouring:
    """`classes` has each item's place among the `looks`, unless the page works that out. The land
    behind the dike has an `image`, whose legend are the `keys`."""

    name: str
    title: str
    keys: Sequence[Key]
    looks: Sequence[Key]
    classes: Sequence[int] = ()
    image: str = ""


@dataclass(frozen=True)
class Atlas:
    sheet: Sheet
    layers: Sequence[Layer]
    items: Sequence[Item]
    colourings: Sequence[Colouring]
    labels: Sequence[tuple[str, tuple[float, float]]]
    ranks: Sequence[Item]
    printed: Drawing | None
    absent: int

    @property
    def size(self) -> list[float]:
        return (np.ptp(self.sheet.bounds, axis=0) / self.metres).round(1).tolist()

    @property
    def metres(self) -> float:
        """In one of its units."""
        return self.sheet.span / SIZE

    @property
    def looks(self) -> dict[str, object]:
        """For the page's script."""
        return {
            own.name: {"looks": [[key.colour, key.width] for key in own.looks]}
            | {"classes": list(own.classes)}
            for own in self.colourings
        }

    def path(self, parts: Sequence[Array], closed: bool = False) -> str:
        return "".join(svg.path(_placed(self.sheet, own)) + "Z" * closed for own in parts)

    def dots(self, points: Array) -> str:
        return "".join(f"M{x:.0f} {y:.0f}h.1" for x, y in _placed(self.sheet, points).tolist())

    def picture(self, layer: Layer) -> str:
        assert layer.corners is not None
        return svg.image(_placed(self.sheet, layer.corners), layer.address)


def _placed(sheet: Sheet, points: Array) -> Array:
    (west, _), (_, north) = sheet.bounds
    return (points - (west, north)) * (SIZE / sheet.span, -SIZE / sheet.span)


def _shape(sheet: Sheet, parts: Sequence[Array]) -> tuple[str, tuple[float, float]]:
    placed = [_placed(sheet, own) for own in parts]
    x, y = middle_of(max(placed, key=len)).round(1).tolist()
    thinned = (
        shapely.get_coordinates(shapely.LineString(own).simplify(0.2)) if len(own) > 8 else own
        for own in placed
    )
    return "".join(map(svg.path, thinned)), (x, y)


def _by(name: str, title: str, keys: Sequence[Key], found: Sequence[Key]) -> Colouring:
    looks = [*keys, *[_NONE] * (_NONE in found)]
    return Colouring(name, title, looks, looks, [looks.index(own) for own in found])


def _annual(probability: float) -> Key:
    return probability_class(probability) if probability >= 0 else _NONE


def ring_atlas(results: Results, ring: Ring, palette: Palette) -> Atlas:
    sheet = Sheet.of(results, ring.sections)
    layers = backdrop(results.config, sheet, results.input_file)
    # The shortest come last, so that they lie on top.
    ordered = ring.sections.sort_values("length_m", ascending=False, kind="stable")
    rows = [row for row in records(ordered) if row["section"] in sheet.pieces]
    items = {}
    for row in rows:
        name, chance = row["section"], wording.one_in(row["annual_probability"])
        about = [f"{chance} a year"] * bool(row["annual_probability"] >= 0)
        about += [wording.label(row["governing_mechanism"]) or "no result", f"grade {row['grade']}"]
        shape = _shape(sheet, [sheet.pieces[name]])
        items[name] = Item(
            name, f"{name}: {', '.join(about)}", *shape, "", bool(row["not_assessed"])
        )
    grades = {name: Key(f"grade {name}", colour, width=6) for name, colour in GRADES.items()}
    governing = dict.fromkeys(row["governing_mechanism"] for row in rows)
    causes = {n: Key(k.label, k.colour, width=6) for n, k in palette.mechanisms.items()}
    causes = {name: key for name, key in causes.items() if name in governing}
    colourings = [
        _by("grade", "Grade", [*grades.values()], [grades.get(r["grade"], _NONE) for r in rows]),
        _by(
            *("mechanism", "Governing mechanism", [*causes.values()]),
            [causes.get(row["governing_mechanism"], _NONE) for row in rows],
        ),
    ]
    if ring.floods:
        annual = [_annual(row["annual_probability"]) for row in rows]
        colourings.insert(0, _by("result", "Failure per year", [*ANNUAL.values()], annual))
        looks = [*GIVEN_FLOOD.values(), _NONE]
        colourings.append(Colouring("forecast", "Failure at a forecast level", looks[:-1], looks))
        colourings += _by_damage(results, list(items))
    if results.config.flooding:
        colourings += _of_the_land(results, results.stored(FLOOD_MAPS, ring.name), sheet, len(rows))
    return Atlas(
        *(sheet, layers, list(items.values()), colourings),
        [(name, _shape(sheet, parts)[1]) for name, parts in list(sheet.dikes.items())[:12]],
        [items[row["section"]] for row in ring.weakest if row["section"] in items],
        ring_plan(ring, sheet, layers, results.units) if ring.floods else None,
        len(ring.sections) - len(rows),
    )


def _by_damage(results: Results, names: list[str]) -> list[Colouring]:
    """What a breach at each section alone is expected to cost in a year."""
    damages = np.array([_annual_damage(results, name) for name in names])
    if not (damages > 0).any():
        return []
    limits = 10.0 ** (np.floor(np.log10(np.nanmax(damages))) - np.arange(len(LIKELIER) - 1))
    words = [f"{wording.money(own)} or more" for own in limits]
    words.append(f"under {wording.money(limits[-1])}")
    keys = [
        Key(text, own[0], width=own[1]) for text, own in zip(words, LIKELIER[::-1], strict=True)
    ]
    found = [keys[int((own < limits).sum())] if own >= 0 else _NONE for own in damages]
    return [_by("risk", f"Risk of each section, {results.config.currency} a year", keys, found)]


def _annual_damage(results: Results, section: str) -> float:
    if not ((given := results.consequences.get(section)) and given.damage):
        return np.nan
    curve, loads = (results.columns(own, section) for own in ("section_fragility", "loads"))
    if not len(curve["probability"]):
        return np.nan
    steps = loads["water_level_m"]
    levels = np.r_[steps[0], (steps[:-1] + steps[1:]) / 2, steps[-1]]
    weights = -np.diff(np.r_[1, loads["exceedance_probability"], 0])
    failing = failure_given(levels, curve["water_level_m"], curve["probability"])
    return float(failing * np.interp(levels, given.water_level_m, given.damage) @ weights)


def _of_the_land(results: Results, maps: FloodMaps, sheet: Sheet, count: int) -> list[Colouring]:
    """Nothing for a release that did not store where its pictures lie."""
    if not (maps.extent and sheet.projection):
        return []
    west, east, south, north = maps.extent
    ends = np.array([(west, north), (east, north), (west, south)])
    ends = _placed(sheet, sheet.projection.placed(ends, maps.crs or None))
    depths, keys = (
        {own.section: classes_of(own.depth) for own in maps.sites},
        depth_keys(results.units),
    )
    pictures = {
        "depth": ("Flood depth, by the worst breach", np.max(list(depths.values()), axis=0), keys),
        "flooded": ("Flooding per year", classes_of(maps.probability), CHANCE_KEYS),
        "individual": ("Individual risk per year", classes_of(maps.individual_risk), CHANCE_KEYS),
    }
    for number, (site, classes) in enumerate(depths.items(), start=1):
        pictures[f"depth-{number}"] = f"Flood depth, by a breach at {site}", classes, keys
    return [
        Colouring(name, title, own, [_PLAIN], [0] * count, svg.image(ends, coloured(classes, own)))
        for name, (title, classes, own) in pictures.items()
    ]


def region_atlas(results: Results, ranked: Sequence[Ring]) -> Atlas | None:
    """Its items are the rings, and lead to their pages."""
    sheet = Sheet.of(results, results.table("sections"))
    if not (sheet.projection and results.floods):
        return None
    layers, items, found = backdrop(results.config, sheet, results.input_file), [], []
    for ring in ranked:
        if lines := lines_of(ring, sheet):
            chance, link = ring.result["annual_probability"], ring_page(ring.name)
            title, lacks = (
                f"{ring.name}: {wording.one_in(chance)} a year",
                ring.result["not_assessed"],
            )
            items.append(Item(ring.name, title, *_shape(sheet, lines), link, bool(lacks)))
            found.append(_annual(chance))
    colouring = _by("result", "Failure of a ring per year", [*ANNUAL.values()], found)
    printed = region_plan(ranked, sheet, layers, results.units)
    return Atlas(
        sheet, layers, items, [colouring], [], items[:10], printed, len(ranked) - len(items)
    )


def ring_page(name: str) -> str:
    return f"rings/{file_key(name)}/report.html"
