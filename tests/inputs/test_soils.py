"""Laboratory tests, and conductivities in a mistaken unit."""

import numpy as np
import pytest

from ringdike.inputs.soil.soil_tests import describe, outlier
from ringdike.inputs.soil.soils import typical_conductivity

TESTS = "sample,soil,Cohesion (MPa)\n" + "".join(
    f"{i},loam,{c / 1000}\n" for i, c in enumerate((9, 12, 10, 14, 11))
)


@pytest.mark.parametrize(("n", "k"), [(3, 3.37), (4, 2.63), (5, 2.33), (8, 2.00), (10, 1.92)])
def test_characteristic_values_follow_table_d1_of_en_1990(n, k):
    found = describe(list(range(n)), "normal")
    assert (found.mean - found.point_low) / found.sd == pytest.approx(k, abs=0.01)


def test_the_limits_cover_a_new_test_and_the_true_mean_as_often_as_they_claim():
    series = np.exp(np.random.default_rng(1).normal(2, 0.4, (4000, 6)))
    found = [describe(values[:5].tolist(), "lognormal") for values in series]
    assert np.mean(series[:, 5] < [f.point_low for f in found]) == pytest.approx(0.05, abs=0.01)
    assert np.mean([np.exp(2) < f.mean_low for f in found]) == pytest.approx(0.05, abs=0.01)


def test_tests_become_a_quantity_with_a_common_error_of_the_mean(case):
    case.write("soil_tests.csv", TESTS)
    case.replace("sections.csv", ",fill,", ",loam,")
    read = case.read()
    (record,) = read.model.tables["soil_statistics"].itertuples()
    assert (record.tests, record.mean, record.sd_of_mean) == pytest.approx((5, 11.2, 0.86023), 1e-4)
    cohesion = read.sections[0].quantities["loam.cohesion"]
    fractiles = cohesion.random_variable().from_normal(np.array([-1.644854, 1.644854]))
    assert fractiles == pytest.approx([record.point_low, record.point_high])
    assert cohesion.rho_x == pytest.approx((0.25 + 1 / 5) / (1 + 1 / 5))
    row = read.model.tables["inputs"].set_index("quantity").loc["loam.cohesion"].iloc[0]
    assert (row.status, row.source, row.file) == ("derived", "5 tests", "soil_tests.csv")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (TESTS.replace("loam", "fill"), "also follows from soil_tests.csv"),
        (TESTS.replace("4,loam", "4,lome"), "only 1 test"),
    ],
)
def test_refused_tests(case, text, words):
    case.write("soil_tests.csv", text)
    assert words in str(case.problems()[0])


def test_grubbs_finds_a_slipped_decimal_mark():
    assert outlier([9, 12, 10, 14, 110, 11]) == 4
    assert outlier([9, 12, 10, 14, 16, 11]) is None
    assert outlier([0, 0, 0, 0]) is None


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Silty clay", "clay"),
        ("clayey sand", "silty sand"),
        ("silty_fine_sand", "silty sand"),
        ("sand and gravel", "sand or gravel"),
        ("Zand 2", "sand"),
        ("粉质黏土", "clay"),
        ("layer 3", None),
    ],
)
def test_a_soils_kind_follows_from_its_name(name, kind):
    assert (typical_conductivity(name) or [None])[0] == kind


@pytest.mark.parametrize(
    "row", ["silty fine sand,1.9e-3,", "clay loam,3e-4,", "unit 7,2e-2,0.2", "sand,2e-9,"]
)
def test_centimetres_taken_for_metres_are_caught(case, row):
    case.write("soils.csv", f"soil,conductivity_m_s,d70_mm\nfill,,\nclay,,\nsand,,\n{row}\n")
    [problem] = case.problems()
    assert (problem.row, problem.column) == (5, "conductivity_m_s")
    assert "1 cm/s is 0.01 m/s" in problem.remedy


def test_a_cover_more_permeable_than_its_aquifer_is_doubted(case):
    case.write("soils.csv", "soil,conductivity_m_s\nfill,\nclay,9e-7\nsand,5e-7\n")
    assert "more permeable than the aquifer" in str(case.read().warnings)
