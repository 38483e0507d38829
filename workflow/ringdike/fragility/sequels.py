"""The curves that lead on from first damage to a breach. Like all curves, they know no gauge."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy.special import ndtr

from ringdike.arrays import Array
from ringdike.errors import InputError
from ringdike.fragility.curves import fill_gaps, fragility_curve, levels_to_add
from ringdike.limit_states.mechanism import LEAVES_BELOW, Mechanism, Options
from ringdike.model.beta import BETA_RANGE
from ringdike.model.curve import Curve, Growth, Slips, Stage, unit_rows
from ringdike.model.parameters import HIGH_WATER, REPAIR, SEASON
from ringdike.model.traits import FOLLOW
from ringdike.reliability.methods import solve
from ringdike.reliability.problem import Problem
from ringdike.reliability.result import Result

HOURS = 6 * 4.0 ** np.arange(6)
"""From 6 hours to 8 months. A flood that is four times as long again counts as steady."""
_HEIGHTS = (1.0, 0.75, 0.5, 0.25)
"""The shares of the dike's height that the remains of a slip are tried for."""
_REMOTE = 6.0
"""Damage whose β stays above this is not followed, and counts as a breach."""
_FAR_SAFER, _FLAT = 3.0, 0.01
_ROUNDS, _GAIN_LEVELS = 4, 5
_YEAR_DAYS = 365.25


def with_sequel(
    mechanism: Mechanism, damage: Curve, seed: int, rebuilt: Callable[[Options], Mechanism]
) -> Curve:
    """`rebuilt` gives the same mechanism with further options."""
    if not (mechanism.options.get(FOLLOW) and mechanism.breach_inputs):
        return damage
    given = mechanism.given_section.quantities
    if missing := [name for name in mechanism.breach_inputs if name not in given]:
        mechanism.warnings.append(f"first damage counts as a breach without {', '.join(missing)}")
        return damage
    if damage.beta.min() > _REMOTE:
        return damage
    if growing := mechanism.in_time():
        return replace(damage, growth=Growth(_by_duration(growing, damage), given.get(HIGH_WATER)))
    return replace(damage, slips=_by_remains(mechanism, damage, seed, rebuilt))


def _by_duration(growing: Mechanism, damage: Curve) -> list[Stage]:
    """FORM gives the gain in β over an endless flood, and that is added to the damage's own."""
    solved = _solved_in_time(growing, damage)
    at = np.array(sorted(solved))
    form, levels = _betas(solved), np.union1d(damage.levels, at)
    on_solved, stages = replace(damage, levels=at), []
    least = first = damage.beta_at(levels)
    for i in reversed(range(len(HOURS))):
        # A shorter flood is never worse, and one without a solution gains nothing.
        sound = np.array([solved[h][i].converged and solved[h][-1].converged for h in at])
        gain = np.interp(levels, at, (form[i] - form[-1]) * sound)
        least = np.minimum.accumulate(np.maximum(first + gain, least).clip(*BETA_RANGE))
        alpha = fill_gaps(at, np.array([solved[h][i].alpha for h in at]), form[i])
        alpha = unit_rows(on_solved.at(levels, alpha))
        stages.append(_stage(HOURS[i], levels, least, alpha, [*growing.model.variables], growing))
    return stages[::-1]


def _solved_in_time(growing: Mechanism, damage: Curve) -> dict[float, list[Result]]:
    """By level, a result for each of the `HOURS` and for an endless flood. The gain changes slowly
    with the level, unless first damage becomes certain and a breach does not."""
    is_certain = damage.beta.min() <= BETA_RANGE[0]
    new: Array = damage.levels
    if not is_certain:
        lowest = new[max(int(np.argmax(damage.beta < _REMOTE + 1)) - 1, 0)]
        wanted = lowest + (new[-1] - lowest) * np.linspace(0, 1, _GAIN_LEVELS)
        new = new[np.unique(np.abs(new[:, None] - wanted).argmin(axis=0))]
    solved: dict[float, list[Result]] = {}
    for _ in range(_ROUNDS if is_certain else 1):
        if new.size:
            found = solve(_in_floods(growing, damage, new), "form")
            solved |= {h: found[i :: len(new)] for i, h in enumerate(new)}
            at, falling = np.array(sorted(solved)), np.minimum.accumulate(_betas(solved), axis=1)
            new = np.setdiff1d(np.concatenate([levels_to_add(at, b, []) for b in falling]), at)
    return solved


def _betas(solved: dict[float, list[Result]]) -> Array:
    """(durations, levels)."""
    return np.array([[own.beta for own in solved[h]] for h in sorted(solved)]).T.clip(*BETA_RANGE)


def _in_floods(growing: Mechanism, damage: Curve, levels: Array) -> Problem:
    """A member for each duration and, within that, for each level. Each starts from the design
    point of first damage."""
    hours, model = np.r_[HOURS, np.inf], growing.model
    level, duration = np.tile(levels, len(hours)), np.repeat(hours, len(levels))
    start = np.zeros((len(level), model.dimension))
    start[:, : len(damage.variables)] = damage.at(level, -damage.beta[:, None] * damage.alpha)
    return Problem(
        model,
        lambda x, member: growing.limit_state({**x, HIGH_WATER: duration[member]}, level[member]),
        len(level),
        growing.cut_sets,
        dict.fromkeys(range(len(growing.cut_sets or [None])), start),
    )


def _by_remains(
    mechanism: Mechanism, damage: Curve, seed: int, rebuilt: Callable[[Options], Mechanism]
) -> Slips:
    """Each stage is a search of its own among the slips that leave less than its level, so a deep
    slip is found however much likelier a shallow one is."""
    section, given = mechanism.section, mechanism.given_section.quantities
    for name in (*mechanism.breach_inputs, SEASON):
        if name in given and given[name].sd:
            mechanism.warnings.append(f"{name} is taken at its median; its spread is not used")
    river = np.array([mechanism.river_at_failure(level) for level in damage.levels])
    first = last = _as_stage(np.inf, damage, mechanism, damage)
    stages: list[Stage] = []
    for share in _HEIGHTS:
        level = section.land_level + share * (section.crest - section.land_level)
        # Where the river itself tops the remains of the last stage, this one adds nothing.
        matters = (river < last.value) & (damage.beta < _REMOTE)
        if not matters.any():
            break
        if (np.interp(damage.levels[matters], last.levels, last.left) >= level).any():
            try:
                own = rebuilt({LEAVES_BELOW: level} | _few_levels(mechanism, damage, matters))
                found = _as_stage(level, fragility_curve(own, seed, explained=False), own, damage)
            except InputError:  # no slip leaves so little; the last stage stands for the rest
                break
            last = _gaining_only_beyond(last, found)
            mechanism.warnings += [note for note in own.warnings if "did not converge" in note]
        stages.append(last := replace(last, value=level))
        if (last.beta > np.minimum(damage.beta_at(last.levels) + _FAR_SAFER, _REMOTE)).all():
            break
    years, days = divmod(given[REPAIR].median, _YEAR_DAYS)
    seasons = years + (min(days / given[SEASON].median, 1.0) if SEASON in given else days > 0)
    return Slips(stages[::-1], river, first.left, float(seasons))


def _few_levels(mechanism: Mechanism, damage: Curve, matters: Array) -> dict[str, list[float]]:
    """The option for the levels at which a stage's gain in β is found. They span those that
    matter, and hold the worst flood and the corners. Certain damage has no gain to go by."""
    if damage.beta.min() <= BETA_RANGE[0]:
        return {}
    levels, within = damage.levels, np.flatnonzero(matters)
    low, high = max(int(within[0]) - 1, 0), min(int(within[-1]) + 1, len(levels) - 1)
    high = max(min(high, int(damage.beta.argmin())), low + 1)
    wanted = np.r_[np.linspace(levels[low], levels[high], 3), mechanism.corners()]
    nearest = np.abs(levels[:, None] - wanted).argmin(axis=0).clip(low, high)
    return {"levels": levels[np.unique(nearest)].tolist()}


def _as_stage(level: float, curve: Curve, own: Mechanism, damage: Curve) -> Stage:
    """On the levels of first damage too, with the curve's gain in β over that."""
    levels = np.union1d(damage.levels, curve.levels)
    gain = np.maximum(curve.beta - damage.beta_at(curve.levels), 0.0)
    beta = np.minimum.accumulate(damage.beta_at(levels) + curve.at(levels, gain)).clip(*BETA_RANGE)
    alpha = unit_rows(curve.at(alike_levels(curve.levels, levels, beta), curve.alpha))
    stage = _stage(level, levels, beta, alpha, curve.variables, own)
    return replace(stage, left=curve.at(levels, _left_by(own, curve)))


def alike_levels(solved: Array, levels: Array, beta: Array) -> Array:
    """For each of the `levels`, the place between two `solved` ones whose influence factors it
    has. The lower one may have another slip, which the river hardly moves. So that counts only for
    the share of the probability that it had already."""
    if len(solved) < 2:
        return levels
    low = (solved.searchsorted(levels, "right") - 1).clip(0, len(solved) - 2)
    ends = ndtr(-np.interp(solved, levels, beta))
    gained, whole = 1 - ends[low] / ndtr(-beta), 1 - ends[low] / ends[low + 1]
    share = (gained / np.maximum(whole, _FLAT)).clip(0, 1)
    return np.where(whole > _FLAT, solved[low] + share * np.diff(solved)[low], levels)


def _gaining_only_beyond(last: Stage, stage: Stage) -> Stage:
    """In a flood whose likeliest slip of the `last` stage belongs to this one too, β stays."""
    beta, left = (np.interp(stage.levels, last.levels, own) for own in (last.beta, last.left))
    same = left < stage.value
    beta = np.minimum.accumulate(np.where(same, beta, stage.beta))
    return replace(stage, beta=beta, left=np.where(same, left, stage.left))


def _left_by(mechanism: Mechanism, curve: Curve) -> Array:
    """The level that the dike still holds after the likeliest slip of each flood."""
    return np.array([mechanism.level_held(own) for own in curve.details])


def _stage(
    value: float, levels: Array, beta: Array, alpha: Array, names: list[str], own: Mechanism
) -> Stage:
    design = own.model.values(-beta[:, None] * alpha)
    return Stage(
        float(value),
        levels,
        beta,
        alpha.round(5),
        np.array([design[name] for name in names]).T.reshape(alpha.shape),
        {name: (own.quantities[name].rho_x, own.quantities[name].distance) for name in names},
    )
