import numpy as np
import pytest
from ground import seepage_cases as cases
from ground.seepage_cases import between, isotropic, section_of
from scipy.special import ellipk

from ringdike.ground.seepage.band import Band, Factors
from ringdike.ground.seepage.boundaries import Boundaries, Box, Well
from ringdike.ground.seepage.flow import solve_steady, solve_transient
from ringdike.ground.seepage.flow_net import flow_net
from ringdike.ground.seepage.mesh import Zone, build_mesh
from ringdike.ground.seepage.network import Network, Permeability
from ringdike.ground.seepage.results import exit_gradient, phreatic_line, uplift
from ringdike.ground.seepage.sensitivity import head_modes


def test_rectangular_dam():
    assert cases.rectangular_dam() == pytest.approx((7.5e-5, 6.624), rel=0.02)


@pytest.mark.parametrize(("share", "exact"), [(0.5, 0.5), (0.75, 0.3403)])
def test_cutoff_converges_to_pavlovsky(share, exact):
    errors = [abs(cases.cutoff_discharge(share, r) / exact - 1) for r in (0.25, 0.5, 1)]
    assert errors[0] > 2 * errors[1] > 4 * errors[2]
    assert errors[2] < 0.005


def test_exit_gradient_behind_a_sheet_pile():
    """Harr (1962): i = π·H / (4·K·T·m), with m = sin(π·s / 2T)."""
    wall, layer = Zone(1, -0.005, 0.005, 5, 20), section_of([(-60, 10), (60, 10)])
    gradient, (x, _) = exit_gradient(between(layer, isotropic(1, 1e-9), 12, 11, [wall], 0), 0.2, 1)
    assert gradient == pytest.approx(np.pi / (4 * ellipk(0.5) * 10 * np.sqrt(0.5)), rel=0.02)
    assert 0 < x < 0.5


def test_a_step_spreads_as_the_error_function():
    ours, exact = cases.step_response(np.array([5.0, 20, 40]))
    assert ours == pytest.approx(exact, rel=0.02)


def test_a_thin_cover_gives_the_blanket_formula_and_its_uplift():
    ours, formula = cases.blanket_response(np.array([0.0, 50, 200]))
    assert ours == pytest.approx(formula, rel=0.02)
    k, weights = np.array([1e-13, 5e-8, 1e-4]), np.array([19.0, 17, 20])
    factor, (x, z) = uplift(cases.blanket(), k, weights, 10)
    assert (x, z) == pytest.approx((40, -2))
    assert factor == pytest.approx(17 * 2 / (10 * (2 + 4 * formula[0])), rel=0.02)


def test_relief_wells_act_as_a_resistance_in_parallel_with_the_hinterland():
    flow = cases.blanket([Well(40, -12, -2, 0.0, 50, 0.2)])
    wells = 50 * np.log(50 / (2 * np.pi * 0.2)) / (2 * np.pi)
    behind, entry = 1 / (1 / wells + 1 / 200), 200 * np.tanh(0.75) + 40
    head = flow.equations.network.mesh.sample(flow.head, np.array([40.0]), np.array([-7.0]))
    assert head == pytest.approx(4 * behind / (entry + behind), rel=0.02)


def test_layered_anisotropic_case_equals_scikit_fem():
    (discharge, heads), (their_discharge, their_heads) = cases.layered_confined()
    assert discharge == pytest.approx(their_discharge, rel=0.01)
    assert heads == pytest.approx(their_heads, abs=0.02)


def test_a_drain_gives_kozenys_parabola():
    """The upstream face is Kozeny's equipotential, so that q = k·y0 and z² = y0² − 2·y0·x."""
    y0, level = 2.0, 8.0
    z = np.linspace(0, level, 30)
    face = np.c_[z**2 * y0 / (2 * level**2) - level**2 / (2 * y0), z]
    mesh = build_mesh(section_of([*face, (5, level)]), columns=[0], refinement=2)
    given = Boundaries.seeping(mesh)
    given.head[mesh.outline[mesh.x[mesh.outline] <= face[-1, 0]]] = level
    given.add_drain(Box(0, 5, 0, 0))
    flow = solve_steady(Network(mesh, 1), isotropic(1), given)
    assert flow.discharge == pytest.approx(y0, rel=0.02)
    x = np.array([-10.0, -4])
    table = np.interp(x, *phreatic_line(mesh, flow.head).T)
    assert table == pytest.approx(np.sqrt(y0**2 - 2 * y0 * x), rel=0.02)


def test_rain_and_a_leaky_boundary():
    """A thin strip between a leaky bank and a divide: Dupuit's ellipse."""
    mesh = build_mesh(section_of([(0, 6), (100, 6)]), refinement=2)
    given = Boundaries.seeping(mesh)
    given.add_flux(Box(100, 100, 0, 6), 0)
    given.add_flux(Box(0, 100, 6, 6), 1e-3)
    given.add_leak(Box(0, 0, 0, 2), 2.5, 10)
    given.add_flux(Box(0, 0, 2, 6), 0)
    flow = solve_steady(Network(mesh, 1), Permeability(np.ones(1), np.full(1, 1e3)), given)
    bank = 2.5 + 0.1 * 10 / 2
    assert flow.discharge == pytest.approx(0.1)
    assert phreatic_line(mesh, flow.head)[-1, 1] == pytest.approx(np.sqrt(bank**2 + 10), rel=0.02)


def test_a_capillary_zone_carries_what_kirchhoff_says():
    """Charny's argument gives k·(h1² − h2²)/2L, plus at most k·(h1 − h2)·height/L above it."""
    mesh = build_mesh(section_of([(0, 10), (200, 10)]), levels=[4, 2], refinement=2)
    given = Boundaries.seeping(mesh)
    given.wet(4, 2)
    flow = solve_steady(Network(mesh, 1), isotropic(1), given, capillary_height=1.0)
    assert flow.discharge == pytest.approx((12 / 2 + 2 * 1.0) / 200, rel=0.03)


def test_a_falling_river_drains_the_water_that_the_pores_held():
    mesh = build_mesh(section_of([(0, 10), (10, 10)]), levels=[8, 3])
    k = Permeability(*np.array([[1e-4], [1e-4], [0.25], [0.0]]))

    def at(level):
        given = Boundaries.seeping(mesh)
        given.wet(level, level)
        return given

    start = solve_steady(Network(mesh, 1), k, at(8))
    flows = list(solve_transient(start, k, [(2000.0, at(3))] * 100))
    assert sum(2000 * flow.discharge for flow in flows) == pytest.approx(0.25 * 50, rel=0.02)
    assert max(flow.imbalance for flow in flows) < 1e-3


def test_head_modes_equal_solving_again():
    flow = cases.blanket([Well(40, -12, -2, 0.0, 50, 0.2)])
    equations = flow.equations
    changed = solve_steady(
        equations.network, isotropic(1e-13, 5e-8, 1.001e-4), equations.boundaries
    )
    wet = flow.potential > 0.1
    assert head_modes([flow])[0][2][wet] == pytest.approx(
        (changed.head - flow.head)[wet] / 1e-3, abs=2e-3
    )


@pytest.mark.parametrize("seed", range(40))
def test_random_dikes_converge_with_heads_between_their_waters(seed):
    section, k, left, right, zones = cases.random_dike(seed)
    flow = between(section, k, left, right, zones, refinement=0.6)
    assert flow.imbalance < 1e-3
    wet = flow.head[flow.potential >= 0]
    assert wet.max() < left + 0.02 * (left - right)
    assert wet.min() > min(right, section.surface[:, 1].min()) - 0.02 * (left - right)
    assert flow_net(flow)["equipotentials"]


def random_band(count):
    rng = np.random.default_rng(count)
    first, second = np.nonzero(np.triu(np.tril(rng.random((count, count)) < 0.2, 37), 1))
    across, matrix = -rng.random((2, len(first))), np.zeros((count, count))
    matrix[first, second], matrix[second, first] = across
    diagonal, band = 0.1 - matrix.sum(axis=0), Band.of(first.copy(), second.copy(), count)
    return band, diagonal, across, matrix + np.diag(diagonal), rng.normal(size=(count, 2))


def solved(band, loads, *matrices):
    factors = Factors(band)
    for matrix in matrices:
        factors.update(*matrix)
    return factors.solve(loads)


@pytest.mark.parametrize("count", [1, 2, 7, 40, 203])
def test_the_band_solver_equals_a_dense_one(count):
    band, *matrix, dense, loads = random_band(count)
    assert solved(band, loads, matrix) == pytest.approx(np.linalg.solve(dense, loads))


@pytest.mark.parametrize("count", [1, 7, 40, 203])
def test_factors_that_are_partly_kept_equal_new_ones_to_the_bit(count):
    band, diagonal, across, _, loads = random_band(count)
    rows, edges = np.arange(count), np.arange(across.size).reshape(across.shape)
    others = [(diagonal + (rows == row), across) for row in range(count + 1)]
    others += [(diagonal, across * (edges != edge)) for edge in range(0, across.size, 11)]
    fresh = solved(band, loads, (diagonal, across))
    assert all((solved(band, loads, other, (diagonal, across)) == fresh).all() for other in others)
