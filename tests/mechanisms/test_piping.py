from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers.builders import dike

from ringdike.fragility.outcomes import assess_section
from ringdike.ground import underseepage as rules
from ringdike.mechanisms.piping import MODELS, Piping, Sellmeijer2011
from ringdike.model.quantity import Quantity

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
        ours.append((uplift, heave / cover, erosion, piping.checks(x, level)[2][0]))
        theirs.append((case.z_uplift, case.z_heave, case.z_piping, case.critical_head))
    return np.array(theirs), np.array(ours)


def test_twelve_exit_points_of_another_program(reference):
    theirs, ours = theirs_and_ours(reference)
    assert len(theirs) == 12
    assert ours == pytest.approx(theirs, rel=1e-5)


def test_blanket_model_gives_the_factor_of_table_3_1():
    leakage = rules.leakage_length(1e-5 * 2.5, 3.5 / 1e-8)
    head = rules.blanket_toe_head(8.3, 0, 2 * 2.5 * 11 + 5 + 2.5 * 3.5, 0, leakage)
    assert 22 * 3.5 / (10 * head) == pytest.approx(1.61, abs=0.005)


def test_response_equals_a_finite_difference_solution():
    """kD φ'' = (φ − outside)/c under foreland and hinterland, and no leak under the dike."""
    x = np.linspace(-80, 350, 1721)
    leak = np.where(x < 0, 1 / 40**2, 0) + np.where(x > 50, 1 / 120**2, 0)
    leak[[320, 520]] = 0.5 / 40**2, 0.5 / 120**2
    matrix = (np.eye(len(x), k=1) + np.eye(len(x), k=-1) - 2 * np.eye(len(x))) * 16 - np.diag(leak)
    load = -leak * (x <= 0)
    matrix[[0, -1]], load[[0, -1]] = np.eye(len(x))[[0, -1]], (1, 0)
    head = np.linalg.solve(matrix, load)
    ours = rules.head_response(np.array([0, 70]), rules.effective_length(80, 40) + 50, 300, 120)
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
    section = dike(
        creep_factor_bligh=Quantity(18), creep_factor_lane=Quantity(7), cutoff_depth_m=Quantity(7)
    )
    piping = Piping.for_section(section, {"model": model})
    means = {name: quantity.mean for name, quantity in piping.quantities.items()}
    assert piping.safety_factor(means, 15.0) == pytest.approx(factor, rel=1e-3)


@pytest.mark.parametrize("model", MODELS)
def test_every_model_gives_a_converged_rising_curve(model):
    section = dike(creep_factor_bligh=Quantity(18), creep_factor_lane=Quantity(7))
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
