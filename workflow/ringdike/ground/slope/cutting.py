"""Place the slices of each shape of slip, and fill their table. Sliding is towards +x.

Slices are cut again at every bend of a line and change of soil. A base that runs along the
boundary of two soils is in the upper one.
"""

from math import asin, ceil, cos, hypot, inf, sin, sqrt

from ringdike.arrays import Array
from ringdike.ground.slope.arcs import first_at_depth, meet_line, on_ground
from ringdike.ground.slope.frame import DRY, Frame
from ringdike.ground.slope.kernels import inlined, int64, kernel, merged
from ringdike.ground.slope.table import (
    ACTIVE_LEVER,
    BAR,
    PASSIVE_LEVER,
    PASSIVE_RADIUS,
    POND_DRIVE,
    RADIUS,
    SOIL,
    WIDTH,
    X,
    Z,
    fill_slices,
    last_before,
    level_in_strip,
)

BREAKS = WIDTH  # the row in which the extra cuts are sorted, before it takes the widths
HAIR = 1e-9
TALLEST_BAR = 1.5
"""The bar of an Uplift-Van slip is at most this many radii high where it meets an arc."""


@merged
def cut_circle(
    frame: Frame,
    x: float,
    y: float,
    r: float,
    entry: float,
    exit: float,
    count: int,
    soil_count: int,
    table: Array,
) -> int:
    """Write the slices of an admissible circle into `table`, and return their number."""
    xa, za = on_ground(frame.surface, entry)
    xb, zb = on_ground(frame.surface, exit)
    crack_level = DRY
    if frame.crack_depth > 0:
        crack = first_at_depth(frame.surface, x, y, r, entry, exit, frame.crack_depth)
        if crack < xb - 1e-5 * r:
            xa, za = crack, y - sqrt(max(r * r - (crack - x) ** 2, 0.0))
            crack_level = za + frame.crack_water
    n = _place_arc(frame, x, y, r, xa - x, xb - x, count, table, int64(0))
    table[Z, 0], table[Z, n] = za - y, zb - y
    fill_slices(frame, x, y, crack_level, n, soil_count, table)
    return n


@kernel
def place_polyline(frame: Frame, points: Array, count: int, table: Array) -> int:
    """Place slices about the first corner as pivot, and return their number."""
    x, y, n = points[0, 0], points[0, 1], int64(0)
    table[X, 0], table[Z, 0] = 0.0, 0.0
    width = points[len(points) - 1, 0] - x
    for j in range(1, len(points)):
        parts = ceil(count * (points[j, 0] - points[j - 1, 0]) / width - 1e-6)
        n = _place_line(frame, x, y, points[j, 0] - x, points[j, 1] - y, max(parts, 1), table, n)
    return n


@kernel
def place_uplift_van(
    frame: Frame,
    ends: tuple[float, float, float, float],
    x: float,
    passive_x: float,
    level: float,
    count: int,
    table: Array,
    arms: Array,
) -> int:
    """Place slices about the active centre and set the arms. No slices if the bar is too tall."""
    xa, za, xb, zb = ends
    r = ((x - xa) ** 2 + (za - level) ** 2) / (2 * (za - level))
    passive_r = ((xb - passive_x) ** 2 + (zb - level) ** 2) / (2 * (zb - level))
    y, bar, quarter = level + r, passive_x - x, max(count // 4, 4)
    height, pond = bar_end(frame, frame.soil.shape[1] + 1, x, level)
    passive_height, passive_pond = bar_end(frame, frame.soil.shape[1] + 1, passive_x, level)
    if height > TALLEST_BAR * r or passive_height > TALLEST_BAR * passive_r:
        return 0
    arms[RADIUS], arms[BAR], arms[PASSIVE_RADIUS] = r, bar, passive_r
    arms[ACTIVE_LEVER] = 1 - height / (3 * r)
    arms[PASSIVE_LEVER] = 1 - passive_height / (3 * passive_r)
    arms[POND_DRIVE] = pond_drive(height, pond, r)
    arms[POND_DRIVE] -= pond_drive(passive_height, passive_pond, passive_r)

    n = _place_arc(frame, x, y, r, xa - x, 0.0, 2 * quarter, table, int64(0))
    table[Z, 0], table[Z, n] = za - y, -r
    if bar > 1e-7 * (xb - xa):
        n = _place_line(frame, x, y, bar, -r, quarter, table, n)
    first = n
    n = _place_arc(
        frame, passive_x, level + passive_r, passive_r, 0.0, xb - passive_x, quarter, table, n
    )
    for i in range(first, n + 1):
        table[X, i] += bar
        table[Z, i] += passive_r - r
        table[SOIL, i] += passive_r - r
    table[Z, first], table[Z, n] = -r, zb - y
    return n


@kernel
def bar_end(frame: Frame, pond_line: int, x: float, level: float) -> tuple[float, float]:
    """Height of the soil above a level, and the pressure of free water on it."""
    strip = min(last_before(frame.edges, x), len(frame.soil) - 1)
    ground = level_in_strip(frame, strip, int64(0), x)
    pond = level_in_strip(frame, strip, pond_line, x)
    return ground - level, frame.water_weight * max(pond - ground, 0.0)


@inlined
def pond_drive(height: float, pond: float, radius: float) -> float:
    """The pressure of free water is the same all the way down, so it acts at half the height."""
    return pond * height**2 / (6 * radius - 2 * height)


@kernel
def depth_of_slip(frame: Frame, x: float, y: float, n: int, table: Array) -> float:
    """The greatest depth of placed slices; −inf if they leave the ground or enter the base."""
    deepest, strip, slack = 0.0, int64(0), 1e-6 * frame.height
    for i in range(n):
        strip, left, right = _depths(frame, x, y, table, i, strip)
        if min(left, right) < -slack or y + table[Z, i + 1] < frame.base - slack:
            return -inf
        deepest = max(deepest, left, right)
    return deepest


@kernel
def _depths(
    frame: Frame, x: float, y: float, table: Array, i: int, strip: int
) -> tuple[int, float, float]:
    left, right = x + table[X, i], x + table[X, i + 1]
    while strip < len(frame.soil) - 1 and frame.edges[strip + 1] < (left + right) / 2:
        strip += 1
    return (
        strip,
        level_in_strip(frame, strip, int64(0), left) - y - table[Z, i],
        level_in_strip(frame, strip, int64(0), right) - y - table[Z, i + 1],
    )


@kernel
def crack_and_fill(frame: Frame, x: float, y: float, n: int, soil_count: int, table: Array) -> int:
    """Drop the placed slices behind the tension crack, fill the rest and return their number."""
    crack_level, strip = DRY, int64(0)
    for i in range(n if frame.crack_depth > 0 else 0):
        strip, left, right = _depths(frame, x, y, table, i, strip)
        share = 0.0 if left >= frame.crack_depth else (frame.crack_depth - left) / (right - left)
        if 0 <= share < 1 - 1e-9:
            table[X, i] += share * (table[X, i + 1] - table[X, i])
            table[Z, i] += share * (table[Z, i + 1] - table[Z, i])
            table[SOIL, i] = (table[Z, i] + table[Z, i + 1]) / 2 + HAIR * frame.height
            n -= i
            for j in range(n + 1):
                for row in (X, Z, SOIL):
                    table[row, j] = table[row, i + j]
            crack_level = y + table[Z, 0] + frame.crack_water
            break
    fill_slices(frame, x, y, crack_level, n, soil_count, table)
    return n


@kernel
def _strip_breaks(edges: Array, x: float, start: float, end: float, table: Array) -> int:
    breaks = 0
    for i in range(len(edges)):
        if start < edges[i] - x < end:
            table[BREAKS, breaks] = edges[i] - x
            breaks += 1
    return breaks


@kernel
def _add_break(table: Array, breaks: int, at: float) -> int:
    place = breaks
    while place > 0 and table[BREAKS, place - 1] > at:
        table[BREAKS, place] = table[BREAKS, place - 1]
        place -= 1
    table[BREAKS, place] = at
    return breaks + 1


@merged
def _place_arc(
    frame: Frame,
    x: float,
    y: float,
    r: float,
    start: float,
    end: float,
    count: int,
    table: Array,
    first: int,
) -> int:
    """Slices of equal arc about the centre (x, y), from column `first`; returns the last edge."""
    boundaries, breaks = frame.boundaries, _strip_breaks(frame.edges, x, start, end, table)
    for i in range(len(boundaries)):
        x0, z0 = boundaries[i, 0] - x, boundaries[i, 1] - y
        x1, z1 = boundaries[i, 2] - x, boundaries[i, 3] - y
        if max(x0, x1) < start or min(x0, x1) > end:
            continue
        enters, leaves, _ = meet_line(x0, z0, x1, z1, r)
        for share in (enters, leaves):
            at = x0 + share * (x1 - x0)
            if 0 <= share <= 1 and start < at < end and z0 + share * (z1 - z0) < 0:
                breaks = _add_break(table, breaks, at)
    angle = asin(max(start / r, -1.0))
    step = (asin(min(end / r, 1.0)) - angle) / count
    sine, cosine, step_sine, step_cosine = sin(angle), cos(angle), sin(step), cos(step)
    sliver = 1e-7 * (end - start)
    n, taken = first, 0
    table[X, n] = start
    for i in range(count):
        sine, cosine = (
            sine * step_cosine + cosine * step_sine,
            cosine * step_cosine - sine * step_sine,
        )
        edge = end if i == count - 1 else r * sine
        while taken < breaks and table[BREAKS, taken] < edge:
            at = table[BREAKS, taken]
            taken += 1
            if table[X, n] + sliver < at < edge - sliver:
                n += 1
                table[X, n], table[Z, n] = at, -sqrt(max(r * r - at * at, 0.0))
        n += 1
        table[X, n], table[Z, n] = edge, -r * cosine
    for i in range(first, n):  # the soil is that which holds the arc: a chord can lie on a boundary
        middle = (table[X, i] + table[X, i + 1]) / 2
        table[SOIL, i] = -sqrt(max(r * r * (1 - 1e-12) - middle * middle, 0.0))
    return n


@kernel
def _place_line(
    frame: Frame, x: float, y: float, end: float, level: float, count: int, table: Array, first: int
) -> int:
    """Slices of equal width from the edge in column `first` to (end, level)."""
    start, top = table[X, first], table[Z, first]
    gradient, sliver = (level - top) / (end - start), 1e-7 * hypot(end - start, level - top)
    boundaries, breaks = frame.boundaries, _strip_breaks(frame.edges, x, start, end, table)
    for i in range(len(boundaries)):
        x0, x1 = boundaries[i, 0] - x, boundaries[i, 2] - x
        gap0 = boundaries[i, 1] - y - top - gradient * (x0 - start)
        gap1 = boundaries[i, 3] - y - top - gradient * (x1 - start)
        at = x0 + (x1 - x0) * gap0 / (gap0 - gap1)
        if gap0 * gap1 < 0 and start < at < end:
            breaks = _add_break(table, breaks, at)
    n, taken = first, 0
    for i in range(1, count + 1):
        edge = start + (end - start) * i / count
        while taken < breaks and table[BREAKS, taken] < edge:
            at = table[BREAKS, taken]
            taken += 1
            if table[X, n] + sliver < at < edge - sliver:
                n += 1
                table[X, n] = at
        n += 1
        table[X, n] = edge
    for i in range(first, n):
        table[Z, i + 1] = top + gradient * (table[X, i + 1] - start)
        table[SOIL, i] = (table[Z, i] + table[Z, i + 1]) / 2 + HAIR * frame.height
    return n
