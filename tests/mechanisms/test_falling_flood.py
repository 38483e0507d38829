"""Scour, water trapped behind the dike, and the wall at its toe."""

import math

import numpy as np
import pytest
from helpers.builders import dike

from ringdike.errors import MissingData, NotApplicable
from ringdike.fragility.outcomes import build_mechanism
from ringdike.ground.toe_wall import Excess, rankine_active, wall_balance
from ringdike.mechanisms.outer_slope import OuterSlope
from ringdike.model.quantity import Quantity
from ringdike.model.section import Section
from ringdike.response.scour import discharge_at, lacey_depth, scour_depth, scoured
from ringdike.studies.return_periods import mean_scour

SCOUR = {"scour_factor": Quantity(0.5), "bed_grain_size_mm": Quantity(20, 12)}
WALL = {"toe_wall_height_m": 1.5, "toe_wall_width_m": 1, "toe_wall_unit_weight_kn_m3": 23}


def river_dike(cover=8.0, **values):
    given = {k: v if isinstance(v, Quantity) else Quantity(v) for k, v in values.items()}
    return Section(**vars(dike(cover=cover, **given)) | {"discharges": ((11, 500), (15, 4500))})


def test_mean_scour_equals_the_moment_of_a_lognormal():
    variance = math.log(1 + 0.6**2)
    at_median = lacey_depth(2500, 20 * math.exp(-variance / 2), 0.5)
    assert mean_scour(river_dike(**SCOUR), 13) == pytest.approx(at_median * math.exp(variance / 72))
    assert discharge_at(river_dike(), np.array([10.0, 16])) == pytest.approx([0, 5500])


def test_scour_needs_the_discharges():
    with pytest.raises(MissingData, match="discharges"):
        build_mechanism("outer_slope", dike(**SCOUR), {})


def test_the_hole_bares_the_wall_and_then_continues_the_slope():
    points = scoured(dike(), 2.0, 1.5, 1.0).profile.points
    assert points[:5] == ((-60, 8), (-2.5, 8), (-1, 8.5), (-1, 10), (0, 10))


@pytest.mark.parametrize("wall", [{}, WALL])
def test_a_sample_between_two_depths_has_the_factor_of_its_own_profile(wall):
    section, level = river_dike(**SCOUR, **wall), np.array([14.0])
    slope = build_mechanism("outer_slope", section, {})
    slope.prepare(level)
    factors = []
    for grain in (200.0, 20.0, 6.0):
        x = slope.median | {"bed_grain_size_mm": grain}
        depth = float(scour_depth(section, x, 14.0))
        own = OuterSlope(scoured(section, depth, 1.5 * bool(wall), 1.0 * bool(wall)), {})
        own.prepare(level)
        factors.append(own.safety_factor(x, level)[0])
        assert slope.safety_factor(x, level)[0] == pytest.approx(factors[-1], rel=0.01)
    assert factors == sorted(factors, reverse=True)


def test_under_still_water_sand_stands_as_when_dry_and_trapped_water_weakens_it():
    sand = {
        f"{s}__{k}": v
        for s in ("fill", "clay")
        for k, v in (("cohesion", 0), ("friction_angle", 35))
    }

    def factor(share):
        slope = OuterSlope(river_dike(**sand, level_difference_coefficient=share), {})
        return slope.search(16.0, slope.median).critical.factor

    assert factor(0) == pytest.approx(3 * math.tan(math.radians(35)), rel=0.01)
    assert factor(0.5) < 0.6 * factor(0)


def test_rankines_coefficient_under_a_slope():
    """Das, Principles of Foundation Engineering: 0.333 level, 0.414 at 20°, for φ = 30°."""
    found = [rankine_active(math.radians(30), math.radians(slope)) for slope in (0, 20)]
    assert found == pytest.approx([1 / 3, 0.414], abs=5e-4)


def test_the_walls_balance_by_hand():
    """2 m by 1.5 m under level ground, with 0.2 m of excess head behind and none at the front."""
    middles = (np.arange(2000) + 0.5) / 2000
    found = wall_balance(
        height=2.0,
        width=1.5,
        wall_weight=23.81,
        soil_weight=19.81,
        friction=math.radians(30),
        base_friction=math.atan(0.4),
        slope=0.0,
        scour=1.0,
        excess=Excess(0.2 * middles, 0.2 * (1 - middles), 0.0),
    )
    water, weight, passive = 9.81 * 0.2, 14 * 2 * 1.5, 3 * 10 * 1**2 / 2
    thrust, uplift = ((10 * 2 - water) / 3 + water) * 2 / 2, water * 1.5 / 2
    holding, righting = 0.4 * (weight - uplift) + passive, weight * 0.75 + passive / 3
    assert found == pytest.approx((holding, thrust, righting, thrust * 2 / 3 + uplift), rel=1e-5)


def test_scour_and_trapped_water_both_loosen_the_wall():
    def factor(**values):
        section = river_dike(**WALL, base_friction_ratio=0.67, **values)
        wall = build_mechanism("toe_wall_sliding", section, {})
        return wall.safety_factor(wall.median, np.array([15.0]))[0]

    still = factor(level_difference_coefficient=0)
    assert factor(level_difference_coefficient=0.5) < still
    assert factor(level_difference_coefficient=0, **SCOUR) < 0.5 * still
    with pytest.raises(NotApplicable):
        build_mechanism("toe_wall_overturning", dike(), {})
