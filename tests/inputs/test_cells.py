import math

import pytest
from scipy import stats

from ringdike.inputs.tables import cells
from ringdike.inputs.tables.cells import CellError


@pytest.mark.parametrize(
    ("cell", "expected"),
    [("20", (20, 0)), ("20 ± 3", (20, 3)), ("20+-3", (20, 3)), ("2e1 +/- 15 %", (20, 3))],
)
def test_mean_and_spread(cell, expected):
    assert cells.moments(cells.uncertain(cell), "lognormal", 0.9) == pytest.approx(expected)


@pytest.mark.parametrize("coverage", [0.8, 0.9])
def test_a_range_is_the_central_interval(coverage):
    value = cells.uncertain("34.5~22.4")
    mean, sd = cells.moments(value, "normal", coverage)
    assert stats.norm(mean, sd).interval(coverage) == pytest.approx((22.4, 34.5))
    mean, sd = cells.moments(value, "lognormal", coverage)
    spread = 1 + (sd / mean) ** 2
    fitted = stats.lognorm(math.log(spread) ** 0.5, scale=mean / spread**0.5)
    assert fitted.interval(coverage) == pytest.approx((22.4, 34.5))


@pytest.mark.parametrize("cell", ["80-60", "20 ± -3", "0 ± 5%", "15%", "nan", "20 kPa", "0~5"])
def test_doubtful_values_are_refused(cell):
    with pytest.raises(CellError):
        cells.moments(cells.uncertain(cell), "lognormal", 0.9)


def test_chainage():
    written = ["12+345", "K12+345", "12345", "05+687.5", "M0+948"]
    assert list(map(cells.chainage, written)) == [12345, 12345, 12345, 5687.5, 948]
    with pytest.raises(CellError):
        cells.chainage("12+34")


def test_dates():
    for cell in ["1998-08-04", "1998/8/4", "4.8.1998", "1998年8月4日"]:
        assert cells.date(cell) == "1998-08-04"
    assert cells.date("28/06/1998") == cells.date("6/28/1998") == "1998-06-28"
    with pytest.raises(CellError, match="month"):
        cells.date("04/08/1998")


@pytest.mark.parametrize(
    ("cell", "marks", "expected"),
    [
        ("1,500", ",", "1.500"),
        ("1.500", ".", "1.500"),
        ("1.234,5", ",", "1234.5"),
        ("1,234.5", ".", "1234.5"),
        ("12 345", ".", "12345"),
        ("−2,5～３", ",", "-2.5~3"),
    ],
)
def test_decimal_marks(cell, marks, expected):
    assert cells.with_decimal_points(cell, set(marks)) == expected


@pytest.mark.parametrize(("cell", "marks"), [("1,500", "."), ("1.500", ","), ("1,500", ".,")])
def test_thousands_or_decimals_is_not_guessed(cell, marks):
    with pytest.raises(CellError, match=r"1\.5 or 1500"):
        cells.with_decimal_points(cell, set(marks))
