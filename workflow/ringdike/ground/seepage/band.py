"""LU factors of a banded matrix whose band varies with the height of the mesh's columns.

The matrix is positive definite but for its upwind terms, so no rows are exchanged. That, and the
narrow parts of the band, make it about three times as fast as the general routine of LAPACK.
Newton's method checks every solution by its residual.
"""

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.support.compiled import compiled

_FAST = {"contract", "reassoc", "nsz"}
"""Not for a kernel that another calls: it exists twice, and the copies would round differently.
Which one runs depends on whether it was just compiled or came from the cache."""
_BLOCK, _CHUNK = 4, 16
uint = np.uint64  # an index without a sign needs no check for wrapping round


@compiled(fastmath={"contract"})
def factorise(
    diagonal: Array,
    first: Indices,
    second: Indices,
    upper: Array,
    lower: Array,
    reach: Indices,
    spare: Array,
) -> Array:
    """Row i holds the columns i − width to i + width. `upper` is at (first, second) and `lower`
    opposite it. No row up to k has an entry beyond column `reach[k]`.

    `spare` is empty, or earlier factors to overwrite: fresh memory is slow to come by.
    """
    count = len(diagonal)
    width = (reach - np.arange(count)).max() + _BLOCK
    shape = count + 2, 2 * width + 1  # the padding runs past the last row
    band = spare if spare.shape == shape else np.empty(shape)
    band.fill(0.0)
    band[:count, width] = diagonal
    for edge in range(len(first)):
        offset = second[edge] - first[edge]
        band[first[edge], width + offset] = upper[edge]
        band[second[edge], width - offset] = lower[edge]
    _eliminate(band.ravel(), 2 * width, width, reach, np.zeros((_BLOCK, width + _CHUNK)))
    return band


@compiled(fastmath={"contract"}, _nrt=False)
def _eliminate(a: Array, stride: int, origin: int, reach: Indices, pivots: Array) -> None:
    """Entry (i, j) is a[origin + i·stride + j]. Four pivot rows share one pass over a later row.
    They are copied and padded with zeros, so that the pass is all vector instructions."""
    count = len(reach)
    for k in range(0, count, _BLOCK):
        end = min(k + _BLOCK, count)
        last, top = reach[end - 1], origin + k * stride
        size = last + 1 - end
        padded = -(-size // _CHUNK) * _CHUNK
        for i in range(k, end):
            row = origin + i * stride
            for p in range(k, i):
                pivot = origin + p * stride
                factor = a[row + p] = a[row + p] / a[pivot + p]
                for j in range(p + 1, last + 1):
                    a[uint(row + j)] -= factor * a[uint(pivot + j)]
            for n in range(padded):
                pivots[i - k, n] = a[uint(row + end + n)] if n < size else 0.0
        if not size:
            continue
        r0, r1, r2, r3 = top + k, top + k + stride, top + k + 2 * stride, top + k + 3 * stride
        d0, d1, d2, d3 = 1 / a[r0], 1 / a[r1 + 1], 1 / a[r2 + 2], 1 / a[r3 + 3]
        u01, u02, u03, u12, u13, u23 = (
            a[r0 + 1],
            a[r0 + 2],
            a[r0 + 3],
            a[r1 + 2],
            a[r1 + 3],
            a[r2 + 3],
        )
        for i in range(end, last + 1):
            at = uint(origin + i * stride + k)
            f0 = a[at] * d0
            f1 = (a[at + uint(1)] - f0 * u01) * d1
            f2 = (a[at + uint(2)] - f0 * u02 - f1 * u12) * d2
            f3 = (a[at + uint(3)] - f0 * u03 - f1 * u13 - f2 * u23) * d3
            a[at], a[at + uint(1)], a[at + uint(2)], a[at + uint(3)] = f0, f1, f2, f3
            for n in range(uint(padded)):
                change = (
                    f0 * pivots[0, n] + f1 * pivots[1, n] + f2 * pivots[2, n] + f3 * pivots[3, n]
                )
                a[at + uint(_BLOCK) + n] -= change


@compiled(fastmath=_FAST)
def substitute(band: Array, reach: Indices, loads: Array) -> Array:
    """The solution for each row of `loads`."""
    count, width = len(reach), band.shape[1] // 2
    solutions = loads.copy()
    for x in solutions:
        start = 0
        for i in range(count):
            while reach[start] < i:
                start += 1
            x[i] -= _dot(band[i, width - i + start : width], x[start:i])
        for i in range(count - 1, -1, -1):
            known = _dot(band[i, width + 1 : width + 1 + reach[i] - i], x[i + 1 : reach[i] + 1])
            x[i] = (x[i] - known) / band[i, width]
    return solutions


@compiled(fastmath=_FAST, inline="always")
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total
