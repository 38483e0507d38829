"""The slice table: what each slice weighs and carries, whatever the soil values."""

from math import sqrt

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError
from ringdike.ground.slope.frame import DAILY, DRY, Frame, Wetness
from ringdike.ground.slope.kernels import index, inlined, int64, kernel, merged

# Rows of the table, which has a column per slice. Positions are relative to the pivot, with x in
# the direction of sliding.
X, Z = 0, 1  # the slice's upper-end edge on the slip line; one more column holds the exit
WIDTH, SIN, COS = 2, 3, 4  # the base angle α is positive where the base descends
SOIL = 5  # the soil at the base; until the table is filled, the level at which to look for it
LOAD, THRUST, MOMENT = 6, 7, 8  # of loads and sheets: down, forwards, and driving about the pivot
CRACK = LOAD  # in the exit's column: the level of the water in the tension crack
TRAFFIC = 9  # the part of LOAD that is not water
PRESSURE = 10  # γw·(head − z) at the base; then a row per head mode
# The table ends with a row of areas for each soil, and then each area's moment below the pivot.

# Rows of the wet table: under daily water, the weight of the pond less the uplift on the base;
# the depth of the base below the level from which its strength rises; and, in a drawdown, the
# pore pressure once the soil has drained.
# Then, each with a row per soil: the saturated area, its moment, and the daily saturated area.
DAILY_LOAD, DEPTH, DRAINED_PRESSURE, WET_AREA = range(4)

# The arms of a slip. A circle has only a radius, and a polyline not even that.
RADIUS, BAR, PASSIVE_RADIUS, ACTIVE_LEVER, PASSIVE_LEVER, POND_DRIVE, POND_BEFORE = range(7)
ARMS = 7


def empty_table(frame: Frame, soil_count: int, count: int, corners: int = 0) -> Array:
    """Room for the slices of any slip with this many corners."""
    if count < 4:
        raise InputError("a slip needs at least 4 slices")
    rows = PRESSURE + frame.nodes.shape[2] - 1 + 2 * soil_count
    cuts = len(frame.edges) + 2 * len(frame.boundaries) + corners * (2 + 2 * frame.soil.shape[1])
    return np.zeros((rows, count + 2 + cuts))


def empty_wet_table(soil_count: int, table: Array) -> Array:
    return np.zeros((WET_AREA + 3 * soil_count, table.shape[1]))


@merged
def fill_slices(
    frame: Frame, x: float, y: float, crack_level: float, n: int, soil_count: int, table: Array
) -> None:
    """Complete a table in which X, Z and SOIL are placed about the pivot (x, y)."""
    table[CRACK, n], pond_line = crack_level - y, frame.soil.shape[1] + 1
    fill_bodies(frame, pond_line, 1.0, x, y, n, soil_count, table)
    if len(frame.sheets):
        add_sheets(frame.sheets, frame.height, x, y, n, table)
    pressures = table[PRESSURE : len(table) - 2 * soil_count]
    fill_pressures(frame.columns, frame.nodes, frame.water_weight, x, y, n, table, pressures)


@kernel
def add_sheets(sheets: Array, height: float, x: float, y: float, n: int, table: Array) -> None:
    """Where the slip passes through a sheet and pulls at it, its force acts along the sheet."""
    hair = 1e-7 * height
    for j in range(len(sheets)):
        x0, z0 = sheets[j, 0] - x, sheets[j, 1] - y
        run, rise = sheets[j, 2] - sheets[j, 0], sheets[j, 3] - sheets[j, 1]
        length = sqrt(run * run + rise * rise)
        run, rise = run / length, rise / length
        # A slip that only touches a sheet, or runs along it, stays above it.
        below = rise * x0 - run * z0 + hair
        for i in range(n):
            start = run * table[Z, i] - rise * table[X, i] + below
            end = run * table[Z, i + 1] - rise * table[X, i + 1] + below
            if (start < 0) == (end < 0):
                continue
            dx, dz = table[X, i + 1] - table[X, i], table[Z, i + 1] - table[Z, i]
            share = start / (start - end)
            at, level = table[X, i] + share * dx, table[Z, i] + share * dz
            # The standing ground is behind where the slip goes down through the sheet.
            force = sheets[j, 4] if start < 0 else -sheets[j, 4]
            pulls = force * (run * dx + rise * dz) < 0
            if pulls and 0 <= run * (at - x0) + rise * (level - z0) < length:
                # Between two slices it acts on the upper one, as a base does between two soils.
                own = i - (0 <= start < 2 * hair and i > 0) + (0 <= end < 2 * hair and i < n - 1)
                table[LOAD, own] -= force * rise
                table[TRAFFIC, own] -= force * rise
                table[THRUST, own] += force * run
                table[MOMENT, own] += force * (rise * at - run * level)


@kernel
def last_before(values: Array, value: float) -> int:
    """Position of the last of the ascending values that is at most `value`, or else 0."""
    low, high = 0, len(values)
    while high - low > 1:
        middle = (low + high) // 2
        if values[middle] <= value:
            low = middle
        else:
            high = middle
    return low


@kernel
def level_in_strip(frame: Frame, strip: int, line: int, x: float) -> float:
    left, right = frame.levels[strip, line, 0], frame.levels[strip, line, 1]
    share = (x - frame.edges[strip]) / (frame.edges[strip + 1] - frame.edges[strip])
    return left + share * (right - left)


@kernel
def _face_load(level: float, start: float, end: float) -> tuple[float, float]:
    """Thrust and moment, per γw, of water on a vertical face walked from `start` to `end`."""
    deep, shallow = max(level - start, 0.0), max(level - end, 0.0)
    if deep == shallow:
        return 0.0, 0.0
    thrust = (deep * deep - shallow * shallow) / 2
    return thrust, (deep**3 - shallow**3) / 3 - level * thrust


@merged
def fill_bodies(
    frame: Frame,
    pond_line: int,
    loaded: float,
    x: float,
    y: float,
    n: int,
    soil_count: int,
    table: Array,
) -> None:
    """Base, soil areas and surface loads of each slice. The traffic counts `loaded` times."""
    near, crack_level = 1e-7 * (table[X, n] - table[X, 0]), table[CRACK, n]
    edges, levels, soils, gamma = frame.edges, frame.levels, frame.soil, frame.water_weight
    layers, area_row = soils.shape[1], len(table) - 2 * soil_count
    for row in range(area_row, len(table)):
        for i in range(n):
            table[row, i] = 0.0
    strip = 0
    while strip < len(soils) - 1 and edges[strip + 1] - x < table[X, 0] - near:
        strip += 1
    last_ground, last_pond = table[Z, 0], levels[strip, pond_line, 0] - y
    for i in range(n):
        width, drop = table[X, i + 1] - table[X, i], table[Z, i] - table[Z, i + 1]
        middle, base = table[X, i] + width / 2, table[Z, i] - drop / 2
        per_length = 1 / sqrt(width * width + drop * drop)
        table[WIDTH, i], table[SIN, i], table[COS, i] = width, drop * per_length, width * per_length
        while strip < len(soils) - 1 and edges[index(strip + 1)] - x < middle:
            strip += 1
        own, pond_row = index(strip), index(pond_line)
        per_strip = 1 / (edges[index(strip + 1)] - edges[own])
        share = (middle - (edges[own] - x)) * per_strip
        rise = levels[own, 0, 1] - levels[own, 0, 0]
        ground = levels[own, 0, 0] - y + share * rise

        top, soil = ground, soils[own, 0]
        for k in range(layers):
            left = levels[own, k + 1, 0]
            bottom = left - y + share * (levels[own, k + 1, 1] - left)
            if top > bottom:
                soil, low = soils[own, k], max(bottom, base)
                area = width * max(top - low, 0.0)
                table[index(area_row + soil), i] += area
                table[index(area_row + soil_count + soil), i] -= area * (top + low) / 2
                if bottom < table[SOIL, i]:
                    break
            top = bottom
        table[SOIL, i] = soil

        pond_rise = levels[own, pond_row, 1] - levels[own, pond_row, 0]
        pond = levels[own, pond_row, 0] - y + share * pond_rise
        rise, pond_rise = rise * width * per_strip, pond_rise * width * per_strip
        depth = max(pond - ground, 0.0)
        thrust, moment = depth * rise, -depth * (width * middle + rise * ground)
        if depth > 0:
            moment -= (pond_rise - rise) * (width * width + rise * rise) / 12
        # A vertical face is wetted from its low side.
        face_top = ground - rise / 2
        level = last_pond if face_top > last_ground else pond - pond_rise / 2
        if i == 0 and crack_level > DRY / 2:
            level = max(crack_level, pond - pond_rise / 2)
        if level > min(last_ground, face_top):
            push, turn = _face_load(level, last_ground, face_top)
            thrust, moment = thrust + push, moment + turn
        last_ground, last_pond = ground + rise / 2, pond + pond_rise / 2
        if i == n - 1:
            if strip < len(soils) - 1 and edges[strip + 1] - x < table[X, n] + near:
                last_pond = levels[strip + 1, pond_line, 0] - y
            push, turn = _face_load(last_pond, last_ground, table[Z, n])
            thrust, moment = thrust + push, moment + turn
        traffic = loaded * frame.traffic[own, 0] * width
        shear = loaded * frame.traffic[own, 1] * width
        table[LOAD, i], table[TRAFFIC, i] = gamma * depth * width + traffic, traffic
        table[THRUST, i] = gamma * thrust + shear
        table[MOMENT, i] = gamma * moment - traffic * middle - shear * ground


@kernel
def fill_pressures(
    columns: Array, nodes: Array, gamma: float, x: float, y: float, n: int, table: Array, out: Array
) -> None:
    """Pore pressure and its modes at the middle of each base, before suction is cut off."""
    left, last = last_before(columns, x + table[X, 0]), len(columns) - 1
    high = top = nodes.shape[1] - 1
    for i in range(n):
        at, z = x + table[X, i] + table[WIDTH, i] / 2, y + (table[Z, i] + table[Z, i + 1]) / 2
        while left < last and columns[index(left + 1)] <= at:
            left += 1
        one, other, across = nodes[index(left)], nodes[index(min(left + 1, last))], 0.0
        if left < last and at > columns[index(left)]:
            start = columns[index(left)]
            across = (at - start) / (columns[index(left + 1)] - start)
        while high > 0 and _between(one, other, across, high - 1, 0) >= z:
            high -= 1
        above = _between(one, other, across, high, 0)
        while high < top and above < z:
            high += 1
            above = _between(one, other, across, high, 0)
        low, up = max(high - 1, 0), 1.0
        if high > 0 and above > z:
            below = _between(one, other, across, low, 0)
            up = (z - below) / (above - below)
        for k in range(len(out)):
            lower = _between(one, other, across, low, k + 1)
            upper = _between(one, other, across, high, k + 1)
            out[k, i] = gamma * (lower + up * (upper - lower))
        out[0, i] -= gamma * z


@inlined
def _between(one: Array, other: Array, across: float, row: int, k: int) -> float:
    near = one[index(row), index(k)]
    return near + across * (other[index(row), index(k)] - near)


@kernel
def _level_on(line: Array, x: float) -> float:
    """Level of a line (2, n), constant beyond its ends."""
    left = last_before(line[0], x)
    if left == line.shape[1] - 1 or x <= line[0, left]:
        return line[1, left]
    share = (x - line[0, left]) / (line[0, left + 1] - line[0, left])
    return line[1, left] + share * (line[1, left + 1] - line[1, left])


@kernel
def fill_wet_table(
    frame: Frame, wetness: Wetness, x: float, y: float, n: int, table: Array, wet: Array
) -> None:
    """What saturated weights and undrained strengths need beyond the slice table."""
    soil_count, gamma = (len(wet) - WET_AREA) // 3, frame.water_weight
    columns, nodes, levels = wetness.columns[DAILY], wetness.nodes[DAILY], wetness.rise_levels
    fill_pressures(columns, nodes, gamma, x, y, n, table, wet[DAILY_LOAD : DAILY_LOAD + 1])
    for i in range(n):
        for row in range(WET_AREA, len(wet)):
            wet[row, i] = 0.0
        width, base = table[WIDTH, i], y + (table[Z, i] + table[Z, i + 1]) / 2
        wet[DEPTH, i] = max(levels[min(int(table[SOIL, i]), len(levels) - 1)] - base, 0.0)
        at = x + table[X, i] + width / 2
        strip = min(last_before(frame.edges, at), len(frame.soil) - 1)
        top = level_in_strip(frame, strip, int64(0), at)
        pond = gamma * max(_level_on(wetness.daily_pond, at) - top, 0.0)
        wet[DAILY_LOAD, i] = (pond - max(wet[DAILY_LOAD, i], 0.0)) * width
        now, daily = _level_on(wetness.water_table, at), _level_on(wetness.daily_table, at)
        for k in range(frame.soil.shape[1]):
            row = WET_AREA + frame.soil[strip, k]
            bottom = max(level_in_strip(frame, strip, k + 1, at), base)
            area = width * max(min(top, now) - bottom, 0.0)
            wet[row, i] += area
            wet[row + soil_count, i] += area * (y - (min(top, now) + bottom) / 2)
            wet[row + 2 * soil_count, i] += width * max(min(top, daily) - bottom, 0.0)
            top = bottom
