"""Whole rings of normal strengths under a normal flood, where the answers are known."""

from dataclasses import replace

import numpy as np
import pytest
from helpers.builders import linear_curve, normal_flood, ring_of
from helpers.commands import TINY
from scipy.special import log_ndtr, ndtr, ndtri

from ringdike.config.file import load_config
from ringdike.config.keys import Config
from ringdike.config.modes import Mode, failure_modes
from ringdike.model.curve import Branch
from ringdike.ring import explanation
from ringdike.ring.chain import chain_hazard
from ringdike.ring.combine import period_probability
from ringdike.ring.crossings import PIECES
from ringdike.ring.planes import ditlevsen, hohenbichler_probability
from ringdike.ring.simulation import simulate


def random_ring(seed):
    rng = np.random.default_rng(seed)
    count = rng.integers(2, 12)
    kinds = {
        name: {
            "spread": rng.uniform(0.4, 1.0),
            "rho_x": [1.0, rng.uniform(0, 0.6), 0.0],
            "distance": [1.0, *rng.uniform(100, 600, 2)],
            "names": [f"{name}{i}" for i in range(3)],
        }
        for name in "ab"
    }
    sections = [
        {
            name: linear_curve(rng.uniform(3, 4.5), alpha=rng.uniform(0.2, 1, 3), **kind)
            for name, kind in kinds.items()
        }
        for _ in range(count)
    ]
    return ring_of(sections, np.exp(rng.uniform(4, 7.5, count)), b=Mode({}, 0.5))


@pytest.mark.parametrize("seed", range(6))
def test_three_methods_agree_within_the_bounds(seed):
    ring = random_ring(seed)
    simulated, error = simulate(ring, 4000, seed)
    lower, upper = ditlevsen(ring)
    assert error < 0.015
    assert ndtri(ring.annual) == pytest.approx(ndtri(simulated), abs=0.05)
    assert ndtri(hohenbichler_probability(ring)) == pytest.approx(ndtri(simulated), abs=0.15)
    assert max(element.annual for element in ring.elements) < lower < ring.annual < upper
    assert explanation.element_shares(ring).sum() == pytest.approx(1)


def test_one_cross_section_explains_itself_in_closed_form():
    """Z = 4 + 0.6·x0 + 0.8·x1 − flood, with all three standard normal."""
    curve = linear_curve(4, alpha=[0.6, 0.8], rho_x=[1, 0], distance=[1, 200])
    ring = ring_of([{"m": curve}], [0])
    assert -ndtri(ring.annual) == pytest.approx(4 / np.sqrt(2), abs=1e-3)
    table = explanation.variable_table(ring, np.ones(1), {("s0", "x1")}).set_index("variable")
    assert dict(table.share) == pytest.approx(
        {"flood level": 0.5, "x0": 0.18, "x1": 0.32}, abs=2e-3
    )
    assert table.assumed_share.sum() == pytest.approx(0.32, abs=2e-3)
    tornado = explanation.tornado_table(ring)
    assert list(tornado.variable) == ["x1", "x0", "flood level"]
    assert list(tornado.beta_up) == pytest.approx(np.array([4.8, 4.6, 3.75]) / np.sqrt(2), abs=2e-3)
    h = np.linspace(0, 4, 4001)
    mode = h[(ndtr(h - 4) * np.exp(-(h**2) / 2)).argmax()]
    assert explanation.likeliest_failure_level(ring) == pytest.approx(mode, abs=0.03)


def test_a_change_at_some_sections_of_a_long_ring_equals_the_sum_over_all():
    rng = np.random.default_rng(1)
    curves = [{name: linear_curve(rng.uniform(5, 7)) for name in "ab"} for _ in range(140)]
    ring = replace(ring_of(curves, [100] * 140), quadrature_levels=8)
    for changed in ([0], [63, 64], [139, 140], [279], range(280)):
        given = np.array([element.given for element in ring.elements])
        for i in changed:
            given[i] = ring.elements[i].stretch.probability(ring.middles, -2.0)
        a = ring.systems["a"].fragility(ring.middles, given[:140])
        b = ring.systems["b"].fragility(ring.middles, given[140:])
        found = explanation.beta_after(ring, dict.fromkeys(changed, -2.0))
        assert found == pytest.approx(-ndtri((a + b - a * b) @ ring.weights), abs=1e-9)
        assert found < -ndtri(ring.annual) - 1e-6


def test_sections_in_one_group_are_in_the_same_scenario():
    weak, strong = linear_curve(2), linear_curve(5)
    branches = [Branch("g", "weak", 0.2, weak), Branch("g", "strong", 0.5, strong)]
    branches.append(Branch("g", "no aquifer", 0.3, None))
    expected = sum(b.probability * ring_of([{"m": b.curve}], [3000]).annual for b in branches[:2])
    ring = ring_of([{"m": branches}] * 3, [1000] * 3)
    assert ring.annual == pytest.approx(expected, rel=0.01)
    assert ndtri(simulate(ring, 4000, 1)[0]) == pytest.approx(ndtri(expected), abs=0.05)
    apart = [{"m": [replace(b, group=group) for b in branches]} for group in "ghi"]
    assert ring_of(apart, [1000] * 3).annual > 1.2 * expected


def test_a_second_gauge_sees_the_same_flood_on_its_own_scale():
    floods = {"a": normal_flood(), "b": normal_flood(50, 2)}
    here, there = linear_curve(4), linear_curve(58, spread=2)
    two = ring_of([{"m": here}, {"m": there}], [700, 700], ["a", "b"], floods)
    assert two.annual == pytest.approx(ring_of([{"m": here}], [1400]).annual, rel=0.005)


def test_a_period_equals_simulated_years_with_lasting_soil_and_renewed_wind():
    rng = np.random.default_rng(2)
    floods = rng.standard_normal((100_000, 30))
    soil, wind = rng.normal(4, 1.5, (100_000, 1)), rng.normal(3.5, 0.7, floods.shape)
    levels, weights = normal_flood().refined(8).bins()
    curves = [(ndtr((levels - 4) / 1.5), False), (ndtr((levels - 3.5) / 0.7), True)]
    failed = ((floods > soil) | (floods > wind)).any(axis=1).mean()
    assert period_probability(weights, curves, 30) == pytest.approx(failed, abs=0.003)
    one_year = (1 - (1 - curves[0][0]) * (1 - curves[1][0])) @ weights
    assert period_probability(weights, curves, 1) == pytest.approx(one_year)


def test_trees_become_modes_with_their_breach_probability():
    found = {"event": "found", "probability": 0.9, "else": "breach"}
    found["then"] = {"event": "held", "probability": 0.8, "then": "holds", "else": "breach"}
    a, b, c = "overtopping", "inner_slope", "piping"
    mechanisms = {a: {"event_tree": found}, b: {}, c: {"method": "form"}}
    late, dark = ({"event": name, "probability": p} for name, p in (("late", 0.5), ("dark", 0.4)))
    tree = {"any": [a, {"all": [b, {"any": [a, c, late, dark]}]}]}
    config = load_config(TINY / "config.yaml").model_dump(exclude={"hindcast", "grades"})
    modes = failure_modes(Config(**config | {"mechanisms": mechanisms, "fault_tree": tree}))
    assert {name: mode.local_probability for name, mode in modes.items()} == pytest.approx(
        {a: 0.1 + 0.9 * 0.2, f"{b} & {c}": 1, b: 1 - 0.5 * 0.6}
    )
    assert modes[f"{b} & {c}"].options["all"][c]["method"] == "form"


def test_separate_dikes_that_all_but_certainly_fail_add_their_hazards():
    beta = np.random.default_rng(1).uniform(-8, -7, (200, 4))
    planes, places = (np.zeros(4), np.eye(4), beta.T.copy()), (1e9 * np.arange(4), np.zeros(4))
    found = chain_hazard(PIECES, *planes, *places, False, np.inf)
    assert found == pytest.approx(-log_ndtr(beta).sum(axis=1))
