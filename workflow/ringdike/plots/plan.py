"""The map of a ring."""

import math
from collections.abc import Callable
from typing import Any

import geopandas as gpd
import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from pyproj import Transformer
from pyproj.crs import ProjectedCRS
from pyproj.crs.coordinate_operation import AzimuthalEquidistantConversion

from ringdike.arrays import Array
from ringdike.plots.canvas import Drawn, drawing
from ringdike.plots.palette import ANNUAL, GRADES, INK, MUTED, Key
from ringdike.results.findings import Ring
from ringdike.results.lines import section_layer
from ringdike.results.store import Results

_CLASSES = list(ANNUAL.values())
UNKNOWN = Key("not or partly assessed", MUTED, dashes=(1, 2), width=13)
_NO_SECTION = Key("line without a section", "#9aa5b0", width=1.2)
_WIDTH, _MARGIN, _LEGEND = 5.0, 0.75, 1.15  # inches


def probability_class(probability: float) -> Key:
    return next(key for least, key in ANNUAL.items() if probability >= least)


@drawing
def draw_plan(results: Results, ring: Ring) -> Drawn | None:
    """Nothing if no section of the ring lies on a line."""
    layer = section_layer(results)
    layer = layer[(layer.ring == ring.name) & layer.geometry.notna()]
    if layer.empty or not (alignment := results.region.alignment):
        return None
    project = to_metres(layer)
    drawn: dict[str, list[Array]] = {}
    for line in alignment.lines:
        if line.dike in set(ring.sections.dike):
            drawn.setdefault(line.dike, []).append(project(shapely.from_wkt(line.geometry)))
    dikes = {name: np.concatenate(parts) for name, parts in drawn.items()}
    pieces = dict(zip(layer.section, map(project, layer.geometry), strict=True))
    figure, axes, inch = sheet(np.concatenate(list(dikes.values())))
    axes.add_collection(
        LineCollection([p for own in drawn.values() for p in own], **_NO_SECTION.line)
    )
    unknown = layer.section[(layer.not_assessed != "") | layer.annual_probability.isna()]
    axes.add_collection(LineCollection([pieces[name] for name in unknown], **UNKNOWN.line))
    assessed = layer.dropna(subset="annual_probability")
    classes = [probability_class(probability) for probability in assessed.annual_probability]
    lines, widths = [pieces[name] for name in assessed.section], [key.width for key in classes]
    axes.add_collection(LineCollection(lines, colors=INK, lw=np.add(widths, 0.9), capstyle="butt"))
    colours = [key.colour for key in classes]
    axes.add_collection(LineCollection(lines, colors=colours, lw=widths, capstyle="butt"))

    taken = shapely.MultiLineString(list(dikes.values())).buffer(0.08 * inch)
    for rank, row in enumerate(ring.weakest, start=1):
        if row["section"] in pieces:
            taken = _label(axes, pieces[row["section"]], str(rank), taken, inch, badge=True)
    for name, points in dikes.items():
        taken = _label(axes, points, name, taken, inch, badge=False)
    draw_furniture(axes, inch, alignment.schematic, layer.crs.geodetic_crs is not None)
    draw_legend(figure, [*_CLASSES, _NO_SECTION, *([UNKNOWN] if len(unknown) else [])], "section")
    return figure, []


def to_metres(layer: gpd.GeoDataFrame) -> Callable[[shapely.Geometry], Array]:
    """Metres on the ground with true north up; a local grid is only scaled."""
    crs = layer.crs
    if crs.geodetic_crs is None:
        return lambda line: shapely.get_coordinates(line) * crs.axis_info[0].unit_conversion_factor
    middle = layer.total_bounds.reshape(2, 2).mean(axis=0)
    lon, lat = Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True).transform(*middle)
    degrees = math.degrees(crs.geodetic_crs.axis_info[0].unit_conversion_factor)
    centred = AzimuthalEquidistantConversion(lat * degrees, lon * degrees)
    local = ProjectedCRS(centred, geodetic_crs=crs.geodetic_crs)
    transformer = Transformer.from_crs(crs, local, always_xy=True)
    return lambda line: np.c_[transformer.transform(*shapely.get_coordinates(line).T)]


def sheet(points: Array) -> tuple[Figure, Axes, float]:
    """A figure that fits the points, its axes, and the metres to an inch."""
    size, middle = np.ptp(points, axis=0), (points.min(axis=0) + points.max(axis=0)) / 2
    inch = float(size.max() / (_WIDTH - 2 * _MARGIN))
    height = max(size[1] / inch, 1.0) + 2 * _MARGIN
    figure = Figure(figsize=(_WIDTH, height + _LEGEND))
    axes = figure.add_axes((0, _LEGEND / (height + _LEGEND), 1, height / (height + _LEGEND)))
    half = np.array([-0.5, 0.5]) * inch
    axes.set(xlim=middle[0] + _WIDTH * half, ylim=middle[1] + height * half, facecolor="#f5f7f8")
    axes.set(xticks=[], yticks=[])
    axes.spines[:].set_visible(False)
    return figure, axes, inch


def _label(
    axes: Axes, line: Array, text: str, taken: shapely.Geometry, inch: float, badge: bool
) -> shapely.Geometry:
    """Write beside the middle of a line, where there is room, and return what is then taken."""
    anchor = np.array(shapely.LineString(line).interpolate(0.5, normalized=True).coords[0])
    half = inch * np.array([0.13, 0.13] if badge else [0.045 * len(text) + 0.05, 0.1])
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    around = np.c_[np.cos(turns), np.sin(turns)]
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    frame = shapely.box(left, bottom + 0.45 * inch, right, top - 0.4 * inch)
    for reach in (0.22, 0.38, 0.55, 0.75):
        spots = anchor + around * (half + reach * inch)
        boxes = shapely.box(*(spots - half).T, *(spots + half).T)
        room = np.where(shapely.within(boxes, frame), shapely.distance(boxes, taken), -1)
        if room.max() > 0:
            break
    best = int(room.argmax())
    x, y = spots[best]
    if badge:
        axes.plot([anchor[0], x], [anchor[1], y], color=INK, lw=0.7, zorder=0.9)
        axes.plot(x, y, "o", ms=16, mfc="white", mec=INK)
    style: dict[str, Any] = {"weight": "bold"} if badge else {"style": "italic", "color": MUTED}
    axes.text(x, y, text, ha="center", va="center_baseline", size=10, **style)
    return shapely.union_all([taken, boxes[best], shapely.LineString([anchor, spots[best]])])


def draw_furniture(axes: Axes, inch: float, schematic: bool, on_globe: bool) -> None:
    (left, right), (bottom, top) = axes.get_xlim(), axes.get_ylim()
    decade = 10.0 ** math.floor(math.log10(1.5 * inch))
    bar = max(step * decade for step in (1, 2, 5) if step * decade <= 1.5 * inch)
    x, y = left + 0.25 * inch, bottom + 0.18 * inch
    axes.plot([x, x, x + bar, x + bar], y + inch * np.array([0.06, 0, 0, 0.06]), color=INK, lw=1.1)
    text = f"{bar / 1000:g} km" if bar >= 1000 else f"{bar:g} m"
    axes.text(x + bar / 2, y + 0.06 * inch, text, ha="center")
    x, y = right - 0.35 * inch, top - 0.7 * inch
    arrow = inch * np.array([[0, 0.08], [-0.09, 0], [0, 0.36], [0.09, 0]])
    axes.fill(*(np.array([x, y]) + arrow).T, color=INK, lw=0)
    axes.text(x, y + 0.42 * inch, "N" if on_globe else "grid N", ha="center", weight="bold")
    if schematic:
        text = "Schematic alignment: not the true position"
        axes.text(left + 0.25 * inch, top - 0.3 * inch, text, color=GRADES["C"], weight="bold")


def _sample(key: Key) -> Any:
    """Lines that the legend draws on top of each other."""
    line = Line2D([], [], **key.line, solid_capstyle="butt")
    casing = Line2D([], [], color=INK, lw=key.width + 0.9, solid_capstyle="butt")
    return (casing, line) if key in _CLASSES else (line,)


def draw_legend(figure: Figure, keys: list[Key], of: str) -> None:
    figure.legend(
        [_sample(key) for key in keys],
        [key.label for key in keys],
        title=f"Failure probability of a {of}, per year",
        loc="lower left",
        alignment="left",
        ncols=2,
        frameon=False,
        labelspacing=0.35,
        borderaxespad=0,
    )
