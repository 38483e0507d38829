"""One mechanism's stretches over a ring, side by side in arrays."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import groupby, pairwise

import numpy as np

from ringdike.arrays import Array
from ringdike.ring.length_effect import length_of, split
from ringdike.ring.stretches import Stretch

_RUN = 256
UNRELATED = 1e3
"""An angle in radians across which local variation has nothing in common."""


def kink_between(directions: Array) -> Array:
    """The angle from each unit vector to the next. Two that share no variable are unrelated."""
    chord = length_of(np.diff(directions, axis=-2))
    return np.where(chord > np.sqrt(2) - 1e-9, UNRELATED, 2 * np.arcsin(np.minimum(chord / 2, 1.0)))


@dataclass(frozen=True)
class Linearised:
    """By flood level and row: Z = β + common·c + a local part, for standard normal c.
    `start` and `angle` are place and length along the chain, in radians turned."""

    beta: Array
    common: Array
    start: Array
    angle: Array


class Stack:
    """A row is a stretch in one scenario. The rows of one scenario, in their order along the
    dikes, are a chain; `groups` lists the chains that exclude each other, with their chances."""

    def __init__(self, stretches: Sequence[Stretch]) -> None:
        self.stretches = sorted(stretches, key=lambda s: (s.dike, s.start, s.section))
        self.breach_probability = stretches[0].breach_probability
        self.per_metre = stretches[0].per_metre
        rows = [(b, i, case) for i, s in enumerate(self.stretches) for b, case in s.cases]
        rows.sort(key=lambda row: (row[0].group, row[0].name))
        self.chance = np.array([branch.probability for branch, _, _ in rows])
        self.rows = [(branch, case) for branch, _, case in rows]
        self.owner = np.array([owner for _, owner, _ in rows])
        self.groups: dict[str, list[tuple[float, slice]]] = {}
        end = 0
        for (group, _), chain in groupby(rows, key=lambda row: (row[0].group, row[0].name)):
            start, end = end, end + len(list(chain))
            self.groups.setdefault(group, []).append((self.chance[start], slice(start, end)))
        self.length = np.array([case.length for _, case in self.rows])
        self.gap = np.array(
            [
                max(b.start - a.start - a.length, 0.0) if a.dike == b.dike else np.inf
                for (_, a), (_, b) in pairwise(self.rows)
            ]
        )

    @cached_property
    def variables(self) -> list[str]:
        return sorted({name for _, case in self.rows for name in case.curve.variables})

    @cached_property
    def span(self) -> tuple[float, float]:
        """The lowest and the highest level of its curves, at the ring's gauge."""
        ends = np.array([case.ring_level(case.curve.levels[[0, -1]]) for _, case in self.rows])
        return ends.min(), ends.max()

    def runs(self, levels: Array) -> Iterator[Array]:
        """A breach on each stretch at these levels of the ring's gauge, a few at a time."""
        for first in range(0, len(self.stretches), _RUN):
            yield np.array(
                [own.probability(levels) for own in self.stretches[first : first + _RUN]]
            )

    def lowest_beta(self, levels: Array) -> Array:
        """Of a breach on any one stretch."""
        each = (own.interpolate(levels, own.whole_beta) for own in self.stretches)
        return reduce(np.minimum, each)


class StackedCurves:
    """The curves of a stack's rows, on the levels of the ring's gauge and on all its variables."""

    def __init__(self, stack: Stack) -> None:
        self.stack, column = stack, {name: i for i, name in enumerate(stack.variables)}
        count, width = len(stack.rows), len(column)
        depth = max(len(case.curve.levels) for _, case in stack.rows)
        self.levels, self.beta = np.empty((2, count, depth))
        self.alpha = np.zeros((count, depth, width))
        self.rho_x, self.distance = np.ones((2, count, width))
        for row, (_, case) in enumerate(stack.rows):
            curve = case.curve
            columns = [column[name] for name in curve.variables]
            padded = np.minimum(np.arange(depth), len(curve.levels) - 1)
            self.levels[row] = case.ring_level(curve.levels[padded])
            self.beta[row] = curve.beta[padded]
            self.alpha[row][:, columns] = curve.alpha[padded]
            self.rho_x[row, columns], self.distance[row, columns] = curve.rho_x, curve.distance

    def at(self, levels: Array) -> Linearised:
        stack, rows, level = self.stack, np.arange(len(self.levels)), levels[:, None]
        above = (self.levels < level[..., None]).sum(axis=-1).clip(1, self.levels.shape[1] - 1)
        low, high = self.levels[rows, above - 1], self.levels[rows, above]
        t = np.clip((level - low) / np.maximum(high - low, 1e-12), 0, 1)
        beta = (1 - t) * self.beta[rows, above - 1] + t * self.beta[rows, above]
        if stack.per_metre is None:
            alpha = self.alpha[rows, above - 1]
            alpha = _unit(alpha + t[..., None] * (self.alpha[rows, above] - alpha))
            common, local, turning = split(alpha, self.rho_x, self.distance)
            kink = kink_between(_unit(local))
        else:
            common, turning = np.zeros((*beta.shape, 0)), np.full(beta.shape, stack.per_metre)
            kink = np.zeros((len(levels), len(rows) - 1))
        across = np.maximum(np.maximum(turning[:, :-1], turning[:, 1:]), 1e-9) * stack.gap
        angle, start = turning * stack.length, np.zeros(beta.shape)
        start[:, 1:] = np.cumsum(angle[:, :-1] + np.minimum(kink + across, UNRELATED), axis=1)
        return Linearised(beta, common, start, angle)


def _unit(vectors: Array) -> Array:
    return np.asarray(vectors / np.maximum(length_of(vectors), 1e-300)[..., None])
