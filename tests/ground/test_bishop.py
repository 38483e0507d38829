import subprocess
import sys

import numpy as np
import pytest
from ground.dikes import layered_dike
from scipy.optimize import brentq

from ringdike.errors import InputError
from ringdike.ground.slope import Circle, Slope, Soils, bishop, cut_slices, toe_m_alpha
from ringdike.ground.water import HeadField, Water
from ringdike.model.cross_section import CrossSection, Layer

DRY = Water(10.0)
HILL = [[-40, 10], [0, 10], [20, 0], [60, 0]]
STEPS = [[-40, 10], [0, 10], [0, 7], [8, 5], [8, 6], [12, 6], [12, 0], [60, 0]]
CIRCLE = Circle(12, 18, 22)


def slope_of(top, water=DRY, **loads):
    return Slope(CrossSection([Layer(0, np.array(top))], -30), water, **loads)


def soil(*values):
    return Soils(*(np.asarray(value, dtype=float)[..., None] for value in values))


def still_water(level):
    line = np.array([[-40, level], [60, level]])
    return Water(10.0, HeadField.from_line(line), line)


@pytest.mark.parametrize("seismic", [0, 0.2])
def test_undrained_circle_in_a_plane_slope(seismic):
    radius, half, beta = 20, 0.9, np.arctan(0.5)
    circle = Circle(*(radius * np.cos(half) * np.array([np.sin(beta), np.cos(beta)])), radius)
    first_moment = 2 / 3 * (radius * np.sin(half)) ** 3
    exact = (
        30 * 2 * half * radius**2 / (18 * first_moment * (np.sin(beta) + seismic * np.cos(beta)))
    )
    slices = cut_slices(slope_of([[-50, 25], [50, -25]], seismic=seismic), circle, 1)
    assert bishop(slices, soil(18, 30, 0)) == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize("top", [HILL, STEPS])
@pytest.mark.parametrize("level", [10, 25, 1000])
@pytest.mark.parametrize("crack", [None, (2.0, 0.0)])
@pytest.mark.parametrize("circle", [CIRCLE, Circle(10, 14, 13), Circle(8, 10.5, 8.2)])
def test_submerged_equals_buoyant(top, level, crack, circle):
    wet = cut_slices(slope_of(top, still_water(level), tension_crack=crack), circle, 1)
    dry = cut_slices(slope_of(top, tension_crack=crack), circle, 1)
    assert bishop(wet, soil(20, 5, 25)) == pytest.approx(bishop(dry, soil(10, 5, 25)), rel=2e-3)


@pytest.mark.parametrize("top", [HILL, STEPS])
def test_partly_submerged_equals_buoyant_below_the_water(top):
    wet = slope_of(top, still_water(4))
    shore = 12  # both grounds pass level 4 here
    below = [[-40, 4], [shore, 4], *(point for point in top if point[1] < 4)]
    dry = Slope(CrossSection([Layer(0, np.array(top)), Layer(1, np.array(below))], -30), DRY)
    buoyant = bishop(cut_slices(dry, CIRCLE, 1), Soils(np.array([20, 10]), 5, 25))
    assert bishop(cut_slices(wet, CIRCLE, 1), soil(20, 5, 25)) == pytest.approx(buoyant, rel=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_layers_and_heads_against_thin_slices_written_out(seed):
    slope, soils = layered_dike(seed)
    section, heads, circle = slope.section, slope.water.heads, Circle(18, 16, 22)
    slices = cut_slices(slope, circle, 1)
    edges = np.linspace(*slices.points[[0, -1], 0], 4001)
    x, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    sine = (circle.x - x) / circle.radius
    cosine = np.sqrt(1 - sine**2)
    z = circle.y - circle.radius * cosine
    tops = np.array([np.interp(x, *layer.top.T) for layer in section.layers])
    tops[0] = np.where(x < section.layers[0].top[-1, 0], tops[0], tops[1])
    weight = width * soils.unit_weight @ -np.diff(np.vstack([np.maximum(tops, z), z]), axis=0)
    at_base = (tops > z).sum(axis=0) - 1
    low, high = (np.interp(x, heads.x, head) for head in heads.head.T)
    head = low + (high - low) * np.interp(z, heads.z[0], [0, 1])
    effective = np.maximum(weight - 9.81 * np.maximum(head - z, 0) * width, 0)
    pond = 9.81 * np.maximum(high - tops[0], 0) * width
    lever = (circle.x - x) + np.gradient(tops[0], x) * (circle.y - tops[0])
    tan_phi = np.tan(np.radians(soils.friction_angle))[at_base]
    strength = soils.cohesion[at_base] * width + (effective + pond) * tan_phi
    driving = weight @ sine + pond @ lever / circle.radius
    expected = brentq(lambda f: (strength / (f * cosine + sine * tan_phi)).sum() - driving, 0.6, 20)
    assert bishop(slices, soils) == pytest.approx(expected, rel=2e-3)


def test_modes_add_to_the_head():
    x, z = np.array([-40, 5, 60]), np.array([[-8, 6], [-6, 3], [-5, 0]])
    modes = np.random.default_rng(0).normal(size=(2, 3, 2))
    head, weights = np.array([[7, 6], [5, 3], [2, 0]]), np.array([[0, 0], [1.5, -2]])

    def factor(heads, weights=None):
        slices = cut_slices(slope_of(HILL, Water(10, heads)), CIRCLE, 1)
        return bishop(slices, soil(20, 5, 25), weights)

    one_by_one = [factor(HeadField(x, z, head + np.tensordot(w, modes, 1)))[0] for w in weights]
    assert factor(HeadField(x, z, head, modes), weights) == pytest.approx(one_by_one, rel=1e-12)


def test_the_factor_is_smooth_enough_for_finite_differences():
    slices = cut_slices(slope_of(HILL, still_water(3)), CIRCLE, 1)
    factors = bishop(slices, soil(20, 5, 25 + 1e-5 * np.arange(500)))
    assert abs(np.diff(factors, 2)).max() < 1e-11


def test_uplift_leaves_the_cohesion_only():
    artesian = Water(10, HeadField.from_line([[-40, 100], [60, 100]]))
    slices = cut_slices(slope_of(HILL, artesian), CIRCLE, 1)
    dry = cut_slices(slope_of(HILL), CIRCLE, 1)
    assert bishop(slices, soil(20, 0, 30)) == 0
    assert bishop(slices, soil(20, 40, 30)) == pytest.approx(bishop(dry, soil(20, 40, 30, 1)))
    assert bishop(slices, soil(20, 40, 30)) > 0.5


def test_no_drive_and_no_strength():
    assert bishop(cut_slices(slope_of(HILL), CIRCLE, -1), soil(20, 5, 25)) == np.inf
    level = slope_of([[-40, 0], [7.3, 0], [9, 0], [60, 0]])
    for direction in (1, -1):
        assert bishop(cut_slices(level, CIRCLE, direction), soil(20, 5, 25)) == np.inf
    assert bishop(cut_slices(slope_of(HILL), CIRCLE, 1), soil(20, 0, 0)) == 0


def test_a_steep_toe_in_sand_gives_a_continuous_rising_factor():
    layers = [Layer(0, np.array(HILL)), Layer(1, np.array([[-40, 0], [20, 0], [26, -30]]))]
    slices = cut_slices(Slope(CrossSection(layers, -30), DRY), Circle(8, 11, 30), 1)
    cohesion = np.linspace(0, 60, 3000)
    factors = bishop(slices, Soils(20, np.outer(cohesion, [0, 1]), np.array([45, 0])))
    assert toe_m_alpha(slices, Soils(20, 0, np.array([45, 0])), factors[0]) < 0.2
    assert np.isfinite(factors).all()
    assert 0 < np.diff(factors).min() <= np.diff(factors).max() < 0.005


def test_slices_break_at_bends_and_layers():
    layers = [Layer(0, np.array(HILL)), Layer(1, np.array([[-40, -1], [60, -1]]))]
    slices = cut_slices(Slope(CrossSection(layers, -30), DRY), CIRCLE, 1)
    assert {0, 20} <= set(slices.points[:, 0].round(9))
    assert np.isclose(slices.points[:, 1], -1).sum() == 2
    assert slices.depth_in_soil == pytest.approx([11, 3], abs=0.01)


@pytest.mark.parametrize("circle", [(10, 50, 5), (10, 11, 45), (10, 2, 8), (55, 10, 20), (0, 0, 0)])
def test_inadmissible_circles_are_refused(circle):
    with pytest.raises(InputError):
        cut_slices(slope_of(HILL), Circle(*circle), 1)


@pytest.mark.parametrize("values", [(np.nan, 5, 25), (20, -1, 25), (20, 5, 90)])
def test_impossible_soils_are_refused(values):
    with pytest.raises(InputError):
        bishop(cut_slices(slope_of(HILL), CIRCLE, 1), soil(*values))


def test_the_import_is_lean():
    code = "import sys, ringdike.ground.slope; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pandas", "pydantic", "matplotlib", "scipy.optimize"} & set(loaded)
