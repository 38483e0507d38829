"""The ring's β after changes in its cross-sections' β, for many cases in one pass over it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from ringdike.arrays import Array
from ringdike.model.beta import beta_of
from ringdike.ring.combine import Element, Ring
from ringdike.ring.crossings import PIECES, add_hazards
from ringdike.ring.quadrature import hazard

_Case = TypeVar("_Case", bound=Hashable)


def betas_after(
    ring: Ring, cases: Sequence[_Case], changes_of: Callable[[Element], Mapping[_Case, Array]]
) -> dict[_Case, float]:
    """`changes_of` gives an element's change, at its curve's levels, in each case that has one."""
    place = {case: i for i, case in enumerate(cases)}
    rivers = [
        {name: _fragility(bank, name, place, changes_of) for name in bank.stacks}
        for bank in ring.banks
    ]
    if ring.year:
        annual = [
            ring.per_year([{n: curves[rows[i]] for n, (curves, rows) in r.items()} for r in rivers])
            for i in range(len(cases))
        ]
    else:
        total = sum(hazard(curves)[rows] for curves, rows in rivers[0].values())
        annual = (-np.expm1(-total) * ring.weights).sum(axis=1)
    return dict(zip(cases, beta_of(np.array(annual)).tolist(), strict=True))


def _fragility(
    ring: Ring,
    mechanism: str,
    place: Mapping[_Case, int],
    changes_of: Callable[[Element], Mapping[_Case, Array]],
) -> tuple[Array, Array]:
    """The different curves of one mechanism over the ring, and which of them each case has. The
    first is that without a change."""
    system, rows, count = ring.systems[mechanism], np.zeros(len(place), int), 1
    hazards = np.zeros((len(place) + 1, 2, len(ring.middles)))
    untouched = np.zeros_like(hazards[:1])
    for element in (own for own in ring.elements if own.mechanism == mechanism):
        stretch, changes = element.stretch, changes_of(element)
        for case in changes:
            if not rows[place[case]]:
                rows[place[case]], hazards[count], count = count, hazards[0], count + 1
        beta, which = stretch.whole_beta[None], np.zeros(count, int)
        if changes:
            beta = np.vstack(
                [
                    beta,
                    stretch.beta_after(np.array(list(changes.values())).reshape(len(changes), -1)),
                ]
            )
            which[rows[[place[case] for case in changes]]] = np.arange(1, len(beta))
        at = stretch.curve.levels, stretch.water_level(ring.middles), stretch.breach_probability
        into = (hazards, which) if changes else (untouched, which[:1])
        add_hazards(PIECES, *into, beta, *at)
    summed = hazards[:count, 0] + untouched[0, 0]
    largest = np.maximum(hazards[:count, 1], untouched[0, 1])
    return system.of_hazards(ring.middles, summed, largest), rows
