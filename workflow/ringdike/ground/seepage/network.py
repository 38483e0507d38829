"""Linear triangles, written as conductances along their edges."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.errors import InputError
from ringdike.ground.seepage.band import Band
from ringdike.ground.seepage.boundaries import Well
from ringdike.ground.seepage.mesh import Mesh
from ringdike.ground.underseepage import radial_length
from ringdike.model.soil import Soil, side_by_side
from ringdike.support.compiled import kernel


@dataclass(frozen=True, eq=False)
class Permeability:
    """One value per soil. Storage matters only when the flow changes with time."""

    horizontal: Array
    vertical: Array
    specific_yield: Array | None = None
    specific_storage: Array | None = None

    @classmethod
    def of(cls, soils: Sequence[Soil], k: Array | None = None) -> "Permeability":
        """`k` replaces the soils' horizontal conductivities."""
        k = side_by_side(soils, "conductivity") if k is None else k
        storage = (side_by_side(soils, f"specific_{kind}", 0.0) for kind in ("yield", "storage"))
        return cls(k, k / side_by_side(soils, "anisotropy", 1.0), *storage)


class Network:
    """Edge e joins node `first[e]` to the higher-numbered `second[e]`. It has at most two `soils`
    beside it, (2, edges), and `horizontal` and `vertical` hold their parts for a k of 1."""

    def __init__(self, mesh: Mesh, soil_count: int) -> None:
        self.mesh, self.soil_count, corners, count = mesh, soil_count, mesh.triangles, len(mesh.x)
        a, b = corners[:, [1, 2, 0]], corners[:, [2, 0, 1]]
        keys = (np.minimum(a, b) * count + np.maximum(a, b)).ravel()
        order = keys.argsort(kind="stable")  # quick, since they are nearly in order
        keys, opposite = keys[order], np.empty(corners.shape, dtype=int)
        is_new = np.concatenate([[True], keys[1:] != keys[:-1]])
        self.keys, opposite.ravel()[order] = keys[is_new], is_new.cumsum() - 1
        self.first, self.second = np.divmod(self.keys, count)
        self.band = Band.of(self.first, self.second, count)
        self.soils = np.full((2, len(self.keys)), -1)
        self.horizontal, self.vertical = np.zeros((2, *self.soils.shape))
        self._area = np.empty(len(corners))
        found = self.soils, self.horizontal, self.vertical, self._area
        _add_triangles(mesh.x, mesh.z, corners, mesh.soil, opposite, *found)

    @cached_property
    def volume(self) -> Array:
        """(nodes, soils)"""
        cells = self.mesh.triangles * self.soil_count + self.mesh.soil[:, None]
        return self._by_soil(cells, np.repeat(self._area / 3, 3))

    def conductance(self, k: Permeability) -> Array:
        """The parts that the `soils` have in each edge's conductance."""
        return self.horizontal * k.horizontal[self.soils] + self.vertical * k.vertical[self.soils]

    def leaving_by_soil(self, flows: Array) -> Array:
        """(nodes, soils), given the parts that the `soils` have in the flow along each edge."""
        begins, ends = self._cells
        return self._by_soil(begins, flows.T) - self._by_soil(ends, flows.T)

    @cached_property
    def _cells(self) -> list[Indices]:
        ends = self.first, self.second
        return [(end * self.soil_count + self.soils).T.ravel() for end in ends]

    def _by_soil(self, cells: Indices, values: Array) -> Array:
        size = len(self.mesh.x) * self.soil_count
        return np.bincount(cells.ravel(), values.ravel(), size).reshape(-1, self.soil_count)

    def edge(self, a: Indices, b: Indices) -> Indices:
        return np.searchsorted(self.keys, np.minimum(a, b) * len(self.mesh.x) + np.maximum(a, b))

    def well_conductance(self, well: Well, k: Permeability) -> Array:
        """(nodes, soils): the loss of flow converging on a line of wells (Muskat 1937)."""
        mesh = self.mesh
        if well.spacing <= 2.1 * np.pi * well.radius:
            raise InputError("Relief wells must stand more than 6.6 radii apart.")
        column = mesh.columns[np.abs(mesh.columns - well.x).argmin()]
        corners = mesh.triangles
        # The third corner of a triangle lies straight above one of the others.
        beside = np.flatnonzero(mesh.x[corners[:, 2]] == column)
        upper, soil = corners[beside, 2], mesh.soil[beside]
        length = np.minimum(mesh.z[upper], well.top) - np.maximum(mesh.z[upper - 1], well.bottom)
        if not (length > 0).any():
            raise InputError("A relief well's screen lies outside the ground. Check its position.")
        loss = radial_length(well.spacing, well.radius) + well.clogging
        sides = np.bincount(upper)[upper]
        share = np.maximum(length, 0) * k.horizontal[soil] / loss / sides / 2
        conductance = np.zeros((len(mesh.x), self.soil_count))
        for nodes in (upper, upper - 1):
            np.add.at(conductance, (nodes, soil), share)
        return conductance


@kernel
def _add_triangles(
    x: Array,
    z: Array,
    corners: Indices,
    soil: Indices,
    opposite: Indices,
    soils: Indices,
    horizontal: Array,
    vertical: Array,
    area: Array,
) -> None:
    """`opposite` is the edge that faces each corner. An edge in one soil has a second part of 0."""
    for t in range(len(corners)):
        a, b, c = corners[t, 0], corners[t, 1], corners[t, 2]
        area[t] = abs((z[b] - z[c]) * (x[a] - x[c]) - (z[c] - z[a]) * (x[c] - x[b])) / 2
        for corner in range(3):
            edge = opposite[t, corner]
            if soils[0, edge] < 0:
                soils[0, edge] = soil[t]
            soils[1, edge], side = soil[t], int(soils[0, edge] != soil[t])
            horizontal[side, edge] -= (z[c] - z[a]) * (z[a] - z[b]) / (4 * area[t])
            vertical[side, edge] -= (x[a] - x[c]) * (x[b] - x[a]) / (4 * area[t])
            a, b, c = b, c, a
