"""What a flood that the dike survived, and a boil that was seen, say about its strength.

Each limit state is linear in standard normal variables. The part that lasts from flood to flood
ties a later flood to the one observed (Schweckendiek 2014).
"""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import ndtr

from ringdike.arrays import Array
from ringdike.model.beta import beta_of
from ringdike.model.curve import unit_rows
from ringdike.model.region import Incident
from ringdike.model.traits import Traits
from ringdike.reliability.bivariate import both_fail
from ringdike.results.tables import TABLES
from ringdike.ring.combine import Element, Ring
from ringdike.ring.evidence.proven import given_survival
from ringdike.ring.hindcast import sightings
from ringdike.ring.quadrature import any_of, hazard
from ringdike.ring.stretches import Stretch

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(96)


def given_boil(
    beta: Array, held: float, boiled: float, rho: Array, to_boil: Array, between: float
) -> Array:
    """The same, given a boil too. `rho` and `to_boil` correlate failure with the two observations,
    and `between` those with each other."""
    depth = (_NODES + 1) / 2 * (10 - boiled if boiled < 4 else 6)
    z = (boiled + depth)[:, None]  # how far towards a boil the soil lies
    weights = _WEIGHTS * np.exp(-(z[:, 0] ** 2) / 2 + max(boiled, 0) ** 2 / 2)
    own, other = (np.sqrt(np.maximum(1 - r**2, 1e-6)) for r in (to_boil, np.array(between)))
    safe = (held - between * z) / other
    joint = both_fail((beta - to_boil * z) / own, -safe, -(rho - to_boil * between) / (own * other))
    return weights @ joint / max(float(weights @ ndtr(safe[:, 0])), 1e-300)


def lasting(stretch: Stretch, levels: Array, varying: Collection[str]) -> dict[str, Array]:
    """α at these water levels, without the variables that each flood draws anew."""
    curve = stretch.curve
    alpha = zip(curve.variables, unit_rows(curve.at(levels, curve.alpha)).T, strict=True)
    return {name: own for name, own in alpha if name not in varying and name not in curve.anew}


def _correlation(a: Mapping[str, Array], b: Mapping[str, Array]) -> Array:
    """At each level of the first, with the one level of the second."""
    return np.asarray(sum((own * b[name] for name, own in a.items() if name in b), np.zeros(1)))


def updated(
    stretch: Stretch,
    levels: Array,
    held: float,
    varying: Collection[str],
    boil: tuple[Stretch, float] | None = None,
) -> Array:
    """Failure of the whole stretch at these water levels, after it held the water level `held`, and
    perhaps boiled at another in that same flood."""

    def at(own: Stretch, level: Array) -> tuple[Array, dict[str, Array]]:
        return own.curve.at(level, own.failure_beta), lasting(own, level, varying)

    (beta, alpha), (survived, then) = at(stretch, levels), at(stretch, np.array([held]))
    if boil is None:
        return given_survival(beta, survived[0], _correlation(alpha, then))
    boiled, sand = at(boil[0], np.array([boil[1]]))
    seen = lasting(stretch, np.array([held]), ()), lasting(boil[0], np.array([boil[1]]), ())
    pairs = _correlation(alpha, then), _correlation(alpha, sand), float(_correlation(*seen)[0])
    return given_boil(beta, survived[0], boiled[0], *pairs)


def updating_table(
    ring: Ring, level: float | None, incidents: Sequence[Incident], varying: Collection[str]
) -> pd.DataFrame:
    """The ring first, then each section and mechanism that the weather does not decide.

    A section learns from its own survival only, which leaves the ring on the safe side.
    """
    if level is None:
        return pd.DataFrame()
    boils = _boils(ring, level, incidents)

    def states(element: Element) -> list[Array]:
        stretch = element.stretch
        if element.renewed:
            return [element.given] * 3
        given = stretch, stretch.water_level(ring.middles), stretch.water_level(level), varying
        survived = boiled = stretch.breach_probability * updated(*given)
        if boil := boils.get((stretch.section, ring.traits.get(element.mechanism, Traits()).sign)):
            boiled = stretch.breach_probability * updated(*given, boil)
        return [element.given, survived, boiled]

    def row(section: str, name: str, given: Array) -> tuple[Any, ...]:
        return ring.name, section, name, *beta_of(given @ ring.weights)

    rows, hazards = [], {name: np.zeros((2, 3, len(ring.middles))) for name in ring.systems}
    for element in ring.elements:
        given, (summed, largest) = np.array(states(element)).clip(1e-30), hazards[element.mechanism]
        summed += (own := hazard(given / element.stretch.breach_probability))
        np.maximum(largest, own, out=largest)
        rows += [] if element.renewed else [row(*element.key, given)]
    each = {n: system.of_hazards(ring.middles, *hazards[n]) for n, system in ring.systems.items()}
    each = {"all": any_of(np.array(list(each.values()))), **each}
    return TABLES["updating"].of_rows([*(row("", *own) for own in each.items()), *rows])


def _boils(
    ring: Ring, level: float, incidents: Sequence[Incident]
) -> dict[tuple[str, str], tuple[Stretch, float]]:
    """By section and sign, the lowest level at which it showed: as recorded, or the flood's."""
    found: dict[tuple[str, str], tuple[Stretch, float]] = {}
    for sign, site, stretch, _ in sightings(ring, incidents):
        seen = stretch.water_level(level) if site.level_m is None else site.level_m
        key = stretch.section, sign
        found[key] = stretch, min(seen, found.get(key, (None, np.inf))[1])
    return found
