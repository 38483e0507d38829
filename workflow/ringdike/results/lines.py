"""Each section's piece of its dike's line."""

from collections.abc import Iterable
from functools import cache

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from pyproj import CRS
from shapely.ops import substring

from ringdike.arrays import Array
from ringdike.model.region import DikeLine
from ringdike.results.store import Results


def section_layer(results: Results) -> gpd.GeoDataFrame:
    """In the alignment's coordinate system. A section that is on no line has no geometry."""
    sections = results.table("sections")
    beta = results.table("mechanisms").pivot(index="section", columns="mechanism", values="beta")
    names = {name: "beta_" + name.replace(" & ", "_and_") for name in results.mechanisms}
    table = sections.join(beta[list(names)].rename(columns=names), on="section")
    alignment = results.region.alignment
    schematic, crs = (alignment.schematic, alignment.crs) if alignment else (None, "")
    table["alignment_is_schematic"] = pd.array([schematic] * len(table), dtype="boolean")
    lines: dict[str, list[DikeLine]] = {}
    for line in alignment.lines if alignment else ():
        lines.setdefault(line.dike, []).append(line)
    pieces = [
        joined(piece(line, row.from_m, row.to_m, crs) for line in lines.get(row.dike, ()))
        for row in sections.itertuples()
    ]
    return gpd.GeoDataFrame(table, geometry=gpd.GeoSeries(pieces), crs=crs or None)


def joined(parts: Iterable[shapely.LineString | None]) -> shapely.LineString | None:
    points = [point for part in parts if part for point in part.coords]
    return shapely.LineString(points) if len(points) > 1 else None


def piece(line: DikeLine, start: float, end: float, crs: str) -> shapely.LineString | None:
    """The part of a dike's line between two chainages, as far as the line reaches."""
    start, end = max(start, line.from_m), min(end, line.to_m)
    if start >= end:
        return None
    drawn = shapely.from_wkt(line.geometry)
    along = distances_along(line, [start, end], crs)
    return substring(drawn, *along)


def distances_along(line: DikeLine, chainages: list[float], crs: str) -> list[float]:
    """In the line's own units. Chainage is proportional to distance on the ground, and a degree
    of longitude is shorter than one of latitude."""
    points = shapely.get_coordinates(shapely.from_wkt(line.geometry))
    drawn = np.hypot(*np.diff(points, axis=0).T)
    ground = _ground_lengths(points, crs) if _system(crs).is_geographic else drawn
    share = (np.array(chainages) - line.from_m) / (line.to_m - line.from_m)
    on_ground = np.r_[0, ground.cumsum()]
    return np.interp(share * on_ground[-1], on_ground, np.r_[0, drawn.cumsum()]).tolist()


def _ground_lengths(points: Array, crs: str) -> Array:
    geod = _system(crs).get_geod()
    assert geod is not None
    return np.array(geod.line_lengths(*points.T))


@cache
def _system(crs: str) -> CRS:
    return CRS.from_user_input(crs)
