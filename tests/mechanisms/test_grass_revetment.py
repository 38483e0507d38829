import numpy as np
import pytest
from oracles import worked_cases as worked

from ringdike.model.quantity import Quantity

NAME = "grass_revetment"


def test_against_independent_results():
    assert worked.differing(worked.grass_revetment) == []


def grass(**changes):
    sea = {"wave_height_m": Quantity(1.2, 0.2), "peak_period_s": 4, "storm_duration_h": 6}
    return worked.mechanism(NAME, **worked.GRASS | sea | changes)


def test_grass_is_safe_until_the_water_reaches_it():
    built = grass(grass_bottom_m=5)
    assert worked.probability(built, 4.98) < 1e-15
    assert worked.probability(built, 5) == pytest.approx(worked.probability(grass(), 5), rel=0.02)


def test_waves_grow_with_the_level_up_to_what_the_depth_allows():
    built = grass(wave_height_m=1, wave_level_m=4, wave_height_rise=0.2, breaker_index=0.5)
    sea = built.sea(built.medians(), np.array([0.5, 4, 6]))
    assert sea.height == pytest.approx([0.25, 1, 1.4])
    assert sea.period[2] == pytest.approx(4 * 1.4**0.5)


def test_a_steep_slope_gives_a_warning():
    assert not grass().warnings
    assert "outside the formula's range" in grass(slope=1.5).warnings[0]
