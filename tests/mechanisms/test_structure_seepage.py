import pytest
from oracles import worked_cases as worked

from ringdike.errors import MissingData

NAME = "structure_seepage"


def test_against_independent_results():
    assert worked.differing(worked.structure_seepage) == []


def test_the_chosen_rule_names_its_own_factor():
    with pytest.raises(MissingData, match="creep_vertical_m, creep_factor_bligh"):
        worked.mechanism(NAME, {"model": "bligh"}, creep_horizontal_m=30, creep_factor_lane=7)


def test_the_head_counts_from_the_polder_level():
    path = {"creep_horizontal_m": 30, "creep_vertical_m": 11, "creep_factor_lane": 7}
    built = worked.mechanism(NAME, polder_level_m=-2, **path)
    assert worked.factor(built, 1) == pytest.approx(1)
