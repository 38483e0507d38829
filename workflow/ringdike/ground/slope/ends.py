"""Where a given surface enters and leaves the ground. Sliding is towards +x."""

from itertools import pairwise
from math import inf

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError
from ringdike.ground.slope.arcs import meet_line, on_ground
from ringdike.ground.slope.frame import Frame
from ringdike.ground.slope.surfaces import UpliftVan
from ringdike.model.cross_section import COINCIDENT


def distance_along(frame: Frame, point: Array) -> tuple[float, float]:
    """The distance along the ground that comes nearest to a point, and how near that is."""
    start, run = frame.surface[:-1], np.diff(frame.surface, axis=0)
    share = (((point - start[:, :2]) * run[:, :2]).sum(axis=1) / run[:, 2] ** 2).clip(0, 1)
    feet = start + share[:, None] * run
    gaps = np.hypot(*(feet[:, :2] - point).T)
    return float(feet[gaps.argmin(), 2]), float(gaps.min())


def uplift_van_ends(frame: Frame, slip: UpliftVan) -> tuple[float, float]:
    """Distances along the ground at which the two arcs first reach it."""
    level = slip.tangent_level
    if not (np.isfinite(slip).all() and level < min(slip.active_y, slip.passive_y)):
        raise InputError("both centres of an Uplift-Van slip must lie above its tangent level")
    if slip.passive_x < slip.active_x:
        raise InputError("an Uplift-Van slip slides from its active centre towards the passive one")
    entry = max(_arc_crossings(frame, slip.active_x, slip.active_y, level, -1), default=inf)
    exit = min(_arc_crossings(frame, slip.passive_x, slip.passive_y, level, 1), default=-inf)
    if entry >= exit:
        raise InputError("both arcs must reach the ground within the section, below their centres")
    return entry, exit


def _arc_crossings(frame: Frame, x: float, y: float, level: float, side: int) -> list[float]:
    found, radius = [], y - level
    ground = (frame.surface - [x, y, 0]).tolist()
    for (x0, z0, start), (x1, z1, end) in pairwise(ground):
        enters, leaves, touch = meet_line(x0, z0, x1, z1, radius)
        share = leaves if side > 0 else enters
        if -touch <= share <= 1 + touch:
            across, up = x0 + share * (x1 - x0), z0 + share * (z1 - z0)
            if side * across > 0 and -radius < up < 1e-6 * radius:
                found.append(start + share * (end - start))
    return found


def trim_polyline(frame: Frame, points: Array) -> tuple[Array, float, float]:
    """The part of a polyline in the ground, and its ends as distances along the ground."""
    if points.ndim != 2 or len(points) < 2 or not np.isfinite(points).all():
        raise InputError("a polyline needs two or more finite points (x, z)")
    if (np.diff(points[:, 0]) <= 0).any():
        raise InputError("a polyline must run from left to right, without vertical pieces")
    (entry, before), (exit, after) = (distance_along(frame, points[end]) for end in (0, -1))
    inward, outward = _line_crossings(frame, points)
    tolerance = COINCIDENT * frame.height
    entry = entry if before <= tolerance else min(inward, default=inf)
    exit = exit if after <= tolerance else max(outward, default=-inf)
    buried = [
        gap > tolerance and z < np.interp(x, frame.surface[:, 0], frame.surface[:, 1])
        for gap, (x, z) in ((before, points[0]), (after, points[-1]))
    ]
    if entry >= exit or any(buried):
        raise InputError("the polyline must enter and leave the ground within the section")
    first, last = on_ground(frame.surface, entry), on_ground(frame.surface, exit)
    if last[0] - first[0] <= tolerance:
        raise InputError("the polyline cuts off no soil")
    inner, hair = points[1:-1], 1e-6 * frame.height
    inner = inner[(inner[:, 0] > first[0] + hair) & (inner[:, 0] < last[0] - hair)]
    return np.vstack([first, inner, last]), entry, exit


def _line_crossings(frame: Frame, points: Array) -> tuple[Array, Array]:
    """Distances along the ground at which a polyline goes into it, and comes out."""
    ground, run = frame.surface[:-1, None], np.diff(frame.surface, axis=0)[:, None]
    step, gap = np.diff(points, axis=0), points[:-1] - ground[..., :2]

    def cross(a: Array, b: Array) -> Array:
        return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]

    turn = cross(run, step)
    with np.errstate(divide="ignore", invalid="ignore"):
        share, own_share = cross(gap, step) / turn, cross(gap, run) / turn
        along = ground[..., 2] + share * run[..., 2]
    meets = (abs(share - 0.5) <= 0.5 + 1e-9) & (abs(own_share - 0.5) <= 0.5 + 1e-9)
    return along[meets & (turn < 0)], along[meets & (turn > 0)]
