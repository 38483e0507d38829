"""What one search holds fixed, and the factor of safety of one of its trials."""

from math import inf
from typing import NamedTuple

from ringdike.arrays import Array
from ringdike.ground.slope.drawdown import fill_before
from ringdike.ground.slope.equilibrium import Rule, solve, solve_stages
from ringdike.ground.slope.forces import fill_forces
from ringdike.ground.slope.frame import Frame, Wetness
from ringdike.ground.slope.interslice import SOLVED
from ringdike.ground.slope.kernels import merged
from ringdike.ground.slope.soils import DRAINED_ROWS
from ringdike.ground.slope.surfaces import Circle, Surface
from ringdike.ground.slope.table import RADIUS, fill_wet_table

SHORTEST = 2e-3  # chord, as a share of the section's height
UNDRIVEN = 1e300  # an admissible slip with an infinite factor; inf marks the inadmissible
ROUGH_SLICES = 12


class Task(NamedTuple):
    """One sample, the limits of the search as distances along the ground, and scratch arrays."""

    rule: Rule
    wetness: Wetness
    soils: Array
    coefficients: Array
    entry: tuple[float, float]
    exit: tuple[float, float]
    min_depth: float
    table: Array
    before: Array | None
    wet: Array
    forces: Array
    arms: Array
    tried: Array  # (1,)


class Found(NamedTuple):
    """A surface that faces +x, with its ends as distances along the ground."""

    factor: float
    surface: Surface
    entry: float
    exit: float


NOTHING = Found(inf, Circle(0.0, 0.0, 0.0), 0.0, 0.0)


@merged
def factor_of_trial(
    frame: Frame, task: Task, before: Array | None, x: float, y: float, n: int
) -> float:
    """The factor of the slices in the task's table. A polyline must be in full equilibrium.

    `before` is the task's own: only of an argument can numba tell beforehand that it is None.
    """
    task.tried[0] += 1
    ordinary, half_sine, soil_count, seismic, has_daily = task.rule
    table, wet, forces, soils = task.table, task.wet, task.forces, task.soils
    arms, modes, has_arc = task.arms, task.coefficients, task.arms[RADIUS] > 0
    if len(soils) > DRAINED_ROWS:
        fill_wet_table(frame, task.wetness, x, y, n, table, wet)
    if before is None:
        fill_forces(table, wet, n, soil_count, seismic, has_daily, soils, modes, forces)
        factor, _, state = solve(ordinary, half_sine, table, n, arms, seismic, forces, has_arc)
    else:
        fill_before(frame, task.wetness, x, y, n, table, wet, arms, before)
        factor, _, state = solve_stages(
            task.rule, table, before, wet, n, arms, soils, modes, forces, has_arc
        )
    return min(factor, UNDRIVEN) if has_arc or state == SOLVED else inf
