"""Where the sections lie on a map, in metres on the ground with north up."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd
import shapely
from pyproj import CRS, Transformer

from ringdike.arrays import Array
from ringdike.model.region import Alignment
from ringdike.results.lines import section_pieces
from ringdike.results.store import Results

SCHEMATIC = "Schematic alignment: not the true position"
_STRAIGHT = "No alignment was given, so the dikes are drawn straight"


@dataclass(frozen=True)
class Projection:
    """From the alignment's `system` to one that is true to scale around a middle. A local grid has
    no place on the globe, and is only scaled."""

    system: CRS
    centred: CRS | None

    @classmethod
    def around(cls, points: Array, crs: str) -> "Projection":
        system = CRS.from_user_input(crs)
        if (globe := system.geodetic_crs) is None:
            return cls(system, None)
        middle = (points.min(axis=0) + points.max(axis=0)) / 2
        degrees = math.degrees(globe.axis_info[0].unit_conversion_factor)
        lon, lat = np.multiply(_transformer(system, globe).transform(*middle), degrees)
        from pyproj.crs import ProjectedCRS, coordinate_operation

        conversion = coordinate_operation.AzimuthalEquidistantConversion(lat, lon)
        return cls(system, CRS(ProjectedCRS(conversion, geodetic_crs=globe).to_wkt()))

    @property
    def metres(self) -> float:
        """In a local grid's unit."""
        return self.system.axis_info[0].unit_conversion_factor

    @cached_property
    def _usual(self) -> Transformer:
        assert self.centred
        return _transformer(self.system, self.centred)

    def placed(self, points: Array, crs: str | None = None) -> Array:
        """By default they are in the alignment's system."""
        if self.centred is None:
            return points * self.metres
        to_map = _transformer(CRS.from_user_input(crs), self.centred) if crs else self._usual
        return np.column_stack(to_map.transform(*points.T))


@lru_cache(maxsize=8)
def _transformer(source: CRS, target: CRS) -> Transformer:
    return Transformer.from_crs(source, target, always_xy=True)


@dataclass(frozen=True, eq=False)
class Sheet:
    """`pieces` are the lines of the sections that have one. Without a `projection` there is no
    alignment, and each dike is a straight line."""

    pieces: dict[str, Array]
    dikes: dict[str, list[Array]]
    projection: Projection | None = None
    note: str = ""

    @classmethod
    def of(cls, results: Results, sections: pd.DataFrame) -> "Sheet":
        found = zip(sections.section, section_pieces(results, sections), strict=True)
        pieces = {name: shapely.get_coordinates(own) for name, own in found if own}
        if not (pieces and results.region.alignment):
            return cls._straight(sections)
        whole = cls.of_lines(results.region.alignment, set(sections.dike))
        assert whole.projection
        ends = np.cumsum([len(own) for own in pieces.values()])[:-1]
        placed = np.split(whole.projection.placed(np.concatenate(list(pieces.values()))), ends)
        return cls(
            dict(zip(pieces, placed, strict=True)), whole.dikes, whole.projection, whole.note
        )

    @classmethod
    def of_lines(cls, alignment: Alignment, names: set[str]) -> "Sheet":
        """These dikes, without their sections."""
        lines = [own for own in alignment.lines if own.dike in names]
        points = [shapely.get_coordinates(shapely.from_wkt(own.geometry)) for own in lines]
        projection = Projection.around(np.concatenate(points), alignment.crs)
        dikes: dict[str, list[Array]] = {}
        for line, own in zip(lines, points, strict=True):
            dikes.setdefault(line.dike, []).append(projection.placed(own))
        return cls({}, dikes, projection, SCHEMATIC * alignment.schematic)

    @classmethod
    def _straight(cls, sections: pd.DataFrame) -> "Sheet":
        by_dike = sections.groupby("dike", sort=False)
        starts, ends = by_dike.from_m.min(), by_dike.to_m.max()
        apart = max((ends - starts).max(), 1.0) / max(len(starts), 6)
        rows = {name: -apart * number for number, name in enumerate(starts.index)}

        def line(dike: str, *chainages: float) -> Array:
            return np.array([(own - starts[dike], rows[dike]) for own in chainages])

        pieces = {
            own.section: line(own.dike, own.from_m, own.to_m) for own in sections.itertuples()
        }
        dikes = {name: [line(name, starts[name], ends[name])] for name in rows}
        return cls(pieces, dikes, note=_STRAIGHT)

    @cached_property
    def bounds(self) -> Array:
        """The south-west and the north-east corner of the dikes."""
        points = np.concatenate([own for parts in self.dikes.values() for own in parts])
        return np.array([points.min(axis=0), points.max(axis=0)])

    @property
    def span(self) -> float:
        return max(float(np.ptp(self.bounds, axis=0).max()), 1.0)

    @property
    def north(self) -> str:
        return "" if not self.projection else "N" if self.projection.centred else "grid N"


def middle_of(line: Array) -> Array:
    along = np.r_[0, np.hypot(*np.diff(line, axis=0).T).cumsum()]
    return np.array([np.interp(along[-1] / 2, along, own) for own in line.T])
