"""Each section's piece of its dike's line."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd
import shapely
from pyproj import CRS

from ringdike.arrays import Array
from ringdike.model.region import DikeLine
from ringdike.results.store import Results

if TYPE_CHECKING:
    import geopandas as gpd


def section_layer(results: Results) -> "gpd.GeoDataFrame":
    """In the alignment's coordinate system. A section that is on no line has no geometry."""
    import geopandas as gpd

    sections = results.table("sections")
    beta = results.table("mechanisms").pivot(index="section", columns="mechanism", values="beta")
    names = {name: "beta_" + name.replace(" & ", "_and_") for name in results.mechanisms}
    table = sections.join(beta[list(names)].rename(columns=names), on="section")
    alignment = results.region.alignment
    schematic, crs = (alignment.schematic, alignment.crs) if alignment else (None, "")
    table["alignment_is_schematic"] = pd.array([schematic] * len(table), dtype="boolean")
    pieces = gpd.GeoSeries(section_pieces(results, sections))
    return gpd.GeoDataFrame(table, geometry=pieces, crs=crs or None)


def section_pieces(results: Results, sections: pd.DataFrame) -> list[shapely.LineString | None]:
    """For each of these rows of sections.csv."""
    if not (alignment := results.region.alignment):
        return [None] * len(sections)
    lines: dict[str, list[DikeLine]] = {}
    for line in alignment.lines:
        lines.setdefault(line.dike, []).append(line)
    return [
        joined(piece(line, row.from_m, row.to_m, alignment.crs) for line in lines.get(row.dike, ()))
        for row in sections.itertuples()
    ]


def joined(parts: Iterable[shapely.LineString | None]) -> shapely.LineString | None:
    points = [point for part in parts if part for point in part.coords]
    return shapely.LineString(points) if len(points) > 1 else None


def piece(line: DikeLine, start: float, end: float, crs: str) -> shapely.LineString | None:
    """The part of a dike's line between two chainages, as far as the line reaches."""
    start, end = max(start, line.from_m), min(end, line.to_m)
    if start >= end:
        return None
    points, chainages = _vertices(line, crs)
    ends = np.array([np.interp([start, end], chainages, own) for own in points.T]).T
    between = points[np.searchsorted(chainages, start, "right") : np.searchsorted(chainages, end)]
    return shapely.LineString([ends[0], *between, ends[1]])


@lru_cache(maxsize=64)
def _vertices(line: DikeLine, crs: str) -> tuple[Array, Array]:
    """With their chainages. These are proportional to distance on the ground, and a degree of
    longitude is shorter than one of latitude."""
    points = shapely.get_coordinates(shapely.from_wkt(line.geometry))
    drawn = np.hypot(*np.diff(points, axis=0).T)
    ground = _ground_lengths(points, crs) if _system(crs).is_geographic else drawn
    share = np.r_[0, ground.cumsum()] / ground.sum()
    return points, line.from_m + share * (line.to_m - line.from_m)


def _ground_lengths(points: Array, crs: str) -> Array:
    geod = _system(crs).get_geod()
    assert geod is not None
    return np.array(geod.line_lengths(*points.T))


@cache
def _system(crs: str) -> CRS:
    return CRS.from_user_input(crs)
