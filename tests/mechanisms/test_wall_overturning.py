import pytest
from oracles import worked_cases as worked

from ringdike.errors import MissingData

NAME = "wall_overturning"


def test_against_independent_results():
    assert worked.differing(worked.wall_overturning) == []


def test_a_weight_beyond_the_base_is_refused():
    with pytest.raises(MissingData, match="wall_weight_arm_m is more than"):
        worked.mechanism(NAME, slope=0, **worked.WALL | {"wall_weight_arm_m": 6})
