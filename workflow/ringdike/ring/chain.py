"""The hazard of a chain of stretches, given the flood and the common part of every variable.

Hazard is −ln(survival). Each stretch brings the hazard of its first cross-section and of the
outcrossings along it. A stretch that follows an equally weak one brings no new first
cross-section, so the overlap is given back; that is why cutting a stretch changes nothing. Across
a stronger stretch the overlap fades as fast as outcrossings would have added it, so strengthening
one never raises the total.
"""

import numpy as np

from ringdike.arrays import Array
from ringdike.ring.crossings import hazard_and_rate
from ringdike.support.compiled import compiled, kernel

_BLOCK = 64


@compiled(fastmath={"contract"})
def chain_hazard(
    pieces: Array,
    beta: Array,
    loading: Array,
    points: Array,
    start: Array,
    angle: Array,
    dutch: bool,
    enough: float,
) -> Array:
    """At each column of `points`, where the stretches' local β is `beta` + `loading` @ `points`.
    `start` and `angle` are positions and lengths along the chain, in radians turned. With `dutch`
    they are in independent cross-sections. A hazard may be cut short once it is `enough`."""
    count, samples = len(beta), points.shape[1]
    total, local = np.zeros(samples), np.empty(_BLOCK)
    hazards, rates = np.empty((count, _BLOCK)), np.empty((count, _BLOCK))
    weaker = np.empty((count, _BLOCK), dtype=np.int32)
    for first in range(0, samples, _BLOCK):
        size = min(_BLOCK, samples - first)
        own = total[first : first + size]
        for k in range(count):
            for s in range(size):
                local[s] = beta[k]
            for axis in range(len(points)):
                factor, along = loading[k, axis], points[axis, first : first + size]
                for s in range(size if factor else 0):
                    local[s] += factor * along[s]
            for s in range(size):
                hazard, rate = hazard_and_rate(pieces, local[s])
                hazards[k, s], rates[k, s] = hazard, hazard if dutch else rate
            _add_stretch(own, k, hazards, rates, weaker, start, angle)
            if k % 16 == 15 and own.min() > enough:
                break
    return total


@kernel
def chain_total(hazards: Array, rates: Array, start: Array, angle: Array) -> Array:
    """The same, from the hazard at one cross-section and for each radian, (stretches, samples)."""
    total, weaker = np.zeros(hazards.shape[1]), np.empty(hazards.shape, dtype=np.int32)
    for k in range(len(hazards)):
        _add_stretch(total, k, hazards, rates, weaker, start, angle)
    return total


@compiled(inline="always")
def _add_stretch(
    total: Array, k: int, hazards: Array, rates: Array, weaker: Array, start: Array, angle: Array
) -> None:
    """`weaker` points from each stretch to the last weaker one, which hides those between them."""
    for s in range(len(total)):
        hazard, rate, i = hazards[k, s], rates[k, s], k - 1
        if hazard == 0.0:
            weaker[k, s] = i
            continue
        added, floor_hazard, floor_rate = hazard + angle[k] * rate, 0.0, 0.0
        while i >= 0:
            j = np.uint32(i)
            gap, other = start[k] - start[j] - angle[j], hazards[j, s]
            if other >= hazard:
                added -= max(hazard - floor_hazard - gap * max(rate - floor_rate, 0.0), 0.0)
                break
            if other != 0.0:
                added -= max(other - floor_hazard - gap * max(rates[j, s] - floor_rate, 0.0), 0.0)
                floor_hazard, floor_rate = other, rates[j, s]
            i = weaker[j, s]
        weaker[k, s] = i
        total[s] += added
