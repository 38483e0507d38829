"""Find the slip surface with the lowest factor of safety."""

from dataclasses import dataclass
from math import atan, inf
from typing import Any

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError
from ringdike.ground.slope import bearing, block_search, circle_search
from ringdike.ground.slope.equilibrium import rule_of, sample_tables, solve_tables
from ringdike.ground.slope.forces import FORCE_ROWS
from ringdike.ground.slope.frame import NO_WETNESS
from ringdike.ground.slope.limits import Range, along_ground, touched
from ringdike.ground.slope.model import Slope
from ringdike.ground.slope.slices import Slices, cut_between, in_ground
from ringdike.ground.slope.soils import DRAINED_ROWS, Soils
from ringdike.ground.slope.surfaces import Circle, Surface, facing
from ringdike.ground.slope.table import ARMS, empty_table, empty_wet_table
from ringdike.ground.slope.task import NOTHING, ROUGH_SLICES, UNDRIVEN, Found, Task

SHAPES = ("circle", "polyline")
_CLEARLY = 0.999
"""A slip under a load takes the place of another if its factor is below this share."""
_RIVAL = 1.5
"""A circle under a load is tried in another shape up to this many times the lowest factor."""


@dataclass(frozen=True, eq=False)
class Critical:
    """The weakest surface of those `tried`.

    `edges` names the limits that it touches: entry_left, entry_right, exit_left, exit_right, base
    and min_depth. `on_edge` says that one of the first four is among them, so that a weaker slip
    may lie beyond. `fell_back` says that the method found no admissible solution on it.
    `hollows` are the local minima that a search of the whole slope met in this direction.
    """

    surface: Surface
    direction: int
    factor: float
    slices: Slices
    on_edge: bool
    tried: int
    edges: tuple[str, ...] = ()
    fell_back: bool = False
    hollows: Array | None = None

    @property
    def circle(self) -> Circle:
        if not isinstance(self.surface, Circle):
            raise TypeError("the critical surface is not a circle")
        return self.surface


def search_circle(slope: Slope, soils: Soils, **limits: Any) -> Critical:
    """The critical circle by Bishop's method. The limits are those of `search_slip`."""
    return search_slip(slope, soils, method="bishop", shape="circle", **limits)


def search_slip(
    slope: Slope,
    soils: Soils,
    *,
    method: str = "bishop",
    shape: str = "circle",
    direction: int | None = None,
    coefficients: Array | None = None,
    entry: Range | None = None,
    exit: Range | None = None,
    min_depth: float = 0.0,
    start: Surface | None = None,
    known: Array | None = None,
    count: int = 48,
) -> Critical:
    """The critical slip surface, for one sample of soils and coefficients.

    `entry` and `exit` bound the x at which the slip's upper and lower end meet the ground.
    Somewhere the slip must be `min_depth` below the ground, measured vertically. With `start`
    the search stays near that surface, unless it finds nothing there that slides. With the
    `known` hollows of like searches in the same `direction`, it tries those and not a grid.

    Uplift-Van searches its own shape whatever `shape` is. That search and the one for polylines
    return a circle where they find nothing weaker.
    """
    rule, soil_count = rule_of(method, slope), slope.section.soil_count
    if shape not in SHAPES:
        raise InputError(f"no shape of slip is named {shape!r}: use {' or '.join(SHAPES)}")
    blocks = shape == "polyline" or method == "uplift_van"
    if blocks and method in ("ordinary", "bishop"):
        raise InputError(f"{method} needs a circle: use spencer or morgenstern_price")
    if not 0 <= min_depth < inf:
        raise InputError("the least depth of a slip must be finite and not negative")
    tasks, count = {}, int(count)
    for way in (1, -1) if direction is None else (direction,):
        frame = slope.frame(way)
        values, weights = sample_tables(soils, coefficients, soil_count, frame.nodes.shape[2] - 2)
        if len(values) != 1 or len(weights) != 1:
            raise InputError("a search takes one sample of soil values and coefficients")
        corners = block_search.MOST_CORNERS if blocks else 0
        table = empty_table(frame, soil_count, max(count, ROUGH_SLICES), corners)
        wetness = slope.wetness(way) if values.shape[1] > DRAINED_ROWS else NO_WETNESS
        limits = along_ground(frame, entry, way), along_ground(frame, exit, way), float(min_depth)
        forces = np.empty((FORCE_ROWS, table.shape[1]))
        before = table.copy() if slope.drawdown and values.shape[1] > DRAINED_ROWS else None
        scratch = empty_wet_table(soil_count, table), forces, np.zeros(ARMS), np.zeros(1)
        task = Task(rule, wetness, values[0], weights[0], *limits, table, before, *scratch)
        tasks[int(way)] = task

    found, hollows = {}, {}
    if start is not None:
        found = {way: _near(slope, task, way, blocks, start, count) for way, task in tasks.items()}
    if all(result.factor >= UNDRIVEN for result in found.values()):
        for way, task in tasks.items():
            frame = slope.frame(way)
            seeds = () if known is None else circle_search.hollows_among(frame, task, known)
            if not len(seeds):
                seeds = hollows[way] = circle_search.hollows_everywhere(frame, task)
            found[way] = _everywhere(slope, task, way, blocks, np.asarray(seeds), count)
    way = min(found, key=lambda way: found[way].factor)
    best = found[way]
    if best.factor == inf:
        raise InputError(
            "no slip fits the section: widen the ranges of its ends, lower the base, or allow a "
            "shallower slip"
        )
    slices = cut_between(slope, best.surface, best.entry, best.exit, way, count)
    solution = solve_tables(slices, values, weights, method)
    edges = touched(slope.frame(way), tasks[way], best.entry, best.exit, slices)
    return Critical(
        slices.surface,
        way,
        float(solution.factor[0]),
        slices,
        any(edge.startswith(("entry", "exit")) for edge in edges),
        int(sum(task.tried[0] for task in tasks.values())),
        edges,
        bool(solution.fell_back[0]),
        hollows.get(way),
    )


def _everywhere(
    slope: Slope, task: Task, way: int, blocks: bool, seeds: Array, count: int
) -> Found:
    frame = slope.frame(way)
    best = circle_search.weakest(frame, task, seeds, count)
    if blocks:
        block = block_search.everywhere(frame, _own_arms(task), count)
        best = _weakest(best, _block_near(slope, task, way, best, count), block)
    for own, found in bearing.under_loads(frame, task, count) if slope.loads else ():
        if blocks and found.factor < _RIVAL * best.factor:
            found = _weakest(found, _block_near(slope, own, way, found, count))
        if found.factor < _CLEARLY * best.factor:
            best = found
    return best


def _near(slope: Slope, task: Task, way: int, blocks: bool, start: Surface, count: int) -> Found:
    frame, slip = slope.frame(way), facing(start, way)
    if isinstance(slip, Circle):
        circle = circle_search.near(frame, task, slip, count)
        if not blocks:
            return circle
        return _weakest(circle, _block_near(slope, task, way, circle, count))
    try:
        earlier = Found(0.0, *in_ground(frame, slip))
        if blocks:
            return _block_near(slope, task, way, earlier, count)
        line = _slip_line(slope, way, earlier)
    except InputError:  # the start does not fit this slope, or slides the other way
        return NOTHING
    (run, rise), offset = line[-1] - line[0], line - line[0]
    sag = (offset @ [rise, -run]).max() / (run**2 + rise**2)
    return circle_search.between(frame, task, earlier.entry, earlier.exit, 2 * atan(2 * sag), count)


def _block_near(slope: Slope, task: Task, way: int, start: Found, count: int) -> Found:
    if start.factor >= UNDRIVEN:
        return NOTHING
    line = _slip_line(slope, way, start)
    return block_search.near(slope.frame(way), _own_arms(task), start, line, count)


def _slip_line(slope: Slope, way: int, found: Found) -> Array:
    return cut_between(slope, found.surface, found.entry, found.exit, way, 48).points * [way, 1]


def _own_arms(task: Task) -> Task:
    """The arms tell the solver a trial's shape, so each shape has its own."""
    return task._replace(arms=np.zeros(ARMS))


def _weakest(*results: Found) -> Found:
    return min(results, key=lambda found: found.factor)
