"""Given its β, the hazard of a cross-section and the rate at which failures begin beside it.

Both are asked for many millions of times, so they are cubic pieces, good to a part in a million.
"""

import math

import numpy as np
from scipy.special import log_ndtr

from ringdike.arrays import Array
from ringdike.support.compiled import compiled

_LOWEST, _HIGHEST, _STEPS_PER_UNIT = -8.0, 12.0, 96
_NODES = np.linspace(-9, 9, 73)
_WEIGHTS = np.exp(-(_NODES**2) / 2) * (_NODES[1] - _NODES[0]) / np.sqrt(2 * np.pi)


def _pieces() -> Array:
    """For each step of β, four coefficients of the hazard and four of the rate. The last is nil."""
    beta = np.linspace(_LOWEST, _HIGHEST, int(_HIGHEST - _LOWEST) * _STEPS_PER_UNIT + 1)
    hazard = -log_ndtr(beta)
    rate = np.exp(hazard - beta**2 / 2) / (2 * np.pi)
    mills = rate * np.sqrt(2 * np.pi)
    columns = []
    for value, slope in ((hazard, -mills), (rate, -rate * (beta + mills))):
        rise, left, right = np.diff(value), *(s / _STEPS_PER_UNIT for s in (slope[:-1], slope[1:]))
        columns += [value[:-1], left, 3 * rise - 2 * left - right, left + right - 2 * rise]
    return np.vstack([np.stack(columns, axis=1), np.zeros(8)])


PIECES = _pieces()


@compiled(inline="always")
def hazard_and_rate(pieces: Array, beta: float) -> tuple[float, float]:
    """−ln Φ(β), and Rice's outcrossings for each radian, given survival so far."""
    place = ((max(beta, _LOWEST) if beta < _HIGHEST else _HIGHEST) - _LOWEST) * _STEPS_PER_UNIT
    i = np.uint32(place)
    t = place - i
    return (
        pieces[i, 0] + t * (pieces[i, 1] + t * (pieces[i, 2] + t * pieces[i, 3])),
        pieces[i, 4] + t * (pieces[i, 5] + t * (pieces[i, 6] + t * pieces[i, 7])),
    )


@compiled(fastmath={"contract"})
def first_crossings(pieces: Array, beta: Array, common: Array, angle: Array) -> Array:
    """The chance that each stretch holds at its first cross-section but fails further on: the
    expected outcrossings, times the share of them that are the first. The nodes over the common
    part follow the limit state, so the integrand stays smooth however small a part is."""
    found = np.empty(len(beta))
    for k in range(len(beta)):
        local, first = math.sqrt(max(1 - common[k] ** 2, 0.0)), 0.0
        for j in range(len(_NODES)):
            x = angle[k] * hazard_and_rate(pieces, local * beta[k] - common[k] * _NODES[j])[1]
            if x < 0.03:
                first += _WEIGHTS[j] * (1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24 - x / 120))))
            else:
                first += _WEIGHTS[j] * (1 - math.exp(-x)) / x
        found[k] = first * local * angle[k] * math.exp(-(beta[k] ** 2) / 2) / (2 * math.pi)
    return found


@compiled(fastmath={"contract"})
def add_hazards(
    pieces: Array,
    totals: Array,
    which: Array,
    beta: Array,
    levels: Array,
    water: Array,
    breach_probability: float,
) -> None:
    """Each case has, at each `water` level, the sum and the largest of some hazards of failure.
    It gets one more: of the breach whose β at the `levels` is that row of `beta` `which` it has."""
    hazards, step = np.empty((len(beta), len(water))), 0
    for j in range(len(water)):
        while step > 0 and water[j] < levels[step]:
            step -= 1
        while step < len(levels) - 1 and water[j] >= levels[step + 1]:
            step += 1
        above = min(step + 1, len(levels) - 1)
        t = max(water[j] - levels[step], 0.0) / (levels[above] - levels[step] or np.inf)
        for i in range(len(beta)):
            own = beta[i, step] + t * (beta[i, above] - beta[i, step])
            hazards[i, j] = hazard_and_rate(pieces, own)[0]
            if breach_probability < 1:
                fails = -math.expm1(-hazards[i, j]) / breach_probability
                hazards[i, j] = -math.log1p(-min(fails, 1 - 1e-15))
    for case in range(len(which)):
        added, summed, largest = hazards[which[case]], totals[case, 0], totals[case, 1]
        for j in range(len(water)):
            summed[j] += added[j]
            largest[j] = max(largest[j], added[j])


@compiled(fastmath={"contract"})
def log_none_shows(
    pieces: Array, values: Array, margins: Array, luck: Array, noticed: float
) -> Array:
    """For each value, Σ ln(1 − noticed·Φ((value − margin) / luck))."""
    found = np.zeros(len(values))
    for k in range(len(margins)):
        scale = 1 / max(luck[k], 1e-9)
        for j in range(len(values)):
            beta = (margins[k] - values[j]) * scale
            if beta > 9.0:
                continue
            hazard = hazard_and_rate(pieces, beta)[0]
            found[j] += -hazard if noticed == 1 else math.log1p(noticed * math.expm1(-hazard))
    return found
