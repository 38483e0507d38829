"""Flow through a row of even pieces of aquifer under a leaky cover, from the dike outwards.

Each piece is solved exactly, as in EM 1110-2-1913 and TAW (2004). Arrays have a row for each piece
or node, and then the shape of the samples.
"""

import numpy as np

from ringdike.arrays import Array, Number
from ringdike.support.compiled import compiled

OPEN = 1e30
"""The conductance of an end at which the aquifer meets free water."""
_kernel = compiled(_nrt=False)


def conductance(length: Number, transmissivity: Number, leakage: Number, end: float) -> Array:
    """From the first node outwards, with the conductance `end` beyond the last piece."""
    pieces = _stacked(transmissivity / leakage, np.expm1(-length / leakage))
    outwards = np.empty((pieces.shape[1] + 1, *pieces.shape[2:]))
    _sweep_inwards(_flat(pieces, 2), end, _flat(outwards, 1))
    return outwards[0]


def heads_behind(
    pieces: tuple[Number, Number, Number],
    end: float,
    entry: Number,
    river: Number,
    outside: Number = 0.0,
    drawn: Array | None = None,
) -> Array:
    """At each node, above the head at an open end. `pieces` are their lengths, transmissivities
    and leakage lengths.

    The river feeds the first node through the conductance `entry`. Each piece leaks towards its
    `outside` head, and `drawn` is taken from each node.
    """
    length, transmissivity, leakage = pieces
    own = transmissivity / leakage, np.expm1(-length / leakage), outside
    shape = np.broadcast(*own, entry, river, 0.0 if drawn is None else drawn[1:]).shape
    given, ends = _stacked(*own, shape=shape), _stacked(entry, river, shape=shape[1:])
    found = np.empty((3, shape[0] + 1, *shape[1:]))
    found[1] = 0.0 if drawn is None else -drawn
    _solve(_flat(given, 2), end, _flat(ends, 1), _flat(found, 2))
    return found[2]


def _stacked(*values: Number, shape: tuple[int, ...] | None = None) -> Array:
    found = np.empty((len(values), *(np.broadcast(*values).shape if shape is None else shape)))
    for i, value in enumerate(values):
        found[i] = value
    return found


def _flat(values: Array, kept: int) -> Array:
    return values.reshape(*values.shape[:kept], -1)


@_kernel
def _hyperbolic(change: float) -> tuple[float, float]:
    """tanh t and sech t, from exp(−t) − 1."""
    decay = 1 + change
    inverse = 1 / (1 + decay * decay)
    return -change * (1 + decay) * inverse, 2 * decay * inverse


@_kernel
def _sweep_inwards(pieces: Array, end: float, outwards: Array) -> None:
    """The conductance from each node outwards."""
    count, samples = pieces.shape[1:]
    for j in range(samples):
        outwards[count, j] = end
    for i in range(count - 1, -1, -1):
        for j in range(samples):
            own, beyond, tanh = pieces[0, i, j], outwards[i + 1, j], _hyperbolic(pieces[1, i, j])[0]
            outwards[i, j] = own * (beyond + own * tanh) / (own + beyond * tanh)


@_kernel
def _solve(pieces: Array, end: float, ends: Array, found: Array) -> None:
    """The flow from a node outwards is outwards · head − fed. Each piece's first two rows become
    the share of its first head that reaches its far end, and what the head there gains besides."""
    (count, samples), outwards, fed, heads = pieces.shape[1:], found[0], found[1], found[2]
    _sweep_inwards(pieces, end, outwards)
    for i in range(count - 1, -1, -1):
        for j in range(samples):
            own, outside = pieces[0, i, j], pieces[2, i, j]
            tanh, sech = _hyperbolic(pieces[1, i, j])
            inverse = 1 / (own + outwards[i + 1, j] * tanh)
            passed, beyond = own * sech * inverse, fed[i + 1, j] - outwards[i + 1, j] * outside
            fed[i, j] += passed * beyond + outwards[i, j] * outside
            pieces[0, i, j], pieces[1, i, j] = passed, tanh * inverse * beyond
    for j in range(samples):
        heads[0, j] = (ends[0, j] * ends[1, j] + fed[0, j]) / (ends[0, j] + outwards[0, j])
    for i in range(count):
        for j in range(samples):
            outside = pieces[2, i, j]
            heads[i + 1, j] = outside + pieces[0, i, j] * (heads[i, j] - outside) + pieces[1, i, j]
