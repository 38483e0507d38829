"""What a measure does to a section, and what piping gets for a cut-off and for wells."""

from dataclasses import replace

import numpy as np
import pytest
from helpers.builders import dike

from ringdike.fragility.outcomes import build_mechanism
from ringdike.model.ground import Ground
from ringdike.model.measures import Measure, amounts, strengthened
from ringdike.model.quantity import Quantity
from ringdike.model.section import Profile
from ringdike.model.works import Wells
from ringdike.response.aquifer import Aquifer


def built(section=None, **sizes):
    section, measure = section or dike(), Measure("m", sizes)
    after = strengthened(section, measure)
    profile, used = after.profile, amounts(section, after, measure)
    edges = profile.outer_toe, profile.outer_crest, profile.inner_crest, profile.inner_toe
    return after, edges, (used["fill_m3"], used["land_m2"])


@pytest.mark.parametrize(
    ("sizes", "edges", "fill", "land"),
    [
        ({"raise_crest_m": 1}, (0, 21, 29, 50), 29 * 7 - 26 * 6, 6),
        ({"inner_slope": 5}, (0, 18, 26, 56), 36, 12),
        ({"outer_slope": 4}, (-6, 18, 26, 44), 18, 6),
        ({"inner_slope": 2}, (0, 18, 26, 44), 0, 0),
        ({"inner_berm_width_m": 10, "inner_berm_height_m": 2}, (0, 18, 26, 54), 20, 10),
        ({"outer_berm_width_m": 80, "outer_berm_height_m": 3}, (-80, 18, 26, 44), 240, 80),
        ({"piping_berm_width_m": 30, "piping_berm_thickness_m": 1}, (0, 18, 26, 44), 33, 30),
        ({"raise_crest_m": 1, "inner_slope": 4}, (0, 21, 29, 57), 47 + 24.5, 13),
    ],
)
def test_earthworks_by_hand(sizes, edges, fill, land):
    after, found, used = built(**sizes)
    assert (found, used) == (pytest.approx(edges), pytest.approx((fill, land), abs=0.01))
    assert (
        after.crest == max(z for _, z in after.profile.points) == 16 + sizes.get("raise_crest_m", 0)
    )


@pytest.mark.parametrize("seed", range(20))
def test_no_measure_lowers_the_dike_or_disorders_its_profile(seed):
    rng = np.random.default_rng(seed)
    points = [
        (-60, 9),
        (-5, 10.3),
        (0, 10),
        (15, 15),
        (15, 16),
        (23, 16),
        (32, 13),
        (38, 13),
        (47, 10),
        (120, 9.5),
    ]
    section = dike()
    section = replace(section, profile=type(section.profile)(tuple(points), 0, 15, 23, 47))
    sizes = {
        "raise_crest_m": rng.uniform(0, 2),
        "inner_slope": rng.uniform(2, 6),
        "outer_slope": rng.uniform(2, 6),
    }
    sizes = {name: size for name, size in sizes.items() if rng.random() < 0.6}
    for side, other in (("inner", "height"), ("outer", "height"), ("piping", "thickness")):
        if rng.random() < 0.5:
            sizes |= {
                f"{side}_berm_width_m": rng.uniform(1, 90),
                f"{side}_berm_{other}_m": rng.uniform(0.5, 4),
            }
    after, edges, _ = built(section, **sizes)
    x, z = np.array(after.profile.points).T
    grid = np.linspace(-50, 47, 500)
    assert (np.diff(x) >= 0).all() and list(edges) == sorted(edges)
    assert (np.interp(grid, x, z) >= np.interp(grid, *np.array(points).T) - 1e-5).all()


def test_the_entry_stays_and_the_exit_moves():
    section = dike(seepage_length_m=Quantity(70, 7))
    sizes = {
        "outer_slope": 4,
        "inner_slope": 4,
        "piping_berm_width_m": 20,
        "piping_berm_thickness_m": 1,
    }
    means = {name: q.mean for name, q in built(section, **sizes)[0].quantities.items()}
    assert (means["foreland_m"], means["exit_distance_m"], means["seepage_length_m"]) == (
        14,
        20,
        96,
    )


WELLS = {"well_spacing_m": 60, "well_radius_m": 0.15, "well_distance_m": 25, "well_efficiency": 1}


@pytest.mark.parametrize("works", [WELLS, {"cutoff_depth_m": 6.6}, {"cutoff_depth_m": 30}])
@pytest.mark.parametrize("distance", [0.0, 80.0])
def test_pipings_head_under_the_works_equals_the_finite_elements(works, distance):
    def response(given):
        values = {"fill__conductivity": 1e-12, "sand__thickness": 4, "foreland_m": 100} | given
        section = dike(**{name: Quantity(value) for name, value in values.items()})
        slope, x = (
            build_mechanism("inner_slope", section, {}),
            build_mechanism("piping", section, {}).medians(),
        )
        (moment,) = slope.finder.water.moments(15.0, 15.0, slope.median)
        aquifer = Aquifer.at(Ground(section, x))
        head = moment.model.mesh.sample(moment.head, np.array([44 + distance]), np.array([5.0]))[0]
        return np.array(
            [aquifer.response(distance) - aquifer.relief(distance, Wells.of(x)), (head - 10) / 5]
        )

    formula, elements = response({}) - response(works)
    assert elements > 0.01
    assert formula == pytest.approx(elements, rel=0.04, abs=0.004)


def test_a_wall_is_raised_straight_up():
    points = (-40, 10), (0, 10), (0, 16), (0.5, 16), (0.5, 10), (40, 10)
    wall = replace(dike(), profile=Profile(points, 0, 0, 0.5, 0.5))
    after, edges, used = built(wall, raise_crest_m=1)
    assert (edges, used) == ((0, 0, 0.5, 0.5), pytest.approx((0.5, 0), abs=0.01))
    assert (after.crest, after.outer_slope, after.inner_slope) == (17, 0, 0)
