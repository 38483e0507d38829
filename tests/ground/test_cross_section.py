import numpy as np
import pytest

from ringdike.errors import InputError
from ringdike.model.cross_section import CrossSection, Layer


def section(*tops, base=-5):
    return CrossSection([Layer(soil, np.array(top)) for soil, top in enumerate(tops)], base)


def areas(cross_section):
    total = np.zeros(cross_section.soil_count)
    for soil, outline in cross_section.polygons():
        x, z = outline.T
        total[soil] += abs(x @ np.roll(z, 1) - z @ np.roll(x, 1)) / 2
    return total


def test_a_partial_line_ends_in_vertical_steps():
    block = section([[2, 3], [4, 3]], [[0, 0], [10, 0]])
    assert block.surface.tolist() == [[0, 0], [2, 0], [2, 3], [4, 3], [4, 0], [10, 0]]
    assert block.ground_level(np.array([-1, 1, 2, 3, 4, 5])).tolist() == [0, 0, 3, 3, 3, 0]
    assert areas(block) == pytest.approx([6, 50])


@pytest.mark.parametrize("rounding", [0, 1e-12, 1e-3])
def test_a_pinched_out_layer_stays_out(rounding):
    lens = section([[0, 0], [10, 0]], [[0, rounding], [4, rounding], [6, -2], [8, 0], [10, 0]])
    assert areas(lens) == pytest.approx([4, 46], abs=0.01)
    assert lens.inversions() == []


def test_crossing_lines_each_reach_down_to_the_next():
    crossed = section([[0, 1], [10, -1]], [[0, 0], [10, 0]])
    assert areas(crossed) == pytest.approx([2.5 + 22.5, 25 + 2.5])
    assert crossed.inversions() == [(0, 1)]


def test_the_base_cuts_a_layer_off():
    assert areas(section([[0, 0], [10, 0]], [[0, 0], [10, -10]])) == pytest.approx([37.5, 12.5])


@pytest.mark.parametrize(
    "tops",
    [
        [[[0, 0], [1, 0]], [[2, 0], [3, 0]]],
        [[[1, 0], [0, 0]]],
        [[[0, 0], [1, np.nan]]],
        [[[0, -6], [1, -6]]],
        [],
    ],
)
def test_impossible_sections_are_refused(tops):
    with pytest.raises(InputError):
        section(*tops)
