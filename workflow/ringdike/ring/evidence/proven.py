"""A stretch, and a mechanism over the ring, given that the ring has stood."""

from dataclasses import dataclass, field, fields, replace

import numpy as np
from scipy.special import log_ndtr, ndtr

from ringdike.arrays import Array, Number
from ringdike.model.beta import beta_of
from ringdike.model.curve import Branch, Curve
from ringdike.reliability.bivariate import both_fail
from ringdike.ring.evidence.lesson import Lesson
from ringdike.ring.quadrature import MechanismSystem
from ringdike.ring.stack import Stack
from ringdike.ring.stretches import Stretch

_REFINEMENTS = 3
_STEPS = 0.004 * 1.6 ** np.arange(13)
"""Metres from a level that was held, where the curve drops to nothing."""


def given_survival(beta: Number, held: Number, rho: Number) -> Number:
    """Failure, given no failure in the flood whose index was `held`."""
    return both_fail(beta, -held, -rho) / np.maximum(ndtr(held), 1e-300)


@dataclass(frozen=True)
class Learnt:
    """`before` is the stretch without the evidence, on the same levels. `held` is its β in the
    flood at `level`, and `rho` correlates that with each level of the curve."""

    before: Stretch
    failure_beta: Array
    cases: list[tuple[Branch, Stretch]]
    level: float
    held: float
    rho: Array


@dataclass(frozen=True)
class Proven(Stretch):
    """Its curve and its branches are those with the evidence."""

    learnt: Learnt = field(kw_only=True)

    @property
    def prior(self) -> Stretch:
        return self.learnt.before

    @property
    def cases(self) -> list[tuple[Branch, Stretch]]:
        return self.learnt.cases or [(Branch("", "", 1.0, self.curve), self)]

    @property
    def failure_beta(self) -> Array:
        return self.learnt.failure_beta

    @property
    def gain(self) -> Array:
        return self.prior.gain

    def beta_after(self, change: Number, later: bool = False) -> Array:
        learnt, before, moved = self.learnt, self.prior.failure_beta, self.gain * change
        held = min(learnt.held, 8.0)
        there = self.curve.at(np.array([learnt.level]), moved.T).T
        then = held + (not later) * there
        new, old = (
            beta_of(given_survival(now, past, learnt.rho).clip(1e-12))
            for now, past in ((before + moved, then), (before, held))
        )
        # Beyond what the bivariate formula resolves, the change counts as it is.
        step = np.where(before > 6.5, moved, new - old)
        beta = np.where(
            step < 0, np.minimum(self.failure_beta, np.maximum(old, before)), self.failure_beta
        )
        return self.breach_beta(beta + step)


def proven(stretch: Stretch, lesson: Lesson) -> Proven:
    held = [own.level for row in stretch.cases if (own := lesson.held_by(*row))]
    levels = stretch.curve.levels
    more = np.add.outer(held, np.r_[-_STEPS[2::2], 0, _STEPS]).ravel()
    levels = np.union1d(levels, more[(more > levels[0]) & (more < levels[-1])])
    levels = levels[np.r_[True, np.diff(levels) > 1e-6]]
    for _ in range(_REFINEMENTS):
        cases = [(branch, _case(branch, case, lesson, levels)) for branch, case in stretch.cases]
        steep = np.any([_is_coarse(case) for _, case in cases], axis=0)
        if not steep.any():
            break
        more = levels[:-1][steep, None] + np.diff(levels)[steep, None] * np.array([1, 2, 3]) / 4
        levels = np.union1d(levels, more)
    levels = cases[0][1].curve.levels
    if not stretch.branches:
        return cases[0][1]
    before = _on_levels(stretch, levels)
    chances = np.array([lesson.probability(branch) for branch, _ in cases])
    whole, point = (
        beta_of(chances @ ndtr(-np.array(own)))
        for own in ([c.failure_beta for _, c in cases], [c.curve.beta for _, c in cases])
    )
    curves = {branch.name: case.curve for branch, case in cases}
    branches = {
        own.name: replace(own, probability=lesson.probability(own), curve=curves.get(own.name))
        for own in stretch.branches
    }
    weakest = min((case.learnt for _, case in cases), key=lambda own: own.held)
    failed = sum(branch.probability * ndtr(-case.learnt.held) for branch, case in cases)
    listed: list[tuple[Branch, Stretch]] = [(branches[b.name], case) for b, case in cases]
    learnt = Learnt(before, whole, listed, weakest.level, float(beta_of(failed)), weakest.rho)
    return _as_proven(replace(before, branches=list(branches.values())), point, learnt)


def _is_coarse(case: Proven) -> Array:
    """For each step. The survival of other stretches, too, may cut a curve off at some level."""
    beta, levels = case.failure_beta, case.curve.levels
    gained = beta - case.prior.failure_beta
    return (np.abs(np.diff(gained)) > 0.4) & (beta[1:] < 5) & (np.diff(levels) > 0.03)


def _case(branch: Branch, case: Stretch, lesson: Lesson, levels: Array) -> Proven:
    before, gains = _on_levels(case, levels), lesson.gains(branch, case, levels)
    whole, point = (
        np.minimum.accumulate(beta_of(-np.expm1(log_ndtr(beta) * np.minimum(gain, 1.0))))
        for beta, gain in (
            (case.curve.at(levels, case.failure_beta), gains.whole),
            (before.curve.beta, gains.cross_section),
        )
    )
    level = held.level if (held := lesson.held_by(branch, case)) else levels[0]
    learnt = Learnt(before, whole, [], level, gains.held, gains.rho)
    return _as_proven(before, np.maximum(point, whole), learnt)


def _as_proven(stretch: Stretch, beta: Array, learnt: Learnt) -> Proven:
    stretch = replace(stretch, curve=replace(stretch.curve, beta=beta))
    return Proven(*(getattr(stretch, own.name) for own in fields(Stretch)), learnt=learnt)


def _on_levels(stretch: Stretch, levels: Array) -> Stretch:
    return replace(stretch, curve=on_levels(stretch.curve, levels))


def on_levels(curve: Curve, levels: Array) -> Curve:
    """The same curve, with a row for each of these."""
    nearest = np.abs(levels[:, None] - curve.levels).argmin(axis=1)
    with np.errstate(divide="ignore"):
        factors = 1 / curve.at(levels, 1 / curve.safety_factor)
    rows = np.array(list(curve.changes.values())).reshape(-1, len(curve.levels))
    changes = curve.at(levels, rows.T).T.reshape(-1, 2, len(levels)).tolist()
    return replace(
        curve,
        levels=levels,
        beta=curve.beta_at(levels),
        alpha=curve.at(levels, curve.alpha),
        design_values=curve.at(levels, curve.design_values),
        error=curve.at(levels, curve.error),
        safety_factor=factors,
        methods=[curve.methods[i] for i in nearest],
        details=[curve.details[i] for i in nearest] if curve.details else [],
        changes={name: (down, up) for name, (down, up) in zip(curve.changes, changes, strict=True)},
    )


class ProvenSystem(MechanismSystem):
    """The quadrature without the evidence gives the overlap of the stretches, and the lesson how
    the evidence changes that."""

    def __init__(self, stack: Stack, levels: int, lesson: Lesson) -> None:
        before = Stack([stretch.prior for stretch in stack.stretches])
        super().__init__(stack, levels, before)
        if len(stack.stretches) > 1:
            change = lesson.overlap(before, self.nodes)
            if (known := np.isfinite(change) & (change > 0)).any():
                change = np.interp(self.nodes, self.nodes[known], np.log(change[known]))
                self.log_ratio = np.minimum(self.log_ratio + change, 0.0)
