import math

import pytest
from helpers.builders import dike

from ringdike.fragility.curves import fragility_curve
from ringdike.fragility.outcomes import build_mechanism
from ringdike.model.quantity import Quantity
from ringdike.studies import dutch_factors as dutch_rules

STATED = {"seepage_length_m": 40, "response_factor": 0.1, "exit_level_m": 9, "clay__thickness": 3}


def stated(**more):
    return dike(**{name: Quantity(value) for name, value in (STATED | more).items()})


def test_a_cover_that_holds_decides_by_heave():
    factor, beta = dutch_rules.piping(stated(clay__unit_weight=12), 15.0, 3.7)
    assert factor == pytest.approx(0.3 / (0.1 * 6 / 3))
    assert beta == pytest.approx((math.log(1.5 / 0.37) + 0.30 * 3.7) / 0.48)


def test_a_heavy_cover_decides_by_uplift():
    factor, beta = dutch_rules.piping(stated(clay__unit_weight=19.62, response_factor=0.3), 15, 3.7)
    assert factor == pytest.approx(3 / (0.3 * 6))
    assert beta == pytest.approx((math.log(factor / 0.48) + 0.27 * 3.7) / 0.46)


def test_the_slope_rule_takes_less_than_the_median_strength():
    factor, beta = dutch_rules.inner_slope(dike(cover=8.0), 14.0, {})
    slope = build_mechanism("inner_slope", dike(cover=8.0), {})
    assert 0.7 < factor / slope.search(14.0, slope.median).critical.factor < 0.92
    assert beta == pytest.approx((factor / 1.06 - 0.41) / 0.15)


def test_the_curve_starts_at_an_exit_below_the_land():
    curve = fragility_curve(build_mechanism("piping", stated(exit_level_m=4), {}), seed=1)
    assert (curve.levels[0], curve.beta[0]) == (4, 10)
