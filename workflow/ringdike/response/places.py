"""Arrays with a row for each place in a cross-section, and then the shape of the samples."""

from collections.abc import Iterable

import numpy as np

from ringdike.arrays import Array, Indices, Number
from ringdike.support.compiled import compiled


def shape_of(*values: Number) -> tuple[int, ...]:
    shapes = {getattr(value, "shape", ()) for value in values} - {()}
    return shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes) if shapes else ()


def column(places: Iterable[Number], shape: tuple[int, ...]) -> Array:
    """With a single column, unless a place differs between the samples."""
    places = list(places)
    if not shape_of(*places):
        return np.array(places, dtype=float).reshape(-1, *[1] * len(shape))
    found = np.empty((len(places), *shape))
    for i, place in enumerate(places):
        found[i] = place
    return found


def in_order(places: Array) -> tuple[Array, Indices]:
    """The places sorted, without those that repeat one in every sample, and the row of each."""
    flat = np.ascontiguousarray(places).reshape(len(places), -1)
    found, rows = np.empty_like(flat), np.empty(flat.shape, dtype=np.int64)
    count = _sort(flat, found, rows, np.empty((2, len(flat)), dtype=np.int64))
    return found[:count].reshape(count, *places.shape[1:]), rows.reshape(places.shape)


@compiled(_nrt=False)
def _sort(places: Array, found: Array, rows: Indices, scratch: Indices) -> int:
    """By insertion, from the order of the last sample, which is nearly right."""
    (count, samples), order, kept = places.shape, scratch[0], scratch[1]
    for i in range(count):
        order[i], kept[i] = i, i == 0
    for j in range(samples):
        for i in range(1, count):
            own, k = order[i], i
            while k and (places[order[k - 1], j], order[k - 1]) > (places[own, j], own):
                order[k], k = order[k - 1], k - 1
            order[k] = own
        for i in range(count):
            found[i, j], rows[order[i], j] = places[order[i], j], i
            kept[i] |= i and found[i, j] != found[i - 1, j]
    last = -1
    for i in range(count):
        last += kept[i]
        for j in range(samples * kept[i]):
            found[last, j] = found[i, j]
        kept[i] = last
    for i in range(count):
        for j in range(samples):
            rows[i, j] = kept[rows[i, j]]
    return last + 1


def rows_of(values: Array, rows: Indices) -> Array:
    """The rows may differ between the samples."""
    if rows.size == len(rows):
        return values[rows.ravel()]
    samples = np.arange(values[0].size).reshape(values.shape[1:])
    return values.ravel()[rows * samples.size + samples]
