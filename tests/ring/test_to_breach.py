"""From first damage to a breach: pipes that take time, slips that leave a dike, and events."""

from dataclasses import replace

import numpy as np
import pytest
from helpers.breaches import (
    REMAINS,
    fought_ring,
    outcome_of,
    pipe_length,
    sampled_fight,
    sampled_piping,
    sandy_dike,
)
from helpers.builders import dike, normal_flood, ring_of
from scipy.integrate import solve_ivp
from scipy.special import ndtr, ndtri

from ringdike import api
from ringdike.config.keys import Config
from ringdike.config.modes import failure_modes
from ringdike.fragility.large_changes import moved_quantity
from ringdike.fragility.outcomes import assess_section, build_mechanism
from ringdike.fragility.sequels import alike_levels
from ringdike.ground import pipe_growth
from ringdike.ground.remains import Remains
from ringdike.loads.durations import peak_hours
from ringdike.model.curve import Branch, Outcome
from ringdike.model.mixture import mixture
from ringdike.model.quantity import Quantity
from ringdike.ring.basis import breach_notes
from ringdike.ring.to_breach import SECOND_FLOOD, Setting, as_used
from ringdike.support.bundle import bundle_root

SAND = {"critical_head": 3.0, "length": 60.0, "thickness": 15.0, "conductivity": 3e-4}


@pytest.mark.parametrize("head", [3.001, 3.3, 6.0])
def test_the_growth_time_is_that_of_a_fine_integration(head):
    start = 30 * np.tanh(0.5)

    def seconds_per_metre(pipe, _):
        rest = np.interp(pipe, [0, start, 60], [0, 3, 2.7])
        return 1 / (89 * 0.05 * (3e-4 * (head - rest) / 60) ** 0.81)

    hours = solve_ivp(seconds_per_metre, (start, 60), [0], rtol=1e-9).y[0, -1] / 3600
    assert pipe_growth.growth_hours(head, **SAND, erosion=0.05) == pytest.approx(hours, rel=1e-5)
    needed = pipe_growth.head_to_grow_through(hours, **SAND, erosion=0.05)
    assert needed == pytest.approx(head, rel=1e-4)


def test_pols_three_metre_case_is_faster_than_his_finite_elements():
    """Sand S22 under 0.157 m with a critical head of 0.143 m and Ce = 0.08, whose tip moves at
    7.08e-5 m/s in the finite elements (Pol, Noordam and Kanning 2024, Table A.5). His formula is
    meant to be faster, and scatters by a factor of 3."""
    hours = pipe_growth.growth_hours(0.157, 0.143, 3.0, 1.0, 2.158e-4, 0.08)
    assert 1 < (3 - pipe_growth.critical_length(3.0, 1.0)) / (3600 * hours) / 7.08e-5 < 3


@pytest.fixture(scope="module")
def piping():
    return outcome_of("piping", sandy_dike())


def test_piping_in_time_equals_pipes_grown_sample_by_sample(piping):
    duration = Quantity(60, 40)
    damage, breach = sampled_piping(sandy_dike(), 15.5, duration, 30_000)
    curve = as_used(piping, Setting(duration=duration)).curve
    assert breach > damage + 0.5
    assert piping.curve.beta_at(15.5) == pytest.approx(damage, abs=0.05)
    assert curve.beta_at(15.5) == pytest.approx(breach, abs=0.07)
    assert curve.anew == ("high_water_duration_h",) == tuple(curve.variables[-1:])
    assert curve.alpha[-1, -1] < 0


def test_a_long_flood_gives_the_steady_curve_and_so_does_an_unknown_one(piping):
    steady = outcome_of("piping", sandy_dike(), follow_to_breach=False).curve
    each = [
        as_used(piping, Setting(duration=Quantity(1)), hours).curve.beta_at(steady.levels)
        for hours in (10, 100, 1000, 1e4, 1e6)
    ]
    assert (np.diff(each, axis=0) <= 1e-9).all()
    assert each[-2] == pytest.approx(steady.beta, abs=0.01)
    assert each[-1] == pytest.approx(steady.beta, abs=1e-6)
    assert as_used(piping, Setting()).curve.beta.tolist() == steady.beta.tolist()
    ring = ring_of([{"piping": piping.curve}], [500])
    assert "taken as steady" in breach_notes(ring)[0][2]


def test_a_soil_without_spread_errs_on_the_safe_side():
    section = sandy_dike()
    fixed = replace(
        section, quantities={n: Quantity(q.mean) for n, q in section.quantities.items()}
    )
    curve = as_used(outcome_of("piping", fixed), Setting(duration=Quantity(60, 40))).curve
    assert -5 < curve.beta_at(15.5) <= sampled_piping(fixed, 15.5, Quantity(60, 40), 2000)[1]


def test_each_scenario_is_followed_by_itself(piping):
    branches = [Branch("g", "sand", 0.3, piping.curve), Branch("g", "clay", 0.7, None)]
    mixed = as_used(Outcome("assessed", mixture(branches), branches=branches), Setting(), 50)
    alone = as_used(piping, Setting(), 50).curve
    assert ndtr(-mixed.curve.beta[-1]) == pytest.approx(0.3 * ndtr(-alone.beta[-1]))


def test_a_series_gives_hours_that_grow_a_pipe_at_least_as_far_as_its_flood():
    days = np.arange(3650)
    wave = np.maximum(1 - np.abs(days % 365 - 180) / 15, 0)
    peaks = np.linspace(3, 5, 10)
    hours = peak_hours(days, wave * peaks[days // 365], days[180::365], pipe_growth.POWER)
    assert hours == pytest.approx([30 * 24 / 1.81] * 5, rel=0.01)
    sand = np.array([2.0, 3.0, 4.5]), 600.0, 15.0, 15.0, 3e-4, 0.05
    real = pipe_length(lambda time: 5 * (1 - abs(2 * time - 1)), 720, *sand)
    assert (pipe_length(lambda _: 5, hours[-1], *sand) > real).all()


@pytest.mark.parametrize(("direction", "entry"), [(1, 21.0), (-1, 23.0)])
def test_the_remains_of_a_slip_by_hand(direction, entry):
    """The scarp's foot is 3 m up and 3 m from the far edge of the crest. At height z the dike is
    3 + 3·(6 − z) − 2·(z − 3) wide, which is 2 m at z = 5."""
    remains = Remains(dike().profile, 10, 16, direction, 2, 2, 0.5)
    assert remains.level_held(entry) == pytest.approx(15, abs=0.04)
    assert remains.last_entry(15) == pytest.approx(entry, abs=0.15)
    assert remains.level_held(22 + 5 * direction) == 16


@pytest.mark.slow
def test_a_deep_slip_is_not_lost_behind_a_likelier_skin_slide():
    soils = {"fill__cohesion": Quantity(0.5), "clay__cohesion": Quantity(12, 4)}
    section = dike(clay__thickness=Quantity(3), **soils, **REMAINS)
    options = {"pore_pressure": "simple_lines", "method": "form", "levels": [15.0, 16.0]}
    outcome = outcome_of("inner_slope", section, **options)
    breach = as_used(outcome, Setting(lambda level: 0 * level)).curve
    assert outcome.curve.slips.left[-1] == 16, "the likeliest slip leaves the crest whole"
    # With the river at the crest, a slip is a breach if it begins within 2 + 2 · 3 m of the outer
    # edge of the crest. On this crest of 8 m, those are the slips that reach the crest.
    deep = outcome_of("inner_slope", section, **options, reach_crest=True, follow_to_breach=False)
    assert breach.beta_at(16) == pytest.approx(deep.curve.beta_at(16), abs=0.05)
    assert outcome.curve.beta_at(16) + 0.3 < breach.beta_at(16) < 5


def test_a_slip_that_the_river_does_not_move_fades_with_its_share_of_the_probability():
    levels = np.linspace(10, 14, 21)
    skin, deep = ndtr(-5.0), ndtr(-np.linspace(9, 2, 21))
    alike = alike_levels(levels[[0, -1]], levels, -ndtri(skin + deep))
    assert (14 - alike) / 4 == pytest.approx(skin / (skin + deep), abs=1e-4)
    assert alike_levels(levels[[0, -1]], levels, 5 + 0 * levels) == pytest.approx(levels)


@pytest.mark.slow
def test_the_sand_moves_a_breach_of_the_starter_as_it_moves_the_slip_that_causes_it():
    """In low floods the likeliest slip is another, which only the sand's friction decides."""
    starter, name = api.load(bundle_root() / "resources/starter"), "sand.friction_angle"
    section, levels = starter.model.sections[1], np.array([13.25, 13.75, 14.5])
    followed = {"inner_slope": {"reach_crest": True, "follow_to_breach": True}}
    now = assess_section(section, followed, 1, followed)["inner_slope"]
    weaker = section.having({name: moved_quantity(name, section.quantities[name], -1)})
    rerun = assess_section(weaker, {"inner_slope": {"reach_crest": True}}, 1)["inner_slope"].curve
    breach = as_used(now, Setting(normal_flood(13, 1.0).exceedance_at)).curve
    told = np.array(breach.changes[name][0])
    assert (told <= 0).all()
    moved = rerun.beta_at(levels) - now.curve.beta_at(levels)
    assert breach.at(levels, told) == pytest.approx(moved, abs=0.1)


@pytest.mark.slow
def test_an_outer_slip_is_a_breach_if_a_second_flood_tops_its_remains():
    section = dike(drawdown_m=Quantity(6), fill__cohesion=Quantity(5, 1.5), **REMAINS)
    outcome = outcome_of("outer_slope", section, pore_pressure="simple_lines", levels=[15.0, 16.0])
    flood, first = normal_flood(14.5, 1.0), outcome.curve
    curve = as_used(outcome, Setting(flood.exceedance_at)).curve
    left = build_mechanism("outer_slope", section, {}).level_held(first.details[-1])
    second = 1 - ndtr(left - 14.5) ** (60 / 180)
    share = ndtr(-curve.beta[-1]) / ndtr(-first.beta[-1])
    assert second <= share < 0.5, "other slips than the likeliest only add to it"
    assert curve.anew == (SECOND_FLOOD,)
    certain = as_used(outcome, Setting(lambda level: 1 + 0 * level)).curve
    assert certain.beta[-1] == pytest.approx(first.beta[-1], abs=0.01)
    assert as_used(outcome, Setting()).curve.beta.tolist() == first.beta.tolist()


def test_without_its_inputs_first_damage_is_a_breach_and_the_row_says_so():
    outcome = outcome_of("piping", dike())
    assert outcome.curve.growth is None
    assert "without pipe_erosion_coefficient" in outcome.notes[-1]


def ring_beta(ring, beta):
    return -ndtri(ring.fragility(np.array([-beta]))["a"][0])


@pytest.mark.parametrize(("beta", "chance", "rho_x"), [(2.5, 0.28, 0.3), (1, 0.1, 0.3)])
def test_fights_place_by_place_equal_brute_force(beta, chance, rho_x):
    ours = ring_beta(fought_ring(chance, rho_x, [3000]), beta)
    assert ours == pytest.approx(sampled_fight(beta, chance, rho_x, 3000, 40_000), abs=0.1)


def test_a_dike_that_is_damaged_all_along_errs_on_the_safe_side_by_a_known_factor():
    places = np.log(ndtr(ring_beta(fought_ring(0.1, 0.0, [3000]), -5))) / np.log(0.9)
    assert places == pytest.approx(1 + np.sqrt(2) * 3000 / 200, rel=0.01)


def test_cuts_change_no_fight_and_a_fight_never_makes_the_ring_weaker():
    whole, cut = (fought_ring(0.3, 0.4, own) for own in ([3000], [500, 1000, 1500]))
    assert ring_beta(cut, 3) == pytest.approx(ring_beta(whole, 3), abs=0.003)
    shared = fought_ring(0.5, 1.0, [50_000])
    assert ring_beta(shared, 3) == pytest.approx(ring_beta(shared.damage, 3), abs=0.01)
    assert ring_beta(shared.damage, 3) == pytest.approx(3)
    assert shared.damage.damage is shared.damage
    assert replace(shared, modes=shared.damage.modes).annual == shared.damage.annual


def mode_of(**piping):
    return failure_modes(Config(name="x", mechanisms={"piping": piping}))["piping"]


def test_a_ring_wide_event_is_drawn_once_and_the_others_by_place():
    fight = {"event": "held", "probability": 0.8, "then": "holds", "else": "breach"}
    tree = {"event": "in time", "probability": 0.75, "ring_wide": True, "then": "holds"}
    mode = mode_of(event_tree=tree | {"else": fight})
    assert (mode.breach_probability, mode.local_probability) == pytest.approx((0.25, 0.2))
    mode = mode_of(event_tree=tree | {"else": "breach"})
    assert (mode.breach_probability, mode.local_probability) == (0.25, 1)


@pytest.mark.parametrize(("given", "followed"), [(None, True), (0.3, False), (1, False)])
def test_a_given_breach_probability_wins(given, followed):
    mode = mode_of(follow_to_breach=True, breach_probability=given)
    assert mode.options["follow_to_breach"] is followed
    assert mode.breach_probability == (given or 1)
