import numpy as np
import pytest

from ringdike.ground.slope import Polyline, Slope, cut_slices
from ringdike.ground.slope.table import PRESSURE
from ringdike.ground.water import Water, layered_heads
from ringdike.model.cross_section import CrossSection, Layer

TOPS = [[[0, 0], [10, 5], [20, 0]], *([[-20, z], [40, z]] for z in (0, -2, -4))]
SECTION = CrossSection([Layer(soil, np.array(top)) for soil, top in enumerate(TOPS)], -9)


def flat(level):
    return np.array([[-20.0, level], [40, level]])


def head_at(heads, x, z):
    """As the base of a slice feels it."""
    slip = Polyline(np.array([[x - 1.5, 9], [x - 1, z], [x + 1, z], [x + 1.5, 9]]))
    slices = cut_slices(Slope(SECTION, Water(1.0, heads)), slip, 1)
    return slices.table[PRESSURE, abs(slices.base_points[:, 0] - x).argmin()] + z


@pytest.mark.parametrize("x", [10, 30])
@pytest.mark.parametrize(
    ("interpolated", "expected"),
    [((), [-1, -1, -1, -1, 2]), ((2,), [-1, -1, 0.5, 2, 2]), ((0, 1, 2), [-1, -0.5, 1, 2, 2])],
)
def test_heads_by_layer(x, interpolated, expected):
    heads = layered_heads(SECTION, flat(-1), {3: flat(2)}, interpolated)
    found = [head_at(heads, x, z) for z in (-0.5, -1.5, -3, -4, -6)]
    assert found == pytest.approx(expected, abs=1e-6)
    assert heads.phreatic_level() == pytest.approx(-1)


def test_a_head_line_ends_with_its_layer():
    heads = layered_heads(SECTION, flat(-1), {0: flat(3), 2: flat(1)}, (1,))
    assert [head_at(heads, 10, z) for z in (2, -3, -6)] == pytest.approx([3, 1, -1])
    assert [head_at(heads, 30, z) for z in (-0.5, -1.5)] == pytest.approx([-1, 0], abs=1e-6)
    assert head_at(heads, 10, -1.5) == pytest.approx(1.5)
