"""The same problems in OpenTURNS, as an independent check of FORM and SORM."""

import numpy as np
import openturns as ot
from oracles.reliability_cases import problem

from ringdike.reliability.distributions import Beta, Triangular
from ringdike.reliability.moments import by_moments
from ringdike.reliability.problem import RandomModel


def lognormal(mean, sd, shift=0):
    theirs = ot.LogNormalMuSigma(mean, sd, shift).getDistribution()
    return by_moments("lognormal", mean, sd, shape=shift), theirs


def normal(mean, sd):
    return by_moments("normal", mean, sd), ot.Normal(mean, sd)


GUMBEL = by_moments("gumbel", 3, 0.8), ot.GumbelMuSigma(3, 0.8).getDistribution()
WEIBULL = by_moments("weibull", 12, 1.5), ot.WeibullMinMuSigma(12, 1.5, 0).getDistribution()
CASES = {
    # name: expression, variables, correlation of the first two
    "convex": ("0.1*(u0 - u1)**2 - (u0 + u1)/sqrt(2) + 2.5", [normal(0, 1)] * 2, 0),
    "far-tail": ("u0 - u1", [lognormal(10, 1), lognormal(3, 0.45)], 0),
    "frame": (
        "u0 + 2*u1 + 2*u2 + u3 - 5*u4 - 5*u5",
        [*[lognormal(120, 12)] * 4, lognormal(50, 15), lognormal(40, 12)],
        0,
    ),
    "extremes": ("u0 - u1*u2", [WEIBULL, GUMBEL, lognormal(1, 0.1, 0.5)], 0),
    "bounded": (
        "u0 + 4*u1 - u2",
        [(Triangular(4, 6, 9), ot.Triangular(4, 6, 9)), (Beta(2, 3), ot.Beta(2, 3, 0, 1)), GUMBEL],
        0,
    ),
    "correlated": ("u0*u1 - 10*u2", [lognormal(10, 2), lognormal(10, 3), GUMBEL], 0.5),
}


def ours(name):
    text, variables, rho = CASES[name]
    case = problem(text, len(variables))
    laws = {f"u{i}": pair[0] for i, pair in enumerate(variables)}
    case.model = RandomModel(laws, {}, {("u0", "u1"): rho} if rho else {})
    return case


def event(function, distribution):
    margin = ot.CompositeRandomVector(function, ot.RandomVector(distribution))
    return ot.ThresholdEvent(margin, ot.Less(), 0.0)


def theirs(name):
    """FORM's β, Hohenbichler's SORM β, and the design point."""
    text, variables, rho = CASES[name]
    marginals, matrix = [pair[1] for pair in variables], ot.CorrelationMatrix(len(variables))
    if rho:  # exact for two lognormal variables
        v = np.array([m.getStandardDeviation()[0] / m.getMean()[0] for m in marginals[:2]])
        matrix[0, 1] = np.log1p(rho * v.prod()) / np.sqrt(np.log1p(v**2).prod())
    joint = ot.JointDistribution(marginals, ot.NormalCopula(matrix))
    names = [f"u{i}" for i in range(len(variables))]
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    analysis = ot.SORM(solver, event(ot.SymbolicFunction(names, [text.replace("**", "^")]), joint))
    analysis.run()
    result = analysis.getResult()
    return (
        result.getHasoferReliabilityIndex(),
        result.getGeneralisedReliabilityIndexHohenbichler(),
        list(result.getPhysicalSpaceDesignPoint()),
    )
