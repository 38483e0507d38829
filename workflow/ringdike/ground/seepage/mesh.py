"""Triangles in columns, which follow every layer and give a banded matrix."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.errors import InputError
from ringdike.model.cross_section import CrossSection
from ringdike.support.compiled import kernel

_ROWS_IN_RELIEF = 24
_GROWTH = 0.2
_MOST_NODES = 200_000
_CROWDED = (1 - np.cos(np.linspace(0, np.pi, 257))) / 2


class Zone(NamedTuple):
    """A rectangle of another soil, as far as it lies in the ground: a core, a wall or a filter."""

    soil: int
    left: float
    right: float
    bottom: float
    top: float


@dataclass(frozen=True, eq=False)
class Mesh:
    """Nodes are numbered upwards, column by column. Between two columns, `rungs` (strips, n, 2)
    lists the edges that cross from left to right, from the base up; the last one is repeated."""

    x: Array
    z: Array
    triangles: Indices
    soil: Indices
    rungs: Indices

    @cached_property
    def columns(self) -> Array:
        return np.unique(self.x)

    @cached_property
    def outline(self) -> Indices:
        """The nodes up the left end, along the ground and down the right end."""
        tops = self.rungs[:, -1]
        ends = [self.rungs[0, 0, 0], *tops.ravel(), self.rungs[-1, 0, 1]]
        walls = [
            np.arange(a, b + 1) if a <= b else np.arange(a, b - 1, -1)
            for a, b in zip(ends[::2], ends[1::2], strict=True)
        ]
        return np.concatenate(walls)

    @cached_property
    def outline_soil(self) -> Indices:
        """The soil along each edge of the outline."""

        def keys(a: Indices, b: Indices) -> Indices:
            return (np.minimum(a, b) * len(self.x) + np.maximum(a, b)).ravel()

        edges = keys(self.triangles, np.roll(self.triangles, 1, axis=1))
        order = np.argsort(edges)
        found = np.searchsorted(edges, keys(self.outline[1:], self.outline[:-1]), sorter=order)
        return self.soil[order[found.clip(max=len(edges) - 1)] // 3]

    @cached_property
    def rise(self) -> Array:
        """Each node's height above the one below it."""
        return np.r_[0.0, np.where(np.diff(self.x) == 0, np.diff(self.z), 0.0)]

    def locate(self, x: Array, z: Array) -> tuple[Indices, Array]:
        """Nodes and weights, each (points, 4), that interpolate at the nearest point inside."""
        strip = np.clip(np.searchsorted(self.columns, x) - 1, 0, len(self.rungs) - 1)
        left, right = self.columns[strip], self.columns[strip + 1]
        t = np.clip((x - left) / (right - left), 0, 1)
        across = np.c_[1 - t, t]
        rungs = self.rungs[strip]
        levels = (self.z[rungs] * across[:, None]).sum(axis=2)
        above = np.clip((levels < z[:, None]).sum(axis=1), 1, levels.shape[1] - 1)
        point = np.arange(len(x))
        low, high = levels[point, above - 1], levels[point, above]
        s = np.clip((z - low) / np.maximum(high - low, 1e-300), 0, 1)[:, None]
        nodes = np.c_[rungs[point, above - 1], rungs[point, above]]
        return nodes, np.c_[(1 - s) * across, s * across]

    def sample(self, values: Array, x: Array, z: Array) -> Array:
        """Nodal values, with any leading axes, at these points."""
        nodes, weights = self.locate(x, z)
        return (values[..., nodes] * weights).sum(axis=-1)


def build_mesh(
    section: CrossSection,
    zones: Sequence[Zone] = (),
    columns: Sequence[float] = (),
    levels: Sequence[float] = (),
    refinement: float = 1.0,
    at_tips: float = 1 / 16,
) -> Mesh:
    """Fine at the ground, at bends and around zones, and coarser away from them. `columns` and
    `levels` get nodes too. Twice the `refinement` gives about four times the nodes. At the
    tip of a thin wall the elements are `at_tips` times their usual size."""
    low, high = section.surface[:, 1].min(), section.surface[:, 1].max()
    width, tolerance = section.right - section.left, 1e-7 * section.height
    size = max(high - low, section.height / 8) / _ROWS_IN_RELIEF / refinement
    growth = _GROWTH / refinement
    tips = [zone for zone in zones if zone.right - zone.left < size]
    if high - low < section.height / 8 and levels:  # a block: the water levels are its relief
        low = min(low, max(min(levels), section.base))
    size = max(size, (high - low) / _ROWS_IN_RELIEF / refinement)

    sides = [x for zone in zones for x in (zone.left, zone.right)]
    fixed_x = _merged(section.strips.edges, [*sides, *columns], tolerance)
    wanted_x = [(x, x, min(2 * size, width / 20 / refinement)) for x in fixed_x[1:-1]]
    wanted_x += [
        (x, x, min(max(size, width / 400), width / 20) / refinement**0.5) for x in fixed_x[[0, -1]]
    ]
    wanted_x += [(zone.left, zone.right, size * at_tips) for zone in tips]
    xs = _graded(fixed_x, wanted_x, growth, width / 20 / refinement)

    faces = [z for zone in zones for z in (zone.bottom, zone.top)]
    fixed_z = _merged(np.array([section.base, high]), [*faces, *levels], tolerance)
    wanted_z = [(low, high, size), *((z.bottom, z.bottom, size * at_tips) for z in tips)]
    grid = _graded(fixed_z, wanted_z, 1.5 * growth, section.height / 6 / refinement)
    if len(xs) * len(grid) > _MOST_NODES:
        raise InputError(f"The mesh would have over {_MOST_NODES:,} nodes. Lower the refinement.")
    return _triangulate(section, zones, xs, grid, np.isin(grid, fixed_z), tolerance)


def _merged(first: Array, more: Sequence[float], tolerance: float) -> Array:
    """`first`, with those of `more` that lie within its range and are not there already."""
    for value in more:
        if first.min() < value < first.max() and np.abs(first - value).min() > tolerance:
            first = np.append(first, value)
    return np.sort(first)


def _graded(
    fixed: Array, wanted: list[tuple[float, float, float]], growth: float, largest: float
) -> Array:
    """Points between the fixed ones. Each wish is a range and the spacing within it."""
    trial = fixed[:-1, None] + np.diff(fixed)[:, None] * _CROWDED
    size = np.full(trial.shape, largest)
    for start, end, spacing in wanted:
        away = np.maximum(np.maximum(start - trial, trial - end), 0)
        np.minimum(size, spacing + growth * away, out=size)
    density, counts = 1 / size, np.zeros(trial.shape)
    counts[:, 1:] = np.cumsum(np.diff(trial) * (density[:, 1:] + density[:, :-1]) / 2, axis=1)
    points = [fixed[:1]]
    for i, count in enumerate(counts):
        parts = max(round(count[-1]), 1)
        steps = np.arange(1, parts) * (count[-1] / parts)
        points += [np.interp(steps, count, trial[i]), fixed[i + 1 : i + 2]]
    return np.concatenate(points)


def _columns(boundaries: Array, grid: Array, room: Array, tolerance: float) -> Array:
    """A row for each column: its layers' boundaries, and the levels of the grid that do not crowd
    them. Infinities fill it up."""
    boundaries = np.sort(boundaries)
    distinct = np.diff(boundaries, prepend=-np.inf) > tolerance
    boundaries = np.where(distinct, boundaries, np.inf)
    clear = grid < boundaries.max(axis=1, keepdims=True, where=distinct, initial=-np.inf)
    for level in boundaries.T:
        clear &= np.abs(grid - level[:, None]) > room
    return np.sort(np.hstack([boundaries, np.where(clear, grid, np.inf)]))


def _triangulate(
    section: CrossSection,
    zones: Sequence[Zone],
    xs: Array,
    grid: Array,
    fixed: Array,
    tolerance: float,
) -> Mesh:
    _, levels, order = section.cut_strips(xs)
    levels, order = levels[:, ::-1], order[:, ::-1]  # from the base up
    at_left, at_right = levels[..., 0], levels[..., 1]
    sides = np.c_[np.r_[at_left[:1], at_right], np.r_[at_left, at_right[-1:]]]
    steps = np.diff(grid)
    room = np.where(fixed, tolerance, np.minimum(np.r_[np.inf, steps], np.r_[steps, np.inf]) / 4)
    heights = _columns(sides, grid, room, tolerance)
    is_node = heights < np.inf
    counts = is_node.sum(axis=1)
    x, z, first = np.repeat(xs, counts), heights[is_node], (counts.cumsum() - counts)[:, None]
    left, right = (
        first[side] + np.abs(heights[side, None] - at[..., None]).argmin(axis=2)
        for side, at in ((slice(-1), at_left), (slice(1, None), at_right))
    )
    climbs = left[:, -1] - left[:, 0] + right[:, -1] - right[:, 0]
    if not climbs.all():
        bare = xs[climbs.argmin()]
        raise InputError(f"The ground lies on the base at x = {bare:g}. Lower the base.")
    corners, soil = np.empty((climbs.sum(), 3), dtype=int), np.empty(climbs.sum(), dtype=int)
    rungs = np.empty((len(climbs), climbs.max() + 1, 2), dtype=int)
    soils = np.array([layer.soil for layer in section.layers])[order]
    _climb(z, *map(np.ascontiguousarray, (left, right, soils)), corners, soil, rungs)
    if zones:
        centre_x, centre_z = (sum(own[corners.T]) / 3 for own in (x, z))
    for zone in zones:
        across = (zone.left < centre_x) & (centre_x < zone.right)
        soil[across & (zone.bottom < centre_z) & (centre_z < zone.top)] = zone.soil
    return Mesh(x, z, corners, soil, rungs)


@kernel
def _climb(
    z: Array,
    left: Indices,
    right: Indices,
    soils: Indices,
    corners: Indices,
    soil: Indices,
    rungs: Indices,
) -> None:
    """Fill each strip with triangles, climbing on the side whose next node is lower. `left` and
    `right` hold its nodes at the base and at the top of each of its `soils`."""
    triangle = 0
    for strip in range(len(rungs)):
        i, j, layer = left[strip, 0], right[strip, 0], 0
        for rung in range(rungs.shape[1]):
            rungs[strip, rung, 0], rungs[strip, rung, 1] = i, j
            while layer < left.shape[1] and i == left[strip, layer] and j == right[strip, layer]:
                layer += 1
            if layer == left.shape[1]:
                continue
            corners[triangle, 0], corners[triangle, 1] = i, j
            if j == right[strip, layer] or (i < left[strip, layer] and z[i + 1] <= z[j + 1]):
                corners[triangle, 2] = i = i + 1
            else:
                corners[triangle, 2] = j = j + 1
            soil[triangle] = soils[strip, layer - 1]
            triangle += 1
