import numpy as np
import pytest
from oracles.reliability_cases import exact_beta, hard, problem, published
from scipy import stats
from scipy.special import ndtr, ndtri

from ringdike.errors import InputError
from ringdike.reliability.corners import nearest_corner
from ringdike.reliability.design_point import find_design_points
from ringdike.reliability.distributions import Normal
from ringdike.reliability.methods import METHODS, method_name, solve
from ringdike.reliability.planes import Planes, system_beta
from ringdike.reliability.problem import LimitStateError, Problem, RandomModel
from ringdike.reliability.result import unit
from ringdike.reliability.sampling import latin_design

every_method = pytest.mark.parametrize("method", METHODS)
SAMPLERS = [method for method in METHODS if method not in ("fosm", "form", "sorm")]


def close(result, beta):
    return abs(result.beta - beta) < 0.002 + 4 * np.nan_to_num(result.error)


@every_method
def test_a_batch_with_either_sign_of_beta(method):
    model = RandomModel({"r": Normal(0, 0.6), "s": Normal(0, 0.8)})
    betas = np.array([-2.5, -0.5, 0, 1, 2.5])
    results = solve(Problem(model, lambda x, m: betas[m] + x["r"] - x["s"], 5), method)
    for result, beta in zip(results, betas, strict=True):
        assert close(result, beta)
        assert result.probability == pytest.approx(ndtr(-result.beta))
        assert result.alpha == pytest.approx([0.6, -0.8], abs=0.1)
        assert result.u == pytest.approx(-beta * result.alpha, abs=0.1)
        assert result.calls > 0
        assert np.isnan(result.error) == (method not in SAMPLERS)


@every_method
@pytest.mark.parametrize("shift", [1.0, -1.5])
def test_cut_sets_with_a_shared_condition(method, shift):
    model = RandomModel({name: Normal(shift, 1) for name in "abc"})
    system = Problem(model, lambda x, _: [x["a"], x["b"], lambda: x["c"]], 1, [[0, 1], [0, 2]])
    p = ndtr(-shift)
    assert close(solve(system, method)[0], -ndtri(p * (2 * p - p**2)))


@pytest.mark.parametrize("method", ["auto", "form", "sorm", "importance_sampling"])
def test_a_tree_of_36_cut_sets_of_8_conditions(method):
    model = RandomModel({f"u{i}": Normal(0.6, 1) for i in range(18)})
    cut_sets = [[*range(6), 6 + i, 12 + j] for i in range(6) for j in range(6)]
    exact = -ndtri(ndtr(-0.6) ** 6 * (1 - ndtr(0.6) ** 6) ** 2)
    tree = Problem(model, lambda x, _: list(x.values()), 1, cut_sets)
    (result,) = solve(tree, method, samples=200_000 if method == "importance_sampling" else None)
    assert result.beta == pytest.approx(exact, abs=0.03)


@every_method
def test_nothing_random(method):
    fixed = Problem(RandomModel({}, {"r": 1.0}), lambda x, m: x["r"] - m, 3)
    assert [r.beta for r in solve(fixed, method)] == [12, 12, -12]


@every_method
@pytest.mark.parametrize("text", ["1 + 0*u0", "1 + u0**2", "0*u0", "max(u0, 1 - u0)", "exp(u0)"])
def test_what_cannot_fail_gives_a_bound_or_says_that_it_did_not_converge(method, text):
    (result,) = solve(problem(text, split=True), method)
    assert result.probability > 0
    if method in SAMPLERS:
        assert result.is_bound
        assert result.probability < 0.01
    elif (method, text) != ("fosm", "exp(u0)"):  # FOSM sees only the slope at the mean
        assert result.is_bound or not result.converged


@every_method
def test_nan_is_an_error_that_names_the_inputs(method):
    with pytest.raises(LimitStateError, match=r"not a number at u0 = .*, u1 = "):
        solve(problem("3 - u1 + sqrt(u0 - 0.1)"), method)


@pytest.mark.parametrize("method", SAMPLERS)
def test_nan_away_from_the_design_point_is_an_error_too(method):
    with pytest.raises(LimitStateError):
        solve(problem("2 - u1 + 0*sqrt(u0 + 2.5)"), method)


@pytest.mark.parametrize("thorough", [False, True])
def test_nan_that_only_scouts_reach_is_no_error(thorough):
    (result,) = solve(problem("sqrt(u0 + 10) - sqrt(7)"), thorough=thorough)
    assert result.beta == pytest.approx(3, abs=0.01)


@pytest.mark.parametrize("method", SAMPLERS)
@pytest.mark.slow
def test_error_estimates_cover_the_truth(method):
    results = [solve(published("saddle"), method, seed, 4000)[0] for seed in range(60)]
    scores = np.array([(r.beta - exact_beta("saddle")) / np.hypot(r.error, 6e-4) for r in results])
    assert (np.abs(scores) < 1.96).mean() >= 0.85


@pytest.mark.parametrize("method", SAMPLERS)
def test_the_same_seed_gives_the_same_result(method):
    first, second = (solve(published("convex"), method, 7, 2000)[0] for _ in range(2))
    assert (first.beta, first.calls) == (second.beta, second.calls)


def test_numerical_integration_counts_only_the_variables_that_matter():
    assert close(solve(problem("3 - u7", 20), "numerical_integration")[0], 3)
    with pytest.raises(InputError, match=r"depends on 20\. Use the method auto"):
        solve(hard("concave-20"), "numerical_integration")


def test_sorm_says_when_its_formula_fails():
    (result,) = solve(problem("3 - u1 - 0.16*u0**2"), "sorm")
    assert not result.converged
    assert "curves too much" in result.notes[0]


@pytest.mark.parametrize(
    ("text", "point"),
    [
        ("max(3 - u0, 2 - u1)", [3, 2]),
        ("3 - u0 + 2*abs(u1 - 0.5)", [3, 0.5]),
        ("0.05*u0 - 0.2 - max(1 + u1, 0)", [4, -1]),
    ],
)
def test_design_points_on_a_kink(text, point):
    (found,) = find_design_points(problem(text))
    assert found.converged[0]
    assert found.u[0] == pytest.approx(point, abs=0.01)
    assert solve(problem(text), "form")[0].beta == pytest.approx(found.beta[0], abs=0.01)


def test_corners_meet_the_conditions_for_an_optimum():
    rng = np.random.default_rng(0)
    normals, distances = unit(rng.standard_normal((200, 8, 10))), rng.uniform(0, 3, (200, 8))
    point, _, multipliers = nearest_corner(normals, distances)
    gaps = distances + np.einsum("nkd,nd->nk", normals, point)
    assert gaps.max() < 1e-6
    assert multipliers.min() >= 0
    assert np.abs(gaps * multipliers).max() < 1e-3


@pytest.mark.parametrize(("rho", "beta"), [(0.5, 3), (0.9, 7), (-0.7, 2), (0.3, -3)])
def test_two_planes_match_the_exact_integral(rho, beta):
    t = np.linspace(beta, beta + 12, 100_001)
    exact = np.trapezoid(stats.norm.pdf(t) * ndtr((rho * t - beta) / np.sqrt(1 - rho**2)), t)
    planes = Planes(np.array([[1, 0], [rho, np.sqrt(1 - rho**2)]]), np.full(2, float(beta)))
    assert system_beta([planes]) == pytest.approx(-ndtri(exact), abs=1e-3)


def test_a_latin_design_is_stratified_antithetic_and_uncorrelated():
    u = latin_design(200, 5, np.random.default_rng(0))
    assert (np.arange(400) == np.sort((ndtr(u) * 400).astype(int), axis=0).T).all()
    assert (u[:200] == -u[200:]).all()
    assert np.abs(np.corrcoef(u.T) - np.eye(5)).max() < 0.03


def test_spellings_of_a_method():
    assert {method_name(text) for text in ("MC", "Monte-Carlo", "montecarlo")} == {"monte_carlo"}
    with pytest.raises(InputError, match="Use one of auto"):
        method_name("guess")


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("text", "square"),
    [
        ("3 - u0 - 0.4*u1**2", 5.9375),
        ("3 - u0 - 0.8*u1*u2", 5.9375),
        ("3 - (u0 + u1)/sqrt(2) - 0.2*(u0 - u1)**2", 5.9375),
        ("3 - u0 - 0.4*u1**2 - 0.5*u2**2", 5),
        ("3 - u0 - 0.4*u11**2 + " + " + ".join(f"{i / 30}*u{i}**2" for i in range(1, 11)), 5.9375),
        ("3 - u0 - 0.15*u1**2", 9),
    ],
)
def test_form_and_sorm_go_on_from_a_saddle(text, square, side):
    """On 3 − a − k·b² the least β² is 3/k − 1/(4k²), if k is above 1/6."""
    form, sorm = (solve(problem(f"{side} * ({text})", 12), m)[0] for m in ("form", "sorm"))
    assert form.beta == pytest.approx(side * square**0.5, abs=0.002)
    assert form.converged
    for result in (form, sorm):
        assert result.alpha == pytest.approx(form.alpha, abs=0.01)
        assert any("saddle" in note for note in result.notes) == (square < 9)


@every_method
@pytest.mark.parametrize(("beta", "edge"), [(2, 3.2), (-1, 2.8)])
def test_what_is_rarely_undefined_gets_both_bounds(method, beta, edge):
    own = problem(f"{beta} - u1 + 0*sqrt(u0 + {edge})")
    (result,) = solve(own, method, samples=20_000, thorough=method in ("fosm", "form", "sorm"))
    safe = ndtr(-beta) * ndtr(edge)
    assert result.undefined.probability == pytest.approx(ndtr(-edge), rel=0.05)
    assert result.beta == result.undefined.failing < result.undefined.safe
    exact = -ndtri([safe + ndtr(-edge), safe])
    assert result.undefined[1:] == pytest.approx(exact, abs=0.011 + 4 * np.nan_to_num(result.error))


@pytest.mark.parametrize("method", ["fosm", "form", "sorm"])
def test_a_plane_does_not_hide_that_the_bounds_are_far_apart(method):
    with pytest.raises(LimitStateError, match=r"anything from 1\.90 to 2\.00"):
        solve(problem("2 - u1 + 0*sqrt(u0 + 2.5)"), method, thorough=True)


def test_a_condition_without_a_value_is_no_matter_where_another_decides():
    (result,) = solve(problem("min(1 - u0, 2 + sqrt(1.5 - u0))", split=True))
    assert (result.beta, result.undefined) == (pytest.approx(1, abs=0.01), None)
