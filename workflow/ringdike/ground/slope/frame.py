"""A slope as the kernels see it: flat arrays, mirrored if need be so that it slides towards +x."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.ground.slope.loads import Load, Sheet
from ringdike.ground.water import Drawdown, HeadField, Water
from ringdike.model.cross_section import CrossSection
from ringdike.model.lines import levels_in_strips, strip_edges

DRY = -1e30
"""The water level where there is no water."""
DAILY, BEFORE, DRAINED = range(3)
"""The further heads: on a normal day, before a drawdown, and long after it."""
_PAST_THE_END = 1e-5  # of a sheet, as a share of the section's height


class Frame(NamedTuple):
    surface: Array  # (n, 3): x, z and distance along the ground
    edges: Array  # (strips + 1,)
    levels: Array  # (strips, layers + 2, 2): tops, base and pond, at the left and right edge
    # A drawdown adds a line to the levels: the pond before it.
    soil: Indices  # (strips, layers)
    traffic: Array  # (strips, 2): downwards and forwards
    columns: Array  # (nx,)
    nodes: Array  # (nx, nz, 2 + k): level, head and modes
    boundaries: Array  # (n, 5): x, z, x, z of each straight piece of a floor; the floor
    # The floors are each layer's top, and then each sheet and a point just behind it.
    sheets: Array  # (n, 5): x, z, x, z of each straight piece, in that order of x; its force
    base: float
    height: float
    water_weight: float
    seismic: float
    crack_depth: float
    crack_water: float


class Wetness(NamedTuple):
    """What only saturated weights and undrained strengths need. A line is (2, n): x and level."""

    water_table: Array
    daily_table: Array
    daily_pond: Array
    columns: Array  # (further heads, nx)
    nodes: Array  # (further heads, nx, nz, 2 + k)
    rise_levels: Array  # (1,), or one for each soil


def build_frame(
    section: CrossSection,
    waters: Sequence[Water],
    loads: Sequence[Load],
    sheets: Sequence[Sheet],
    seismic: float,
    crack: tuple[float, float] | None,
    direction: int,
) -> Frame:
    """`waters` are the slope's own and, in a drawdown, the one before it."""
    edges, levels, order = section.strips
    water, ponds = waters[0], list[Array | None]([None] * len(waters))
    floors = [line for sheet in sheets for line in _floors(sheet, direction, section.height)]
    cuts = [x for load in loads for x in load[:2]] + [x for line in floors for x in line[:, 0]]
    for i, own in enumerate(waters):
        if own.pond is not None:
            shores = strip_edges([section.surface, own.pond], section.left, section.right)
            flooded = levels_in_strips(own.pond, shores) > levels_in_strips(section.surface, shores)
            if flooded.any() or crack:
                cuts, ponds[i] = [*cuts, *shores], own.pond
    if cuts:
        x = np.union1d(edges, cuts)
        edges, levels, order = section.cut_strips(
            strip_edges([np.column_stack([x, x])], section.left, section.right)
        )
    for line in ponds:
        pond = np.full((len(order), 2), DRY)
        if line is not None:
            pond = np.nan_to_num(levels_in_strips(line, edges), nan=DRY)
        levels = np.concatenate([levels, pond[:, None]], axis=1)
    middle, traffic = (edges[:-1] + edges[1:]) / 2, np.zeros((len(order), 2))
    for left, right, pressure, horizontal in loads:
        traffic[(left < middle) & (middle < right)] += pressure, direction * horizontal
    soil = np.array([layer.soil for layer in section.layers], dtype=np.int64)[order]
    surface = section.surface[::direction] * [direction, 1]
    along = np.append(0.0, np.cumsum(np.hypot(*np.diff(surface, axis=0).T)))
    columns, nodes = _head_nodes(water.heads, direction)
    lines = [*(layer.top for layer in section.layers), *floors]
    boundaries = [_pieces(line, number) for number, line in enumerate(lines)]
    depth, water_depth = crack or (0.0, 0.0)
    return Frame(
        np.column_stack([surface, along]).copy(),
        direction * edges[::direction],
        levels[::direction, :, ::direction].copy(),
        soil[::direction].copy(),
        traffic[::direction].copy(),
        columns,
        nodes,
        (np.concatenate(boundaries) * [direction, 1, direction, 1, 1]).copy(),
        _sheet_pieces(sheets, direction),
        section.base,
        section.height,
        float(water.unit_weight),
        float(seismic),
        float(depth),
        float(water_depth),
    )


def with_modes_added(frame: Frame, coefficients: Array) -> Frame:
    """With the heads of one sample, so that the trials of a search need not add up its modes."""
    mix = np.zeros((frame.nodes.shape[2], 2))
    mix[0, 0], mix[1, 1], mix[2:, 1] = 1.0, 1.0, coefficients
    nodes = frame.nodes.reshape(-1, len(mix)) @ mix
    return frame._replace(nodes=nodes.reshape(*frame.nodes.shape[:2], 2))


def _pieces(line: Array, value: float) -> Array:
    return np.column_stack([line[:-1], line[1:], np.full(len(line) - 1, value)])


def _floors(sheet: Sheet, direction: int, height: float) -> list[Array]:
    """The weakest slip often just misses a sheet: above it, or behind its end."""
    line = np.asarray(sheet.line, dtype=float)
    end, inner = line[:2] if direction * (line[-1, 0] - line[0, 0]) > 0 else line[:-3:-1]
    behind = end + _PAST_THE_END * height * (end - inner) / max(np.hypot(*(end - inner)), 1e-300)
    return [line, np.array([behind, behind])]


def _sheet_pieces(sheets: Sequence[Sheet], direction: int) -> Array:
    pieces = np.vstack([np.empty((0, 5)), *(_pieces(np.asarray(s.line), s.force) for s in sheets)])
    pieces *= [direction, 1, direction, 1, 1]
    backwards = pieces[:, 0] > pieces[:, 2]
    pieces[backwards] = pieces[backwards][:, [2, 3, 0, 1, 4]]
    return pieces


def build_wetness(
    water: Water,
    daily: Water | None,
    direction: int,
    rise_level: float | Sequence[float] = 0.0,
    drawdown: Drawdown | None = None,
) -> Wetness:
    """In a drawdown the soil stays as wet as it was before."""

    def line(points: Array | None) -> Array:
        if points is None:
            return np.array([[0.0], [DRY]])
        return (points[::direction] * [direction, 1]).T.copy()

    def water_table(heads: HeadField | None) -> Array:
        return line(None if heads is None else np.c_[heads.x, heads.phreatic_level()])

    daily = daily or Water(water.unit_weight)
    pond = daily.pond
    if pond is not None:
        pond = np.vstack([(pond[0, 0], DRY), pond, (pond[-1, 0], DRY)])
    heads = [daily.heads]
    if drawdown:
        heads += [drawdown.before.heads, drawdown.drained or water.heads]
    tables = water_table((drawdown.before if drawdown else water).heads), water_table(daily.heads)
    levels = np.array(rise_level, dtype=float, ndmin=1)
    return Wetness(*tables, line(pond), *_stacked(heads, direction), levels)


def _stacked(heads: list[HeadField | None], direction: int) -> tuple[Array, Array]:
    """In one pair of arrays. A head is constant beyond its last node, so that is repeated."""
    fields = [_head_nodes(own, direction) for own in heads]
    if len(fields) == 1:
        return fields[0][0][None], fields[0][1][None, :, :, :2].copy()
    shape, columns, nodes = np.max([own.shape for _, own in fields], axis=0), [], []
    for x, own in fields:
        more = [(0, extra) for extra in shape - own.shape]
        columns.append(np.pad(x, more[0], "edge"))
        nodes.append(np.pad(own, more, "edge"))
    return np.array(columns), np.array(nodes)


def _head_nodes(heads: HeadField | None, direction: int) -> tuple[Array, Array]:
    if heads is None:
        return np.zeros(1), np.array([[[0.0, DRY]]])
    modes = () if heads.modes is None else heads.modes
    nodes = np.stack([heads.z, heads.head, *modes], axis=-1)
    return direction * heads.x[::direction], nodes[::direction].copy()


NO_WETNESS = build_wetness(Water(1.0), None, 1)
