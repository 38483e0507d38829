"""Curves from elsewhere, and parameters that hold in one scenario."""

import numpy as np
import pytest
from scipy.special import ndtr

from ringdike.fragility.outcomes import assess_section
from ringdike.ring.stretches import Stretch

HEAD = "section,mechanism,water_level_m,"


def curve(case, column, values, levels=(11, 13, 15)):
    rows = "".join(f"A,Inner slope,{h},{v}\n" for h, v in zip(levels, values, strict=True))
    case.write("fragility.csv", f"{HEAD}{column}\n{rows}")
    return assess_section(case.read().sections[0], {"inner_slope": {}}, 1)["inner_slope"].curve


def along(found, length, level):
    return Stretch("A", "river", 0, length, 0, found).probability(np.array([level]))[0]


def test_a_cross_sections_curve_is_kept_and_gets_a_length_effect(case):
    found = curve(case, "cross_section_beta", (5, 4, 2))
    assert found.beta_at([10, 11, 12, 14, 15, 16]) == pytest.approx(
        [5.5, 5, 4.5, 3, 2, 1], abs=1e-4
    )
    assert along(found, 2000, 14) > 2 * ndtr(-3)


def test_a_whole_sections_curve_is_not_lengthened_again(case):
    found = curve(case, "probability", ("0.1%", 0.01, 0.2))
    assert along(found, 2000, 13) == pytest.approx(0.01, rel=1e-4)


def test_a_step_from_zero_is_linear_in_probability(case):
    found = curve(case, "probability", (0, 0.2, 1))
    assert ndtr(-found.beta_at([10.5, 12, 14])) == pytest.approx([0, 0.1, 0.6], abs=1e-6)


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("Z,piping,11,0.1\nZ,piping,12,0.2", "'Z' is not in"),
        ("A,pipping,11,0.1\nA,pipping,12,0.2", "Did you mean 'piping'"),
        ("A,piping,11,0.1", "one level"),
        ("A,piping,11,0.99\nA,piping,12,0.5", "not of survival"),
        ("A,piping,1,0.1\nA,piping,5,0.5", "datum"),
    ],
)
def test_refused(case, rows, words):
    case.write("fragility.csv", f"{HEAD}probability\n{rows}\n")
    assert words in str(case.problems()[0])


def test_a_parameter_may_hold_in_one_scenario(systems):
    names = [s.name for s in systems.read().sections[0].scenarios if s.kind == "subsoil"]
    rows = f"exit_level_m,9,\nexit_level_m,8,{names[0]}\nresponse_factor,0.5,{names[0]}\n"
    systems.write("parameters.csv", "parameter,value,scenario\n" + rows)
    systems.write("cross_correlation.csv", "first,second,rho\n")
    section = systems.read().sections[0]
    first, second = (section.given(s).quantities for s in section.scenarios if s.name in names)
    assert (first["exit_level_m"].mean, second["exit_level_m"].mean) == (8, 9)
    assert "response_factor" not in second
    systems.append("parameters.csv", "fetch_m,5,dream")
    assert "no scenario 'dream'" in str(systems.problems()[0])
