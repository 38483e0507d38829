"""The sums over a network's edges that each of Newton's steps needs."""

import numpy as np

from ringdike.arrays import Array, Indices
from ringdike.support.compiled import kernel

uint = np.uint64  # an index without a sign needs no check for wrapping round


@kernel
def add_flows(
    first: Indices,
    second: Indices,
    source: Indices,
    conductance: Array,
    drop: Array,
    potential: Array,
    saturation: Array,
    sums: Array,
) -> None:
    """The two rows of `sums` get the flows along the edges that begin and that end at each node."""
    for edge in range(len(first)):
        a, b = uint(first[edge]), uint(second[edge])
        driving = potential[a] - potential[b] + saturation[uint(source[edge])] * drop[edge]
        sums[0, a] += conductance[edge] * driving
        sums[1, b] += conductance[edge] * driving


@kernel
def add_slopes(
    first: Indices,
    second: Indices,
    source: Indices,
    conductance: Array,
    gravity: Array,
    dry: Array,
    held: Array,
    sums: Array,
    across: Array,
) -> None:
    """The same for the flows' derivatives to the node's own potential. `gravity` is what a dry
    source adds to them. The rows of `across` become the matrix's upper and lower entries."""
    for edge in range(len(first)):
        a, b = uint(first[edge]), uint(second[edge])
        by_first = by_second = conductance[edge]
        if dry[uint(source[edge])]:
            if source[edge] == first[edge]:
                by_first += gravity[edge]
            else:
                by_second -= gravity[edge]
        sums[0, a] += by_first
        sums[1, b] += by_second
        if not (held[a] or held[b]):
            across[0, edge], across[1, edge] = -by_second, -by_first
