import numpy as np
import pytest
from oracles import worked_cases as worked

from ringdike.errors import MissingData
from ringdike.loads.overtopping import obliquity, required_freeboard

NAME = "overtopping_discharge"


def test_against_independent_results():
    assert worked.differing(worked.overtopping_discharge) == []


def test_oblique_waves_as_in_the_breakwater_package():
    ours = required_freeboard(0.005, 1.5, 5, 3, obliquity(40))
    assert ours == pytest.approx(2.54337, rel=1e-5)


def test_the_freeboard_falls_without_a_jump_as_overflow_begins():
    discharge = np.geomspace(1e-3, 5, 4000)
    steps = np.diff(required_freeboard(discharge, 1.0, 4.0, 3))
    assert -0.03 < steps.min() <= steps.max() < 0


def test_a_wind_off_the_land_brings_no_waves():
    wind = {"wind_speed_m_s": 20, "fetch_m": 3000, "water_depth_m": 8, "orientation_deg": 350}
    crest = {"critical_discharge_l_s_m": 1, "overtopping_roughness": 1}
    onshore, offshore = (
        worked.margin(worked.mechanism(NAME, wind_direction_deg=angle, **wind, **crest), 6)
        for angle in (10, 170)
    )
    assert onshore < 1
    assert offshore == pytest.approx(2.007, abs=0.001)


def test_missing_waves_are_named_with_the_rest():
    with pytest.raises(MissingData, match=r"critical_discharge_l_s_m.*wave_height_m.*fetch_m"):
        worked.mechanism(NAME)


def test_waves_that_break_on_a_wall_give_a_warning():
    sea = {"wave_height_m": 1.5, "peak_period_s": 8, "overtopping_roughness": 1}
    wall = worked.mechanism(NAME, slope=0, height=4, critical_discharge_l_s_m=1, **sea)
    assert "break against the wall" in wall.warnings[0]
