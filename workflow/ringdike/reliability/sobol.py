"""Sobol's points. They are kept on disk, since scipy.stats takes longer to import than a small ring
takes to combine."""

import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import numpy as np
import scipy
from scipy.special import ndtri

from ringdike.arrays import Array
from ringdike.support.cache import cache_for

_KEPT_BY = 64
"""A further dimension changes none of the earlier ones, so one file serves so many."""


def normal_points(log2_count: int, dimension: int) -> Array:
    """(points, dimension), standard normal, each in the middle of its cell."""
    cells = _cells(log2_count, _KEPT_BY * (dimension // _KEPT_BY + 1))[:, :dimension]
    return np.asarray(ndtri(cells + 0.5 / len(cells)))


@cache
def _cells(log2_count: int, dimension: int) -> Array:
    folder = cache_for(f"sobol-{scipy.__version__}")
    file = folder and folder / f"{log2_count}-{dimension}.npz"
    with suppress(Exception), np.load(str(file)) as kept:  # a damaged one fails its checksum
        return np.asarray(kept["cells"])
    from scipy.stats import qmc

    cells = qmc.Sobol(dimension, scramble=False).random_base2(log2_count)
    if file:
        with suppress(OSError):
            with tempfile.NamedTemporaryFile(dir=folder, delete=False) as scratch:
                np.savez(scratch, cells=cells)
            Path(scratch.name).replace(file)
    return np.asarray(cells)
