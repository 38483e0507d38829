"""A whole flood: the overflow, and after a collapse the breach that deepens and widens."""

import math

import numpy as np

from ringdike.arrays import Array
from ringdike.ground.breach.case import (
    COLLAPSED,
    DRY,
    ERODED,
    OUTCOME,
    OVERTOPPED,
    STEPS,
    TRACE,
    Case,
)
from ringdike.ground.breach.flow import (
    flow_at,
    level_at_opening,
    river_flow,
    share_above_crest,
    velocity_at_unit_head,
    weir_flow,
)
from ringdike.ground.breach.lining import depth_to_collapse, empty_load, fill_load, wear
from ringdike.support.compiled import kernel

_COLUMNS = len(TRACE)


@kernel
def _erosion_velocity(case: Case, unit: float, level: float, sill: float) -> float:
    """The published model keeps to the head over the crest that has gone."""
    head = level - (sill if case.conserving else case.crest)
    velocity = unit * head**0.6 if head > 0 else 0.0
    return 0.0 if case.conserving and velocity <= case.soil_velocity else velocity


@kernel
def _note(
    trace: Array, row: int, case: Case, rating: Array, peak: float, state: tuple[float, ...]
) -> float:
    """Write the row for a time, width and sill, and return the level."""
    seconds, width, sill = state
    flow = river_flow(case, peak, seconds)
    level = level_at_opening(case, rating, flow, sill, width)
    trace[row, 0], trace[row, 1], trace[row, 2] = seconds, flow, level
    trace[row, 3] = weir_flow(case.weir_coefficient, width, level - sill)
    trace[row, 4], trace[row, 5] = width, sill
    return level


@kernel
def _grow(
    case: Case, rating: Array, peak: float, seconds: float, steps: int, trace: Array, row: int
) -> int:
    """From the collapse to the end of the flood, by the midpoint rule. Returns the rows filled.

    Steps end at the wave's corners and where it passes the crest, and are shorter while the sill
    falls.
    """
    unit, width, sill = velocity_at_unit_head(case), case.initial_width, case.crest
    drop, spare = (case.crest - case.land_level) / steps, 4 * steps
    level = _note(trace, row, case, rating, peak, (seconds, width, sill))
    above = share_above_crest(case, rating, peak)
    end = case.rise * (1 - above)
    for limb in (case.rise * above, case.plateau, case.fall * above, case.fall * (1 - above)):
        end += limb
        while end - seconds > 1e-3:
            velocity = _erosion_velocity(case, unit, level, sill)
            step = min(limb / steps, end - seconds)
            if sill > case.land_level and spare and case.deepening * velocity * step > drop:
                step, spare = drop / (case.deepening * velocity), spare - 1
            half = velocity * step / 2
            lower = max(sill - case.deepening * half, case.land_level)
            flow = river_flow(case, peak, seconds + step / 2)
            level = level_at_opening(case, rating, flow, lower, width + case.widening * half)
            run = _erosion_velocity(case, unit, level, lower) * step
            seconds, width, row = seconds + step, width + case.widening * run, row + 1
            sill = max(sill - case.deepening * run, min(case.land_level, sill))
            level = _note(trace, row, case, rating, peak, (seconds, width, sill))
    return row + 1


@kernel
def _empty_trace(steps: int) -> Array:
    """Room for the overflow, the four limbs, and the short steps."""
    return np.empty((11 * steps + 10, _COLUMNS))


@kernel
def _follow(case: Case, rating: Array, level: float, load: Array, trace: Array) -> tuple[int, int]:
    """The phase that the flood reaches, and the number of rows of its trace."""
    if level <= case.crest:
        return DRY, 0
    fill_load(case, rating, level, load)
    depth, collapse = wear(case, load, 1.0, depth_to_collapse(case))
    peak, row = flow_at(rating, level), 0
    while row < load.shape[1] and load[0, row] < collapse:
        _note(trace, row, case, rating, peak, (load[0, row], case.initial_width, case.crest))
        row += 1
    if math.isinf(collapse):
        return ERODED if depth > 0 else OVERTOPPED, row
    return COLLAPSED, _grow(case, rating, peak, collapse, load.shape[1] // 3, trace, row)


@kernel
def _simulate(cases: Array, rating: Array, levels: Array, steps: int, outcomes: Array) -> None:
    load, trace = empty_load(steps), _empty_trace(steps)
    for i, case in enumerate(cases):
        own = outcomes[i]
        own.phase, rows = _follow(case, rating, levels[i], load, trace)
        for k in range(1, rows):
            own.peak_outflow = max(own.peak_outflow, trace[k - 1, 3], trace[k, 3])
            own.volume += (trace[k, 0] - trace[k - 1, 0]) * (trace[k, 3] + trace[k - 1, 3]) / 2
        own.width = trace[rows - 1, 4] if own.phase == COLLAPSED else 0.0


def simulate(cases: Array, rating: Array, level: float | Array, steps: int = STEPS) -> Array:
    """An `OUTCOME` for each case, in a flood that would peak at `level` if no water left it."""
    outcomes = np.zeros(len(cases), OUTCOME)
    _simulate(cases, rating, np.full(len(cases), level, dtype=float), steps, outcomes)
    return outcomes


def hydrograph(case: Case, rating: Array, level: float, steps: int = STEPS) -> dict[str, Array]:
    """The columns of `TRACE`, from the first overflow on."""
    trace = _empty_trace(steps)
    _, rows = _follow(case, rating, float(level), empty_load(steps), trace)
    return dict(zip(TRACE, trace[:rows].T, strict=True))
