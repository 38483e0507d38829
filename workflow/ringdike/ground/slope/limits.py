"""Where the ends of a slip may lie, where to try them, and which limits a slip touches."""

from typing import TypeAlias

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError
from ringdike.ground.slope.arcs import on_ground
from ringdike.ground.slope.frame import Frame
from ringdike.ground.slope.slices import Slices
from ringdike.ground.slope.task import Task
from ringdike.model.cross_section import CrossSection

Range: TypeAlias = tuple[float, float]

SPREAD_STATIONS = 18
BEND_STATIONS = 12
CAMBER = 0.05
"""Bends of the ground within this share of the relief from its top belong to the crest."""
NEAR = 2e-3


def find_crest(section: CrossSection) -> Range:
    """The x of the left and the right edge of the crest."""
    x, z = section.surface.T
    high = z >= z.max() - CAMBER * np.ptp(z)
    return float(x[high].min()), float(x[high].max())


def along_ground(frame: Frame, limits: Range | None, way: int) -> Range:
    """A range of x as distances along the ground, including any vertical step at its ends."""
    x, _, along = frame.surface.T
    if limits is None:
        return 0.0, float(along[-1])
    if not limits[0] <= limits[1]:
        raise InputError(f"the range {limits[0]:g} to {limits[1]:g} must run from low to high x")
    low, high = sorted((way * limits[0], way * limits[1]))
    if high < x[0] or low > x[-1]:
        raise InputError(f"the range {limits[0]:g} to {limits[1]:g} lies outside the section")
    return float(np.interp(-low, -x[::-1], along[::-1])), float(np.interp(high, x, along))


def stations(frame: Frame, limits: Range) -> Array:
    """Trial ends: the sharpest bends, and points that crowd where the ground has relief."""
    x, z, along = frame.surface.T
    low, high = limits
    length, rise = np.diff(along), np.diff(z)
    reach = max(np.ptp(z), 0.25 * frame.height)
    samples = np.linspace(low, high, int(min(8 * (high - low) / reach, 2000)) + 32)
    # Relief within reach: each segment's gradient spread by a Cauchy kernel, integrated twice.
    offset = (samples[:, None] - along) / reach
    integral = offset * np.arctan(offset) - np.log1p(offset**2) / 2
    measure = -np.diff(integral, axis=1) @ (abs(rise) / length + 1e-6)
    spread = np.interp(np.linspace(measure[0], measure[-1], SPREAD_STATIONS), measure, samples)
    turn = abs(np.diff(np.arctan2(rise, np.diff(x)))) * np.minimum(length[:-1], length[1:]) ** 0.5
    inside = (along[1:-1] > low) & (along[1:-1] < high)
    bends = along[1:-1][inside][np.argsort(-turn[inside], kind="stable")[:BEND_STATIONS]]
    return np.unique(np.concatenate([spread, bends]))


def touched(frame: Frame, task: Task, entry: float, exit: float, slices: Slices) -> tuple[str, ...]:
    """The names of the limits that a slip touches."""
    names, sides = [], ("left", "right")[:: slices.direction]
    for name, end, (low, high) in (("entry", entry, task.entry), ("exit", exit, task.exit)):
        at_limit = high > low and min(end - low, high - end) < NEAR * (exit - entry)
        on_base = on_ground(frame.surface, end)[1] - frame.base < NEAR * frame.height
        if at_limit and not on_base:
            names.append(f"{name}_{sides[bool(high - end < end - low)]}")
    if slices.points[:, 1].min() - frame.base < NEAR * frame.height:
        names.append("base")
    if task.min_depth > 0 and slices.depth < 1.01 * task.min_depth:
        names.append("min_depth")
    return tuple(names)
