import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from ringdike.response.monotone import MonotoneCubic


def test_it_equals_scipys_on_rough_and_on_flat_data():
    rng = np.random.default_rng(1)
    for _ in range(300):
        x = rng.uniform(0.1, 2, rng.integers(3, 10)).cumsum()
        y = rng.normal(size=(len(x), 4)).round(rng.integers(0, 3))
        at = np.r_[x, rng.uniform(x[0] - 1, x[-1] + 1, 9)]
        theirs = PchipInterpolator(x, y)(at)
        assert MonotoneCubic(x, y[:, 0])(at) == pytest.approx(theirs[:, 0], abs=1e-9)
        assert MonotoneCubic(x, y)(at[-1]) == pytest.approx(theirs[-1], abs=1e-9)
