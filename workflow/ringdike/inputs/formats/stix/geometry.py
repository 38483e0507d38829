"""Layers drawn as polygons, turned into a cross-section."""

from dataclasses import dataclass

import numpy as np
import shapely

from ringdike.arrays import Array, Indices
from ringdike.errors import InputError
from ringdike.inputs.formats.stix.parts import Node
from ringdike.model.cross_section import CrossSection, Layer

MISFIT = 1e-4
"""Overlaps and holes up to this share of the area come from rounding."""


@dataclass(frozen=True, eq=False)
class Geometry:
    """The section's soil indices are positions in `layer_ids`."""

    section: CrossSection
    layer_ids: tuple[str, ...]
    outline: shapely.Geometry

    def columns(self, x: Array) -> tuple[Array, Indices]:
        """At each x, the top of every layer and then the base, and which layers those are."""
        edges, levels, order = self.section.strips
        strip = (np.searchsorted(edges, x) - 1).clip(0, len(order) - 1)
        share = ((x - edges[strip]) / (edges[strip + 1] - edges[strip])).clip(0, 1)[:, None]
        layers = np.array([layer.soil for layer in self.section.layers])[order[strip]]
        return levels[strip, :, 0] * (1 - share) + levels[strip, :, 1] * share, layers

    def holds(self, points: Array) -> bool:
        margin = self.outline.buffer(1e-3 * self.section.height)
        return bool(shapely.contains_xy(margin, *points.T).all())


def read_geometry(geometry: Node, excavations: list[Node]) -> Geometry:
    nodes = geometry["Layers"].each()
    drawn = [shapely.make_valid(shapely.Polygon(node["Points"].points(3))) for node in nodes]
    polygons = [_without_lenses(polygon, drawn) for polygon in drawn]
    whole = shapely.union_all(polygons)
    if whole.area == 0:
        raise geometry["Layers"].refusal("holds no soil")
    filled = sum(shapely.Polygon(piece.exterior).area for piece in _pieces(whole))
    if max(sum(polygon.area for polygon in polygons), filled) > (1 + MISFIT) * whole.area:
        raise geometry["Layers"].refusal("overlap, or enclose a hole")
    _, base, _, top = whole.bounds
    for excavation in excavations:
        line = excavation["Points"].line(2)
        sky = max(top, line[:, 1].max()) + 1
        dug = shapely.make_valid(shapely.Polygon([*line, (line[-1, 0], sky), (line[0, 0], sky)]))
        polygons = [polygon.difference(dug) for polygon in polygons]
    layers = [
        Layer(number, line)
        for number, polygon in enumerate(polygons)
        for piece in _pieces(polygon)
        for line in _tops(piece)
    ]
    layers.sort(key=lambda layer: -polygons[layer.soil].centroid.y)
    try:
        section = CrossSection(layers, base)
    except InputError as error:
        raise geometry["Layers"].refusal(f"make no cross-section: {error}") from None
    return Geometry(section, tuple(node["Id"].text for node in nodes), whole)


def _without_lenses(polygon: shapely.Geometry, others: list[shapely.Geometry]) -> shapely.Geometry:
    """A layer drawn wholly inside another takes its place."""
    for other in others:
        if other.area < polygon.area and other.difference(polygon).area <= MISFIT * other.area:
            polygon = polygon.difference(other)
    return polygon


def _pieces(shape: shapely.Geometry) -> list[shapely.Polygon]:
    parts = shapely.get_parts(shapely.get_parts(shape))
    return [part for part in parts if isinstance(part, shapely.Polygon) and part.area > 1e-9]


def _tops(polygon: shapely.Polygon) -> list[Array]:
    """The runs of its outline that have the soil below them."""
    clockwise, tops = shapely.geometry.polygon.orient(polygon, -1), []
    for ring in (clockwise.exterior, *clockwise.interiors):
        points = np.array(ring.coords)
        forward = np.flatnonzero(np.diff(points[:, 0]) > 0)
        runs = np.split(forward, np.flatnonzero(np.diff(forward) > 1) + 1)
        tops += [points[run[0] : run[-1] + 2] for run in runs]
    return tops
