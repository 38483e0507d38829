import numpy as np
import pytest
from scipy import stats
from scipy.special import ndtr

from ringdike.errors import InputError
from ringdike.reliability import distributions as laws
from ringdike.reliability.moments import by_moments, moments
from ringdike.reliability.problem import RandomModel

U = np.array([-8, -5, -1, 0, 0.5, 5, 8.0])


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (laws.Gev(2, 3), stats.gumbel_r(2, 3)),
        (laws.Gev(2, 3, 0.2), stats.genextreme(-0.2, 2, 3)),
        (laws.Gev(2, 3, -0.3), stats.genextreme(0.3, 2, 3)),
        (laws.Weibull(2, 1.5), stats.weibull_min(1.5, 0, 2)),
        (by_moments("exponential", 2, 2), stats.expon(0, 2)),
        (laws.Pearson3(4, 2, 1), stats.gamma(4)),
        (laws.Uniform(0, 3), stats.uniform(0, 3)),
        (laws.Triangular(0, 1, 4), stats.triang(0.25, 0, 4)),
        (laws.Beta(2, 5), stats.beta(2, 5)),
        (by_moments("normal", 0, 1, low=1), stats.truncnorm(1, np.inf)),
        (by_moments("normal", 0, 1, low=7, high=9), stats.truncnorm(7, 9)),
    ],
)
def test_both_tails_match_scipy_to_beta_8(ours, theirs):
    expected = np.where(U < 0, theirs.ppf(ndtr(U)), theirs.isf(ndtr(-U)))
    if theirs.dist.name == "truncnorm":  # scipy loses its far tail; the exact one is simple
        above = ndtr(-theirs.b) + (ndtr(-theirs.a) - ndtr(-theirs.b)) * ndtr(-U)
        expected = stats.norm.isf(above)
    assert ours.from_normal(U) == pytest.approx(expected, rel=1e-7, abs=1e-14)


@pytest.mark.parametrize(
    ("family", "options"),
    [
        *((family, {}) for family in ("normal", "lognormal", "gumbel", "weibull", "exponential")),
        *((family, {"shape": 4}) for family in ("lognormal", "weibull")),
        *(("gev", {"shape": shape}) for shape in (-0.3, 0, 0.2)),
        *(("pearson3", {"shape": shape}) for shape in (-1, 0, 0.005, 2)),
        ("uniform", {}),
        ("triangular", {}),
        ("triangular", {"shape": 8}),
        ("beta", {"low": 5, "high": 20}),
    ],
)
def test_the_moments_come_back(family, options):
    law = by_moments(family, 10, 2, **options)
    assert moments(law) == pytest.approx((10, 2), rel=1e-5)
    assert np.isfinite(law.from_normal(np.array([-40.0, 40.0]))).all()
    assert float(RandomModel({"x": law}).values(np.zeros(1))["x"]) == pytest.approx(10, abs=1)


def test_small_and_ordinary_skews_join():
    below, above = (laws.Pearson3(0, 1, skew).from_normal(U) for skew in (0.009999, 0.010001))
    assert below == pytest.approx(above, abs=1e-4)


def test_tables():
    closed = laws.Tabulated((0, 1, 3), (0, 0.5, 1))
    assert closed.from_normal(stats.norm.ppf([0.25, 0.75])) == pytest.approx([0.5, 2])
    straight = laws.Tabulated((8, 10, 14), tuple(ndtr([-1, 0, 2])))
    assert straight.from_normal(U) == pytest.approx(10 + 2 * U)


@pytest.mark.parametrize(
    ("family", "mean", "sd", "options"),
    [
        ("cauchy", 1, 1, {}),
        ("normal", 1, -1, {}),
        ("normal", np.nan, 1, {}),
        ("normal", 1, 1, {"shape": 1}),
        ("normal", 1, 1, {"low": 2, "high": 1}),
        ("lognormal", -1, 1, {}),
        ("lognormal", 1, 1, {"high": 0}),
        ("weibull", 1, 1, {"shape": 2}),
        ("gev", 1, 1, {}),
        ("gev", 1, 1, {"shape": 0.5}),
        ("beta", 0.5, 0.6, {}),
        ("uniform", 1, 1, {"low": 0, "high": 2}),
        ("triangular", 1, 1, {"shape": 5}),
    ],
)
def test_impossible_parameters_are_refused(family, mean, sd, options):
    with pytest.raises(InputError):
        by_moments(family, mean, sd, **options)


LAWS = {
    "a": by_moments("lognormal", 1, 0.6),
    "b": by_moments("gumbel", 5, 2),
    "c": by_moments("uniform", 0, 1),
    "d": by_moments("normal", 0, 1),
}
PAIRS = {("a", "b"): 0.6, ("c", "a"): -0.4}


def test_the_variables_get_the_stated_correlation():
    x = RandomModel(LAWS, {}, PAIRS).values(np.random.default_rng(1).standard_normal((400_000, 4)))
    for (a, b), rho in (PAIRS | {("b", "c"): 0}).items():
        assert np.corrcoef(x[a], x[b])[0, 1] == pytest.approx(rho, abs=0.005)


def test_the_order_of_correlated_variables_changes_nothing():
    u = np.array([1, -2, 0.5, 3])
    turned = RandomModel(dict(reversed(LAWS.items())), {}, PAIRS).values(u[::-1])
    for name, value in RandomModel(LAWS, {}, PAIRS).values(u).items():
        assert float(turned[name]) == pytest.approx(float(value))


@pytest.mark.parametrize(
    ("pairs", "words"),
    [
        ({("b", "c"): 0.9, ("c", "d"): 0.9, ("b", "d"): -0.9}, "between b, c, d are impossible"),
        ({("a", "b"): -0.99}, "a and b cannot be -0.99: their distributions allow only"),
        ({("a", "z"): 0.1}, "z, which is not a random variable"),
        ({("a", "b"): 0.1, ("b", "a"): 0.2}, "twice"),
        ({("a", "b"): 1.1}, "from -1 to 1"),
    ],
)
def test_impossible_correlations_name_the_variables(pairs, words):
    with pytest.raises(InputError, match=words):
        RandomModel(LAWS, {}, pairs)
