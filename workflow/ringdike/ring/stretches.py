"""A section as a length of dike, for one mechanism."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from ringdike.arrays import Array, Number
from ringdike.loads.floods import ONE_GAUGE, Floods
from ringdike.loads.relation import Modelled, Relation, relation_of
from ringdike.model.beta import BETA_RANGE, beta_of
from ringdike.model.curve import Branch, Curve
from ringdike.ring.length_effect import dutch_probability, length_of, split, stretch_probability

_SHIFTS = np.array([[0.0], [0.05], [-0.05]])


@dataclass(frozen=True)
class Stretch:
    """Its water level is `modelled`, or else its gauge's plus `offset`. `breach_probability` is
    the chance that a failure floods the ring, and `per_metre` the Dutch a/b."""

    section: str
    dike: str
    start: float
    length: float
    offset: float
    curve: Curve
    branches: Sequence[Branch] = ()
    breach_probability: float = 1.0
    per_metre: float | None = None
    gauge: str = ""
    floods: Floods = ONE_GAUGE
    modelled: Modelled | None = None

    @property
    def relation(self) -> Relation:
        return relation_of(self.offset, self.modelled)

    @property
    def prior(self) -> "Stretch":
        """Without what survived floods have proved, on the same levels."""
        return self

    def water_level(self, ring_level: Number) -> Number:
        return self.relation.level_at(self.floods.at_gauge(self.gauge, ring_level))

    def ring_level(self, water_level: Number) -> Number:
        return self.floods.at_reference(self.gauge, self.relation.gauge_at(water_level))

    @property
    def cases(self) -> list[tuple[Branch, "Stretch"]]:
        """The stretch in each scenario in which it can fail."""
        return self._scenarios if self.branches else [(Branch("", "", 1.0, self.curve), self)]

    @cached_property
    def _scenarios(self) -> list[tuple[Branch, "Stretch"]]:
        return [(b, replace(self, curve=b.curve, branches=())) for b in self.branches if b.curve]

    @property
    def failure_beta(self) -> Array:
        """β for a failure anywhere along the stretch, at the curve's levels. Where the causes
        change with the level so does the length effect, but a flood passes every lower level."""
        return np.asarray(self._anywhere[0])

    @property
    def gain(self) -> Array:
        """How much `failure_beta` rises for each unit of the cross-section's β."""
        return np.asarray(self._anywhere[1])

    @cached_property
    def whole_beta(self) -> Array:
        """`failure_beta` for a breach."""
        return self.breach_beta(self.failure_beta)

    def breach_beta(self, failure_beta: Array) -> Array:
        if self.breach_probability == 1:
            return np.asarray(np.minimum(np.maximum(failure_beta, BETA_RANGE[0]), BETA_RANGE[1]))
        return beta_of(self.breach_probability * ndtr(-failure_beta))

    def beta_after(self, change: Number, later: bool = False) -> Array:
        """`whole_beta` to first order, after a change in the cross-section's β at the curve's
        levels, or after each row of such changes. One that comes `later` spared past floods."""
        return self.breach_beta(self.failure_beta + self.gain * change)

    def probability(self, ring_levels: Array, change: Number = None, later: bool = False) -> Array:
        """A breach anywhere along the stretch, perhaps after a `change` as in `beta_after`."""
        beta = self.whole_beta if change is None else self.beta_after(change, later)
        return ndtr(-self.interpolate(ring_levels, beta))

    def interpolate(self, ring_levels: Array, values: Array) -> Array:
        return self.curve.at(self.water_level(ring_levels), values)

    def on_own_levels(self, ring_levels: Array, weights: Array) -> Array:
        """The weights at the curve's levels that give any interpolated values the same sum."""
        count = len(self.curve.levels)
        place = self.interpolate(ring_levels, np.arange(count))
        below = place.astype(int)
        upper = weights * (place - below)
        found = np.bincount(below, weights - upper, count)
        found[1:] += np.bincount(below, upper, count)[:-1]
        return found

    @cached_property
    def _anywhere(self) -> Array:
        """`failure_beta` and `gain`, in one array since a long ring has many."""
        beta, raised, lowered = self._shifted()
        return np.array([np.minimum.accumulate(beta), (raised - lowered) / 0.1])

    def _shifted(self) -> Array:
        """β anywhere along the stretch, for each of the `_SHIFTS` in the cross-section's."""
        curve = self.curve
        if self.branches:
            parts = [
                branch.probability * ndtr(-case.curve.at(curve.levels, case._shifted().T).T)
                for branch, case in self.cases
            ]
            return beta_of(np.sum(parts, axis=0))
        if self.per_metre is not None:
            return beta_of(dutch_probability(curve.beta + _SHIFTS, self.per_metre * self.length))
        common, _, turning = split(curve.alpha, curve.rho_x, curve.distance)
        shared = length_of(common)
        return beta_of(stretch_probability(curve.beta + _SHIFTS, shared, turning * self.length))
