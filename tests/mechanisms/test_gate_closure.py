import pytest
from oracles import worked_cases as worked

from ringdike.loads.inflow import inflow

NAME = "gate_closure"


def test_against_independent_results():
    assert worked.differing(worked.gate_closure) == []


def test_nothing_flows_in_below_the_inner_level():
    built = worked.mechanism(NAME, polder_level_m=3, **worked.GATE)
    assert worked.probability(built, 2.9) < 1e-15


def test_a_drowned_opening_follows_torricelli():
    assert inflow(6.0, 5.0, 4, 3) == pytest.approx(12 * (2 * 9.81) ** 0.5)


def test_the_bed_may_give_way_before_the_storage_is_full():
    built = worked.mechanism(NAME, critical_inflow_m3_s=2, **worked.GATE)
    assert worked.probability(built, 4 / 3) == pytest.approx(0.01, rel=0.05)
