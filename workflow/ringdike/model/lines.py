"""Polylines that run from left to right and may step vertically."""

from itertools import combinations, pairwise

import numpy as np
from numpy.typing import ArrayLike

from ringdike.arrays import Array
from ringdike.errors import InputError


def as_line(points: ArrayLike, name: str) -> Array:
    """A checked (n, 2) copy of the points."""
    line = np.array(points, dtype=float, order="C")
    if line.ndim != 2 or line.shape[1] != 2 or len(line) < 2:
        raise InputError(f"{name} needs at least two points (x, z)")
    if not np.isfinite(line).all():
        raise InputError(f"{name} has a coordinate that is not a finite number")
    if (np.diff(line[:, 0]) < 0).any() or line[0, 0] == line[-1, 0]:
        raise InputError(f"{name} must run from left to right")
    return line


def levels_in_strips(line: Array, edges: Array) -> Array:
    """Level at the left and right of each strip, (n, 2); NaN where the line does not reach.

    The line must be straight within each strip.
    """
    x, z = line.T
    middle = (edges[:-1] + edges[1:]) / 2
    covered = (middle > x[0]) & (middle < x[-1])
    left = np.searchsorted(x, middle[covered])[:, None] - 1
    ends = np.column_stack([edges[:-1], edges[1:]])[covered]
    share = (ends - x[left]) / (x[left + 1] - x[left])
    levels = np.full((len(middle), 2), np.nan)
    levels[covered] = z[left] + share * (z[left + 1] - z[left])
    return levels


def strip_edges(lines: list[Array], low: float, high: float) -> Array:
    """Edges of the strips from `low` to `high` in which no line bends, ends or crosses another."""
    edges = _distinct(np.concatenate([line[:, 0] for line in lines]), low, high)
    found = [edges]
    for first, second in combinations([levels_in_strips(line, edges) for line in lines], 2):
        left, right = (first - second).T
        crosses = (left * right < 0) & (np.minimum(abs(left), abs(right)) > 1e-9)
        share = left[crosses] / (left - right)[crosses]
        found.append(edges[:-1][crosses] + share * np.diff(edges)[crosses])
    return _distinct(np.concatenate(found), low, high)


def join_strips(edges: Array, levels: Array) -> Array:
    """The polyline through the left and right levels of strips, without needless points."""
    points = np.column_stack([np.repeat(edges, 2)[1:-1], levels.ravel()])
    tolerance = 1e-9 * (edges[-1] - edges[0])
    points = points[np.append(True, np.hypot(*np.diff(points, axis=0).T) > tolerance)]
    heading = np.arctan2(np.diff(points[:, 1]), np.diff(points[:, 0]))
    return points[np.concatenate([[True], abs(np.diff(heading)) > 1e-9, [True]])]


def lower_of(line: Array, cap: Array) -> Array:
    """The line, cut off where it rises above `cap`, which has no steps."""
    x = np.setdiff1d(cap[:, 0], line[:, 0])
    line = np.insert(line, np.searchsorted(line[:, 0], x), np.c_[x, np.interp(x, *line.T)], axis=0)
    points = [line[0]]
    gaps = np.interp(line[:, 0], *cap.T) - line[:, 1]
    for (a, b), (first, second) in zip(pairwise(line), pairwise(gaps), strict=True):
        if first * second < 0:
            points.append(a + (b - a) * first / (first - second))
        points.append(b)
    x, z = np.array(points).T
    return np.c_[x, np.minimum(z, np.interp(x, *cap.T))]


def _distinct(x: Array, low: float, high: float) -> Array:
    tolerance = 1e-9 * (high - low)
    inner = np.sort(x[(x > low + tolerance) & (x < high - tolerance)])
    return np.concatenate([[low], inner[np.diff(inner, prepend=low) > tolerance], [high]])
