"""The river, and the water that leaves it. A rating has a row of levels and one of discharges."""

import math
from collections.abc import Sequence

import numpy as np

from ringdike.arrays import Array
from ringdike.ground.breach.case import Case
from ringdike.support.compiled import compiled, kernel

_ROOT_2G = math.sqrt(2 * 9.81)
inlined = compiled(inline="always")


def rating_from(points: Sequence[tuple[float, float]]) -> Array:
    """From rising levels and discharges, with the first segment continued down to no flow."""
    (low, least), (high, more) = points[:2]
    dry = [(low - least * (high - low) / (more - least), 0.0)] if least > 0 else []
    return np.ascontiguousarray(np.array([*dry, *points], dtype=float).T)


@inlined
def _look_up(rating: Array, row: int, value: float) -> float:
    """From one row to the other: linear, also beyond the ends."""
    low, high = 0, rating.shape[1] - 1
    while high - low > 1:
        middle = (low + high) // 2
        if rating[row, middle] <= value:
            low = middle
        else:
            high = middle
    share = (value - rating[row, low]) / (rating[row, high] - rating[row, low])
    return rating[1 - row, low] + share * (rating[1 - row, high] - rating[1 - row, low])


@kernel
def flow_at(rating: Array, level: float) -> float:
    return max(_look_up(rating, 0, level), 0.0)


@kernel
def level_at(rating: Array, flow: float) -> float:
    return _look_up(rating, 1, flow)


@kernel
def river_flow(case: Case, peak: float, seconds: float) -> float:
    """The trapezoidal flood wave."""
    base, falling = min(case.base_flow, peak), seconds - case.rise - case.plateau
    if seconds < case.rise:
        return base + (peak - base) * seconds / case.rise
    return peak - (peak - base) * min(falling / case.fall, 1.0) if falling > 0 else peak


@kernel
def share_above_crest(case: Case, rating: Array, peak: float) -> float:
    """Of the rise and of the fall, in a flood that overtops."""
    spilling = flow_at(rating, case.crest)
    return (peak - spilling) / (peak - case.base_flow) if spilling > case.base_flow else 1.0


@kernel
def weir_flow(coefficient: float, width: float, head: float) -> float:
    return coefficient * _ROOT_2G * width * head * math.sqrt(head) if head > 0 else 0.0


@kernel
def velocity_at_unit_head(case: Case) -> float:
    """Of the weir's flow, uniform down the inner slope (Manning). It grows as head^0.6."""
    sine = 1 / math.sqrt(1 + case.inner_slope**2)
    return sine**0.3 * case.manning_n**-0.6 * (case.weir_coefficient * _ROOT_2G) ** 0.4


@kernel
def level_at_opening(case: Case, rating: Array, flow: float, sill: float, width: float) -> float:
    """When water is conserved, the level at which the river downstream and the opening together
    carry the flow that arrives."""
    level, weir = level_at(rating, flow), case.weir_coefficient
    if level <= sill or not case.conserving:
        return level
    if weir_flow(weir, width, rating[0, 0] - sill) >= flow:  # the opening takes the whole river
        return sill + (flow / weir_flow(weir, width, 1.0)) ** (2 / 3)
    low, high = 0, rating.shape[1] - 1
    while high - low > 1:
        middle = (low + high) // 2
        if rating[1, middle] + weir_flow(weir, width, rating[0, middle] - sill) <= flow:
            low = middle
        else:
            high = middle
    slope = (rating[1, high] - rating[1, low]) / (rating[0, high] - rating[0, low])
    if high < rating.shape[1] - 1:
        level = min(level, rating[0, high])
    while level > sill:  # convex within one segment, so Newton's method descends to the root
        outflow = weir_flow(weir, width, level - sill)
        excess = rating[1, low] + slope * (level - rating[0, low]) + outflow - flow
        change = excess / (slope + 1.5 * outflow / (level - sill))
        level -= change
        if not change > 1e-9:
            break
    return level
