"""The statistics that are computed here to spare the import of scipy.stats."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import stats

from ringdike.loads.diagnostics import trend


@pytest.mark.parametrize("digits", [0, 1, 6])
@pytest.mark.parametrize("size", [3, 20, 150])
def test_the_trend_equals_that_of_scipy(size, digits):
    rng = np.random.default_rng(size)
    years = 1900 + np.sort(rng.integers(0, 2 * size, size))
    maxima = (rng.gumbel(size=size) + years / 50).round(digits)
    test = stats.kendalltau(years, maxima, method="asymptotic")
    expected = test.statistic, test.pvalue, stats.theilslopes(maxima, years).slope
    assert trend(years, maxima) == pytest.approx(expected, rel=1e-10, nan_ok=True)


@pytest.mark.slow
def test_fitting_floods_loads_no_slow_library():
    code = "import sys, ringdike.stages.floods, ringdike.stages.flood_fits; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"scipy.stats", "scipy.optimize", "numba", "pandas"} & set(loaded)
