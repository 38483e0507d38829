"""Reliability problems with known answers: the published ones, and harder ones with exact β."""

import csv
from functools import partial
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy import integrate, stats
from scipy.special import k0, ndtr, ndtri

from ringdike.reliability.case import read_case
from ringdike.reliability.distributions import Gev, Normal, Uniform, Weibull
from ringdike.reliability.expression import compile_expression, compile_system
from ringdike.reliability.problem import Problem, RandomModel

FOLDER = Path(__file__).parents[1] / "data" / "reliability"
with (FOLDER / "expected.csv").open() as table:
    PUBLISHED = {row["case"]: -ndtri(float(row["probability"])) for row in csv.DictReader(table)}


def published(name):
    return read_case(FOLDER / f"{name}.json").problem


def problem(text, dimension=2, law=None, split=False):
    """Variables u0, u1, ... Unless `split`, the solver is not told about the min and max."""
    model = RandomModel({f"u{i}": law or Normal(0, 1) for i in range(dimension)})
    if split:
        conditions, cut_sets = compile_system(text, model.variables)
        return Problem(model, lambda x, _: [partial(c, x) for c in conditions], 1, cut_sets)
    formula = compile_expression(text, model.variables)
    return Problem(model, lambda x, _: formula(x))


def _terms(pattern, stop, start=0, joint=" + "):
    return "(" + joint.join(pattern.format(i) for i in range(start, stop)) + ")"


def _over(density, function, low, high):
    edges = np.linspace(low, high, 41)
    parts = pairwise(edges)
    return sum(integrate.quad(lambda t: density(t) * function(t), a, b)[0] for a, b in parts)


def _paraboloid(beta, curvature, count):
    return _over(stats.chi2(count).pdf, lambda q: ndtr(-beta - curvature * q), 0, 400)


def _either(*probabilities):
    return -np.expm1(np.log1p(-np.array(probabilities)).sum())


def _ripple():
    t = np.linspace(-8, 8, 400_001)
    return np.trapezoid(stats.norm.pdf(t) * ndtr(-3.5 - 0.3 * np.sin(40 * t)), t)


_TREE = "min" + _terms("max(1.6 - u{0}, 1.8 - u1{0}, 2 - u2{0})", 10, joint=", ")
HARD = {
    # name: (expression, dimension, distribution, probability)
    "two-sided": ("4 - abs(u0)", 2, None, 2 * ndtr(-4)),
    "zero-gradient": ("12 - u0*u1", 2, None, _over(lambda t: k0(t) / np.pi, lambda t: 1, 12, 60)),
    "flat-origin": ("625 - u0**4", 3, None, 2 * ndtr(-5)),
    "hidden-mode": ("min(5 - u0, 1000*(3.8 + u1))", 2, None, _either(ndtr(-5), ndtr(-3.8))),
    "hidden-in-40": (
        f"min(4.5 - u0, 500*(4 - {_terms('u{}', 37, 1)}/6))",
        40,
        None,
        _either(ndtr(-4.5), ndtr(-4)),
    ),
    "hidden-far": ("min(11 - u0, 200*(7 + u1))", 4, None, ndtr(-7)),
    "plateau": ("min(1, 20*(4.2 - u0))", 3, None, ndtr(-4.2)),
    "staircase": ("floor(4 - u0) + 0.5", 2, None, ndtr(-4)),
    "band": ("abs(u0 - 3.1) - 0.1", 2, None, ndtr(-3) - ndtr(-3.2)),
    "island": ("hypot(u0 - 3, u1 - 2) - 0.3", 2, None, stats.ncx2.cdf(0.09, 2, 13)),
    "hidden-island": (
        "min(5 - u0, 5*(hypot(u0 + 2, u1 - 2) - 0.5))",
        2,
        None,
        ndtr(-5) + stats.ncx2.cdf(0.25, 2, 8),
    ),
    "ripple": ("3.5 - u0 + 0.3*sin(40*u1)", 2, None, _ripple()),
    "sphere-10": (f"50 - {_terms('u{}**2', 10)}", 10, None, stats.chi2.sf(50, 10)),
    "sphere-50": (f"110 - {_terms('u{}**2', 50)}", 50, None, stats.chi2.sf(110, 50)),
    "inside-sphere": (f"{_terms('u{}**2', 10)} - 1", 10, None, stats.chi2.cdf(1, 10)),
    "concave-20": (f"6 - u0 - 0.07*{_terms('u{}**2', 20, 1)}", 20, None, _paraboloid(6, -0.07, 19)),
    "convex-100": (
        f"0.1*{_terms('u{}**2', 100, 1)} - 4.5 - u0",
        100,
        None,
        _paraboloid(-4.5, 0.1, 99),
    ),
    "needle": (
        "3 - u0 + 50*(u1**2 + u2**2)",
        3,
        None,
        (_over(stats.chi2(2).pdf, lambda q: ndtr(-3 - 50 * q), 0, 0.2)),
    ),
    "corner-6": ("max" + _terms("1.5 - u{}", 6, joint=", "), 6, None, ndtr(-1.5) ** 6),
    "series-30": (
        "min" + _terms("4.5 - u{}", 30, joint=", "),
        30,
        None,
        _either(*[ndtr(-4.5)] * 30),
    ),
    "fault-tree": (
        _TREE,
        30,
        None,
        _either(*[ndtr(-1.6) * ndtr(-1.8) * ndtr(-2)] * 10),
    ),
    "linear-200": (f"5*sqrt(200) - {_terms('u{}', 200)}", 200, None, ndtr(-5)),
    "exponentials": (f"{_terms('u{}', 20)} - 6", 20, Weibull(1, 1), stats.gamma.cdf(6, 20)),
    "uniforms": (f"{_terms('u{}', 5)} - 0.2", 5, Uniform(0, 1), 0.2**5 / 120),
    "gumbel-far": ("35 - u0", 1, Gev(0, 1), -np.expm1(-np.exp(-35))),
    "mostly-fails": ("max(-3 - u0, -3.2 - u1)", 2, None, ndtr(3) * ndtr(3.2)),
    "rarely-holds": ("min(-2 - u0, -2 - u1)", 2, None, 1 - ndtr(-2) ** 2),
    "on-the-edge": ("u0 - u1", 2, None, 0.5),
}


def hard(name, split=False):
    return problem(*HARD[name][:3], split=split)


def exact_beta(name):
    return PUBLISHED[name] if name in PUBLISHED else -ndtri(HARD[name][3])
