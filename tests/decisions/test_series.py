"""The search for plans, against exhaustive search and a closed form."""

from itertools import product

import numpy as np
import pytest
from oracles.vrtool_measures import priced_measures

from ringdike.decisions.series import (
    Series,
    best_plan,
    cost_plus_risk,
    order_of_works,
    within_budget,
    within_standard,
)

LEVELS = np.linspace(0, 8, 40)
WEIGHTS = np.exp(-LEVELS) / np.exp(-LEVELS).sum()


def small_ring(seed):
    """Two mechanisms, of which a measure may help one and harm the other."""
    rng = np.random.default_rng(seed)
    costs, terms, power = [], [], rng.choice([1, 3, 12], (2, 1))
    for _ in range(rng.integers(2, 7)):
        count = rng.integers(1, 5)
        costs.append(np.r_[0, np.sort(rng.uniform(1, 10, count - 1))])
        gains = np.r_[[[0, 0]], rng.uniform(-0.3, 2.5, (count - 1, 2))]
        medians = rng.choice([4.0, 4.0, 5.5], 2) + gains
        terms.append(np.log1p(np.exp(2 * (LEVELS - medians[..., None]))) ** power)
    return Series(costs, terms, lambda t: -np.expm1(-(t ** (1 / power)).sum(axis=-2)) @ WEIGHTS)


@pytest.mark.parametrize("seed", range(25))
def test_every_plan_equals_exhaustive_search(seed):
    ring = small_ring(seed)
    plans = [np.array(plan) for plan in product(*(range(len(own)) for own in ring.costs))]
    cost, harm = np.array([(ring.cost_of(plan), ring.harm_of(plan)) for plan in plans]).T
    for objective in (
        within_standard(np.quantile(harm, 0.15) * 1.0001),
        within_budget(0.4 * cost.max()),
        cost_plus_risk(1000.0),
    ):
        plan, proved = best_plan(ring, objective)
        found = objective(np.array(ring.cost_of(plan)), np.array(ring.harm_of(plan)))
        assert proved
        assert found == pytest.approx(objective(cost, harm).min())
    assert best_plan(ring, within_standard(harm.min() / 2))[0] is None
    steps = np.array([(ring.cost_of(plan), ring.harm_of(plan)) for plan in order_of_works(ring)])
    gains = -np.diff(steps[:, 1]) / np.diff(steps[:, 0])
    assert steps[0, 0] == 0 and (gains > 0).all() and (np.diff(gains) < 0).all()


@pytest.mark.parametrize("count", [2, 200])
def test_equally_weak_sections_pay_only_together(count):
    terms = np.array([[1e-2], [1e-3], [1e-4]])
    ring = Series(
        [np.array([0, 1.0, 5.0])] * count, [terms] * count, lambda t: t[..., 0], np.maximum
    )
    assert [set(plan) for plan in order_of_works(ring)] == [{0}, {1}, {2}]
    assert set(best_plan(ring, cost_plus_risk(500.0 * count))[0]) == {1}


def test_van_dantzigs_optimum():
    """With P = P0·exp(−α·x) and a cost I0 + k·x, the best x is ln(α·P0·V / (r·k)) / α (1956)."""
    alpha, first, damage, rate, fixed, per_metre = 2.6, 0.0038, 2e10, 0.015, 6e7, 4e7
    rise = np.arange(0, 4, 0.01)
    terms = (first * np.exp(-alpha * rise))[:, None]
    ring = Series(
        [np.where(rise, fixed + per_metre * rise, 0)], [terms], lambda t: damage * t[..., 0]
    )
    (chosen,), _ = best_plan(ring, cost_plus_risk(1 / rate))
    exact = np.log(alpha * first * damage / (rate * per_metre)) / alpha
    assert rise[chosen] == pytest.approx(exact, abs=0.005)


def test_vrtools_plan_is_reproduced_and_not_better(reference):
    ring, names = priced_measures(reference / "dutch/38-1_two_sections_with_results.db")
    theirs = np.array(
        [own.index((measure, 0)) for own, measure in zip(names, (40, 374), strict=True)]
    )
    assert ring.cost_of(theirs) + ring.harm_of(theirs) == pytest.approx(8.793e6, abs=500)
    ours, proved = best_plan(ring, cost_plus_risk(1.0))
    assert proved
    assert ring.cost_of(ours) + ring.harm_of(ours) <= ring.cost_of(theirs) + ring.harm_of(theirs)
