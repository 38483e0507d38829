import numpy as np
import pytest
from ground.brute_force import lowest_circle, lowest_uplift_van
from ground.dikes import awkward_dike, layered_dike, seeping_dike

from ringdike.errors import InputError
from ringdike.ground.slope import (
    Circle,
    Slope,
    Soils,
    bishop,
    cut_slices,
    factor_of_safety,
    search_circle,
    search_slip,
)
from ringdike.ground.water import Water
from ringdike.model.cross_section import CrossSection, Layer


def one_soil(top, base):
    return Slope(CrossSection([Layer(0, np.array(top))], base), Water(10))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("dike", [layered_dike, awkward_dike, seeping_dike])
@pytest.mark.parametrize("direction", [1, -1])
@pytest.mark.slow
def test_the_search_matches_brute_force(dike, seed, direction):
    slope, soils = dike(seed)
    min_depth = seed % 3
    critical = search_circle(slope, soils, direction=direction, min_depth=min_depth)
    assert critical.factor <= 1.005 * lowest_circle(slope, soils, direction, min_depth)
    assert critical.factor == bishop(cut_slices(slope, critical.circle, direction), soils)[0]
    x, z = critical.slices.points.T
    assert z.min() >= slope.section.base - 1e-6
    assert (slope.section.ground_level(x) - z).max() >= 0.99 * min_depth


@pytest.mark.parametrize("seed", range(4))
def test_a_start_is_refined_at_a_fraction_of_the_cost(seed):
    slope, soils = layered_dike(seed)
    best = search_circle(slope, soils, min_depth=2)
    start = Circle(best.circle.x + 0.3, best.circle.y + 0.5, best.circle.radius + 0.4)
    near = search_circle(slope, soils, min_depth=2, start=start, direction=best.direction)
    assert near.factor == pytest.approx(best.factor, rel=2e-3)
    assert near.tried < best.tried / 10


@pytest.mark.parametrize("sign", [1, -1])
def test_ranges_bound_the_ends_and_are_flagged(sign):
    top = np.array([[-30, 10], [0, 10], [20, 0], [50, 0]])[::sign] * [sign, 1]
    slope, soils = one_soil(top, -10), Soils(np.array([20]), 10, 25)
    assert not search_circle(slope, soils).on_edge
    entry, exit = sorted([-20 * sign, -10 * sign]), sorted([25 * sign, 30 * sign])
    bound = search_circle(slope, soils, entry=entry, exit=exit)
    assert bound.on_edge and bound.direction == sign
    assert bound.slices.points[[0, -1], 0] == pytest.approx([-10 * sign, 25 * sign])


@pytest.mark.parametrize(
    "limits", [{"min_depth": 99}, {"entry": (900, 999)}, {"entry": (20, 30), "exit": (0, 10)}]
)
def test_no_admissible_circle(limits):
    with pytest.raises(InputError):
        search_circle(*layered_dike(0), direction=1, **limits)


@pytest.mark.parametrize("dike", [layered_dike, awkward_dike])
def test_the_uplift_van_search_matches_brute_force(dike):
    slope, soils = dike(4)
    critical = search_slip(slope, soils, method="uplift_van", direction=1, min_depth=1)
    assert critical.factor <= 1.005 * lowest_uplift_van(slope, soils, 1, 1)


@pytest.mark.parametrize("method", ["uplift_van", "spencer", "morgenstern_price"])
@pytest.mark.parametrize("dike", [layered_dike(7), awkward_dike(5)])
def test_a_slip_along_a_weak_layer_beats_the_circle_and_can_be_given_back(dike, method):
    slope, soils = dike
    options = {"method": method, "shape": "polyline", "direction": 1, "min_depth": 1}
    critical = search_slip(slope, soils, **options)
    assert critical.factor < 0.95 * search_circle(slope, soils, direction=1, min_depth=1).factor
    again = factor_of_safety(cut_slices(slope, critical.surface, 1), soils, method=method)
    assert again == pytest.approx(critical.factor, rel=1e-6)
    near = search_slip(slope, soils, start=critical.surface, **options)
    assert 0.99 * critical.factor < near.factor <= critical.factor * (1 + 1e-9)


@pytest.mark.parametrize("method", ["bishop", "uplift_van", "spencer"])
def test_a_narrow_and_shallow_section_names_its_edges(method):
    slope, clay = one_soil([[-3, 10], [0, 10], [20, 0], [23, 0]], -2), Soils(np.array([20]), 30, 0)
    shape = "circle" if method == "bishop" else "polyline"
    critical = search_slip(slope, clay, method=method, shape=shape)
    assert critical.on_edge and {"entry_left", "base"} <= set(critical.edges)
