import csv
from dataclasses import replace

import numpy as np
import pytest
from ground.dikes import awkward_dike, layered_dike
from ground.exact_slopes import EXACT
from ground.slope_cases import CASES, case_of, keys_of, loaded_slopes

from ringdike.errors import InputError
from ringdike.ground.case_analysis import analyse
from ringdike.ground.slope import (
    METHODS,
    Circle,
    Polyline,
    Slope,
    Soils,
    UpliftVan,
    cut_slices,
    factor_of_safety,
    search_slip,
    solve_equilibrium,
)
from ringdike.ground.water import Water
from ringdike.model.cross_section import CrossSection, Layer

XSLOPE = {
    (row["load"], row["surface"], row["method"]): float(row["factor_of_safety"])
    for row in csv.DictReader((CASES / "xslope.csv").read_text().splitlines())
}
SEARCHES = [*((method, "circle") for method in METHODS), *((m, "polyline") for m in METHODS[2:4])]
HILL = Slope(
    CrossSection([Layer(0, np.array([[-40, 10], [0, 10], [20, 0], [60, 0]]))], -9), Water(10)
)


@pytest.mark.parametrize("name", EXACT, ids=lambda name: name[0])
def test_known_answers(name):
    exact, found = EXACT[name]()
    assert found == pytest.approx(exact, rel=3e-3)


@pytest.mark.parametrize("name", loaded_slopes(), ids="-".join)
def test_loads_and_polylines_against_xslope(name):
    critical = analyse(case_of(loaded_slopes()[name]), name[2])
    assert critical.factor == pytest.approx(XSLOPE[name], rel=1e-3)
    assert not critical.fell_back


def test_uplift_van_without_a_bar_is_bishop():
    case = case_of(keys_of("uplifted-cover"))
    arcs = cut_slices(case.slope, UpliftVan(16, 14, 16, 14, -4), 1, 400)
    circle = factor_of_safety(cut_slices(case.slope, Circle(16, 14, 18), 1, 400), case.soils)
    assert factor_of_safety(arcs, case.soils, method="uplift_van") == pytest.approx(
        circle, rel=1e-4
    )


@pytest.mark.parametrize(("method", "shape"), SEARCHES)
@pytest.mark.parametrize("dike", [layered_dike(3), layered_dike(4), awkward_dike(2)])
@pytest.mark.slow
def test_the_factor_is_finite_and_continuous_out_to_beta_eight(dike, method, shape):
    slope, soils = dike
    slices = search_slip(slope, soils, method=method, shape=shape, direction=1, min_depth=1).slices
    rays = np.random.default_rng(0).normal(size=(3, 30, 1, len(soils.cohesion)))
    u = rays / np.sqrt((rays**2).sum(axis=(0, 3), keepdims=True)) * np.linspace(0, 8, 400)[:, None]
    change = np.exp(np.array([0.07, 0.5, 0.12])[:, None, None] * u.reshape(3, 30 * 400, -1))
    samples = change * np.array([soils.unit_weight, soils.cohesion, soils.friction_angle])[:, None]
    factors = factor_of_safety(slices, Soils(*samples), method=method).reshape(30, 400)
    assert abs(np.diff(np.log(factors))).max() < 0.02


@pytest.mark.parametrize(("method", "shape"), SEARCHES)
def test_absurd_soils_give_no_nan(method, shape):
    case = case_of(keys_of("uplifted-cover"))
    slices = search_slip(case.slope, case.soils, method=method, shape=shape, direction=1).slices
    pick, size = np.random.default_rng(1).choice, (3000, 4)
    soils = replace(
        case.soils,
        unit_weight=pick([0, 0.1, 9, 18, 1e3], size),
        cohesion=pick([0, 1e-9, 5, 1e6], size),
        friction_angle=pick([0, 1e-6, 30, 89.9], size),
        ru=pick([0, 0, 1], size),
        shansep_ratio=case.soils.shansep_ratio * pick([0, 1e-6, 1, 50], size),
        pre_overburden=pick([0, 20, 1e5], size),
    )
    assert (factor_of_safety(slices, soils, method=method) >= 0).all()


def test_shear_between_slices_may_not_drive_a_polyline():
    """This V under a ditch balances at λ = −0.47 with F = 0.76, far below any real slip there."""
    slope, soils = awkward_dike(9)
    critical = search_slip(slope, soils, method="spencer", shape="polyline", direction=1)
    assert critical.slices.points[0, 1] > 1 and not critical.fell_back
    notch = cut_slices(slope, Polyline(np.array([[28.9, 0], [32.7, -5], [37.6, 0]])), 1)
    solution = solve_equilibrium(notch, soils, method="spencer")
    assert solution.inclination >= 0 and solution.factor > critical.factor


@pytest.mark.parametrize(
    "surface",
    [
        [[-5, 10], [10, -12], [25, 0]],  # through the base
        [[-5, 8], [10, -2], [25, 0]],  # starts underground
        [[-5, 10], [5, 0], [12, 6], [18, -2], [25, 0]],  # leaves the ground on the way
        [[-5, 10], [10, -2], [8, -3], [25, 0]],  # doubles back
        [[-5, 20], [25, 15]],  # in the air
        [[0, 10], [20, 0]],  # along the ground
        [[-50, 10], [10, -2], [70, -1]],  # through the end of the section
        UpliftVan(10, 15, 20, 5, -12),  # through the base
        UpliftVan(20, 15, 10, 5, -3),  # backwards
        UpliftVan(10, 5, 20, 5, -3),  # overhangs
        UpliftVan(10, 15, 58, 5, -3),  # through the end of the section
        UpliftVan(10, 15, 20, -4, -3),  # a centre below the bar
    ],
)
def test_inadmissible_surfaces_are_refused(surface):
    surface = surface if isinstance(surface, UpliftVan) else Polyline(np.array(surface))
    with pytest.raises(InputError):
        cut_slices(HILL, surface, 1)
