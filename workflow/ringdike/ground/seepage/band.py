"""LU factors of a banded matrix whose band varies with the height of the mesh's columns.

The matrix is positive definite but for its upwind terms, so no rows are exchanged. That, and the
narrow parts of the band, make it about three times as fast as the general routine of LAPACK.
Newton's method checks every solution by its residual.
"""

from typing import NamedTuple

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.support.compiled import compiled, kernel

_FAST = {"contract", "reassoc", "nsz"}
"""Not for a kernel that another calls: it exists twice, and the copies would round differently.
Which one runs depends on whether it was just compiled or came from the cache."""
_BLOCK, _CHUNK = 4, 16
uint = np.uint64  # an index without a sign needs no check for wrapping round


class Band(NamedTuple):
    """No row up to i has an entry beyond column `reach[i]`. Row i is kept from column `start[i]`
    to `last[i]`, and entry (i, j) lies at `origin[i]` + j. Edge e stands for the entry
    (`first[e]`, `second[e]`) above the diagonal, and for the one opposite it."""

    first: Indices
    second: Indices
    reach: Indices
    start: Indices
    last: Indices
    origin: Indices

    @classmethod
    def of(cls, first: Indices, second: Indices, count: int) -> "Band":
        """`first` ascends."""
        rows, reach = np.arange(count), np.arange(count)
        np.maximum.at(reach, first, second)
        np.maximum.accumulate(reach, out=reach)
        last = reach[np.minimum(rows // _BLOCK * _BLOCK + _BLOCK - 1, count - 1)]
        start = np.searchsorted(last, rows)
        return cls(first, second, reach, start, last, np.cumsum(last + 1 - start) - last - 1)


class Factors:
    """Of one matrix after another. Only the part behind the first entry that has changed is
    eliminated again, which gives the same bits as eliminating all of it."""

    def __init__(self, band: Band) -> None:
        self.band = band
        self._values = np.empty(band.origin[-1] + len(band.origin) + _CHUNK)
        self._values[-_CHUNK:] = 0.0  # the padding runs past the last row
        self._pivots = np.empty((_BLOCK, (band.last - band.start).max() + _CHUNK))
        self._matrix: tuple[Array, Array] | None = None

    def update(self, diagonal: Array, across: Array) -> None:
        """The two rows of `across` hold each edge's upper and lower entry."""
        band, kept = self.band, self._unchanged(diagonal, across) // _BLOCK * _BLOCK
        _enter(self._values, *band, diagonal, across, kept)
        _eliminate(self._values, band.origin, band.last, self._pivots, kept)
        self._matrix = diagonal, across

    def solve(self, loads: Array) -> Array:
        """`loads` is one column, or several."""
        rows = np.array(loads.T, order="C", ndmin=2)
        _substitute(self._values, self.band.origin, self.band.reach, rows)
        return rows.T.reshape(loads.shape)

    def _unchanged(self, diagonal: Array, across: Array) -> int:
        """So many rows and columns."""
        if self._matrix is None:
            return 0
        nodes = np.flatnonzero(diagonal != self._matrix[0])[:1]
        edges = np.flatnonzero((across != self._matrix[1]).any(axis=0))[:1]
        return int(min([len(diagonal), *nodes, *self.band.first[edges]]))


@kernel
def _enter(
    a: Array,
    first: Indices,
    second: Indices,
    reach: Indices,
    start: Indices,
    last: Indices,
    origin: Indices,
    diagonal: Array,
    across: Array,
    kept: int,
) -> None:
    """The matrix, but for its first `kept` rows and columns."""
    for i in range(kept, len(diagonal)):
        begin = max(start[i], kept)
        at = uint(origin[i] + begin)
        for n in range(uint(last[i] + 1 - begin)):
            a[at + n] = 0.0
        a[origin[i] + i] = diagonal[i]
    for edge in range(len(first)):
        i, j = first[edge], second[edge]
        if i >= kept:
            a[uint(origin[uint(i)] + j)] = across[0, edge]
            a[uint(origin[uint(j)] + i)] = across[1, edge]


@compiled(fastmath={"contract"}, _nrt=False)
def _eliminate(a: Array, origin: Indices, lasts: Indices, pivots: Array, kept: int) -> None:
    """Four pivot rows share one pass over a later row. They are copied and padded with zeros, so
    that the pass is all vector instructions. The first `kept` rows and columns are factors
    already, and only act on the others."""
    count = len(origin)
    for k in range(0, count, _BLOCK):
        end, last, is_new = min(k + _BLOCK, count), lasts[k], k >= kept
        if last < kept:
            continue
        begin = max(end, kept)
        size = last + 1 - begin
        padded = -(-size // _CHUNK) * _CHUNK
        for i in range(k, end):
            row = origin[i]
            for p in range(k, i if is_new else k):
                pivot = origin[p]
                factor = a[row + p] = a[row + p] / a[pivot + p]
                for j in range(p + 1, last + 1):
                    a[uint(row + j)] -= factor * a[uint(pivot + j)]
            for n in range(padded):
                pivots[i - k, n] = a[uint(row + begin + n)] if n < size else 0.0
        if not size:
            continue
        r0, r1, r2, r3 = origin[k] + k, origin[k + 1] + k, origin[k + 2] + k, origin[k + 3] + k
        d0, d1, d2, d3 = 1 / a[r0], 1 / a[r1 + 1], 1 / a[r2 + 2], 1 / a[r3 + 3]
        u01, u02, u03 = a[r0 + 1], a[r0 + 2], a[r0 + 3]
        u12, u13, u23 = a[r1 + 2], a[r1 + 3], a[r2 + 3]
        for i in range(begin, last + 1):
            at, rest = uint(origin[uint(i)] + k), uint(origin[uint(i)] + begin)
            f0, f1, f2, f3 = a[at], a[at + uint(1)], a[at + uint(2)], a[at + uint(3)]
            if is_new:
                f0 = f0 * d0
                f1 = (f1 - f0 * u01) * d1
                f2 = (f2 - f0 * u02 - f1 * u12) * d2
                f3 = (f3 - f0 * u03 - f1 * u13 - f2 * u23) * d3
                a[at], a[at + uint(1)], a[at + uint(2)], a[at + uint(3)] = f0, f1, f2, f3
            for n in range(uint(padded)):
                change = (
                    f0 * pivots[0, n] + f1 * pivots[1, n] + f2 * pivots[2, n] + f3 * pivots[3, n]
                )
                a[rest + n] -= change


@compiled(fastmath=_FAST)
def _substitute(a: Array, origin: Indices, reach: Indices, loads: Array) -> None:
    """Each row of `loads` becomes its solution."""
    for x in loads:
        start = 0
        for i in range(len(reach)):
            while reach[start] < i:
                start += 1
            x[i] -= _dot(a[origin[i] + start : origin[i] + i], x[start:i])
        for i in range(len(reach) - 1, -1, -1):
            at, end = origin[i], reach[i] + 1
            x[i] = (x[i] - _dot(a[at + i + 1 : at + end], x[i + 1 : end])) / a[at + i]


@compiled(fastmath=_FAST, inline="always")
def _dot(a: Array, b: Array) -> float:
    total = 0.0
    for j in range(len(a)):
        total += a[j] * b[j]
    return total
