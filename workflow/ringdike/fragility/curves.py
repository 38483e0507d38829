"""A fragility curve. Its levels follow from the section's geometry, never from a gauge."""

import math

import numpy as np
from scipy.special import ndtr

from ringdike.arrays import Array
from ringdike.fragility.changes import beta_changes
from ringdike.limit_states.mechanism import Mechanism
from ringdike.model.beta import BETA_RANGE
from ringdike.model.curve import Changes, Curve
from ringdike.reliability.approximations import SADDLE
from ringdike.reliability.methods import solve
from ringdike.reliability.result import Result, Undefined
from ringdike.reliability.undefined import WIDEST_GAP

_STEPS = 6
_ABOVE_CREST = (0.0, 0.5, 1.0)
_INTERPOLATION_ERROR = 0.02
_RELEVANT = (-4.0, 7.5)
_NARROWEST = 0.02
_JUMP, _FINE_STEPS = 3.0, 80


def fragility_curve(mechanism: Mechanism, seed: int, explained: bool = True) -> Curve:
    """Solve at even steps, then between them until straight lines in β describe the curve.
    If `explained`, it also tells how each input moves it. With the option `levels`, only those are
    solved."""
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
    if asked := mechanism.options.get("levels"):
        new = np.array(asked)
    solved: dict[float, Result] = {}
    results_at: dict[float, Result] = {}
    while new.size:
        mechanism.prepare(new)
        felt = new if mechanism.feels_overflow else np.minimum(new, section.crest)
        if (wanted := np.setdiff1d(felt, list(results_at))).size:
            found = solve(mechanism.problem(wanted), method, seed, samples, gap=_gap)
            results_at |= dict(zip(wanted, found, strict=True))
        solved |= {level: results_at[own] for level, own in zip(new, felt, strict=True)}
        levels = np.array(sorted(solved))
        unbounded = np.array([solved[level].beta for level in levels])
        beta = np.minimum(unbounded.clip(*BETA_RANGE), mechanism.resolved_beta)
        new = levels_to_add(levels, np.minimum.accumulate(beta), corners)
        if asked:
            break
        if explained and not (new.size or mechanism.held()):
            new = _around_a_jump(levels, beta)
    if unbounded.max() > mechanism.resolved_beta:
        mechanism.warnings.append(
            f"a β above {mechanism.resolved_beta:g} is not resolved and counts as that, so an "
            "annual β near it is a lower bound"
        )
    results = [solved[level] for level in levels]
    if unsure := [
        h for h, r in solved.items() if not r.converged and _RELEVANT[0] < r.beta < _RELEVANT[1]
    ]:
        listed = ", ".join(f"{level:.2f}" for level in sorted(unsure))
        mechanism.warnings.append(f"β did not converge at {listed} m; see the column beta_error")
    mechanism.warnings += [SADDLE] * any(SADDLE in result.notes for result in results)
    mechanism.warnings += _where_undefined(solved)
    # A flood passes every lower level on its way up, so the worst of those counts.
    worst = np.array(
        [np.flatnonzero(beta[: i + 1] <= beta[: i + 1].min())[-1] for i in range(len(beta))]
    )
    model = mechanism.model
    alpha = fill_gaps(levels, np.array([results[i].alpha for i in worst]), beta[worst])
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
        changes=_changes(mechanism, levels, unbounded, beta[worst], alpha) if explained else {},
        details=[mechanism.details(levels[i]) for i in worst],
        anew=tuple(name for name in model.variables if name in mechanism.anew),
    )


def _gap(found: Undefined) -> float:
    """Between the bounds, where that can move an annual result. Below β = 0 it is the step in β
    that would add as much probability there."""
    low, high = np.clip([found.failing, found.safe], None, _RELEVANT[1])
    likely = ndtr(-min(low, 0.0)) - ndtr(-min(high, 0.0))
    return float(max(high, 0.0) - max(low, 0.0) + math.sqrt(2 * math.pi) * likely)


def _where_undefined(solved: dict[float, Result]) -> list[str]:
    found = {level: own.undefined for level, own in solved.items() if own.undefined}
    if not found:
        return []
    level = max(found, key=lambda level: _gap(found[level]))
    most, worst = max(own.probability for own in found.values()), found[level]
    return [
        f"the limit state is not a number with a probability of up to {most:.2g}, which counts as "
        f"failure: at {level:.2f} m, where it matters most, β is {worst.failing:.2f}, and would be "
        f"{worst.safe:.2f} if it counted as safe"
        + "; keep the variables within the range of the formula"
        * (_gap(worst) > WIDEST_GAP)
    ]


def levels_to_add(levels: Array, beta: Array, corners: list[float]) -> Array:
    """The middles of the steps that are too steep, or lie next to a bend. A step whose halves
    would be too steep as well is cut in four at once."""
    width = np.diff(levels)
    bend = np.abs(np.diff(np.diff(beta) / width)) / (width[:-1] + width[1:])
    bend[np.isin(levels[1:-1], corners)] = 0
    error = np.maximum(np.r_[0, bend], np.r_[bend, 0]) * width**2 / 4
    error = np.minimum(error, np.abs(np.diff(beta)))
    coarse = (error > _INTERPOLATION_ERROR) | (np.abs(np.diff(beta)) > 1)
    low, high = np.minimum(beta[:-1], beta[1:]), np.maximum(beta[:-1], beta[1:])
    relevant = (high > _RELEVANT[0]) & (low < _RELEVANT[1])
    halved = coarse & relevant & (width > _NARROWEST)
    steep = (high.clip(*_RELEVANT) - low.clip(*_RELEVANT) > 2) | (error > 8 * _INTERPOLATION_ERROR)
    quartered = halved & steep & (width > 2 * _NARROWEST)
    cuts = levels[:-1, None] + width[:, None] * [0.25, 0.5, 0.75]
    return cuts[np.c_[quartered, halved, quartered]].round(4)


def _jumps(levels: Array, beta: Array) -> bool:
    return bool(((np.abs(np.diff(beta)) > _JUMP) & (np.diff(levels) <= _NARROWEST)).any())


def _around_a_jump(levels: Array, beta: Array) -> Array:
    """Where inputs without a spread make the curve jump, another value moves that jump. To show
    how far, the curve needs fine steps throughout."""
    fine = np.linspace(levels[0], levels[-1], _FINE_STEPS + 1).round(4)
    return (
        fine[np.abs(fine[:, None] - levels).min(axis=1) > _NARROWEST]
        if _jumps(levels, beta)
        else fine[:0]
    )


def fill_gaps(levels: Array, alpha: Array, beta: Array) -> Array:
    """Where β is at a limit, take the influence factors of the nearest level where it is not."""
    known = np.flatnonzero(alpha.any(axis=1) & (beta > BETA_RANGE[0]) & (beta < BETA_RANGE[1]))
    if not known.size:
        return alpha
    return alpha[known[np.abs(levels[:, None] - levels[known]).argmin(axis=1)]]


def _changes(
    mechanism: Mechanism, levels: Array, solved: Array, beta: Array, alpha: Array
) -> dict[str, Changes]:
    """Of the curve `beta`, which is the `solved` β within its limits, and never rises."""
    found, points = {}, -beta[:, None] * alpha
    for name, change in beta_changes(mechanism, levels, beta, points, _jumps(levels, beta)).items():
        moved = np.minimum((solved + change).clip(*BETA_RANGE), mechanism.resolved_beta)
        down, up = (np.minimum.accumulate(moved, axis=1) - beta).round(3) + 0.0
        if down.any() or up.any():
            found[name] = down.tolist(), up.tolist()
    return found
