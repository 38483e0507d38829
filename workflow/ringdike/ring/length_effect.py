"""From a cross-section to a length of dike.

Each variable is a part common to the ring plus a local random field. Given the common part, the
limit state is a unit vector that turns as one walks along the dike, and failures begin at Rice's
outcrossing rate, exp(−β²/2) / 2π for each radian turned.
"""

import numpy as np
from scipy.special import log_ndtr, ndtr

from ringdike.arrays import Array, Number
from ringdike.ring.crossings import PIECES, first_crossings


def length_of(vectors: Array) -> Array:
    """Along the last axis."""
    return np.asarray(np.sqrt(np.einsum("...i,...i", vectors, vectors)))


def split(alpha: Array, rho_x: Array, distance: Array) -> tuple[Array, Array, Array]:
    """The common and the local part of α, and the radians that the local part turns per metre."""
    local = alpha * np.sqrt(1 - rho_x)
    turning = np.sqrt(2) * length_of(local / distance) / np.maximum(length_of(local), 1e-150)
    return alpha * np.sqrt(rho_x), local, turning


def stretch_probability(beta: Array, common: Array, angle: Number) -> Array:
    """Failure anywhere on a uniform stretch. `common` is the length of α's common part."""
    given = np.empty((3, *np.broadcast(beta, common, angle).shape))
    given[0], given[1], given[2] = beta, common, angle
    further = first_crossings(PIECES, *given.reshape(3, -1)).reshape(given.shape[1:])
    return np.asarray(np.minimum(ndtr(-given[0]) + further, 1.0))


def dutch_probability(beta: Array, further: Number) -> Array:
    """Failure of any of N = 1 + `further` independent cross-sections."""
    return -np.expm1((1 + further) * log_ndtr(beta))
