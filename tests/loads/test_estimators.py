from functools import partial

import numpy as np
import pytest
from scipy import stats

from ringdike.config.gauges import Gauge
from ringdike.inputs.gauges.record import read_gauge
from ringdike.loads import diagnostics
from ringdike.loads.estimators import (
    ESTIMATORS,
    by_likelihood,
    by_moments,
    covering_parameters,
    sample_l_moments,
)
from ringdike.loads.excesses import Excesses, independent_peaks
from ringdike.loads.families import FAMILIES
from ringdike.loads.frequency import posterior
from ringdike.loads.peaks import fit_excesses
from ringdike.loads.sample import Sample
from ringdike.stages.flood_fits import sample_of

CFS = 0.3048**3
RECORD = stats.genextreme(-0.1, 12, 0.8).rvs(60, random_state=4)
TRUTHS = {
    "gev": stats.genextreme(-0.1, 12, 0.8),
    "gumbel": stats.gumbel_r(12, 0.8),
    "pearson3": stats.pearson3(-0.6, 12, 0.8),
    "log_pearson3": stats.pearson3(0.4, 1.1, 0.05),
    "lognormal": stats.norm(1.1, 0.05),
    "normal": stats.norm(12, 0.8),
    "exponential": stats.expon(12, 0.8),
}
PUBLISHED = [
    ("big_sandy.csv", "log_pearson3", "moments", (3.7178, 0.2908, 0.017), 25000),
    ("moose_river.csv", "log_pearson3", "moments", (3.3286, 0.1403, 0.397), 4957),
    ("port_pirie.txt", "gev", "likelihood", (3.875, 0.198, -0.050), 4.69),
]


def parameters(fit):
    return [mean for mean, _ in fit.moments().values()]


def in_file_unit(path, family, method):
    """The parameters and the 100-year flood."""
    record = read_gauge(Gauge(file=path))
    fit, factor = (
        ESTIMATORS[method](sample_of(record, method), FAMILIES[family]),
        record.gauging.unit.factor,
    )
    location, *rest = parameters(fit)
    return [location - np.log10(factor), *rest], fit.curve().level_at(0.01) / factor


@pytest.mark.parametrize(("name", "family", "method", "theirs", "flood"), PUBLISHED)
def test_published_fits(reference, name, family, method, theirs, flood):
    ours, our_flood = in_file_unit(reference / "gauges" / name, family, method)
    assert ours == pytest.approx(theirs, abs=5e-4)
    assert our_flood == pytest.approx(flood, rel=0.002)


@pytest.mark.parametrize("method", [*ESTIMATORS, "predictive"])
@pytest.mark.parametrize("name", FAMILIES)
@pytest.mark.slow
def test_every_method_gives_back_every_family(name, method):
    family, truth = FAMILIES[name], TRUTHS[name]
    floods = (lambda x: 10**x) if family.logarithmic else np.asarray
    sample = Sample(floods(truth.ppf((np.arange(300) + 0.5) / 300)))
    fit = ESTIMATORS.get(method, posterior)(sample, family)
    assert fit.curve().level_at(0.01) == pytest.approx(floods(truth.isf(0.01)), rel=0.01)


def test_sample_moments_equal_scipy():
    assert sample_l_moments(RECORD) == pytest.approx(stats.lmoment(RECORD, [1, 2, 3]))
    expected = RECORD.mean(), RECORD.std(ddof=1), stats.skew(RECORD, bias=False)
    assert parameters(by_moments(Sample(RECORD), FAMILIES["pearson3"])) == pytest.approx(expected)


def test_a_censored_likelihood_equals_scipy():
    sample = Sample(RECORD, ((-np.inf, 15.0, 80), (14.0, np.inf, 2)))
    data = stats.CensoredData(RECORD, left=[15] * 80, right=[14] * 2)
    c, location, scale = stats.genextreme.fit(data, -0.1, loc=12, scale=0.8)
    ours = parameters(by_likelihood(sample, FAMILIES["gev"]))
    assert ours == pytest.approx([location, scale, -c], abs=1e-3)


@pytest.mark.parametrize("fit", [by_moments, by_likelihood, posterior])
def test_floods_known_only_above_a_threshold_leave_no_bias(fit):
    truth = TRUTHS["gumbel"]
    gauged, history = (truth.ppf((np.arange(n) + 0.5) / n) for n in (100, 1000))
    threshold = truth.isf(0.02)
    sample = Sample(np.r_[gauged, history[history > threshold]], ((-np.inf, threshold, 980),))
    level = fit(sample, FAMILIES["gev"]).curve().level_at(0.005)
    assert level == pytest.approx(truth.isf(0.005), abs=0.1)


def test_dry_years_count_in_a_logarithmic_fit():
    floods = 10 ** stats.norm(2, 0.3).ppf((np.arange(200) + 0.5) / 200)
    fit = by_likelihood(Sample(np.where(floods < 50, 0, floods)), FAMILIES["lognormal"])
    assert parameters(fit) == pytest.approx([2, 0.3], abs=0.005)


def test_a_flood_with_two_crests_is_one_peak():
    days, values = np.array([0, 1, 2, 5, 30, 31]), np.array([5, 2, 6, 4.5, 3, 7])
    assert independent_peaks(days, values, 4, 7).tolist() == [6, 7]
    assert independent_peaks(days, values, 4, 2).tolist() == [6, 4.5, 7]


@pytest.mark.parametrize("method", [*ESTIMATORS, "predictive"])
def test_peaks_over_a_threshold_give_the_annual_probability(method):
    truth = stats.genpareto(0.05, scale=0.5)
    excesses = Excesses(10.0, truth.ppf((np.arange(600) + 0.5) / 600), years=200)
    curve = fit_excesses(excesses, method).curve()
    for probability in (0.5, 0.02):
        level = 10 + truth.isf(-np.log1p(-probability) / 3)
        assert curve.level_at(probability) == pytest.approx(level, abs=0.03)


def test_anderson_darling_equals_scipy():
    known = {"loc": 12, "scale": 0.9}
    theirs = stats.goodness_of_fit(stats.gumbel_r, RECORD, known_params=known, n_mc_samples=1)
    ours = diagnostics.anderson_darling(RECORD, FAMILIES["gumbel"], 12, 0.9, 0.0)
    assert ours == pytest.approx(theirs.statistic)


def rejected_share(name, truth, records):
    estimate = partial(covering_parameters, family=FAMILIES[name])
    drawn = truth.rvs((records, 40), random_state=1)
    return np.mean(
        [diagnostics.goodness_of_fit(r, FAMILIES[name], estimate)[1] < 0.05 for r in drawn]
    )


def test_the_true_family_is_rejected_one_time_in_twenty_and_a_wrong_one_mostly():
    assert rejected_share("gev", TRUTHS["gev"], 200) == pytest.approx(0.05, abs=0.045)  # 3 sd
    assert rejected_share("exponential", TRUTHS["normal"], 50) > 0.9


def test_mann_kendall_by_counting():
    years, maxima = np.arange(60.0), RECORD + 0.03 * np.arange(60)
    rises = np.triu(np.sign(maxima - maxima[:, None])).sum()
    _, p_value, slope = diagnostics.trend(years, maxima)
    assert p_value == pytest.approx(2 * stats.norm.sf(rises / np.sqrt(60 * 59 * 125 / 18)))
    assert slope == pytest.approx(0.03, abs=0.015)


def test_historic_floods_plot_by_the_whole_period():
    positions = diagnostics.plotting_positions(np.array([9.0, 1, 2, 3]), 8, years_below=96)
    assert positions[[0, 2]] == pytest.approx([0.005, 0.01 + 0.99 / 2])
