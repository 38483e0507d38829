"""A fragility curve. Its levels follow from the section's geometry, never from a gauge."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ringdike.arrays import Array
from ringdike.limit_states.mechanism import Mechanism
from ringdike.model.beta import BETA_RANGE
from ringdike.model.curve import Curve
from ringdike.reliability.design_point import find_design_points
from ringdike.reliability.methods import solve
from ringdike.reliability.moments import by_moments
from ringdike.reliability.result import Result

_STEPS = 6
_ABOVE_CREST = (0.0, 0.5, 1.0)
_INTERPOLATION_ERROR = 0.02
_RELEVANT = (-4.0, 7.5)
_NARROWEST = 0.02
_WITHOUT_ZERO = ("level_m", "_deg")


def fragility_curve(mechanism: Mechanism, seed: int) -> Curve:
    """Solve at even steps, then between them until straight lines in β describe the curve."""
    section = mechanism.section
    method, samples = mechanism.options.get("method", "auto"), mechanism.options.get("samples")
    new = np.r_[
        np.linspace(section.land_level, section.crest, _STEPS + 1)[:-1].round(4),
        section.crest + np.array(_ABOVE_CREST),
    ]
    corners = [h for h in mechanism.corners() if new[0] < h <= section.crest]
    new = np.union1d(new, [h for h in corners if np.abs(new - h).min() > _NARROWEST])
    if own := mechanism.own_levels():
        corners += own
        new = np.union1d(own, [h for h in new if np.abs(np.subtract(own, h)).min() > 1e-4])
    solved: dict[float, Result] = {}
    while new.size:
        mechanism.prepare(new)
        solved |= dict(zip(new, solve(mechanism.problem(new), method, seed, samples), strict=True))
        levels = np.array(sorted(solved))
        beta = np.clip([solved[level].beta for level in levels], *BETA_RANGE)
        new = _levels_to_add(levels, np.minimum.accumulate(beta), corners)
    results = [solved[level] for level in levels]
    if unsure := [
        h for h, r in solved.items() if not r.converged and _RELEVANT[0] < r.beta < _RELEVANT[1]
    ]:
        listed = ", ".join(f"{level:.2f}" for level in sorted(unsure))
        mechanism.warnings.append(f"β did not converge at {listed} m; see the column beta_error")
    # A flood passes every lower level on its way up, so the worst of those counts.
    worst = np.array(
        [np.flatnonzero(beta[: i + 1] <= beta[: i + 1].min())[-1] for i in range(len(beta))]
    )
    model = mechanism.model
    alpha = _fill_gaps(levels, np.array([results[i].alpha for i in worst]), beta[worst])
    design = model.values(-beta[worst, None] * alpha)
    quantities = [mechanism.quantities[name] for name in model.variables]
    factors = mechanism.safety_factor(mechanism.medians(), levels)
    return Curve(
        levels=levels,
        beta=beta[worst],
        alpha=alpha,
        design_values=np.array([design[name] for name in model.variables]).T.reshape(alpha.shape),
        safety_factor=np.minimum.accumulate(factors + 0 * levels),
        error=np.array([results[i].error for i in worst]),
        rho_x=np.array([q.rho_x for q in quantities]),
        distance=np.array([q.distance for q in quantities]),
        variables=list(model.variables),
        methods=[results[i].method for i in worst],
        fixed=_fixed_influence(mechanism, levels, -beta[worst, None] * alpha),
        details=[mechanism.details(levels[i]) for i in worst],
    )


def _levels_to_add(levels: Array, beta: Array, corners: list[float]) -> Array:
    """The middles of the steps that are too steep, or lie next to a bend."""
    width = np.diff(levels)
    bend = np.abs(np.diff(np.diff(beta) / width)) / (width[:-1] + width[1:])
    bend[np.isin(levels[1:-1], corners)] = 0
    error = np.maximum(np.r_[0, bend], np.r_[bend, 0]) * width**2 / 4
    error = np.minimum(error, np.abs(np.diff(beta)))
    coarse = (error > _INTERPOLATION_ERROR) | (np.abs(np.diff(beta)) > 1)
    low, high = np.minimum(beta[:-1], beta[1:]), np.maximum(beta[:-1], beta[1:])
    relevant = (high > _RELEVANT[0]) & (low < _RELEVANT[1])
    return (levels[:-1] + width / 2)[coarse & relevant & (width > _NARROWEST)].round(4)


def _fill_gaps(levels: Array, alpha: Array, beta: Array) -> Array:
    """Where β is at a limit, take the influence factors of the nearest level where it is not."""
    known = np.flatnonzero(alpha.any(axis=1) & (beta > BETA_RANGE[0]) & (beta < BETA_RANGE[1]))
    if not known.size:
        return alpha
    return alpha[known[np.abs(levels[:, None] - levels[known]).argmin(axis=1)]]


def _fixed_influence(mechanism: Mechanism, levels: Array, u: Array) -> dict[str, list[float]]:
    """The change in β for 10% more of each fixed input, from the influence factor that it would
    have with a small spread. Levels and directions have no natural zero, and are left out."""
    model = mechanism.model
    names = [n for n, v in model.constants.items() if v > 0 and not n.endswith(_WITHOUT_ZERO)]
    if not names or not model.dimension:
        return {}
    problem = mechanism.problem(levels)
    spread = {n: by_moments("normal", model.constants[n], 0.01 * model.constants[n]) for n in names}
    problem.model = replace(model, variables={**model.variables, **spread})
    start = np.c_[u, np.zeros((len(u), len(names)))]
    cut_sets: Sequence[Sequence[int] | None] = problem.cut_sets or (None,)
    members = np.arange(len(levels))
    governing = np.argmin(
        [problem.conditions(start, members, c).max(axis=0) for c in cut_sets], axis=0
    )
    alpha = np.zeros_like(start)
    for i in np.unique(governing):
        found = find_design_points(problem, cut_sets[i], start, iterations=1)
        alpha[governing == i] = found.alpha[governing == i]
    random = np.linalg.norm(alpha[:, : model.dimension], axis=1, keepdims=True)
    change = np.where(random > 0.01, 10 * alpha[:, model.dimension :] / np.maximum(random, 0.01), 0)
    return {
        n: column.round(5).tolist()
        for n, column in zip(names, change.T, strict=True)
        if column.any()
    }
