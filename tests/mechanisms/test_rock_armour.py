from oracles import worked_cases as worked


def test_against_independent_results():
    assert worked.differing(worked.rock_armour) == []


def test_damage_stops_growing_after_7500_waves():
    some, many, more = (
        worked.factor(worked.armour(2, 6, 3, 0.1, 8, n), 4) for n in (3e3, 8e3, 2e4)
    )
    assert some > many == more


def test_swell_gives_a_warning():
    assert "steepness" in worked.armour(1, 14, 3, 0.1, 8, 1000).warnings[0]


def test_waves_on_a_flat_slope_count_as_plunging():
    xi = 0.25 / (1.5 / (1.5613 * 10**2)) ** 0.5
    size = 1.5 * xi**0.5 / (1.6 * 6.2 * 0.1**0.18 * (3 / 2000**0.5) ** 0.2)
    assert abs(worked.flat_armour()[3] - size) < 1e-4
