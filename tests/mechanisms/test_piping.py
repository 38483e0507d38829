from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers.builders import dike

from ringdike.fragility.outcomes import assess_section
from ringdike.ground import underseepage as rules
from ringdike.ground.leaky_aquifer import OPEN, heads_behind
from ringdike.mechanisms.piping import MODELS, Piping, Sellmeijer2011
from ringdike.model.quantity import Quantity
from ringdike.model.section import Profile

DAY = 86400


def theirs_and_ours(reference):
    cases = pd.read_csv(reference / "piping/twelve_exit_points.csv")
    theirs, ours = [], []
    for case in cases.itertuples():
        cover = case.ground_level - case.aquifer_top
        section = dike(
            height=(case.dike_width - 8) / 6,
            land=case.ground_level,
            polder_level_m=Quantity(case.polder_level),
            foreland_m=Quantity(case.foreland_length),
            foreland_resistance_days=Quantity(case.foreland_resistance_days),
            hinterland_m=Quantity(case.hinterland_length),
            exit_distance_m=Quantity(case.exit_distance),
            piping_model_factor=None,
            clay__thickness=Quantity(cover),
            clay__unit_weight=Quantity(case.cover_unit_weight),
            clay__conductivity=Quantity(cover / (case.hinterland_resistance_days * DAY)),
            sand__thickness=Quantity(case.aquifer_thickness),
            sand__conductivity=Quantity(case.conductivity_m_day / DAY),
            sand__d70=Quantity(case.d70),
        )
        piping = Sellmeijer2011(section)
        x, level = piping.medians(), case.river_level
        uplift, heave, erosion = piping.limit_state(x, level)
        ours.append(
            (uplift, heave / cover, erosion, piping.checks(piping.weakest(x, level))[2][0][0])
        )
        theirs.append((case.z_uplift, case.z_heave, case.z_piping, case.critical_head))
    return np.array(theirs), np.array(ours)


def test_twelve_exit_points_of_another_program(reference):
    theirs, ours = theirs_and_ours(reference)
    assert len(theirs) == 12
    assert ours == pytest.approx(theirs, rel=1e-5)


def test_blanket_model_gives_the_factor_of_table_3_1():
    """The study takes 10 kN/m³ for water."""
    given = {"clay__thickness": 3.5, "clay__conductivity": 1e-8, "clay__unit_weight": 22}
    given |= {"sand__thickness": 2.5, "sand__conductivity": 1e-5, "foreland_m": 0}
    points = (-70, 10), (0, 10), (27.5, 21), (32.5, 21), (60, 10), (130, 10)
    section = dike(height=11, **{name: Quantity(value) for name, value in given.items()})
    section = replace(section, profile=Profile(points, 0, 27.5, 32.5, 60))
    piping = Piping.for_section(section, {"model": "blanket"})
    assert piping.safety_factor(piping.median, 18.3) * 0.981 == pytest.approx(1.61, abs=0.005)


def test_response_equals_a_finite_difference_solution():
    """kD φ'' = (φ − outside)/c under foreland and hinterland, and no leak under the dike."""
    x = np.linspace(-80, 350, 1721)
    leak = np.where(x < 0, 1 / 40**2, 0) + np.where(x > 50, 1 / 120**2, 0)
    leak[[320, 520]] = 0.5 / 40**2, 0.5 / 120**2
    matrix = (np.eye(len(x), k=1) + np.eye(len(x), k=-1) - 2 * np.eye(len(x))) * 16 - np.diag(leak)
    load = -leak * (x <= 0)
    matrix[[0, -1]], load[[0, -1]] = np.eye(len(x))[[0, -1]], (1, 0)
    head = np.linalg.solve(matrix, load)
    pieces = np.array([70, 230]), np.ones(2), np.full(2, 120)
    ours = heads_behind(pieces, OPEN, 1 / (40 * np.tanh(80 / 40) + 50), 1.0)[:2]
    assert ours == pytest.approx(np.interp([50, 120], x, head), rel=1e-4)


def test_sellmeijer_is_continuous_where_thickness_equals_length():
    heads = rules.critical_head_sellmeijer_2011(50, np.array([49.999, 50, 50.001]), 1e-4, 2e-4, 26)
    assert heads[1] == pytest.approx(heads[[0, 2]].mean(), rel=1e-8)


@pytest.mark.parametrize(
    ("model", "factor"),
    [
        # By hand: 64 m of creep, 5 m of head less 0.3 × 3 m of cover, λ = √(6e-3 × 3e7) m.
        ("bligh", 64 / 18 / 4.1),
        ("lane", (64 / 3 + 2 * 4) / 7 / 4.1),
        ("blanket", 18 * 3 / (9.81 * 5 / (1 + 53 / 424.26 + np.tanh(20 / 424.26)))),
        ("sellmeijer1988", 64 * 1.40312 * 0.036351 * 1.65036 * 0.86929 * 1.01145 / 4.1),
    ],
)
def test_models_chosen_by_name(model, factor):
    wall = Quantity(7) if model == "lane" else None
    section = dike(
        creep_factor_bligh=Quantity(18), creep_factor_lane=Quantity(7), cutoff_depth_m=wall
    )
    piping = Piping.for_section(section, {"model": model})
    means = {name: quantity.mean for name, quantity in piping.quantities.items()}
    assert piping.safety_factor(means, 15.0) == pytest.approx(factor, rel=1e-3)


@pytest.mark.parametrize("model", MODELS)
def test_every_model_gives_a_converged_rising_curve(model):
    section = dike(
        creep_factor_bligh=Quantity(18),
        creep_factor_lane=Quantity(7),
        usace_critical_gradient=Quantity(0.3),
    )
    outcome = assess_section(section, {"piping": {"model": model}}, seed=1)["piping"]
    assert not outcome.notes
    assert outcome.curve.beta[0] == 10
    assert outcome.curve.beta[-1] < 0


def test_missing_data_is_named_and_no_aquifer_is_no_piping():
    lacking = assess_section(dike(sand__d70=None), {"piping": {}}, seed=1)["piping"]
    assert (lacking.status, lacking.notes) == ("not assessed", ["no value for sand.d70"])
    clay = replace(dike(), strata=dike().strata[:1])
    assert assess_section(clay, {"piping": {}}, seed=1)["piping"].status == "not applicable"


def test_without_a_cover_erosion_alone_decides():
    bare = replace(dike(exit_distance_m=Quantity(30)), strata=dike().strata[1:])
    curve = assess_section(bare, {"piping": {}}, seed=1)["piping"].curve
    factor = curve.safety_factor_at(np.interp(0, -curve.beta, curve.levels))
    assert factor == pytest.approx(1, abs=0.01)


def notes(model, section):
    return assess_section(section, {"piping": {"model": model}}, seed=1)["piping"].notes


def test_usace_has_its_own_gradient_and_says_when_it_borrows_one():
    own, borrowed = (
        Piping.for_section(dike(usace_critical_gradient=given), {"model": "usace"})
        for given in (Quantity(0.9), None)
    )
    factors = [each.safety_factor(each.median, 15.0) for each in (own, borrowed)]
    assert factors[0] == pytest.approx(3 * factors[1])
    assert not own.warnings and "heave_gradient is taken" in borrowed.warnings[0]
    assert "no cover to lift" in notes("usace", replace(dike(), strata=dike().strata[1:]))[0]


@pytest.mark.parametrize(
    ("d70", "outside"), [(0.14, True), (0.15, False), (0.43, False), (0.5, True)]
)
def test_sand_outside_sellmeijers_range_is_named(d70, outside):
    piping = Sellmeijer2011(dike(sand__d70=Quantity(d70 / 1000)))
    assert any("0.150 to 0.430 mm" in text for text in piping.warnings) == outside


def test_a_short_open_hinterland_is_pointed_out_until_its_end_is_stated():
    short = dike(hinterland_m=Quantity(60), usace_critical_gradient=Quantity(0.8))
    assert "give hinterland_end" in notes("usace", short)[0]
    assert not notes("usace", replace(short, hinterland_end="open"))
