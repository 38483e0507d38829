from dataclasses import replace

import numpy as np
import pytest
from helpers.builders import dike, normal_flood
from scipy.special import ndtr

from ringdike.errors import MissingData
from ringdike.fragility.curves import fragility_curve
from ringdike.fragility.outcomes import build_mechanism
from ringdike.ground.breach.case import COLLAPSED
from ringdike.ground.breach.growth import simulate
from ringdike.model.quantity import Quantity
from ringdike.results.tables import TABLES
from ringdike.studies.breach import section_rows

FIXED = {
    "hydrograph_rise_h": 30,
    "hydrograph_plateau_h": 10,
    "hydrograph_fall_ratio": 2,
    "overflow_coefficient": 0.35,
    "slope_manning_n": 0.03,
    "lining_velocity_m_s": 4.5,
    "lining_decay": 0.2,
    "deepening_coefficient": 5e-4,
    "widening_coefficient": 6e-5,
    "overflow_width_m": 5,
}
DISCHARGES = ((11.0, 500.0), (15.0, 4000.0), (18.0, 9000.0))


def river_dike(**changes):
    quantities = {name: Quantity(value) for name, value in FIXED.items()} | changes
    return replace(dike(**quantities), discharges=DISCHARGES)


def tables(section, periods=(2, 10_000)):
    rows = section_rows(section, {}, normal_flood(14.5, 0.7), periods, 0)
    return {
        name.removeprefix("breach_"): TABLES[name].of_rows(("S", *row) for row in own)
        for name, own in rows.items()
    }


def test_the_curve_agrees_with_floods_followed_one_by_one():
    breach = build_mechanism("breach", river_dike(lining_velocity_m_s=Quantity(4.5, 0.7)), {})
    curve = fragility_curve(breach, 0)
    u = np.random.default_rng(1).standard_normal((10_000, 2))
    cases = breach.cases(breach.model.values(u))
    for level in (16.05, 16.15, 16.25, 16.4):
        share = np.mean(simulate(cases, breach.rating, level)["phase"] == COLLAPSED)
        assert ndtr(-curve.beta_at(level)) == pytest.approx(share, abs=0.015)
    assert not breach.warnings


def test_without_anything_random_the_curve_steps_at_the_level_of_collapse():
    breach = build_mechanism("breach", river_dike(crest_error_m=None), {})
    level, curve = breach.collapse_levels(breach.medians())[0], fragility_curve(breach, 0)
    assert curve.beta_at(level - 0.001) == 10 and curve.beta_at(level + 0.001) == -5


def test_what_is_missing_is_named():
    with pytest.raises(MissingData, match=r"hydrograph_rise_h, .*overflow_width_m, discharges"):
        build_mechanism("breach", dike(), {})
    with pytest.raises(MissingData, match="discharges that rise"):
        build_mechanism("breach", replace(river_dike(), discharges=((11, 5), (18, 5))), {})
    found = tables(river_dike(lining_decay=None))
    assert list(found) == ["annual"] and list(found["annual"].note) == ["no value for lining_decay"]


def test_a_lining_that_is_half_given_says_so():
    annual = tables(river_dike(mesh_velocity_m_s=Quantity(5)), ())["annual"]
    assert list(annual.note) == ["", "no value for mesh_decay"]


def test_a_rating_that_ends_below_the_crest_gives_a_warning():
    breach = build_mechanism("breach", replace(river_dike(), discharges=DISCHARGES[:2]), {})
    assert "extrapolated" in breach.warnings[0]


def test_a_phase_that_no_sample_reaches_has_a_bound_and_no_zero():
    phases = tables(river_dike())["phases"]
    assert phases.probability.dropna().tolist() == [1, 1]
    assert phases.upper_bound.dropna().tolist() == pytest.approx([3 / 2048] * 6, rel=0.01)
