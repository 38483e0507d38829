import numpy as np
import pytest
from helpers.builders import equally_correlated_series
from scipy import integrate, stats
from scipy.special import ndtr, ndtri

from ringdike.reliability.bivariate import both_fail
from ringdike.reliability.systems import ditlevsen_bounds, hohenbichler_series


@pytest.mark.parametrize("rho", [-0.6, 0.0, 0.4, 0.999])
@pytest.mark.parametrize(("first", "second"), [(0, 0), (-1, 2), (2, 2), (3, 0), (4, 4.5)])
def test_both_fail_equals_the_integral(first, second, rho):
    def integrand(u):
        return stats.norm.pdf(u) * ndtr((rho * u - second) / np.sqrt(1 - rho**2))

    exact = integrate.quad(integrand, first, 12, epsabs=0, points=[max(first, second)])[0]
    assert both_fail(first, second, rho) == pytest.approx(exact, rel=1e-6, abs=1e-17)


@pytest.mark.parametrize("count", [2, 10, 100, 1000])
@pytest.mark.parametrize("rho", [0.1, 0.5, 0.95])
def test_hohenbichler_on_equally_correlated_elements(count, rho):
    beta, _ = hohenbichler_series(np.full(count, 4.0), np.full((count, 1), np.sqrt(rho)))
    exact = -ndtri(equally_correlated_series(4.0, rho, count))
    assert beta == pytest.approx(exact, abs=1e-6 if count == 2 else 0.05)


@pytest.mark.parametrize("seed", range(5))
def test_ditlevsen_brackets_a_sampled_system(seed):
    rng = np.random.default_rng(seed)
    beta, alpha = np.sort(rng.uniform(1.5, 2.5, 6)), rng.normal(0.5, 1, (6, 4))
    alpha /= np.linalg.norm(alpha, axis=1, keepdims=True)
    pairs = both_fail(beta[:, None], beta, alpha @ alpha.T)
    lower, upper = ditlevsen_bounds(ndtr(-beta), pairs, pairs)
    sampled = (rng.standard_normal((400_000, 4)) @ alpha.T < -beta).any(axis=1).mean()
    assert ndtr(-beta[0]) < lower < sampled + 0.001
    assert sampled - 0.001 < upper < ndtr(-beta).sum()
