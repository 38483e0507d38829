import pytest
from ground.slope_cases import MOVES, PUBLISHED, case_of, keys_of, moved

from ringdike.ground.case_analysis import analyse


@pytest.mark.parametrize(("name", "method"), PUBLISHED)
def test_published_factors_also_mirrored_shifted_and_in_other_units(name, method):
    results = [analyse(moved(name, **move), method) for move in ({}, *MOVES.values())]
    factors = [result.factor for result in results]
    assert factors == pytest.approx([PUBLISHED[name, method]] * 4, rel=0.015)
    assert factors == pytest.approx([factors[0]] * 4, rel=1e-3)
    assert results[1].direction == -results[0].direction
    assert not any(result.fell_back for result in results)


@pytest.mark.parametrize(
    ("method", "shape"), [("bishop", "circle"), ("uplift_van", "circle"), ("spencer", "polyline")]
)
@pytest.mark.slow
def test_shansep_head_lines_and_traffic_move_with_the_section(method, shape):
    factor = analyse(moved("uplifted-cover"), method, shape).factor
    for move in MOVES.values():
        elsewhere = analyse(moved("uplifted-cover", **move), method, shape)
        assert elsewhere.factor == pytest.approx(factor, rel=5e-3)


@pytest.mark.parametrize("method", ["ordinary", "bishop", "spencer", "morgenstern_price"])
def test_the_factor_converges_with_the_slices(method):
    case = moved("fredlund-krahn-water")
    *coarse, fine = (analyse(case, method, count=n).factor for n in (12, 48, 192, 2000))
    few, default, many = (abs(factor / fine - 1) for factor in coarse)
    assert many < default / 4 < few / 16
    assert default < 1e-3


def test_the_factor_converges_with_the_mesh():
    keys = keys_of("dam-with-seepage")
    coarse, default, fine = (
        analyse(case_of(keys | mesh), "bishop").factor
        for mesh in ({"refinement": 0.5}, {}, {"refinement": 4})
    )
    assert abs(default / fine - 1) < 0.005 < abs(coarse / fine - 1)
