"""Up to the collapse: the overflow wears the inner slope back through the crest.

A `load` has three rows: the time, the velocity v down the slope, and v·hours^b. The lining erodes
while the last exceeds a, its limiting velocity after one hour of overflow.
"""

import math

import numpy as np

from ringdike.arrays import Array
from ringdike.ground.breach.case import Case
from ringdike.ground.breach.flow import (
    flow_at,
    level_at_opening,
    river_flow,
    share_above_crest,
    velocity_at_unit_head,
)
from ringdike.support.compiled import kernel

FIRST_WEAR = 1e-9
"""Metres that count as erosion."""
_LEAST_HEAD, _MOST_HEAD = 1e-4, 100.0


@kernel
def empty_load(steps: int) -> Array:
    return np.empty((3, 3 * steps + 1))


@kernel
def fill_load(case: Case, rating: Array, level: float, load: Array) -> None:
    """For a flood that peaks at a level above the crest, while it stands above the crest."""
    steps = load.shape[1] // 3
    peak = flow_at(rating, level)
    above = share_above_crest(case, rating, peak)
    start, unit = case.rise * (1 - above), velocity_at_unit_head(case)
    velocity = 0.0
    for i in range(3 * steps + 1):
        elapsed = (
            above * case.rise * min(i, steps)
            + case.plateau * min(max(i - steps, 0), steps)
            + above * case.fall * max(i - 2 * steps, 0)
        ) / steps
        if not steps < i <= 2 * steps:
            flow = river_flow(case, peak, start + elapsed)
            head = level_at_opening(case, rating, flow, case.crest, case.initial_width) - case.crest
            velocity = unit * head**0.6 if head > 1e-10 else 0.0
        load[0, i], load[1, i] = start + elapsed, velocity
        load[2, i] = velocity * (elapsed / 3600) ** case.lining_decay


@kernel
def depth_to_collapse(case: Case) -> float:
    """The slope retreats parallel to itself, and has crossed the crest when it is this much lower
    (Fread 1988)."""
    return max(case.crest_width / case.inner_slope, FIRST_WEAR)


@kernel
def wear(case: Case, load: Array, factor: float, enough: float) -> tuple[float, float]:
    """The depth eroded by `factor` times the velocity, up to `enough`, and when that was reached.

    Erosion starts and stops within a step, where the load crosses the limit.
    """
    limit, depth = case.lining_velocity / factor, 0.0
    for i in range(load.shape[1] - 1):
        before, after = load[2, i] - limit, load[2, i + 1] - limit
        if before <= 0 and after <= 0:
            continue
        first = before / (before - after) if before < 0 else 0.0
        last = before / (before - after) if after < 0 else 1.0
        step = load[0, i + 1] - load[0, i]
        velocity = load[1, i] + (load[1, i + 1] - load[1, i]) * (first + last) / 2
        rate = case.deepening * factor * velocity
        gained = rate * step * (last - first)
        if depth + gained >= enough:
            return enough, load[0, i] + first * step + (enough - depth) / rate
        depth += gained
    return depth, math.inf


@kernel
def critical_levels(cases: Array, rating: Array, collapse: bool, steps: int) -> Array:
    """The lowest flood peak that erodes the lining or, with `collapse`, breaches the dike."""
    levels, load = np.empty(len(cases)), empty_load(steps)
    for i, case in enumerate(cases):
        depth = depth_to_collapse(case) if collapse else FIRST_WEAR
        low, high = _LEAST_HEAD, _MOST_HEAD
        while high - low > 1e-5:
            head = math.sqrt(low * high)
            fill_load(case, rating, case.crest + head, load)
            if wear(case, load, 1.0, depth)[0] < depth:
                low = head
            else:
                high = head
        levels[i] = case.crest + (low + high) / 2
    return levels


@kernel
def margins(cases: Array, rating: Array, levels: Array, steps: int) -> Array:
    """Negative on collapse: the head that would breach the dike in an overflow of the same
    duration, less the flood's head. It has the sign of `critical_levels` minus the level, at a
    tenth of the cost."""
    found, load = np.empty(len(cases)), empty_load(steps)
    for i, case in enumerate(cases):
        head, depth = max(levels[i] - case.crest, _LEAST_HEAD), depth_to_collapse(case)
        fill_load(case, rating, case.crest + head, load)
        low = case.lining_velocity / max(load[2].max(), 1e-9)
        high = 1.1 * low
        while high < 1e9 and wear(case, load, high, depth)[0] < depth:
            low, high = high, 2 * high
        while high - low > 1e-10 * high:
            factor = (low + high) / 2
            if wear(case, load, factor, depth)[0] < depth:
                low = factor
            else:
                high = factor
        found[i] = head * high ** (1 / 0.6) - (levels[i] - case.crest)
    return found
