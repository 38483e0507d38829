from itertools import product

import numpy as np
import pandas as pd
import pytest
from helpers.builders import linear_curve, normal_flood
from scipy.special import ndtr

from ringdike.config.decisions import Future, Standard, Strengthening
from ringdike.config.modes import Mode
from ringdike.decisions.future import deadline_table, future_table
from ringdike.decisions.options import Option, Options
from ringdike.decisions.plans import plan_tables
from ringdike.decisions.risk import Risk, classes
from ringdike.loads.floods import Floods
from ringdike.model.beta import beta_of
from ringdike.model.curve import ASSESSED, Outcome
from ringdike.model.region import Consequence
from ringdike.model.traits import Traits
from ringdike.ring.combine import Ring


def outcome(median, rho_x=0.0):
    return {"overtopping": Outcome(ASSESSED, linear_curve(median, 0.5, rho_x=(rho_x,)))}


def ring_of(medians, rho_x=0.0, per_metre=0.0):
    """By default each section is one cross-section, independent of the others given the flood."""
    rows = [(f"S{i}", f"d{i}", 0.0, 500.0, 0.0, "g") for i in range(len(medians))]
    layout = pd.DataFrame(
        rows, columns=["section", "dike", "from_m", "length_m", "level_offset_m", "gauge"]
    )
    outcomes = {f"S{i}": outcome(median, rho_x) for i, median in enumerate(medians)}
    modes = {"overtopping": Mode({}, per_metre=per_metre)}
    traits = {"overtopping": Traits(over_the_crest=True)}
    return Ring("R", layout, outcomes, Floods("g", {"g": normal_flood()}), modes, traits)


def fixed(values, kind="damage"):
    return {f"S{i}": Consequence((0.0,), **{kind: (v,)}) for i, v in enumerate(values)}


def test_the_worst_breach_decides_as_by_listing_every_combination():
    medians, ring = (2.5, 3.0, 2.8), ring_of((2.5, 3.0, 2.8))
    given = fixed([10, 50, 20], "fatalities")
    given["S1"] = Consequence((2.0, 4.0), fatalities=(30, 90))
    sizes = np.array(
        [10 + 0 * ring.middles, np.interp(ring.middles, [2, 4], [30, 90]), 20 + 0 * ring.middles]
    )
    each = ndtr((ring.middles - np.array(medians)[:, None]) / 0.5)
    expected, at_least_20 = 0, 0
    for failed in map(np.array, product([False, True], repeat=3)):
        chance = np.where(failed[:, None], each, 1 - each).prod(axis=0) * ring.weights
        worst = (sizes * failed[:, None]).max(axis=0)
        expected, at_least_20 = expected + chance @ worst, at_least_20 + chance @ (worst >= 30)
    risk = Risk(ring, given)
    assert risk.expected("fatalities") == pytest.approx(expected, rel=2e-3)
    counts, chances = np.array(risk.fn_curve()).T
    assert chances[0] == pytest.approx(ring.annual) and (np.diff(chances) <= 0).all()
    assert chances[counts <= 30][-1] == pytest.approx(at_least_20, rel=2e-3)


@pytest.mark.parametrize("seed", range(5))
def test_a_stronger_dike_never_raises_the_risk(seed):
    rng = np.random.default_rng(seed)
    medians, damage = rng.uniform(2.5, 3.5, 4), fixed(10 ** rng.uniform(0, 3, 4))
    stronger = medians + rng.uniform(0.1, 1) * (np.arange(4) == rng.integers(4))
    before, after = (
        Risk(ring_of(m, 0.6, None), damage).expected("damage") for m in (medians, stronger)
    )
    assert after < before


def test_many_values_are_rounded_up_to_a_few_classes():
    values = np.geomspace(1, 50, 40)[:, None]
    rank, sizes = classes(values, 12)
    assert len(sizes) == 12
    assert (values <= sizes[rank]).all() and (sizes[rank] < 1.4 * values).all()


def test_plans_equal_exhaustive_search_on_the_real_ring():
    medians, prices = (2.6, 2.6, 3.1), (3.0, 2.0, 4.0)
    offered = {
        f"S{i}": [
            Option(f"+{rise}", prices[i] * (1 + 2 * rise), outcome(m + rise, 0.5))
            for rise in (0.5, 1)
        ]
        for i, m in enumerate(medians)
    }
    options, damage = Options(ring_of(medians, 0.5, None), offered), fixed([900.0] * 3)
    wanted = Strengthening(budget=11.0, discount_rate=0.0, horizon_years=2)
    plans = plan_tables(options, damage, wanted, Standard(probability=0.008))["plans"].set_index(
        "plan"
    )
    every = [np.array(plan) for plan in product(range(3), repeat=3)]
    cost = np.array([options.by_probability.cost_of(plan) for plan in every])
    annual = np.array([options.built(plan).annual for plan in every])
    assert 0 < plans.cost["standard"] == cost[annual <= 0.008].min() <= plans.cost["same beta"]
    assert plans.annual_probability["budget"] == annual[cost <= 11].min()
    assert plans.cost_plus_risk["economic"] == pytest.approx((cost + 1800 * annual).min())


def test_rise_and_settlement_use_up_the_margin_in_the_year_of_the_closed_form():
    rates = {"level_rise_m_per_year": 0.01, "settlement_m_per_year": 0.005, "ageing": True}
    future = future_table(
        ring_of([4.0]), Future(start_year=2030, years=60, scenarios={"s": rates}), {}
    )
    exact = (4 - 0.015 * (future.year - 2030)) / np.hypot(1, 0.5)
    assert list(future.beta) == pytest.approx(list(exact), abs=2e-3)
    due = 2030 + (4 - beta_of(1e-3) * np.hypot(1, 0.5)) / 0.015
    assert set(deadline_table(future, 1e-3).year_below_standard) == {np.ceil(due)}


def test_ageing_follows_the_aged_curves():
    rates = {"level_rise_m_per_year": 0, "settlement_m_per_year": 0, "ageing": True}
    aged = {("S0", "overtopping"): {0: linear_curve(4.0, 0.5), 10: linear_curve(3.5, 0.5)}}
    future = future_table(
        ring_of([4.0]), Future(start_year=2030, years=20, scenarios={"s": rates}), aged
    )
    beta = future[future.section == ""].set_index("year").beta
    assert list(beta[[2030, 2035, 2050]]) == pytest.approx(
        np.array([4, 3.75, 3.5]) / np.hypot(1, 0.5), abs=0.01
    )
