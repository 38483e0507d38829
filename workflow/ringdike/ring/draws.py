"""A curve averaged over one more random variable, as an ordinary curve again.

The probability of the cross-section is exact. Its limit state becomes the plane that has the same
probability and the same sensitivity to each variable, the new one included.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtr, ndtri

from ringdike.arrays import Array, Number
from ringdike.model.beta import beta_of
from ringdike.model.curve import Changes, Curve, Fields, unit_rows

_STRAIGHT = 0.005
"""Levels are kept until straight lines in β miss none of the others by more than this."""


@dataclass(frozen=True)
class Draw:
    """A variable that each flood draws anew, in classes from low to high. `above` is the chance
    of lying above each border between two classes, and `values` stand for the classes."""

    name: str
    above: Array
    values: Array
    rho_x: float = 1.0
    distance: float = 1.0


@dataclass(frozen=True)
class Family:
    """Curves on common levels and variables. `beta` is shaped (members, levels), and the others
    have a last axis for the variables."""

    levels: Array
    fields: Fields
    beta: Array
    alpha: Array
    design: Array

    def between(self, place: Array, beta: Array | None = None) -> "Family":
        """New members at these fractional numbers of the old, shaped (new members, levels)."""
        low = np.minimum(place.astype(int), max(len(self.beta) - 2, 0))
        high, level = np.minimum(low + 1, len(self.beta) - 1), np.arange(len(self.levels))

        def mixed(values: Array) -> Array:
            share = (place - low).reshape(*place.shape, *[1] * (values.ndim - 2))
            return (1 - share) * values[low, level] + share * values[high, level]

        beta = mixed(self.beta) if beta is None else beta
        return Family(self.levels, self.fields, beta, mixed(self.alpha), mixed(self.design))


def _density(u: Number) -> Number:
    return np.exp(-(u**2) / 2) / np.sqrt(2 * np.pi)


def averaged(first: Curve, family: Family, draw: Draw | None) -> Curve:
    """The curve that follows the `first`: the `family` has a member for each class of the draw,
    or without a draw just one."""
    above = np.r_[1.0, draw.above if draw else [], 0.0]
    chance, moment = -np.diff(above), -np.diff(_density(ndtri(above)))
    each, slope = ndtr(-family.beta), chance[:, None] * _density(family.beta)
    beta = np.minimum.accumulate(beta_of(chance @ each))
    weight = chance[:, None] * each / (chance @ each)
    alpha = np.einsum("ml,mlv->lv", slope, family.alpha)
    design, fields = np.einsum("ml,mlv->lv", weight, family.design), dict(family.fields)
    if draw:
        alpha = np.c_[alpha, -moment @ (each - each[0])]
        design = np.c_[design, draw.values @ weight]
        fields[draw.name] = draw.rho_x, draw.distance
    kept = _needed(family.levels, beta, np.isin(family.levels, first.levels))
    levels, gain = family.levels[kept], np.minimum(slope.sum(axis=0) / _density(beta), 1.0)
    nearest = np.abs(levels[:, None] - first.levels).argmin(axis=1)
    with np.errstate(divide="ignore"):
        factors = 1 / np.interp(levels, first.levels, 1 / first.safety_factor)
    curve = Curve(
        levels=levels,
        beta=beta[kept],
        alpha=unit_rows(alpha)[kept],
        design_values=design[kept],
        safety_factor=factors,
        error=first.error[nearest],
        rho_x=np.array([rho_x for rho_x, _ in fields.values()]),
        distance=np.array([distance for _, distance in fields.values()]),
        variables=list(fields),
        methods=[first.methods[i] for i in nearest],
        details=[first.details[i] for i in nearest] if len(first.details) > nearest.max() else [],
        anew=(*first.anew, draw.name) if draw else first.anew,
    )
    return replace(curve, changes=_changes(first, curve, gain[kept]))


def _needed(levels: Array, beta: Array, kept: Array) -> Array:
    while True:
        missed = np.abs(np.interp(levels, levels[kept], beta[kept]) - beta) * (beta < 8)
        if missed.max() <= _STRAIGHT:
            return kept
        kept[missed.argmax()] = True


def _changes(first: Curve, curve: Curve, gain: Array) -> dict[str, Changes]:
    """An input moves the later curve as it moves the first, times the `gain`. An uncertain one
    moves it further by as much as its influence factor has grown, or less in proportion as that
    has shrunk."""
    found, before = {}, first.at(curve.levels, first.alpha)
    for name, both in first.changes.items():
        down, up = gain * first.at(curve.levels, np.array(both).T).T
        if name in first.variables:
            now = curve.alpha[:, curve.variables.index(name)]
            then = gain * before[:, first.variables.index(name)]
            kept = np.divide(now, then, out=np.ones(len(now)), where=then != 0).clip(0, 1)
            more = now - kept * then
            down, up = kept * down - more, kept * up + more
        found[name] = down.tolist(), up.tolist()
    return found
