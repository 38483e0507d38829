"""What the survived floods of a whole ring teach about one mechanism."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import logsumexp, ndtr

from ringdike.arrays import Array
from ringdike.model.beta import beta_of
from ringdike.model.curve import Branch
from ringdike.ring.chain import chain_total
from ringdike.ring.evidence.factor import (
    Hazards,
    Planes,
    Space,
    added_hazards,
    hazards,
    variables_of,
)
from ringdike.ring.evidence.held import Held
from ringdike.ring.quadrature import hazard
from ringdike.ring.stack import UNRELATED, Stack, kink_between
from ringdike.ring.stretches import Stretch

Scenario = tuple[str, str]
"""A group and a name. Both are empty without scenarios."""
_REACH, _NEIGHBOURS = 10.0, 3


@dataclass(frozen=True)
class Gains:
    """At some levels, the hazard with the evidence over that without it. `held` is the whole
    stretch's β in the survived floods, and `rho` its correlation with the later one."""

    whole: Array
    cross_section: Array
    held: float
    rho: Array


@dataclass(frozen=True)
class _Past:
    """One chain in the floods that it held. `index` holds each section's place in it."""

    name: str
    index: dict[str, int]
    hazards: list[Hazards]
    layout: tuple[Array, Array, Array]


class Lesson:
    """`held` is by section and scenario, for the stretches of the `stack` as they are."""

    def __init__(
        self, stack: Stack, held: Mapping[tuple[str, str], Held], varying: Collection[str]
    ) -> None:
        self.stack, self.held, self.varying = stack, held, varying
        self.dutch = stack.per_metre is not None

    def held_by(self, branch: Branch, case: Stretch) -> Held | None:
        return self.held.get((case.section, branch.name))

    @cached_property
    def direction(self) -> dict[str, float]:
        """The common parts of the survived planes, each weighted by how much it proves."""
        total: dict[str, float] = {}
        for branch, case in () if self.dutch else self.stack.rows:
            if held := self.held_by(branch, case):
                weight = branch.probability * max(hazard(ndtr(-held.beta)), 1e-30)
                for name, part in held.alpha.items():
                    if name in held.now.variables:
                        own = weight * part * np.sqrt(held.fields[name][0])
                        total[name] = total.get(name, 0.0) + own
        size = np.linalg.norm(list(total.values()))
        return {name: own / size for name, own in total.items()} if size else {}

    @cached_property
    def factor(self) -> Array:
        """Its values, in steps that resolve the sharpest plane."""
        if not self.direction:
            return np.zeros(1)
        space = self._space(self.stack.rows)
        planes = filter(None, (self._then(space, *row) for row in self.stack.rows))
        step = np.clip(min(own.spread[0] for own in planes) / 2, 0.025, 0.25)
        return np.linspace(-_REACH, _REACH, 2 * int(_REACH / step) + 1)

    @cached_property
    def _before(self) -> Array:
        weights = np.exp(-(self.factor**2) / 2)
        return np.asarray(weights / weights.sum())

    @cached_property
    def _pasts(self) -> dict[Scenario, _Past]:
        space, found = self._space(self.stack.rows), {}
        for _, rows in (own for listed in self.stack.groups.values() for own in listed):
            (branch, _), *_ = listed = self.stack.rows[rows]
            planes = [self._then(space, *row) for row in listed]
            found[branch.group, branch.name] = _Past(
                branch.name,
                {case.section: i for i, (_, case) in enumerate(listed)},
                list(map(self._hazards, planes)),
                _layout(self.stack, rows, planes, planes, 0),
            )
        return found

    def _among_neighbours(
        self, branch: Branch, case: Stretch, now: Planes, then: Planes | None, added: Hazards
    ) -> Array:
        """The hazard that a later flood adds to a stretch, less what the survival of those beside
        it has ruled out. That credit fades as the later plane turns away from the survived one."""
        alone, past = added.over(case.length), self._pasts.get((branch.group, branch.name))
        if then is None or past is None or len(past.hazards) == 1:
            return alone
        at = past.index[case.section]
        near = slice(max(at - _NEIGHBOURS, 0), at + _NEIGHBOURS + 1)
        start, angle, turning = (np.ascontiguousarray(own[near]) for own in past.layout)
        before = self._total(past.hazards[near], 0, start, angle, turning)
        first, rate = (
            np.array([getattr(own, name) for own in past.hazards[near]]).repeat(len(alone), 1)
            for name in ("first", "per_metre")
        )
        first[at - near.start] += added.first
        rate[at - near.start] += added.per_metre
        flat = (
            own.reshape(len(start), -1) for own in (first, rate.clip(0) / turning[:, None, None])
        )
        together = chain_total(*flat, start, angle).reshape(alone.shape) - before
        credit = (now.rest @ then.rest.T).clip(0, 1) ** 8 * (alone > 1e-10 * before)
        return np.asarray(alone - credit * np.clip(alone - together, 0, alone.clip(0)))

    @cached_property
    def _survival(self) -> tuple[dict[Scenario, Array], dict[str, Array]]:
        """Given the factor: each chain's hazard in the past, and the logarithm of each group's
        survival."""
        chains, groups = {}, {}
        for group, listed in self.stack.groups.items():
            for _, rows in listed:
                own = self._pasts[group, self.stack.rows[rows.start][0].name]
                chains[group, own.name] = self._total(own.hazards, 0, *own.layout)
            chances = [chance for chance, _ in listed]
            logs = [-chains[group, self.stack.rows[rows.start][0].name] for _, rows in listed]
            weights = np.c_[[*chances, max(1 - sum(chances), 0.0)]]
            groups[group] = logsumexp([*logs, 0 * self.factor], axis=0, b=weights)
        return chains, groups

    @cached_property
    def _after(self) -> Array:
        """The factor's weights, given that the ring stood."""
        logs = sum(self._survival[1].values()) - self.factor**2 / 2
        return np.asarray(np.exp(logs - logsumexp(logs)))

    def _chance(self, branch: Branch) -> Array:
        """Of a scenario, given the factor and that the ring stood."""
        chains, groups = self._survival
        own = chains.get((branch.group, branch.name), 0 * self.factor)
        return np.asarray(branch.probability * np.exp(-own - groups.get(branch.group, 0.0)))

    def probability(self, branch: Branch) -> float:
        """Of a scenario, given that the ring stood."""
        return float(self._chance(branch) @ self._after)

    def gains(self, branch: Branch, case: Stretch, levels: Array) -> Gains:
        """At these water levels, and given the scenario."""
        space = self._space([(branch, case)])
        now, then = (
            space.now(case, self.held_by(branch, case), levels),
            self._then(space, branch, case),
        )
        before = hazards(now, self.factor, self.dutch)
        after = added_hazards(now, then, self.factor, self.dutch)
        weights = self._chance(branch) * self._after + 1e-300
        whole, point = (
            _mean(new, weights / weights.sum()) / np.maximum(_mean(old, self._before), 1e-300)
            for new, old in (
                (self._among_neighbours(branch, case, now, then, after), before.over(case.length)),
                (after.first, before.first),
            )
        )
        if then is None:
            return Gains(whole, point, np.inf, 0 * levels)
        failed = -np.expm1(-self._hazards(then).over(case.length)[0]) @ self._before
        rho = now.loading * then.loading + now.spread * then.spread * (now.rest @ then.rest[0])
        rho /= np.hypot(now.loading, now.spread) * np.hypot(then.loading, then.spread)
        return Gains(whole, point, float(beta_of(failed)), rho)

    def overlap(self, stack: Stack, levels: Array) -> Array:
        """At these levels of the ring's gauge: by what factor the evidence changes the ratio of the
        ring's hazard to the sum of its stretches'. NaN where nothing can fail."""
        space = self._space(stack.rows)
        ring, each = np.zeros((2, len(levels), len(self.factor))), dict[int, Array]()
        for listed in stack.groups.values():
            fails = np.zeros_like(ring)
            for _, rows in listed:
                branch = stack.rows[rows.start][0]
                chances = np.array([branch.probability + 0 * self.factor, self._chance(branch)])
                chain, alone = self._chain(stack, rows, space, levels)
                fails += chances[:, None] * -np.expm1(-chain)
                weights = chances * [self._before, self._after]
                for owner, own in zip(stack.owner[rows], alone, strict=True):
                    part = np.einsum("alf,af->al", -np.expm1(-own), weights)
                    each[owner] = each.get(owner, 0.0) + part
            ring += hazard(fails)
        together = np.array(
            [_mean(*own) for own in zip(ring, (self._before, self._after), strict=True)]
        )
        summed = sum(map(hazard, each.values()))
        with np.errstate(invalid="ignore", divide="ignore"):
            before, after = np.where(summed > 1e-13, together / summed, np.nan)
            return np.asarray(after / before)

    def _chain(
        self, stack: Stack, rows: slice, space: Space, levels: Array
    ) -> tuple[Array, Iterator[Array]]:
        """The hazard without and with the evidence, (2, levels, values of the factor): of the
        chain, and of each of its stretches."""
        listed = stack.rows[rows]
        then = [self._then(space, *row) for row in listed]
        now = [space.now(c, self.held_by(b, c), c.water_level(levels)) for b, c in listed]
        past, later = list(map(self._hazards, then)), list(map(self._hazards, now))
        added = [
            added_hazards(*own, self.factor, self.dutch) for own in zip(now, then, strict=True)
        ]
        both = [
            Hazards(old.first + new.first, np.maximum(old.per_metre + new.per_metre, 0))
            for old, new in zip(past, added, strict=True)
        ]
        chain = np.empty((2, len(levels), len(self.factor)))
        for i in range(len(levels)):
            layout = _layout(stack, rows, now, then, i)
            chain[0, i] = self._total(later, i, *layout)
            chain[1, i] = self._total(both, i, *layout) - self._total(past, 0, *layout)
        alone = (
            np.array([old.over(row[1].length), self._among_neighbours(*row, one, other, new)]).clip(
                0
            )
            for row, old, one, other, new in zip(listed, later, now, then, added, strict=True)
        )
        return chain.clip(0), alone

    def _space(self, rows: Sequence[tuple[Branch, Stretch]]) -> Space:
        names = {n for b, case in rows for n in variables_of(case, self.held_by(b, case))}
        return Space(sorted({*names, *self.direction}), self.direction, self.varying)

    def _then(self, space: Space, branch: Branch, case: Stretch) -> Planes | None:
        held = self.held_by(branch, case)
        return space.then(case, held) if held else None

    def _hazards(self, planes: Planes | None) -> Hazards:
        if planes is None:
            return Hazards(*np.zeros((2, 1, len(self.factor))))
        return hazards(planes, self.factor, self.dutch)

    def _total(
        self, parts: Sequence[Hazards], level: int, start: Array, angle: Array, turning: Array
    ) -> Array:
        first = np.array([own.first[level] for own in parts])
        rate = np.array([own.per_metre[level] for own in parts]) / turning[:, None]
        return np.asarray(chain_total(first, rate, start, angle))


def _layout(
    stack: Stack, rows: slice, now: Sequence[Planes | None], then: Sequence[Planes | None], at: int
) -> tuple[Array, Array, Array]:
    """Each stretch's place and length along the chain in radians, and its radians a metre: those
    of whichever of its two planes turns faster."""
    turning, kink = np.full(len(now), 1e-12), np.zeros(len(now) - 1)
    for planes, row in ((now, at), (then, 0)):
        if known := [i for i, own in enumerate(planes) if own]:
            own = [each for each in planes if each]
            turning[known] = np.maximum(turning[known], [each.turning[row] for each in own])
            if stack.per_metre is None:
                between = kink_between(np.array([each.rest[row] for each in own]))
                kink[known[:-1]] = np.maximum(kink[known[:-1]], between)
    across = np.maximum(np.maximum(turning[:-1], turning[1:]), 1e-9) * stack.gap[rows][: len(kink)]
    angle = turning * stack.length[rows]
    return np.r_[0, np.cumsum(angle[:-1] + np.minimum(kink + across, UNRELATED))], angle, turning


def _mean(given: Array, weights: Array) -> Array:
    """The hazard, from those given each value of the factor."""
    return np.asarray(hazard(-np.expm1(-np.maximum(given, 0)) @ weights))
