"""The map of a ring or of a region, as it is printed."""

from collections.abc import Sequence

import numpy as np
import shapely

from ringdike.arrays import Array
from ringdike.plots.backdrop import PAPER, Layer, backdrop
from ringdike.plots.drawing import WIDE, Drawing, round_step
from ringdike.plots.palette import ANNUAL, GRADES, INK, MUTED, Key
from ringdike.plots.sheet import Sheet, middle_of
from ringdike.plots.sketch import Panels, Sketch
from ringdike.results.findings import Ring
from ringdike.results.store import Results
from ringdike.support.shown_units import SI, Units

UNKNOWN = Key("not or partly assessed", MUTED, dashes=(1, 2), width=13)
_NO_SECTION = Key("line without a section", "#9aa5b0", width=1.2)
_MARGIN, _TALLEST, _NUMBERED = 0.6, 3.3, 60  # inches, and rings


def probability_class(probability: float) -> Key:
    return next(key for least, key in ANNUAL.items() if probability >= least)


def draw_plan(results: Results, ring: Ring) -> Drawing:
    sheet = Sheet.of(results, ring.sections)
    return ring_plan(
        ring, sheet, backdrop(results.config, sheet, results.input_file), results.units
    )


def ring_plan(ring: Ring, sheet: Sheet, layers: Sequence[Layer], units: Units) -> Drawing:
    """Each section in the colour of its annual probability, the weakest with their rank."""
    sketch, inch, keys = _begun(sheet, layers)
    rows = ring.sections[ring.sections.section.isin(sheet.pieces)]
    unknown = rows.section[(rows.not_assessed != "") | rows.annual_probability.isna()]
    sketch.lines([sheet.pieces[name] for name in unknown], UNKNOWN)
    rows = rows.dropna(subset="annual_probability")
    _draw_classes(sketch, [[sheet.pieces[name]] for name in rows.section], rows.annual_probability)
    lines = [own for parts in sheet.dikes.values() for own in parts]
    taken = shapely.MultiLineString(lines).simplify(0.01 * inch).buffer(0.08 * inch, quad_segs=2)
    for rank, row in enumerate(ring.weakest, start=1):
        if row["section"] in sheet.pieces:
            taken = _label(sketch, sheet.pieces[row["section"]], str(rank), taken, inch, badge=True)
    for name, parts in list(sheet.dikes.items())[:12]:
        taken = _label(sketch, parts[len(parts) // 2], name, taken, inch, badge=False)
    _draw_furniture(sketch, inch, sheet, units)
    return Panels([sketch]).drawing([*ANNUAL.values(), *[UNKNOWN] * bool(len(unknown)), *keys])


def draw_region(results: Results, ranked: Sequence[Ring]) -> Drawing | None:
    sheet = Sheet.of(results, results.table("sections"))
    layers = backdrop(results.config, sheet, results.input_file)
    return region_plan(ranked, sheet, layers, results.units) if sheet.projection else None


def region_plan(
    ranked: Sequence[Ring], sheet: Sheet, layers: Sequence[Layer], units: Units
) -> Drawing:
    """Each ring in the colour of its own probability, the first ones with their rank."""
    sketch, inch, keys = _begun(sheet, layers)
    lines = [lines_of(ring, sheet) for ring in ranked]
    chances = [ring.result["annual_probability"] for ring in ranked]
    _draw_classes(sketch, lines, chances, 1.0 if len(lines) <= 9 else 0.4)
    for rank, (ring, own) in enumerate(zip(ranked[:_NUMBERED], lines, strict=False), start=1):
        if own:
            points = np.concatenate(own)
            middle = (points.min(axis=0) + points.max(axis=0)) / 2
            sketch.text(middle, f"{rank}{'*' * bool(ring.result['not_assessed'])}", rise=-3.3)
    _draw_furniture(sketch, inch, sheet, units)
    return Panels([sketch]).drawing([*ANNUAL.values(), *keys])


def lines_of(ring: Ring, sheet: Sheet) -> list[Array]:
    """Its sections' pieces, joined where they touch, and no finer than the sheet can show."""
    pieces = [sheet.pieces[name] for name in ring.sections.section if name in sheet.pieces]
    whole = shapely.line_merge(shapely.MultiLineString(pieces)).simplify(sheet.span / 5000)
    return list(map(shapely.get_coordinates, shapely.get_parts(whole)))


def _begun(sheet: Sheet, layers: Sequence[Layer]) -> tuple[Sketch, float, list[Key]]:
    """A sketch that fits the dikes, the metres to an inch, and the keys of what it shows."""
    size, middle = np.ptp(sheet.bounds, axis=0), sheet.bounds.mean(axis=0)
    inch = max(*(size / (np.array([WIDE, _TALLEST]) - 2 * _MARGIN)), 1e-3)
    height = max(size[1] / inch, 0.5) + 2 * _MARGIN
    x, y = (
        tuple(middle[i] + np.array([-0.5, 0.5]) * n * inch) for i, n in enumerate((WIDE, height))
    )
    sketch, keys = Sketch(x, y, WIDE, height), []
    sketch.box(x, y, Key("", PAPER, "area"))
    for layer in (own for own in layers if not own.is_empty):
        if layer.corners is not None:
            sketch.image(layer.corners, layer.address)
            continue
        sketch.lines([*layer.lines, *layer.areas], Key("", layer.colour, width=0.5))
        sketch.marks(layer.points, Key("", layer.colour, width=0.9))
        keys.append(
            Key(layer.name, layer.colour, "dot" if len(layer.points) else "line", width=0.5)
        )
    sketch.lines([own for parts in sheet.dikes.values() for own in parts], _NO_SECTION)
    return sketch, float(inch), keys


def _draw_classes(
    sketch: Sketch, lines: Sequence[Sequence[Array]], chances: Sequence[float], thinner: float = 1
) -> None:
    """The likeliest lie on top."""
    classes = list(map(probability_class, chances))
    for key in reversed(ANNUAL.values()):
        own = [p for parts, of in zip(lines, classes, strict=True) if of is key for p in parts]
        sketch.lines(own, Key("", INK, width=round(thinner * key.width + 0.9, 1)))
        sketch.lines(own, Key("", key.colour, width=round(thinner * key.width, 1)))


def _label(
    sketch: Sketch, line: Array, text: str, taken: shapely.Geometry, inch: float, badge: bool
) -> shapely.Geometry:
    """Write beside the middle of a line, where there is room, and return what is then taken."""
    anchor = middle_of(line)
    half = inch * np.array([0.13, 0.13] if badge else [0.04 * len(text) + 0.05, 0.1])
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    around = np.c_[np.cos(turns), np.sin(turns)]
    (left, right), (bottom, top) = sketch.x, sketch.y
    frame = shapely.box(left, bottom + 0.1 * inch, right, top - 0.25 * inch)
    for reach in (0.16, 0.3, 0.5, 0.75):
        spots = anchor + around * (half + reach * inch)
        boxes = shapely.box(*(spots - half).T, *(spots + half).T)
        room = np.where(shapely.within(boxes, frame), shapely.distance(boxes, taken), -1)
        if room.max() > 0:
            break
    best = int(room.argmax())
    if badge:
        sketch.line([anchor, spots[best]], Key("", INK, width=0.7))
        sketch.marks([spots[best]], Key("", INK, width=8.5))
        sketch.marks([spots[best]], Key("", "white", width=7.7))
    sketch.text(spots[best], text, INK if badge else MUTED, rise=-3.3)
    return shapely.union_all([taken, boxes[best], shapely.LineString([anchor, spots[best]])])


def scale_bar(most: float, units: Units = SI) -> tuple[float, str]:
    """A round length in metres, with its name."""
    unit, metres = ("km", 1000) if units.value(most / 1000, "km") >= 1 else ("m", 1)
    size = metres / units.value(1.0, unit)
    count = round_step(most / size)
    return count * size, f"{count:,g} {units.name(unit)}"


def _draw_furniture(sketch: Sketch, inch: float, sheet: Sheet, units: Units) -> None:
    (left, right), (bottom, top) = sketch.x, sketch.y
    bar, text = scale_bar(1.3 * inch, units)
    x, y = left + 0.2 * inch, bottom + 0.15 * inch
    ends = np.c_[[x, x, x + bar, x + bar], y + inch * np.array([0.06, 0, 0, 0.06])]
    sketch.line(ends, Key("", INK, width=1.1))
    sketch.text((x + bar / 2, y), text, rise=4)
    sketch.text((x, top - 0.22 * inch), sheet.note, GRADES["C"], anchor="start")
    if sheet.north:
        x, y = right - 0.35 * inch, top - 0.65 * inch
        arrow = inch * np.array([[0, 0.08], [-0.09, 0], [0, 0.36], [0.09, 0]])
        sketch.area(arrow + np.array([x, y]), Key("", INK, "area"))
        sketch.text((x, y + 0.42 * inch), sheet.north)
