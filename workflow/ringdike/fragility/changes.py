"""How a curve moves when one input is lowered or raised.

The design point of each cut set is found again for each change, so a condition that takes over from
another is seen. An input that a mechanism has built into its prepared work is changed there, at
a few levels.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from ringdike.arrays import Array, Indices, Number
from ringdike.errors import InputError, NotApplicable
from ringdike.limit_states.mechanism import Mechanism
from ringdike.model.quantity import Quantity
from ringdike.reliability.design_point import descend, find_design_points, linearise
from ringdike.reliability.orthant import all_fail
from ringdike.reliability.problem import LimitStateError, Problem, Values
from ringdike.reliability.result import REACH
from ringdike.response.levels import values_near

_WITHOUT_ZERO = ("level_m", "_deg")
_RIVAL = 1.5
"""A cut set whose β lies this far above the least cannot take over."""
_STRAYED = 0.3
_REMOTE = 6.0
"""Prepared work is not done again for a curve whose β stays above this."""
_TYPICAL = (3.0, 1.5, 0.0)


def moved(name: str, given: Quantity, side: int) -> tuple[float, float] | None:
    """The factor and the term by which an input is lowered (−1) or raised (+1): by 10% if it is
    fixed, and by a standard deviation if not. A level or a direction has no natural zero."""
    if not given.sd:
        natural = given.mean > 0 and (not name.endswith(_WITHOUT_ZERO) or "angle" in name)
        return (1 + 0.1 * side, 0.0) if natural else None
    if given.distribution == "normal" or given.mean <= 0 or name.endswith("level_m"):
        return 1.0, side * given.sd
    return math.exp(side * math.sqrt(math.log1p((given.sd / given.mean) ** 2))), 0.0


def beta_changes(mechanism: Mechanism, levels: Array, beta: Array) -> dict[str, Array]:
    """By input, shaped (lowered and raised, levels). `beta` is that of the curve."""
    given = mechanism.section.quantities
    moves = {
        n: [moved(n, given[n], s) for s in (-1, 1)] for n in mechanism.quantities if n in given
    }
    steps = {name: np.array(own) for name, own in moves.items() if own[0]}
    held = [name for name in mechanism.held() if name in steps]
    free = {name: own for name, own in steps.items() if name not in held}
    problem = mechanism.problem(levels)
    try:
        found, points = _solved_again(problem, free, 3 if mechanism.held() else 10)
    except LimitStateError:  # a change has left the range of a user's formula
        return {}
    if held and beta.min() < _REMOTE and problem.model.dimension:
        found |= _prepared_again(
            mechanism, problem, levels, beta, points, {n: steps[n] for n in held}
        )
    return found


def _solved_again(
    problem: Problem, steps: Mapping[str, Array], iterations: int
) -> tuple[dict[str, Array], Array]:
    """The changes, and the governing design point at each level."""
    size, count = problem.size, 2 * len(steps)

    def limit_state(x: Values, member: Indices) -> Number:
        change, level = np.divmod(member, size)
        x = dict(x)
        for i in np.unique(change[change < count] // 2):
            name = list(steps)[i]
            factor, term = steps[name][change % 2].T
            x[name] = np.where(change // 2 == i, x[name] * factor + term, x[name])
        return problem.limit_state(x, level)

    wide = replace(problem, limit_state=limit_state, size=(count + 1) * size, starts={})
    if not problem.model.dimension:
        found, points = REACH * wide.sides().reshape(-1, size), np.empty((size, 0))
    else:
        found, points = _least_beta(problem, wide, iterations)
    changes = (found[:-1] - found[-1]).reshape(-1, 2, size)
    return dict(zip(steps, changes, strict=True)), points


def _least_beta(problem: Problem, wide: Problem, steps: int) -> tuple[Array, Array]:
    """(changes, levels), by the first-order method. The last row of `wide` changes nothing."""
    size = problem.size
    cut_sets: Sequence[Sequence[int] | None] = problem.cut_sets or (None,)
    first = [
        find_design_points(
            problem, own, problem.starts.get(i), steps if problem.starts else 3 * steps
        ).u
        for i, own in enumerate(cut_sets)
    ]

    def on_planes(of: Problem, cut_set: Sequence[int] | None, u: Array, members: Indices) -> Array:
        return all_fail(*linearise(partial(of.conditions, cut_set=cut_set), u, members)[2:])

    pairs = list(zip(cut_sets, first, strict=True))
    known = np.array([on_planes(problem, own, u, np.arange(size)) for own, u in pairs])
    found = np.full(wide.size, np.inf)
    for (cut_set, u), own in zip(pairs, known, strict=True):
        members = np.flatnonzero(np.tile(own <= known.min(axis=0) + _RIVAL, wide.size // size))
        if not members.size:
            continue
        start = u[members % size]
        end, _, converged = descend(
            partial(wide.conditions, cut_set=cut_set), members, start, steps
        )
        beta = on_planes(wide, cut_set, end, members)
        if (lost := ~converged).any():  # a search that has strayed falls back on where it began
            began = on_planes(wide, cut_set, start[lost], members[lost])
            beta[lost] = np.where(np.abs(beta[lost] - began) < _STRAYED, beta[lost], began)
        found[members] = np.minimum(found[members], beta)
    return found.reshape(-1, size), np.array(first)[known.argmin(axis=0), np.arange(size)]


def _prepared_again(
    mechanism: Mechanism,
    problem: Problem,
    levels: Array,
    beta: Array,
    points: Array,
    steps: Mapping[str, Array],
) -> dict[str, Array]:
    """At the levels where β is nearest some typical values. For the small change of a fixed input,
    lowering is taken to mirror raising."""
    typical = np.maximum(_TYPICAL, beta.min() + 0.3)
    at = np.unique(np.abs(beta[:, None] - typical).argmin(axis=0))
    z, slope, *_ = linearise(problem.cut_set_margins, points[at], at)
    scale = slope[np.arange(len(at)), z.argmin(axis=1)]
    at, scale = at[scale > 1e-3], scale[scale > 1e-3]
    cases = [(values_near(problem.model, points[i]), float(levels[i])) for i in at]
    now, medians, found = np.array(mechanism.margins_with({}, cases)), mechanism.medians(), {}

    def change(name: str, factor: float, term: float) -> Array:
        margins = mechanism.margins_with({name: medians[name] * factor + term}, cases)
        return np.interp(levels, levels[at], (margins - now) / scale)

    for name, (lower, higher) in steps.items() if cases else ():
        with suppress(InputError, NotApplicable):  # such as wells that come to miss the aquifer
            up = change(name, *higher)
            down = change(name, *lower) if name in problem.model.variables else -up
            found[name] = np.array([down, up])
    return found
