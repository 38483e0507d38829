from oracles import worked_cases as worked

NAME = "wall_sliding"


def test_against_independent_results():
    assert worked.differing(worked.wall_sliding) == []


def wall(**changes):
    return worked.mechanism(NAME, slope=0, height=4, **worked.WALL | changes)


def test_waves_weaken_a_wall():
    assert worked.factor(wall(wave_height_m=0.8, peak_period_s=3), 3) < worked.factor(wall(), 3)


def test_a_floating_base_has_no_adhesion():
    light = {"wall_weight_kn_m": 50, "wall_heel_m": 0}
    assert worked.factor(wall(wall_adhesion_kpa=30, **light), 3) == worked.factor(wall(**light), 3)
