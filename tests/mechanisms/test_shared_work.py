"""The short cuts by which slopes and aquifers share their work, against the long way round."""

from dataclasses import replace

import numpy as np
import pytest
from helpers.builders import dike
from helpers.random_dikes import fixed, with_surveyed_berm, with_surveyed_ditch

from ringdike.fragility.outcomes import build_mechanism
from ringdike.ground.slope import Circle, Slope, Soils
from ringdike.ground.slope.equilibrium import solve_stack, solve_tables
from ringdike.ground.slope.slices import cut_slices
from ringdike.ground.slope.stack import Stack
from ringdike.ground.water import HeadField, Water
from ringdike.model.cross_section import CrossSection, Layer
from ringdike.reliability.design_point import find_design_points
from ringdike.response.places import in_order, rows_of


def uncertain_dike(rng):
    section = dike(height=rng.uniform(3, 8), cover=rng.uniform(1, 6))
    if (kind := rng.integers(3)) == 1:
        section = with_surveyed_ditch(section, rng.uniform(3, 15), rng.uniform(0.5, 2))
    if kind == 2:
        section = with_surveyed_berm(section, rng.uniform(8, 25), rng.uniform(0.5, 1.5))
    return section.having(fixed(drawdown_m=rng.uniform(1, 4)))


@pytest.mark.parametrize(
    "seed", [*range(8), *(pytest.param(i, marks=pytest.mark.thorough) for i in range(8, 120))]
)
def test_a_search_from_known_hollows_finds_the_slip_that_a_scan_does(seed):
    rng = np.random.default_rng(seed)
    section, name = uncertain_dike(rng), ("inner_slope", "outer_slope")[seed % 2]
    water = ("simple_lines", "finite_elements")[seed // 2 % 2]
    slope = build_mechanism(name, section, {"pore_pressure": water})
    floods = np.linspace(section.land_level, section.crest, 7)
    slope.prepare(floods)
    assert len(slope.scanned) == 3
    for flood in sorted(set(floods) - set(slope.scanned)):
        for x in (slope.median, slope._in_median_strata(slope.design_points[flood][0])):
            known = list(slope.finder.hollows)
            quick, whole = (slope.search(flood, x, scan=own).critical for own in (False, True))
            slope.finder.hollows = known
            assert quick.hollows is None and whole.hollows is not None
            assert quick.factor < whole.factor * 1.002


def test_slips_of_slopes_with_other_soils_solve_in_one_stack_as_they_do_alone():
    rng, surface = np.random.default_rng(1), np.array([(0, 10), (20, 10), (40, 0), (70, 0.0)])
    tops = [surface, np.array([(0, -1), (70, -1.0)]), np.array([(0, -3), (70, -3.0)])]
    slips = []
    for layers, level in ((1, 2.0), (3, 4.0), (2, 1.0)):
        ground = CrossSection([Layer(i, top) for i, top in enumerate(tops[:layers])], -10.0)
        heads = HeadField.from_line(np.array([(0, level), (40, 0), (70, 0)]))
        circle = Circle(35.0, 18.0, 19.5 + layers)
        slips.append(cut_slices(Slope(ground, Water(9.81, heads)), circle, 1, 20 + 9 * layers))
    drained = (rng.uniform(*own, (30, 3)) for own in ((16, 20), (2, 20), (15, 35)))
    soils = replace(Soils(*drained), saturated_unit_weight=np.full(3, 21.0)).table()
    which, modes = rng.integers(3, size=30), np.zeros((1, 0))
    alone = np.array([solve_tables(own, soils, modes, "bishop").factor for own in slips])
    together = solve_stack(Stack(slips), which, soils, modes, "bishop").factor
    assert together == pytest.approx(alone[which, range(30)], rel=1e-12)
    assert np.ptp(alone, axis=0).min() > 0.01


@pytest.mark.parametrize("name", ["inner_slope", "piping"])
def test_cut_sets_that_share_their_steps_reach_their_own_design_points(name):
    section = with_surveyed_ditch(dike(), 20, 1.0)
    mechanism, levels = build_mechanism(name, section, {}), np.array([14.0, 15.0, 16.0])
    mechanism.prepare(levels)
    problem = mechanism.problem(levels)
    assert len(problem.cut_sets) > 1
    for cut_set, together in zip(
        problem.cut_sets, find_design_points(problem, None, {}), strict=True
    ):
        (alone,) = find_design_points(problem, [cut_set], {})
        assert together.beta == pytest.approx(alone.beta, abs=1e-3)


def test_places_are_sorted_for_each_sample_and_found_again():
    rng = np.random.default_rng(2)
    for _ in range(50):
        places = rng.integers(0, 6, (rng.integers(1, 9), rng.integers(1, 5))).astype(float)
        nodes, rows = in_order(places)
        assert (rows_of(nodes, rows) == places).all() and (np.diff(nodes, axis=0) >= 0).all()
        assert np.diff(nodes, axis=0).any(axis=1).all()
