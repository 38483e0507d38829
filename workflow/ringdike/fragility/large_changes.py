"""The inputs that move a weak slope most, solved again.

A plane through the design point cannot see that the slip moves to other soil, as it does when a
weak layer grows thicker than the slip needs.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial

import numpy as np

from ringdike.arrays import Array
from ringdike.errors import InputError, NotApplicable
from ringdike.fragility.changes import moved
from ringdike.limit_states.mechanism import Mechanism
from ringdike.model.curve import Curve
from ringdike.model.quantity import Quantity
from ringdike.model.section import Section
from ringdike.reliability.design_point import find_design_points

_WEAK, _TYPICAL, _LARGE = 3.0, 1.5, 0.25
_TRIED, _AGREES = 2, 0.05
"""If so many of the largest changes agree with their planes to within this, the planes of the
smaller ones stand. A thickness is always tried, and is drawn anew if it does not agree."""
_STEPS = 12
_RATIOS = (0.2, 2.0)
_DITCH = ("exit_depth_m", "exit_distance_m")
"""A slip may come out in a ditch that has moved, so its solved changes replace the planes'."""


def moved_quantity(name: str, own: Quantity, side: int, given: Quantity | None = None) -> Quantity:
    """By as much as the quantity that was `given`, if a mechanism has made its `own` of that."""
    factor, term = moved(name, given or own, side) or (1.0, 0.0)
    ends = {end: value * factor + term for end in ("low", "high") if (value := getattr(own, end))}
    return replace(own, mean=own.mean * factor + term, sd=own.sd * factor, **ends)


def with_large_changes_solved(
    mechanism: Mechanism, curve: Curve, built: Callable[[Section], Mechanism]
) -> Curve:
    """At a typical β and at half the dike's height. The ratios of the solved changes to the planes'
    there scale those at the other levels. `built` gives the mechanism for another section."""
    section, typical = mechanism.given_section, int(np.abs(curve.beta - _TYPICAL).argmin())
    has_layers = any(name.endswith(".thickness") for name in curve.variables)
    if not (mechanism.held() and has_layers and 0 < curve.beta[typical] < _WEAK):
        return curve
    half = int(np.abs(curve.levels - (section.land_level + section.crest) / 2).argmin())
    at = [half, typical] if half < typical and curve.beta[half] < _WEAK + 1 else [typical]

    levels, changes = curve.levels[at], {name: np.array(own) for name, own in curve.changes.items()}
    solved = cache(partial(_solved_beta, mechanism, built, levels))

    def both(name: str, anew: bool) -> Array:
        """The plane stands where the ground could not."""
        found = changes[name][:, at]
        for i, side in enumerate((-1, 1)):
            with suppress(InputError, NotApplicable):
                found[i] = solved(name, side, anew) - solved("", 0, anew)
        return found

    sizes = {name: abs(own[:, at]) for name, own in changes.items() if name in curve.variables}
    large = [name for name, own in sizes.items() if own.all() and own.max() >= _LARGE]
    bends = False
    for rank, name in enumerate(sorted(large, key=lambda name: -sizes[name].max())):
        is_layer, plane = name.endswith(".thickness"), changes[name][:, at]
        if name in mechanism.held() or bends or rank < _TRIED or is_layer:
            found = both(name, name in mechanism.held())
            if np.abs(found - plane).max() > _AGREES:
                found, bends = both(name, True) if is_layer else found, True
            ratios = np.clip(found / plane, *_RATIOS)
            changes[name] *= [np.interp(curve.levels, levels, own) for own in ratios]
    for name in (ditch := [name for name in _DITCH if name in changes and name not in large]):
        changes[name][:] = [np.interp(curve.levels, levels, own) for own in both(name, True)]
    solved_again = {name: tuple(changes[name].round(3).tolist()) for name in large + ditch}
    return replace(curve, changes={**curve.changes, **solved_again})


def _solved_beta(
    mechanism: Mechanism,
    built: Callable[[Section], Mechanism],
    levels: Array,
    name: str,
    side: int,
    anew: bool,
) -> Array:
    """Of the likeliest cut set by FORM, whose error cancels in a change. Side 0 changes nothing."""
    section, names = mechanism.given_section, [name] * bool(side)
    given, own = section.quantities, None
    if not anew:
        changed = {n: moved_quantity(n, mechanism.quantities[n], side, given[n]) for n in names}
        own = mechanism.prepared_with(changed, levels)
    if own is None:
        own = built(section.having({n: moved_quantity(n, given[n], side) for n in names}))
        own.prepare(levels)
    return np.min(
        [p.beta for p in find_design_points(own.problem(levels), iterations=_STEPS)], axis=0
    )
