import math

import pytest

from ringdike.model.beta import BETA_RANGE
from ringdike.plots.plan import probability_class
from ringdike.results import wording


def test_the_limits_of_beta_are_those_of_the_curves():
    assert wording.BETA_RANGE == BETA_RANGE


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (wording.beta(10.0), "> 10"),
        (wording.beta(-5.0), "< −5"),
        (wording.beta(9.58, cross_section=10.0), "> 9.5"),
        (wording.beta(2.637), "2.64"),
        (wording.beta(-0.001), "0.00"),
        (wording.beta(math.nan), "–"),
        (wording.about(0.00417), "about 1 in 240"),
        (wording.about(0.0), "less than 1 in a billion"),
        (wording.chance(0.6347), "63%"),
        (wording.chance(0.9991), "> 99%"),
        (wording.chance(2e-4), "1 in 5,000"),
        (wording.number(2.737e-6, 2), "2.7 × 10⁻⁶"),
        (wording.number(2000.0), "2,000"),
        (wording.safety_factor(math.inf), "> 10"),
        (wording.variable("soft_clay.friction_angle"), "friction angle of soft_clay"),
        (probability_class(0.5).label, "1 in 100 or likelier"),
        (probability_class(1 / 500).label, "1 in 1,000 to 1 in 300"),
        (probability_class(0.0).label, "under 1 in 10,000"),
    ],
)
def test_wording(text, expected):
    assert text == expected
