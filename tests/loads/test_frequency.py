from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from ringdike.errors import InputError
from ringdike.loads.families import FAMILIES, PARETO
from ringdike.loads.frequency import posterior
from ringdike.loads.sample import Sample

Y = np.linspace(-6, 9, 61)


def fit_annual_maxima(record, family):
    return posterior(Sample(record), FAMILIES[family])


@pytest.mark.parametrize(
    ("family", "shape", "peer"),
    [
        *(("gev", xi, stats.genextreme(-xi)) for xi in (-0.4, 0.0, 0.3)),
        *(("pearson3", skew, stats.pearson3(skew)) for skew in (-1.1, -0.05, 0.7)),
        ("gumbel", 0.0, stats.gumbel_r()),
        ("normal", 0.0, stats.norm()),
        ("exponential", 0.0, stats.expon()),
        *(("pareto", xi, stats.genpareto(xi)) for xi in (-0.3, 0.2)),
    ],
)
def test_families_equal_scipy(family, shape, peer):
    kind = FAMILIES.get(family, PARETO)
    assert kind.exceedance(Y, shape) == pytest.approx(peer.sf(Y), rel=1e-6, abs=1e-300)
    assert np.exp(kind.log_density(Y, shape)) == pytest.approx(peer.pdf(Y), rel=1e-4, abs=1e-30)
    probabilities = np.array([0.99, 0.4, 1e-4])
    assert kind.quantile(probabilities, shape) == pytest.approx(peer.isf(probabilities), rel=1e-6)
    mean, variance, skew = peer.stats("mvs")
    assert kind.moments(np.array(shape)) == pytest.approx((mean, variance**0.5, skew), rel=2e-3)
    u = (np.arange(40_000) + 0.5) / 40_000
    l1, l2, l3 = (np.mean(peer.ppf(u) * w) for w in (1, 2 * u - 1, 6 * u**2 - 6 * u + 1))
    assert kind.l_moments(np.array(shape)) == pytest.approx((l1, l2, l3 / l2), abs=1e-3)


@pytest.mark.parametrize(
    ("family", "truth"),
    [
        ("gev", stats.genextreme(0.15, 15, 1.3)),
        ("gumbel", stats.gumbel_r(3, 0.4)),
        ("pearson3", stats.pearson3(0.6, 800, 200)),
    ],
)
def test_a_long_record_gives_back_its_distribution(family, truth):
    record = truth.ppf((np.arange(500) + 0.5) / 500)
    fit = fit_annual_maxima(record, family)
    *shape, location, scale = truth.args
    true = location, scale, *(-s if family == "gev" else s for s in shape)
    for (mean, sd), value in zip(fit.moments().values(), true, strict=True):
        assert abs(mean - value) < sd / 2
    assert fit.curve().exceedance_at(truth.isf(0.1)) == pytest.approx(0.1, rel=0.02)


@pytest.mark.slow
def test_predictive_probability_is_calibrated_on_short_records():
    """With these priors a location-scale family's predictive quantile is exact on average."""
    rng = np.random.default_rng(3)
    truth = stats.gumbel_r(10, 1)
    levels = [
        fit_annual_maxima(truth.rvs(12, random_state=rng), "gumbel").curve().level_at(0.02)
        for _ in range(400)
    ]
    missed = truth.sf(levels)
    assert missed.mean() == pytest.approx(0.02, abs=3 * missed.std() / 20)


def test_a_bounded_fit_still_allows_levels_above_its_end():
    record = stats.genextreme(0.3, 15, 1.4).ppf((np.arange(68) + 0.5) / 68)
    assert fit_annual_maxima(record, "gev").curve().exceedance_at(15 + 1.4 / 0.3 + 1) > 1e-5


def test_equal_maxima_are_refused():
    with pytest.raises(InputError, match="equal"):
        fit_annual_maxima(np.full(20, 3.0), "gev")


def test_a_lognormal_fit_is_students_distribution():
    logs = np.random.default_rng(1).normal(2.5, 0.2, 25)
    fit, mean, sd = fit_annual_maxima(10**logs, "lognormal"), logs.mean(), logs.std(ddof=1)
    exact = 10 ** stats.t(24, mean, sd * np.sqrt(1 + 1 / 25)).isf([0.1, 0.001])
    assert fit.curve().level_at(np.array([0.1, 0.001])) == pytest.approx(exact, rel=1e-3)
    ends = stats.nct(24, stats.norm.isf(0.01) * 5).ppf([0.05, 0.95])
    assert np.log10(fit.interval([0.01], 0.9)[0]) == pytest.approx(mean + sd * ends / 5, abs=0.01)


def test_the_tabulated_tails_equal_the_incomplete_gamma_function():
    """Between skews of −0.01 and −0.001, scipy's own far tail is too rough to compare with."""
    family = FAMILIES["pearson3"]
    skew = np.tile([-1.95, -0.9, -0.13, -0.01, 0.0, 0.004, 0.3, 1.2, 1.95], 4000)
    y = np.sinh(np.random.default_rng(0).uniform(-3, 5, len(skew)))
    y[:9000] = -2 / skew[:9000].clip(-9, -0.5) * (1 - np.geomspace(1e-12, 1, 9000))  # near the end
    exact, tabulated = family.exceedance(y, skew), family.tabulated(skew)(y)
    assert tabulated == pytest.approx(exact, rel=1e-6, abs=2e-30)


@pytest.mark.parametrize("size", [12, 90])
@pytest.mark.parametrize("sign", [-1, 1])
def test_a_curve_from_tabulated_tails_equals_the_direct_one(size, sign):
    fit = fit_annual_maxima(20 + sign * np.random.default_rng(1).gamma(2, size=size), "pearson3")
    ours, direct = fit.curve(), replace(fit, family=replace(fit.family, tabulated=None)).curve()
    assert ours.levels == pytest.approx(direct.levels, abs=1e-5)
    assert ours.exceedance == pytest.approx(direct.exceedance, rel=1e-6, abs=0)
