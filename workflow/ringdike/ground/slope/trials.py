"""The kernels of the circle search. Sliding is towards +x.

A trial is (entry, exit, depth, floor). The ends are distances along the ground. The depth runs
from 0, the flattest arc allowed, to 1, the arc that touches the floor: a layer's top, a sheet, or
the base for floor −1. The factor has creases where an end passes a bend in the ground and where the
arc meets a stronger layer. In these coordinates they lie along the axes, where a pattern search can
follow them.
"""

from math import atan2, inf, pi, sin, sqrt, tan
from typing import TypeAlias

import numpy as np

from ringdike.arrays import Array
from ringdike.ground.slope.arcs import first_at_depth, on_ground, slip_ends, touching_angle
from ringdike.ground.slope.cutting import cut_circle
from ringdike.ground.slope.frame import Frame
from ringdike.ground.slope.kernels import allocating_kernel, int64, kernel, merged
from ringdike.ground.slope.table import RADIUS
from ringdike.ground.slope.task import ROUGH_SLICES, SHORTEST, UNDRIVEN, Task, factor_of_trial

Point: TypeAlias = tuple[float, float, float]


BASE = -1
FLATTEST = 0.02  # half the opening angle, radians; within 0.1% of a plane slip
FREE_DEPTHS = (0.0, 0.2, 0.45, 0.7, 1.0)
SEEDS_PER_DEPTH = 3
FINALISTS = 4
FACTOR, ENTRY, EXIT, DEPTH, FLOOR = range(5)  # columns of a table of seeds


@merged
def angle_range(
    frame: Frame, min_depth: float, entry: float, exit: float, floor: int
) -> tuple[float, float]:
    """Half the opening angle of the flattest and the deepest arc; reversed if there is none."""
    surface, boundaries, base = frame.surface, frame.boundaries, frame.base
    xa, za = on_ground(surface, entry)
    xb, zb = on_ground(surface, exit)
    if xb - xa < SHORTEST * frame.height:
        return inf, 0.0
    deepest = pi / 2 - atan2(abs(za - zb), xb - xa)
    if min(za, zb) - base > 1e-6 * (xb - xa):
        deepest = min(deepest, touching_angle(xa, za, xb, zb, xa, base, xb, base))
    else:  # an end lies on the base, where the arc may at most be level
        deepest = min(deepest, atan2(abs(za - zb), xb - xa))
    if floor != BASE:
        touch = inf
        for i in range(len(boundaries)):
            x0, z0, x1, z1 = boundaries[i, 0], boundaries[i, 1], boundaries[i, 2], boundaries[i, 3]
            if boundaries[i, 4] == floor and max(x0, x1) > xa and min(x0, x1) < xb:
                touch = min(touch, touching_angle(xa, za, xb, zb, x0, z0, x1, z1))
        if touch == inf:
            return inf, 0.0
        deepest = min(deepest, touch * (1 - 1e-9))
    flattest = 0.0
    if min_depth > 0:
        flattest = inf
        for i in range(len(surface) - 1):
            if surface[i + 1, 2] > entry and surface[i, 2] < exit:
                x0, z0 = surface[i, 0], surface[i, 1] - min_depth
                x1, z1 = surface[i + 1, 0], surface[i + 1, 1] - min_depth
                flattest = min(flattest, touching_angle(xa, za, xb, zb, x0, z0, x1, z1))
    return max(flattest, FLATTEST), deepest


@kernel
def circle_through(surface: Array, entry: float, exit: float, angle: float) -> Point:
    xa, za = on_ground(surface, entry)
    xb, zb = on_ground(surface, exit)
    dx, dz, lift = (xb - xa) / 2, (zb - za) / 2, 1 / tan(angle)
    return xa + dx - dz * lift, za + dz + dx * lift, sqrt(dx * dx + dz * dz) / sin(angle)


@kernel
def _try(frame: Frame, task: Task, point: Point, floor: int, count: int) -> float:
    """The factor of a trial, found just as for a circle that a user gives."""
    flattest, deepest = angle_range(frame, task.min_depth, point[0], point[1], floor)
    if flattest > deepest:
        return inf
    surface = frame.surface
    x, y, r = circle_through(
        surface, point[0], point[1], flattest + point[2] * (deepest - flattest)
    )
    entry, exit = slip_ends(surface, frame.base, x, y, r)
    slack = 1e-7 * r
    if not (abs(entry - point[0]) < slack and abs(exit - point[1]) < slack):
        # The arc surfaces on the way, so a shorter body slides.
        if not (task.entry[0] - slack <= entry <= task.entry[1] + slack):
            return inf
        if not (task.exit[0] - slack <= exit <= task.exit[1] + slack):
            return inf
        if exit - entry < SHORTEST * frame.height:
            return inf
        if first_at_depth(surface, x, y, r, entry, exit, task.min_depth * (1 - 1e-6)) == inf:
            return inf
        if count == ROUGH_SLICES:  # that body has a trial of its own, with its true ends
            return inf
    n = cut_circle(frame, x, y, r, entry, exit, count, task.rule.soil_count, task.table)
    task.arms[RADIUS] = r
    return factor_of_trial(frame, task, task.before, x, y, n)


@merged
def _within(task: Task, entry: float, exit: float, depth: float) -> Point:
    return (
        min(max(entry, task.entry[0]), task.entry[1]),
        min(max(exit, task.exit[0]), task.exit[1]),
        min(max(depth, 0.0), 1.0),
    )


@kernel
def refine(frame: Frame, task: Task, seed: Array, count: int, step: float, finest: float) -> None:
    """Improve a seed in place by pattern search (Hooke and Jeeves 1961).

    Steps are shares of the distance between the ends, and of the range of depths.
    """
    floor = int(seed[FLOOR])
    best = _within(task, seed[ENTRY], seed[EXIT], seed[DEPTH])
    lowest = _try(frame, task, best, floor, count)
    point, factor, leaping = best, lowest, False
    for _ in range(300):
        stride = step * (best[1] - best[0])
        for move in ((stride, 0.0, 0.0), (0.0, stride, 0.0), (0.0, 0.0, step)):
            for sign in (1.0, -1.0):
                entry, exit = point[0] + sign * move[0], point[1] + sign * move[1]
                other = _within(task, entry, exit, point[2] + sign * move[2])
                if other != point:
                    value = _try(frame, task, other, floor, count)
                    if value < factor:
                        point, factor = other, value
                        break
        if factor < lowest * (1 - 1e-6):
            leap = _within(
                task, 2 * point[0] - best[0], 2 * point[1] - best[1], 2 * point[2] - best[2]
            )
            best, lowest, leaping = point, factor, True
            point, factor = leap, _try(frame, task, leap, floor, count)
        else:
            if not leaping:
                step /= 3
                if step < finest:
                    break
            point, factor, leaping = best, lowest, False
    seed[FACTOR], seed[ENTRY], seed[EXIT], seed[DEPTH] = lowest, best[0], best[1], best[2]


@kernel
def settle(frame: Frame, task: Task, seed: Array, angle: float) -> None:
    """Set the depth and floor of a seed from its angle, taking the first floor below the arc."""
    entry, exit = seed[ENTRY], seed[EXIT]
    seed[FLOOR] = BASE
    flattest, deepest = angle_range(frame, task.min_depth, entry, exit, int64(BASE))
    for floor in range(int(frame.boundaries[-1, 4]) + 1):
        low, high = angle_range(frame, task.min_depth, entry, exit, floor)
        if low <= high < deepest and high > angle * (1 - 1e-6):
            seed[FLOOR], deepest = floor, high
    seed[DEPTH] = (angle - flattest) / (deepest - flattest) if deepest > flattest else 0.0


@allocating_kernel
def polish(frame: Frame, task: Task, seed: Array, count: int, step: float) -> float:
    """Refine a seed with all slices, and return half the opening angle of the result."""
    angle, saved = 0.0, np.full(5, inf)
    for _ in range(4):
        refine(frame, task, seed, count, step, 3e-4)
        if seed[FACTOR] >= saved[FACTOR] * (1 - 1e-5):
            break
        low, high = angle_range(frame, task.min_depth, seed[ENTRY], seed[EXIT], int(seed[FLOOR]))
        angle = low + seed[DEPTH] * (high - low)
        for k in range(5):
            saved[k] = seed[k]
        # Go on under another floor if the arc has come to rest on one, or may pass through it.
        settle(frame, task, seed, angle * 1.02 if saved[DEPTH] == 1 else angle * 0.995)
        if seed[FLOOR] == saved[FLOOR] or (seed[DEPTH] < 0.95 and saved[DEPTH] < 1):
            break
        floor = int(seed[FLOOR])
        point = _within(task, seed[ENTRY], seed[EXIT], seed[DEPTH])
        if saved[DEPTH] == 1 and _try(frame, task, point, floor, count) > saved[FACTOR]:
            break
    for k in range(5):
        seed[k] = saved[k]
    return angle


@allocating_kernel
def scan(frame: Frame, task: Task, entries: Array, exits: Array, seeds: Array) -> None:
    """Fill `seeds` (depths, SEEDS_PER_DEPTH, 5) with the roughly refined minima of a grid."""
    grid, count = np.full((len(entries), len(exits)), inf), int64(ROUGH_SLICES)
    for level in range(len(seeds)):
        free = level < len(FREE_DEPTHS)
        depth = FREE_DEPTHS[level] if free else 1.0
        floor = BASE if free else level - len(FREE_DEPTHS)
        for i in range(len(entries)):
            for j in range(len(exits)):
                grid[i, j] = inf
                if exits[j] > entries[i]:
                    grid[i, j] = _try(frame, task, (entries[i], exits[j], depth), floor, count)
        for i in range(len(entries)):
            for j in range(len(exits)):
                worst = 0
                for k in range(SEEDS_PER_DEPTH):
                    if seeds[level, k, FACTOR] > seeds[level, worst, FACTOR]:
                        worst = k
                seed = seeds[level, worst]
                if grid[i, j] < seed[FACTOR] and is_hollow(grid, i, j):
                    seed[FACTOR], seed[ENTRY], seed[EXIT] = grid[i, j], entries[i], exits[j]
                    seed[DEPTH], seed[FLOOR] = depth, floor
        for k in range(SEEDS_PER_DEPTH):
            if seeds[level, k, FACTOR] < UNDRIVEN:
                refine(frame, task, seeds[level, k], count, 0.1, 0.01)


@kernel
def try_again(frame: Frame, task: Task, seeds: Array) -> None:
    """Give seeds from another search their rough factor in this one."""
    for i in range(len(seeds)):
        point = _within(task, seeds[i, ENTRY], seeds[i, EXIT], seeds[i, DEPTH])
        seeds[i, FACTOR] = _try(frame, task, point, int(seeds[i, FLOOR]), int64(ROUGH_SLICES))


@kernel
def keep_distinct(seeds: Array, most: int, within: float, apart: float) -> int:
    """Move so many of the sorted seeds to the front, and return their number. They are `within`
    this factor of the first, and lie `apart` by this share of their span or of their depth."""
    count = 0
    for i in range(len(seeds)):
        if count == most or not seeds[i, FACTOR] < min(within * seeds[0, FACTOR] + 1e-300, inf):
            break
        near, is_new = apart * (seeds[i, EXIT] - seeds[i, ENTRY]), True
        for k in range(count):
            is_new &= (
                abs(seeds[i, ENTRY] - seeds[k, ENTRY]) > near
                or abs(seeds[i, EXIT] - seeds[k, EXIT]) > near
                or abs(seeds[i, DEPTH] - seeds[k, DEPTH]) > apart / 0.6
                or seeds[i, FLOOR] != seeds[k, FLOOR]
            )
        for column in range(5 * is_new):
            seeds[count, column] = seeds[i, column]
        count += is_new
    return count


@kernel
def is_hollow(grid: Array, i: int, j: int) -> bool:
    for row in range(max(i - 1, 0), min(i + 2, grid.shape[0])):
        for column in range(max(j - 1, 0), min(j + 2, grid.shape[1])):
            if grid[row, column] < grid[i, j]:
                return False
    return True
