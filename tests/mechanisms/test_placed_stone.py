import pytest
from oracles import worked_cases as worked

from ringdike.errors import MissingData, NotApplicable

NAME = "placed_stone"


def test_against_independent_results():
    assert worked.differing(worked.placed_stone) == []


def test_long_waves_give_a_warning():
    built = worked.mechanism(NAME, wave_height_m=0.5, peak_period_s=10, **worked.STONE)
    assert "breaker parameter" in built.warnings[0]


def test_no_blocks_differs_from_no_data():
    with pytest.raises(NotApplicable):
        worked.mechanism(NAME, stone_thickness_m=0)
    with pytest.raises(MissingData, match="stone_thickness_m"):
        worked.mechanism(NAME, wave_height_m=1, peak_period_s=5)
