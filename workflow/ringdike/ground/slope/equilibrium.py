"""The factor of safety of given slices, for many samples at once."""

from copy import copy
from math import inf
from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.errors import InputError
from ringdike.ground.slope import drawdown, moments
from ringdike.ground.slope.forces import FORCE_ROWS, fill_forces
from ringdike.ground.slope.interslice import SOLVED, solve_interslice
from ringdike.ground.slope.kernels import kernel
from ringdike.ground.slope.model import Slope
from ringdike.ground.slope.slices import Slices
from ringdike.ground.slope.soils import DRAINED_ROWS, TAN_PHI, Soils
from ringdike.ground.slope.stack import Stack
from ringdike.ground.slope.surfaces import Circle, Polyline, UpliftVan
from ringdike.ground.slope.table import (
    COS,
    LOAD,
    PASSIVE_RADIUS,
    POND_BEFORE,
    POND_DRIVE,
    RADIUS,
    SIN,
)

METHODS = ("ordinary", "bishop", "spencer", "morgenstern_price", "uplift_van")
SHAPES_OF_METHOD: dict[str, tuple[type, ...]] = {
    "ordinary": (Circle,),
    "bishop": (Circle,),
    "spencer": (Circle, UpliftVan, Polyline),
    "morgenstern_price": (Circle, UpliftVan, Polyline),
    "uplift_van": (Circle, UpliftVan),
}


class Equilibrium(NamedTuple):
    """Per sample: F, the λ of the forces between slices, and how they were found.

    `state` is SOLVED, or for Spencer and Morgenstern–Price FRICTION_REDUCED or MOMENTS_ONLY.
    """

    factor: Array
    inclination: Array
    state: Indices

    @property
    def fell_back(self) -> Array:
        return self.state != SOLVED


class Rule(NamedTuple):
    """A method and what it needs to know of the slope.

    `half_sine` is None without shear between slices, so that numba compiles those methods apart.
    """

    ordinary: bool
    half_sine: bool | None
    soil_count: int
    seismic: float
    has_daily: bool


def factor_of_safety(
    slices: Slices, soils: Soils, coefficients: Array | None = None, method: str = "bishop"
) -> Array:
    """Factor of safety of each sample: inf if nothing drives the slip, 0 if nothing holds it."""
    return solve_equilibrium(slices, soils, coefficients, method).factor


def bishop(slices: Slices, soils: Soils, coefficients: Array | None = None) -> Array:
    return solve_equilibrium(slices, soils, coefficients, "bishop").factor


def solve_equilibrium(
    slices: Slices, soils: Soils, coefficients: Array | None = None, method: str = "bishop"
) -> Equilibrium:
    """The factors of safety, and for which samples the method had to fall back."""
    tables = sample_tables(soils, coefficients, slices.soil_count, slices.mode_count)
    return solve_tables(slices, *tables, method)


def solve_tables(
    slices: Slices, values: Array, weights: Array, method: str, scales: Array | None = None
) -> Equilibrium:
    """`scales` (n_samples, 2) multiply the forces of the sheets, and the horizontal loads."""
    which = np.zeros(len(weights) if len(values) == 1 else len(values), dtype=np.int64)
    return solve_stack(Stack([slices]), which, values, weights, method, scales)


def solve_stack(
    stack: Stack,
    which: Indices,
    values: Array,
    weights: Array,
    method: str,
    scales: Array | None = None,
) -> Equilibrium:
    """Each sample on the slip with its number in `which`. Too few values or weights repeat."""
    rule = rule_of(method, stack.slips[0].slope)._replace(soil_count=stack.soil_count)
    if not all(isinstance(own.surface, SHAPES_OF_METHOD[method]) for own in stack.slips):
        raise InputError(f"{method} cannot analyse this shape of slip: use spencer")
    count, tables, parts = len(which), stack.tables, None
    result = Equilibrium(np.empty(count), np.empty(count), np.empty(count, dtype=np.int8))
    wet, before = (stack.wet, stack.before) if values.shape[1] > DRAINED_ROWS else (tables, None)
    forces = np.empty((FORCE_ROWS, tables.shape[2]))
    if scales is not None:
        scales = np.array(np.broadcast_to(scales, (count, 2)), float, order="C")
        tables, before, parts = tables.copy(), copy(before), stack.load_parts
    slips = which, stack.counts, tables, before, wet, stack.arms
    _solve_samples(*rule, *slips, values, weights, scales, parts, forces, *result)
    return result


def rule_of(method: str, slope: Slope) -> Rule:
    if method not in METHODS:
        raise InputError(f"no method of slices is named {method!r}: use {', '.join(METHODS)}")
    if method == "ordinary" and slope.drawdown:
        raise InputError(
            "the ordinary method cannot analyse a drawdown, since its stresses under free water "
            "are far too low: use bishop or spencer"
        )
    half_sine = {"spencer": False, "morgenstern_price": True}.get(method)
    facts = slope.section.soil_count, float(slope.seismic), slope.daily_water is not None
    return Rule(method == "ordinary", half_sine, *facts)


def toe_m_alpha(slices: Slices, soils: Soils, factor: float) -> float:
    """The least m_α, before its floor, where the base rises; 1 if it nowhere does. One sample."""
    sine, cosine = slices.table[SIN, :-1], slices.table[COS, :-1]
    tan_phi = soils.table()[0, TAN_PHI, slices.base_soil]
    m_alpha = cosine + sine * tan_phi / max(factor, 1e-9)
    return float(m_alpha[sine * tan_phi < 0].min(initial=1.0))


def sample_tables(
    soils: Soils, coefficients: Array | None, soil_count: int, mode_count: int
) -> tuple[Array, Array]:
    """Soil values and mode coefficients, each with a row per sample or one row for all."""
    values = soils.table()
    if values.shape[2] < soil_count:
        raise InputError(f"the section has {soil_count} soils, the values only {values.shape[2]}")
    if coefficients is None:
        return values, np.zeros((1, mode_count))
    weights = np.array(coefficients, dtype=float, order="C", ndmin=2)
    if weights.shape[1:] != (mode_count,) or not np.isfinite(weights).all():
        raise InputError(f"each sample needs {mode_count} finite coefficients, one per head mode")
    if len(values) != len(weights) and 1 not in (len(values), len(weights)):
        raise InputError("soil values and coefficients differ in their number of samples")
    return values, weights


@kernel
def _solve_samples(
    ordinary: bool,
    half_sine: bool | None,
    soil_count: int,
    seismic: float,
    has_daily: bool,
    which: Indices,
    counts: Indices,
    tables: Array,
    befores: Array | None,
    wets: Array,
    all_arms: Array,
    values: Array,
    weights: Array,
    scales: Array | None,
    parts: Array | None,
    forces: Array,
    factors: Array,
    inclinations: Array,
    states: Indices,
) -> None:
    """What is None is left out when numba compiles this, and so costs an ordinary slope nothing."""
    for i in range(len(factors)):
        k, soils, modes = which[i], values[i % len(values)], weights[i % len(weights)]
        n, table, wet, arms = counts[k], tables[k], wets[k], all_arms[k]
        if scales is not None and parts is not None:
            _scale_loads(parts[k, 0], scales[i], n, table)
            if befores is not None:
                _scale_loads(parts[k, 1], scales[i], n, befores[k])
        if befores is None:
            fill_forces(table, wet, n, soil_count, seismic, has_daily, soils, modes, forces)
            solution = solve(ordinary, half_sine, table, n, arms, seismic, forces, True)
        else:
            rule, before = Rule(ordinary, half_sine, soil_count, seismic, has_daily), befores[k]
            solution = solve_stages(rule, table, before, wet, n, arms, soils, modes, forces, True)
        factors[i], inclinations[i], states[i] = solution


@kernel
def _scale_loads(parts: Array, scales: Array, n: int, table: Array) -> None:
    for row in range(parts.shape[1]):
        for i in range(n):
            varied = scales[0] * parts[1, row, i] + scales[1] * parts[2, row, i]
            table[LOAD + row, i] = parts[0, row, i] + varied


@kernel
def solve_stages(
    rule: Rule,
    table: Array,
    before: Array,
    wet: Array,
    n: int,
    arms: Array,
    soils: Array,
    modes: Array,
    forces: Array,
    thorough: bool,
) -> tuple[float, float, int]:
    """F and λ of the lower of a drawdown's last two stages, and the worst state of all three."""
    ordinary, half_sine, soil_count, seismic, has_daily = rule
    lowest, inclination, worst, pond = inf, 0.0, 0, arms[POND_DRIVE]
    for stage in range(1, 4):
        own, quake = table, seismic
        if stage == 1:
            own, quake, arms[POND_DRIVE] = before, 0.0, arms[POND_BEFORE]
        if stage < 3:
            fill_forces(own, wet, n, soil_count, quake, has_daily, soils, modes, forces)
        if stage == 2:
            drawdown.undrain(table, wet, n, soils, forces)
        factor, tilt, state = solve(ordinary, half_sine, own, n, arms, quake, forces, thorough)
        worst, arms[POND_DRIVE] = max(worst, state), pond
        if state != SOLVED and not thorough:
            return factor, tilt, state
        if stage > 1 and factor < lowest:
            lowest, inclination = factor, tilt
        k = 1 / max(factor, 1e-6)
        if stage == 1:
            drawdown.consolidate(before, n, soils, k, tilt, forces)
        elif stage == 2 and not drawdown.drain(table, n, soils, seismic, k, tilt, forces):
            break
    return lowest, inclination, worst


@kernel
def solve(
    ordinary: bool,
    half_sine: bool | None,
    table: Array,
    n: int,
    arms: Array,
    seismic: float,
    forces: Array,
    thorough: bool,
) -> tuple[float, float, int]:
    """F, λ and state of the first `n` slices."""
    if half_sine is not None:
        circular = arms[RADIUS] > 0 and arms[PASSIVE_RADIUS] == 0
        return solve_interslice(table, n, circular, half_sine, seismic, forces, thorough)
    if ordinary:
        return moments.ordinary(table, n, arms[RADIUS], seismic, forces), 0.0, SOLVED
    if arms[PASSIVE_RADIUS] > 0:
        return moments.uplift_van(table, n, arms, seismic, forces), 0.0, SOLVED
    return moments.bishop(table, n, arms[RADIUS], forces), 0.0, SOLVED
